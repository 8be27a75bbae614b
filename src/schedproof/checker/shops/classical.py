"""Reading the certificates of the classical methods, and saying what they prove.

Each bounds any instance of its shape from below, since it leaves out only constraints: it takes
the earliest release for all jobs, and no delays. `orders` and `subsets` decide.
"""

from __future__ import annotations

from bisect import bisect_left
from operator import add
from typing import cast

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import (
    fields,
    malformed,
    positions,
    read_jobs,
    read_list,
    read_number,
)
from schedproof.checker.shops import orders
from schedproof.checker.shops.relaxed import as_maximum
from schedproof.checker.shops.subsets import least_cost
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, ratio
from schedproof.model.operations import Operations, operations_of

MOST_JOBS_IN_SUBSETS = 52


def _on_one_machine(instance: Instance, *objectives: str) -> tuple[Operations, list[int]]:
    """Return the jobs and their durations, if each is one operation on the same machine."""
    jobs = operations_of(instance)
    machines = {mode.machine for own in jobs.modes for mode in own}
    if len(jobs.job) != len(instance) or len(machines) != 1 or None in machines:
        raise malformed("kind", "is for jobs of one operation, all on one machine")
    if jobs.objective not in objectives:
        raise malformed("kind", "is for another objective")
    return jobs, [own[0].duration for own in jobs.modes]


def _listed(jobs: Operations, names: object) -> list[int]:
    known = {name: job for job, name in enumerate(jobs.names)}
    return read_jobs(names, "jobs", known) if read_list(names, "jobs") else []


def _out_of_order(instance: Instance, order: list[int], place: int, rule: str) -> RejectionError:
    first, second = (repr(instance.ids[job]) for job in order[place - 1 : place + 1])
    return RejectionError("order", f"by {rule}'s rule, job {second} comes before job {first}")


