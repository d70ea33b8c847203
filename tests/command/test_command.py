import errno
import json
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

import sun_mcp
from sun_mcp.cli import main
from sun_mcp.tools import TOOLS
from tests.asking import SAMPLE_CALLS, ask
from tests.processes import COMMAND, call_body, environment, run, running

needs_terminal = pytest.mark.skipif(not hasattr(os, "openpty"), reason="No pseudo-terminals here")
PROFILE = "Höhe über dem Tal\r\nAzimut (°);Höhe (°)\r\n0;5,5\r\n90;30,5\r\n180;20\r\n270;10\r\n"


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)

    def printed(line, *more, status=0):
        try:
            assert main([*line.split(), *more]) == status
        except SystemExit as stop:
            assert stop.code == status
        out, err = capsys.readouterr()
        assert not (status and out)
        return err if status else out

    return printed


def flags(arguments):
    for name, value in arguments.items():
        yield f"--{name.replace('_', '-')}"
        if value is not True:
            yield value if isinstance(value, str) else json.dumps(value)


def on_a_terminal(*words, until=None):
    """What the command writes to a terminal, up to some text or else its end."""
    ours, theirs = os.openpty()
    options = {"stdin": theirs, "stderr": theirs, "stdout": subprocess.DEVNULL}
    shown = ""
    with running([*COMMAND, *words], env=environment(), **options), suppress(OSError):
        os.close(theirs)
        while not (until and until in shown) and (more := os.read(ours, 4096)):
            shown += more.decode()
    os.close(ours)
    return shown


@pytest.mark.parametrize("tool", sorted(TOOLS.keys() - {"sun_chart", "save_site", "export_result"}))
def test_a_subcommands_json_is_the_tools_result(command, tool):
    printed = command(tool.replace("_", "-"), "--json", *flags(SAMPLE_CALLS[tool]))
    assert json.loads(printed) == ask(tool, **SAMPLE_CALLS[tool])


@pytest.mark.parametrize("tool", TOOLS)
def test_each_subcommand_is_listed_has_help_and_saves_a_file(command, tmp_path, tool):
    name = tool.replace("_", "-")
    assert name in command("--help")
    assert next(flags(SAMPLE_CALLS[tool])) in command(name, "--help")
    file = tmp_path / f"a.{(TOOLS[tool].formats or ['csv'])[0].upper()}"
    assert command(name, *flags(SAMPLE_CALLS[tool]), "--output", file.name).startswith("Saved")
    assert list(tmp_path.iterdir()) == [file]


def test_a_value_may_start_with_a_minus(command):
    printed = command("solar-position --place -33.87,151.21 --timezone -08:00 --json")
    assert json.loads(printed)["location"]["latitude"] == -33.87


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solar-position --place Oslo --date 03/04/2026", "could be"),
        ("solar-position --place Oslo --output a.xlsx", "must end in one of: .csv"),
        ("solar-position --place Oslo --output a.ics", "does not suit"),
        ("sun-exposure --place Oslo --horizon missing.csv", "cannot be read"),
        ("sunrise", "They are: solar-position"),
        ("--port 9000", "--port needs --http"),
    ],
)
def test_a_refusal_exits_2_with_its_message_on_stderr(command, line, words):
    assert words in command(line, status=2)


def test_overwrite_replaces_a_file_whole_and_keeps_its_permissions(command, tmp_path):
    (file := tmp_path / "a.csv").write_text("mine")
    file.chmod(0o600)
    mode, saving = file.stat().st_mode, "--output a.csv --overwrite"
    assert "Atlantis" in command(f"sun-events --place Atlantis,Xx {saving}", status=2)
    assert file.read_text() == "mine"
    assert command(f"sun-events --place Oslo {saving}").startswith("Saved")
    assert file.read_text().startswith("date,") and file.stat().st_mode == mode
    assert list(tmp_path.iterdir()) == [file]


def test_overwrite_spares_the_calls_own_input_and_a_folder(command, tmp_path):
    (log := tmp_path / "a.csv").write_text("time,lat,lon\n2025-06-01T12:00Z,1,2")
    (tmp_path / "b.csv").mkdir()
    asked = "batch-solar-positions --points-file ./a.csv --overwrite --output"
    assert "own input" in command(f"{asked} a.csv", status=2)
    assert "is not a file" in command(f"{asked} b.csv", status=2)
    assert log.read_text().endswith(",1,2")


@pytest.mark.parametrize("flag", ["--overwrite", "--title Ours", "--events sunset"])
def test_a_flag_about_a_file_needs_a_file(command, flag):
    assert "Add --output" in command(f"sun-events --place Oslo {flag}", status=2)


def test_a_subcommand_takes_a_title_events_and_a_reminder(command, tmp_path):
    flags = "--title Ours --events sunset --reminder-minutes 0 --output a.ics"
    assert "1 event" in command(f"sun-events --place Lima {flags}")
    lines = (tmp_path / "a.ics").read_text("utf-8").splitlines()
    assert {"X-WR-CALNAME:Ours", "TRIGGER:P0D"} < set(lines)


