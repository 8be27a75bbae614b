"""The fast algorithm of every environment and objective: classical rules, and then the search."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from math import ceil

from schedproof.fast.one_machine import subsets
from schedproof.fast.one_machine.orderings import Ordering
from schedproof.fast.resources.lower_bounds import Certified, strongest
from schedproof.fast.shops import bounds, classical
from schedproof.fast.shops.search import Solution, solve_operations
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock, Overdue
from schedproof.model.columns import pack
from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.machines import number_machines
from schedproof.model.numbers import INFINITY, Extended, Infinity, ratio
from schedproof.model.operations import Operations, operations_of, relaxation
from schedproof.model.schedule import PieceColumns, Schedule, schedule_from_columns
from schedproof.model.shop import Shop

# For the bounds that `bound` searches for.
_SHARE, _MOST_SECONDS = 0.2, 5


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return a certified answer, or at a time limit the best schedule and bound.

    A classical rule settles the instance if its order meets its bound on the data as they are.
    Otherwise the search starts from the strongest bound so far.
    """
    operations, known = operations_of(instance), []
    for order, bound, certificate in _orderings(operations, clock):
        starts = classical.starts_in_order(operations, order)
        if bound == INFINITY or (starts and classical.value_of(operations, starts) == bound):
            machines = [own[0].machine for own in operations.modes]
            return _answer(
                instance, operations, Solution(starts, machines, bound, bound, certificate)
            )
        known.append(Certified(bound, certificate))
    shop = relaxation(operations)
    known += (found for _, found in bounds.quick_bounds(operations, shop, clock))
    return _answer(instance, operations, _searched(operations, shop, strongest(known), clock))


def solve_by_learning(instance: Instance, clock: Clock) -> Answer:
    """Return a certified answer by the search alone."""
    operations = operations_of(instance)
    return _answer(instance, operations, solve_operations(operations, clock))


def _orderings(operations: Operations, clock: Clock) -> Iterator[Ordering]:
    yield from (found for _, found in classical.sorting_rules(operations))
    if not classical.is_one_machine(operations):
        return
    if operations.objective.startswith("sum"):
        plain = len(set(operations.release)) == 1 and not any(operations.delay)
        if plain and len(operations.job) <= subsets.MOST_JOBS:
            yield subsets.over_subsets(operations, clock)
    elif not operations.before and not any(operations.has_deadline) and any(operations.counted):
        order, (bound, certificate) = bounds.machine_alone(relaxation(operations), 0, clock)
        yield Ordering(order, classical.floored(operations, bound), certificate)


def _searched(operations: Operations, shop: Shop, known: Certified, clock: Clock) -> Solution:
    """Search, and fall no lower than `bound` if the time runs out.

    A bound on a maximum is first rounded up to the grid, as the checker will round it.
    """
    if operations.objective.startswith("sum"):
        return solve_operations(operations, clock, known)
    if not isinstance(known.value, Infinity):
        known = known._replace(
            value=ratio(ceil(known.value * shop.columns.scale), shop.columns.scale)
        )
    return solve_operations(operations, clock, known, partial(_more_bounds, shop, clock))


def _more_bounds(shop: Shop, clock: Clock, lower: Extended) -> Iterator[Certified]:
    """Yield those that `bound` searches for, in a share of the time left or of the overtime."""
    overtime = min(_SHARE * clock.overtime, clock.until_overtime(_SHARE))
    seconds = max(overtime, min(_SHARE * (clock.remaining() or 0), _MOST_SECONDS))
    with suppress(Overdue, UndecidedError):
        yield from (found for _, found in bounds.searched_bounds(shop, lower, Clock(seconds)))


def _answer(instance: Instance, operations: Operations, found: Solution) -> Answer:
    bound, certificate = found.lower_bound, found.certificate
    if bound == INFINITY:
        return Answer("infeasible", certificate=certificate)
    if found.starts is None or found.machines is None:
        return Answer("unknown", certificate=certificate, lower_bound=bound)
    schedule = _schedule(instance, operations, found.starts, found.machines)
    if bound == found.objective:
        return Answer("optimal", bound, schedule, certificate)
    return Answer("feasible", found.objective, schedule, certificate, lower_bound=bound)


def _schedule(
    instance: Instance, operations: Operations, starts: list[int], chosen: list[int | None]
) -> Schedule:
    ends = [
        start + (own[0].duration if len(own) == 1 else dict(own)[machine])
        for start, own, machine in zip(starts, operations.modes, chosen, strict=True)
    ]
    machines = [machine or 0 for machine in chosen]
    if instance.definition.parsed.environment == "p":
        machines = number_machines(starts, ends)
    order = sorted(range(len(starts)), key=starts.__getitem__)
    place, start, end = (pack([column[k] for k in order]) for column in (machines, starts, ends))
    named = None if instance.capacities is not None else place
    columns = PieceColumns(operations.names, pack(order), named, start, end, operations.scale)
    return schedule_from_columns(columns)


VARIANTS = {"learning": solve_by_learning}
