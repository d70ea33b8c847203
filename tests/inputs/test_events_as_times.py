"""Times that the Sun sets: solar time, the next sunrise, and hours that follow the day."""

import numpy as np
import pandas as pd
import pvlib
import pytest

from sun_mcp import sun_position
from tests.asking import BERLIN, NOW_S, TROMSO, ask, notes_of, refusal, seconds


def spa_events_s(day, place):
    """Sunrise, sunset and noon by NREL's SPA, which is good to half a minute."""
    index = pd.DatetimeIndex([day], tz="UTC")
    row = pvlib.solarposition.sun_rise_set_transit_spa(index, *place.values()).iloc[0]
    return {name: time.timestamp() for name, time in row.items()}


@pytest.mark.parametrize("model", ["precise", "engineering", "simple"])
@pytest.mark.parametrize(
    ("time", "hour_angle_deg"),
    [("10:30 solar time", -22.5), ("3pm apparent solar time", 45), ("06:00 (solar)", -90)],
)
def test_solar_time_is_the_hour_angle_at_15_degrees_an_hour(time, hour_angle_deg, model):
    sun = ask("solar_position", **BERLIN, date="2025-11-03", time=time, model=model)
    assert sun["hour_angle_deg"] == pytest.approx(hour_angle_deg, abs=1e-4)


def test_a_list_and_an_array_take_events_at_each_place():
    point = BERLIN | {"time": "2025-02-13 sunset"}
    listed = ask("batch_solar_positions", points=[point])["time_utc"][0]
    assert seconds(listed) == pytest.approx(spa_events_s("2025-02-13", BERLIN)["sunset"], abs=40)
    sun = sun_position(["2025-02-13 10:30 solar time"] * 20, 43.07, np.linspace(-89, 139, 20))
    assert sun.hour_angle_deg == pytest.approx(np.full(20, -22.5), abs=1e-3)


def test_the_next_sunrise_is_tomorrows_in_the_evening_and_the_next_noon_todays_in_the_morning():
    rise = ask("solar_position", **BERLIN, time="next sunrise")
    assert seconds(rise["time"]) == pytest.approx(
        spa_events_s("2025-06-11", BERLIN)["sunrise"], abs=40
    )
    noon = ask("solar_position", place="Honolulu", time="the next solar noon")
    assert noon["time"].startswith("2025-06-10T12:3") and seconds(noon["time"]) > NOW_S


def test_under_the_midnight_sun_the_next_sunset_is_weeks_away():
    # The Norwegian Meteorological Institute ends Tromsø's midnight sun in the fourth week of July.
    time = ask("solar_position", **TROMSO, time="next sunset")["time"]
    assert "2025-07-22" < time < "2025-07-28"


def test_next_with_another_date_is_refused():
    assert "from now" in refusal("solar_position", **BERLIN, date="2025-08-01", time="next sunset")


def hours_between(place, day, from_time, to_time):
    asked = {"start_date": day, "from_time": from_time, "to_time": to_time}
    return ask("sun_exposure", **place, **asked)["mean_sun_h"]


def test_hours_may_run_from_one_event_to_another():
    day = spa_events_s("2025-03-05", BERLIN)
    got_h = hours_between(BERLIN, "2025-03-05", "45 minutes after sunrise", "1 hour before sunset")
    assert got_h == pytest.approx((day["sunset"] - day["sunrise"]) / 3600 - 1.75, abs=0.02)
    solar_h = hours_between(BERLIN, "2025-03-05", "09:00 solar time", "3pm solar time")
    assert solar_h == pytest.approx(6, abs=0.01)


@pytest.mark.parametrize("length", ["1h30", "an hour and a half", "90 min"])
def test_a_time_may_be_any_length_after_an_event(length):
    time = ask("solar_position", **BERLIN, time=f"2025-03-05 {length} after sunrise")["time"]
    assert seconds(time) == pytest.approx(
        spa_events_s("2025-03-05", BERLIN)["sunrise"] + 5_400, abs=40
    )


def test_hours_that_end_before_their_event_are_none_and_not_all_night():
    assert hours_between(BERLIN, "2025-06-21", "2 hours before sunset", "18:00") == 0
    assert hours_between(BERLIN, "2025-06-21", "sunset", "sunrise") == 0


def test_a_sun_that_never_sets_is_up_from_sunrise_to_sunset():
    assert hours_between(TROMSO, "2025-06-21", "sunrise", "sunset") == 24


@pytest.mark.parametrize("ends", [("15:00", "15:00"), ("3pm", "15:00"), ("sunset", "sunset")])
def test_the_same_time_twice_is_passed_over_with_a_note(ends):
    result = ask("sun_exposure", **BERLIN, from_time=ends[0], to_time=ends[1])
    assert "from_time and to_time are the same" in notes_of(result)


@pytest.mark.parametrize(
    ("time", "local"),
    [
        ("915am", "2025-06-10T09:15"),
        ("1030 pm", "2025-06-10T22:30"),
        ("about 4pm", "2025-06-10T16:00"),
        ("~16:00", "2025-06-10T16:00"),
        ("4pm-ish", "2025-06-10T16:00"),
        ("tomorrow at around 915am", "2025-06-11T09:15"),
        ("roughly 430pm tomorrow", "2025-06-11T16:30"),
    ],
)
def test_a_loosely_written_time_is_the_time_that_it_names(time, local):
    assert ask("solar_position", **BERLIN, time=time)["time"].startswith(local)
