import numpy as np
import pytest

from tests import reference
from tests.asking import BERLIN, TOKYO, ask, refusal, seconds


def table(**arguments):
    return ask("daily_sun_table", **arguments)


def test_each_row_agrees_with_skyfield():
    rows = table(**TOKYO, date="2024-06-15")["rows"]
    elevation, azimuth = reference.angles([seconds(row["time"]) for row in rows], **TOKYO)
    assert [row["elevation_deg"] for row in rows] == pytest.approx(elevation, abs=1e-4)
    assert [row["azimuth_deg"] for row in rows] == pytest.approx(azimuth, abs=1e-4)
    assert (rows[0]["time"], rows[-1]["time"]) == (
        "2024-06-15T00:00:00+09:00",
        "2024-06-16T00:00:00+09:00",
    )


@pytest.mark.parametrize(
    ("place", "date", "count"),
    [("Berlin", "2025-03-30", 24), ("Berlin", "2025-10-26", 26), ("Santiago", "2024-09-08", 24)],
)
def test_rows_are_an_hour_apart_in_elapsed_time_when_the_clocks_change(place, date, count):
    result = table(place=place, date=date)
    assert np.diff([seconds(row["time"]) for row in result["rows"]]).tolist() == [3600] * (
        count - 1
    )
    assert result["rows"][0]["time"].startswith(date)


def test_clock_noon_is_there_at_any_step():
    noon = table(**TOKYO, date="2024-06-15", step_minutes=7)["clock_noon"]
    assert (noon["time"], noon["elevation_deg"]) == ("2024-06-15T12:00:00+09:00", 77.0385)


def test_a_series_runs_to_the_end_of_its_last_date():
    assert len(table(**TOKYO, date="2024-06-15", end_date="2024-06-17")["rows"]) == 73


def test_too_many_rows_are_refused_with_the_limit_and_the_way_round():
    message = refusal(
        "daily_sun_table", **TOKYO, date="2025-01-01", end_date="2025-12-31", step_minutes=1
    )
    assert "525,601" in message and "2,000" in message and "export_result" in message


def clocks(**arguments):
    rows = ask("daily_sun_table", **BERLIN, **{"date": "2025-06-21"} | arguments)["rows"]
    return " ".join(row["time"][11:16] for row in rows)


@pytest.mark.parametrize(
    ("hours", "expected"),
    [
        ({"from_time": "1pm", "to_time": "14:30", "step_minutes": 30}, "13:00 13:30 14:00 14:30"),
        ({"from_time": "13:10", "to_time": "15:00"}, "13:10 14:10 15:00"),
        ({"from_time": "22:00"}, "22:00 23:00 00:00"),
        ({"to_time": "01:00"}, "00:00 01:00"),
        ({"from_time": "23:00", "to_time": "01:00"}, "23:00 00:00 01:00"),
        ({"from_time": "15:00", "to_time": "15:00"}, "15:00"),
        ({"from_time": "sunrise", "to_time": "06:00"}, "04:43 05:00 06:00"),
        ({"from_time": "12:00", "to_time": "13:00", "end_date": "2025-06-22"}, "12:00 13:00 " * 2),
        ({"from_time": "01:00", "to_time": "04:00", "date": "2025-03-30"}, "01:00 03:00 04:00"),
    ],
)
def test_a_table_of_some_hours_has_a_row_at_each_end(hours, expected):
    """Skyfield puts that sunrise at 04:43, and the clocks skip 02:00 on 30 March."""
    assert clocks(**hours) == expected.strip()


def test_hours_that_only_fill_the_arguments_leave_the_whole_day():
    assert clocks(from_time=0, to_time=0) == clocks(from_time="", to_time="24:00") == clocks()


def test_the_headline_of_some_hours_gives_the_sun_at_their_ends():
    asked = BERLIN | {"date": "2025-06-21", "from_time": "13:00", "to_time": "16:00"}
    headline = ask("daily_sun_table", **asked)["headline"]
    for word, clock in (("goes from", "13:00"), ("to", "16:00")):
        up, around = reference.angles(seconds(f"2025-06-21T{clock}+02:00"), 52.52, 13.4)
        assert f"{word} {up:.2f}° above the horizon at azimuth {around:.2f}°" in headline


def test_only_the_rows_within_the_hours_count_against_the_limit():
    year = BERLIN | {"date": "2025-01-01", "end_date": "2025-12-31", "from_time": "12:00"}
    assert len(ask("daily_sun_table", **year, to_time="14:00")["rows"]) == 3 * 365
    assert "2,190 rows" in refusal("daily_sun_table", **year, to_time="17:00")
    dark = {"date": "2025-06-21", "from_time": "sunset", "to_time": "20:00"}
    assert "There is no time" in refusal("daily_sun_table", **BERLIN, **dark)
