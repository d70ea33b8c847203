"""Time zones: by name, by offset, by a long name or a local abbreviation, or from coordinates."""

import difflib
import json
import re
import zipfile
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import cache, lru_cache, partial
from importlib import resources
from pathlib import Path
from zoneinfo import ZoneInfo

import tzfpy

from sun_mcp.core.localtime import MEAN_TIME, UTC_ZONE, Zone, offset_text
from sun_mcp.core.units import SECONDS_PER_DEGREE
from sun_mcp.inputs.spelling import plain
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, quoted

HISTORY_PATH = Path(__file__).parents[2] / "data" / "zone_history.zip"
LONG_NAMES_PATH = HISTORY_PATH.with_name("zone_names.json")
_UTC_NAMES = {
    "utc",
    "gmt",
    "z",
    "ut",
    "zulu",
    "etc/utc",
    "greenwich mean time",
    "universal time",
    "coordinated universal time",
}
_OFFSET = re.compile(
    r"(?:utc|gmt|ut|z(?= ?[-+]))? ?([-+])? ?"
    r"(?:(\d{1,2})(?::(\d\d)(?::(\d\d))?|([.,]\d{1,2}))?|(\d\d?)(\d\d)) ?h?"
)
_LARGEST_OFFSET_S = 16 * 3600  # Manila's mean time before 1845 comes closest.
_WAY_OUT = 'Give an IANA name such as "Asia/Tokyo" or an offset such as "+05:30", or leave it out.'
_SPOKEN = {
    "eastern": "et", "central": "ct", "mountain": "mt", "pacific": "pt",
    "mez": "cet", "mesz": "cest",
}  # fmt: skip
# People go on using a name long after the law has changed, as with Pacific time in Vancouver.
_EVERYDAY_SINCE_YEAR = 2020
_ABBREVIATIONS = {
    "ACDT", "ACST", "ADT", "AEDT", "AEST", "AKDT", "AKST", "AST", "AWST", "BST", "CAT", "CDT",
    "CEST", "CET", "CHST", "CST", "CT", "EAT", "EDT", "EEST", "EET", "EST", "ET", "HDT", "HKT",
    "HST", "IDT", "IST", "JST", "KST", "MDT", "MESZ", "MEZ", "MSK", "MST", "MT", "NDT", "NST",
    "NZDT", "NZST", "PDT", "PKT", "PST", "PT", "SAST", "SST", "WAT", "WEST", "WET", "WIB", "WIT",
    "WITA",
}  # fmt: skip
_ALSO_WORDS = {
    "cat", "ct", "eat", "est", "et", "ist", "mt", "pt", "sst", "wat", "west", "wet", "wit",
}  # fmt: skip
LOCAL_NAMES = {"local", "auto", "local time"}
MEAN_TIME_NAMES = {"lmt", "local mean time", "mean solar time", "local mean solar time"}
# Xinjiang keeps Beijing's time by law, and many of its people their own.
_UNOFFICIAL = {"Asia/Urumqi"}
_FIRST_STANDARD_YEAR = 1847


def parse_zone(text: str, own: Zone | None, notes: list[str]) -> Zone:
    """Read a zone's name, offset or abbreviation. `own` is the place's own zone."""
    written = re.sub(r"^\(([^()]*)\)$", r"\1", plain(text))
    if written in _UTC_NAMES:
        return UTC_ZONE
    if offset := _OFFSET.fullmatch(written):
        return _fixed(text, offset)
    abbreviation = _abbreviation(written)
    if abbreviation or written in LOCAL_NAMES | MEAN_TIME_NAMES:
        if own is None:
            raise Refusal(f"timezone {quoted(text)} needs one place. Give a name or an offset.")
        if written in MEAN_TIME_NAMES:
            offset_s = round((own.mean_time_longitude_deg or 0.0) * SECONDS_PER_DEGREE)
            return Zone(MEAN_TIME, timezone(timedelta(seconds=offset_s), MEAN_TIME))
        return _by_abbreviation(text, abbreviation, own, notes) if abbreviation else own
    if (name := zone_names().get(written.replace(" ", "_"))) is None:
        if zone := _by_long_name(text, written, own, notes):
            return zone
        raise Refusal(f"timezone {quoted(text)} is not known. {_suggestion(written)}")
    zone = named_zone(name)
    if re.fullmatch(r"Etc/GMT[-+][1-9]\d?", name):
        notes.append(f"{name} is UTC{offset_text(zone.offset_s(0))}: these names reverse the sign.")
    return zone


def check_abbreviation(text: str, own: Zone | None, day: date) -> None:
    """Refuse an abbreviation that the place's zone uses neither in that day's year nor lately.

    This is apart from `parse_zone`, which runs before the date is known.
    """
    abbreviation = _abbreviation(plain(text).strip("()"))
    if own and abbreviation and not goes_by(own, text, day.year):
        raise Refusal(
            f"timezone {quoted(text)} was not in use in {own.name} in {day.year}. {_WAY_OUT}"
        )


