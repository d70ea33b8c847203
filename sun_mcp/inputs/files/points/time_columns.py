"""Which of a table's columns hold the time, by their names and by their cells."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.inputs.files.delimited import number_in
from sun_mcp.inputs.files.points import headings
from sun_mcp.inputs.files.points.sample import Sample
from sun_mcp.inputs.files.points.time_cells import (
    DATE_AND_HOUR,
    MIDNIGHT,
    SIX_DIGITS,
    TimeColumns,
    are_ranges,
    is_serial,
    without_range_end,
)
from sun_mcp.inputs.times.column import TimeReader, content_of
from sun_mcp.inputs.times.naive import NaiveClock
from sun_mcp.refusal import Refusal

Parts = dict[str, int]
"""The column that holds each part of a time, as in `TimeColumns.parts`."""

_WHOLE = "moment", "date and hour"
_DATES = "date", "serial", "six digits"
_CLOCKS = "clock", "fraction"
_CHOSEN_RANK, _UNNAMED_RANK = -1, 9
_HALF = re.compile(r"[ap]\.?m\.?", re.IGNORECASE)
_LIKE_A_ZONE = re.compile(r"(?i)[-+]?\d\d?:\d\d|(?:utc|gmt).*|[a-z]+/[\w/-]+")


def find_times(sample: Sample, chosen: list[int]) -> TimeColumns | None:
    """Find the columns of the time. `chosen` are those that the user named."""
    candidates = _Candidates(sample, chosen)
    if not (parts := candidates.parts()):
        return None
    halves = sample.holding(_HALF.fullmatch, sample.columns)
    if halves and not any(map(_HALF.search, TimeColumns(parts).cells(sample.block))):
        parts["half"] = halves[0]
    stamps = TimeColumns(parts).cells(sample.block)
    times = TimeColumns(parts, are_ranges=are_ranges(stamps), start=candidates.start_of(parts))
    for index in _offset_columns(sample):
        if index not in times.columns:
            return times._replace(offset=index, offset_heading=sample.header[index])
    return times


class _Candidates:
    """The columns that hold anything to do with time, and the choice among them."""

    def __init__(self, sample: Sample, chosen: list[int]) -> None:
        self._sample, self._chosen = sample, chosen
        self._ranks = headings.ranks_of(sample.header, "time") | dict.fromkeys(chosen, _CHOSEN_RANK)
        self._holds = {
            index: _holding(sample, index, is_named=index in self._ranks)
            for index in sorted({*sample.columns, *self._ranks})
        }

    def parts(self) -> Parts | None:
        """Choose the user's columns, or plainly named ones, or a split date, or else any."""
        if chosen := self._one(_WHOLE + _DATES, self._chosen):
            return self._with_clock(chosen)
        clock = self._one(_CLOCKS, self._chosen)
        if clock and (day := self._one(_WHOLE + _DATES, self._partners(clock))):
            return self._with_clock(day)
        plain = [n for n, rank in self._ranks.items() if rank < headings.PLAIN_TIME_RANKS]
        for kinds in (_WHOLE, _DATES):
            if (day := self._one(kinds, plain)) and (parts := self._with_clock(day)):
                return parts
        if (day := self._split_date()) and (clock := self._one(_CLOCKS, plain) or self._hours()):
            return day | clock
        day = self._one(_WHOLE, self._holds) or self._one(_DATES, self._holds)
        return self._with_clock(day) if day else None

    def start_of(self, parts: Parts) -> int | None:
        """Find the times at which intervals start, if their ends are read with the start's date."""
        ends = [at for at in parts.values() if "end" in self._subject(at)]
        if "half" in parts or ends != [parts.get("clock")]:
            return None
        subject = self._subject(parts["clock"]) - {"end"}
        clocks = (at for at, kind in self._holds.items() if kind == "clock")
        return next((at for at in clocks if self._subject(at) == subject), None)

    def _subject(self, index: int) -> frozenset[str]:
        return headings.subject_of(self._sample.header[index])

    def _partners(self, part: Parts) -> list[int]:
        """Find the columns that are of the same thing as a date or a time, such as an end."""
        (index,) = part.values()
        subject = self._subject(index)
        among = self._holds if subject else self._ranks
        return [at for at in among if at != index and self._subject(at) == subject]

    def _one(self, kinds: tuple[str, ...], among: Iterable[int]) -> Parts:
        """Choose the one column that holds any of these kinds, if there is one."""
        ranks = {n: self._ranks.get(n, _UNNAMED_RANK) for n in among if self._holds[n] in kinds}
        if not ranks:
            return {}
        is_plain = min(ranks.values()) < headings.PLAIN_TIME_RANKS
        columns = headings.surest(ranks) if is_plain else sorted(ranks, key=ranks.__getitem__)
        index = _the_one(self._sample, columns)
        return {str(self._holds[index]): index}

    def _with_clock(self, day: Parts) -> Parts | None:
        """Add the time of day to a date. A spreadsheet may write a column of dates with 00:00."""
        ((kind, index),) = day.items()
        cells = [cell for cell in self._sample.filled(index) if any(map(str.isdigit, cell))]
        if kind in _WHOLE and not all(map(MIDNIGHT.search, cells)):
            return day
        if kind == "serial" and any((number_in(cell) or 0.0) % 1.0 for cell in cells):
            return day
        clock = self._one(_CLOCKS, self._chosen) or self._one(_CLOCKS, self._partners(day))
        clock = clock or self._one(_CLOCKS, self._ranks) or self._hours()
        clock = clock or self._one(_CLOCKS, self._holds)
        return day | clock if clock or kind == "moment" else None

    def _split_date(self) -> Parts:
        """Find the columns of a year with its month and day, or with its day of the year."""
        for wanted in (("year", "month", "day"), ("year", "day of year")):
            found = [headings.surest(headings.ranks_of(self._sample.header, n)) for n in wanted]
            if all(found):
                return {name: columns[0] for name, columns in zip(wanted, found, strict=True)}
        return {}

    def _hours(self) -> Parts:
        """Find the column of the hour, and those of the minute and the second right after it."""
        header = self._sample.header
        if endings := headings.ranks_of(header, "hour ending"):
            return {"hour ending": min(endings)}
        if not (hours := headings.ranks_of(header, "hour")):
            return {}
        if any(re.fullmatch(r"\d{3,4}", cell) for cell in self._sample.filled(min(hours))):
            return {"clock": min(hours)}
        parts = {"hour": min(hours)}
        for index, name in enumerate(("minute", "second"), start=min(hours) + 1):
            if index not in headings.ranks_of(header, name):
                break
            parts[name] = index
        return parts


