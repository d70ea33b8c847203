"""Our models and our peers against Skyfield on DE440: `make accuracy`."""

import sys
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import product

import astral.sun
import numpy as np
import pandas as pd
import pvlib
import sg2
import suncalc

from benchmarks import moon, panels
from benchmarks.report import print_head, print_machine, print_row, typical_and_worst
from sun_mcp import sun_position
from sun_mcp.core.localtime import UTC_ZONE
from sun_mcp.core.sky.precise import PreciseSun
from sun_mcp.core.sky.seasons import seasons_s
from sun_mcp.core.sky.textbook import AlmanacSun, EngineeringSun, SimpleSun
from tests import reference

# The years of the IERS forecast are left out: the two sides hold different editions of it.
ERAS = [(1600, 1899), (1900, 1972), (1973, 2025), (2028, 2100), (2101, 2600)]
LATITUDES = [0, 30, -45, 60, 65]
LONGITUDE = 10.0
YEAR_S = reference.year_s(2024), reference.year_s(2025)
TEXTBOOK = {
    "almanac": AlmanacSun,
    "engineering": partial(EngineeringSun, zone=UTC_ZONE),
    "simple": SimpleSun,
}


def as_datetimes(utc_s):
    return [datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=each) for each in utc_s.tolist()]


def as_index(utc_s):
    return pd.DatetimeIndex(utc_s.astype("datetime64[s]"), tz="UTC")


def our_angles(model, utc_s, lat, lon):
    if model == "precise":
        sun = sun_position(utc_s.astype("datetime64[s]"), lat, lon)
    else:
        sun = TEXTBOOK[model](lat, lon).solve(utc_s)
    return sun.elevation_deg, sun.azimuth_deg


def pvlib_angles(utc_s, lat, lon):
    sun = pvlib.solarposition.get_solarposition(as_index(utc_s), lat, lon)
    return sun.elevation.to_numpy(), sun.azimuth.to_numpy()


def sg2_angles(utc_s, lat, lon):
    times = utc_s.astype("datetime64[s]").astype("datetime64[ms]")
    sun = sg2.sun_position([[lon, lat, 0]], times, ["topoc.gamma_S0", "topoc.alpha_S"]).topoc
    return np.degrees(sun.gamma_S0[0]), np.degrees(sun.alpha_S[0])


def astral_angles(utc_s, lat, lon):
    at = astral.Observer(lat, lon)
    pairs = [astral.sun.zenith_and_azimuth(at, time, False) for time in as_datetimes(utc_s)]
    zenith, azimuth = np.array(pairs).T
    return 90 - zenith, azimuth


def suncalc_angles(utc_s, lat, lon):
    sun = suncalc.get_position(as_index(utc_s).as_unit("ns"), lon, lat)
    return np.degrees(np.asarray(sun["altitude"])), np.degrees(np.asarray(sun["azimuth"])) + 180


def our_sunrises(model, noons_s, lat):
    sun = (
        TEXTBOOK[model](lat, LONGITUDE)
        if model in TEXTBOOK
        else PreciseSun(lat, LONGITUDE, *YEAR_S)
    )
    return sun.days(noons_s).sunrise_s


def pvlib_sunrises(noons_s, lat):
    found = pvlib.solarposition.sun_rise_set_transit_spa(as_index(noons_s), lat, LONGITUDE)
    return [time.timestamp() for time in found.sunrise]


def sg2_sunrises(noons_s, lat):
    noons = noons_s.astype("datetime64[s]").astype("datetime64[ms]")
    found = sg2.sun_rise([[LONGITUDE, lat, 0]], noons).reshape(-1, 3)[:, 0]
    return found.astype("datetime64[ms]").astype(float) / 1000


def astral_sunrises(noons_s, lat):
    at = astral.Observer(lat, LONGITUDE)
    return [astral.sun.sunrise(at, noon.date()).timestamp() for noon in as_datetimes(noons_s)]


def suncalc_sunrises(noons_s, lat):
    found = (suncalc.get_times(noon, LONGITUDE, lat)["sunrise"] for noon in as_datetimes(noons_s))
    return [time.replace(tzinfo=UTC).timestamp() for time in found]


