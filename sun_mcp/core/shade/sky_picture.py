"""What a chart of the sky shows of a vantage: the things around it, and the sun that they leave."""

from typing import NamedTuple

import numpy as np

from sun_mcp.core.periods import Periods
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.scene import STAGES, Layer
from sun_mcp.core.shade.timelines import Timeline, sun_up, timeline
from sun_mcp.core.shade.visibility import layers_hiding
from sun_mcp.core.sky.precise import PreciseSun, hours_by_day
from sun_mcp.core.units import Bools, Floats

STRIP_DEG, _ROW_DEG = 0.5, 0.25
AZIMUTHS_DEG = np.arange(STRIP_DEG / 2.0, 360.0, STRIP_DEG)
ELEVATIONS_DEG = np.arange(_ROW_DEG / 2.0, 90.0, _ROW_DEG)
OUTLINE_AZIMUTHS_DEG = np.linspace(0.0, 360.0, 1441)
Span = tuple[float, float]


class Silhouette(NamedTuple):
    """The sky that one layer of shapes hides, by elevation (rows) and azimuth (columns)."""

    is_proposed: bool
    is_deciduous: bool
    is_hidden: Bools

    @property
    def name(self) -> str:
        name = "deciduous trees" if self.is_deciduous else "shapes"
        return f"Proposed {name}" if self.is_proposed else name.capitalize()

    def strips_deg(self) -> list[list[float]]:
        """List its upright strips, each as an azimuth and the elevations of its foot and top."""
        column, row = np.nonzero(np.diff(self.is_hidden.T, prepend=False, append=False))
        strips = np.column_stack([AZIMUTHS_DEG[column[::2]], row.reshape(-1, 2) * _ROW_DEG])
        return list(strips.tolist())


class DirectSun(NamedTuple):
    """One solar day's sun behind a skyline."""

    midnights_s: Floats
    lit: Periods
    total_h: float
    before_h: float
    """The hours without the proposal."""
    hidden: Periods
    """When, on that date by the clock, the Sun has risen on a flat horizon but is not seen."""

    @property
    def clears_s(self) -> Floats:
        """The instants at which the Sun comes out. Being out already at midnight does not count."""
        return self.lit.start_s[self.lit.start_s > float(self.midnights_s[0])]

    @property
    def goes_behind_s(self) -> Floats:
        """The instants at which the Sun goes behind the skyline."""
        return self.lit.end_s[self.lit.end_s < float(self.midnights_s[1])]


class SkyPicture(NamedTuple):
    """All that a chart draws of a vantage."""

    vantage: Vantage
    outline_deg: Floats
    """How high the hills and obstacles stand, at `OUTLINE_AZIMUTHS_DEG`."""
    silhouettes: list[Silhouette]
    day: DirectSun
    year: Timeline | None = None

    def outline_at(self, azimuth_deg: Floats) -> Floats:
        """Return how high the hills and obstacles stand at each azimuth."""
        return np.interp(azimuth_deg, OUTLINE_AZIMUTHS_DEG, self.outline_deg)


def picture_of(vantage: Vantage, sun: PreciseSun, noon_s: float, date_s: Span) -> SkyPicture:
    """Work out the picture for the solar day around a mean noon, whose date spans `date_s`."""
    midnights_s = sun.midnights_s(np.array([noon_s]))
    # A date by the clock holds part of the next solar day or the last, where the Sun may be up.
    up = sun_up(sun, min(midnights_s[0], date_s[0]), max(midnights_s[1], date_s[1]))
    seen = timeline(vantage, sun, up)
    lit, lit_before = map(seen.lit, STAGES)
    hidden = sun.crossings(sun.sunrise_deg, *date_s).positive() - lit
    after_h, before_h = (hours_by_day(each, midnights_s).item() for each in (lit, lit_before))
    day = DirectSun(midnights_s, lit.within(*midnights_s), after_h, before_h, hidden)
    return SkyPicture(vantage, _outline_deg(vantage), _silhouettes(vantage), day)


def _silhouettes(vantage: Vantage) -> list[Silhouette]:
    """Find what each layer of shapes hides, with what is proposed last. Trees are in leaf."""
    if not (counted := vantage.scene.layers & vantage.layers & ~Layer.SKYLINE):
        return []
    azimuth_deg, elevation_deg = np.meshgrid(AZIMUTHS_DEG, ELEVATIONS_DEG)
    sky = elevation_deg.ravel(), azimuth_deg.ravel()
    layers = layers_hiding(vantage.scene, vantage.receivers, sky, counted)[0]
    layers = layers.reshape(azimuth_deg.shape)
    seen = [bit for bit in vantage.scene.meshes if (layers & bit).any()]
    return [Silhouette(not n & Layer.BEFORE, bool(n & Layer.LEAVES), layers & n > 0) for n in seen]


def _outline_deg(vantage: Vantage) -> Floats:
    """Find by bisection how high the hills and obstacles stand."""
    elevation_deg = np.zeros(OUTLINE_AZIMUTHS_DEG.size)
    for step_deg in 90.0 / 2.0 ** np.arange(1, 14):
        sky = elevation_deg + step_deg, OUTLINE_AZIMUTHS_DEG
        is_hidden = layers_hiding(vantage.scene, vantage.receivers, sky, Layer.SKYLINE)[0] > 0
        elevation_deg += step_deg * is_hidden
    return elevation_deg
