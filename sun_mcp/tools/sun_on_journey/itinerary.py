"""The arguments of a journey: its stops, and when it leaves and arrives."""

import re
from datetime import timedelta
from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from sun_mcp import limits
from sun_mcp.common.requests import Date, TimeText
from sun_mcp.common.sites.folder import SiteFolder
from sun_mcp.common.sky import precise_sun
from sun_mcp.core.earth import Route
from sun_mcp.core.sky.journey import Journey
from sun_mcp.core.units import DAY_S, HOUR_S, MINUTE_S, Floats
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import Kind, RarelyZero, Request, optional, required
from sun_mcp.inputs.moments import resolve_moment
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.site import Site, look_up_stops, site_at
from sun_mcp.inputs.spelling import plain
from sun_mcp.inputs.times.clock import parse_clock
from sun_mcp.inputs.times.timestamps import split_timestamp
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, quoted, reading
from sun_mcp.render.phrases import counted, duration

_FLYING_KM_H, _FASTEST_AIRLINER_KM_H, _CRUISE_M = 400.0, 1_300.0, 11_000.0
_DRIVING_KM_H = 120.0
# A short flight climbs 20 m for each kilometre of its length.
_HOP_M_PER_M, _LOWEST_HOP_M = 0.02, 1_000.0
_LATER = (
    'If it arrives on a later day, add that to arrival_time, as in "16:10+2", or give duration_min.'
)
_DAYS_LATER = re.compile(
    r"(?P<clock>.+?)(?<!utc)(?<!gmt)(?<!utc )(?<!gmt )(?<!z),? ?\(?(?:"
    r"(?:the )?(?:next|following|(?P<back>previous)) (?:day|morning)"
    r"|(?P<days>\+ ?(?:10|[1-9])|-1|[-+] ?\d\d?(?= ?d))(?P<unit> ?d(?:ays?)?)?)\)?"
)
# No flight lands more days later than this, so a larger number may as well be a UTC offset.
_MOST_DAYS_OF_A_FLIGHT = 3
# Within about 100 km of the antipodes, very different routes are equally short.
_OPPOSITE_M = 19_900_000.0


class Itinerary(NamedTuple):
    """The stops, both ends included, and the journey through them."""

    stops: list[Site]
    journey: Journey