OURS = ("precise", *TEXTBOOK)
SOURCES: dict[str, tuple[Callable, Callable]] = {
    **{f"**{name}**": (partial(our_angles, name), partial(our_sunrises, name)) for name in OURS},
    "pvlib": (pvlib_angles, pvlib_sunrises),
    "sg2": (sg2_angles, sg2_sunrises),
    "astral": (astral_angles, astral_sunrises),
    "suncalc": (suncalc_angles, suncalc_sunrises),
}


def position_errors(angles_of, samples) -> str:
    try:
        errors = [reference.apart_arcsec(angles_of(*asked), truth) for asked, truth in samples]
    except (ValueError, OverflowError):  # A date beyond what the peer can hold.
        return "—"
    return typical_and_worst(np.concatenate(errors))


def sample_era(random, first, last):
    """Twenty places, each at 200 instants."""
    scale = "utc" if first == 1973 else "ut1"
    for _ in range(20):
        utc_s = np.rint(random.uniform(reference.year_s(first), reference.year_s(last + 1), 200))
        asked = utc_s, random.uniform(-89, 89), random.uniform(-180, 180)
        yield asked, reference.angles(*asked, scale)


def positions() -> None:
    random = np.random.default_rng(1)
    eras = [list(sample_era(random, *era)) for era in ERAS]
    print_head("Position, ″", *(f"{first}–{last}" for first, last in ERAS))
    for name, (angles_of, _) in SOURCES.items():
        print_row(name, *(position_errors(angles_of, samples) for samples in eras))


def sunrises() -> None:
    noons_s = np.arange(*YEAR_S, 86_400) + 43_200 - LONGITUDE * 240
    day_s = noons_s[0] - 43_200, noons_s[-1] + 43_200
    truths = {lat: reference.crossings(*day_s, lat, LONGITUDE, rising=True) for lat in LATITUDES}
    print_head("Sunrise, s", *(f"{abs(lat)}°{'S' if lat < 0 else 'N'}" for lat in LATITUDES))
    for name, (_, sunrises_of) in SOURCES.items():
        print_row(
            name, *(typical_and_worst(sunrises_of(noons_s, lat) - truths[lat]) for lat in truths)
        )


def sunrises_of_every_year() -> None:
    """The precise model alone, on each day of the years whose rotation was measured."""
    errors_s = {lat: [] for lat in LATITUDES}
    for year, lat in product(range(1973, 2026), LATITUDES):
        span_s = reference.year_s(year), reference.year_s(year + 1)
        noons_s = np.arange(*span_s, 86_400) + 43_200 - LONGITUDE * 240
        day_s = noons_s[0] - 43_200, noons_s[-1] + 43_200
        ours_s = PreciseSun(lat, LONGITUDE, *span_s).days(noons_s).sunrise_s
        errors_s[lat] += [*(ours_s - reference.crossings(*day_s, lat, LONGITUDE, rising=True))]
    print_row("**precise**, 1973–2025", *map(typical_and_worst, errors_s.values()))


def models_over_a_year() -> None:
    utc_s = np.arange(*YEAR_S, 3_600.0)
    truth = reference.angles(utc_s, 45.0, LONGITUDE)
    print_head("Model", "Typical / worst error over 2024, °")
    for name in TEXTBOOK:
        errors = reference.apart_arcsec(our_angles(name, utc_s, 45.0, LONGITUDE), truth)
        print_row(f"`{name}`", typical_and_worst(errors / 3600))


def seasons() -> None:
    ours_s = [utc_s for year in range(1973, 2026) for utc_s in seasons_s(year).values()]
    errors_s = ours_s - reference.seasons(reference.year_s(1973), reference.year_s(2026))
    print(f"\nEquinoxes and solstices, 1973–2025: {typical_and_worst(errors_s)} s.")


if __name__ == "__main__":
    np.seterr(invalid="ignore")  # suncalc also times twilights that do not happen.
    positions()
    sunrises()
    sunrises_of_every_year()
    models_over_a_year()
    seasons()
    panels.one_point_doubt()
    moon.positions(ERAS)
    moon.risings()
    moon.phases()
    are_eclipses_right = moon.solar_eclipses()
    moon.unknown_rotation()
    print_machine(["skyfield", "pvlib", "sg2", "astral", "suncalc"])
    sys.exit(not are_eclipses_right)
