"""The arguments of `panel_yield`: one array or several, and the inverter that they share."""

from dataclasses import replace
from typing import Annotated, Literal, NamedTuple

from sun_mcp import limits
from sun_mcp.common.panels import PanelChoice
from sun_mcp.common.requests import DirectionText
from sun_mcp.common.shapes import POINTS
from sun_mcp.core.energy.production import M2_PER_KW, USUAL_DC_TO_AC
from sun_mcp.core.shade.receivers import Vantage
from sun_mcp.core.shade.spots import Spot
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import Items, Label, RarelyZero, Request, optional
from sun_mcp.inputs.site import Site
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.render.phrases import listed
from sun_mcp.tools.panel_yield.weather import WeatherChoice

_LEAST_KW, _MOST_KW = 0.001, 10_000_000
_PERHAPS_WATTS_KW = 300.0  # One panel has about as many watts.
_DEFAULT_SPOT = Spot(0.0, 0.0, 0.0)
# Kilowatts of panels for each of the inverter. Balcony sets reach 2.5, and a hybrid inverter that
# is sized for its battery 0.5. Past the absurd ones, a size is nearly always in watts.
_PLAUSIBLE_DC_TO_AC, _ABSURD_DC_TO_AC = (0.5, 3.0), (0.05, 20.0)


class DescribedArray(Request):
    """The panels on one face of a roof, as the user describes them."""

    peak_kw: float | None = optional("Of its panels.", _LEAST_KW, _MOST_KW)
    tilt_deg: float | None = optional("0 is flat. Omit for the best.", 0, 90)
    facing: DirectionText = optional('"SW", or degrees from north. Default: the equator.')
    spot: Annotated[str | None, POINTS] = optional("Its points among the shapes, or a saved name.")
    label: Annotated[str | None, Label()] = optional("A name for it.")


class AskedArray(NamedTuple):
    """An array once its arguments are read. An angle that is None is to be chosen."""

    peak_kw: float
    tilt_deg: float | None
    facing_deg: float | None
    spots: list[Spot]
    """Its points among the shapes. The list is empty if none was given."""
    label: str | None


class Arrays(NamedTuple):
    """A call's arrays, with the vantage of each and that of all their points together."""

    each: list[AskedArray]
    vantages: list[Vantage]
    whole: Vantage


