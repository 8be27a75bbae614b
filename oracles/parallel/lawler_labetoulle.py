"""Preemptive jobs on any parallel machines, as Lawler and Labetoulle's linear program.

The program needs the order of the windows' ends, so there is one for each range of makespans in
which no two of them pass each other. It uses no flow, cut or dual of the other methods.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from schedproof.model.answer import Answer, Solver, decided
from schedproof.model.clock import Clock
from schedproof.model.errors import SelfCheckError
from schedproof.model.instance import Instance
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import Infinity, Number, ratio
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost
from schedproof.oracles.modelling import linear_programs
from schedproof.oracles.modelling.linear_programs import Point, Row
from schedproof.oracles.modelling.scope import require_at_most

_Durations: TypeAlias = dict[str, dict[int, Number]]  # by job and machine, where it can run


class _Moment(NamedTuple):
    """The time `fixed + moves * makespan`."""

    fixed: Number
    moves: int = 0

    def at(self, makespan: Number) -> Number:
        return self.fixed + self.moves * makespan


def solve_in_z3(instance: Instance, clock: Clock) -> Answer:
    """Solve every program in exact arithmetic, whatever the size of the data."""
    durations = _durations(instance, "Z3", 10)
    backend = linear_programs.feasible_in_z3, linear_programs.least_in_z3
    return _solve(instance, durations, clock, *backend)


def solve_in_pulp(instance: Instance, clock: Clock) -> Answer:
    """Solve every program with HiGHS, and prove each result in rationals."""
    durations = _durations(instance, "LP", 16)
    numbers = [time for row in durations.values() for time in row.values()]
    sizes = [instance.columns.magnitude, instance.columns.scale]
    sizes += [max(number.numerator, number.denominator) for number in numbers]
    require_at_most("LP", max(sizes), 5000, "units of time, to stay clear of rounding")
    backend = linear_programs.feasible_in_pulp, linear_programs.least_in_pulp
    return _solve(instance, durations, clock, *backend)


def _durations(instance: Instance, oracle: str, most_jobs: int) -> _Durations:
    require_at_most(oracle, len(instance), most_jobs, "jobs")
    speeds = fastest_machines(instance)
    durations = {
        job.id: {i: ratio(job.duration, speed) for i, speed in speeds.items()}
        if job.durations is None
        else {i: time for i, time in enumerate(job.durations) if time is not None}
        for job in instance.jobs
    }
    require_at_most(oracle, sum(map(len, durations.values())), 100, "pairs of job and machine")
    return durations


def _solve(
    instance: Instance,
    durations: _Durations,
    clock: Clock,
    feasible: Callable[[Sequence[Row], Clock], bool],
    least: Callable[[Sequence[Row], str, Clock], Point],
) -> Answer:
    """Minimise within the first range of makespans that is feasible."""
    jobs = instance.jobs
    if any(job.deadline is not None and job.deadline < job.release for job in jobs):
        return Answer("infeasible")
    times = {time for job in jobs for time in (job.release, job.deadline) if time is not None}
    # What has no deadline can wait, so some optimum ends by then; one more leaves a range.
    horizon = max(times) + sum(min(row.values()) for row in durations.values()) + 1
    counted = [(job.release, job.tail) for job in jobs if not isinstance(job.tail, Infinity)]
    lowest = max((release + tail for release, tail in counted), default=0)
    meetings = {time + tail for time in times | {horizon} for _, tail in counted} or {0, 1}
    ranges = list(pairwise(sorted(value for value in meetings if value >= lowest)))

    def model(makespans: tuple[Number, Number]) -> _Model:
        return _Model(instance, durations, horizon, *makespans)

    first = bisect_left(ranges, True, key=lambda makespans: feasible(model(makespans).rows, clock))
    if first == len(ranges):
        return Answer("infeasible")
    chosen = model(ranges[first])
    pieces = list(chosen.pieces(least(chosen.rows, "rise", clock)))
    cost = {job.id: end_cost(job) for job in jobs}
    return decided(max(cost[piece.job](piece.end) for piece in pieces), tidy(pieces))


class _Model:
    """The program for the makespan `low + rise`, up to `high`."""

    def __init__(
        self, instance: Instance, durations: _Durations, horizon: Number, low: Number, high: Number
    ) -> None:
        self.low, inside = low, ratio(low + high, 2)
        self.instant: list[Piece] = []
        windows = {}
        for job in instance.jobs:
            time, machine = min((time, machine) for machine, time in durations[job.id].items())
            if not time:
                self.instant.append(Piece(job.id, machine, job.release, job.release))
                continue
            ends = [_Moment(horizon if job.deadline is None else job.deadline)]
            ends += [] if isinstance(job.tail, Infinity) else [_Moment(-job.tail, 1)]
            windows[job.id] = _Moment(job.release), min(ends, key=lambda end: end.at(inside))
        moments = {moment for window in windows.values() for moment in window}
        self.intervals = list(pairwise(sorted(moments, key=lambda moment: moment.at(inside))))
        self.rows: list[Row] = [({"rise": 1}, high - low)]
        self.meaning: dict[str, tuple[int, str, int]] = {}
        done: dict[str, dict[str, Number]] = {name: {} for name in windows}
        for index, (start, end) in enumerate(self.intervals):
            load = defaultdict[str | int, dict[str, Number]](dict)
            for name, (opening, closing) in windows.items():
                if opening.at(inside) <= start.at(inside) < closing.at(inside):
                    for machine, duration in durations[name].items():
                        variable = f"time{len(self.meaning)}"
                        self.meaning[variable] = index, name, machine
                        load[name][variable] = load[machine][variable] = 1
                        done[name][variable] = ratio(1, duration)
            growth = {"rise": start.moves - end.moves} if start.moves != end.moves else {}
            self.rows += [({**row, **growth}, end.at(low) - start.at(low)) for row in load.values()]
        for row in done.values():
            self.rows += [(row, 1)] if row else []
            self.rows.append(({variable: -share for variable, share in row.items()}, -1))

    def pieces(self, point: Point) -> Iterator[Piece]:
        yield from self.instant
        makespan = self.low + point["rise"]
        for index, (start, end) in enumerate(self.intervals):
            amounts = {
                (name, machine): point[variable]
                for variable, (interval, name, machine) in self.meaning.items()
                if interval == index
            }
            yield from _decrement(amounts, start.at(makespan), end.at(makespan))


def _decrement(amounts: dict[tuple[str, int], Number], now: Number, end: Number) -> Iterator[Piece]:
    """Try every assignment, and run the one that can go on the longest.

    It must stop when a pair is done, or when a waiting job or machine has no time to spare.
    """
    while amounts := {pair: time for pair, time in amounts.items() if time}:
        load: dict[str | int, Number] = defaultdict(int)
        assignments: list[list[tuple[str, int]]] = [[]]
        for (name, machine), time in amounts.items():
            load[name] += time
            load[machine] += time
            assignments += [
                [*pairs, (name, machine)]
                for pairs in assignments
                if all(name != other and machine != taken for other, taken in pairs)
            ]
        step: Number = 0
        best: list[tuple[str, int]] = []
        for pairs in assignments[1:]:
            busy = {line for pair in pairs for line in pair}
            spare = [end - now - time for line, time in load.items() if line not in busy]
            if (lasts := min(spare + [amounts[pair] for pair in pairs])) > step:
                step, best = lasts, pairs
        if not step:
            raise SelfCheckError("the oracle's amounts do not fit their interval")
        for pair in best:
            amounts[pair] -= step
            yield Piece(*pair, now, now + step)
        now += step


ORACLES: dict[str, Solver] = {"z3": solve_in_z3, "lp": solve_in_pulp}
