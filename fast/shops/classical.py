"""The classical rules that an instance admits, and the schedule of an order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from schedproof.fast.one_machine.moore_hodgson import moore_hodgson
from schedproof.fast.one_machine.orderings import Ordering
from schedproof.fast.one_machine.smith import smith
from schedproof.fast.shops.johnson import is_flow, johnson
from schedproof.model.numbers import INFINITY, Extended, ratio
from schedproof.model.operations import Operations


def is_one_machine(operations: Operations) -> bool:
    """Tell whether each job is one operation, and all need the same machine."""
    machines = {mode.machine for own in operations.modes for mode in own}
    return (
        len(operations.job) == len(operations.release)
        and len(machines) == 1
        and None not in machines
    )


def sorting_rules(operations: Operations) -> Iterator[tuple[str, Ordering]]:
    """Yield by name what the rules of O(n log n) give."""
    if operations.objective == "sum_ends" and is_one_machine(operations):
        yield "smith", smith(operations)
    elif operations.objective == "sum_late" and is_one_machine(operations):
        yield "moore_hodgson", moore_hodgson(operations)
    elif operations.objective in ("maximum", "tardiness") and is_flow(operations):
        found = johnson(operations)
        yield "johnson", found._replace(bound=floored(operations, found.bound))


def floored(operations: Operations, lateness: Extended) -> Extended:
    """Turn a bound on the largest end + tail into one on the objective. -inf proves nothing."""
    is_floored = operations.objective == "tardiness" and lateness != -INFINITY
    return max(0, lateness) if is_floored else lateness


def starts_in_order(operations: Operations, order: Sequence[int]) -> list[int] | None:
    """Start each operation in turn, on its one machine. Return None if that breaks an arc."""
    if len(order) != len(operations.job):
        return None
    leaving: dict[int, list[tuple[int, int]]] = {}
    arcs = zip(operations.before, operations.after, operations.delay, strict=True)
    for before, after, delay in arcs:
        leaving.setdefault(before, []).append((after, delay))
    starts, placed = [operations.release[job] for job in operations.job], bytearray(len(order))
    free: dict[int | None, int] = {}
    for k in order:
        machine, duration = operations.modes[k][0]
        if duration:
            starts[k] = max(starts[k], free.get(machine, 0))
            free[machine] = starts[k] + duration
        placed[k] = 1
        for after, delay in leaving.get(k, ()):
            if placed[after]:
                return None
            starts[after] = max(starts[after], starts[k] + duration + delay)
    return starts


def value_of(operations: Operations, starts: Sequence[int]) -> Extended:
    """Return the objective of these starts, where each operation has one mode."""
    ends = [0] * len(operations.release)
    for job, start, own in zip(operations.job, starts, operations.modes, strict=True):
        ends[job] = max(ends[job], start + own[0].duration)
    return value_at(operations, ends)


def value_at(operations: Operations, ends: Sequence[int]) -> Extended:
    """Return the objective if the jobs end at these times, or +inf if one misses its deadline."""
    limits = zip(ends, operations.deadline, operations.has_deadline, strict=True)
    if any(binding and end > deadline for end, deadline, binding in limits):
        return INFINITY
    if operations.objective in ("maximum", "tardiness"):
        rows = zip(ends, operations.tail, operations.counted, strict=True)
        costs = [end + tail for end, tail, counted in rows if counted]
        costs += [0] * (operations.objective == "tardiness")
        return ratio(max(costs), operations.scale) if costs else -INFINITY
    rows = zip(ends, operations.due, operations.weight, strict=True)
    if operations.objective == "sum_late":
        return ratio(sum(weight for end, due, weight in rows if end > due), operations.weight_scale)
    total = sum(weight * (end - due) for end, due, weight in rows if end > due)
    return ratio(total, operations.scale * operations.weight_scale)
