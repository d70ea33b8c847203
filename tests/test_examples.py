import re
import sys

import pytest
import vobject

from tests.processes import ROOT, environment, http_server, output_of


def example(name, *words, **variables):
    return output_of(
        [sys.executable, ROOT / "examples" / name, *words], env=environment(**variables)
    )


def test_the_demo_prints_tokyos_noon():
    """Skyfield gives 77.04° and 199.21°."""
    assert re.search(r"2024-06-15 12:00 \| 77.04 \| [\d.]+ \| 199.21", example("stdio_client.py"))


def test_the_http_client_sends_its_token_and_gets_a_sunset_after_midnight():
    with http_server(SUN_MCP_TOKEN="example") as server:
        printed = example("http_client.py", server.url, SUN_MCP_TOKEN="example")
    assert "sunset 2026-06-22T00:0" in printed


def test_the_workflow_finds_manhattanhenge_in_late_may_and_mid_july(tmp_path):
    assert "casts a shadow" in example("agent_workflow.py", tmp_path)
    (calendar,) = tmp_path.iterdir()
    days = {
        f"{e.dtstart.value:%m-%d}" for e in vobject.readOne(calendar.read_text("utf-8")).vevent_list
    }
    assert {"05-30", "07-13"} <= days


def test_the_pandas_example_has_berlins_midsummer_sun():
    """90° less the latitude, plus the tilt of Earth's axis."""
    june = re.search(r"^6 +([\d.]+)", example("with_pandas.py"), re.MULTILINE)
    assert float(june[1]) == pytest.approx(90 - 52.52 + 23.44, abs=0.06)


def test_the_script_without_mcp_has_lisbons_midsummer_sunset():
    """Skyfield gives 06:12 and 21:05."""
    assert re.search(r"T06:1[12].*T21:0[45].*Illinois", example("without_mcp.py"), re.S)