def smith_order(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the weighted ends of jobs in Smith's order, plus each other job's own least. O(n)."""
    jobs, duration = _on_one_machine(instance, "sum_ends")
    order = _listed(jobs, fields(certificate, "jobs")[0])
    if not all(duration[job] for job in order):
        raise malformed("jobs", "may name only jobs that take time")
    if (place := orders.against_smith(order, duration, jobs.weight)) != -1:
        raise _out_of_order(instance, order, place, "Smith")
    opening = min((jobs.release[job] for job in order), default=0)
    total = orders.weighted_ends_in_order(order, opening, jobs.release, duration, jobs.weight)
    reason = "no order costs less than that of falling weight per duration (Smith's rule)"
    return Proof(ratio(total, jobs.scale * jobs.weight_scale), reason)


def stages_of(instance: Instance, jobs: Operations, one: int, two: int) -> orders.Stages:
    """Add up each job's least work before, between and after two of its steps."""
    routes = instance.columns.routes
    rows = [[min(mode.duration for mode in step) for step in route] for route in routes]
    return orders.Stages(
        head=[release + sum(row[:one]) for release, row in zip(jobs.release, rows, strict=True)],
        first=[row[one] for row in rows],
        lag=[sum(row[one + 1 : two]) for row in rows],
        second=[row[two] for row in rows],
        tail=[tail + sum(row[two + 1 :]) for tail, row in zip(jobs.tail, rows, strict=True)],
    )


def johnson_order(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the least head, the makespan of Johnson's order on two steps, and the least tail.

    The steps between the two are a lag, which the rule adds to both durations. That needs the two
    machines to take the jobs in one order. O(operations).
    """
    steps, names = fields(certificate, "steps", "jobs")
    routes, jobs = instance.columns.routes, operations_of(instance)
    shapes = {tuple(tuple(mode.machine for mode in step) for step in route) for route in routes}
    if len(shapes) != 1 or not jobs.before or not all(jobs.counted):
        raise malformed("kind", "is for jobs that all count, and take the same machines in order")
    (shape,), (one, two) = shapes, read_list(steps, "steps", 2)
    if type(one) is not int or type(two) is not int or not 0 <= one < two < len(shape):
        raise malformed("steps", f"expected two rising numbers from 0 to {len(shape) - 1}")
    if len(shape[one]) > 1 or len(shape[two]) > 1 or not (jobs.one_order or two == one + 1):
        raise malformed("steps", "each needs one machine, and in a job shop none may lie between")
    stages = stages_of(instance, jobs, one, two)
    first, second = (list(map(add, own, stages.lag)) for own in (stages.first, stages.second))
    order = read_jobs(names, "jobs", positions(instance))
    if (place := orders.against_johnson(order, first, second)) != -1:
        raise _out_of_order(instance, order, place, "Johnson")
    total = orders.flow_makespan(order, stages)
    where = f"machines {shape[one][0]} and {shape[two][0]}"
    reason = f"no order through {where} ends sooner than that of Johnson's rule"
    return as_maximum(instance, Proof(ratio(total, jobs.scale), reason))


def limits_of(times: Column, lengths: Column, due: Column, duration: Column) -> orders.Limits:
    reaching = [bisect_left(times, date) for date in due]
    return orders.Limits(times, lengths, reaching, [bisect_left(lengths, p) for p in duration])


def late_jobs(instance: Instance, certificate: Certificate) -> Proof:
    """Prove that as many jobs are late as are named, beside those late even alone. O(n log n)."""
    jobs, duration = _on_one_machine(instance, "sum_late")
    names, rows = fields(certificate, "jobs", "limits")
    named, opening = _listed(jobs, names), min(jobs.release)
    limits = [
        [read_number(time, "limits") * jobs.scale for time in read_list(row, "limits", 2)]
        for row in read_list(rows, "limits")
    ]
    times, lengths = ([int(limit[side]) for limit in limits] for side in (0, 1))
    if any(number.denominator != 1 for limit in limits for number in limit):
        raise malformed("limits", "must be on the grid of the data")
    if sorted(times) != times or sorted(lengths) != lengths:
        raise malformed("limits", "neither the times nor the lengths may fall")
    if limits and (times[0] < opening or lengths[0] <= 0):
        raise malformed("limits", "need a positive length, and a time from the first release on")
    is_named = [0] * len(duration)
    for job in named:
        if not jobs.weight[job] or jobs.release[job] + duration[job] > jobs.due[job]:
            raise malformed("jobs", "may name only jobs that have a weight, and alone are on time")
        is_named[job] = 1
    steps = limits_of(times, lengths, jobs.due, duration)
    if (job := orders.unblocked(named, duration, steps)) != -1:
        raise RejectionError("window", f"no limit covers job {instance.ids[job]!r}")
    row, total = orders.least_late_weight(jobs, duration, is_named, steps, opening)
    if row != -1:
        raise RejectionError("window", f"limits[{row}] leaves room for a job of its length")
    reason = "each late job could be on time only in place of another (Moore and Hodgson's rule)"
    return Proof(ratio(total, jobs.weight_scale), reason)


def subsets(instance: Instance, certificate: Certificate) -> Proof:
    """Prove what the recursion over the listed sets gives for all the jobs. O(n) a set."""
    jobs, duration = _on_one_machine(instance, "sum_ends", "sum_tardiness", "sum_late")
    if len(instance) > MOST_JOBS_IN_SUBSETS:
        raise malformed("kind", f"is for at most {MOST_JOBS_IN_SUBSETS} jobs")
    sets = read_list(fields(certificate, "sets")[0], "sets")
    if not all(type(mask) is int and 0 < mask < 2 ** len(instance) for mask in sets):
        raise malformed("sets", f"expected numbers from 1 to {2 ** len(instance) - 1}")
    total = least_cost(jobs, duration, cast("tuple[int, ...]", sets))
    source = f"a recursion over {len(sets)} sets of jobs that could run first"
    if total is None:
        return Proof(INFINITY, f"{source} finds no order that meets the deadlines")
    unit = jobs.weight_scale * (1 if jobs.objective == "sum_late" else jobs.scale)
    return Proof(ratio(total, unit), f"{source} finds no cheaper order")
