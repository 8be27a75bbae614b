"""Mutating every function that is proved for all sizes, to see whether its contract notices.

    python proofs_tests/contract_mutants.py [THEOREM...]

A mutant is noticed if a generated case breaks its contract, or else if Z3 does not prove it. The
others survive, and each needs a reason in proofs/all_sizes/survivors/.
"""

import ast
import sys
import tomllib
from collections import Counter
from copy import deepcopy
from pathlib import Path
from typing import NamedTuple

from schedproof.proofs.all_sizes.proving import all_theorems, first_failure, theorems_named
from schedproof.proofs.all_sizes.reading import (
    RefusedError,
    Specification,
    foundations,
    heading,
    specification_of,
)
from schedproof.proofs.all_sizes.trials import Trials, ViolationError
from schedproof.proofs.all_sizes.verifier.solving import ATTEMPTS

LABELS = Path(__file__).parent / "proofs" / "all_sizes" / "survivors"
_PAIRS = (
    (ast.Add, ast.Sub),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.And, ast.Or),
)
SWAPS = {old: new for pair in _PAIRS for old, new in (pair, pair[::-1])} | {ast.Mult: ast.Add}
_CALLS = {"min": "max", "max": "min"}


class Mutant(NamedTuple):
    """`original` is the operator that changed, and `line` the statement as it is now."""

    theorem: object
    original: object
    line: str
    tree: ast.FunctionDef

    @property
    def label(self):
        return f"{self.theorem.name}: {self.line}"


def _changes(node):
    """Yield what to change in a node, and a function that does it to a copy of that node."""
    if type(getattr(node, "op", None)) in SWAPS:
        yield type(node.op), lambda copy: setattr(copy, "op", SWAPS[type(node.op)]())
    for at, operator in enumerate(getattr(node, "ops", ())):
        if new := SWAPS.get(type(operator)):
            yield type(operator), lambda copy, at=at, new=new: copy.ops.__setitem__(at, new())
    if isinstance(node, ast.Name) and node.id in _CALLS:
        yield node.id, lambda copy: setattr(copy, "id", _CALLS[node.id])


def mutants_of(theorem):
    """Yield each change of one operator. What is raised only words a verdict, and is left alone."""
    tree = specification_of(theorem).code.tree
    raised = {
        id(part)
        for node in ast.walk(tree)
        if isinstance(node, ast.Raise)
        for part in ast.walk(node)
    }
    for index, node in enumerate(ast.walk(tree)):
        for original, change in () if id(node) in raised else _changes(node):
            copy = deepcopy(tree)
            changed = list(ast.walk(copy))[index]
            change(changed)
            around = [
                each
                for each in ast.walk(copy)
                if isinstance(each, ast.stmt) and changed in ast.walk(each)
            ]
            yield Mutant(theorem, original, heading(around[-1]), copy)


def unproved_goal(mutant, attempts=ATTEMPTS):
    """Return why the verifier does not prove a mutant, or None if it does."""
    try:
        return first_failure(Specification(mutant.theorem, mutant.tree), attempts)[1]
    except RefusedError as refusal:
        return f"the verifier refuses {refusal}"


def breaks_on_a_case(mutant):
    users = (
        each
        for each in all_theorems().values()
        if each.cases and mutant.theorem in foundations(each)
    )
    try:
        trials = Trials(Specification(mutant.theorem, mutant.tree))
        trials.run_cases(mutant.theorem if mutant.theorem.cases else next(users), 30)
    except (ViolationError, RefusedError):
        return True
    return False


def labelled():
    files = (tomllib.loads(path.read_text()) for path in LABELS.glob("*.toml"))
    return {label for file in files for group in file["survivors"] for label in group["mutants"]}


def main(names):
    tally, known = Counter(), labelled()
    for theorem in (each for each in theorems_named(names) if each.code):
        for mutant in mutants_of(theorem):
            if breaks_on_a_case(mutant):
                tally["broken on a case"] += 1
            elif unproved_goal(mutant, ATTEMPTS[:3]):
                tally["not proved"] += 1
            else:
                tally["labelled" if mutant.label in known else "without a label"] += 1
                if mutant.label not in known:
                    print(mutant.label, flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in tally.items()))
    return int("without a label" in tally)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
