import gc
import os

import pytest
from hypothesis import HealthCheck, settings

# Each worker has one core. This must be set before numpy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the garbage collector from walking the imported libraries again and again."""
    gc.collect()
    gc.freeze()


@pytest.fixture
def anyio_backend():
    return "asyncio"


@pytest.fixture(autouse=True)
def no_settings_from_the_host(monkeypatch, tmp_path_factory):
    for name in [name for name in os.environ if name.startswith("SUN_MCP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("SUN_MCP_SITES_DIR", str(tmp_path_factory.getbasetemp() / "own sites"))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A folder that a module's tests share, so that property tests can use it too."""
    return tmp_path_factory.mktemp("files")
