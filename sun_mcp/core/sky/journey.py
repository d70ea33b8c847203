"""The Sun as seen from something that travels a route at one speed."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.earth import Route
from sun_mcp.core.sky.atmosphere import CIVIL_DEG, STANDARD_AIR, sunrise_level_deg
from sun_mcp.core.sky.position import SunPosition
from sun_mcp.core.units import MINUTE_S, Bools, Floats, wrap_180

CLIMB_S = 20.0 * MINUTE_S
_STEP_S, _FEWEST_STEPS, _MOST_STEPS = 20.0, 60, 5_000
# One side is the shady one if the other gets this much more light, and more than a glimpse.
_CLEARLY_MORE, _A_GLIMPSE = 1.25, 0.005
_GLANCING = math.sin(math.radians(15.0))


class OnBoard(NamedTuple):
    """The traveller's place and heading, and the Sun from there, at some moments of a journey."""

    elapsed_s: Floats
    latitude: Floats
    longitude: Floats
    heading_deg: Floats
    elevation_deg: Floats
    relative_deg: Floats
    """The Sun's bearing from straight ahead: positive to the right."""
    sunrise_deg: Floats

    @property
    def is_up(self) -> Bools:
        return self.elevation_deg > self.sunrise_deg

    @property
    def sideways(self) -> Floats:
        """The share of the beam that falls on an upright side window: negative on the left."""
        share = np.cos(np.radians(self.elevation_deg)) * np.sin(np.radians(self.relative_deg))
        return np.where(self.is_up, share, 0.0)


@dataclass(frozen=True)
class Journey:
    """A trip along a route at one speed.

    Height rises evenly at the start and falls at the end, and lowers the horizon.
    """

    route: Route
    start_s: float
    duration_s: float
    cruise_m: float

    def view(self, elapsed_s: Floats) -> OnBoard:
        """Return the place, the heading and the Sun at these times since leaving."""
        latitude, longitude, heading_deg = self.route.at(elapsed_s / self.duration_s)
        sun = SunPosition(self.start_s + elapsed_s, latitude, longitude, STANDARD_AIR)
        climbed = (np.minimum(elapsed_s, self.duration_s - elapsed_s) / CLIMB_S).clip(0.0, 1.0)
        sunrise_deg = np.array([*map(sunrise_level_deg, self.cruise_m * climbed)])
        relative_deg = wrap_180(sun.azimuth_deg - heading_deg)
        where = elapsed_s, latitude, longitude, heading_deg
        return OnBoard(*where, sun.elevation_deg, relative_deg, sunrise_deg)

    @cached_property
    def whole(self) -> OnBoard:
        """The view all along the way, in short and even steps, with both ends."""
        steps = min(max(math.ceil(self.duration_s / _STEP_S), _FEWEST_STEPS), _MOST_STEPS)
        return self.view(np.linspace(0.0, self.duration_s, steps + 1))

    def minutes(self, holds: Bools) -> float:
        """Return how long something is true, given at each step of `whole`."""
        return float(np.trapezoid(holds * 1.0, self.whole.elapsed_s)) / MINUTE_S

    def dark_min(self) -> float:
        """Return the minutes with the Sun below civil twilight."""
        return self.minutes(self.whole.elevation_deg < CIVIL_DEG)

    def end_on_min(self) -> float:
        """Return the minutes with the Sun too nearly ahead, astern or overhead to light a side."""
        return self.minutes(self.whole.is_up & (np.abs(self.whole.sideways) < _GLANCING))

    def crossings(self) -> tuple[OnBoard, Bools]:
        """Find each sunrise and sunset on board, and say which are sunrises."""
        above_deg = self.whole.elevation_deg - self.whole.sunrise_deg
        elapsed_s = self.whole.elapsed_s
        at = np.flatnonzero(np.diff(self.whole.is_up))
        share = above_deg[at] / (above_deg[at] - above_deg[at + 1])
        return self.view(elapsed_s[at] + share * elapsed_s[1]), self.whole.is_up[at + 1]

    def shady_side(self) -> Literal["left", "right", "either"]:
        """Say which side gets clearly less light on its windows."""
        sideways = self.whole.sideways
        on_left, on_right = (-sideways).clip(0.0).mean(), sideways.clip(0.0).mean()
        if max(on_left, on_right) < max(_CLEARLY_MORE * min(on_left, on_right), _A_GLIMPSE):
            return "either"
        return "left" if on_right > on_left else "right"
