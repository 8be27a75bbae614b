"""Bounds from one job, or from the work on one resource (Carlier and Pinson, Theorem 2 and 5).

Heads and tails are first pushed along the arcs. All three hold with preemption too.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import fields, malformed, read_number
from schedproof.checker.resources.forced_work import forced_work, machine_shares
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import INFINITY, Extended, Infinity, describe, ratio, simplest, text
from schedproof.model.shop import Resource, Subject, heads_and_tails, resources_of


def read_relaxation(
    resources: Sequence[Resource], number: object, machines: object, place: str
) -> tuple[int, int]:
    """Read the number of a resource, and of the machines that it is relaxed to or 0."""
    if type(number) is not int or not 0 <= number < len(resources):
        raise malformed(place, f"there is no resource {describe(number)}")
    capacity = resources[number].capacity
    if type(machines) is not int or not 0 <= machines <= capacity:
        raise malformed(
            place, f"expected 0 to {text(capacity)} machines, found {describe(machines)}"
        )
    return number, machines


def read_resource(subject: Subject, number: object, machines: object, place: str) -> Resource:
    """Return a resource, or its relaxation to k machines if `machines` is a positive k."""
    resources = resources_of(subject)
    number, machines = read_relaxation(resources, number, machines, place)
    if not machines:
        return resources[number]
    capacity, jobs, demand = resources[number]
    return Resource(machines, jobs, machine_shares(demand, capacity, machines))


def on_grid(subject: Subject, bound: Extended) -> Extended:
    """Round up a bound on a makespan without preemption, as shifting left gives whole times."""
    scale = subject.columns.scale
    return bound if isinstance(bound, Infinity) else ratio(ceil(bound * scale), scale)


def _find(subject: Subject, name: object) -> int:
    if not isinstance(name, str) or name not in subject.ids:
        raise malformed("job", f"the instance has no job {describe(name)}")
    return subject.ids.index(name)


def single_job(subject: Subject, certificate: Certificate) -> Proof:
    """Prove one job's head plus duration plus tail."""
    (name,), columns = fields(certificate, "job"), subject.columns
    job, (head, tail) = _find(subject, name), heads_and_tails(columns)
    if not columns.counted[job]:
        raise RejectionError("window", f"job {name!r} does not count")
    parts = [columns.time(column[job]) for column in (head, columns.duration, tail)]
    reason = "cannot start before {}, takes {}, and has a tail of {}".format(*map(text, parts))
    return Proof(simplest(sum(parts)), f"job {name!r} {reason}")


def excess_demand(subject: Subject, certificate: Certificate) -> Proof:
    """Prove infeasibility from a job that takes time and more than a resource's capacity."""
    name, number = fields(certificate, "job", "resource")
    job = _find(subject, name)
    capacity, jobs, demands = read_resource(subject, number, 0, "resource")
    demand = demands[jobs.index(job)] if job in jobs and subject.columns.duration[job] else 0
    if demand <= capacity:
        raise RejectionError("capacity", f"job {name!r} fits in the capacity {text(capacity)}")
    return Proof(INFINITY, f"job {name!r} needs {text(demand)} of a capacity of {text(capacity)}")


def energy(subject: Subject, certificate: Certificate) -> Proof:
    """Prove head + tail + W / capacity, in O(n + arcs).

    W is `forced_work`, and must be positive.
    """
    number, machines, *times = fields(certificate, "resource", "machines", "head", "tail")
    capacity, jobs, demands = read_resource(subject, number, machines, "resource")
    start, end = read_number(times[0], "head"), read_number(times[1], "tail")
    columns, demand = subject.columns, demands
    if jobs != range(len(subject)):
        demand = [0] * len(subject)
        for job, amount in zip(jobs, demands, strict=True):
            demand[job] = amount
    work = forced_work(columns, demand, *(simplest(time * columns.scale) for time in (start, end)))
    margin = f", and at least {text(end)} before the makespan" * (text(end) != "0")
    between = f"from time {text(start)} on{margin}"
    if not work or not capacity:
        raise RejectionError("window", f"no work must be done {between}")
    where = f", on a capacity of {text(capacity)}" * (text(capacity) != "1")
    if machines:
        where = f", counted in shares of which the capacity has {text(capacity)}"
    return Proof(
        simplest(start + end + ratio(columns.time(work), capacity)),
        f"{text(columns.time(work))} of work must be done {between}{where}",
    )


def rounded_energy(subject: Subject, certificate: Certificate) -> Proof:
    bound, reason = energy(subject, certificate)
    rounded = on_grid(subject, bound)
    return Proof(rounded, reason + ("" if rounded == bound else f", and {text(bound)} rounds up"))
