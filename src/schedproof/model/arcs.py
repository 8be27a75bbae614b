"""Validating precedence arcs and putting them in topological order."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from schedproof.model.errors import InputError
from schedproof.model.job import Precedence
from schedproof.model.numbers import Number, describe


def read_arcs(
    precedences: Iterable[object], ids: Sequence[str], default_delay: int
) -> tuple[list[int], list[int], list[Number]]:
    """Return the columns before, after and delay, in the order that `Columns` promises."""
    arcs = [_arc(entry, number) for number, entry in enumerate(precedences, 1)]
    if not arcs:
        return [], [], []
    position = {name: index for index, name in enumerate(ids)}
    try:
        before = [position[arc.before] for arc in arcs]
        after = [position[arc.after] for arc in arcs]
    except KeyError as missing:
        name = missing.args[0]
        arc = next(arc for arc in arcs if name in (arc.before, arc.after))
        raise InputError(
            f"precedence {arc.before!r} -> {arc.after!r}: there is no job {name!r}"
        ) from None
    order = _topological(before, after, ids)
    delays = [default_delay if arc.delay is None else arc.delay for arc in arcs]
    return [before[k] for k in order], [after[k] for k in order], [delays[k] for k in order]


def _arc(entry: object, number: int) -> Precedence:
    if isinstance(entry, Precedence):
        return entry
    if isinstance(entry, list | tuple) and len(entry) in (2, 3):
        return Precedence(*entry)
    raise InputError(
        f"precedence {number}: expected a Precedence or (before, after), found {describe(entry)}"
    )


def _topological(before: list[int], after: list[int], ids: Sequence[str]) -> list[int]:
    """Order the arcs by Kahn's algorithm. Arcs that are in this order already stay in it."""
    leaving: list[list[int]] = [[] for _ in range(len(ids))]
    waiting = [0] * len(ids)
    for arc, (source, target) in enumerate(zip(before, after, strict=True)):
        leaving[source].append(arc)
        waiting[target] += 1
    ready = [job for job, count in enumerate(waiting) if count == 0]
    order: list[int] = []
    for job in ready:
        for arc in leaving[job]:
            order.append(arc)
            waiting[after[arc]] -= 1
            if waiting[after[arc]] == 0:
                ready.append(after[arc])
    if len(order) < len(before):
        raise InputError(f"precedences: they form a cycle, {_cycle(before, after, waiting, ids)}")
    return order


def _cycle(before: list[int], after: list[int], waiting: list[int], ids: Sequence[str]) -> str:
    """Walk backwards among the jobs that never became ready until one repeats."""
    parent = {
        target: source for source, target in zip(before, after, strict=True) if waiting[source]
    }
    job = next(iter(parent))
    seen: dict[int, int] = {}
    while job not in seen:
        seen[job] = len(seen)
        job = parent[job]
    names = [repr(ids[index]) for index in [job, *reversed(list(seen)[seen[job] :])]]
    return " -> ".join(names if len(names) <= 12 else [*names[:8], "...", *names[-2:]])
