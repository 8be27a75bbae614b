"""No schedule on a resource, with or without preemption, beats an `energy` certificate."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.resources.forced_work import forced_work
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.model.shop import pushed_along_arcs
from schedproof.proofs.all_sizes.contracts.basis.cases import nudge, solved
from schedproof.proofs.all_sizes.contracts.basis.one_machine import (
    hold_their_work,
    is_piece_of,
    spans_hold_work,
)
from schedproof.proofs.all_sizes.contracts.basis.resources import (
    energy_between,
    energy_of_pieces,
    is_resource,
    time_between,
)
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    has_columns,
    is_instance,
    is_rival,
    keeps_windows,
    length,
    time_given,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import rational_product_order
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    requires,
    summation,
)
from schedproof.testing.dice import Dice, pick


def resource_case(dice: Dice) -> dict[str, object]:
    found = solved(dice, "cumulative", "parallel-rpq", "preemptive-deadlines")
    columns, capacity = found.instance.columns, found.instance.machines
    return found.arguments() | {
        "demand": columns.demand,
        "capacity": capacity,
        "machines": dice.integer(1, capacity),
        "opening": pick(dice, columns.release) + nudge(dice),
        "margin": pick(dice, columns.tail) + nudge(dice),
    }


@definition
def are_heads(columns: Columns, rival: Timeline, head: Sequence[int], arcs: int) -> bool:
    return all(
        columns.release[j] <= head[j] <= rival.first_start[j] for j in range(len(head))
    ) and all(
        head[columns.after[a]] >= head[columns.before[a]] + columns.duration[columns.before[a]]
        for a in range(arcs)
    )


@definition
def are_tails(
    columns: Columns, rival: Timeline, value: Number, tail: Sequence[int], first_arc: int
) -> bool:
    return all(
        columns.tail[j] <= tail[j]
        and (not columns.counted[j] or rival.last_end[j] + tail[j] <= value)
        for j in range(len(tail))
    ) and all(
        tail[columns.before[a]] >= tail[columns.after[a]] + columns.duration[columns.after[a]]
        for a in range(first_arc, len(columns.before))
        if columns.counted[columns.after[a]]
    )


@contract(pushed_along_arcs)
def heads_and_tails(columns: Columns, *, rival: Timeline, value: Number) -> None:
    """Heads and tails come back closed under the arcs, and any schedule keeps them."""
    result = declared(tuple[list[int], list[int]])
    head = tail = declared(list[int])
    requires(is_instance(columns), keeps_windows(columns, rival), hold_their_work(columns, rival))
    requires(delivers_by(columns, rival, value))
    ensures(len(result[0]) == len(result[1]) == len(columns.duration))
    ensures(
        are_heads(columns, rival, result[0], len(columns.before)),
        are_tails(columns, rival, value, result[1], 0),
    )
    with loop("for before", 0) as done:
        invariant(are_heads(columns, rival, head, done))
    with loop("for before", 1) as done:
        invariant(are_tails(columns, rival, value, tail, len(columns.before) - done))


@summation
def time_inside(plan: Timeline, job: int, low: Number, high: Number, pieces: int) -> Number:
    return sum(time_between(plan, k, low, high) for k in range(pieces) if plan.job[k] == job)


@summation
def energy_of_jobs(
    plan: Timeline, demand: Sequence[int], low: Number, high: Number, jobs: int, pieces: int
) -> Number:
    return sum(
        demand[plan.job[k]] * time_between(plan, k, low, high)
        for k in range(pieces)
        if plan.job[k] < jobs
    )


@lemma()
def work_inside_window(
    columns: Columns, machinery: Machinery, rival: Timeline, job: int, low: Number, high: Number
) -> Number:
    """A job runs inside a window for all of its duration that does not fit in its span outside."""
    result = declared(Fraction)
    requires(is_rival(columns, machinery, rival), 0 <= job < len(columns.duration))
    ensures(
        result == time_inside(rival, job, low, high, len(rival.job)),
        result >= 0,
        low < high or result == 0,
    )
    ensures(
        result
        >= columns.duration[job]
        - max(0, low - rival.first_start[job])
        - max(0, rival.last_end[job] - high)
    )
    latest, reached = -1, rival.first_start[job]
    for k in range(len(rival.job)):
        invariant(
            reached == rival.first_start[job]
            if latest == -1
            else is_piece_of(rival, job, latest, k) and reached == rival.end[latest]
        )
        invariant(
            time_inside(rival, job, low, high, k) >= 0,
            low < high or time_inside(rival, job, low, high, k) == 0,
        )
        invariant(
            time_given(rival, job, k) - time_inside(rival, job, low, high, k)
            <= max(0, min(reached, low) - rival.first_start[job]) + max(0, reached - high)
        )
        if rival.job[k] == job and length(rival, k) > 0:
            latest, reached = k, rival.end[k]
    return time_inside(rival, job, low, high, len(rival.job))


@lemma()
def energy_of_job(
    plan: Timeline, demand: Sequence[int], job: int, low: Number, high: Number
) -> None:
    """A job adds its demand times its time inside a window to the work there."""
    requires(has_columns(plan, len(demand)), 0 <= job < len(demand))
    ensures(
        energy_of_jobs(plan, demand, low, high, job + 1, len(plan.job))
        == energy_of_jobs(plan, demand, low, high, job, len(plan.job))
        + demand[job] * time_inside(plan, job, low, high, len(plan.job))
    )
    for k in range(len(plan.job)):
        invariant(
            energy_of_jobs(plan, demand, low, high, job + 1, k)
            == energy_of_jobs(plan, demand, low, high, job, k)
            + demand[job] * time_inside(plan, job, low, high, k)
        )
        share = time_between(plan, k, low, high)
        if plan.job[k] == job:
            assert (
                energy_of_jobs(plan, demand, low, high, job + 1, k + 1)
                == energy_of_jobs(plan, demand, low, high, job + 1, k) + demand[job] * share
            )
            assert (
                time_inside(plan, job, low, high, k + 1)
                == time_inside(plan, job, low, high, k) + share
            )


@definition
def forced_share(duration: int, head: int, tail: int, opening: Number, margin: Number) -> Number:
    return max(0, duration - max(0, opening - head) - max(0, margin - tail))


@contract(forced_work, kinds=("energy",), cases=resource_case)
def energy_kind(
    columns: Columns,
    demand: Sequence[int],
    opening: Number,
    margin: Number,
    *,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
    capacity: int,
) -> None:
    """If the work W is positive, no schedule beats opening + margin + W / capacity."""
    result = work = inside = declared(Fraction)
    amount = duration = head = tail = counted = declared(int)
    requires(is_rival(columns, machinery, rival), delivers_by(columns, rival, value))
    requires(len(demand) == len(columns.duration), is_resource(rival, demand, capacity))
    ensures(result >= 0, result == 0 or result <= capacity * (value - margin - opening))
    with ahead_of("heads, tails ="):
        spans_hold_work(columns, machinery, rival)
        high, pieces = value - margin, len(rival.job)
        for k in range(pieces):
            invariant(energy_of_jobs(rival, demand, opening, high, 0, k) == 0)
            invariant(
                energy_of_jobs(rival, demand, opening, high, len(demand), k)
                == energy_between(rival, demand, opening, high, k)
            )
    with loop("for amount") as done:
        invariant(
            0 <= work <= energy_of_jobs(rival, demand, opening, high, done, pieces),
            work == 0 or opening < high,
        )
    with ahead_of("if inside >"):
        assert max(0, inside) == forced_share(duration, head, tail, opening, margin)
        done_inside = work_inside_window(columns, machinery, rival, done, opening, high)
        energy_of_job(rival, demand, done, opening, high)
        rational_product_order(amount, inside if inside > 0 and counted else 0, done_inside)
    with ahead_of("return"):
        if opening < high:
            energy_of_pieces(rival, demand, capacity, opening, high)
