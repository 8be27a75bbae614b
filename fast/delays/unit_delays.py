"""`unit-delays` by the lexicographic order schedule, which also serves with preemption."""

from __future__ import annotations

from itertools import accumulate
from operator import add

from schedproof.fast.delays.lexicographic import lexicographic_schedule
from schedproof.fast.engine.choice import choose_engine, sorting_work
from schedproof.fast.one_machine.tails import one_machine_schedule
from schedproof.fast.structures.bit_sets import BITS
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.columns import Column, pack
from schedproof.model.instance import Instance


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its layers; see `lexicographic_schedule`.

    At most n units of a job run before the piece that ends it, so every duration above n leads
    to the same decisions. The kernel gets durations cut down to n + 1, which keeps its values
    within (n + 2)^2 and lets it run compiled however long the jobs are.
    """
    columns, count = instance.columns, len(instance)
    arcs, longest = len(columns.before), count + 1
    work = 4 * (sorting_work(count) + arcs) + count * arcs // (4 * BITS)
    engine = choose_engine(work, (count + 2) ** 2)
    cut = max(columns.duration) > longest
    duration = [min(value, longest) for value in columns.duration] if cut else columns.duration
    data = duration, columns.release, columns.tail, columns.before, columns.after, columns.delay
    duration, release, tail, before, after, delay = map(engine.array, data)
    pieces, *arrays, layer = engine(lexicographic_schedule)(
        duration, release, tail, before, after, delay, int(instance.definition.preemptive)
    )
    job, start, end = (engine.column(array, pieces) for array in arrays)
    if cut:
        start, end = _stretched(
            job, start, end, [max(0, value - longest) for value in columns.duration]
        )
    schedule = one_machine_schedule(instance, job, start, end)
    certificate = _layers(instance, engine.values(layer))
    return decided(end[-1] + columns.tail[job[-1]], schedule, certificate)


def _stretched(job: Column, start: Column, end: Column, excess: list[int]) -> tuple[Column, Column]:
    """Add each job's excess to its last piece, and move the later pieces on."""
    added = [0] * len(job)
    for index, piece in dict(zip(job, range(len(job)), strict=True)).items():
        added[piece] = excess[index]
    shift = list(accumulate(added, initial=0))
    return pack(list(map(add, start, shift))), pack(list(map(add, end, shift[1:])))


def _layers(instance: Instance, layer: list[int]) -> Certificate:
    members: list[list[str]] = [[] for _ in range(max(layer) + 1)]
    for name, number in zip(instance.ids, layer, strict=True):
        members[number].append(name)
    return Certificate(kind="layers", layers=members[:0:-1])
