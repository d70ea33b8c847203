"""How far away a thing must stand. Expected shadows are those of Skyfield's Sun, by the minute."""

import numpy as np
import pytest

from sun_mcp.core.units import unit_vector
from tests import reference
from tests.asking import BERLIN, TROMSO, ask, notes_of, refusal, seconds

FENCE = BERLIN | {"height_m": 1.8, "date": "2025-05-25", "end_date": "2025-06-05"}


def shadows_m(from_time, to_time):
    start_s, end_s = (seconds(f"2025-05-25T{clock}+02:00") for clock in (from_time, to_time))
    times_s = (np.arange(start_s, end_s + 1, 60) + 86_400 * np.arange(12)[:, None]).ravel()
    suns = reference.seen_directions(times_s, *BERLIN.values())
    return times_s, -1.8 * suns[:, :2] / suns[:, 2:]


@pytest.mark.parametrize("facing", [None, 0, 20, 100])
def test_the_longest_is_by_length_or_with_a_facing_by_reach(facing):
    longest = ask("cast_shadow", **FENCE, from_time="10:00", to_time="15:00", facing=facing)[
        "longest"
    ]
    times_s, tips_m = shadows_m("10:00", "15:00")
    sizes_m = np.hypot(*tips_m.T) if facing is None else tips_m @ unit_vector(0, facing)[:2]
    assert longest["length_m" if facing is None else "reach_m"] == pytest.approx(
        sizes_m.max(), abs=1e-3
    )
    assert seconds(longest["time"]) == pytest.approx(times_s[sizes_m.argmax()], abs=90)


def test_with_no_hours_it_is_the_longest_at_solar_noon():
    result = ask("cast_shadow", **FENCE)
    noons_m = np.hypot(*shadows_m("12:30", "13:30")[1].T).reshape(12, -1).min(axis=1)
    assert result["longest"]["length_m"] == pytest.approx(noons_m.max(), abs=1e-3)
    assert "at solar noon from 2025-05-25" in result["headline"]


@pytest.mark.parametrize(
    "changes",
    [
        {"from_time": "04:00", "to_time": "12:00"},
        {"from_time": "12:00"},
        {"from_time": "sunrise", "to_time": "noon"},
        {"from_time": "00:00", "to_time": "24:00"},
        {"from_time": "19:00", "to_time": "07:00"},
        TROMSO | {"date": "2025-11-01", "end_date": "2025-12-31"},
    ],
)
def test_hours_that_hold_a_sunrise_or_sunset_have_no_longest(changes):
    result = ask("cast_shadow", **FENCE | changes)
    assert result["longest"] is None and "no longest shadow" in notes_of(result)


def test_under_the_midnight_sun_the_longest_is_at_night():
    longest = ask("cast_shadow", **FENCE | TROMSO, from_time="00:00", to_time="24:00")["longest"]
    assert longest["time"].startswith("2025-05-25T00:4")


def test_the_plain_question_has_no_longest_and_rows_reach_only_with_a_facing():
    plain, beside = (ask("cast_shadow", **FENCE | {"end_date": 0}, facing=f) for f in (None, "E"))
    assert plain["longest"] is None and {row["reach_m"] for row in plain["rows"]} == {None}
    for row in beside["rows"]:
        east_m = row["length_m"] * np.sin(np.radians(row["direction_deg"]))
        assert row["reach_m"] == pytest.approx(max(east_m, 0), abs=1e-3)


def test_an_end_before_the_date_is_refused():
    assert "end_date" in refusal("cast_shadow", **FENCE | {"end_date": "2025-01-01"})


def test_the_longest_shadow_climbs_a_wall_by_similar_triangles():
    result = ask(
        "cast_shadow", **FENCE, from_time="10:00", to_time="15:00", facing="N", wall_distance_m=0.5
    )
    north_m = shadows_m("10:00", "15:00")[1][:, 1].max()
    assert result["longest"]["height_on_wall_m"] == pytest.approx(
        1.8 * (1 - 0.5 / north_m), abs=1e-3
    )
    assert "a wall 0.5 m away up to" in result["headline"] and result["notes"] == []
