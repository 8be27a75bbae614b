"""The certificate `busy-times`: a bound on weighted ends or tardiness from one resource.

A job's tardiness is at least its tardiness if it never waits, and at least its lateness; so it is
at least any blend of the two, in which the lateness has a `share`. Weighted ends have due dates of
0. A job ends no sooner than the mean time at which one of its operations runs, plus half of that
operation and the job's work after it. The weighted sum of those means is least if the resource
gives all its capacity to the released operation with the most weight per work, since no schedule
has done more by any time of the work of the first i operations in that order.
"""

from __future__ import annotations

from typing import cast

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import fields, malformed, read_jobs, read_list
from schedproof.checker.resources.energy import read_resource
from schedproof.checker.shops.moments import Uses, blended_cost
from schedproof.checker.shops.orders import against_smith, heads_of
from schedproof.checker.shops.reasons import relaxed_names
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.numbers import ratio
from schedproof.model.operations import operations_of, relaxation


def busy_times(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the blend, rounded up to the grid that a left-shifted schedule is on. O(n log n)."""
    number, names, given, parts = fields(certificate, "resource", "jobs", "shares", "parts")
    operations = operations_of(instance)
    if operations.objective not in ("sum_ends", "sum_tardiness"):
        raise malformed("kind", "is for weighted ends or weighted tardiness")
    shop, job = relaxation(operations), operations.job
    capacity, users, demands = read_resource(shop, number, 0, "resource")
    duration = shop.columns.duration
    works = {k: duration[k] * demand for k, demand in zip(users, demands, strict=True)}
    order = read_jobs(names, "jobs", {name: k for k, name in enumerate(shop.ids)})
    if not capacity or not all(map(works.get, order)) or len({job[k] for k in order}) < len(order):
        raise malformed("jobs", "must have work for a resource with room, and be of different jobs")
    shares = cast("Column", read_list(given, "shares", len(order)))
    if (
        type(parts) is not int
        or parts < 1
        or not all(type(s) is int and 0 <= s <= parts for s in shares)
    ):
        raise malformed("shares", "expected whole numbers from 0 to a positive `parts`")
    work = [works[k] for k in order]
    weight = [operations.weight[job[k]] * share for k, share in zip(order, shares, strict=True)]
    if (place := against_smith(range(len(order)), work, weight)) != -1:
        detail = f"{shop.ids[order[place]]!r} has more weight per work than the one before"
        raise RejectionError("order", detail)
    head, arrival = heads_of(operations, duration), [0] * len(order)
    for rank, place in enumerate(sorted(range(len(order)), key=lambda place: head[order[place]])):
        arrival[place] = rank
    total = blended_cost(operations, duration, Uses(order, work, weight, arrival, capacity, parts))
    bound = ratio(total, operations.scale * operations.weight_scale)
    where = relaxed_names(instance, operations)[cast("int", number)]
    return Proof(bound, f"even with preemption, no order of the work on {where} costs less")
