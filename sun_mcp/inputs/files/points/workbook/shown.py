"""A stored cell as text, with all that its number format adds to its meaning."""

import re
from collections.abc import Sequence
from datetime import datetime, time
from functools import lru_cache
from typing import Literal, NamedTuple

from openpyxl.utils.datetime import from_excel

from sun_mcp.core.units import DAY_S
from sun_mcp.inputs.files.delimited import number_in
from sun_mcp.inputs.files.points import headings
from sun_mcp.inputs.files.points.layout import NamedColumns
from sun_mcp.inputs.files.points.place_cells import AXES
from sun_mcp.inputs.files.points.workbook.stored import StoredCell
from sun_mcp.inputs.spelling import tidy

Shows = Literal["number", "date", "clock", "moment", "duration"]

# Quoted or escaped text, padding, a colour, locale or condition, and letters that are no date.
_NOT_A_FIELD = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[(?![hms]+\])[^\]]*\]|am/pm|general|e[-+]', re.I)
_SECTIONS = re.compile(r'(?:"[^"]*"|\\.|[^;])+')
_HEMISPHERE = re.compile(
    r"(?<![A-Za-z])([NSEW])(?:orth|outh|ast|est|ORTH|OUTH|AST|EST)?(?![A-Za-z])"
)
_ZONE = re.compile(r"(?:UTC|GMT)?[-+]\d\d?:?\d\d|(?:UTC|GMT)(?:[-+]\d\d?)?|Z$")
_LONGEST_CLOCK_DAYS = 366  # A larger number under a clock's format has a date too.


class NumberFormat(NamedTuple):
    """What a format's code says of the numbers under it."""

    shows: Shows
    hemispheres: tuple[str, ...] = ()
    """The letter or minus by a positive number, and that by a negative one if it has its own."""
    is_an_angle: bool = False
    """Whether it has degrees or many decimals, so that its W is not watts."""
    zone: str = ""

    @staticmethod
    @lru_cache(maxsize=256)
    def of(code: str) -> "NumberFormat":
        """Read a format's code, such as `0.0000"°S"`."""
        sections = _SECTIONS.findall(code)[:2] or [""]
        words = [_NOT_A_FIELD.sub(lambda at: at[1] or at[2] or "", each) for each in sections]
        fields = _NOT_A_FIELD.sub("", sections[0]).lower()
        has_clock = bool(re.search("h|m.*s", fields))
        shows: Shows = "clock" if has_clock else "number"
        if re.search(r"\[[hms]", fields):
            shows = "duration"
        elif re.search("[dy]", fields) or ("m" in fields and not has_clock):
            shows = "moment" if has_clock else "date"
        letters = tuple(found[1] if (found := _HEMISPHERE.search(each)) else "" for each in words)
        if shows == "number" and words[0].startswith("-"):  # It shows a minus that is not stored.
            letters = ("-",) * len(words)
        zone = _ZONE.search(words[0]) if has_clock else None
        is_an_angle = "°" in code or ".000" in code
        return NumberFormat(
            shows, letters if any(letters) else (), is_an_angle, zone[0] if zone else ""
        )


_GENERAL = NumberFormat("number")


class Showing:
    """Writes the cells of one sheet, and learns about its columns on the way."""

    def __init__(
        self,
        strings: Sequence[str],
        formats: list[NumberFormat],
        zero: datetime,
        asked: NamedColumns,
    ) -> None:
        self._strings, self._formats, self._zero = strings, dict(enumerate(formats)), zero
        self._named = {asked.latitude_column, asked.longitude_column}
        self._of_coordinates: set[int] = set()
        self._with_times: set[int] = set()
        self._with_dates: set[int] = set()

    @property
    def has_hidden_midnights(self) -> bool:
        """Whether a cell was written as a date alone, in a column that later showed it is 00:00."""
        return bool(self._with_dates & self._with_times)

    def row(self, cells: dict[int, StoredCell], *, is_near_the_top: bool) -> list[str]:
        """Write a row, up to its last value."""
        texts = [""] * (max(cells) + 1)
        for column, (kind, value, style) in cells.items():
            form = self._formats.get(style, _GENERAL)
            if kind == "s":
                value = self._strings[int(value)]
            if kind == "n":
                value = self._number(value, form, column, cells)
            elif kind == "b":
                value = "FALSE" if value == "0" else "TRUE"
            elif form.hemispheres and (number := number_in(tidy(value))) is not None:
                # A number that was typed as text is in the same hemisphere as its neighbours.
                value = self._number(str(number), form, column, cells)
            if is_near_the_top and kind != "n" and self._names_a_coordinate(value):
                self._of_coordinates.add(column)
            texts[column] = value
        return texts

    def _names_a_coordinate(self, text: str) -> bool:
        return text in self._named or any(headings.ranks_of([text], axis.name) for axis in AXES)

    def _shows(self, cell: StoredCell | None) -> Shows | None:
        return self._formats.get(cell.style, _GENERAL).shows if cell and cell.kind == "n" else None

    def _number(
        self, written: str, form: NumberFormat, column: int, cells: dict[int, StoredCell]
    ) -> str:
        number, letter = float(written), ""
        if form.hemispheres and (form.is_an_angle or column in self._of_coordinates):
            letter = form.hemispheres[-1 if number < 0 else 0]
            if letter and len(form.hemispheres) > 1:  # A format of its own drops the minus.
                number, written = abs(number), written.removeprefix("-")
        if form.shows == "number":
            text = written if written.lstrip("-").isdigit() else str(number)
        elif form.shows == "duration" or number < 0.0:
            text = _clock(number)
        else:
            text = self._time(number, form.shows, column, cells)
        if letter == "-":
            return f"-{text.removeprefix('-')}"
        return f"{text} {letter or form.zone}" if letter or form.zone else text

    def _time(self, days: float, shows: Shows, column: int, cells: dict[int, StoredCell]) -> str:
        """Write a date, a time of day, or both. A workbook's times have no zone."""
        if days < 1.0 or (shows == "clock" and days < _LONGEST_CLOCK_DAYS):
            return _clock(days)
        # Where a date stands before a time of day, what either's format hides is left hidden.
        if shows == "clock" and self._shows(cells.get(column - 1)) == "date":
            return _clock(days % 1.0)
        try:
            moment = from_excel(days, self._zero)
        except OverflowError:
            return "#VALUE!"
        assert isinstance(moment, datetime)
        if shows == "date" and self._shows(cells.get(column + 1)) == "clock":
            return moment.date().isoformat()
        if shows != "date" or moment.time() != time():
            self._with_times.add(column)
        elif column not in self._with_times:
            self._with_dates.add(column)
            return moment.date().isoformat()
        return moment.isoformat(" ")


def _clock(days: float) -> str:
    """Write a length of time as a clock, on which a whole day is 24:00."""
    seconds, milliseconds = divmod(round(abs(days) * DAY_S * 1000), 1000)
    fraction = f".{milliseconds:03}" if milliseconds else ""
    hours, minutes = divmod(seconds // 60, 60)
    return f"{'-' if days < 0 else ''}{hours:02}:{minutes:02}:{seconds % 60:02}{fraction}"
