"""One valley, saved in many ways. Each must read as the same eight points."""

import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sun_mcp.inputs.decoding import decode
from sun_mcp.inputs.horizon import parse_horizon
from sun_mcp.refusal import Refusal

HEIGHTS = [2.5, 8.0, 14.5, 20.0, 11.5, 6.0, 17.5, 4.0]
FROM_NORTH = [(45 * index, height) for index, height in enumerate(HEIGHTS)]
FROM_SOUTH = [(azimuth - 180, height) for azimuth, height in [*FROM_NORTH, (360, HEIGHTS[0])]]


def lines(form, points=FROM_NORTH):
    return "".join(form.format(*point) for point in points)


PLAIN = lines("{},{}\n")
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
    "one column, decimal commas": lines("{1}\n").replace(".", ","),
    "one line": ", ".join(map(str, HEIGHTS)),
    "JSON pairs": json.dumps(FROM_NORTH),
    "PVGIS CSV": "Latitude (deg.): 46.6\nLongitude (deg.): 8.0\n\n"
    "A\t\tH_hor\t\tA_sun(w)\t\tH_sun(w)\n"
    + lines("{}\t\t{}\t\t-180.0\t\t0.0\n", FROM_SOUTH)
    + "\nA: Azimuth (0 = S, 90 = W, -90 = E) (degree)\n",
    "PVGIS JSON": json.dumps(
        {"outputs": {"horizon_profile": [{"A": a, "H_hor": h} for a, h in FROM_SOUTH]}}
    ),
}


def heights_of(text, zero=None):
    return parse_horizon(text, zero, []).at(np.arange(0.0, 360.0, 45.0))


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
    profile = parse_horizon(lines(f"{{}}{separator}{{}}\n", points), None, [])
    assert np.column_stack(profile) == pytest.approx(np.array(points), abs=1e-5)


def test_the_profile_closes_across_north():
    assert parse_horizon(PLAIN, None, []).at(np.array([337.5])) == pytest.approx(3.25)


def test_the_note_gives_format_count_and_zero():
    notes = []
    parse_horizon(FILES["PVGIS CSV"], None, notes)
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
