"""An answer as a report."""

import base64
import io
import threading
import zlib
from collections.abc import Iterator
from typing import IO, Any

from PIL import Image
from reportlab import platypus, rl_config
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import stringWidth

from sun_mcp import __version__
from sun_mcp.core.progress import checkpoint
from sun_mcp.notes import for_reader
from sun_mcp.render import typesetting
from sun_mcp.render.answer import Answer, Chart, Listing
from sun_mcp.render.cells import readable
from sun_mcp.render.charts import draw
from sun_mcp.render.fonts import can_print
from sun_mcp.render.typesetting import BODY, BOLD, CELL, HEADER, HEADING, LEAD, REGULAR, TITLE

_MARGIN_PT = 45.0
_WIDTH_PT = A4[0] - 2 * _MARGIN_PT - 12.0  # A frame pads each side by 6.
_PADDING_PT = 3.0
_TALLEST_CHART_PT = 400.0
_PRINT_DPI = 140  # About 180 on the page, where a chart is smaller than it was drawn.
_SHADE = colors.Color(0.94, 0.95, 0.97)
# reportlab keeps its fonts' state in the process.
_lock = threading.Lock()
rl_config.useA85 = 0  # Pages are stored as bytes. As ASCII they would be a quarter larger.


def write_pdf(answer: Answer, file: IO[bytes]) -> int:
    """Write the report, and return the number of rows in its main table."""
    rows = answer.main_table.size if answer.data or answer.tables else 0
    with _lock:
        typesetting.register_fonts()
        document = platypus.SimpleDocTemplate(
            file,
            pagesize=A4,
            title=answer.title,
            author="",
            creator=f"sun-mcp {__version__}",
            leftMargin=_MARGIN_PT,
            rightMargin=_MARGIN_PT,
            topMargin=_MARGIN_PT,
            bottomMargin=_MARGIN_PT,
        )
        pages = sum(table.size for table in answer.tables) // 50 + 2

        def footer(canvas: Any, _: object) -> None:
            checkpoint(document.page, max(pages, document.page))
            canvas.setFont(REGULAR, 8)
            canvas.drawCentredString(
                A4[0] / 2, 25, f"sun-mcp {__version__}  ·  page {document.page}"
            )

        document.build(list(_story(answer)), onFirstPage=footer, onLaterPages=footer)
    return rows


def _story(answer: Answer) -> Iterator[platypus.Flowable]:
    yield typesetting.paragraph(answer.title, TITLE)
    yield typesetting.paragraph(answer.headline, LEAD)
    yield from _report(answer, answer.report()) if answer.report else _record(answer)


def _report(answer: Answer, parts: list[Listing | Chart]) -> Iterator[platypus.Flowable]:
    """Set the answer for someone who did not make the call."""
    for part in parts:
        if isinstance(part, Listing):
            title = typesetting.paragraph(part.title, HEADING)
            yield platypus.KeepTogether([title, _table(part.columns)])
        else:
            yield from (platypus.Spacer(0, 12), _picture(part))
    yield from _bullets("Assumptions", for_reader(answer.assumptions))
    yield from _bullets("Notes", for_reader(answer.notes))


def _record(answer: Answer) -> Iterator[platypus.Flowable]:
    """Set all that the answer has, with the arguments as they were given."""
    yield from map(_picture, answer.charts)
    yield from _bullets("Inputs", [f"{name}: {value}" for name, value in answer.inputs.items()])
    yield from _bullets("Assumptions", answer.assumptions)
    yield from _bullets("Notes", answer.notes)
    if answer.facts:
        yield from _heading("Figures")
        yield _table({"Quantity": list(answer.facts), "Value": list(answer.facts.values())})
    for table in answer.tables:
        if table.size:
            yield from _heading(table.title)
            yield _table(readable(table.columns))


def _picture(chart: Chart) -> platypus.Flowable:
    return Picture(draw(chart, "png", _PRINT_DPI))


