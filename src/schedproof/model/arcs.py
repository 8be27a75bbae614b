"""Validating precedence arcs and putting them in topological order."""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.model.errors import InputError
from schedproof.model.job import Precedence
from schedproof.model.limits import MAX_ARCS, require_at_most
from schedproof.model.numbers import Number, describe


def read_arcs(
    precedences: Sequence[object], ids: Sequence[str], default_delay: int
) -> tuple[list[int], list[int], list[Number]]:
    """Return the columns before, after and delay, in the order that `Columns` promises."""
    require_at_most(len(precedences), MAX_ARCS, "arcs")
    if not precedences:
        return [], [], []
    position = {name: index for index, name in enumerate(ids)}
    before, after, delays = [], [], []
    for number, entry in enumerate(precedences, 1):
        first, second, delay = _arc(entry, number)
        try:
            before.append(position[first])
            after.append(position[second])
        except KeyError as missing:
            raise InputError(
                f"precedence {first!r} -> {second!r}: there is no job {missing.args[0]!r}"
            ) from None
        delays.append(default_delay if delay is None else delay)
    order = _topological(before, after, ids)
    return [before[k] for k in order], [after[k] for k in order], [delays[k] for k in order]


def _arc(entry: object, number: int) -> tuple[str, str, Number | None]:
    if isinstance(entry, list | tuple) and len(entry) in (2, 3):
        if len(entry) == 2 and type(entry[0]) is type(entry[1]) is str:
            return entry[0], entry[1], None
        entry = Precedence(*entry)
    if isinstance(entry, Precedence):
        return entry.before, entry.after, entry.delay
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
