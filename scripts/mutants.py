"""Find gaps in the tests, by planting one fault at a time: `make mutants`.

Cosmic Ray makes the faults. Each meets the quickest of the tests that run its line, in a copy of
the project, so the score is a floor. There is no pass mark, since many faults change nothing that
matters: read the survivors. Needs a POSIX system.
"""

import argparse
import difflib
import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names
from coverage import CoverageData

ROOT = Path(__file__).resolve().parent.parent
CONTROLS, TESTS_S, HUNG_S = 4, 45.0, 240.0
# With --subtle: only slips that a programmer makes, since many others, such as + to >>, crash.
SWAPS = {
    "Binary": "Add_Sub Sub_Add Mul_Div Div_Mul FloorDiv_Div Mod_Mul Pow_Mul BitAnd_BitOr",
    "Comparison": "Lt_Gt Gt_Lt LtE_GtE GtE_LtE Lt_LtE Gt_GtE Eq_NotEq NotEq_Eq Is_IsNot IsNot_Is",
    "Unary": "Delete_Not Delete_USub Delete_Invert",
}
SUBTLE = [
    *(f"Replace{kind}Operator_{swap}" for kind, swaps in SWAPS.items() for swap in swaps.split()),
    *("AddNot", "NumberReplacer", "ZeroIterationForLoop", "ReplaceBreakWithContinue"),
    *("ReplaceAndWithOr", "ReplaceOrWithAnd", "ReplaceTrueWithFalse", "ReplaceFalseWithTrue"),
]
# Two operators need settings. Nearly every | is in a type, where any change stops the import.
LEFT_OUT = ("Variable", "ReplaceBinaryOperator_BitOr")
# Coverage sees neither a subprocess nor what a declaration does once it has been imported.
UNSEEN = ("tests/server/", "tests/command/", "tests/test_api.py")
SCHEMAS = "tests/server/test_listing.py"


class Mutant(NamedTuple):
    file: str
    line: int
    operator: str
    occurrence: int


def sample(count: int, seed: int, subtle: bool) -> list[Mutant]:
    """Of all mutants. If subtle, of all spots, however many ways each can be changed."""
    every = sorted(name.removeprefix("core/") for name in operator_names())
    names = SUBTLE if subtle else [name for name in every if not name.startswith(LEFT_OUT)]
    by_spot = defaultdict(list)
    operators = {name: get_operator(f"core/{name}")() for name in names}
    for path in sorted(ROOT.glob("sun_mcp/**/*.py")):
        file = path.relative_to(ROOT).as_posix()
        nodes = list(ast_nodes(get_ast(path.read_text("utf-8"))))
        for name, operator in operators.items():
            starts = [start for node in nodes for start, _ in operator.mutation_positions(node)]
            for occurrence, start in enumerate(starts):
                by_spot[file, start].append(Mutant(file, start[0], name, occurrence))
    draw = random.Random(seed)
    if not subtle:
        return draw.sample([mutant for ways in by_spot.values() for mutant in ways], count)
    return [draw.choice(ways) for ways in draw.sample(list(by_spot.values()), count)]


def failure(folder: Path, *words: str, limit_s: float | None = None) -> str | None:
    """What pytest says, unless every test passes."""
    with subprocess.Popen(
        [sys.executable, "-m", "pytest", "--quiet", "--exitfirst", *words],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            said, _ = process.communicate(timeout=limit_s)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            print("The tests hang, which counts as a catch.", flush=True)
            return "It hangs."
    return said if process.returncode else None


class Trials:
    """A copy of the project, with how long each test takes and which lines it runs."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        tracked = subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines()
        for file in tracked:
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / file, folder / file)
        words = "--numprocesses=auto --ignore=tests/outside --junitxml=times.xml --cov-report="
        if said := failure(folder, *words.split(), "--cov=sun_mcp", "--cov-context=test"):
            sys.exit(f"{said}\nThe tests fail with no fault planted.")
        self._coverage = CoverageData(str(folder / ".coverage"))
        self._coverage.read()
        self._taken_s: dict[str, float] = defaultdict(float)
        for case in ElementTree.parse(folder / "times.xml").iter("testcase"):
            test = f"{case.get('classname', '').replace('.', '/')}.py::{case.get('name')}"
            self._taken_s[test.partition("[")[0]] += float(case.get("time", 0))

    def tests_for(self, mutant: Mutant) -> list[str]:
        by_line = self._coverage.contexts_by_lineno(str(self._folder / mutant.file))
        of_line = _tests_in(by_line.get(mutant.line, []))
        of_file = _tests_in([context for contexts in by_line.values() for context in contexts])
        unseen = {test for test in self._taken_s if test.startswith(UNSEEN)}
        name, chosen, left_s = Path(mutant.file).stem, [], TESTS_S
        schemas = {test for test in unseen if test.startswith(SCHEMAS)}
        for group in (schemas, of_line or of_file, unseen):
            for test in sorted(group, key=lambda each: (name not in each, self._taken_s[each])):
                if self._taken_s[test] <= left_s and test not in chosen:
                    chosen.append(test)
                    left_s -= self._taken_s[test]
        return sorted(chosen, key=lambda each: (name not in each, each))

    def check_control(self, tests: list[str]) -> None:
        """A selection that fails by itself would count as a catch."""
        if said := failure(self._folder, *tests):
            sys.exit(f"{said}\nA selection of tests fails with no fault planted.")

    def survivor(self, mutant: Mutant, tests: list[str]) -> str | None:
        """The changed lines, if no test fails."""
        sound = (self._folder / mutant.file).read_text("utf-8")
        faulty = mutate_code(sound, get_operator(f"core/{mutant.operator}")(), mutant.occurrence)
        with tempfile.TemporaryDirectory() as scratch:
            folder = shutil.copytree(self._folder, Path(scratch, "project"))
            (folder / mutant.file).write_text(faulty, "utf-8")
            if failure(folder, *tests, limit_s=HUNG_S):
                return None
        changes = list(difflib.unified_diff(sound.splitlines(), faulty.splitlines(), n=0))[3:]
        return "\n".join([f"{mutant.file}:{mutant.line}", *changes])


def _tests_in(contexts: list[str]) -> set[str]:
    """A test stands for all its parameters."""
    return {context.rpartition("|")[0].partition("[")[0] for context in contexts if context}


def main(count: int, seed: int, subtle: bool) -> None:
    mutants, caught = sample(count, seed, subtle), count
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        trials = Trials(Path(folder).resolve())
        tests = list(map(trials.tests_for, mutants))
        list(pool.map(trials.check_control, tests[:CONTROLS]))
        for survivor in filter(None, pool.map(trials.survivor, mutants, tests)):
            print(survivor, flush=True)
            caught -= 1
    print(f"\nCaught {caught} of {count} ({caught / count:.1%}), with seed {seed}.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--subtle", action="store_true", help="a harder sample")
    main(**vars(parser.parse_args()))
