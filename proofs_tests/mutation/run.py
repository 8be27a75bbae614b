"""Mutation testing of the trusted code and the one-machine kernels: docs/explanation/mutation.md.

Example: python proofs_tests/mutation/run.py fast.structures.heap checker.one_machine.proof_tree

Results are kept in .schedproof/mutation.jsonl, so a run that is stopped goes on where it was.
"""

from __future__ import annotations

import argparse
import gc
import json
import sys
import tomllib
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from judging import Trial
from mutants import Mutant, mutants_of
from trials import Test, first_failure, load_tests, require_control_to_survive

from schedproof.fast.engine import choice

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
RESULTS = ROOT / ".schedproof" / "mutation.jsonl"


class Group(NamedTuple):
    """Modules that are scored together; see groups.toml."""

    name: str
    modules: list[str]
    tests: list[str]
    select: str = ""
    kernels_only: bool = False
    percent_to_kill: int = 0
    explain_all: bool = False
    probes: str = ""

    @property
    def files(self) -> list[str]:
        return sorted({str(file) for pattern in self.tests for file in ROOT.glob(pattern)})


class Result(NamedTuple):
    """`passed` holds the versions of the test files that a survivor has passed."""

    outcome: str
    killer: str
    passed: list[str]


class Runner:
    """Tries mutants against a group's tests, those that have killed most for their time first."""

    def __init__(self, tests: Sequence[Test], fresh: bool) -> None:
        self.tests, self.fresh = tests, fresh
        self.names = {test.name for test in tests}
        self.kills: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        rows = map(json.loads, RESULTS.read_text().splitlines() if RESULTS.exists() else ())
        self.known = {key: Result(*result) for key, *result in rows}

    def outcome(self, mutant: Mutant) -> str:
        result = self.known.get(mutant.key, Result("new", "", []))
        if self.fresh or result.killer not in self.names:
            tried = self._try(mutant, result.killer, [] if self.fresh else result.passed)
            if tried != result:
                with RESULTS.open("a") as file:
                    print(json.dumps([mutant.key, *tried]), file=file)
            result = tried
        self.kills[mutant.module, mutant.unit][result.killer] += 1
        return result.outcome

    def _try(self, mutant: Mutant, hint: str, passed: list[str]) -> Result:
        unit = mutant.module, mutant.unit
        tests = [test for test in self.tests if unit in test.reaches]
        if not mutant.source.startswith("def "):
            tests = list(self.tests)
        versions = sorted({test.version for test in tests})
        tests = [test for test in tests if test.version not in passed]
        kills = self.kills[unit]
        tests.sort(key=lambda test: (test.name != hint, test.seconds / (0.1 + kills[test.name])))
        outcome, killer = first_failure(mutant, tests) if tests else ("survived", "")
        return Result(outcome, killer, versions if outcome == "survived" else [])


def read_labels() -> dict[tuple[str, str, str], str]:
    """Map (module.unit, line, mutated line) to `equivalent` or `harmless`."""
    labels = {}
    for file in sorted((HERE / "survivors").glob("*.toml")):
        for label, entries in tomllib.loads(file.read_text()).items():
            for entry in entries:
                for unit, line, *changes in entry["mutants"]:
                    labels |= {(unit, line, mutated): label for mutated in changes}
    return labels


def score(group: Group, modules: Sequence[str], fresh: bool) -> bool:
    """Print a group's table and its unexplained mutants. Return whether it meets its target."""
    runner, labels = Runner(load_tests(group.files, group.select), fresh), read_labels()
    columns = "killed", "timeout", "equivalent", "harmless", "survived", "invalid"
    total, rows, mislabelled = Counter[str](), [], False
    for module in modules:
        counts, mutants = Counter[str](), list(mutants_of(module, group.kernels_only))
        gc.freeze()
        if mutants:
            require_control_to_survive(mutants[0], runner.tests)
        for mutant in mutants:
            outcome = runner.outcome(mutant)
            place = f"{module}.{mutant.unit}", mutant.line, mutant.mutated
            if outcome == "survived":
                outcome = labels.get(place, outcome)
            elif place in labels:
                mislabelled = True
                print("labelled, yet killed", *place, sep="\t", flush=True)
            if outcome == "survived":
                print("survived", *place, sep="\t", flush=True)
            counts[outcome] += 1
        total += counts
        rows.append([f"`{module}`", len(mutants), *(counts[name] for name in columns)])
    rows.append([group.name, total.total(), *(total[name] for name in columns)])
    for row in (["Module", "Mutants", *map(str.title, columns)], ["---"] * 8, *rows):
        print("|", " | ".join(map(str, row)), "|")
    dead = total["killed"] + total["timeout"]
    counted = dead + total["harmless"] + total["survived"]
    unexplained = group.explain_all and total["survived"] > 0
    met = 100 * dead >= group.percent_to_kill * counted and not unexplained and not mislabelled
    verdict = "target met" if met else "TARGET MISSED"
    print(f"{group.name}: {dead} of the {counted} that are not equivalent die; {verdict}\n")
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("modules", nargs="*", help="modules or groups (default: all)")
    parser.add_argument("--fresh", action="store_true", help="try every mutant again")
    parser.add_argument("--keep", action="store_true", help="save each new witness as a test")
    options = parser.parse_args()
    table = tomllib.loads((HERE / "groups.toml").read_text())
    groups = [Group(name, **fields) for name, fields in table.items()]
    known = {name for group in groups for name in (group.name, *group.modules)}
    if unknown := set(options.modules) - known:
        parser.error(f"groups.toml has no {', '.join(sorted(unknown))}")
    RESULTS.parent.mkdir(exist_ok=True)
    choice.INT64_MAX = -1  # Nothing fits, so every kernel runs interpreted, as the mutant.
    wanted, met = set(options.modules) or known, True
    for group in groups:
        if modules := [name for name in group.modules if wanted & {name, group.name}]:
            if group.probes:
                trial = Trial(modules, group.files, group.select, group.probes, options.keep)
                met &= trial.score(group.name, options.fresh)
            else:
                met &= score(group, modules, options.fresh)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
