"""Sun through an upright window, past its reveal and a long overhang. Angles are apparent."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.units import Floats, wrap_180

# A Sun sampled each minute is this near the horizon only when it rises or sets.
_AT_THE_HORIZON_DEG = 0.3


class Window(NamedTuple):
    """The glass, and what stands before it."""

    facing_deg: float
    width_m: float
    height_m: float
    sill_m: float = 0.0
    reveal_m: float = 0.0
    overhang_m: float = 0.0
    gap_m: float = 0.0

    @property
    def head_m(self) -> float:
        return self.sill_m + self.height_m

    @property
    def widest_deg(self) -> float:
        """How far to either side the Sun can be, and still reach the glass."""
        return float(np.degrees(np.arctan2(self.width_m, self.reveal_m)))

    @property
    def steepest_deg(self) -> float:
        """The greatest profile angle that reaches the glass."""
        rises_m = self.height_m, self.height_m + self.gap_m
        runs_m = self.reveal_m, self.reveal_m + self.overhang_m
        return float(np.degrees(np.arctan2(rises_m, runs_m)).min())

    def aside_deg(self, azimuth_deg: Floats) -> Floats:
        return np.abs(wrap_180(azimuth_deg - self.facing_deg))

    def profile_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        """The elevation as it shows in a section, square to the wall."""
        up, aside = np.radians(elevation_deg), np.radians(self.aside_deg(azimuth_deg))
        profile: Floats = np.degrees(np.arctan2(np.sin(up), np.cos(up) * np.cos(aside)))
        return profile

    def clearance_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Positive while any of the glass is lit, and continuous."""
        steepest = np.radians(self.steepest_deg)
        aside_deg = self.aside_deg(azimuth_deg)
        ahead = np.maximum(np.cos(np.radians(aside_deg)), 1e-9)
        highest_deg = np.degrees(np.arctan2(np.sin(steepest) * ahead, np.cos(steepest)))
        margins = elevation_deg, self.widest_deg - aside_deg, highest_deg - elevation_deg
        clearance: Floats = np.min(margins, axis=0)
        return clearance

    def lit_height_m(self, profile_deg: Floats) -> Floats:
        """Up from the sill."""
        fall = np.tan(np.radians(profile_deg))
        overhang_m = (self.reveal_m + self.overhang_m) * fall - self.gap_m
        lit_m: Floats = self.height_m - np.maximum(self.reveal_m * fall, overhang_m)
        return lit_m.clip(0.0, self.height_m)

    def lit_share(self, profile_deg: Floats, azimuth_deg: Floats) -> Floats:
        hidden_m = self.reveal_m * np.tan(np.radians(self.aside_deg(azimuth_deg)))
        across: Floats = (1.0 - hidden_m / self.width_m).clip(0.0, 1.0)
        return across * self.lit_height_m(profile_deg) / self.height_m

    def reach_m(self, profile_deg: Floats) -> Floats:
        """Along the floor, square from the glass."""
        return (self.sill_m + self.lit_height_m(profile_deg)) / np.tan(np.radians(profile_deg))

    def blind_drop_m(self, profile_deg: Floats, depth_m: float, height_m: float) -> Floats:
        """The least that keeps sun off all that is both above a height and beyond a depth."""
        harmless_m = np.maximum(height_m + depth_m * np.tan(np.radians(profile_deg)), self.sill_m)
        is_needed = self.sill_m + self.lit_height_m(profile_deg) > harmless_m
        return np.where(is_needed, self.head_m - harmless_m, 0.0)

    def overhang_needed_m(self, elevation_deg: Floats, azimuth_deg: Floats) -> float | None:
        """The least that shades all the glass from these Suns. None if one is on the horizon."""
        is_lit = self._replace(overhang_m=0.0).clearance_deg(elevation_deg, azimuth_deg) > 0.0
        if not is_lit.any():
            return 0.0
        if elevation_deg[is_lit].min() < _AT_THE_HORIZON_DEG:
            return None
        fall = np.tan(np.radians(self.profile_deg(elevation_deg, azimuth_deg)[is_lit].min()))
        return float((self.height_m + self.gap_m) / fall - self.reveal_m)

    def clear_of(self, profile_deg: float) -> "Window | None":
        """With the overhang raised and deepened, to stop the same Suns and spare a lower one."""
        high = (self.height_m + self.gap_m) / (self.reveal_m + self.overhang_m)
        low = float(np.tan(np.radians(profile_deg)))
        if low >= high:
            return None
        out_m = self.height_m / (high - low)
        return self._replace(overhang_m=out_m - self.reveal_m, gap_m=out_m * low)


def slat_angle_deg(profile_deg: Floats, width: float, spacing: float) -> Floats:
    """The least tilt, outer edge down, that lets no beam through. NaN where none can."""
    opening = spacing / width * np.cos(np.radians(profile_deg))
    tilt_deg = np.degrees(np.arcsin(np.where(opening <= 1.0, opening, np.nan))) - profile_deg
    least_deg: Floats = np.maximum(tilt_deg, 0.0)
    return least_deg
