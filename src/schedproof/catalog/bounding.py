"""Certified lower bounds for every problem, and for job shops and projects."""

from __future__ import annotations

from collections.abc import Iterator

from schedproof.catalog.parts import parts_of
from schedproof.catalog.solving import run_solver, start_clock
from schedproof.catalog.timed_bounds import gather
from schedproof.catalog.timed_bounds import notation_of as notation_of
from schedproof.catalog.timed_bounds import require_proved as require_proved
from schedproof.checker.bounds import is_unbroken
from schedproof.fast.resources.lower_bounds import (
    Certified,
    destructive,
    excess_demand,
    pseudo_preemptive,
    strongest,
)
from schedproof.fast.resources.relaxations import k_machine_views, own_views
from schedproof.fast.shops.bounds import (
    MOST_JOBS_TO_ADJUST,
    quick_bounds,
    searched_bounds,
    swept_bounds,
)
from schedproof.fast.shops.classical import floored, sorting_rules
from schedproof.model.answer import Verdict
from schedproof.model.bounds import Bounds
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, UndecidedError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import INFINITY, Extended, Infinity, describe
from schedproof.model.operations import operations_of, relaxation
from schedproof.model.problems.registry import family_of, find_problem
from schedproof.model.shop import SHOPS, Shop, Subject, has_one_speed

# The bound with preemption costs more than O(n log n), and is left out on more jobs.
MOST_JOBS_FOR_FLOWS = 200


def bound(
    instance: Instance | Shop, *, check: bool = True, time_limit: float | None = None
) -> Bounds:
    """Return lower bounds on the objective, each with a certificate.

    docs/reference/bounds.md names them.

    Args:
        instance: An instance of any problem, a job shop or a project.
        check: Have the independent checker verify the bounds first.
        time_limit: Seconds after which `one_machine` and `destructive` give what they have.
            Any other bound is left out unless it is checked within a second more, or a tenth.

    >>> from schedproof import Job
    >>> found = bound(Instance("parallel-rpq", [Job(name, 1) for name in "abc"], machines=2))
    >>> found.bound, found.bounds["jpps"]
    (2, Fraction(3, 2))
    """
    require_subject(instance)
    return bound_within(instance, start_clock(time_limit), check)[0]


def bound_within(subject: Subject, clock: Clock, check: bool) -> tuple[Bounds, Verdict | None]:
    return gather(subject, _named(subject, clock), clock, check)


def require_subject(subject: object) -> None:
    if not isinstance(subject, Instance | Shop):
        raise InputError(f"expected an Instance or a Shop, found {describe(subject)}")


def _named(subject: Subject, clock: Clock) -> Iterator[tuple[str, Certified]]:
    if isinstance(subject, Shop):
        yield from _of_shop(subject, clock)
        return
    problem = subject.definition
    if family_of(problem) == "shops":
        yield from _of_operations(subject, clock)
        return
    if len(subject) and has_one_speed(subject):
        if impossible := excess_demand(subject):
            yield "demand", impossible
            return
        yield from _on_resource(subject, clock)
    elif has_one_speed(subject):
        yield "jpps", Certified(0, TRIVIAL)
    if not problem.hard:
        optimum = _solved(subject, clock)
        if problem.preemptive:
            yield "preemptive", optimum
        yield "optimum", optimum
    elif subject.problem in ("rpq", "rpq-deadlines"):
        name = "preemptive-rpq" if subject.problem == "rpq" else "preemptive-deadlines"
        yield "preemptive", _solved(subject, clock, name)
    elif subject.problem == "parallel-rpq" and 0 < len(subject) <= MOST_JOBS_FOR_FLOWS:
        value, inner = _solved(altered(subject, "identical-preemptive", upper_bound=None), clock)
        yield "preemptive", Certified(value, Certificate(kind="with-preemption", certificate=inner))
    elif not is_unbroken(subject):
        yield "root", _solved(subject, clock.stopped())


def _on_resource(subject: Instance, clock: Clock) -> Iterator[tuple[str, Certified]]:
    found = pseudo_preemptive(subject, own_views(subject), clock)
    yield "jpps", found
    if subject.problem == "cumulative":
        relaxed = pseudo_preemptive(subject, k_machine_views(subject), clock)
        found = strongest([found, relaxed])
        yield "k_machine", relaxed
    small = len(subject) <= MOST_JOBS_TO_ADJUST
    if not small or not is_unbroken(subject) or isinstance(found.value, Infinity):
        return
    if refuted := destructive(subject, found.value, clock):
        yield "destructive", refuted


def _of_shop(shop: Shop, clock: Clock) -> Iterator[tuple[str, Certified]]:
    if impossible := excess_demand(shop):
        yield "demand", impossible
        return
    best: Extended = -INFINITY
    for name, found in swept_bounds(shop, clock):
        best = max(best, found.value)
        yield name, found
    yield from searched_bounds(shop, best, clock)


def _of_operations(instance: Instance, clock: Clock) -> Iterator[tuple[str, Certified]]:
    """A job shop or a project without dates gets just the bounds of the same `Shop`."""
    if not len(instance):
        yield "earliest_ends", Certified(0, TRIVIAL)
        return
    operations = operations_of(instance)
    shop = relaxation(operations)
    best: Extended = -INFINITY
    for name, found in quick_bounds(operations, shop, clock):
        best = max(best, found.value)
        yield name, found
    if best == INFINITY:
        return
    if instance.problem not in SHOPS:
        for name, (_, value, certificate) in sorting_rules(operations):
            yield name, Certified(value, certificate)
    if not operations.objective.startswith("sum"):
        for name, (value, certificate) in searched_bounds(shop, best, clock):
            yield name, Certified(floored(operations, value), certificate)


def _solved(instance: Instance, clock: Clock, problem: str | None = None) -> Certified:
    """Return what a fast solver proves: the instance's own, or one that reads the same columns."""
    definition = find_problem(problem or instance.problem)
    answer = run_solver(parts_of(definition).fast(), instance, clock)
    if answer.status == "unknown" and not definition.hard:
        raise UndecidedError("the time limit passed")
    reached = {"optimal": answer.objective, "infeasible": INFINITY}
    value = reached.get(answer.status, answer.lower_bound)
    if value is None or answer.certificate is None:
        return Certified(-INFINITY, TRIVIAL)
    return Certified(value, answer.certificate)
