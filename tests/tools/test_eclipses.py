"""`eclipses`, against a scan of DE440 and Skyfield's risings and settings."""

import json
import re
from unittest.mock import patch

import pytest

from sun_mcp.render.charts import figure_of
from sun_mcp.settings import Settings
from sun_mcp.tools.eclipses import picture
from tests import reference
from tests.asking import ask, notes_of, refusal, reply_of, seconds, text_of
from tests.eclipse_reference import INNER_KM, SUN_KM, scan
from tests.render.reading import events_of

DALLAS = {"latitude": 32.78, "longitude": -96.8}
BOSTON = {"latitude": 42.36, "longitude": -71.06}
MADRID = {"latitude": 40.42, "longitude": -3.7}
SYDNEY = {"latitude": -33.87, "longitude": 151.21}
HONOLULU = {"latitude": 21.31, "longitude": -157.86}
LONDON = {"latitude": 51.51, "longitude": -0.13}


def on(place, day, **more):
    return ask("eclipses", **place, start_date=day, end_date=day, **more)


def instants_s(eclipse, *names):
    return [seconds(eclipse[name]) for name in names]


def near(expected_s, within_s=1.5):
    return pytest.approx(expected_s, abs=within_s, rel=0)


def test_totality_at_dallas_has_the_contacts_of_a_scan():
    result, expected = (
        on(DALLAS, "2024-04-08"),
        scan(seconds("2024-04-08T18:30Z"), *DALLAS.values()),
    )
    (found,) = result["eclipses"]
    assert (found["body"], found["kind"], found["obscuration_percent"]) == ("sun", "total", 100)
    assert instants_s(found, "start", "end") == near(expected.contacts_s)
    assert instants_s(found, "visible_start", "visible_end") == near(expected.contacts_s)
    assert instants_s(found, "central_start", "central_end") == near(expected.central_s)
    assert found["central_duration_s"] == near(expected.central_s[1] - expected.central_s[0], 0.3)
    angles = reference.angles(expected.maximum_s, *DALLAS.values())
    assert (found["elevation_deg"], found["azimuth_deg"]) == pytest.approx(angles, abs=0.02)
    # The Sun was 1.0015 au away, and in totality the magnitude is the ratio of the diameters.
    moon_km = reference.moon_angles(expected.maximum_s, *DALLAS.values())[2]
    ratio = (INNER_KM / moon_km) / (SUN_KM / 149.82e6)
    assert found["magnitude"] == pytest.approx(ratio, abs=0.0005)
    assert found["start"].endswith("-05:00") and found["penumbral_start"] is None
    assert f"with the Sun {angles[0]:.0f}° up in the S." in result["headline"]
    assert "Totality lasts 3 min 5" in result["headline"] and "edge" not in result["headline"]


def test_an_eclipse_under_way_at_sunrise_is_told_by_what_is_left_of_it():
    result, near_s = on(BOSTON, "2025-03-29"), seconds("2025-03-29T10:30Z")
    (found,) = result["eclipses"]
    expected = scan(near_s, *BOSTON.values())
    (sunrise_s,) = reference.crossings(near_s - 9e3, near_s + 9e3, *BOSTON.values(), rising=True)
    assert instants_s(found, "start", "end") == near(expected.contacts_s)
    assert instants_s(found, "visible_start", "visible_end") == near(
        [sunrise_s, expected.contacts_s[1]]
    )
    assert seconds(found["maximum"]) == near(expected.maximum_s) and found["elevation_deg"] < -1
    assert found["visible_obscuration_percent"] < found["obscuration_percent"] - 20
    assert f"At most {found['visible_obscuration_percent']:.0f}% of the Sun" in result["headline"]
    assert "when the Sun rises" in result["headline"]
    assert "maximum is below the horizon on 2025-03-29" in notes_of(result)


def test_totality_below_the_horizon_leaves_a_partial_eclipse():
    place = {"latitude": 46.7, "longitude": -15.0}  # Beyond the sunset end of the path.
    expected = scan(seconds("2024-04-08T19:30Z"), *place.values())
    assert expected.central_s.size == 2 and expected.kind == "partial"
    result = on(place, "2024-04-08")
    (found,) = result["eclipses"]
    assert (found["kind"], found["central_start"], found["central_duration_s"]) == (
        "partial",
        None,
        None,
    )
    assert "otality" not in result["headline"] and "when the Sun sets" in result["headline"]


