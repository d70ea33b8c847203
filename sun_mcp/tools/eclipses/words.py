"""The headline and the notes of `eclipses`."""

import math
from collections import Counter

from sun_mcp import limits
from sun_mcp.common import sentences
from sun_mcp.core.sky.eclipses import Eclipse
from sun_mcp.notes import advised, for_caller, joined
from sun_mcp.render import phrases
from sun_mcp.tools.eclipses.course import (
    course,
    covered_percent,
    dated,
    in_brief,
    in_full,
    path_edge,
)
from sun_mcp.tools.eclipses.findings import Eclipses, Only

EYES = (
    "Never look at the Sun without eclipse glasses or a solar filter (ISO 12312-2), however much "
    "of it is covered. Sunglasses do not protect the eyes, and a camera or binoculars need a "
    "filter in front. Only totality is safe to look at, and a ring is not totality."
)
_SOUGHT: dict[Only, str] = {
    "all": "eclipse",
    "solar": "eclipse of the Sun",
    "lunar": "eclipse of the Moon",
    "total_solar": "total eclipse of the Sun",
}
_TOLD_DOUBT_S = 2.0
_MOST_NAMED, _LONG_LIST = 3, 40


def eclipses_headline(found: Eclipses) -> str:
    """Tell one eclipse in full: the foremost of the range, or else the nearest to it."""
    place, foremost = found.dates.site.opening, found.foremost
    opening = f"{place} {sentences.asked_time(found.dates)},"
    if foremost and len(found.listed) > 1:
        told = [f"{opening} {_counts(found)}.", _unseen(found), *_several(foremost, found)]
    elif foremost:
        opening = opening if found.dates.count > 1 else f"{place},"
        told = [f"{opening} there is {in_full(foremost, found)}", _unseen(found)]
    elif found.beside:
        told = [f"{place}, {_beside(found.beside, found)} {course(found.beside, found)}"]
    else:
        told = [f"{opening} no {_SOUGHT[found.only]} can be seen.", _unseen(found)]
        told += _instead(found)
    return joined(*told, sentences.terrain_ignored("Sun or Moon") if found.ignores_hills else "")


def _counts(found: Eclipses) -> str:
    """Say how many eclipses of each body can be seen."""
    counts = Counter(each.body.title() for each in found.listed)
    if len(counts) == 1:
        (body,), kind = counts, "total " if found.only == "total_solar" else ""
        return f"{len(found.listed)} {kind}eclipses of the {body} can be seen"
    each = f"{counts['Sun']} of the Sun and {counts['Moon']} of the Moon"
    return f"{len(found.listed)} eclipses can be seen: {each}"


def _several(foremost: Eclipse, found: Eclipses) -> list[str]:
    """Tell the foremost of several eclipses in full, and name the others that matter.

    Those are the first, the best of each body, and the last if the asker chose the last date.
    """
    first, last = found.listed[0], found.listed[-1]
    told, done = [f"The first is {in_full(first, found)}"], [first, foremost]
    if foremost is not first:
        told = [f"The first is {in_brief(first, found)}."]
        told.append(f"One to note is {in_full(foremost, found)}")
    solar = [each for each in found.listed if each.body == "sun"]
    lunar = [each for each in found.listed if each.body == "moon" and each.kind != "penumbral"]
    picks = solar[:1] + lunar[:1] + [each for each in lunar if each.kind == "total"][:1]
    picks += [each for each in solar if each.kind != "partial"][:_MOST_NAMED]
    picks += sorted((each for each in solar if each not in done), key=covered_percent)[-1:]
    done += [last] if found.has_own_end else []
    if named := [in_brief(e, found) for e in found.listed if e in picks and e not in done]:
        told.append(f"The others include {phrases.listed(named)}.")
    return [*told, f"The last is {in_brief(last, found)}." if found.has_own_end else ""]


def _beside(eclipse: Eclipse, found: Eclipses) -> str:
    """Say that an eclipse falls a day outside the dates that were asked for."""
    side = "before" if found.date_of(eclipse) < found.dates.first else "after"
    asked = "the date" if found.dates.count == 1 else "the dates"
    local = f"by the local clock is the day {side} {asked} asked for"
    return f"there is {dated(eclipse, found)}, which {local}."


def _instead(found: Eclipses) -> list[str]:
    """Tell the next eclipse, or the nearest thing to one, where the range has none."""
    told = [f"No later one can be seen either, up to the end of {limits.LAST_ECLIPSE_YEAR}."]
    if found.next_eclipse:
        told = [f"The next is {in_full(found.next_eclipse, found)}"]
    if not found.passed_over:
        return told
    first, deepest = found.passed_over[0], max(found.passed_over, key=covered_percent)
    if found.is_on_first_date(first):
        return [f"There is only {in_brief(first, found)}.", path_edge(first, found), *told]
    return [
        *told,
        f"The deepest before then is {in_brief(deepest, found)}.",
        path_edge(deepest, found),
    ]


def _unseen(found: Eclipses) -> str:
    """Name the eclipses that only others see. Beside a list, only its first date's matters."""
    first = found.dates.first
    named = [
        f"of the {body.title()} on {day}"
        for body, day in found.unseen
        if not found.listed or abs((day - first).days) <= 1
    ]
    if not named:
        return ""
    subject = "eclipse" if len(named) == 1 else "eclipses"
    return f"The {subject} {phrases.listed(named)} (UTC) cannot be seen from there."


def told_of(found: Eclipses) -> list[Eclipse]:
    """Return every eclipse that the answer gives the times of."""
    return found.listed or [each for each in [found.beside or found.next_eclipse] if each]


def eclipse_notes(found: Eclipses) -> list[str]:
    """Write the warning for the eyes, and then what could make an eclipse differ from its row."""
    told = told_of(found)
    named = sorted(told + found.passed_over, key=found.date_of)
    notes = [EYES] if any(each.body == "sun" for each in named) else []
    notes += _edge_notes(named, found)
    if cut := [found.date_of(each) for each in told if each.deepest_seen != each.maximum]:
        which = f"on {phrases.listed(list(map(str, cut)))}"
        which = which if len(cut) <= _MOST_NAMED else f"for {len(cut)} of these"
        notes.append(
            f"The maximum is below the horizon {which}, so less is seen than the magnitude says. "
            "The visible magnitude is the most that can be seen."
        )
    if found.listed and found.beside:
        notes.append(f"Besides these, {_beside(found.beside, found)}")
    if named and (last := named[-1]).doubt_s >= _TOLD_DOUBT_S:
        drift_km = math.ceil(last.drift_km(found.dates.site.latitude))
        notes.append(
            f"Earth's rotation cannot be foreseen. By {found.date_of(last).year} the times may be "
            f"off by about {last.doubt_s:.0f} s, and a path by {drift_km} km east or west."
        )
    if len(found.listed) > _LONG_LIST:
        way_round = "shorten the range, set only, or use export_result"
        notes.append(for_caller(f"If this long list is cut, {way_round}."))
    return notes


def _edge_notes(named: list[Eclipse], found: Eclipses) -> list[str]:
    """Write a note for each eclipse whose path has its edge near the place."""
    edges = {found.date_of(each): edge for each in named if (edge := path_edge(each, found))}
    if not edges:
        return []
    caveat = (
        "The Moon's mountains and the ground's height are not modelled. They move the path's edge "
        "by a few kilometres, and change the duration most near it."
    )
    if found.dates.site.name:
        caveat = advised(caveat, "A town stands for its middle, so give the spot's coordinates.")
    return [*(f"On {day}: {edge}" for day, edge in edges.items()), caveat]
