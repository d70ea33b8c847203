"""Time zones: by name, by offset, by a local abbreviation, or from coordinates."""

import difflib
import re
from datetime import UTC, datetime, timedelta, timezone
from functools import cache, lru_cache
from importlib import resources
from zoneinfo import ZoneInfo

import tzfpy

from sun_mcp.core.localtime import UTC_ZONE, Zone, offset_text
from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Refusal, quoted

_UTC_NAMES = {"utc", "gmt", "z", "ut", "zulu", "etc/utc"}
_OFFSET = re.compile(
    r"(?:utc|gmt|ut)? ?([-+])? ?"
    r"(?:(\d{1,2})(?::(\d\d)(?::(\d\d))?|([.,]\d{1,2}))?|(\d\d?)(\d\d)) ?h?"
)
_LARGEST_OFFSET_S = 16 * 3600  # Manila's mean time before 1845 comes closest.
_WAY_OUT = 'Give an IANA name such as "Asia/Tokyo" or an offset such as "+05:30", or leave it out.'
_SPOKEN = {
    "eastern": "et", "central": "ct", "mountain": "mt", "pacific": "pt",
    "mez": "cet", "mesz": "cest",
}  # fmt: skip


def parse_zone(text: str, own: Zone, notes: list[str]) -> Zone:
    """The zone that `text` names. `own` is the place's own."""
    written = plain(text).strip("()")
    if written in _UTC_NAMES:
        return UTC_ZONE
    if written in ("local", "auto", "local time"):
        return own
    if offset := _OFFSET.fullmatch(written):
        return _fixed(text, offset)
    spoken = _SPOKEN.get(written.removesuffix(" time"), written)
    name = zone_names().get(written.replace(" ", "_"))
    # EST, CET and their like are IANA names too, but not what their writers mean.
    if re.fullmatch("[a-z]{1,4}t|msk|wib|wita", spoken) and (name is None or name.isupper()):
        return _by_abbreviation(text, spoken, own, notes)
    if name is None:
        raise Refusal(f"timezone {quoted(text)} is not known. {_suggestion(written)}")
    zone = named_zone(name)
    if re.fullmatch(r"Etc/GMT[-+][1-9]\d?", name):
        notes.append(f"{name} is UTC{offset_text(zone.offset_s(0))}: these names reverse the sign.")
    return zone


def zone_at(latitude: float, longitude: float, notes: list[str]) -> Zone:
    """The zone at a point. At sea it is the nautical one."""
    names = [name for name in tzfpy.get_tzs(longitude, latitude) if name.lower() in zone_names()]
    on_land = [name for name in names if not name.startswith("Etc/")]
    if not on_land:
        zone = fixed_zone(round(longitude / 15.0) * 3600)
        notes.append(
            f"This point is at sea or outside any civil time zone, so times are {zone.name}. "
            "If it should be on land, check the signs: south and west are negative."
        )
        return zone
    if len(on_land) > 1:
        notes.append(f"{' and '.join(on_land)} both apply here. Set timezone to choose the other.")
    return named_zone(on_land[0])


@lru_cache(maxsize=128)
def named_zone(name: str) -> Zone:
    """Read from the tzdata package, so that the host's own zone files change nothing."""
    with resources.files("tzdata").joinpath("zoneinfo", *name.split("/")).open("rb") as file:
        return Zone(name, ZoneInfo.from_file(file, key=name))


def fixed_zone(offset_s: float) -> Zone:
    """A zone whose clocks never change."""
    if not offset_s:
        return UTC_ZONE
    return Zone(f"UTC{offset_text(offset_s)}", timezone(timedelta(seconds=offset_s)))


@cache
def zone_names() -> dict[str, str]:
    """Every IANA name, by its lower case."""
    names = resources.files("tzdata").joinpath("zones").read_text(encoding="ascii").split()
    return {name.lower(): name for name in names if name != "Factory"}


def complete_zone(typed: str) -> list[str]:
    """IANA names of which any part begins so."""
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


def _by_abbreviation(text: str, written: str, own: Zone, notes: list[str]) -> Zone:
    this_year = datetime.now(UTC).year
    samples = [datetime(this_year, month, 15, tzinfo=own.rules) for month in (1, 7)]
    used = {(sample.tzname() or "").lower() for sample in samples}
    if written not in used | {re.sub("[sd]t$", "t", name) for name in used}:
        raise Refusal(
            f"timezone {quoted(text)} is not an abbreviation that this place's zone, {own.name}, "
            f"uses, and abbreviations mean different things in different countries. {_WAY_OUT}"
        )
    if len(used) > 1:
        notes.append(
            f"{written.upper()} was read as the local clock, {own.name}, with its summer and "
            "winter time. For one fixed offset, give it as a number."
        )
    return own


def _suggestion(written: str) -> str:
    regional = {key: name for key, name in zone_names().items() if "/" in key}
    by_town = {key.rpartition("/")[2]: name for key, name in regional.items()}
    spelt = written.replace(" ", "_")[:60]
    options = regional if "/" in spelt else by_town
    close = [options[key] for key in difflib.get_close_matches(spelt, options, n=2, cutoff=0.8)]
    return f"Did you mean {' or '.join(close)}? {_WAY_OUT}" if close else _WAY_OUT
