"""The one typeface of charts and PDFs: DejaVu Sans, which comes with matplotlib."""

import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import fontManager
from matplotlib.ft2font import FT2Font

_FAMILY = "DejaVu Sans"
_FOLDER = Path(matplotlib.get_data_path(), "fonts", "ttf")
REGULAR, BOLD = _FOLDER / "DejaVuSans.ttf", _FOLDER / "DejaVuSans-Bold.ttf"
# Hebrew and Arabic have glyphs, but would be set backwards and unjoined.
_RIGHT_TO_LEFT = frozenset([*range(0x0590, 0x0900), *range(0xFB1D, 0xFE00), *range(0xFE70, 0xFF00)])


def can_print(text: str) -> bool:
    """Say whether the typeface sets all of this text correctly."""
    return text.isascii() or _code_points().issuperset(map(ord, text))


@cache
def _code_points() -> frozenset[int]:
    regular, bold = (frozenset(FT2Font(str(path)).get_charmap()) for path in (REGULAR, BOLD))
    return (regular & bold) - _RIGHT_TO_LEFT


def families_for(text: str) -> list[str]:
    """List the fonts that together draw a text in a chart. It is empty if none do."""
    if can_print(text):
        return [_FAMILY]
    return [_FAMILY, font] if (font := _installed_font_for(text)) else []


@lru_cache(maxsize=256)
def _installed_font_for(text: str) -> str | None:
    """Find a font on this machine for Chinese, Japanese or Korean, which the typeface lacks.

    Other scripts that it lacks need their letters shaped and joined, so a font would not be enough.
    """
    lacking = [each for each in text if not can_print(each)]
    if any(unicodedata.east_asian_width(each) not in ("W", "F", "H") for each in lacking):
        return None
    for font in sorted(fontManager.ttflist, key=lambda font: (font.weight != 400, font.fname)):
        with suppress(OSError, RuntimeError):
            # The last resort has a box for every character, and colour fonts cannot be drawn.
            if not re.search("Last ?Resort|Emoji", font.name) and all(
                map(FT2Font(font.fname).get_char_index, map(ord, lacking))
            ):
                return font.name
    return None
