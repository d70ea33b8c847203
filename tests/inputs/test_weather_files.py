import io
import re
import zipfile
from functools import cache

import pandas as pd
import pytest
from hypothesis import strategies as st

from sun_mcp.inputs.files.weather import read_records
from sun_mcp.inputs.files.weather.checks import checked_weather
from sun_mcp.refusal import Refusal
from tests import weather_files as files
from tests.asking import ask, notes_of, saved, share_answered
from tests.pvwatts import pvwatts

FORMATS = [cache(f) for f in (files.tmy3, files.epw, files.sam, files.pvgis_csv, files.pvgis_json)]
NOON_ROW = 4_001


def read(text, encoding="utf-8"):
    notes = []
    return checked_weather(read_records(text.encode(encoding)), notes), notes


def assert_is_the_station(weather):
    rows = files.station()[0]
    middles_s = (rows.index + pd.Timedelta("30min")).as_unit("s").asi8
    by_time = dict(zip(weather.utc_s.tolist(), weather.dni.tolist(), strict=True))
    assert [by_time[at_s] for at_s in middles_s[:-6]] == rows.dni.tolist()[:-6]
    assert weather.annual_ghi_kwh_m2 == pytest.approx(rows.ghi.sum() / 1000, abs=0.01)
    assert weather.temperature_c.mean() == pytest.approx(rows.temp_air.mean())
    assert weather.wind_m_s.mean() == pytest.approx(rows.wind_speed.mean())


@pytest.mark.parametrize("written", FORMATS)
def test_every_format_gives_the_same_hours(written):
    weather, notes = read(written())
    assert_is_the_station(weather)
    assert notes == []


@pytest.mark.parametrize("written", FORMATS[:4])
def test_a_file_saved_by_a_european_excel_reads_the_same(written):
    text = re.sub(r"(?<=\d)\.(?=\d)", ",", written().replace(",", ";"))
    assert_is_the_station(read(text.replace("\n", ";;\r\n") + "\r\n;;;\r\n", "utf-16")[0])


def test_a_wrong_zone_in_the_header_is_corrected_by_the_sun():
    weather, notes = read(files.epw(zone_h=-3))
    assert_is_the_station(weather)
    assert "moved 120 minutes later" in notes[0]


def test_half_hours_and_a_leap_day_add_up():
    rows = files.station()[0]
    rows = pd.concat([rows[: 59 * 24], rows[58 * 24 :]])
    rows.index = pd.date_range("2020-01-01", periods=8784, freq="h")
    weather, _ = read(files.sam((15, 45), rows))
    assert weather.annual_ghi_kwh_m2 == pytest.approx(rows.ghi.sum() / 1000, abs=0.01)


def with_cell(lines, column, text):
    cells = lines[NOON_ROW].split(",")
    cells[column] = text
    return [*lines[:NOON_ROW], ",".join(cells), *lines[NOON_ROW + 1 :]]


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda lines: lines[:5000], "line 5000 is the last.*cut short"),
        (lambda lines: lines[:99] + lines[103:], "line 100 comes after a gap of 4 h"),
        (lambda lines: lines[:99] + lines[98:], "line 100 repeats"),
        (lambda lines: lines + lines[3:], "line 8764 starts a second year"),
        (lambda lines: with_cell(lines, 6, "9999"), "line 4002 has no DNI, or a missing-value"),
        (lambda lines: with_cell(lines, 6, "sunny"), 'line 4002 has "sunny" for DNI'),
        (lambda lines: with_cell(lines, 8, "290"), "line 4002 has temperature 290.*°C"),
        (lambda lines: with_cell(lines, 1, "13"), "line 4002 has a date"),
        (lambda lines: [lines[0], lines[1].replace("36.1", "-36.1"), *lines[2:]], "latitude's"),
        (lambda lines: ["azimuth,elevation", "0,5"], "not a known kind"),
    ],
)
def test_a_damaged_year_is_refused_with_its_cause(damage, words):
    with pytest.raises(Refusal, match=words):
        read("\n".join(damage(FORMATS[2]().splitlines())))


def test_kilowatts_are_refused():
    with pytest.raises(Refusal, match="units must be W/m²"):
        read(files.sam(rows=files.station()[0] / [1000, 1000, 1000, 1, 1]))


