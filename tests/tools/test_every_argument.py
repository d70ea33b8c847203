"""No argument is ignored: each changes a computed figure, and not only its words or its echo."""

import json
import shutil
from functools import cache

import pytest

from sun_mcp.framework.schema import input_schema
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests import reference
from tests.asking import BERLIN, HOUSE, SAMPLE_CALLS, ask, reply_of, seconds
from tests.building_files import geojson
from tests.rays import box
from tests.weather_files import GREENSBORO

HILLS = "0,5\n90,30\n180,40\n270,2"
ALIGNED = {"find": "alignment", "elevation_deg": None, "target": "52.52, 13.3", "tolerance_deg": 40}
FENCE = [{"kind": "wall", "points": "-4,-1 4,-1", "height_m": 6}]
SHADED = {"shade_start_date": "2025-06-01"}
NOON = {"latitude": None, "noon_elevation_deg": 50, "noon_sun_in": "south"}
LOG = BERLIN | {
    "points": None,
    "points_file": "log.csv",
    "timezone": "UTC",
    "date_order": "day_first",
}
# A value for each argument, and the other arguments that it needs.
CHANGES = {
    "place": ("Lima", {"latitude": None, "longitude": None, "place": "Oslo"}),
    "latitude": (-20, {}),
    "longitude": (10, {}),
    "timezone": ("+05:00", {}),
    "date": ("2025-02-01", {}),
    "time": ("09:00", {}),
    "start_date": ("2025-05-13", {}),
    "end_date": ("2025-06-20", {}),
    "model": ("simple", {}),
    "show_steps": (True, {"show_steps": False}),
    "standard_meridian_deg": (15, {"model": "engineering"}),
    "pressure_hpa": (700, {}),
    "temperature_c": (-30, {}),
    "observer_height_m": (500, {}),
    "step_minutes": (20, {}),
    "step_days": (2, {}),
    "declination": (-5, {}),
    "hour_angle": (10, {}),
    "unit": ("radians", {"declination": 0.2, "hour_angle": 0.5}),
    "twilight": (False, {}),
    "brief": (True, {}),
    "find": ("azimuth", {"azimuth_deg": 100}),
    "elevation_deg": (20, {}),
    "azimuth_deg": (120, {"find": "azimuth", "azimuth_deg": 100}),
    "tolerance_deg": (9, {"find": "alignment", "azimuth_deg": 100}),
    "shadow_ratio": (3, {"find": "shadow", "shadow_ratio": 2}),
    "shadow_direction": ("W", {"find": "shadow", "shadow_ratio": 2}),
    "min_elevation_deg": (20, {"find": "window"}),
    "max_elevation_deg": (20, {"find": "window"}),
    "from_azimuth_deg": (120, {"find": "window", "from_azimuth_deg": 90, "to_azimuth_deg": 200}),
    "to_azimuth_deg": (120, {"find": "window", "from_azimuth_deg": 90, "to_azimuth_deg": 200}),
    "apparent": (True, {}),
    "max_results": (3, {}),
    "height_m": (3, {}),
    "horizon": (HILLS, {}),
    "horizon_file": ("hills.csv", {}),
    "horizon_zero": ("south", {"horizon": HILLS}),
    "obstacles": ([HOUSE | {"height_m": 30}], {}),
    "facing": ("E", {}),
    "overhang_depth_m": (2, {"facing": "W", "overhang_depth_m": 1, "overhang_height_m": 1}),
    "overhang_height_m": (2, {"facing": "W", "overhang_depth_m": 1, "overhang_height_m": 1}),
    "tilt_deg": (60, {}),
    "panel_length_m": (1, {}),
    "linke_turbidity": (6, {}),
    "albedo": (0.8, {}),
    "max_rotation_deg": (30, {"mount": "tracker"}),
    "ground_cover_ratio": (0.7, {"mount": "tracker"}),
    "weather_file": ("year.csv", {}),
    "monthly_ghi_kwh_m2": ([20, 35, 70, 120, 150, 160, 160, 130, 90, 50, 25, 15], {}),
    "peak_kw": (3, {}),
    "mount": ("roof", {}),
    "losses_percent": (5, {}),
    "arrays": ([{"peak_kw": 6, "tilt_deg": 70}], {"tilt_deg": None, "facing": None}),
    "inverter_kw": (2.5, {}),
    "points": ([BERLIN | {"time": "2024-06-15T03:00Z"}], {}),
    "from_time": ("11:00", {"to_time": "15:00", "from_time": "05:00"}),
    "to_time": ("13:00", {"to_time": "23:00", "from_time": "11:00"}),
    "cast_shadow.from_time": ("07:00", {"from_time": "11:00", "to_time": "14:00"}),
    "cast_shadow.to_time": ("19:00", {"from_time": "11:00", "to_time": "14:00"}),
    "moon_events.start_date": ("2025-03-01", {}),
    "uv": (True, {}),
    "uv_index": (5, {"find": "uv"}),
    "body": ("moon", {"elevation_deg": 5}),
    "only": ("lunar", {}),
    "condition": ("day_length > 23", {}),
    "shapes": (FENCE, {}),
    "plan_bearing": ("SE", {"shapes": FENCE}),
    "spot": ("3,0", {"shapes": FENCE}),
    "sun_exposure.tilt_deg": (30, {"facing": "N"}),
    "area": ("0,0 5,5", {}),
    "level_m": (1, {}),
    "cell_m": (1, {}),
    "spots": ("5,5", {}),
    "threshold_h": (2, {}),
    "buildings_file": ("block.json", {}),
    "default_height_m": (20, {"buildings_file": "block.json"}),
    "magnetic": (True, {}),
    "target": ("52.5, 13.3", ALIGNED),
    "target_height_m": (1_500, ALIGNED),
    "mirror_facing": ("W", ALIGNED),
    "mirror_tilt_deg": (70, ALIGNED | {"mirror_facing": "W"}),
    "origin": ("Lisbon", {}),
    "destination": ("Lisbon", {}),
    "via": ("Paris", {}),
    "stop_minutes": ([30], {"via": "Berlin"}),
    "departure_time": ("06:00", {}),
    "arrival_time": ("23:00", {"duration_min": None, "arrival_time": "23:30"}),
    "duration_min": (100, {}),
    "cruise_height_m": (3_000, {}),
    "width_m": (2, {"reveal_m": 0.3}),
    "sill_m": (0, {}),
    "reveal_m": (0.3, {}),
    "overhang_gap_m": (0.5, {"overhang_depth_m": 1}),
    "keep_off_depth_m": (1, {}),
    "keep_off_height_m": (1, {}),
    "slat_width_mm": (60, {"slat_width_mm": 50, "slat_spacing_mm": 99}),
    "slat_spacing_mm": (150, {"slat_width_mm": 50, "slat_spacing_mm": 99}),
    "shade_start_date": ("2025-06-01", {}),
    "shade_end_date": ("2025-09-01", SHADED),
    "window_sun.from_time": (
        "11:00",
        SHADED | {"from_time": "10:00", "to_time": "11:30", "facing": "SE"},
    ),
    "window_sun.time": ("13:00", {"time": "12:00"}),
    "window_sun.to_time": ("17:00", SHADED | {"from_time": "12:00", "to_time": "13:00"}),
    "points_file": ("log.csv", LOG | {"points_file": "june.csv"}),
    "date_order": ("month_first", LOG),
    "time_column": ("later", LOG | {"points_file": "two.csv"}),
    "latitude_column": ("y", LOG | {"points_file": "two.csv"}),
    "longitude_column": ("y", LOG | {"points_file": "two.csv"}),
    "batch_solar_positions.timezone": ("+05:00", LOG),
    "batch_solar_positions.latitude": (-20, LOG),
    "batch_solar_positions.longitude": (10, LOG),
    "wall_distance_m": (2, {"facing": "N"}),
    "noon_elevation_deg": (30, NOON),
    "noon_sun_in": ("north", NOON),
    "kind": ("year", {}),
    "tool": ("daily_sun_table", {}),
    "arguments": (json.dumps({"place": "Lima"}), {}),
    "format": ("ics", {}),
    "title": ("Ours", {"format": "ics"}),
    "note": ("Ours", {"format": "ics"}),
    "events": ("sunset", {"format": "ics"}),
    "reminder_minutes": (10, {"format": "ics"}),
    "also": ('[{"tool": "sun_events", "arguments": {"place": "Lima"}}]', {"format": "pdf"}),
}
# These results have no clock times. `save_site` computes nothing, and is tested by what it stores.
# The hours of `panel_yield` are not sent, and are tested in its CSV.
ONLY_A_LABEL = {("panel_yield", "timezone"), ("panel_yield", "hourly")}
# Fields that repeat an argument under another name.
ECHOES = {
    "facing": {"facing_deg", "azimuth_deg"},
    "spots": {"x_m", "y_m", "z_m"},
    "monthly_ghi_kwh_m2": {"annual_ghi_kwh_m2", "uncertainty_percent"},
    "twilight": set(),
    "weather_file": {"uncertainty_percent"},
}
NOT_FIGURES = {"headline", "notes", "assumptions", "location", "origin", "destination"}
# These are there to change or to add times, which are text.
CHANGES_TIMES = {"timezone", "twilight"}


