"""The steps of a `resource-proof`, and the tests by which they narrow a window, in whole times.

A step on side 1 is tested in reversed time, where heads and tails change places. These loops are
proved sound for every size.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from schedproof.checker.resources.forced_work import demand_of, machine_shares
from schedproof.model.columns import Column
from schedproof.model.shop import Resource

# Up to IDLE a step narrows a window, and from OVERLOAD on it closes the branch.
ENERGY, FIRST, BESIDE, ANCESTORS, ARC, WAIT, IDLE = range(7)
SPLIT, SUPPOSE, SHIFT, OVERLOAD, EMPTY, KNOWN = range(7, 13)
NONE = -1

Bound: TypeAlias = tuple[int, int, int]  # on this side, this job starts at this time or later


class Step(NamedTuple):
    """Most steps conclude the bound (side, job, time).

    Attributes:
        number: The resource, the arc or the lemma that it names.
        opening: Where its window opens, or the s of a `wait`.
        bounds: What a `suppose` supposes.
        jobs: What a `shift` keeps.
    """

    rule: int
    side: int = 0
    job: int = NONE
    time: int = 0
    number: int = 0
    machines: int = 0
    opening: int = 0
    closing: int = 0
    bounds: Sequence[Bound] = ()
    jobs: Sequence[int] = ()


class Project(NamedTuple):
    duration: Column
    before: Column
    after: Column
    resources: Sequence[Resource]


class View(NamedTuple):
    """The windows [head, -tail] as one side sees them, and which jobs a shift has kept."""

    duration: Column
    head: Column
    tail: Column
    kept: Column


def crowds(project: Project, view: View, step: Step) -> bool:
    """Tell whether starting the step's job too soon would put too much work in its window."""
    capacity, jobs, demand = project.resources[step.number]
    if step.machines:
        capacity, demand = step.machines, machine_shares(demand, capacity, step.machines)
    if step.rule == ANCESTORS:
        view = View(view.duration, view.head, tails_before(project, view, step), view.kept)
    resource = Resource(capacity, jobs, demand)
    own = demand_of(resource, view.duration, step.job) if step.rule <= BESIDE else 0
    others = Resource(capacity, jobs, counted_demands(resource, view, step))
    return lacks_room(others, own, view, step)


def tails_before(project: Project, view: View, step: Step) -> list[int]:
    """Return the tails, pushed back along the arcs from the step's job starting too soon."""
    duration, before, after, _ = project
    tail, side, arcs = list(view.tail), step.side, len(before)
    tail[step.job] = max(tail[step.job], 1 - step.time - duration[step.job])
    for arc in range(arcs):
        first = after[arc] if side else before[arcs - 1 - arc]
        second = before[arc] if side else after[arcs - 1 - arc]
        tail[first] = max(tail[first], tail[second] + duration[second])
    return tail


def counted_demands(resource: Resource, view: View, step: Step) -> list[int]:
    """Return the demands, with 0 for each job whose work the step may not count."""
    duration, head, tail, kept = view
    job, time, demand = step.job, step.time, list(resource.demand)
    without = job if step.rule <= BESIDE else NONE
    only_late, only_beside = FIRST <= step.rule <= BESIDE, step.rule == BESIDE
    for place, other in enumerate(resource.jobs):
        if (
            not (duration[other] and kept[other])
            or other == without
            or (only_late and head[other] + duration[other] < time)
            or (only_beside and -tail[other] - duration[other] >= head[job] + duration[job])
        ):
            demand[place] = 0
    return demand


def lacks_room(others: Resource, own: int, view: View, step: Step) -> bool:
    """Tell whether the others' work, and the step's job at the demand `own`, overfill a window."""
    duration, head, tail, _ = view
    opening, closing, job = step.opening, step.closing, step.job
    width = overlap = closing - opening
    if step.rule == BESIDE:
        for amount in others.demand:
            if own + amount > others.capacity:
                return True
    elif step.rule < BESIDE:
        overlap = min(width, duration[job], head[job] + duration[job] - opening)
        overlap = min(overlap, closing - step.time + 1) if step.rule == ENERGY else overlap
    work = own * max(0, overlap)
    for other, amount in zip(others.jobs, others.demand, strict=True):
        length = duration[other]
        early, late = head[other] + length - opening, closing + tail[other] + length
        if amount and early > 0 and late > 0:
            work += amount * min(width, length, early, late)
    return work > others.capacity * width


def is_pushed(project: Project, view: View, step: Step) -> bool:
    """Tell whether the step's arc leads to its job, from one that cannot end before its time."""
    before, after = project.before[step.number], project.after[step.number]
    first, second = after if step.side else before, before if step.side else after
    return second == step.job and step.time <= view.head[first] + view.duration[first]


def must_wait(view: View, anchor: Column, step: Step) -> bool:
    """Tell whether no job could hold back the step's job from `opening` to before `time`.

    After a shift, a job that starts past its anchor starts as another ends.
    """
    duration, head, tail, kept = view
    job, start = step.job, step.opening
    for other in range(len(duration)):
        if (
            other != job
            and kept[other]
            and -tail[other] >= start
            and head[other] + duration[other] < step.time
            and (head[other] < start or head[other] <= anchor[other])
        ):
            return False
    return anchor[job] < start <= head[job]


def is_idle(resource: Resource, view: View, anchor: Column, step: Step) -> bool:
    """Tell whether the step's job would have room to move left, if it started 1 too soon."""
    duration, head, tail, kept = view
    job, start, load = step.job, step.time - 1, 0
    for other, amount in zip(resource.jobs, resource.demand, strict=True):
        if (
            duration[other]
            and kept[other]
            and (other == job or head[other] < start <= -tail[other])
        ):
            load += amount
    return anchor[job] < start <= head[job] and load <= resource.capacity
