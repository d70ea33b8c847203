"""How much of the sky's light reaches a vantage, as sums over patches of sky."""

import math
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.scene import Layer
from sun_mcp.core.shade.visibility import layers_hiding
from sun_mcp.core.units import RAD_PER_DEG, Angles, Floats, unit_vector

OVERCAST_ON_GROUND = 7.0 * math.pi / 3.0
"""The light on level ground under a CIE overcast sky, whose luminance is 1 + 2 sin(elevation)."""
_AZIMUTHS_DEG = np.arange(0.5, 360.0)
_AROUND = unit_vector(0.0, _AZIMUTHS_DEG)
_BAND_DEG = 6.5  # The height of Perez's bright band along the horizon.
# Each degree of azimuth is cut into this many patches below the hills, and above them.
_PATCHES_BELOW, _PATCHES_ABOVE = 8, 180
# Hidden patches above the hills are summed in blocks of so many each way, to be quick to weigh.
_BLOCK = 4
_Edge = Floats | float
_VIEWS: "WeakKeyDictionary[Vantage, dict[float, SkyView]]" = WeakKeyDictionary()


def passing(vantage: Vantage, sky: Angles, through_twigs: Floats | float = 0.0) -> Floats:
    """Return the share of the light from each direction that arrives, with a row for each point.

    Deciduous trees pass `through_twigs` of it, which is none while they are in leaf.
    """
    layers = layers_hiding(vantage.scene, vantage.receivers, sky, vantage.layers)
    return np.where(layers == 0, 1.0, (layers & Layer.ALL - Layer.LEAVES == 0) * through_twigs)


def open_share(vantage: Vantage, sky: Angles, through_twigs: Floats | float = 0.0) -> Floats:
    """Return the mean of `passing` over the vantage's area."""
    weights = vantage.receivers.areas_m2 / vantage.receivers.areas_m2.sum()
    return np.asarray(np.einsum("p,pd->d", weights, passing(vantage, sky, through_twigs)))


def overcast_share(vantage: Vantage) -> float:
    """Return the light of an overcast sky on a vantage, as a share of that on open ground.

    For an upright wall this is the vertical sky component. The sky is the CIE's standard one, three
    times as bright overhead as at the horizon. Trees are in leaf, and reflected light is left out.
    """
    (elevation_deg, azimuth_deg), vectors = _patches(_hills_deg(vantage), 90.0, _PATCHES_ABOVE)
    light = vectors @ (vantage.wall.normals()[0] if vantage.wall else (0.0, 0.0, 1.0))
    sky = elevation_deg[light > 0.0], azimuth_deg[light > 0.0]
    light = light[light > 0.0] * (1.0 + 2.0 * np.sin(sky[0] * RAD_PER_DEG))
    return float((light * open_share(vantage, sky)).sum() / OVERCAST_ON_GROUND)


class ViewFactors(NamedTuple):
    """The share of the light from each source that reaches some panels."""

    sky: Floats
    """Of an even sky's light on level ground."""
    horizon: Floats
    """Of the light of Perez's band along the horizon on an upright panel."""
    ground: Floats
    """Of the light that the ground reflects."""


class SkyView:
    """The sky that is hidden from a vantage, ready to be weighed for a panel at any angle."""

    def __init__(self, vantage: Vantage, through_twigs: float = 0.0) -> None:
        hills_deg = _hills_deg(vantage)
        self._behind_hills = self._behind_triangles = np.empty((0, 3))
        self._open_ground = float(np.mean(np.cos(hills_deg * RAD_PER_DEG) ** 2))
        low_deg = np.minimum(hills_deg, _BAND_DEG)
        self._open_horizon = 1.0 - low_deg / _BAND_DEG
        if vantage.scene.skyline:
            self._behind_hills = _patches(0.0, hills_deg, _PATCHES_BELOW)[1]
        if vantage.scene.layers:
            band, _ = _patches(low_deg, _BAND_DEG, _PATCHES_BELOW)
            self._open_horizon *= open_share(vantage, band, through_twigs).reshape(-1, 360).mean(0)
            sky, vectors = _patches(hills_deg, 90.0, _PATCHES_ABOVE)
            vectors *= 1.0 - open_share(vantage, sky, through_twigs)[:, None]
            blocks = vectors.reshape(-1, _BLOCK, 360 // _BLOCK, _BLOCK, 3).sum(axis=1).sum(axis=2)
            self._behind_triangles = blocks[blocks[..., 2] > 1e-12]

    def factors(self, tilt_deg: Floats, azimuth_deg: Floats) -> ViewFactors:
        """Return the view factors of panels at these angles.

        The ground is assumed to have the panel's hills, which leave it the mean of cos²(elevation).
        What stands near takes no more of the ground's light than it does of the panel's sky or of a
        level one's, since a panel's own roof or wall does not darken the ground in front of it.
        """
        # The last panel is a level one, to stand for the ground.
        normals = unit_vector(np.append(90.0 - tilt_deg, 90.0), np.append(azimuth_deg, 0.0))
        hidden = _weighed(normals, self._behind_hills)
        past_hills = np.maximum((1.0 + normals[:, 2]) / 2.0 - hidden, 1e-9)
        sky = np.maximum(past_hills - _weighed(normals, self._behind_triangles), 0.0)
        left, horizon = sky / past_hills, np.sin(tilt_deg * RAD_PER_DEG)
        if self._open_horizon.min() < 1.0:
            ahead = np.maximum(unit_vector(0.0, azimuth_deg) @ _AROUND.T, 0.0)
            horizon *= ahead @ self._open_horizon / ahead.sum(axis=1)
        ground = self._open_ground * np.maximum(left[:-1], left[-1]) * (1.0 - normals[:-1, 2]) / 2.0
        return ViewFactors(sky[:-1], horizon, ground)


def sky_view(vantage: Vantage, through_twigs: float) -> SkyView:
    """Return a vantage's view of the sky, which is worked out once for all kinds of weather."""
    if through_twigs not in (known := _VIEWS.setdefault(vantage, {})):
        known[through_twigs] = SkyView(vantage, through_twigs)
    return known[through_twigs]


def _weighed(normals: Floats, patches: Floats) -> Floats:
    """Sum each patch's solid angle times the cosine of its angle to each normal, over π."""
    cosines = normals @ patches.T
    share: Floats = np.maximum(cosines, 0.0, out=cosines).sum(axis=1) / np.pi
    return share


def _hills_deg(vantage: Vantage) -> Floats:
    hills = vantage.scene.skyline
    return np.maximum(hills.at(_AZIMUTHS_DEG), 0.0) if hills else np.zeros(_AZIMUTHS_DEG.size)


def _patches(low_deg: _Edge, high_deg: _Edge, count: int) -> tuple[Angles, Floats]:
    """Cut the sky between two elevations into patches, with `count` in each degree of azimuth.

    Each has an elevation, an azimuth, and a vector towards it that is as long as its solid angle.
    """
    height_deg = (high_deg - low_deg) / count
    elevation_deg = low_deg + (np.arange(count)[:, None] + 0.5) * height_deg
    # These are the integrals of cos²(elevation) and of sin × cos over each patch.
    height, twice = height_deg * RAD_PER_DEG, 2.0 * elevation_deg * RAD_PER_DEG
    vectors = _AROUND * ((height + np.sin(height) * np.cos(twice)) * RAD_PER_DEG / 2.0)[..., None]
    vectors[..., 2] = np.sin(height) * np.sin(twice) * RAD_PER_DEG / 2.0
    return (elevation_deg.ravel(), np.tile(_AZIMUTHS_DEG, count)), vectors.reshape(-1, 3)