def test_a_missing_temperature_is_interpolated_and_said():
    weather, notes = read("\n".join(with_cell(FORMATS[2]().splitlines(), 8, "-9999")))
    assert weather.temperature_c.min() == files.station()[0].temp_air.min()
    assert "missing in 1 rows" in notes[0]


def test_any_edit_is_read_or_refused():
    def read_edited(edit):
        written, at, lost, added = edit
        weather, _ = read(written()[:at] + added + written()[at + lost :])
        assert 400 < weather.annual_ghi_kwh_m2 < 3000

    added = st.text('019-.,;:"e/[{ \n', max_size=8) | st.sampled_from(["inf", "nan", "1e999", "²"])
    edits = st.tuples(st.sampled_from(FORMATS), st.integers(0, 1_500), st.integers(0, 40), added)
    assert share_answered(edits, read_edited, 80, "weather_file") > 0.2


def without(*names):
    text = files.sam()
    for name in names:
        text = text.replace(f",{name}", f",Unused {name[::-1]}", 1)
    return text


@pytest.mark.parametrize(
    ("missing", "within"),
    [(["GHI"], 0.01), (["DNI"], 0.03), (["DHI"], 0.03), (["DNI", "DHI"], 0.12)],
)
def test_a_missing_part_of_the_sunlight_is_made_from_the_others(missing, within):
    (weather, notes), rows = read(without(*missing)), files.station()[0]
    sums = [getattr(weather, name).sum() for name in ("ghi", "dni", "dhi")]
    assert sums == pytest.approx([rows.ghi.sum(), rows.dni.sum(), rows.dhi.sum()], rel=within)
    assert "its clock could not be checked" in notes[0]


def test_diffuse_light_alone_is_refused_and_a_missing_wind_is_filled_in():
    with pytest.raises(Refusal, match="GHI"):
        read(without("GHI", "DNI"))
    weather, notes = read(without("Wind Speed"))
    assert notes == [f"The file has no wind speed, so {weather.wind_m_s[0]:g} m/s is used."]


def test_a_tmy3_file_that_excel_gave_twelve_hour_times_reads_the_same():
    def twelve(found):
        hour = int(found[1])
        return f",{hour % 12 or 12}:00 {'PM' if hour >= 12 else 'AM'}," if hour < 24 else found[0]

    assert_is_the_station(read(re.sub(r",(\d\d):00,", twelve, files.tmy3()))[0])


def test_an_epw_by_the_half_hour_has_the_same_year():
    head, rows = files.epw().split("\n")[:3], files.epw().split("\n")[3:]
    halves = [row.replace(",0,?9", f",{minute},?9") for row in rows for minute in (30, 60)]
    weather, _ = read("\n".join(head + halves).replace("PERIODS,1,1", "PERIODS,1,2"))
    assert weather.annual_ghi_kwh_m2 == pytest.approx(files.station()[0].ghi.sum() / 1000, abs=0.01)
    assert set(weather.utc_s % 3600) == {900, 2700}


def test_a_row_that_goes_back_is_out_of_order_and_no_gap():
    lines = files.sam().split("\n")
    lines.insert(NOON_ROW, lines[NOON_ROW - 5])
    with pytest.raises(Refusal, match="out of order"):
        read("\n".join(lines))


@pytest.mark.parametrize(
    "heading",
    [
        "Yr,Mo,Day,Hr,Min,Global Horizontal Irradiance,Direct Normal Irradiance,"
        "Diffuse Horizontal Irradiance,Ambient Temp,WindSpeed",
        "year,month,day,hour,minute,GH(W/m2),Direct (Beam) Normal Irradiance,DF,Tamb (C),WS",
    ],
)
def test_sams_other_headings_are_read(heading):
    lines = files.sam().replace("Latitude,Longitude,Time Zone", "Lat,Lng,TZ").split("\n")
    weather, notes = read("\n".join([*lines[:2], heading, *lines[3:]]))
    assert_is_the_station(weather)
    assert notes == []


@pytest.mark.parametrize("code", ["-999.9", "-99.9", "-9999.0", "999.9", "NaN"])
def test_any_run_of_nines_is_a_missing_wind(code):
    assert (
        "missing in 1 rows" in read("\n".join(with_cell(FORMATS[2]().splitlines(), 9, code)))[1][0]
    )


