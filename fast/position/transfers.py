"""How much of each job runs before a common due date (Sourd, 3.2).

Job i has e_i of its work early and l_i late. Moving a little more of it across costs at the rate

    m_i = sum_j min(early_i, early_j) e_j - sum_j min(late_i, late_j) l_j.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from math import gcd
from typing import NamedTuple, TypeAlias

from schedproof.model.numbers import Number, ratio

# Subtracts rates * step from numerators over a denominator, and returns the new pair of those.
Subtraction: TypeAlias = Callable[[list[int], int, list[int], Number], tuple[list[int], int]]


class Transfer(NamedTuple):
    """`amount` of `job` turns early. Meanwhile its m starts at `marginal` and rises by `growth`."""

    job: int
    amount: Number
    marginal: Number
    growth: int


def capped_sums(slopes: Sequence[int], amounts: Sequence[int]) -> list[int]:
    """Return sum_j min(slope_i, slope_j) amount_j for every i, in O(n log n).

    >>> capped_sums([3, 1], [10, 1])
    [31, 11]
    """
    sums, steeper = [0] * len(slopes), sum(amounts)
    total = previous = 0
    for job in sorted(range(len(slopes)), key=slopes.__getitem__):
        total += (slopes[job] - previous) * steeper
        sums[job], previous = total, slopes[job]
        steeper -= amounts[job]
    return sums


def subtract_in_lowest_terms(
    numerators: list[int], denominator: int, rates: list[int], step: Number
) -> tuple[list[int], int]:
    """Subtract rates * step. Most steps move a whole job, and leave the denominator as it is."""
    shared = gcd(denominator, step.denominator)
    widening, unit = step.denominator // shared, step.numerator * (denominator // shared)
    if step.denominator == 1:
        pairs = zip(numerators, rates, strict=True)
        return [value - rate * unit for value, rate in pairs], denominator
    numerators = [
        value * widening - rate * unit for value, rate in zip(numerators, rates, strict=True)
    ]
    factor = gcd(denominator * widening, *numerators)
    if factor > 1:
        numerators = [value // factor for value in numerators]
    return numerators, denominator * widening // factor


def transfers(
    duration: Sequence[int],
    early: Sequence[int],
    late: Sequence[int],
    due: Number,
    to_minimum: bool = True,
    subtract: Subtraction = subtract_in_lowest_terms,
) -> Iterator[Transfer]:
    """Algorithm 2, repaired: from all work late, yield under 2n transfers, each in O(n).

    It stops at the least cost, or without `to_minimum` when nothing more fits before `due`.
    Invariant: the split is the cheapest with that much work early. For each job with late work,
    m_i = marginal + excess_i / denominator. One shared denominator keeps the inner loops on
    integers; `subtract` is the one step that needs them to be whole.

    The paper omits that only jobs with late work compete, and misprints the sign in s_i.
    """
    jobs = [job for job in range(len(duration)) if duration[job] > 0]
    jobs.sort(key=lambda job: (early[job], late[job]))
    slopes = [(early[job], late[job]) for job in jobs]
    left: list[Number] = [duration[job] for job in jobs]
    all_late = capped_sums(late, duration)
    excess, denominator = [-all_late[job] for job in jobs], 1
    marginal: Number = 0
    room = due
    while jobs and room > 0:
        least = min(excess)
        at = excess.index(least)
        if least != 0:
            marginal += ratio(least, denominator)
            excess = [value - least for value in excess]
        if to_minimum and marginal >= 0:
            return
        alpha, beta = slopes[at]
        # How fast each job's m gains on that of the chosen one.
        rates = [
            (alpha - before if before < alpha else 0) + (beta - after if after < beta else 0)
            for before, after in slopes
        ]
        lead, speed = 1, 0
        for value, rate in zip(excess, rates, strict=True):
            if value * speed < lead * rate:
                lead, speed = value, rate
        step = min(left[at], room)
        if speed > 0:
            step = min(step, ratio(lead, speed * denominator))
        if to_minimum:
            step = min(step, ratio(-marginal, alpha + beta))
        yield Transfer(jobs[at], step, marginal, alpha + beta)
        marginal += (alpha + beta) * step
        room -= step
        left[at] -= step
        excess, denominator = subtract(excess, denominator, rates, step)
        if left[at] == 0:
            del jobs[at], slopes[at], left[at], excess[at]


def general_amounts(
    duration: Sequence[int],
    early: Sequence[int],
    late: Sequence[int],
    due: Number,
    subtract: Subtraction = subtract_in_lowest_terms,
) -> list[Number]:
    """Return each job's early work for any slopes, in O(n^2)."""
    amounts: list[Number] = [0] * len(duration)
    for transfer in transfers(duration, early, late, due, True, subtract):
        amounts[transfer.job] += transfer.amount
    return amounts


def symmetric_amounts(duration: Sequence[int], slope: Sequence[int], due: Number) -> list[Number]:
    """Algorithm 3, repaired: with early = late, halve the jobs from the steepest while they fit.

    O(n log n), for any due date. The paper starts from the total work instead of the due date, and
    stops one job short.
    """
    amounts: list[Number] = [0] * len(duration)
    twice_room = 2 * due
    for job in sorted(range(len(duration)), key=slope.__getitem__, reverse=True):
        twice = min(duration[job], twice_room)
        amounts[job] = ratio(twice, 2)
        twice_room -= twice
    return amounts


def agreeable_amounts(
    order: Sequence[int],
    duration: Sequence[int],
    early: Sequence[int],
    late: Sequence[int],
    due: Number,
) -> list[Number]:
    """Split jobs in O(n), given an order along which `early` never falls and `late` never rises.

    Work turns early from the front. Invariant: `pull` is -m of the job at the due date, which
    here is sum(late_j l_j) - sum(early_j e_j).
    """
    amounts: list[Number] = [0] * len(duration)
    pull: Number = sum(late[job] * duration[job] for job in order)
    room = due
    for job in order:
        if pull == 0 or room == 0:
            break
        growth, amount = early[job] + late[job], min(duration[job], room)
        amounts[job] = amount if growth * amount <= pull else ratio(pull, growth)
        pull -= growth * amounts[job]
        room -= amounts[job]
    return amounts
