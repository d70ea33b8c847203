"""Charts, drawn with matplotlib and no pyplot."""

import io
import threading
from typing import Literal

import matplotlib.style
from matplotlib.figure import Figure
from PIL import Image

from sun_mcp.core.progress import checkpoint
from sun_mcp.render.charts import day, style, sun_path, year
from sun_mcp.render.sky_curves import SkyCurves

CHAT_DPI = 110
_KINDS = {"day": day.plot, "sun_path": sun_path.plot, "year": year.plot}
# Matplotlib's settings and font cache belong to the whole process.
_lock = threading.Lock()


def draw(sky: SkyCurves, image_format: Literal["png", "svg"], dpi: int = CHAT_DPI) -> bytes:
    """The sky's chart. The host's own matplotlib settings change nothing."""
    with _lock, matplotlib.style.context(["default", style.SETTINGS]):
        figure = figure_of(sky)
        checkpoint()
        file = io.BytesIO()
        figure.savefig(file, format=image_format, dpi=dpi)
    return _with_palette(file) if image_format == "png" else file.getvalue()


def figure_of(sky: SkyCurves) -> Figure:
    """The chart before it is saved."""
    return _KINDS[sky.kind](sky)


def _with_palette(png: io.BytesIO) -> bytes:
    """256 colours look the same in a chart, at a third of the size."""
    smaller = io.BytesIO()
    with Image.open(png) as image:
        paletted = image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
        paletted.save(smaller, "png", dpi=image.info["dpi"])
    return smaller.getvalue()
