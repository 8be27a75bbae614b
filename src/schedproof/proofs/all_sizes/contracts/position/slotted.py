"""`slotted-position`: no schedule beats the bound of any prices, whatever the levels."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import cast

from schedproof.checker.position.curves import Curve, read_curves
from schedproof.checker.position.levels import best_levels, common_scale, runs_of
from schedproof.checker.position.slotted import excess_over, largest_saving
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.model.problems.slots import useful_windows
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, solved
from schedproof.proofs.all_sizes.contracts.position.costs import keeps_to_slots
from schedproof.proofs.all_sizes.contracts.position.curves import are_in_step, slot_cost
from schedproof.proofs.all_sizes.contracts.position.duality import (
    is_priced,
    last_end_of,
    priced,
    running_jobs_have_work,
)
from schedproof.proofs.all_sizes.contracts.position.later_slots import (
    is_slotted,
    save_nothing_later,
)
from schedproof.proofs.all_sizes.contracts.position.slots import (
    all_savings,
    are_gains,
    pieces_of_job,
    scaled,
    scaled_saving,
    slots_of_job,
    twice_saving,
)
from schedproof.proofs.all_sizes.contracts.position.totals import (
    add_entry,
    owned,
    product,
    product_of_sum,
    sum_between,
    sum_by_owner,
    sum_of,
    whole,
)
from schedproof.proofs.all_sizes.contracts.position.whole_slots import lies_in_slots, over_piece
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    behind,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    raises,
    requires,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice, one_in


def _levels_case(dice: Dice) -> dict[str, object]:
    """Half of the time, the scale and the levels are not those that the checker would find."""
    found = solved(dice, "slotted-position")
    case, instance = priced(found, dice), found.instance
    prices = cast("list[Number]", case["prices"])
    curves = read_curves(instance)
    stops = [window.stop for window in useful_windows(instance)]
    runs = [*runs_of(instance.columns, curves, stops)]
    scale, _ = common_scale(runs, prices)
    levels = best_levels(runs, prices, scale, instance.machines, max(stops))
    if one_in(dice, 2):
        scale, levels = dice.integer(1, 3), integers(dice, len(levels), 0, 9)
    return case | {
        "machines": instance.machines,
        "curves": curves,
        "stops": stops,
        "scale": scale,
        "levels": levels,
    }


@definition
def fall_by(gains: Sequence[Number], first: int, past: int, fall: int) -> bool:
    return all(
        gains[b] <= gains[a] - fall
        for b in range(first + 1, past)
        for a in range(b - 1, b)
        if trigger(gains[a], gains[b])
    )


@contract(excess_over)
def excess_of_run(
    levels: Sequence[int],
    first: int,
    past: int,
    gain: int,
    fall: int,
    *,
    gains: Sequence[Number],
    above: Sequence[Number],
) -> None:
    """The result covers all by which gains that are no higher exceed the levels."""
    result = excess = slot = declared(int)
    requires(0 <= first < past <= len(levels), gains[first] <= gain)
    requires(fall_by(gains, first, past, fall))
    requires(all(above[t] == max(0, gains[t] - levels[t]) for t in range(first, past)))
    ensures(result >= sum_of(above, past) - sum_of(above, first))
    with loop("for slot"):
        invariant(excess >= sum_of(above, slot) - sum_of(above, first))
        invariant(slot == past or gains[slot] <= gain)


@lemma()
def gains_of_run(
    gains: Sequence[Number], curve: Curve, price: Number, scale: int, run: tuple[int, int, Number]
) -> None:
    """Where the costs are in step, the gains fall by at least the step, scaled and rounded down."""
    requires(are_gains(gains, curve, price, scale), are_in_step(curve, run[0], run[1], run[2]))
    requires(0 <= run[0] < run[1] <= len(gains))
    ensures(fall_by(gains, run[0], run[1], floor(product(scale, run[2]))))
    first, past, step = run
    fall = floor(product(scale, step))
    for slot in range(first + 1, past):
        invariant(fall_by(gains, first, slot, fall))
        assert slot_cost(curve, slot) == slot_cost(curve, slot - 1) + step
        product_of_sum(scale, 2 * price - slot_cost(curve, slot), step)


@lemma()
def one_more_level(machines: int, former: Number, level: int) -> None:
    """Each level counts once for each machine."""
    reveals(product)
    ensures(product(former + level, machines) == product(former, machines) + machines * level)
    ensures(product(0, machines) == 0)


@contract(largest_saving, kinds=("prices",), cases=_levels_case)
def slotted_prices_kind(
    columns: Columns,
    machines: int,
    curves: Sequence[Curve],
    prices: Sequence[Number],
    stops: Sequence[int],
    scale: int,
    levels: Sequence[int],
    *,
    machinery: Machinery,
    rival: Timeline,
) -> None:
    """No schedule in whole slots costs less than the worth, less the result over 2 * scale."""
    result = saving = level = job = duration = slot = past = declared(int)
    cost = step = declared(Fraction)
    requires(is_priced(columns, machinery, rival, prices, machines), keeps_to_slots(rival))
    requires(is_slotted(columns, curves, prices, stops), machines >= 0, scale > 0)
    requires(all(levels[t] >= 0 for t in range(len(levels))))
    requires(all(stops[j] <= len(levels) for j in range(len(stops))))
    raises(not save_nothing_later(columns, curves, prices, stops, len(prices)))
    ensures(product(scale, twice_saving(columns, curves, prices, rival)) <= result)
    with ahead_of("for level"):
        running_jobs_have_work(columns, machinery, rival)
        horizon, pieces = max(len(levels), ceil(last_end_of(rival))), len(rival.job)
        assert lies_in_slots(rival, horizon)
        under: list[Number] = [levels[t] if t < len(levels) else 0 for t in range(horizon)]
        beyond = [
            scaled_saving(curves, prices, scale, rival, k) - over_piece(under, rival, k)
            for k in range(pieces)
        ]
        one_more_level(machines, 0, 0)
    with loop("for level") as done:
        invariant(saving == product(sum_of(under, done), machines))
    with ahead_of("saving", 1):
        one_more_level(machines, sum_of(under, done), level)
    with ahead_of("for job"):
        sum_between(under, len(levels), horizon)
        limits: list[Number] = []
    with loop("for job") as done:
        invariant(len(limits) == done, saving >= product(whole(under), machines) + whole(limits))
        invariant(all(owned(beyond, rival.job, j, pieces) <= limits[j] for j in range(done)))
    with ahead_of("while"):
        curve, price, stop, before = curves[job], prices[job], stops[job], saving
        gains = [product(scale, 2 * price - slot_cost(curve, t)) for t in range(horizon)]
        above: list[Number] = [
            max(0, gains[t] - under[t]) if duration and slot <= t < stop else 0
            for t in range(horizon)
        ]
        sum_between(above, 0, min(slot, horizon))
    with loop("while"):
        invariant(
            slot >= columns.release[job], saving >= before + sum_of(above, min(slot, horizon))
        )
        decreases(stop - slot)
    with ahead_of("saving", 2):
        scaled(scale, 2 * price - cost)
        scaled(scale, step)
        gains_of_run(gains, curve, price, scale, (slot, past, step))
    with behind("while"):
        sum_between(above, min(slot, horizon), horizon)
        if duration:
            slots_of_job(columns, curve, price, scale, job, stop, gains, under, above)
        slots = gains, under, above
        pieces_of_job(columns, machinery, rival, curves, prices, scale, job, slots, beyond)
        add_entry(limits, whole(above))
    with ahead_of("return"):
        sum_by_owner(beyond, rival.job, limits)
        all_savings(columns, machinery, rival, machines, curves, prices, scale, under, beyond)
