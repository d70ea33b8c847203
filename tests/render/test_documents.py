"""A user's title and note, and several answers in one PDF."""

import json
from xml.etree import ElementTree

import pytest
from matplotlib.image import imread
from pypdf import PdfReader

from sun_mcp import limits
from sun_mcp.framework.declaration import Call
from sun_mcp.refusal import Refusal
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests.asking import BERLIN, DAY, GARDEN, SAMPLE_CALLS, ask, notes_of
from tests.plain_words import jargon_in
from tests.render.reading import calendar_of, pages_of
from tests.sites.test_asking import WITH_A_PLACE

TITLE = '<b>A & B</b> $x^$ ../"q"; =1+1'
NOTE = "<font size=99>Dear officer,</font>\r\n\r\nEND:VCALENDAR\x00\nŁódź, $5 and $6"
LINES = ["<font size=99>Dear officer,</font>", "END:VCALENDAR", "Łódź, $5 and $6"]
OWN = {"title": TITLE, "note": NOTE}


def call(tool, **changes):
    return {"tool": tool, "arguments": SAMPLE_CALLS[tool] | changes}


def test_a_title_and_a_note_head_a_pdf_as_text_and_name_it(export, tmp_path):
    path, _ = export("solar_position", "pdf", **OWN)
    assert (
        pages_of(path)[0].partition("page 1 ")[2].startswith(" ".join([TITLE, *LINES, "Sun pos"]))
    )
    assert PdfReader(path).metadata.title == TITLE
    assert path == tmp_path / "b-a-b-b-x-q-1-1.pdf"


def test_they_head_a_picture_as_text_and_leave_the_chart_whole(export):
    root = ElementTree.parse(export("sun_chart", "svg", **OWN)[0]).getroot()
    assert {TITLE, *LINES} < {text.text for text in root.findall(".//{*}text")}
    assert not root.findall(".//{*}b")
    plain = imread(export("sun_chart", "png")[0])
    headed = imread(export("sun_chart", "png", title="W" * 200, note="word " * 400)[0])
    above = headed[: -len(plain)]
    assert headed.shape[1] == plain.shape[1] and abs(headed[-len(plain) :] - plain).mean() < 0.02
    assert above.min() < 0.2 and above[:, -8:].min() == above[:8].min() == 1


def test_they_stay_text_in_a_calendar_and_a_map(export):
    path, _ = export("sun_events", "ics", **OWN)
    calendar = calendar_of(path)
    assert calendar.x_wr_calname.value == TITLE and LINES[1] in calendar.x_wr_caldesc.value
    assert path.read_text("utf-8").splitlines().count("END:VCALENDAR") == 1
    collection = json.loads(export("shade_map", "geojson", **OWN)[0].read_text("utf-8"))
    assert collection["name"] == TITLE and collection["description"].startswith(LINES[0])


@pytest.mark.parametrize(
    ("file_format", "more", "words"),
    [
        ("csv", {"note": "a"}, "note was left out"),
        ("pdf", {"events": "sunset"}, "events was ignored"),
        ("png", {"reminder_minutes": 5}, "reminder_minutes was ignored"),
        ("pdf", {"title": "تقرير"}, "characters of title have no font"),
        ("png", {"note": "รายงาน"}, "characters of note have no font"),
    ],
)
def test_what_a_format_cannot_show_is_said(exported, file_format, more, words):
    assert words in notes_of(exported("solar_position", file_format, **more))


@pytest.mark.parametrize(("title", "name"), [("NUL", "nul-file.csv"), ("?*", "sun-position-")])
def test_a_title_that_cannot_name_a_file_does_not(export, title, name):
    assert export("solar_position", "csv", title=title)[0].name.startswith(name)


def test_one_pdf_holds_several_answers_in_order_each_with_its_own_notes(exported):
    also = [call("window_sun", time="13:00"), call("cast_shadow", time="01:00")]
    result = exported("shade_map", "pdf", also=json.dumps(also))
    text = " ".join(pages_of(result["path"]))
    places = [text.index(part) for part in ("1. Shade map", "2. Window", "3. Shadow", "no shadow")]
    assert places == sorted(places) and jargon_in(text) == []
    assert "No hills were counted" in text[: places[1]] and "no shadow" not in text[: places[2]]
    for each in (call("shade_map"), *also):
        headline = ask(each["tool"], **each["arguments"])["headline"]
        assert headline in text and headline in result["headline"]


