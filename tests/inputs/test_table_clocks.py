"""Which clock and which date a table's times are by. The instants are worked out by hand."""

import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sun_mcp import Refusal, add_sun_columns
from tests import reference
from tests.asking import BERLIN, notes_of, seconds
from tests.points_files import read

NEW_YORK = {"latitude": 40.7, "longitude": -74.0}
VANCOUVER = {"latitude": 49.28, "longitude": -123.12}
# Seattle, Florence, Siem Reap, the open Pacific, and Seattle as its clocks go back.
SIGHTINGS = [
    (47.61, -122.33, "2024-04-20 07:30", "2024-04-20T14:30"),
    (43.77, 11.25, "2024-05-18 08:15", "2024-05-18T06:15"),
    (13.41, 103.87, "2024-11-23 06:45", "2024-11-22T23:45"),
    (10.0, 225.0, "2024-11-23 12:00", "2024-11-23T21:00"),
    (47.61, -122.33, "2024-11-03 01:50", "2024-11-03T08:50"),
    (47.62, -122.33, "2024-11-03 01:10", "2024-11-03T09:10"),
]


def times_of(folder, content, **more):
    return [stamp[:16] for stamp in read(folder, content, **more)["time_utc"]]


@pytest.mark.parametrize("copies", [1, 20])
def test_local_is_the_zone_of_each_rows_own_place(folder, copies):
    rows = SIGHTINGS[:4] * copies + SIGHTINGS[4:]
    content = "lat,lon,time\n,,2024-01-01 12:00\n" + "".join(
        f"{y},{x},{t}\n" for y, x, t, _ in rows
    )
    assert times_of(folder, content, timezone="local") == [row[3] for row in rows]


@pytest.mark.parametrize("library", [pd, pl])
@pytest.mark.parametrize("kind", [str, pd.Timestamp])
def test_a_frame_takes_local_too(library, kind):
    latitudes, longitudes, times, in_utc = map(list, zip(*SIGHTINGS, strict=True))
    columns = {"latitude": latitudes, "longitude": longitudes, "time": list(map(kind, times))}
    found = add_sun_columns(library.DataFrame(columns), timezone="local")["elevation_deg"]
    points = zip(in_utc, latitudes, longitudes, strict=True)
    expected = [reference.angles(seconds(f"{time}Z"), y, x)[0] for time, y, x in points]
    assert list(found) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(("heading", "more"), [("time", {"timezone": "LMT"}), ("time (LMT)", {})])
def test_mean_time_is_that_of_each_rows_own_longitude(folder, heading, more):
    content = f"lat,lon,{heading}\n0,15,2024-06-21 12:00\n0,-45,2024-06-21 12:00"
    assert times_of(folder, content, **more) == ["2024-06-21T11:00", "2024-06-21T15:00"]


def test_mean_time_on_the_date_line_is_that_of_the_side_that_was_written(folder):
    content = "lat,lon,time\n0,180,2024-06-21 12:00\n0,-180,2024-06-21 12:00"
    assert times_of(folder, content, timezone="LMT") == ["2024-06-21T00:00", "2024-06-22T00:00"]


@pytest.mark.parametrize("timezone", ["America/New_York", "local", "UTC", None])
@pytest.mark.parametrize(
    "start",
    [
        "Time (Local Standard Time)",
        "time_lst",
        "LocalStandardTime",
        "Dates in LST\ntime",
        "Station 4 - Local Standard Time\ntime",
        "Time (EST; no DST)",
        "All times are local standard time\ntime",
    ],
)
def test_local_standard_time_has_no_summer_time_and_no_skipped_hour(folder, start, timezone):
    content = f"{start},kW\n2026-01-15 12:00,1\n2026-03-08 02:30,1\n2026-07-15 12:00,1"
    found = times_of(folder, content, timezone=timezone, **NEW_YORK)
    assert found == ["2026-01-15T17:00", "2026-03-08T07:30", "2026-07-15T17:00"]


