"""Coordinates are GeoNames', to the nearest tenth of a degree."""

import pytest

from sun_mcp.inputs.places import complete_town, find_town
from sun_mcp.refusal import Refusal


@pytest.mark.parametrize(
    ("names", "latitude", "longitude"),
    [
        ("Tokyo|東京|TOKYO, japan|tokio|Tōkyō JP", 35.7, 139.7),
        ("Paris|paris france|Paris, FRA|Paris (France)", 48.9, 2.3),
        ("paris tx|Paris, Texas|Paris, TX, USA|Paris, Texas, United States", 33.7, -95.6),
        (
            "München|Muenchen|munchen|Munich, Germany|München, Bayern|Munich, Deutschland",
            48.1,
            11.6,
        ),
        ("Bombay|Mumbai|मुंबई", 19.1, 72.9),
        ("New York|NYC|new york city|New York, NY", 40.7, -74.0),
        ("Washington DC|Washington, D.C.", 38.9, -77.0),
        ("St. Louis|Saint Louis, MO|st louis", 38.6, -90.2),
        ("St Petersburg|Leningrad|Санкт-Петербург", 59.9, 30.3),
        ("London|London, UK|London, England", 51.5, -0.1),
        ("London, Ontario|London ON|London, Canada", 43.0, -81.2),
        ("Cambridge, MA|Cambridge, Mass.", 42.4, -71.1),
        ("Łódź|Lodz", 51.8, 19.5),
        ("Đà Nẵng|Da Nang|danang", 16.1, 108.2),
        ("Singapore", 1.3, 103.9),
        ("Rome", 41.9, 12.5),
        ("Philadelphia", 40.0, -75.2),
        ("Brasília", -15.8, -47.9),
        ("Frankfurt", 50.1, 8.7),
        ("Hull", 53.7, -0.3),
    ],
)
def test_a_town_is_found_however_it_is_written(names, latitude, longitude):
    for name in names.split("|"):
        town = find_town(name, [])
        assert (town.latitude, town.longitude) == pytest.approx((latitude, longitude), abs=0.11), (
            name
        )
        assert find_town(town.label, []).label == town.label


def test_a_clear_winner_has_its_runners_up_noted():
    notes = []
    assert find_town("Portland", notes).state == "Oregon"
    assert "Portland, Maine" in notes[0]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Springfield", "Illinois|Missouri|Massachusetts"),
        ("Valencia", "Spain|Venezuela"),
        ("Amsterdma", "Did you mean Amsterdam"),
        ("Texas", "all of Texas|Houston"),
        ("Brazil", "all of Brazil"),
        ("Bali", "all of Bali"),
        ("Kent", "all of Kent"),
        ("USA", "all of United States"),
        ("Paris, Germany", "not found|France"),
        ("Eiffel Tower", "latitude"),
        ("10 Downing Street, London", "Addresses"),
        ("South Pole", "latitude -90"),
        ("x'; DROP TABLE towns; --", "not found"),
    ],
)
def test_a_name_that_is_not_one_town_is_refused_with_what_would_work(name, words):
    with pytest.raises(Refusal) as raised:
        find_town(name, [])
    for word in words.split("|"):
        assert word in str(raised.value)


def test_completion_offers_the_largest_first_and_narrows_after_a_comma():
    assert complete_town("toky")[0] == "Tokyo, Japan"
    assert complete_town("Paris, Tex") == ["Paris, Texas, United States"]
