"""Two envelopes, each without one colour, cover any two jobs."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.position.envelope import Envelope
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.position.hulls import gain_on, gains_rise, is_envelope
from schedproof.proofs.all_sizes.contracts.position.lines import gain
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    lemma,
    requires,
    trigger,
)


class Colouring(NamedTuple):
    """The work without each colour, each job's place on the envelope or 0, and each line's job."""

    without_odd: list[int]
    without_even: list[int]
    seat: list[int]
    holder: list[int]


@definition
def is_colouring(
    columns: Columns, prices: Sequence[Number], highest: Envelope, colours: Colouring, past: int
) -> bool:
    return (
        0 < past <= len(highest.slopes) == len(colours.holder)
        and len(colours.without_odd)
        == len(colours.without_even)
        == len(colours.seat)
        == len(prices)
        and all(
            colours.without_odd[j] == (0 if colours.seat[j] & 1 else columns.duration[j])
            and colours.without_even[j]
            == (columns.duration[j] if colours.seat[j] & 1 or not colours.seat[j] else 0)
            and (
                not colours.seat[j]
                or (
                    0 < colours.seat[j] < past
                    and colours.holder[colours.seat[j]] == j
                    and columns.duration[j] > 0
                    and columns.weight[j] == highest.slopes[colours.seat[j]]
                    and prices[j] == highest.prices[colours.seat[j]]
                )
            )
            for j in range(len(prices))
            if trigger(colours.seat[j])
        )
        and all(
            0 <= colours.holder[i] < len(prices) and colours.seat[colours.holder[i]] == i
            for i in range(1, past)
            if trigger(colours.holder[i])
        )
    )


@definition
def job_gain(
    columns: Columns, prices: Sequence[Number], job: int, start: Number, end: Number
) -> Number:
    """The job -1 is an idle machine."""
    return gain(columns.weight[job], prices[job], start, end) if job >= 0 else 0


@definition
def may_run(work: Sequence[int], job: int) -> bool:
    return job == -1 or (0 <= job < len(work) and work[job] != 0)


@lemma()
def one_of_each_colour(
    columns: Columns,
    prices: Sequence[Number],
    highest: Envelope,
    colours: Colouring,
    past: int,
    pair: tuple[int, int],
    start: Number,
    end: Number,
) -> tuple[int, int]:
    """Two jobs gain no more than one that is not odd and one that is not even."""
    result = declared(tuple[int, int])
    requires(is_envelope(highest), is_colouring(columns, prices, highest, colours, past))
    requires(len(columns.duration) == len(prices), start < end, pair[0] != pair[1] or pair[0] == -1)
    requires(may_run(columns.duration, pair[0]), may_run(columns.duration, pair[1]))
    ensures(may_run(colours.without_odd, result[0]), may_run(colours.without_even, result[1]))
    ensures(
        job_gain(columns, prices, pair[0], start, end)
        + job_gain(columns, prices, pair[1], start, end)
        <= job_gain(columns, prices, result[0], start, end)
        + job_gain(columns, prices, result[1], start, end)
    )
    one, other = pair
    low, high = colours.seat[one] if one >= 0 else 0, colours.seat[other] if other >= 0 else 0
    if low > high:
        one, other, low, high = other, one, high, low
    if low and low & 1 == high & 1:
        between = colours.holder[high - 1]
        if gain_on(highest, high - 1, start, end) <= gain_on(highest, high, start, end):
            gains_rise(highest, low, high, start, end)
            one = between
        else:
            other, high = between, high - 1
    if high & 1:
        return one, other
    return other, one
