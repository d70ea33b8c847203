"""The tools, each in its own file or folder. To add one, write it and name it here."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from sun_mcp.framework.declaration import Tool

NAMES = (
    "solar_position",
    "daily_sun_table",
    "solar_position_from_angles",
    "sun_events",
    "find_sun_times",
    "moon_events",
    "eclipses",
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


class _Tools(Mapping[str, Tool]):
    """The tools by name. Each is imported when it is first asked for, so a call loads no other."""

    def __init__(self) -> None:
        self.loaded: dict[str, Tool] = {}

    def __getitem__(self, name: str) -> Tool:
        if name in NAMES and name not in self.loaded:
            self.loaded[name] = getattr(import_module(f"{__name__}.{name}"), name)
        return self.loaded[name]

    def __iter__(self) -> Iterator[str]:
        return iter(NAMES)

    def __len__(self) -> int:
        return len(NAMES)


TOOLS = _Tools()
