"""The one typeface of charts and PDFs: DejaVu Sans, which comes with matplotlib."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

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
