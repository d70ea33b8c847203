# Generated from the declarations in sun_mcp/tools by `make docs`.
from collections.abc import Mapping, Sequence
from datetime import date as Date
from datetime import datetime as DateTime
from datetime import time as Time
from datetime import tzinfo
from os import PathLike
from typing import Literal, Required, TypedDict

from sun_mcp.refusal import Refusal as Refusal
from sun_mcp.core.sky.position import SunPosition as SunPosition
from sun_mcp.arrays import SunTimes as SunTimes
from sun_mcp.frames import add_sun_columns as add_sun_columns
from sun_mcp.datasets import sun_dataset as sun_dataset
from sun_mcp.arrays import sun_position as sun_position
from sun_mcp.arrays import sun_times as sun_times
from sun_mcp.tools.solar_position import PositionResult
from sun_mcp.tools.daily_sun_table import TableResult
from sun_mcp.tools.solar_position_from_angles import AnglesResult
from sun_mcp.tools.sun_events import EventsResult
from sun_mcp.tools.find_sun_times.result import SearchResult
from sun_mcp.tools.moon_events import MoonResult
from sun_mcp.tools.eclipses import EclipsesResult
from sun_mcp.tools.sun_on_journey import JourneyResult
from sun_mcp.tools.cast_shadow import ShadowResult
from sun_mcp.tools.sun_exposure import ExposureResult
from sun_mcp.tools.shade_map import MapResult
from sun_mcp.tools.save_site import SiteResult
from sun_mcp.tools.window_sun import WindowResult
from sun_mcp.tools.panel_angles import PanelResult
from sun_mcp.tools.panel_yield import YieldResult
from sun_mcp.tools.batch_solar_positions import BatchResult
from sun_mcp.tools.sun_chart import ChartResult
from sun_mcp.tools.export_result import ExportResult

__version__: str

class DescribedShape(TypedDict, total=False):
    kind: Required[Literal['building', 'wall', 'tree', 'canopy']]
    points: Required[str | Sequence[Sequence[float]]]
    height_m: Required[float | str]
    base_m: float | str
    ridge_height_m: float | str
    ridge_along: Literal['x', 'y']
    width_m: float | str
    deciduous: bool
    label: str
    proposed: bool
class Obstacle(TypedDict, total=False):
    azimuth_deg: Required[float]
    distance_m: Required[float | str]
    height_m: Required[float | str]
    width_m: Required[float | str]
    offset_m: float | str
class DescribedArray(TypedDict, total=False):
    peak_kw: float
    tilt_deg: float | str
    facing: str | float
    spot: str | Sequence[Sequence[float]]
    label: str
class Point(TypedDict, total=False):
    latitude: Required[float]
    longitude: Required[float]
    time: Required[str | DateTime]
    label: str

def solar_position(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    date: str | Date | None = ...,
    time: str | Time | DateTime | None = ...,
    model: Literal['precise', 'almanac', 'engineering', 'simple'] | None = ...,
    show_steps: bool | None = ...,
    standard_meridian_deg: float | None = ...,
    pressure_hpa: float | None = ...,
    temperature_c: float | None = ...,
    observer_height_m: float | str | None = ...,
    magnetic: bool | None = ...,
    uv: bool | None = ...,
) -> PositionResult:
    """Where the Sun is at one place and moment: elevation (altitude), azimuth, zenith,
    declination, hour angle, equation of time, solar (sundial) time, and that day's sunrise and
    sunset. Call it for "how high is the Sun" and "where is it at 3 pm", for the UV index
    (sunscreen, vitamin D), or for a textbook model's working. For a whole day use
    daily_sun_table.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        date: 2026-06-21, tomorrow, june solstice. Default today.
        time: 14:30, dusk, 1 hour before sunset, ISO. Default now; with a date, solar noon.
        model: Default precise (the real sky). As in textbooks and web calculators: almanac
          (short series), engineering (Cooper, equation of time), simple (without it). One of:
          precise, almanac, engineering, simple.
        show_steps: Add each formula and its value.
        standard_meridian_deg: For engineering; west is negative. Default 15 × UTC offset.
        pressure_hpa: Air pressure in hPa, for refraction. Default 1010.
        temperature_c: Celsius, for refraction. Default 10.
        observer_height_m: Above the land around (tower, summit), NOT a town's altitude.
        magnetic: Add the bearing that a compass shows.
        uv: Add the clear-sky UV index.
    """

def daily_sun_table(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    date: str | Date | None = ...,
    end_date: str | Date | None = ...,
    step_minutes: int | None = ...,
    model: Literal['precise', 'almanac', 'engineering', 'simple'] | None = ...,
    show_steps: bool | None = ...,
    standard_meridian_deg: float | None = ...,
    from_time: str | Time | None = ...,
    to_time: str | Time | None = ...,
) -> TableResult:
    """A table of the Sun's elevation (altitude) and azimuth through a day or some hours, at any
    step, with sunrise, solar noon and sunset. Call it for "through the day", "hour by hour" or
    a time series. Up to 2000 rows; for more, use export_result.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        date: 2026-06-21, tomorrow, june solstice. Default today.
        end_date: Last date of a longer series. Omit for one day.
        step_minutes: Between rows. Default 60.
        model: Default precise (the real sky). As in textbooks and web calculators: almanac
          (short series), engineering (Cooper, equation of time), simple (without it). One of:
          precise, almanac, engineering, simple.
        show_steps: Add each formula and its value.
        standard_meridian_deg: For engineering; west is negative. Default 15 × UTC offset.
        from_time: Only these hours each day: 15:00, 1 hour after sunrise.
        to_time: Their end, included.
    """

