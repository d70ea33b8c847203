"""Sines and arctangents for long arrays, on which a series of positions spends most of its time.

Unless the processor has AVX-512, numpy takes tangents and arctangents one number at a time. So an
argument is split into the nearest entry of a table and a small rest, and an addition formula joins
them: sin(a + r) = sin a cos r + cos a sin r, and atan t = atan a + atan((t − a) / (1 + t a)). The
rest is under 0.001, where sin r and atan r are r, and cos r is 1 − r²/2. That is nearly twice as
fast, and within 0.0001″.

Angles come from the half-angle form atan2(y, x) = 2 atan(y / (x + √(x² + y²))), which keeps the
argument between -1 and 1 for x ≥ 0. Short arrays go to numpy, as the tables would gain nothing.

Arithmetic is done in place where that is easy, since it takes half as long as making a new array.
"""

import numpy as np
from numpy.lib.introspect import opt_func_info

from sun_mcp.core.units import DEG_PER_RAD, Floats, Ints

(_ARCTAN2,) = opt_func_info("arctan2", "float64").get("arctan2", {"": {"current": ""}}).values()
_IS_VECTORISED = any(name in _ARCTAN2["current"] for name in ("AVX512", "X86_V4"))
FEWEST_FOR_TABLES = np.inf if _IS_VECTORISED else 512

_ENTRIES = 4_096
_PER_TANGENT = 1_024
# Entry n is for n steps, and the upper half for the negative ones.
_STEPS = np.r_[0 : _ENTRIES // 2, -_ENTRIES // 2 : 0]
_TWICE_ARCTAN_DEG = 2.0 * np.degrees(np.arctan(_STEPS / _PER_TANGENT))
_STEP_RAD = 2.0 * np.pi / _ENTRIES
_SIN, _COS = np.sin(_STEPS * _STEP_RAD), np.cos(_STEPS * _STEP_RAD)
_TINY = 1e-300


def sin_cos(angle_rad: Floats | float) -> tuple[Floats, Floats]:
    """Return the sine and the cosine of an angle, for less than numpy takes for either."""
    if isinstance(angle_rad, float) or angle_rad.size < FEWEST_FOR_TABLES:
        # With t as the tangent of half the angle, sin = 2t / (1 + t²) and cos = 2 / (1 + t²) − 1.
        sin = np.tan(angle_rad * 0.5)
        cos = np.square(sin)
        cos += 1.0
        cos = 2.0 / cos
        sin *= cos
        cos -= 1.0
        return sin, cos
    steps, entry = _nearest(angle_rad * (1.0 / _STEP_RAD), 1.0)
    rest = angle_rad - steps * _STEP_RAD
    sin, cos, cos_rest = _SIN.take(entry), _COS.take(entry), 1.0 - 0.5 * rest * rest
    return sin * cos_rest + cos * rest, cos * cos_rest - sin * rest


def elevation_deg(up: Floats, level: Floats, out: Floats | None = None) -> Floats:
    """Return a vector's elevation, from its upward part and its length on the level.

    As in numpy, the result is put in `out`, if that is given.
    """
    if up.size >= FEWEST_FOR_TABLES:
        return _twice_arctan_deg(up / (level + np.sqrt(level * level + up * up)), out)
    with np.errstate(divide="ignore"):  # Straight up, the infinite tangent is right.
        elevation: Floats = np.arctan(up / level, out=out)
    elevation *= DEG_PER_RAD
    return elevation


def arcsin_deg(sine: Floats, out: Floats) -> None:
    """Put the angles that have these sines in `out`. Rounding may have taken a sine past 1."""
    sine = sine.clip(-1.0, 1.0)
    if sine.size >= FEWEST_FOR_TABLES:
        _twice_arctan_deg(sine / (1.0 + np.sqrt(1.0 - sine * sine)), out)
    else:
        np.arcsin(sine, out=out)
        out *= DEG_PER_RAD


def azimuth_deg(
    east: Floats, north: Floats, level: Floats | None = None, out: Floats | None = None
) -> Floats:
    """Return a vector's azimuth, clockwise from north, from 0 up to 360.

    The tables need its length on the level, which may be given if it is already known.
    """
    azimuth: Floats
    if east.size < FEWEST_FOR_TABLES:
        azimuth = np.arctan2(east, -north, out=out)
        azimuth *= -DEG_PER_RAD
    else:
        level = np.sqrt(east * east + north * north) if level is None else level
        off_meridian_deg = _twice_arctan_deg(east / (level + np.abs(north) + _TINY))
        from_south_deg = np.abs(180.0 * (north > 0.0) - np.abs(off_meridian_deg))
        azimuth = np.copysign(from_south_deg, -east, out=out)
    azimuth += 180.0
    # Due north can come out as 360.
    if azimuth.ndim:
        azimuth[azimuth == 360.0] = 0.0
        return azimuth
    return azimuth % 360.0


def _twice_arctan_deg(tangent: Floats, out: Floats | None = None) -> Floats:
    """Return twice the arctangent of values from -1 to 1."""
    near, entry = _nearest(tangent, 1.0 / _PER_TANGENT)
    rest = (tangent - near) / (1.0 + tangent * near)
    angle_deg: Floats = np.add(_TWICE_ARCTAN_DEG.take(entry), rest * (2.0 * DEG_PER_RAD), out=out)
    return angle_deg


def _nearest(values: Floats, step: float) -> tuple[Floats, Ints]:
    """Round to the nearest multiple of a power of two, and return that with its entry in a table.

    Adding a number whose last bit is worth one step does the rounding, and leaves the count of
    steps in the sum's low bits. NaN gets some entry, and stays NaN.
    """
    large = 1.5 * 2.0**52 * step
    shifted = values + large
    return shifted - large, shifted.view(np.int64) & (_ENTRIES - 1)
