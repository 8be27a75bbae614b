"""The two set bounds of one machine (Sourd and Nuijten, 2.2 and 2.3).

Both rest on one fact. If a non-empty set of jobs is released at `start` or later and holds
`end - start` of work, one of them ends at `end` or later, with or without preemption.
"""

from __future__ import annotations

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import fields, positions, read_extended, read_jobs, read_number
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number, simplest, text


def earliest_starts(columns: Columns) -> list[int]:
    """Raise each release to the earliest end of the job's predecessors."""
    release = list(columns.release)
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        release[after] = max(release[after], release[before] + columns.duration[before] + delay)
    return release


def urgent_jobs(
    instance: Instance, start: Number, end: Number, bound: Extended
) -> tuple[list[int], bool]:
    """Return the urgent jobs that cannot start before `start`, and whether a deadline makes one so.

    A job is urgent if ending at `end` or later would miss its deadline or cost at least `bound`,
    directly or through the jobs that must follow it. O(n + arcs).
    """
    columns = instance.columns
    opening, closing = simplest(start * columns.scale), simplest(end * columns.scale)
    least_tail = (bound - end) * columns.scale
    least_tail = least_tail if isinstance(least_tail, Infinity) else simplest(least_tail)
    # A job that ends at `end` stays `room` below the bound and `slack` ahead of its deadline.
    room: list[Extended] = [
        least_tail - tail if counted else INFINITY
        for tail, counted in zip(columns.tail, columns.counted, strict=True)
    ]
    slack: list[Extended] = [
        deadline - closing if binding else INFINITY
        for deadline, binding in zip(columns.deadline, columns.has_deadline, strict=True)
    ]
    for before, after in zip(reversed(columns.before), reversed(columns.after), strict=True):
        room[before] = min(room[before], room[after] - columns.duration[after])
        slack[before] = min(slack[before], slack[after] - columns.duration[after])
    jobs = [
        job
        for job, release in enumerate(earliest_starts(columns))
        if release >= opening and (room[job] <= 0 or slack[job] < 0)
    ]
    return jobs, any(slack[job] < 0 for job in jobs)


def price_of_lateness(bound: Extended, by_deadline: bool) -> str:
    """Say what happens to an urgent job that ends too late."""
    price = "misses a deadline"
    if bound != INFINITY:
        costs = f"costs at least {text(bound)} with its tail"
        price = f"{price} or {costs}" if by_deadline else costs
    return price


def window(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` from the window [start, end], which its urgent jobs must fill."""
    raw_start, raw_end, raw_bound = fields(certificate, "start", "end", "bound")
    start, end = read_number(raw_start, "start"), read_number(raw_end, "end")
    bound, columns = read_extended(raw_bound, "bound"), instance.columns
    jobs, by_deadline = urgent_jobs(instance, start, end, bound)
    work = columns.time(sum(map(columns.duration.__getitem__, jobs)))
    if not jobs or start + work < end:
        detail = (
            f"the urgent jobs released at {text(start)} or later ({name_jobs(instance, jobs)}) "
            f"hold {text(work)} of work, which does not reach {text(end)}"
        )
        raise RejectionError("window", detail)
    price = price_of_lateness(bound, by_deadline)
    return Proof(
        bound,
        f"{name_jobs(instance, jobs)} cannot start before {text(start)}, with {text(work)} of "
        f"work to do, so the last to finish ends at {text(end)} or later and {price}",
    )


def job_set(instance: Instance, certificate: Certificate) -> Proof:
    """Prove a bound on the maximum cost from a set of jobs, in O(n + arcs).

    One job of the set that has no successor in it ends no earlier than the set's first release
    plus its work. Costs do not decrease, so the cheapest such job at that time gives the bound.
    """
    (listed,) = fields(certificate, "jobs")
    jobs, columns = read_jobs(listed, "jobs", positions(instance)), instance.columns
    release, members = earliest_starts(columns), set(jobs)
    start = columns.time(min(release[job] for job in jobs))
    work = columns.time(sum(columns.duration[job] for job in jobs))
    arcs = zip(columns.before, columns.after, strict=True)
    last = members - {before for before, after in arcs if after in members}
    bound = min(columns.cost[job](simplest(start + work)) for job in last)
    return Proof(
        bound,
        f"{name_jobs(instance, jobs)} cannot start before {text(start)}, with {text(work)} of work "
        f"to do, so the last to finish ends at {text(start + work)} or later and costs at least "
        f"{text(bound)}",
    )
