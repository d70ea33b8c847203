"""The file formats. Each one's library is imported when it is first needed."""

import json
from typing import IO, Literal

from sun_mcp.render.answer import Answer, FileContents, Foreword, Format
from sun_mcp.render.spreadsheet import write_table

MEDIA_TYPES: dict[Format, str] = {
    "csv": "text/csv",
    "pdf": "application/pdf",
    "ics": "text/calendar",
    "png": "image/png",
    "svg": "image/svg+xml",
    "geojson": "application/geo+json",
}


def write_file(contents: FileContents, file: IO[bytes]) -> int:
    """Write a file, and return its rows or events, which are 0 for a picture."""
    answer, file_format = contents.answers[0], contents.format
    if file_format == "csv":
        return answer.write_csv(file) if answer.write_csv else write_table(answer.main_table, file)
    if file_format == "geojson":
        return _write_geojson(contents, file)
    if file_format == "ics":
        from sun_mcp.render.ics import write_ics

        return write_ics(contents, file)
    if file_format == "pdf":
        from sun_mcp.render.pdf import write_pdf

        return write_pdf(contents, file)
    file.write(picture_of(answer, file_format, contents.foreword))
    return 0


def picture_of(
    answer: Answer, image_format: Literal["png", "svg"] = "png", foreword: Foreword | None = None
) -> bytes:
    """Draw an answer's first chart."""
    from sun_mcp.render.charts import draw

    return draw(answer.charts[0], image_format, foreword=foreword)


def can_show(text: str, file_format: Format) -> bool:
    """Say whether a format shows all of a user's text. Some scripts have no font in print."""
    if text.isascii():
        return True
    if file_format == "pdf":
        from sun_mcp.render.typesetting import can_set

        return can_set(text)
    if file_format in ("png", "svg"):
        from sun_mcp.render.fonts import families_for

        return bool(families_for(text))
    return True


def _write_geojson(contents: FileContents, file: IO[bytes]) -> int:
    """Write one feature to a line, so that a million are never held together."""
    answer = contents.answers[0]
    description = "\n".join(filter(None, (contents.foreword.note, answer.headline)))
    about = {"name": contents.title, "description": description}
    file.write(
        json.dumps({"type": "FeatureCollection", **about})[:-1].encode() + b', "features": ['
    )
    count, compact = 0, json.JSONEncoder(separators=(",", ":")).encode
    for count, feature in enumerate(answer.features(), start=1):
        file.write(f"{',' if count > 1 else ''}\n{compact(feature)}".encode())
    file.write(b"\n]}\n")
    return count
