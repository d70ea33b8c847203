"""Searches and shading against a scan by the second, with the geometry redone by ray casting."""

import numpy as np
import pytest

from sun_mcp import sun_position
from sun_mcp.core.shade.receivers import Vantage, Wall
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.shade.shapes import ObstacleWall
from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.shade.timelines import sun_up, timeline
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.search import AtAzimuth, SkyPatch, SkySearch

SPAN_S = 2 * 86_400


class Scan:
    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        latitude = random.uniform(*[(-24, 24), (-66, 66), (60, 90), (-90, 0)][seed % 4])
        longitude, start_s = random.uniform(-180, 180), float(random.integers(1e8, 1.7e9))
        self.span_s = start_s, start_s + SPAN_S
        self.utc_s = start_s + np.arange(SPAN_S + 1.0)
        self.seen = sun_position(self.utc_s.astype("datetime64[s]"), latitude, longitude)
        self.sun = PreciseSun(latitude, longitude, *self.span_s)
        self.search = SkySearch(self.sun, *self.span_s)

    def flips_s(self, inside):
        return self.utc_s[:-1][np.diff(inside)] + 0.5

    def check(self, periods, inside):
        edges_s = np.sort(np.r_[periods.start_s, periods.end_s])
        edges_s = edges_s[~np.isin(edges_s, self.span_s)]
        assert edges_s == pytest.approx(self.flips_s(inside), abs=0.6, rel=0)
        assert (self.span_s[0] in periods.start_s) == inside[0]


def in_frame(scan, facing_deg):
    """The apparent Sun as ahead, right and up."""
    elevation = np.radians(scan.seen.apparent_elevation_deg)
    turn = np.radians(scan.seen.azimuth_deg - facing_deg)
    return np.cos(elevation) * np.cos(turn), np.cos(elevation) * np.sin(turn), np.sin(elevation)


def ray_hits(scan, obstacle):
    ahead, right, up = in_frame(scan, obstacle.azimuth_deg)
    reach = obstacle.distance_m / ahead
    across = np.abs(right * reach - obstacle.offset_m) <= obstacle.width_m / 2
    return (ahead > 0) & across & (up * reach <= obstacle.height_m)


@pytest.mark.parametrize("seed", range(24))
def test_no_sunlit_period_is_missed_or_invented(seed):
    scan = Scan(seed)
    uniform = scan.random.uniform
    obstacles = tuple(
        ObstacleWall(
            uniform(0, 360),
            uniform(3, 40),
            uniform(1, 30),
            10 ** uniform(-0.5, 1.4),
            uniform(-6, 6),
        )
        for _ in range(seed % 8)
    )
    profile = Profile(np.sort(uniform(0, 360, 30)), uniform(-2, 25, 30)) if seed % 3 else None
    wall = Wall(uniform(0, 360), uniform(0, 1.5) * (seed % 2), 1.2) if seed % 5 < 2 else None

    elevation = scan.seen.apparent_elevation_deg
    lit = elevation > 0
    for obstacle in obstacles:
        lit &= ~ray_hits(scan, obstacle)
    if profile:
        lit &= elevation > np.interp(scan.seen.azimuth_deg, *profile, period=360)
    if wall:
        ahead, _, up = in_frame(scan, wall.facing_deg)
        lit &= (ahead > 0) & (up * wall.eave_depth_m < ahead * wall.eave_height_m)
    vantage = Vantage(Scene(skyline=profile).around(np.zeros((1, 3)), [], obstacles), wall)
    scan.check(timeline(vantage, scan.sun, sun_up(scan.sun, *scan.span_s)).lit(), lit)


@pytest.mark.parametrize("seed", range(16))
def test_every_pass_through_an_elevation_is_found_even_at_a_graze(seed):
    scan = Scan(seed)
    elevation = scan.seen.elevation_deg
    for level in (scan.random.choice(elevation), elevation.max() - 0.001, elevation.min() + 0.001):
        found_s = scan.search.at_elevation(level + 1e-7).utc_s
        assert found_s == pytest.approx(scan.flips_s(elevation > level + 1e-7), abs=0.6, rel=0)


@pytest.mark.parametrize("seed", range(16))
def test_every_pass_through_an_azimuth_is_found(seed):
    scan = Scan(seed)
    for azimuth in (
        0.0,
        scan.random.uniform(0, 360),
        scan.random.choice(scan.seen.azimuth_deg) + 1e-6,
    ):
        off = (scan.seen.azimuth_deg - azimuth + 180) % 360 - 180
        passes = np.diff(off > 0) & (np.abs(off[1:]) < 90)
        expected_s = scan.utc_s[:-1][passes] + 0.5
        assert AtAzimuth(azimuth).find(scan.search).utc_s == pytest.approx(
            expected_s, abs=0.6, rel=0
        )


@pytest.mark.parametrize("seed", range(16))
def test_windows_of_sky_match_also_across_north(seed):
    scan = Scan(seed)
    low, high = np.sort(scan.random.uniform(-30, 80, 2))
    for left, right in (scan.random.uniform(0, 360, 2), (300, 40), (100, 90), (7, 7)):
        inside = (scan.seen.elevation_deg > low) & (scan.seen.elevation_deg < high)
        inside &= (scan.seen.azimuth_deg - left) % 360 < ((right - left) % 360 or 360)
        scan.check(SkyPatch(low, high, left, right).find(scan.search), inside)
