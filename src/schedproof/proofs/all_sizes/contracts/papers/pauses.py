"""Sourd 2006, Lemma 8, as repaired: where the slopes differ, two neighbours do not both pause.

In a dominant schedule on two machines (Lemma 6), the first k jobs fill the first machine up to
`first[k]` and the second up to `second[k]`. So job k runs from `second[k]` to `second[k + 1]`, and
then from `first[k]` to `first[k + 1]`.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import integers
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    marked,
    opaque,
    requires,
    reveals,
    summation,
)
from schedproof.testing.dice import Dice


def _pausing(dice: Dice) -> dict[str, object]:
    """Draw a first job that gives the machines a gap, and others that mostly keep it."""
    count = dice.integer(3, 5)
    first = [0, *accumulate([6, *integers(dice, count - 1, 1, 3)])]
    second = [0, *accumulate([0, *integers(dice, count - 1, 1, 3)])]
    duration = [first[k + 1] - first[k] + second[k + 1] - second[k] for k in range(count)]
    weight = sorted(integers(dice, count, 0, 9), reverse=True)
    return {
        "duration": duration,
        "weight": weight,
        "first": first,
        "second": second,
        "job": dice.integer(1, count - 2),
    }


@definition
def is_dominant(
    duration: Sequence[Number], first: Sequence[Number], second: Sequence[Number]
) -> bool:
    """Each job gets its work, and leaves the second machine before it takes the first."""
    return (
        len(first) == len(second) == len(duration) + 1
        and first[0] == second[0] == 0
        and all(
            second[k] <= second[k + 1] <= first[k] <= first[k + 1]
            and first[k + 1] - first[k] + second[k + 1] - second[k] == duration[k]
            for k in marked(len(duration))
        )
    )


@definition
def pauses(first: Sequence[Number], second: Sequence[Number], job: int) -> bool:
    return second[job] < second[job + 1] < first[job] < first[job + 1]


@opaque
def squares(first: Number, second: Number) -> Number:
    return first * first + second * second


@summation
def twice_the_cost(
    weight: Sequence[Number], first: Sequence[Number], second: Sequence[Number], jobs: int
) -> Number:
    """The integral of weight * t over a piece is half the weight times a difference of squares."""
    return sum(
        weight[k] * (squares(first[k + 1], second[k + 1]) - squares(first[k], second[k]))
        for k in range(jobs)
    )


@lemma()
def closer_squares(first: Number, second: Number, shift: Number) -> Number:
    """Moving two numbers towards each other lowers the sum of their squares, by the result."""
    result = declared(Fraction)
    reveals(squares)
    requires(0 < shift < first - second)
    ensures(result > 0, squares(first - shift, second + shift) == squares(first, second) - result)
    return 2 * shift * (first - second - shift)


@lemma(cases=_pausing)
def pauses_are_apart(
    duration: Sequence[Number],
    weight: Sequence[Number],
    first: Sequence[Number],
    second: Sequence[Number],
    job: int,
) -> tuple[list[Number], list[Number]]:
    """If a job and the next both pause and their slopes differ, another schedule costs less."""
    result = declared(tuple[list[Number], list[Number]])
    requires(
        is_dominant(duration, first, second),
        0 <= job < len(duration) - 1,
        len(weight) == len(duration),
    )
    requires(
        pauses(first, second, job), pauses(first, second, job + 1), weight[job] > weight[job + 1]
    )
    ensures(is_dominant(duration, result[0], result[1]))
    ensures(
        twice_the_cost(weight, result[0], result[1], len(duration))
        < twice_the_cost(weight, first, second, len(duration))
    )
    border = job + 1
    shift = min(
        first[border] - first[job],
        first[job] - second[border],
        second[border + 1] - second[border],
        first[border] - second[border + 1],
    )
    gain = closer_squares(first[border], second[border], shift)
    sooner, later = list(first), list(second)
    sooner[border], later[border] = first[border] - shift, second[border] + shift
    for k in range(len(duration)):
        invariant(
            twice_the_cost(weight, sooner, later, k)
            == twice_the_cost(weight, first, second, k)
            - (weight[job] * gain if job < k else 0)
            + (weight[border] * gain if border < k else 0)
        )
        former = squares(first[k + 1], second[k + 1]) - squares(first[k], second[k])
        now = squares(sooner[k + 1], later[k + 1]) - squares(sooner[k], later[k])
        assert (
            twice_the_cost(weight, first, second, k + 1)
            == twice_the_cost(weight, first, second, k) + weight[k] * former
        )
        assert (
            twice_the_cost(weight, sooner, later, k + 1)
            == twice_the_cost(weight, sooner, later, k) + weight[k] * now
        )
        if k == job:
            assert now == former - gain
        elif k == border:
            assert now == former + gain
        else:
            assert now == former
    assert weight[job] * gain > weight[border] * gain
    return sooner, later