def test_standard_time_is_that_of_each_date_and_in_ireland_the_winters(folder):
    """Vancouver's standard time moved an hour on in November 2026."""
    content = "Time (LST)\n2026-07-15 12:00\n2026-12-15 12:00"
    assert times_of(folder, content, **VANCOUVER) == ["2026-07-15T20:00", "2026-12-15T19:00"]
    dublin = {"latitude": 53.35, "longitude": -6.26}
    assert times_of(folder, content, **dublin) == ["2026-07-15T12:00", "2026-12-15T12:00"]


@pytest.mark.parametrize(
    "start",
    [
        "Time (LST/LDT)",
        "Time (EDT)",
        "time_est",
        "Time series in MT TOM\ntime",
        "Land surface temperature (LST) time series\ntime",
        "Column 3 is solar time\ntime",
    ],
)
def test_a_heading_that_fits_the_zones_own_clock_leaves_it(folder, start):
    found = times_of(folder, f"{start}\n2026-07-15 12:00", timezone="America/New_York", **NEW_YORK)
    assert found == ["2026-07-15T16:00"]


@pytest.mark.parametrize("timezone", ["America/New_York", "local", "UTC"])
@pytest.mark.parametrize(
    "start",
    [
        "Time (PDT)",
        "time_pdt",
        "Time PT",
        "TimePST",
        "Time (Pacific)",
        "Time (Pacific Daylight Time)",
        "Times are in PDT\ntime",
        "Time zone,PDT\ntime",
    ],
)
def test_a_name_that_the_zone_never_uses_is_refused(folder, start, timezone):
    content = f"{start}\n2026-07-15 12:00"
    with pytest.raises(Refusal, match="never uses"):
        read(folder, content, timezone=timezone, **NEW_YORK)
    for fitting in ("America/Los_Angeles", "-07:00"):
        assert times_of(folder, content, timezone=fitting, **NEW_YORK) == ["2026-07-15T19:00"]


def test_a_cells_abbreviation_may_be_that_of_the_zone_that_was_given(folder):
    content = "time\n2026-07-01 12:00 PDT"
    found = times_of(folder, content, timezone="America/Los_Angeles", **NEW_YORK)
    assert found == ["2026-07-01T19:00"]
    with pytest.raises(Refusal, match="not an abbreviation"):
        read(folder, content, timezone="America/Chicago", **NEW_YORK)


def test_a_column_of_solar_time_is_not_read_as_a_clock(folder):
    with pytest.raises(Refusal, match="is solar time"):
        read(folder, "Time (solar time)\n2026-07-15 12:00", timezone="local", **NEW_YORK)


@given(
    st.dates(pd.Timestamp("2001-01-01").date(), pd.Timestamp("2031-12-31").date()),
    st.sampled_from(
        [
            *((f"%y{mark}%m{mark}%d", "year_first") for mark in "/.-"),
            *((f"%d{mark}%m{mark}%y", "day_first") for mark in "/.-"),
            ("%y-%b-%d", "year_first"),
            ("%m/%d/%y", "month_first"),
        ]
    ),
    st.sampled_from([1, 20]),
)
def test_a_year_of_two_digits_stands_where_date_order_says(folder, day, form, copies):
    content = "time\n" + f"{day:{form[0]}} 12:00:00\n" * copies
    found = times_of(folder, content, timezone="UTC", date_order=form[1], **BERLIN)
    assert found == [f"{day}T12:00"] * copies


