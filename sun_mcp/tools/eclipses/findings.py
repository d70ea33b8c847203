"""Which eclipses answer a question: those of its dates, and the next if they have none."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal, Self

from sun_mcp import limits
from sun_mcp.core.localtime import UTC_ZONE, Zone
from sun_mcp.core.sky.eclipses import Eclipse, Span, eclipses_at
from sun_mcp.core.sky.eclipses.discs import HALF_WINDOW_S, Eclipsed, middles_s, stored_between
from sun_mcp.core.units import DAY_S
from sun_mcp.inputs.site import Site
from sun_mcp.inputs.when import Dates
from sun_mcp.render.table import Row

Only = Literal["all", "solar", "lunar", "total_solar"]

_BODIES: dict[Only, tuple[Eclipsed, ...]] = {
    "all": ("sun", "moon"),
    "solar": ("sun",),
    "lunar": ("moon",),
    "total_solar": ("sun",),
}
_SOON_S = 4 * 366 * DAY_S
_MOST_DAYS_WITH_UNSEEN = 366
_ALMOST_ALL_PERCENT = 99.99


@dataclass(frozen=True)
class Eclipses:
    """The eclipses that a place sees in a range of dates."""

    dates: Dates
    only: Only
    listed: list[Eclipse]
    passed_over: list[Eclipse]
    """The Sun's other eclipses, where only total ones are wanted.

    If the range has no total one, these run on up to the next that there is.
    """
    beside: Eclipse | None
    """An eclipse on the day before or after the range.

    It may be the one that is meant, since people know an eclipse by its date in UTC or its evening.
    """
    next_eclipse: Eclipse | None
    """The first eclipse after the range, if none is listed."""
    unseen: list[tuple[Eclipsed, date]]
    """The eclipses that only other places see, with their dates in UTC."""
    has_own_end: bool
    """Whether the asker chose the last date, and so may want the last eclipse."""
    ignores_hills: bool

    @classmethod
    def find(cls, dates: Dates, only: Only, *, has_own_end: bool, ignores_hills: bool) -> Self:
        """Find the eclipses of some dates, and those around them that the answer may mention."""
        site, (start_s, end_s) = dates.site, dates.asked_s
        near = _seen(site, only, start_s - DAY_S, end_s + DAY_S)
        inside = [each for each in near if each.visible.within(start_s, end_s).start_s.size]
        listed = [each for each in inside if _is_wanted(each, only)]
        later = [] if listed else _up_to_the_next(site, only, end_s)
        return cls(
            dates=dates,
            only=only,
            listed=listed,
            passed_over=[each for each in inside + later if not _is_wanted(each, only)],
            beside=next((e for e in near if _is_wanted(e, only) and _is_beside(e, dates)), None),
            next_eclipse=later[-1] if later and _is_wanted(later[-1], only) else None,
            unseen=_unseen(dates, only, near),
            has_own_end=has_own_end,
            ignores_hills=ignores_hills,
        )

    @property
    def zone(self) -> Zone:
        return self.dates.site.zone

    @cached_property
    def foremost(self) -> Eclipse | None:
        """The eclipse to tell in full: the one on the first date, or else the most striking."""
        if self.listed and self.is_on_first_date(self.listed[0]):
            return self.listed[0]
        return max(self.listed, key=_spectacle, default=None)

    @cached_property
    def rows(self) -> list[Row]:
        """The listed eclipses, which the result, the tables and the calendar share."""
        return list(map(self.row_of, self.listed))

    def is_on_first_date(self, eclipse: Eclipse) -> bool:
        """Say whether an eclipse is on the first date or in its night, as if asked for."""
        return eclipse.maximum.utc_s < self.dates.span_s[0] + 1.5 * DAY_S

    def date_of(self, eclipse: Eclipse) -> date:
        """Return the local date on which most of an eclipse is seen."""
        return self.zone.local(eclipse.deepest_seen.utc_s).date()

    def row_of(self, eclipse: Eclipse) -> Row:
        """Return an eclipse as the result and the CSV give it."""
        most, seen, visible = eclipse.maximum, eclipse.deepest_seen, eclipse.visible
        central = eclipse.central if eclipse.kind in ("total", "annular") else None
        penumbra = eclipse.whole if eclipse.body == "moon" else None
        return Row(
            body=eclipse.body,
            kind=eclipse.kind,
            start=self.zone.local(eclipse.main.start_s),
            maximum=self.zone.local(most.utc_s),
            end=self.zone.local(eclipse.main.end_s),
            **self._ends("central", central),
            central_duration_s=central and round(central.end_s - central.start_s, 1),
            **self._ends("visible", Span(visible.start_s[0], visible.end_s[-1])),
            magnitude=round(most.magnitude, 4),
            obscuration_percent=_percent(most.obscuration_percent),
            elevation_deg=round(most.elevation_deg, 2),
            azimuth_deg=round(most.azimuth_deg, 2) % 360.0,
            visible_magnitude=round(seen.magnitude, 4),
            visible_obscuration_percent=_percent(seen.obscuration_percent),
            **self._ends("penumbral", penumbra),
            penumbral_magnitude=most.penumbral_magnitude and round(most.penumbral_magnitude, 4),
        )

    def _ends(self, stage: str, span: Span | None) -> dict[str, object]:
        start, end = map(self.zone.local, span) if span else (None, None)
        return {f"{stage}_start": start, f"{stage}_end": end}


def _seen(site: Site, only: Only, start_s: float, end_s: float) -> list[Eclipse]:
    """List in order the eclipses that a place sees between two instants."""
    place = site.latitude, site.longitude
    found = [each for body in _BODIES[only] for each in eclipses_at(*place, body, start_s, end_s)]
    return sorted(found, key=lambda each: each.maximum.utc_s)


def _is_wanted(eclipse: Eclipse, only: Only) -> bool:
    return only != "total_solar" or eclipse.kind == "total"


def _is_beside(eclipse: Eclipse, dates: Dates) -> bool:
    day = dates.site.zone.local(eclipse.deepest_seen.utc_s).date()
    is_inside = eclipse.visible.within(*dates.asked_s).start_s.size
    return not is_inside and 1 in ((dates.first - day).days, (day - dates.last).days)


def _spectacle(eclipse: Eclipse) -> tuple[bool, bool, bool, bool]:
    """Rank an eclipse by how much there is to see, coarsely, so that an early one can win."""
    is_central, magnitude = eclipse.kind in ("total", "annular"), eclipse.deepest_seen.magnitude
    is_solar = eclipse.body == "sun"
    return (
        is_solar and is_central,
        is_central or (is_solar and magnitude > 0.5),
        magnitude > 0.2,
        magnitude > 0.0,
    )


def _up_to_the_next(site: Site, only: Only, after_s: float) -> list[Eclipse]:
    """List the eclipses to come, up to the first that is wanted.

    The next four years are searched first, since they usually have it.
    """
    last_s = site.zone.instant_s(date(limits.LAST_ECLIPSE_YEAR + 1, 1, 1))
    coming = []
    for start_s, end_s in ((after_s, after_s + _SOON_S), (after_s + _SOON_S, last_s)):
        for each in _seen(site, only, start_s, end_s):
            if each.visible.start_s[0] >= after_s:
                coming.append(each)
                if _is_wanted(each, only):
                    return coming
    return coming


def _unseen(dates: Dates, only: Only, seen: list[Eclipse]) -> list[tuple[Eclipsed, date]]:
    """List the eclipses that the place does not see, which the asker may have heard of.

    In a range of over a year, only the first date is looked at.
    """
    last = dates.last if dates.count <= _MOST_DAYS_WITH_UNSEEN else dates.first
    # The asker may have the date by either clock.
    ends_s = [*UTC_ZONE.span_s(dates.first, last), *dates.site.zone.span_s(dates.first, last)]
    span_s = min(ends_s), max(ends_s)
    unseen = [
        (body, UTC_ZONE.local(at_s).date())
        for body in _BODIES[only]
        for at_s in middles_s(stored_between(body, *span_s)).tolist()
        if not any(abs(each.maximum.utc_s - at_s) < HALF_WINDOW_S for each in seen)
    ]
    return sorted(unseen, key=lambda each: each[1])


def _percent(obscuration_percent: float | None) -> float | None:
    """Round a share of the Sun, but never up to 100: the last sliver is what blinds."""
    if obscuration_percent is None:
        return None
    return (
        100.0
        if obscuration_percent >= 100.0
        else min(round(obscuration_percent, 2), _ALMOST_ALL_PERCENT)
    )
