"""From a name to one town, or to a refusal that lists what it could be.

A wrong town gives an answer that looks right, so a town is chosen only if it clearly leads. A
"village" is a US place that only the postal list has, with no known population.

1. A town weighs its people times its fame, since people ask about famous places more than their
   size suggests. A near spelling of its name counts a third, and an alternate name a thirtieth.
2. An alternate name drops out where a well-known town, or one in the region given, has it as its
   own. It never beats the own name of a town of some size.
3. The heaviest wins with three times the weight of the next. Where the words after the name do not
   tell two towns apart, it needs a hundred times the people: "Windsor, CA" is in California or in
   Canada, and fame says little about two small towns of one state.
4. After a US state's code, a place in that state beats any abroad of under 50,000 people. Where
   the state has none, the gazetteer may just lack it. A small town abroad is then refused if the
   name is also an American one, and is noted if not.
5. A name that is not the town's own in full must also outweigh the large towns that begin with it:
   Rio is Rio de Janeiro, but Cabo could be several.
6. Size says little about a town that few have heard of. Such a town needs ten times the weight of a
   namesake in another state or country: Oia is larger in Portugal, but is looked for in Greece.
"""

import re

from sun_mcp.inputs.places import gazetteer
from sun_mcp.inputs.places.gazetteer import Level, Naming, Region, Town
from sun_mcp.inputs.places.readings import Reading, TownMatch, read_place, regions_called, within
from sun_mcp.inputs.places.suggestions import (
    EXACTLY,
    LARGE_TOWNS,
    listed_towns,
    not_found,
    refuse_if_not_a_town,
)
from sun_mcp.inputs.spelling import name_key, plain
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Unreadable, quoted

_NEAR_SPELLING_SHARE = 1 / 3
_ALTERNATE_NAME_SHARE = 1 / 30
_CLEAR_LEAD = 3
_OVERWHELMING_LEAD = 100
# Many seats of government have no recorded population.
_FEWEST_PEOPLE = 500
_SMALL_TOWN_POPULATION = 20_000
_BEATS_A_US_VILLAGE_POPULATION = 50_000
_METROPOLIS_POPULATION = 1_000_000
# A place with no second name and on no map is mostly a city's district.
_DISTRICT_FAME = 6
_LEAD_OF_THE_LITTLE_KNOWN = 10
# A town is little known below this fame. A city has more names by its size alone.
_KNOWN_TOWN_FAME, _KNOWN_CITY_FAME = 10, 25
# Namesakes as near as this are one place that is listed twice, and are no rivals.
_SAME_PLACE_DEG = 0.1
# A note names a rival that has more than this share of the chosen town's weight.
_NOTED_SHARE = 1 / 10


def find_town(text: str, notes: list[str], exactly: str = EXACTLY) -> Town:
    """Find the town that a text clearly names, or refuse it with what it could mean."""
    return choose_town(text, read_place(text), notes, exactly)


def choose_town(text: str, reading: Reading, notes: list[str], exactly: str) -> Town:
    """Choose among the towns that fit a reading of the text, or refuse it."""
    ranked = _ranked(reading)
    if not reading.qualifiers:
        refuse_if_not_a_town(reading, [match.town for match in ranked], exactly)
    ranked, outranked = _state_first(ranked)
    if not ranked or _is_only_an_old_name(ranked[0], reading):
        raise not_found(reading, exactly)
    leader = ranked[0]
    rivals = [match for match in ranked if not _is_near(match.town, leader.town)]
    rivals += _longer_names(leader.town, reading)
    if not all(_beats(leader, rival, reading) for rival in rivals):
        raise _several([leader, *rivals], exactly)
    state = _us_state_passed_over(leader, reading)
    if state and _may_be_an_american_village(reading, leader):
        if any(state.id in rival.town.regions and rival.town.is_village for rival in rivals):
            raise _several([leader, *rivals], exactly)
        raise Unreadable(
            f"was not found in {state.name}, where it may be a village with no post office: give "
            f"its {exactly}",
            f"If you mean {listed_towns([leader.town], 1)}, write it so.",
        )
    # Of several records of one place, prefer that with a population, then that spelt as typed.
    same_place = [match.town for match in ranked if match not in rivals]
    town = max(same_place, key=lambda town: (not town.is_village, _is_spelt(town, reading)))
    notes += _notes(text, reading, town, [rival.town for rival in rivals + outranked], state)
    return town