class ItineraryRequest(Request):
    """The arguments that give a journey. Times are local at each end."""

    origin: str = required('Town, airport code or "lat, lon".')
    destination: str = required("Written as origin is.")
    via: str | None = optional("Stops on the way, separated by ;")
    date: Date = None
    departure_time: Annotated[str, Kind("str | Time | DateTime")] = required(
        "Local at the origin: 13:30."
    )
    arrival_time: TimeText = optional('Local at the destination; days later: "18:05+7d".')
    duration_min: float | None = optional(
        "Or this, with any stops. If both are unknown, estimate it, and say so.",
        1,
        limits.JOURNEY_MIN,
    )
    stop_minutes: list[Annotated[float, Field(ge=0, le=limits.JOURNEY_MIN)]] | None = optional(
        "The wait at each stop in via."
    )
    cruise_height_m: Annotated[float | None, RarelyZero()] = optional(
        "Default: by the speed and the airports.", 0, 20_000
    )

    def itinerary(self, call: Call) -> Itinerary:
        """Resolve the stops and the times, and choose the height of each leg."""
        if not self.arrival_time and not self.duration_min:
            raise Refusal("Give arrival_time (local at the destination) or duration_min.")
        localities, stops, route = self._route(call)
        start_s = _instant_s("departure_time", stops[0], self.date, self.departure_time, call)
        duration_s = self._duration_s(stops, start_s, call)
        stops_s = self._stops_s(len(stops) - 2, duration_s, call.notes)
        speed_km_h = route.length_m / (duration_s - stops_s.sum()) * 3.6
        if speed_km_h > _FASTEST_AIRLINER_KM_H:
            call.notes.append(
                advised(
                    f"That is {speed_km_h:,.0f} km/h, faster than any airliner.",
                    f"Check the places. {_LATER}",
                )
            )
        cruise_m = self._cruise_m(localities, route, speed_km_h, call.notes)
        return Itinerary(stops, Journey(route, start_s, duration_s, cruise_m, stops_s))

    def _stops_s(self, count: int, duration_s: float, notes: list[str]) -> Floats:
        """Read the wait at each of `count` stops on the way."""
        if not self.stop_minutes:
            if count:
                notes.append(
                    for_caller(
                        "The stops in via took no time. If they do, give stop_minutes.",
                        "The stops on the way take no time.",
                    )
                )
            return np.zeros(count)
        if len(self.stop_minutes) != count:
            raise Refusal(
                f"stop_minutes has {counted(len(self.stop_minutes), 'length')}, and via "
                f"{counted(count, 'stop')}. Give one for each, with 0 for no wait."
            )
        if sum(self.stop_minutes) + 1.0 > duration_s / MINUTE_S:
            raise Refusal(
                f"stop_minutes add up to {sum(self.stop_minutes):g}, which leaves no time to "
                f"travel: the whole journey, with stops, is {duration_s / MINUTE_S:.0f} minutes."
            )
        return np.array([minutes * MINUTE_S for minutes in self.stop_minutes])

    def _cruise_m(
        self, localities: list[Locality], route: Route, speed_km_h: float, notes: list[str]
    ) -> Floats:
        """Choose each leg's height: as given, by the speed, or by its length between airports."""
        if self.cruise_height_m is not None:
            return np.full(route.legs_m.size, self.cruise_height_m)
        is_hop = np.array(
            [start.is_airport and end.is_airport for start, end in pairwise(localities)]
        )
        hops_m = (route.legs_m * _HOP_M_PER_M).clip(_LOWEST_HOP_M, _CRUISE_M).round()
        cruise_m = np.where(is_hop, hops_m, 0.0)
        at_speed = f"At {speed_km_h:,.0f} km/h"
        if speed_km_h > _FLYING_KM_H:
            cruise_m[:] = _CRUISE_M
            if not is_hop.all() and speed_km_h <= _FASTEST_AIRLINER_KM_H:
                notes.append(advised(f"{at_speed} it was taken to be a flight.", _LATER))
        elif is_hop.any():
            notes.append(
                advised(
                    f"Between airports it was taken to fly, at up to {cruise_m.max():,.0f} m.",
                    "For another height, give cruise_height_m.",
                )
            )
        elif speed_km_h > _DRIVING_KM_H:
            notes.append(
                advised(
                    f"{at_speed} it was taken to stay on the ground.",
                    "For a flight give cruise_height_m, which lengthens the day.",
                )
            )
        notes += self.zero_note("cruise_height_m", "it flies") if cruise_m.any() else []
        return cruise_m

    def _route(self, call: Call) -> tuple[list[Locality], list[Site], Route]:
        """Look up the stops and join them, or refuse a leg that has no single shortest route."""
        via = [("via", text.strip()) for text in (self.via or "").split(";") if text.strip()]
        named = [("origin", self.origin), *via, ("destination", self.destination)]
        saved = {text: SiteFolder(call.settings).locality(text, call) for _, text in named}
        localities = look_up_stops(named, call.notes, saved)
        stops = [call.placed(site_at(locality, None, call.notes)) for locality in localities]
        route = Route([(stop.latitude, stop.longitude) for stop in stops])
        for start, end, leg_m in zip(stops, stops[1:], route.legs_m, strict=False):
            if leg_m < 1.0:
                raise Refusal(f"The journey stays {start.where}. Give different stops in a row.")
            if leg_m > _OPPOSITE_M:
                raise Refusal(
                    f"{start.label} and {end.label} are on opposite sides of the Earth, so there "
                    "is no single shortest route. Give via: a place on the way."
                )
        return localities, stops, route

    def _duration_s(self, stops: list[Site], start_s: float, call: Call) -> float:
        """Find how long the journey takes, from its arrival or its duration. Both must agree."""
        given_s = (self.duration_min or 0.0) * MINUTE_S
        if not self.arrival_time:
            return given_s
        later = _days_later(self.arrival_time)
        if later and later.may_be_offset_of(stops, start_s):
            call.notes.append(
                for_caller(
                    f"In arrival_time, +{later.days} was read as a UTC offset. If it is days, "
                    f'write "+{later.days} days".'
                )
            )
            later = None
        if later:
            day = stops[0].zone.local(start_s).date() + timedelta(days=later.days)
            end_s = _instant_s("arrival_time", stops[-1], day.isoformat(), later.clock, call)
            hint = "" if later.has_unit else " A UTC offset needs its colon, as in +01:00."
            call.notes.append(
                for_caller(
                    f"arrival_time {quoted(self.arrival_time)} was read as {later.clock} on "
                    f"{day}, counted from the departure's date.{hint}"
                )
            )
        else:
            # Beside a duration, the arrival is the one nearest to it.
            after_s = max(start_s, start_s + given_s - DAY_S / 2.0)
            end_s = _arrival_s(stops[-1], self.arrival_time, after_s, call)
        duration_s = end_s - start_s
        if not 0.0 < duration_s <= limits.JOURNEY_MIN * MINUTE_S:
            raise Refusal(
                f"arrival_time {quoted(self.arrival_time)} must be after the departure, and within "
                f"{limits.JOURNEY_MIN // 1440} days of it."
            )
        if given_s and abs(duration_s - given_s) > MINUTE_S:
            raise Refusal(
                f"arrival_time makes the journey {duration(duration_s / HOUR_S)}, but duration_min "
                f"is {self.duration_min:g}. Give only one."
            )
        return duration_s


