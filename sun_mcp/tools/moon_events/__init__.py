"""Moonrise, moonset, phases and dark nights, and where the Moon is."""

from dataclasses import replace
from datetime import date, timedelta

from pydantic import Field

from sun_mcp.common import sentences
from sun_mcp.common.calendar_uids import CalendarEntries
from sun_mcp.common.date_spans import check_days, with_fitting_step
from sun_mcp.common.requests import Brief, StepDays, TimeText, WhereAndDates, dates_in
from sun_mcp.common.sky import Azimuth, PlacedResult
from sun_mcp.core.sky.moon import Quarter
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Period, Timestamp
from sun_mcp.inputs.moments import Moment, resolve_moment
from sun_mcp.inputs.when import Dates
from sun_mcp.render import phrases
from sun_mcp.render.answer import DATED, Answer, CalendarEvent, figures_of
from sun_mcp.render.cells import facts_of, heading
from sun_mcp.render.drawings import Heading, MoonNights
from sun_mcp.render.table import Table
from sun_mcp.tools.moon_events.findings import MoonDays, Phase
from sun_mcp.tools.moon_events.words import missing_and_doubled, moon_headline

_MONTH_DAYS = 31


class MoonRequest(WhereAndDates):
    time: TimeText = optional('Adds where it is then, on start_date: "now", 22:30, "sunset".')
    step_days: StepDays = None
    brief: Brief = False

    @property
    def is_about_the_sun(self) -> bool:
        return False

    def when(self, call: Call) -> tuple[Dates, Moment | None]:
        """Resolve the dates, and the moment if there is one. A time may bring the first date."""
        site, moment, start = self.site(call), None, self.start_date
        if self.time:
            moment = resolve_moment(site, start, self.time, now_s=call.now_s, notes=call.notes)
            start = f"{moment.night_of} night" if moment.night_of else str(moment.day.first)
        dated = self.model_copy(update={"start_date": start})
        dates = dates_in(dated, "start_date", "end_date", site, call)
        # A row has the night after its date, and in the small hours tonight is yesterday's.
        if dates.first_part and (evening := dates.first_part.night_of):
            dates = replace(dates, first=evening, last=evening if dates.lone_night else dates.last)
        return dates, moment


class Night(Part):
    date: str
    dark_periods: list[Period] = Field(
        description="The Sun below −18° and the Moon down, in the night after this date's noon."
    )
    dark_h: float


class MoonDay(Part):
    date: str
    moonrise: Timestamp | None = Field(description="The date's first. Null if it has none.")
    moonset: Timestamp | None = Field(description="Likewise. It may come before moonrise.")
    moonrise_azimuth_deg: float | None
    moonset_azimuth_deg: float | None
    moon_up_h: float
    phase: Phase = Field(description="New, full or a quarter only on the date of that instant.")
    illumination_percent: float = Field(description="At 12:00.")
    dark_periods: list[Period] = Field(description="As in darkest_night.")
    dark_h: float


class MoonPhase(Part):
    name: Quarter
    time: Timestamp


class MoonPosition(Part):
    time: Timestamp
    elevation_deg: float = Field(description="Geometric, of the Moon's centre, from the place.")
    apparent_elevation_deg: float = Field(description="With refraction.")
    azimuth_deg: Azimuth
    is_up: bool
    illumination_percent: float
    age_days: float = Field(description="Since the last new Moon.")
    distance_km: float = Field(description="From the place, not from Earth's centre.")


class MoonResult(PlacedResult):
    position: MoonPosition | None = Field(description="With time.")
    night: Night | None = Field(
        description="The one asked about: tonight, or the one that time is in or comes before."
    )
    darkest_night: Night | None = Field(description="The one with the most dark hours, if any.")
    phases: list[MoonPhase] = Field(
        description="All in the range, and at least the four after its start, or after time."
    )
    days: list[MoonDay]
    step_days: int


def result_of(found: MoonDays) -> MoonResult:
    return MoonResult.at(found.sky.site, found, days=[] if found.is_brief else found.days)


