"""How many digits are read out, and how runs of dates are."""

from datetime import date

import numpy as np
import pytest

from sun_mcp.common.date_spans import on_dates, runs_of, span_tables, told_spans
from sun_mcp.render.cells import facts_of
from sun_mcp.render.phrases import rounded
from sun_mcp.render.table import bearings


def test_each_unit_has_its_sign_and_its_decimals():
    units = ("deg", "rad", "h", "min", "s", "m", "au", "kwh_m2", "percent", "km", "kwh")
    assert facts_of({f"a_{unit}": 1.234567 for unit in units}) == {
        "A (°)": "1.23", "A (rad)": "1.2346", "A (h)": "1.23", "A (min)": "1.23", "A (s)": "1",
        "A (m)": "1.23", "A (au)": "1.23457", "A (kWh/m²)": "1.2", "A (%)": "1.2",
        "A (km)": "1.2", "A (kWh)": "1.2",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("value", "percent", "told"),
    [(10_732, 5, "10,700"), (10_732, 15, "10,700"), (3_149, 15, "3,100"), (12.34, 5, "12.3")],
)
def test_an_uncertain_figure_keeps_two_or_three_digits(value, percent, told):
    assert rounded(value, percent) == told


@pytest.mark.parametrize(("runs", "ending"), [(3, "on 2025-01-05"), (4, "-05 and 1 more time")])
def test_three_runs_of_dates_are_named_and_the_rest_counted(runs, ending):
    assert on_dates(date(2025, 1, 2 * run + 1) for run in range(runs)).endswith(ending)


@pytest.mark.parametrize(
    ("count", "ending"), [(6, "and 2025-01-11"), (7, "1 more span up to 2025-01-13")]
)
def test_six_spans_are_named_and_more_are_counted_and_tabled(count, ending):
    spans = runs_of(date(2025, 1, 2 * run + 1) for run in range(count))
    assert told_spans(spans).endswith(ending)
    assert len(span_tables("Dates", spans)) == count - 6


def test_a_bearing_that_rounds_up_to_360_is_0():
    assert bearings(np.array([359.99999, 359.9999])) == [0.0, 359.9999]
