"""When the compiled engine is loaded, and where its code is kept."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import sun_mcp

PLACE = "latitude=52.5, longitude=13.4"
FENCE = "shapes=[dict(kind='wall', points='-9,-2 9,-2', height_m=9)]"
COMPILES = f"""
import sun_mcp
assert sun_mcp.sun_exposure({PLACE}, start_date='2025-12-21', {FENCE}).mean_sun_h == 0
from sun_mcp.core.shade.engine.casting import _cast
print(sum(_cast.stats.cache_misses.values()))
"""


def run(code, folder=None, **variables):
    environment = {k: v for k, v in os.environ.items() if k != "NUMBA_CACHE_DIR"} | variables
    done = subprocess.run(
        [sys.executable, "-c", code],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_a_call_with_nothing_standing_in_its_scene_loads_no_compiler():
    code = f"""
import sys, sun_mcp
hills = dict({PLACE}, horizon='5 9 12 7')
sun_mcp.sun_exposure(**hills, facing='S', overhang_depth_m=1, overhang_height_m=2)
sun_mcp.window_sun(**hills, facing='S', width_m=1, height_m=1)
sun_mcp.shade_map(**hills, area='0,0 9,9', spots='1,1')
for tool in (sun_mcp.panel_yield, sun_mcp.panel_angles, sun_mcp.sun_chart):
    tool(**hills)
print([name for name in ('numba', 'llvmlite') if name in sys.modules])
"""
    assert run(code) == "[]"


def test_an_install_that_cannot_be_written_to_caches_its_code_for_the_user_or_else_goes_without(
    tmp_path,
):
    """A file stands where each folder would be made, which stops even the administrator."""
    package = tmp_path / "sun_mcp"
    shutil.copytree(
        Path(sun_mcp.__file__).parent, package, ignore=shutil.ignore_patterns("*.nb?", "*.sqlite")
    )
    shutil.rmtree(blocked := package / "core/shade/engine/__pycache__", ignore_errors=True)
    blocked.touch()

    def compilations(home):
        folders = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"], str(home))
        return run(COMPILES, tmp_path, **folders)

    assert [compilations(tmp_path / "home"), compilations(tmp_path / "home")] == ["1", "0"]
    assert compilations(blocked) == "1"
