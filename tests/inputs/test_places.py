"""Coordinates are GeoNames', to the nearest tenth of a degree."""

import os
import random
import sqlite3
from contextlib import closing, suppress
from pathlib import PureWindowsPath

import pytest

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.landmarks import landmarks
from sun_mcp.inputs.places.ranking import find_town
from sun_mcp.inputs.places.suggestions import complete_town
from sun_mcp.inputs.site import look_up
from sun_mcp.inputs.spelling import name_key
from sun_mcp.refusal import Refusal
from tests.asking import ask, refusal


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
        ("Bethlehem, PA", 40.6, -75.4),
        ("Franklin, OH", 39.6, -84.3),
        ("Zion, IL", 42.4, -87.8),
        ("Barcelona", 41.4, 2.2),
        ("Colombo", 6.9, 79.8),
        ("Venice|Venezia", 45.4, 12.3),
        ("Petrópolis", -22.5, -43.2),
        ("纽约|紐約|New York, NY 10001|New York 10001-1234, USA", 40.7, -74.0),
        ("Hong Kong, China", 22.3, 114.2),
        ("10115 Berlin|D-10115 Berlin|Berlin, DE", 52.5, 13.4),
        ("London SW1A 1AA|London, N1 9GU, UK", 51.5, -0.1),
        ("Toronto, ON M5V 3L9|Toronto, CA", 43.7, -79.4),
        ("1012 AB Amsterdam", 52.4, 4.9),
        ("Salinas, CA", 36.7, -121.7),
        ("Portland 04101", 43.7, -70.3),
        ("Nassau, The Bahamas", 25.1, -77.3),
        ("Leeds, the UK", 53.8, -1.5),
        ("Santander", 43.5, -3.8),
        ("Sucre", -19.0, -65.3),
        ("Bo", 8.0, -11.7),
        ("Oia, Santorini", 36.5, 25.4),
        ("San Antonio, Ibiza", 39.0, 1.3),
        ("Lewes, Sussex", 50.9, 0.0),
        ("Kailua, Oahu", 21.4, -157.7),
        ("Aguilar, CO|Aguilar, Colorado", 37.4, -104.7),
        ("Petrolia, CA", 40.3, -124.3),
        ("Point Hope, AK", 68.3, -166.8),
        ("Fremantle, WA", -32.1, 115.7),
        ("Victor IA", 41.7, -92.3),
        ("Cali, CO", 3.4, -76.5),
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
        ("Oia", "Portugal|Greece"),
        ("Queenstown", "South Africa|New Zealand"),
        ("Amsterdma", "Did you mean Amsterdam"),
        ("Cambridge", "England|Massachusetts"),
        ("Windsor, CA", "Ontario|California"),
        ("Portland 12345", "Oregon|Maine"),
        ("Cabo", "Cabo Frio|Cabo San Lucas"),
        ("Hastings, NY", "Hastings-on-Hudson|Hastings, New York"),
        ("Point Hope", "Point Hope, Alaska"),
        ("Point Hope, USA", "not found"),
        ("The Bahamas", "all of Bahamas"),
        ("Canton", "Guangzhou|Michigan"),
        ("Albany, WA", "village|Western Australia"),
        ("Allegheny, PA", "old name|Pittsburgh"),
        ("Barcelo NA", "not found"),
        ("Columb, IA", "not found"),
        ("Rome, Ital", "not found"),
        ("Malta, Malta", "not found"),
        ("Palau", "all of Palau"),
        ("Skye", "island"),
        ("Lake Como", "lake|New Jersey"),
        ("Heathrow", "airport"),
        ("Texas", "all of Texas|Houston"),
        ("Brazil", "all of Brazil"),
        ("Bali", "all of Bali"),
        ("Kent", "all of Kent"),
        ("USA", "all of United States"),
        ("Paris, Germany", "not found|France"),
        ("Eiffel Tower", "latitude"),
        ("10 Downing Street", "Addresses"),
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


def notes_for(text):
    notes = []
    look_up(text, notes)
    return " ".join(notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("London, CA", "Ontario|Others: London, California"),
        ("Zermatt", "people)|add its region"),
        ("Füssen, DE", "village in Delaware"),
        ("75001 Paris, France", "75001, was not looked up"),
        ("ORD", "O'Hare|Ord, Nebraska"),
        ("ULM", "read as a town|ULM airport"),
        ("MAN", "Manchester Airport|Man, Montagnes"),
        ("Santander", "also a region|Colombia"),
        ("Salt Lake", "read as Salt Lake City"),
        ("Hague", "read as The Hague"),
        ("Petrolia, CA", "Petrolia, Ontario|village"),
        ("Columbus, OH 43215", "its centre|43215, US"),
    ],
)
def test_a_note_says_what_else_the_text_could_have_meant(text, words):
    assert all(word in notes_for(text) for word in words.split("|"))


def test_notes_leave_out_absurd_runners_up():
    assert notes_for("Philadelphia") == notes_for("Tokyo") == ""


def test_an_old_name_alone_sends_no_village_to_another_town():
    columbus = find_town("Columbus, OH", [])
    assert columbus.id in [town.id for town in gazetteer.towns_named(["franklin"])]
    found = []
    for state in ("Ohio", "Iowa", "Texas", "Utah", "Nevada", "Oregon", "Florida"):
        for name in ("Franklin", "Liberty", "Centerville", "Salem", "Union", "Fairview"):
            with suppress(Refusal):
                found.append(town := find_town(f"{name}, {state}", []))
                assert town.name.startswith(name) and town.state == state
    # Each of these has over 5,000 people in the 2020 census.
    large = {
        ("Franklin", "Ohio"),
        ("Salem", "Oregon"),
        ("Centerville", "Utah"),
        ("Liberty", "Texas"),
    }
    assert large <= {(town.name, town.state) for town in found}


