"""Each value, written in each accepted form, reads back the same. Any text is read or refused."""

import random
from datetime import date, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.framework.declaration import Call
from sun_mcp.inputs.files.horizon import parse_horizon
from sun_mcp.inputs.places.coordinates import Locality, parse_coordinates
from sun_mcp.inputs.places.ranking import find_town
from sun_mcp.inputs.site import site_at
from sun_mcp.inputs.times.clock import parse_time
from sun_mcp.inputs.times.dates import Calendar
from sun_mcp.inputs.times.timestamps import split_timestamp
from sun_mcp.inputs.times.zones import named_zone, parse_zone
from sun_mcp.refusal import Refusal
from tests.asking import damaged

MONTHS = "January February March April May June July August September October November December"
NEW_YORK = named_zone("America/New_York")


def read_date(text, latitude=50.0):
    return Calendar(date(2025, 6, 10), UTC_ZONE, latitude, []).parse(text)


def read_time(text):
    return parse_time(text, [])


def read_zone(text):
    return parse_zone(text, NEW_YORK, [])


def sexagesimal(arcseconds, letters, form):
    minutes, seconds = divmod(abs(arcseconds), 60)
    return form.format(d=minutes // 60, m=minutes % 60, s=seconds, h=letters[arcseconds < 0])


COMPASS = Call(now_s=1.75e9).compass(site_at(Locality(None, 50, 10), None, []))


@given(st.integers(-900_000, 900_000), st.integers(-1_800_000, 1_800_000))
def test_decimal_coordinates_read_back(north, east):
    lat, lon = north / 1e4, east / 1e4
    y, x = f"{lat:.4f}", f"{lon:.4f}"
    ns, ew = "NS"[lat < 0], "EW"[lon < 0]
    for text in (
        f"{y}, {x}",
        f"{y} {x}",
        f"({y},{x})",
        f"{y}; {x}".replace(".", ","),
        f"{y}, {x}".replace("-", "−"),
        f"{abs(lat):.4f}° {ns}, {abs(lon):.4f}° {ew}",
        f"{ew}{abs(lon):.4f} {ns}{abs(lat):.4f}",
        f"lon: {x}, lat: {y}",
        f"geo:{y},{x};u=35",
        f"https://maps.example/place/Town/@{y},{x},15z",
        f"https://maps.example/#map=12/{y}/{x}",
    ):
        assert parse_coordinates(text) == pytest.approx((lat, lon)), text


@given(st.integers(-324_000, 324_000), st.integers(-648_000, 648_000))
def test_degrees_minutes_and_seconds_read_back(north, east):
    for form in (
        "{d}°{m}'{s}\"{h}",
        "{d}° {m:02}′ {s:02}″ {h}",
        "{h} {d} {m} {s}",
        "{d}:{m}:{s}{h}",
    ):
        text = f"{sexagesimal(north, 'NS', form)} {sexagesimal(east, 'EW', form)}"
        assert parse_coordinates(text) == pytest.approx((north / 3600, east / 3600)), text


@given(st.dates(date(1600, 1, 1), date(2600, 12, 31)))
def test_dates_read_back(day):
    y, m, d, month = day.year, day.month, day.day, MONTHS.split()[day.month - 1]
    forms = [str(day), f"{y}/{m}/{d}", f"{y}{m:02}{d:02}", f"{y}年{m}月{d}日", f"{d} {month} {y}"]
    forms += [f"{month[:3]}. {d}, {y}", f"{d}th of {month.upper()} {y}", f"{d:02}-{month[:3]}-{y}"]
    forms += [f"{d}.{m:02}.{y}", f"{m}/{d}/{y}"] if d > 12 or d == m else []
    for text in forms:
        assert read_date(text) == day, text


@pytest.mark.parametrize(
    ("text", "latitude", "expected"),
    [
        ("tomorrow", 50, "2025-06-11"),
        ("June 21", 50, "2025-06-21"),
        ("21. März 2026", 50, "2026-03-21"),
        ("1er août 2026", 50, "2026-08-01"),
        ("21 de junio de 2026", 50, "2026-06-21"),
        ("Sunday, 21 June 2026", 50, "2026-06-21"),
        ("december solstice 2024", 50, "2024-12-21"),
        ("summer solstice", 50, "2025-06-21"),
        ("summer solstice", -34, "2025-12-21"),
        ("spring equinox 2026", -34, "2026-09-23"),
    ],
)
def test_dates_in_words(text, latitude, expected):
    assert str(read_date(text, latitude)) == expected


@given(st.times().map(lambda clock: clock.replace(second=0, microsecond=0, fold=0)))
def test_times_read_back(clock: time):
    h, m = clock.hour, clock.minute
    twelve, half = (h - 1) % 12 + 1, "ap"[h >= 12]
    for text in (
        f"{h:02}:{m:02}",
        f"{h}:{m:02}:00",
        f"{twelve}:{m:02} {half}m",
        f"{twelve}.{m:02}{half.upper()}M",
        f"{twelve}:{m:02}\u202f{half}.m.",
        f"{h}h{m:02}",
        f"{h}.{m:02} Uhr",
        f"{h}時{m}分",
    ):
        assert read_time(text).seconds == h * 3600 + m * 60, text


@given(st.integers(-48, 56))
def test_offsets_read_back(quarters):
    sign, (hours, minutes) = "+-"[quarters < 0], divmod(abs(quarters) * 15, 60)
    for text in (
        f"{sign}{hours:02}:{minutes:02}",
        f"{sign}{hours:02}{minutes:02}",
        f"UTC{sign}{hours}:{minutes:02}",
        f"gmt {quarters / 4:+g}",
        f"{quarters / 4:g}",
    ):
        assert read_zone(text).offset_s(0) == quarters * 900, text


@pytest.mark.parametrize(
    "text", ["america/new_york", "America/New York", "EDT", "est", "Eastern Time"]
)
def test_a_zone_by_any_case_or_its_own_abbreviation_keeps_its_summer_time(text):
    assert read_zone(text).name == "America/New_York"


@pytest.mark.parametrize(
    "text", ["SW", "south-west", "Southwest", "south west facing", "225", "225°"]
)
def test_directions(text):
    assert COMPASS.bearing(text, "facing").azimuth_deg == 225


@pytest.mark.parametrize(
    ("read", "text", "way_out"),
    [
        (read_date, "03/04/2026", "2026-03-04 or 2026-04-03"),
        (read_date, "03.04.2026", "2026-04-03"),
        (read_date, "21/06/26", "four digits"),
        (read_date, "2025-02-29", "days 1 to 28"),
        (read_date, "June 2026", "one day"),
        (read_date, "solstice", "june solstice"),
        (read_date, "Monday 21 June 2026", "Sunday"),
        (read_date, "1599-12-31", "1600"),
        (read_time, "3", "3 pm"),
        (read_time, "14.30", "colon"),
        (read_time, "13 pm", "24-hour"),
        (read_time, "24:01", "24:00"),
        (read_time, "3-5pm", "range"),
        (read_zone, "IST", "America/New_York"),
        (read_zone, "Asia/Tokio", "Asia/Tokyo"),
        (read_zone, "5.30", "colon"),
        (read_zone, "../../etc/passwd", "not known"),
        (parse_coordinates, "48,14", "latitude, then longitude"),
        (parse_coordinates, "139.7, 35.6", "swapped"),
        (parse_coordinates, "48 N, 11 O", "E or W"),
        (parse_coordinates, "[11.58, 48.14]", "GeoJSON"),
        (parse_coordinates, "https://maps.example/abc", "not opened"),
    ],
)
def test_what_reads_two_ways_or_none_is_refused(read, text, way_out):
    with pytest.raises(Refusal, match=way_out):
        read(text)


PIECES = "0 1 12 31 59 2026 99999 - + : . , / ° ' \" N S e w am pm T Z june solstice utc geo: @"
PIECES += " \n ; 年 ²"
ANY_TEXT = st.text(max_size=500) | st.lists(st.sampled_from([*PIECES.split(" "), " "])).map("".join)


PARSERS = {
    "date": (read_date, "21 June 2026"),
    "time": (read_time, "2:30:15 pm"),
    "zone": (read_zone, "UTC+05:30"),
    "timestamp": (lambda text: split_timestamp(text)[0], "2026-06-21T14:30Z"),
    "coordinates": (parse_coordinates, "33.87 S, 151.21 E"),
    "direction": (lambda text: COMPASS.bearing(text, "facing"), "195.5 degrees"),
    "town": (lambda text: find_town(text, []), "Portland, Maine"),
    "horizon": (lambda text: parse_horizon(text, None, 46, []), "0,5\n90,10\n180,20\n270,5"),
}


def is_read(read, text):
    """Say whether a parser gives a value. If it refuses, it must do so briefly."""
    try:
        return read(text) is not None
    except Refusal as cause:
        assert 20 < len(str(cause).encode()) < 2_000 and len(str(cause)) < 1_200
        return False


@pytest.mark.parametrize("name", PARSERS)
def test_any_text_gives_a_value_or_a_short_refusal(name):
    (read, sound), outcomes = PARSERS[name], set()
    slips = damaged([sound], st.sampled_from(["", " ", *PIECES.split(" ")]), 1)

    @settings(max_examples=600)
    @given(ANY_TEXT | slips)
    def attempt(text):
        outcomes.add(is_read(read, text))

    attempt()
    assert outcomes == {True, False}


def retyped(text, dice):
    """The same text from another keyboard: in other cases, widths and spaces."""
    spaces = [" ", "  ", "\u00a0", "\u202f", "\u3000"]
    letters = (
        dice.choice(spaces if c == " " else [c, c.swapcase(), chr(ord(c) + 0xFEE0)])
        if c != "\n"
        else dice.choice(["\n", "\r\n", " \n"])
        for c in text
    )
    return dice.choice(["", *spaces]) + "".join(letters) + dice.choice(["", *spaces])


@pytest.mark.parametrize("name", PARSERS)
def test_every_retyping_of_a_sound_text_reads_the_same(name):
    (read, sound), dice = PARSERS[name], random.Random(1)
    for text in (retyped(sound, dice) for _ in range(200)):
        assert repr(read(text)) == repr(read(sound)), text


@pytest.mark.parametrize("name", [name for name in PARSERS if name != "town"])
def test_most_texts_with_one_other_digit_are_still_read(name):
    read, sound = PARSERS[name]
    places = [at for at, c in enumerate(sound) if c.isdigit()]
    texts = [f"{sound[:at]}{digit}{sound[at + 1 :]}" for at in places for digit in range(10)]
    assert sum(is_read(read, text) for text in texts) > 0.6 * len(texts)
