"""Three bounds for preemptive jobs on parallel machines (Sourd and Nuijten, 3.2).

With a makespan C, job j must run within [r_j, min(d_j, C - q_j)]. The ends of these windows cut
time into intervals. A cut or a set of duals gives what the jobs need, and the most that each
interval can supply per unit of time. If the supply falls short at makespans arbitrarily close
below `bound`, it does so at every smaller one, since a schedule for that would serve them too.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import (
    fields,
    malformed,
    positions,
    read_extended,
    read_job,
    read_jobs,
    read_list,
    read_number,
)
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number, ratio, text


class _Event(NamedTuple):
    """The scaled time `at + drift * e`, when the makespan is a tiny e below the bound."""

    at: Number
    drift: int


def lone_job(instance: Instance, certificate: Certificate) -> Proof:
    """Prove what one job forces when it has its fastest machine to itself, in O(n + m)."""
    (name,) = fields(certificate, "job")
    job, columns = read_job(name, "job", positions(instance)), instance.columns
    shortest: Number
    if columns.durations:
        shortest = min(time for time in columns.durations[job] if time is not None)
    else:
        shortest = ratio(columns.duration[job], max(instance.speeds or [1]))
    end = columns.release[job] + shortest
    reason = f"job {instance.ids[job]} cannot end before {text(columns.time(end))} even on its own"
    if columns.has_deadline[job] and end > columns.deadline[job]:
        return Proof(INFINITY, f"{reason}, and so misses its deadline")
    bound = columns.time(end + columns.tail[job]) if columns.counted[job] else -INFINITY
    return Proof(bound, f"{reason}, and so costs at least {text(bound)} with its tail")


def cut(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` from a set with more work than its windows hold, in O(n log n + m log m).

    While k of its windows are open, the set can use at most the k fastest machines.
    """
    listed, raw_bound = fields(certificate, "jobs", "bound")
    jobs, bound = read_jobs(listed, "jobs", positions(instance)), read_extended(raw_bound, "bound")
    events, spans = _windows(instance, jobs, bound)
    speeds = sorted(instance.speeds or [1] * min(instance.machines, len(jobs)), reverse=True)
    together, change = [0, *accumulate(speeds[: len(jobs)])], [0] * len(events)
    for span in filter(None, spans):
        change[span.start] += 1
        change[span.stop] -= 1
    rates = [together[min(count, len(speeds))] for count in accumulate(change[:-1])]
    work = instance.columns.time(sum(instance.columns.duration[job] for job in jobs))
    supply = _require_shortfall(instance, "cut", events, rates, work)
    return Proof(
        bound,
        f"{_limits(bound)} the windows of {name_jobs(instance, jobs)} hold {supply} of machine "
        f"work, and {text(work)} is needed",
    )


def duals(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` from a value for each job and a price for each machine in each interval.

    Running job j on machine i earns value_j / p_ij per unit of time: the machine's price, and a
    surplus. Each machine and each job runs once at a time, so an interval earns at most all its
    prices and each open job's largest surplus. A schedule must earn all the values. O(n^2 m).
    """
    listed, raw_values, raw_prices, raw_bound = fields(
        certificate, "jobs", "values", "prices", "bound"
    )
    jobs, bound = read_jobs(listed, "jobs", positions(instance)), read_extended(raw_bound, "bound")
    columns, values = instance.columns, _read_naturals(raw_values, "values", len(jobs))
    events, spans = _windows(instance, jobs, bound)
    rows = read_list(raw_prices, "prices", len(events) - 1)
    prices = [_read_naturals(row, "prices", instance.machines) for row in rows]
    rates: list[Number] = [sum(row) for row in prices]
    for job, value, span in zip(jobs, values, spans, strict=True):
        if not value:
            continue
        if 0 in columns.durations[job]:
            raise malformed("values", f"job {instance.ids[job]!r} needs no time, so must have 0")
        times = enumerate(columns.durations[job])
        earnings = [(i, Fraction(value * columns.scale, time)) for i, time in times if time]
        for interval in span:
            surplus = max(rate - prices[interval][machine] for machine, rate in earnings)
            rates[interval] += max(surplus, Fraction(0))
    _require_shortfall(instance, "duals", events, rates, sum(values))
    valued = [job for job, value in zip(jobs, values, strict=True) if value]
    return Proof(
        bound,
        f"{_limits(bound)} the time open to {name_jobs(instance, valued)} is worth less than the "
        "work to be done, at the certificate's prices",
    )


def _read_naturals(value: object, place: str, length: int) -> list[int]:
    numbers = [read_number(entry, place) for entry in read_list(value, place, length)]
    for number in numbers:
        if number < 0 or number.denominator != 1:
            raise malformed(place, f"expected a whole number from 0 up, found {text(number)}")
    return [number.numerator for number in numbers]


def _windows(
    instance: Instance, jobs: Sequence[int], bound: Extended
) -> tuple[list[_Event], list[range]]:
    """Return the windows' distinct ends in order, and the intervals inside each window."""
    columns, windows = instance.columns, []
    if bound == -INFINITY:
        raise malformed("bound", "expected a number or inf, found -inf")
    for job in jobs:
        ends = [_Event(columns.deadline[job], 0)] if columns.has_deadline[job] else []
        if columns.counted[job] and not isinstance(bound, Infinity):
            ends.append(_Event(bound * columns.scale - columns.tail[job], -1))
        if not ends:
            raise malformed("jobs", f"nothing limits the end of job {instance.ids[job]!r}")
        windows.append((_Event(columns.release[job], 0), min(ends)))
    events = sorted({event for window in windows for event in window})
    place = {event: index for index, event in enumerate(events)}
    return events, [range(place[opening], place[closing]) for opening, closing in windows]


def _require_shortfall(
    instance: Instance, rule: str, events: list[_Event], rates: Sequence[Number], need: Number
) -> str:
    """Reject unless the supply is below the need just under the bound, and say how much it is."""
    intervals = list(zip(rates, pairwise(events), strict=True))
    supply = instance.columns.time(sum(rate * (b.at - a.at) for rate, (a, b) in intervals))
    drift = sum(rate * (b.drift - a.drift) for rate, (a, b) in intervals)
    if (supply, drift) >= (need, 0):
        detail = f"the windows supply {text(supply)}, which covers the {text(need)} that is needed"
        raise RejectionError(rule, detail)
    return f"less than {text(supply)}" if drift < 0 else f"only {text(supply)}"


def _limits(bound: Extended) -> str:
    return "within the deadlines" if bound == INFINITY else "with any smaller makespan"
