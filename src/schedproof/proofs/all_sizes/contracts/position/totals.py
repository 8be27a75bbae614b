"""Sums of rationals, whole and by owner."""

from collections.abc import Sequence

from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    modifies,
    old,
    opaque,
    requires,
    resizes,
    reveals,
    summation,
    trigger,
)


@summation
def sum_of(values: Sequence[Number], count: int) -> Number:
    return sum(values[i] for i in range(count))


@definition
def whole(values: Sequence[Number]) -> Number:
    return sum_of(values, len(values))


@summation
def owned(values: Sequence[Number], owner: Sequence[int], who: int, count: int) -> Number:
    return sum(values[k] for k in range(count) if owner[k] == who)


@summation
def owned_below(values: Sequence[Number], owner: Sequence[int], past: int, count: int) -> Number:
    return sum(values[k] for k in range(count) if 0 <= owner[k] < past)


@lemma()
def add_to_entry(values: list[Number], at: int, amount: Number) -> None:
    """Adding to one entry adds as much to the sum."""
    requires(0 <= at < len(values))
    modifies(values)
    ensures(whole(values) == whole(old(values)) + amount, values[at] == old(values)[at] + amount)
    ensures(all(values[i] == old(values)[i] for i in range(len(values)) if i != at))
    values[at] += amount
    for k in range(len(values)):
        invariant(sum_of(values, k) == sum_of(old(values), k) + (amount if at < k else 0))


@lemma()
def add_entry(values: list[Number], amount: Number) -> None:
    """So does a new entry."""
    resizes(values)
    ensures(len(values) == len(old(values)) + 1, values[len(old(values))] == amount)
    ensures(whole(values) == whole(old(values)) + amount)
    ensures(all(values[i] == old(values)[i] for i in range(len(values) - 1)))
    values.append(amount)
    for k in range(len(values) - 1):
        invariant(sum_of(values, k) == sum_of(old(values), k))


@lemma()
def none_positive(values: Sequence[Number]) -> None:
    """A sum without a positive entry is not positive."""
    requires(all(values[k] <= 0 for k in range(len(values))))
    ensures(whole(values) <= 0)
    for i in range(len(values)):
        invariant(sum_of(values, i) <= 0)


@lemma()
def sum_by_owner(values: Sequence[Number], owner: Sequence[int], limits: Sequence[Number]) -> None:
    """If each owner's entries add up to at most its limit, all add up to at most the limits."""
    requires(all(0 <= owner[k] < len(limits) or values[k] <= 0 for k in range(len(values))))
    requires(all(owned(values, owner, j, len(values)) <= limits[j] for j in range(len(limits))))
    ensures(whole(values) <= whole(limits))
    count = len(values)
    for i in range(count):
        invariant(owned_below(values, owner, 0, i) == 0)
        invariant(sum_of(values, i) <= owned_below(values, owner, len(limits), i))
    for who in range(len(limits)):
        invariant(owned_below(values, owner, who, count) <= sum_of(limits, who))
        for i in range(count):
            invariant(
                owned_below(values, owner, who + 1, i)
                == owned_below(values, owner, who, i) + owned(values, owner, who, i)
            )


@opaque
def product(factor: Number, value: Number) -> Number:
    """Under a name, a product keeps the goals that only pass it on linear."""
    return factor * value


@lemma()
def product_of_sum(factor: Number, one: Number, other: Number) -> None:
    """A product distributes over a sum."""
    reveals(product)
    ensures(product(factor, one + other) == product(factor, one) + product(factor, other))
    ensures(product(factor, 0) == 0, product(factor, 1) == factor)


@lemma()
def sum_between(values: Sequence[Number], first: int, past: int) -> None:
    """Entries of 0 or more never lower a sum, and entries of 0 leave it alone."""
    requires(0 <= first <= past <= len(values), all(values[t] >= 0 for t in range(first, past)))
    ensures(sum_of(values, first) <= sum_of(values, past))
    ensures(
        sum_of(values, first) == sum_of(values, past)
        or any(values[t] > 0 for t in range(first, past))
    )
    for i in range(first, past):
        invariant(sum_of(values, first) <= sum_of(values, i))
        invariant(
            sum_of(values, first) == sum_of(values, i)
            or any(values[t] > 0 for t in range(first, i))
        )


@lemma()
def sum_by_machine(
    values: Sequence[Number], machine: Sequence[int], machines: int, limit: Number
) -> None:
    """If each machine's entries add up to at most one limit, all add up to m times that."""
    requires(machines >= 0, all(0 <= machine[k] < machines for k in range(len(values))))
    requires(all(owned(values, machine, j, len(values)) <= limit for j in range(machines)))
    ensures(whole(values) <= product(limit, machines))
    limits = [limit] * machines
    product_of_sum(limit, 0, 0)
    for i in range(machines):
        invariant(sum_of(limits, i) == product(limit, i))
        product_of_sum(limit, i, 1)
    sum_by_owner(values, machine, limits)


@lemma()
def whole_product(factor: int, value: int) -> None:
    """The product of integers is theirs as rationals."""
    reveals(product)
    ensures(product(factor, value) == factor * value)


@definition
def is_order(order: Sequence[int], rank: Sequence[int], jobs: int) -> bool:
    """Every job is listed once, at its rank."""
    return (
        len(order) == len(rank) == jobs
        and all(0 <= order[i] < jobs for i in range(jobs))
        and all(rank[order[i]] == i for i in range(jobs) if trigger(order[i]))
        and all(
            0 <= rank[j] < jobs and order[rank[j]] == j for j in range(jobs) if trigger(rank[j])
        )
    )
