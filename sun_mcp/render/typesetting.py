"""Text for a PDF, in whatever script a user wrote it."""

from functools import cache
from itertools import groupby
from xml.sax.saxutils import escape

from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

from sun_mcp.render import fonts

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
BODY = ParagraphStyle(
    "body", fontName=REGULAR, fontSize=9, leading=12.5, leftIndent=10, bulletFontName=REGULAR
)
TITLE = ParagraphStyle("title", fontName=BOLD, fontSize=15, leading=19, spaceAfter=8)
SECTION = ParagraphStyle(
    "section", fontName=BOLD, fontSize=12.5, leading=16, spaceBefore=14, spaceAfter=6
)
NOTE = ParagraphStyle("note", fontName=REGULAR, fontSize=10, leading=14, spaceAfter=3)
LEAD = ParagraphStyle("lead", fontName=REGULAR, fontSize=11, leading=15, spaceAfter=8)
HEADING = ParagraphStyle(
    "heading", fontName=BOLD, fontSize=11, leading=14, spaceBefore=10, spaceAfter=4
)
CELL = ParagraphStyle("cell", fontName=REGULAR, fontSize=7.5, leading=9.5)
HEADER = ParagraphStyle("header", CELL, fontName=BOLD)

# PDF readers supply these fonts themselves. Each holds the characters of one national encoding.
_EAST_ASIAN = {"HeiseiKakuGo-W5": "cp932", "STSong-Light": "gbk", "HYGothic-Medium": "euc-kr"}


@cache
def register_fonts() -> None:
    """Make the fonts known to reportlab, once in a process."""
    for name, path in ((REGULAR, fonts.REGULAR), (BOLD, fonts.BOLD)):
        # Otherwise every ASCII glyph is embedded, used or not.
        pdfmetrics.registerFont(TTFont(name, str(path), asciiReadable=False))
    for name in _EAST_ASIAN:
        pdfmetrics.registerFont(UnicodeCIDFont(name))


def paragraph(text: str, style: ParagraphStyle, bullet: str | None = None) -> Paragraph:
    """Set a text, changing font where its script needs that.

    The text is never read as markup. A character that no font can set shows as �.
    """
    if fonts.can_print(text):
        return Paragraph(escape(text), style, bullet)
    runs = []
    for font, characters in groupby(text, _font_for):
        run = "".join(characters)
        if font is None:
            runs.append("�" * len(run))
        else:
            runs.append(escape(run) if font == REGULAR else f'<font name="{font}">{run}</font>')
    return Paragraph("".join(runs), style, bullet)


def can_set(text: str) -> bool:
    """Say whether every character of a text has a font."""
    return all(map(_font_for, text))


def _font_for(character: str) -> str | None:
    if fonts.can_print(character):
        return REGULAR
    return next(
        (font for font, code in _EAST_ASIAN.items() if character.encode(code, "ignore")), None
    )
