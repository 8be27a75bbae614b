"""`linear-position` by the largest slope first (Sourd, Algorithm 1)."""

from __future__ import annotations

from collections.abc import Iterable

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.model.schedule import Piece, tidy


def solve(instance: Instance, clock: Clock) -> Answer:
    """At each release and each end, run the released job of largest slope, in O(n^2).

    The paper prints r >= t for r <= t, and the smallest slope for the largest. The earlier release
    wins a tie, so a tie interrupts nothing. Invariant: the machine never idles while a job waits.
    """
    jobs = instance.jobs
    pieces = [Piece(job.id, 0, job.release, job.release) for job in jobs if not job.duration]
    waiting = sorted((job for job in jobs if job.duration), key=lambda job: job.release)
    left = {job.id: job.duration for job in waiting}
    time: Number = 0
    while waiting:
        clock.require_time()
        time = max(time, waiting[0].release)
        chosen = max((job for job in waiting if job.release <= time), key=lambda job: job.weight)
        until = min([time + left[chosen.id], *(j.release for j in waiting if j.release > time)])
        pieces.append(Piece(chosen.id, 0, time, until))
        left[chosen.id] -= until - time
        time = until
        waiting = [job for job in waiting if left[job.id]]
    return decided(linear_cost(instance, pieces), tidy(pieces))


def linear_cost(instance: Instance, pieces: Iterable[Piece]) -> Number:
    """Integrate weight * t over the pieces."""
    weight = {job.id: job.weight for job in instance.jobs}
    return ratio(sum(weight[job] * (end**2 - start**2) for job, _, start, end in pieces), 2)
