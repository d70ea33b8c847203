"""One text means one instant, or gets one refusal, wherever it is given.

The expected instants were worked out from the texts and the tz database. The place is Berlin.
"""

import tempfile
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sun_mcp import Refusal, add_sun_columns, sun_position
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.inputs.times import column
from sun_mcp.inputs.times.naive import NaiveClock
from sun_mcp.settings import Settings
from tests import reference
from tests.asking import BERLIN, ask, notes_of, seconds

MANY = column.FEWEST_FOR_SHORTCUT


def as_time(text):
    return ask("solar_position", **BERLIN, time=text)["azimuth_deg"]


def in_points(text, rows=1):
    return ask("batch_solar_positions", points=[BERLIN | {"time": text}] * rows)["azimuth_deg"][0]


def in_a_file(text, rows=1, **more):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "log.csv").write_text("time\n" + f'"{text}"\n' * rows, "utf-8")
        asked = BERLIN | {"points_file": "log.csv", "settings": Settings(data_dir=Path(folder))}
        return ask("batch_solar_positions", **asked, **more)["azimuth_deg"][0]


def in_an_array(text, rows=1):
    return sun_position([text] * rows, *BERLIN.values()).azimuth_deg[0]


def in_a_frame(text, rows=1, **more):
    return add_sun_columns(pd.DataFrame({"time": [text] * rows}), **BERLIN, **more).azimuth_deg[0]


def every_door(text):
    """Each column is tried short, and long enough for the shortcut."""
    yield lambda: as_time(text)
    for door in (in_points, in_a_file, in_an_array, in_a_frame):
        for rows in (1, MANY):
            yield lambda door=door, rows=rows: door(text, rows)


def azimuth_at(utc):
    """Skyfield's. It moves by over 0.002° a second, so it stands for the instant."""
    return pytest.approx(reference.angles(seconds(f"{utc}Z"), *BERLIN.values())[1], abs=3e-4)


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("2025-06-21T14:30:15Z", "2025-06-21T14:30:15"),
        ("2025-06-21 14.30Z", "2025-06-21T14:30"),
        ("2025-06-21 14.30.15 +02:00", "2025-06-21T12:30:15"),
        ("2025-06-21t14:30:15,5-0330", "2025-06-21T18:00:15.5"),
        ("2025-06-21T14:30:15.250000000+530", "2025-06-21T09:00:15.25"),
        ("2025-06-21_1430 UTC", "2025-06-21T14:30"),
        ("20250621T143015Z", "2025-06-21T14:30:15"),
        ("2025:06:21 14:30:00+09:00", "2025-06-21T05:30"),
        ("2025/6/21 14h30 GMT+2", "2025-06-21T12:30"),
        ("2025-06-21T14Z", "2025-06-21T14:00"),
        ("2025-W25-6T14:30Z", "2025-06-21T14:30"),
        ("2025-06-21T24:00Z", "2025-06-22T00:00"),
        ("2025-06-21T10:00-12:00", "2025-06-21T22:00"),
        ("2025-06-21 14:30-05:00", "2025-06-21T19:30"),
        ("2025-06-21 22:00-06:00", "2025-06-22T04:00"),
        ("2025-06-21 03:33-08:00", "2025-06-21T11:33"),
        ("2025-06-21T12:00:00-04:56:02", "2025-06-21T16:56:02"),
        ("2025-06-21T14:30+02:00[Europe/Paris]", "2025-06-21T12:30"),
        ("2025-06-21T14:30[Asia/Tokyo]", "2025-06-21T05:30"),
        ("2025-06-21 14:30 America/New_York", "2025-06-21T18:30"),
        ("2025-10-26 02:30 CEST", "2025-10-26T00:30"),
        ("2025-10-26 02:30 CET", "2025-10-26T01:30"),
        ("21.06.2025 14:30Z", "2025-06-21T14:30"),
        ("6/21/25 2:30 PM UTC", "2025-06-21T14:30"),
        ("06/06/2025 12:05 a.m. +01", "2025-06-05T23:05"),
        ("2025-06-21 0:30 pm Z", "2025-06-21T12:30"),
        ("Sat, 21 Jun 2025 14:30:00 GMT", "2025-06-21T14:30"),
        ("June 21, 2025, 6:30\u202fam −0400", "2025-06-21T10:30"),
        ("21. März 2025 3pm UTC", "2025-03-21T15:00"),
        ("２０２５-０６-２１ １４:３０Z", "2025-06-21T14:30"),
        ("2016-12-31T23:59:60Z", "2016-12-31T23:59:59"),
        ("Mon Jun 22 09:15:00 UTC 2026", "2026-06-22T09:15"),
        ("Tue Jun  2 09:15:00 CEST 2026", "2026-06-02T07:15"),
        ("Mon Jun 22 09:15:00 -0700 2026", "2026-06-22T16:15"),
        ("Mon Jun 22 2026 09:15:00 GMT+0200 (Central European Summer Time)", "2026-06-22T07:15"),
        ("22/Jun/2026:09:15:00 +0000", "2026-06-22T09:15"),
        ("20200621:1010Z", "2020-06-21T10:10"),
        ("2026-06-22 915am UTC", "2026-06-22T09:15"),
        ("22 June 2026 at about 4pm UTC", "2026-06-22T16:00"),
        ("1000000000", "2001-09-09T01:46:40"),
        ("@1000000000.5", "2001-09-09T01:46:40.5"),
        ("1000000000500", "2001-09-09T01:46:40.5"),
        ("1000000000500000000", "2001-09-09T01:46:40.5"),
    ],
)
def test_a_timestamp_is_the_same_instant_through_every_door(text, utc):
    assert [door() for door in every_door(text)] == [azimuth_at(utc)] * 9


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2025-02-30 12:00Z", "does not exist: February 2025 has days 1 to 28"),
        ("2025-13-01 12:00Z", "has no month from 1 to 12"),
        ("1024-02-20 12:00Z", "is outside the years covered"),
        ("03/04/2025 12:00Z", "could be 4 March or 3 April"),
        ("Mon, 21 Jun 2025 14:30 GMT", "names the wrong weekday: 2025-06-21 is a Saturday"),
        ("2025-06-21 25:00Z", "is not on the clock"),
        ("2025-06-21 12:61Z", "is not on the clock"),
        ("2025-06-21 24:00:01Z", "is not on the clock"),
        ("2025-06-21 13:00 pm Z", "mixes the 12-hour and 24-hour clocks"),
        ("2025-06-21T14.5Z", "is not a time that can be read"),
        ("2025-06-21 3", "could be morning or evening"),
        ("2025-06-21 08:00-12:00", "looks like a range"),
        ("2020-12-31T23:59:60Z", "does not exist: there was no leap second"),
        ("2025-03-30 02:30 Europe/Berlin", "does not exist on 2025-03-30 in Europe/Berlin"),
        ("2025-06-21 12:00+17:00", "is not an offset in hours"),
        ("2025-06-21 12:00+01:75", "is not an offset in hours"),
        ("2025-06-21 12:00 IST", "is not an abbreviation that this place's zone"),
    ],
)
def test_a_bad_timestamp_gets_the_same_refusal_through_every_door(text, cause):
    for door in every_door(text):
        with pytest.raises(Refusal, match=f'" {cause}'):
            door()


