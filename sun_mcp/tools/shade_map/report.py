"""A shade map's PDF: before, after, the hours lost, a day's shadows and the spots."""

import numpy as np

from sun_mcp.common import sentences
from sun_mcp.common.site_report import what_stands_around
from sun_mcp.core.shade.spots import Spot
from sun_mcp.render.answer import Listing, ReportPart, figures_of
from sun_mcp.render.drawings import Caption, ShadeLoss, ShadePlan, ShadowsAt, ShadowStudy
from sun_mcp.render.phrases import duration, lost_as_printed_h
from sun_mcp.render.ruler import Ruler
from sun_mcp.tools.shade_map.findings import ShadeMap, SpotLight
from sun_mcp.tools.shade_map.words import percent


def report_of(found: ShadeMap, chart: ShadePlan, facts: dict[str, str]) -> list[ReportPart]:
    """List the tables and charts of the PDF, in their order."""
    plan = chart.plan
    parts: list[ReportPart] = [*_spots(found, plan.ruler), chart]
    if found.before and not found.light.sun_deg:
        lost_h = np.maximum(chart.before - chart.after, 0.0)
        caption = "No ground that stays open loses any"
        if found.most_lost:
            mean, most = duration(float(np.nanmean(lost_h))), duration(found.most_lost.sun_h)
            caption = f"On the ground that stays open, a mean of {mean} and at most {most}"
        parts.append(ShadeLoss(plan, lost_h, caption))
    if found.study:
        parts.append(_study(found, chart))
    around = what_stands_around(found.scene, plan.ruler)
    return [*parts, *figures_of(facts), *around]


def _study(found: ShadeMap, chart: ShadePlan) -> ShadowStudy:
    """Caption the shadows of each moment."""
    plan, is_open, moments = chart.plan, found.ground.is_open[0], []
    for light, after, before in found.study:
        now, was = (percent(round(100.0 * cells[is_open].mean(), 1)) for cells in (after, before))
        caption = Caption(f"{light.sky.moment:%H:%M}", f"{now} in sun")
        if not light.suns.hours.size:
            is_up = light.sun_deg and light.sun_deg[0] > 0.0
            caption = Caption(caption.finding, "behind the skyline" if is_up else "the Sun is down")
        elif was != now:
            caption = Caption(caption.finding, f"{caption.remark} (was {was})")
        moments.append(ShadowsAt(caption, after, before))
    details = f"{found.light.dates}, by the local clock"
    return ShadowStudy(plan._replace(heading=plan.heading._replace(details=details)), moments)


def _spots(found: ShadeMap, ruler: Ruler) -> list[Listing]:
    """List the spots, numbered as on the plan, with their sun in hours and minutes."""
    spots, day = found.spots, found.light.dates.first
    if not spots:
        return []
    columns = {
        "Spot": [f"{n}: {spot.label}" if spot.label else str(n) for n, spot in enumerate(spots, 1)],
        "Where": [sentences.spot_in_words(Spot(*spot[:3]), ruler) for spot in spots],
    }
    if found.before:
        columns["Before"] = [_light(spot.before_sun_h, spot.before_sunlit) for spot in spots]
    columns["After" if found.before else "Direct sun"] = [_light(s.sun_h, s.sunlit) for s in spots]
    if found.before and not found.light.sun_deg:
        columns["Lost"] = list(map(_lost, spots))
    if spots[0].periods is not None:
        times = [sentences.from_to(spot.periods or (), day) or "Never" for spot in spots]
        columns["In sun, after" if found.before else "In sun"] = times
    mean = ", as a mean over the days" if found.light.dates.count > 1 else ""
    return [Listing(f"Direct sun at each spot{mean}", columns)]


def _light(sun_h: float | None, is_lit: bool | None) -> str:
    if sun_h is None:
        return "In sun" if is_lit else "In shade"
    return duration(sun_h)


def _lost(spot: SpotLight) -> str:
    before_h, after_h = spot.before_sun_h or 0.0, spot.sun_h or 0.0
    if (lost_h := lost_as_printed_h(before_h, after_h)) <= 0.0:
        return "Nothing"
    return f"{duration(lost_h)} ({1.0 - after_h / before_h:.0%})"