def goes_by(zone: Zone, name: str, year: int) -> bool:
    """Say whether an abbreviation or a long name is a zone's own, in a given year or lately."""
    written = plain(name).strip("()")
    if abbreviation := _abbreviation(written):
        this_year = datetime.now(UTC).year
        # A zone that only gave up summer time, as Mexico City did, gave up the name of that too.
        is_given_up = re.sub("dt$", "st", abbreviation) in _abbreviations(zone, this_year)
        years = year, *range(this_year if is_given_up else _EVERYDAY_SINCE_YEAR, this_year + 1)
        return any(abbreviation in _abbreviations(zone, each) for each in years)
    # Windows' names list one zone for all that keep the same clocks.
    zones = _long_names().get(written, [])
    return zone.name in zones or (bool(zones) and not _keeps_other_clocks(zones[0], zone))


def zone_name_in(text: str) -> str | None:
    """Find a zone's long name or its abbreviation among other words, as in a column's heading."""
    for word in re.findall(r"[^\W\d_]+", text):
        if word.upper() in _ABBREVIATIONS and (word.isupper() or word.lower() not in _ALSO_WORDS):
            return str(word)
    written = plain(text)
    words = " ".join(["", *re.findall(r"[^\s()\[\],:_]+", written), ""])
    names = [name for name in _long_names() if f" {name} " in words]
    names += re.findall(r"(?<=\()(?:eastern|central|mountain|pacific)(?=\))", written)
    return max(names, key=len, default=None)


def zone_at(latitude: float, longitude: float, notes: list[str], listed: str | None = None) -> Zone:
    """Find the zone at a point. At sea it is the nautical one.

    `listed` is the zone that a town's or an airport's record gives. It settles an overlap.
    """
    names = [name for name in tzfpy.get_tzs(longitude, latitude) if name.lower() in zone_names()]
    on_land = [name for name in names if not name.startswith("Etc/")]
    if listed and not on_land and listed.lower() in zone_names():
        on_land = [listed]
    on_land.sort(key=lambda name: (name in _UNOFFICIAL, name != listed))
    zone = named_zone(on_land[0]) if on_land else fixed_zone(round(longitude / 15.0) * 3600)
    if not on_land:
        notes.append(
            advised(
                f"This point is at sea or outside any civil time zone, so times are {zone.name}.",
                "If it should be on land, check the signs: south and west are negative.",
            )
        )
    elif len(on_land) > 1:
        notes.append(
            advised(
                f"{' and '.join(on_land)} both apply here, and {zone.name} is used.",
                "Set timezone to choose the other.",
            )
        )
    elif listed and listed != zone.name and _keeps_other_clocks(listed, zone):
        notes.append(
            advised(
                f"The map of zones puts this place in {zone.name}, which is used, but its record "
                f"says {listed}.",
                "If local clocks follow that, set timezone.",
            )
        )
    return replace(zone, mean_time_longitude_deg=longitude)


def _keeps_other_clocks(name: str, zone: Zone) -> bool:
    if name.lower() not in zone_names():
        return False
    days = [date(datetime.now(UTC).year, month, 15) for month in (1, 7)]
    return any(named_zone(name).instant_s(day) != zone.instant_s(day) for day in days)


def fixed_zone(offset_s: float) -> Zone:
    """Make a zone whose clocks never change."""
    if not offset_s:
        return UTC_ZONE
    return Zone(f"UTC{offset_text(offset_s)}", timezone(timedelta(seconds=offset_s)))


def complete_zone(typed: str) -> list[str]:
    """List the IANA names of which any part begins with what was typed."""
    start = plain(typed).replace(" ", "_")
    return sorted(name for key, name in zone_names().items() if f"/{start}" in f"/{key}")


def _fixed(text: str, offset: re.Match[str]) -> Zone:
    sign, hours, minutes, seconds, fraction, packed_hours, packed_minutes = offset.groups()
    hours, minutes = hours or packed_hours, minutes or packed_minutes
    part_h = float(fraction.replace(",", ".")) if fraction else 0.0
    if part_h not in (0.0, 0.25, 0.5, 0.75):
        raise Refusal(
            f"timezone {quoted(text)} could be decimal hours or hours and minutes. Write it with "
            'a colon, as in "+05:30".'
        )
    offset_s = (int(hours) + part_h) * 3600 + int(minutes or 0) * 60 + int(seconds or 0)
    unsigned_minutes = packed_hours and not sign
    if offset_s >= _LARGEST_OFFSET_S or int(minutes or 0) > 59 or unsigned_minutes:
        raise Refusal(f"timezone {quoted(text)} is not an offset in hours from UTC. {_WAY_OUT}")
    return fixed_zone(-offset_s if sign == "-" else offset_s)