@pytest.mark.parametrize("copies", [1, 20])
@pytest.mark.parametrize("day", ["23/10/08", "21.06.26", "23-10-08", "03/03/26"])
def test_a_year_that_could_be_first_or_last_is_refused_in_a_file_and_a_frame(folder, day, copies):
    times = [f"{day} 12:00"] * copies
    with pytest.raises(Refusal, match=r"could be in .* date_order.*year_first"):
        read(folder, "\n".join(["time", *times]), timezone="UTC", **BERLIN)
    frame = pd.DataFrame({"time": times})
    with pytest.raises(Refusal, match="year_first"):
        add_sun_columns(frame, **BERLIN, timezone="UTC")
    found = add_sun_columns(frame, **BERLIN, timezone="UTC", date_order="year_first")
    noon_s = seconds(f"20{day[:2]}-{day[3:5]}-{day[6:]}T12:00Z")
    expected = reference.angles(noon_s, *BERLIN.values())[0]
    assert found.elevation_deg[0] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("content", "first"),
    [
        ("time\n03/04/26 12:00\n03/14/26 12:00", "2026-03-04"),
        ("time\n21/06/01 12:00\n21/06/99 12:00", "2001-06-21"),
        ("time\n01/06/21 12:00\n99/06/21 12:00", "2001-06-21"),
        ("time (yy/mm/dd)\n23/10/08 12:00", "2023-10-08"),
        ("time (dd/mm/yy)\n23/10/08 12:00", "2008-10-23"),
        ("time\n23-Oct-08 12:00", "2008-10-23"),
        ("date (YYMMDD),time\n210605,120000", "2021-06-05"),
    ],
)
def test_the_column_or_its_heading_may_show_where_the_year_is(folder, content, first):
    assert times_of(folder, content, timezone="UTC", **BERLIN)[0] == f"{first}T12:00"


def test_a_loggers_six_digits_and_its_letters_are_read_once_their_order_is_given(folder):
    content = "NO,DATE,TIME,LATITUDE N/S,LONGITUDE E/W\n1,210605,101500,33.8700S,070.6500W"
    with pytest.raises(Refusal, match="date_order"):
        read(folder, content, timezone="UTC")
    result = read(folder, content, timezone="UTC", date_order="year_first")
    expected = reference.angles(seconds("2021-06-05T10:15Z"), -33.87, -70.65)[0]
    assert result["elevation_deg"] == [pytest.approx(expected, abs=1e-3)]
    assert "the year first" in notes_of(result)


@pytest.mark.parametrize(
    "header",
    [
        "From date,From time,To date,To time",
        "Date,Time,End date,End time",
        "StartDate,Start,EndDate,End",
        "Datum von,Uhrzeit von,Datum bis,Uhrzeit bis",
    ],
)
@pytest.mark.parametrize(("at", "last"), [(1, "14T23:45"), (2, "15T00:00"), (3, "15T00:00")])
def test_a_time_goes_with_its_own_date(folder, header, at, last):
    # So many rows that the two columns of dates are alike in all that is sampled.
    rows = ["2025-06-14,10:00,2025-06-14,10:15"] * 250 + ["2025-06-14,23:45,2025-06-15,00:00"]
    asked = BERLIN | {"timezone": "UTC", "time_column": header.split(",")[at]}
    assert (
        f"to 2025-06-{last.replace('T', ' ')} UTC"
        in (read(folder, "\n".join([header, *rows]), **asked)["headline"])
    )


def test_an_end_with_no_date_of_its_own_may_be_on_the_next(folder):
    content = "Date,From,To\n2025-06-14,22:00,23:00\n2025-06-14,23:00,0:30"
    found = times_of(folder, content, time_column="To", timezone="UTC", **BERLIN)
    assert found == ["2025-06-14T23:00", "2025-06-15T00:30"]


def test_two_columns_of_dates_that_differ_are_refused_unless_the_time_is_of_one(folder):
    content = "Planted,Checked,Time\n2025-01-01,2025-06-14,12:00"
    with pytest.raises(Refusal, match="time_column"):
        read(folder, content, timezone="UTC", **BERLIN)
    found = times_of(folder, content, time_column="Checked", timezone="UTC", **BERLIN)
    assert found == ["2025-06-14T12:00"]
