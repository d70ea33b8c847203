"""The choice between the precise model and the textbook ones, and the working that they show."""

from typing import Literal

from sun_mcp.common.requests import ShowSteps
from sun_mcp.common.sky import precise_sun
from sun_mcp.core.sky.model import Step, SunModel
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.textbook import AlmanacSun, EngineeringSun, SimpleSun
from sun_mcp.core.sky.timescales import is_measured
from sun_mcp.core.units import SECONDS_PER_DEGREE, Floats, separation_deg, unit_vector
from sun_mcp.framework.kinds import Request, optional
from sun_mcp.framework.results import Part
from sun_mcp.inputs.when import Dates
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.render.table import Table

ModelName = Literal["precise", "almanac", "engineering", "simple"]

_SUMMARIES: dict[ModelName, str] = {
    "precise": "the IAU's routines",
    "almanac": "the Astronomical Almanac's low-precision series",
    "engineering": "Cooper's declination, a standard meridian and the equation of time",
    "simple": "a sine for declination, and UTC with no equation of time",
}
_ALMANAC_YEARS = range(1900, 2100)


class ModelChoice(Request):
    """Which formulas to use, and whether to show them."""

    model: ModelName = optional(
        "Default precise (the real sky). As in textbooks and web calculators: almanac (short "
        "series), engineering (Cooper, equation of time), simple (without it).",
        default="precise",
    )
    show_steps: ShowSteps = False
    standard_meridian_deg: float | None = optional(
        "For engineering; west is negative. Default 15 × UTC offset.", -180, 210
    )

    def sun_model(self, dates: Dates, notes: list[str], observer_height_m: float = 0.0) -> SunModel:
        """Make the chosen model of the Sun, with a note on each argument that it ignores."""
        site = dates.site
        if self.model != "engineering" and self.standard_meridian_deg:
            notes.append(
                for_caller("standard_meridian_deg was ignored: only the engineering model uses it.")
            )
        if self.model == "precise":
            return precise_sun(dates, observer_height_m)
        if observer_height_m:
            notes.append(
                for_caller("observer_height_m was ignored: only the precise model uses it.")
            )
        if self.model == "engineering":
            self._check_meridian(dates, notes)
            return EngineeringSun(
                site.latitude, site.longitude, site.zone, self.standard_meridian_deg
            )
        if self.model == "simple":
            return SimpleSun(site.latitude, site.longitude)
        if dates.first.year not in _ALMANAC_YEARS or dates.last.year not in _ALMANAC_YEARS:
            notes.append("The almanac model is meant for 1900–2099 only.")
        return AlmanacSun(site.latitude, site.longitude)

    def model_assumption(self, utc_s: float) -> str:
        """Say which model was used, and for the precise one how Earth's rotation is known."""
        rotation = ""
        if self.model == "precise":
            rotation = ", UT1 from IERS" if is_measured(utc_s) else ", UT1 = UTC, ΔT modelled"
        return f"Model: {self.model} ({_SUMMARIES[self.model]}{rotation})."

    def _check_meridian(self, dates: Dates, notes: list[str]) -> None:
        """Note a meridian that is not the clock's own, or refuse a 0 that was probably a filler."""
        given_deg, zone = self.standard_meridian_deg, dates.site.zone
        midday_s = sum(dates.first_only().span_s) / 2.0
        own_deg = zone.offset_s(midday_s) / SECONDS_PER_DEGREE
        if given_deg is None or given_deg == own_deg:
            return
        summer = zone.local(midday_s).dst()
        if given_deg == 0 and not (summer and summer.total_seconds() == zone.offset_s(midday_s)):
            raise Refusal(
                f"standard_meridian_deg 0 does not fit {zone.name}, whose meridian is {own_deg:g}. "
                'Leave it out, or for Greenwich time set timezone to "UTC".'
            )
        notes.append(
            f"The clock is read on meridian {given_deg:g}°, as asked. This date's UTC offset "
            f"implies {own_deg:g}°, a difference of {abs(given_deg - own_deg) * 4:g} minutes."
        )


def error_vs_precise_deg(model: SunModel, dates: Dates, utc_s: Floats) -> float | None:
    """Return the largest angle on the sky between a textbook model's Sun and the real one."""
    if isinstance(model, PreciseSun):
        return None
    sun = model.solve(utc_s)
    real = unit_vector(*precise_sun(dates).angles_deg(utc_s, apparent=False))
    gap_deg = separation_deg(unit_vector(sun.elevation_deg, sun.azimuth_deg), real)
    return round(float(gap_deg.max()), 6)


_DECIMALS = 8


def steps_table(steps: list[Step], heading: str = "Steps") -> Table:
    """List the working for one instant, with the fields of `StepShown`."""
    name, formula, arrays, unit = map(list, zip(*steps, strict=True))
    value = [round(array.item(), _DECIMALS) + 0.0 for array in arrays]
    title = f"{heading} (angles in degrees; φ is latitude, λ longitude)"
    return Table.of(title, name=name, formula=formula, value=value, unit=unit)


class StepShown(Part):
    """One quantity on the way to an answer."""

    name: str
    formula: str
    value: float
    unit: str