def solar_position_from_angles(
    *,
    latitude: float | None = ...,
    declination: float,
    hour_angle: float,
    unit: Literal['degrees', 'radians'] | None = ...,
    show_steps: bool | None = ...,
    noon_elevation_deg: float | None = ...,
    noon_sun_in: Literal['south', 'north'] | None = ...,
) -> AnglesResult:
    """Elevation (altitude), zenith and azimuth from a given latitude, declination and hour angle,
    with the sunrise hour angle and day length; or latitude from the noon Sun. Call it for
    exercises that state those angles; for a real place and time use solar_position.

    Arguments:
        latitude: Always degrees; south is negative.
        declination: In unit; south is negative.
        hour_angle: In unit: 0 at solar noon, negative before it, 15° an hour. For day length
          alone, give 0.
        unit: Of declination and hour_angle. Default degrees. One of: degrees, radians.
        show_steps: Add each formula and its value.
        noon_elevation_deg: In place of latitude, to find it from the noon Sun.
        noon_sun_in: Where it stands at noon. One of: south, north.
    """

def sun_events(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    start_date: str | Date | None = ...,
    end_date: str | Date | None = ...,
    step_days: int | None = ...,
    twilight: bool | None = ...,
    observer_height_m: float | str | None = ...,
    condition: str | None = ...,
    brief: bool | None = ...,
) -> EventsResult:
    """Sunrise, sunset, solar noon, day length, dawn and dusk (civil, nautical, astronomical),
    golden hour and blue hour, for one date or a range. A range adds the longest and shortest
    day, earliest and latest sunrise and sunset, midnight sun and polar night, and the times of
    equinoxes and solstices. Assumes a flat horizon; behind hills or buildings use sun_exposure.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        start_date: 2026-06-21, tomorrow, june solstice. Default today.
        end_date: Included. Omit for one day.
        step_days: List every Nth day; 1 for all. Default: what fits.
        twilight: Add dawn, dusk, golden and blue hours. Default: on for up to 7 days.
        observer_height_m: Above the land around (tower, summit), NOT a town's altitude.
        condition: Finds the dates on which: "day_length >= 14", "sunrise > 08:00", "dawn <
          06:00" (civil).
        brief: The summary alone.
    """

def find_sun_times(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    start_date: str | Date | None = ...,
    end_date: str | Date | None = ...,
    target: str | None = ...,
    target_height_m: float | str | None = ...,
    mirror_facing: str | float | None = ...,
    mirror_tilt_deg: float | str | None = ...,
    find: Literal['elevation', 'azimuth', 'alignment', 'shadow', 'window', 'uv'],
    elevation_deg: float | None = ...,
    azimuth_deg: float | None = ...,
    tolerance_deg: float | None = ...,
    shadow_ratio: float | None = ...,
    shadow_direction: str | float | None = ...,
    min_elevation_deg: float | None = ...,
    max_elevation_deg: float | None = ...,
    from_azimuth_deg: float | None = ...,
    to_azimuth_deg: float | None = ...,
    uv_index: float | None = ...,
    body: Literal['sun', 'moon'] | None = ...,
    apparent: bool | None = ...,
    from_time: str | Time | None = ...,
    to_time: str | Time | None = ...,
    max_results: int | None = ...,
    brief: bool | None = ...,
) -> SearchResult:
    """Finds WHEN the Sun or Moon is at a given place in the sky, on a date or over a range.
    find=elevation: when is it 30° up? azimuth: due west? alignment: on which days does it set
    along this street or behind that peak, or glare off that window? shadow: when was this photo
    taken? window: within a band of angles (a driver's glare, higher than 45°)? uv: which hours
    and months are over a UV index (sunscreen, vitamin D)? A range also gives the spans of
    dates.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        start_date: 2026-06-21, tomorrow, june solstice. Default today.
        end_date: Included. Omit for one day.
        target: For alignment, in place of both angles: a peak's or tower's "lat, lon".
        target_height_m: Its top's height above the eye, not the sea.
        mirror_facing: For alignment: the way a reflecting window or panel faces. The angles are
          then those FROM it TO the spot that it dazzles.
        mirror_tilt_deg: Default 90, upright.
        find: The kind of search. Each reads only the numbers marked for it. One of: elevation,
          azimuth, alignment, shadow, window, uv.
        elevation_deg: For elevation and alignment: the altitude. A setting Sun is at about 0.
        azimuth_deg: For azimuth and alignment: clockwise from north, 270 = west.
        tolerance_deg: For alignment and shadow: how near counts. Default 0.5.
        shadow_ratio: For shadow: its length ÷ the object's height.
        shadow_direction: For shadow, optional: where it points, in degrees. "NE" means ±22.5°.
        min_elevation_deg: For window. Default 0.
        max_elevation_deg: For window. Default 90.
        from_azimuth_deg: For window: its left edge. Omit both edges for all round.
        to_azimuth_deg: For window: its right edge, clockwise from the left.
        uv_index: For uv. Default 3.
        body: moon: not for shadow or uv. One of: sun, moon.
        apparent: Match the elevation as seen, with refraction. Set it for a peak or a street.
        from_time: Only these hours each day: 15:00, 1 hour after sunrise.
        to_time: Their end.
        max_results: Most rows listed, up to 2000. Default: all, or 12 if over 100.
        brief: The summary alone.
    """

