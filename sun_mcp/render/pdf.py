"""Answers as a report, for a reader who did not make the call."""

import base64
import io
import threading
import zlib
from collections.abc import Iterator
from dataclasses import replace
from itertools import filterfalse
from typing import IO, Any

from PIL import Image
from reportlab import platypus, rl_config
from reportlab.lib import colors
from reportlab.lib.pagesizes import A4
from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import stringWidth

from sun_mcp import __version__
from sun_mcp.core.progress import checkpoint
from sun_mcp.notes import as_read, for_reader
from sun_mcp.render import typesetting
from sun_mcp.render.answer import Answer, FileContents, Listing, ReportPart
from sun_mcp.render.cells import readable
from sun_mcp.render.charts import draw
from sun_mcp.render.fonts import can_print
from sun_mcp.render.table import Table
from sun_mcp.render.typesetting import (
    BODY,
    BOLD,
    CELL,
    HEADER,
    HEADING,
    LEAD,
    NOTE,
    REGULAR,
    SECTION,
    TITLE,
)

_MARGIN_PT = 45.0
_WIDTH_PT = A4[0] - 2 * _MARGIN_PT - 12.0  # A frame pads each side by 6.
_PADDING_PT = 3.0
_TALLEST_CHART_PT, _ROOM_FOR_A_SECTION_PT = 400.0, 200.0
_LEAST_SHARE = 0.8
_PRINT_DPI = 140  # About 180 on the page, where a chart is smaller than it was drawn.
_SHADE = colors.Color(0.94, 0.95, 0.97)
# reportlab keeps its fonts' state in the process.
_lock = threading.Lock()
rl_config.useA85 = 0  # Pages are stored as bytes. As ASCII they would be a quarter larger.


def write_pdf(contents: FileContents, file: IO[bytes]) -> int:
    """Write the report, and return the number of rows in its answers' main tables."""
    answers = contents.answers
    rows = sum(each.main_table.size for each in answers if each.data or each.tables)
    # A report's parts may need work, which should not hold up another thread's PDF.
    sections = [(_printable(answer), answer.report_parts()) for answer in answers]
    with _lock:
        typesetting.register_fonts()
        document = platypus.SimpleDocTemplate(
            file,
            pagesize=A4,
            title=contents.title,
            author="",
            creator=f"sun-mcp {__version__}",
            leftMargin=_MARGIN_PT,
            rightMargin=_MARGIN_PT,
            topMargin=_MARGIN_PT,
            bottomMargin=_MARGIN_PT,
        )
        # This estimate of the pages is only for reporting progress.
        pages = sum(table.size for each in answers for table in each.tables) // 50 + 2 * len(
            answers
        )

        def footer(canvas: Any, _: object) -> None:
            checkpoint(document.page, max(pages, document.page))
            canvas.setFont(REGULAR, 8)
            canvas.drawCentredString(
                A4[0] / 2, 25, f"sun-mcp {__version__}  ·  page {document.page}"
            )

        story = list(_story(contents, sections))
        document.build(story, onFirstPage=footer, onLaterPages=footer)
    return rows


def _printable(answer: Answer) -> Answer:
    """Put coordinates in an answer's words, in place of each place's name that has no font."""
    # The longest go first, since one name may hold another.
    names = sorted(filterfalse(typesetting.can_set, answer.places), key=len, reverse=True)

    def reworded(text: str) -> str:
        for name in names:
            coordinates = answer.places[name]
            text = text.replace(f"{name} ({coordinates})", name).replace(name, coordinates)
        return text

    return replace(
        answer,
        title=reworded(answer.title),
        headline=reworded(as_read(answer.headline)),
        notes=list(map(reworded, for_reader(answer.notes))),
        assumptions=list(map(reworded, for_reader(answer.assumptions))),
    )


def _story(
    contents: FileContents, sections: list[tuple[Answer, list[ReportPart]]]
) -> Iterator[platypus.Flowable]:
    """Set the user's own words, and then each answer in turn."""
    first, *others = (answer for answer, _ in sections)
    title, note = contents.foreword
    yield typesetting.paragraph(title or ("Sun report" if others else first.title), TITLE)
    for line in note.splitlines() if note else ():
        yield typesetting.paragraph(line, NOTE) if line else platypus.Spacer(0, 6)
    yield platypus.Spacer(0, 6 if note else 0)
    shown: list[Listing | bytes] = []
    for number, (answer, parts) in enumerate(sections, start=1):
        if title or others:
            subtitle = f"{number}. {answer.title}" if others else answer.title
            yield platypus.CondPageBreak(_ROOM_FOR_A_SECTION_PT)
            yield typesetting.paragraph(subtitle, SECTION)
        yield from _section(answer, parts, shown)


def _section(
    answer: Answer, parts: list[ReportPart], shown: list[Listing | bytes]
) -> Iterator[platypus.Flowable]:
    """Set one answer. A chart, or a list of the site, is not repeated once it has been `shown`."""
    yield typesetting.paragraph(answer.headline, LEAD)
    for part in (part for part in parts if not isinstance(part, Table)):
        drawn = part if isinstance(part, Listing) else draw(part, "png", _PRINT_DPI)
        if drawn in shown:
            continue
        if not isinstance(drawn, Listing) or drawn.is_of_the_site:
            shown.append(drawn)
        if isinstance(drawn, Listing):
            heading = typesetting.paragraph(drawn.title, HEADING)
            yield platypus.KeepTogether([heading, _table(drawn.columns)])
        else:
            yield Picture(drawn)
    yield from _bullets("Notes", answer.notes)
    yield from _bullets("Assumptions", answer.assumptions)
    for table in parts:
        if isinstance(table, Table) and table.size:
            yield from (*_heading(table.title), _table(readable(table.columns)))


def _bullets(title: str, lines: list[str]) -> Iterator[platypus.Flowable]:
    if lines:
        yield from _heading(title)
        yield from (typesetting.paragraph(line, BODY, bullet="•") for line in lines)


def _heading(title: str) -> Iterator[platypus.Flowable]:
    yield platypus.CondPageBreak(80)
    yield typesetting.paragraph(title, HEADING)


def _table(columns: dict[str, list[str]]) -> platypus.Flowable:
    """Set columns of text as a table, whose header is repeated on each page."""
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
        self.hAlign, self.spaceBefore = "CENTER", 10.0
        with Image.open(io.BytesIO(png)) as image:
            scale = min(_WIDTH_PT / image.width, _TALLEST_CHART_PT / image.height)
            self._full_pt = image.width * scale, image.height * scale
            palette, pixels = bytes(image.getpalette() or ()), zlib.compress(image.tobytes(), 9)
            self._operators = (
                f"BI /W {image.width} /H {image.height} /BPC 8 /F [/A85 /Fl] "
                f"/CS [/I /RGB {len(palette) // 3 - 1} <{palette.hex()}>] "
                f"ID\n{base64.a85encode(pixels).decode()}~>\nEI"
            )

    def wrap(self, _width_pt: float, room_pt: float) -> tuple[float, float]:
        """Shrink a little to fit what is left of a page, which would otherwise stay empty."""
        width_pt, height_pt = self._full_pt
        share = (room_pt - 1.0) / height_pt
        share = share if _LEAST_SHARE <= share < 1.0 else 1.0
        self.width, self.height = width_pt * share, height_pt * share
        return self.width, self.height

    def draw(self) -> None:
        self.canv.scale(self.width, self.height)
        self.canv.addLiteral(self._operators)
