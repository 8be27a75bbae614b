"""JPPS built explicitly (Carlier and Pinson, 3.3 and 5), and components (3.4, repaired)."""

from __future__ import annotations

from bisect import insort
from collections.abc import Iterator, Sequence
from itertools import pairwise

from schedproof.fast.one_machine import preemptive_rpq
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Number, ratio, simplest
from schedproof.model.pseudo_schedule import Block, Component, PseudoSchedule
from schedproof.model.records import Record


def _share_out(
    ready: list[int], priority: list[Number], tight: list[int], time: Number, instance: Instance
) -> dict[int, Number]:
    """Return the rates, which go to the last jobs of `ready`. Among equals the slower go last."""
    demand, free, top = instance.columns.demand, instance.machines, len(ready)
    rates: dict[int, Number] = {}
    while top and free:
        low = top - 1
        while low and priority[ready[low - 1]] == priority[ready[top - 1]]:
            low -= 1
        group = ready[low:top]
        if sum(demand[job] for job in group) <= free:
            limited = [job for job in group if priority[job] == tight[job] - time]
            rates.update(dict.fromkeys(limited, 1))
            group = [job for job in group if job not in rates]
            ready[low:top] = group + limited
            free -= sum(demand[job] for job in limited)
        if group:
            rates.update(dict.fromkeys(group, ratio(free, sum(demand[job] for job in group))))
            free = 0
        top = low
    return rates


def _blocks(instance: Instance) -> Iterator[Block]:
    """Yield a block for each decision time.

    Invariant: `ready` holds the released, unfinished jobs by rising priority. Priorities meet but
    never cross, so a decision time touches only the jobs in process and the one below them.
    """
    columns, ids = instance.columns, instance.ids
    release, tail = columns.release, columns.tail
    priority: list[Number] = [p + q for p, q in zip(columns.duration, tail, strict=True)]
    tight = [r + p + q for r, p, q in zip(release, columns.duration, tail, strict=True)]
    coming = [job for job in range(len(ids)) if columns.duration[job] and columns.demand[job]]
    coming.sort(key=release.__getitem__, reverse=True)
    ready: list[int] = []
    time: Number = 0
    while coming or ready:
        time = time if ready else release[coming[-1]]
        while coming and release[coming[-1]] <= time:
            insort(ready, coming.pop(), key=priority.__getitem__)
        rates = _share_out(ready, priority, tight, time, instance)
        steps = [release[coming[-1]] - time] if coming else []
        for job, rate in rates.items():
            steps.append(ratio(priority[job] - tail[job], rate))
            if rate > 1:
                steps.append(ratio(priority[job] - tight[job] + time, rate - 1))
        for lower, upper in pairwise(ready[-len(rates) - 1 :]):
            if (gain := rates[upper] - rates.get(lower, 0)) > 0:
                steps.append(ratio(priority[upper] - priority[lower], gain))
        step, jobs = min(steps), sorted(rates)
        yield Block(
            columns.time(time),
            columns.time(time + step),
            Record({ids[job]: rates[job] for job in jobs}),
            Record({ids[job]: columns.time(priority[job]) for job in jobs}),
        )
        for job, rate in rates.items():
            priority[job] = simplest(priority[job] - rate * step)
        ready[-len(rates) :] = [job for job in ready[-len(rates) :] if priority[job] > tail[job]]
        time = simplest(time + step)


def pseudo_schedule(instance: Instance) -> PseudoSchedule:
    """Build JPPS, for finite tails and demands within the capacity.

    O(n) for each release and O(1) for each part of a job in a block, which on identical machines
    is O(n^2 + n m^2) operations on fractions. Jobs of duration or demand 0 are in no block.
    """
    blocks: list[Block] = []
    for block in _blocks(instance):
        if blocks and blocks[-1].end == block.start and blocks[-1].rates == block.rates:
            block = blocks.pop()._replace(end=block.end)
        blocks.append(block)
    soonest = {job.id: simplest(job.release + job.duration) for job in instance.jobs}
    ends = soonest | {job: block.end for block in blocks for job in block.rates}
    demand = dict(zip(instance.ids, instance.columns.demand, strict=True))
    renewals: list[tuple[Number, Extended, int]] = []
    times, components = [], []
    before: Extended = -INFINITY
    latest: dict[str, int] = {}
    for index, block in enumerate(blocks):
        if index and blocks[index - 1].end < block.start:
            before = -INFINITY
        full = sum(demand[job] * rate for job, rate in block.rates.items()) == instance.machines
        if full and before < min(block.priorities.values()):
            times.append(block.start)
            renewals.append((block.start, before, index))
        before = min(block.priorities_at(block.end)) if full else -INFINITY
        while renewals and renewals[-1][1] >= before:
            renewals.pop()
        latest.update(dict.fromkeys(block.rates, index))
        if late := [job for job in block.rates if block.end == ends[job] > soonest[job]]:
            start, _, first = renewals[-1]
            jobs = tuple(job for job, place in latest.items() if place >= first)
            components += [Component(job, start, block.end, jobs) for job in late]
    tails = map(instance.columns.time, instance.columns.tail)
    makespan = max((end + tail for end, tail in zip(ends.values(), tails, strict=True)), default=0)
    return PseudoSchedule(
        simplest(makespan), tuple(blocks), Record(ends), tuple(times), tuple(components)
    )


def preemptive_components(instance: Instance) -> Sequence[Component]:
    """Return the component of each job of positive duration in JPS, in order of completion.

    A component reaches back from its job's end to the first idle time or smaller tail.
    O(n log n) and the size of the result. Invariant: the stack holds the pieces since the last
    idle time that have a smaller tail than every later one.
    """
    schedule = preemptive_rpq.solve(instance, Clock()).schedule if len(instance) else None
    pieces = [piece for piece in schedule or () if piece.start < piece.end]
    tail = {job.id: job.tail for job in instance.jobs}
    last = {piece.job: piece for piece in pieces}
    stack: list[tuple[Extended, Number, int]] = []
    ended: list[str] = []
    components = []
    for index, piece in enumerate(pieces):
        if index and pieces[index - 1].end < piece.start:
            stack.clear()
        start, first = piece.start, len(ended)
        while stack and stack[-1][0] >= tail[piece.job]:
            _, start, first = stack.pop()
        stack.append((tail[piece.job], start, first))
        if piece is last[piece.job]:
            ended.append(piece.job)
            components.append(Component(piece.job, start, piece.end, tuple(ended[first:])))
    return components