def moon_events(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    start_date: str | Date | None = ...,
    end_date: str | Date | None = ...,
    time: str | Time | DateTime | None = ...,
    step_days: int | None = ...,
    brief: bool | None = ...,
) -> MoonResult:
    """Moonrise, moonset, phase, the next full and new Moon, where the Moon is, and each night's
    moonless dark hours (stars, the Milky Way), for a date or a range.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        start_date: 2026-06-21, tomorrow, june solstice. Default today.
        end_date: Included. Omit for one day.
        time: Adds where it is then, on start_date: "now", 22:30, "sunset".
        step_days: List every Nth day; 1 for all. Default: what fits.
        brief: The summary alone.
    """

def eclipses(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    start_date: str | Date | None = ...,
    end_date: str | Date | None = ...,
    only: Literal['all', 'solar', 'lunar', 'total_solar'] | None = ...,
) -> EclipsesResult:
    """The solar and lunar eclipses seen from a place, 1900 to 2100: local times, how much is
    covered, and how long totality lasts. If the range has none, it gives the next.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        start_date: A date or a year. Default today.
        end_date: Likewise. Default: five years on.
        only: Which to list. One of: all, solar, lunar, total_solar.
    """

def sun_on_journey(
    *,
    origin: str,
    destination: str,
    via: str | None = ...,
    date: str | Date | None = ...,
    departure_time: str | Time | DateTime,
    arrival_time: str | Time | DateTime | None = ...,
    duration_min: float | None = ...,
    stop_minutes: Sequence[float] | None = ...,
    cruise_height_m: float | str | None = ...,
    step_minutes: int | None = ...,
    brief: bool | None = ...,
) -> JourneyResult:
    """Which side of a plane, ship, train or bus is shaded, when the Sun rises or sets on board,
    and how much of the trip is dark. For glare on a daily drive, use find_sun_times.

    Arguments:
        origin: Town, airport code or "lat, lon".
        destination: Written as origin is.
        via: Stops on the way, separated by ;
        date: 2026-06-21, tomorrow, june solstice. Default today.
        departure_time: Local at the origin: 13:30.
        arrival_time: Local at the destination; days later: "18:05+7d".
        duration_min: Or this, with any stops. If both are unknown, estimate it, and say so.
        stop_minutes: The wait at each stop in via.
        cruise_height_m: Default: by the speed and the airports.
        step_minutes: Between rows. Default 30.
        brief: The summary alone.
    """

def cast_shadow(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    date: str | Date | None = ...,
    time: str | Time | DateTime | None = ...,
    from_time: str | Time | None = ...,
    to_time: str | Time | None = ...,
    end_date: str | Date | None = ...,
    height_m: float | str,
    step_minutes: int | None = ...,
    facing: str | float | None = ...,
    wall_distance_m: float | str | None = ...,
) -> ShadowResult:
    """Length and direction of the shadow that a pole, wall, tree or building of a given height
    casts on level ground or up a wall, at one moment and through that day; or the longest over
    a season, for "how far away must it stand". For a height from a shadow's length, give 1 and
    divide. For the time from a shadow use find_sun_times; for a picture, shade_map.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        date: 2026-06-21, tomorrow, june solstice. Default today.
        time: 14:30, dusk, 1 hour before sunset, ISO. Default now; with a date, solar noon.
        from_time: And between these times. Default solar noon alone.
        to_time: Their end.
        end_date: To find the longest shadow from date until this one.
        height_m: The object's height.
        step_minutes: Between rows. Default 60.
        facing: For a long fence or wall: the way from it to the side you ask about.
        wall_distance_m: To a parallel wall there: how high is that shaded?
    """

