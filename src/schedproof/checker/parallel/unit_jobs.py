"""Three bounds for unit jobs on parallel machines (Sourd and Nuijten, 3.3).

All rest on one fact. If the machines cannot finish as many jobs before a time as a set holds,
one job of the set ends at that time or later.
"""

from __future__ import annotations

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.one_machine.set_bounds import price_of_lateness, read_window, scaled_window
from schedproof.checker.parallel.counting import (
    end_of_unit_set,
    fill_unit_window,
    outnumber_slots,
    rounds_needed,
)
from schedproof.checker.reading import (
    fields,
    malformed,
    positions,
    read_jobs,
    read_number,
)
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, text


def slots(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the least cost at `end` of a set with more jobs than slots before it, in O(n + m)."""
    listed, raw_end = fields(certificate, "jobs", "end")
    jobs, end = read_jobs(listed, "jobs", positions(instance)), read_number(raw_end, "end")
    if end <= 0:
        raise malformed("end", f"must be positive, found {text(end)}")
    are_too_many, sooner = outnumber_slots(jobs, instance.machines, instance.speeds or (), end)
    room = f"the machines can finish {text(sooner)} before {text(end)}"
    if not are_too_many:
        raise RejectionError("slots", f"the set has {len(jobs)} jobs, and {room}")
    bound = min(instance.columns.cost[job](end) for job in jobs)
    return Proof(
        bound,
        f"of {name_jobs(instance, jobs)} {room}, so one ends then or later and costs at least "
        f"{text(bound)}",
    )


def job_set(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the least cost of a set at its first release plus ceil(jobs / machines), in O(n)."""
    (listed,) = fields(certificate, "jobs")
    jobs, columns = read_jobs(listed, "jobs", positions(instance)), instance.columns
    start, end = map(columns.time, end_of_unit_set(columns, instance.machines, jobs))
    bound = min(columns.cost[job](end) for job in jobs)
    return Proof(bound, f"{_crowding(instance, jobs, start, end)} costs at least {text(bound)}")


def window(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` from the window [start, end], in O(n).

    A job is urgent if ending at `end` or later would miss its deadline or cost at least `bound`.
    The urgent jobs released at `start` or later must keep some machine busy until `end`.
    """
    start, end, bound = read_window(certificate)
    scaled = scaled_window(instance.columns, start, end, bound)
    is_filled, (jobs, _, by_deadline) = fill_unit_window(
        instance.columns, instance.machines, scaled
    )
    if not is_filled:
        detail = (
            f"the urgent jobs released at {text(start)} or later ({name_jobs(instance, jobs)}) "
            f"can all end before {text(end)}"
        )
        raise RejectionError("window", detail)
    price = price_of_lateness(bound, by_deadline)
    return Proof(bound, f"{_crowding(instance, jobs, start, end)} {price}")


def _crowding(instance: Instance, jobs: list[int], start: Number, end: Number) -> str:
    rounds = rounds_needed(len(jobs), instance.machines)
    return (
        f"{name_jobs(instance, jobs)} cannot start before {text(start)} and some machine takes "
        f"{rounds} of them, so the last to finish ends at {text(end)} or later and"
    )
