"""Redraws the README's shade map: `make docs`."""

from pathlib import Path

from sun_mcp import shade_map

PATH = Path(__file__).parent.parent / "docs" / "shade-map.png"
SHAPES = [
    {
        "kind": "building",
        "points": "0,-6 10,0",
        "height_m": 5,
        "ridge_height_m": 8,
        "label": "house",
    },
    {"kind": "wall", "points": "0,0 0,12 10,12 10,0", "height_m": 1.8, "label": "fence"},
    {"kind": "tree", "points": "8,9", "height_m": 5, "base_m": 2, "width_m": 3},
    {
        "kind": "building",
        "points": "-4,0 -0.5,6",
        "height_m": 6,
        "label": "extension",
        "proposed": True,
    },
]

if __name__ == "__main__":
    garden = {"shapes": SHAPES, "area": "0,0 10,12", "plan_bearing": "W"}
    summer = {"start_date": "2027-04-01", "end_date": "2027-09-30"}
    PATH.write_bytes(shade_map(place="Canterbury, England", **garden, **summer).png)
