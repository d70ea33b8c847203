"""Journeys, minute by minute, from GeographicLib's direct solution and Skyfield's Sun."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic

import sun_mcp
from sun_mcp.render.charts import figure_of
from tests import reference
from tests.asking import ask, notes_of, refusal, reply_of, seconds, text_of

TRIP = {"origin": "Oslo", "destination": "Rome", "date": "2025-06-10", "departure_time": "10:00"}


def truth(start, end, start_s, minutes, cruise_m):
    line, elapsed = Geodesic.WGS84.Inverse(*start, *end), np.arange(minutes + 1.0)
    points = [
        Geodesic.WGS84.Direct(*start, line["azi1"], line["s12"] * t / minutes) for t in elapsed
    ]
    latitude, longitude, heading = (
        np.array([p[key] for p in points]) for key in ("lat2", "lon2", "azi2")
    )
    elevation, azimuth = reference.angles(start_s + 60 * elapsed, latitude, longitude)
    height_m = np.interp(elapsed, [0, 20, minutes - 20, minutes], [0, cruise_m, cruise_m, 0])
    is_up = elevation > -50 / 60 - 0.0353 * np.sqrt(height_m)
    return line["s12"] / 1000, latitude, elevation, (azimuth - heading + 180) % 360 - 180, is_up


@pytest.mark.parametrize(
    ("start", "end", "leaves", "minutes", "cruise_m", "shady_side"),
    [
        ((51.15, -0.18), (25.25, 55.36), "2025-02-20T13:30Z", 420, 11_000, "left"),
        ((-37.0, 174.8), (33.9, -118.4), "2025-07-01T01:00Z", 730, 11_000, "right"),
        ((60.0, 10.0), (60.0, -170.0), "2025-03-01T14:00Z", 480, 11_000, None),
        ((-33.9, 18.4), (-33.9, 25.6), "2025-06-21T04:00Z", 600, 0, "right"),
    ],
    ids=["into the night", "over the date line", "over the pole", "a southern bus"],
)
def test_a_journey_is_the_geodesic_under_the_real_sun(
    start, end, leaves, minutes, cruise_m, shady_side
):
    ends = {"origin": "{}, {}".format(*start), "destination": "{}, {}".format(*end)}
    result = ask(
        "sun_on_journey", **ends, departure_time=leaves, duration_min=minutes, step_minutes=10
    )
    km, latitude, elevation, relative, is_up = truth(start, end, seconds(leaves), minutes, cruise_m)
    assert (result["distance_km"], result["cruise_height_m"]) == (round(km, 1), cruise_m)
    spells = {"sun_left_min": is_up & (relative < 0), "sun_right_min": is_up & (relative > 0)}
    for name, holds in (spells | {"sun_down_min": ~is_up, "dark_min": elevation < -6}).items():
        assert result[name] == pytest.approx(holds.sum(), abs=2)
    changes = np.flatnonzero(np.diff(is_up))
    assert [event["elapsed_min"] for event in result["events"]] == pytest.approx(
        changes + 0.5, abs=0.55
    )
    assert [
        (event["name"] == "sunrise", event["side"] == "right") for event in result["events"]
    ] == [(is_up[at + 1], relative[at] > 0) for at in changes]
    for name, expected in {
        "latitude": latitude,
        "elevation_deg": elevation,
        "relative_bearing_deg": relative,
    }.items():
        assert [row[name] for row in result["rows"]] == pytest.approx(expected[::10], abs=0.02)
    assert shady_side in (None, result["shady_side"]) and len(changes)


@pytest.mark.parametrize(
    ("origin", "destination", "leaves", "arrives", "arrival"),
    [
        ("LAX", "AKL", "22:15", "06:20", "2025-07-03T06:20:00+12:00"),
        ("AKL", "LAX", "19:30", "12:40", "2025-07-01T12:40:00-07:00"),
        ("Oslo", "Rome", "10:00", "10:00", "2025-07-02T10:00:00+02:00"),
        ("Oslo", "Rome", "10:00", "12:00Z", "2025-07-01T14:00:00+02:00"),
        ("Oslo", "Rome", "10:00", "2025-07-03 09:00", "2025-07-03T09:00:00+02:00"),
    ],
)
def test_the_arrival_is_the_next_such_time_at_the_destination(
    origin, destination, leaves, arrives, arrival
):
    ends = {"origin": origin, "destination": destination, "date": "2025-07-01"}
    assert (
        ask("sun_on_journey", **ends, departure_time=leaves, arrival_time=arrives)["arrival"]
        == arrival
    )


def test_stops_are_passed_in_order_at_one_speed():
    """A degree of the equator is 111.32 km."""
    asked = {"origin": "0, 10", "via": "0, 11; 0, 13", "destination": "0, 12", "duration_min": 240}
    result = ask("sun_on_journey", **TRIP | asked, step_minutes=80)
    assert result["distance_km"] == 445.3
    assert [row["longitude"] for row in result["rows"]] == [10, 11.333, 12.667, 12]
    assert [row["heading_deg"] for row in result["rows"]] == [90, 90, 90, 270]


def test_there_and_back_or_a_night_has_no_shady_side():
    there_and_back = {"via": "Drammen", "destination": "Oslo", "duration_min": 40}
    assert ask("sun_on_journey", **TRIP | there_and_back)["shady_side"] == "either"
    night = ask(
        "sun_on_journey",
        **TRIP | {"date": "2025-12-10", "departure_time": "22:00"},
        duration_min=180,
    )
    assert night["shady_side"] == "either" and night["rows"][0]["side"] is None


def test_an_airport_beats_a_countrys_code_and_an_impossible_speed_is_noted():
    result = ask("sun_on_journey", **TRIP | {"origin": "FRA"}, duration_min=20)
    assert "Frankfurt" in result["origin"]["name"] and "faster than any" in notes_of(result)
    assert "estimate" in result["headline"] and "logbook" in result["assumptions"][-1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"duration_min": None}, "arrival_time (local at the destination) or duration_min"),
        ({"origin": "40, -3.7", "destination": "-40, 176.3"}, "no single shortest route"),
        ({"destination": "Oslo"}, "different stops"),
        ({"via": "Springfield"}, 'via "Springfield"'),
        ({"arrival_time": "15:00"}, "Give only one"),
        ({"arrival_time": "2025-06-09 10:00"}, "after the departure"),
        ({"arrival_time": "sunset"}, "clock time"),
        (
            {"date": "2025-03-30", "departure_time": "02:30"},
            'departure_time: time "02:30" does not exist',
        ),
    ],
)
def test_a_journey_that_reads_two_ways_or_none_is_refused(changes, words):
    assert words in refusal("sun_on_journey", **TRIP | {"duration_min": 180} | changes)


def test_the_chart_puts_a_southbound_morning_sun_on_the_left():
    (chart,) = reply_of("sun_on_journey", **TRIP, duration_min=120).answer.charts
    side = figure_of(chart).axes[1]
    assert side.get_yticklabels()[-1].get_text() == "Left"
    assert round(side.dataLim.y0, 12) == 0 and side.dataLim.y1 > 0.5


def test_a_sun_straight_ahead_is_said_to_favour_neither_side():
    """Due south at Greenwich, for the half hour around noon."""
    trip = {"origin": "51.5, 0", "destination": "51.2, 0", "date": "2025-12-25"}
    result = ask("sun_on_journey", **trip, departure_time="11:45", duration_min=30)
    assert "For 30 min of its time up, it is nearly ahead" in result["headline"]
    assert "cruise_height_m" not in notes_of(result)


def test_a_journey_too_fast_for_a_road_and_slow_for_an_airliner_asks_for_its_height():
    assert "stay on the ground" in notes_of(ask("sun_on_journey", **TRIP, duration_min=500))


def test_the_rows_are_headed_with_the_departure_in_utc():
    assert "On the way, from 08:00 UTC:" in text_of("sun_on_journey", **TRIP, duration_min=190)


WINTER = {"date": "2027-01-10"}


@pytest.mark.parametrize(
    ("origin", "leaves", "destination", "arrives", "minutes"),
    [
        # Worked out from the zones: London is UTC, Singapore +8, Los Angeles −8 and Sydney +11.
        ("LHR", "21:00", "SIN", "18:05+1", 785),
        ("LHR", "21:00", "SIN", "6:05 PM (+1)", 785),
        ("LHR", "21:00", "SIN", "18:05⁺¹", 785),
        ("LHR", "21:00", "SIN", "18:05 next day", 785),
        ("LHR", "21:00", "SIN", "18:05 +1 day", 785),
        ("LAX", "22:30", "SYD", "08:45 +2", 915),
        ("SYD", "01:00", "HNL", "14:00 -1 day", 600),
        ("SYD", "01:00", "HNL", "14:00-1", 600),
        ("SYD", "01:00", "HNL", "14:00 previous day", 600),
        ("HKG", "08:00", "SIN", "12:05+8", 245),
        ("SIN", "08:00", "SYD", "18:00+10", 480),
        ("SIN", "08:00", "LHR", "22:00+8", 840),
        ("HKG", "08:00", "SIN", "12:05+8d", 8 * 1440 + 245),
        ("Southampton, UK", "17:00", "New York", "06:30+7", 6 * 1440 + 1110),
        ("Southampton, UK", "17:00", "New York", "06:30 +10 days", 9 * 1440 + 1110),
        ("LHR", "08:00", "FRA", "10:30+01", 90),
        ("LHR", "08:00", "FRA", "10:30+01:00", 90),
        ("LHR", "08:00", "FRA", "10:30 UTC+1", 90),
        ("LHR", "08:00", "FRA", "2027-01-10T10:30+1", 90),
    ],
)
def test_an_arrival_is_read_as_a_ticket_prints_it(origin, leaves, destination, arrives, minutes):
    ends = {"origin": origin, "destination": destination}
    result = ask("sun_on_journey", **ends, **WINTER, departure_time=leaves, arrival_time=arrives)
    assert result["duration_min"] == minutes


def test_days_that_equal_the_destinations_offset_are_taken_as_it_with_a_note():
    ends = {"origin": "HKG", "destination": "SIN", "departure_time": "08:00"}
    assert 'write "+8 days"' in notes_of(ask("sun_on_journey", **ends, arrival_time="12:05+8"))


def test_a_voyage_counts_its_sunsets_on_each_side():
    """Due west along the equator in June, the Sun rises and sets 23° to the north: on the right."""
    ends = {"origin": "0, -10", "destination": "0, -30", "date": "2025-06-20"}
    result = ask("sun_on_journey", **ends, departure_time="12:00", duration_min=3 * 1440)
    assert "It has 3 sunsets on the right and 3 sunrises on the right." in result["headline"]


def test_towns_joined_at_a_planes_speed_are_said_to_be_flown():
    ends = {"origin": "Chicago", "destination": "Emeryville", "departure_time": "14:00"}
    assert "taken to be a flight" in notes_of(ask("sun_on_journey", **ends, arrival_time="16:10"))
    assert ask("sun_on_journey", **ends, arrival_time="16:10+2")["cruise_height_m"] == 0


@pytest.mark.parametrize(
    ("origin", "destination", "height_m"),
    [("LHR", "AMS", 20 * 371.6), ("LHR", "LGW", 1_000), ("LHR", "MUC", 11_000), ("LON", "AMS", 0)],
)
def test_a_slow_hop_between_airports_flies_at_20_m_for_each_km(origin, destination, height_m):
    ends = {"origin": origin, "destination": destination, "departure_time": "15:30"}
    result = ask("sun_on_journey", **ends, duration_min=200)
    assert result["cruise_height_m"] == pytest.approx(height_m, abs=3)


def test_a_height_of_zero_is_the_ground_in_python_and_is_noted_over_mcp():
    hop = {"origin": "LHR", "destination": "AMS", "departure_time": "15:30", "duration_min": 80}
    assert sun_mcp.sun_on_journey(**hop, cruise_height_m=0).cruise_height_m == 0
    assert "cruise_height_m 0" in notes_of(ask("sun_on_journey", **hop, cruise_height_m=0))


WITH_A_STOP = {"origin": "FRA", "via": "DOH", "destination": "BKK", "departure_time": "10:35"}


def test_a_journey_with_a_stop_is_its_two_legs_with_the_wait_left_out():
    whole = ask("sun_on_journey", **WITH_A_STOP, **WINTER, duration_min=1230, stop_minutes=450)
    first = {"origin": "FRA", "destination": "DOH", "departure_time": "10:35"}
    first_min = (
        780 * ask("sun_on_journey", **first, duration_min=300)["distance_km"] / whole["distance_km"]
    )
    leaves = datetime.fromisoformat(whole["departure"]) + timedelta(minutes=first_min + 450)
    second = {"origin": "DOH", "destination": "BKK", "departure_time": leaves.isoformat()}
    legs = [
        ask("sun_on_journey", **first, **WINTER, duration_min=first_min),
        ask("sun_on_journey", **second, duration_min=780 - first_min),
    ]
    assert whole["stopped_min"] == 450
    for name in ("sun_left_min", "sun_right_min", "sun_down_min", "dark_min"):
        assert whole[name] == pytest.approx(sum(leg[name] for leg in legs), abs=0.6)
    waiting = [row for row in whole["rows"] if row["latitude"] == pytest.approx(25.27, abs=0.02)]
    assert len(waiting) == 15 and not any(row["side"] for row in waiting)


def test_stops_with_no_lengths_are_noted_and_lengths_that_do_not_fit_refused():
    asked = WITH_A_STOP | {"duration_min": 800}
    assert "stop_minutes" in notes_of(ask("sun_on_journey", **asked, stop_minutes=[0]))
    assert "2 lengths" in refusal("sun_on_journey", **asked, stop_minutes=[60, 60])
    assert "no time to travel" in refusal("sun_on_journey", **asked, stop_minutes=[800])
