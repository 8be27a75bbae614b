"""Jackson's rule with and without preemption, and the head adjustment built on it."""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.model.job import Job
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece


def jackson_pieces(jobs: Sequence[Job], preemptive: bool) -> list[Piece]:
    """Always run the released job of largest tail (Carlier and Pinson, 2.2), in O(n^2).

    Without preemption this is Schrage's heuristic, and the first listed wins a tie. With it, the
    earlier release wins, so a tie interrupts nothing. A job of duration 0 sits at its release.
    Invariant: the machine never idles while a job waits.
    """
    pieces = [Piece(job.id, 0, job.release, job.release) for job in jobs if not job.duration]
    waiting = [job for job in jobs if job.duration]
    if preemptive:
        waiting.sort(key=lambda job: job.release)
    left = {job.id: job.duration for job in waiting}
    time: Number = 0
    while waiting:
        time = max(time, min(job.release for job in waiting))
        chosen = max((job for job in waiting if job.release <= time), key=lambda job: job.tail)
        urgent = [job.release for job in waiting if preemptive and job.tail > chosen.tail]
        until = min([time + left[chosen.id], *urgent])
        pieces.append(Piece(chosen.id, 0, time, until))
        left[chosen.id] -= until - time
        time = until
        waiting = [job for job in waiting if left[job.id]]
    return pieces


def adjusted_heads(jobs: Sequence[Job], upper_bound: Number) -> dict[str, Number]:
    """One pass of Carlier and Pinson, 4.1, in O(n^3), for jobs of positive duration.

    If starting c at its release pushes the unfinished jobs with tails of at least q past the upper
    bound, c follows them all, and its head rises to their last end in the preemptive schedule.
    """
    pieces, heads = jackson_pieces(jobs, preemptive=True), {}
    end = {piece.job: piece.end for piece in pieces}
    for job in jobs:
        left = dict.fromkeys(end, 0 * job.duration)
        for piece in pieces:
            left[piece.job] += max(0, piece.end - max(piece.start, job.release))
        unfinished = [other for other in jobs if left[other.id] and other.tail > job.tail]
        heads[job.id] = job.release
        for tail in sorted(other.tail for other in unfinished):
            ahead = [other.id for other in unfinished if other.tail >= tail]
            if job.release + job.duration + sum(left[name] for name in ahead) + tail > upper_bound:
                heads[job.id] = max(end[name] for name in ahead)
                break
    return heads
