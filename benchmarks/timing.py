"""How work is timed beside a peer's."""

import statistics
import time
from collections.abc import Callable

import numpy as np

from benchmarks.report import print_row
from sun_mcp.core.sky.ephemeris import clear_cache
from sun_mcp.framework.declaration import Call
from sun_mcp.render.text import as_text
from sun_mcp.settings import Settings
from sun_mcp.tools import TOOLS

Work = Callable[[float, float], object]
"""Takes a latitude and a longitude, which differ on every run so that no result can be reused."""

RUNS = 15
RANDOM = np.random.default_rng(1)


def place() -> tuple[float, float]:
    return float(RANDOM.uniform(-55, 55)), float(RANDOM.uniform(-20, 20))


def once_s(work: Work) -> float:
    where, started_s = place(), time.perf_counter()
    work(*where)
    return time.perf_counter() - started_s


def shown(seconds: float) -> str:
    return f"{seconds * 1000:,.{0 if seconds >= 0.1 else 1}f} ms"


def compare(name: str, ours: Work, peers: dict[str, Work], slow_peer: str = "") -> None:
    """Print the fastest run of each. They run in turn, since a shared machine's speed drifts."""
    colds_s, warms_s, peers_s = [], [], {peer: [] for peer in peers}
    for run in range(RUNS):
        clear_cache()
        colds_s.append(once_s(ours))
        warms_s.append(once_s(ours))
        for peer, work in peers.items():
            if peer != slow_peer or run % 3 == 0:
                peers_s[peer].append(once_s(work))
    cold_s, warm_s = min(colds_s), min(warms_s)
    for index, peer in enumerate(peers):
        peer_s = min(peers_s[peer])
        own = (name, shown(warm_s), shown(cold_s)) if index == 0 else ("", "", "")
        print_row(*own, peer, shown(peer_s), f"{peer_s / warm_s:.1f}×", f"{peer_s / cold_s:.1f}×")


def whole_call(name: str, **arguments: object) -> Work:
    def work(lat: float, lon: float) -> object:
        tool = TOOLS[name]
        request = tool.parse({"latitude": lat, "longitude": lon, **arguments})
        reply = tool.run(request, Call(Settings(is_local=True)))
        return as_text(reply.answer), reply.result.model_dump()

    return work


def in_turn(runs: int, *works: Callable[[], object]) -> list[float]:
    """Median seconds of each, taken alternately so that a busy moment slows all alike."""
    times_s: list[list[float]] = [[] for _ in works]
    for _ in range(runs):
        for work, taken_s in zip(works, times_s, strict=True):
            started_s = time.perf_counter()
            work()
            taken_s.append(time.perf_counter() - started_s)
    return [statistics.median(taken_s) for taken_s in times_s]
