"""The sentences that several tools' answers share."""

from collections.abc import Iterable
from datetime import date

from sun_mcp.core.localtime import offset_text
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import clock, counted
from sun_mcp.render.table import Interval

ANGLES = (
    "Elevation (altitude) is geometric, of the Sun's centre; apparent elevation adds refraction. "
    "Azimuth is clockwise from true north."
)


def place(site: Site) -> str:
    """Name a place, with its coordinates."""
    return f"{site.name} ({site.coordinates})" if site.name else site.coordinates


def place_and_zone(dates: Dates) -> str:
    """Say which place and clock were used, which is the first assumption of every answer."""
    site = dates.site
    if site.zone.name.startswith("UTC"):
        return f"Place: {place(site)}. Times are {site.zone.name}."
    start_s, end_s = dates.span_s
    changes_s = site.zone.changes_s(start_s, end_s - 1) if end_s - start_s != 86_400 else []
    offsets = dict.fromkeys(offset_text(site.zone.offset_s(at_s)) for at_s in (start_s, *changes_s))
    return f"Place: {place(site)}. Times are {site.zone.name} (UTC{' or '.join(offsets)})."


def title(subject: str, dates: Dates) -> str:
    """Make the title that heads a PDF and names a file."""
    days = dates.first if dates.first == dates.last else f"{dates.first} to {dates.last}"
    return f"{subject}: {dates.site.label}, {days}"


def surroundings(obstruction: Obstruction) -> str:
    """Say what was taken to stand around the point."""
    parts = [obstruction.profile_source] if obstruction.profile else []
    parts += [counted(len(obstruction.obstacles), "obstacle")] if obstruction.obstacles else []
    if not parts:
        return "Skyline: flat and open. Hills need horizon, or the server's --terrain setting."
    return f"Skyline: {' and '.join(parts)}."


def from_to(periods: Iterable[Interval], on_date: date) -> str:
    """Say periods as `08:10 to 11:00, 13:05 to 17:30`."""
    return ", ".join(f"{clock(p.start, on_date)} to {clock(p.end, on_date)}" for p in periods)
