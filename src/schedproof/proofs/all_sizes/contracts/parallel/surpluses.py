"""The rates of `duals`: each interval's prices, and the largest surplus of each open job."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.parallel.supply import (
    Grid,
    dual_rates,
    largest_surplus,
)
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.parallel.intervals import (
    has_spans,
    is_open,
)
from schedproof.proofs.all_sizes.contracts.parallel.products import (
    rational_total,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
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
    summation,
    trigger,
)


@opaque
def is_best_machine(earnings: Sequence[Number], prices: Sequence[Number], machine: int) -> bool:
    """No machine leaves a job a larger surplus, and none ahead of it leaves as much."""
    return all(
        earnings[i] - prices[i] < earnings[machine] - prices[machine]
        or (i >= machine and earnings[i] - prices[i] == earnings[machine] - prices[machine])
        for i in range(len(prices))
    )


@summation
def best_surplus(earnings: Sequence[Number], prices: Sequence[Number], machines: int) -> Number:
    """A maximum, written as a sum of one term."""
    return sum(
        max(0, earnings[i] - prices[i])
        for i in range(machines)
        if is_best_machine(earnings, prices, i)
    )


@definition
def leads(earnings: Sequence[Number], prices: Sequence[Number], best: int, machines: int) -> bool:
    return 0 <= best < machines and all(
        earnings[i] - prices[i] < earnings[best] - prices[best]
        or (i >= best and earnings[i] - prices[i] == earnings[best] - prices[best])
        for i in range(machines)
    )


@lemma()
def one_best_machine(
    earnings: Sequence[Number], prices: Sequence[Number], best: int, machine: int
) -> None:
    """Only one machine is the best."""
    reveals(is_best_machine)
    requires(leads(earnings, prices, best, len(prices)), 0 <= machine < len(prices))
    ensures(is_best_machine(earnings, prices, machine) == (machine == best))


@contract(largest_surplus)
def surplus_of_job(earnings: Sequence[Number], prices: Sequence[Number]) -> None:
    """The result is the largest of 0 and each earning less its price."""
    result = surplus = earning = price = declared(Fraction)
    requires(len(earnings) == len(prices) > 0)
    ensures(result == best_surplus(earnings, prices, len(prices)))
    ensures(result >= 0, all(earnings[i] <= prices[i] + result for i in range(len(prices))))
    with ahead_of("for earning"):
        best = 0
    with loop("for earning") as done:
        invariant(leads(earnings, prices, best, max(done, 1)))
        invariant(surplus == (max(0, earnings[best] - prices[best]) if done else 0))
    with ahead_of("if earning"):
        if earning - price > earnings[best] - prices[best]:
            best = done
    with ahead_of("return"):
        for machine in range(len(prices)):
            invariant(best_surplus(earnings, prices, machine) == (surplus if best < machine else 0))
            one_best_machine(earnings, prices, best, machine)


@summation
def open_surplus(
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
    interval: int,
    places: int,
) -> Number:
    return sum(
        best_surplus(earnings[p], prices[interval], len(prices[interval]))
        for p in range(places)
        if values[p] and is_open(grid, p, interval)
    )


@definition
def dual_rate(
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
    interval: int,
    places: int,
) -> Number:
    return rational_total(prices[interval], len(prices[interval])) + open_surplus(
        grid, values, earnings, prices, interval, places
    )


@definition
def has_rows(table: Sequence[Sequence[Number]], rows: int, machines: int) -> bool:
    return len(table) == rows and all(len(table[r]) == machines for r in range(rows))


@contract(dual_rates)
def rates_of_duals(
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
    *,
    machines: int,
) -> None:
    """An interval's rate is its prices, plus the largest surplus of each open job with a value."""
    result = rates = row = declared(list[Number])
    rate = declared(Fraction)
    place = interval = declared(int)
    requires(has_spans(grid, len(values)), machines > 0)
    requires(
        has_rows(earnings, len(values), machines), has_rows(prices, len(grid.events) - 1, machines)
    )
    ensures(len(result) == len(prices))
    ensures(
        all(
            result[i] == dual_rate(grid, values, earnings, prices, i, len(values))
            for i in range(len(prices))
            if trigger(result[i])
        )
    )
    with loop("for row") as rows:
        invariant(len(rates) == rows)
        invariant(
            all(
                rates[i] == dual_rate(grid, values, earnings, prices, i, 0)
                for i in range(rows)
                if trigger(rates[i])
            )
        )
    with loop("for price") as added:
        invariant(rate == rational_total(row, added))
    with loop("for place") as done:
        invariant(
            all(
                rates[i] == dual_rate(grid, values, earnings, prices, i, done)
                for i in range(len(rates))
                if trigger(rates[i])
            )
        )
    with loop("for interval"):
        invariant(
            all(
                rates[i] == dual_rate(grid, values, earnings, prices, i, place + (i < interval))
                for i in range(len(rates))
                if trigger(rates[i])
            )
        )
