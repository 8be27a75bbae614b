"""The intervals of a `cut` or of `duals`, which hold any schedule that beats the bound.

The checker reckons with a makespan a tiny e below the bound. For a given schedule, `moments_below`
picks that e, and so turns the events into plain times.
"""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.parallel.supply import Event, Grid, Supply, supply_of, window_below
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.resources import time_between
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_instance,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.checker.crowds import are_distinct_jobs
from schedproof.proofs.all_sizes.contracts.parallel.cases import window_cases
from schedproof.proofs.all_sizes.contracts.parallel.earnings import (
    are_holders,
)
from schedproof.proofs.all_sizes.contracts.parallel.products import (
    product,
    product_grows,
    product_regroups,
    product_splits,
    product_unfolds,
    product_with_units,
)
from schedproof.proofs.all_sizes.contracts.parallel.rivals import (
    is_rival_on,
    rival_is_orderly,
)
from schedproof.proofs.all_sizes.language import (
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    raises,
    requires,
    summation,
    trigger,
)


@definition
def is_window(
    columns: Columns, job: int, bounded: bool, bound: Number, opening: Event, closing: Event
) -> bool:
    """It opens at the release, and closes at the deadline or at the makespan less the tail."""
    return (
        opening.at == columns.release[job]
        and opening.drift == 0
        and (
            closing.at == bound - columns.tail[job] and closing.drift == -1
            if bounded
            and columns.counted[job]
            and (
                not columns.has_deadline[job] or bound - columns.tail[job] <= columns.deadline[job]
            )
            else columns.has_deadline[job] != 0
            and closing.at == columns.deadline[job]
            and closing.drift == 0
        )
    )


@contract(window_below, kinds=("cut", "duals"), cases=window_cases)
def window_ends(columns: Columns, job: int, bounded: bool, bound: Number) -> None:
    """A job's window closes at the sooner of its two limits, and is refused if it has neither."""
    result = declared(tuple[Event, Event])
    requires(is_instance(columns), 0 <= job < len(columns.duration))
    raises(not columns.has_deadline[job] and not (bounded and columns.counted[job]))
    ensures(is_window(columns, job, bounded, bound, result[0], result[1]))


@definition
def has_spans(grid: Grid, places: int) -> bool:
    return (
        len(grid.events) > 0
        and len(grid.opening) == len(grid.closing) == places
        and are_below(grid.opening, 0, len(grid.events))
        and are_below(grid.closing, 0, len(grid.events))
    )


@definition
def is_grid_of(
    columns: Columns, jobs: Sequence[int], grid: Grid, bounded: bool, bound: Number
) -> bool:
    """What `read_grid` is trusted to make of the results of `window_below`, by sorting them."""
    return (
        are_distinct_jobs(jobs, len(columns.duration))
        and has_spans(grid, len(jobs))
        and are_in_order(grid.events)
        and all(
            is_window(
                columns,
                jobs[p],
                bounded,
                bound,
                grid.events[grid.opening[p]],
                grid.events[grid.closing[p]],
            )
            for p in range(len(jobs))
            if trigger(jobs[p])
        )
    )


@definition
def are_in_order(events: Sequence[Event]) -> bool:
    return all(-1 <= events[i].drift <= 0 for i in range(len(events))) and all(
        events[h].at < events[i].at
        or (events[h].at == events[i].at and events[h].drift < events[i].drift)
        for i in range(len(events))
        for h in range(i)
        if trigger(events[h].at, events[i].at)
    )


@summation
def amount_of(events: Sequence[Event], rates: Sequence[Number], intervals: int) -> Number:
    return sum(product(rates[i], events[i + 1].at - events[i].at) for i in range(intervals))


@summation
def drift_of(events: Sequence[Event], rates: Sequence[Number], intervals: int) -> Number:
    return sum(product(rates[i], events[i + 1].drift - events[i].drift) for i in range(intervals))


@definition
def is_supply(events: Sequence[Event], rates: Sequence[Number], supply: Supply) -> bool:
    return (
        supply.amount == amount_of(events, rates, len(rates))
        and supply.drift == drift_of(events, rates, len(rates))
        and supply.falls_short
        == (supply.amount < supply.need or (supply.amount == supply.need and supply.drift < 0))
    )


@contract(supply_of)
def interval_supply(events: Sequence[Event], rates: Sequence[Number], need: Number) -> None:
    """The supply is the sum of length times rate, and is compared with the need for a tiny e."""
    result = declared(Supply)
    amount = drift = rate = declared(Fraction)
    first = last = declared(Event)
    requires(len(events) == len(rates) + 1)
    ensures(result.need == need, is_supply(events, rates, result))
    with loop("for interval") as done:
        invariant(amount == amount_of(events, rates, done), drift == drift_of(events, rates, done))
    with behind("first, last ="):
        product_unfolds(rate, last.at - first.at)
        product_unfolds(rate, last.drift - first.drift)


