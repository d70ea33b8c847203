"""Which side to sit on, and when the Sun sets on board."""

import re
from collections import Counter
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import numpy as np
from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.requests import Brief, StepMinutes
from sun_mcp.common.sky import Elevation, Location
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.sky.journey import OnBoard
from sun_mcp.core.units import HOUR_S, MINUTE_S
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Result, Timestamp
from sun_mcp.render import phrases
from sun_mcp.render.answer import CHARTED, Answer
from sun_mcp.render.drawings import Heading, JourneyChart
from sun_mcp.render.table import Row, Table, TimeColumn, bearings, numbers
from sun_mcp.tools.sun_on_journey.itinerary import Itinerary, ItineraryRequest

Side = Literal["left", "right"]
_EVENTS_TOLD, _WORTH_TELLING_SHARE = 2, 0.1
_AIRPORT_WORDS = re.compile(r" International| Airport| \(.*")


class JourneyRequest(ItineraryRequest):
    step_minutes: StepMinutes = optional("Between rows. Default 30.", default=30)
    brief: Brief = False


class JourneyEvent(Part):
    name: Literal["sunrise", "sunset"]
    time_utc: str
    elapsed_min: float
    latitude: float
    longitude: float
    side: Side


class JourneyRow(Part):
    time_utc: str
    latitude: float
    longitude: float
    heading_deg: float
    elevation_deg: Elevation
    relative_bearing_deg: float = Field(description="From ahead, -180 to 180: right is positive.")
    side: Side | None = Field(description="Null with the Sun down, or at a stop.")


class JourneyResult(Result):
    origin: Location
    destination: Location
    departure: Timestamp
    arrival: Timestamp
    distance_km: float
    duration_min: float
    stopped_min: float = Field(
        description="At the stops. The minutes of sun and dark leave it out."
    )
    cruise_height_m: float = Field(description="Of the highest leg.")
    sun_left_min: float = Field(description="Left and right are as you face forward.")
    sun_right_min: float
    sun_down_min: float
    dark_min: float = Field(description="With the Sun below -6°, past civil twilight.")
    shady_side: Literal["left", "right", "either"] = Field(
        description="By the light that falls on the side windows."
    )
    events: list[JourneyEvent]
    rows: list[JourneyRow]


@dataclass(frozen=True)
class SunOnBoard:
    """Where the Sun is on a journey: the minutes on each side, its risings, and a row a step."""

    itinerary: Itinerary
    departure: datetime
    arrival: datetime
    minutes: Row
    """The result's fields from `sun_left_min` to `dark_min`."""
    end_on_min: float
    shady_side: str
    events: Table
    rows: Table
    is_brief: bool


def result_of(found: SunOnBoard) -> JourneyResult:
    stops, journey = found.itinerary
    return JourneyResult.made_of(
        found,
        origin=Location.of(stops[0]),
        destination=Location.of(stops[-1]),
        distance_km=round(journey.route.length_m / 1000.0, 1),
        duration_min=round(journey.duration_s / MINUTE_S, 1),
        stopped_min=round(journey.stopped_s / MINUTE_S, 1),
        cruise_height_m=journey.cruise_m.max(),
        rows=[] if found.is_brief else found.rows,
        **vars(found.minutes),
    )


def present(found: SunOnBoard, request: JourneyRequest) -> Answer:
    stops, journey = found.itinerary
    ends = " to ".join(_AIRPORT_WORDS.sub("", stop.label) for stop in (stops[0], stops[-1]))
    leaves, arrives = phrases.moment(found.departure), phrases.moment(found.arrival)
    distance = f"{journey.route.length_m / 1000.0:,.0f} km"
    height = "at ground level"
    if journey.cruise_m.any():
        heights = " and ".join(
            request.ruler.length(at_m, ",.0f") for at_m in dict.fromkeys(journey.cruise_m)
        )
        height = f"at {heights}, with 20 minutes to climb and 20 to descend"
    coordinates = f"{stops[0].coordinates} to {stops[-1].coordinates}"
    details = f"Leaves {leaves}  ·  {distance}  ·  an estimate"
    return Answer(
        title=f"Sun on the journey: {ends}, {found.departure.date()}",
        headline=f"From {stops[0].label} at {leaves} to {stops[-1].label} at {arrives}, "
        f"{_advice(found)}{_events(found)} This is an estimate: real routes differ.",
        facts={"Distance": distance, "Time": _told(journey.duration_s / MINUTE_S)},
        tables=[found.events] if found.is_brief else [found.events, found.rows],
        data=found.rows,
        charts=[JourneyChart(Heading(ends, coordinates, details), journey)],
        assumptions=[
            f"Stops: {'; '.join(map(sentences.place, stops))}.",
            f"The route is the shortest line between them, at one speed, {height}. Left (port) and "
            "right (starboard) are as you face forward. There is no cloud or hill.",
            "It is not a logbook entry, or a ruling on night flying, prayer or fasting.",
        ],
    )


