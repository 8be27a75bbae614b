"""The endless streams of instances that `generate` writes. Each depends on its seed alone."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from schedproof.catalog.checking import compare_with_certified
from schedproof.catalog.solving import is_decided, require_valid, solve
from schedproof.checker.answers import stated_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import describe
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import all_problems
from schedproof.testing.auditing.cases import known_cases, large_cases, small_case
from schedproof.testing.auditing.corpus import Entry
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.dice import SeededDice
from schedproof.testing.families import known_families
from schedproof.testing.generators import draw_instance

_MOST_REFUSALS = 1000
_SECONDS_TO_CONFIRM = 10
_JOBS_OF_A_FAMILY = 20
_JOBS_WHERE_HARD = 20


def sized(scope: Scope, jobs: int, seed: int, limited: bool) -> Iterator[Entry]:
    """Draw instances of one size in the style of Carlier's family, or up to the scope's value."""
    scope = replace(scope, max_jobs=max(1, jobs))
    if not limited:
        scope = replace(scope, max_value=50 * 18 * max(1, jobs))
    shape = scope.shape(jobs, jobs, 50, 18 * max(1, jobs))
    if limited:
        shape = scope.shape(jobs, jobs, scope.max_value)
    as_drawn = not jobs or (scope.asked is None and scope.layout == "json" and not limited)
    refusals = 0
    for number in count():
        drawn = draw_instance(SeededDice(f"{seed}/{number}"), scope.problem, shape)
        instance = drawn if as_drawn else scope.fitted(drawn)
        refusals = refusals + 1 if instance is None else 0
        if refusals > _MOST_REFUSALS:
            raise InputError(f"no instance of {jobs} jobs was found within these limits")
        if instance is not None:
            yield instance, None


def mixed(scope: Scope, seed: int) -> Iterator[Entry]:
    """Mix known hard, small aimed and large instances, all different."""
    searched = scope.problem.hard and scope.problem.name != "rpq"
    ceiling = min(scope.max_jobs, _JOBS_WHERE_HARD) if searched else scope.max_jobs
    known, large = known_cases(scope), large_cases(scope, seed, lambda: ceiling)
    dice, seen, refusals = SeededDice(f"{seed}/corpus"), set[Instance](), 0
    while refusals < _MOST_REFUSALS:
        drawn = next(known, None) if len(seen) % 4 == 1 else None
        if drawn is None:
            wide = len(seen) % 10 == 9 and not refusals
            drawn = next(large) if wide else small_case(dice, scope)
        instance, refusals = scope.fitted(altered(drawn, upper_bound=None)), refusals + 1
        if instance is not None and instance not in seen:
            seen.add(instance)
            refusals = 0
            yield instance, None
    raise InputError(f"only {len(seen)} different instances were found within these limits")


def constructed(problem: Problem, family: str, jobs: int | None, seed: int) -> Iterator[Entry]:
    """Build instances of about this many jobs, each with the answer that it was built to have."""
    families = known_families(problem)
    if family not in families:
        offered = [
            f"{entry.name} has {', '.join(names)}"
            for entry in ([problem] if families else all_problems())
            if (names := known_families(entry))
        ]
        raise InputError("; ".join([f"{problem.name} has no family {describe(family)}", *offered]))
    size = _JOBS_OF_A_FAMILY if jobs is None else jobs
    return (families[family](SeededDice(f"{seed}/{number}"), size) for number in count())


def certified(instance: Instance, known: Answer | None, time_limit: float | None) -> Answer:
    """Solve and check. A known answer must agree, and stands in if the time runs out."""
    if known is None:
        return solve(instance, time_limit=time_limit)
    known = replace(known, problem=instance.definition.notation)
    if known.certificate is not None:
        require_valid(instance, known, "constructed")
        return known
    ours = solve(instance, time_limit=_SECONDS_TO_CONFIRM if time_limit is None else time_limit)
    try:
        compare_with_certified(known, stated_value(instance, known), ours)
    except RejectionError as rejection:
        raise SelfCheckError(f"the answer known by construction fails: {rejection}") from None
    except UndecidedError:
        pass
    return ours if is_decided(ours) else known
