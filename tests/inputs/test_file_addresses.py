"""An address is looked for in the file of buildings. GeographicLib gives each house's middle."""

import json

import pytest
from hypothesis import strategies as st

from tests.asking import ask, damaged, refusal, saved, share_answered
from tests.building_files import degrees, feature, geojson, osm_of, overpass
from tests.rays import box


def house(x_m, street, number):
    tags = {"building": "yes", "addr:street": street, "addr:housenumber": number}
    tags["addr:postcode"] = "10115"
    return box(x_m - 4, -4, 8, 8), tags


STREET = [
    house(0, "Gartenstraße", "13"),
    house(20, "Gartenstraße", "1-3"),
    house(40, "Gartenstraße", "14A"),
    house(60, "Acacia Road", "12;14"),
    house(80, "Alte Gartenstraße", "5"),
    house(100, "Mill Lane", "1"),
    house(900, "Mill Lane", "1"),
]
DOOR = {"addr:street": "Gartenstraße", "addr:housenumber": "7"}
LONGITUDE, LATITUDE = degrees(-30, 0)
NODE = f'<node id="99" lat="{LATITUDE}" lon="{LONGITUDE}">'
NODE += "".join(f'<tag k="{key}" v="{value}"/>' for key, value in DOOR.items()) + "</node></osm>"
ELEMENT = {"type": "node", "id": 99, "lat": LATITUDE, "lon": LONGITUDE, "tags": DOOR}
FILES = {
    "GeoJSON": geojson(STREET, [feature("Point", [LONGITUDE, LATITUDE], DOOR)]),
    "OSM": osm_of(STREET).replace("</osm>", NODE),
    "Overpass": json.dumps({"elements": [*json.loads(overpass(STREET))["elements"], ELEMENT]}),
}
ASKED = {"buildings_file": "a", "spot": "0,9", "start_date": "2027-03-21"}


@pytest.mark.parametrize("form", FILES)
@pytest.mark.parametrize(
    ("texts", "x_m"),
    [
        ("Gartenstraße 13, Berlin|gartenstr. 13|Gartenstrasse 13 10115 Berlin", 0),
        (
            "Gartenstraße 1-3, Berlin, Germany|Gartenstraße, 1-3, Xyzzy, Berlin|Gartenstraße 3, DE",
            20,
        ),
        ("Gartenstraße 13 B 12, 10115 Berlin", 0),
        ("Gartenstraße 14 a, Berlin", 40),
        ("Flat 2, 14 Acacia Rd, Berlin|12 Acacia Road Berlin", 60),
        ("Gartenstraße 7, Berlin", -30),
    ],
)
def test_an_address_in_the_files_tags_is_the_origin(folder, form, texts, x_m):
    for text in texts.split("|"):
        found = ask("sun_exposure", settings=saved(folder, FILES[form]), place=text, **ASKED)
        point = found["location"]["longitude"], found["location"]["latitude"]
        assert point == pytest.approx(degrees(x_m, 0), abs=1e-6), text
        assert "Flat" not in found["headline"] and "Xyzzy" not in found["headline"]


@pytest.mark.parametrize("tool", ["sun_exposure", "panel_yield", "save_site"])
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Gartenstraße 14, Berlin", '"7", "13", "1-3", "14a"'),
        ("Gartenstraße 5, Berlin", "was not found"),
        ("Alte Gartenstraße 13, Berlin", 'has "5"'),
        ("12 Acacia Road North, Berlin", "was not found"),
        ("Gartenstraße 13, 14169 Berlin", "was not found"),
        ("Gartenstraße 13, Zehlendorf, Berlin", "was not found"),
        ("Gartenstraße 13, Xyzzy", "was not found"),
        ("12 Acacia Road, Leeds", "was not found"),
        ("Xyzzy Tower, Potsdam", "cannot stand for it"),
        ("1 Mill Lane, Berlin", "several places"),
    ],
)
def test_any_other_address_is_refused_rather_than_put_at_the_towns_centre(
    folder, tool, text, words
):
    settings = saved(folder, FILES["GeoJSON"])._replace(sites_dir=folder / "sites")
    more = {"name": "home"} if tool == "save_site" else {}
    message = refusal(tool, settings=settings, place=text, buildings_file="a", **more)
    assert words in message and "latitude and longitude" in message


def test_a_damaged_address_is_found_or_refused(folder):
    settings = saved(folder, FILES["GeoJSON"])
    cases = damaged(["Gartenstraße 13, Berlin", "12 Acacia Rd"], st.text(" ,.-(1a", max_size=2), 1)
    share = share_answered(
        cases, lambda text: ask("sun_exposure", settings=settings, place=text, **ASKED), 60
    )
    assert 0.2 < share < 1