def _several(matches: list[TownMatch], exactly: str) -> Unreadable:
    """Make the refusal for a name that could be any of these towns."""
    way_out = f"Write the one you mean as shown, or give {exactly}."
    return Unreadable(f"could be {listed_towns([match.town for match in matches], 8)}", way_out)


def _state_first(ranked: list[TownMatch]) -> tuple[list[TownMatch], list[TownMatch]]:
    """Set aside the small places abroad, if the text names a US state that has such a place."""
    if not any(_is_in_a_us_state(match) and match.town.naming == Naming.OWN for match in ranked):
        return ranked, []
    small_abroad = [
        match
        for match in ranked
        if not _is_in_a_us_state(match) and match.town.population < _BEATS_A_US_VILLAGE_POPULATION
    ]
    return [match for match in ranked if match not in small_abroad], small_abroad


def _is_in_a_us_state(match: TownMatch) -> bool:
    """Say whether the text itself puts a town in a US state or county."""
    return any(r.country_code == "US" and r.level != Level.COUNTRY for r in match.regions)


def _is_in_full(town: Town, reading: Reading) -> bool:
    """Say whether the name typed is the town's own, and not an alternate or a shortened one."""
    return name_key(town.name) == name_key(reading.name)


def _longer_names(leader: Town, reading: Reading) -> list[TownMatch]:
    """Find the other large towns whose names begin with the words typed."""
    if _is_in_full(leader, reading):
        return []
    start, known = f"{plain(reading.name)} ", {town.id for town in reading.towns}
    longer = [
        town._replace(naming=leader.naming)
        for town in gazetteer.towns_starting(name_key(reading.name), LARGE_TOWNS)
        if plain(town.name).startswith(start) and town.id not in known
    ]
    return within([town for town in longer if not _is_near(town, leader)], reading.qualifiers)


def _people(town: Town) -> int:
    return max(town.population, _FEWEST_PEOPLE)


def _weight(town: Town, reading: Reading) -> float:
    """Weigh how likely a town is to be meant, by the first rule of the ranking."""
    share = _ALTERNATE_NAME_SHARE
    if town.naming == Naming.OWN:
        respelt = _is_in_full(town, reading) and not _is_spelt(town, reading)
        share = _NEAR_SPELLING_SHARE if respelt else 1.0
    return _people(town) * town.fame * share


def _is_spelt(town: Town, reading: Reading) -> bool:
    """Say whether a town's name is as typed, but for case, accents and punctuation.

    St Louis and Saint-Louis are filed under one key, but each is only a near spelling of the other.
    """
    ours, typed = (re.findall(r"\w+", plain(name)) for name in (town.name, reading.name))
    return ours == typed


def _ranked(reading: Reading) -> list[TownMatch]:
    """Sort the towns that may be meant, heaviest first."""
    is_taken = any(
        town.naming == Naming.OWN
        and (town.is_well_known or (reading.qualifiers and not town.is_village))
        for town in reading.towns
    )
    weakest = Naming.OWN if is_taken else Naming.ALTERNATE
    fitting = [match for match in reading.matches if match.town.naming >= weakest]
    return sorted(fitting, key=lambda match: -_weight(match.town, reading))


def _is_only_an_old_name(match: TownMatch, reading: Reading) -> bool:
    """Say whether a town in a US state matches only by a name that is not its own.

    Such a name more likely means a small place in that state, which the gazetteer lacks.
    """
    typed, own = name_key(reading.name), name_key(match.town.name)
    is_alike = own.startswith(typed) or not typed.isascii()
    return _is_in_a_us_state(match) and match.town.naming != Naming.OWN and not is_alike


def _is_near(town: Town, other: Town) -> bool:
    apart_deg = abs(town.latitude - other.latitude) + abs(town.longitude - other.longitude)
    return apart_deg < _SAME_PLACE_DEG


