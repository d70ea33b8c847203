"""The arguments that tools share, and how each group is resolved."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from sun_mcp import limits
from sun_mcp.core.shade import skyline
from sun_mcp.inputs.files.horizon import parse_horizon
from sun_mcp.inputs.files.horizon_orientation import Zero
from sun_mcp.inputs.site import Site, resolve_site
from sun_mcp.inputs.when import Dates, Moment, resolve_dates, resolve_moment
from sun_mcp.toolkit.call import Call

Latitude = Annotated[
    float, Field(ge=-90, le=90, description="Degrees, -90 to 90; south is negative.")
]
Longitude = Annotated[
    float, Field(ge=-180, le=180, description="Degrees, -180 to 180; west is negative.")
]
Date = Annotated[
    str | None,
    Field(
        description='2026-06-21, "21 June", "tomorrow", "winter solstice 2027" (name a solstice or '
        "equinox; its date varies). Default: today there."
    ),
]
StepMinutes = Annotated[
    int, Field(ge=1, le=44_640, description="Minutes between rows, 1 or more. Default 60.")
]
StepDays = Annotated[
    int | None,
    Field(
        ge=0,
        le=limits.RANGE_DAYS,
        description="List every Nth day. Default: as many as fit, or all in an export. Summaries "
        "use every day.",
    ),
]
ObserverHeight = Annotated[
    float,
    Field(
        ge=0,
        le=20_000,
        description="Metres above the surrounding land or sea (tower, summit), NOT a town's "
        "altitude. Moves sunrise and sunset. Default 0.",
    ),
]
ShowSteps = Annotated[bool, Field(description="Add the working: each formula and its value.")]

_FARTHEST_M = 1_000_000


class Request(BaseModel):
    """Validators are built on first use, which keeps them out of the server's start."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class Where(Request):
    """A place."""

    place: str | None = Field(
        None,
        description='Town ("München", "Portland, Maine"), airport code or pasted coordinates. '
        "Not an address, landmark or country: give latitude and longitude for those.",
    )
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    timezone: str | None = Field(
        None, description='IANA name or offset ("+05:30"). Omit to use the local zone of the place.'
    )

    def site(self, call: Call) -> Site:
        return resolve_site(
            self.place,
            self.latitude,
            self.longitude,
            self.timezone,
            home=call.settings.home,
            notes=call.notes,
        )


class WhereAndWhen(Where):
    """A place and a moment."""

    date: Date = None
    time: str | None = Field(
        None,
        description='Local time: 14:30, "3pm", "sunrise", "solar noon", "1 hour before sunset", '
        '"dusk", or an ISO '
        "timestamp (then omit date). Default: now; with a date, solar noon.",
    )

    def moment(self, call: Call) -> Moment:
        site = self.site(call)
        return resolve_moment(site, self.date, self.time, now_s=call.now_s, notes=call.notes)


class WhereAndDates(Where):
    """A place and a range of dates."""

    start_date: Date = None
    end_date: str | None = Field(
        None, description=f"Last date, included; up to {limits.RANGE_DAYS} days. Omit for one day."
    )

    def dates(self, call: Call) -> Dates:
        site = self.site(call)
        return resolve_dates(
            site, self.start_date, self.end_date, now_s=call.now_s, notes=call.notes
        )


class Obstacle(Request):
    """An upright rectangle, square-on to the point."""

    azimuth_deg: float = Field(ge=0, le=360, description="Bearing to it: 90 east, 180 south.")
    distance_m: float = Field(ge=0.01, le=_FARTHEST_M, description="To its near face.")
    height_m: float = Field(ge=0, le=_FARTHEST_M, description="Above the point.")
    width_m: float = Field(ge=0.001, le=_FARTHEST_M)
    offset_m: float = Field(
        0, ge=-_FARTHEST_M, le=_FARTHEST_M, description="Its middle, to the right. Default 0."
    )


class Surroundings(Request):
    """What stands around a point."""

    horizon: str | None = Field(
        None,
        description="Text (not a path) of a terrain profile: PVGIS CSV or JSON, lines of "
        "azimuth,elevation in degrees, or one elevation a line, evenly spaced clockwise from N.",
    )
    horizon_zero: Zero | None = Field(
        None,
        description="Where its azimuth 0 is. Default auto: as the file says, else north. "
        "pvsyst: the equator.",
    )
    obstacles: list[Obstacle] | None = Field(
        None,
        description=f"Up to {limits.OBSTACLES} buildings, fences or trees, each an upright "
        "rectangle facing the point.",
    )

    def skyline(self, site: Site, call: Call, wall: skyline.Wall | None = None) -> skyline.Skyline:
        profile = (
            parse_horizon(self.horizon, self.horizon_zero, site.latitude, call.notes)
            if self.horizon
            else None
        )
        obstacles = tuple(skyline.Obstacle(**dict(obstacle)) for obstacle in self.obstacles or ())
        return skyline.Skyline(profile, obstacles, wall)
