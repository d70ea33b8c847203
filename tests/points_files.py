"""Saving a table of points, and reading it or exporting it through the tools."""

import csv
import io
from pathlib import Path

from tests.asking import ask, saved


def read(folder, content, **more):
    return ask("batch_solar_positions", settings=saved(folder, content), points_file="a", **more)


def exported_bytes(folder, content, **more):
    asked = {"tool": "batch_solar_positions", "arguments": {"points_file": "a"} | more}
    path = Path(
        ask("export_result", settings=saved(folder, content), **asked, format="csv")["path"]
    )
    written = path.read_bytes()
    path.unlink()
    return written


def exported(folder, content, **more):
    text = exported_bytes(folder, content, **more).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline="")))
