"""Redraws the README's chart: `make docs`."""

from pathlib import Path

from sun_mcp.toolkit.call import Call
from sun_mcp.tools import TOOLS

PATH = Path(__file__).parent.parent / "docs" / "sun-path.png"
GARDEN = {
    "place": "Berlin",
    "date": "2025-04-20",
    "time": "15:00",
    "kind": "sun_path",
    "obstacles": [
        {"azimuth_deg": 160, "distance_m": 14, "height_m": 8, "width_m": 16},
        {"azimuth_deg": 265, "distance_m": 12, "height_m": 9, "width_m": 5},
    ],
}

if __name__ == "__main__":
    tool = TOOLS["sun_chart"]
    PATH.write_bytes(tool.run(tool.parse(GARDEN), Call()).png)
