"""The tools as Python functions."""

import inspect
import pickle
import pydoc
import sys
from datetime import UTC, date, datetime, time, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pytest

import sun_mcp
from scripts import python_stub
from sun_mcp.framework.schema import input_schema
from sun_mcp.tools import NAMES, TOOLS
from tests.asking import ANSWERING, BERLIN, SAMPLE_CALLS, ask
from tests.processes import ROOT, output_of, run

SCRIPT = """\
from datetime import date
import sun_mcp

sunrise: str | None = sun_mcp.sun_events(place="Oslo", start_date=date.today()).days[0].sunrise
sun_mcp.cast_shadow(place="Oslo", heigth_m=2, height_m=2)
length: str = sun_mcp.cast_shadow(place="Oslo", height_m=2).height_m
sun_mcp.sun_position(["2026-01-01T00:00Z"], 1.0, 2.0).elevation_deg
"""


@pytest.mark.parametrize("name", ANSWERING)
def test_a_function_dumps_the_structured_result_and_pickles(name):
    result = getattr(sun_mcp, name)(**SAMPLE_CALLS[name])
    assert result.model_dump() == ask(name, **SAMPLE_CALLS[name])
    assert pickle.loads(pickle.dumps(result)) == result
    assert result.headline[:12] in result._repr_markdown_()


def test_every_tool_is_listed_and_the_stub_is_current():
    assert set(NAMES) <= set(sun_mcp.__all__)
    assert all(hasattr(sun_mcp, name) for name in dir(sun_mcp))
    assert "height_m" in inspect.signature(sun_mcp.cast_shadow).parameters
    assert python_stub.stub() == python_stub.PATH.read_text("utf-8"), "Run: make docs"


@pytest.mark.parametrize(
    "when",
    [
        {"date": date(2025, 6, 10), "time": time(15)},
        {"time": datetime(2025, 6, 10, 13, tzinfo=UTC)},
        {"time": datetime.fromisoformat("2025-06-10T15:00")},
        {"time": np.datetime64("2025-06-10T13:00")},
        {"date": np.datetime64("2025-06-10"), "time": time(14, tzinfo=ZoneInfo("Europe/London"))},
        {"date": "2025-06-10", "time": "14:00", "timezone": ZoneInfo("Europe/London")},
        {"date": "2025-06-10", "time": "08:00", "timezone": timezone(timedelta(hours=-5))},
    ],
)
def test_pythons_own_dates_and_zones_are_read(when):
    result = sun_mcp.solar_position(latitude=np.float32(52.5), longitude=13.4, **when)
    assert result.time_utc == "2025-06-10T13:00:00+00:00"


def test_a_chart_is_png_and_a_notebook_shows_it():
    chart = sun_mcp.sun_chart(**BERLIN)
    assert chart.png.startswith(b"\x89PNG")
    assert "png" not in chart.model_dump()
    assert "data:image/png;base64" in chart._repr_markdown_()


def test_an_export_takes_a_dict_and_any_path(tmp_path, monkeypatch):
    monkeypatch.setenv("SUN_MCP_EXPORT_DIR", str(tmp_path / "out"))
    (tmp_path / "hills.csv").write_text("90 90 90 90")
    asked = BERLIN | {"start_date": date(2025, 6, 10), "horizon_file": tmp_path / "hills.csv"}
    saved = sun_mcp.export_result(tool="sun_exposure", arguments=asked, format="csv")
    assert "2025-06-10,0.0" in Path(saved.path).read_text("utf-8")


def test_a_refusal_is_a_value_error():
    with pytest.raises(ValueError, match="Did you mean latitude") as raised:
        sun_mcp.solar_position(lat=1)
    assert raised.type is sun_mcp.Refusal


def test_a_script_never_imports_mcp():
    code = "import sys, sun_mcp; sun_mcp.sun_events(place='Oslo'); print('mcp' in sys.modules)"
    assert output_of([sys.executable, "-c", code]) == "False\n"


def test_mypy_catches_a_misspelt_argument_and_a_wrong_type(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    flags = ["--follow-imports=silent", "--no-error-summary"]
    report = run([sys.executable, "-m", "mypy", *flags, tmp_path / "script.py"], cwd=ROOT).stdout
    errors = [line.partition("script.py:")[2] for line in report.splitlines() if "error" in line]
    assert [error[0] for error in errors] == ["5", "6"]
    assert "heigth_m" in errors[0]


@pytest.mark.parametrize("name", list(TOOLS))
def test_help_describes_every_argument_as_the_schema_does(name):
    shown = " ".join(pydoc.render_doc(getattr(sun_mcp, name)).split())
    objects = [input_schema(TOOLS[name].request)]
    for schema in objects:
        for argument, rule in schema.get("properties", {}).items():
            assert f"{argument}: {rule['description']}" in shown
            objects.append(rule.get("items", {}))
