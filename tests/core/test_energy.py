"""Parts of the energy chain whose faults are too small to show in a year's total."""

import numpy as np
import pvlib
import pytest
from scipy.ndimage import uniform_filter

from sun_mcp.core.energy import climate
from sun_mcp.core.energy.clear_sky import clear_sky
from sun_mcp.core.energy.collector import Sunlight
from sun_mcp.core.energy.mounts import Plane
from sun_mcp.core.energy.production import ac_kw
from sun_mcp.core.energy.transposition import HAY_DAVIES, PEREZ, SkyLight
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.sky.precise import PreciseSun
from tests import reference
from tests.weather_files import SAND_POINT, station


@pytest.mark.parametrize("across", [(1e-6, 0), (0, 1e-6)])
def test_the_climates_months_do_not_jump_at_the_edge_of_a_cell(across):
    cell, edge = climate.nearest_cell(45, 9), np.array([45.0, 9.0]) + np.array(across[::-1]) * 1e6
    one, other = (climate.typical_weather(*(edge + np.multiply(across, s)), cell) for s in (1, -1))
    assert one.ghi == pytest.approx(other.ghi, rel=1e-4, abs=1e-3)


@pytest.mark.parametrize(
    ("latitude", "mean_c", "is_july_warmer"),
    [(21.3, 25.4, True), (54.0, 5.0, True), (-21.2, 24.5, False), (-54.5, 4.9, False)],
    ids=["Honolulu", "Unalaska", "Rarotonga", "Macquarie Island"],
)
def test_the_air_at_sea_is_near_that_of_small_islands(latitude, mean_c, is_july_warmer):
    """The means are the islands' climate normals. Three degrees move a yield by about 1%."""
    months_c = climate.warmth_at_sea(latitude).by_month_c()
    assert months_c.mean() == pytest.approx(mean_c, abs=3)
    assert (months_c[6] > months_c[0]) == is_july_warmer


def test_an_islands_sunlight_is_within_a_quarter_of_two_stations_by_the_sea():
    miami, at_miami = pvlib.iotools.read_tmy2(SAND_POINT.with_name("12839.tm2"))
    sand_point, at_sand_point = station(SAND_POINT)
    for ghi, place in ((miami.GHI, at_miami), (sand_point.ghi, at_sand_point)):
        ours = climate.island_cell(place["latitude"]).annual_ghi_kwh_m2
        assert ghi.sum() / 1000 == pytest.approx(ours, rel=0.25)


@pytest.mark.parametrize("latitude", [0.3, -21.2, 38, -49.3, 71])
def test_an_islands_sky_is_as_clear_as_the_median_coast_at_its_latitude(latitude):
    """The rule again, with SciPy's filter and the textbook's sunlight above the atmosphere."""

    def extraterrestrial_kwh_m2(latitude_deg):
        days, at = np.arange(1, 366), np.radians(latitude_deg)[..., None]
        declination = pvlib.solarposition.declination_spencer71(days)
        sunset = np.arccos(np.clip(-np.tan(at) * np.tan(declination), -1, 1))
        sines = np.cos(at) * np.cos(declination) * np.sin(sunset)
        sines += sunset * np.sin(at) * np.sin(declination)
        return sines @ pvlib.irradiance.get_extra_radiation(days) * 24 / np.pi / 1000

    ghi = np.load(climate.LAND_PATH)[..., 0] * 11.0
    latitudes = np.arange(-89.875, 90, 0.25)
    is_coastal = (ghi > 0) & (uniform_filter(1.0 * (ghi > 0), 21, mode="wrap") < 0.35)
    is_coastal &= (abs(abs(latitudes) - abs(latitude)) <= 4)[:, None]
    clearness = np.median((ghi / extraterrestrial_kwh_m2(latitudes)[:, None])[is_coastal])
    expected = clearness * extraterrestrial_kwh_m2(np.array(latitude))
    assert climate.island_cell(latitude).annual_ghi_kwh_m2 == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize("inverter_kw", [0.83, 5.0])
def test_any_size_of_inverter_follows_pvlibs_pvwatts(inverter_kw):
    dc_kw = np.linspace(0.01, 1.5, 150) * inverter_kw
    expected_kw = pvlib.inverter.pvwatts(dc_kw, inverter_kw / 0.96, 0.96)
    assert ac_kw(dc_kw, inverter_kw) == pytest.approx(expected_kw, abs=1e-9)


@pytest.mark.parametrize(("model", "name"), [(PEREZ, "perez"), (HAY_DAVIES, "haydavies")])
@pytest.mark.parametrize("plane", [Plane(35, 180), Plane(90, 60)])
def test_either_sky_model_takes_a_clear_sky_as_pvlib_does(model, name, plane):
    utc_s = reference.year_s(2025) + 100 * 86_400 + 3_600 * np.arange(7.0, 18.0)
    sun = PreciseSun(45, 0, utc_s[0], utc_s[-1])
    weather, (elevation, azimuth) = clear_sky(sun, utc_s, 3), sun.angles_deg(utc_s, apparent=True)
    expected = pvlib.irradiance.get_total_irradiance(
        *plane, 90 - elevation, azimuth, weather.dni, weather.ghi, weather.dhi,
        dni_extra=1366.1 / sun.distance_au(utc_s) ** 2, albedo=0.3, model=name,
    )["poa_global"]  # fmt: skip
    light = SkyLight(weather, Vantage(), 0.3, model)
    assert light.on(plane).plane_of_array()[0] == pytest.approx(expected, rel=1e-3)
    assert Sunlight(light).total_kwh(plane) == pytest.approx(expected.sum() / 1000, rel=1e-3)
