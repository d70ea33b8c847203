"""What an answer says of the saved site that it used, so that nothing is taken in silence."""

from collections.abc import Container, Mapping
from typing import Any

from sun_mcp.common.sites.format import SavedSite
from sun_mcp.refusal import quoted
from sun_mcp.render.phrases import counted, listed

_OWN_HORIZON = ("horizon", "horizon_file")


def site_notes(site: SavedSite, given: Mapping[str, Any], takes: Container[str]) -> list[str]:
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
    if overruled:
        notes.append(f"In place of the site's, this call gives its own {listed(overruled)}.")
    if unused:
        notes.append(
            f"This tool leaves out the site's {listed(unused)}. For that shade, use sun_exposure "
            "or panel_yield."
        )
    return notes
