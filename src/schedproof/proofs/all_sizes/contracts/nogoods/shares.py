"""Demands that are rounded to a smaller capacity still fit wherever the real ones do."""

from collections.abc import Sequence

from schedproof.checker.nogoods.capacities import are_shares
from schedproof.checker.nogoods.facts import Demands
from schedproof.checker.nogoods.replay import Task
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.contracts.shops.plans import held_by
from schedproof.proofs.all_sizes.language import (
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    opaque,
    requires,
    reveals,
    trigger,
)


@opaque
def is_share(share: int, capacity: int, demand: int, whole: int) -> bool:
    """The share is a smaller part of `capacity` + 1 than the demand is of the whole."""
    return share * whole < demand * (capacity + 1)


@definition
def have_shares(
    resource: Demands, members: Column, tasks: Sequence[Task], capacity: int, count: int
) -> bool:
    return all(
        is_share(tasks[i][3], capacity, held_by(resource, members[i]), resource.capacity)
        for i in range(count)
        if trigger(members[i])
    )


@contract(are_shares)
def rounded_demands(
    resource: Demands, members: Column, tasks: Sequence[Task], capacity: int
) -> None:
    """The result says whether each task's demand is a share of its operation's."""
    result = declared(bool)
    reveals(is_share)
    requires(len(members) == len(tasks))
    ensures(result == have_shares(resource, members, tasks, capacity, len(tasks)))
    with loop("for a") as done:
        invariant(have_shares(resource, members, tasks, capacity, done))


@lemma()
def shares_add_up(
    shares: int, demands: int, share: int, demand: int, capacity: int, whole: int
) -> None:
    """Shares of demands, if any, and one more add up to a share of the sum."""
    reveals(is_share)
    requires(shares == demands == 0 or is_share(shares, capacity, demands, whole))
    requires(is_share(share, capacity, demand, whole))
    ensures(is_share(shares + share, capacity, demands + demand, whole))


@lemma()
def share_fits(share: int, capacity: int, demand: int, whole: int) -> None:
    """The share of a demand that fits the whole fits the capacity."""
    reveals(is_share)
    requires(is_share(share, capacity, demand, whole), 0 <= demand <= whole, capacity >= 0)
    ensures(share <= capacity)
    product_order(capacity + 1, demand, whole)
    if share > capacity:
        product_order(whole, capacity + 1, share)
