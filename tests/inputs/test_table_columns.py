"""Which columns of a table are the time and the place, as programs of many kinds write them.

Every table is about 10:30 UTC on 21 June 2024, which is 12:30 in Berlin. Angles are Skyfield's.
"""

import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from hypothesis import strategies as st

from tests import reference
from tests.asking import BERLIN, damaged, notes_of, seconds, share_answered
from tests.points_files import exported, read

NOON = "2024-06-21T10:30:00+00:00"
IN_BERLIN = BERLIN | {"timezone": "Europe/Berlin"}
TIMES = {
    "no familiar heading": "entity,state,last_changed\npv,3100,2024-06-21T10:30:00.000Z",
    "no heading at all": ";Yield;Power\ndd.MM.yyyy HH:mm;kWh;kW\n21.06.2024 12:30;900,1;3,1",
    "an ID like Unix time": "id,seen\n1718000000,2024-06-21 12:30",
    "the same time twice": "begin,created\n2024-06-21T10:30Z,2024-06-21T12:30+02:00",
    "a plain pair beside a stamp": "Date,Time,updated_time\n2024-06-21,12:30,2025-01-01 00:10",
    "groups": "EXIF:ModifyDate,EXIF:DateTimeOriginal\n2025:01:01 01:01:01,2024:06:21 12:30:00",
    "split": "YEAR,MO,DY,HR,MN,G\n2024,6,21,12,30,700",
    "split, as buoys write it": "#YY  MM DD hh mm WSPD\n#yr  mo dy hr mn m/s\n2024 06 21 12 30 5.0",
    "split, with a clock": "Year,Month,Day,Time\n2024,Jun,21,12:30",
    "a date and its hour": "Date,Hour,Minute\n2024-06-21,12,30",
    "am or pm apart": "Date,Time,AM/PM\n06/21/2024,12:30,PM\n06/21/2024,12:30,AM",
    "a day of the year": "Year,DOY,Hour,Minute\n2024,173,12,30",
    "a packed date": "STN,YYYYMMDD,HH,MM\n260,20240621,12,30",
    "an hour's end": "Date,Hour Ending\n06/21/2024,13",
    "a date at 00:00, and a clock": "Date,Start\n2024-06-21 00:00:00,12:30",
    "Japanese": "日時,発電量\n2024年6月21日 12時30分,1",
    "a range": "time,kWh\n2024-06-21 12:00-13:00,1\n2024-06-21 13:00-14:00,1",
    "a range with dates": "MTU,MW\n21.06.2024 12:00 - 21.06.2024 13:00,1",
    "a range in its own column": "Date,Period\n2024-06-21,12:15-12:45",
    "a serial": "Timestamp;kW\n45464,520833333;1",
    "a serial and a fraction": "Date,Time\n45464,0.520833333",
    "rows of units": '"TOA5","mast"\n"TIMESTAMP","W"\n"TS","W/m^2"\n"","Avg"\n2024-06-21 12:30,8',
    "a Markdown table": "```\n| time | kW |\n|---|---|\n| 2024-06-21 12:30 | 1 |\n```",
}
STATED = {
    "in a heading": '"#","Date Time, GMT-05:00"\n1,06/21/24 05:30:00 AM',
    "UTC in a heading": "time_utc\n2024-06-21 10:30",
    "in a row of units": "time,W\nUTC+9,W/m2\n2024-06-21 19:30,1",
    "above, under its label": "latitude,utc_offset_seconds,timezone\n52.5,3600,Europe/Berlin\n"
    "\ntime,W\n2024-06-21T11:30,4",
    "above, beside its label": "Time zone:,-7\ntime,W\n2024-06-21 03:30,1",
    "above, in words": "Made 2025-01-01 09:00 GMT+1\nAll times are UTC\ntime\n2024-06-21 10:30",
    "a zone in a heading": "Time (Europe/London)\n2024-06-21 11:30",
    "Z in a heading": "Time (Z)\n2024-06-21 10:30",
    "by PVGIS": "Radiation database:\tPVGIS-SARAH3\n\ntime,G(i)\n20240621:1030,8\n\n"
    "G(i): Global irradiance (W/m2)\nPVGIS (c) European Union, 2001-2024",
    "a column named zone": "time,Zone\n2024-06-21 05:30,UTC-5",
    "a column of offsets": "time,UTC offset\n2024-06-21 05:30,'-05:00",
    "a column of hours": "time,timezone\n2024-06-21 16:00,5.5",
    "a column of minutes": "time,tz_offset_min\n2024-06-21 01:30,-540",
    "a column of zones": "time,tz\n2024-06-21 19:30,Asia/Tokyo",
    "a column beside a whole stamp": "time,utc_offset\n2024-06-21T10:30Z,+09:00",
}
PLACES = {
    "groups": (
        "EXIF:GPSLatitude,EXIF:GPSLatitudeRef,EXIF:GPSLongitude,EXIF:GPSLongitudeRef",
        "34.6,South,58.4,West",
    ),
    "two that agree": (
        "EXIF:GPSLatitude,EXIF:GPSLatitudeRef,Composite:GPSLatitude,lon",
        "34.6,S,-34.6,-58.4",
    ),
    "an unnamed hemisphere": ("lat,,lon,", "34.6,sur,58.4,oeste"),
    "a hemisphere in the heading": ("Latitude (°S),Longitude (°W)", "34.6,58.4"),
    "one that lost its sign": ("EXIF:GPSLatitude,Composite:GPSLatitude,lon", "34.6,-34.6,-58.4"),
    "hemispheres apart": ("Lat,Lon,Lat Hem,Lon Hem", "34.6,58.4,South,West"),
    "minutes apart": ("Lat Deg,Lat Min,Lon Deg,Lon Min", "-34,36,-58,24"),
    "a wind beside it": ("lon,lat,wind", "-58.4,-34.6,N"),
    "a word in the cell": ("lat,lon", "34.6 South,58.4 West"),
    "no familiar heading": ("a,b", "58.4° W,34.6° S"),
    "a prefix": ("location-long,location-lat", "-58.4,-34.6"),
    "one cell": ("Position", '"-34.6,-58.4"'),
    "one cell with no familiar heading": ("fix", "34°36' S 58°24' W"),
    "one cell, longitude first": ("lon/lat", "-58.4 -34.6"),
    "well-known text": ("geometry", "POINT (-58.4 -34.6)"),
    "radians": ("lat (rad),lon (rad)", "-0.6038839,-1.0192723"),
}


