"""Each way of shipping it, installed away from the checkout."""

import json
import sys
import zipfile

import pytest
from mcp import Client, StdioServerParameters

from sun_mcp import __version__
from tests.processes import ROOT, environment, output_of

pytestmark = pytest.mark.anyio


async def assert_answers(command, *words, cwd, **variables):
    env = environment(**variables)
    server = StdioServerParameters(command=str(command), args=list(words), env=env, cwd=cwd)
    async with Client(server) as client:
        result = await client.call_tool("solar_position", {"place": "Bombay"})
        assert result.structured_content["location"]["timezone"] == "Asia/Kolkata"
        for resource in (await client.list_resources()).resources:
            assert (await client.read_resource(resource.uri)).contents[0].text


@pytest.mark.parametrize("source", ["wheel", "git"])
async def test_an_install_answers_for_a_place_name(uv, tmp_path, source):
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        output_of([uv, "build", ROOT, "--out-dir", tmp_path])
        (package,) = tmp_path.glob("*.whl")
        with zipfile.ZipFile(package) as wheel:
            assert "sun_mcp/py.typed" in wheel.namelist()
    output_of([uv, "venv", "--python", sys.executable], cwd=tmp_path)
    output_of([uv, "pip", "install", "--python", ".venv", package], cwd=tmp_path)
    await assert_answers(tmp_path / ".venv" / "bin" / "sun-mcp", cwd=tmp_path)


async def test_the_bundle_is_valid_and_starts_as_its_manifest_says(npx, uv, tmp_path):
    npx("mcpb", "validate", ROOT / "manifest.json")
    npx("mcpb", "pack", ROOT, "sun.mcpb")
    with zipfile.ZipFile(tmp_path / "sun.mcpb") as bundle:
        assert not [name for name in bundle.namelist() if name.startswith((".venv", "tests"))]
        bundle.extractall(tmp_path / "bundle")
    config = json.loads((ROOT / "manifest.json").read_bytes())["server"]["mcp_config"]
    words = [word.replace("${__dirname}", str(tmp_path / "bundle")) for word in config["args"]]
    await assert_answers(uv, *words, cwd=tmp_path, **dict.fromkeys(config["env"], ""))


def test_every_manifest_has_the_packages_version():
    bundle, entry = (
        json.loads((ROOT / name).read_bytes()) for name in ("manifest.json", "server.json")
    )
    assert {bundle["version"], entry["version"], entry["packages"][0]["version"]} == {__version__}
