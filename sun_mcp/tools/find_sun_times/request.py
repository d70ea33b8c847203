"""The kinds of search: which arguments each reads, and what it looks for."""

from typing import Annotated, Literal, NamedTuple

from sun_mcp.common.requests import DirectionText
from sun_mcp.core.shade.shadow import elevation_for_shadow_deg
from sun_mcp.core.sky import search
from sun_mcp.framework.declaration import Call
from sun_mcp.framework.kinds import NeverZero, optional, required
from sun_mcp.inputs.directions import Bearing, Compass
from sun_mcp.notes import for_caller
from sun_mcp.refusal import Refusal
from sun_mcp.tools.find_sun_times.alignment import Alignment

Find = Literal["elevation", "azimuth", "alignment", "shadow", "window", "uv"]
BodyName = Literal["sun", "moon"]

_DEFAULT_TOLERANCE_DEG = 0.5
# This repeats `common.uv.PROTECTION_FROM`, so that a search for the Sun loads nothing of UV.
_DEFAULT_UV_INDEX = 3.0
_READS: dict[Find, tuple[str, ...]] = {
    "elevation": ("elevation_deg",),
    "azimuth": ("azimuth_deg",),
    "alignment": (
        "elevation_deg",
        "azimuth_deg",
        "tolerance_deg",
        "target",
        "target_height_m",
        "mirror_facing",
    ),
    "shadow": ("shadow_ratio", "shadow_direction", "tolerance_deg"),
    "window": ("min_elevation_deg", "max_elevation_deg", "from_azimuth_deg", "to_azimuth_deg"),
    "uv": ("uv_index",),
}
_CRITERIA = tuple(dict.fromkeys(name for names in _READS.values() for name in names))


class UvAbove(NamedTuple):
    """The target of a search for strong sunlight, wherever the Sun then is."""

    level: float


class Sought(NamedTuple):
    """What is searched for, and what to call it."""

    target: search.Target | UvAbove
    phrase: str
    """The words that complete "the Sun is …".

    Calendar entries are identified by them, so they must never change.
    """
    apparent: bool
    told: str = ""
    """The words to show in place of `phrase`, where they have a height from the terrain."""
    caveat: str = ""
    is_hidden: bool = False
    """Whether hills hide the target, so that no match can be seen."""