@pytest.mark.parametrize("content", TIMES.values(), ids=TIMES)
def test_the_time_is_found_however_its_columns_are_laid_out(folder, content):
    assert read(folder, content, **IN_BERLIN)["time_utc"][0] == NOON


@pytest.mark.parametrize("content", STATED.values(), ids=STATED)
def test_an_offset_that_the_file_states_beats_timezone_with_a_note(folder, content):
    result = read(folder, content, **IN_BERLIN)
    assert result["time_utc"] == read(folder, content, **BERLIN)["time_utc"] == [NOON]
    assert "timezone was passed over" in notes_of(result)


@pytest.mark.parametrize(("header", "cells"), PLACES.values(), ids=PLACES)
def test_buenos_aires_is_found_however_its_columns_are_laid_out(folder, header, cells):
    result = read(folder, f"time,{header}\n{NOON},{cells}")
    expected = reference.angles(seconds(NOON), -34.6, -58.4)
    assert (*result["elevation_deg"], *result["azimuth_deg"]) == pytest.approx(expected, abs=1e-4)


def test_a_header_of_metadata_is_not_the_header_of_the_rows(folder):
    content = STATED["above, under its label"] + "\n2024-06-21T12:30,5\n2024-06-21T13:30,6"
    assert read(folder, content, **BERLIN)["time_utc"][0] == NOON


def test_an_afternoon_may_be_told_by_a_column_and_an_hour_may_be_packed_with_its_date(folder):
    for content in ("Date,Time,Half\n06/21/2024,2:00,PM", "MESS_DATUM;TT\n2024062114;21.5"):
        assert read(folder, content, **IN_BERLIN)["time_utc"] == ["2024-06-21T12:00:00+00:00"]


@pytest.mark.parametrize("heading", ["Time", "Hour"])
def test_in_a_column_of_hhmm_two_digits_are_minutes(folder, heading):
    result = read(
        folder, f"Date,{heading}\n2024-06-21,15\n2024-06-21,1030", **BERLIN, timezone="UTC"
    )
    assert result["time_utc"] == ["2024-06-21T00:15:00+00:00", NOON]


def test_a_row_of_units_may_give_the_hemisphere(folder):
    result = read(folder, f"time,lat,lon\nUTC,degrees_south,degrees_west\n{NOON},34.6,58.4")
    assert result["azimuth_deg"][0] == pytest.approx(
        reference.angles(seconds(NOON), -34.6, -58.4)[1], abs=1e-4
    )


@pytest.mark.parametrize(
    "start",
    [
        "Date-Time (CET)",
        "Zeit (MEZ)",
        "Time (W. Europe Standard Time)",
        "Time zone,EST\ntime",
        "Timezone: (UTC+01:00) Amsterdam\ntime",
    ],
)
def test_a_clock_that_may_or_may_not_keep_summer_time_is_left_to_timezone_with_a_note(
    folder, start
):
    result = read(folder, f"{start}\n2024-06-21 12:30", **IN_BERLIN)
    assert result["time_utc"] == [NOON] and "ignores summer time" in notes_of(result)


def test_a_workbooks_dates_with_no_time_of_day_are_not_midnight(folder):
    with pytest.raises(ValueError, match="time of day"):
        read(folder, workbook(["Date", "kWh"], [date(2024, 6, 21), 5]), **IN_BERLIN)


def test_a_range_is_no_offset_even_where_it_spells_the_places_own(folder):
    anchorage = {"latitude": 61.2, "longitude": -149.9, "timezone": "America/Anchorage"}
    result = read(folder, "time\n2024-06-21 08:00-09:00", **anchorage)
    assert result["time_utc"] == ["2024-06-21T16:30:00+00:00"] and "middle" in notes_of(result)


