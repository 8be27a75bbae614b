"""Lists of numbers: their ranges, sums and products."""

from collections.abc import Sequence

from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    modifies,
    old,
    requires,
    summation,
    trigger,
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


@lemma()
def some_chosen(values: Sequence[int], chosen: Sequence[int], count: int) -> int:
    """A sum of values that are not negative is at least each one, and 0 if none is chosen."""
    result = declared(int)
    requires(count >= 0, all(values[i] >= 0 for i in range(count)))
    ensures(
        0 <= result < count and chosen[result]
        if result != -1
        else total_of(values, chosen, count) == 0
    )
    ensures(total_of(values, chosen, count) >= 0)
    ensures(
        all(
            result >= 0 and values[i] <= total_of(values, chosen, count)
            for i in range(count)
            if trigger(chosen[i])
            if chosen[i]
        )
    )
    member = -1
    for k in range(count):
        invariant(
            0 <= member < k and chosen[member] if member != -1 else total_of(values, chosen, k) == 0
        )
        invariant(total_of(values, chosen, k) >= 0)
        invariant(
            all(
                member >= 0 and values[i] <= total_of(values, chosen, k)
                for i in range(k)
                if chosen[i]
            )
        )
        if chosen[k]:
            member = k
    return member


@lemma()
def all_chosen(values: Sequence[int], count: int) -> list[int]:
    """The choice of everything has the whole sum."""
    result = declared(list[int])
    requires(count >= 0)
    ensures(len(result) == count, all(result[i] == 1 for i in range(count)))
    ensures(
        total_of(values, result, count) == total(values, count), number_of(result, count) == count
    )
    chosen = [1] * count
    for i in range(count):
        invariant(total_of(values, chosen, i) == total(values, i), number_of(chosen, i) == i)
    return chosen


@summation
def number_of(chosen: Sequence[int], count: int) -> int:
    return sum(1 for j in range(count) if chosen[j])


@lemma()
def take_out(values: Sequence[int], chosen: list[int], at: int) -> None:
    """Taking one entry out of a choice lowers its sum by that value, and its number by 1."""
    requires(0 <= at < len(chosen), chosen[at])
    modifies(chosen)
    ensures(all(chosen[i] == (0 if i == at else old(chosen)[i]) for i in range(len(chosen))))
    ensures(
        total_of(values, chosen, len(chosen))
        == total_of(values, old(chosen), len(chosen)) - values[at]
    )
    ensures(number_of(chosen, len(chosen)) == number_of(old(chosen), len(chosen)) - 1)
    chosen[at] = 0
    total_after_choice(values, chosen, old(chosen), len(chosen), at)
    for k in range(len(chosen)):
        invariant(number_of(chosen, k) == number_of(old(chosen), k) - (at < k))


@lemma()
def any_chosen(chosen: Sequence[int]) -> int:
    """A choice has a member exactly if its number is positive."""
    result = declared(int)
    ensures(
        number_of(chosen, len(chosen)) >= 0, (result >= 0) == (number_of(chosen, len(chosen)) > 0)
    )
    ensures(
        result < len(chosen) and chosen[result]
        if result >= 0
        else all(not chosen[i] for i in range(len(chosen)))
    )
    member = -1
    for k in range(len(chosen)):
        invariant(number_of(chosen, k) >= 0, (member >= 0) == (number_of(chosen, k) > 0))
        invariant(
            member < k and chosen[member] if member >= 0 else all(not chosen[i] for i in range(k))
        )
        if chosen[k]:
            member = k
    return member


@definition
def are_below(indices: Sequence[int], least: int, past: int) -> bool:
    return all(least <= indices[i] < past for i in range(len(indices)))
