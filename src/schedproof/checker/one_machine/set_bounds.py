"""The two set bounds of one machine (Sourd and Nuijten, 2.2 and 2.3).

Both rest on one fact. If a non-empty set of jobs is released at `start` or later and holds
`end - start` of work, one of them ends at `end` or later, with or without preemption.
"""

from __future__ import annotations

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.one_machine.crowds import Window, crowd_of, end_of_set, fill_window
from schedproof.checker.reading import fields, positions, read_extended, read_jobs, read_number
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number, simplest, text


def read_window(certificate: Certificate) -> tuple[Number, Number, Extended]:
    raw_start, raw_end, raw_bound = fields(certificate, "start", "end", "bound")
    start, end = read_number(raw_start, "start"), read_number(raw_end, "end")
    return start, end, read_extended(raw_bound, "bound")


def scaled_window(columns: Columns, start: Number, end: Number, bound: Extended) -> Window:
    opening, closing = simplest(start * columns.scale), simplest(end * columns.scale)
    if bound == -INFINITY:
        # This bound too makes every job that counts urgent.
        return Window(opening, closing, True, closing + min(columns.tail))
    if isinstance(bound, Infinity):
        return Window(opening, closing, False, 0)
    return Window(opening, closing, True, simplest(bound * columns.scale))


def urgent_jobs(
    instance: Instance, start: Number, end: Number, bound: Extended
) -> tuple[list[int], bool]:
    """Return the jobs of `crowd_of` for a window in the instance's own units."""
    crowd = crowd_of(instance.columns, scaled_window(instance.columns, start, end, bound))
    return crowd.jobs, crowd.by_deadline


def price_of_lateness(bound: Extended, by_deadline: bool) -> str:
    """Say what happens to an urgent job that ends too late."""
    price = "misses a deadline"
    if bound != INFINITY:
        costs = f"costs at least {text(bound)} with its tail"
        price = f"{price} or {costs}" if by_deadline else costs
    return price


def window(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` from the window [start, end], which its urgent jobs must fill."""
    (start, end, bound), columns = read_window(certificate), instance.columns
    is_filled, crowd = fill_window(columns, scaled_window(columns, start, end, bound))
    jobs, work = crowd.jobs, columns.time(crowd.work)
    if not is_filled:
        detail = (
            f"the urgent jobs released at {text(start)} or later ({name_jobs(instance, jobs)}) "
            f"hold {text(work)} of work, which does not reach {text(end)}"
        )
        raise RejectionError("window", detail)
    price = price_of_lateness(bound, crowd.by_deadline)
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
    opening, closing, last = end_of_set(columns, jobs)
    start, end = columns.time(opening), columns.time(closing)
    bound = min(columns.cost[job](end) for job in last)
    return Proof(
        bound,
        f"{name_jobs(instance, jobs)} cannot start before {text(start)}, with {text(end - start)} "
        f"of work to do, so the last to finish ends at {text(end)} or later and costs at least "
        f"{text(bound)}",
    )
