"""The file formats. Each one's library is imported when it is first needed."""

import json
from typing import IO, Literal

from sun_mcp.render.answer import Answer, Format
from sun_mcp.render.spreadsheet import write_table

MEDIA_TYPES: dict[Format, str] = {
    "csv": "text/csv",
    "pdf": "application/pdf",
    "ics": "text/calendar",
    "png": "image/png",
    "svg": "image/svg+xml",
    "geojson": "application/geo+json",
}


def write_file(answer: Answer, file_format: Format, file: IO[bytes]) -> int:
    """Write an answer in a format, and return its rows or events, which are 0 for a picture."""
    if file_format == "csv":
        return answer.write_csv(file) if answer.write_csv else write_table(answer.main_table, file)
    if file_format == "geojson":
        return _write_geojson(answer, file)
    if file_format == "ics":
        from sun_mcp.render.ics import write_ics

        return write_ics(answer, file)
    if file_format == "pdf":
        from sun_mcp.render.pdf import write_pdf

        return write_pdf(answer, file)
    file.write(picture_of(answer, file_format))
    return 0


def picture_of(answer: Answer, image_format: Literal["png", "svg"] = "png") -> bytes:
    """Draw an answer's first chart."""
    from sun_mcp.render.charts import draw

    return draw(answer.charts[0], image_format)


def _write_geojson(answer: Answer, file: IO[bytes]) -> int:
    """Write one feature to a line, so that a million are never held together."""
    about = {"name": answer.title, "description": answer.headline}
    file.write(
        json.dumps({"type": "FeatureCollection", **about})[:-1].encode() + b', "features": ['
    )
    count, compact = 0, json.JSONEncoder(separators=(",", ":")).encode
    for count, feature in enumerate(answer.features(), start=1):
        file.write(f"{',' if count > 1 else ''}\n{compact(feature)}".encode())
    file.write(b"\n]}\n")
    return count
