"""Rules of the source that no linter checks."""

import ast
from collections import Counter

from tests.processes import ROOT


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_bytes()) for path in (ROOT / "sun_mcp").rglob("*.py"))
    names = Counter(
        node.name.lstrip("_")
        for tree in trees
        for node in tree.body
        if isinstance(node, ast.ClassDef)
    )
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []
