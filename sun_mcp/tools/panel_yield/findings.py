"""What a system of panels makes in a year."""

from dataclasses import dataclass

from sun_mcp.common.panels import (
    Comparison,
)
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.production import Production
from sun_mcp.core.units import Floats
from sun_mcp.render.table import Table
from sun_mcp.tools.panel_yield.weather import Sourced


@dataclass(frozen=True)
class Yield(Comparison):
    """The electricity from some panels in real weather, and the sunlight on each m² of them."""

    sourced: Sourced
    production: Production
    mount: Plane | Tracker
    months: Table
    kwh_m2: float
    best_monthly_kwh: Floats
    before_kwh: float | None