def test_a_space_between_thousands_is_read():
    lines = with_cell(FORMATS[2]().splitlines(), 6, "1\u202f013")
    assert read("\n".join(lines))[0].dni[NOON_ROW - 3] == 1013


def test_minutes_may_have_fractions():
    weather, _ = read(files.sam((7.5, 22.5, 37.5, 52.5)))
    assert set(weather.utc_s % 3600) == {450, 1350, 2250, 3150}


@pytest.mark.parametrize(
    ("code", "rows"),
    [("9999", slice(3, None)), ("0", slice(3, None)), ("9999", slice(2_000, 4_000))],
)
def test_an_epws_missing_global_light_is_made_from_its_beam_and_diffuse(code, rows):
    lines = files.epw().split("\n")
    lines[rows] = [re.sub(r"(?<=,300,)\d+", code, line, count=1) for line in lines[rows]]
    weather, notes = read("\n".join(lines))
    assert weather.annual_ghi_kwh_m2 == pytest.approx(files.station()[0].ghi.sum() / 1000, rel=0.01)
    assert "DNI and DHI" in notes[0]


def yield_from(folder, content, **more):
    return ask("panel_yield", settings=saved(folder, content), weather_file="a", **more)


def test_a_zip_may_hold_one_weather_file_among_companions(folder):
    def zipped(*names):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name in names:
                archive.writestr(name, files.epw() if name.endswith("epw") else "other")
        return file.getvalue()

    alone = yield_from(folder, files.epw())
    assert yield_from(folder, zipped("a.ddy", "a.epw", "a.stat", "a.csv")) == alone
    with pytest.raises(Refusal, match="archive of 2 files"):
        yield_from(folder, zipped("a.epw", "b.epw", "a.ddy"))


def test_a_files_own_albedo_is_used_where_it_is_valid_as_in_pvwatts(folder):
    head, rows = files.sam().split("\n")[:3], files.sam().strip().split("\n")[3:]
    # Snow until April, and then each way to have no value.
    cells = [0.7 if hour < 2_200 else (0, 1, -999, 999)[hour % 4] for hour in range(len(rows))]
    lines = [f"{row},{cell}" for row, cell in zip(rows, cells, strict=True)]
    snowy = "\n".join([*head[:2], f"{head[2]},Albedo", *lines])
    (folder / "snowy.csv").write_text(snowy)
    own, given = (yield_from(folder, snowy, tilt_deg=90, **more) for more in ({}, {"albedo": 0.2}))
    expected = pvwatts(folder / "snowy.csv", 90, 180)["poa_monthly"]
    assert [month["kwh_m2"] for month in own["months"]] == pytest.approx(expected, rel=0.03)
    assert own["months"][1]["kwh_m2"] > 1.15 * given["months"][1]["kwh_m2"]
    assert own["months"][6] == given["months"][6]
    assert "file's own albedo" in own["assumptions"][1] and "albedo 0.2" in given["assumptions"][1]


def test_a_note_says_when_the_file_overrules_the_place_or_may_hold_the_hills(folder):
    assert "km from High Point" in notes_of(yield_from(folder, files.epw(), place="High Point, NC"))
    assert "counted twice" in notes_of(yield_from(folder, files.pvgis_csv(), horizon="5 9 9 5"))
    assert "counted twice" not in notes_of(yield_from(folder, files.sam(), horizon="5 9 9 5"))


@pytest.mark.parametrize(("separator", "decimal", "thousands"), [",.,", ";,."])
def test_sunlight_over_a_thousand_may_have_its_digits_grouped(
    folder, separator, decimal, thousands
):
    def cell(text):
        is_strong = re.fullmatch(r"1\d{3}(\.0)?", text)
        return f'"1{thousands}{text[1:4]}"' if is_strong else f'"{text.replace(".", decimal)}"'

    grouped = "\n".join(
        separator.join(map(cell, row.split(","))) for row in files.sam().split("\n")
    )
    assert f'"1{thousands}013"' in grouped
    assert (
        yield_from(folder, grouped)["annual_kwh"] == yield_from(folder, files.sam())["annual_kwh"]
    )
