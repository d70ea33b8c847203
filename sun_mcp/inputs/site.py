"""Where a question is about: a point, its name and its zone."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from sun_mcp.core.localtime import UTC_ZONE, Zone, offset_text
from sun_mcp.core.units import HOUR_S
from sun_mcp.inputs.places.addresses import find_named
from sun_mcp.inputs.places.airports import coded_place, find_code
from sun_mcp.inputs.places.coordinates import Locality, checked, parse_coordinates
from sun_mcp.inputs.places.suggestions import EXACTLY, NotFound
from sun_mcp.inputs.times.zones import parse_zone, zone_at
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, quoted, reading

_SUSPICIOUS_GAP_H = 4.0


@dataclass(frozen=True)
class Site:
    """A place once it is resolved: its name, its coordinates and the zone of its clock."""

    name: str | None
    latitude: float
    longitude: float
    zone: Zone
    own_zone: Zone | None = None
    """The place's own zone, where another was asked for."""
    from_coordinates: bool = True
    zone_text: str | None = None
    """The zone as it was asked for."""
    unfound: str | None = None
    """The words of an address or a landmark that was not found, so that this is only its town."""

    @cached_property
    def coordinates(self) -> str:
        north, east = "S" if self.latitude < 0 else "N", "W" if self.longitude < 0 else "E"
        return (
            f"{round(abs(self.latitude), 4):g}°{north}, {round(abs(self.longitude), 4):.7g}°{east}"
        )

    @property
    def label(self) -> str:
        return self.name or self.coordinates

    @property
    def where(self) -> str:
        return f"in {self.name}" if self.name else f"at {self.coordinates}"

    @property
    def opening(self) -> str:
        """The place as it starts a sentence: `In Oslo`, or `At 52.52°N, 13.4°E`."""
        return f"In {self.name}" if self.name else f"At {self.coordinates}"

    def zone_doubts(self, start_s: float, end_s: float) -> list[str]:
        """Write notes on a zone that was asked for and does not fit the place in this range."""
        if self.own_zone is None:
            return []
        offset_s = self.zone.offset_s(start_s)
        gap_h = abs((offset_s / HOUR_S - self.longitude / 15.0 + 12.0) % 24.0 - 12.0)
        if self.from_coordinates and self.zone != UTC_ZONE and gap_h > _SUSPICIOUS_GAP_H:
            return [
                advised(
                    f"{self.zone.name} is {gap_h:.1f} hours from solar time at longitude "
                    f"{self.longitude:g}.",
                    "Is the longitude's sign right? West is negative.",
                )
            ]
        for utc_s in (start_s, (start_s + end_s) / 2.0, end_s):
            if (own_s := self.own_zone.offset_s(utc_s)) != self.zone.offset_s(utc_s):
                return [
                    f"Times are in {self.zone.name}, as asked. Local clocks ({self.own_zone.name}) "
                    f"show UTC{offset_text(own_s)} on {self.own_zone.local(utc_s).date()}."
                ]
        return []


def resolve_site(
    place: str | None,
    latitude: float | None,
    longitude: float | None,
    timezone: str | None,
    *,
    home: str | None,
    notes: list[str],
) -> Site:
    """Work out the place and its zone from a call's arguments.

    Coordinates win over `place`, and `place` over `home`.
    """
    if place and not latitude and not longitude:
        latitude = longitude = None  # Zeros that a model filled in.
    if (latitude is None) != (longitude is None):
        given, missing = (
            ("latitude", "longitude") if longitude is None else ("longitude", "latitude")
        )
        raise Refusal(f"{given} was given without {missing}. Give both, or place alone.")

    if latitude is not None and longitude is not None:
        locality = Locality(place and " ".join(place.split()), *checked(latitude, longitude))
        if place:
            notes.append(for_caller("The coordinates are used, and place is only their label."))
    else:
        locality = look_up(place, notes) if place else _home(home, notes)
    return site_at(locality, timezone, notes)


def site_at(locality: Locality, timezone: str | None, notes: list[str]) -> Site:
    """Give a locality its clock: the zone that was asked for, or else its own."""
    name, latitude, longitude, listed_zone, _, unfound = locality
    if (latitude, longitude) == (0, 0):
        notes.append(
            advised(
                "0°, 0° is in the Gulf of Guinea.", "For anywhere else, give place or coordinates."
            )
        )
    if abs(latitude) == 90:
        notes.append(
            f"At the pole, azimuths are those of a point just off it on longitude {longitude:g}°."
        )
    own = zone_at(latitude, longitude, notes if timezone is None else [], listed_zone)
    if timezone is None:
        return Site(name, latitude, longitude, own, unfound=unfound)
    zone = parse_zone(timezone, own, notes)
    return Site(name, latitude, longitude, zone, own, listed_zone is None, timezone, unfound)


def look_up(
    text: str, notes: list[str], argument: str = "place", other_end: Locality | None = None
) -> Locality:
    """Read coordinates, a code or a name. A refusal names the `argument`."""
    exactly = _exactly(argument)
    with reading(argument, text):
        if pasted := parse_coordinates(text, "" if argument == "place" else f"{argument}: "):
            return Locality(None, *pasted)
        try:
            return find_code(text, notes, exactly, other_end) or find_named(text, notes, exactly)
        except NotFound as fault:
            if argument == "target":  # The nearest town would do for a place, but not for this.
                raise NotFound(fault.cause, f"Give its {exactly}.") from None
            if len(text) == 3 and (coded := coded_place(text.upper())):
                way_out = f'For {coded.name}, write "{text.upper()}". {fault.way_out}'
                raise NotFound(fault.cause, way_out) from None
            raise


def check_found(argument: str, place: Locality | Site, purpose: str) -> None:
    """Refuse a town that stands in for an address or a landmark, where only the spot will do."""
    if place.unfound:
        raise Refusal(
            f"{quoted(place.unfound)} in {argument} was not found, and the centre of {place.name} "
            f"cannot stand for it {purpose}. Give its {_exactly(argument)}."
        )


def _exactly(argument: str) -> str:
    """Say how to give a point exactly. Only `place` has latitude and longitude beside it."""
    return EXACTLY if argument == "place" else 'coordinates, as "47.6, -122.3"'


def look_up_stops(
    stops: list[tuple[str, str]], notes: list[str], saved: Mapping[str, Locality | None]
) -> list[Locality]:
    """Read each argument and text of a journey. A stop's neighbour tells a code from a town.

    `saved` has the places of those texts that name a saved site.
    """
    at_first = [
        saved.get(text) or coded_place(text) or look_up(text, [], name) for name, text in stops
    ]
    neighbours = [*at_first[1:], at_first[-2]]
    return [
        saved.get(text) or look_up(text, notes, argument, neighbour)
        for (argument, text), neighbour in zip(stops, neighbours, strict=True)
    ]


def _home(home: str | None, notes: list[str]) -> Locality:
    if not home:
        raise Refusal(
            'No location was given. Give place (a town, such as "Portland, Maine"), or latitude '
            "and longitude. Ask the user if you do not know where they are."
        )
    notes.append(for_caller("No location was given, so the configured home is used."))
    try:
        return look_up(home, notes)
    except Refusal as cause:
        raise Refusal(f"No location was given, and the configured --home fails: {cause}") from None
