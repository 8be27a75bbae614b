"""The maximum-cost solvers, on any cost functions and on tables of lines."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial

from schedproof.proofs.bounded.answers import require_optimal, run_solver
from schedproof.proofs.bounded.costs import Cost, any_curves, any_functions, any_lines
from schedproof.proofs.bounded.inputs import Data, draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Subject

SPEEDS = ((1,), (1, 1), (1, 2), (Fraction(3, 2), 1), (2, 7, 3))


def with_costs(path: Path, program: Program, problem: str, cost: list[Cost]) -> Data:
    """Any instance with these costs, on each of `SPEEDS` or on 1 to n + 1 machines if it can."""
    settings: dict[str, object] = {}
    if problem == "uniform-unit":
        speeds = path.choose("speeds", SPEEDS)
        settings = {"speeds": speeds, "machines": len(speeds)}
    elif problem == "unit-max-cost":
        settings = {"machines": path.choose("machines", range(1, len(cost) + 2))}
    return draw(path, program, problem, len(cost), fixed={"cost": cost}, settings=settings)


def _solves(
    problem: str,
    costs: Callable[[Path, int], list[Cost]],
    path: Path,
    program: Program,
    jobs: int,
    variant: str | None = None,
) -> None:
    data = with_costs(path, program, problem, costs(path, jobs))
    require_optimal(path, program, data, run_solver(program, data, variant))


def _functions(problem: str, covers: str) -> Subject:
    covers = f"`solve` by {covers}, with any nondecreasing cost functions"
    return Subject(problem, [problem], covers, [partial(_solves, problem, any_functions)])


def _tables(problem: str, covers: str, *variants: str) -> Subject:
    parts = [partial(_solves, problem, any_curves, variant=name) for name in (None, *variants)]
    covers = f"{covers} on tables of lines, each cost one of four shapes plus any integer"
    return Subject(f"{problem}-tables", [problem], covers, parts, {"guarded": 1})


def _lines(problem: str, covers: str, *variants: str) -> Subject:
    parts = [partial(_solves, problem, any_lines, variant=name) for name in (None, *variants)]
    covers = f"{covers} on all linear costs with whole coefficients"
    return Subject(f"{problem}-lines", [], covers, parts, {"guarded": 1}, "integer")


SUBJECTS = (
    _lines("max-cost", "the kinetic and the scanning rule", "scanning"),
    _lines("preemptive-max-cost", "BLLRK"),
    _functions("max-cost", "Lawler's rule on all durations and precedence graphs"),
    _tables("max-cost", "the kinetic and the scanning rule", "scanning"),
    _functions("preemptive-max-cost", "BLLRK on all times and precedence graphs"),
    replace(_tables("preemptive-max-cost", "BLLRK"), problems=[]),
    _functions("critical-path", "earliest starts on all times and precedence graphs"),
    _functions("uniform-unit", "Lawler's rule on five lists of speeds"),
    _tables("uniform-unit", "the kinetic and the scanning rule", "scanning"),
    _functions("unit-max-cost", "blocks of slots on all releases and 1 to n + 1 machines"),
    _tables("unit-max-cost", "blocks of slots"),
)
