"""What the heading of a column says that it holds."""

import re
from functools import lru_cache

from sun_mcp.inputs.spelling import plain, without_camel_case
from sun_mcp.refusal import Refusal, quoted

_LATITUDE = r"lat(?:itude?)?|breite(?:ngrad)?"
_LONGITUDE = r"lon|lng|long(?:itude?)?|lange(?:ngrad)?"
_OTHER_LANGUAGES = r"datum|(?:uhr)?zeit(?:stempel|punkt)?|fecha|hora|heure|tijd"
_HEMISPHERE = r" ?(?:ref|dir|direction|hem|hemi|hemisphere|{})"
# For each part, the patterns of its column's name from the surest down.
_NAMES = {
    "time": (
        r"(?:sub sec )?date time original",
        rf"(?:date(?: and)? ?time|time ?stamp|time|date|yyyymmdd\w*|{_OTHER_LANGUAGES})"
        r"(?: utc| gmt| local| s| ms)?(?: [-+]\d+(?: \d+)?)?",
        r"(?:.* )?(?:(?:date ?)?time(?:stamp)?|date|epoch|unix(?:time)?|utc|ts|dt|when)(?: .*)?",
        rf"(?:.* )?(?:{_OTHER_LANGUAGES}|data|ora)(?: .*)?",
    ),
    "year": (r"y{2,4}|year|yr|jahr",),
    "month": (r"month|mo|mon|monat", r"mm"),
    "day": (r"day|dy|dd|tag",),
    "day of year": (r"doy|day of year|julian day|jday",),
    "hour ending": (r"hour end(?:ing)?|he",),
    "hour": (r"(?:hour|hr|hh|stunde)(?: utc| gmt| local| beginning| start)?",),
    "minute": (r"minutes?|min|mn|mi", r"mm"),
    "second": (r"seconds?|sec|ss",),
    "offset": (
        r"offset time original",
        r"(?:(?:utc|gmt|tz|time ?zone) offset|offset time|offset(?: from)? utc)(?: \w+)?",
        r"time ?zone|tz(?: cd| code| name| id)?",
    ),
    "vague zone": (r"offset|zone",),
    "latitude": (
        rf"(?:gps ?|decimal ?)?(?:{_LATITUDE})(?: deg(?:rees)?)?",
        rf"(?:.* )?lat(?:itude)?(?!{_HEMISPHERE.format('n ?s')}$)(?: .*)?",
        r"lat(?:itude)? n s",  # Alone, it heads the angles themselves, each with its letter.
    ),
    "longitude": (
        rf"(?:gps ?|decimal ?)?(?:{_LONGITUDE})(?: deg(?:rees)?)?",
        rf"(?:.* )?(?:lon|lng|longitude)(?!{_HEMISPHERE.format('e ?w')}$)(?: .*)?|.* long|long lat",
        r"(?:lon|lng|long|longitude) e w",
    ),
    "sixtieths": (r"(?:\w+ )?(?:min|minutes|sec|seconds)",),
    "position": (
        r"(?:.* )?(?:position|location|coord(?:inate)?s?|gps|geometry|wkt|latlo?ng?|latlong)",
    ),
    "latitude's hemisphere": (rf"(?:.* |gps)?lat(?:itude)?{_HEMISPHERE.format('n ?s')}|n ?s",),
    "longitude's hemisphere": (
        rf"(?:.* |gps)?(?:lon|lng|long|longitude){_HEMISPHERE.format('e ?w')}|e ?w",
    ),
    "label": (r"label", r"name", r"(?:source ?)?file(?: ?name)?"),
}
PLAIN_TIME_RANKS = 2
"""A column whose name has a rank below this is the time, whatever other columns hold times."""
_DATE_OR_TIME = re.compile(
    r"dat(?:e|um)|time|(?:uhr)?zeit|tijd|\b(?:day|hour|fecha|hora|heure|of|de|[dmyhs]{1,4})\b"
)
_STARTS = {"from", "start", "begin", "beginn", "von", "van", "debut", "inicio"}
_ENDS = {"to", "end", "stop", "finish", "until", "bis", "ende", "tot", "eind", "fin"}
_HAS_A_LETTER = re.compile(r"[^\W\d]").search
_GROUP_PREFIX = re.compile(r"^(?:(?!hh?:)[a-z][\w-]*:)+(?=[a-z])", re.IGNORECASE)


@lru_cache(maxsize=4_096)
def words_in(heading: str, with_brackets: bool = False) -> str:
    """Reduce a heading to its words: `EXIF:GPSLatitude (°)` gives `gps latitude`."""
    name = _GROUP_PREFIX.sub("", heading[:100].strip())
    name = without_camel_case(name).replace("GPS", "GPS ")
    name = name if with_brackets else re.sub(r"\(.*?\)|\[.*?\]", " ", name) or name
    return " ".join(re.findall(r"[a-z]+|[-+]?\d+", plain(name)))


def ranks_of(header: list[str], part: str) -> dict[int, int]:
    """Find the columns whose names fit a part, each with how surely: 0 is the surest."""
    patterns, ranks = [re.compile(pattern) for pattern in _NAMES[part]], dict[int, int]()
    for index, heading in enumerate(header):
        if _HAS_A_LETTER(heading):
            name = words_in(heading)
            fitting = [rank for rank, pattern in enumerate(patterns) if pattern.fullmatch(name)]
            if fitting:
                ranks[index] = fitting[0]
    return ranks


def surest(ranks: dict[int, int]) -> list[int]:
    """Return the columns that share the surest rank."""
    best = min(ranks.values(), default=0)
    return [index for index, rank in ranks.items() if rank == best]


def subject_of(heading: str) -> frozenset[str]:
    """Say what a date or a time is of. `To date` and `End time` are both of the end."""
    words = _DATE_OR_TIME.sub(" ", words_in(heading, True)).split()
    return frozenset("end" if word in _ENDS else word for word in words if word not in _STARTS)


def columns_called(header: list[str], given: str) -> list[int]:
    """Find the column that an argument names, or several that it lists with commas.

    The exact spelling is tried first, so that it can tell apart headings that differ only in case.
    """
    for spell in (str.strip, plain, words_in):
        spelt = list(map(spell, header))
        for names in ([given], re.split("[,+]", given)):
            if all(spell(name) and spell(name) in spelt for name in names):
                return [spelt.index(spell(name)) for name in names]
    return []


def listed_columns(header: list[str], columns: list[int] | None = None) -> str:
    """List some of a header's columns, or its first few."""
    names = header if columns is None else [header[index] for index in columns]
    return ", ".join(map(quoted, names[:12])) + (" and more" if len(names) > 12 else "")


def several(header: list[str], columns: list[int], part: str) -> Refusal:
    """Make the refusal for columns that could each be the one to use."""
    return Refusal(
        f"points_file has several columns that could be the {part}, and they differ: "
        f"{listed_columns(header, columns)}. Name the one to use in {part}_column."
    )
