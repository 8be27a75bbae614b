"""`delays` by ordering the jobs that overlap when each starts as early as its arcs allow."""

from __future__ import annotations

from graphlib import TopologicalSorter
from itertools import pairwise

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Precedence
from schedproof.model.numbers import INFINITY, Extended
from schedproof.model.schedule import Piece, tidy


def solve(instance: Instance, clock: Clock) -> Answer:
    """Branch and bound on the disjunctive graph. Exponential; the paper gives no algorithm.

    Invariant: every schedule better than the best so far obeys the arcs of a node on the stack.
    A node's earliest starts bound all its schedules, and are one of them unless two jobs overlap.
    No path joins two such jobs, so ordering them makes no cycle.
    """
    best: Extended = INFINITY
    best_pieces: list[Piece] = []
    tail = {job.id: job.tail for job in instance.jobs}
    stack = [list(instance.precedences)]
    while stack:
        clock.require_time()
        arcs = stack.pop()
        pieces = earliest_pieces(instance, arcs)
        value = max(piece.end + tail[piece.job] for piece in pieces)
        busy = sorted(
            (piece for piece in pieces if piece.start < piece.end), key=lambda piece: piece.start
        )
        if max(value, _block_bound(busy, tail)) >= best:
            continue
        overlaps = [(one.job, other.job) for one, other in pairwise(busy) if one.end > other.start]
        if overlaps:
            low, high = sorted(overlaps[0], key=tail.__getitem__)
            stack += [[*arcs, Precedence(low, high, 0)], [*arcs, Precedence(high, low, 0)]]
        else:
            best, best_pieces = value, pieces
    return decided(best, tidy(best_pieces))


def earliest_pieces(instance: Instance, arcs: list[Precedence]) -> list[Piece]:
    """Start each job as early as its release and the arcs allow, ignoring the machine."""
    jobs = {job.id: job for job in instance.jobs}
    entering = {name: [arc for arc in arcs if arc.after == name] for name in jobs}
    graph = {name: [arc.before for arc in entering[name]] for name in jobs}
    pieces: dict[str, Piece] = {}
    for name in TopologicalSorter(graph).static_order():
        ready = [pieces[arc.before].end + (arc.delay or 0) for arc in entering[name]]
        start = max([jobs[name].release, *ready])
        pieces[name] = Piece(name, 0, start, start + jobs[name].duration)
    return list(pieces.values())


def _block_bound(busy: list[Piece], tail: dict[str, Extended]) -> Extended:
    """The jobs from any one on, by start, need their work and then the least of their tails."""
    blocks = [busy[place:] for place in range(len(busy))]
    return max(
        (
            block[0].start
            + sum(piece.end - piece.start for piece in block)
            + min(tail[piece.job] for piece in block)
            for block in blocks
        ),
        default=-INFINITY,
    )