def test_a_partial_eclipse_is_never_rounded_up_to_all_of_the_sun():
    result = on(MADRID, "2026-08-12")
    assert scan(seconds("2026-08-12T18:30Z"), *MADRID.values()).kind == "partial"
    assert 99.9 < result["eclipses"][0]["obscuration_percent"] < 100
    assert "At most 99.9% of the Sun" in result["headline"]
    assert "km outside the edge of the path of totality" in result["headline"]
    assert "The path's middle is to the NNE." in result["headline"]  # It runs through Burgos.
    assert "100" not in text_of(
        "eclipses", **MADRID, start_date="2026-08-12", end_date="2026-08-12"
    )


@pytest.mark.parametrize(("latitude", "side"), [(40.5, "outside"), (40.55, "inside")])
def test_a_place_within_a_few_kilometres_of_the_edge_is_told_so(latitude, side):
    expected = scan(seconds("2026-08-12T18:30Z"), latitude, -3.7)
    assert (expected.kind == "total") == (side == "inside")
    result = on(MADRID | {"latitude": latitude}, "2026-08-12")
    assert f"{side} the edge" in result["headline"] and "too near the edge" in result["headline"]
    assert "mountains" in notes_of(result)


def test_every_answer_that_tells_of_the_suns_warns_for_the_eyes():
    assert "eclipse glasses" in notes_of(on(DALLAS, "2024-04-08"))
    assert "eclipse glasses" in notes_of(on(DALLAS, "2024-04-01", only="solar"))
    assert "eclipse glasses" in notes_of(on(BOSTON, "2024-04-08", only="total_solar"))
    assert "glasses" not in notes_of(on(BOSTON, "2025-03-14"))


def test_a_lunar_eclipse_has_its_published_contacts():
    """The times are moonblink.info's, whose forecast of ΔT was some seconds too large."""
    (found,) = on(BOSTON, "2025-03-14")["eclipses"]
    published = {"penumbral_start": "03:57:24", "start": "05:09:33", "central_start": "06:25:59"}
    published |= {"maximum": "06:58:42", "central_end": "07:31:23", "end": "08:47:48"}
    published |= {"penumbral_end": "10:00:01"}
    expected_s = [seconds(f"2025-03-14T{clock}Z") for clock in published.values()]
    assert instants_s(found, *published) == near(expected_s, 10)
    assert (found["kind"], found["obscuration_percent"]) == ("total", None)
    assert found["magnitude"] == pytest.approx(1.18, abs=0.005)


@pytest.mark.parametrize(
    ("place", "kind"), [(LONDON, "partial"), ({"latitude": 44.4, "longitude": 26.1}, "penumbral")]
)
def test_a_total_lunar_eclipse_is_only_as_deep_as_it_gets_before_moonset(place, kind):
    (found,) = (result := on(place, "2025-03-14"))["eclipses"]
    assert "Elsewhere it is total, but here the Moon is then down." in result["headline"]
    day_s = seconds("2025-03-14T00:00Z"), seconds("2025-03-14T12:00Z")
    (moonset_s,) = reference.moon_crossings(*day_s, *place.values(), rising=False)
    assert (found["kind"], found["central_start"]) == (kind, None)
    assert seconds(found["visible_end"]) == near(moonset_s)
    assert found["visible_start"] == found["start" if kind == "partial" else "penumbral_start"]
    assert found["visible_magnitude"] < 1 < found["magnitude"]


def test_a_moon_that_dips_below_the_horizon_splits_its_eclipse():
    place, day_s = {"latitude": 66.3, "longitude": 72.0}, seconds("2010-12-21T04:00Z")
    set_s, rise_s = reference.moon_crossings_by_scan(day_s, day_s + 25_000, *place.values())
    result = on(place, "2010-12-21")
    (found,) = result["eclipses"]
    assert seconds(found["start"]) < set_s < rise_s < seconds(found["maximum"])
    assert (found["visible_start"], found["visible_end"]) == (found["start"], found["end"])
    assert found["visible_magnitude"] == found["magnitude"]
    assert "when the Moon sets, and from" in result["headline"]


@pytest.mark.parametrize(("tool", "body"), [("eclipses", "Sun or Moon"), ("moon_events", "Moon")])
def test_a_server_with_terrain_says_that_it_is_not_counted(tool, body, tmp_path):
    headline = ask(tool, **DALLAS, settings=Settings(terrain=tmp_path))["headline"]
    assert headline.endswith(f"The terrain is not counted here, and may hide the {body}.")


