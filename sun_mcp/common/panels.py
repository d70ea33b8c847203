"""The arguments, findings and words that the two panel tools share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from sun_mcp.common.requests import DirectionText
from sun_mcp.common.sentences import spot_in_words
from sun_mcp.common.shapes import POINTS
from sun_mcp.common.spot import Surroundings
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.spots import Spot
from sun_mcp.framework.kinds import RarelyZero, optional
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.site import Site
from sun_mcp.render.ruler import Ruler

ANGLES_OF_PANELS = "Tilt is from level, and azimuth clockwise from true north."
HALF_THE_LIGHT = "A bare tree passes half the light."

_USUAL_TRACKER = Tracker(max_rotation_deg=60.0, ground_cover_ratio=0.35)


class PanelChoice(Surroundings):
    """A panel's angles or its tracker, and what is around it."""

    spot: Annotated[str | None, POINTS] = optional(
        'Among the shapes: one or more points of the array, "x,y,z x,y,z", or a saved name.'
    )
    tilt_deg: float | None = optional("0 is flat. Omit for the best.", 0, 90)
    facing: DirectionText = optional(
        '"SW", or degrees from north (180 = south). Default: the equator.'
    )
    max_rotation_deg: Annotated[float | None, RarelyZero()] = optional(
        "For a north-south axis tracker: its limit, such as 60.", 0, 90
    )
    ground_cover_ratio: Annotated[float | None, RarelyZero()] = optional(
        "Tracker's row width ÷ pitch. Default 0.35.", 0, 1
    )
    albedo: float = optional("Of the ground: snow 0.8. Default 0.2.", 0, 1, default=0.2)

    @property
    def has_tracker(self) -> bool:
        return bool(self.max_rotation_deg or self.ground_cover_ratio)

    def tracker(self) -> Tracker:
        """Return the tracker that was described, with the usual values for what was left out."""
        given = self.model_dump(include=set(Tracker._fields), exclude_none=True)
        tracker = _USUAL_TRACKER._replace(**given)
        # Backtracking divides by the ratio, so a true 0 becomes rows that are very far apart.
        return tracker._replace(ground_cover_ratio=max(tracker.ground_cover_ratio, 1e-6))

    def tracker_notes(self) -> list[str]:
        """Write notes on the tracker's zeros that were passed over."""
        usual = _USUAL_TRACKER._asdict().items()
        return [
            note for name, value in usual for note in self.zero_note(name, f"{value:g} is used")
        ]

    def facing_deg(self, compass: Compass) -> float | None:
        """Read the way that the panel faces, which is None if it was left out."""
        return compass.bearing(self.facing, "facing").azimuth_deg if self.facing else None


@dataclass(frozen=True)
class Comparison:
    """A panel's year, beside the best fixed panel's and its own under an open sky."""

    vantage: Vantage
    best: Plane
    kwh: float
    best_kwh: float
    open_kwh: float

    @property
    def percent_of_best(self) -> float:
        return round(100.0 * self.kwh / self.best_kwh, 1) if self.best_kwh else 100.0

    @property
    def shade_loss_percent(self) -> float:
        return loss_percent(self.kwh, self.open_kwh)


def loss_percent(kwh: float, open_kwh: float) -> float:
    """Return the percentage of the yield under an open sky that shade takes. It is never -0."""
    return round(100.0 * (1.0 - kwh / open_kwh), 1) + 0.0 if open_kwh else 0.0


def equator_deg(site: Site) -> float:
    """Return the azimuth of the equator, which a panel faces by default."""
    return 180.0 if site.latitude >= 0 else 0.0


def told_spot(spots: Sequence[Spot], ruler: Ruler) -> str:
    """Say where an array of one point is, since a forgotten height puts it on the ground."""
    if len(spots) != 1:
        return ""
    if spots[0].z_m:
        return f"{ruler.length(round(spots[0].z_m, 2))} above the ground"
    return f"at {spot_in_words(spots[0], ruler)}, on the ground"


def told_tracker(tracker: Tracker) -> str:
    """Say `a north–south tracker (±60°, backtracking at a ground cover of 0.35)`."""
    return (
        f"a north–south tracker (±{tracker.max_rotation_deg:g}°, backtracking at a ground cover of "
        f"{tracker.ground_cover_ratio:g})"
    )
