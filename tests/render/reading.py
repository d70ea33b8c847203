"""Reading files back, with libraries that did not write them."""

import vobject
from pypdf import PdfReader


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def calendar_of(path):
    return vobject.readOne(path.read_text("utf-8"))


def events_of(path):
    return calendar_of(path).vevent_list
