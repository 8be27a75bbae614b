"""Put the checker's labelled mutants through its proofs. A refutation means that a label is wrong.

Example: python proofs_tests/mutation/prove_survivors.py checker.one_machine.proof_tree
"""

from __future__ import annotations

import re
import sys
import tomllib
from collections import Counter
from textwrap import indent

from mutants import Mutant, mutants_of
from run import HERE, read_labels

from schedproof.model.clock import Clock
from schedproof.proofs.bounded.program import Edit
from schedproof.proofs.bounded.proving import all_subjects, prove

# The subjects that run a module or a function of the checker, each with its number of jobs.
SUBJECTS = {
    "answers": {"verdict": 1},
    "bounds": {"bounds": 1, "relaxations": 2},
    "position.common_due_date": {"position-costs": 2, "due-date-prices": 2},
    "parallel.critical_path": {"path": 3},
    **{f"delays.{name}": {"delay-tree": 2} for name in ("proof_tree", "network", "replay")},
    **{f"resources.{name}": {"energy": 2} for name in ("energy", "work_bounds")},
    **{f"resources.{name}": {"resource-proof": 2} for name in ("steps", "branches", "replay")},
    "position.envelope": {"linear-prices": 2, "due-date-prices": 1},
    "delays.layers": {"layers": 3},
    "objectives": {"limits": 2},
    "one_machine.set_bounds": {"window": 2, "job-set": 3},
    "parallel.preemptive": {"cut": 2, "duals": 1, "lone-job": 2},
    "parallel.preemptive.read_grid": {"cut-rivals": 2},
    "parallel.supply": {"cut": 2, "duals": 1, "lone-job": 2},
    "parallel.supply.window_below": {"cut-rivals": 2},
    "position.prices": {"position-costs": 2, "two-machine-prices": 2},
    "one_machine.proof_tree": {"proof-tree": 2},
    "resources.resource_proof": {"resource-proof": 2},
    "schedules": {"pieces": 2, "unrelated": 1, "capacity": 1, "limits": 2},
    **{f"position.{name}": {"slotted-prices": 1} for name in ("slotted", "curves", "levels")},
    "position.overload": {"overload": 2},
    "position.two_machines": {"two-machine-prices": 2},
    "one_machine.two_releases": {"two-thresholds": 2},
    "one_machine.two_releases.front_loads": {"front-loads": 2},
    "parallel.unit_jobs": {"slots": 3, "unit-window": 2, "job-set": 3},
}
# Messages, and limits on size. Neither can make the checker accept something false.
_UNTRIED = re.compile(r'f"|dearest|_MOST_BITS|max\(cost')


def as_edit(mutant: Mutant) -> Edit | None:
    """Replace a function from the changed line on. Constants and signatures are left out."""
    old, new = (text.splitlines(keepends=True) for text in (mutant.original, mutant.source))
    first = next(
        k for k, (kept, changed) in enumerate(zip(old, new, strict=False)) if kept != changed
    )
    if not first or not mutant.source.startswith("def ") or _UNTRIED.search(mutant.line):
        return None
    margin = "    " * mutant.unit.count(".")
    old_text, new_text = (indent("".join(lines[first:]), margin) for lines in (old, new))
    return Edit(f"{mutant.module}.{mutant.unit.rpartition('.')[2]}", old_text, new_text)


def outcome_of(mutant: Mutant) -> str:
    module, edit = mutant.module.removeprefix("checker."), as_edit(mutant)
    subjects = SUBJECTS.get(f"{module}.{mutant.unit}") or SUBJECTS.get(module)
    if edit is None or subjects is None:
        return "left out"
    for name, jobs in subjects.items():
        outcome = prove(all_subjects()[f"checker-{name}"], jobs, Clock(120), [edit])
        if outcome.status != "proved":
            print(outcome.status, mutant.unit, mutant.mutated, outcome.reason, sep="\t", flush=True)
            return outcome.status
    return "proved"


def main(names: list[str]) -> int:
    labels, total = read_labels(), Counter[str]()
    groups = tomllib.loads((HERE / "groups.toml").read_text()).values()
    modules = [name for group in groups for name in group["modules"] if name.startswith("checker.")]
    for module in names or modules:
        counts = Counter(
            outcome_of(mutant)
            for mutant in mutants_of(module, kernels_only=False)
            if (f"{module}.{mutant.unit}", mutant.line, mutant.mutated) in labels
        )
        print(module, dict(counts), flush=True)
        total += counts
    print("in all", dict(total))
    return 1 if total["refuted"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
