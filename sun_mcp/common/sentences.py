"""The sentences that several tools' answers share."""

from collections.abc import Iterable
from datetime import date, timedelta

from sun_mcp.core.localtime import offset_text
from sun_mcp.core.shade.obstruction import Obstruction
from sun_mcp.framework.results import Period
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.render.phrases import clock, counted

ANGLES = (
    "Elevation (altitude) is geometric, of the Sun's centre; apparent elevation adds refraction. "
    "Azimuth is clockwise from true north."
)
_RUNS_NAMED = 3


def place(site: Site) -> str:
    """With its coordinates."""
    return f"{site.name} ({site.coordinates})" if site.name else site.coordinates


def place_and_zone(dates: Dates) -> str:
    """The first assumption of every answer about a place."""
    site = dates.site
    if site.zone.name.startswith("UTC"):
        return f"Place: {place(site)}. Times are {site.zone.name}."
    start_s, end_s = dates.span_s
    changes_s = site.zone.changes_s(start_s, end_s - 1) if end_s - start_s != 86_400 else []
    offsets = dict.fromkeys(offset_text(site.zone.offset_s(at_s)) for at_s in (start_s, *changes_s))
    return f"Place: {place(site)}. Times are {site.zone.name} (UTC{' or '.join(offsets)})."


def title(subject: str, dates: Dates) -> str:
    """What heads a PDF and names a file."""
    days = dates.first if dates.first == dates.last else f"{dates.first} to {dates.last}"
    return f"{subject}: {dates.site.label}, {days}"


def surroundings(obstruction: Obstruction) -> str:
    """What was taken to stand around the point."""
    parts = [obstruction.profile_source] if obstruction.profile else []
    parts += [counted(len(obstruction.obstacles), "obstacle")] if obstruction.obstacles else []
    if not parts:
        return "Skyline: flat and open. Hills need horizon, or the server's --terrain setting."
    return f"Skyline: {' and '.join(parts)}."


def from_to(periods: Iterable[Period], on_date: str) -> str:
    """`08:10 to 11:00, 13:05 to 17:30`."""
    return ", ".join(f"{clock(p.start, on_date)} to {clock(p.end, on_date)}" for p in periods)


def runs_of(days: Iterable[str]) -> list[tuple[str, str]]:
    """The first and last of each unbroken run of dates."""
    runs: list[tuple[str, str]] = []
    for day in days:
        if runs and date.fromisoformat(day) - date.fromisoformat(runs[-1][1]) <= timedelta(days=1):
            runs[-1] = (runs[-1][0], day)
        else:
            runs.append((day, day))
    return runs


def on_dates(days: Iterable[str]) -> str:
    """`on 2025-05-17`, or `from 2025-05-18 to 2025-07-25`."""
    runs = [f"on {a}" if a == b else f"from {a} to {b}" for a, b in runs_of(days)]
    more = len(runs) - _RUNS_NAMED
    return ", ".join(runs[:_RUNS_NAMED]) + (
        f" and {counted(more, 'more time')}" if more > 0 else ""
    )
