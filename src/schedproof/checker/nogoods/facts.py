"""An instance and the variables that describe its schedules, in integers alone."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from schedproof.model.columns import Column
from schedproof.model.operations import Operations, Resource

MAXIMUM, TARDINESS, SUM, LATE = range(4)
_OBJECTIVES = {
    "maximum": MAXIMUM,
    "tardiness": TARDINESS,
    "sum_ends": SUM,
    "sum_tardiness": SUM,
    "sum_late": LATE,
}

# What a view stands for: (kind, first, second). An odd view has minus the kind of its variable.
Meaning: TypeAlias = tuple[int, int, int]
CONSTANT = 0  # 0
OBJECTIVE = 1  # the schedule's value, or 0 if that is -inf
START, END = 2, 3  # of the operation `first`
MODE = 4  # 1 if the operation `first` runs in its mode number `second`, and else 0
BEFORE = 5  # 1 if the operation `first` has ended when `second` starts
AHEAD = 6  # 1 if, in the one order of all machines, the job `first` is ahead of `second`
COST = 7  # the tardiness of the job `first`, or for `LATE` 1 if it is late


class Demands(NamedTuple):
    """A resource, of which operation `first + k` holds `amount[k]`, and any other nothing."""

    capacity: int
    first: int
    amount: Column


class Facts(NamedTuple):
    """`Operations`, as the proved loops read them.

    Attributes:
        machines: With `durations`, each operation's modes. The machine -1 stands for none.
        objective: `SUM` weighs each job's tardiness, which for a due date of 0 is its end.
    """

    job: Column
    machines: Sequence[Column]
    durations: Sequence[Column]
    shortest: Column
    longest: Column
    before: Column
    after: Column
    delay: Column
    resources: Sequence[Demands]
    one_order: bool
    objective: int
    release: Column
    deadline: Column
    has_deadline: Column
    tail: Column
    counted: Column
    due: Column
    weight: Column


def facts_of(operations: Operations) -> Facts:
    durations = [[duration for _, duration in modes] for modes in operations.modes]
    is_dated = operations.objective in ("sum_tardiness", "sum_late")
    return Facts(
        job=operations.job,
        machines=[[-1 if k is None else k for k, _ in modes] for modes in operations.modes],
        durations=durations,
        shortest=list(map(min, durations)),
        longest=list(map(max, durations)),
        before=operations.before,
        after=operations.after,
        delay=operations.delay,
        resources=list(map(_demands, operations.resources)),
        one_order=operations.one_order,
        objective=_OBJECTIVES[operations.objective],
        release=operations.release,
        deadline=operations.deadline,
        has_deadline=operations.has_deadline,
        tail=operations.tail,
        counted=operations.counted,
        due=operations.due if is_dated else [0] * len(operations.due),
        weight=operations.weight,
    )


def _demands(resource: Resource) -> Demands:
    first = min(resource.jobs, default=0)
    amount = [0] * (max(resource.jobs, default=-1) + 1 - first)
    for operation, demand in zip(resource.jobs, resource.demand, strict=True):
        amount[operation - first] = demand
    return Demands(resource.capacity, first, amount)


def unit_of(operations: Operations) -> int:
    """Return the factor that makes the objective's values whole."""
    times = 1 if operations.objective == "sum_late" else operations.scale
    return times * (operations.weight_scale if operations.objective.startswith("sum") else 1)