def leaves(value, left_out, kinds):
    if isinstance(value, dict):
        value = [part for key, part in value.items() if key not in left_out]
    if isinstance(value, list):
        return [leaf for part in value for leaf in leaves(part, left_out, kinds)]
    return [value] if isinstance(value, kinds) else []


@pytest.fixture(scope="module")
def answer(folder):
    """Answers a call, given as JSON. Many cases share their unchanged call, so it is kept."""
    (folder / "hills.csv").write_text(HILLS)
    (folder / "block.json").write_text(geojson([(box(-20, -14, 30, 10), {"building": "yes"})]))
    (folder / "log.csv").write_text("time\n03/04/2025 12:00")
    (folder / "june.csv").write_text("time\n2025-06-01 12:00")
    (folder / "two.csv").write_text(
        "time,later,lat,lon,y\n2025-06-01 12:00,2025-06-01 15:00,1,2,30"
    )
    shutil.copy(GREENSBORO, folder / "year.csv")

    @cache
    def answered(name, text):
        arguments = json.loads(text) | {"settings": Settings(data_dir=folder)}
        return reply_of(name, **arguments).png if name == "sun_chart" else ask(name, **arguments)

    return answered


def figures(answered, argument):
    """The numbers that were computed: not the words, nor any that repeats the argument."""
    if isinstance(answered, bytes):
        return answered
    left_out = NOT_FIGURES | ECHOES.get(argument, {argument})
    return leaves(answered, left_out, str if argument in CHANGES_TIMES else int | float)


