"""Certified bounds from a shop's jobs and resources, which `bound` lists and `solve` uses."""

from __future__ import annotations

from collections.abc import Iterator

from schedproof.fast.one_machine import rpq
from schedproof.fast.resources.lower_bounds import (
    Certified,
    destructive,
    excess_demand,
    pseudo_preemptive,
    strongest,
)
from schedproof.fast.resources.relaxations import k_machine_views, own_views
from schedproof.fast.shops.busy_times import busy_times
from schedproof.fast.shops.classical import floored, value_at
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.clock import Clock
from schedproof.model.numbers import INFINITY, Extended, Infinity
from schedproof.model.operations import Operations
from schedproof.model.shop import Shop, heads_and_tails, one_machine

# The adjustments are left out above this number of jobs on a resource.
MOST_JOBS_TO_ADJUST = 500


def quick_bounds(
    operations: Operations, shop: Shop, clock: Clock
) -> Iterator[tuple[str, Certified]]:
    """Yield by name the bounds on any objective that need no search. `shop` is the `relaxation`."""
    if impossible := excess_demand(shop):
        yield "demand", impossible
        return
    if not operations.objective.startswith("sum"):
        for name, (value, certificate) in swept_bounds(shop, clock):
            yield name, Certified(floored(operations, value), certificate)
    ends = _earliest_ends(operations, shop)
    alone = value_at(operations, ends)
    if operations.objective != "maximum" or alone == INFINITY:
        yield "earliest_ends", Certified(alone, Certificate(kind="earliest-ends"))
    is_linear = operations.objective in ("sum_ends", "sum_tardiness")
    if is_linear and (shared := list(busy_times(operations, shop, ends))):
        yield "busy_times", strongest(shared)


def _earliest_ends(operations: Operations, shop: Shop) -> list[int]:
    """Return each job's end if none had to wait for a machine."""
    head, duration = heads_and_tails(shop.columns)[0], shop.columns.duration
    ends, paths = list(operations.release), [0] * len(operations.release)
    for k, job in enumerate(operations.job):
        ends[job] += duration[k]
        paths[job] = max(paths[job], head[k] + duration[k])
    return list(map(max, ends, paths))


def swept_bounds(shop: Shop, clock: Clock) -> Iterator[tuple[str, Certified]]:
    """Yield the bounds on the makespan that cost O(n log n) a resource. No demand is excessive."""
    if shop.problem == "job-shop":
        yield "preemptive", pseudo_preemptive(shop, own_views(shop), clock)
    else:
        yield "critical_path", pseudo_preemptive(shop, (), clock)
        yield "jpps", pseudo_preemptive(shop, own_views(shop), clock)
        yield "k_machine", pseudo_preemptive(shop, k_machine_views(shop), clock)


def searched_bounds(shop: Shop, known: Extended, clock: Clock) -> Iterator[tuple[str, Certified]]:
    """Yield the bounds on the makespan that take a search, given the best one so far."""
    if isinstance(known, Infinity):
        return
    if shop.problem == "job-shop":
        yield "one_machine", strongest(_machines_alone(shop, clock))
    small = all(len(resource.jobs) <= MOST_JOBS_TO_ADJUST for resource in shop.resources)
    if small and (refuted := destructive(shop, known, clock)):
        yield "destructive", refuted


def machine_alone(shop: Shop, number: int, clock: Clock) -> tuple[list[int], Certified]:
    """Solve one machine with the rest as heads and tails. Return its jobs in order, and a bound."""
    resource = shop.resources[number]
    answer = rpq.solve(one_machine(shop, resource), clock)
    index = {shop.ids[job]: job for job in resource.jobs}
    order = [index[piece.job] for piece in answer.schedule or ()]
    value = answer.objective if answer.status == "optimal" else answer.lower_bound
    if value is None or value == -INFINITY:
        return order, Certified(-INFINITY, TRIVIAL)
    proof = Certificate(kind="one-machine", resource=number, certificate=answer.certificate)
    return order, Certified(value, proof)


def _machines_alone(shop: Shop, clock: Clock) -> Iterator[Certified]:
    return (machine_alone(shop, number, clock)[1] for number in range(len(shop.resources)))
