"""The sentences that several tools' answers share."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from sun_mcp.core.localtime import offset_text
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.units import DAY_S, compass_point
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import for_caller, joined
from sun_mcp.refusal import quoted
from sun_mcp.render.phrases import clock, counted, minute, period, span_of_months
from sun_mcp.render.ruler import Ruler
from sun_mcp.render.table import Interval

ANGLES = (
    "Elevation (altitude) is geometric, of the Sun's centre; apparent elevation adds refraction. "
    "Azimuth is clockwise from true north."
)
HILLS_IGNORED_NOTE = for_caller(
    "This is for a flat horizon, although terrain is at hand. For when the Sun clears the hills, "
    "use sun_exposure."
)
PERIODS_TOLD = 4
"""The most periods of a day that a headline lists."""
DAPPLED = "A bare tree's shade is dappled, and counts as sun."


def terrain_ignored(body: str) -> str:
    """Say that an answer is for a flat horizon, although terrain is at hand."""
    return f"The terrain is not counted here, and may hide the {body}."


HILLS_IGNORED = for_caller(
    "The terrain is not counted here, and may hide the Sun: sun_exposure counts it.",
    terrain_ignored("Sun"),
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
    changes_s = site.zone.changes_s(start_s, end_s - 1) if end_s - start_s != DAY_S else []
    offsets = dict.fromkeys(offset_text(site.zone.offset_s(at_s)) for at_s in (start_s, *changes_s))
    return f"Place: {place(site)}. Times are {site.zone.name} (UTC{' or '.join(offsets)})."


def asked_time(dates: Dates) -> str:
    """Say some dates, with the clock's times where they start or end with a part of the day."""
    start, end = map(dates.site.zone.local, dates.asked_s)
    if dates.first_part and dates.last_part:
        return period(start, end, None, minute)
    if dates.first_part:
        return f"from {minute(start)} to {dates.last}"
    return f"from {dates.first} to {minute(end)}" if dates.last_part else str(dates)


def title(subject: str, dates: Dates) -> str:
    """Make the title that heads a PDF and names a file."""
    days = dates.first if dates.first == dates.last else f"{dates.first} to {dates.last}"
    return f"{subject}: {dates.site.label}, {days}"


def surroundings(scene: Scene, *, has_own_plan: bool = False) -> str:
    """Say what was taken to stand around the point.

    A shade map sets `has_own_plan`, since it tells of its shapes in a sentence of its own.
    """
    has_shapes = scene.shapes and not has_own_plan
    parts = [scene.skyline_source] if scene.skyline else []
    parts += [counted(len(scene.obstacles), "obstacle")] if scene.obstacles else []
    parts += ["the plan's shapes"] if has_shapes else []
    if not parts:
        return for_caller(
            "Skyline: flat and open. To count hills, give horizon (free from PVGIS).",
            f"No hills{'' if has_own_plan else ', buildings or trees'} were counted.",
        )
    no_hills = ", and no hills" if has_shapes and not scene.skyline else ""
    return f"Skyline: {' and '.join(parts)}{no_hills}."


def plan(scene: Scene) -> str:
    """Say what was understood of a plan, so that a mistake shows."""
    shapes, bearing_deg = scene.shapes, scene.bearing_deg
    kinds = Counter(f"proposed {s.kind}" if s.is_proposed else s.kind for s in shapes)
    counts = ", ".join(counted(count, kind) for kind, count in kinds.items())
    x_deg = (bearing_deg + 90.0) % 360.0
    up, holds = f"{bearing_deg:.4g}° ({compass_point(bearing_deg)})", counts or "no shapes"
    return for_caller(
        f"Plan: +y points to {up} and +x to {x_deg:.4g}° ({compass_point(x_deg)}), with {holds}.",
        f"The plan has {holds}, and its top is towards {up}.",
    )


def trees(scene: Scene, when_bare: str = DAPPLED) -> list[str]:
    """Say how trees were counted, if there are any."""
    are_deciduous = {shape.is_deciduous for shape in scene.shapes if shape.kind == "tree"}
    if True not in are_deciduous or not (months := scene.bare_months):
        return ["Trees are opaque all year, unless marked deciduous."] if are_deciduous else []
    season = span_of_months(months)
    return [f"Trees are opaque, but deciduous ones are bare from {season}. {when_bare}"]


def plan_and_spot(seen: Vantage, ruler: Ruler, when_bare: str = DAPPLED) -> list[str]:
    """Say what was understood of a plan and of the spot on it. The list is empty with no plan."""
    if not seen.spots:
        return []
    first, count = seen.spots[0], len(seen.spots)
    at = f"The spot is at {ruler.position('g', first.x_m, first.y_m)}, "
    at += f"{ruler.length(first.z_m)} above the ground." if first.z_m else "on the ground."
    if count > 1:
        at = f"Shade is the mean of {count} spots."
    return [joined(plan(seen.scene), at), *trees(seen.scene, when_bare)]


def spot_name(spot: Spot, ruler: Ruler) -> str:
    """Name a spot by its label, or else as `1.5,0,1.6`, which can be given back."""
    if spot.label:
        return quoted(spot.label)
    return ruler.point("g", spot.x_m, spot.y_m, *([spot.z_m] if spot.z_m else []))


def spot_in_words(spot: Spot, ruler: Ruler) -> str:
    """Name a spot for a reader: by its label, or else as `x 1.5 m, y 0 m, 1.6 m up`."""
    if spot.label:
        return quoted(spot.label)
    up = f", {ruler.length(spot.z_m)} up" if spot.z_m else ""
    return ruler.position("g", spot.x_m, spot.y_m) + up


def at_spot(seen: Vantage, ruler: Ruler) -> str:
    """Say ` at "bed"`, to follow a noun. It is empty with no plan, which has no spot to name."""
    if not seen.spots:
        return ""
    named = spot_in_words(spot := seen.spots[0], ruler)
    return f" at {named}" if spot.label else f" at ({named})"


def a_day_on_average(dates: Dates) -> str:
    """Say ` a day on average`, to follow a mean over several dates. One date needs no words."""
    return " a day on average" if dates.count > 1 else ""


def from_to(periods: Iterable[Interval], on_date: date) -> str:
    """Say periods as `08:10 to 11:00, 13:05 to 17:30`."""
    return ", ".join(f"{clock(p.start, on_date)} to {clock(p.end, on_date)}" for p in periods)
