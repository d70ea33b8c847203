"""GPX as a table: its waypoints, and the points of its routes and tracks, in the file's order."""

from collections.abc import Iterator

from sun_mcp.inputs.files import xml
from sun_mcp.inputs.files.delimited import Block
from sun_mcp.inputs.files.points.layout import Layout
from sun_mcp.inputs.files.points.place_cells import AXES, CoordinateColumn, PlaceColumns
from sun_mcp.inputs.files.points.time_cells import TimeColumns
from sun_mcp.inputs.files.text import TextStream
from sun_mcp.refusal import Refusal, quoted

_HEADER = ["name", "time", "latitude", "longitude", "ele"]
GPX_LAYOUT = Layout(
    _HEADER,
    TimeColumns({"moment": 1}),
    PlaceColumns(CoordinateColumn(AXES[0], 2), CoordinateColumn(AXES[1], 3)),
    label=0,
)
_POINTS = ("trkpt", "rtept", "wpt")
_BLOCK_ROWS = 8_192


def gpx_blocks(text: TextStream) -> Iterator[Block]:
    """Read GPX as blocks of rows.

    Only a point's own children count, since extensions reuse their names.
    """
    rows, lines, path = list[list[str]](), list[int](), list[str]()
    for name, attributes, content, line in xml.tags(iter(text.piece, ""), text.argument):
        if attributes is None:
            path.pop()
            if name in ("name", "time", "ele") and path[-1] in _POINTS:
                rows[-1][_HEADER.index(name)] = content.strip()
            continue
        if not path and name != "gpx":
            raise Refusal(f"points_file is XML of {quoted(name)}. Save it as GPX or CSV.")
        path.append(name)
        if name in _POINTS:
            if len(rows) == _BLOCK_ROWS:
                yield Block(text.argument, lines, rows)
                rows, lines = [], []
            rows.append(["", "", attributes.get("lat", ""), attributes.get("lon", ""), ""])
            lines.append(line)
    if rows:
        yield Block(text.argument, lines, rows)