def test_a_name_that_the_system_forbids_is_not_blamed_on_the_disk(command, monkeypatch):
    def as_windows(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    too_long = command(f"sun-events --place Oslo --output {'a' * 300}.csv", status=2)
    monkeypatch.setattr("sun_mcp.render.saving._link", as_windows)
    for message in (too_long, command("sun-events --place Oslo --output what?.csv", status=2)):
        assert "does not allow its name" in message and "space" not in message


def test_output_never_replaces_a_file(command, tmp_path):
    (tmp_path / "a.csv").write_text("mine")
    assert "already exists" in command("sun-events --place Oslo --output a.csv", status=2)
    assert (tmp_path / "a.csv").read_text() == "mine"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850"]
)
def test_a_horizon_file_reads_the_same_in_any_encoding(command, tmp_path, encoding):
    (tmp_path / "valley.txt").write_bytes(PROFILE.encode(encoding))
    printed = command(
        "sun-exposure --place Bern --start-date 2025-03-01 --json --horizon valley.txt"
    )
    clean = "0,5.5\n90,30.5\n180,20\n270,10"
    expected = ask("sun_exposure", place="Bern", start_date="2025-03-01", horizon=clean)
    assert json.loads(printed)["days"] == expected["days"]


def test_version(command):
    assert command("--version") == f"sun-mcp {sun_mcp.__version__}\n"


def test_a_subcommand_imports_no_mcp_and_prints_any_name_to_any_console():
    words = [sys.executable, "-X", "importtime", *COMMAND[1:], "sun-events", "--place", "Lodz"]
    done = run(words, env=environment(PYTHONIOENCODING="ascii"))
    assert "Łódź" in done.stdout
    assert "sun_mcp.tools" in done.stderr
    assert " mcp" not in done.stderr


@needs_terminal
def test_the_bare_command_on_a_terminal_says_that_it_is_waiting():
    assert "waiting for an MCP client" in on_a_terminal(until="--help")


@needs_terminal
def test_a_long_export_draws_a_bar_on_a_terminal_only(tmp_path):
    month = "daily-sun-table --place Oslo --date 2025-01-01 --end-date 2025-01-31 --step-minutes 1"
    assert "\r[#" in on_a_terminal(*month.split(), "--output", str(tmp_path / "a.csv"))
    piped = run([*COMMAND, *month.split(), "--output", str(tmp_path / "b.csv")])
    assert (piped.returncode, piped.stderr) == (0, "")


@pytest.mark.parametrize("encoding", ["cp1252", "cp932", "ascii"])
def test_help_is_utf_8_in_any_code_page(encoding):
    code = "import sun_mcp.cli as c, sun_mcp.tools as t, contextlib as x\nfor n in t.NAMES:\n"
    code += " with x.suppress(SystemExit): c.main([n, '--help'])"
    done = run([sys.executable, "-c", code], env=environment(PYTHONIOENCODING=encoding))
    assert (done.stderr, done.stdout.count("usage:")) == ("", len(TOOLS))
    assert "°" in done.stdout


@pytest.mark.parametrize("words", [["sun-events", "--place", "Oslo", "--start-date"], ["--port"]])
def test_a_refusal_is_utf_8_in_any_code_page(words):
    """The first is a tool's refusal, and the second is argparse's."""
    done = run([*COMMAND, *words, "Łódź"], env=environment(PYTHONIOENCODING="cp1252"))
    assert done.returncode == 2
    assert "Łódź" in done.stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows passes words as text, not bytes")
def test_a_word_that_is_not_valid_text_is_refused_with_no_traceback():
    done = run([*COMMAND, "--port", b"\xff"], env=environment(PYTHONUTF8="1"))
    assert done.returncode == 2
    assert r"\udcff is not a whole number" in done.stderr


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("sun-events --plcae Oslo", "--place"),
        ("sun-events --tz=UTC", "--timezone"),
        ("--htpp", "--http"),
    ],
)
def test_a_mistyped_flag_gets_a_suggestion(command, line, flag):
    assert f"Did you mean {flag}?" in command(line, status=2)


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process with no signal")
@pytest.mark.parametrize("is_server", [False, True])
def test_a_terminated_export_leaves_no_file(tmp_path, is_server):
    asked = {"place": "Oslo", "date": "2020-01-01", "end_date": "2021-11-01", "step_minutes": 1}
    words = ["daily-sun-table", *flags(asked), "--output", str(tmp_path / "a.csv")]
    words = ["--export-dir", str(tmp_path)] if is_server else words
    hello = {
        "protocolVersion": "2025-06-18",
        "capabilities": {},
        "clientInfo": {"name": "t", "version": "1"},
    }
    lines = [
        json.dumps({"jsonrpc": "2.0", "id": 0, "method": "initialize", "params": hello}),
        json.dumps({"jsonrpc": "2.0", "method": "notifications/initialized"}),
        call_body(
            "export_result", {"tool": "daily_sun_table", "arguments": asked, "format": "csv"}
        ),
    ]
    with running(
        [*COMMAND, *words], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True
    ) as process:
        print(*lines, sep="\n", file=process.stdin, flush=True)
        while process.poll() is None and not list(tmp_path.glob(".*.part")):
            time.sleep(0.02)
        process.terminate()
        assert process.wait() == -signal.SIGTERM
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="No device that is always full")
def test_a_full_standard_output_is_one_line_and_no_traceback():
    words = "sun-events", "--place", "Oslo"
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run(
            [*COMMAND, *words], stdout=full, stderr=subprocess.PIPE, text=True, check=False
        )
    assert done.returncode == 1
    assert done.stderr == "sun-mcp: The answer could not be written: No space left on device.\n"


def test_in_the_command_a_zero_is_a_zero(command):
    result = json.loads(command("panel-yield --place Oslo --losses-percent 0 --json"))
    assert "Losses 0%" in " ".join(result["assumptions"])
