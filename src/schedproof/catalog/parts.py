"""A problem's fast algorithm, reference and oracles, loaded on use by the problem's name."""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

from schedproof.model.answer import Solver
from schedproof.model.problem import Problem


def _part(package: str, problem: Problem) -> ModuleType:
    return import_module(f"schedproof.{package}.{problem.module}")


def fast_solver(problem: Problem) -> Solver:
    solver: Solver = _part("fast", problem).solve
    return solver


def fast_variants(problem: Problem) -> dict[str, Solver]:
    """Return the other fast algorithms that ship for a problem."""
    return dict(getattr(_part("fast", problem), "VARIANTS", {}))


def reference_solver(problem: Problem) -> Solver:
    solver: Solver = _part("reference", problem).solve
    return solver


def oracles(problem: Problem) -> dict[str, Solver]:
    return dict(_part("oracles", problem).ORACLES)
