"""Gathering lower bounds one at a time, so that a time limit keeps those that were checked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from schedproof.catalog.overtime import FINISHING, in_time
from schedproof.checker.bounds import is_unbroken, verify_bounds
from schedproof.checker.evidence import RejectionError
from schedproof.checker.resources.energy import on_grid
from schedproof.fast.engine.choice import timed_by
from schedproof.fast.resources.lower_bounds import Certified
from schedproof.model.answer import Verdict
from schedproof.model.bounds import Bounds
from schedproof.model.clock import Clock
from schedproof.model.errors import SelfCheckError, UndecidedError
from schedproof.model.numbers import INFINITY
from schedproof.model.problems.notation import SUMS
from schedproof.model.problems.registry import family_of, find_problem
from schedproof.model.shop import SHOPS, Subject


def gather(
    subject: Subject, source: Iterator[tuple[str, Certified]], clock: Clock, check: bool
) -> tuple[Bounds, Verdict | None]:
    """Return the bounds that a source gives in time, and with `check` why the best one holds."""
    kept: dict[str, tuple[Certified, Verdict | None]] = {}

    def take_all() -> None:
        for name, found in source:
            twins = (verdict for other, verdict in kept.values() if other is found)
            verdict = next(twins, None)
            if check and verdict is None:
                verdict = require_proved(subject, _bounds(subject, {name: found}))
            kept[name] = found, verdict

    with suppress(UndecidedError), timed_by(clock):
        in_time(clock, FINISHING, take_all)
    bounds = _bounds(subject, {name: found for name, (found, _) in kept.items()})
    if not kept:
        return bounds, require_proved(subject, bounds)
    return bounds, max(kept.values(), key=lambda row: row[0].value)[1]


def require_proved(subject: Subject, bounds: Bounds) -> Verdict:
    try:
        return Verdict(True, verify_bounds(subject, bounds))
    except RejectionError as rejection:
        raise SelfCheckError(f"a lower bound failed its check: {rejection}") from None


def notation_of(subject: Subject) -> str:
    """Name the problem in bounds. A job shop or a project has one name, as a `Shop` or not."""
    return subject.problem if subject.problem in SHOPS else find_problem(subject.problem).notation


def _bounds(subject: Subject, named: dict[str, Certified]) -> Bounds:
    best = max((found.value for found in named.values()), default=-INFINITY)
    problem = find_problem(subject.problem)
    whole = family_of(problem) == "shops" and problem.parsed.objective not in SUMS
    return Bounds(
        on_grid(subject, best) if whole or is_unbroken(subject) else best,
        {name: found.value for name, found in named.items()},
        {name: found.certificate for name, found in named.items()},
        problem=notation_of(subject),
    )
