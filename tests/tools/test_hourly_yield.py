"""The hours of a panel's year, against PVWatts on the same weather."""

import json

import numpy as np
import pandas as pd
import pytest

import sun_mcp
from sun_mcp.settings import Settings
from tests import weather_files as files
from tests.asking import BERLIN, ask, notes_of
from tests.pvwatts import pvwatts, shared_inverter
from tests.weather_files import GREENSBORO, SAND_POINT

WEST = {"tilt_deg": 40, "facing": 260}


def hours_of(**arguments):
    result = sun_mcp.panel_yield(hourly=True, **arguments)
    return result, pd.DataFrame([hour.model_dump() for hour in result.hours])


def rms(kw):
    return np.sqrt(np.mean(np.square(kw)))


@pytest.mark.parametrize(("path", "offset"), [(GREENSBORO, "-05:00"), (SAND_POINT, "-09:00")])
def test_the_hours_follow_pvwatts_row_by_row_in_standard_time(path, offset):
    result, hours = hours_of(weather_file=path, **WEST)
    theirs_kw = np.array(pvwatts(path, 40, 260)["ac"]) / 1000
    starts = pd.date_range("2023-01-01", periods=8760, freq="h")
    assert hours.time.tolist() == [f"{start.isoformat()}{offset}" for start in starts]
    # An hour's slip would make this over 0.05 kW.
    assert rms(hours.kwh - theirs_kw) < 0.008
    assert hours.kwh.sum() == pytest.approx(result.annual_kwh, abs=0.06)
    by_month = hours.kwh.groupby(starts.month).sum().tolist()
    assert by_month == pytest.approx([month.kwh for month in result.months], abs=0.01)
    assert f"UTC{offset}, the local standard time" in " ".join(result.assumptions)
    assert "mean day" not in " ".join(result.notes)


def test_no_hour_of_a_system_passes_its_inverter():
    arrays = [WEST | {"peak_kw": 3}, {"peak_kw": 2, "tilt_deg": 30, "facing": 90}]
    _, hours = hours_of(weather_file=GREENSBORO, arrays=arrays, inverter_kw=2.2)
    assert hours.kwh.max() == 2.2
    assert rms(hours.kwh - shared_inverter(arrays, 2.2)[1]) < 0.03


@pytest.mark.parametrize(
    "text",
    [files.pvgis_csv, lambda: files.sam(minutes=(15, 45)), lambda: files.epw(zone_h=-7)],
    ids=["in UTC", "by the half hour", "with a wrong zone"],
)
def test_a_file_by_another_clock_gives_the_same_local_hours(text, tmp_path):
    (tmp_path / "a").write_text(text())
    result, hours = hours_of(weather_file=tmp_path / "a", **WEST)
    assert hours.time[0] == "2023-01-01T00:00:00-05:00" and len(hours) == 8760
    assert rms(hours.kwh - np.array(pvwatts(GREENSBORO, 40, 260)["ac"]) / 1000) < 0.01
    assert hours.kwh.sum() == pytest.approx(result.annual_kwh, abs=0.06)


def test_a_leap_years_file_keeps_its_extra_day(tmp_path):
    rows = files.station()[0]
    rows = pd.concat([rows[:1416], rows[1392:]])
    rows.index = pd.date_range("2024-01-01", periods=8784, freq="h")
    (tmp_path / "a").write_text(files.sam(rows=rows))
    result, hours = hours_of(weather_file=tmp_path / "a", **WEST)
    assert (len(hours), hours.time[1416][:13]) == (8784, "2024-02-29T00")
    assert hours.kwh.sum() == pytest.approx(result.annual_kwh, abs=0.06)


@pytest.mark.parametrize("zone", ["America/New_York", "UTC", "Asia/Kathmandu"])
def test_a_zone_that_is_asked_for_is_the_hours_clock(zone):
    result, hours = hours_of(weather_file=GREENSBORO, timezone=zone, **WEST)
    starts = pd.date_range("2023-01-01", periods=8760, freq="h", tz=zone)
    assert hours.time.tolist() == [start.isoformat() for start in starts]
    assert hours.kwh.sum() == pytest.approx(result.annual_kwh, abs=0.06)
    theirs_kw = pd.Series(pvwatts(GREENSBORO, 40, 260)["ac"], files.station()[0].index) / 1000
    nearest = {"method": "nearest", "tolerance": pd.Timedelta("30min")}
    expected = theirs_kw.reindex(starts.tz_convert(theirs_kw.index.tz), **nearest)
    assert rms((hours.kwh.to_numpy() - expected).dropna()) < 0.008
    # Kathmandu's hours run from a quarter past to a quarter past the file's.
    assert ("15 minutes before the middle" in " ".join(result.notes)) == (zone == "Asia/Kathmandu")


def test_a_file_of_instants_on_the_hour_follows_pvwatts_too(tmp_path):
    rows = files.station()[0]
    (tmp_path / "a.csv").write_text(files.sam((0,), (rows + rows.shift(1).fillna(rows)) / 2))
    result, hours = hours_of(weather_file=tmp_path / "a.csv", **WEST)
    assert rms(hours.kwh - np.array(pvwatts(tmp_path / "a.csv", 40, 260)["ac"]) / 1000) < 0.01
    assert "30 minutes before the middle" in " ".join(result.notes)


def test_mean_days_add_up_where_the_clocks_change_in_daylight():
    result, hours = hours_of(place="Sydney", timezone="Europe/Berlin", peak_kw=10)
    assert hours.kwh.sum() == pytest.approx(result.annual_kwh, abs=0.06)


@pytest.mark.parametrize(
    ("place", "offset", "noon_h"),
    [
        # Mean noon is at 12:00, plus the offset, less an hour for each 15° of longitude.
        ("Madrid", "+01:00", 13.25),
        ("Dublin", "+00:00", 12.42),
        ("Adelaide", "+09:30", 12.26),
        ("Apia", "+13:00", 12.45),
        ("Longyearbyen", "+01:00", 11.96),
    ],
)
def test_the_built_in_climate_repeats_each_months_mean_day(place, offset, noon_h):
    result, hours = hours_of(place=place, tilt_deg=0, peak_kw=10)
    assert {time[19:] for time in hours.time} == {offset}
    days = pd.DataFrame(hours.kwh.to_numpy().reshape(365, 24), pd.date_range("2023", periods=365))
    for (_, month), expected in zip(days.groupby(days.index.month), result.months, strict=True):
        assert np.ptp(month.to_numpy(), axis=0).max() < 2e-4
        assert month.to_numpy().sum() == pytest.approx(expected.kwh, abs=0.03)
    middle_h = np.average(np.arange(24) + 0.5, weights=days.sum())
    assert middle_h == pytest.approx(noon_h, abs=0.1)
    assert "its month's mean day" in " ".join(result.notes)


def test_the_csv_has_the_hours_and_no_other_answer_does(tmp_path):
    def export(file_format, **arguments):
        asked = {"arguments": json.dumps(BERLIN | arguments), "format": file_format}
        settings = Settings(export_dir=tmp_path)
        return ask("export_result", settings=settings, tool="panel_yield", **asked)

    saved = export("csv", hourly=True)
    assert pd.read_csv(saved["path"]).equals(hours_of(**BERLIN)[1]) and saved["rows"] == 8760
    assert "too many" not in notes_of(saved)
    assert export("csv", hourly=False)["rows"] == export("pdf", hourly=True)["rows"] == 12
    sent = ask("panel_yield", **BERLIN, hourly=True)
    assert "hours" not in sent and "export this call as CSV" in notes_of(sent)
    assert sun_mcp.panel_yield(**BERLIN).hours is None
