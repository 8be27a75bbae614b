"""No schedule beats a `single-job` or an `energy`, and none exists beside an `excess-demand`.

A rival of a shop keeps its arcs, has a machine for each job, and fits the resource that is named.
"""

from collections.abc import Sequence
from math import ceil, floor
from typing import cast

from schedproof.checker.resources.work_bounds import (
    EnergyBound,
    Window,
    energy_bound,
    never_fits,
    path_through,
    whole_energy_bound,
)
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import nudge, solved
from schedproof.proofs.all_sizes.contracts.basis.one_machine import spans_hold_work
from schedproof.proofs.all_sizes.contracts.basis.resources import is_resource
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_rival,
    length,
    load_at,
    time_given,
)
from schedproof.proofs.all_sizes.contracts.basis.unbroken import is_unbroken_rival
from schedproof.proofs.all_sizes.contracts.basis.whole_times import (
    as_rational,
    whole_order,
    whole_times,
)
from schedproof.proofs.all_sizes.contracts.checker.energy import resource_case
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    raises,
    requires,
)
from schedproof.testing.dice import Dice, pick


def _jobs(dice: Dice) -> dict[str, object]:
    case = resource_case(dice)
    columns = cast("Columns", case["columns"])
    return case | {"job": dice.integer(0, len(columns.duration) - 1)}


def _windows(dice: Dice, *problems: str) -> dict[str, object]:
    found = solved(dice, "cumulative", "parallel-rpq", *problems)
    columns, capacity = found.instance.columns, found.instance.machines
    machines = pick(dice, (0, dice.integer(1, capacity)))
    opening, margin = (min(times) + nudge(dice) for times in (columns.release, columns.tail))
    window = Window(machines, opening, margin)
    return found.arguments() | {"demand": columns.demand, "capacity": capacity, "window": window}


@contract(path_through, kinds=("single-job",), cases=_jobs)
def single_job_kind(
    columns: Columns, job: int, *, machinery: Machinery, rival: Timeline, value: Number
) -> None:
    """No schedule beats the head, the duration and the tail of a job that counts."""
    result = declared(tuple[int, int, int])
    requires(is_rival(columns, machinery, rival), delivers_by(columns, rival, value))
    requires(0 <= job < len(columns.duration))
    raises(not columns.counted[job])
    ensures(result[0] <= value, result[0] == result[1] + columns.duration[job] + result[2])
    ensures(result[1] >= columns.release[job], result[2] >= columns.tail[job])
    with ahead_of("head, tail =", 0):
        spans_hold_work(columns, machinery, rival)


@lemma()
def demand_fits(rival: Timeline, demand: Sequence[int], capacity: int, job: int) -> None:
    """A job that gets any time demands no more than the capacity."""
    requires(is_resource(rival, demand, capacity))
    ensures(time_given(rival, job, len(rival.job)) <= 0 or demand[job] <= capacity)
    for piece in range(len(rival.job)):
        invariant(time_given(rival, job, piece) <= 0 or demand[job] <= capacity)
        if rival.job[piece] == job and length(rival, piece) > 0:
            mark(piece)
            for k in range(len(rival.job)):
                invariant(
                    load_at(rival, demand, rival.start[piece], k)
                    >= (demand[job] if piece < k else 0)
                )


@contract(never_fits, kinds=("excess-demand",), cases=_jobs)
def excess_demand_kind(
    columns: Columns,
    demand: Sequence[int],
    capacity: int,
    job: int,
    *,
    machinery: Machinery,
    rival: Timeline,
) -> None:
    """If any schedule fits the resource, no job is found too large for it."""
    result = declared(bool)
    requires(is_rival(columns, machinery, rival), 0 <= job < len(columns.duration))
    requires(len(demand) == len(columns.duration), is_resource(rival, demand, capacity))
    ensures(not result)
    with ahead_of("return"):
        demand_fits(rival, demand, capacity, job)


@definition
def is_energy_bound(bound: EnergyBound, window: Window) -> bool:
    return (
        bound.capacity > 0
        and bound.work > 0
        and bound.total - bound.work == bound.capacity * (window.opening + window.margin)
    )