def sun_exposure(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    start_date: str | Date | None = ...,
    end_date: str | Date | None = ...,
    shapes: Sequence[DescribedShape | Mapping[str, object]] | None = ...,
    plan_bearing: str | float | None = ...,
    buildings_file: str | PathLike[str] | None = ...,
    default_height_m: float | str | None = ...,
    horizon: str | Sequence[float] | Sequence[Sequence[float]] | None = ...,
    horizon_file: str | PathLike[str] | None = ...,
    horizon_zero: Literal['auto', 'north', 'south', 'pvsyst'] | None = ...,
    spot: str | Sequence[Sequence[float]] | None = ...,
    obstacles: Sequence[Obstacle | Mapping[str, object]] | None = ...,
    from_time: str | Time | None = ...,
    to_time: str | Time | None = ...,
    step_days: int | None = ...,
    facing: str | float | None = ...,
    tilt_deg: float | str | None = ...,
    overhang_depth_m: float | str | None = ...,
    overhang_height_m: float | str | None = ...,
    threshold_h: float | None = ...,
    brief: bool | None = ...,
) -> ExposureResult:
    """How many hours of direct sun one spot (a bed, balcony, wall or window) gets, and from when
    to when, behind buildings, trees, hills or an eave; by day and month, before and after a
    proposal. Call it for "on which dates does it get six hours", "when does that tower take my
    sun", "which way should it face" and "when does the Sun clear the mountain" (give horizon).
    For an area use shade_map; for blinds, eaves and daylight, window_sun.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        start_date: 2026-06-21, tomorrow, june solstice. Default today.
        end_date: Included. Omit for one day.
        shapes: Buildings, walls and trees, as in shade_map.
            kind: What it is. One of: building, wall, tree, canopy.
            points: building, canopy: as area. wall (fence, hedge): a line. tree: its centre.
            height_m: Its top; a gable's eaves.
            base_m: Its underside; a tree's crown.
            ridge_height_m: Gable roof, along the longer side.
            ridge_along: Or along this axis, as in a terrace. One of: x, y.
            width_m: A tree's.
            deciduous: A tree that is bare in winter.
            label: A name for it.
            proposed: Not built yet: compares before and after.
        plan_bearing: Where +y points: NE or degrees. +x is to its right. Default N.
        buildings_file: GeoJSON or OSM.
        default_height_m: For those with none.
        horizon: Hills: azimuth,elevation lines, PVGIS text, or flat.
        horizon_file: Or its file.
        horizon_zero: Where its azimuths start. One of: auto, north, south, pvsyst.
        spot: Among the shapes: "x,y", "x,y,z" or a saved name. Default "0,0".
        obstacles: Rectangles facing the spot, with heights above it. Use shapes instead.
            azimuth_deg: Bearing to it.
            distance_m: To its near face.
            height_m: Above the point.
            width_m: Across.
            offset_m: Its middle, to the right.
        from_time: Only these hours each day: 15:00, 1 hour after sunrise.
        to_time: Their end.
        step_days: List every Nth day; 1 for all. Default: what fits.
        facing: For a window or wall: where it looks, "SW", degrees or "all". Omit for ground.
        tilt_deg: With facing: a roof window's or slope's.
        overhang_depth_m: How far an eave or balcony above sticks out. Needs facing.
        overhang_height_m: Its height above the point.
        threshold_h: Find the dates with this many hours.
        brief: The summary alone.
    """

def shade_map(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    start_date: str | Date | None = ...,
    end_date: str | Date | None = ...,
    from_time: str | Time | None = ...,
    to_time: str | Time | None = ...,
    shapes: Sequence[DescribedShape | Mapping[str, object]] | None = ...,
    plan_bearing: str | float | None = ...,
    buildings_file: str | PathLike[str] | None = ...,
    default_height_m: float | str | None = ...,
    area: str | Sequence[Sequence[float]] | None = ...,
    level_m: float | str | None = ...,
    cell_m: float | str | None = ...,
    spots: str | Sequence[Sequence[float]] | None = ...,
    horizon: str | Sequence[float] | Sequence[Sequence[float]] | None = ...,
    horizon_file: str | PathLike[str] | None = ...,
    horizon_zero: Literal['auto', 'north', 'south', 'pvsyst'] | None = ...,
    time: str | Time | DateTime | None = ...,
    threshold_h: float | None = ...,
    min_elevation_deg: float | None = ...,
) -> MapResult:
    """Maps hours of sun, or one moment's shadows, across a garden, patio, roof or block, with a
    picture. Call it for "which part gets six hours", "would a tree here shade the patio" and
    "how much sun will the extension take" (mark it proposed). Lay out shapes in metres on any
    handy axes, with the place at 0,0. For one spot's dates and times in shade use sun_exposure.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        start_date: 2026-06-21, tomorrow, june solstice. Default today.
        end_date: Included. Omit for one day.
        from_time: Only these hours each day: 15:00, 1 hour after sunrise.
        to_time: Their end.
        shapes: What casts shade. Heights are from the ground.
            kind: What it is. One of: building, wall, tree, canopy.
            points: building, canopy: as area. wall (fence, hedge): a line. tree: its centre.
            height_m: Its top; a gable's eaves.
            base_m: Its underside; a tree's crown.
            ridge_height_m: Gable roof, along the longer side.
            ridge_along: Or along this axis, as in a terrace. One of: x, y.
            width_m: A tree's.
            deciduous: A tree that is bare in winter.
            label: A name for it.
            proposed: Not built yet: compares before and after.
        plan_bearing: Where +y points: NE or degrees. +x is to its right. Default N.
        buildings_file: GeoJSON or OSM.
        default_height_m: For those with none.
        area: To map: two opposite corners "0,0 8,12", or a polygon.
        level_m: The map's height, for a roof or balcony.
        cell_m: Default: about 10000 cells.
        spots: Beds, seats or windows to report on: "x,y x,y,z", or "bed: 3,4; door: 1,0,1.6".
        horizon: Hills: azimuth,elevation lines, PVGIS text, or flat.
        horizon_file: Or its file.
        horizon_zero: Where its azimuths start. One of: auto, north, south, pvsyst.
        time: For one moment's shadows, on start_date.
        threshold_h: Hours a day that are enough. Default 6.
        min_elevation_deg: A lower Sun does not count.
    """

