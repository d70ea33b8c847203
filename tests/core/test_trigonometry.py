"""The tables, and the plain way, against the C library's functions."""

import math

import numpy as np
import pytest

from sun_mcp.core import trigonometry

EDGES = [-1, -1e-9, -0.0, 0, 1e-9, 1]
VECTORS = np.hstack(
    [
        np.random.default_rng(1).normal(size=(2, 20_000)),
        np.reshape(np.meshgrid(EDGES, EDGES), (2, -1)),
    ]
)
X, Y = VECTORS[:, VECTORS.any(axis=0)]
WITHIN_DEG = 0.0001 / 3600


@pytest.fixture(params=[0, math.inf], ids=["tables", "plain"], autouse=True)
def each_way(request, monkeypatch):
    monkeypatch.setattr(trigonometry, "FEWEST_FOR_TABLES", request.param)


def test_sine_and_cosine_hold_over_several_turns():
    expected = [[*map(math.sin, X * 9)], [*map(math.cos, X * 9)]]
    assert np.abs(np.subtract(trigonometry.sin_cos(X * 9), expected)).max() < np.radians(WITHIN_DEG)


def test_elevation_holds_from_the_nadir_to_the_zenith():
    expected = np.degrees([*map(math.atan2, Y, np.abs(X))])
    assert np.abs(trigonometry.elevation_deg(Y, np.abs(X)) - expected).max() < WITHIN_DEG


def test_arcsine_holds_to_both_ends_and_just_past_them():
    sines = np.r_[np.linspace(-1, 1, 2_001), 1 + 1e-15]
    trigonometry.arcsin_deg(sines, out=(found := np.empty(sines.size)))
    assert np.abs(found - np.degrees([*map(math.asin, sines[:-1]), math.pi / 2])).max() < WITHIN_DEG


def test_azimuth_holds_all_round_and_is_never_360():
    found = trigonometry.azimuth_deg(X, Y, np.hypot(X, Y))
    assert trigonometry.azimuth_deg(X, Y) == pytest.approx(found, abs=WITHIN_DEG)
    apart = (found - np.degrees([*map(math.atan2, X, Y)]) + 180) % 360 - 180
    assert np.abs(apart).max() < WITHIN_DEG and found.min() >= 0 and found.max() < 360


def test_nan_stays_nan_and_the_zenith_has_an_azimuth():
    nan, zero = np.array([np.nan]), np.zeros(1)
    results = *trigonometry.sin_cos(nan), trigonometry.elevation_deg(nan, nan)
    assert np.isnan([*results, trigonometry.azimuth_deg(nan, nan, nan)]).all()
    assert np.isfinite(trigonometry.azimuth_deg(zero, zero, zero))
