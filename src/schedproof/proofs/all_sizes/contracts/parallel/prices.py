"""Weak duality for schedules: in an interval, the pieces earn no more than some prices allow."""

from collections.abc import Sequence

from schedproof.checker.timelines import Timeline
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.resources import time_between
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    length,
)
from schedproof.proofs.all_sizes.contracts.parallel.earnings import (
    earned,
    have_turns,
)
from schedproof.proofs.all_sizes.contracts.parallel.products import (
    product,
    product_grows,
    product_splits,
    product_with_units,
    rational_total,
)
from schedproof.proofs.all_sizes.language import (
    ensures,
    invariant,
    lemma,
    requires,
    trigger,
)


@lemma()
def owners_earn_their_prices(
    plan: Timeline,
    gain: Sequence[Number],
    owner: Sequence[int],
    price: Sequence[Number],
    low: Number,
    high: Number,
) -> None:
    """Owners who run a piece at a time, for no more than their price, earn that times the time."""
    requires(have_turns(plan, owner), low <= high, all(price[i] >= 0 for i in range(len(price))))
    requires(
        all(gain[k] <= price[owner[k]] for k in range(len(plan.job)) if 0 <= owner[k] < len(price))
    )
    ensures(
        earned(plan, gain, owner, len(price), low, high, len(plan.job))
        <= product(rational_total(price, len(price)), high - low)
    )
    pieces = len(plan.job)
    for k in range(pieces):
        invariant(earned(plan, gain, owner, 0, low, high, k) == 0)
    product_with_units(high - low)
    for i in range(len(price)):
        invariant(
            earned(plan, gain, owner, i, low, high, pieces)
            <= product(rational_total(price, i), high - low)
        )
        latest = -1
        busy: Number = 0
        product_with_units(price[i])
        for k in range(pieces):
            invariant(
                busy == 0
                if latest == -1
                else 0 <= latest < k
                and owner[latest] == i
                and length(plan, latest) > 0
                and low + busy <= min(high, plan.end[latest])
            )
            invariant(
                earned(plan, gain, owner, i + 1, low, high, k)
                <= earned(plan, gain, owner, i, low, high, k) + product(price[i], busy)
            )
            if owner[k] == i:
                share = time_between(plan, k, low, high)
                product_grows(share, gain[k], price[i])
                product_splits(price[i], busy, share)
                latest, busy = k if share > 0 else latest, busy + share
        product_grows(price[i], busy, high - low)
        product_splits(high - low, rational_total(price, i), price[i])


@lemma()
def interval_earns_its_rate(
    plan: Timeline,
    gain: Sequence[Number],
    holder: Sequence[int],
    surplus: Sequence[Number],
    machine: Sequence[int],
    price: Sequence[Number],
    first: Number,
    low: Number,
    high: Number,
) -> None:
    """An interval earns at most all prices and surpluses, if no piece earns more than its two."""
    requires(have_turns(plan, holder), have_turns(plan, machine), first <= low <= high)
    requires(
        all(price[i] >= 0 for i in range(len(price))),
        all(surplus[p] >= 0 for p in range(len(surplus))),
    )
    requires(
        all(0 <= machine[k] < len(price) and holder[k] < len(surplus) for k in range(len(plan.job)))
    )
    requires(
        all(
            gain[k] <= price[machine[k]] + surplus[holder[k]]
            for k in range(len(plan.job))
            if trigger(holder[k])
            if holder[k] >= 0 and time_between(plan, k, low, high) > 0
        )
    )
    ensures(
        earned(plan, gain, holder, len(surplus), first, high, len(plan.job))
        <= earned(plan, gain, holder, len(surplus), first, low, len(plan.job))
        + product(
            rational_total(price, len(price)) + rational_total(surplus, len(surplus)), high - low
        )
    )
    pieces, places = len(plan.job), len(surplus)
    paid = [price[machine[k]] for k in range(pieces)]
    kept = [surplus[holder[k]] if holder[k] >= 0 else 0 for k in range(pieces)]
    for k in range(pieces):
        invariant(
            earned(plan, gain, holder, places, first, high, k)
            <= earned(plan, gain, holder, places, first, low, k)
            + earned(plan, paid, machine, len(price), low, high, k)
            + earned(plan, kept, holder, places, low, high, k)
        )
        sooner, share = time_between(plan, k, first, low), time_between(plan, k, low, high)
        assert time_between(plan, k, first, high) == sooner + share
        product_splits(gain[k], sooner, share)
        if holder[k] < 0:
            product_with_units(share)
            product_grows(share, 0, paid[k])
        elif share > 0:
            product_splits(share, paid[k], kept[k])
            product_grows(share, gain[k], paid[k] + kept[k])
        else:
            product_with_units(paid[k])
            product_with_units(kept[k])
    owners_earn_their_prices(plan, paid, machine, price, low, high)
    owners_earn_their_prices(plan, kept, holder, surplus, low, high)
    product_splits(high - low, rational_total(price, len(price)), rational_total(surplus, places))