def save_site(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    shapes: Sequence[DescribedShape | Mapping[str, object]] | None = ...,
    plan_bearing: str | float | None = ...,
    buildings_file: str | PathLike[str] | None = ...,
    default_height_m: float | str | None = ...,
    horizon: str | Sequence[float] | Sequence[Sequence[float]] | None = ...,
    horizon_file: str | PathLike[str] | None = ...,
    horizon_zero: Literal['auto', 'north', 'south', 'pvsyst'] | None = ...,
    name: str,
    area: str | Sequence[Sequence[float]] | None = ...,
    spots: str | Sequence[Sequence[float]] | None = ...,
) -> SiteResult:
    """Saves a home or garden under a name, and draws its plan to check. Afterwards place "@name"
    gives any tool its place, shapes and horizon, and a call's own shapes are added. With name
    alone, it shows what is stored. Saving a name again replaces it; to add to it, give place
    "@name".

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        shapes: Buildings, walls and trees, as in shade_map.
            kind: What it is. One of: building, wall, tree, canopy.
            points: building, canopy: as area. wall (fence, hedge): a line. tree: its centre.
            height_m: Its top; a gable's eaves.
            base_m: Its underside; a tree's crown.
            ridge_height_m: Gable roof, along the longer side.
            ridge_along: Or along this axis, as in a terrace. One of: x, y.
            width_m: A tree's.
            deciduous: A tree that is bare in winter.
            label: A name for it.
            proposed: Not built yet: compares before and after.
        plan_bearing: Where +y points: NE or degrees. +x is to its right. Default N.
        buildings_file: GeoJSON or OSM.
        default_height_m: For those with none.
        horizon: Hills: azimuth,elevation lines, PVGIS text, or flat.
        horizon_file: Or its file.
        horizon_zero: Where its azimuths start. One of: auto, north, south, pvsyst.
        name: Letters, digits, spaces and hyphens.
        area: As in shade_map.
        spots: "kitchen: 1.5,0,1.6; bed: 3,4"
    """

def window_sun(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    shapes: Sequence[DescribedShape | Mapping[str, object]] | None = ...,
    plan_bearing: str | float | None = ...,
    buildings_file: str | PathLike[str] | None = ...,
    default_height_m: float | str | None = ...,
    horizon: str | Sequence[float] | Sequence[Sequence[float]] | None = ...,
    horizon_file: str | PathLike[str] | None = ...,
    horizon_zero: Literal['auto', 'north', 'south', 'pvsyst'] | None = ...,
    spot: str | Sequence[Sequence[float]] | None = ...,
    from_time: str | Time | None = ...,
    to_time: str | Time | None = ...,
    shade_start_date: str | Date | None = ...,
    shade_end_date: str | Date | None = ...,
    date: str | Date | None = ...,
    time: str | Time | DateTime | None = ...,
    step_minutes: int | None = ...,
    facing: str | float,
    width_m: float | str,
    height_m: float | str,
    sill_m: float | str | None = ...,
    reveal_m: float | str | None = ...,
    overhang_depth_m: float | str | None = ...,
    overhang_gap_m: float | str | None = ...,
    keep_off_depth_m: float | str | None = ...,
    keep_off_height_m: float | str | None = ...,
    slat_width_mm: float | str | None = ...,
    slat_spacing_mm: float | str | None = ...,
) -> WindowResult:
    """Sun through one window on a date: when it enters, how far into the room, how far to lower a
    blind or tilt its slats each hour, and how deep an overhang or eave to build. Behind shapes
    or hills, also the sun and daylight (vertical sky component) that a proposal takes. For
    hours over a season, use sun_exposure.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        shapes: Buildings, walls and trees, as in shade_map.
            kind: What it is. One of: building, wall, tree, canopy.
            points: building, canopy: as area. wall (fence, hedge): a line. tree: its centre.
            height_m: Its top; a gable's eaves.
            base_m: Its underside; a tree's crown.
            ridge_height_m: Gable roof, along the longer side.
            ridge_along: Or along this axis, as in a terrace. One of: x, y.
            width_m: A tree's.
            deciduous: A tree that is bare in winter.
            label: A name for it.
            proposed: Not built yet: compares before and after.
        plan_bearing: Where +y points: NE or degrees. +x is to its right. Default N.
        buildings_file: GeoJSON or OSM.
        default_height_m: For those with none.
        horizon: Hills: azimuth,elevation lines, PVGIS text, or flat.
        horizon_file: Or its file.
        horizon_zero: Where its azimuths start. One of: auto, north, south, pvsyst.
        spot: Its middle, among the shapes: "x,y", a saved name, or upstairs "x,y,z". Default
          "0,0".
        from_time: And between these times: default noon alone, needed for east or west. With no
          shade dates, they limit the rows.
        to_time: Their end.
        shade_start_date: To size an overhang: keep the glass shaded from this date.
        shade_end_date: Until this date.
        date: 2026-06-21, tomorrow, june solstice. Default today.
        time: For one row, lit or not: "now", 15:00.
        step_minutes: Between rows. Default 60.
        facing: Outward: "SW" or degrees.
        width_m: Of the glass. If unknown, 1.2, and say so.
        height_m: Likewise.
        sill_m: Above the floor. Default 0.9; 0 is a glass door.
        reveal_m: How far the glass is set into the wall.
        overhang_depth_m: Of an existing eave, from the wall.
        overhang_gap_m: Eave's height above the glass's top.
        keep_off_depth_m: For a blind: how far in the desk starts.
        keep_off_height_m: The desk's height.
        slat_width_mm: For a venetian blind's angle.
        slat_spacing_mm: Between its slats.
    """