class YieldRequest(PanelChoice, WeatherChoice):
    albedo: float = optional(
        "Of the ground: snow 0.8. Default the file's, or 0.2.", 0, 1, default=0.2
    )
    peak_kw: float = optional("Of the panels. Default 1.", _LEAST_KW, _MOST_KW, default=1)
    mount: Literal["open_rack", "roof", "tracker"] = optional(
        "A roof runs hotter than a rack.", default="open_rack"
    )
    losses_percent: Annotated[float, RarelyZero()] = optional(
        "Dirt, wiring, mismatch. Default 14.", 0, 90, default=14
    )
    arrays: Annotated[
        list[DescribedArray] | None,
        Items(most=limits.ARRAYS, way_round="Join those alike.", is_described_elsewhere=True),
    ] = optional("Several roofs on one inverter, in place of the single panel's arguments.")
    inverter_kw: float | None = optional("AC limit. Default: peak ÷ 1.2.", _LEAST_KW, _MOST_KW)
    hourly: bool = optional("The CSV export has every hour of the year.", default=False)

    def check_system(self, notes: list[str]) -> None:
        """Refuse arrays and an inverter that cannot be meant, and note those that are doubtful."""
        if self.arrays:
            notes += map(for_caller, self._checked_arrays(self.arrays))
        largest_kw = max(array.peak_kw or self.peak_kw for array in self._described)
        if largest_kw >= _PERHAPS_WATTS_KW:
            note = (
                f"peak_kw {largest_kw:,.10g} is about {largest_kw * M2_PER_KW:,.0f} m² of panels. "
                f"If that is in watts, give {largest_kw / 1000.0:.10g}."
            )
            notes.append(for_caller(note))
        if not self.inverter_kw:
            return
        sizes = f"inverter_kw {self.inverter_kw:,.10g} is on {self.total_kw:,.10g} kW of panels"
        if not self.arrays and "peak_kw" not in self.model_fields_set:
            sizes += ", since peak_kw was not given"
        usual = "Give both in kW, not watts. An inverter is usually 0.6 to 1 times its panels."
        if not _ABSURD_DC_TO_AC[0] <= self.dc_to_ac <= _ABSURD_DC_TO_AC[1]:
            raise Refusal(f"{sizes}, which cannot be right. {usual}")
        if not _PLAUSIBLE_DC_TO_AC[0] <= self.dc_to_ac <= _PLAUSIBLE_DC_TO_AC[1]:
            fact = "So large an inverter wastes much of a small load."
            if self.dc_to_ac > 1.0:
                fact = "So small an inverter is at its limit in most sunny hours."
            unusual = "The inverter's size is unusual for these panels."
            notes.append(for_caller(f"{sizes}. {fact} {usual}", f"{unusual} {fact}"))

    @property
    def total_kw(self) -> float:
        """The size of all the panels."""
        return sum(array.peak_kw or self.peak_kw for array in self._described)

    @property
    def dc_to_ac(self) -> float:
        """The kilowatts of panels for each kilowatt of the inverter."""
        return self.total_kw / self.inverter_kw if self.inverter_kw else USUAL_DC_TO_AC

    @property
    def has_outsize_inverter(self) -> bool:
        """Whether the inverter is so large that it idles away much of the panels' power."""
        return self.dc_to_ac < _PLAUSIBLE_DC_TO_AC[0]

    @property
    def gives_angles(self) -> bool:
        """Whether any array has a tilt or a facing."""
        return any(array.tilt_deg or array.facing for array in self._described)

    def asked_arrays(self, site: Site, call: Call) -> list[AskedArray]:
        """Read each array. With no `arrays`, the single panel's arguments describe the only one."""
        asked = []
        for index, array in enumerate(self._described):
            where, facing_deg = f"arrays[{index}]: " if self.arrays else "", None
            if array.facing:
                facing_deg = call.compass(site).bearing(array.facing, f"{where}facing").azimuth_deg
            name, text = (f"{where}spot", array.spot) if array.spot else ("spot", self.spot)
            spots = self.spots_in(name, text, 0.0) if text else []
            peak_kw = array.peak_kw or self.peak_kw
            asked.append(AskedArray(peak_kw, array.tilt_deg, facing_deg, spots, array.label))
        return asked

    def among_shapes(self, arrays: list[AskedArray], site: Site, call: Call) -> Arrays:
        """Put the arrays in their scene."""
        each = [array.spots or [_DEFAULT_SPOT] for array in arrays]
        spots = [spot for own in each for spot in own]
        if len(spots) > limits.SPOTS:
            raise Refusal(
                f"The arrays have {len(spots)} points in all, over the limit of {limits.SPOTS}. "
                "Each one's four corners are enough."
            )
        given = [spot for array in arrays for spot in array.spots]
        whole = self.vantage_at(spots, given, site, call)
        if not whole.spots or len(arrays) == 1:
            return Arrays(arrays, [whole] * len(arrays), whole)
        own = [replace(whole, spots=s, points=whole.points[[*map(spots.index, s)]]) for s in each]
        return Arrays(arrays, own, whole)

    @property
    def _described(self) -> list[DescribedArray]:
        return self.arrays or [DescribedArray(tilt_deg=self.tilt_deg, facing=self.facing)]

    def _checked_arrays(self, arrays: list[DescribedArray]) -> list[str]:
        """Refuse what clashes with the arrays, and return notes on what gives way to them."""
        if len(arrays) > 1 and self.mount == "tracker":
            raise Refusal(
                'mount "tracker" was given with several arrays, but trackers all turn alike. Give '
                'them as one array, or give mount "roof" or "open_rack".'
            )
        for index, array in enumerate(arrays):
            if len(arrays) > 1 and not array.peak_kw:
                raise Refusal(f"arrays[{index}]: peak_kw is required. Give its panels' kW.")
        # What a model sends only to fill the arguments is passed over, and so is the arrays' sum.
        is_harmless = {
            "peak_kw": self.peak_kw == 1 or abs(self.peak_kw / self.total_kw - 1.0) < 0.001,
            "tilt_deg": self.tilt_deg == 0,
            "facing": self.facing == "0",
        }
        given = [name for name in is_harmless if name in self.model_fields_set]
        if clashing := [name for name in given if not is_harmless[name]]:
            raise Refusal(
                f"arrays was given together with the single panel's {listed(clashing)}. Give each "
                "array its own, and leave that out."
            )
        notes = []
        unused = [name for name in given if name != "peak_kw" or arrays[0].peak_kw]
        with_no_spot = [f"arrays[{n}]" for n, array in enumerate(arrays) if not array.spot]
        if self.spot and with_no_spot:
            notes.append(f"With no spot of their own, these take spot: {', '.join(with_no_spot)}.")
        elif self.spot:
            unused.append("spot")
        if unused:
            notes.append(f"The single panel's {listed(unused)} gave way to what arrays has.")
        return notes
