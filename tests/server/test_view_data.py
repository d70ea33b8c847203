"""What the server gives the view. The page itself is tested in tests/outside."""

import numpy as np
import pytest
from mcp import Client

from sun_mcp.server.app import build_server
from sun_mcp.settings import Settings
from tests import reference
from tests.asking import BERLIN, GARDEN, HOUSE, TOKYO, TROMSO, seconds
from tests.building_files import geojson
from tests.inputs.test_terrain import LOCAL, PLACE, write_raster
from tests.rays import box
from tests.skylines import INNSBRUCK, RIDGE, RIDGE_DEG, comb, over_the_ridge_s

pytestmark = pytest.mark.anyio

OAK = {"kind": "tree", "points": "12ft,9ft", "height_m": "40 ft", "base_m": 3, "width_m": 5}
SCENES = {
    "ridge": INNSBRUCK | RIDGE,
    "gaps": INNSBRUCK | comb(4),
    "obstacle": TOKYO | {"obstacles": [HOUSE]},
    "shapes": BERLIN
    | {"shapes": [*GARDEN["shapes"], OAK | {"deciduous": True, "proposed": True}]}
    | {"spot": "14ft,20ft", "plan_bearing": "NNE"},
    "buildings with no place": {"buildings_file": "block.json", "spot": "0,9"},
    "terrain": PLACE,
}


async def view_of(client, name, arguments):
    result = await client.call_tool(name, arguments)
    assert not result.is_error, result.content[0].text
    return result.meta["sun-mcp/view"]


async def redated(client, view, day):
    return await view_of(client, view["again"]["name"], view["again"]["arguments"] | {"date": day})


@pytest.mark.parametrize("scene", SCENES)
async def test_shadows_fall_only_in_sun_exposures_periods_on_any_date(scene, tmp_path):
    (tmp_path / "block.json").write_text(geojson([(box(-20, -14, 30, 10), {"building": "yes"})]))
    write_raster(tmp_path / "a.tif", LOCAL, -6e3, 6e3, 40, 300)
    settings = Settings(data_dir=tmp_path, terrain=tmp_path if scene == "terrain" else None)
    async with Client(build_server(settings)) as client:
        first = await view_of(client, "sun_chart", SCENES[scene] | {"date": "2026-03-20"})
        later = [await redated(client, first, day) for day in ("2026-06-21", "2026-12-21")]
        for view in (first, *later):
            asked = SCENES[scene] | {"start_date": view["date"]}
            (day,) = (await client.call_tool("sun_exposure", asked)).structured_content["days"]
            periods = [(period["start"][11:19], period["end"][11:19]) for period in day["periods"]]
            is_lit = [any(a <= f"{at}:00" <= b for a, b in periods) for at in view["clock"]]
            assert [ratio is not None for ratio in view["shadow_ratio"]] == is_lit
    assert sum(later[1]["skyline"]["is_hidden"]) > 6


async def test_a_ridge_hides_the_sun_from_sunrise_until_skyfields_sun_clears_it(client):
    view = await view_of(client, "sun_chart", INNSBRUCK | RIDGE | {"date": "2026-03-20"})
    start_s = seconds("2026-03-20T00:00+01:00")
    span = start_s, start_s + 86_400, *INNSBRUCK.values()
    rise_s, set_s = (reference.crossings(*span, rising=rising).item() for rising in (True, False))
    edges_s = start_s + 600 * np.ravel(view["skyline"]["hidden_steps"])
    assert edges_s == pytest.approx([rise_s, *over_the_ridge_s("2026-03-20"), set_s], abs=4)


@pytest.mark.parametrize("hills_deg", [2, 5])
async def test_the_midnight_sun_is_judged_before_its_solar_day_begins(client, hills_deg):
    """Solar midnight is at 00:46, and from 00:00 until then the Sun is between 3° and 4° up."""
    asked = TROMSO | {"date": "2026-06-21", "horizon": [hills_deg] * 4}
    is_hidden = (await view_of(client, "sun_chart", asked))["skyline"]["is_hidden"]
    assert is_hidden[:6] + is_hidden[-1:] == [hills_deg == 5] * 7


async def test_the_years_bands_end_where_skyfields_sun_crosses_their_levels(client):
    asked = INNSBRUCK | RIDGE | {"date": "2026-07-01", "kind": "year"}
    year = (await view_of(client, "sun_chart", asked))["year"]
    assert (year["days"], year["day"], year["months"]["Jul"]) == (365, 181, 181)
    start_s = seconds("2026-07-01T00:00+02:00")
    span = start_s, start_s + 86_400, *INNSBRUCK.values()
    for band, level_deg in {"nautical": -12, "behind": -50 / 60, "day": RIDGE_DEG}.items():
        ends_s = [reference.crossings(*span, rising=r, level_deg=level_deg) for r in (True, False)]
        (hours,) = (strip[1:] for strip in year["bands"][band] if strip[0] == 181)
        assert hours == pytest.approx((np.ravel(ends_s) - start_s) / 3600, abs=0.02)
    assert 354 not in [day for day, *_ in year["bands"]["day"]], "21 December has no direct sun"


async def test_a_polar_day_fills_its_date_and_a_polar_night_leaves_it_empty(client):
    year = (await view_of(client, "sun_chart", TROMSO | {"kind": "year"}))["year"]
    assert [strip for strip in year["bands"]["day"] if strip[0] in (0, 171)] == [[171, 0, 24]]
    assert {"Polar day", "Polar night", "Longest day"} <= year["records"].keys()
    pole = await view_of(client, "sun_chart", {"latitude": -90, "longitude": 0, "kind": "year"})
    assert {"Only sunrise", "Only sunset"} <= pole["year"]["records"].keys()


@pytest.mark.parametrize(
    ("toolsets", "tool"), [(("angles", "files"), "daily_sun_table"), (("files",), "sun_chart")]
)
async def test_an_open_sky_is_redated_by_the_table_unless_that_is_off(toolsets, tool):
    async with Client(build_server(Settings(toolsets=toolsets))) as client:
        view = await view_of(client, "sun_chart", TOKYO | {"time": "2026-03-20T10:00"})
        assert view["again"] == {"name": tool, "arguments": TOKYO}
        assert (await redated(client, view, "2026-12-21"))["date"] == "2026-12-21"