def panel_angles(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    date: str | Date | None = ...,
    time: str | Time | DateTime | None = ...,
    shapes: Sequence[DescribedShape | Mapping[str, object]] | None = ...,
    plan_bearing: str | float | None = ...,
    buildings_file: str | PathLike[str] | None = ...,
    default_height_m: float | str | None = ...,
    horizon: str | Sequence[float] | Sequence[Sequence[float]] | None = ...,
    horizon_file: str | PathLike[str] | None = ...,
    horizon_zero: Literal['auto', 'north', 'south', 'pvsyst'] | None = ...,
    spot: str | Sequence[Sequence[float]] | None = ...,
    obstacles: Sequence[Obstacle | Mapping[str, object]] | None = ...,
    tilt_deg: float | str | None = ...,
    facing: str | float | None = ...,
    max_rotation_deg: float | None = ...,
    ground_cover_ratio: float | None = ...,
    albedo: float | None = ...,
    from_time: str | Time | None = ...,
    to_time: str | Time | None = ...,
    panel_length_m: float | str | None = ...,
    linke_turbidity: float | None = ...,
) -> PanelResult:
    """Solar panel geometry under a cloudless sky: spacing between rows, a tracker's angle each
    hour, the angle of incidence at a moment, and cloudless sunlight by tilt. For "best tilt"
    and "how much", use panel_yield, which counts the clouds.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        date: 2026-06-21, tomorrow, june solstice. Default today.
        time: 14:30, dusk, 1 hour before sunset, ISO. Default now; with a date, solar noon.
        shapes: Buildings, walls and trees, as in shade_map.
            kind: What it is. One of: building, wall, tree, canopy.
            points: building, canopy: as area. wall (fence, hedge): a line. tree: its centre.
            height_m: Its top; a gable's eaves.
            base_m: Its underside; a tree's crown.
            ridge_height_m: Gable roof, along the longer side.
            ridge_along: Or along this axis, as in a terrace. One of: x, y.
            width_m: A tree's.
            deciduous: A tree that is bare in winter.
            label: A name for it.
            proposed: Not built yet: compares before and after.
        plan_bearing: Where +y points: NE or degrees. +x is to its right. Default N.
        buildings_file: GeoJSON or OSM.
        default_height_m: For those with none.
        horizon: Hills: azimuth,elevation lines, PVGIS text, or flat.
        horizon_file: Or its file.
        horizon_zero: Where its azimuths start. One of: auto, north, south, pvsyst.
        spot: Among the shapes: one or more points of the array, "x,y,z x,y,z", or a saved name.
        obstacles: What shades the panel: upright rectangles that face it.
            azimuth_deg: Bearing to it.
            distance_m: To its near face.
            height_m: Above the point.
            width_m: Across.
            offset_m: Its middle, to the right.
        tilt_deg: 0 is flat. Omit for the best.
        facing: "SW", or degrees from north (180 = south). Default: the equator.
        max_rotation_deg: For a north-south axis tracker: its limit, such as 60.
        ground_cover_ratio: Tracker's row width ÷ pitch. Default 0.35.
        albedo: Of the ground: snow 0.8. Default 0.2.
        from_time: With to_time: winter hours to keep rows unshaded. Default 9-15 solar.
        to_time: Their end.
        panel_length_m: Up the slope. Give it to get the spacing between rows.
        linke_turbidity: Haze: 2 very clear, 6 hazy. Default 3.
    """

