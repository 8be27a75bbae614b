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
from schedproof.model.answer import Verdict
from schedproof.model.bounds import Bounds
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, UndecidedError
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import INFINITY, Infinity, describe
from schedproof.model.problems.registry import find_problem
from schedproof.model.shop import Shop, Subject, has_one_speed, one_machine

# The bounds that cost more than O(n log n) are left out above these numbers of jobs on a resource.
MOST_JOBS_TO_ADJUST = 500
MOST_JOBS_FOR_FLOWS = 200


def bound(
    instance: Instance | Shop, *, check: bool = True, time_limit: float | None = None
) -> Bounds:
    """Return lower bounds on the objective, each with a certificate. docs/bounds.md names them.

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
    if len(subject) and has_one_speed(subject):
        if impossible := excess_demand(subject):
            yield "demand", impossible
            return
        yield from _on_resources(subject, clock)
    elif has_one_speed(subject):
        yield "jpps", Certified(0, TRIVIAL)
    if isinstance(subject, Shop):
        return
    problem = subject.definition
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


def _on_resources(subject: Subject, clock: Clock) -> Iterator[tuple[str, Certified]]:
    views = own_views(subject)
    found = pseudo_preemptive(subject, views, clock)
    if subject.problem == "project":
        yield "critical_path", pseudo_preemptive(subject, (), clock)
    yield "preemptive" if subject.problem == "job-shop" else "jpps", found
    if isinstance(subject, Shop) and subject.problem == "job-shop":
        yield "one_machine", strongest(_machines_alone(subject, clock))
    if subject.problem in ("project", "cumulative"):
        relaxed = pseudo_preemptive(subject, k_machine_views(subject), clock)
        found = strongest([found, relaxed])
        yield "k_machine", relaxed
    small = all(len(view.resource.jobs) <= MOST_JOBS_TO_ADJUST for view in views)
    if not small or not is_unbroken(subject) or isinstance(found.value, Infinity):
        return
    if refuted := destructive(subject, found.value, clock):
        yield "destructive", refuted


def _machines_alone(shop: Shop, clock: Clock) -> Iterator[Certified]:
    for number, resource in enumerate(shop.resources):
        value, inner = _solved(one_machine(shop, resource), clock)
        yield Certified(value, Certificate(kind="one-machine", resource=number, certificate=inner))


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
