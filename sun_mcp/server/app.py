"""The MCP server, and serving it to one client over standard input and output."""

from collections.abc import Awaitable, Callable
from functools import cache, partial
from typing import Any, TypeVar

import anyio
from mcp import MCPError, types
from mcp.server import Server
from mcp.server.stdio import stdio_server

from sun_mcp import __version__
from sun_mcp.common.sites.folder import SiteFolder
from sun_mcp.framework.schema import input_schema
from sun_mcp.refusal import quoted
from sun_mcp.server import prompts, resources
from sun_mcp.server.calls import Caller, Pool
from sun_mcp.server.listing import Offer, listed
from sun_mcp.server.pipes import client_pipes
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS

Page = TypeVar("Page")

INSTRUCTIONS = (
    "Use these tools for anything about the Sun, its shade, the Moon, eclipses or UV, instead of "
    "estimating. Pass the user's own place, date and local time; the time zone and summer time are "
    'worked out. Add the region or country that they mean: "Oia, Greece", "90210, US". For an '
    'address, landmark or hamlet, give its latitude and longitude. Give "next Monday" as its date. '
    'Lengths are metres, or text with a unit ("20 ft"), in points too. '
    "Leave out arguments the user did not give. Prefer the tool that answers the real question to "
    "working it out from angles: shade_map for an area or a proposed building, sun_exposure for "
    "one spot, window_sun for blinds, eaves and daylight, panel_yield for kWh and tilt, "
    "sun_on_journey for travel, find_sun_times for when, and for the hours of strong UV. The same "
    "shapes serve them all, and save_site keeps a home for later. Only panel_yield counts cloud. "
    "Never give an eclipse's times from memory: call eclipses. Elevation and altitude mean the "
    'same; azimuth is clockwise from true north, and a compass reading is written "195 magnetic". '
    "Tell the user which place and date were used, and pass on the notes. A refusal says what "
    "would work; if it lists several places, ask the user which."
)
_MOST_CHARS_OF_SITES = 500  # Clients cut instructions at about 2,000.
_WITH_TERRAIN = (
    " This server has terrain: leave horizon out, and tools that take one work out the hills."
)


def build_server(settings: Settings, pool: Pool | None = None) -> Server[Any]:
    """Build the SDK's low-level server, since the tools bring their own schemas and checks."""
    offer = Offer(settings)

    @cache
    def listing() -> types.ListToolsResult:
        uses_network = isinstance(settings.terrain, str)
        return types.ListToolsResult(
            tools=[listed(name, offer, uses_network) for name in offer.tools]
        )

    server = Server(
        "sun-mcp",
        version=__version__,
        title="Sun",
        instructions=offer.marked(INSTRUCTIONS) + _about_this_server(settings),
        get_tool_input_schema=lambda name: (
            input_schema(TOOLS[name].request) if name in TOOLS else None
        ),
        on_list_tools=_in_one_page(lambda: listing().model_copy()),
        on_call_tool=Caller(settings, offer, pool or Pool()).call_tool,
        on_list_resources=_in_one_page(resources.list_resources),
        on_list_resource_templates=_in_one_page(resources.list_templates),
        on_read_resource=resources.read_resource,
        on_list_prompts=_in_one_page(prompts.list_prompts),
        on_get_prompt=partial(prompts.get_prompt, offer),
        on_completion=partial(prompts.complete, SiteFolder(settings)),
    )
    server.extensions[resources.VIEW_EXTENSION] = {}
    return server


def _in_one_page(
    listing: Callable[[], Page],
) -> Callable[[object, types.PaginatedRequestParams | None], Awaitable[Page]]:
    """Make the handler of a list that is always sent whole, so that any cursor is a mistake."""

    async def handle(_context: object, params: types.PaginatedRequestParams | None) -> Page:
        if params and params.cursor:
            message = f"cursor {quoted(params.cursor)} is not known. The list has one page."
            raise MCPError(types.INVALID_PARAMS, message)
        return listing()

    return handle


def _about_this_server(settings: Settings) -> str:
    """Add to the instructions what this server has: terrain, and the sites saved so far."""
    names = SiteFolder(settings).listed(_MOST_CHARS_OF_SITES)
    sites = f" Saved sites, to give as place: {names}." if names else ""
    return (_WITH_TERRAIN if settings.terrain else "") + sites


def serve_stdio(settings: Settings) -> None:
    """Serve one client, until it closes its end."""

    async def serve() -> None:
        server = build_server(settings)
        with client_pipes() as pipes:
            async with stdio_server(*pipes) as (incoming, outgoing):
                await server.run(incoming, outgoing, server.create_initialization_options())

    anyio.run(serve)
