"""Lawler and Labetoulle's linear programs, over the intervals of one grid."""

from __future__ import annotations

from collections import defaultdict
from statistics import median_low
from typing import TYPE_CHECKING, TypeAlias

from schedproof.fast.parallel.intervals import grid_below
from schedproof.fast.parallel.preemptive import Run
from schedproof.fast.parallel.timetables import match_in_turn
from schedproof.fast.structures.exact_simplex import Basis, Entries, Program, Solution, maximise
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, Number

if TYPE_CHECKING:
    from schedproof.fast.structures.float_simplex import FloatProgram

Estimate: TypeAlias = tuple[float, Basis]

# Up to this many columns, the exact simplex method alone is quicker than loading HiGHS.
_FEW_COLUMNS = 100
# Solving a program of more columns takes many times as long as writing it down.
_MANY_COLUMNS, _TIMES_TO_SOLVE = 50_000, 10


class Allocation:
    """The shares of jobs that machines do in intervals, with all data whole.

    Every column but the first is one share. The rows give, in this order: each job its work, each
    machine and then each job no more time than an interval has, and the first column a limit.

    With no `low`, the makespan is `high`, and the first column is maximised: the part of every job
    that gets done, up to 2. Otherwise all gets done in the cell from `low` to `high`, and the
    first column is minimised: the makespan less `low`.
    """

    def __init__(
        self,
        instance: Instance,
        jobs: list[int],
        high: int | None,
        low: int | None = None,
        clock: Clock | None = None,
    ) -> None:
        """With a `clock`, give up on a large program that could not be solved in the time left.

        That is done early, since merely freeing millions of columns takes seconds.
        """
        left = None if clock is None else clock.remaining()
        allowed = Clock(None if left is None else left / _TIMES_TO_SOLVE)
        self.instance, self.jobs = instance, jobs
        self.grid = grid = grid_below(instance.columns, jobs, high)
        self.width = 0 if low is None or high is None else high - low
        machines, count = instance.machines, len(jobs)
        interval_of = [interval for interval in range(len(grid.times) - 1) for _ in range(machines)]
        shares: list[Entries] = []
        for place, span in enumerate(grid.spans):
            if len(shares) > _MANY_COLUMNS:
                allowed.require_time()
            durations = list(enumerate(instance.columns.durations[jobs[place]]))
            for interval in span:
                own, first = count + len(interval_of), count + interval * machines
                interval_of.append(interval)
                shares += [
                    ((place, -1), (first + machine, duration), (own, duration))
                    for machine, duration in durations
                    if duration
                ]
        lengths, slopes = grid.lengths, grid.slopes
        times = [lengths[interval] - slopes[interval] * self.width for interval in interval_of]
        limit = (count + len(times), 1)
        if low is None:
            done = [*((place, 1) for place in range(count)), limit]
            self.program = Program(1, [done, *shares], [*[0] * count, *times, 2])
        else:
            rows = enumerate(interval_of, count)
            growth = [*((row, -slopes[k]) for row, k in rows if slopes[k]), limit]
            self.program = Program(-1, [growth, *shares], [*[-1] * count, *times, self.width])

    @property
    def is_small(self) -> bool:
        return len(self.program.matrix) <= _FEW_COLUMNS

    def estimate(self) -> Estimate | None:
        """Ask HiGHS, unless the program is small. None also means that it found no optimum."""
        return None if self.is_small else self._in_floats().estimate()

    def solve(self, estimate: Estimate | None) -> Solution | None:
        """Solve exactly, though with no `low` only until all the work is done."""
        enough = None if self.width else 1
        if estimate is None:
            return maximise(self.program, Basis(), enough=enough)
        return maximise(self.program, estimate[1], self._in_floats().refine, enough)

    def _in_floats(self) -> FloatProgram:
        """Measure each interval in its length, or in a typical duration if that is more."""
        from schedproof.fast.structures.float_simplex import FloatProgram

        rows = self.instance.columns.durations
        unit = median_low(min(filter(None, rows[job])) for job in self.jobs)
        goal_unit, count = max(unit, self.width) if self.width else 1, len(self.jobs)
        units = [*[1] * count, *(max(unit, time) for time in self.program.bounds[count:-1])]
        for row, _ in self.program.matrix[0][:-1] if self.width else ():
            units[row] = max(units[row], self.width)
        return FloatProgram(self.program, [*units, goal_unit], goal_unit)

    def runs(self, solution: Solution) -> list[Run]:
        """Timetable a solution that gives every job its work, leaving out any excess."""
        left: list[Number] = [1] * len(self.jobs)
        time = defaultdict[int, dict[tuple[int, int], Number]](dict)
        for column in sorted(solution.values.keys() - {0}):
            (place, _), (row, duration), _ = self.program.matrix[column]
            interval, machine = divmod(row - len(self.jobs), self.instance.machines)
            if share := min(left[place], solution.values[column]):
                left[place] -= share
                time[interval][self.jobs[place], machine] = share * duration
        back = self.width - solution.values.get(0, 0) if self.width else 0
        ends = [end - moving * back for end, moving in zip(*self.grid[:2], strict=True)]
        return [
            run
            for interval, amounts in time.items()
            for run in match_in_turn(amounts, ends[interval], ends[interval + 1])
        ]

    def certificate(self, solution: Solution, bound: Extended) -> Certificate:
        """Return the duals of the jobs' work and of the machines' time."""
        instance, duals, count = self.instance, solution.duals, len(self.jobs)
        machines, scale = instance.machines, instance.columns.scale
        firsts = range(count, count + (len(self.grid.times) - 1) * machines, machines)
        return Certificate(
            kind="duals",
            jobs=[instance.ids[job] for job in self.jobs],
            values=[duals.get(place, 0) for place in range(count)],
            prices=[
                [duals.get(row, 0) * scale for row in range(first, first + machines)]
                for first in firsts
            ],
            bound=bound,
        )
