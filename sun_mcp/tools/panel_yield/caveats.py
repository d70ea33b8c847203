"""The notes and assumptions of `panel_yield`, for its caller and for the reader of its PDF."""

from datetime import date

import numpy as np

from sun_mcp.common import sentences
from sun_mcp.common.panels import ANGLES_OF_PANELS, HALF_THE_LIGHT
from sun_mcp.core.energy.mounts import Plane, Tracker
from sun_mcp.core.energy.spread import is_one_point
from sun_mcp.core.sky.triangle import SOLSTICE_DECLINATION_DEG
from sun_mcp.core.units import MINUTE_S
from sun_mcp.inputs.site import Site
from sun_mcp.notes import advised, for_caller
from sun_mcp.render import phrases
from sun_mcp.render.ruler import Ruler
from sun_mcp.tools.panel_yield.findings import Yield
from sun_mcp.tools.panel_yield.hours import HourlyYear
from sun_mcp.tools.panel_yield.request import YieldRequest

_WORTH_A_NOTE_MIN = 5.0
_MOUNTS = {"open_rack": "an open rack", "roof": "a roof", "tracker": "a tracker"}


def notes_on(found: Yield, request: YieldRequest) -> list[str]:
    """Say what was passed over or is doubtful."""
    return [
        *_on_the_weather(found),
        *map(for_caller, _on_the_call(found, request)),
        *_on_the_spots(found, request),
    ]


def assumptions_of(found: Yield, request: YieldRequest) -> list[str]:
    """Say what the figures rest on."""
    sourced, scene = found.sourced, found.vantage.scene
    station = f", for {sentences.place(sourced.site)}" if sourced.is_from_elsewhere else ""
    inverter = phrases.kilowatts(found.system.inverter_kw)
    albedo = f"albedo {request.albedo:g}"
    if found.own_albedo is not None:
        mean = np.average(found.own_albedo, weights=sourced.weather.ghi)
        albedo = f"the weather file's own albedo, {mean:.2f} on average"
    left_out = "Snow, ageing and shade between rows are left out."
    if scene.layers:
        left_out += " A panel in shade is taken not to hold back the others on its string."
    return [
        f"Place: {sentences.place(sourced.home)}. Weather: {sourced.source}{station}. Single years "
        "differ by about 5%.",
        f"The panels are on {_MOUNTS[request.mount]}. Losses {request.losses_percent:g}% (dirt, "
        f"wiring and the like), and {albedo} (what the ground reflects). The "
        f"inverter is {'' if request.inverter_kw else 'taken to be '}{inverter}, a DC/AC ratio of "
        f"{request.dc_to_ac:.3g}, and 96% efficient. {left_out}",
        sentences.surroundings(scene),
        *_plan(found, request.ruler),
        ANGLES_OF_PANELS,
        *([for_caller(_clock(found.hourly, sourced.home))] if found.hourly else []),
    ]


def _on_the_weather(found: Yield) -> list[str]:
    """Write the notes on what a weather file says of hills."""
    records = found.sourced.records
    if records and records.may_have_hills and found.vantage.scene.skyline:
        twice = (
            "PVGIS usually takes the hills out of its sunlight already, so they may be counted "
            "twice."
        )
        return [advised(twice, 'To leave ours out, give horizon "flat".')]
    return []


