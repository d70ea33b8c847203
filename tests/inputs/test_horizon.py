"""One valley, saved in many ways. Each must read as the same eight points."""

import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sun_mcp.inputs.files.horizon import parse_horizon
from sun_mcp.inputs.files.text import decode
from sun_mcp.refusal import Refusal
from tests.asking import ask

HEIGHTS = [2.5, 8.0, 14.5, 20.0, 11.5, 6.0, 17.5, 4.0]
FROM_NORTH = [(45 * index, height) for index, height in enumerate(HEIGHTS)]
FROM_SOUTH = [(azimuth - 180, height) for azimuth, height in [*FROM_NORTH, (360, HEIGHTS[0])]]


def lines(form, points=FROM_NORTH):
    return "".join(form.format(*point) for point in points)


PLAIN = lines("{},{}\n")
TURNED = {zero: [((zero - a) % 360, h) for a, h in FROM_NORTH] for zero in (90, 180)}
RADIANS = lines("{:.6f},{:.7f}\n", np.radians(FROM_NORTH))
ZENITHS = lines("{},{}\n", [(azimuth, 90 - height) for azimuth, height in FROM_NORTH])
SIX_COLUMNS = lines("{}\t{}\t-180.0\t0.0\t-180.0\t0.0\n", FROM_SOUTH)
GRASS = lines("{:f},{:f}\n", [(azimuth, np.radians(height)) for azimuth, height in TURNED[90]])
FILES = {
    "plain": PLAIN,
    "headed": "Azimuth (°),Elevation (°)\n" + PLAIN,
    "titled": "Garden survey 2025\n\n# by compass\nazimuth,elevation\n"
    + PLAIN
    + "\n\nEnd of file\n",
    "European Excel": "\ufeffsep=;\r\nAzimut;Höhe\r\n"
    + lines("{};{}\r\n").replace(".", ",")
    + ";\r\n",
    "quoted": lines('"{}","{}"\n').replace(".", ","),
    "tabs": lines("{}\t{}\r"),
    "aligned": lines("{:6} {:8}  # a peak\n"),
    "degree signs": lines("{}°, {}°\n"),
    "columns swapped": "elevation,azimuth\n" + lines("{1},{0}\n"),
    "swapped, with units": "elevation,azimuth\n(deg),[°]\n" + lines("{1},{0}\n"),
    "in a code fence": f"```json\n{json.dumps(FROM_NORTH)}\n```",
    "JSON text, with a comment": "// valley\n"
    + json.dumps([[str(a), str(h)] for a, h in FROM_NORTH]),
    "with an index": ",azimuth,elevation\n" + lines("7,{},{}\n"),
    "backwards": lines("{},{}\n", FROM_NORTH[::-1]),
    "one column": lines("{1}\n"),
    "one column, decimal commas": lines('"{1}"\n').replace(".", ","),
    "colons": lines("{}:{}, "),
    "colons, with no spaces": lines("{}:{},"),
    "colons, on several lines": "Survey\n" + lines("{}°: {}°\n"),
    "colons and decimal commas": lines("{}:{}; ").replace(".", ","),
    "from south, by its heading": "azimuth_from_south,elevation\n" + lines("{},{}\n", FROM_SOUTH),
    **{
        name: f"{name},Elevation\n" + lines("{},{}\n", [(a % 360, h) for a, h in FROM_SOUTH[:-1]])
        for name in (
            "Azimuth (deg west of south)",
            "Azimuth (south origin)",
            "Azimuth rel. to south",
            "AzimuthFromSouth",
            "Azimuth (S)",
            "Azimut ab Süden",
            "Acimut desde el sur",
        )
    },
    "east of south": "Azimuth east of south,Elevation\n" + lines("{},{}\n", TURNED[180]),
    "a heading about the south": "Bearing at south wall,Elevation\n" + PLAIN,
    "from south, by its key": json.dumps([{"az (S=0)": a, "el": h} for a, h in FROM_SOUTH]),
    "a heading's zero, and a comment's sense": "# anticlockwise\nAzimuth (0 = S),Elevation\n"
    + lines("{},{}\n", TURNED[180]),
    "one line": ", ".join(map(str, HEIGHTS)),
    "JSON pairs": json.dumps(FROM_NORTH),
    "PVGIS CSV": "Latitude (deg.): 46.6\nLongitude (deg.): 8.0\n\n"
    "A\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\n"
    + lines("{}\t\t{}\t\t-180.0\t\t0.0\n", FROM_SOUTH)
    + "\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\n",
    "a legend that mentions south": "# 0.0 = north, 180.0 = south\n" + PLAIN,
    "a title that mentions south": "View from south terrace, 180: south wall\n" + PLAIN,
    "said to start at south": "# S = 0, W = 90\n" + lines("{} {}\n", FROM_SOUTH),
    "south, with east positive": "# 0 = south, 90 = east\n" + lines("{} {}\n", TURNED[180]),
    "anticlockwise from east": "# counter-clockwise from east\n" + lines("{},{}\n", TURNED[90]),
    "metres beside degrees": "azimuth,height_m,distance_m,elevation\n" + lines("{},30,200,{}\n"),
    "metres, by a row of units": "az;height;horizon\n(deg);(m);(deg)\n" + lines("{};30;{}\n"),
    "JSON with metres": json.dumps([{"az": a, "height_m": 3, "angle": h} for a, h in FROM_NORTH]),
    "radians": "azimuth_rad,elevation (rad)\n" + RADIANS,
    "radians, by a comment": "# angles in radians\n" + RADIANS,
    "zenith angles": "azimuth,zenith_angle\n" + ZENITHS,
    "PVsyst, by its title": "PVsyst horizon\n" + lines("{};{}\n", FROM_SOUTH),
    "PVGIS with no header": SIX_COLUMNS,
    "PVGIS, reworded": "Dir\tHills\tWinter az\tWinter el\tSummer az\tSummer el\n" + SIX_COLUMNS,
    "PVGIS with units": "A\tH_hor\tA_sun(w)\tH_sun(w)\tA_sun(s)\tH_sun(s)\n"
    + "\t".join(["deg"] * 6)
    + f"\n{SIX_COLUMNS}",
    "PVGIS JSON": json.dumps(
        {"outputs": {"horizon_profile": [{"A": a, "H_hor": h} for a, h in FROM_SOUTH]}}
    ),
}


