"""Where a year's weather comes from, and how far to trust it."""

from pathlib import PureWindowsPath
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from sun_mcp.common.plans import PlanRequest
from sun_mcp.core.earth import distance_km
from sun_mcp.core.energy import climate
from sun_mcp.core.energy.typical_days import TypicalDays
from sun_mcp.core.energy.weather import Weather
from sun_mcp.core.units import Floats
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import FileName, optional
from sun_mcp.inputs.files.weather import WEATHER_FILE, read_records
from sun_mcp.inputs.files.weather.checks import checked_weather
from sun_mcp.inputs.files.weather.records import Records
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.site import Site, site_at
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.render.phrases import MONTHS

_SAME_PLACE_KM, _FAR_KM = 0.5, 50.0
_ISLANDS_TESTED_DEG = 30.0
_DULLEST_YEAR, _CLEAREST_MONTH, _TWILIGHT_KWH_M2 = 0.2, 0.85, 3.0
_OWN_WEATHER = (
    "Give weather_file (such as a free PVGIS or NSRDB typical year) or monthly_ghi_kwh_m2"
)
_BEFORE_SPENDING = f"{_OWN_WEATHER} before spending money."


class SourcedWeather(NamedTuple):
    """A year of weather, with where it is from and how far to trust it."""

    weather: Weather
    site: Site
    source: str
    uncertainty_percent: float
    asked_site: Site
    """The place that was given, or else the file's. The skyline is seen from here."""
    records: Records | None = None
    """The weather file's rows, if the weather is from a file."""

    @property
    def away_km(self) -> float:
        """How far the weather's place is from the one that was asked about."""
        here, there = ((each.latitude, each.longitude) for each in (self.site, self.asked_site))
        return float(distance_km(here, there))

    @property
    def home(self) -> Site:
        """The place that the answer names: the one asked about, if the weather can be its own."""
        return self.asked_site if self.away_km <= climate.FARTHEST_KM else self.site

    @property
    def is_from_elsewhere(self) -> bool:
        """Whether the answer names another place than the weather's."""
        return _SAME_PLACE_KM < self.away_km <= climate.FARTHEST_KM


class WeatherChoice(PlanRequest):
    """The arguments that choose the weather: a file, twelve sums, or the built-in climate."""

    weather_file: Annotated[str | None, FileName()] = optional(
        "EPW, TMY3, PVGIS, NSRDB or SAM year. It gives the place too."
    )
    monthly_ghi_kwh_m2: list[Annotated[float, Field(ge=0, le=100_000)]] | None = optional(
        "Or 12 monthly sums of sunlight on level ground, from January."
    )

    def given_site(self, call: Call) -> Site | None:
        """Resolve the place that was given. It is None where a file alone gives the place."""
        if self.weather_file and self.monthly_ghi_kwh_m2:
            raise Refusal("weather_file and monthly_ghi_kwh_m2 were both given. Give one of them.")
        is_given = self.has_place or self.buildings_file
        if self.weather_file and not is_given:
            return None
        site = self.site(call)
        call.notes += map(for_caller, site.zone_doubts(call.now_s, call.now_s))
        return site

    def weather(self, site: Site | None, call: Call) -> SourcedWeather:
        """Get a year of weather from the file, or else the monthly sums, or else the climate."""
        if self.weather_file or site is None:
            return self._from_file(self.weather_file or "", site, call)
        cell = climate.nearest_cell(site.latitude, site.longitude)
        if self.monthly_ghi_kwh_m2:
            days = TypicalDays(site.latitude, site.longitude)
            sums = _checked_sums(self.monthly_ghi_kwh_m2, days.extraterrestrial_kwh_m2())
            warmth = cell.warmth if cell else climate.warmth_at_sea(site.latitude)
            return SourcedWeather(
                days.weather(sums, warmth), site, "the monthly sums given", 8, site
            )
        if cell is None:
            return _on_an_island(site, call.notes)
        if cell.distance_km and cell.distance_km > _FAR_KM:
            call.notes.append(
                f"The built-in climate is that of land {cell.distance_km:.0f} km away."
            )
        coarse = (
            "The built-in climate is coarse: on foggy coasts and in mountains it can be 30% off or "
            "more."
        )
        call.notes.append(advised(coarse, _BEFORE_SPENDING))
        weather = climate.typical_weather(site.latitude, site.longitude, cell)
        return SourcedWeather(weather, site, "the built-in climate", 15, site)

    def _from_file(self, name: str, asked: Site | None, call: Call) -> SourcedWeather:
        records = read_records(call.files.read("weather_file", name, WEATHER_FILE))
        weather = checked_weather(records, call.notes)
        station = "".join(filter(str.isprintable, records.name or "")).strip("- ")[:60]
        label = None if station in ("", "unknown") else station
        spot = Locality(label, records.latitude, records.longitude)
        site = call.placed(site_at(spot, self.timezone, []))
        source = f"the {records.form} file {PureWindowsPath(name).name}"
        sourced = SourcedWeather(weather, site, source, 5, asked or site, records)
        if asked and sourced.away_km > _SAME_PLACE_KM:
            away = f"The weather file is for a place {sourced.away_km:,.0f} km from {asked.label}."
            if sourced.is_from_elsewhere:
                advice = "Its weather and its Sun are used, and location is the file's place."
                call.notes.append(advised(away, advice))
            else:
                call.notes.append(f"{away} The answer is for the file's place.")
        return sourced


