"""No preemptive schedule on identical or uniform machines beats a `cut`.

A cut is a set of duals in which a job earns the speed of its machine. While k windows are open,
each has the speed of machine k + 1 as its surplus, and a machine's price is what it has above that.
"""

from collections.abc import Sequence

from schedproof.checker.parallel.supply import Grid, Supply, cut_rates, supply_of, weigh_cut
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
)
from schedproof.proofs.all_sizes.contracts.checker.crowds import are_distinct_jobs, work_of_listed
from schedproof.proofs.all_sizes.contracts.parallel.cases import cut_cases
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
    product_splits,
    product_with_units,
    rational_total,
)
from schedproof.proofs.all_sizes.contracts.parallel.rivals import (
    are_speeds,
    is_uniform_rival,
    pace_of,
    rival_is_orderly,
    speed_of,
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
    summation,
    trigger,
)


@summation
def windows_open(grid: Grid, interval: int, places: int) -> int:
    return sum(1 for p in range(places) if is_open(grid, p, interval))


@summation
def joint_speed(speeds: Sequence[Number], machines: int) -> Number:
    return sum(speed_of(speeds, i) for i in range(machines))


@definition
def are_cut_rates(
    grid: Grid, machines: int, fastest: Sequence[Number], rates: Sequence[Number]
) -> bool:
    return all(
        rates[i] == joint_speed(fastest, min(windows_open(grid, i, len(grid.opening)), machines))
        for i in range(len(rates))
        if trigger(rates[i])
    )


@contract(cut_rates)
def rates_of_cut(grid: Grid, machines: int, fastest: Sequence[Number]) -> None:
    """An interval with k open windows has the speed of the first k machines, or of all."""
    result = rates = together = declared(list[Number])
    change = declared(list[int])
    place = interval = count = declared(int)
    requires(
        has_spans(grid, len(grid.opening)), machines > 0, not fastest or len(fastest) == machines
    )
    ensures(len(result) == len(grid.events) - 1, are_cut_rates(grid, machines, fastest, result))
    with loop("for place"):
        invariant(
            all(
                together[i] == joint_speed(fastest, i)
                for i in range(place + 1)
                if trigger(together[i])
            )
        )
    with loop("for opening") as done:
        invariant(windows_open(grid, -1, done) == 0)
        invariant(
            all(
                change[i] == windows_open(grid, i, done) - windows_open(grid, i - 1, done)
                for i in range(len(change))
                if trigger(change[i])
            )
        )
    with loop("for interval"):
        invariant(count == windows_open(grid, interval - 1, len(grid.opening)))
        invariant(len(rates) == interval, are_cut_rates(grid, machines, fastest, rates))
    with ahead_of("rates.append"):
        for p in range(len(grid.opening)):
            invariant(0 <= windows_open(grid, interval, p) <= p)


@definition
def is_ranking(
    speeds: Sequence[Number], fastest: Sequence[Number], rank: Sequence[int], machines: int
) -> bool:
    """What sorting is trusted to do: `fastest` falls, and has machine i's speed at `rank[i]`."""
    return (
        len(fastest) == len(speeds)
        and are_speeds(fastest, machines)
        and all(fastest[h] >= fastest[i] for i in range(len(fastest)) for h in range(i))
        and all(
            0 <= rank[i] < machines and speed_of(fastest, rank[i]) == speed_of(speeds, i)
            for i in range(machines)
            if trigger(rank[i])
        )
        and all(rank[h] != rank[i] for i in range(machines) for h in range(i))
    )


@lemma()
def prices_of_cut(
    grid: Grid, interval: int, machines: int, fastest: Sequence[Number]
) -> tuple[list[Number], list[Number]]:
    """Some prices and surpluses cover every open job on every machine, and add up to the rate."""
    result = declared(tuple[list[Number], list[Number]])
    requires(machines > 0, are_speeds(fastest, machines))
    requires(all(fastest[h] >= fastest[i] for i in range(len(fastest)) for h in range(i)))
    ensures(len(result[0]) == machines, all(result[0][i] >= 0 for i in range(machines)))
    ensures(
        len(result[1]) == len(grid.opening),
        all(result[1][p] >= 0 for p in range(len(grid.opening))),
    )
    ensures(
        all(
            speed_of(fastest, i) <= result[0][i] + result[1][p]
            for i in range(machines)
            for p in range(len(grid.opening))
            if trigger(result[0][i], result[1][p])
            if is_open(grid, p, interval)
        )
    )
    ensures(
        rational_total(result[0], machines) + rational_total(result[1], len(grid.opening))
        == joint_speed(fastest, min(windows_open(grid, interval, len(grid.opening)), machines))
    )
    places = len(grid.opening)
    for p in range(places):
        invariant(windows_open(grid, interval, p) >= 0)
    count = windows_open(grid, interval, places)
    spare = speed_of(fastest, count) if count < machines else 0
    price = [max(0, speed_of(fastest, i) - spare) for i in range(machines)]
    surplus = [spare if is_open(grid, p, interval) else 0 for p in range(places)]
    product_with_units(spare)
    for p in range(places):
        invariant(rational_total(surplus, p) == product(spare, windows_open(grid, interval, p)))
        product_splits(spare, windows_open(grid, interval, p), 1)
    for i in range(machines):
        invariant(
            rational_total(price, i)
            == joint_speed(fastest, min(i, count)) - product(spare, min(i, count))
        )
        product_splits(spare, i, 1)
    product_with_units(count)
    product_with_units(machines)
    return price, surplus