def heights_of(text, zero=None, latitude=46):
    return parse_horizon(text, zero, latitude, []).at(np.arange(0.0, 360.0, 45.0))


@pytest.mark.parametrize("name", FILES)
def test_each_layout_is_the_same_valley(name):
    assert heights_of(FILES[name]) == pytest.approx(HEIGHTS, abs=1e-4)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp1250"]
)
def test_each_encoding_is_the_same_valley(encoding):
    text = decode(("Höhe\n" + FILES["degree signs"]).encode(encoding))
    assert heights_of(text) == pytest.approx(HEIGHTS, abs=1e-4)


@given(
    st.lists(st.integers(-50, 900), min_size=4, max_size=40), st.sampled_from([",", ";", "\t", " "])
)
def test_any_profile_reads_back(tenths, separator):
    points = [(round(360 * at / len(tenths), 3), tenth / 10) for at, tenth in enumerate(tenths)]
    # With no heading, a profile that is mostly so high is refused as zenith angles.
    heading = f"azimuth{separator}elevation\n" if np.median(tenths) >= 700 else ""
    profile = parse_horizon(heading + lines(f"{{}}{separator}{{}}\n", points), None, 46, [])
    assert np.column_stack(profile) == pytest.approx(np.array(points), abs=1e-5)


def test_the_profile_closes_across_north():
    assert parse_horizon(PLAIN, None, 46, []).at(np.array([337.5])) == pytest.approx(3.25)


