"""Whether the tool list alone leads a model to the right call, first time.

    python -m benchmarks.tool_choice > brief.txt      what to give a model, and nothing else
    python -m benchmarks.tool_choice calls.jsonl      score what it wrote

The expected calls in questions.jsonl are model-labelled. A call is right when it names the expected
tool, and the result's field `same` equals the expected call's.
"""

import json
import random
import sys
from pathlib import Path
from typing import Any

from sun_mcp.framework.declaration import Call
from sun_mcp.framework.schema import input_schema
from sun_mcp.refusal import Refusal
from sun_mcp.server.app import INSTRUCTIONS
from sun_mcp.tools import TOOLS


def read_lines(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text("utf-8").splitlines() if line.strip()]


def questions() -> list[dict[str, Any]]:
    """Shuffled, because the file's order gives the tool away."""
    listed = read_lines(Path(__file__).with_name("questions.jsonl"))
    random.Random(1).shuffle(listed)
    return listed


def print_brief() -> None:
    print(INSTRUCTIONS, "\n")
    for tool in TOOLS.values():
        print(tool.name, tool.description, json.dumps(input_schema(tool.request)), "", sep="\n")
    print('For each question, in order, write one line: {"tool": ..., "arguments": {...}}\n')
    for number, case in enumerate(questions(), start=1):
        print(f"{number}. {case['question']}")


def outcome(call: dict[str, Any], field: str) -> object:
    tool = TOOLS[call["tool"]]
    return tool.run(tool.parse(call["arguments"]), Call()).result.model_dump()[field]


def fault_in(call: dict[str, Any], case: dict[str, Any]) -> str | None:
    if call["tool"] != case["tool"]:
        return f"expected {case['tool']}"
    expected = outcome(case, case["same"])
    try:
        return None if outcome(call, case["same"]) == expected else f"{case['same']} differs"
    except Refusal as refusal:
        return str(refusal)


def score(calls: list[dict[str, Any]]) -> None:
    right = 0
    for case, call in zip(questions(), calls, strict=True):
        if fault := fault_in(call, case):
            print(case["question"], json.dumps(call), fault, sep="\n    ")
        right += not fault
    print(f"{right} of {len(calls)} right first time.")


if __name__ == "__main__":
    if sys.argv[1:]:
        score(read_lines(Path(sys.argv[1])))
    else:
        print_brief()
