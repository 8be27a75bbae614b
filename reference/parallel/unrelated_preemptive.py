"""`unrelated-preemptive` by Proposition 6 of Sourd and Nuijten, in exact rationals."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise

from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import Piece
from schedproof.reference.parallel.intervals import (
    competing_jobs,
    critical_makespans,
    intervals_at,
    timetable,
    window_end,
    with_other_jobs,
)
from schedproof.reference.parallel.simplex import Tableau

_SAVED = 0  # the variable for how far the makespan is below the top of its cell


def solve(instance: Instance, clock: Clock) -> Answer:
    """Bisect for the first feasible cell with O(log n) programs, and minimise inside it.

    The bisection alone is not enough, as the optimum need not be the end of a cell.
    """
    jobs, cells = competing_jobs(instance), list(pairwise(critical_makespans(instance)))
    if any(job.deadline is not None and job.deadline < job.release for job in instance.jobs):
        return Answer("infeasible")
    first = bisect_left(cells, True, key=lambda cell: _Cell(jobs, *cell).finish_jobs(clock))
    if first == len(cells):
        return Answer("infeasible")
    return with_other_jobs(instance, _Cell(jobs, *cells[first]).best_pieces(clock))


class _Cell:
    """Lawler and Labetoulle's program for the makespans from `low` to `high`.

    There is a variable for the time of each job on each machine in each interval. No machine and
    no job gets more time than the interval has, and no job gets more than all of its work.
    """

    def __init__(self, jobs: list[Job], low: Number, high: Number) -> None:
        self.jobs, self.high, self.middle = jobs, high, ratio(low + high, 2)
        self.intervals = intervals_at(jobs, self.middle)
        # In the middle of a cell, an end that moves with the makespan meets none that is fixed.
        self.moving = {
            window_end(job, self.middle)
            for job in jobs
            if window_end(job, self.middle) != job.deadline
        }
        self.variable: dict[tuple[int, str, int], int] = {}
        self.done: dict[str, dict[int, Number]] = {job.id: {} for job in jobs}
        rows: list[tuple[dict[int, Number], Number]] = [({_SAVED: 1}, high - low)]
        for index, (start, end, available) in enumerate(self.intervals):
            busy = defaultdict[str | int, dict[int, Number]](dict)
            for job in available:
                for machine, duration in enumerate(job.durations or ()):
                    if duration is not None:
                        number = self.variable[index, job.id, machine] = len(self.variable) + 1
                        busy[job.id][number] = busy[machine][number] = 1
                        self.done[job.id][number] = ratio(1, duration)
            slope = (end in self.moving) - (start in self.moving)
            length = self._time(end, high) - self._time(start, high)
            rows += [({**row, _SAVED: slope}, length) for row in busy.values()]
        rows += [(row, 1) for row in self.done.values()]
        self.tableau = Tableau(len(self.variable) + 1, rows)

    def finish_jobs(self, clock: Clock) -> bool:
        """Do as much of the jobs as possible, and tell whether that is all."""
        total = {number: share for row in self.done.values() for number, share in row.items()}
        self.tableau.maximise(total, clock)
        done = sum(share * self.tableau.value(number) for number, share in total.items())
        return done == len(self.jobs)

    def best_pieces(self, clock: Clock) -> list[Piece]:
        self.finish_jobs(clock)
        self.tableau.maximise({_SAVED: 1}, clock)
        makespan, pieces = self.high - self.tableau.value(_SAVED), []
        for index, (start, end, _) in enumerate(self.intervals):
            amounts = {
                (job, machine): self.tableau.value(number)
                for (interval, job, machine), number in self.variable.items()
                if interval == index
            }
            pieces += timetable(amounts, self._time(start, makespan), self._time(end, makespan))
        return pieces

    def _time(self, in_middle: Number, makespan: Number) -> Number:
        return in_middle + (makespan - self.middle if in_middle in self.moving else 0)
