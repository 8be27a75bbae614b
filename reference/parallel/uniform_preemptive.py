"""`uniform-preemptive` by maximum flows in the network of Federgruen and Groenevelt."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import Number, ratio
from schedproof.reference.parallel.intervals import (
    Amounts,
    competing_jobs,
    critical_makespans,
    intervals_at,
    timetable,
    with_other_jobs,
)

_Residual: TypeAlias = defaultdict[Hashable, dict[Hashable, Number]]  # only arcs with room left
_SOURCE, _SINK = 0, 1  # jobs are named by strings, and the nodes of intervals by pairs


def solve(instance: Instance, clock: Clock) -> Answer:
    """Raise the makespan from cut to cut, until a flow carries all the work.

    With speeds s_1 >= ... >= s_m and s_(m+1) = 0, node (interval, k) takes up to (s_k - s_(k+1))
    times the interval's length from each job, and k times that in all.

    Invariant: no smaller makespan is feasible. The jobs that a failed flow still reaches have more
    work than capacity, and capacity is linear between neighbouring critical makespans.
    """
    jobs, machines = competing_jobs(instance), fastest_machines(instance)
    speeds, values = list(machines.values()), critical_makespans(instance)
    makespan = values[0]
    while True:
        intervals, residual = intervals_at(jobs, makespan), _Residual(dict)
        residual[_SOURCE] = {job.id: job.duration for job in jobs}
        for index, (start, end, available) in enumerate(intervals):
            for count, (speed, slower) in enumerate(pairwise([*speeds, 0]), 1):
                if share := (speed - slower) * (end - start):
                    residual[index, count][_SINK] = count * share
                    for job in available:
                        residual[job.id][index, count] = share
        reached = _saturate(residual, clock)
        short = [job for job in jobs if job.id in reached]
        if not short:
            break
        fit = _first_fit(short, speeds, values)
        if fit is None:
            return Answer("infeasible")
        makespan = fit
    pieces = []
    for index, (start, end, available) in enumerate(intervals):
        nodes = [residual[index, count] for count in range(1, len(speeds) + 1)]
        work = {job.id: sum(node.get(job.id, 0) for node in nodes) for job in available}
        pieces += timetable(_amounts(work, machines, end - start), start, end)
    return with_other_jobs(instance, pieces)


def capacity(jobs: Sequence[Job], speeds: Sequence[Number], makespan: Number) -> Number:
    """Return the most work that the jobs can get, on machines that are given fastest first."""
    intervals = intervals_at(jobs, makespan)
    return sum((end - start) * sum(speeds[: len(inside)]) for start, end, inside in intervals)


def _first_fit(jobs: list[Job], speeds: list[Number], values: list[Number]) -> Number | None:
    work = sum(job.duration for job in jobs)
    place = bisect_left(values, work, key=lambda value: capacity(jobs, speeds, value))
    if place == len(values):
        return None
    low, high = values[place - 1 : place + 1]
    less, more = capacity(jobs, speeds, low), capacity(jobs, speeds, high)
    return low + ratio((high - low) * (work - less), more - less)


def _saturate(residual: _Residual, clock: Clock) -> set[Hashable]:
    """Augment along shortest paths (Edmonds and Karp), and return what the source still reaches."""
    while True:
        clock.require_time()
        paths: dict[Hashable, list[Hashable]] = {_SOURCE: [_SOURCE]}
        queue: list[Hashable] = [_SOURCE]
        for node in queue:
            onward = [other for other in residual[node] if other not in paths]
            paths.update((other, [*paths[node], other]) for other in onward)
            queue += onward
            if _SINK in paths:
                break
        else:
            return set(paths)
        amount = min(residual[tail][head] for tail, head in pairwise(paths[_SINK]))
        for tail, head in pairwise(paths[_SINK]):
            residual[head][tail] = residual[head].get(tail, 0) + amount
            residual[tail][head] -= amount
            if not residual[tail][head]:
                del residual[tail][head]


def _amounts(work: Mapping[str, Number], speeds: Mapping[int, Number], length: Number) -> Amounts:
    """Turn work into time on machines, where any k jobs fit on the k fastest machines.

    Invariant: each lot is at most `length` of time, spread over machines, and any k remaining jobs
    fit in the k best lots. A job takes a blend of the two lots around it, and leaves one lot.
    """

    def power(lot: Mapping[int, Number]) -> Number:
        return sum(speeds[machine] * time for machine, time in lot.items())

    lots = [{machine: length} for machine in speeds]
    amounts: dict[tuple[str, int], Number] = {}
    for job in sorted(filter(work.get, work), key=work.__getitem__, reverse=True):
        place = sum(power(lot) >= work[job] for lot in lots) - 1
        strong, weak = [*lots, {}][place : place + 2]
        part = ratio(work[job] - power(weak), power(strong) - power(weak))
        rest = {}
        for machine in strong | weak:
            first, second = strong.get(machine, 0), weak.get(machine, 0)
            amounts[job, machine] = part * first + (1 - part) * second
            rest[machine] = first + second - amounts[job, machine]
        lots[place : place + 2] = [rest]
    return amounts