class TargetRequest(Alignment):
    """The arguments that say what to search for.

    `find` says which numbers count, because some models fill the rest with zeros.
    """

    find: Find = required("The kind of search. Each reads only the numbers marked for it.")
    elevation_deg: float | None = optional(
        "For elevation and alignment: the altitude. A setting Sun is at about 0.", -90, 90
    )
    azimuth_deg: float | None = optional(
        "For azimuth and alignment: clockwise from north, 270 = west.", 0, 360
    )
    tolerance_deg: float | None = optional(
        "For alignment and shadow: how near counts. Default 0.5.", 0, 45
    )
    shadow_ratio: float | None = optional(
        "For shadow: its length ÷ the object's height.", 0, 10_000
    )
    shadow_direction: DirectionText = optional(
        'For shadow, optional: where it points, in degrees. "NE" means ±22.5°.'
    )
    min_elevation_deg: float | None = optional("For window. Default 0.", -90, 90)
    max_elevation_deg: float | None = optional("For window. Default 90.", -90, 90)
    from_azimuth_deg: float | None = optional(
        "For window: its left edge. Omit both edges for all round.", 0, 360
    )
    to_azimuth_deg: float | None = optional(
        "For window: its right edge, clockwise from the left.", 0, 360
    )
    uv_index: Annotated[float | None, NeverZero()] = optional("For uv. Default 3.", 0, 1_000)
    body: BodyName = optional("moon: not for shadow or uv.", default="sun")
    apparent: bool = optional(
        "Match the elevation as seen, with refraction. Set it for a peak or a street.",
        default=False,
    )

    def sought(self, compass: Compass, call: Call) -> Sought:
        """Turn the arguments into the target of a search, with its wording."""
        unread = [n for n in _CRITERIA if getattr(self, n) and n not in _READS[self.find]]
        if unread:
            call.notes.append(
                for_caller(f'{", ".join(unread)} was ignored: find "{self.find}" does not read it.')
            )
        if self.body == "moon" and self.find in ("shadow", "uv"):
            raise Refusal(
                f'find "{self.find}" is for the Sun alone. Leave out body, or search the Moon by '
                "elevation, azimuth, alignment or window."
            )
        if self.find == "uv":
            level = self.uv_index or _DEFAULT_UV_INDEX
            return Sought(UvAbove(level), f"above {level:g}", apparent=False)
        if self.find == "elevation":
            return _level(self._needed("elevation_deg"), self.apparent)
        if self.find == "azimuth":
            azimuth_deg = self._needed("azimuth_deg")
            return Sought(
                search.AtAzimuth(azimuth_deg), f"at azimuth {azimuth_deg:g}°", self.apparent
            )
        if self.find == "alignment":
            return self._alignment(compass, call)
        return self._shadow(compass) if self.find == "shadow" else self._window()

    def _needed(self, name: str) -> float:
        """Return an argument that this kind of search cannot do without, or refuse the call."""
        if (value := getattr(self, name)) is None:
            raise Refusal(
                f'find "{self.find}" needs {name}. It reads: {", ".join(_READS[self.find])}.'
            )
        return float(value)

    def _alignment(self, compass: Compass, call: Call) -> Sought:
        """Describe a search for a point in the sky: two angles, a target, or a mirror's image."""
        tolerance_deg = self.tolerance_deg or _DEFAULT_TOLERANCE_DEG
        if self.mirror_tilt_deg not in (0, 90) and not self.mirror_facing:
            raise Refusal('mirror_tilt_deg needs mirror_facing, such as "W".')
        if self.target and (self.elevation_deg or self.azimuth_deg):
            raise Refusal("target stands for elevation_deg and azimuth_deg. Give it or them.")
        if self.target_height_m and not self.target:
            raise Refusal("target_height_m needs target: the coordinates of the peak or tower.")
        seen = self.sighting(compass.site, tolerance_deg, call) if self.target else None
        if seen:
            elevation_deg, azimuth_deg = seen.elevation_deg, seen.azimuth_deg
            where = self._target_at(seen.name, self.target_height_m or 0.0)
        else:
            elevation_deg, azimuth_deg = self._needed("elevation_deg"), self._needed("azimuth_deg")
            where = f"elevation {elevation_deg:g}°, azimuth {azimuth_deg:g}°"
        point = search.SkyPoint(elevation_deg, azimuth_deg, tolerance_deg)
        if self.mirror_facing:
            reflection, mirror = self.reflection(point, compass, self.body.title())
            phrase = f"reflected by {mirror} to within {tolerance_deg:g}° of {where}"
            return Sought(reflection, phrase, apparent=True, caveat=seen.caveat if seen else "")
        if seen:
            near = f"within {tolerance_deg:g}° of the target at"
            told = f"{near} {self._target_at(seen.name, seen.above_eye_m)}"
            return Sought(point, f"{near} {where}", True, told, seen.caveat, seen.is_hidden)
        return _point(elevation_deg, azimuth_deg, tolerance_deg, self.apparent)

    def _target_at(self, name: str, above_m: float) -> str:
        side = "below" if above_m < 0 else "above"
        return f"{name} ({self.ruler.length(abs(above_m))} {side} the eye)"

    def _shadow(self, compass: Compass) -> Sought:
        """Describe a search for the Sun that casts a shadow of some length and direction."""
        if self.shadow_direction and not self.shadow_ratio:
            points_deg = compass.bearing(self.shadow_direction, "shadow_direction").azimuth_deg
            raise Refusal(
                'find "shadow" needs shadow_ratio, its length ÷ the object\'s height. With only '
                f'its direction, use find "azimuth" with azimuth_deg {(points_deg + 180) % 360:g}, '
                "since the Sun is opposite."
            )
        if not (ratio := self._needed("shadow_ratio")):
            raise Refusal(
                "shadow_ratio 0 is no shadow. Give its length ÷ the object's height; for the Sun "
                'overhead, use find "alignment" with elevation_deg 90.'
            )
        elevation_deg = elevation_for_shadow_deg(ratio)
        casting = f", casting a shadow {ratio:g} times an object's height,"
        tolerance_deg = self.tolerance_deg or _DEFAULT_TOLERANCE_DEG
        if self.shadow_direction is None:
            level = search.NearElevation(round(elevation_deg, 6), tolerance_deg)
            return _level(level.elevation_deg, True, casting)._replace(target=level)
        shadow = compass.bearing(self.shadow_direction, "shadow_direction")
        towards_sun = Bearing((shadow.azimuth_deg + 180.0) % 360.0, shadow.vagueness_deg)
        if shadow.vagueness_deg:
            compass.notes.append(
                for_caller(
                    f"shadow_direction was taken as a rough one, ±{shadow.vagueness_deg:g}°. If "
                    f"it is exact, give {shadow.azimuth_deg:g}.",
                    f"The shadow's direction is a rough one, ±{shadow.vagueness_deg:g}°.",
                )
            )
            return _level_in_sector(elevation_deg, towards_sun, tolerance_deg, casting)
        return _point(elevation_deg, towards_sun.azimuth_deg, tolerance_deg, True, casting)

    def _window(self) -> Sought:
        """Describe a search for a patch of sky between two elevations, and perhaps two azimuths."""
        low = self.min_elevation_deg or 0.0
        high = 90.0 if self.max_elevation_deg is None else self.max_elevation_deg
        if low >= high:
            raise Refusal(
                f"max_elevation_deg {high:g} is not above min_elevation_deg {low:g}, so the window "
                "is empty. The defaults are 0 for the minimum and 90 for the maximum."
            )
        left = right = 0.0
        if (self.from_azimuth_deg, self.to_azimuth_deg) != (None, None):
            left, right = self._needed("from_azimuth_deg"), self._needed("to_azimuth_deg")
        phrase = f"between {low:g}° and {high:g}° of elevation"
        if (right - left) % 360.0:
            phrase += f" (azimuth {left:g}° clockwise to {right:g}°)"
        return Sought(search.SkyPatch(low, high, left, right), phrase, self.apparent)


def _level(elevation_deg: float, apparent: bool, effect: str = "") -> Sought:
    phrase = f"at elevation {round(elevation_deg, 4):g}°{effect}"
    return Sought(search.AtElevation(elevation_deg), phrase, apparent)


def _point(
    elevation_deg: float, azimuth_deg: float, tolerance_deg: float, apparent: bool, effect: str = ""
) -> Sought:
    where = f"elevation {round(elevation_deg, 4):g}°, azimuth {azimuth_deg:g}°"
    target = search.SkyPoint(elevation_deg, azimuth_deg, tolerance_deg)
    return Sought(target, f"within {tolerance_deg:g}° of {where}{effect}", apparent)


def _level_in_sector(
    elevation_deg: float, sector: Bearing, spare_deg: float, effect: str
) -> Sought:
    middle_deg, half_deg = sector.azimuth_deg, sector.vagueness_deg + spare_deg
    where = f"elevation {elevation_deg:.2f}° within {half_deg:g}° of azimuth {middle_deg:g}°"
    target = search.ElevationInSector(elevation_deg, middle_deg, spare_deg, half_deg)
    return Sought(target, f"at {where}{effect}", apparent=True)
