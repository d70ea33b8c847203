"""What an answer says of the saved site that it used, so that nothing is taken in silence."""

from collections.abc import Container, Iterable, Mapping
from typing import Any

from sun_mcp.common.shapes import DescribedShape
from sun_mcp.common.sites.format import SavedSite
from sun_mcp.refusal import quoted
from sun_mcp.render.phrases import counted, listed

_OWN_HORIZON = ("horizon", "horizon_file")


def site_notes(
    site: SavedSite, given: Mapping[str, Any], takes: Container[str], *, is_about_the_sun: bool
) -> list[str]:
    """Say what of a site is used, what the call overrules, and what the tool cannot count.

    `given` has the call's own arguments, and `takes` the names of all that its tool has.
    """
    used, unused, overruled = ["place"], list[str](), list[str]()
    if given.get("latitude") or given.get("longitude"):
        used, overruled = [], ["coordinates"]
    for what, argument, in_its_place in (
        (counted(len(site.shapes), "shape") if site.shapes else "", "shapes", ()),
        ("file of buildings" if site.buildings else "", "shapes", ("buildings_file",)),
        ("horizon" if site.profile else "", "horizon", _OWN_HORIZON),
    ):
        if not what:
            continue
        if instead := [name for name in in_its_place if name in given]:
            overruled += instead
        else:
            (used if argument in takes else unused).append(what)
    overruled += [
        name
        for name in ("timezone", "default_height_m")
        if name in site.arguments() and name in given
    ]
    if "plan_bearing" in given and (site.shapes or site.spots or site.area):
        overruled.append("plan_bearing, which turns its plan")

    name = quoted(site.name) if "place" in given else f"{quoted(site.name)}, the configured home,"
    notes = [f"The saved site {name} is used{': its ' + listed(used) if used else ''}."]
    if site.shapes and given.get("shapes"):
        notes[0] += " This call's shapes are added to its own."
    if twice := _given_again(site, given.get("shapes", ())):
        notes.append(
            f"The site already has {listed(twice[:5])}, and both the old and the new now stand. "
            "To change or remove a shape, get the site from save_site by its name alone, and give "
            "its coordinates and all its shapes anew."
        )
    if given.get("level_m") and "spots" not in given and site.spots:
        notes.append("Those of the site's spots that have no z are on the map's level.")
    if overruled:
        notes.append(f"In place of the site's, this call gives its own {listed(overruled)}.")
    if unused:
        way_out = "No tool counts a skyline for the Moon, so check what stands in its direction."
        if is_about_the_sun:
            way_out = "For that shade, use sun_exposure or panel_yield."
        notes.append(f"This tool leaves out the site's {listed(unused)}. {way_out}")
    return notes


def _given_again(site: SavedSite, given: Iterable[Mapping[str, Any]]) -> list[str]:
    """List the labels of a call's shapes that look like changes to the site's own."""
    standing = {(shape.label, shape.proposed) for shape in site.shapes if shape.label}
    same = [shape.model_dump() for shape in site.shapes]
    changed = (
        shape
        for shape in map(DescribedShape.model_validate, given)
        if (shape.label, shape.proposed) in standing and shape.model_dump() not in same
    )
    return list(dict.fromkeys(quoted(shape.label) for shape in changed))