def test_the_note_gives_format_count_and_zero():
    notes = []
    parse_horizon(FILES["PVGIS CSV"], None, 46, notes)
    assert "PVGIS CSV: 9 points, with 0° = south" in notes[0]


def test_negative_azimuths_need_to_be_told_which_way_is_zero():
    text = lines("{} {}\n", FROM_SOUTH)
    with pytest.raises(Refusal, match="horizon_zero"):
        heights_of(text)
    assert heights_of(text, "south") == pytest.approx(HEIGHTS, abs=1e-4)


@pytest.mark.parametrize("line", [1, 4, 8])
@pytest.mark.parametrize("damaged", ["90,abc", "9O,12", "90,", "90,95", "90,1,2", "90,NaN"])
def test_a_row_that_cannot_be_read_is_named_by_its_line(line, damaged):
    rows = PLAIN.splitlines()
    rows[line - 1] = damaged
    with pytest.raises(Refusal, match=f"line {line},"):
        heights_of("\n".join(rows))


def test_a_damaged_first_row_is_not_taken_for_the_heading():
    with pytest.raises(Refusal, match=r"line 5,.* has no number for an elevation"):
        heights_of(re.sub(r"(?<=\n-180\t\t)[\d.]+", "n/a", FILES["PVGIS CSV"]))


@pytest.mark.parametrize("text", ["/home/me/horizon.csv", "PK\x03\x04\0\0", '{"outputs": [', "12"])
def test_what_is_no_profile_is_refused(text):
    with pytest.raises(Refusal, match="horizon"):
        heights_of(text)


@pytest.mark.parametrize("filler", [" ", "\r", "\t", ",", '"', "1"])
def test_a_long_run_of_one_character_does_not_stall_the_reader(filler):
    with pytest.raises(Refusal, match="no rows of numbers"):
        heights_of("//" + filler * 190_000 + "x")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (RADIANS, "radians"),
        (ZENITHS, "zenith"),
        ("azimuth,height_m\n" + PLAIN, "not an angle"),
        ("azimuth,horizon_height\n" + GRASS, "GRASS"),
        (GRASS, "GRASS"),
        ("azimuth,horizon_height\n" + lines("{},{}\n", TURNED[90]), "anticlockwise from east"),
        ("# from PVGIS (0 = South) to bearings (0 = North)\n" + PLAIN, "horizon_zero"),
        ("# anticlockwise\n" + PLAIN, "horizon_zero"),
        ("".join(f"{7.5 * at:.1f}\n" for at in range(48)).replace(".", ","), "no elevations"),
        ("Azimut\n" + lines("{},0\n"), "no elevations"),
        ("".join(f"{11.25 * at:.2f}\n" for at in range(32)).replace(".", ","), "no elevations"),
        ("".join(f"{360 / 7 * at:.1f}\n" for at in range(7)).replace(".", ","), "no elevations"),
        ("".join(f"{7.5 * at:.1f} " for at in range(48)).replace(".", ","), "no elevations"),
        (lines("{1}\n").replace(".", ","), "decimal points"),
        ("0,0\n14,5\n20,0\n8,5", "decimal points"),
        ("2,5\n8\n14,5\n20,5", "decimal points"),
        ("0,10\n20,12\n40,15\n60,18\n80,25", "gap"),
        ("0,10 20,12 40,15 60,18 80,25", "gap"),
        ("60,25\n90,30\n120,25", "open sky, add points of elevation 0 .* 121 and 59"),
        ("0,5\n179,5", "181°"),
        *((f"{gap}\n" + lines("{1}\n"), "line 1") for gap in ("NaN", "#DIV/0!", "about 2.5")),
        ("0:5, 90:25\n180:2x\n270:4", "line 2"),
        ("Azimuth angle\n0,25\n90,20\n180,22\n270,20", "no elevations"),
    ],
)
def test_what_could_be_misread_is_refused_by_name(text, named):
    with pytest.raises(Refusal, match=named):
        heights_of(text)


