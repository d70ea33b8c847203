"""A user's title and note, set above a chart."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from sun_mcp.render.answer import Foreword
from sun_mcp.render.charts import style
from sun_mcp.render.fonts import families_for

_MARGIN_IN, _LINE_IN_PER_PT = 0.18, 1.35 / 72.0
_TITLE: dict[str, Any] = {"size": 18, "weight": "bold"}
_NOTE: dict[str, Any] = {"size": 12}


def add_foreword(figure: Figure, foreword: Foreword) -> Bbox:
    """Write above the figure, which keeps its layout, and return the extent of both in inches."""
    width_in, top_in = figure.get_size_inches()
    renderer = FigureCanvasAgg(figure).get_renderer()  # type: ignore[no-untyped-call]

    def fits(look: dict[str, Any], line: str) -> bool:
        trial = Text(text=line, figure=figure, **look)
        return bool(
            trial.get_window_extent(renderer).width / figure.dpi <= width_in - 2 * _MARGIN_IN
        )

    lines = []
    for text, look in ((foreword.title, _TITLE), (foreword.note, _NOTE)):
        for paragraph in text.splitlines() if text else ():
            families = families_for(paragraph)
            shown = paragraph if families else style.printable(paragraph)
            in_font = look | ({"family": families} if families else {})
            lines += [(line, in_font) for line in _wrapped(shown, partial(fits, in_font))]
    for line, look in reversed(lines):
        figure.text(_MARGIN_IN, top_in, line, va="bottom", transform=figure.dpi_scale_trans, **look)
        top_in += look["size"] * _LINE_IN_PER_PT
    return Bbox.from_extents(0.0, 0.0, width_in, top_in + _MARGIN_IN)


def _wrapped(text: str, fits: Callable[[str], bool]) -> Iterator[str]:
    """Break a text into lines between its words, and within a word that is longer than a line."""
    line = ""
    for word in re.findall(r"\S+\s*", text):
        for piece in [word] if fits(word) else word:
            if line and not fits(line + piece.rstrip()):
                yield line.rstrip()
                line = ""
            line += piece
    yield line
