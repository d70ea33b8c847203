import pytest

from tests import reference
from tests.asking import ask, refusal, seconds

POINTS = [
    {"latitude": -39.95, "longitude": 50.37, "time": "1998-11-17T10:49:08+05:30", "label": "first"},
    {"latitude": 54.12, "longitude": -116.15, "time": "2020-04-17T13:17:31Z"},
    {"latitude": 15.77, "longitude": 90.98, "time": "1975-04-23 03:33-08:00", "label": 3},
]


def test_points_keep_their_order_and_agree_with_skyfield():
    result = ask("batch_solar_positions", points=POINTS)
    truths = [reference.angles(seconds(p["time"]), p["latitude"], p["longitude"]) for p in POINTS]
    assert result["elevation_deg"] == pytest.approx([truth[0] for truth in truths], abs=1e-4)
    assert result["azimuth_deg"] == pytest.approx([truth[1] for truth in truths], abs=1e-4)
    assert result["label"] == ["first", None, "3"]
    assert result["time_utc"][0] == "1998-11-17T05:19:08+00:00"


@pytest.mark.parametrize(
    "fault",
    [
        {"latitude": 95},
        {"longitude": None},
        {"time": "2020-04-17T13:17"},
        {"time": "noon"},
        {"time": "1500-01-01T00:00Z"},
        {"lat": 1},
    ],
)
def test_a_refusal_names_the_bad_points_index(fault):
    assert "points[3]" in refusal("batch_solar_positions", points=[*POINTS, POINTS[0] | fault])


def test_too_many_points_or_none_are_refused():
    assert "10,000" in refusal("batch_solar_positions", points=POINTS * 3334)
    assert "empty" in refusal("batch_solar_positions", points=[])
