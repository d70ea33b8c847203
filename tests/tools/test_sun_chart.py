"""The headlines of sun_chart. Expected times are Skyfield's."""

import re

import numpy as np
import pytest

from tests import reference
from tests.asking import HOUSE, TROMSO, ask, seconds
from tests.skylines import INNSBRUCK, RIDGE, comb, over_the_ridge_s

DAY = "2026-03-18"


def headline(**arguments):
    return ask("sun_chart", **arguments)["headline"]


@pytest.mark.parametrize("kind", ["day", "sun_path", "year"])
def test_the_headline_says_when_the_sun_clears_a_ridge_and_goes_behind_it(kind):
    told = headline(**INNSBRUCK, **RIDGE, date=DAY, kind=kind)
    times = re.search(r"clears it at (\S+) and goes behind it at (\S+)\.", told).groups()
    told_s = [seconds(f"{DAY}T{time}+01:00") for time in times]
    assert told_s == pytest.approx(over_the_ridge_s(DAY), abs=1)
    assert "on a flat horizon" in told


def test_a_few_periods_are_listed_as_sun_exposure_lists_them_and_many_are_counted():
    few = INNSBRUCK | {"obstacles": [HOUSE]}
    exposure = ask("sun_exposure", **few, start_date=DAY)["headline"]
    assert re.search(r"\d h \d+ min of direct sun \(.*,.*?\)", exposure)[0] in headline(
        **few, date=DAY
    )
    assert re.search(r"in \d\d periods between", headline(**INNSBRUCK, **comb(4), date=DAY))


def test_the_december_sun_never_clears_the_ridge():
    """At noon it is 90° − 47.3° − 23.4° = 19.3° up."""
    assert headline(**INNSBRUCK, **RIDGE, date="2026-12-21").endswith("there is no direct sun.")


def test_a_midnight_sun_above_low_hills_neither_clears_them_nor_goes_behind():
    """At midnight it is 69.65° + 23.44° − 90° = 3.1° up."""
    chart = ask("sun_chart", **TROMSO, horizon="2 2 2 2", date="2026-06-21")
    assert chart["sun_h"] == 24 and "clears" not in chart["headline"]


def test_a_years_headline_gives_its_records_and_not_one_day():
    span = reference.year_s(2026), reference.year_s(2027), *INNSBRUCK.values()
    rises_s, sets_s = (reference.crossings(*span, rising=rising) for rising in (True, False))
    lengths_s, dates = sets_s - rises_s, np.arange("2026-01-01", "2027-01-01", dtype="M8[D]")
    told = headline(**INNSBRUCK, date=DAY, kind="year")
    assert f"the longest day is {dates[lengths_s.argmax()]}" in told
    assert f"the shortest day is {dates[lengths_s.argmin()]}" in told
    assert DAY not in told


def test_a_years_headline_gives_the_midnight_sun():
    """Skyfield's Sun rises early on 17 May, and next sets late in the solar day of 25 July."""
    assert "polar day from 2025-05-18 to 2025-07-24" in headline(**TROMSO, kind="year")
