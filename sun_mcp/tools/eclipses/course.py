"""One eclipse in words: its name, and its course as the place sees it."""

from sun_mcp.core.sky.eclipses import Depth, Eclipse, Span
from sun_mcp.core.units import HOUR_S, compass_point
from sun_mcp.render import phrases
from sun_mcp.tools.eclipses.findings import Eclipses

# The Moon's mountains and the ground's own height each move an edge by a kilometre or two.
_DOUBTFUL_KM = 5.0
_A_TOWN_KM, _A_SHORT_TRIP_KM = 15.0, 60.0


def name_of(eclipse: Eclipse) -> str:
    """Name an eclipse as `total eclipse of the Sun`."""
    return f"{eclipse.kind} eclipse of the {eclipse.body.title()}"


def dated(eclipse: Eclipse, found: Eclipses) -> str:
    """Say `an annular eclipse of the Sun on 2028-01-26`."""
    article = "an" if eclipse.kind == "annular" else "a"
    return f"{article} {name_of(eclipse)} on {found.date_of(eclipse)}"


def in_brief(eclipse: Eclipse, found: Eclipses) -> str:
    """Say `a partial eclipse of the Sun on 2026-08-12 (91% of the Sun)`."""
    depth = f" ({_share(eclipse.deepest_seen)})" if eclipse.kind == "partial" else ""
    return dated(eclipse, found) + depth


def in_full(eclipse: Eclipse, found: Eclipses) -> str:
    """Name an eclipse, and go on to its course in whole sentences."""
    return f"{dated(eclipse, found)}. {course(eclipse, found)}"


def course(eclipse: Eclipse, found: Eclipses) -> str:
    """Say when an eclipse can be seen, how deep it then gets, and where to look."""
    day, seen, body = found.date_of(eclipse), eclipse.deepest_seen, eclipse.body.title()
    # Earth's shadow has a soft edge, so its seconds mean nothing.
    say = phrases.clock if eclipse.body == "sun" else phrases.minute

    def at(utc_s: float) -> str:
        return say(found.zone.local(utc_s), day)

    whole = eclipse.told
    parts = [
        f"from {at(start_s)}{f', when the {body} rises,' if start_s > whole.start_s else ''} "
        f"to {at(end_s)}{f', when the {body} sets' if end_s < whole.end_s else ''}"
        for start_s, end_s in zip(eclipse.visible.start_s, eclipse.visible.end_s, strict=True)
    ]
    towards = compass_point(seen.azimuth_deg)
    where = f"{seen.elevation_deg:.0f}° up" if seen.elevation_deg >= 1.0 else "on the horizon"
    where = f"with the {body} {where} in the {towards}"
    if eclipse.central and eclipse.kind in ("total", "annular"):
        up = eclipse.up.within(*eclipse.central)
        central = Span(up.start_s[0], up.end_s[-1])
        stage = "Totality" if eclipse.kind == "total" else "The ring"
        stage += " lasts" if central == eclipse.central else " is above the horizon for"
        times = f"from {at(central.start_s)} to {at(central.end_s)}"
        depth = f"{stage} {_length(central, eclipse)}, {times}, {where}."
    elif eclipse.kind == "penumbral":
        faint = "It is only a faint dimming, often not noticed"
        depth = f"{faint}, and is deepest at {at(seen.utc_s)}, {where}."
    else:
        depth = f"At most {_share(seen)} is covered, at {at(seen.utc_s)}, {where}."
    told = (
        f"It can be seen {', and '.join(parts)}.",
        depth,
        _hidden(eclipse),
        path_edge(eclipse, found),
    )
    return " ".join(filter(None, told))


def _hidden(eclipse: Eclipse) -> str:
    """Say what happens below the horizon, which is what the news of this eclipse will tell."""
    if eclipse.central and eclipse.kind in ("partial", "penumbral"):
        deeper = "annular" if eclipse.edge and not eclipse.edge.is_total else "total"
    elif eclipse.partial and eclipse.kind == "penumbral":
        deeper = "partial"
    else:
        return (
            "" if eclipse.deepest_seen == eclipse.maximum else "Its maximum is below the horizon."
        )
    return f"Elsewhere it is {deeper}, but here the {eclipse.body.title()} is then down."


def _length(span: Span, eclipse: Eclipse) -> str:
    """Say how long totality or the ring lasts: to the second for the Sun, or else the minute."""
    length_s = span.end_s - span.start_s
    if eclipse.body == "moon" and length_s >= 60.0:
        return phrases.duration(length_s / HOUR_S)
    minutes, seconds = divmod(round(length_s), 60)
    return f"{minutes} min {seconds:02} s" if minutes else f"{seconds} s"


def covered_percent(eclipse: Eclipse) -> float:
    """Return the most of the Sun that is seen covered, which is 0 for an eclipse of the Moon."""
    return eclipse.deepest_seen.obscuration_percent or 0.0


def _share(depth: Depth) -> str:
    """Say how much is covered, which is never rounded to all of it or to none."""
    is_solar = depth.obscuration_percent is not None
    percent = depth.obscuration_percent or 100.0 * depth.magnitude
    figure = f"{min(percent, 99.9):.{1 if percent > 99.0 else 0}f}%" if percent >= 1 else "under 1%"
    return f"{figure} of the Sun" if is_solar else f"{figure} of the Moon's width"


def path_edge(eclipse: Eclipse, found: Eclipses) -> str:
    """Say where the path's edge is, if it is near enough to matter."""
    edge, is_inside = eclipse.edge, eclipse.central is not None
    if not edge or eclipse.deepest_seen != eclipse.maximum:
        return ""
    if not is_inside and eclipse.maximum.elevation_deg <= 0.0:  # The path may end short of there.
        return ""
    drift_km = eclipse.drift_km(found.dates.site.latitude)
    if edge.away_km > (_A_TOWN_KM if is_inside else _A_SHORT_TRIP_KM) + drift_km:
        return ""
    path = "totality" if edge.is_total else "the ring"
    away = f"about {edge.away_km:.0f} km" if edge.away_km >= 1.0 else "under 1 km"
    side, towards = "inside" if is_inside else "outside", compass_point(edge.inward_deg)
    told = f"The place is {away} {side} the edge of the path of {path}"
    if edge.away_km <= _DOUBTFUL_KM + drift_km:
        told += ": too near the edge to be sure of the side"
    return f"{told}. The path's middle is to the {towards}."
