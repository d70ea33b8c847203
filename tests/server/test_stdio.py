"""The real command, as a client starts it."""

import json
import os
import subprocess
import sys

import pytest
from mcp import Client, StdioServerParameters

from tests.asking import SAMPLE_CALLS, TOKYO
from tests.processes import COMMAND, environment, run, running

HELLO = {
    "protocolVersion": "2025-06-18",
    "capabilities": {},
    "clientInfo": {"name": "t", "version": "1"},
}


def started(*flags, mode="auto", **variables):
    command, *words = [*COMMAND, *flags]
    # The SDK passes on few variables, and a sample site must not be saved among the user's own.
    variables["SUN_MCP_SITES_DIR"] = os.environ["SUN_MCP_SITES_DIR"]
    return Client(StdioServerParameters(command=command, args=words, env=variables), mode=mode)


def line(method, params, number=1):
    return json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": params}).encode()


@pytest.mark.anyio
@pytest.mark.parametrize("mode", ["auto", "legacy"])
async def test_a_subprocess_answers_every_tool_with_either_handshake(tmp_path, mode):
    async with started("--export-dir", str(tmp_path), mode=mode) as client:
        for tool, arguments in SAMPLE_CALLS.items():
            assert not (await client.call_tool(tool, arguments)).is_error
    assert [path.suffix for path in tmp_path.iterdir()] == [".csv"]


@pytest.mark.anyio
async def test_the_hosts_zone_and_locale_change_nothing():
    async def answers(**variables):
        async with started(**variables) as client:
            calls = [(t, a) for t, a in SAMPLE_CALLS.items() if t != "export_result"]
            calls += [("solar_position", {"place": "Łódź", "date": "21 June 1850", "time": "3pm"})]
            return [await client.call_tool(*call) for call in calls]

    plain = await answers(TZ="UTC", LC_ALL="C.UTF-8")
    assert plain == await answers(TZ="Pacific/Kiritimati", LC_ALL="tr_TR.ISO-8859-9")
    assert plain == await answers(TZ="America/St_Johns", LC_ALL="C", PYTHONUTF8="0")


@pytest.mark.anyio
async def test_home_is_the_place_when_a_call_gives_none():
    async with started(SUN_MCP_HOME="Reykjavik") as client:
        result = await client.call_tool("solar_position", {})
    assert result.structured_content["location"]["timezone"] == "Atlantic/Reykjavik"


@pytest.mark.anyio
async def test_the_largest_batch_passes_both_ways_through_the_pipes():
    points = [TOKYO | {"time": "2024-06-15T03:00Z", "label": f"東京 {n}"} for n in range(10_000)]
    async with started() as client:
        result = await client.call_tool("batch_solar_positions", {"points": points})
    assert result.structured_content["label"] == [point["label"] for point in points]


def test_stdout_is_only_protocol_garbage_ends_nothing_and_no_chart_library_loads(tmp_path):
    command, pipe = [sys.executable, "-X", "importtime", *COMMAND[1:]], subprocess.PIPE
    with (
        (tmp_path / "stderr").open("wb") as log,
        running(command, env=environment(), stdin=pipe, stdout=pipe, stderr=log) as server,
    ):

        def answer_to(number, *lines):
            server.stdin.write(b"\n".join(lines) + b"\n")
            server.stdin.flush()
            return next(m for m in map(json.loads, server.stdout) if m.get("id") == number)

        answer_to(1, line("initialize", HELLO))
        ready = b'{"jsonrpc":"2.0","method":"notifications/initialized"}'
        answer_to(2, ready, b"not json", b"\xff\xfe", b"[" * 100_000, line("tools/list", {}, 2))
        call = {"name": "daily_sun_table", "arguments": {"place": "Tokyo"}}
        assert not answer_to(3, line("tools/call", call, 3))["result"]["isError"]
        assert server.communicate()[0] == b""
        assert server.returncode == 0
    imported = (tmp_path / "stderr").read_text("utf-8")
    assert "sun_mcp.server.app" in imported
    assert not [
        name for name in ("matplotlib", "reportlab", "icalendar", "PIL") if name in imported
    ]


NOISY = """
import sys
from sun_mcp.cli import main
from sun_mcp.server import calls
calls.as_text = lambda answer: print("stray", flush=True) or answer.headline
sys.exit(main([]))
"""


def test_a_stray_print_goes_to_the_log_and_a_line_may_come_in_pieces(tmp_path):
    pipe, call = subprocess.PIPE, {"name": "solar_position", "arguments": {"place": "東京"}}
    asked = json.dumps(json.loads(line("tools/call", call, 2)), ensure_ascii=False).encode()
    cut = asked.index("東".encode()) + 1
    ready = b'{"jsonrpc":"2.0","method":"notifications/initialized"}'
    command = [sys.executable, "-c", NOISY]
    with running(command, env=environment(), stdin=pipe, stdout=pipe, stderr=pipe) as server:
        for piece in (
            b"\r\n".join([line("initialize", HELLO), ready, asked[:cut]]),
            asked[cut:] + b"\r\n",
        ):
            server.stdin.write(piece)
            server.stdin.flush()
            answer = json.loads(server.stdout.readline())
        assert "Tokyo" in answer["result"]["content"][0]["text"]
        rest, log = server.communicate()
    assert rest == b"" and b"stray" in log


def test_requests_may_come_from_a_file_instead_of_a_pipe(tmp_path):
    (tmp_path / "asked").write_bytes(line("initialize", HELLO) + b"\n")
    with (tmp_path / "asked").open() as asked:
        done = run(COMMAND, stdin=asked)
    assert json.loads(done.stdout)["result"]["serverInfo"]["name"] == "sun-mcp"
