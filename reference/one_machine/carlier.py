"""`rpq-deadlines` by Carlier's branching, on jobs whose tails stand for their windows."""

from __future__ import annotations

from dataclasses import replace

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number, ratio
from schedproof.model.scaling import common_denominator
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost
from schedproof.reference.one_machine.jackson import adjusted_heads, jackson_pieces


def solve(instance: Instance, clock: Clock) -> Answer:
    """Bisect on the makespan, asking `fit_windows` each time. Exponential in the worst case.

    Some optimum starts every job as early as its order allows, so it ends by the horizon and its
    value is a multiple of one over the data's common denominator.
    """
    jobs = instance.jobs
    tails = [job.tail for job in jobs if not isinstance(job.tail, Infinity)]
    data = [*tails, *(job.release for job in jobs), *(job.duration for job in jobs)]
    scale = common_denominator(data)
    horizon = max(job.release for job in jobs) + sum(job.duration for job in jobs)

    def attempt(makespan: Extended) -> list[Piece] | None:
        windows = []
        for job in jobs:
            closing = horizon if job.deadline is None else min(horizon, job.deadline)
            if not isinstance(job.tail, Infinity) and not isinstance(makespan, Infinity):
                closing = min(closing, makespan - job.tail)
            windows.append(Job(job.id, job.duration, release=job.release, tail=-closing))
        return fit_windows(windows, clock)

    best = attempt(INFINITY)
    if best is None:
        return Answer("infeasible")
    low, high = (int(min(tails) * scale), int((horizon + max(tails)) * scale)) if tails else (0, 0)
    while low < high:
        middle = (low + high) // 2
        pieces = attempt(ratio(middle, scale))
        if pieces is None:
            low = middle + 1
        else:
            best, high = pieces, middle
    best = _shifted_left(best, {job.id: job.release for job in jobs})
    cost = {job.id: end_cost(job) for job in jobs}
    return decided(max(cost[piece.job](piece.end) for piece in best), tidy(best))


def fit_windows(jobs: list[Job], clock: Clock) -> list[Piece] | None:
    """Find a schedule of makespan at most 0 (Carlier, 1982; Carlier and Pinson, 4.1), or None.

    Invariant: if there is one, a node on the stack has one. When Schrage's schedule is late, the
    last job c of smaller tail ahead of the late job goes before or after all the jobs between.
    """
    stack = [jobs]
    while stack:
        clock.require_time()
        node = {job.id: job for job in stack.pop()}
        relaxed = jackson_pieces(list(node.values()), preemptive=True)
        if any(piece.end + node[piece.job].tail > 0 for piece in relaxed):
            continue
        heads = adjusted_heads([job for job in node.values() if job.duration], 0)
        if any(head > node[name].release for name, head in heads.items()):
            stack.append(
                [replace(job, release=heads.get(job.id, job.release)) for job in node.values()]
            )
            continue
        pieces = jackson_pieces(list(node.values()), preemptive=False)
        late = max(pieces, key=lambda piece: piece.end + node[piece.job].tail)
        if late.end + node[late.job].tail <= 0:
            return pieces
        run = [node[piece.job] for piece in pieces[: pieces.index(late) + 1]]
        place = max(k for k, job in enumerate(run) if job.duration and job.tail < run[-1].tail)
        culprit, critical = run[place], run[place + 1 :]
        work = sum(job.duration for job in critical)
        before = replace(culprit, tail=work + run[-1].tail)
        after = replace(culprit, release=work + min(job.release for job in critical))
        stack += [list({**node, culprit.id: moved}.values()) for moved in (before, after)]
    return None


def _shifted_left(pieces: list[Piece], release: dict[str, Number]) -> list[Piece]:
    shifted = [piece for piece in pieces if piece.start == piece.end]
    time: Number = 0
    for piece in pieces:
        if piece.start < piece.end:
            start = max(time, release[piece.job])
            time = start + piece.end - piece.start
            shifted.append(Piece(piece.job, 0, start, time))
    return shifted
