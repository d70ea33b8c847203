"""The arguments that tools share, and how each group is resolved.

Every tool repeats these descriptions in the model's context, so they are short.
"""

from typing import TYPE_CHECKING, Annotated, Self

from pydantic import Field

from sun_mcp import limits
from sun_mcp.common.sites.folder import SiteFolder
from sun_mcp.core.day_hours import DayHours
from sun_mcp.core.sky.day_events import Named
from sun_mcp.core.units import DAY_S
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import Coordinate, Kind, Numeral, Request, optional
from sun_mcp.inputs.moments import Moment, resolve_moment
from sun_mcp.inputs.site import Site, resolve_site, site_at
from sun_mcp.inputs.times.clock import Clock, parse_time
from sun_mcp.inputs.when import USUAL_REACH, Dates, Reach, resolve_dates
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, Unrecognised, reading

if TYPE_CHECKING:
    from sun_mcp.common.sites.format import SavedSite

Latitude = Annotated[
    float, Field(ge=-90, le=90, description="South is negative."), Coordinate(axis="y")
]
Longitude = Annotated[
    float, Field(ge=-180, le=180, description="West is negative."), Coordinate(axis="x")
]
DateText = Annotated[str | None, Kind("str | Date")]
TimeText = Annotated[str | None, Numeral("str | Time | DateTime")]
ZoneText = Annotated[str | None, Numeral("str | float | tzinfo")]
DirectionText = Annotated[str | None, Numeral("str | float")]
Date = Annotated[DateText, Field(description="2026-06-21, tomorrow, june solstice. Default today.")]
StepMinutes = Annotated[int, Field(ge=1, le=44_640, description="Between rows. Default 60.")]
StepDays = Annotated[
    int | None,
    Field(
        ge=0, le=limits.RANGE_DAYS, description="List every Nth day; 1 for all. Default: what fits."
    ),
]
ObserverHeight = Annotated[
    float,
    Field(
        ge=0,
        le=20_000,
        description="Above the land around (tower, summit), NOT a town's altitude.",
    ),
]
Brief = Annotated[bool, Field(description="The summary alone.")]
ShowSteps = Annotated[bool, Field(description="Add each formula and its value.")]


class Where(Request):
    """The arguments that give a place and its clock."""

    place: str | None = optional('"Town, region", airport or "@site". Else coordinates.')
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    timezone: ZoneText = optional("IANA or offset. Default local.")
    _saved: "SavedSite | None" = None

    @property
    def saved(self) -> "SavedSite | None":
        """The saved site that the call is about, once the request is completed."""
        return self._saved

    @property
    def has_place(self) -> bool:
        """Whether the call says where, and not only with zeros that fill the arguments."""
        return bool(self.place or self.latitude or self.longitude)

    @property
    def is_about_the_sun(self) -> bool:
        """Whether a note may point to the tools for shade, which know nothing of the Moon."""
        return True

    def completed(self, call: Call) -> Self:
        """Fill what the call leaves out from the saved site that its place, or the home, names."""
        has_coordinates = (self.latitude, self.longitude) != (None, None)
        text = self.place or (None if has_coordinates else call.settings.home)
        if text is None or not text.startswith("@"):
            return self
        folder = SiteFolder(call.settings)
        if (self.latitude or self.longitude) and not folder.find(text):
            return self  # Beside coordinates, any place may be a mere label.
        from sun_mcp.common.sites.notes import site_notes

        saved = folder.load(text, call)
        given = self.model_dump(exclude_unset=True)
        left_out = type(self).model_fields.keys() - given.keys()
        taken = {name: value for name, value in saved.arguments().items() if name in left_out}
        request = self.model_copy(update=taken | {"place": text})
        request._saved = saved
        if saved.answer_in == "ft":
            request._written = self.written._replace(in_feet=(*self.written.in_feet, "place"))
        takes = type(self).model_fields.keys()
        notes = site_notes(saved, given, takes, is_about_the_sun=self.is_about_the_sun)
        call.notes += map(for_caller, notes)
        if saved.plan_bearing and "plan_bearing" in self.written.zeros:
            call.notes.append(
                for_caller(
                    "plan_bearing 0 was taken as not given, so that of the site is used. For "
                    'north, give "N".'
                )
            )
        return request

    def site(self, call: Call) -> Site:
        """Resolve the place and its clock."""
        return call.placed(self._site(call))

    def _site(self, call: Call) -> Site:
        has_coordinates = bool(self.latitude or self.longitude)
        if self.saved and not has_coordinates:
            return site_at(self.saved.locality, self.timezone, call.notes)
        where = None if self.saved else self.place, self.latitude, self.longitude, self.timezone
        if not (self.place and not has_coordinates and SiteFolder(call.settings).find(self.place)):
            return resolve_site(*where, home=call.settings.home, notes=call.notes)
        # The place has no @, but a saved site has the same name. The town wins, with a note.
        meant = f'For the saved site of that name, give place "@{self.place}".'
        try:
            site = resolve_site(*where, home=call.settings.home, notes=call.notes)
        except Refusal as cause:
            raise Refusal(f"{meant} As a town: {cause}") from None
        call.notes.append(for_caller(f"This is for the town. {meant}"))
        return site

    def knows_hills(self, call: Call) -> bool:
        """Say whether hills are at hand unasked, so that to leave them out could mislead."""
        if self.saved and self.saved.horizon:
            return self.saved.profile is not None
        return bool(call.settings.terrain)


