"""Real processes on loopback, always stopped afterwards."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "sun_mcp"]
MCP_HEADERS = {
    "Content-Type": "application/json",
    "Accept": "application/json, text/event-stream",
    "MCP-Protocol-Version": "2025-06-18",
}


class HttpServer(NamedTuple):
    process: subprocess.Popen
    port: int

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}/mcp"


def call_body(tool, arguments):
    params = {"name": tool, "arguments": arguments}
    return json.dumps({"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": params})


def environment(**extra):
    return {k: v for k, v in os.environ.items() if not k.startswith("SUN_MCP_")} | extra


def run(command, **options):
    options = {"env": environment(), "timeout": 300, "stdin": subprocess.DEVNULL} | options
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def output_of(command, **options):
    done = run(command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_until_listening(port, process):
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        try:
            return socket.create_connection(("127.0.0.1", port), timeout=1).close()
        except OSError:
            time.sleep(0.05)
    raise RuntimeError(f"{process.args} did not start listening")


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def http_server(*flags, stderr=None, program=COMMAND, **variables):
    port = free_port()
    command = [*program, "--http", "--port", str(port), *flags]
    with running(command, env=environment(**variables), stderr=stderr) as process:
        wait_until_listening(port, process)
        yield HttpServer(process, port)
