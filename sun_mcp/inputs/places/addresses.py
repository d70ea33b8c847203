"""Texts that say more than a town: "Eiffel Tower, Paris", a ZIP code, or a region written first."""

import re
from contextlib import suppress

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.places.gazetteer import Level, Naming, Town
from sun_mcp.inputs.places.landmarks import landmark_named
from sun_mcp.inputs.places.ranking import choose_town
from sun_mcp.inputs.places.readings import (
    MOST_WORDS,
    NEAR_KM,
    Reading,
    read_place,
    regions_called,
    within,
    words_of,
)
from sun_mcp.inputs.places.suggestions import NotFound
from sun_mcp.inputs.spelling import name_key, tidy
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Unreadable, quoted

_ZIP_CODE = re.compile(
    r"(?i)(?P<word>\bzip(?: ?code)?:? ?)?(?<!\d)(?P<digits>\d{5})(?:-\d{4})?(?!\d)"
)
_EAST_ASIAN = re.compile("[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7af]")
# City, district, county, town and village, where the gazetteer has the name without them.
_KINDS_OF_PLACE = "市区區县縣町村郡시군구"
_LONGEST_NAME_CHARS = 12


def find_named(text: str, notes: list[str], exactly: str) -> Locality:
    """Find a town or a ZIP code. Where the text holds more than that, a note says what was used.

    `exactly` is how a message tells the caller to give the place exactly, such as "latitude and
    longitude". It differs between arguments, so it is passed down through all these modules.
    """
    if found := _zip_code(text, notes, must_be_all=True):
        return found
    try:
        reading = read_place(text)
        return locality_of(choose_town(text, reading, notes, exactly), reading.postcode)
    except NotFound:
        found = _beside_a_town(text, text, notes, exactly) or _east_asian(text, notes, exactly)
        if found := found or _zip_code(text, notes, must_be_all=False):
            return found
        raise


def locality_of(town: Town, unfound: str | None = None) -> Locality:
    """Make the locality of a town, which may stand in for something in it that was `unfound`."""
    return Locality(town.label, town.latitude, town.longitude, town.timezone, unfound=unfound)


def _zip_code(text: str, notes: list[str], *, must_be_all: bool) -> Locality | None:
    """Read a US ZIP code that comes with its state, its country or the word ZIP.

    Unless it `must_be_all`, an address that was not found may stand before the first comma.
    """
    written = tidy(text)
    if not (codes := list(_ZIP_CODE.finditer(written))):
        return None
    found = codes[-1]  # A house's number may have five digits too.
    if not (code := gazetteer.zip_code(found["digits"])):
        return None
    rest = written[: found.start()] + written[found.end() :]
    # Many countries have postcodes of five digits, so the words around it must point to the US.
    words = words_of(rest if must_be_all else rest.rpartition(",")[2] or rest.partition(",")[2])
    if not found["word"] and not (words and within([code.town], words)):
        return None
    if must_be_all and not found["word"] and read_place(text).is_zip_code:
        return None  # "New York 10001" names the town.
    name = f"{code.town.label} (ZIP {found['digits']})"
    notes.append(f"{quoted(text)} was read as a US ZIP code, and its middle is used: {name}.")
    # Before the ZIP code may stand an address, whose words are not those of the code's regions.
    others = words_of(rest)
    unfound = rest.strip(" ,") if others and not within([code.town], others) else None
    return Locality(name, code.latitude, code.longitude, unfound=unfound)


def _beside_a_town(text: str, written: str, notes: list[str], exactly: str) -> Locality | None:
    """Read "X, Y", where Y is a town. That is X if it is a town near Y, and otherwise Y itself.

    `text` is what the user typed, for the notes. `written` is the same with its largest place last.
    """
    parts = [part.strip() for part in tidy(written).split(",") if part.strip()]
    for cut in range(1, min(len(parts), MOST_WORDS)):
        outer = read_place(rest := ", ".join(parts[cut:]))
        if not (anchors := [town for town in outer.towns if town.naming != Naming.DOUBTFUL]):
            continue
        if not _is_a_town(outer):
            return None
        inner = read_place(parts[cut - 1])
        near = [
            match
            for match in inner.matches
            if match.town.naming != Naming.DOUBTFUL
            and any(match.town.km_from(at.latitude, at.longitude) < NEAR_KM for at in anchors)
        ]
        if near:
            cut -= 1  # That part is now the town, and no longer the end of the address.
            town = choose_town(text, Reading(inner.name, [rest], near), notes, exactly)
        else:
            town = _outer_town(rest, outer, notes, exactly)
        if label := ", ".join(parts[:cut]):
            notes.append(
                for_caller(
                    f"{quoted(label)} was not found, so the centre of "
                    f"{town.label} is used. For the spot itself, give {exactly}.",
                    f"The figures are for the centre of {town.label}.",
                )
            )
        return locality_of(town, label or outer.postcode)
    return None


def _outer_town(text: str, reading: Reading, notes: list[str], exactly: str) -> Town:
    """Choose the town that follows a comma. A refusal says that what came before was not found."""
    try:
        return choose_town(text, reading, notes, exactly)
    except Unreadable as fault:
        raise Unreadable(
            f"was not found, and {quoted(text)} {fault.cause}", fault.way_out
        ) from None


def _is_a_town(reading: Reading) -> bool:
    """Say whether the words after a comma are a town, and not also a country, state or island."""
    town, regions = max(reading.matches, key=lambda m: (m.town.naming, m.town.population))
    landmark = landmark_named(reading.name)
    if landmark and landmark.circle and not regions:
        return False
    if any(region.level != Level.COUNTRY for region in regions) or reading.name[-1] in "市시":
        return True  # "New York, NY", or a name that ends in "city".
    # A small province abroad does not count: Manchester is also a parish of Jamaica.
    return not any(
        region.level == Level.COUNTRY
        or region.id in town.regions
        or (region.population > town.population and not regions)
        for region in regions_called(reading.name)
        if region.level != Level.COUNTY
    )


def _east_asian(text: str, notes: list[str], exactly: str) -> Locality | None:
    """Read a Chinese, Japanese or Korean place that starts with its region or its city."""
    if not _EAST_ASIAN.search(text) or not (reordered := _region_last(text)):
        return None
    with suppress(NotFound):
        return locality_of(choose_town(text, read_place(reordered), notes, exactly))
    return _beside_a_town(text, reordered, notes, exactly)


def _region_last(text: str) -> str | None:
    """Cut a text with no commas into its places, and put the largest last, if it came first."""
    # Spaces, commas and a Japanese postcode are dropped.
    rest, parts = re.sub(r"[\s,]|〒?\d{3}-\d{4}", "", tidy(text)), list[str]()
    while length := _known_start(rest):
        parts.append(rest[:length])
        rest = rest[length:]
        if rest[:1] in _KINDS_OF_PLACE and not _known_start(rest):
            rest = rest[1:]
    key = name_key(parts[0]) if parts else ""
    is_large = gazetteer.regions_named(key) or any(
        town.is_well_known for town in gazetteer.towns_named([key])
    )
    return ", ".join(filter(None, reversed([*parts, rest]))) if is_large else None


def _known_start(text: str) -> int:
    """Return the length of the longest name of a region or a town that a text starts with."""
    for length in range(min(len(text), _LONGEST_NAME_CHARS), 1, -1):
        key = name_key(text[:length])
        if gazetteer.regions_named(key) or gazetteer.towns_named([key]):
            return length
    return 0