def _on_the_call(found: Yield, request: YieldRequest) -> list[str]:
    """Write the notes on arguments, and on figures that the PDF does not have."""
    mount = found.mount
    notes = request.zero_note("losses_percent", f"{request.losses_percent:g}% is used")
    if isinstance(mount, Tracker):
        notes += request.tracker_notes()
        if request.gives_angles:
            notes.append(
                "tilt_deg and facing were ignored: a tracker's axis is level and north–south."
            )
    elif request.has_tracker:
        notes.append('The tracker\'s numbers were ignored: they need mount "tracker".')
    if isinstance(mount, Plane) and mount.azimuth_deg != found.best.azimuth_deg:
        notes.append(
            "Each month's best tilt, and the gains from re-tilting, are for a panel that faces as "
            "this one does."
        )
    if isinstance(mount, Tracker):
        notes.append(
            "Each month's best tilt, and the gains from re-tilting, are for a fixed panel."
        )
    if not mount:
        notes.append(
            "The best plane, each month's best tilt and the gains from re-tilting are for all the "
            "panels together, at the first array's spot. They are not for the arrays as given."
        )
    if sum(month.best_tilt_deg == 0 for month in found.months) > 6:
        notes.append("A month's best tilt of 0 means that, facing this way, flat does best.")
    if abs(found.sourced.site.latitude) < SOLSTICE_DECLINATION_DEG:
        notes.append(
            "The gains from re-tilting keep one facing. In the tropics the noon Sun changes sides, "
            "so a rack that tips both north and south can gain more."
        )
    if found.hourly and abs(late_min := found.hourly.lateness_s / MINUTE_S) >= _WORTH_A_NOTE_MIN:
        notes.append(
            f"The file's rows are for moments {abs(late_min):.0f} minutes "
            f"{'before' if late_min > 0 else 'after'} the middle of each clock hour. Each is given "
            "as that hour's, as PVWatts does."
        )
    if found.hourly and not found.sourced.records:
        notes.append(
            "Each day of the hourly year is its month's mean day, with no clear or dull ones. So "
            "its peaks are too low, and it overstates how much a home could use itself. For real "
            "days, give weather_file."
        )
    return notes


def _on_the_spots(found: Yield, request: YieldRequest) -> list[str]:
    """Write the notes on where each array was taken to be, and which way it was turned."""
    notes = []
    chosen = [array.number for array in found.arrays if array.is_tilt_chosen]
    if chosen and not found.mount:
        fact = f"{_which(chosen, found)} taken to have its best tilt, since none was given."
        notes.append(advised(fact, "For a roof, give its slope as tilt_deg."))
    if faced := [array.number for array in found.arrays if array.faces_a_building]:
        fact = f"{_which(faced, found)} turned towards a roof or a wall that stands right by it."
        advice = "If it is meant to lie on that, check its facing (a true bearing) and its spot."
        notes.append(advised(fact, advice))
    low = [array.number for array in found.arrays if array.is_on_the_ground]
    if low and (not found.mount or request.mount == "roof"):
        fact = f"{_which(low, found)} taken to be on the ground, where shade is deepest."
        notes.append(advised(fact, "For a roof, give a spot with its height: x,y,z."))
    if at_a_point := [each.number for each in found.arrays if is_one_point(each.vantage)]:
        fact = (
            f"{_which(at_a_point, found)} taken as one point, though shade differs across a roof."
        )
        if found.shade_uncertainty_percent:
            fact += (
                f" That widens the uncertainty from ±{found.sourced.uncertainty_percent:g}% to "
                f"±{found.uncertainty_percent:g}%."
            )
        first = " the obstacles as shapes, and" if found.vantage.scene.obstacles else ""
        advice = f"To average it, give{first} spot several points, each as x,y,z."
        notes.append(advised(fact, advice))
    return notes


def _which(numbers: list[int], found: Yield) -> str:
    """Start a sentence about some of the arrays, as `Array 2 is`."""
    if len(numbers) == len(found.arrays):
        return "The array is" if found.mount else "Each array is"
    if len(numbers) == 1:
        return f"Array {numbers[0]} is"
    return f"Arrays {phrases.listed([str(number) for number in numbers])} are each"


def _plan(found: Yield, ruler: Ruler) -> list[str]:
    """Say what was understood of the plan. The PDF draws it instead."""
    if not (vantage := found.vantage).spots:
        return []
    plan, *trees = sentences.plan_and_spot(vantage, ruler, HALF_THE_LIGHT)
    if not found.mount:
        each = "Each array's shade is the mean of its own points."
        plan = f"{sentences.plan(vantage.scene)} {each}"
    return [for_caller(plan), *trees]


def _clock(hourly: HourlyYear, site: Site) -> str:
    """Say by which clock and year the hourly rows are stamped."""
    told = (
        f"The hours are dated {hourly.year}, whichever year their weather is from. Each is stamped "
        f"at its start, in {hourly.zone.name}"
    )
    if site.zone_text:
        return f"{told}, as asked."
    told += ", the local standard time."
    zone = site.zone.by_latest_rules()
    if zone.changes_s(*zone.span_s(date(hourly.year, 1, 1), date(hourly.year, 12, 31))):
        told += f' For summer time as well, give timezone "{site.zone.name}".'
    return told