@summation
def room_between(moments: Sequence[Number], rates: Sequence[Number], intervals: int) -> Number:
    return sum(product(rates[i], moments[i + 1] - moments[i]) for i in range(intervals))


@definition
def hold_the_jobs(
    plan: Timeline, jobs: Sequence[int], grid: Grid, moments: Sequence[Number]
) -> bool:
    """The moments are in order, and each job runs between the two of its window."""
    return all(
        moments[h] <= moments[i]
        for i in range(len(grid.events))
        for h in range(i)
        if trigger(moments[h], moments[i])
    ) and all(
        moments[grid.opening[p]] <= plan.first_start[jobs[p]]
        and plan.last_end[jobs[p]] <= moments[grid.closing[p]]
        for p in range(len(jobs))
        if trigger(jobs[p])
    )


@lemma()
def supply_at(events: Sequence[Event], rates: Sequence[Number], below: Number) -> list[Number]:
    """With a number for e, the events are times, and the supply is linear in that number."""
    result = declared(list[Number])
    requires(
        len(events) == len(rates) + 1, all(-1 <= events[i].drift <= 0 for i in range(len(events)))
    )
    ensures(
        all(
            result[i] == events[i].at - (below if events[i].drift else 0)
            for i in range(len(events))
            if trigger(result[i])
        )
    )
    ensures(
        room_between(result, rates, len(rates))
        == amount_of(events, rates, len(rates))
        + product(below, drift_of(events, rates, len(rates)))
    )
    moments = [events[i].at - (below if events[i].drift else 0) for i in range(len(events))]
    product_with_units(below)
    for i in range(len(rates)):
        invariant(
            room_between(moments, rates, i)
            == amount_of(events, rates, i) + product(below, drift_of(events, rates, i))
        )
        change = events[i + 1].drift - events[i].drift
        product_splits(below, -1, 1)
        assert moments[i + 1] - moments[i] == events[i + 1].at - events[i].at + product(
            below, change
        )
        product_splits(rates[i], events[i + 1].at - events[i].at, product(below, change))
        product_regroups(rates[i], below, change)
        product_splits(below, drift_of(events, rates, i), product(rates[i], change))
    return moments


@lemma()
def moments_below(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    value: Number,
    jobs: Sequence[int],
    grid: Grid,
    bounded: bool,
    bound: Number,
    rates: Sequence[Number],
    supply: Supply,
) -> list[Number]:
    """A schedule that beats the bound keeps to some moments, between which any shortfall is real.

    If the amount is short by itself, e is 0. Otherwise it is small enough to keep all in order.
    """
    result = declared(list[Number])
    requires(is_rival_on(columns, machinery, rival, machines), delivers_by(columns, rival, value))
    requires(is_grid_of(columns, jobs, grid, bounded, bound), not bounded or value < bound)
    requires(len(grid.events) == len(rates) + 1, is_supply(grid.events, rates, supply))
    ensures(hold_the_jobs(rival, jobs, grid, result))
    ensures(not supply.falls_short or room_between(result, rates, len(rates)) < supply.need)
    events, tiny = grid.events, bound - value if bounded else 1
    for last in range(1, len(events)):
        invariant(tiny > 0, not bounded or tiny <= bound - value)
        invariant(
            all(
                events[h].at == events[i].at or events[h].at + tiny <= events[i].at
                for i in range(last)
                for h in range(i)
                if trigger(events[h].at, events[i].at)
            )
        )
        if events[last - 1].at < events[last].at:
            tiny = min(tiny, events[last].at - events[last - 1].at)
    below = 0 if supply.amount < supply.need else tiny
    product_with_units(supply.drift)
    product_with_units(below)
    product_grows(below, min(supply.drift, 0), 0)
    rival_is_orderly(columns, machinery, rival, machines)
    return supply_at(events, rates, below)


@definition
def is_open(grid: Grid, place: int, interval: int) -> bool:
    return grid.opening[place] <= interval < grid.closing[place]


@lemma()
def pieces_keep_to_intervals(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    jobs: Sequence[int],
    holder: Sequence[int],
    grid: Grid,
    moments: Sequence[Number],
    interval: int,
) -> None:
    """A piece of a listed job runs in an interval only if the job is open there."""
    requires(is_rival_on(columns, machinery, rival, machines), are_holders(rival, jobs, holder))
    requires(
        has_spans(grid, len(jobs)),
        hold_the_jobs(rival, jobs, grid, moments),
        0 <= interval < len(grid.events) - 1,
    )
    ensures(
        all(
            is_open(grid, holder[k], interval)
            for k in range(len(rival.job))
            if trigger(holder[k])
            if holder[k] >= 0
            and time_between(rival, k, moments[interval], moments[interval + 1]) > 0
        )
    )
    rival_is_orderly(columns, machinery, rival, machines)