@pytest.mark.parametrize(
    ("name", "argument"),
    [
        (name, argument)
        for name, tool in TOOLS.items()
        for argument in input_schema(tool.request)["properties"]
        if (name, argument) not in ONLY_A_LABEL and name != "save_site"
    ],
)
def test_each_argument_changes_the_result(name, argument, answer):
    value, needs = CHANGES.get(f"{name}.{argument}") or CHANGES[argument]
    known = input_schema(TOOLS[name].request)["properties"]
    usual = SAMPLE_CALLS[name] | {key: needs[key] for key in needs if key in known}
    changed, unchanged = (
        figures(answer(name, json.dumps(each)), argument)
        for each in (usual | {argument: value}, usual)
    )
    assert changed != unchanged


def test_a_summit_sees_sunrise_when_skyfield_puts_the_sun_at_the_dipped_horizon():
    (day,) = ask("sun_events", **BERLIN, start_date="2025-03-01", observer_height_m=900)["days"]
    start_s = seconds("2025-03-01T00:00+01:00")
    (expected_s,) = reference.crossings(
        start_s, start_s + 86_400, 52.52, 13.4, rising=True, level_deg=-50 / 60 - 0.0353 * 30
    )
    assert seconds(day["sunrise"]) == pytest.approx(expected_s, abs=1)


@pytest.mark.parametrize(("facing", "gap_m"), [("S", 1.0), ("SE", 1.354)])
def test_row_spacing_follows_the_way_that_the_rows_face(facing, gap_m):
    """At 40° N at 09:00 on the solstice, the Sun is 13.96° high and 41.95° east of south."""
    asked = {"latitude": 40, "longitude": 0, "tilt_deg": 90, "panel_length_m": 0.3343}
    spacing = ask("panel_angles", **asked, facing=facing)["row_spacing"]
    assert spacing["gap_m"] == pytest.approx(gap_m, abs=0.015)
