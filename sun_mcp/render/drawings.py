"""What the charts other than the sky's show. No drawing library is needed to make these."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import NamedTuple

from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.production import Production
from sun_mcp.core.localtime import Zone
from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.cells import Grid
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.shade.spots import Spot
from sun_mcp.core.shade.window import Window
from sun_mcp.core.sky.body import Body
from sun_mcp.core.sky.journey import Journey
from sun_mcp.core.units import Floats
from sun_mcp.render.ruler import METRES, Ruler


class Heading(NamedTuple):
    """The lines above a chart. The coordinates stand in for a name that the font cannot set."""

    name: str | None
    coordinates: str
    details: str


class MonthlyBars(NamedTuple):
    """What a group of panels makes in each month."""

    name: str
    plain_name: str
    """The name to draw if `name` holds a user's label that the font cannot set."""
    kwh: Sequence[float]


class YieldByMonth(NamedTuple):
    """A year's electricity by month, with what is lost stacked on top of it."""

    heading: Heading
    made: list[MonthlyBars]
    """The bars of each array, or of all the panels together. There are at most four."""
    lost_kwh: dict[str, Floats]
    """What is lost in each month, by its cause: "shade" or "clipping"."""
    best_kwh: Floats | None
    kind: str = "yield_by_month"


class YieldByAngle(NamedTuple):
    """A year's electricity at every tilt and facing, with the user's panel and the best marked."""

    heading: Heading
    production: Production
    mount: Plane | Tracker
    best: Plane
    equator_deg: float
    kind: str = "yield_by_angle"


class Caption(NamedTuple):
    """A map's main finding, and a remark that may go on a line of its own."""

    finding: str
    remark: str = ""

    def joined(self, gap: str = " ") -> str:
        """Put the finding and the remark together, with a space or a line break between them."""
        return gap.join(filter(None, self))


class MappedPlan(NamedTuple):
    """What the maps of one plan share."""

    heading: Heading
    scene: Scene
    area: Floats
    grid: Grid
    level_m: float
    spots: Sequence[Spot]
    ruler: Ruler


class ShadePlan(NamedTuple):
    """A shade map, ready to be drawn.

    Cells hold hours a day. With no threshold they hold 1 or 0, for one moment.
    """

    plan: MappedPlan
    after: Floats
    before: Floats
    captions: list[Caption]
    """The caption of the map, and then that of the map without the proposal, if there is one."""
    threshold_h: float | None
    kind: str = "shade_plan"


class ShadeLoss(NamedTuple):
    """The hours a day that a proposal takes from each cell."""

    plan: MappedPlan
    lost_h: Floats
    caption: str
    kind: str = "shade_loss"


class ShadowsAt(NamedTuple):
    """Whether each cell is lit at one moment, as 1 or 0, with a proposal and without it."""

    caption: Caption
    after: Floats
    before: Floats


class ShadowStudy(NamedTuple):
    """The shadows on a plan at several times of one day."""

    plan: MappedPlan
    moments: list[ShadowsAt]
    kind: str = "shadow_study"


class SunByDate(NamedTuple):
    """A spot's hours of sun on each date of a range."""

    heading: Heading
    dates: list[date]
    sun_h: Floats
    without: tuple[str, Floats] | None
    """What takes some of them, such as "the proposal", and the hours without it."""
    threshold_h: float | None
    kind: str = "sun_by_date"


class MoonNights(NamedTuple):
    """Some nights, each from one date's noon to the next."""

    heading: Heading
    zone: Zone
    dates: Sequence[date]
    sun: Body
    moon_up: Periods
    illumination_percent: Sequence[float]
    kind: str = "moon_nights"


class EclipseStage(NamedTuple):
    """One moment of an eclipse. Lengths are in radii of the body that is eclipsed."""

    name: str
    clock: str
    height: str
    is_up: bool
    cover_at: tuple[float, float]
    """How far the cover's centre is to the right of the body's, and above it."""
    cover_radius: float
    penumbra_radius: float


class EclipseChart(NamedTuple):
    """One eclipse, as a row of pictures of its stages."""

    subject: str
    heading: Heading
    is_solar: bool
    stages: Callable[[], list[EclipseStage]]
    """Works out the stages, which most answers never draw."""
    kind: str = "eclipse_stages"


class ArrayMark(NamedTuple):
    """An array of panels, as a plan shows it."""

    number: int
    spots: Sequence[Spot]
    mount: Plane | Tracker


class SitePlan(NamedTuple):
    """A site's plan, with no sun on it."""

    heading: Heading
    shapes: Sequence[Shape]
    area: Floats | None
    spots: Sequence[Spot]
    bearing_deg: float
    ruler: Ruler = METRES
    arrays: Sequence[ArrayMark] = ()
    kind: str = "site_plan"


class Ray(NamedTuple):
    """The Sun on a window at one time of a day. With no angle, there is none to draw."""

    name: str
    day: date
    clock: str | None
    profile_deg: float | None


class WindowSection(NamedTuple):
    """A window cut through from top to bottom, with the rays that reach it."""

    heading: Heading
    window: Window
    solstices: tuple[Ray, Ray]
    asked: Ray
    """The ray of the moment that the headline tells of. The blind is set for that moment too."""
    blind_drop_m: float | None
    slat_angle_deg: float | None
    needed_m: float | None
    """The depth of the overhang that was sized, if one was."""
    desk_m: tuple[float, float] | None
    """How far into the room the desk starts, and its height."""
    ruler: Ruler = METRES
    kind: str = "window_section"


class JourneyChart(NamedTuple):
    """The Sun's height and side along a journey."""

    heading: Heading
    journey: Journey
    kind: str = "journey"
