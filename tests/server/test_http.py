"""Servers of our own, on loopback."""

import base64
import io
import json
import re
import sys
import time
from contextlib import closing
from http.client import HTTPConnection

import anyio
import pandas as pd
import pytest
from mcp import Client

from tests.asking import BERLIN, SAMPLE_CALLS, TOKYO
from tests.processes import COMMAND, MCP_HEADERS, call_body, http_server, run

TOKEN = "a-token-for-this-test"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
QUICK = call_body("solar_position", {"place": "Reykjavik"})
POSTS = [
    {"azimuth_deg": 3.6 * n, "distance_m": 9, "height_m": 30, "width_m": 0.3} for n in range(100)
]
DECADE = {"start_date": "2020-01-01", "end_date": "2029-12-31"}
POSTS_FOR_A_DECADE = BERLIN | DECADE | {"obstacles": POSTS}
SLOW = call_body("sun_exposure", POSTS_FOR_A_DECADE)


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    return tmp_path_factory.mktemp("http") / "stderr"


@pytest.fixture(scope="module")
def guarded(log):
    with (
        log.open("wb") as file,
        http_server("--allowed-host", "sun.example", stderr=file, SUN_MCP_TOKEN=TOKEN) as server,
    ):
        yield server


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    return tmp_path_factory.mktemp("exports")


@pytest.fixture(scope="module")
def two_workers(exports):
    with http_server("--workers", "2", "--home", "Lima", SUN_MCP_EXPORT_DIR=str(exports)) as server:
        yield server


def sent(server, body, headers):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.request("POST", "/mcp", body, MCP_HEADERS | headers)
    return closing(connection)


def status(server, headers, body=QUICK):
    with sent(server, body, headers) as connection:
        return connection.getresponse().status


def wait_for(words, log):
    deadline = time.monotonic() + 60
    while words not in log.read_text("utf-8") and time.monotonic() < deadline:
        time.sleep(0.02)
    return log.read_text("utf-8")


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        (BEARER, 200),
        ({"Authorization": f"bearer {TOKEN}"}, 200),
        ({}, 401),
        ({"Authorization": f"Bearer {TOKEN}x"}, 401),
        ({"Authorization": "Bearer é"}, 401),
        ({"Authorization": f"Basic {TOKEN}"}, 401),
        (BEARER | {"Host": "sun.example"}, 200),
        (BEARER | {"Host": "sun.example:8443", "Origin": "https://sun.example:8443"}, 200),
        (BEARER | {"Host": "other.example"}, 421),
        (BEARER | {"Host": "sun.example.other.example"}, 421),
        (BEARER | {"Origin": "http://other.example"}, 403),
        (BEARER | {"Origin": "null"}, 403),
    ],
)
def test_a_call_needs_the_token_and_a_known_host_and_origin(guarded, headers, expected):
    assert status(guarded, headers) == expected


def test_the_health_check_needs_no_token(guarded):
    with closing(HTTPConnection("127.0.0.1", guarded.port)) as connection:
        connection.request("GET", "/healthz")
        assert json.load(connection.getresponse())["status"] == "ok"


def test_a_body_over_4_mib_is_refused_before_it_is_sent(guarded):
    assert status(guarded, BEARER | {"Content-Length": str(4 * 2**20 + 1)}, body=b"") == 413


def test_the_log_has_tool_duration_and_outcome_and_no_token_or_place(guarded, log):
    status(guarded, BEARER)
    status(guarded, BEARER, call_body("solar_position", {"place": "Reykjavik", "date": "?"}))
    text = wait_for("outcome=refused", log)
    assert "tool=solar_position ms=" in text
    assert "outcome=ok" in text
    assert TOKEN not in text
    assert "Reykjavik" not in text


def test_a_heavy_call_stops_when_its_client_leaves(guarded, log):
    with sent(guarded, SLOW, BEARER):
        assert status(guarded, BEARER) == 200
    text = wait_for("tool=sun_exposure", log)
    assert re.search(r"tool=sun_exposure ms=\S+ outcome=cancelled", text)
    assert status(guarded, BEARER) == 200
    assert "ERROR" not in log.read_text("utf-8")


@pytest.mark.anyio
async def test_the_sdks_client_cancels_a_heavy_call(tmp_path):
    log = tmp_path / "stderr"
    with log.open("wb") as file, http_server(stderr=file) as server:
        async with Client(server.url) as client, anyio.create_task_group() as calls:
            calls.start_soon(client.call_tool, "sun_exposure", POSTS_FOR_A_DECADE)
            for _ in range(3):
                await client.call_tool("solar_position", TOKYO)
            calls.cancel_scope.cancel()
        assert "outcome=cancelled" in wait_for("tool=sun_exposure", log)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM")
def test_sigterm_lets_a_running_call_finish():
    with http_server() as server, sent(server, SLOW, {}) as connection:
        assert status(server, {}) == 200  # By now the slow call has been read.
        server.process.terminate()
        result = json.load(connection.getresponse())["result"]
        assert len(result["structuredContent"]["months"]) == 120
        server.process.wait(60)


@pytest.mark.anyio
@pytest.mark.parametrize("mode", ["auto", "legacy"])
async def test_any_worker_answers_every_tool_and_knows_home(two_workers, mode):
    async with Client(two_workers.url, mode=mode) as client:
        for tool, arguments in SAMPLE_CALLS.items():
            assert (await client.call_tool(tool, arguments)).is_error == (tool == "save_site")
        result = await client.call_tool("solar_position", {})
    assert result.structured_content["location"]["timezone"] == "America/Lima"


@pytest.mark.anyio
async def test_an_export_is_embedded_up_to_700_kb_and_never_written(two_workers, exports):
    async def export(**changes):
        arguments = TOKYO | {"date": "2024-06-15"} | changes
        asked = {"tool": "daily_sun_table", "arguments": arguments, "format": "csv"}
        return await client.call_tool("export_result", asked)

    async with Client(two_workers.url) as client:
        small = await export()
        large = await export(end_date="2024-06-23", step_minutes=1)
    assert small.structured_content["path"] is None
    assert len(pd.read_csv(io.BytesIO(base64.b64decode(small.content[1].resource.blob)))) == 25
    assert large.is_error
    assert "700 KB" in large.content[0].text
    assert not list(exports.iterdir())


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--host 0.0.0.0", "needs --allowed-host NAME"),
        ("--host 0.0.0.0 --no-auth", "needs --allowed-host NAME"),
        ("--host 0.0.0.0 --allowed-host sun.example", "SUN_MCP_TOKEN, or else --no-auth"),
        ("--allowed-host *", "must be one name"),
    ],
)
def test_beyond_loopback_it_will_not_start_unguarded(flags, words):
    done = run([*COMMAND, "--http", *flags.split()], timeout=60)
    assert done.returncode == 2
    assert words in done.stderr
