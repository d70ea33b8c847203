"""Texts that say more than a town. Coordinates are an atlas's, to a tenth of a degree."""

import pytest
from hypothesis import strategies as st

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.landmarks import landmarks
from sun_mcp.inputs.site import look_up, look_up_stops
from tests.asking import ask, damaged, notes_of, refusal, share_answered


@pytest.mark.parametrize(
    ("texts", "latitude", "longitude"),
    [
        (
            "43215, US|OH 43215|43215 Ohio|ZIP 43215|43215-1234, USA|Xyzzy Lane, OH 43215",
            40.0,
            -83.0,
        ),
        ("02134, MA|United States 02134", 42.4, -71.1),
        ("Washington 98101", 47.6, -122.3),
        ("00601, PR", 18.2, -66.7),
        ("Eiffel Tower, Paris|5 Avenue Foch, Paris, France", 48.9, 2.3),
        ("Xyzzy Stadium, Manchester", 53.5, -2.2),
        ("Xyzzy Building, New York, NY", 40.7, -74.0),
        ("Cambridge, Boston", 42.4, -71.1),
        ("Richmond, Vancouver, Canada", 49.2, -123.1),
        ("浙江省杭州市|中国浙江省杭州市西湖区|浙江 杭州", 30.3, 120.2),
        ("경기도 수원시|대한민국 경기도 수원시", 37.3, 127.0),
        ("北海道札幌市|〒060-0001 北海道札幌市", 43.1, 141.4),
        ("神奈川県 鎌倉市", 35.3, 139.5),
    ],
)
def test_an_address_leads_to_its_town_with_a_name_that_leads_back(texts, latitude, longitude):
    for text in texts.split("|"):
        found = look_up(text, [])
        assert found[1:3] == pytest.approx((latitude, longitude), abs=0.11), text
        assert look_up(found.name, [])[1:3] == found[1:3], text


def test_a_district_of_a_city_that_is_also_a_state_gives_that_city():
    assert look_up("서울특별시 강남구", [])[1:3] == pytest.approx((37.55, 127.0), abs=0.1)


def test_what_is_not_found_before_a_town_is_named_only_in_a_note():
    result = ask("sun_events", place="Eiffel Tower, Paris")
    assert result["location"]["name"].startswith("Paris") and "Eiffel" not in result["headline"]
    assert '"Eiffel Tower" was not found' in notes_of(result)


@pytest.mark.parametrize(
    ("text", "unfound", "near"),
    [
        ("Eiffel Tower, Paris", "Eiffel Tower", "48.84, 2.22"),
        ("75007 Paris, France", "75007", "48.84, 2.22"),
        ("Xyzzy Lane, OH 43215", "Xyzzy Lane", "40, -83.1"),
        ("浙江省杭州市雷峰塔", "雷峰塔", "30.2, 120.1"),
    ],
)
def test_a_town_cannot_stand_in_at_either_end_of_an_alignment(text, unfound, near):
    for argument, other in (("target", "place"), ("place", "target")):
        message = refusal("find_sun_times", find="alignment", **{argument: text, other: near})
        assert unfound in message and f"in {argument} was not found" in message
        assert "coordinates" in message or "latitude" in message


@pytest.mark.parametrize("target", ["Mount Shasta", "Mt. Shasta, CA", "Xyzzy Tower"])
def test_a_peak_or_a_tower_as_a_target_is_never_sent_to_a_town(target):
    message = refusal("find_sun_times", place="41.4, -122.6", find="alignment", target=target)
    assert "Give its coordinates" in message and "nearest town" not in message


@pytest.mark.parametrize("target", ["Columbus, OH", "43215, US", "ZIP 43215", "CMH"])
def test_what_is_found_whole_is_a_target(target):
    assert "away at" in notes_of(
        ask("find_sun_times", place="40, -83.2", find="alignment", target=target)
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("10115", '"10115, US"'),
        ("lax", 'write "LAX"'),
        ("43215, TX", "Columbus, Ohio"),
        ("43215, Germany", "not looked up"),
        ("Xyzzy, New York", "not found"),
        ("Xyzzy, Georgia", "not found"),
        ("Xyzzy, Singapore", "not found"),
        ("Xyzzy, Springfield", "Illinois"),
        ("Kingston, The Netherlands", "not found"),
        ("江苏省杭州市", "not found"),
    ],
)
def test_an_address_with_no_one_town_is_refused(text, words):
    assert words in refusal("sun_events", place=text)


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("Oya, Santorini", "Oía", "Spain"),
        ("Athens, Santorini", "South Aegean", "Attica"),
        ("Santa Cruz, La Palma", "Santa Cruz de la Palma", "Bolivia"),
        ("Londn, Ontario", "London, Ontario", "England"),
    ],
)
def test_suggestions_stay_on_the_island_or_in_the_region(text, inside, outside):
    message = refusal("sun_events", place=text)
    assert inside in message and outside not in message


def test_each_circle_around_an_island_holds_a_town_of_its_region():
    circled = {key: landmark for key, landmark in landmarks().items() if landmark.circle}
    empty = [
        key
        for key, landmark in circled.items()
        if not any(map(landmark.holds, gazetteer.towns_around(*landmark.circle, most=40)))
    ]
    assert len(circled) > 100 and not empty


@pytest.mark.parametrize(
    ("origin", "destination", "latitude"),
    [
        ("MAN", "TFS", 53.4),
        ("MAN", "Paris", 53.4),
        ("MAN", "Abidjan", 7.4),
        ("ULM", "Munich", 48.4),
        ("ULM", "MSP", 44.3),
        ("TYO", "LON", 35.7),
        ("FRA", "DOH", 50.0),
    ],
)
def test_on_a_journey_a_code_wins_unless_its_town_is_far_nearer(origin, destination, latitude):
    there = look_up_stops([("origin", origin), ("destination", destination)], [], {})
    back = look_up_stops([("origin", destination), ("destination", origin)], [], {})
    assert there[0] == back[1] and there[0].latitude == pytest.approx(latitude, abs=0.1)


def test_a_damaged_address_is_answered_or_refused():
    texts = [
        "Eiffel Tower, Paris, France",
        "Main St, OH 43215-1234",
        "浙江省杭州市西湖区",
        "Oia, Santorini",
    ]
    cases = damaged(texts, st.text(" ,-(0市区aZ", max_size=3), 3)
    assert share_answered(cases, lambda text: look_up(text, []), 120, "place") > 0.2
