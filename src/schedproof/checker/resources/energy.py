"""Bounds from one job, or from the work on one resource (Carlier and Pinson, Theorem 2 and 5).

Heads and tails are first pushed along the arcs. All three hold with preemption too. This file
reads and words them, and `work_bounds` decides.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from schedproof.checker.evidence import BreachError, Proof, RejectionError
from schedproof.checker.reading import fields, malformed, read_number
from schedproof.checker.resources.forced_work import machine_shares
from schedproof.checker.resources.work_bounds import (
    Window,
    energy_bound,
    never_fits,
    path_through,
    whole_energy_bound,
)
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import INFINITY, Extended, Infinity, describe, ratio, simplest, text
from schedproof.model.shop import Resource, Subject, resources_of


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


def _by_job(subject: Subject, resource: Resource) -> Sequence[int]:
    """Return each job's demand of a resource."""
    if resource.jobs == range(len(subject)):
        return resource.demand
    demand = [0] * len(subject)
    for job, amount in zip(resource.jobs, resource.demand, strict=True):
        demand[job] = amount
    return demand


def single_job(subject: Subject, certificate: Certificate) -> Proof:
    """Prove one job's head plus duration plus tail."""
    (name,), columns = fields(certificate, "job"), subject.columns
    job = _find(subject, name)
    try:
        bound, head, tail = path_through(columns, job)
    except BreachError:
        raise RejectionError("window", f"job {name!r} does not count") from None
    parts = (text(columns.time(part)) for part in (head, columns.duration[job], tail))
    reason = "cannot start before {}, takes {}, and has a tail of {}".format(*parts)
    return Proof(columns.time(bound), f"job {name!r} {reason}")


def excess_demand(subject: Subject, certificate: Certificate) -> Proof:
    """Prove infeasibility from a job that takes time and more than a resource's capacity."""
    name, number = fields(certificate, "job", "resource")
    job = _find(subject, name)
    resource = read_resource(subject, number, 0, "resource")
    demand, capacity = _by_job(subject, resource), text(resource.capacity)
    if not never_fits(subject.columns, demand, resource.capacity, job):
        raise RejectionError("capacity", f"job {name!r} fits in the capacity {capacity}")
    return Proof(INFINITY, f"job {name!r} needs {text(demand[job])} of a capacity of {capacity}")


def energy(subject: Subject, certificate: Certificate, whole: bool = False) -> Proof:
    """Prove head + tail + W / capacity in O(n + arcs), and with `whole` round it up to the grid.

    W is `forced_work`, and must be positive.
    """
    number, machines, *times = fields(certificate, "resource", "machines", "head", "tail")
    columns, resources = subject.columns, resources_of(subject)
    number, machines = read_relaxation(resources, number, machines, "resource")
    start, end = read_number(times[0], "head"), read_number(times[1], "tail")
    window = Window(machines, simplest(start * columns.scale), simplest(end * columns.scale))
    given = columns, _by_job(subject, resources[number]), resources[number].capacity, window
    margin = f", and at least {text(end)} before the makespan" * (text(end) != "0")
    between = f"from time {text(start)} on{margin}"
    try:
        rounded, found = whole_energy_bound(*given) if whole else (None, energy_bound(*given))
    except BreachError:
        raise RejectionError("window", f"no work must be done {between}") from None
    exact, capacity = ratio(found.total, found.capacity * columns.scale), text(found.capacity)
    bound = exact if rounded is None else columns.time(rounded)
    where = f", on a capacity of {capacity}" * (capacity != "1")
    if machines:
        where = f", counted in shares of which the capacity has {capacity}"
    reason = f"{text(columns.time(found.work))} of work must be done {between}{where}"
    return Proof(bound, reason + ("" if bound == exact else f", and {text(exact)} rounds up"))


def rounded_energy(subject: Subject, certificate: Certificate) -> Proof:
    return energy(subject, certificate, whole=True)