def present(found: MoonDays, _request: MoonRequest) -> Answer:
    dates, phases = found.sky.dates, found.phases.columns
    names = [phrases.in_words(name) for name in phases["name"]]
    tables = [Table.of("Phases", phase=names, time=phases["time"])]
    facts, chart = facts_of(vars(found.position)) if found.position else {}, _chart(found)
    return Answer(
        title=sentences.title("Moon", dates),
        headline=moon_headline(found),
        facts=facts,
        tables=tables if found.is_brief else [*tables, found.days],
        data=found.days,
        charts=[chart],
        report=lambda: [chart, *figures_of(facts), *tables, *_days_for_a_page(found)],
        events=lambda: _events(found),
        assumes_flat_horizon=True,
        body="Moon",
        notes=missing_and_doubled(found),
        assumptions=[
            sentences.place_and_zone(dates),
            "The Moon rises and sets when its upper limb is 34′ below a flat horizon. Weather can "
            "move that by a minute or more. Azimuth is clockwise from true north.",
            "A date runs from 00:00 to 24:00, and its illumination is that of 12:00. Its dark "
            "hours are those of the night that follows, with the Sun 18° down and the Moon set.",
        ],
    )


@tool(
    "Moonrise, phases and dark nights",
    "times",
    DATED,
    result=result_of,
    words=present,
)
def moon_events(request: MoonRequest, call: Call) -> MoonDays:
    """Moonrise, moonset, phase, the next full and new Moon, where the Moon is, and each night's
    moonless dark hours (stars, the Milky Way), for a date or a range."""
    dates, moment = request.when(call)
    check_days(dates, request, call)
    call.begin_work(is_heavy=dates.count > _MONTH_DAYS)

    found = MoonDays.find(
        dates, moment, ignores_hills=request.knows_hills(call), is_brief=request.brief
    )
    if dates.count <= _MONTH_DAYS and not request.step_days:
        return found  # A month of the Moon is wanted whole, even if it is a little long.
    return with_fitting_step(moon_events, found, request, call)


def _days_for_a_page(found: MoonDays) -> list[Table]:
    """Set the days and their nights apart, since one table would be too wide."""
    if found.is_brief:
        return []
    nights = {name: found.days.columns[name] for name in Night.model_fields}
    return [found.days.without("dark_periods", "dark_h"), Table.of("Dark nights", **nights)]


def _chart(found: MoonDays) -> MoonNights:
    site, days = found.sky.site, found.every_day.columns
    details = f"{site.coordinates}  ·  {site.zone.name}"
    top, lit = Heading(site.name, site.coordinates, details), days["illumination_percent"]
    return MoonNights(top, site.zone, days["date"], found.sun, found.moon_up, lit)


def _events(found: MoonDays) -> list[CalendarEvent]:
    """Make entries for the listed dates' risings, settings and darkness, and for every phase."""
    calendar, events, dates = CalendarEntries(found.sky.site, "moon"), [], found.sky.dates
    for day in found.days.rows():
        phase = f"{heading(day.phase)}, {phrases.lit(day.illumination_percent)} at noon."
        events += _passages(found, day.date, phase, calendar)
        events += [calendar.entry("Dark sky", day.date, *period) for period in day.dark_periods]
    start_s, end_s = dates.asked_s
    if end_s > dates.span_s[1]:  # The last night runs into the next date.
        events += _passages(found, dates.last + timedelta(days=1), "", calendar)
    for row in found.phases.rows():
        if row.time.timestamp() < end_s:
            events.append(calendar.entry(f"{heading(row.name)} moon", row.time.date(), row.time))
    # They are left out only now, so that the others keep their numbers within a date.
    events = [each for each in events if (each.end or each.start).timestamp() >= start_s]
    return [each for each in events if not dates.last_part or each.start.timestamp() < end_s]


def _passages(
    found: MoonDays, day: date, phase: str, calendar: CalendarEntries
) -> list[CalendarEvent]:
    return [
        calendar.entry(
            "Moonrise" if is_rising else "Moonset",
            day,
            time,
            detail=f"Azimuth {phrases.bearing(azimuth_deg)}. {phase}".strip(),
        )
        for time, is_rising, azimuth_deg in found.passages_on(day)
    ]
