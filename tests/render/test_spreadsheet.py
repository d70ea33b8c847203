"""The quick look for formulas in a user's rows, against escaping them cell by cell."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sun_mcp.render.spreadsheet import may_hold_formula, users_lines

CELLS = st.text("-+-+=19.e; \tA\u3000é", max_size=5)


@settings(max_examples=400)
@given(st.lists(st.lists(CELLS, min_size=2, max_size=2), min_size=1, max_size=2))
def test_rows_that_pass_the_quick_look_need_no_escaping(rows):
    lines = list(map(",".join, rows))
    assert may_hold_formula("\n".join(lines)) or users_lines(rows) == lines


@pytest.mark.parametrize("cell", ["-A1", "+1+A1", "a;-b", " -x", "\u3000+x", "-1-A1", "=1", "@a"])
def test_a_formula_is_seen_in_any_cell(cell):
    assert may_hold_formula(f"{cell},1") and may_hold_formula(f"1,1\n1,{cell}")


def test_dates_offsets_and_signed_numbers_take_the_quick_way():
    assert not may_hold_formula("2025-06-21T12:00-05:00,-33.9,+18.4,a-b\n2025-06-22,-1,-.5,-2")
