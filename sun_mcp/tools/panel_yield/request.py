"""The arguments of `panel_yield`."""

from typing import Annotated, Literal

from sun_mcp.common.panels import (
    PanelChoice,
)
from sun_mcp.common.shapes import POINTS
from sun_mcp.common.spot import SpotRequest
from sun_mcp.framework.kinds import RarelyZero, optional
from sun_mcp.tools.panel_yield.weather import WeatherChoice


class YieldRequest(PanelChoice, SpotRequest, WeatherChoice):
    spot: Annotated[str | None, POINTS] = optional(
        'Among the shapes: one or more points of the array, "x,y,z x,y,z", or a saved name.'
    )
    peak_kw: float = optional("Of the panels. Default 1.", 0.001, 10_000_000, default=1)
    mount: Literal["open_rack", "roof", "tracker"] = optional(
        "A roof runs hotter than a rack.", default="open_rack"
    )
    losses_percent: Annotated[float, RarelyZero()] = optional(
        "Dirt, wiring, mismatch. Default 14.", 0, 90, default=14
    )
