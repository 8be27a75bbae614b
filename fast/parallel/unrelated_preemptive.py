"""`unrelated-preemptive` by linear programs (Sourd and Nuijten, Proposition 6).

O(log n) programs find the cell of the optimum, and one more finds the optimum inside it. HiGHS
steers the search and proposes bases, but whatever is returned comes from the exact simplex method.
When that shows the floats to have misled the search, the search is repeated with less trust in
them, and at last with none.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from math import ceil, floor, inf

from schedproof.fast.engine.choice import current_clock
from schedproof.fast.parallel.intervals import ample_makespan, find_cell
from schedproof.fast.parallel.lawler_labetoulle import Allocation, Estimate
from schedproof.fast.parallel.preemptive import Outcome, solve_preemptive
from schedproof.fast.structures.exact_simplex import Solution
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.errors import SelfCheckError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Number

# In each round of the search, a float this close to the threshold is decided exactly.
_DOUBTS = (0.0, 1e-6, inf)
_ROUNDING = 1e-9
_SECANT_STEPS = 4


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return the exact optimum or infeasibility, with exact duals as the certificate."""
    best = [
        min((time, machine) for machine, time in enumerate(row) if time is not None)
        for row in instance.columns.durations
    ]

    def compete(jobs: list[int], least: Number | None) -> Outcome:
        search = _Search(instance, jobs, sum(best[job][0] for job in jobs))
        for doubt in _DOUBTS:
            if outcome := search.attempt(None if least is None else int(least), doubt):
                return outcome
        raise SelfCheckError("the exact search ended in a cell that does not hold the optimum")

    return solve_preemptive(instance, best, compete)


class _Search:
    """Remembers what is known of each makespan tried. None stands for the deadlines alone."""

    def __init__(self, instance: Instance, jobs: list[int], work: int) -> None:
        self.instance, self.jobs, self.work = instance, jobs, work
        self.with_deadlines = [job for job in jobs if instance.columns.has_deadline[job]]
        self.ample = ample_makespan(instance.columns, jobs, work)
        self.estimates: dict[int | None, Estimate | None] = {}
        self.solutions: dict[int | None, Solution] = {}

    def attempt(self, least: int | None, doubt: float) -> Outcome | None:
        """Search from the makespan `least`. Return None if a float proves to have misled."""
        columns = self.instance.columns
        if self.with_deadlines and not self._feasible(None, doubt):
            if self._feasible(None, inf):
                return None
            certificate = self._allocation(None).certificate(self.solutions[None], INFINITY)
            return Outcome(None, None, certificate)
        if least is None or self._feasible(least, doubt):
            if not self._feasible(least, inf):
                return None
            return Outcome(least, self._allocation(least).runs(self.solutions[least]), None)
        feasible = partial(self._feasible, doubt=doubt)
        low, high = find_cell(columns, self.jobs, *self._bracket(least, doubt), feasible)
        if low >= high:
            return None
        cell = Allocation(self.instance, self.jobs, high, int(low))
        estimate = cell.estimate()
        if estimate is None and not cell.is_small and doubt < inf:
            return None
        solution = cell.solve(estimate)
        if solution is None or 0 not in solution.values:
            return None
        makespan = low + solution.values[0]
        certificate = cell.certificate(solution, columns.time(makespan))
        return Outcome(makespan, cell.runs(solution), certificate)

    def _bracket(self, least: int, doubt: float) -> tuple[int, int]:
        """Narrow the search by a few secant steps on the part of the work that HiGHS gets done.

        Each step overshoots a little, so that the makespans tried fall clearly on both sides.
        """
        low, high = least, self.ample
        tried = [least]
        step = Fraction(self.work, 2 * self.instance.machines)
        while len(tried) <= _SECANT_STEPS and (latest := self.estimates[tried[-1]]):
            if len(tried) > 1 and (earlier := self.estimates[tried[-2]]):
                if abs(latest[0] - earlier[0]) < _ROUNDING:
                    break
                onward = 1.05 * (1 - latest[0]) / (latest[0] - earlier[0])
                step = (tried[-1] - tried[-2]) * Fraction(onward)
            guess = tried[-1] + (ceil(step) if step > 0 else floor(step))
            if not low < guess < high:
                break
            low, high = (low, guess) if self._feasible(guess, doubt) else (guess, high)
            tried.append(guess)
        return low, high

    def _allocation(self, makespan: int | None, clock: Clock | None = None) -> Allocation:
        jobs = self.with_deadlines if makespan is None else self.jobs
        return Allocation(self.instance, jobs, makespan, clock=clock)

    def _feasible(self, makespan: int | None, doubt: float) -> bool:
        if makespan not in self.estimates:
            self.estimates[makespan] = self._allocation(makespan, current_clock()).estimate()
        if makespan not in self.solutions:
            estimate = self.estimates[makespan]
            if estimate and abs(estimate[0] - 1) >= doubt:
                return estimate[0] > 1 - _ROUNDING
            solution = self._allocation(makespan).solve(estimate)
            if solution is None:
                raise SelfCheckError("a program that doing nothing satisfies was found infeasible")
            self.solutions[makespan] = solution
        return self.solutions[makespan].values.get(0, 0) >= 1
