import json
from pathlib import Path

import pytest

from sun_mcp.settings import Settings
from tests.asking import SAMPLE_CALLS, ask


@pytest.fixture
def exported(tmp_path):
    """Export a call, and return the result with its path as a `Path`."""

    def saved(tool, file_format, arguments=None, **more):
        asked = {"tool": tool, "arguments": json.dumps(arguments or SAMPLE_CALLS[tool])} | more
        settings = Settings(export_dir=tmp_path)
        result = ask("export_result", settings=settings, format=file_format, **asked)
        assert Path(result["path"]).stat().st_size == result["size_bytes"]
        return result | {"path": Path(result["path"])}

    return saved


@pytest.fixture
def export(exported):
    def saved(*call, **more):
        result = exported(*call, **more)
        return result["path"], result["rows"]

    return saved