def test_a_last_glimpse_of_totality_is_told_in_seconds():
    place, day_s = {"latitude": -62.478, "longitude": -70.59}, seconds("1985-05-04T12:00Z")
    (moonrise_s,) = reference.moon_crossings(day_s, day_s + 43_200, *place.values(), rising=True)
    result = on(place, "1985-05-04")
    seen_s = int(re.search(r"Totality is above the horizon for (\d+) s,", result["headline"])[1])
    assert moonrise_s + seen_s == near(seconds(result["eclipses"][0]["central_end"]), 3)


def test_an_eclipse_that_only_others_see_is_named_and_the_next_is_given():
    result = on(SYDNEY, "2024-04-08", only="solar")
    assert result["eclipses"] == []
    assert "The eclipse of the Sun on 2024-04-08 (UTC) cannot be seen" in result["headline"]
    assert result["next_eclipse"]["maximum"].startswith("2025-09-22")
    later = ask("eclipses", **SYDNEY, start_date="2024-04-08")
    assert "2024-04-08 (UTC) cannot be seen" in later["headline"] and not later["next_eclipse"]


@pytest.mark.parametrize(
    ("place", "asked", "local", "side"),
    [
        (HONOLULU, "2025-03-14", "2025-03-13", "before"),
        (BOSTON, "2025-03-13", "2025-03-14", "after"),
        ({"place": "Tokyo"}, "2012-05-20", "2012-05-21", "after"),
    ],
)
def test_an_eclipse_that_is_a_day_off_by_the_local_clock_is_not_denied(place, asked, local, side):
    result = on(place, asked)
    assert f"on {local}, which by the local clock is the day {side} the date" in result["headline"]
    assert result["eclipses"] == [] and "no eclipse" not in result["headline"]


def test_a_list_notes_an_eclipse_on_the_day_before_it():
    result = ask("eclipses", **HONOLULU, start_date="2025-03-14")
    assert "Besides these, there is a total eclipse of the Moon on 2025-03-13" in notes_of(result)


def test_a_date_asked_about_as_total_is_told_what_it_has_instead():
    headline = on(BOSTON, "2024-04-08", only="total_solar")["headline"]
    assert "There is only a partial eclipse of the Sun on 2024-04-08 (9" in headline
    assert "The next is a total eclipse of the Sun on 2079-05-01" in headline


def test_a_near_miss_is_told_where_no_total_eclipse_comes():
    denver = {"latitude": 39.74, "longitude": -104.98}
    assert -5 < scan(seconds("2045-08-12T16:30Z"), *denver.values(), 70.0).central_depth < 0
    headline = ask("eclipses", **denver, only="total_solar")["headline"]
    assert "partial eclipse of the Sun on 2045-08-12 (99.9% of the Sun)" in headline
    assert "outside the edge" in headline


def test_a_headline_tells_the_most_striking_in_full_unless_a_date_was_asked_for():
    malaga = {"latitude": 36.72, "longitude": -4.42, "only": "solar"}
    headline = ask("eclipses", **malaga, start_date="2027")["headline"]
    assert "The first is a partial eclipse of the Sun on 2027-02-06 (" in headline
    assert "One to note is a total eclipse of the Sun on 2027-08-02. It can be seen" in headline
    headline = ask("eclipses", **malaga, start_date="2027-02-06")["headline"]
    assert "on 2027-02-06. It can be seen" in headline and "The last" not in headline


def test_whole_years_may_be_given_and_a_range_with_an_end_names_its_last():
    result = ask("eclipses", **DALLAS, start_date=2017, end_date="2024", only="solar")
    assert "from 2017-01-01 to 2024-12-31" in result["headline"]
    assert result["headline"].endswith("The last is a total eclipse of the Sun on 2024-04-08.")
    assert "1900 to 2100" in refusal("eclipses", **DALLAS, end_date="2200")


def test_the_next_total_eclipse_is_sought_up_to_2100():
    result = ask("eclipses", place="Paris, France", start_date="2027-01-01", only="total_solar")
    assert result["eclipses"] == [] and result["next_eclipse"]["maximum"].startswith("2081-09-03")
    assert "The next is a total eclipse of the Sun on 2081-09-03" in result["headline"]
    assert "Earth's rotation cannot be foreseen. By 2081" in notes_of(result)
    doubt_s, drift_km = map(
        int, re.search(r"(\d+) s, and a path by (\d+)", notes_of(result)).groups()
    )
    assert drift_km == pytest.approx(doubt_s * 0.306, abs=1.2)  # Paris turns at 306 m/s.
    none = ask("eclipses", **LONDON, start_date="2097-01-01", only="total_solar")
    assert "to 2100-12-31" in none["headline"] and "up to the end of 2100" in none["headline"]


