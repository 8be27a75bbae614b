"""Certified bounds from single jobs, from JPPS on each resource, and from adjustments."""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from schedproof.fast.engine.choice import choose_engine, sorting_work
from schedproof.fast.engine.kernels import Engine, Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.resources.energy import Tasks
from schedproof.fast.resources.jpps_bound import jpps_bound, largest_value
from schedproof.fast.resources.propagation import EVERYTHING, REFUTED, RESOURCES
from schedproof.fast.resources.relaxations import View
from schedproof.fast.resources.trail import Frame, Trail
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.clock import Clock
from schedproof.model.numbers import INFINITY, Extended, Number, ratio
from schedproof.model.shop import Resource, Subject, heads_and_tails, resources_of

_ROUNDS_A_JOB = 100
_NO_RESOURCE = Resource(1, (), ())


class _Jobs(NamedTuple):
    head: Ints
    tail: Ints
    duration: Ints
    counted: Ints


class Certified(NamedTuple):
    value: Extended
    certificate: Certificate


def strongest(bounds: Iterable[Certified]) -> Certified:
    """Return the first of the largest bounds."""
    return max(bounds, key=lambda bound: bound.value)


def sweep_engine(count: int, magnitude: int, clock: Clock | None) -> Engine:
    """Choose for a single pass over sorted jobs."""
    return choose_engine(8 * sorting_work(count), magnitude, clock)


def excess_demand(subject: Subject) -> Certified | None:
    """Find a job that can never run."""
    for number, (capacity, jobs, demands) in enumerate(resources_of(subject)):
        if max(demands, default=0) > capacity:
            for job, demand in zip(jobs, demands, strict=True):
                if demand > capacity and subject.columns.duration[job]:
                    proof = Certificate(kind="excess-demand", job=subject.ids[job], resource=number)
                    return Certified(INFINITY, proof)
    return None


@kernel
def resource_bound(
    whole: _Jobs, jobs: Ints, demand: Ints, capacity: int
) -> tuple[int, int, int, int]:
    """Return `jpps_bound` of a resource's jobs, given the `whole` subject's.

    Every job that counts, on the resource or not, is a candidate witness. If none counts, the
    witness is -2.
    """
    head, tail, duration, counted = whole
    best, longest, size = 0, -2, 0
    for job in range(len(head)):
        value = capacity * (head[job] + duration[job] + tail[job])
        if counted[job] and (longest < 0 or value > best):
            best, longest = value, job
    for index in range(len(jobs)):
        size += 1 if demand[index] and duration[jobs[index]] and counted[jobs[index]] else 0
    if size == 0:
        return best, longest, 0, 0
    tasks, size = Tasks(zeros(size), zeros(size), zeros(size), zeros(size)), 0
    for index in range(len(jobs)):
        job = jobs[index]
        if demand[index] and duration[job] and counted[job]:
            tasks.head[size], tasks.tail[size] = head[job], tail[job]
            tasks.duration[size], tasks.demand[size] = duration[job], demand[index]
            size += 1
    value, _, opening, level = jpps_bound(tasks, capacity)
    return (value, -1, opening, level) if value > best else (best, longest, 0, 0)


def pseudo_preemptive(
    subject: Subject, views: Iterable[View], clock: Clock | None = None
) -> Certified:
    """Return the largest C(JPPS) among the views, or without any the longest path.

    No job that takes time may demand more than the capacity. Deadlines are left out.
    """
    columns, (head, tail) = subject.columns, heads_and_tails(subject.columns)
    found = []
    for number, machines, (capacity, jobs, demand) in list(views) or [View(0, 0, _NO_RESOURCE)]:
        capacity = max(1, capacity)
        magnitude = largest_value(2 * columns.magnitude, sum(demand), capacity)
        engine = sweep_engine(len(jobs), magnitude, clock)
        array = engine.array
        whole = _Jobs(array(head), array(tail), array(columns.duration), array(columns.counted))
        value, job, a, b = engine(resource_bound)(whole, array(jobs), array(demand), capacity)
        if job == -2:
            return Certified(-INFINITY, TRIVIAL)
        where = {"resource": number, "machines": machines}
        proof = (
            Certificate(kind="energy", **where, head=columns.time(a), tail=columns.time(b))
            if job < 0
            else Certificate(kind="single-job", job=subject.ids[job])
        )
        found.append(Certified(ratio(value, capacity * columns.scale), proof))
    return strongest(found)


def destructive(subject: Subject, known: Number, clock: Clock) -> Certified | None:
    """Find the smallest makespan that adjustments and arcs cannot refute, given a JPPS bound.

    Steps double until one makespan stands, and then halve. A makespan on which the adjustments
    still creep after 100 rounds a job counts as standing, and so does any once time is up. If
    that leaves none refuted, the result is None.
    """
    frame, columns = Frame(subject), subject.columns
    low, high = ceil(known * columns.scale), 2 * columns.magnitude + 1
    stages = EVERYTHING if subject.problem == "project" else RESOURCES

    def refutation(target: int | None) -> Trail | None:
        engine = frame.engine(2 * columns.magnitude + 1, 10, clock)
        trail = Trail(frame, engine, frame.bounds(target))
        outcome = trail.propagate(stages, _ROUNDS_A_JOB * len(subject), clock)
        return trail if outcome == REFUTED else None

    refuted, step = refutation(None) if any(columns.has_deadline) else None, 1
    bound: Extended = INFINITY
    if refuted is None:
        while low < high and not clock.expired():
            target = min(low + step - 1, (low + high - 1) // 2)
            if trail := refutation(target):
                low, step, refuted = target + 1, 2 * step, trail
            else:
                high = target
        refuted, bound = refuted or refutation(low - 1), frame.time(low)
    if refuted is None:
        return None
    steps = refuted.proof(refuted.given())
    return Certified(bound, Certificate(kind="resource-proof", bound=bound, steps=steps))
