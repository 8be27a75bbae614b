"""One machine with two release times and any lengths: a dynamic program over the front's load.

`two_releases` explains the front. Take the jobs by falling tail, with P(j) the work up to and
including job j. Behind a front that ends by the second release, j ends at second + P(j) - (the
front's load ahead of j). Behind one that ends later, it ends at first + P(j) + (its load after j).
So for a given makespan one pass in each direction finds the loads that can be reached. Each set
of loads is one Python integer used as a bitset, which needs no compiled form.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate
from math import gcd

from schedproof.fast.engine.kernels import INTERPRETED
from schedproof.fast.one_machine.carlier import left_shifted_schedule
from schedproof.fast.one_machine.tails import finite_tails
from schedproof.fast.one_machine.two_releases import by_falling_tail
from schedproof.model.answer import Answer
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import exact


class FrontLoads:
    """Decides a makespan in O(`bits` / word size) time and `bits` bits of memory."""

    def __init__(self, instance: Instance, first: int, second: int) -> None:
        self.instance, self.first, self.second, columns = instance, first, second, instance.columns
        self.tail, self.duration = finite_tails(INTERPRETED, columns), columns.duration
        self.order = [job for job in by_falling_tail(self.tail) if self.duration[job]]
        totals = accumulate(self.duration[job] for job in self.order)
        self.needs = {
            job: total + self.tail[job] for job, total in zip(self.order, totals, strict=True)
        }
        self.early = {job for job in self.order if columns.release[job] == first}
        lengths = [self.duration[job] for job in self.early]
        self.unit = gcd(*lengths)
        self.width = min(sum(lengths), second - first + max(lengths)) // self.unit + 1
        self.bits = len(self.order) * self.width

    def front(self, makespan: int) -> set[int] | None:
        """Return a front behind which every job meets the makespan, or None."""
        gap, unit = self.second - self.first, self.unit
        ahead = [(job, self.second + self.needs[job] - makespan, gap) for job in self.order]
        found = self._reach(ahead, 0, gap)
        if found is not None:
            return found
        after = [(job, 0, makespan - self.first - self.needs[job]) for job in self.order]
        return self._reach(reversed(after), gap, self.width * unit)

    def _between(self, loads: int, low: int, high: int) -> int:
        low, high = max(0, -(-low // self.unit)), min(self.width, high // self.unit + 1)
        return (loads & ((1 << high) - 1)) >> low << low if low < high else 0

    def _reach(self, steps: Iterable[tuple[int, int, int]], low: int, high: int) -> set[int] | None:
        """Each step is a job and the range of loads at which it may stay behind.

        Invariant: bit a of `loads` says that the jobs so far can put a units in front.
        """
        loads, history = 1, []
        for job, least, most in steps:
            behind = self._between(loads, least, most)
            history.append((job, behind))
            length = self.duration[job] // self.unit
            loads = behind | (self._between(loads << length, 0, high) if job in self.early else 0)
        loads = self._between(loads, low, high)
        if not loads:
            return None
        load, front = loads.bit_length() - 1, set()
        for job, behind in reversed(history):
            if not behind >> load & 1:
                front.add(job)
                load -= self.duration[job] // self.unit
        return front

    def _sequence(self, front: set[int]) -> tuple[int, list[int]]:
        order, time, values = sorted(self.order, key=lambda job: job not in front), 0, []
        for job in order:
            time = max(time, self.instance.columns.release[job]) + self.duration[job]
            values.append(time + self.tail[job])
        return max(values), order

    def optimise(self, known: Answer, clock: Clock) -> Answer:
        """Close the gap of a stopped search, whose bound is at least the preemptive one.

        No front job can pass that bound. Targets rise from it in doubling steps, as it is usually
        close, and then bisect.
        """
        columns, certificate, schedule = self.instance.columns, known.certificate, known.schedule
        lower, upper = (
            int(exact(value) * columns.scale) for value in (known.lower_bound, known.objective)
        )
        step = 0
        while lower < upper and not clock.expired():
            target = lower + min(step, (upper - lower - 1) // 2)
            front, step = self.front(target), 2 * step + 1
            if front is None:
                lower = target + 1
                certificate = Certificate(kind="front-loads", bound=columns.time(lower))
            else:
                value, order = self._sequence(front)
                upper, schedule = max(value, lower), left_shifted_schedule(self.instance, order)
            clock.report(columns.time(lower), columns.time(upper))
        if lower == upper:
            return Answer("optimal", columns.time(upper), schedule, certificate)
        bound = columns.time(lower)
        return Answer("feasible", columns.time(upper), schedule, certificate, lower_bound=bound)