@pytest.mark.parametrize("text", ["2025-06-21 14.30", "202506211430", "21 Juni 2025 14:30 Uhr"])
def test_a_naive_timestamp_follows_a_known_clock_and_is_refused_without_one(text):
    found = [as_time(text)]
    for rows in (1, MANY):
        found += [door(text, rows, timezone="Europe/Berlin") for door in (in_a_file, in_a_frame)]
        for door in (in_points, in_a_file, in_an_array, in_a_frame):
            with pytest.raises(Refusal, match=r"no UTC offset|naive"):
                door(text, rows)
    assert found == [azimuth_at("2025-06-21T12:30")] * 5


def test_an_offset_that_could_be_a_range_is_taken_where_it_is_the_places_own_or_else_noted():
    """Los Angeles is 8 hours behind in winter, and many loggers keep that all year."""
    point = {"latitude": 34.05, "longitude": -118.24, "time": "2025-06-21 07:00-08:00"}
    own = ask("batch_solar_positions", points=[point])
    assert (own["time_utc"], own["notes"]) == (["2025-06-21T15:00:00+00:00"], [])
    foreign = ask("solar_position", **BERLIN, time="2025-06-21 22:00-06:00")
    assert "-06:00 was read as a UTC offset" in notes_of(foreign)


FORMS = st.tuples(
    st.sampled_from(["", "%a, ", "'"]),
    st.sampled_from(["%Y-%m-%d", "%Y%m%d", "%d.%m.%Y", "%d/%m/%y", "%d-%b-%Y", "%B %d, %Y"]),
    st.sampled_from([" ", "T", "_", ", "]),
    st.sampled_from(["%H:%M:%S", "%H%M%S", "%H.%M.%S", "%I:%M:%S %p", "%I:%M:%S%p "]),
    st.sampled_from(["", "Z", " UTC", "+00:00", "-0000", " +0"]),
).map("".join)
INSTANTS = st.datetimes(datetime(1970, 1, 1), datetime(2069, 1, 1), timezones=st.just(UTC))  # noqa: DTZ001


def outcome(text, rows):
    reader = column.TimeReader(
        lambda *_: NaiveClock(UTC_ZONE), lambda: "day_first", allows_gaps=True
    )
    try:
        return reader.read([text] * rows, None, str)[0]
    except Refusal as refusal:
        return str(refusal)


@settings(max_examples=300)
@given(INSTANTS, FORMS)
def test_any_instant_reads_back_from_any_form(instant, form):
    text, whole_s = instant.strftime(form), instant.replace(microsecond=0).timestamp()
    assert outcome(text, 1) == outcome(text, MANY) == whole_s, text


@settings(max_examples=600)
@given(
    INSTANTS, FORMS, st.integers(0, 35), st.integers(0, 2), st.text("01269:.,-+ zap", max_size=2)
)
def test_the_shortcut_agrees_with_the_grammar_on_damaged_text(instant, form, at, cut, patch):
    text = instant.strftime(form)
    text = text[:at] + patch + text[at + cut :]
    by_grammar = outcome(text, 1)
    if not isinstance(by_grammar, str):
        by_grammar = pytest.approx(by_grammar, abs=1e-5, rel=0, nan_ok=True)
    assert outcome(text, MANY) == by_grammar, text


def test_a_long_plain_column_never_needs_the_grammar(monkeypatch):
    monkeypatch.setattr(column.timestamps, "split_timestamp", None)
    times = np.datetime64("2025-01-01T00:00:00") + np.arange(500) * np.timedelta64(7_001, "s")
    found_s = column.TimeReader().read([f"{time}Z" for time in times], None, str)
    assert found_s.tolist() == times.astype(float).tolist()