def panel_yield(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    shapes: Sequence[DescribedShape | Mapping[str, object]] | None = ...,
    plan_bearing: str | float | None = ...,
    buildings_file: str | PathLike[str] | None = ...,
    default_height_m: float | str | None = ...,
    weather_file: str | PathLike[str] | None = ...,
    monthly_ghi_kwh_m2: Sequence[float] | None = ...,
    horizon: str | Sequence[float] | Sequence[Sequence[float]] | None = ...,
    horizon_file: str | PathLike[str] | None = ...,
    horizon_zero: Literal['auto', 'north', 'south', 'pvsyst'] | None = ...,
    spot: str | Sequence[Sequence[float]] | None = ...,
    obstacles: Sequence[Obstacle | Mapping[str, object]] | None = ...,
    tilt_deg: float | str | None = ...,
    facing: str | float | None = ...,
    max_rotation_deg: float | None = ...,
    ground_cover_ratio: float | None = ...,
    albedo: float | None = ...,
    peak_kw: float | None = ...,
    mount: Literal['open_rack', 'roof', 'tracker'] | None = ...,
    losses_percent: float | None = ...,
    arrays: Sequence[DescribedArray | Mapping[str, object]] | None = ...,
    inverter_kw: float | None = ...,
    hourly: bool | None = ...,
) -> YieldResult:
    """How many kWh solar panels make in real weather, clouds included, by year, month or hour; the
    best tilt and direction, and if re-tilting pays; what a roof's angle, shade, a small
    inverter or a tracker changes. It has a built-in climate. For row spacing, incidence or
    tracker angles use panel_angles.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        shapes: Buildings, walls and trees, as in shade_map.
            kind: What it is. One of: building, wall, tree, canopy.
            points: building, canopy: as area. wall (fence, hedge): a line. tree: its centre.
            height_m: Its top; a gable's eaves.
            base_m: Its underside; a tree's crown.
            ridge_height_m: Gable roof, along the longer side.
            ridge_along: Or along this axis, as in a terrace. One of: x, y.
            width_m: A tree's.
            deciduous: A tree that is bare in winter.
            label: A name for it.
            proposed: Not built yet: compares before and after.
        plan_bearing: Where +y points: NE or degrees. +x is to its right. Default N.
        buildings_file: GeoJSON or OSM.
        default_height_m: For those with none.
        weather_file: EPW, TMY3, PVGIS, NSRDB or SAM year. It gives the place too.
        monthly_ghi_kwh_m2: Or 12 monthly sums of sunlight on level ground, from January.
        horizon: Hills: azimuth,elevation lines, PVGIS text, or flat.
        horizon_file: Or its file.
        horizon_zero: Where its azimuths start. One of: auto, north, south, pvsyst.
        spot: Among the shapes: one or more points of the array, "x,y,z x,y,z", or a saved name.
        obstacles: Rectangles facing the spot, with heights above it. Use shapes instead.
            azimuth_deg: Bearing to it.
            distance_m: To its near face.
            height_m: Above the point.
            width_m: Across.
            offset_m: Its middle, to the right.
        tilt_deg: 0 is flat. Omit for the best.
        facing: "SW", or degrees from north (180 = south). Default: the equator.
        max_rotation_deg: For a north-south axis tracker: its limit, such as 60.
        ground_cover_ratio: Tracker's row width ÷ pitch. Default 0.35.
        albedo: Of the ground: snow 0.8. Default the file's, or 0.2.
        peak_kw: Of the panels. Default 1.
        mount: A roof runs hotter than a rack. One of: open_rack, roof, tracker.
        losses_percent: Dirt, wiring, mismatch. Default 14.
        arrays: Several roofs on one inverter, in place of the single panel's arguments.
            peak_kw: Of its panels.
            tilt_deg: 0 is flat. Omit for the best.
            facing: "SW", or degrees from north. Default: the equator.
            spot: Its points among the shapes, or a saved name.
            label: A name for it.
        inverter_kw: AC limit. Default: peak ÷ 1.2.
        hourly: The CSV export has every hour of the year.
    """

def batch_solar_positions(
    *,
    points: Sequence[Point | Mapping[str, object]] | None = ...,
    points_file: str | PathLike[str] | None = ...,
    timezone: str | float | tzinfo | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    time_column: str | None = ...,
    latitude_column: str | None = ...,
    longitude_column: str | None = ...,
    date_order: Literal['auto', 'day_first', 'month_first', 'year_first'] | None = ...,
) -> BatchResult:
    """Elevation (altitude) and azimuth for a list or file of coordinates and timestamps: a GPS
    track, photos, an inverter's log. Exported as CSV, it adds them to the file's own columns.
    For even steps at one place use daily_sun_table.

    Arguments:
        points: 1 to 10000 places and times.
            latitude: South is negative.
            longitude: West is negative.
            time: ISO timestamp with offset or Z: 2026-06-21T14:30:00+02:00.
            label: A name for it.
        points_file: Or a CSV, XLSX or GPX file.
        timezone: Of times with no offset. "local": each row's.
        latitude: For a file of times alone.
        longitude: West is negative.
        time_column: Its heading, if a refusal asks.
        latitude_column: Likewise.
        longitude_column: Likewise.
        date_order: Only if the user has said. One of: auto, day_first, month_first, year_first.
    """