def _holding(sample: Sample, index: int, *, is_named: bool) -> str | None:
    """Tell which kind of time a column holds, if any.

    Plain numbers count only if the column `is_named` for a time, since they could be IDs or
    readings.
    """
    cells = sample.filled(index, few=not is_named)
    if is_named and (kind := _numbers_holding(sample.heading(index), cells)):
        return kind
    texts = cells if is_named else [cell for cell in cells if number_in(cell) is None]
    seen = Counter(filter(None, (content_of(without_range_end(cell)) for cell in texts)))
    if not seen or (not is_named and 2 * seen.total() < len(cells)):
        return None
    return "moment" if seen["moment"] else seen.most_common(1)[0][0]


def _numbers_holding(heading: str, cells: list[str]) -> str | None:
    """Tell the kinds of time that are plain numbers, unless the heading says they are seconds."""
    numbers = [number for cell in cells if (number := number_in(cell)) is not None]
    words = headings.words_in(heading, True)
    if not numbers or re.search(r"\b(?:m?s|sec\w*|elapsed|unix\w*|epoch)\b", words):
        return None
    if all(map(DATE_AND_HOUR.fullmatch, cells)):  # As Unix time, these would be in the 2030s.
        return "date and hour"
    names_a_date = re.search(r"dat[eu]|yy", words) and "time" not in words
    if names_a_date and all(map(SIX_DIGITS.fullmatch, cells)):
        return "six digits"
    if all(map(is_serial, numbers)):
        return "serial"
    is_within_a_day = all(0 <= number <= 1 for number in numbers)
    return "fraction" if is_within_a_day and any(number % 1 for number in numbers) else None


def _the_one(sample: Sample, columns: list[int]) -> int:
    """Of columns that tell the same time, take the one in UTC. Refuse those that differ."""
    words = {index: headings.words_in(sample.header[index], True) for index in columns}
    names = {re.sub(r"\b(?:utc|gmt|local|loc)\b| ", "", name) for name in words.values()}
    in_utc = [index for index in columns if re.search(r"\b(?:utc|gmt)\b", words[index])]
    # The names differ only by "UTC" and "local", or one is the time_utc that our own export adds.
    if len(in_utc) == 1 and (len(names) == 1 or "time utc" in words.values()):
        return in_utc[0]
    cells = list(map(sample.block.column, columns))
    if all(column == cells[0] for column in cells):
        return columns[0]
    with suppress(Refusal):
        reader = TimeReader(lambda _row, _clock_s: NaiveClock(UTC_ZONE), allows_gaps=True)
        instants_s = np.array([reader.read(column, None, str) for column in cells])
        # Dates alone give no instants, and these have been seen to differ.
        if not np.isnan(instants_s).all() and not (np.ptp(instants_s, axis=0) > 1.0).any():
            return (in_utc or columns)[0]
    raise headings.several(sample.header, columns, "time")


def _offset_columns(sample: Sample) -> list[int]:
    """Find the columns of offsets or zones, the surest first."""
    ranks = headings.ranks_of(sample.header, "offset")
    # "Offset" alone may be a sensor's, and "zone" a part of a building.
    vague = sample.holding(_LIKE_A_ZONE.fullmatch, headings.ranks_of(sample.header, "vague zone"))
    return [*sorted(ranks, key=ranks.__getitem__), *vague]
