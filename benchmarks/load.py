"""Two replicas behind nginx on loopback: `make load`.

One is killed halfway, and later its port is back but accepts no connection.
Needs nginx on the PATH. Exits 1 on a wrong answer, a failed call or growing memory.
"""

import argparse
import http.client
import json
import random
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from benchmarks.report import print_head, print_machine, print_row
from tests.asking import ask
from tests.processes import (
    MCP_HEADERS,
    ROOT,
    call_body,
    free_port,
    http_server,
    running,
    wait_until_listening,
)

CLIENTS, DISTINCT_CALLS, MOST_GROWTH = 64, 2_000, 1.1
EXAMPLE = ROOT / "examples" / "nginx.conf"


def question(draw: random.Random) -> tuple[str, dict[str, Any]]:
    point = {"latitude": draw.uniform(-70, 70), "longitude": draw.uniform(-180, 180)}
    where = point if draw.random() < 0.7 else {"place": draw.choice(["Oslo", "Lima", "Tokyo"])}
    day = f"2025-{draw.randint(1, 12):02}-{draw.randint(1, 28):02}"
    wall = {"azimuth_deg": draw.uniform(0, 360), "distance_m": 9, "height_m": 7, "width_m": 12}
    mix = [
        (40, "solar_position", where | {"date": day, "time": "15:00"}),
        (15, "daily_sun_table", where | {"date": day}),
        (15, "sun_events", where | {"start_date": day}),
        (10, "cast_shadow", where | {"date": day, "height_m": 5}),
        (8, "find_sun_times", where | {"start_date": day, "find": "elevation", "elevation_deg": 9}),
        (6, "sun_exposure", where | {"start_date": day, "obstacles": [wall]}),
        (3, "batch_solar_positions", {"points": [point | {"time": f"{day}T12:00Z"}] * 50}),
        (2, "sun_events", where | {"start_date": "2025-01-01", "end_date": "2025-12-31"}),
        (1, "panel_angles", where | {"date": day}),
    ]
    return draw.choices(mix, [weight for weight, _, _ in mix])[0][1:]


def with_answer(name: str, arguments: dict[str, Any]) -> tuple[str, object]:
    """The request's body, and what this process alone makes of the same call."""
    return call_body(name, arguments), ask(name, **arguments)


def start_nginx(stack: ExitStack, replica_ports: list[int]) -> int:
    """The example configuration on free ports. All 64 clients share one address, so its limit on
    the rate from one address is raised."""
    folder, port = stack.enter_context(tempfile.TemporaryDirectory()), free_port()
    text = EXAMPLE.read_text().replace("rate=50r/s", "rate=50000r/s")
    for written, used in zip((8080, 8001, 8002), (port, *replica_ports), strict=True):
        text = text.replace(f"127.0.0.1:{written}", f"127.0.0.1:{used}")
    Path(folder, "nginx.conf").write_text(text)
    Path(folder).chmod(0o755)
    command = ["nginx", "-p", folder, "-c", "nginx.conf", "-e", "error.log", "-g", "daemon off;"]
    wait_until_listening(port, stack.enter_context(running(command)))
    return port


def stall(stack: ExitStack, port: int) -> None:
    """A listener whose queue is full, so that connecting to it times out."""
    stack.enter_context(socket.create_server(("127.0.0.1", port), backlog=0))
    stack.enter_context(socket.create_connection(("127.0.0.1", port)))


def main(calls: int) -> int:
    draw = random.Random(1)
    questions = [with_answer(*question(draw)) for _ in range(min(calls, DISTINCT_CALLS))]
    tickets, latencies_s, faults, memory_mib = count(), [], [], {}

    def client() -> None:
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        while (ticket := next(tickets)) < calls:
            if ticket == calls // 2:
                doomed.process.kill()
            if ticket == 5 * calls // 8:
                stall(stack, doomed.port)
            if ticket in (calls // 4, calls // 2, 3 * calls // 4, calls - 1):
                memory_mib[ticket] = psutil.Process(survivor.process.pid).memory_info().rss / 2**20
            body, expected = questions[ticket % len(questions)]
            started_s = time.perf_counter()
            connection.request("POST", "/mcp", body, MCP_HEADERS)
            response = connection.getresponse()
            text = response.read()
            latencies_s.append(time.perf_counter() - started_s)
            result = json.loads(text).get("result") if response.status == 200 else None
            if not result or result["isError"]:
                faults.append("failed")
            elif result["structuredContent"] != expected:
                faults.append("wrong")
        connection.close()

    with ExitStack() as stack:
        survivor, doomed = (
            stack.enter_context(http_server(stderr=subprocess.DEVNULL)) for _ in "ab"
        )
        port = start_nginx(stack, [survivor.port, doomed.port])
        started_s = time.perf_counter()
        with ThreadPoolExecutor(CLIENTS) as clients:
            for done in [clients.submit(client) for _ in range(CLIENTS)]:
                done.result()
        taken_s = time.perf_counter() - started_s

    p50_ms, p99_ms = np.percentile(latencies_s, [50, 99]) * 1000
    mib = list(memory_mib.values())
    print_head(
        "Calls", "Failed", "Wrong", "Calls a second", "p50", "p99", "Survivor at ¼, ½, ¾, end"
    )
    print_row(
        f"{len(latencies_s):,}", faults.count("failed"), faults.count("wrong"),
        f"{calls / taken_s:.0f}", f"{p50_ms:.0f} ms", f"{p99_ms:.0f} ms",
        ", ".join(f"{each:.0f}" for each in mib) + " MiB",
    )  # fmt: skip
    print_machine(["mcp", "uvicorn"])
    return int(bool(faults) or mib[-1] > MOST_GROWTH * mib[1])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=20_000)
    sys.exit(main(parser.parse_args().calls))
