"""Between instants and the local clock and calendar."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

import numpy as np

from sun_mcp.core.units import DAY_S, HOUR_S, SECONDS_PER_DEGREE, Floats

MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
MEAN_TIME = "LMT"
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_FEW = 64  # Below this many instants, asking the zone about each is the faster way.


@dataclass(frozen=True)
class Zone:
    """A time zone and the name it is reported by."""

    name: str
    rules: tzinfo
    history: Callable[[], tzinfo] | None = None
    """The rules before 1970, read when they are first needed."""
    mean_time_longitude_deg: float | None = None
    """The place whose mean time is kept before standard time, if not the zone's own city."""

    def local(self, utc_s: float) -> datetime:
        """Return what the clock shows at an instant, to the nearest second."""
        if utc_s >= DAY_S:  # fromtimestamp is quicker, but on Windows it fails before this.
            return datetime.fromtimestamp(round(utc_s), self.rules)
        instant = _EPOCH + timedelta(seconds=round(utc_s))
        if utc_s >= 0 or self.history is None:
            return instant.astimezone(self.rules)
        reading = instant.astimezone(self.history())
        return instant.astimezone(mean) if (mean := self._mean_time(reading)) else reading

    def reading(self, day: date, clock: time = time()) -> datetime:
        """Attach to a date and a time the rules that were in force that day."""
        if day.year >= _EPOCH.year or self.history is None:
            return datetime.combine(day, clock, self.rules)
        reading = datetime.combine(day, clock, self.history())
        return reading.replace(tzinfo=mean) if (mean := self._mean_time(reading)) else reading

    def _mean_time(self, reading: datetime) -> tzinfo | None:
        if self.mean_time_longitude_deg is None or reading.tzname() != MEAN_TIME:
            return None
        own_s = self.mean_time_longitude_deg * SECONDS_PER_DEGREE
        # Alaska and the Philippines once kept the date of the other side of the Pacific.
        days = round(((reading.utcoffset() or timedelta()).total_seconds() - own_s) / DAY_S)
        return timezone(timedelta(days=days, seconds=round(own_s)), MEAN_TIME)

    def stamp(self, utc_s: float) -> str:
        """Print an instant as ISO 8601, to the second and with its offset."""
        return self.local(utc_s).isoformat()

    def stamps(self, utc_s: Floats) -> list[str]:
        """Print an array of instants as `stamp` does."""
        if utc_s.size < _FEW:
            return [self.stamp(instant) for instant in utc_s.tolist()]
        whole_s = np.rint(utc_s)
        offsets_s = self.offsets_s(whole_s)
        clocks = np.datetime_as_string((whole_s + offsets_s).astype("datetime64[s]")).tolist()
        suffix = {offset: offset_text(offset) for offset in np.unique(offsets_s).tolist()}
        return [clock + suffix[by] for clock, by in zip(clocks, offsets_s.tolist(), strict=True)]

    def dates(self, utc_s: Floats) -> list[date]:
        """Return the local date of each instant."""
        days = (np.rint(utc_s) + self.offsets_s(utc_s)) // DAY_S
        dates: list[date] = days.astype("datetime64[D]").tolist()
        return dates

    def offset_s(self, utc_s: float) -> float:
        """Return how far the clock is ahead of UTC."""
        return (self.local(utc_s).utcoffset() or timedelta()).total_seconds()

    def standard_offset_s(self, day: date) -> float:
        """Return the offset on a date, without summer time."""
        noon, winter = self.reading(day, time(12)), self.reading(date(day.year, 1, 15))
        offset = (noon.utcoffset() or timedelta()) - (noon.dst() or timedelta())
        # In Irish law summer is standard, and winter is an hour back. We go by the winter.
        return (offset + min(winter.dst() or timedelta(), timedelta())).total_seconds()

    def by_latest_rules(self) -> "Zone":
        """Return the zone with its latest rules in force in every recent year."""
        return Zone(self.name, _LatestRules(self.rules))

    def offsets_s(self, utc_s: Floats) -> Floats:
        """Return how far the clock is ahead of UTC at each instant of an array."""
        if utc_s.size < _FEW or np.ptp(utc_s) > utc_s.size * DAY_S:
            return np.array([self.offset_s(instant) for instant in utc_s.tolist()])
        start_s = float(utc_s.min())
        changes_s = self.changes_s(start_s, float(utc_s.max()))
        offsets_s = np.array([self.offset_s(instant) for instant in (start_s, *changes_s)])
        return offsets_s[np.searchsorted(changes_s, utc_s, side="right")]

    def changes_s(self, start_s: float, end_s: float) -> list[float]:
        """Find the instants in a range at which the offset changes."""
        days_s = [*np.arange(round(start_s), end_s, DAY_S).tolist(), round(end_s)]
        offsets_s = [self.offset_s(instant) for instant in days_s]
        changes_s = []
        for index in np.flatnonzero(np.diff(offsets_s)):
            before_s, after_s = days_s[index], days_s[index + 1]
            while after_s - before_s > 1:
                middle_s = (before_s + after_s) // 2
                if self.offset_s(middle_s) == offsets_s[index]:
                    before_s = middle_s
                else:
                    after_s = middle_s
            changes_s.append(after_s)
        return changes_s

    def instant_s(self, day: date, clock: time = time()) -> float:
        """Find when the clock first shows a time. One that it skips counts from before the jump."""
        return self.reading(day, clock).timestamp()

    def span_s(self, first: date, last: date) -> tuple[float, float]:
        """Return the instants of 00:00 on the first date and 24:00 on the last."""
        return self.instant_s(first), self.instant_s(last + timedelta(days=1))

    def has_date(self, day: date) -> bool:
        """Say whether the clock ever showed a date. A zone skips one to cross the date line."""
        start_s, end_s = self.span_s(day, day)
        return start_s < end_s

    def mean_noons_s(self, longitude_deg: float, first: date, last: date) -> Floats:
        """Return the mean noons that fall on these local dates. Each stands for one solar day."""
        start_s, end_s = self.span_s(first, last)
        phase_s = 12.0 * HOUR_S - longitude_deg * SECONDS_PER_DEGREE
        first_day, end_day = (-((phase_s - edge_s) // DAY_S) for edge_s in (start_s, end_s))
        # A 23-hour date has no mean noon if its clock is half a day from the Sun: take the next.
        return phase_s + DAY_S * np.arange(first_day, max(end_day, first_day + 1))


class _LatestRules(tzinfo):
    """A zone's rules as they stand 28 years on, when every date has the same weekday again."""

    _YEARS = 28

    def __init__(self, rules: tzinfo) -> None:
        self._rules = rules

    def _later(self, reading: datetime | None) -> datetime:
        assert reading is not None
        return reading.replace(year=reading.year + self._YEARS, tzinfo=self._rules)

    def utcoffset(self, reading: datetime | None) -> timedelta | None:
        return self._later(reading).utcoffset()

    def dst(self, reading: datetime | None) -> timedelta | None:
        return self._later(reading).dst()

    def tzname(self, reading: datetime | None) -> str | None:
        return self._later(reading).tzname()

    def fromutc(self, instant: datetime) -> datetime:
        reading = self._rules.fromutc(self._later(instant))
        return reading.replace(year=reading.year - self._YEARS, tzinfo=self)


UTC_ZONE = Zone("UTC", UTC)


def offset_text(offset_s: float) -> str:
    """Print an offset as `+09:00`. Only local mean time has seconds."""
    minutes, seconds = divmod(round(abs(offset_s)), 60)
    text = f"{'-' if offset_s < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}"
    return f"{text}:{seconds:02}" if seconds else text
