"""The arguments of a journey: its stops, and when it leaves and arrives."""

from datetime import timedelta
from typing import Annotated, NamedTuple

from sun_mcp import limits
from sun_mcp.common.requests import Date, TimeText
from sun_mcp.common.sky import precise_sun
from sun_mcp.core.earth import Route
from sun_mcp.core.sky.journey import Journey
from sun_mcp.core.units import DAY_S, MINUTE_S
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import Kind, NeverZero, Request, optional, required
from sun_mcp.inputs.site import Site, look_up_stops, site_at
from sun_mcp.inputs.times.clock import parse_clock
from sun_mcp.inputs.times.timestamps import split_timestamp
from sun_mcp.inputs.when import resolve_moment
from sun_mcp.refusal import Refusal, quoted, reading
from sun_mcp.render.phrases import duration

_FLYING_KM_H, _FASTEST_AIRLINER_KM_H, _CRUISE_M = 400.0, 1_300.0, 11_000.0
_DRIVING_KM_H = 120.0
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
    arrival_time: TimeText = optional("Local at the destination. Or give:")
    duration_min: float | None = optional("The time on the way.", 1, limits.JOURNEY_MIN)
    cruise_height_m: Annotated[float | None, NeverZero()] = optional(
        "Default 11000 at a plane's speed, else 0.", 0, 20_000
    )

    def itinerary(self, call: Call) -> Itinerary:
        if not self.arrival_time and not self.duration_min:
            raise Refusal("Give arrival_time (local at the destination) or duration_min.")
        stops, route = self._route(call.notes)
        start_s = _instant_s("departure_time", stops[0], self.date, self.departure_time, call)
        duration_s = self._duration_s(stops[-1], start_s, call)
        speed_km_h = route.length_m / duration_s * 3.6
        if speed_km_h > _FASTEST_AIRLINER_KM_H:
            call.notes.append(
                f"That is {speed_km_h:,.0f} km/h, faster than any airliner. Check the places, and "
                "if it arrives on a later day, give duration_min."
            )
        cruise_m = self.cruise_height_m or (_CRUISE_M if speed_km_h > _FLYING_KM_H else 0.0)
        if not cruise_m and speed_km_h > _DRIVING_KM_H:
            call.notes.append(
                f"At {speed_km_h:.0f} km/h it was taken to stay on the ground. For a flight give "
                "cruise_height_m, which lengthens the day."
            )
        return Itinerary(stops, Journey(route, start_s, duration_s, cruise_m))

    def _route(self, notes: list[str]) -> tuple[list[Site], Route]:
        via = [("via", text.strip()) for text in (self.via or "").split(";") if text.strip()]
        named = [("origin", self.origin), *via, ("destination", self.destination)]
        spots = look_up_stops(named, notes)
        stops = [site_at(spot, None, notes) for spot in spots]
        route = Route([(stop.latitude, stop.longitude) for stop in stops])
        for start, end, leg_m in zip(stops, stops[1:], route.legs_m, strict=False):
            if leg_m < 1.0:
                raise Refusal(f"The journey stays {start.where}. Give different stops in a row.")
            if leg_m > _OPPOSITE_M:
                raise Refusal(
                    f"{start.label} and {end.label} are on opposite sides of the Earth, so there "
                    "is no single shortest route. Give via: a place on the way."
                )
        return stops, route

    def _duration_s(self, end: Site, start_s: float, call: Call) -> float:
        given_s = (self.duration_min or 0.0) * MINUTE_S
        if not self.arrival_time:
            return given_s
        # Beside a duration, the arrival is the one nearest to it.
        after_s = max(start_s, start_s + given_s - DAY_S / 2.0)
        duration_s = _arrival_s(end, self.arrival_time, after_s, call) - start_s
        if not 0.0 < duration_s <= limits.JOURNEY_MIN * MINUTE_S:
            raise Refusal(
                f"arrival_time {quoted(self.arrival_time)} must be after the departure, and within "
                f"{limits.JOURNEY_MIN // 1440} days of it."
            )
        if given_s and abs(duration_s - given_s) > MINUTE_S:
            raise Refusal(
                f"arrival_time makes the journey {duration(duration_s / 3600)}, but duration_min "
                f"is {self.duration_min:g}. Give only one."
            )
        return duration_s


def _arrival_s(end: Site, text: str, after_s: float, call: Call) -> float:
    """Find when a clock time next comes at the destination, unless it has a date of its own."""
    if split_timestamp(text)[0]:
        return _instant_s("arrival_time", end, None, text, call)
    with reading("arrival_time", text, "It must be a clock time, such as 18:30."):
        clock = parse_clock(text, [])
    now = end.zone.local(after_s)
    day = now.date() - timedelta(days=bool(clock.zone))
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
