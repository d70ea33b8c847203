"""A workbook reads as a spreadsheet shows it."""

import io
import re
import tracemalloc
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from sun_mcp import limits
from sun_mcp.refusal import Refusal
from tests import reference
from tests.asking import BERLIN, notes_of, seconds
from tests.points_files import exported, read

IN_UTC = BERLIN | {"timezone": "UTC"}
NOON = datetime.fromisoformat("2026-06-21 12:00")
SERIAL = 46_194  # 21 June 2026, counted from 1900.


def book_of(*rows, **formats):
    """A workbook of one sheet. Each keyword gives a column's letter its number format."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for letter, code in formats.items():
        for cell in book.active[letter]:
            cell.number_format = code
    return book


def bytes_of(book, *changes):
    """Save a workbook, and then replace patterns in its XML."""
    book.save(file := io.BytesIO())
    with (
        zipfile.ZipFile(file) as old,
        zipfile.ZipFile(changed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            text = old.read(name).decode()
            for pattern, replacement in changes:
                text = re.sub(pattern, replacement, text)
            new.writestr(name, text)
    return changed.getvalue()


def times_of(folder, book, *changes, **more):
    result = read(folder, bytes_of(book, *changes), **IN_UTC | more)
    return [stamp[5:16] for stamp in result["time_utc"]]


@pytest.mark.parametrize(
    ("state", "rows"),
    [
        ("hidden", [["Time"], [NOON.replace(year=2019, month=1)]]),
        ("veryHidden", [["Time"], [NOON.replace(year=2019, month=1)]]),
        ("visible", []),
        ("visible", [["Field survey"]]),
        ("visible", [["Item", "Value"], ["Exported", NOON.replace(month=7)], ["Site", "Roof"]]),
        ("visible", [["Column", "Meaning"], ["Time", "When it was read"]]),
    ],
)
def test_the_first_visible_sheet_that_has_data_is_read(folder, state, rows):
    book = book_of(*rows)
    for name, day in (("June", 21), ("Later", 22)):
        sheet = book.create_sheet(name)
        sheet.append(["Time"]), sheet.append([NOON.replace(day=day)])
    book.worksheets[0].sheet_state, book.active = state, 2
    result = read(folder, bytes_of(book), **IN_UTC)
    assert result["time_utc"] == ["2026-06-21T12:00:00+00:00"] and '"June"' in notes_of(result)


def test_a_merged_cell_counts_in_each_of_its_rows_and_a_merged_title_in_none(folder):
    hours = [[None, time(hour)] for hour in (10, 11, 12)]
    book = book_of(["Time log"], ["Date", "Time"], [NOON.date(), time(9)], *hours)
    book.active["A5"] = date(2026, 6, 22)
    for cells in ("A1:B1", "A3:A4", "A5:A9"):
        book.active.merge_cells(cells)
    assert times_of(folder, book) == ["06-21T09:00", "06-21T10:00", "06-22T11:00", "06-22T12:00"]


@pytest.mark.parametrize("code", ["yyyy-mm-dd hh:mm", "General"])
def test_a_workbook_may_count_its_days_from_1904(folder, code):
    book = book_of(["Time"], [SERIAL - 1_462 + 0.5], A=code)
    book.epoch = CALENDAR_MAC_1904
    assert read(folder, bytes_of(book), **IN_UTC)["time_utc"] == ["2026-06-21T12:00:00+00:00"]


@pytest.mark.parametrize("code", ["h:mm", "[h]:mm:ss", "h:mm AM/PM", "General"])
def test_a_whole_day_is_the_midnight_that_ends_its_date(folder, code):
    book = book_of(["Date", "Time"], *([NOON.date(), days] for days in (0, 0.75, 1)), B=code)
    assert times_of(folder, book) == ["06-21T00:00", "06-21T18:00", "06-22T00:00"]


def test_midnight_counts_under_a_format_that_hides_a_columns_times(folder):
    book = book_of(["Time"], *([SERIAL + days] for days in (0, 0.5, 1)), A="dd/mm/yyyy")
    assert times_of(folder, book) == ["06-21T00:00", "06-21T12:00", "06-22T00:00"]


def test_a_date_beside_a_time_is_read_without_what_their_formats_hide(folder):
    book = book_of(["Date", "Time"], [SERIAL + 0.9, SERIAL - 40 + 0.5], A="d-mmm", B="hh:mm")
    assert times_of(folder, book) == ["06-21T12:00"]


@pytest.mark.parametrize("code", ['yyyy-mm-dd hh:mm "UTC"', r"yyyy-mm-dd\Thh:mm:ss\Z"])
def test_a_zone_in_a_format_wins_over_timezone(folder, code):
    book = book_of(["Time"], [NOON], A=code)
    assert times_of(folder, book, timezone="Asia/Tokyo") == ["06-21T12:00"]


@pytest.mark.parametrize(
    ("south", "west", "sign", "scale"),
    [
        ('0.0000"°S"', '0.0000"°W"', 1, 1),
        (r"0.0\ \S", r"0\ \W", 1, 1),
        ('"South "0.00', '"West "0.00', 1, 1),
        ('0.00"N";0.00"S"', '0.00"E";[Red]0.00"W"', -1, 1),
        ('0.00"S";0.00"N"', '0.00"W";0.00"E"', 1, 1),
        ('[h]°mm\\\'ss" S"', '[h]°mm\\\'ss" W"', 1, 24),
        (r"\-0.0", '"-"0.00', 1, 1),
        ("0.00E+00", "General", -1, 1),
    ],
)
def test_a_hemisphere_in_a_format_counts_and_watts_stay_numbers(folder, south, west, sign, scale):
    row = [NOON, sign * 33.5 / scale, sign * 70.25 / scale, 150]
    content = bytes_of(book_of(["Time", "Lat", "Lon", "Power"], row, B=south, C=west, D='0 "W"'))
    _, cells = exported(folder, content, timezone="UTC")
    expected = reference.angles(seconds("2026-06-21T12:00Z"), -33.5, -70.25)[0]
    assert cells[3] == "150" and float(cells[5]) == pytest.approx(expected, abs=1e-3)


def test_a_number_typed_as_text_has_its_formats_hemisphere_too(folder):
    book = book_of(["Time", "Lat", "Lon"], [NOON, 33.5, 9], [NOON, "33,5", 9], B='0.0" S"')
    first, second = read(folder, bytes_of(book), timezone="UTC")["elevation_deg"]
    expected = reference.angles(seconds("2026-06-21T12:00Z"), -33.5, 9)[0]
    assert first == second == pytest.approx(expected, abs=1e-3)


NO_VALUE, CALCULATED = r"<v ?/>|<v></v>", (' fullCalcOnLoad="1"', "")


@pytest.mark.parametrize("changes", [[], [(NO_VALUE, "<v>0</v>")]], ids=["none", "a stand-in"])
def test_a_formula_with_no_stored_value_is_refused_by_its_cell(folder, changes):
    book = book_of(["Time", "Lat", "Lon"], [NOON, 52, 13], [NOON, "=B2", 13])
    with pytest.raises(Refusal, match="formula with no stored value in B3"):
        times_of(folder, book, *changes)


@pytest.mark.parametrize("stored", ["><f>A2</f><v>0</v>", ' t="str"><f>A2</f><v></v>'])
def test_a_formula_that_gave_zero_or_empty_text_is_read(folder, stored):
    book = book_of(["Time", "kW"], [NOON, "=A2"])
    change = rf"><f>A2</f>(?:{NO_VALUE})", stored
    assert times_of(folder, book, change, CALCULATED) == ["06-21T12:00"]


def test_a_sheet_that_is_formatted_to_its_last_row_takes_no_memory_for_that(folder):
    rows = "".join(f'<row r="{n}" ht="20"><c r="A{n}" s="1"/></row>' for n in range(3, 2**20))
    last = f'<row r="{2**20}"><c r="A{2**20}" s="1"><v>{SERIAL + 1.5}</v></c></row></sheetData>'
    content = bytes_of(book_of(["Time"], [NOON]), ("</sheetData>", lambda _: rows + last))
    read(folder, bytes_of(book_of(["Time"], [NOON])), **IN_UTC)  # The imports are not counted.
    tracemalloc.start()
    result = read(folder, content, **IN_UTC)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result["total"] == 2 and peak_bytes < len(rows) / 2


def test_styled_blanks_in_the_last_column_change_nothing(folder):
    book = book_of(["Time", "kW"], *([NOON, 1] for _ in range(7_000)), [NOON, 2, "no heading"])
    blanks = r'(<row r="(\d+)".*?)</row>', r'\1<c r="XFD\2" s="1"/></row>'
    rows = exported(folder, bytes_of(book, blanks), **IN_UTC)
    assert len(rows) == 7_002 and rows[-1][1:4] == ["2", "no heading", "2026-06-21T12:00:00+00:00"]


def test_a_row_is_refused_by_its_number_in_the_sheet(folder):
    book = book_of(["Time"], [], [NOON])
    book.active["A90"], book.active["A91"] = "2026-06-31 12:00", NOON
    with pytest.raises(Refusal, match="line 90"):
        times_of(folder, book)


@pytest.mark.parametrize("limit", ["WORKBOOK_BYTES", "WORKBOOK_BYTES_WITH_BLANKS"])
def test_a_workbook_past_a_limit_is_refused(folder, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 30_000)
    with pytest.raises(Refusal, match="MB unzipped"):
        times_of(folder, book_of(["Time"], *([NOON] for _ in range(1_000))))
