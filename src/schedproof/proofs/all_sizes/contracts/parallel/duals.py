"""No preemptive schedule on unrelated machines beats a set of `duals`."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.parallel.supply import (
    Grid,
    Supply,
    largest_surplus,
    supply_of,
    weigh_duals,
)
from schedproof.checker.timelines import BARRED, INSTANT, Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
)
from schedproof.proofs.all_sizes.contracts.checker.crowds import are_distinct_jobs
from schedproof.proofs.all_sizes.contracts.parallel.cases import dual_cases
from schedproof.proofs.all_sizes.contracts.parallel.earnings import (
    all_is_earned,
    are_gains,
    earned,
    holders_of,
    worth_of,
)
from schedproof.proofs.all_sizes.contracts.parallel.intervals import (
    has_spans,
    hold_the_jobs,
    is_grid_of,
    is_open,
    moments_below,
    pieces_keep_to_intervals,
    room_between,
)
from schedproof.proofs.all_sizes.contracts.parallel.prices import (
    interval_earns_its_rate,
)
from schedproof.proofs.all_sizes.contracts.parallel.products import (
    product,
    product_regroups,
    product_with_units,
    rational_total,
)
from schedproof.proofs.all_sizes.contracts.parallel.rivals import (
    is_pace_for,
    is_unrelated_rival,
    pace_of,
    rival_is_orderly,
)
from schedproof.proofs.all_sizes.contracts.parallel.surpluses import (
    best_surplus,
    dual_rate,
    has_rows,
    open_surplus,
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
    requires,
    trigger,
)


@definition
def are_duals(
    durations: Sequence[Sequence[int]],
    machines: int,
    jobs: Sequence[int],
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
) -> bool:
    """What the reader is trusted to return: earnings of value / duration, and no negative price."""
    return (
        len(values) == len(jobs)
        and has_rows(earnings, len(jobs), machines)
        and has_rows(prices, len(prices), machines)
        and all(
            durations[jobs[p]][i] == BARRED
            or product(earnings[p][i], durations[jobs[p]][i]) == values[p]
            for p in range(len(jobs))
            for i in range(machines)
            if trigger(earnings[p][i])
        )
        and all(prices[r][i] >= 0 for r in range(len(prices)) for i in range(machines))
    )


@lemma()
def earning_is_gain(earning: Number, value: Number, duration: int, pace: Number) -> None:
    """A value over a duration is that value times the pace, and no time leaves no value."""
    requires(is_pace_for(pace, duration), pace != BARRED, product(earning, duration) == value)
    ensures((earning if value else 0) == product(value, pace), value == 0 or pace != INSTANT)
    product_regroups(earning, duration, pace)
    product_with_units(earning)
    product_with_units(duration)
    product_with_units(pace)


@lemma()
def surpluses_of_duals(
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
    interval: int,
) -> list[Number]:
    """The surpluses in an interval's rate cover each open job with a value, on every machine."""
    result = declared(list[Number])
    requires(
        0 <= interval < len(prices),
        len(prices[interval]) > 0,
        has_rows(earnings, len(values), len(prices[interval])),
    )
    ensures(
        len(result) == len(values),
        are_covered(grid, values, earnings, prices, interval, result, len(values)),
    )
    ensures(
        rational_total(result, len(values))
        == open_surplus(grid, values, earnings, prices, interval, len(values))
    )
    row = prices[interval]
    surplus = [
        best_surplus(earnings[p], row, len(row)) if values[p] and is_open(grid, p, interval) else 0
        for p in range(len(values))
    ]
    for p in range(len(values)):
        invariant(are_covered(grid, values, earnings, prices, interval, surplus, p))
        invariant(
            rational_total(surplus, p) == open_surplus(grid, values, earnings, prices, interval, p)
        )
        largest_surplus(earnings[p], row)
    return surplus


@definition
def are_covered(
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
    interval: int,
    surplus: Sequence[Number],
    places: int,
) -> bool:
    return all(surplus[p] >= 0 for p in range(places)) and all(
        earnings[p][i] <= prices[interval][i] + surplus[p]
        for p in range(places)
        for i in range(len(prices[interval]))
        if trigger(earnings[p][i])
        if values[p] and is_open(grid, p, interval)
    )