class _Later(NamedTuple):
    """An arrival as a ticket prints it: a clock time, and the days since the departure's date."""

    clock: str
    days: int
    has_unit: bool

    def may_be_offset_of(self, stops: list[Site], utc_s: float) -> bool:
        """Say whether the number, too large for a flight, is near some stop's hours from UTC.

        It may be an hour out, since people forget summer time.
        """
        is_near = any(abs(stop.zone.offset_s(utc_s) / HOUR_S - self.days) <= 1.0 for stop in stops)
        return is_near and self.days > _MOST_DAYS_OF_A_FLIGHT and not self.has_unit


def _days_later(text: str) -> _Later | None:
    """Read `18:05+1` or `18:05 next day`. After a date of its own, `+1` is an offset."""
    if not (found := _DAYS_LATER.fullmatch(plain(text))) or split_timestamp(found["clock"])[0]:
        return None
    days = found["days"] or ("-1" if found["back"] else "1")
    return _Later(found["clock"], int(days.replace(" ", "")), bool(found["unit"]))


def _arrival_s(end: Site, text: str, after_s: float, call: Call) -> float:
    """Find when a clock time next comes at the destination, unless it has a date of its own."""
    if split_timestamp(text)[0]:
        return _instant_s("arrival_time", end, None, text, call)
    with reading("arrival_time", text, "It must be a clock time, such as 18:30."):
        clock = parse_clock(text, [])
    now = end.zone.local(after_s)
    day = now.date() - timedelta(days=1 if clock.zone else 0)
    if not clock.zone and clock.seconds <= now.hour * 3600 + now.minute * 60 + now.second:
        day += timedelta(days=1)
    while (utc_s := _instant_s("arrival_time", end, day.isoformat(), text, call)) <= after_s:
        day += timedelta(days=1)
    return utc_s


def _instant_s(argument: str, site: Site, date: str | None, time: str, call: Call) -> float:
    try:
        moment = resolve_moment(site, date, time, now_s=call.now_s, notes=call.notes)
        return float(moment.utc_s(precise_sun(moment.day)).item())
    except Refusal as cause:
        raise Refusal(f"{argument}: {cause}") from None