def test_an_offset_west_of_greenwich_is_no_range(folder):
    log = "time\n" + "".join(f"2024-06-21 0{hour}:00-07:00\n" for hour in range(3, 9))
    times = read(folder, log, latitude=33.4, longitude=-112)["time_utc"]
    assert [time[11:16] for time in times] == [f"{hour}:00" for hour in range(10, 16)]


def test_a_heading_settles_a_date_that_reads_two_ways(folder):
    assert (
        read(folder, "Date (dd/mm/yyyy),Time\n03/04/2024,12:00Z", **BERLIN)["time_utc"][0][:10]
        == "2024-04-03"
    )


def test_columns_that_differ_are_refused_until_one_is_named(folder):
    content = f"eventStart,eventEnd,to_lat,to_lon,from_lat,from_lon\n{NOON},"
    content += "2025-01-01T00:00Z,1,2,-34.6,-58.4"
    with pytest.raises(ValueError, match=r'"eventStart", "eventEnd".*time_column'):
        read(folder, content)
    with pytest.raises(ValueError, match=r'"to_lat", "from_lat".*latitude_column'):
        read(folder, content, time_column="eventstart")
    result = read(
        folder,
        content,
        time_column="eventStart",
        latitude_column="from_lat",
        longitude_column="from_lon",
    )
    assert result["elevation_deg"][0] == pytest.approx(
        reference.angles(seconds(NOON), -34.6, -58.4)[0], abs=1e-4
    )


def test_a_hemisphere_that_cannot_be_read_is_refused_by_its_line(folder):
    with pytest.raises(ValueError, match=r'line 2: longitude "58.4" has the hemisphere "O"'):
        read(folder, f"time,lat,lon,lon_ref\n{NOON},-34.6,58.4,O")


def test_units_and_totals_are_not_data_and_the_export_keeps_them(folder):
    content = f"time,kW\nISO,kW\n{NOON},1\n{NOON},3\nTotal,4\n,Average 2\n"
    result, rows = read(folder, content, **BERLIN), exported(folder, content, **BERLIN)
    assert (result["total"], result["empty_rows"]) == (2, 0) and "data: 2, 5, 6" in notes_of(result)
    assert [row[:2] for row in rows] == [line.split(",") for line in content.splitlines()]
    assert [row[-1] for row in rows] == ["phase", "", "day", "day", "", ""]


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.create_sheet("Other").append(["time", "never"])
    book.save(file := io.BytesIO())
    return file.getvalue()


LOCAL = datetime.fromisoformat("2024-06-21 12:30")
BOOK = workbook(["Roof"], [], ["Time", "kW", "note"], [LOCAL, 1.5, "é, a"], ["Total", 1.5])


@pytest.mark.parametrize(
    "content", [BOOK, workbook(["Date", "Time"], [date(2024, 6, 21), time(12, 30)])], ids=range(2)
)
def test_a_workbooks_first_sheet_is_read_and_its_dates_are_naive(folder, content):
    result = read(folder, content, **IN_BERLIN)
    assert result["time_utc"] == [NOON] and 'only "Sheet" was' in notes_of(result)
    with pytest.raises(ValueError, match="Give timezone"):
        read(folder, content, **BERLIN)


def test_a_workbooks_negative_duration_is_that_offset(folder):
    """Noon in Newfoundland's winter, at UTC−03:30, is 15:30 UTC."""
    row = [datetime.fromisoformat("2024-01-15 12:00"), -timedelta(hours=3, minutes=30)]
    result = read(folder, workbook(["Time", "UTC offset"], row), latitude=47.56, longitude=-52.71)
    assert result["time_utc"] == ["2024-01-15T15:30:00+00:00"]


def test_a_workbook_is_exported_with_its_cells(folder):
    assert exported(folder, BOOK, **IN_BERLIN)[1][:4] == [
        "2024-06-21 12:30:00",
        "1.5",
        "é, a",
        NOON,
    ]


def test_a_damaged_workbook_is_read_or_refused(folder):
    with zipfile.ZipFile(io.BytesIO(BOOK)) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    parts = ["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml", "[Content_Types].xml"]
    cases = st.one_of(
        st.tuples(st.just(name), damaged([members[name]], st.text('<>"/09Aa', max_size=2), 3))
        for name in parts
    )

    def attempt(case):
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name, text in (members | dict([case])).items():
                archive.writestr(name, text)
        assert read(folder, file.getvalue(), **IN_BERLIN)["total"] == 1

    assert share_answered(cases, attempt, 150, "points_file") > 0.05


def test_a_damaged_table_of_any_layout_is_read_or_refused(folder):
    tables = [*TIMES.values(), *STATED.values()]
    tables += [f"time,{header}\n{NOON},{cells}" for header, cells in PLACES.values()]

    def export(content):
        assert len({len(row) for row in exported(folder, content, **IN_BERLIN)}) == 1

    cases = damaged(tables, st.text('019,;"\n :-+.Se', max_size=3), 4)
    assert share_answered(cases, export, 400) > 0.3
