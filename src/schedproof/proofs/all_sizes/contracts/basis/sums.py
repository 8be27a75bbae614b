"""Sums and products."""

from collections.abc import Sequence

from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.language import (
    declared,
    ensures,
    invariant,
    lemma,
    requires,
    summation,
)


@summation
def total(values: Sequence[int], count: int) -> int:
    return sum(values[i] for i in range(count))


@summation
def total_of(values: Sequence[int], chosen: Sequence[int], count: int) -> int:
    """The sum of the values where `chosen` is not 0."""
    return sum(values[i] for i in range(count) if chosen[i])


@lemma()
def total_after_change(former: Sequence[int], values: Sequence[int], count: int, at: int) -> None:
    """Changing one entry changes the sum by as much."""
    requires(0 <= at < count, all(values[i] == former[i] for i in range(count) if i != at))
    ensures(total(values, count) == total(former, count) + values[at] - former[at])
    for i in range(count):
        invariant(total(values, i) == total(former, i) + (values[at] - former[at] if at < i else 0))


@lemma()
def total_after_choice(
    values: Sequence[int], former: Sequence[int], chosen: Sequence[int], count: int, at: int
) -> None:
    """Choosing one more entry adds it to the sum."""
    requires(0 <= at < count, not former[at], chosen[at])
    requires(all((chosen[i] != 0) == (former[i] != 0) for i in range(count) if i != at))
    ensures(total_of(values, chosen, count) == total_of(values, former, count) + values[at])
    for i in range(count):
        invariant(
            total_of(values, chosen, i)
            == total_of(values, former, i) + (values[at] if at < i else 0)
        )


@lemma()
def none_chosen(values: Sequence[int], count: int) -> list[int]:
    """The empty choice has a sum of 0."""
    result = declared(list[int])
    requires(count >= 0)
    ensures(len(result) == count, all(not result[i] for i in range(count)))
    ensures(total_of(values, result, count) == 0)
    chosen = [0] * count
    for i in range(count):
        invariant(total_of(values, chosen, i) == 0)
    return chosen


@lemma()
def product_order(factor: int, smaller: int, larger: int) -> None:
    """Multiplying by a number that is not negative keeps the order."""
    requires(factor >= 0, 0 <= smaller <= larger)
    ensures(0 <= factor * smaller <= factor * larger)


@lemma()
def rational_product_order(factor: int, smaller: Number, larger: Number) -> None:
    """So it does for rationals, whose products Z3 keeps apart from those of integers."""
    requires(factor >= 0, 0 <= smaller <= larger)
    ensures(0 <= factor * smaller <= factor * larger)
