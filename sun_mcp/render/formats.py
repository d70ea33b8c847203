"""The file formats. Each one's library is imported when it is first needed."""

from typing import IO, Literal

from sun_mcp.render.answer import Answer, Format
from sun_mcp.render.spreadsheet import write_csv

MEDIA_TYPES: dict[Format, str] = {
    "csv": "text/csv",
    "pdf": "application/pdf",
    "ics": "text/calendar",
    "png": "image/png",
    "svg": "image/svg+xml",
}


def write_file(answer: Answer, file_format: Format, file: IO[bytes]) -> int:
    """Returns the number of rows or events written: 0 for a picture."""
    if file_format == "csv":
        return write_csv(answer, file)
    if file_format == "ics":
        from sun_mcp.render.ics import write_ics

        return write_ics(answer, file)
    if file_format == "pdf":
        from sun_mcp.render.pdf import write_pdf

        return write_pdf(answer, file)
    file.write(picture_of(answer, file_format))
    return 0


def picture_of(answer: Answer, image_format: Literal["png", "svg"] = "png") -> bytes:
    """Its first chart."""
    from sun_mcp.render.charts import draw

    return draw(answer.charts[0], image_format)
