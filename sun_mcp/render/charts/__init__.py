"""Charts, drawn with matplotlib and no pyplot."""

import io
import threading
from importlib import import_module
from typing import Any, Literal

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from sun_mcp.core.progress import checkpoint
from sun_mcp.render.answer import Chart, Foreword
from sun_mcp.render.charts import style
from sun_mcp.render.charts.foreword import add_foreword

CHAT_DPI = 110
# Matplotlib's settings and font cache belong to the whole process.
_lock = threading.Lock()


def draw(
    chart: Chart,
    image_format: Literal["png", "svg"],
    dpi: int = CHAT_DPI,
    foreword: Foreword | None = None,
) -> bytes:
    """Draw a chart as the bytes of a file. The host's own matplotlib settings change nothing."""
    with _lock, matplotlib.style.context(["default", style.SETTINGS]):
        figure = figure_of(chart)
        extent = add_foreword(figure, foreword) if foreword and any(foreword) else None
        checkpoint()
        file = io.BytesIO()
        # A PNG is only read back to get its palette, so compressing it here would be wasted.
        options: dict[str, Any] = {}
        if image_format == "png":
            options = {"pil_kwargs": {"compress_level": 0}}
        figure.savefig(file, format=image_format, dpi=dpi, bbox_inches=extent, **options)
    return _with_palette(file) if image_format == "png" else file.getvalue()


def figure_of(chart: Chart) -> Figure:
    """Plot a chart, with the module that is named for its kind."""
    figure: Figure = import_module(f"{__name__}.{chart.kind}").plot(chart)
    return figure


def _with_palette(png: io.BytesIO) -> bytes:
    """Store a PNG with a palette. 256 colours look the same in a chart, at a third of the size."""
    smaller = io.BytesIO()
    with Image.open(png) as image:
        paletted = image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
        colours = np.reshape(paletted.getpalette() or [], (-1, 3))
        colours[colours.sum(axis=1).argmax()] = 255  # Or the paper would be a faint grey.
        paletted.putpalette(colours.ravel().tolist())
        paletted.save(smaller, "png", dpi=image.info["dpi"])
    return smaller.getvalue()
