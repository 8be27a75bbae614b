"""Jackson's pseudo-preemptive schedule as the paper builds it (Carlier and Pinson, 2.3 and 5).

Jobs have positive durations and demands, and finite tails. A rate is the speed at which a job's
duration is used up, so the job holds rate * demand of the capacity.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, cast

from schedproof.model.job import Job
from schedproof.model.numbers import Number, ratio


class Stretch(NamedTuple):
    """The time between two decision times, with the work left of every job at its start."""

    start: Number
    end: Number
    rates: dict[str, Number]
    left: dict[str, Number]


def tail_of(job: Job) -> Number:
    return cast("Number", job.tail)


def stretches(jobs: Sequence[Job], capacity: int) -> list[Stretch]:
    """Build JPPS by Propositions 1 and 2, in O(n^2) a decision time.

    Invariant: no job is ahead of what running alone from its release would have done, and the
    capacity goes to the largest complete tails as far as that allows.
    """
    left = {job.id: job.duration for job in jobs}
    time = min((job.release for job in jobs), default=0)
    built = []
    while any(left.values()):
        time = max(time, min(job.release for job in jobs if left[job.id]))
        ready = [job for job in jobs if job.release <= time and left[job.id]]
        priority = {job.id: left[job.id] + tail_of(job) for job in ready}
        slack = {job.id: time - job.release - job.duration + left[job.id] for job in ready}
        rates = _rates(ready, priority, slack, capacity)
        steps = [job.release - time for job in jobs if job.release > time]
        for name, rate in rates.items():
            steps.append(ratio(left[name], rate))
            if rate > 1:
                steps.append(ratio(slack[name], rate - 1))
            steps += [
                ratio(priority[name] - priority[other], rate - rates.get(other, 0))
                for other in priority
                if priority[other] < priority[name] and rates.get(other, 0) < rate
            ]
        step = min(steps)
        built.append(Stretch(time, time + step, rates, left))
        left = {name: work - step * rates.get(name, 0) for name, work in left.items()}
        time += step
    return built


def _rates(
    ready: list[Job], priority: dict[str, Number], slack: dict[str, Number], free: Number
) -> dict[str, Number]:
    rates: dict[str, Number] = {}
    for level in sorted(set(priority.values()), reverse=True):
        group = [job for job in ready if priority[job.id] == level]
        if sum(job.demand for job in group) <= free:
            rates |= {job.id: 1 for job in group if not slack[job.id]}
            free -= sum(job.demand for job in group if not slack[job.id])
            group = [job for job in group if slack[job.id]]
        if group:
            share = ratio(free, sum(job.demand for job in group))
            return rates | {job.id: share for job in group if share}
    return rates


def completions(built: Sequence[Stretch]) -> dict[str, Number]:
    return {name: stretch.end for stretch in built for name in stretch.rates}


def makespan(jobs: Sequence[Job], capacity: int) -> Number:
    """Return C(JPPS) for at least one job."""
    end = completions(stretches(jobs, capacity))
    return max(end[job.id] + tail_of(job) for job in jobs)


def left_at(built: Sequence[Stretch], time: Number) -> dict[str, Number]:
    """Return each job's residual duration at a time."""
    start, end, rates, left = next((s for s in reversed(built) if s.start <= time), built[0])
    done = max(0, min(time, end) - start)
    return {name: work - done * rates.get(name, 0) for name, work in left.items()}
