"""A sum objective on one machine, by Held and Karp's dynamic program over subsets (1962).

A state is the set of jobs that run first, and a step chooses its last job. States are visited
best first, by the cost of the jobs behind them plus each remaining job's cost if it ran first.
That estimate never falls along a step, so it is a lower bound whenever the search stops.

Two rules spare most states. A job that costs no more last than first goes last. And under
weighted ends or tardiness, a job that is no longer, no lighter and due no later than another
precedes it (Emmons, 1969; with weights, Rinnooy Kan, Lageweg and Lenstra, 1975).
"""

from __future__ import annotations

from collections.abc import Callable
from heapq import heappop, heappush

from schedproof.fast.one_machine.orderings import Ordering
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.numbers import INFINITY, Extended, ratio
from schedproof.model.operations import Operations

MOST_JOBS = 52
_MOST_STATES = 1_100_000  # every subset of 20 jobs, in about 400 MB
_STATES_A_POLL = 256


def over_subsets(jobs: Operations, clock: Clock) -> Ordering:
    """Solve with all releases at the earliest and no delays, in O(n 2^n) at worst.

    If states or half of the time run out, the order is empty and the bound is what has been
    proved. Checking takes about as long as solving, and that time is reserved on the clock.
    """
    search, given = _Search(jobs), clock.remaining()
    unit = jobs.weight_scale * (1 if jobs.objective == "sum_late" else jobs.scale)
    bound: Extended = INFINITY
    while search.frontier:
        estimate, state, end = heappop(search.frontier)
        if estimate > search.best[state][0]:
            continue
        stop = not state or len(search.best) > _MOST_STATES
        if len(search.visited) % _STATES_A_POLL == _STATES_A_POLL - 1:
            clock.report(ratio(estimate, unit), INFINITY)
            stop = stop or clock.expired() or (clock.remaining() or 0) < (given or 0) / 2
        if stop:
            bound = ratio(estimate, unit)
            break
        search.visit(estimate, state, end)
    if given is not None:
        clock.reserve(given - (clock.remaining() or 0))
    order = search.order() if bound != INFINITY and not state else []
    return Ordering(order, bound, Certificate(kind="subsets", sets=sorted(search.visited)))


class _Search:
    """`best` maps a state, a bit mask, to its least estimate and the job that follows it then."""

    def __init__(self, jobs: Operations) -> None:
        duration, opening = [own[0].duration for own in jobs.modes], min(jobs.release)
        closing, everything = opening + sum(duration), 2 ** len(duration) - 1
        limit = [
            deadline if binding else closing
            for deadline, binding in zip(jobs.deadline, jobs.has_deadline, strict=True)
        ]
        self._cost = _cost_function(jobs)
        least = [self._cost(job, opening + length) for job, length in enumerate(duration)]
        successors = [0] * len(duration)
        for before, after in zip(jobs.before, jobs.after, strict=True):
            successors[before] |= 1 << after
        yields = _dominated(jobs, duration, limit)
        self._rows = list(zip(duration, limit, least, successors, yields, strict=True))
        self.best = {everything: (sum(least), -1)}
        self.frontier = [(sum(least), everything, closing)]
        self.visited: list[int] = []

    def visit(self, estimate: int, state: int, end: int) -> None:
        self.visited.append(state)
        steps = []
        for job, (duration, limit, least, successors, yields) in enumerate(self._rows):
            if state >> job & 1 and end <= limit and not state & successors:
                extra = self._cost(job, end) - least
                if not extra:
                    steps = [(estimate, job, duration)]
                    break
                if not state & yields:
                    steps.append((estimate + extra, job, duration))
        for value, job, duration in steps:
            rest = state ^ 1 << job
            if rest not in self.best or value < self.best[rest][0]:
                self.best[rest] = value, job
                heappush(self.frontier, (value, rest, end - duration))

    def order(self) -> list[int]:
        order, state = [], 0
        while (job := self.best[state][1]) >= 0:
            order.append(job)
            state |= 1 << job
        return order


def _cost_function(jobs: Operations) -> Callable[[int, int], int]:
    """Weighted ends are weighted tardiness, since their due dates are 0."""
    weight, due = jobs.weight, jobs.due
    if jobs.objective == "sum_late":
        return lambda job, end: weight[job] if end > due[job] else 0
    return lambda job, end: weight[job] * (end - due[job]) if end > due[job] else 0


def _dominated(jobs: Operations, duration: list[int], limit: list[int]) -> list[int]:
    """Return for each job the set of those that it may be taken to precede."""
    if jobs.before or jobs.objective == "sum_late":
        return [0] * len(duration)
    keys = list(zip(duration, (-weight for weight in jobs.weight), jobs.due, limit, strict=True))
    return [
        sum(
            1 << other
            for other, theirs in enumerate(keys)
            if (own, job) < (theirs, other) and all(map(int.__le__, own, theirs))
        )
        for job, own in enumerate(keys)
    ]