def test_answers_on_one_site_list_it_once_but_each_has_its_figures(export):
    window = SAMPLE_CALLS["window_sun"] | {"shapes": GARDEN["shapes"], "spot": "2,3,1.5"}
    path, _ = export(
        "window_sun", "pdf", window, also=[{"tool": "window_sun", "arguments": window}]
    )
    text = " ".join(pages_of(path))
    assert (text.count("What stands around"), text.count("Figures")) == (1, 2)


@pytest.mark.parametrize("also", ["", "[]", [], "null", [{"tool": "", "arguments": ""}], {}])
def test_an_empty_also_is_harmless_in_any_format(exported, also):
    assert exported("solar_position", "csv", also=also, title="", note="", events="")["rows"] == 1


MINUTES = call("daily_sun_table", step_minutes=1)
FINE = call("shade_map", cell_m=0.013)
ROOFS = call("panel_yield", tilt_deg=None, facing=None, peak_kw=None, arrays=[{"peak_kw": 1}] * 7)


@pytest.mark.parametrize(
    ("also", "words"),
    [
        ([call("solar_position")] * 6, "also has 6 items, over the limit of 5"),
        ([MINUTES] * 3, r"also\[2\]: .* 4,323 rows, over the limit of 4,000"),
        ([FINE] * 2, r"also\[1\]: .* cells, over the limit of 1,000,000"),
        ([ROOFS] * 2, "14 arrays, over the limit of 12"),
        ([call("find_sun_times", end_date="2031-01-01")] * 2, "days, over the limit of 3,660"),
        ([call("export_result")], r'also\[0\]: tool "export_result" is not one of'),
        ([call("window_sun", lat=3)], r"also\[0\]: .*Did you mean latitude"),
        ([call("window_sun", date="03/04/2026")], r"also\[0\]: date"),
        ([{"tool": "sun_events", "args": {}}], '"args" is not an argument'),
        (["window_sun"], "must be like"),
        ("window_sun", "also .* is not valid JSON"),
    ],
)
def test_a_fault_in_also_is_refused_before_any_heavy_work(exported, monkeypatch, also, words):
    monkeypatch.setattr("sun_mcp.tools.shade_map.open_ground", None)
    with pytest.raises(Refusal, match=words):
        exported("shade_map", "pdf", also=also)


def test_work_among_shapes_is_shared_by_the_answers(exported, monkeypatch):
    spot = BERLIN | {"shapes": GARDEN["shapes"], "spot": "2,3", "start_date": DAY["date"]}
    spent = []
    with monkeypatch.context() as counting:
        counting.setattr(Call, "spend_on_shade", lambda _, steps, __: spent.append(steps))
        exported("sun_exposure", "pdf", spot)
    monkeypatch.setattr(limits, "SHADE_STEPS", sum(spent) / 0.75)
    assert exported("sun_exposure", "pdf", spot)["rows"] == 1
    with pytest.raises(Refusal, match="units of work among shapes, over the limit of 100"):
        exported("sun_exposure", "pdf", spot, also=[{"tool": "sun_exposure", "arguments": spot}])


def test_also_is_refused_for_any_other_format_and_a_long_note_by_its_limit(exported):
    with pytest.raises(Refusal, match="also is for one PDF"):
        exported("solar_position", "csv", also=[call("window_sun")])
    with pytest.raises(Refusal, match="over the limit of 2,000"):
        exported("solar_position", "pdf", note="a" * 2_001)
    with pytest.raises(Refusal, match="41 lines, over the limit of 40"):
        exported("solar_position", "pdf", note="a\n" * 41)


@pytest.mark.parametrize(
    "tool", [name for name, tool in TOOLS.items() if "pdf" in tool.formats and name in WITH_A_PLACE]
)
def test_a_place_with_no_font_is_printed_as_its_coordinates(export, tool):
    arguments = SAMPLE_CALLS[tool] | BERLIN | {"place": "רחוב הרצל 5"}
    text = " ".join(pages_of(export(tool, "pdf", arguments)[0]))
    assert "52.52°N, 13.4°E" in text and "�" not in text and "(52.52°N" not in text


def test_a_saved_site_with_no_font_is_printed_as_its_coordinates_and_keeps_its_name(tmp_path):
    settings = Settings(export_dir=tmp_path, sites_dir=tmp_path)
    for tool, arguments in (
        ("save_site", BERLIN | {"name": "גינה", "place": "บ้าน"}),
        ("sun_on_journey", SAMPLE_CALLS["sun_on_journey"] | {"origin": "@גינה"}),
        ("find_sun_times", {"place": "Potsdam", "find": "alignment", "target": "@גינה"}),
    ):
        made = ask("export_result", settings=settings, tool=tool, arguments=arguments, format="pdf")
        assert "�" not in " ".join(pages_of(made["path"])) and "บ้าน" in made["headline"]