@tool("Sun on a journey", "times", CHARTED, result=result_of, words=present)
def sun_on_journey(request: JourneyRequest, call: Call) -> SunOnBoard:
    """Which side of a plane, ship, train or bus is shaded, when the Sun rises or sets on board, and
    how much of the trip is dark. For glare on a daily drive, use find_sun_times."""
    itinerary = stops, journey = request.itinerary(call)
    steps_s = np.arange(0.0, journey.duration_s - 0.5, request.step_minutes * MINUTE_S)
    if call.is_export or not request.brief:
        call.check_rows(steps_s.size + 1, "Raise step_minutes")
    call.begin_work(is_heavy=True)

    whole, (events, is_rise) = journey.whole, journey.crossings()
    rows = journey.view(np.append(steps_s, journey.duration_s))
    is_right = whole.relative_deg > 0.0
    minutes = Row(
        sun_left_min=round(journey.minutes(whole.is_up & ~is_right), 1),
        sun_right_min=round(journey.minutes(whole.is_up & is_right), 1),
        sun_down_min=round(journey.minutes(~whole.is_up), 1),
        dark_min=round(journey.dark_min(), 1),
    )
    return SunOnBoard(
        itinerary=itinerary,
        departure=stops[0].zone.local(journey.start_s),
        arrival=stops[-1].zone.local(journey.start_s + journey.duration_s),
        minutes=minutes,
        end_on_min=journey.end_on_min(),
        shady_side=journey.shady_side(),
        is_brief=request.brief,
        events=Table.of(
            "Sunrise and sunset on board",
            name=np.where(is_rise, "sunrise", "sunset").tolist(),
            time_utc=TimeColumn(UTC_ZONE, journey.start_s + events.elapsed_s),
            elapsed_min=numbers(events.elapsed_s / MINUTE_S, 1),
            latitude=numbers(events.latitude, 3),
            longitude=numbers(events.longitude, 3),
            side=_sides(events),
        ),
        rows=Table.of(
            f"On the way, from {UTC_ZONE.local(journey.start_s):%H:%M} UTC",
            time_utc=TimeColumn(UTC_ZONE, journey.start_s + rows.elapsed_s),
            latitude=numbers(rows.latitude, 3),
            longitude=numbers(rows.longitude, 3),
            heading_deg=bearings(rows.heading_deg, 2),
            elevation_deg=numbers(rows.elevation_deg, 2),
            relative_bearing_deg=numbers(rows.relative_deg, 2),
            side=np.where(
                rows.is_up & ~rows.is_stopped, np.array(_sides(rows), object), np.array(None)
            ).tolist(),
        ),
    )


def _sides(view: OnBoard) -> list[str]:
    return ["right" if angle_deg > 0.0 else "left" for angle_deg in view.relative_deg]


def _told(minutes: float) -> str:
    return phrases.duration(minutes * MINUTE_S / HOUR_S)


def _advice(found: SunOnBoard) -> str:
    """Say which side to sit on, and how long the Sun is on each side or down."""
    left_min, right_min = found.minutes.sun_left_min, found.minutes.sun_right_min
    down_min, dark_min = found.minutes.sun_down_min, found.minutes.dark_min
    parts = {"on the left": left_min, "on the right": right_min, "down": down_min}
    spells = ", ".join(f"{where} for {_told(time)}" for where, time in parts.items() if time >= 0.5)
    dark = f" ({_told(dark_min)} past civil twilight)" if dark_min >= 0.5 else ""
    advice = f"sit on the {found.shady_side} for shade"
    if found.shady_side == "either":
        advice = "neither side is much shadier"
    told = f"{advice}. The Sun is {spells or 'barely seen'}{dark}."
    if stopped_s := found.itinerary.journey.stopped_s:
        told += f" That leaves out {_told(stopped_s / MINUTE_S)} at the stops."
    if (end_on_min := found.end_on_min) >= max((left_min + right_min) * _WORTH_TELLING_SHARE, 1.0):
        told += f" For {_told(end_on_min)} of its time up, it is nearly ahead, behind or overhead."
    return told


def _events(found: SunOnBoard) -> str:
    """Tell each sunrise and sunset, or on a journey of days, how many fall on each side."""
    stops, journey = found.itinerary
    told = ""
    if found.events.size > _EVENTS_TOLD:
        counts = Counter((event.name, event.side) for event in found.events.rows())
        each = [f"{phrases.counted(n, name)} on the {side}" for (name, side), n in counts.items()]
        return f" It has {phrases.listed(each)}."
    for event in found.events.rows():
        utc_s = journey.start_s + round(event.elapsed_min) * MINUTE_S
        start, end = (f"{stop.zone.local(utc_s):%H:%M}" for stop in (stops[0], stops[-1]))
        clocks = (
            start if start == end else f"{start} by the origin's clock, {end} by the destination's"
        )
        after = f"after {_told(event.elapsed_min)}"
        told += f" {event.name.capitalize()} is {after}, on the {event.side} ({clocks})."
    return told