def _abbreviation(written: str) -> str | None:
    spoken = _SPOKEN.get(written, written)
    if written in _UTC_NAMES | MEAN_TIME_NAMES:
        return None
    # EST, CET and their like are IANA names too, but not what their writers mean.
    is_a_place = not zone_names().get(written, written.upper()).isupper()
    return (
        spoken if re.fullmatch("[a-z]{1,4}t|ms[kd]|wib|wita", spoken) and not is_a_place else None
    )


@lru_cache(maxsize=1_024)
def _abbreviations(zone: Zone, year: int) -> set[str]:
    """List the abbreviations that a zone used in one year, with ET for EST and EDT."""
    used = {(zone.reading(date(year, month, 15)).tzname() or "").lower() for month in range(1, 13)}
    return used | {re.sub("[sd]t$", "t", name) for name in used}


def _by_abbreviation(text: str, written: str, own: Zone, notes: list[str]) -> Zone:
    years = range(datetime.now(UTC).year, _FIRST_STANDARD_YEAR, -1)
    year = next((year for year in years if written in _abbreviations(own, year)), None)
    if year is None:
        raise Refusal(
            f"timezone {quoted(text)} is not an abbreviation that this place's zone, {own.name}, "
            f"uses, and abbreviations mean different things in different countries. {_WAY_OUT}"
        )
    if _has_summer_time(own, year):
        notes.append(
            for_caller(
                f"{written.upper()} was read as the local clock, {own.name}, whatever its offset "
                "on that date. For one fixed offset, give it as a number."
            )
        )
    return own


def _by_long_name(text: str, written: str, own: Zone | None, notes: list[str]) -> Zone | None:
    """Read a name such as Pacific Daylight Time, or Windows' W. Europe Standard Time."""
    names = _long_names()
    written = re.sub("daylight savings? time", "daylight time", written)
    # Windows shows "(UTC-08:00) Pacific Time (US & Canada)".
    written = re.sub(r"^\(utc[-+][\d:]+\) | \(us & canada\)$", "", written)
    if not (zones := names.get(written)):
        return None
    if own and own.name not in zones:
        # Australians leave out the first word of Australian Eastern Standard Time.
        fuller = (
            name for name in names if name.endswith(f" {written}") and own.name in names[name]
        )
        if name := next(fuller, None):
            raise Refusal(
                f"timezone {quoted(text)} could be {zones[0]}, or this place's {name.title()}. "
                + _WAY_OUT
            )
    zone = own if own and own.name in zones else named_zone(zones[0])
    if _has_summer_time(zone, datetime.now(UTC).year):
        notes.append(
            for_caller(
                f"{quoted(text)} was read as {zone.name}, with its summer and winter time. For "
                "one fixed offset, give it as a number."
            )
        )
    return zone


@cache
def _long_names() -> dict[str, list[str]]:
    return dict(json.loads(LONG_NAMES_PATH.read_text("utf-8")))


def _has_summer_time(zone: Zone, year: int) -> bool:
    return len({zone.reading(date(year, month, 15)).utcoffset() for month in (1, 7)}) > 1


def _suggestion(written: str) -> str:
    regional = {key: name for key, name in zone_names().items() if "/" in key}
    by_town = {key.rpartition("/")[2]: name for key, name in regional.items()}
    spelt = written.replace(" ", "_")[:60]
    options = regional if "/" in spelt else by_town
    close = [options[key] for key in difflib.get_close_matches(spelt, options, n=2, cutoff=0.8)]
    return f"Did you mean {' or '.join(close)}? {_WAY_OUT}" if close else _WAY_OUT


@lru_cache(maxsize=128)
def named_zone(name: str) -> Zone:
    """Load a zone by its IANA name, with its own history before 1970."""
    return Zone(name, packaged_rules(name), partial(_own_history, name))


@lru_cache(maxsize=128)
def packaged_rules(name: str) -> tzinfo:
    """Load a zone's rules from tzdata. Before 1970 they may be a neighbour's."""
    with resources.files("tzdata").joinpath("zoneinfo", *name.split("/")).open("rb") as file:
        return ZoneInfo.from_file(file, key=name)


@cache
def zone_names() -> dict[str, str]:
    """Return every IANA name, keyed by its lower case."""
    names = resources.files("tzdata").joinpath("zones").read_text(encoding="ascii").split()
    return {name.lower(): name for name in names if name != "Factory"}


@lru_cache(maxsize=128)
def _own_history(name: str) -> tzinfo:
    with zipfile.ZipFile(HISTORY_PATH) as archive:
        if name not in archive.namelist():
            return packaged_rules(name)
        with archive.open(name) as file:
            return ZoneInfo.from_file(file, key=name)