def sun_chart(
    *,
    place: str | None = ...,
    latitude: float | None = ...,
    longitude: float | None = ...,
    timezone: str | float | tzinfo | None = ...,
    date: str | Date | None = ...,
    time: str | Time | DateTime | None = ...,
    shapes: Sequence[DescribedShape | Mapping[str, object]] | None = ...,
    plan_bearing: str | float | None = ...,
    buildings_file: str | PathLike[str] | None = ...,
    default_height_m: float | str | None = ...,
    horizon: str | Sequence[float] | Sequence[Sequence[float]] | None = ...,
    horizon_file: str | PathLike[str] | None = ...,
    horizon_zero: Literal['auto', 'north', 'south', 'pvsyst'] | None = ...,
    spot: str | Sequence[Sequence[float]] | None = ...,
    obstacles: Sequence[Obstacle | Mapping[str, object]] | None = ...,
    kind: Literal['day', 'sun_path', 'year'] | None = ...,
) -> ChartResult:
    """Draws a chart and returns it as a PNG image, with its key figures: the Sun's height through
    a day, a sun path diagram, or daylight through the year. Call it when the user wants to see,
    plot or draw. To save a file, use export_result.

    Arguments:
        place: "Town, region", airport or "@site". Else coordinates.
        latitude: South is negative.
        longitude: West is negative.
        timezone: IANA or offset. Default local.
        date: 2026-06-21, tomorrow, june solstice. Default today.
        time: 14:30, dusk, 1 hour before sunset, ISO. Default now; with a date, solar noon.
        shapes: Buildings, walls and trees, as in shade_map.
            kind: What it is. One of: building, wall, tree, canopy.
            points: building, canopy: as area. wall (fence, hedge): a line. tree: its centre.
            height_m: Its top; a gable's eaves.
            base_m: Its underside; a tree's crown.
            ridge_height_m: Gable roof, along the longer side.
            ridge_along: Or along this axis, as in a terrace. One of: x, y.
            width_m: A tree's.
            deciduous: A tree that is bare in winter.
            label: A name for it.
            proposed: Not built yet: compares before and after.
        plan_bearing: Where +y points: NE or degrees. +x is to its right. Default N.
        buildings_file: GeoJSON or OSM.
        default_height_m: For those with none.
        horizon: Hills: azimuth,elevation lines, PVGIS text, or flat.
        horizon_file: Or its file.
        horizon_zero: Where its azimuths start. One of: auto, north, south, pvsyst.
        spot: Among the shapes: "x,y", "x,y,z" or a saved name. Default "0,0".
        obstacles: Rectangles facing the spot, with heights above it. Use shapes instead.
            azimuth_deg: Bearing to it.
            distance_m: To its near face.
            height_m: Above the point.
            width_m: Across.
            offset_m: Its middle, to the right.
        kind: day: elevation by the clock. sun_path: the sky dome with solstices, hour lines and
          skyline. year: daylight and twilight by date. One of: day, sun_path, year.
    """

def export_result(
    *,
    tool: Literal['solar_position', 'daily_sun_table', 'solar_position_from_angles', 'sun_events', 'find_sun_times', 'moon_events', 'eclipses', 'sun_on_journey', 'cast_shadow', 'sun_exposure', 'shade_map', 'save_site', 'window_sun', 'panel_angles', 'panel_yield', 'batch_solar_positions', 'sun_chart'],
    arguments: str | Mapping[str, object] | None = ...,
    format: Literal['csv', 'pdf', 'ics', 'png', 'svg', 'geojson'],
    title: str | None = ...,
    note: str | None = ...,
    events: str | None = ...,
    reminder_minutes: int | None = ...,
    also: str | Sequence[Mapping[str, object]] | None = ...,
) -> ExportResult:
    """Runs another tool and saves its whole answer as a file: CSV for a spreadsheet (up to 1000000
    rows), a PDF report, an ICS calendar, or a PNG or SVG chart. Call it directly when the user
    wants a file; the other tool need not be called first. Returns a path or a link.

    Arguments:
        tool: Whose answer to save. One of: solar_position, daily_sun_table,
          solar_position_from_angles, sun_events, find_sun_times, moon_events, eclipses,
          sun_on_journey, cast_shadow, sun_exposure, shade_map, save_site, window_sun,
          panel_angles, panel_yield, batch_solar_positions, sun_chart.
        arguments: That tool's arguments as JSON text: {"place":"Oslo"}
        format: csv: the table. pdf: a report. ics: a calendar, from sun_events, moon_events,
          eclipses, find_sun_times or sun_exposure. png, svg: a chart. geojson: from shade_map.
          One of: csv, pdf, ics, png, svg, geojson.
        title: Heads a PDF or picture, and names the file.
        note: The user's own text, under the title.
        events: For ics, only titles with these words: "golden hour, sunset".
        reminder_minutes: For ics: an alert this long before each event.
        also: Up to 5 more answers in the same PDF, as JSON text:
          [{"tool":"…","arguments":{…}}]. Each needs its own place and shapes.
    """
