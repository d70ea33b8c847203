import pytest
from mcp import Client

from sun_mcp.server.app import build_server
from sun_mcp.settings import Settings


@pytest.fixture
async def client(tmp_path):
    """The SDK's client, in memory. It checks each result against the tool's output schema."""
    async with Client(
        build_server(Settings(export_dir=tmp_path, sites_dir=tmp_path / "sites"))
    ) as connected:
        yield connected
