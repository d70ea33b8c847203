"""Spots with names. The expected points are those written."""

import math

import pytest
from hypothesis import strategies as st

from sun_mcp.core.shade.spots import Spot
from sun_mcp.inputs.plan_points import parse_spots, units_in
from sun_mcp.refusal import Refusal
from tests.asking import damaged, share_answered

KNOWN = [Spot(1, 2, 3, "Küche"), Spot(4, 5, 6, "roof"), Spot(7, 8, 6, "roof")]
READINGS = {
    "kitchen: 1.5,0,1.6; bed: 3,4": [(1.5, 0, 1.6, "kitchen"), (3, 4, None, "bed")],
    "1,2 3,4; a b : (5, 6);": [(1, 2, None, None), (3, 4, None, None), (5, 6, None, "a b")],
    "bed 2 in shade: 1,2\n花壇: 3,4": [(1, 2, None, "bed 2 in shade"), (3, 4, None, "花壇")],
    "a: 10,0; b: 0,20,5 ft": [(3.048, 0, None, "a"), (0, 6.096, 1.524, "b")],
    "a: 1 m,50 cm 0,0": [(1, 0.5, None, "a"), (0, 0, None, "a")],
    "[[1,\n 2],\n [3, 4, 5]]": [(1, 2, None, None), (3, 4, 5, None)],
    "kuche; new: 9,9; ROOF": [KNOWN[0], (9, 9, None, "new"), *KNOWN[1:]],
}


@pytest.mark.parametrize(("text", "expected"), READINGS.items())
def test_each_point_gets_the_name_before_it(text, expected):
    spots = parse_spots(text, "spots", KNOWN)
    assert [(x, y, None if math.isnan(z) else z, name) for x, y, z, name in spots] == expected


def test_a_name_is_no_unit():
    assert units_in("the 6 ft fence: 1,2; bed 2 in shade: 3,4") == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a: 1,2 b: 3,4", "semicolon"),
        ("1,2, bed: 3,4", "semicolon"),
        ("bed:", "not a point"),
        ("bed:; 1,2", "with no point"),
        ("garage", 'one of: "Küche", "roof"'),
        ("a: 1,2,-1", "below the ground"),
        (";", "not a point"),
    ],
)
def test_what_could_lose_a_point_is_refused(text, words):
    with pytest.raises(Refusal, match=words):
        parse_spots(text, "spots", KNOWN)


def test_damaged_spots_are_read_or_refused():
    def attempt(text):
        spots = parse_spots(text, "spots", KNOWN)
        assert spots and all(math.isfinite(spot.x_m + spot.y_m) for spot in spots)

    texts = damaged(list(READINGS), st.text(":;,\n ]['\"ft0-", max_size=3) | st.text(max_size=2), 3)
    assert 0.1 < share_answered(texts, attempt, 600, "spots") < 0.9
