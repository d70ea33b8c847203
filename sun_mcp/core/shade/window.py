"""Sun through an upright window, past its reveal and a long overhang. Angles are apparent."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sun_mcp.core.shade.receivers import Vantage, Wall
from sun_mcp.core.shade.sky_view import OVERCAST_ON_GROUND, open_share, overcast_share
from sun_mcp.core.units import Floats, unit_vector

# A Sun sampled each minute is this near the horizon only when it rises or sets.
_AT_THE_HORIZON_DEG = 0.3


class Window(NamedTuple):
    """A pane of glass in a wall, with its sill, its reveal and an overhang `gap_m` above it."""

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
    def middle_m(self) -> float:
        return self.sill_m + self.height_m / 2.0

    @property
    def wall(self) -> Wall:
        """What hides the Sun from all of the glass at once.

        The last glass to be lit is a bottom corner. Above it is either the head of the opening or
        the overhang, whichever it sees lower.
        """
        edges_m = [
            (self.reveal_m, self.height_m),
            (self.reveal_m + self.overhang_m, self.height_m + self.gap_m),
        ]
        depth_m, height_m = max(edges_m, key=lambda edge_m: edge_m[0] / edge_m[1])
        widest_deg = math.degrees(math.atan2(self.width_m, self.reveal_m))
        return Wall(self.facing_deg, depth_m, height_m, widest_deg)

    def sky_component_percent(self, vantage: Vantage) -> float:
        """Return the vertical sky component, to one decimal, among some surroundings.

        It is taken on the wall's face at the middle of the window, so the overhang counts and the
        reveal does not.
        """
        face = Wall(self.facing_deg, self.overhang_m, self.height_m / 2.0 + self.gap_m)
        if vantage.scene.is_flat:
            return round(100.0 * _under_an_eave(face.steepest_deg), 1)
        return round(100.0 * overcast_share(replace(vantage, wall=face)), 1)

    def profile_deg(self, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Return the profile angle: the elevation as it shows in a section, square to the wall."""
        up, aside = np.radians(elevation_deg), np.radians(self.wall.aside_deg(azimuth_deg))
        profile: Floats = np.degrees(np.arctan2(np.sin(up), np.cos(up) * np.cos(aside)))
        return profile

    def lit_height_m(self, profile_deg: Floats) -> Floats:
        """Return how much of the glass is lit, measured up from the sill."""
        fall = np.tan(np.radians(profile_deg))
        overhang_m = (self.reveal_m + self.overhang_m) * fall - self.gap_m
        lit_m: Floats = self.height_m - np.maximum(self.reveal_m * fall, overhang_m)
        return lit_m.clip(0.0, self.height_m)

    def lit_share(self, profile_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Return the lit share of the glass's area."""
        hidden_m = self.reveal_m * np.tan(np.radians(self.wall.aside_deg(azimuth_deg)))
        across: Floats = (1.0 - hidden_m / self.width_m).clip(0.0, 1.0)
        return across * self.lit_height_m(profile_deg) / self.height_m

    def beam_w_m2(self, dni_w_m2: Floats, elevation_deg: Floats, azimuth_deg: Floats) -> Floats:
        """Return the direct light on each square metre of the glass that is lit."""
        cosine: Floats = unit_vector(elevation_deg, azimuth_deg) @ self.wall.normals()[0]
        return dni_w_m2 * cosine

    def reach_m(self, profile_deg: Floats) -> Floats:
        """Return how far the sunlight reaches along the floor, square from the glass."""
        return (self.sill_m + self.lit_height_m(profile_deg)) / np.tan(np.radians(profile_deg))

    def blind_drop_m(self, profile_deg: Floats, depth_m: float, height_m: float) -> Floats:
        """Return the least drop that keeps sun off all above a height and beyond a depth."""
        harmless_m = np.maximum(height_m + depth_m * np.tan(np.radians(profile_deg)), self.sill_m)
        is_needed = self.sill_m + self.lit_height_m(profile_deg) > harmless_m
        return np.where(is_needed, self.head_m - harmless_m, 0.0)

    def overhang_needed_m(self, elevation_deg: Floats, azimuth_deg: Floats) -> float | None:
        """Return the least overhang that shades all the glass from these Suns.

        It is None if one of them is on the horizon, where no overhang helps.
        """
        bare = Vantage(wall=self._replace(overhang_m=0.0).wall)
        is_lit = open_share(bare, (elevation_deg, azimuth_deg)) > 0.0
        if not is_lit.any():
            return 0.0
        if elevation_deg[is_lit].min() < _AT_THE_HORIZON_DEG:
            return None
        fall = np.tan(np.radians(self.profile_deg(elevation_deg, azimuth_deg)[is_lit].min()))
        return float((self.height_m + self.gap_m) / fall - self.reveal_m)

    def clear_of(self, profile_deg: float) -> "Window | None":
        """Raise and deepen the overhang so that it stops the same Suns, but spares a lower one.

        The result is None if that Sun is no lower than those which must be stopped.
        """
        high = (self.height_m + self.gap_m) / (self.reveal_m + self.overhang_m)
        low = float(np.tan(np.radians(profile_deg)))
        if low >= high:
            return None
        out_m = self.height_m / (high - low)
        return self._replace(overhang_m=out_m - self.reveal_m, gap_m=out_m * low)


def slat_angle_deg(profile_deg: Floats, width_mm: float, spacing_mm: float) -> Floats:
    """Return a blind's least tilt, outer edge down, that stops the beam. It is NaN if none can."""
    opening = spacing_mm / width_mm * np.cos(np.radians(profile_deg))
    tilt_deg = np.degrees(np.arcsin(np.where(opening <= 1.0, opening, np.nan))) - profile_deg
    return np.maximum(tilt_deg, 0.0)


def _under_an_eave(edge_deg: float) -> float:
    """Return the sky component of a wall with nothing but a long eave, whose edge is so high.

    This is the overcast sky's integral over the strip below that profile angle, in closed form,
    which keeps the plain question quick.
    """
    sine = math.sin(math.radians(edge_deg))
    return (math.pi / 2.0 * sine + 4.0 / 3.0 * sine**2) / OVERCAST_ON_GROUND
