"""Any problem without preemption as operations, arcs and resources, in scaled integers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from schedproof.model.columns import Column
from schedproof.model.shop import Resource

Objective: TypeAlias = Literal["maximum", "tardiness", "sum_ends", "sum_tardiness", "sum_late"]


class Mode(NamedTuple):
    """One way to run an operation. `machine` is None where it takes only `resources`."""

    machine: int | None
    duration: int


class Operations(NamedTuple):
    """What the search for shops and its checker read of an instance.

    Times are multiplied by `scale`, and weights by `weight_scale`. An operation runs in one of its
    modes, without a break. If that takes no time, it holds no machine and no resource. A job ends
    with the last of its operations, of which it has at least one.

    Attributes:
        names: Each operation's name in a schedule.
        job: The job of each operation.
        before: With `after` and `delay`, the arcs between operations, sorted as in `Columns`.
        resources: What operations hold in any mode, of which they then have one: a project's
            resources, identical machines, and in an open shop each job itself.
        one_order: Whether all machines must take the jobs in the same order.
        objective: `maximum` is the largest end + tail among the jobs that are `counted`, and
            `tardiness` is that or 0, whichever is larger. Both have due dates folded into `tail`.
            The others are weighted sums of end, of max(0, end - due), and of end > due.
        release: This column and those after it have an entry a job, as in `Columns`.
    """

    names: Sequence[str]
    job: Column
    modes: Sequence[Sequence[Mode]]
    before: Column
    after: Column
    delay: Column
    resources: Sequence[Resource]
    one_order: bool
    objective: Objective
    scale: int
    weight_scale: int
    release: Column
    deadline: Column
    has_deadline: Column
    tail: Column
    counted: Column
    due: Column
    weight: Column
