"""Times, dates and air as scripts hold them."""

from datetime import UTC, date, datetime

import numpy as np
import pytest

from sun_mcp import Refusal, sun_position, sun_times
from sun_mcp.inputs.array_values import dates_and_instants_s, instants_s

JUNE_S = datetime(2025, 6, 1, tzinfo=UTC).timestamp()


@pytest.mark.parametrize("unit", ["M", "D", "h", "10m", "s", "ms", "ns"])
def test_every_unit_gives_the_same_whole_second(unit):
    assert instants_s(np.array(["2025-06"], f"datetime64[{unit}]")).tolist() == [JUNE_S]


def test_a_mixed_or_lazy_sequence_is_read_item_by_item():
    times = [
        np.datetime64("2025-06-01"),
        "2025-06-01T02:00+02:00",
        datetime(2025, 6, 1, tzinfo=UTC),
    ]
    assert instants_s(iter(times)).tolist() == [JUNE_S] * 3
    assert (
        dates_and_instants_s([np.datetime64("2025-06-01"), date(2025, 6, 1)])[0].tolist()
        == [JUNE_S] * 2
    )


def test_a_masked_time_is_missing():
    times = np.ma.array(np.array(["2025-06-01"] * 2, "datetime64[s]"), mask=[True, False])
    assert np.isnan(instants_s(times)).tolist() == [True, False]


@pytest.mark.parametrize("function", [sun_position, sun_times])
@pytest.mark.parametrize(("given", "words"), [(3.5, "not float"), ("soon", '"soon" .* 2026-06-21')])
def test_what_is_no_time_is_refused(function, given, words):
    with pytest.raises(Refusal, match=words):
        function([given], 0, 0)


@pytest.mark.parametrize(
    ("name", "low", "high"), [("pressure_hpa", 0, 1200), ("temperature_c", -100, 100)]
)
def test_air_is_taken_up_to_its_bounds_and_no_further(name, low, high):
    for value in (low, high):
        assert sun_position("2025-06-01T12:00Z", 0, 0, **{name: value}).apparent_elevation_deg > 60
    for value in (low - 0.5, high + 0.5):
        with pytest.raises(Refusal, match=name):
            sun_position("2025-06-01T12:00Z", 0, 0, **{name: value})
