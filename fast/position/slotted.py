"""`slotted-position` as a transportation problem; `transportation` has the algorithm."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import accumulate, pairwise
from math import ceil, floor
from typing import NamedTuple

from schedproof.fast.engine.choice import choose_engine
from schedproof.fast.position.transportation import filled, place_job, slot_tables
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import OutOfScopeError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Number, ratio
from schedproof.model.problems.slots import MAX_CELLS, curves, useful_windows
from schedproof.model.scaling import common_denominator
from schedproof.model.schedule import PieceColumns, Schedule, schedule_from_columns

# Below this much work the solver finishes in moments, and a time limit does not stop it.
_WORK_WORTH_STOPPING = 10**7


class _Run(NamedTuple):
    """The slots from `start` to `end`, of which the k-th costs cost + k * step."""

    start: int
    end: int
    cost: Number
    step: Number


def _slot_runs(curve: PiecewiseLinear, window: range) -> Iterator[_Run]:
    """A slot with breakpoints inside it is a run of its own."""
    inside = defaultdict[int, list[Number]](list)
    cuts = {window.start, window.stop}
    for time, _ in curve.points:
        if window.start < time < window.stop:
            inside[floor(time)].append(time)
            cuts |= {floor(time), ceil(time)}
    for start, end in pairwise(sorted(cuts)):
        spans = pairwise([start, *inside[start], start + 1])
        cost = sum((right - left) * curve(ratio(left + right, 2)) for left, right in spans)
        yield _Run(start, end, cost, curve(start + 1) - curve(start) if end > start + 1 else 0)


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its prices, or a set of jobs that do not fit.

    With P units of work and a horizon T, O(P n^2 log P + n T log T) time and O(n (P + T)) space.
    That is not polynomial in the input, so a time limit can stop a large instance.
    """
    columns, windows = instance.columns, useful_windows(instance)
    for job, has_deadline in enumerate(columns.has_deadline):
        if has_deadline and columns.release[job] + columns.duration[job] > columns.deadline[job]:
            return _overload(instance, [job])
    jobs = [job for job in range(len(instance)) if columns.duration[job]]
    prices: list[Number] = [0] * len(instance)
    if not jobs:
        return decided(0, _schedule(instance, []), Certificate(kind="prices", prices=prices))
    runs = [list(_slot_runs(curves(instance)[job], windows[job])) for job in jobs]
    scale = common_denominator(value for own in runs for run in own for value in run[2:])
    flat, largest = [], 0
    for rank, own in enumerate(runs):
        for start, end, cost, step in own:
            flat += [rank, start, end, int(cost * scale), int(step * scale)]
            largest = max(largest, abs(flat[-2]) + abs(flat[-1]) * (end - start))
    count, horizon = len(jobs), max(window.stop for window in windows)
    owners = [rank for rank, job in enumerate(jobs) for _ in range(columns.duration[job])]
    absent = 8 * (count + 1) * (largest + 1)
    if count * max(horizon, len(owners)) * (absent.bit_length() // 256) > MAX_CELLS:
        raise OutOfScopeError(
            f"over one denominator the slots' costs have {largest.bit_length()} bits, too many to "
            "hold for so many slots; round the costs, or use a longer unit of time"
        )
    work = count * (4 * horizon + len(owners) * (8 + count // 4))
    engine = choose_engine(work, 2 * absent, clock, (filled, slot_tables, place_job))
    fill = engine(filled)
    cost_table, choice, price = engine(slot_tables)(engine.array(flat), count, horizon, absent)
    first_unit = engine.array([0, *accumulate(columns.duration[job] for job in jobs)])
    owner, slot_of, passed = engine.array(owners), fill(len(owners), -1), fill(count, 0)
    seat, load = fill(horizon * min(instance.machines, count), 0), fill(horizon, 0)
    tree = fill(2 * len(owners) * count, absent)
    state = cost_table, choice, passed, price, first_unit, owner, slot_of, seat, load, tree
    for rank in range(count):
        if work > _WORK_WORTH_STOPPING:
            clock.require_time()
        if stuck := engine.values(engine(place_job)(rank, absent, *state)):
            return _overload(instance, sorted(jobs[member] for member in stuck))
    for job, value in zip(jobs, engine.values(price), strict=True):
        prices[job] = ratio(value, scale)
    cells = list(zip(engine.values(slot_of), owners, strict=True))
    total = sum(int(cost_table[slot * count + rank]) for slot, rank in cells)
    schedule = _schedule(instance, ((slot, jobs[rank]) for slot, rank in cells))
    return decided(ratio(total, scale), schedule, Certificate(kind="prices", prices=prices))


def _overload(instance: Instance, jobs: Sequence[int]) -> Answer:
    names = [instance.ids[job] for job in jobs]
    return decided(INFINITY, None, Certificate(kind="overload", jobs=names))


def _schedule(instance: Instance, cells: Iterable[tuple[int, int]]) -> Schedule:
    """Join each job's consecutive slots into a piece, and give it the lowest free machine."""
    columns = instance.columns
    spans = [
        [release, release, job]
        for job, release in enumerate(columns.release)
        if not columns.duration[job]
    ]
    latest: dict[int, list[int]] = {}
    for slot, job in sorted(cells):
        if job not in latest or latest[job][1] != slot:
            latest[job] = [slot, slot, job]
            spans.append(latest[job])
        latest[job][1] += 1
    starts, ends, jobs = zip(*sorted(spans), strict=True)
    free, machines = list(range(min(instance.machines, len(instance)))), []
    busy: list[tuple[int, int]] = []
    for start, end in zip(starts, ends, strict=True):
        while busy and busy[0][0] <= start:
            heappush(free, heappop(busy)[1])
        machines.append(heappop(free) if start < end else 0)
        if start < end:
            heappush(busy, (end, machines[-1]))
    return schedule_from_columns(PieceColumns(instance.ids, jobs, tuple(machines), starts, ends))
