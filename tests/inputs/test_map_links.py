"""Map links as sites write them. Each is for 46.624, -8.034, and any other pair is a decoy."""

import pytest
from hypothesis import strategies as st

from sun_mcp.inputs.places.coordinates import parse_coordinates
from sun_mcp.refusal import Refusal
from tests.asking import damaged, share_answered

GOOGLE = "https://www.google.com/maps"
PINS = [
    f"{GOOGLE}/place/Hut/@46.1,-8.1,16z/data=!4m9!8m2!3d47.9!4d7.4!3m3!8m2!3d46.624!4d-8.034",
    f"{GOOGLE}/place/46%C2%B037'26.4%22N+8%C2%B002'02.4%22W/@46.1,-8.1,16z",
    f"{GOOGLE}/place/46.624,+-8.034/@46.1,-8.1,16z",
    f"{GOOGLE}/dir/47.1,7.2/46.624,-8.034/@46.1,-8.1,9z",
    f"{GOOGLE}/search/?api=1&query=46.624%2C-8.034",
    f"{GOOGLE}?ll=46.1,-8.1&q=46.624,-8.034",
    f"{GOOGLE}?q=46.624,-8.034+(Hut+5,+6)&z=3",
    f"{GOOGLE}?q=Hut@46.624,-8.034&ll=46.1,-8.1",
    "https://maps.apple.com/?saddr=47.1,7.2&daddr=46.624,-8.034",
    "https://www.openstreetmap.org/?mlon=-8.034&mlat=46.624#map=9/46.1/-8.1",
    "https://www.bing.com/maps?cp=46.1~-8.1&sp=point.46.624_-8.034_Hut",
    "https://omaps.app/46.624,-8.034/Viewpoint",
    "https://explore.osmaps.com/?lat=46.1&lon=-8.1&droppedPin=46.624%2C-8.034",
    "https://www.windy.com/46.624/-8.034?46.1,-8.1,8",
    "https://app.photoephemeris.com/?ll=46.624,-8.034&center=46.1,-8.1",
    "https://www.waze.com/live-map/directions?to=ll.46.624%2C-8.034",
    "https://share.here.com/l/46.624,-8.034,Hut",
    "https://opentopomap.org/#marker=15/46.624/-8.034",
    f"{GOOGLE}/dir/Bern/46.624,-8.034/data=!4m2",
    "geo:46.1,-8.1?q=46.624,-8.034(Hut)",
]
CENTRES = [
    f"{GOOGLE}/dir/47.1,7.2/Old+Mill/@46.624,-8.034,10z",
    f"{GOOGLE}/place/27,+8th+Main+Rd,+Bengaluru/@46.624,-8.034,17z",
    f"{GOOGLE}/search/12,+14+High+Street/@46.624,-8.034,17z",
    f"{GOOGLE}/place/Cafe+@+12,5/@46.624,-8.034,420m/data=!3m1",
    f"{GOOGLE}/@?api=1&map_action=map&center=46.624,-8.034",
    "https://maps.apple.com/?q=10,12+Rue+Haute&ll=46.624,-8.034",
    "https://maps.example/?lat=46.624&zoom=4&lon=-8.034",
    "https://maps.example/#lng=-8.034&lat=46.624",
    "https://maps.example/#12.5/46.624/-8.034",
    "https://www.suncalc.org/#/46.624,-8.034,12/2026.06.21/12:00/1/3",
    "https://www.windy.com/?46.624,-8.034,5",
    "https://wego.here.com/?map=46.624,-8.034,15,normal",
]


@pytest.mark.parametrize("link", PINS + CENTRES)
def test_the_dropped_pin_wins_and_then_the_centre(link):
    assert parse_coordinates(link) == pytest.approx((46.624, -8.034))


@pytest.mark.parametrize(
    "link",
    [
        f"{GOOGLE}/place/27,+8th+Main+Rd,+Bengaluru",
        f"{GOOGLE}?q=10,12+High+Street",
        f"{GOOGLE}/dir/?api=1&destination=5,+7,+Long+Lane",
        "geo:0,0?q=12,+3rd+Avenue",
        "https://www.arcgis.com/apps/mapviewer/index.html?center=-8.034,46.624",
        "https://2gis.ru/geo/37.62,55.75",
    ],
)
def test_an_address_or_a_pair_with_longitude_first_is_not_read(link):
    with pytest.raises(Refusal, match="no clear coordinates"):
        parse_coordinates(link)


def test_a_damaged_link_is_read_or_refused():
    cases = damaged(PINS + CENTRES, st.text("/@&=,.-%09n°( ", max_size=3), 3)
    assert share_answered(cases, parse_coordinates, 400) > 0.7
