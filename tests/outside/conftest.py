"""These tests need more than pip installs. Where it is missing they skip, but in CI they fail."""

import os
import shutil
from pathlib import Path

import pytest

from tests.processes import environment, output_of, run

HERE = Path(__file__).parent


def give_up(reason):
    (pytest.fail if os.environ.get("REQUIRE_OUTSIDE_TESTS") else pytest.skip)(reason)


def found(program, remedy, folder=None):
    return shutil.which(program, path=folder) or give_up(f"needs {program}: {remedy}")


@pytest.fixture
def npx(tmp_path):
    """Runs a program from package.json, on the Node that it pins."""
    folder = HERE / "node_modules" / ".bin"
    found("node", "run `make outside`", folder)
    env = environment(PATH=f"{folder}{os.pathsep}{os.environ['PATH']}", HOME=str(tmp_path))
    return lambda *words: output_of(words, env=env, cwd=tmp_path)


@pytest.fixture(scope="session")
def offline():
    """Gives the words that start a program with no network and none of our variables.

    Codex and Gemini CLI would otherwise find the user's own account, and call their makers.
    """
    folder = HERE / "node_modules" / ".bin"
    for program in ("node", "codex", "gemini"):
        found(program, "run `make outside`", folder)
    found("ip", "install iproute2, on Linux")
    unshare = [found("unshare", "install util-linux"), "-n" if os.geteuid() == 0 else "-rn"]
    if (tried := run([*unshare, "ip", "link", "set", "lo", "up"])).returncode:
        give_up(f"needs a network namespace: {tried.stderr.strip()}")
    return lambda **variables: [
        "env",
        "-i",
        f"PATH={folder}{os.pathsep}{os.environ['PATH']}",
        *(f"{name}={value}" for name, value in variables.items()),
        *unshare,
    ]


@pytest.fixture
def chromium():
    return found(os.environ.get("CHROMIUM", "chromium"), "install it, or set CHROMIUM to a browser")


@pytest.fixture
def uv():
    return found("uv", "run `make outside`", HERE / ".venv" / "bin")


@pytest.fixture
def python_with_mcp_1():
    return found("python", "run `make outside`", HERE / ".venv" / "bin")