def test_the_range_is_five_years_by_default_and_only_chooses_among_them():
    asked = DALLAS | {"start_date": "2020-06-01"}
    every = ask("eclipses", **asked)
    assert "from 2020-06-01 to 2025-06-01" in every["headline"]
    assert every["eclipses"][0]["kind"] == "penumbral"
    assert "One to note is a total eclipse of the Sun on 2024-04-08" in every["headline"]
    assert "a total eclipse of the Moon on 2021-05-26" in every["headline"]
    for only, body, kinds in (
        ("solar", "sun", "a"),
        ("lunar", "moon", "a"),
        ("total_solar", "sun", "total"),
    ):
        expected = [e for e in every["eclipses"] if e["body"] == body and kinds in e["kind"]]
        chosen = ask("eclipses", **asked, only=only)["eclipses"]
        assert [e["maximum"] for e in chosen] == [e["maximum"] for e in expected] != []


@pytest.mark.parametrize("latitude", [90, 78, 0, -90])
def test_two_centuries_are_in_order_and_each_eclipse_is_of_a_piece(latitude):
    whole = {"start_date": "1900-01-01", "end_date": "2100-12-31"}
    found = ask("eclipses", latitude=latitude, longitude=15, **whole)["eclipses"]
    maxima_s = [seconds(each["maximum"]) for each in found]
    assert len(found) > 280 and maxima_s == sorted(set(maxima_s))
    for each in found:
        outer = "penumbral_" if each["kind"] == "penumbral" else ""
        for inner in (
            ["maximum"],
            ["visible_start", "visible_end"],
            ["central_start", "central_end"],
        ):
            names = [f"{outer}start", *(name for name in inner if each[name]), f"{outer}end"]
            assert instants_s(each, *names) == sorted(instants_s(each, *names))
        assert bool(each["central_start"]) == (each["kind"] in ("total", "annular"))
        assert (each["visible_magnitude"] <= 0) == (each["kind"] == "penumbral")


@pytest.mark.parametrize("name", ["start_date", "end_date"])
@pytest.mark.parametrize("day", ["1899-12-31", "2101-01-01", "1500-01-01", "june solstice 3000"])
def test_a_year_outside_the_range_is_refused_with_the_range(name, day):
    expected = f'{name} "{day}" is outside the years covered, 1900 to 2100.'
    assert refusal("eclipses", **DALLAS, **{name: day}) == expected


def test_a_calendar_has_the_part_that_is_seen_and_warns_for_the_eyes(tmp_path):
    arguments = json.dumps(BOSTON | {"start_date": "2025-03-29", "end_date": "2025-03-29"})
    asked = {"settings": Settings(export_dir=tmp_path), "tool": "eclipses", "arguments": arguments}
    ask("export_result", **asked, format="ics")
    ((event,), (found,)) = events_of(next(tmp_path.iterdir())), on(BOSTON, "2025-03-29")["eclipses"]
    assert event.summary.value.startswith("Partial eclipse of the Sun")
    ends_s = [end.value.timestamp() for end in (event.dtstart, event.dtend)]
    assert ends_s == instants_s(found, "visible_start", "visible_end")
    assert "eclipse glasses" in event.description.value


@pytest.mark.parametrize(("file_format", "cause"), [("png", "to draw"), ("ics", "to put in a")])
def test_no_eclipse_makes_no_picture_or_calendar(tmp_path, file_format, cause):
    arguments = json.dumps(SYDNEY | {"start_date": "2024-04-08", "end_date": "2024-04-08"})
    asked = {"settings": Settings(export_dir=tmp_path), "tool": "eclipses", "arguments": arguments}
    assert f"There is nothing {cause}" in refusal("export_result", **asked, format=file_format)
    assert ask("export_result", **asked, format="pdf")["rows"] == 0


def test_only_an_eclipse_that_is_drawn_has_its_stages_worked_out():
    with patch.object(picture, "_moments", wraps=picture._moments) as spy:
        charts = reply_of("eclipses", **BOSTON, start_date="2025", end_date="2029").answer.charts
        assert len(charts) > 1 and spy.call_count == 0
        assert len(figure_of(charts[0]).axes) == 7 and spy.call_count == 1
