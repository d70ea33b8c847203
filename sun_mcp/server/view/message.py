"""What a result carries for the view: the sky, its captions, and the call for another date."""

from typing import Any

from sun_mcp.common.models import ModelChoice
from sun_mcp.core.sky.days import Extremes
from sun_mcp.framework.kinds import Request
from sun_mcp.render.answer import Answer
from sun_mcp.render.cells import heading
from sun_mcp.render.sky_curves import SkyCurves
from sun_mcp.server.view.day import day_data
from sun_mcp.server.view.year import year_data

VIEW_KEY = "sun-mcp/view"
_TABLE_ARGUMENTS = {"place", "latitude", "longitude", "timezone", "model", "standard_meridian_deg"}
_POLAR_FACTS = "only_sunrise", "only_sunset", "polar_day", "polar_night"
_YEAR_FACTS = [heading(name) for name in (*Extremes._fields, *_POLAR_FACTS)]


def view_message(request: Request, answer: Answer, *, offers_table: bool) -> dict[str, Any]:
    """Put together all that the page shows, for an answer whose first chart is of the sky."""
    sky = answer.charts[0]
    assert isinstance(sky, SkyCurves)
    message = day_data(sky) | {"again": _call_again(request, sky, offers_table)}
    if isinstance(request, ModelChoice) and request.model != "precise":
        message["model"] = request.model_assumption(sky.span_s[0])
    if sky.kind == "year":
        records = {name: answer.facts[name] for name in _YEAR_FACTS if name in answer.facts}
        message["year"] = year_data(sky) | {"records": records}
    return message


def _call_again(request: Request, sky: SkyCurves, offers_table: bool) -> dict[str, Any]:
    """Describe the call to which the page adds another date.

    The table draws no picture, so it is far quicker. But it knows of no skyline and no year.
    """
    if offers_table and not sky.picture and sky.kind != "year":
        arguments = request.model_dump(include=_TABLE_ARGUMENTS, exclude_unset=True)
        return {"name": "daily_sun_table", "arguments": arguments}
    arguments = request.model_dump(exclude={"date", "time"}, exclude_unset=True)
    return {"name": "sun_chart", "arguments": arguments}
