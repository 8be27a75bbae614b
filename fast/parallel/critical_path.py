"""`critical-path`: with a machine for every job, each starts as early as it can."""

from __future__ import annotations

from schedproof.fast.engine.choice import choose_engine
from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.one_machine.jackson import gather
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.schedule import PieceColumns, schedule_from_columns


@kernel
def earliest_times(
    release: Ints, duration: Ints, before: Ints, after: Ints
) -> tuple[Ints, Ints, Ints]:
    """Return each job's earliest start and end, and the predecessor that holds it up, or -1.

    Sourd and Nuijten, Proposition 5, in O(n + arcs). No value passes the horizon.

    Invariant: every arc into a job comes before the arcs out of it, so a job's start is final by
    the time that it is passed on.
    """
    count = len(release)
    start, end, cause = zeros(count), zeros(count), zeros(count)
    for job in range(count):
        start[job], end[job], cause[job] = release[job], release[job] + duration[job], -1
    for arc in range(len(before)):
        job, ready = after[arc], end[before[arc]]
        if ready > start[job]:
            start[job], end[job], cause[job] = ready, ready + duration[job], before[arc]
    return start, end, cause


@kernel
def machines_by_chain(count: int, before: Ints, after: Ints) -> Ints:
    """Give each job the machine of a predecessor that has not handed it on, or else a new one."""
    previous, handed_on, machine = zeros(count), zeros(count), zeros(count)
    for job in range(count):
        previous[job] = -1
    for arc in range(len(before)):
        if previous[after[arc]] < 0 and handed_on[before[arc]] == 0:
            previous[after[arc]], handed_on[before[arc]] = before[arc], 1
    used = 0
    for job in range(count):
        if previous[job] < 0:
            machine[job] = used
            used += 1
    for arc in range(len(before)):
        if previous[after[arc]] == before[arc]:
            machine[after[arc]] = machine[before[arc]]
    return machine


@kernel
def by_start(machine: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """Turn columns by job into the pieces' job, machine, start and end."""
    order = argsort(start)
    return order, gather(machine, order), gather(start, order), gather(end, order)


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return the earliest schedule, and the path that holds up its costliest job."""
    columns = instance.columns
    engine = choose_engine(5 * len(instance) + 3 * len(columns.before), columns.horizon)
    before, after = engine.array(columns.before), engine.array(columns.after)
    start, end, cause = engine(earliest_times)(
        engine.array(columns.release), engine.array(columns.duration), before, after
    )
    machine = engine(machines_by_chain)(len(instance), before, after)
    job, machines, starts, ends = map(engine.column, engine(by_start)(machine, start, end))
    pieces = PieceColumns(instance.ids, job, machines, starts, ends, columns.scale)
    costs = [
        cost(columns.time(time))
        for cost, time in zip(columns.cost, engine.values(end), strict=True)
    ]
    value, held_up_by = max(costs), engine.values(cause)
    path = [costs.index(value)]
    while held_up_by[path[-1]] >= 0:
        path.append(held_up_by[path[-1]])
    certificate = Certificate(kind="path", jobs=[instance.ids[index] for index in reversed(path)])
    return decided(value, schedule_from_columns(pieces), certificate)
