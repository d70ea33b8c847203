"""Dates as people write them."""

import re
from calendar import isleap, monthrange
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count
from typing import Literal, cast

from sun_mcp import limits
from sun_mcp.core.day_parts import DayPart
from sun_mcp.core.localtime import MONTH_NAMES, Zone
from sun_mcp.core.sky.seasons import SEASONS, Season, seasons_s
from sun_mcp.inputs.spelling import plain
from sun_mcp.refusal import Unreadable, Unrecognised

_WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# These words are in the languages that dates most often arrive in, and are spelt as
# `spelling.plain` leaves them. The host's locale is never consulted.
_WORDS_FOR_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari stycznia января ocak",
    "february februar fevrier febrero febbraio fevereiro februari lutego февраля subat",
    "march marz maerz mars marzo marco maart marts marca марта mart maret",
    "april avril abril aprile kwietnia апреля nisan",
    "may mai mayo maggio maio mei maj maja мая mayis",
    "june juni juin junio giugno junho czerwca июня haziran",
    "july juli juillet julio luglio julho lipca июля temmuz",
    "august aout agosto augustus augusti sierpnia августа agustos agustus",
    "september septembre septiembre setiembre settembre setembro wrzesnia сентября eylul",
    "october oktober octobre octubre ottobre outubro pazdziernika октября ekim",
    "november novembre noviembre novembro listopada ноября kasim",
    "december dezember decembre diciembre dicembre dezembro desember grudnia декабря aralik",
)
_WORDS_FOR_WEEKDAYS = (
    "monday mon montag lundi lunes lunedi maandag",
    "tuesday tue tues dienstag mardi martes martedi dinsdag",
    "wednesday wed mittwoch mercredi miercoles mercoledi woensdag",
    "thursday thu thur thurs donnerstag jeudi jueves giovedi donderdag",
    "friday fri freitag vendredi viernes venerdi vrijdag",
    "saturday sat samstag samedi sabado sabato zaterdag",
    "sunday sun sonntag dimanche domingo domenica zondag",
)
_WORDS_FOR_DAYS_AHEAD = {
    -1: "yesterday,gestern,hier,ayer,ieri,ontem,gisteren,昨日,昨天",
    0: "today,now,heute,aujourd'hui,hoy,oggi,hoje,今日,今天",
    1: "tomorrow,demain,manana,domani,amanha,明日,明天",
    2: "day after tomorrow,the day after tomorrow,ubermorgen",
}

_HOLIDAYS = {
    "christmas eve": "24 december", "christmas day": "25 december", "christmas": "25 december",
    "xmas": "25 december", "new year's eve": "31 december", "new years eve": "31 december",
    "new year's day": "1 january", "new years day": "1 january", "halloween": "31 october",
    "valentine's day": "14 february",
}  # fmt: skip
WEEKDAYS = {
    word: index for index, words in enumerate(_WORDS_FOR_WEEKDAYS) for word in words.split()
}
_DAYS_AHEAD = {
    word: days for days, words in _WORDS_FOR_DAYS_AHEAD.items() for word in words.split(",")
}


