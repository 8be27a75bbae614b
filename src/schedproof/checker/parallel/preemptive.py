"""Three bounds for preemptive jobs on parallel machines (Sourd and Nuijten, 3.2).

With a makespan C, job j must run within [r_j, min(d_j, C - q_j)]. The ends of these windows cut
time into intervals. A cut or a set of duals gives what the jobs need, and the most that each
interval can supply per unit of time. If the supply falls short at makespans arbitrarily close
below `bound`, it does so at every smaller one, since a schedule for that would serve them too.
"""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.checker.evidence import BreachError, Proof, RejectionError
from schedproof.checker.parallel.supply import (
    Grid,
    Supply,
    finish_alone,
    weigh_cut,
    weigh_duals,
    window_below,
)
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
from schedproof.checker.timelines import BARRED
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number, ratio, text


def lone_job(instance: Instance, certificate: Certificate) -> Proof:
    """Prove what one job forces when it has its fastest machine to itself, in O(n + m)."""
    (name,) = fields(certificate, "job")
    job, columns = read_job(name, "job", positions(instance)), instance.columns
    end, is_late, delivery = finish_alone(columns, job, read_times(instance, job))
    reason = f"job {instance.ids[job]} cannot end before {text(columns.time(end))} even on its own"
    if is_late:
        return Proof(INFINITY, f"{reason}, and so misses its deadline")
    bound = columns.time(delivery) if columns.counted[job] else -INFINITY
    return Proof(bound, f"{reason}, and so costs at least {text(bound)} with its tail")


def cut(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` from a set with more work than its windows hold, in O(n log n + m log m).

    While k of its windows are open, the set can use at most the k fastest machines.
    """
    listed, raw_bound = fields(certificate, "jobs", "bound")
    jobs, bound = read_jobs(listed, "jobs", positions(instance)), read_extended(raw_bound, "bound")
    grid, columns = read_grid(instance, jobs, bound), instance.columns
    fastest = sorted(instance.speeds or (), reverse=True)
    supply = weigh_cut(columns, jobs, grid, instance.machines, fastest)
    amount = _require_shortfall(instance, "cut", supply)
    return Proof(
        bound,
        f"{_limits(bound)} the windows of {name_jobs(instance, jobs)} hold {amount} of machine "
        f"work, and {text(columns.time(supply.need))} is needed",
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
    scale = instance.columns.scale
    values = [value * scale for value in _read_naturals(raw_values, "values", len(jobs))]
    grid = read_grid(instance, jobs, bound)
    rows = read_list(raw_prices, "prices", len(grid.events) - 1)
    prices = [_read_naturals(row, "prices", instance.machines) for row in rows]
    earnings = [read_earnings(instance, *pair) for pair in zip(jobs, values, strict=True)]
    _require_shortfall(instance, "duals", weigh_duals(grid, values, earnings, prices))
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


def read_times(instance: Instance, job: int) -> list[Number]:
    """Return how long each machine takes for a job. One entry serves all identical machines."""
    if instance.columns.durations:
        return [BARRED if time is None else time for time in instance.columns.durations[job]]
    return [ratio(instance.columns.duration[job], speed) for speed in instance.speeds or [1]]


def read_earnings(instance: Instance, job: int, value: int) -> list[Number]:
    """Divide a job's value by its duration on each machine that can run it."""
    times = instance.columns.durations[job]
    if value and 0 in times:
        raise malformed("values", f"job {instance.ids[job]!r} needs no time, so must have 0")
    return [ratio(value, time) if value and time else 0 for time in times]


def read_grid(instance: Instance, jobs: Sequence[int], bound: Extended) -> Grid:
    """Sort and number the ends of the jobs' windows."""
    if bound == -INFINITY:
        raise malformed("bound", "expected a number or inf, found -inf")
    columns = instance.columns
    bounded, scaled = (False, 0) if isinstance(bound, Infinity) else (True, bound * columns.scale)
    try:
        windows = [window_below(columns, job, bounded, scaled) for job in jobs]
    except BreachError as breach:
        detail = f"nothing limits the end of job {instance.ids[breach.job]!r}"
        raise malformed("jobs", detail) from None
    events = sorted({event for window in windows for event in window})
    place = {event: index for index, event in enumerate(events)}
    return Grid(events, [place[end] for end, _ in windows], [place[end] for _, end in windows])


def _require_shortfall(instance: Instance, rule: str, supply: Supply) -> str:
    """Reject unless the supply is below the need just under the bound, and say how much it is."""
    amount = text(instance.columns.time(supply.amount))
    if not supply.falls_short:
        need = text(instance.columns.time(supply.need))
        detail = f"the windows supply {amount}, which covers the {need} that is needed"
        raise RejectionError(rule, detail)
    return f"less than {amount}" if supply.drift < 0 else f"only {amount}"


def _limits(bound: Extended) -> str:
    return "within the deadlines" if bound == INFINITY else "with any smaller makespan"
