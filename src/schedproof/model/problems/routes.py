"""Holding the jobs' operations against the shop that they are in."""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.model.job import Operation
from schedproof.model.numbers import describe
from schedproof.model.problems.definition import Domain
from schedproof.model.problems.notation import Notation


def machines_used(routes: Sequence[Sequence[Operation]]) -> int:
    """Return the least number of machines that the operations imply."""
    return max(
        (
            len(operation.durations or ()) or (operation.machine or 0) + 1
            for route in routes
            for operation in route
        ),
        default=1,
    )


def route_fault(
    route: Sequence[Operation], first: Sequence[Operation], asked: Notation, domain: Domain
) -> str | None:
    """Say what is wrong with one job's operations. `first` has those of the first job."""
    if not route:
        return "a job needs at least one"
    for step, operation in enumerate(route):
        if asked.environment == "fj":
            fault = _choice_fault(operation, first[0], domain)
        else:
            fault = _visit_fault(operation, domain) or _flow_fault(route, step, asked)
        if fault:
            return f"operation {step + 1}: {fault}"
    if "prmu" in asked.features and len(route) != len(first):
        return f"has {len(route)}, but the first job has {len(first)}; each machine needs one"
    return None


def _choice_fault(operation: Operation, first: Operation, domain: Domain) -> str | None:
    if operation.durations is None:
        return "a flexible job shop needs `durations`: one a machine, and null where it cannot run"
    found, expected = len(operation.durations), len(first.durations or ())
    if found != expected:
        return f"durations: has {found} entries, but the first job's first operation has {expected}"
    faults = (domain.fault(duration) for duration in operation.durations if duration is not None)
    return next((f"durations: {fault}" for fault in faults if fault), None)


def _visit_fault(operation: Operation, domain: Domain) -> str | None:
    if operation.duration is None:
        return "needs a `machine` and a `duration`; for `durations` use flexible-job-shop"
    fault = domain.fault(operation.duration)
    return fault and f"duration: {fault}"


def _flow_fault(route: Sequence[Operation], step: int, asked: Notation) -> str | None:
    machine = route[step].machine or 0
    if "prmu" in asked.features and machine != step:
        rule = f"a permutation flow shop takes the machines in turn, so it must be {step}"
    elif asked.environment == "f" and step and machine <= (route[step - 1].machine or 0):
        rule = "a flow shop takes the machines in rising order"
    else:
        return None
    return f"is on machine {describe(machine)}, but {rule}; for other routes use job-shop"