def _bullets(title: str, lines: list[str]) -> Iterator[platypus.Flowable]:
    if lines:
        yield from _heading(title)
        yield from (typesetting.paragraph(line, BODY, bullet="•") for line in lines)


def _heading(title: str) -> Iterator[platypus.Flowable]:
    yield platypus.CondPageBreak(80)
    yield typesetting.paragraph(title, HEADING)


def _table(columns: dict[str, list[str]]) -> platypus.Flowable:
    widths = _column_widths(columns)

    def cell(text: str, width_pt: float) -> object:
        # A paragraph can break a word and change font, but plain text is many times faster.
        if can_print(text) and _width_pt(text, REGULAR) <= width_pt:
            return text
        lines = simpleSplit(text, REGULAR, CELL.fontSize, width_pt - 2 * _PADDING_PT)
        fits = can_print(text) and all(_width_pt(line, REGULAR) <= width_pt for line in lines)
        return "\n".join(lines) if fits else typesetting.paragraph(text, CELL)

    body = []
    for row in zip(*columns.values(), strict=True):
        checkpoint()
        body.append(list(map(cell, row, widths)))
    table = platypus.LongTable(
        [[typesetting.paragraph(name, HEADER) for name in columns], *body],
        colWidths=widths,
        repeatRows=1,
        splitInRow=1,
        hAlign="LEFT",
    )
    everywhere = (0, 0), (-1, -1)
    table.setStyle(
        [
            ("FONT", *everywhere, REGULAR, CELL.fontSize, CELL.leading),
            ("VALIGN", *everywhere, "TOP"),
            *((f"{side}PADDING", *everywhere, _PADDING_PT) for side in ("LEFT", "RIGHT")),
            *((f"{side}PADDING", *everywhere, 2) for side in ("TOP", "BOTTOM")),
            ("LINEBELOW", (0, 0), (-1, 0), 0.7, colors.black),
            ("ROWBACKGROUNDS", (0, 1), (-1, -1), [None, _SHADE]),
        ]
    )
    return table


def _column_widths(columns: dict[str, list[str]]) -> list[float]:
    """Share the page's width among the columns.

    Narrow columns get what they need, and the wide ones share the rest.
    """
    wanted = [
        max(
            *(_width_pt(word, BOLD) for word in name.split()),
            *(_width_pt(text, REGULAR) for text in sorted(set(cells), key=len)[-20:]),
        )
        for name, cells in columns.items()
    ]
    widths, left_pt = list(wanted), _WIDTH_PT
    for done, at in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[at] = min(wanted[at] + 1.0, left_pt / (len(wanted) - done))
        left_pt -= widths[at]
    return [width + left_pt / len(widths) for width in widths]


def _width_pt(text: str, font: str) -> float:
    return stringWidth(text, font, CELL.fontSize) + 2 * _PADDING_PT


class Picture(platypus.Flowable):
    """A paletted PNG, as large as fits.

    reportlab would store it as RGB, in a file two thirds larger. So it is written as an inline
    image with its palette (ISO 32000-1, 8.9.7).
    """

    def __init__(self, png: bytes) -> None:
        super().__init__()
        self.hAlign = "CENTER"
        with Image.open(io.BytesIO(png)) as image:
            scale = min(_WIDTH_PT / image.width, _TALLEST_CHART_PT / image.height)
            self.width, self.height = image.width * scale, image.height * scale
            palette, pixels = bytes(image.getpalette() or ()), zlib.compress(image.tobytes(), 9)
            self._operators = (
                f"BI /W {image.width} /H {image.height} /BPC 8 /F [/A85 /Fl] "
                f"/CS [/I /RGB {len(palette) // 3 - 1} <{palette.hex()}>] "
                f"ID\n{base64.a85encode(pixels).decode()}~>\nEI"
            )

    def draw(self) -> None:
        self.canv.scale(self.width, self.height)
        self.canv.addLiteral(self._operators)