def _beats(leader: TownMatch, rival: TownMatch, reading: Reading) -> bool:
    """Say whether the leader is so far ahead of a rival that it may be chosen without asking."""
    is_known = rival.town.fame > _DISTRICT_FAME
    is_sizeable = is_known and rival.town.population >= _SMALL_TOWN_POPULATION
    if is_sizeable and leader.town.naming < rival.town.naming:
        return False
    read_two_ways = is_known and any(
        ours.country_code != theirs.country_code
        for ours, theirs in zip(leader.regions, rival.regions, strict=False)
    )
    small_towns_of_one_state = leader.town.population < _SMALL_TOWN_POPULATION and any(
        region.level != Level.COUNTRY for region in leader.regions
    )
    only_the_postcode_tells = bool(reading.postcode) and not reading.qualifiers
    if read_two_ways or small_towns_of_one_state:
        return _people(leader.town) >= _OVERWHELMING_LEAD * _people(rival.town)
    lead = _CLEAR_LEAD
    if only_the_postcode_tells:
        lead = _OVERWHELMING_LEAD
    elif _leads_by_size_alone(leader.town, rival.town, reading):
        lead = _LEAD_OF_THE_LITTLE_KNOWN
    return _weight(leader.town, reading) >= lead * _weight(rival.town, reading)


def _leads_by_size_alone(leader: Town, rival: Town, reading: Reading) -> bool:
    """Say whether a little-known town is up against a namesake in another state or country."""
    is_little_known = leader.fame < (_KNOWN_CITY_FAME if leader.is_well_known else _KNOWN_TOWN_FAME)
    is_elsewhere = (rival.country, rival.state) != (leader.country, leader.state)
    if not (is_little_known and is_elsewhere and rival.naming == Naming.OWN):
        return False
    # A town's own label must lead back to it, since refusals offer that as the choice.
    return name_key(" ".join([reading.name, *reading.qualifiers])) != name_key(leader.label)


def _us_state_passed_over(leader: TownMatch, reading: Reading) -> Region | None:
    """Find the US state that the word after the name also stands for, if the town is abroad."""
    if len(leader.regions) != 1 or leader.regions[0].country_code == "US":
        return None
    regions = gazetteer.regions_named(name_key(" ".join(reading.qualifiers)))
    return next((r for r in regions if r.country_code == "US" and r.level == Level.STATE), None)


def _may_be_an_american_village(reading: Reading, abroad: TownMatch) -> bool:
    """Say whether a text that fits only a town abroad could well mean a small place in the US."""
    by_own_name = abroad.town.naming == Naming.OWN
    if abroad.town.is_well_known and by_own_name:
        return False
    if not by_own_name and abroad.town.population < _METROPOLIS_POPULATION:
        return True
    namesakes = read_place(f"{reading.name}, United States").towns
    return any(town.naming == Naming.OWN and not town.is_village for town in namesakes)


def _notes(
    text: str, reading: Reading, town: Town, rivals: list[Town], state: Region | None
) -> list[str]:
    """Write the note that says which town was chosen, unless there could be no doubt of it."""
    others = [
        rival
        for rival in rivals
        if reading.qualifiers
        or (rival.naming == Naming.OWN and _people(rival) * _OVERWHELMING_LEAD > _people(town))
        or _weight(rival, reading) > _NOTED_SHARE * _weight(town, reading)
    ]
    is_a_guess = not reading.qualifiers and not town.is_well_known
    remarks = [f"Others: {listed_towns(others, 3)}."] if others else []
    if state and not others and not town.is_well_known:
        remarks.append(f"For a village in {state.name}, give latitude and longitude.")
    if is_a_guess:
        remarks.append("For another place so called, add its region, or give coordinates.")
    elif not reading.qualifiers and (region := _larger_region_elsewhere(town, reading)):
        remarks.append(f"It is also a region, around {gazetteer.largest_town_in(region).label}.")
    if town.is_village:
        remarks.append("It is a village, whose position may be some kilometres off.")
    elif reading.is_zip_code:
        remarks.append(
            f'That is its centre. For the ZIP code\'s own, write "{reading.postcode}, US".'
        )
    elif reading.postcode:
        remarks.append(f"The postcode, {reading.postcode}, was not looked up.")
    if not remarks and _is_in_full(town, reading):
        return []
    found = listed_towns([town], 1) if is_a_guess else town.label
    return [for_caller(" ".join([f"{quoted(text)} was read as {found}.", *remarks]))]


def _larger_region_elsewhere(town: Town, reading: Reading) -> Region | None:
    """Find a region of the same name that has more people than the town, and lies elsewhere."""
    elsewhere = (r for r in regions_called(reading.name) if r.claim and r.id not in town.regions)
    return next((region for region in elsewhere if region.population > town.population), None)
