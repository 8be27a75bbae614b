"""The catalog's tables and the checker's list the same problems, and load only what is used."""

import subprocess
import sys
from importlib import import_module

import pytest

from schedproof.catalog.parts import parts_of
from schedproof.checker.rules import rules_of
from schedproof.model.problems.registry import FAMILIES, all_problems_and_pairs, family_of


@pytest.mark.parametrize("family", FAMILIES)
def test_every_problem_has_its_parts(family):
    problems = [entry for entry in all_problems_and_pairs() if family_of(entry) == family]
    names = {problem.name for problem in problems}
    assert set(import_module(f"schedproof.catalog.families.{family}").PARTS) == names
    assert set(import_module(f"schedproof.checker.{family}.rules").RULES) == names
    for problem in problems:
        parts = parts_of(problem)
        assert parts.checker() is rules_of(problem)
        assert parts.fast().__module__.startswith(f"schedproof.fast.{family}.")
        assert parts.reference().__module__.startswith(f"schedproof.reference.{family}.")
        assert parts.oracles()


def test_a_solve_loads_no_other_part_or_family():
    program = (
        "import sys; from schedproof import Instance, Job, solve\n"
        "solve(Instance('preemptive-rpq', [Job('a', 1)])); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert "schedproof.fast.one_machine.preemptive_rpq" in loaded
    for name in ("reference", "oracles", "fast.parallel", "fast.one_machine.rpq", "checker.delays"):
        assert f"schedproof.{name}" not in loaded