@pytest.mark.parametrize("title", ["", "Azimuth and elevation\n"])
@pytest.mark.parametrize("between", ["\n", " ", "; ", " / "])
@pytest.mark.parametrize("heights", [(25, 20, 22, 20), (5, 5, 5, 5), (0, 1, 2, 3), (10, 1, 10, 1)])
def test_whole_pairs_of_similar_height_are_not_taken_for_decimals(title, between, heights):
    points = list(zip((0, 90, 180, 270), heights, strict=True))
    profile = parse_horizon(title + between.join(f"{a},{h}" for a, h in points), None, 46, [])
    assert np.column_stack(profile) == pytest.approx(np.array(points), abs=1e-5)


def test_one_line_is_pairs_only_if_it_cannot_be_elevations():
    assert heights_of(lines("{},{} ")) == pytest.approx(HEIGHTS, abs=1e-4)
    assert heights_of(lines("{1} ").replace(".", ",")) == pytest.approx(HEIGHTS, abs=1e-4)


def test_grass_reads_once_it_is_labelled_as_the_refusals_ask():
    labelled = "# anticlockwise from east\nazimuth,elevation_rad\n" + GRASS
    assert heights_of(labelled) == pytest.approx(HEIGHTS, abs=1e-4)


def test_pvsyst_faces_the_equator_with_east_negative_in_both_hemispheres():
    assert heights_of(lines("{};{}\n", FROM_SOUTH), "pvsyst") == pytest.approx(HEIGHTS, abs=1e-4)
    southern = lines("{};{}\n", [((180 - a) % 360 - 180, h) for a, h in FROM_NORTH])
    assert "-90;14.5" in southern
    assert heights_of(southern, "pvsyst", latitude=-34) == pytest.approx(HEIGHTS, abs=1e-4)


def test_a_comment_never_overrides_horizon_zero():
    notes = []
    profile = parse_horizon("# 0 = south\n" + PLAIN, "north", 46, notes)
    assert profile.elevation_deg.tolist() == HEIGHTS
    assert "suggests 0° = south" in notes[0]


def test_a_skyline_below_level_is_said_to_be_taken_as_level():
    def notes(elevation):
        return " ".join(ask("sun_exposure", place="Oslo", horizon=f"{elevation} " * 8)["notes"])

    assert "below level" in notes(-1.9) and "below level" not in notes(1.9)


@pytest.mark.parametrize(
    ("text", "heights"),
    [
        ("59,0\n60,25\n90,30\n120,25\n121,0", [0, 0, 30, 0, 0, 0, 0, 0]),
        ("0,0\n45,9\n90,0", [0, 9, 0, 0, 0, 0, 0, 0]),
        ("0,0\n180,8", [0, 2, 4, 6, 8, 6, 4, 2]),
        ("0,5\n360,5", [5] * 8),
    ],
)
def test_a_wide_gap_is_read_where_its_ends_say_what_is_in_it(text, heights):
    assert heights_of(text) == pytest.approx(heights, abs=1e-4)


@pytest.mark.parametrize("zero", [None, "north", "south"])
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("kept", [(0, 1, 2), (1, 0, 2), (1, 2), (2, 0), (3, 1, 2)])
def test_a_heading_that_says_where_azimuths_start_is_obeyed(zero, separator, kept):
    header = ["Bearing (north=0; east=90)", "Azimuth angle (south=0; east=-90)", "Height", "Az"]
    rows = [[f'"{name}"' for name in header], *([a, a - 180, h, 7] for a, h in FROM_NORTH)]
    text = "\n".join(separator.join(str(row[at]) for at in kept) for row in rows)
    assert heights_of(text, zero) == pytest.approx(HEIGHTS, abs=1e-4)
