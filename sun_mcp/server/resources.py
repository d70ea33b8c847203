"""The two resources: the conventions and models, and the interactive view."""

from functools import cache
from pathlib import Path

from mcp import MCPError, types

from sun_mcp.refusal import quoted

CONVENTIONS_URI = "sun-mcp://conventions"
VIEW_URI = "ui://sun-mcp/sun-path.html"
VIEW_EXTENSION = "io.modelcontextprotocol/ui"
_VIEW_TYPE = "text/html;profile=mcp-app"
_PACKAGE = Path(__file__).parent.parent


def list_resources() -> types.ListResourcesResult:
    conventions = types.Resource(
        uri=CONVENTIONS_URI,
        name="conventions",
        title="Conventions and models",
        description="What each angle, date and event means here, what input is read, and the "
        "formulas and measured error of each model.",
        mime_type="text/markdown",
    )
    view = types.Resource(
        uri=VIEW_URI,
        name="sun-path-view",
        title="Interactive sun path",
        description="A page that hosts show beside daily_sun_table and sun_chart.",
        mime_type=_VIEW_TYPE,
    )
    return types.ListResourcesResult(resources=[conventions, view])


def list_templates() -> types.ListResourceTemplatesResult:
    return types.ListResourceTemplatesResult(resource_templates=[])


async def read_resource(
    _context: object, params: types.ReadResourceRequestParams
) -> types.ReadResourceResult:
    if params.uri == CONVENTIONS_URI:
        text, media_type = _conventions(), "text/markdown"
    elif params.uri == VIEW_URI:
        text, media_type = _view(), _VIEW_TYPE
    else:
        message = f"There is no resource {quoted(params.uri)}. Try {CONVENTIONS_URI}."
        raise MCPError(types.INVALID_PARAMS, message)
    contents = types.TextResourceContents(uri=params.uri, mime_type=media_type, text=text)
    return types.ReadResourceResult(contents=[contents])


@cache
def _conventions() -> str:
    # The wheel carries these two pages of the manual. A checkout has them beside the package.
    docs = next(
        folder / "docs" for folder in (_PACKAGE, _PACKAGE.parent) if (folder / "docs").is_dir()
    )
    return "\n".join((docs / page).read_text("utf-8") for page in ("conventions.md", "models.md"))


@cache
def _view() -> str:
    """Put the view's styles and scripts inside its one page, since hosts allow it no network."""
    folder = Path(__file__).with_name("view")
    page = (folder / "page.html").read_text("utf-8")
    for name in ("page.css", "host.js", "drawing.js", "dome.js", "words.js", "page.js"):
        page = page.replace(f"/* {name} */", (folder / name).read_text("utf-8"))
    return page