def test_towns_across_the_gazetteer_come_back_as_themselves_or_are_refused():
    answered = 0
    for rank in random.Random(1).sample(range(1, 187_000), 4_000):
        town = gazetteer.town_ranked(rank)
        assert find_town(town.label, []).id == rank, town.label
        notes = []
        with suppress(Refusal):
            found = find_town(f"{town.name}, {town.state or town.country}", notes)
            apart_deg = abs(found.latitude - town.latitude) + abs(found.longitude - town.longitude)
            # One text cannot mean two towns: a far larger namesake answers, and says so.
            is_namesake = found.population > town.population and "Others: " in "".join(notes)
            assert apart_deg < 0.2 or is_namesake, town.label
            answered += 1
    assert answered > 0.9 * 4_000


@pytest.mark.parametrize(
    ("text", "latitude", "longitude"),
    [
        ("LHR", 51.47, -0.46),
        ("YSSY", -33.95, 151.18),
        ("FRA airport", 50.03, 8.55),
        ("ULM", 48.40, 9.99),
        ("LIMA", -12.04, -77.03),
        ("google.com/maps/@47.61,-122.33,14z", 47.61, -122.33),
        ("osm.org/#map=12/-33.9/18.4", -33.9, 18.4),
        ("45127 Essen", 51.46, 7.01),
        ("MEL", -37.67, 144.84),
        ("CHI", 41.85, -87.65),
        ("LON", 51.51, -0.13),
        ("YMQ", 45.51, -73.59),
        ("SAN", 32.73, -117.19),
        ("POA", -29.99, -51.17),
        ("KEF", 63.99, -22.61),
        ("HUE", 16.46, 107.59),
        ("GOA airport", 44.41, 8.84),
        ("LUX airport", 49.63, 6.21),
        ("PBI", 26.68, -80.10),  # Palm Beach's code, and the one that replaced it.
        ("DJT", 26.68, -80.10),
    ],
)
def test_codes_and_links_lead_where_an_atlas_does(text, latitude, longitude):
    assert look_up(text, [])[1:3] == pytest.approx((latitude, longitude), abs=0.03)


@pytest.mark.parametrize("text", ["31-042", "100-0001", "90210", "114 55", "N1 9EW", "10-20"])
def test_a_postcode_is_never_coordinates(text):
    with pytest.raises(Refusal, match="postcode"):
        look_up(text, [])


@pytest.mark.parametrize(("code", "region"), [("FRA", "France"), ("GOA", "Goa"), ("EDO", "Edo")])
def test_a_code_that_is_also_a_country_or_a_large_state_is_refused_with_the_way_on(code, region):
    with pytest.raises(Refusal, match=rf"all of {region}.*{code} airport"):
        look_up(code, [])


@pytest.mark.parametrize("label", ["Tân Hiệp, Vietnam", "Melchor Ocampo, México, Mexico"])
def test_a_little_known_towns_own_label_leads_back_to_it(label):
    assert find_town(label, []).label == label


def test_each_landmark_lies_in_a_region_that_the_gazetteer_knows():
    regions = {landmark.region for landmark in landmarks().values()} - {""}
    assert not [name for name in regions if not gazetteer.regions_named(name_key(name))]


def test_a_windows_share_or_drive_becomes_a_uri_with_no_host():
    share = PureWindowsPath(r"\\server\all users\#1\g.sqlite")
    assert gazetteer.read_only_uri(share) == "file:////server/all%20users/%231/g.sqlite?immutable=1"
    assert gazetteer.read_only_uri(PureWindowsPath(r"C:\g")) == "file:///C:/g?immutable=1"


@pytest.mark.skipif(os.name == "nt", reason="There, two slashes name a share, not a local file")
def test_the_gazetteer_opens_by_a_path_with_a_share_s_two_slashes():
    doubled = gazetteer.read_only_uri(gazetteer.PATH).replace("file:///", "file:////")
    with closing(sqlite3.connect(doubled, uri=True)) as database:
        assert database.execute("SELECT count(*) FROM towns").fetchone()[0] > 100_000


@pytest.mark.parametrize("typo", ["Olso", "Oslp", "Osllo", "Rmoe", "Lmia"])
def test_one_slip_of_the_finger_suggests_the_town(typo):
    meant = {"O": "Oslo, Norway", "R": "Rome, Lazio", "L": "Lima, "}[typo[0]]
    assert f"Did you mean {meant}" in refusal("sun_events", place=typo)


@pytest.mark.parametrize(("name", "town"), [("Quebec", "Québec"), ("Lisboa", "Lisbon")])
def test_a_town_wins_over_its_region_by_its_own_name_or_by_a_tenth_of_its_people(name, town):
    assert ask("sun_events", place=name)["location"]["name"].startswith(town)


@pytest.mark.parametrize("text", ["Springfield", "Xyzzyville", "Texas", "Eiffel Tower"])
def test_a_refusal_names_its_argument_and_a_way_out_that_the_argument_has(text):
    with pytest.raises(Refusal, match=f'^origin "{text}" .*coordinates, as "47.6') as raised:
        look_up(text, [], "origin")
    assert "latitude" not in str(raised.value)
    with pytest.raises(Refusal, match=f'^place "{text}" .*latitude and longitude'):
        look_up(text, [])
