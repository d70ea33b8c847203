"""Guided tasks, and completion of their arguments."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from mcp import MCPError, types

from sun_mcp import limits
from sun_mcp.common.sites.folder import SiteFolder
from sun_mcp.common.sites.names import site_key
from sun_mcp.inputs.places.suggestions import complete_town
from sun_mcp.inputs.times.zones import complete_zone
from sun_mcp.refusal import quoted
from sun_mcp.server.listing import Offer

_MOST_COMPLETIONS = 20


class _Prompt(NamedTuple):
    title: str
    task: str
    details: dict[str, str]
    """The optional arguments of this prompt alone."""


_PROMPTS = {
    "check_garden": _Prompt(
        "Check a garden's sun",
        "Show me where the sun falls in my garden. Ask me for what I have not described: its size, "
        "the way it faces, and the buildings, fences and trees around it. Call shade_map over the "
        "growing season, with anything not yet built marked proposed, and check its plan against "
        "my words. Say which parts are full sun (6 hours or more), part shade (3 to 6) and shade. "
        "For one bed month by month, call sun_exposure. Offer to keep the plan with save_site.",
        {"surroundings": "Buildings, fences and trees, with direction, distance and height."},
    ),
    "site_panel": _Prompt(
        "Site a solar panel",
        "Help me place a solar panel. Ask about each roof's slope and direction, the inverter, and "
        "any shade, if I have not said. Call panel_yield, and tell me the best tilt and "
        "direction, what my roof loses against that, and whether changing the tilt by season is "
        "worth it. Give the kWh a year, with its weather source and uncertainty.",
        {"roof": "Its slope and direction, and what shades it."},
    ),
    "shade_window": _Prompt(
        "Shade a window",
        "Help me keep summer sun out of a window and let winter sun in. Ask for its size and the "
        "way it faces, if I have not said. Call window_sun to size an overhang for the hot months, "
        "and say what that costs in winter. If no overhang will do, give a blind's settings.",
        {"window": "Its size and direction, and any eave above it."},
    ),
    "plan_shoot": _Prompt(
        "Plan a photo shoot",
        "Plan the light for a photo shoot. Call sun_events for sunrise, sunset and the golden and "
        "blue hours, and solar_position for where the light comes from at those times. If the Sun "
        "or the Moon should line up with something, find the dates with find_sun_times. Give me a "
        "timetable in local time.",
        {"date": "The day of the shoot.", "subject": "What is photographed, and from where."},
    ),
    "plan_night": _Prompt(
        "Plan a night under the stars",
        "Find me the darkest nights for watching the stars. Call moon_events over my dates, or the "
        "next month, and tell me the best nights, with the hours that have neither twilight nor "
        "Moon. Call eclipses for the same dates, and mention any. Say that cloud and town lights "
        "are not counted.",
        {"dates": "The nights to choose from."},
    ),
}


def _arguments(prompt: _Prompt) -> dict[str, str]:
    zone = "An IANA zone, if not the place's own."
    return {"place": "A town, or coordinates.", **prompt.details, "timezone": zone}


def list_prompts() -> types.ListPromptsResult:
    return types.ListPromptsResult(
        prompts=[
            types.Prompt(
                name=name,
                title=prompt.title,
                description=prompt.task.partition(". ")[0] + ".",
                arguments=[
                    types.PromptArgument(name=key, description=about, required=key == "place")
                    for key, about in _arguments(prompt).items()
                ],
            )
            for name, prompt in _PROMPTS.items()
        ]
    )


async def get_prompt(
    offer: Offer, _context: object, params: types.GetPromptRequestParams
) -> types.GetPromptResult:
    prompt = _prompt_named(params.name)
    given = {key: value for key, value in (params.arguments or {}).items() if value.strip()}
    for key, value in given.items():
        _check_argument(prompt, key)
        if len(value) > limits.TEXT_CHARS:
            raise _invalid(f"{key} is over the limit of {limits.TEXT_CHARS} characters.")
    if "place" not in given:
        raise _invalid("place is required: a town, or coordinates.")
    facts = [f"{key}: {quoted(value, limits.TEXT_CHARS)}" for key, value in given.items()]
    content = types.TextContent(text="\n".join([offer.marked(prompt.task), "", *facts]))
    message = types.PromptMessage(role="user", content=content)
    return types.GetPromptResult(description=prompt.title, messages=[message])


async def complete(
    sites: SiteFolder, _context: object, params: types.CompleteRequestParams
) -> types.CompleteResult:
    if not isinstance(params.ref, types.PromptReference):
        raise _invalid(f"There is no template {quoted(params.ref.uri)}. Only prompts complete.")
    _check_argument(_prompt_named(params.ref.name), params.argument.name)
    sources: dict[str, Callable[[str], list[str]]]
    sources = {"place": partial(_complete_place, sites), "timezone": complete_zone}
    source = sources.get(params.argument.name)
    found = source(params.argument.value[: limits.TEXT_CHARS]) if source else []
    values, has_more = found[:_MOST_COMPLETIONS], len(found) > _MOST_COMPLETIONS
    return types.CompleteResult(completion=types.Completion(values=values, has_more=has_more))


def _complete_place(sites: SiteFolder, typed: str) -> list[str]:
    """List the saved sites that begin so, and then the towns, unless an @ asks for a site."""
    start = site_key(f"@{typed.strip().removeprefix('@')}")
    saved = [name for name in sites.names() if site_key(name).startswith(start)]
    return saved if typed.strip().startswith("@") else saved + complete_town(typed)


def _prompt_named(name: str) -> _Prompt:
    if name not in _PROMPTS:
        raise _invalid(f"There is no prompt {quoted(name)}. They are: {', '.join(_PROMPTS)}.")
    return _PROMPTS[name]


def _check_argument(prompt: _Prompt, name: str) -> None:
    if name not in _arguments(prompt):
        raise _invalid(f"{quoted(name)} is not one of: {', '.join(_arguments(prompt))}.")


def _invalid(message: str) -> MCPError:
    return MCPError(types.INVALID_PARAMS, message)