@lemma()
def values_fit_the_rates(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    durations: Sequence[Sequence[int]],
    jobs: Sequence[int],
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
    rates: Sequence[Number],
    moments: Sequence[Number],
) -> None:
    """Jobs that keep to their intervals are worth no more than the rates of duals supply there."""
    requires(is_unrelated_rival(columns, machinery, rival, machines, durations))
    requires(are_distinct_jobs(jobs, len(columns.duration)), has_spans(grid, len(jobs)))
    requires(
        hold_the_jobs(rival, jobs, grid, moments), len(rates) == len(prices) == len(grid.events) - 1
    )
    requires(are_duals(durations, machines, jobs, values, earnings, prices))
    requires(
        all(
            rates[i] == dual_rate(grid, values, earnings, prices, i, len(values))
            for i in range(len(rates))
            if trigger(rates[i])
        )
    )
    ensures(rational_total(values, len(values)) <= room_between(moments, rates, len(rates)))
    rival_is_orderly(columns, machinery, rival, machines)
    pieces, machine, first, last = len(rival.job), rival.machine, moments[0], moments[len(rates)]
    holder = holders_of(rival, jobs, len(columns.duration))
    gain = [
        earnings[holder[k]][machine[k]] if holder[k] >= 0 and values[holder[k]] else 0
        for k in range(pieces)
    ]
    for k in range(pieces):
        invariant(are_gains(machinery, rival, holder, values, gain, k))
        if holder[k] >= 0:
            earning, duration = earnings[holder[k]][machine[k]], durations[rival.job[k]][machine[k]]
            earning_is_gain(earning, values[holder[k]], duration, pace_of(machinery, k))
    for p in range(len(jobs)):
        invariant(worth_of(columns, machinery, jobs, values, p) == rational_total(values, p))
        product_with_units(values[p])
    all_is_earned(columns, machinery, rival, machines, jobs, holder, values, gain, first, last)
    for i in range(len(rates)):
        invariant(
            earned(rival, gain, holder, len(jobs), first, moments[i], pieces)
            <= room_between(moments, rates, i)
        )
        surplus = surpluses_of_duals(grid, values, earnings, prices, i)
        pieces_keep_to_intervals(
            columns, machinery, rival, machines, jobs, holder, grid, moments, i
        )
        interval_earns_its_rate(
            rival, gain, holder, surplus, machine, prices[i], first, moments[i], moments[i + 1]
        )


@contract(weigh_duals, kinds=("duals",), cases=dual_cases)
def duals_kind(
    grid: Grid,
    values: Sequence[Number],
    earnings: Sequence[Sequence[Number]],
    prices: Sequence[Sequence[Number]],
    *,
    columns: Columns,
    machines: int,
    durations: Sequence[Sequence[int]],
    jobs: Sequence[int],
    bounded: bool,
    bound: Number,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """If the supply of duals falls short, every schedule on those machines reaches their bound."""
    result = declared(Supply)
    need = declared(Fraction)
    rates = declared(list[Number])
    requires(
        is_unrelated_rival(columns, machinery, rival, machines, durations),
        delivers_by(columns, rival, value),
    )
    requires(is_grid_of(columns, jobs, grid, bounded, bound), len(prices) == len(grid.events) - 1)
    requires(are_duals(durations, machines, jobs, values, earnings, prices))
    ensures(result.need == rational_total(values, len(values)))
    ensures(not result.falls_short or (bounded and value >= bound))
    with ahead_of("need: "):
        rival_is_orderly(columns, machinery, rival, machines)
    with loop("for worth") as done:
        invariant(need == rational_total(values, done))
    with ahead_of("return"):
        if not bounded or value < bound:
            supply = supply_of(grid.events, rates, need)
            moments = moments_below(
                columns,
                machinery,
                rival,
                machines,
                value,
                jobs,
                grid,
                bounded,
                bound,
                rates,
                supply,
            )
            values_fit_the_rates(
                columns,
                machinery,
                rival,
                machines,
                durations,
                jobs,
                grid,
                values,
                earnings,
                prices,
                rates,
                moments,
            )