@contract(energy_bound, kinds=("energy",), cases=lambda dice: _windows(dice, "preemptive-rpq"))
def energy_bound_kind(
    columns: Columns,
    demand: Sequence[int],
    capacity: int,
    window: Window,
    *,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """No schedule on a resource beats the fraction, whether or not it is counted in shares."""
    result = declared(EnergyBound)
    requires(is_rival(columns, machinery, rival), delivers_by(columns, rival, value))
    requires(len(demand) == len(columns.duration), is_resource(rival, demand, capacity))
    requires(0 <= window.machines <= capacity)
    raises(True)
    ensures(is_energy_bound(result, window), result.total <= result.capacity * value)


@definition
def with_demand(columns: Columns, demand: Sequence[int]) -> Columns:
    return Columns(
        columns.scale,
        columns.duration,
        columns.release,
        columns.tail,
        columns.counted,
        columns.deadline,
        columns.has_deadline,
        columns.before,
        columns.after,
        columns.delay,
        columns.slope_scale,
        columns.weight,
        columns.early,
        columns.late,
        demand,
        columns.cost,
        columns.durations,
        columns.horizon,
        columns.magnitude,
        columns.due,
        columns.routes,
        columns.choices,
        columns.demands,
    )


@lemma()
def whole_rival(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    demand: Sequence[int],
    capacity: int,
    value: Number,
    whole: int,
) -> Timeline:
    """Rounded down, and with a machine a job, a rival fits the resource and has a whole value."""
    result = declared(Timeline)
    requires(is_unbroken_rival(columns, machinery, rival), delivers_by(columns, rival, value))
    requires(len(demand) == len(columns.duration), is_resource(rival, demand, capacity))
    requires(value < whole + 1)
    ensures(is_rival(columns, Machinery(False, False, machinery.pace, False, 0), result))
    ensures(is_resource(result, demand, capacity), delivers_by(columns, result, whole))
    shared = Machinery(False, False, machinery.pace, True, capacity)
    plan = whole_times(with_demand(columns, demand), shared, rival, value, whole)
    return Timeline(plan.job, list(plan.job), plan.start, plan.end, plan.first_start, plan.last_end)


@lemma()
def quotient_rounded_up(total: Number, capacity: int, whole: int) -> None:
    """A fraction that is at most a whole number still is when it is rounded up."""
    requires(capacity > 0, total <= capacity * as_rational(whole))
    ensures(-(-ceil(total) // capacity) <= whole)
    ensures(total <= capacity * as_rational(-(-ceil(total) // capacity)))
    above = ceil(total)
    quotient = -(-above // capacity)
    products_agree(capacity, whole)
    products_agree(capacity, quotient)
    whole_order(above, capacity * whole)
    assert capacity * (quotient - 1) < above <= capacity * quotient


@lemma()
def products_agree(factor: int, other: int) -> None:
    """Two whole numbers have the same product as rationals."""
    ensures(factor * as_rational(other) == factor * other)


@contract(whole_energy_bound, kinds=("energy",), cases=_windows)
def whole_energy_kind(
    columns: Columns,
    demand: Sequence[int],
    capacity: int,
    window: Window,
    *,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """No schedule without preemption beats that fraction rounded up."""
    result = declared(tuple[int, EnergyBound])
    exact = declared(EnergyBound)
    requires(is_unbroken_rival(columns, machinery, rival), delivers_by(columns, rival, value))
    requires(len(demand) == len(columns.duration), is_resource(rival, demand, capacity))
    requires(0 <= window.machines <= capacity)
    raises(True)
    ensures(result[0] <= value, is_energy_bound(result[1], window))
    ensures(result[1].total <= result[1].capacity * as_rational(result[0]))
    with ahead_of("exact ="):
        whole = floor(value)
        rival = whole_rival(columns, machinery, rival, demand, capacity, value, whole)
        machinery, value = Machinery(False, False, machinery.pace, False, 0), whole
    with ahead_of("return"):
        quotient_rounded_up(exact.total, exact.capacity, whole)
