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
from sun_mcp.framework.declaration import Call, NeedsWorker
from sun_mcp.tools import TOOLS
from tests.asking import GARDEN, ask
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
TOWNS = ["Oslo", "Lima", "Tokyo"]
WINDOW = {"facing": "SW", "width_m": 1.2, "height_m": 1.4}
TRIP = {"origin": "LHR", "destination": "YVR", "departure_time": "13:00", "duration_min": 580}
EXAMPLE = ROOT / "examples" / "nginx.conf"


def question(draw: random.Random) -> tuple[str, dict[str, Any]]:
    point = {"latitude": draw.uniform(-70, 70), "longitude": draw.uniform(-180, 180)}
    where = point if draw.random() < 0.7 else {"place": draw.choice(TOWNS)}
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
        (4, "window_sun", where | WINDOW | {"date": day}),
        (1, "sun_on_journey", TRIP | {"date": day}),
        (1, "panel_yield", {"place": draw.choice(TOWNS), "tilt_deg": draw.randint(5, 60)}),
        (4, "moon_events", where | {"start_date": day}),
        (1, "eclipses", where | {"start_date": day}),
        (3, "solar_position", where | {"date": day, "time": "12:00", "uv": True}),
        (1, "find_sun_times", where | {"start_date": day, "find": "uv"}),
        (0.5, "shade_map", where | GARDEN | {"start_date": day}),
    ]
    return draw.choices(mix, [weight for weight, _, _ in mix])[0][1:]


def with_answer(name: str, arguments: dict[str, Any]) -> tuple[str, object, str]:
    """The request's body, what this process alone makes of the same call, and its kind."""
    tool, body = TOOLS[name], call_body(name, arguments)
    try:
        return (
            body,
            tool.run(tool.parse(arguments), Call(must_be_quick=True)).result.model_dump(),
            "Quick",
        )
    except NeedsWorker:
        return body, ask(name, **arguments), "Heavy"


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
    tickets, faults, memory_mib = count(), [], {}
    latencies_s = {"Quick": [], "Heavy": []}

    def client() -> None:
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        while (ticket := next(tickets)) < calls:
            if ticket == calls // 2:
                doomed.process.kill()
            if ticket == 5 * calls // 8:
                stall(stack, doomed.port)
            if ticket in (calls // 2, calls - 1):
                memory_mib[ticket] = psutil.Process(survivor.process.pid).memory_info().rss / 2**20
            body, expected, kind = questions[ticket % len(questions)]
            started_s = time.perf_counter()
            connection.request("POST", "/mcp", body, MCP_HEADERS)
            response = connection.getresponse()
            try:
                text = response.read()
            except http.client.IncompleteRead:  # The replica died between its header and its body.
                text = b"{}"
                connection.close()
            latencies_s[kind].append(time.perf_counter() - started_s)
            result = json.loads(text).get("result") if response.status == 200 else None
            if not result or result["isError"]:
                faults.append((kind, "failed"))
            elif result["structuredContent"] != expected:
                faults.append((kind, "wrong"))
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

    print_head("Kind", "Calls", "Failed", "Wrong", "Median wait", "99% within")
    for kind, each_s in latencies_s.items():
        waits = (f"{ms:,.0f} ms" for ms in np.percentile(each_s, [50, 99]) * 1000)
        counts = (faults.count((kind, fault)) for fault in ("failed", "wrong"))
        print_row(kind, f"{len(each_s):,}", *counts, *waits)
    mib = list(memory_mib.values())
    print(
        f"\n{calls / taken_s:.0f} calls a second. The surviving replica held {mib[0]:.0f} MiB "
        f"halfway, and {mib[1]:.0f} MiB at the end."
    )
    print_machine(["mcp", "uvicorn"])
    return int(bool(faults) or mib[-1] > MOST_GROWTH * mib[0])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=20_000)
    sys.exit(main(parser.parse_args().calls))
