"""The tools, one file each. To add one, write its file and name it here."""

from importlib import import_module

from sun_mcp.framework.declaration import Tool

NAMES = (
    "solar_position",
    "daily_sun_table",
    "solar_position_from_angles",
    "sun_events",
    "find_sun_times",
    "sun_on_journey",
    "cast_shadow",
    "sun_exposure",
    "shade_map",
    "save_site",
    "window_sun",
    "panel_angles",
    "panel_yield",
    "batch_solar_positions",
    "sun_chart",
    "export_result",
)

TOOLS: dict[str, Tool] = {
    name: getattr(import_module(f"{__name__}.{name}"), name) for name in NAMES
}
