"""These tests need more than pip installs. Where it is missing they skip, but in CI they fail."""

import os
import shutil
from pathlib import Path

import pytest

from tests.processes import environment, output_of

HERE = Path(__file__).parent


def found(program, remedy, folder=None):
    if path := shutil.which(program, path=folder):
        return path
    give_up = pytest.fail if os.environ.get("REQUIRE_OUTSIDE_TESTS") else pytest.skip
    return give_up(f"needs {program}: {remedy}")


@pytest.fixture
def npx(tmp_path):
    """Runs a program from package.json, on the Node that it pins."""
    folder = HERE / "node_modules" / ".bin"
    found("node", "run `make outside`", folder)
    env = environment(PATH=f"{folder}{os.pathsep}{os.environ['PATH']}", HOME=str(tmp_path))
    return lambda *words: output_of(words, env=env, cwd=tmp_path)


@pytest.fixture
def chromium():
    return found(os.environ.get("CHROMIUM", "chromium"), "install it, or set CHROMIUM to a browser")


@pytest.fixture
def uv():
    return found("uv", "run `make outside`", HERE / ".venv" / "bin")


@pytest.fixture
def python_with_mcp_1():
    return found("python", "run `make outside`", HERE / ".venv" / "bin")