def _on_an_island(site: Site, notes: list[str]) -> SourcedWeather:
    """Make weather for a place that is far from any land that the built-in climate has."""
    no_land = f"The built-in climate has no land within {climate.FARTHEST_KM:g} km of {site.label}"
    if (cell := climate.island_cell(site.latitude)) is None:
        raise Refusal(
            f"The built-in climate leaves out Antarctica and the sea around the North Pole, so it "
            f"has nothing for {site.label}. {_OWN_WEATHER}."
        )
    as_an_island = (
        f"{no_land}, so it is taken as an island, with the sunlight of a usual coast at that "
        "latitude. Its own clouds are not known, and one side of an island can be far duller than "
        "the other."
    )
    if abs(site.latitude) > _ISLANDS_TESTED_DEG:
        as_an_island += " This far from the equator, the estimate is less well tested."
    notes.append(advised(as_an_island, _BEFORE_SPENDING))
    if not site.name:
        signs = "If the place is not an island, check the signs: south and west are negative."
        notes.append(for_caller(signs))
    weather = climate.typical_weather(site.latitude, site.longitude, cell)
    return SourcedWeather(
        weather, site, "the built-in climate of coasts at this latitude", 25, site
    )


def _checked_sums(given: list[float], extraterrestrial_kwh_m2: Floats) -> Floats:
    """Refuse monthly sums that no sky could give, which are nearly always in the wrong unit."""
    name, sums = "monthly_ghi_kwh_m2", np.array(given)
    if sums.size != len(MONTHS):
        raise Refusal(f"{name} has {sums.size} values. Give 12, from January to December.")
    if sums.sum() < _DULLEST_YEAR * extraterrestrial_kwh_m2.sum():
        raise Refusal(
            f"{name} adds up to only {sums.sum():,.0f} kWh/m² a year. If these are daily means, "
            "multiply each by the days of its month."
        )
    most = _CLEAREST_MONTH * extraterrestrial_kwh_m2 + _TWILIGHT_KWH_M2
    if (sums > most).any():
        at = int((sums - most).argmax())
        raise Refusal(
            f"{name} has {sums[at]:g} for {MONTHS[at]}, where level ground gets at most "
            f"{most[at]:.0f}. Give kWh/m² (not MJ, W/m² or a tilted panel's), from January, and "
            "check the latitude's sign."
        )
    return sums
