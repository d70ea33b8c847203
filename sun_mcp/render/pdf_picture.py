"""A chart in a PDF, with its palette kept. reportlab's own image would triple its size."""

import io
import zlib
from typing import Any

from PIL import Image
from reportlab.pdfbase import pdfdoc
from reportlab.platypus import Flowable


class Picture(Flowable):
    """A paletted PNG, as large as fits."""

    def __init__(self, name: str, png: bytes, width_pt: float, height_pt: float) -> None:
        super().__init__()
        with Image.open(io.BytesIO(png)) as image:
            self._name, self._stream = name, _stream(image)
            scale = min(width_pt / image.width, height_pt / image.height)
            self.width, self.height = image.width * scale, image.height * scale
        self.hAlign = "CENTER"

    def draw(self) -> None:
        canvas: Any = self.canv
        canvas._doc.addForm(self._name, self._stream)
        canvas.scale(self.width, self.height)
        canvas.doForm(self._name)


def _stream(image: Image.Image) -> pdfdoc.PDFStream:
    palette = bytes(image.getpalette() or ())
    entries = {
        "Type": "/XObject",
        "Subtype": "/Image",
        "Width": image.width,
        "Height": image.height,
        "BitsPerComponent": 8,
        "ColorSpace": f"[/Indexed /DeviceRGB {len(palette) // 3 - 1} <{palette.hex()}>]",
        "Filter": "/FlateDecode",
    }
    return pdfdoc.PDFStream(pdfdoc.PDFDictionary(entries), zlib.compress(image.tobytes(), 9))
