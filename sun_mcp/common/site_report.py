"""What stands around a place, as a PDF shows it to a reader who did not describe it."""

import numpy as np

from sun_mcp.common.sky import LocalSky
from sun_mcp.core.shade.scene import Scene
from sun_mcp.core.shade.shapes import Shape
from sun_mcp.core.units import compass_point
from sun_mcp.inputs.plan_points import is_rectangle
from sun_mcp.render.answer import Listing, ReportPart
from sun_mcp.render.drawings import Heading, SitePlan
from sun_mcp.render.ruler import Ruler

FROM_ABOVE = "Seen from above. Each label gives a height."
_MOST_LISTED = 12


def around_the_spot(sky: LocalSky, ruler: Ruler) -> list[ReportPart]:
    """Describe a spot's plan, if it has one, and list what stands around it."""
    scene, site, parts = sky.vantage.scene, sky.site, list[ReportPart]()
    if spots := sky.vantage.spots:
        heading = Heading(site.name, site.coordinates, FROM_ABOVE)
        parts.append(SitePlan(heading, scene.shapes, None, spots, scene.bearing_deg, ruler))
    return [*parts, *what_stands_around(scene, ruler)]


def what_stands_around(scene: Scene, ruler: Ruler, seen_from: str = "the spot") -> list[Listing]:
    """List what casts shade, so that a reader can check it.

    Where there are many shapes, only the trees and those that are named or proposed are listed.
    """
    if len(shapes := scene.shapes) > _MOST_LISTED:
        shapes = [shape for shape in shapes if shape.label or shape.is_proposed or shape.width_m]
    rows = [(_name(shape), _size(shape, ruler)) for shape in shapes]
    rows += [
        (
            f"Something {ruler.length(each.distance_m)} to the {compass_point(each.azimuth_deg)}",
            f"{ruler.length(each.height_m)} above {seen_from}, {ruler.length(each.width_m)} wide",
        )
        for each in scene.obstacles
    ]
    if len(rows) > _MOST_LISTED:
        rows[_MOST_LISTED:] = [(f"And {len(rows) - _MOST_LISTED} more", "")]
    if scene.skyline:
        azimuths_deg, elevations_deg = scene.skyline
        towards = compass_point(azimuths_deg[elevations_deg.argmax()])
        rows.append(("Hills", f"Up to {elevations_deg.max():.0f}° high, to the {towards}"))
    columns = {"What": [what for what, _ in rows], "Size": [size for _, size in rows]}
    return [Listing("What stands around", columns, is_of_the_site=True)] if rows else []


def _name(shape: Shape) -> str:
    words = ["proposed"] if shape.is_proposed else []
    words += ["deciduous", shape.kind] if shape.is_deciduous else [shape.kind]
    return f"{shape.label} ({' '.join(words)})" if shape.label else " ".join(words).capitalize()


def _size(shape: Shape, ruler: Ruler) -> str:
    sizes = [f"{ruler.length(shape.highest_m)} high"]
    if shape.ridge_m:
        sizes.append(f"{ruler.length(shape.top_m)} at the eaves")
    if shape.kind == "tree":
        sizes.append(f"{ruler.length(shape.width_m)} wide")
    elif shape.kind != "wall" and is_rectangle(ring := shape.rings[0]):
        first_m, second_m = np.hypot(*np.diff(ring[:3], axis=0).T).round(2)
        sizes.append(f"{ruler.number(first_m)} by {ruler.length(second_m)}")
    if shape.base_m and shape.kind != "canopy":
        sizes.append(f"starting {ruler.length(shape.base_m)} up")
    return ", ".join(sizes)
