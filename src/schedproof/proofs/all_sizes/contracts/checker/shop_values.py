"""The loops that give a schedule of operations its value compute the objectives as defined."""

from collections import defaultdict

from schedproof.checker.shops.values import (
    critical_job,
    largest_tardiness,
    last_ends,
    late_weight,
    weighted_ends,
    weighted_tardiness,
)
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.cases import integers
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.checker.shops import operations_case
from schedproof.proofs.all_sizes.language import (
    Table,
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    modifies,
    requires,
    summation,
    trigger,
)
from schedproof.testing.dice import Dice


def _jobs(dice: Dice) -> dict[str, object]:
    return operations_case(dice) | {"end": integers(dice, 2, 0, 4)}


@definition
def are_last_ends(job: Column, end: Column, last: Column, closer: Table, count: int) -> bool:
    return all(end[i] <= last[job[i]] for i in range(count)) and all(
        last[j] == 0
        or (0 <= closer[j] < count and job[closer[j]] == j and end[closer[j]] == last[j] > 0)
        for j in range(len(last))
        if trigger(last[j])
    )


@contract(last_ends, cases=lambda dice: operations_case(dice) | {"closer": defaultdict(int)})
def job_ends(job: Column, end: Column, jobs: int, *, closer: Table) -> None:
    """Each job's entry is the largest of 0 and the ends of its operations."""
    result = last = declared(list[int])
    k = declared(int)
    requires(len(job) == len(end), jobs >= 0, are_below(job, 0, jobs))
    modifies(closer)
    ensures(len(result) == jobs, are_last_ends(job, end, result, closer, len(job)))
    with loop("for k"):
        invariant(are_last_ends(job, end, last, closer, k))
    with behind("last[job"):
        closer[job[k]] = k


@definition
def is_critical(
    end: Column, tail: Column, counted: Column, factor: int, best: int, count: int
) -> bool:
    return (best == -1 or (0 <= best < count and counted[best] != 0)) and all(
        best >= 0 and end[i] + factor * tail[i] <= end[best] + factor * tail[best]
        for i in range(count)
        if counted[i]
    )


@contract(critical_job, cases=_jobs)
def shop_makespan(end: Column, tail: Column, counted: Column, factor: int) -> None:
    """The result is a counted job of largest end plus tail, or -1 if none counts."""
    result = best = j = declared(int)
    requires(len(end) == len(tail) == len(counted))
    ensures(is_critical(end, tail, counted, factor, result, len(end)))
    with loop("for j"):
        invariant(is_critical(end, tail, counted, factor, best, j))


@definition
def is_largest_tardiness(
    end: Column, tail: Column, counted: Column, due: Column, factor: int, value: int, count: int
) -> bool:
    return (
        value >= 0
        and all(
            end[i] + factor * (tail[i] - due[i]) <= value
            for i in range(count)
            if trigger(counted[i])
            if counted[i]
        )
        and (
            value == 0
            or any(
                end[i] + factor * (tail[i] - due[i]) == value for i in range(count) if counted[i]
            )
        )
    )


@contract(largest_tardiness, cases=_jobs)
def maximum_tardiness(end: Column, tail: Column, counted: Column, due: Column, factor: int) -> None:
    """The result is the largest of 0 and the counted jobs' end + tail - due."""
    result = largest = j = declared(int)
    requires(len(end) == len(tail) == len(counted) == len(due))
    ensures(is_largest_tardiness(end, tail, counted, due, factor, result, len(end)))
    with loop("for j"):
        invariant(is_largest_tardiness(end, tail, counted, due, factor, largest, j))


@summation
def sum_of_ends(end: Column, weight: Column, count: int) -> int:
    return sum(weight[j] * end[j] for j in range(count))


@contract(weighted_ends, cases=_jobs)
def weighted_completion(end: Column, weight: Column) -> None:
    """The result is the weighted sum of the ends."""
    result = total = j = declared(int)
    requires(len(end) == len(weight))
    ensures(result == sum_of_ends(end, weight, len(end)))
    with loop("for j"):
        invariant(total == sum_of_ends(end, weight, j))


@summation
def sum_of_tardiness(end: Column, weight: Column, due: Column, factor: int, count: int) -> int:
    return sum(weight[j] * max(0, end[j] - factor * due[j]) for j in range(count))


@contract(weighted_tardiness, cases=_jobs)
def total_tardiness(end: Column, weight: Column, due: Column, factor: int) -> None:
    """The result is the weighted sum of max(0, end - due)."""
    result = total = j = declared(int)
    requires(len(end) == len(weight) == len(due))
    ensures(result == sum_of_tardiness(end, weight, due, factor, len(end)))
    with loop("for j"):
        invariant(total == sum_of_tardiness(end, weight, due, factor, j))


@summation
def sum_of_late(end: Column, weight: Column, due: Column, factor: int, count: int) -> int:
    return sum(weight[j] for j in range(count) if end[j] > factor * due[j])


@contract(late_weight, cases=_jobs)
def late_jobs(end: Column, weight: Column, due: Column, factor: int) -> None:
    """The result is the weight of the jobs that end after their due dates."""
    result = total = j = declared(int)
    requires(len(end) == len(weight) == len(due))
    ensures(result == sum_of_late(end, weight, due, factor, len(end)))
    with loop("for j"):
        invariant(total == sum_of_late(end, weight, due, factor, j))
