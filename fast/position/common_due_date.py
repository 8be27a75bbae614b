"""`common-due-date`: choose how to split the jobs, then lay them out and price them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import lcm
from operator import sub

from schedproof.fast.position.transfers import (
    agreeable_amounts,
    capped_sums,
    general_amounts,
    symmetric_amounts,
)
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.columns import constant
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio, simplest
from schedproof.model.schedule import PieceColumns, schedule_from_columns


def scaled_due(instance: Instance) -> Number:
    return simplest((instance.due or 0) * instance.columns.scale)


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its prices: in O(n log n) where the slopes allow, else in O(n^2)."""
    columns, due = instance.columns, scaled_due(instance)
    duration, early, late = columns.duration, columns.early, columns.late
    order = [job for job in range(len(instance)) if duration[job]]
    order.sort(key=lambda job: (early[job], -late[job]))
    if all(late[first] >= late[second] for first, second in pairwise(order)):
        return _answer(instance, agreeable_amounts(order, duration, early, late, due))
    if all(early[job] == late[job] for job in order):
        return _answer(instance, symmetric_amounts(duration, early, due))
    return solve_by_transfers(instance, clock)


def solve_by_transfers(instance: Instance, clock: Clock) -> Answer:
    """Use Algorithm 2 whatever the slopes."""
    columns, due = instance.columns, scaled_due(instance)
    return _answer(instance, general_amounts(columns.duration, columns.early, columns.late, due))


def lay_out(
    before: Sequence[int], after: Sequence[int], early: Sequence[int], late: Sequence[int], due: int
) -> tuple[list[int], list[int], list[int], int]:
    """Run the work `before` and `after` the due date, the steeper the nearer to it.

    Returns the pieces' job, start and end, and twice their cost. Among equal slopes a split job
    goes nearest. If all jobs are split, one is steepest on both sides and runs through the due
    date, so there are at most n - 1 preemptions.
    """

    def outwards(own: Sequence[int], other: Sequence[int], slope: Sequence[int]) -> list[int]:
        jobs = [job for job in range(len(own)) if own[job] > 0]
        jobs.sort(key=lambda job: (slope[job], other[job] > 0, early[job] + late[job]))
        return jobs[::-1]

    jobs = [job for job in range(len(before)) if before[job] + after[job] == 0]
    time = due - sum(before)
    start, end, twice = [time] * len(jobs), [time] * len(jobs), 0
    runs = [(job, before[job], -early[job]) for job in reversed(outwards(before, after, early))]
    runs += [(job, after[job], late[job]) for job in outwards(after, before, late)]
    for job, length, slope in runs:
        twice += slope * length * (2 * (time - due) + length)
        if jobs and jobs[-1] == job:
            end[-1] = time + length
        else:
            jobs.append(job)
            start.append(time)
            end.append(time + length)
        time += length
    return jobs, start, end, twice


def due_date_prices(
    before: Sequence[int], after: Sequence[int], early: Sequence[int], late: Sequence[int]
) -> list[int]:
    """Price each job at what a little more of it would add, on the cheaper side of the due date.

    Early work also pays a toll when the time before the due date is used up.
    """
    if_early, if_late = capped_sums(early, before), capped_sums(late, after)
    toll = max([0, *(if_late[job] - if_early[job] for job in range(len(after)) if after[job] > 0)])
    return [min(first + toll, second) for first, second in zip(if_early, if_late, strict=True)]


def _answer(instance: Instance, amounts: Sequence[Number]) -> Answer:
    """Go over to a grid on which all the amounts are whole."""
    columns, due = instance.columns, scaled_due(instance)
    finer = lcm(due.denominator, *{amount.denominator for amount in amounts})
    before = [amount.numerator * (finer // amount.denominator) for amount in amounts]
    after = list(map(sub, (duration * finer for duration in columns.duration), before))
    job, start, end, twice = lay_out(before, after, columns.early, columns.late, int(due * finer))
    scale = columns.scale * finer
    unit = columns.slope_scale * scale
    prices = due_date_prices(before, after, columns.early, columns.late)
    pieces = PieceColumns(
        instance.ids, tuple(job), constant(0, len(job)), tuple(start), tuple(end), scale
    )
    return decided(
        ratio(twice, 2 * unit * scale),
        schedule_from_columns(pieces),
        Certificate(kind="prices", prices=[ratio(price, unit) for price in prices]),
    )


VARIANTS = {"transfers": solve_by_transfers}
