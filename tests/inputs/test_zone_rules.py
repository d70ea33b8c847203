"""Clocks whose rules have changed. The offsets are those of the tz database's release 2026f."""

import pytest
import tzdata

from tests.asking import BERLIN, ask, notes_of, reply_of, seconds
from tests.points_files import read


@pytest.mark.parametrize(
    ("place", "names", "offset"),
    [
        ("Vancouver, BC", "PT|PST|PDT|MST|Pacific Time|Pacific Standard Time", "-07:00"),
        ("Calgary", "MT|MST|MDT|Mountain Time|mountain", "-06:00"),
        ("Winnipeg", "CT|CST|CDT|Central Standard Time", "-05:00"),
        ("Whitehorse, Yukon", "PT|MST", "-07:00"),
        ("Casablanca", "local", "+00:00"),
    ],
)
def test_a_zones_everyday_names_mean_the_clock_at_the_place(place, names, offset):
    for name in names.split("|"):
        for asked in ({"time": f"12:00 {name}"}, {"time": "12:00", "timezone": name}):
            result = ask("solar_position", place=place, date="2027-01-15", **asked)
            assert result["time"] == f"2027-01-15T12:00:00{offset}", name


@pytest.mark.parametrize(
    ("place", "timezone", "offsets"),
    [
        ("Vancouver, BC", None, {"-07:00"}),
        ("Vancouver, BC", "America/Vancouver", {"-07:00"}),
        ("Casablanca", None, {"+00:00"}),
        ("Seattle", "local", {"-08:00", "-07:00"}),
    ],
)
def test_a_typical_year_of_panel_output_follows_todays_rules(place, timezone, offsets):
    result = reply_of("panel_yield", place=place, timezone=timezone, hourly=True).result
    assert {hour.time[19:] for hour in result.hours} == offsets
    assert "For summer time as well" not in " ".join(result.assumptions)


def test_an_answer_says_when_the_installed_rules_are_over_a_year_old(monkeypatch, folder):
    monkeypatch.setattr(tzdata, "IANA_VERSION", "2023d")

    def is_noted(now, tool="solar_position", **asked):
        return "over a year old" in notes_of(ask(tool, now_s=seconds(now), **BERLIN, **asked))

    assert is_noted("2025-01-02T00:00Z") and not is_noted("2024-06-01T00:00Z")
    assert is_noted("2025-01-02T00:00Z", "sun_events")
    assert not is_noted("2025-01-02T00:00Z", timezone="+01:00")
    assert not is_noted("2025-01-02T00:00Z", date="2020-06-01")
    in_a_file = read(folder, "time\n2025-06-01 12:00", timezone="Europe/Berlin", **BERLIN)
    assert "(2023d) are over a year old" in notes_of(in_a_file)
