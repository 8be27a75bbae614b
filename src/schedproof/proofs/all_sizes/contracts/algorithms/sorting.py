"""New lists, and sorting. The contract of `argsort` is assumed."""

from collections.abc import Sequence

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.one_machine.jackson import gather
from schedproof.proofs.all_sizes.language import (
    assumed,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    opaque,
    requires,
    reveals,
    trigger,
)


@contract(zeros)
def allocation(count: int) -> None:
    """The result is a new list of so many zeros."""
    result = declared(list[int])
    requires(count >= 0)
    ensures(len(result) == count, all(result[i] == 0 for i in range(count)))


@opaque
def is_permutation(order: Sequence[int]) -> bool:
    return all(order[i] != order[k] for k in range(len(order)) for i in range(k)) and all(
        any(order[i] == j for i in range(len(order))) for j in marked(len(order))
    )


@definition
def is_rising(keys: Sequence[int], order: Sequence[int]) -> bool:
    return all(
        keys[order[i]] <= keys[order[k]]
        for k in range(len(order))
        for i in range(k)
        if trigger(order[i], order[k])
    )


@assumed(argsort)
def sorting(keys: Ints) -> None:
    """The result lists each index once, by rising key."""
    result = declared(list[int])
    ensures(len(result) == len(keys), is_permutation(result), is_rising(keys, result))
    ensures(all(0 <= result[i] < len(keys) for i in range(len(keys))))


@definition
def are_inverse(order: Sequence[int], place: Sequence[int]) -> bool:
    """Z3 sees the last equation only where `order[place[j]]` is written, or it would never stop."""
    return (
        len(place) == len(order)
        and all(
            0 <= order[i] < len(order) and place[order[i]] == i
            for i in range(len(order))
            if trigger(order[i])
        )
        and all(0 <= place[j] < len(order) for j in range(len(order)))
        and all(order[place[j]] == j for j in range(len(order)) if trigger(order[place[j]]))
    )


@lemma()
def inverse_of(order: Sequence[int]) -> list[int]:
    """A permutation has an inverse."""
    result = declared(list[int])
    reveals(is_permutation)
    requires(is_permutation(order), all(0 <= order[i] < len(order) for i in range(len(order))))
    ensures(are_inverse(order, result))
    place = [0] * len(order)
    for index in range(len(order)):
        invariant(all(place[order[i]] == i for i in range(index)))
        place[order[index]] = index
    for item in range(len(order)):
        invariant(
            all(
                0 <= place[j] < len(order) and order[place[j]] == j
                for j in range(item)
                if trigger(place[j])
            )
        )
        mark(item)
    return place


@contract(gather)
def gathering(values: Ints, order: Ints) -> None:
    """The result has the values in the given order."""
    result = ordered = declared(list[int])
    index = declared(int)
    requires(all(0 <= order[i] < len(values) for i in range(len(order))))
    ensures(
        len(result) == len(order), all(result[i] == values[order[i]] for i in range(len(order)))
    )
    with loop("for index"):
        invariant(all(ordered[i] == values[order[i]] for i in range(index)))
