"""`uniform-preemptive` by maximum flows, in the network of Federgruen and Groenevelt.

Let the speeds be s_1 >= ... >= s_m, with s_(m+1) = 0. An interval of length L has a node for each
k with s_k > s_(k+1), which takes up to (s_k - s_(k+1)) L from each job and k times that in all.
A set of jobs can therefore get its `capacity`: at each moment, the sum of as many of the largest
speeds as it has open windows. A makespan is feasible exactly when no set has more work than that.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise
from operator import mul

from schedproof.fast.parallel.intervals import Grid, ample_makespan, find_cell, grid_below
from schedproof.fast.parallel.preemptive import Outcome, Run, solve_preemptive
from schedproof.fast.parallel.timetables import share_speeds, wrap_around
from schedproof.fast.structures.range_flow import RangeFlow
from schedproof.model.answer import Answer
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.machines import fastest_machines
from schedproof.model.numbers import INFINITY, Number, ratio
from schedproof.model.scaling import common_denominator


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum or infeasibility, with the last cut as the certificate."""
    speeds = fastest_machines(instance)
    machine, speed = next(iter(speeds.items()))
    best = [(ratio(duration, speed), machine) for duration in instance.columns.duration]
    return solve_preemptive(instance, best, _Network(instance, speeds).least_makespan)


class _Network:
    """The network of an instance, with speeds and work multiplied until they are whole."""

    def __init__(self, instance: Instance, speeds: dict[int, Number]) -> None:
        self.ids, self.columns = instance.ids, instance.columns
        factor = common_denominator(speeds.values())
        self.speeds = {machine: int(speed * factor) for machine, speed in speeds.items()}
        self.work = [duration * factor for duration in self.columns.duration]
        self.fastest_together = [0, *accumulate(self.speeds.values())]
        steps = enumerate(pairwise([*self.speeds.values(), 0]), 1)
        self.levels = [(count, high - low) for count, (high, low) in steps if high > low]

    def least_makespan(self, jobs: list[int], makespan: Number | None) -> Outcome:
        """Raise the makespan until a flow carries all the work.

        Invariant: no smaller makespan is feasible. A failed flow leaves the set that is shortest
        of capacity, and the next makespan is the first at which that set fits (Newton's method).
        Few flows are needed in practice, and no set returns.
        """
        certificate = None
        while True:
            grid = grid_below(self.columns, jobs, makespan)
            parts = 1 if makespan is None else makespan.denominator
            network = self._network(jobs, grid, parts)
            short = [jobs[place] for place in network.maximise()]
            if not short:
                return Outcome(makespan, self._runs(jobs, grid, parts, network), certificate)
            makespan = None if makespan is None else self._first_fit(short, makespan)
            bound = INFINITY if makespan is None else self.columns.time(makespan)
            names = [self.ids[job] for job in short]
            certificate = Certificate(kind="cut", jobs=names, bound=bound)
            if makespan is None:
                return Outcome(None, None, certificate)

    def _network(self, jobs: list[int], grid: Grid, parts: int) -> RangeFlow:
        width, lengths = len(self.levels), grid.lengths
        return RangeFlow(
            [self.work[job] * parts for job in jobs],
            [range(span.start * width, span.stop * width) for span in grid.spans],
            [step * length for length in lengths for _, step in self.levels],
            [count * step * length for length in lengths for count, step in self.levels],
        )

    def _capacity(self, jobs: Sequence[int], makespan: int) -> tuple[int, int]:
        """Return the capacity of a set, and its slope just below the makespan."""
        grid = grid_below(self.columns, jobs, makespan)
        change = [0] * len(grid.times)
        for span in grid.spans:
            change[span.start] += 1
            change[span.stop] -= 1
        machines = len(self.speeds)
        rates = [self.fastest_together[min(machines, count)] for count in accumulate(change)]
        return sum(map(mul, rates, grid.lengths)), sum(map(mul, rates, grid.slopes))

    def _first_fit(self, jobs: list[int], low: Number) -> Number | None:
        """Return the least makespan at which a set fits, given one at which it does not."""
        work = sum(self.work[job] for job in jobs)

        def fits(makespan: int) -> bool:
            return self._capacity(jobs, makespan)[0] >= work

        high = ample_makespan(self.columns, jobs, work)
        if high <= low or not fits(high):
            return None
        _, high = find_cell(self.columns, jobs, low, high, fits)
        capacity, slope = self._capacity(jobs, high)
        return ratio(high * slope - (capacity - work), slope)

    def _runs(self, jobs: list[int], grid: Grid, parts: int, network: RangeFlow) -> list[Run]:
        runs: list[Run] = []
        previous: dict[int, int] = {}
        width, machines = len(self.levels), list(self.speeds)
        for interval, (start, end) in enumerate(pairwise(grid.times)):
            work = Counter[int]()
            for node in range(interval * width, (interval + 1) * width):
                work.update(network.flow[node])
            if width > 1:
                runs += share_speeds(work, start, end, self.speeds)
            elif work:
                time = {place: ratio(amount, self.levels[0][1]) for place, amount in work.items()}
                wrapped = wrap_around(time, start, end, previous)
                previous = {place: lane for place, lane, _, until in wrapped if until == end}
                runs += [(run[0], machines[run[1]], run[2], run[3]) for run in wrapped]
        return [
            (jobs[place], machine, ratio(start, parts), ratio(end, parts))
            for place, machine, start, end in runs
        ]
