"""The tables of the propagators that look at a whole inequality or resource, and their queue."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, chain

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Workspace
from schedproof.fast.learning.system import ZERO, Resource, System, Task
from schedproof.fast.learning.trail import (
    Trail,
    holds,
    level_of,
    literal_of,
    negation,
)

# The methods, in the order of their turns: the cheapest first.
BY_SLACK, BY_TIMETABLE, BY_EDGE_FINDING, BY_ENERGY = range(4)

_MOST_TASKS = {BY_EDGE_FINDING: 400, BY_ENERGY: 100}


@dataclass(slots=True, kw_only=True)
class Propagators(Workspace):
    """Propagator k has the members first[k] to first[k + 1]. A term's weight is its `demand`.

    Attributes:
        number: Of the propagator's inequality or resource, in the system.
        variable: The view of a task's start, or of a term.
        rest: The turns that it will sit out. `idle` counts its last runs that were of no use.
        order: For each side, the members by head, kept from one run to the next.
        woken: View v wakes the propagators from first_woken[v] to first_woken[v + 1].
        member: With `head`, `closing` and `work`, one side of the resource in hand.
        time: With `load`, its profile. Step k lasts from time[k] to time[k + 1].
    """

    count: int
    members: int
    horizon: int
    method: Ints
    number: Ints
    capacity: Ints
    first: Ints
    variable: Ints
    duration: Ints
    demand: Ints
    guard: Ints
    order: Ints
    first_woken: Ints
    woken: Ints
    is_waiting: Ints
    rest: Ints
    idle: Ints
    member: Ints
    head: Ints
    closing: Ints
    work: Ints
    time: Ints
    load: Ints


def _methods(resource: Resource) -> Iterator[int]:
    if not resource.is_implied:
        yield BY_TIMETABLE
    method = BY_EDGE_FINDING if resource.capacity == 1 else BY_ENERGY
    if 2 < len(resource.tasks) <= _MOST_TASKS[method]:
        yield method


def new_propagators(system: System, unit: int) -> Propagators:
    rows = [
        (BY_SLACK, number, 0, [Task("", view, 0, weight) for view, weight in inequality.terms])
        for number, inequality in enumerate(system.inequalities, len(system.nogoods))
    ]
    rows += [
        (method, number, resource.capacity, list(resource.tasks))
        for number, resource in enumerate(system.resources)
        for method in _methods(resource)
    ]
    rows.sort(key=lambda row: row[0])
    woken: list[list[int]] = [[] for _ in system.low]
    for place, (method, _, _, tasks) in enumerate(rows):
        for task in tasks:
            views = {task.start} if method == BY_SLACK else {task.start, task.start ^ 1}
            for view in views | {task.guard[0]} - {ZERO}:
                woken[view].append(place)
    members = [task for *_, tasks in rows for task in tasks]
    scratch = [0] * (2 * max((len(tasks) for *_, tasks in rows), default=0) + 2)
    return Propagators(
        count=len(rows),
        members=len(members),
        horizon=max((task.duration - system.low[task.start ^ 1] for task in members), default=0),
        method=[method for method, *_ in rows],
        number=[number for _, number, *_ in rows],
        capacity=[capacity for *_, capacity, _ in rows],
        first=list(accumulate((len(tasks) for *_, tasks in rows), initial=0)),
        variable=[task.start for task in members],
        duration=[task.duration for task in members],
        demand=[task.demand for task in members],
        guard=[task.guard[1] * unit + task.guard[0] for task in members],
        order=list(range(len(members))) * 2,
        first_woken=list(accumulate(map(len, woken), initial=0)),
        woken=list(chain.from_iterable(woken)),
        is_waiting=[1] * len(rows),
        rest=[0] * len(rows),
        idle=[0] * len(rows),
        member=scratch[:],
        head=scratch[:],
        closing=scratch[:],
        work=scratch[:],
        time=scratch[:],
        load=scratch,
    )


@kernel(inline=True)
def head_of(table: Propagators, trail: Trail, member: int, side: int) -> int:
    """Return a task's earliest start. Side 1 reverses time, so there it is minus the latest end."""
    return level_of(trail, table.variable[member] ^ side) - side * table.duration[member]


@kernel(inline=True)
def starts_from(table: Propagators, trail: Trail, member: int, side: int, time: int) -> int:
    """Return the literal that a task starts at a time or later."""
    return literal_of(trail, table.variable[member] ^ side, time + side * table.duration[member])


@kernel(inline=True)
def starts_by(table: Propagators, trail: Trail, member: int, side: int, time: int) -> int:
    return starts_from(table, trail, member, 1 - side, -time - table.duration[member])


@kernel
def load_side(table: Propagators, trail: Trail, propagator: int, side: int) -> int:
    """List the tasks that may be present, by head, with their windows. Return their number.

    The last order is nearly right, so insertion takes about O(n).
    """
    order, offset, count = table.order, side * table.members, 0
    first, past = table.first[propagator] + offset, table.first[propagator + 1] + offset
    for place in range(first, past):
        member = order[place]
        head = head_of(table, trail, member, side)
        while place > first and head_of(table, trail, order[place - 1], side) > head:
            order[place] = order[place - 1]
            place -= 1
        order[place] = member
    for place in range(first, past):
        member = order[place]
        if not holds(trail, negation(trail, table.guard[member])):
            table.member[count], table.head[count] = member, head_of(table, trail, member, side)
            table.closing[count] = -head_of(table, trail, member, 1 - side)
            count += 1
    trail.ticks += 4 * (past - first)
    return count
