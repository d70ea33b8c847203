"""The Sun as seen from something that travels a route at one speed."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sun_mcp.core.earth import Route
from sun_mcp.core.sky.atmosphere import CIVIL_DEG, STANDARD_AIR, sunrise_level_deg
from sun_mcp.core.sky.position import SunPosition
from sun_mcp.core.units import MINUTE_S, Bools, Floats, Ints, wrap_180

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
    is_stopped: Bools

    @property
    def is_up(self) -> Bools:
        return self.elevation_deg > self.sunrise_deg

    @property
    def sideways(self) -> Floats:
        """The share of the beam that falls on an upright side window: negative on the left."""
        share = np.cos(np.radians(self.elevation_deg)) * np.sin(np.radians(self.relative_deg))
        return np.where(self.is_up & ~self.is_stopped, share, 0.0)


@dataclass(frozen=True)
class Journey:
    """A trip along a route at one speed.

    Height rises evenly after each take-off and falls before each landing, and lowers the horizon.
    """

    route: Route
    start_s: float
    duration_s: float
    """With the stops."""
    cruise_m: Floats
    """The height on each leg."""
    stops_s: Floats
    """The wait between each leg and the next."""

    @property
    def stopped_s(self) -> float:
        return float(self.stops_s.sum())

    @cached_property
    def legs_s(self) -> Floats:
        """When each leg starts and ends, in time since leaving, as two rows."""
        moving_s = self.route.legs_m / self.route.length_m * (self.duration_s - self.stopped_s)
        ends_s = (moving_s + np.append(0.0, self.stops_s)).cumsum()
        return np.array([ends_s - moving_s, ends_s])

    def view(self, elapsed_s: Floats) -> OnBoard:
        """Return the place, the heading and the Sun at these times since leaving."""
        share = self._moved_s(elapsed_s) / (self.duration_s - self.stopped_s)
        latitude, longitude, heading_deg = self.route.at(share)
        sun = SunPosition(self.start_s + elapsed_s, latitude, longitude, STANDARD_AIR)
        leg = self.legs_s[0, 1:].searchsorted(elapsed_s, side="right")
        is_stopped = (elapsed_s > self.legs_s[1, leg]) & (leg < self.stops_s.size)
        sunrise_deg = np.array([*map(sunrise_level_deg, self._height_m(elapsed_s, leg))])
        relative_deg = wrap_180(sun.azimuth_deg - heading_deg)
        where = elapsed_s, latitude, longitude, heading_deg
        return OnBoard(*where, sun.elevation_deg, relative_deg, sunrise_deg, is_stopped)

    @cached_property
    def whole(self) -> OnBoard:
        """The view all along the way, in short and even steps, with both ends."""
        steps = min(max(math.ceil(self.duration_s / _STEP_S), _FEWEST_STEPS), _MOST_STEPS)
        return self.view(np.linspace(0.0, self.duration_s, steps + 1))

    def minutes(self, holds: Bools) -> float:
        """Return how long something is true while moving, given at each step of `whole`."""
        return float(np.trapezoid(holds * 1.0, self._moved_s(self.whole.elapsed_s))) / MINUTE_S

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
        at = np.flatnonzero(np.diff(self.whole.is_up) & ~self.whole.is_stopped[1:])
        share = above_deg[at] / (above_deg[at] - above_deg[at + 1])
        return self.view(elapsed_s[at] + share * elapsed_s[1]), self.whole.is_up[at + 1]

    def shady_side(self) -> Literal["left", "right", "either"]:
        """Say which side gets clearly less light on its windows."""
        sideways = self.whole.sideways
        on_left, on_right = (-sideways).clip(0.0).mean(), sideways.clip(0.0).mean()
        if max(on_left, on_right) < max(_CLEARLY_MORE * min(on_left, on_right), _A_GLIMPSE):
            return "either"
        return "left" if on_right > on_left else "right"

    def _moved_s(self, elapsed_s: Floats) -> Floats:
        """Return how much of the time since leaving has been spent on the move."""
        start_s, end_s = self.legs_s
        moved_s: Floats = (elapsed_s[:, None] - start_s).clip(0.0, end_s - start_s).sum(axis=1)
        return moved_s

    def _height_m(self, elapsed_s: Floats, leg: Ints) -> Floats:
        """Return the height. A stop of no length between legs of one height is flown over."""
        lands = np.r_[True, (self.stops_s > 0.0) | (np.diff(self.cruise_m) != 0.0), True]
        take_off_s = np.maximum.accumulate(np.where(lands[:-1], self.legs_s[0], 0.0))
        landing_s = np.minimum.accumulate(np.where(lands[1:], self.legs_s[1], np.inf)[::-1])[::-1]
        aloft_s = np.minimum(elapsed_s - take_off_s[leg], landing_s[leg] - elapsed_s)
        height_m: Floats = self.cruise_m[leg] * (aloft_s / CLIMB_S).clip(0.0, 1.0)
        return height_m
