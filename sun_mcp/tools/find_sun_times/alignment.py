"""The arguments that aim an alignment: at a landmark, or by way of a mirror."""

import math

import numpy as np
from pydantic import Field

from sun_mcp.common.requests import Direction
from sun_mcp.core.earth import Plan, distance_km, seen_elevation_deg
from sun_mcp.core.sky.search import Point, Reflection
from sun_mcp.framework.kinds import Request
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.site import Site, look_up_as
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render import phrases

_NEAREST_KM, _FARTHEST_KM = 0.001, 500.0


class Alignment(Request):
    """They are read only for an alignment."""

    target: str | None = Field(
        None,
        description="For alignment, in place of both angles: a peak's or tower's \"lat, lon\".",
    )
    target_height_m: float | None = Field(
        None, ge=-9_000, le=9_000, description="Its top's height above the eye, not the sea."
    )
    mirror_facing: Direction = Field(
        None,
        description="For alignment: the way a reflecting window or panel faces. The angles are "
        "then those FROM it TO the spot that it dazzles.",
    )
    mirror_tilt_deg: float = Field(90, ge=0, le=180, description="Default 90, upright.")

    def target_angles_deg(self, site: Site, notes: list[str]) -> tuple[float, float, str]:
        """Elevation and azimuth as seen from the site, and the target's name."""
        spot = look_up_as("target", self.target or "", notes)
        away_km = float(distance_km((site.latitude, site.longitude), spot[1:3]))
        if not _NEAREST_KM <= away_km <= _FARTHEST_KM:
            raise Refusal(
                f"target {quoted(self.target)} is {away_km:,.0f} km from the place, and must be "
                f"1 m to {_FARTHEST_KM:g} km away. Check both, and the signs of their coordinates."
            )
        east_m, north_m = Plan(site.latitude, site.longitude).to_metres(*np.array(spot[1:3]))
        away_m = np.hypot(east_m, north_m)
        elevation_deg = float(seen_elevation_deg(np.array(self.target_height_m or 0.0), away_m))
        azimuth_deg = math.degrees(math.atan2(east_m, north_m)) % 360.0
        notes.append(
            f"The target is {away_m / 1000:,.3g} km away at {phrases.bearing(azimuth_deg)}, "
            f"and is seen at {elevation_deg:z.2f}°, with the Earth's curve and refraction."
        )
        if not self.target_height_m:
            notes.append("With no target_height_m, the target is as high as the eye.")
        if site.name or spot.name:
            notes.append("A town stands for its middle. To line up a view, give coordinates.")
        return elevation_deg, azimuth_deg, spot.name or f"{spot.latitude:.8g}, {spot.longitude:.8g}"

    def reflection(self, ray: Point, compass: Compass) -> tuple[Reflection, str]:
        """With the mirror in words."""
        facing_deg = compass.bearing(self.mirror_facing or "", "mirror_facing").azimuth_deg
        mirror = f"a mirror {phrases.panel(self.mirror_tilt_deg, facing_deg)}"
        if self.mirror_tilt_deg == 90:
            mirror = f"an upright mirror facing {phrases.bearing(facing_deg)}"
        reflection = Reflection.towards(ray, facing_deg, self.mirror_tilt_deg)
        if not reflection.is_possible:
            outcome = "That spot is behind the mirror, where nothing is reflected"
        else:
            outcome = (
                f"The Sun must be {phrases.height(reflection.elevation_deg)} at "
                f"{phrases.bearing(reflection.azimuth_deg)}"
            )
        compass.notes.append(
            f"{outcome}. The angles run from the mirror to the spot. The mirror is one flat point: "
            "for a real one, set tolerance_deg to half its width in degrees, seen from the spot."
        )
        return reflection, mirror
