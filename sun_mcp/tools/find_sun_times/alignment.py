"""What the Sun or the Moon is to line up with: a peak or a tower, or a mirror."""

import re
from typing import Annotated, NamedTuple

import numpy as np

from sun_mcp.common.requests import DirectionText
from sun_mcp.common.sites.folder import SiteFolder
from sun_mcp.core.earth import Plan, distance_km, seen_elevation_deg
from sun_mcp.core.shade.skyline import Profile
from sun_mcp.core.shade.terrain import EYE_M
from sun_mcp.core.sky.search import Reflection, SkyPoint
from sun_mcp.core.units import azimuth_towards_deg
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import RarelyZero, Request, optional
from sun_mcp.inputs.directions import Compass
from sun_mcp.inputs.places.coordinates import Locality
from sun_mcp.inputs.site import Site, check_found, look_up
from sun_mcp.notes import advised, for_caller
from sun_mcp.refusal import Refusal, quoted
from sun_mcp.render import phrases

_NEAREST_KM, _FARTHEST_KM = 0.001, 500.0
_A_PEAK = re.compile(r"(?i)(?:mount|mt\.?|cerro|pico) .*|[^,]* (?:peak|mountain|butte)(?:,.*)?")


class Sighting(NamedTuple):
    """A target as it is seen from the place."""

    elevation_deg: float
    azimuth_deg: float
    name: str
    above_eye_m: float
    caveat: str
    """What the headline must say about the target's height, if anything."""
    is_hidden: bool
    """Whether the terrain stands in front of it."""


class _TargetGround(NamedTuple):
    """What the terrain says of a target: its ground's height, and the hills seen from the eye."""

    above_eye_m: float
    skyline: Profile


class Alignment(Request):
    """The arguments that only an alignment reads: a target, or a mirror."""

    target: str | None = optional(
        "For alignment, in place of both angles: a peak's or tower's \"lat, lon\"."
    )
    target_height_m: Annotated[float | None, RarelyZero()] = optional(
        "Its top's height above the eye, not the sea.", -9_000, 9_000
    )
    mirror_facing: DirectionText = optional(
        "For alignment: the way a reflecting window or panel faces. The angles are "
        "then those FROM it TO the spot that it dazzles."
    )
    mirror_tilt_deg: float = optional("Default 90, upright.", 0, 180, default=90)

    def sighting(self, site: Site, tolerance_deg: float, call: Call) -> Sighting:
        """Find where the target is seen. Its height is as given, or the terrain's, or the eye's."""
        notes, text = call.notes, self.target or ""
        saved = SiteFolder(call.settings).locality(text, call)
        spot = saved or look_up(text, notes, "target")
        if not saved and _A_PEAK.fullmatch(text):  # Only a town that is named after it was found.
            spot = spot._replace(unfound=text)
        check_found("target", spot, "in an alignment")
        check_found("place", site, "in an alignment with a target")
        at_deg = spot.latitude, spot.longitude
        away_km = float(distance_km((site.latitude, site.longitude), at_deg))
        if not _NEAREST_KM <= away_km <= _FARTHEST_KM:
            raise Refusal(
                f"target {quoted(self.target)} is {away_km:,.0f} km from the place, and must be "
                f"1 m to {_FARTHEST_KM:g} km away. Check both, and the signs of their coordinates."
            )
        east_m, north_m = Plan(site.latitude, site.longitude).to_metres(*np.array(at_deg))
        away_m = np.hypot(east_m, north_m)
        is_unknown = self.target_height_m is None and not self.mirror_facing
        ground = _ground_at(site, spot, call) if is_unknown else None
        above_m = ground.above_eye_m if ground else self.target_height_m or 0.0
        elevation_deg = float(seen_elevation_deg(np.array(above_m), away_m))
        azimuth_deg = azimuth_towards_deg(east_m, north_m)
        notes.append(
            f"The target is {away_m / 1000:,.3g} km away at {phrases.bearing(azimuth_deg)}, "
            f"and is seen at {elevation_deg:z.2f}°, with the Earth's curve and refraction."
        )
        caveat, is_hidden = "", False
        if ground:
            caveat = for_caller(
                "Its height is the terrain's: for a tower, give target_height_m.",
                "Its height is the terrain's.",
            )
            skyline_deg = ground.skyline.at(np.array(azimuth_deg)).item()
            if is_hidden := skyline_deg > elevation_deg + tolerance_deg:
                caveat = advised(
                    f"But that cannot be seen: the hills that way are {skyline_deg:.1f}° "
                    f"high, and the ground at the target only {elevation_deg:z.1f}°.",
                    "For a tower, give target_height_m.",
                )
        elif not above_m:
            caveat = for_caller(
                "The target is taken to be at eye level: for a peak, give target_height_m.",
                "The target is taken to be at eye level.",
            )
            notes.append(for_caller("With no target_height_m, the target is as high as the eye."))
        if site.name or (spot.name and not saved):
            notes.append(
                advised("A town stands for its middle.", "To line up a view, give coordinates.")
            )
        coordinates = f"{spot.latitude:.8g}, {spot.longitude:.8g}"
        name = spot.name or coordinates
        call.places.setdefault(name, coordinates)
        return Sighting(elevation_deg, azimuth_deg, name, above_m, caveat, is_hidden)

    def reflection(self, ray: SkyPoint, compass: Compass, body: str) -> tuple[Reflection, str]:
        """Find where a body must be for the mirror to throw this ray, and describe the mirror."""
        facing_deg = compass.bearing(self.mirror_facing or "", "mirror_facing").azimuth_deg
        mirror = f"a mirror {phrases.panel(self.mirror_tilt_deg, facing_deg)}"
        if self.mirror_tilt_deg == 90:
            mirror = f"an upright mirror facing {phrases.bearing(facing_deg)}"
        reflection = Reflection.towards(ray, facing_deg, self.mirror_tilt_deg)
        if not reflection.is_possible:
            outcome = "That spot is behind the mirror, where nothing is reflected"
        else:
            outcome = (
                f"The {body} must be {phrases.height(reflection.elevation_deg)} at "
                f"{phrases.bearing(reflection.azimuth_deg)}"
            )
        compass.notes.append(
            advised(
                f"{outcome}. The angles run from the mirror to the spot. The mirror is one flat "
                "point.",
                "For a real one, set tolerance_deg to half its width in degrees, seen from the "
                "spot.",
            )
        )
        return reflection, mirror


def _ground_at(site: Site, target: Locality, call: Call) -> _TargetGround | None:
    """Read how far the target's ground is above the eye, and the eye's skyline."""
    if not (source := call.settings.terrain):
        return None
    call.begin_work(is_heavy=True)
    from sun_mcp.inputs.files.terrain import read_terrain

    try:
        here, there = (read_terrain(source, at.latitude, at.longitude, []) for at in (site, target))
    except Refusal:  # Its way out is a horizon, which this tool does not take.
        raise Refusal(
            "The terrain could not be read for the target's height. Give target_height_m: its "
            "top's height above the eye."
        ) from None
    if not (here and there):
        call.notes.append("The terrain does not cover both the place and the target.")
        return None
    here_m, there_m = here.terrain.ground_m, there.terrain.ground_m
    call.notes.append(
        f"The terrain gives the heights: {there_m:z,.0f} m above sea "
        f"level at the target, and {here_m:z,.0f} m under the eye, which is {EYE_M:g} m up. It "
        "rounds off a sharp summit."
    )
    return _TargetGround(float(round(there_m - here_m - EYE_M)), here.terrain.profile)
