"""The moments of an eclipse that its picture shows."""

from functools import partial

import numpy as np

from sun_mcp.core.localtime import Zone
from sun_mcp.core.sky.eclipses import Eclipse
from sun_mcp.core.units import compass_point
from sun_mcp.render import phrases
from sun_mcp.render.drawings import EclipseChart, EclipseStage, Heading
from sun_mcp.tools.eclipses.course import name_of
from sun_mcp.tools.eclipses.findings import Eclipses

_STEPS_EACH_SIDE = 3


def chart_of(eclipse: Eclipse, found: Eclipses) -> EclipseChart:
    """Describe an eclipse's picture. Its stages are worked out only if it is drawn."""
    site = found.dates.site
    days = " to ".join(dict.fromkeys(map(str, found.zone.dates(np.array(eclipse.told)))))
    details = f"{days}  ·  {site.coordinates}  ·  {site.zone.name}"
    return EclipseChart(
        subject=phrases.capital(name_of(eclipse)),
        heading=Heading(site.name, site.coordinates, details),
        is_solar=eclipse.body == "sun",
        stages=partial(_stages, eclipse, found.zone),
    )


def _stages(eclipse: Eclipse, zone: Zone) -> list[EclipseStage]:
    """Work out how the discs look, from the first contact to the last."""
    named = _moments(eclipse)
    utc_s = np.array(list(named))
    discs = eclipse.sky.discs(utc_s)
    right, up = (offset_deg / discs.body_deg for offset_deg in discs.cover_offset_deg())
    cover, penumbra = discs.inner_deg / discs.body_deg, discs.penumbra_deg / discs.body_deg
    elevation_deg, azimuth_deg = eclipse.sky.body.angles_deg(utc_s, apparent=False)
    stages = []
    for at, (at_s, name) in enumerate(named.items()):
        is_up = bool(eclipse.up.holds(utc_s)[at])
        height = f"{max(elevation_deg[at], 0.0):.0f}° up\n{compass_point(azimuth_deg[at])}"
        time = zone.local(at_s)
        clock = phrases.minute(time, time.date())
        height = height if is_up else "below the\nhorizon"
        stages.append(
            EclipseStage(name, clock, height, is_up, (right[at], up[at]), cover[at], penumbra[at])
        )
    return stages


def _moments(eclipse: Eclipse) -> dict[float, str]:
    """Name some instants, in order. A rising or a setting takes the place of the nearest step."""
    (start_s, end_s), maximum_s = eclipse.told, eclipse.maximum.utc_s
    steps_s = [
        at_s
        for span_s in ((start_s, maximum_s), (maximum_s, end_s))
        for at_s in np.linspace(*span_s, _STEPS_EACH_SIDE + 1)[1:-1].tolist()
    ]
    named = {start_s: "Starts", maximum_s: "Maximum", end_s: "Ends"}
    for name, edges_s in (("Rises", eclipse.visible.start_s), ("Sets", eclipse.visible.end_s)):
        for at_s in edges_s.tolist():
            if at_s not in named:
                named[at_s] = name
                steps_s.pop(int(np.abs(np.subtract(steps_s, at_s)).argmin()))
    return dict(sorted((named | dict.fromkeys(steps_s, "")).items()))