@lemma()
def work_fits_the_rates(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    speeds: Sequence[Number],
    fastest: Sequence[Number],
    rank: Sequence[int],
    jobs: Sequence[int],
    grid: Grid,
    rates: Sequence[Number],
    moments: Sequence[Number],
) -> None:
    """Jobs that keep to their intervals have no more work than the rates of a cut supply there."""
    requires(
        is_uniform_rival(columns, machinery, rival, machines, speeds),
        is_ranking(speeds, fastest, rank, machines),
    )
    requires(are_distinct_jobs(jobs, len(columns.duration)), has_spans(grid, len(jobs)))
    requires(hold_the_jobs(rival, jobs, grid, moments))
    requires(len(rates) == len(grid.events) - 1, are_cut_rates(grid, machines, fastest, rates))
    ensures(
        work_of_listed(columns.duration, jobs, len(jobs))
        <= room_between(moments, rates, len(rates))
    )
    rival_is_orderly(columns, machinery, rival, machines)
    pieces, first, last = len(rival.job), moments[0], moments[len(rates)]
    holder = holders_of(rival, jobs, len(columns.duration))
    ranked = [rank[rival.machine[k]] for k in range(pieces)]
    gain = [pace_of(machinery, k) for k in range(pieces)]
    weight: list[Number] = [1] * len(jobs)
    for k in range(pieces):
        invariant(are_gains(machinery, rival, holder, weight, gain, k))
        product_with_units(gain[k])
    for p in range(len(jobs)):
        invariant(
            worth_of(columns, machinery, jobs, weight, p)
            == work_of_listed(columns.duration, jobs, p)
        )
        product_with_units(columns.duration[jobs[p]])
    all_is_earned(columns, machinery, rival, machines, jobs, holder, weight, gain, first, last)
    for i in range(len(rates)):
        invariant(
            earned(rival, gain, holder, len(jobs), first, moments[i], pieces)
            <= room_between(moments, rates, i)
        )
        price, surplus = prices_of_cut(grid, i, machines, fastest)
        pieces_keep_to_intervals(
            columns, machinery, rival, machines, jobs, holder, grid, moments, i
        )
        interval_earns_its_rate(
            rival, gain, holder, surplus, ranked, price, first, moments[i], moments[i + 1]
        )


@contract(weigh_cut, kinds=("cut",), cases=cut_cases)
def cut_kind(
    columns: Columns,
    jobs: Sequence[int],
    grid: Grid,
    machines: int,
    fastest: Sequence[Number],
    *,
    bounded: bool,
    bound: Number,
    speeds: Sequence[Number],
    rank: Sequence[int],
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """If a cut's supply falls short, every schedule on those machines reaches its bound."""
    result = declared(Supply)
    work = declared(int)
    rates = declared(list[Number])
    requires(
        is_uniform_rival(columns, machinery, rival, machines, speeds),
        delivers_by(columns, rival, value),
    )
    requires(
        is_grid_of(columns, jobs, grid, bounded, bound), is_ranking(speeds, fastest, rank, machines)
    )
    ensures(result.need == work_of_listed(columns.duration, jobs, len(jobs)))
    ensures(not result.falls_short or (bounded and value >= bound))
    with ahead_of("work ="):
        rival_is_orderly(columns, machinery, rival, machines)
    with loop("for job") as done:
        invariant(work == work_of_listed(columns.duration, jobs, done))
    with ahead_of("return"):
        if not bounded or value < bound:
            supply = supply_of(grid.events, rates, work)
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
            work_fits_the_rates(
                columns,
                machinery,
                rival,
                machines,
                speeds,
                fastest,
                rank,
                jobs,
                grid,
                rates,
                moments,
            )
