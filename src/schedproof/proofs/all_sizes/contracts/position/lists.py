"""The search in a sorted list, and what is assumed of Python's `insert` and `del`."""

from collections.abc import Sequence

from schedproof.checker.position.lists import count_up_to, delete_line, insert_line
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.language import (
    assumed,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    loop,
    old,
    requires,
    resizes,
    trigger,
)


@definition
def is_increasing(values: Sequence[Number]) -> bool:
    return all(
        values[a] < values[b]
        for b in range(len(values))
        for a in range(b)
        if trigger(values[a], values[b])
    )


@definition
def splits_at(values: Sequence[Number], value: Number, count: int, past: int) -> bool:
    return (
        0 <= count <= past <= len(values)
        and (count == 0 or values[count - 1] <= value)
        and (past == len(values) or value < values[past])
    )


@contract(count_up_to)
def sorted_search(values: Sequence[Number], value: Number) -> None:
    """The search ends between an entry that is at most the value and one that is larger."""
    result = count = past = declared(int)
    ensures(splits_at(values, value, result, result))
    with loop("while"):
        invariant(splits_at(values, value, count, past))
        decreases(past - count)


@definition
def has_one_more(longer: Sequence[Number], shorter: Sequence[Number], at: int) -> bool:
    return all(
        longer[i] == shorter[i if i < at else i - 1]
        for i in range(len(longer))
        if trigger(longer[i])
        if i != at
    )


@definition
def has_one_less(shorter: Sequence[Number], longer: Sequence[Number], at: int) -> bool:
    return all(
        shorter[i] == longer[i if i < at else i + 1]
        for i in range(len(shorter))
        if trigger(shorter[i])
    )


@assumed(insert_line)
def line_inserted(
    slopes: list[int], prices: list[Number], at: int, slope: int, price: Number
) -> None:
    """`list.insert` puts an entry at an index, and moves the later ones up."""
    requires(0 <= at <= len(slopes) == len(prices))
    resizes(slopes, prices)
    ensures(len(slopes) == len(prices) == len(old(slopes)) + 1)
    ensures(slopes[at] == slope, has_one_more(slopes, old(slopes), at))
    ensures(prices[at] == price, has_one_more(prices, old(prices), at))


@assumed(delete_line)
def line_deleted(slopes: list[int], prices: list[Number], at: int) -> None:
    """`del` takes an entry out, and moves the later ones down."""
    requires(0 <= at < len(slopes) == len(prices))
    resizes(slopes, prices)
    ensures(len(slopes) == len(prices) == len(old(slopes)) - 1)
    ensures(has_one_less(slopes, old(slopes), at), has_one_less(prices, old(prices), at))
