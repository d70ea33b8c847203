"""From a reading of the clock to its instant, across clock changes and leap seconds."""

import re
from datetime import date, datetime, timedelta

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.timescales import precedes_leap_second
from sun_mcp.core.units import DAY_S
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.times.clock import RANGE_WAY_OUT, Clock
from sun_mcp.inputs.times.zones import check_abbreviation, parse_zone
from sun_mcp.refusal import Refusal


def instant_s(site: Site, day: date, clock: Clock, notes: list[str]) -> float:
    """A skipped reading is refused, and a repeated one is the first."""
    zone = site.zone
    if clock.zone:
        zone = parse_zone(clock.zone, site.own_zone or site.zone, notes)
        check_abbreviation(clock.zone, site.own_zone or site.zone, day)
    if clock.seconds == DAY_S:
        return zone.span_s(day, day)[1]
    reading = zone.reading(day, clock.time_of_day)
    if (
        clock.may_be_range
        and reading.utcoffset() != site.zone.reading(day, reading.time()).utcoffset()
    ):
        raise Refusal(
            f"time {reading:%H:%M}{clock.zone} looks like a range. {RANGE_WAY_OUT} If it is a time "
            f"and its UTC offset, write {reading:%H:%M:%S}{clock.zone}."
        )
    if clock.is_leap_second:
        if not precedes_leap_second(reading.timestamp()):
            raise Refusal(
                f"There was no leap second at {reading:%H:%M}:60 on {day} in {zone.name}."
            )
        notes.append("The leap second is taken as the second before it, at most 0.004° away.")
    first_s, second_s = reading.timestamp(), reading.replace(fold=1).timestamp()
    if first_s > second_s:
        raise Refusal(_skipped(zone, reading, second_s, first_s))
    if first_s < second_s:
        named = re.sub(r"\W", "", clock.zone or "").upper()
        if named and named == zone.local(second_s).tzname() != zone.local(first_s).tzname():
            return second_s
        notes.append(
            f"{reading:%H:%M} happens twice on {day}, and the first is used. For the second, give "
            f"time {zone.stamp(second_s)}."
        )
    return first_s


def _skipped(zone: Zone, reading: datetime, before_s: float, after_s: float) -> str:
    jump_s = (zone.changes_s(before_s, after_s) or [after_s])[0]
    lands = zone.local(jump_s)
    leaves = lands - timedelta(seconds=round(after_s - before_s))
    return (
        f"{reading:%H:%M} does not exist on {reading.date()} in {zone.name}: clocks jump from "
        f"{leaves:%H:%M} to {lands:%H:%M}. Give a time outside that gap."
    )