class WhereAndWhen(Where):
    """The arguments that give a place and a moment."""

    date: Date = None
    time: TimeText = optional(
        "14:30, dusk, 1 hour before sunset, ISO. Default now; with a date, solar noon."
    )

    def moment(self, call: Call) -> Moment:
        """Resolve the place, the date and the time."""
        site = self.site(call)
        return resolve_moment(site, self.date, self.time, now_s=call.now_s, notes=call.notes)


class WhereAndDates(Where):
    """The arguments that give a place and a range of dates."""

    start_date: Date = None
    end_date: DateText = optional("Included. Omit for one day.")

    def dates(self, call: Call) -> Dates:
        """Resolve the place and the dates."""
        return dates_in(self, "start_date", "end_date", self.site(call), call)


def dates_in(
    request: Request, start: str, end: str, site: Site, call: Call, reach: Reach = USUAL_REACH
) -> Dates:
    """Resolve a range of dates from the two arguments that `start` and `end` name.

    A request may lack the second. The days count against the limit that a PDF's answers share.
    """
    texts = getattr(request, start), getattr(request, end, None)
    dates = resolve_dates(
        site, *texts, now_s=call.now_s, notes=call.notes, names=(start, end), reach=reach
    )
    call.share(dates.count, reach.most_days, reach.unit)
    return dates


ClockText = Annotated[str | None, Numeral("str | Time")]


class Hours(Request):
    """The hours of each day that a question is about. They may cross midnight."""

    from_time: ClockText = optional("Only these hours each day: 15:00, 1 hour after sunrise.")
    to_time: ClockText = optional("Their end.")

    def hours(self, notes: list[str]) -> DayHours | None:
        """Read the hours, which are None for the whole day. An end left out is the day's own."""
        start, end = self._ends(notes)
        if start == 0 and end == DAY_S:
            return None
        start = 0 if start == DAY_S else start
        hours = DayHours(start, end or int(DAY_S))
        if start == end or hours == (0, DAY_S):
            notes.append(
                for_caller(
                    "from_time and to_time are the same, so they were passed over. For part of "
                    "the day, make to_time the later."
                )
            )
            return None
        if hours.crosses_midnight and hours.is_by_the_clock:
            notes.append(
                advised(f"The hours {hours} run through midnight.", "For an afternoon, add pm.")
            )
        return hours

    def hours_of_rows(self, notes: list[str]) -> DayHours | None:
        """Read hours for a table, in which both ends get a row.

        Unlike in `hours`, the same time at both ends means that one moment.
        """
        start, end = self._ends(notes)
        if start == end and start not in (0, DAY_S):
            return DayHours(start, end)
        return self.hours(notes)

    def _ends(self, notes: list[str]) -> tuple[int | Named, int | Named]:
        start = _end_of_hours("from_time", self.from_time, notes) if self.from_time else 0
        end = _end_of_hours("to_time", self.to_time, notes) if self.to_time else int(DAY_S)
        return start, end


def _end_of_hours(name: str, text: str, notes: list[str]) -> int | Named:
    forms = (
        'Give a local clock time, such as 15:00, or an event, such as "1 hour after sunrise", or '
        "leave it out to keep that end of the day."
    )
    with reading(name, text, forms):
        is_midnight = "midnight" in text.lower()  # Which end of the day is plain here.
        when = parse_time(text, [] if is_midnight else notes)
        if isinstance(when, Clock) and not when.zone:
            return round(when.seconds)
        if isinstance(when, Clock) or when.event == "now" or when.is_next:
            raise Unrecognised("is not a plain clock time, or an event of each day")
    return when
