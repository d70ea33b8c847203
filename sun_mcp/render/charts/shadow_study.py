"""The shadows on a plan at several times of one day, side by side."""

from matplotlib.artist import Artist
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.typing import ColorType

from sun_mcp.render.charts import style
from sun_mcp.render.charts.map_sheet import SUN_AND_SHADE, MapSheet
from sun_mcp.render.drawings import ShadowStudy

_ADDED = "New shade"
_LOOKS: dict[str, ColorType] = {
    "Shade": SUN_AND_SHADE(0.0),
    _ADDED: style.SUN,
    "Sun": SUN_AND_SHADE(1.0),
}


def plot(chart: ShadowStudy) -> Figure:
    """Plot each time, with the shade that a proposal adds in a colour of its own."""
    sheet = MapSheet("Shadows", chart.plan, len(chart.moments))
    colours = ListedColormap(list(_LOOKS.values()))
    for caption, after, before in chart.moments:
        # A cell is lit in neither, only before, or in both.
        sheet.add_map(caption.joined("\n"), after + before, colours, Normalize(0.0, 2.0))
    keys: list[Artist] = [
        Patch(fc=colour, label=name)
        for name, colour in _LOOKS.items()
        if name != _ADDED or chart.plan.scene.has_proposal
    ]
    return sheet.finish(keys)
