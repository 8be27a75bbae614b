"""Without preemption, rounding every start down keeps a schedule feasible on its resource."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.resources import is_running, load_at_any_time
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    has_columns,
    is_feasible,
    length,
    load_at,
    time_given,
)
from schedproof.proofs.all_sizes.contracts.basis.unbroken import (
    covering_piece,
    is_unbroken_rival,
    rounded_down,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    marked,
    requires,
    summation,
)
from schedproof.testing.dice import Dice


def _on_a_resource(dice: Dice) -> dict[str, object]:
    """Draw an optimum, and put all of it off by a fraction."""
    found, delay = solved(dice, "cumulative"), Fraction(dice.integer(0, 3), 3)
    times: list[list[Number]] = [[time + delay for time in column] for column in found.plan[2:]]
    later = Timeline(found.plan.job, found.plan.machine, *times)
    value = found.value + delay
    return found.arguments() | {"rival": later, "value": value, "whole": floor(value)}


@summation
def load_of_spans(
    demand: Sequence[int], duration: Sequence[int], start: Sequence[Number], time: Number, jobs: int
) -> int:
    return sum(demand[j] for j in range(jobs) if start[j] <= time < start[j] + duration[j])


@summation
def load_of_early_jobs(
    plan: Timeline, demand: Sequence[int], time: Number, jobs: int, pieces: int
) -> int:
    return sum(
        demand[plan.job[k]]
        for k in range(pieces)
        if plan.job[k] < jobs and is_running(plan, k, time)
    )


@lemma()
def spans_fit(columns: Columns, machinery: Machinery, rival: Timeline, time: Number) -> None:
    """Without preemption, the jobs whose spans hold a time fit the resource together."""
    requires(
        is_unbroken_rival(columns, machinery, rival), machinery.shared, machinery.capacity >= 0
    )
    ensures(
        load_of_spans(
            columns.demand, columns.duration, rival.first_start, time, len(columns.duration)
        )
        <= machinery.capacity
    )
    demand, pieces = columns.demand, len(rival.job)
    load_at_any_time(rival, demand, machinery.capacity, time)
    for k in range(pieces):
        invariant(load_of_early_jobs(rival, demand, time, 0, k) == 0)
        invariant(
            load_of_early_jobs(rival, demand, time, len(demand), k)
            == load_at(rival, demand, time, k)
        )
    for job in range(len(demand)):
        invariant(
            load_of_spans(demand, columns.duration, rival.first_start, time, job)
            <= load_of_early_jobs(rival, demand, time, job, pieces)
        )
        piece = pieces
        if rival.first_start[job] <= time < rival.last_end[job]:
            piece = covering_piece(columns, machinery, rival, job, time)
        for k in range(pieces):
            invariant(
                load_of_early_jobs(rival, demand, time, job + 1, k)
                >= load_of_early_jobs(rival, demand, time, job, k)
                + (demand[job] if piece < k else 0)
            )


@definition
def has_one_piece_a_job(plan: Timeline, duration: Sequence[int], start: Sequence[int]) -> bool:
    return (
        has_columns(plan, len(duration))
        and len(plan.job) == len(duration)
        and all(
            plan.job[j] == j
            and plan.machine[j] == 0
            and plan.start[j] == plan.first_start[j] == start[j]
            and plan.end[j] == plan.last_end[j] == start[j] + duration[j]
            for j in range(len(duration))
        )
    )


@lemma()
def one_piece_a_job(duration: Sequence[int], start: Sequence[int]) -> Timeline:
    """Starts make a timeline, in which each job gets its duration."""
    result = declared(Timeline)
    requires(len(start) == len(duration))
    ensures(has_one_piece_a_job(result, duration, start))
    ensures(
        all(time_given(result, j, len(result.job)) == duration[j] for j in range(len(duration)))
    )
    count = len(duration)
    begins: list[Number] = [start[j] for j in range(count)]
    ends: list[Number] = [start[j] + duration[j] for j in range(count)]
    plan = Timeline(list(range(count)), [0] * count, begins, ends, list(begins), list(ends))
    for job in range(count):
        invariant(all(time_given(plan, j, count) == length(plan, j) for j in range(job)))
        for k in range(count):
            invariant(time_given(plan, job, k) == (length(plan, job) if job < k else 0))
    return plan


@lemma()
def whole_order(smaller: int, larger: int) -> None:
    """A whole number below another plus 1 is at most that one."""
    requires(smaller < as_rational(larger) + 1)
    ensures(smaller <= larger)


@definition
def as_rational(number: Number) -> Number:
    return number


@lemma(cases=_on_a_resource)
def whole_times(
    columns: Columns, machinery: Machinery, rival: Timeline, value: Number, whole: int
) -> Timeline:
    """Without preemption, a schedule on a resource stays feasible with every time rounded down.

    So a bound on the makespan may be rounded up.
    """
    result = declared(Timeline)
    requires(
        is_unbroken_rival(columns, machinery, rival), machinery.shared, machinery.capacity >= 0
    )
    requires(delivers_by(columns, rival, value), value < whole + 1)
    ensures(is_feasible(columns, machinery, result), delivers_by(columns, result, whole))
    duration, demand, count = columns.duration, columns.demand, len(columns.duration)
    start = rounded_down(rival.first_start, count)
    plan = one_piece_a_job(duration, start)
    for job in range(count):
        invariant(all(columns.release[j] <= start[j] for j in range(job)))
        whole_order(columns.release[job], start[job])
    for arc in range(len(columns.before)):
        invariant(
            all(
                start[columns.before[a]] + duration[columns.before[a]] + columns.delay[a]
                <= start[columns.after[a]]
                for a in range(arc)
            )
        )
        whole_order(
            start[columns.before[arc]] + duration[columns.before[arc]] + columns.delay[arc],
            start[columns.after[arc]],
        )
    assert all(rival.last_end[j] == rival.first_start[j] + duration[j] for j in range(count))
    for job in range(count):
        invariant(
            all(
                start[j] + duration[j] + columns.tail[j] <= whole
                for j in range(job)
                if columns.counted[j]
            )
        )
        if columns.counted[job]:
            whole_order(start[job] + duration[job] + columns.tail[job], whole)
    for job in range(count):
        invariant(
            all(
                load_at(plan, demand, plan.start[m], count) <= machinery.capacity
                for m in marked(job)
            )
        )
        time, latest = start[job], rival.first_start[job]
        for k in range(count):
            invariant(
                time <= latest < time + 1,
                all(rival.first_start[j] <= latest for j in range(k) if start[j] <= time),
            )
            if start[k] <= time:
                latest = max(latest, rival.first_start[k])
        spans_fit(columns, machinery, rival, latest)
        for k in range(count):
            invariant(
                load_at(plan, demand, plan.start[job], k)
                <= load_of_spans(demand, duration, rival.first_start, latest, k)
            )
            assert plan.job[k] == k
            assert is_running(plan, k, plan.start[job]) == (
                start[k] <= time < start[k] + duration[k]
            )
    return plan
