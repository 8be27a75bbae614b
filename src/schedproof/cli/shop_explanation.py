"""What `solve --explain` says of a shop's schedule: what is busiest, and what holds up the end."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from schedproof.display.jobs import by_job
from schedproof.display.loads import loads_of
from schedproof.display.wording import brief, listed, piece_noun
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.operations import Operations, operations_of
from schedproof.model.schedule import Piece, Schedule

_MOST_NAMED = 6


def explain_schedule(instance: Instance, schedule: Schedule) -> Iterator[str]:
    """Describe a verified schedule, in which each operation is one piece."""
    pieces = by_job(instance, schedule)
    end = max(piece.end for piece in pieces)
    shares = sorted(_shares(instance, pieces, end), key=lambda row: -row[1]) if end else []
    if shares:
        named = ", ".join(f"{name} {int(100 * share)}%" for name, share in shares[:_MOST_NAMED])
        yield f"In use from 0 to {brief(end)}, the busiest first: {named}."
    if chain := critical_chain(operations_of(instance), schedule):
        names = listed([piece.job for piece in chain], piece_noun(instance))
        yield (
            f"Critical chain, in which each waits for the one before, from {brief(chain[0].start)} "
            f"to {brief(chain[-1].end)}: {names}."
        )


def _shares(instance: Instance, pieces: list[Piece], end: Number) -> list[tuple[str, Fraction]]:
    busy = defaultdict[str, Fraction](Fraction)
    for _, machine, opens, closes in pieces:
        if machine is not None:
            busy[f"machine {brief(machine)}"] += closes - opens
    for name, capacity, demands in loads_of(instance):
        if name and capacity:
            work = sum(demands[job] * (closes - opens) for job, _, opens, closes in pieces)
            busy[name] = Fraction(work, capacity)
    return [(name, work / end) for name, work in busy.items()]


def critical_chain(operations: Operations, schedule: Schedule) -> list[Piece]:
    """Follow the operation that attains a maximum back, through whatever ends as it starts.

    That is an arc's source, or else an operation on the same machine or resource. A sum has no
    such chain.
    """
    index = {name: k for k, name in enumerate(operations.names)}
    placed = {index[piece.job]: piece for piece in schedule}
    counted = [k for k in placed if operations.counted[operations.job[k]]]
    if operations.objective not in ("maximum", "tardiness") or not counted:
        return []
    scale, holds = operations.scale, defaultdict[int, list[object]](list)
    for number, (_, users, _) in enumerate(operations.resources):
        for k in users:
            holds[k].append(("resource", number))
    holder: dict[tuple[object, Number], int] = {}
    for k, piece in placed.items():
        if piece.machine is not None:
            holds[k].insert(0, piece.machine)
        if piece.start < piece.end:
            holder.update({(held, piece.end): k for held in holds[k]})
    arcs = zip(operations.before, operations.after, operations.delay, strict=True)
    tight = {b: a for a, b, lag in arcs if (placed[b].start - placed[a].end) * scale == lag}
    chain = [max(counted, key=lambda k: placed[k].end * scale + operations.tail[operations.job[k]])]
    while True:
        k, (_, _, start, end) = chain[-1], placed[chain[-1]]
        rivals = [
            holder[held, start] for held in holds[k] if start < end and (held, start) in holder
        ]
        is_released = start * scale == operations.release[operations.job[k]]
        if is_released or not (k in tight or rivals):
            return [placed[k] for k in reversed(chain)]
        chain.append(tight[k] if k in tight else rivals[0])
