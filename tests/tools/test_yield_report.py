"""The PDF that an installer hands to a customer."""

import calendar
import json
import re
import shutil

import numpy as np
import pytest
from pypdf import PdfReader

from sun_mcp.framework.kinds import arguments_of
from sun_mcp.render.charts import figure_of
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS
from tests.asking import BERLIN, GARDEN, HOUSE, ask, notes_of, reply_of
from tests.building_files import geojson
from tests.rays import box
from tests.weather_files import GREENSBORO

OAK = {"kind": "tree", "points": "4,-16", "height_m": 16, "base_m": 3, "width_m": 8, "label": "oak"}
FRONT = {"peak_kw": 4, "tilt_deg": 32, "facing": "S", "spot": "4,-6.5,6.8", "label": "<b>front"}
BACK = {"peak_kw": 2.5, "tilt_deg": 32, "facing": "N", "spot": "2,-2.5,6.8 7,-2.5,6.8"}
HOME = {"shapes": [*GARDEN["shapes"], OAK], "arrays": [FRONT, BACK], "inverter_kw": 2.5}
CUSTOMER = HOME | {"place": "High Point, NC", "weather_file": "year.csv"}


@pytest.fixture(scope="module")
def settings(folder):
    shutil.copy(GREENSBORO, folder / "year.csv")
    (folder / "block.json").write_text(geojson([(box(-20, -34, 30, 10), {"building": "yes"})]))
    settings = Settings(data_dir=folder, export_dir=folder, sites_dir=folder / "sites")
    ask("save_site", settings=settings, name="Elm Street", **BERLIN, **GARDEN, spots="top: 4,-4,9")
    return settings


def report(settings, arguments):
    asked = {"tool": "panel_yield", "arguments": json.dumps(arguments), "format": "pdf"}
    saved = ask("export_result", settings=settings, **asked)
    pdf = PdfReader(saved["path"])
    return saved, pdf, " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


def test_a_report_has_the_customers_place_each_array_each_month_and_each_loss(settings):
    _, pdf, text = report(settings, CUSTOMER)
    result = ask("panel_yield", settings=settings, **CUSTOMER)
    assert pdf.metadata.title == "Panel yield: High Point, North Carolina, United States"
    assert result["headline"].startswith("In High Point") and result["headline"] in text
    assert "GREENSBORO" not in pdf.pages[0].extract_text() and "for GREENSBORO" in text
    assert result["location"]["latitude"] == 36.1

    front, back = result["arrays"]
    shade_percent = front["shade_loss_percent"]
    assert f"1: <b>front 4 32° S (180°) 6.8 m {front['annual_kwh']:,.0f} {shade_percent}%" in text
    assert f"2 2.5 32° N (0°) 6.8 m {back['annual_kwh']:,.0f} " in text
    for name, month in zip(calendar.month_name[1:], result["months"], strict=True):
        assert f"{name} {month['kwh']:,.0f} " in text
    for cause in ("shade", "clipping"):
        kwh, percent = re.search(rf"Lost to {cause}.*?([\d,]+) kWh \((.*?)%\)", text).groups()
        assert float(percent) == result[f"{cause}_loss_percent"] > 1
        lost_kwh = result["annual_kwh"] * float(percent) / (100 - float(percent))
        assert float(kwh.replace(",", "")) == pytest.approx(lost_kwh, rel=0.03)
    *range_kwh, doubt = re.search(r"([\d,]+) to ([\d,]+) kWh \(±(.*?)%", text).groups()
    assert [float(kwh.replace(",", "")) for kwh in range_kwh] == pytest.approx(
        [result["annual_kwh"] * (1 + sign * float(doubt) / 100) for sign in (-1, 1)], rel=0.03
    )
    assert "oak (tree) 16 m high, 8 m wide" in text and "Array 1 is taken as one point" in text
    assert sum(len(page.images) for page in pdf.pages) == 2


@pytest.mark.parametrize(
    "arguments",
    [
        CUSTOMER | {"place": "12 Elm Street, High Point, NC", "hourly": True, "tilt_deg": 0},
        {"place": "Honolulu", "losses_percent": 0, "inverter_kw": 4, "spot": "1,1,1"},
        {"place": "@Elm Street", "spot": "top", "facing": "170 magnetic", "tilt_deg": "6:12"},
        BERLIN | {"place": "Smith", "mount": "tracker", "obstacles": [HOUSE], "tilt_deg": 5},
        BERLIN | {"buildings_file": "block.json", "horizon": "5 -1 9 4", "mount": "roof"},
        {
            "place": "Bath",
            "shapes": [OAK | {"proposed": True, "height_m": "50 ft"}],
            "hourly": True,
        },
    ],
)
def test_a_report_holds_no_argument_flag_or_advice_to_the_caller(settings, arguments):
    saved, _, text = report(settings, arguments)
    names = [name for name in arguments_of(TOOLS["panel_yield"].request) if "_" in name]
    assert not re.findall("|".join([*names, r"--|True|\[\d|x,y|\+y|Give |give "]), text)
    assert "Weather: " in text and "December" in text
    assert saved["notes"] and all(type(note) is str for note in saved["notes"])


def test_a_saved_site_heads_its_report(settings):
    pdf = report(settings, {"place": "@Elm Street", "spot": "top"})[1]
    assert pdf.metadata.title == "Panel yield: Elm Street, 52.52°N, 13.4°E"


def test_weather_from_far_away_is_not_passed_off_as_the_customers(settings):
    saved, pdf, text = report(settings, {"place": "Boston", "weather_file": "year.csv"})
    assert "GREENSBORO" in pdf.metadata.title and "In Boston" not in text
    assert "The answer is for the file's place" in notes_of(saved)
    assert "km from Boston" in saved["headline"]
    assert "by changing it twice" in text


def test_the_chart_stacks_the_arrays_and_the_losses_and_the_plan_marks_the_panels():
    reply = reply_of("panel_yield", **BERLIN, **HOME, plan_bearing="E")
    months, plan = (figure_of(part) for part in reply.answer.report() if hasattr(part, "kind"))
    keys = [text.get_text() for text in months.legends[0].get_texts()]
    assert keys == ["Array 1: <b>front", "Array 2", "Lost to shade", "Lost to clipping"]
    heights = np.reshape([bar.get_height() for bar in months.axes[0].patches], (4, 12))
    assert heights[:2].sum(axis=0) == pytest.approx([m.kwh for m in reply.result.months], abs=0.01)

    axes = plan.axes[0]
    marks = [line.get_xydata().tolist() for line in axes.lines if line.get_marker() == "s"]
    assert marks == [[[4, -6.5]], [[2, -2.5], [7, -2.5]]]
    assert {"oak 16 m", "1", "2"} <= {text.get_text() for text in axes.texts}
    # With +y to the east, south is to the right.
    arrows = [text.xyann for text in axes.texts if not text.get_text()]
    assert np.sign(np.round(arrows)).tolist() == [[1, 0], [-1, 0], [-1, 0]]
