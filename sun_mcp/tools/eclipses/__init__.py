"""The eclipses of the Sun and the Moon that a place sees."""

import re
from copy import copy

from pydantic import Field

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.common.calendar_uids import CalendarEntries
from sun_mcp.common.requests import DateText, WhereAndDates, dates_in
from sun_mcp.common.sky import PlacedResult
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.sky.eclipses import Kind
from sun_mcp.core.sky.eclipses.discs import Eclipsed
from sun_mcp.framework.declaration import Call, tool
from sun_mcp.framework.kinds import optional
from sun_mcp.framework.results import Part, Timestamp
from sun_mcp.inputs.when import Dates, Reach
from sun_mcp.render.answer import DATED, Answer, CalendarEvent
from sun_mcp.render.phrases import capital
from sun_mcp.render.table import Table
from sun_mcp.tools.eclipses import words
from sun_mcp.tools.eclipses.course import course, name_of
from sun_mcp.tools.eclipses.findings import Eclipses, Only
from sun_mcp.tools.eclipses.picture import chart_of

_YEARS = range(limits.FIRST_ECLIPSE_YEAR, limits.LAST_ECLIPSE_YEAR + 1)
_REACH = Reach(_YEARS, most_days=366 * len(_YEARS), default_days=1_827, unit="days of eclipses")
_MOST_DRAWN = 6
# One table would be too wide for a page.
_TIMES = "body", "kind", "start", "maximum", "end", "visible_start", "visible_end"
_DEPTHS = (
    "magnitude",
    "obscuration_percent",
    "elevation_deg",
    "azimuth_deg",
    "visible_magnitude",
    "visible_obscuration_percent",
)
_CENTRAL = "central_start", "central_end", "central_duration_s"
_PENUMBRAL = "penumbral_start", "penumbral_end", "penumbral_magnitude"


class EclipsesRequest(WhereAndDates):
    start_date: DateText = optional("A date or a year. Default today.")
    end_date: DateText = optional("Likewise. Default: five years on.")
    only: Only = optional("Which to list.", default="all")

    @property
    def is_about_the_sun(self) -> bool:
        return self.only != "lunar"

    def dates(self, call: Call) -> Dates:
        """Resolve the place and the dates. A year alone stands for its first day, or its last."""
        days = {
            name: f"{text}-{day}"
            for name, day in (("start_date", "01-01"), ("end_date", "12-31"))
            if re.fullmatch(r"[0-9]{4}", text := getattr(self, name) or "")
        }
        dated = self.model_copy(update=days)
        return dates_in(dated, "start_date", "end_date", self.site(call), call, _REACH)


class EclipseSeen(Part):
    body: Eclipsed
    kind: Kind = Field(description="The deepest stage that is above the horizon there.")
    start: Timestamp = Field(
        description="Whether or not the body is up. For the Moon, of the umbra if it enters it."
    )
    maximum: Timestamp
    end: Timestamp
    central_start: str | None = Field(description="Of totality or the ring, if any of it is seen.")
    central_end: str | None
    central_duration_s: float | None
    visible_start: Timestamp = Field(
        description="The part between rising and setting. If kind is penumbral, the penumbra's."
    )
    visible_end: Timestamp
    magnitude: float = Field(
        description="The share of the diameter covered at the maximum, or in a central eclipse of "
        "the Sun the ratio of the diameters. For the Moon it is the umbra's: negative outside it."
    )
    obscuration_percent: float | None = Field(description="Of the Sun's area, at the maximum.")
    elevation_deg: float = Field(description="Geometric, at the maximum.")
    azimuth_deg: float
    visible_magnitude: float = Field(description="The most that is reached above the horizon.")
    visible_obscuration_percent: float | None
    penumbral_start: str | None = Field(description="For the Moon, of Earth's faint outer shadow.")
    penumbral_end: str | None
    penumbral_magnitude: float | None


class EclipsesResult(PlacedResult):
    eclipses: list[EclipseSeen]
    next_eclipse: EclipseSeen | None = Field(description="After the range, if it has none.")


def result_of(found: Eclipses) -> EclipsesResult:
    coming = found.next_eclipse and found.row_of(found.next_eclipse)
    return EclipsesResult.at(found.dates.site, found, eclipses=found.rows, next_eclipse=coming)


def present(found: Eclipses, _request: EclipsesRequest) -> Answer:
    drawn = [
        each for each in found.listed if each is not found.foremost and each.kind != "penumbral"
    ]
    drawn = [found.foremost, *drawn][:_MOST_DRAWN] if found.foremost else []
    return Answer(
        title=sentences.title("Eclipses", found.dates),
        headline=words.eclipses_headline(found),
        tables=_tables(found),
        data=Table.of_rows("Eclipses", EclipseSeen.model_fields, found.rows),
        charts=[chart_of(each, found) for each in drawn],
        events=lambda: _events(found),
        assumes_flat_horizon=True,
        body="Sun or Moon",
        notes=words.eclipse_notes(found),
        assumptions=[
            sentences.place_and_zone(found.dates),
            "The place is at sea level, with a flat horizon and a clear sky. An eclipse counts if "
            "any of it is above the horizon. Azimuth is clockwise from true north.",
            "Magnitude is the share of the diameter that is covered, and obscuration that of the "
            "Sun's area. An eclipse of the Moon starts and ends with Earth's full shadow, if it "
            "reaches that. The sizes of the bodies and the shadow are NASA's.",
        ],
    )


@tool("Eclipses", "times", DATED, result=result_of, words=present)
def eclipses(request: EclipsesRequest, call: Call) -> Eclipses:
    """The solar and lunar eclipses seen from a place, 1900 to 2100: local times, how much is
    covered, and how long totality lasts. If the range has none, it gives the next."""
    dates = request.dates(call)
    call.begin_work(is_heavy=True)
    return Eclipses.find(
        dates,
        request.only,
        has_own_end=bool(request.end_date),
        ignores_hills=request.knows_hills(call),
    )


def _tables(found: Eclipses) -> list[Table]:
    """Set out the eclipses for a reader, whose one decimal must not round a partial one to 100%."""
    told = words.told_of(found)
    rows = [copy(row) for row in found.rows or map(found.row_of, told)]
    for row, eclipse in zip(rows, told, strict=True):
        row.date, row.body = found.date_of(eclipse), row.body.title()
        for name in ("obscuration_percent", "visible_obscuration_percent"):
            if 99.9 < (getattr(row, name) or 0.0) < 100.0:
                setattr(row, name, 99.9)
    parts = {
        "Eclipses" if found.listed else "Outside the range": (_TIMES, rows),
        "At the maximum": (_DEPTHS, rows),
        "Totality or the ring": (_CENTRAL, [row for row in rows if row.central_start]),
        "Earth's outer shadow": (_PENUMBRAL, [row for row in rows if row.penumbral_start]),
    }
    return [Table.of_rows(title, ("date", *names), part) for title, (names, part) in parts.items()]


def _events(found: Eclipses) -> list[CalendarEvent]:
    """Make an entry for the part of each eclipse that can be seen."""
    calendar, events = CalendarEntries(found.dates.site, "eclipses"), []
    for eclipse, row in zip(found.listed, found.rows, strict=True):
        name, span = name_of(eclipse), (row.visible_start, row.visible_end)
        detail = course(eclipse, found) + (f" {words.EYES}" if eclipse.body == "sun" else "")
        # Its kind could change with a better ΔT, and its local date with the zone.
        day = UTC_ZONE.local(eclipse.maximum.utc_s).date()
        events.append(calendar.entry(eclipse.body, day, *span, detail, capital(name)))
    return events
