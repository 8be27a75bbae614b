"""The head adjustments of Carlier and Pinson, 4.2 and 5, repaired, one rule a function.

Each takes jobs of positive duration and demand with finite tails, whose C(JPPS) is within the
upper bound, and returns an unrounded head for one of them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil

from schedproof.model.job import Job
from schedproof.model.numbers import Number, ratio
from schedproof.reference.resources.jpps import makespan, tail_of


def share(job: Job, head: Number, tail: Number) -> Number:
    """Return the work that a job must do after `head` and at least `tail` before the makespan."""
    ahead, behind = max(0, head - job.release), max(0, tail - tail_of(job))
    return job.demand * max(0, job.duration - ahead - behind)


def _free(
    others: Sequence[Job], capacity: int, upper: Number, head: Number, tail: Number
) -> Number:
    return capacity * (upper - tail - head) - sum(share(other, head, tail) for other in others)


def _crowded(
    job: Job, others: Sequence[Job], capacity: int, upper: Number
) -> Iterator[tuple[Number, Number, Number]]:
    """Yield each head and tail between which too little is free for the job to start at once."""
    heads = {other.release for other in (job, *others) if other.release <= job.release}
    for tail in {upper - job.release - job.duration, *map(tail_of, (job, *others))}:
        overlap = min(job.duration, upper - tail - job.release)
        for head in heads if overlap > 0 else ():
            free = _free(others, capacity, upper, head, tail)
            if job.demand * overlap > free:
                yield head, tail, free


def rule_a(job: Job, others: Sequence[Job], capacity: int, upper: Number) -> Number:
    """The job runs on to the end of a crowded stretch, and overlaps it by what is free at most."""
    crowded = _crowded(job, others, capacity, upper)
    return max([job.release, *(upper - b - ratio(free, job.demand) for _, b, free in crowded)])


def rule_b(job: Job, others: Sequence[Job], capacity: int, upper: Number) -> Number:
    """Having to run past a crowded stretch, the job also yields in any that ends no later."""
    least = min((tail for _, tail, _ in _crowded(job, others, capacity, upper)), default=None)
    if least is None:
        return job.release
    heads = [job.release]
    for tail in {least, *(tail_of(other) for other in others if other.tail >= least)}:
        for head in {other.release for other in (job, *others) if other.release < upper - tail}:
            free = _free(others, capacity, upper, head, tail)
            if job.demand * (upper - tail - head) > free:
                heads.append(upper - tail - ratio(free, job.demand))
    return max(heads)


def rule_e(job: Job, others: Sequence[Job], capacity: int, upper: Number) -> Number:
    """The job waits for one of those that crowd a stretch to end."""
    ends = [
        min(other.release + other.duration for other in others if share(other, head, tail))
        for head, tail, _ in _crowded(job, others, capacity, upper)
    ]
    return max([job.release, *ends])


def rule_n(job: Job, others: Sequence[Job], capacity: int, upper: Number) -> Number:
    """The job waits for one of a set to end, if all would overlap it and cannot fit beside it."""
    end, rest = job.release + job.duration, int(capacity - job.demand)
    unable = [other for other in others if end + other.duration + other.tail > upper]
    for time in sorted({other.release + other.duration for other in unable}, reverse=True):
        beside = [other for other in unable if other.release + other.duration >= time]
        if time > job.release and (
            any(other.demand > rest for other in beside) or makespan(beside, rest) > upper
        ):
            return time
    return job.release


RULES = (rule_a, rule_b, rule_e, rule_n)


def mirrored(jobs: Sequence[Job]) -> list[Job]:
    return [replace(job, release=tail_of(job), tail=job.release) for job in jobs]


def tightened(jobs: Sequence[Job], capacity: int, upper: Number, scale: int) -> list[Job] | None:
    """Repeat all the rules on heads and tails, rounding up to multiples of 1 / scale.

    Returns the fixed point, or None once JPPS exceeds the upper bound. The number of passes can
    grow with the size of the numbers.
    """
    now, quiet, side = list(jobs), 0, 0
    while now and (quiet < 2 or side):
        if makespan(now, capacity) > upper:
            return None
        raised = []
        for job in now:
            others = [other for other in now if other is not job]
            head = max(rule(job, others, capacity, upper) for rule in RULES)
            raised.append(replace(job, release=ratio(ceil(head * scale), scale)))
        now, quiet, side = mirrored(raised), quiet + 1 if raised == now else 0, 1 - side
    return now
