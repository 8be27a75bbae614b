"""Which question a result is judged on. The instance sets it, and never the result."""

from __future__ import annotations

from typing import Literal, TypeAlias

from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Answer
from schedproof.model.bounds import Bounds, Tightening
from schedproof.model.instance import Instance, settings_of
from schedproof.model.problems.registry import resolve

Result: TypeAlias = Answer | Bounds | Tightening


def kind_of(result: Result) -> Literal["answer", "bounds", "tightening"]:
    if isinstance(result, Answer):
        return "answer"
    return "bounds" if isinstance(result, Bounds) else "tightening"


def is_certified(result: Result) -> bool:
    """Tell whether a result brings its own evidence, or claims nothing that needs any."""
    if isinstance(result, Bounds):
        return bool(result.certificates)
    silent = isinstance(result, Answer) and result.status == "unknown"
    return result.certificate is not None or (silent and vars(result)["lower_bound"] is None)


def machines_of(instance: Instance) -> int | None:
    """Return the machine count or the capacity, or None where the problem has no such number."""
    return None if instance.definition.parsed.environment in ("pinf", "ps") else instance.machines


def require_same_problem(instance: Instance, named: str | None) -> None:
    """Raise `RejectionError` if a result names another problem or another machine count."""
    if named is None:
        return
    problem, asked = resolve(named)
    if problem is not instance.definition:
        detail = f"the answer is for {named}, but the instance is {instance.problem}"
        raise RejectionError("problem", detail)
    count = instance.machines if instance.capacities is None else len(instance.capacities)
    if asked.machines not in (None, count):
        detail = f"the answer is for {named}, but the machine count is {count}"
        raise RejectionError("problem", detail)


def is_same_question(first: Instance, second: Instance) -> bool:
    """Tell whether two readings of one file allow the same schedules, at the same values."""
    return _rules(first) == _rules(second) and _data(first) == _data(second)


def _rules(instance: Instance) -> tuple[object, ...]:
    environment, _, features, objective = instance.definition.parsed
    alike = "p" if environment in ("1", "q", "cusp") else environment
    return alike, features & {"pmtn", "prmu"}, objective


def _data(instance: Instance) -> tuple[object, ...]:
    arcs = frozenset(instance.precedences)
    return settings_of(instance), instance.jobs, arcs
