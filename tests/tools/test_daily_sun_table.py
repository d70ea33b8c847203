import numpy as np
import pytest

from tests import reference
from tests.asking import TOKYO, ask, refusal, seconds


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