def _month_number(word: str) -> int | None:
    """Find the month that a name, or its first three letters or more, can only mean."""
    word = word.replace("ı", "i")
    months = [
        number
        for number, names in enumerate(_WORDS_FOR_MONTHS, start=1)
        if any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(word) >= 3 and len(months) == 1 else None


DATE_FORMS = 'Write it as 2026-06-21, "21 June 2026", "today" or "june solstice".'
_FILLER = {"of", "the", "on", "de", "del", "le", "den", "am", "г", "года", "r"}
# Each word's index in `SEASONS`, north of the equator.
_NORTHERN_SEASONS = {
    "spring": 0, "vernal": 0, "summer": 1, "autumn": 2, "autumnal": 2, "fall": 2, "winter": 3,
}  # fmt: skip
_YEAR_SHIFTS = {"this year": 0, "next year": 1, "last year": -1}

_DAY_PARTS = re.compile(
    r"(?:this )?(morning|afternoon|evening)|(.+)(?<! in the) (morning|afternoon|evening|night)"
)


DateOrder = Literal["day_first", "month_first", "year_first"]


YEARS = range(limits.FIRST_YEAR, limits.LAST_YEAR + 1)


class _OutsideTheYears(Unreadable):
    """The refusal of a date in a year that cannot be answered."""

    def __init__(self, years: range) -> None:
        super().__init__(f"is outside the years covered, {years[0]} to {years[-1]}")


class TwoWays(Unreadable):
    """The refusal of a date such as 03/04/2026, whose day and month could be either way round."""


def parse_whole_date(text: str, order: Callable[[], DateOrder | None] = lambda: None) -> date:
    """Read a date that states its day, month and year, so that it depends on no place or today.

    `order` is asked only about a date that starts with two numbers.
    """
    written = plain(text)
    if iso := re.fullmatch(r"(\d{4})[-:](\d\d)[-:](\d\d)", written):
        return _real_date(*map(int, iso.groups()))
    if re.fullmatch(r"\d{4}-?w\d\d-?\d", written):
        with suppress(ValueError):
            return _real_date(*date.fromisoformat(written.upper()).timetuple()[:3])
    words, weekday = _words_and_weekday(written)
    if (year := _year_in(words)) is None:
        raise Unrecognised("is not a date with its year")
    return _checked_weekday(_date_in(words, year, order), weekday)


@dataclass(frozen=True)
class Calendar:
    """A reader of dates that depend on where and when they are asked, as "tomorrow" does.

    The zone gives a solstice its local date, and the latitude says which solstice is summer's.
    """

    today: date
    zone: Zone
    latitude: float
    notes: list[str]
    years: range = YEARS

    def parse(self, text: str, not_before: date | None = None) -> date:
        """Read any date. With no year it is in this year, or the first from `not_before` on."""
        # The grammar knows only the widest years, and a refusal must name this question's own.
        with suppress(_OutsideTheYears):
            if (day := self._parse(text, not_before)).year in self.years:
                return day
        raise _OutsideTheYears(self.years)

    def _parse(self, text: str, not_before: date | None) -> date:
        written = plain(split_day_part(text)[0])
        if (days := _days_from_today(written)) is not None:
            return _real_date(*(self.today + timedelta(days=days)).timetuple()[:3])
        for phrase, shift in _YEAR_SHIFTS.items():
            written = written.replace(phrase, str(self.today.year + shift))
        if re.search(r"\d{4}", written) and not re.search("solstice|equinox", written):
            return parse_whole_date(written)
        words, weekday = _words_and_weekday(written)
        if weekday is not None and words in ([], ["this"], ["next"]):
            return self._coming(weekday, is_next=words == ["next"])
        year = _year_in(words)
        day = self._yearless(words, not_before) if year is None else self._in_year(words, year)
        return _checked_weekday(day, weekday)

    def _coming(self, weekday: int, is_next: bool) -> date:
        """Find the first date with a weekday, from today on.

        "Next Friday" is refused, since people disagree on which it is.
        """
        day = self.today + timedelta(days=(weekday - self.today.weekday()) % 7)
        if is_next:
            either = f"could be {day} or {day + timedelta(days=7)}"
            raise Unreadable(either, "Write the one you mean.")
        self.notes.append(f"{_WEEKDAY_NAMES[weekday]} was read as {day}.")
        return day

    def _yearless(self, words: list[str], not_before: date | None) -> date:
        """Read a date that has no year, and note which year was taken."""
        if words[:1] == ["next"] and _names_season(words):
            not_before, words = self.today, words[1:]
        if not_before:
            day = self._first_from(not_before, words)
        else:
            day = self._in_year([*words, str(self.today.year)], self.today.year)
        note = f"No year was given, so {day} is used."
        if day < self.today and not not_before:
            note += f" That has passed: the next is {self._first_from(self.today, words)}."
        self.notes.append(note)
        return day

    def _first_from(self, start: date, words: list[str]) -> date:
        """Find the first date that some words name, from `start` on.

        For 29 February, only leap years are tried.
        """
        is_leap_day = "29" in words and any(
            word in ("2", "02") or _month_number(word) == 2 for word in words
        )
        years = (year for year in count(start.year) if isleap(year) or not is_leap_day)
        days = (self._in_year([*words, str(year)], year) for year in years)
        return next(day for day in days if day >= start)

    def _in_year(self, words: list[str], year: int) -> date:
        if not _names_season(words):
            return _date_in(words, year, lambda: None)
        _check_year(year)
        season = self._season([word for word in words if word != f"{year:04}"])
        return self.zone.local(seasons_s(year)[season]).date()

    def _season(self, words: list[str]) -> Season:
        """Tell which solstice or equinox is meant. On the equator only its month can say."""
        kind = "solstice" if "solstice" in words else "equinox"
        names = [word for word in words if word != kind]
        index = None
        if len(names) == 1 and names[0] in _NORTHERN_SEASONS and self.latitude:
            index = (_NORTHERN_SEASONS[names[0]] + (2 if self.latitude < 0 else 0)) % 4
        elif len(names) == 1 and (month := _month_number(names[0])) and month % 3 == 0:
            index = month // 3 - 1
        if index is None or not SEASONS[index].endswith(kind):
            choices = (
                f'"{season.replace("_", " ")}"' for season in SEASONS if season.endswith(kind)
            )
            raise Unreadable(f"does not say which {kind}", f"Write {' or '.join(choices)}.")
        if names[0] in _NORTHERN_SEASONS and self.latitude < 0:
            month_name = MONTH_NAMES[index * 3 + 2]
            self.notes.append(f"South of the equator, the {names[0]} {kind} is in {month_name}.")
        return SEASONS[index]


def split_day_part(text: str) -> tuple[str, DayPart | None]:
    """Part a text such as `tomorrow evening` into its date and its part of the day."""
    written = plain(text)
    if written in ("tonight", "last night"):
        return "today" if written == "tonight" else "yesterday", "night"
    if found := _DAY_PARTS.fullmatch(written):
        return "today" if found[1] else found[2], cast(DayPart, found[1] or found[3])
    return text, None


def _words_and_weekday(written: str) -> tuple[list[str], int | None]:
    """Split a date into the words that fix it, and any weekday that it names, with Monday as 0."""
    for holiday, day_and_month in _HOLIDAYS.items():
        written = written.replace(holiday, day_and_month)
    words = [word for word in _words(written) if word not in _FILLER]
    weekday = next((WEEKDAYS[word] for word in words if word in WEEKDAYS), None)
    return [word for word in words if word not in WEEKDAYS], weekday


def _year_in(words: list[str]) -> int | None:
    return next((int(word) for word in words if re.fullmatch(r"\d{4}", word)), None)


def _checked_weekday(day: date, weekday: int | None) -> date:
    if weekday not in (None, day.weekday()):
        raise Unreadable(f"names the wrong weekday: {day} is a {_WEEKDAY_NAMES[day.weekday()]}")
    return day


def _words(written: str) -> list[str]:
    if packed := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", written):
        return list(packed.groups())
    # Chinese, Japanese and Korean dates name their parts, so the order is never in doubt.
    written = re.sub(
        r"(\d\d?) ?[月월] ?(\d\d?) ?[日일号]?",
        lambda found: (
            f" {MONTH_NAMES[int(found[1]) - 1].lower()} {found[2]}"
            if 1 <= int(found[1]) <= 12
            else found[0]
        ),
        written,
    )
    written = re.sub(r"(?<=\d)(?:st|nd|rd|th|er|°| ?[年년])(?![a-z])", " ", written)
    return re.findall(r"\d+|[^\W\d_]+|[^\w\s,./-]|^-", written)


def _days_from_today(written: str) -> int | None:
    if counted := re.fullmatch(r"in (\d{1,4}) (day|week)s?|(\d{1,4}) (day|week)s? ago", written):
        number = int(counted[1]) if counted[1] else -int(counted[3])
        return number * (7 if "week" in written else 1)
    return _DAYS_AHEAD.get(written)


def _names_season(words: list[str]) -> bool:
    return "solstice" in words or "equinox" in words


def _date_in(words: list[str], year: int, order: Callable[[], DateOrder | None]) -> date:
    """Find the day and the month among `words`, of which one is the year."""
    rest = list(words)
    rest.remove(f"{year:04}")
    if len(rest) == 3 and all(word.isdigit() and len(word) < 3 for word in rest[::2]):
        raise Unrecognised("needs a year of four digits")
    if len(rest) == 1 and (_month_number(rest[0]) or re.fullmatch(r"\d\d?", rest[0])):
        raise Unrecognised("does not name one day")
    numbers = [int(word) for word in rest if re.fullmatch(r"\d\d?", word)]
    months = [month for word in rest if (month := _month_number(word))]
    if len(rest) != 2 or not numbers or len(numbers) + len(months) != 2:
        raise Unrecognised("is not a date that can be read")
    if months:
        return _real_date(year, months[0], numbers[0])
    first, second = numbers
    if words[0] == f"{year:04}" or order() == "month_first":
        return _real_date(year, first, second)
    if order() == "day_first":
        return _real_date(year, second, first)
    if first != second and 1 <= first <= 12 and 1 <= second <= 12:
        raise TwoWays(
            f"could be {second} {MONTH_NAMES[first - 1]} or {first} {MONTH_NAMES[second - 1]}",
            f"Write it as {year}-{first:02}-{second:02} or {year}-{second:02}-{first:02}.",
        )
    return _real_date(year, min(first, second), max(first, second))


def _real_date(year: int, month: int, day: int) -> date:
    """Make a date, or refuse one that does not exist or lies outside the years covered."""
    _check_year(year)
    if not 1 <= month <= 12:
        raise Unrecognised("has no month from 1 to 12")
    _, last = monthrange(year, month)
    if not 1 <= day <= last:
        raise Unreadable(f"does not exist: {MONTH_NAMES[month - 1]} {year} has days 1 to {last}")
    return date(year, month, day)


def _check_year(year: int) -> None:
    if year not in YEARS:
        raise _OutsideTheYears(YEARS)
