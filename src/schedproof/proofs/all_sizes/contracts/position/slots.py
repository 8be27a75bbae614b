"""What a schedule in whole slots saves: the levels of its slots, and some excess of each job."""

from collections.abc import Sequence
from math import floor

from schedproof.checker.position.curves import Curve
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_rival, length
from schedproof.proofs.all_sizes.contracts.position.costs import area_under, twice_curve_cost, worth
from schedproof.proofs.all_sizes.contracts.position.curves import (
    integral_in_parts,
    is_curve,
    slot_cost,
    slot_integral,
)
from schedproof.proofs.all_sizes.contracts.position.duality import (
    have_work,
    is_priced,
    paid,
    work_is_paid,
)
from schedproof.proofs.all_sizes.contracts.position.later_slots import (
    last_look,
    nothing_saved,
    saves_nothing_from,
    slot_above_price,
)
from schedproof.proofs.all_sizes.contracts.position.totals import (
    owned,
    product,
    product_of_sum,
    sum_by_machine,
    sum_of,
    whole,
)
from schedproof.proofs.all_sizes.contracts.position.whole_slots import (
    each_slot_once,
    lies_in_slots,
    over_piece,
)
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    opaque,
    requires,
    reveals,
    trigger,
)


@definition
def are_gains(gains: Sequence[Number], curve: Curve, price: Number, scale: int) -> bool:
    return all(
        gains[t] == product(scale, 2 * price - slot_cost(curve, t))
        for t in range(len(gains))
        if trigger(gains[t])
    )


@lemma()
def scaled(scale: int, value: Number) -> None:
    """A positive scale keeps the sign."""
    reveals(product)
    requires(scale > 0)
    ensures(product(scale, value) == scale * value, value > 0 or product(scale, value) <= 0)


@definition
def saved_on(curve: Curve, price: Number, start: Number, end: Number) -> Number:
    return 2 * product(price, end - start) - area_under(curve, start, end)


@lemma()
def saving_by_slots(
    gains: Sequence[Number],
    curve: Curve,
    price: Number,
    scale: int,
    under: Sequence[Number],
    above: Sequence[Number],
    first: int,
    past: int,
) -> None:
    """An interval saves what its slots do."""
    requires(is_curve(curve), are_gains(gains, curve, price, scale))
    requires(0 <= first <= past <= len(gains))
    requires(all(gains[t] <= under[t] + above[t] for t in range(first, past)))
    ensures(
        product(scale, saved_on(curve, price, first, past))
        <= sum_of(under, past) - sum_of(under, first) + sum_of(above, past) - sum_of(above, first)
    )
    integral_in_parts(curve, first, first, first)
    product_of_sum(price, 0, 0)
    product_of_sum(scale, 0, 0)
    for slot in range(first, past):
        invariant(
            product(scale, saved_on(curve, price, first, slot))
            <= sum_of(under, slot)
            - sum_of(under, first)
            + sum_of(above, slot)
            - sum_of(above, first)
        )
        integral_in_parts(curve, first, slot, slot + 1)
        slot_integral(curve, slot)
        product_of_sum(price, slot - first, 1)
        before, now = saved_on(curve, price, first, slot), 2 * price - slot_cost(curve, slot)
        assert saved_on(curve, price, first, slot + 1) == before + now
        product_of_sum(scale, before, now)


@definition
def are_covered(
    columns: Columns,
    job: int,
    gains: Sequence[Number],
    under: Sequence[Number],
    above: Sequence[Number],
    past: int,
) -> bool:
    return all(
        gains[t] <= under[t] + above[t]
        for t in range(past)
        if trigger(gains[t])
        if columns.release[job] <= t
        and (not columns.has_deadline[job] or t < columns.deadline[job])
    )


@lemma()
def slots_of_job(
    columns: Columns,
    curve: Curve,
    price: Number,
    scale: int,
    job: int,
    stop: int,
    gains: Sequence[Number],
    under: Sequence[Number],
    above: Sequence[Number],
) -> None:
    """In no slot of its window does a job gain more than the level and its excess."""
    requires(is_curve(curve), are_gains(gains, curve, price, scale), scale > 0)
    requires(saves_nothing_from(columns, curve, price, job, max(stop, columns.release[job])))
    requires(columns.has_deadline[job] or curve.slopes[len(curve.corners)] >= 0)
    requires(all(under[t] >= 0 and above[t] >= 0 for t in range(len(gains))))
    requires(are_covered(columns, job, gains, under, above, min(stop, len(gains))))
    ensures(are_covered(columns, job, gains, under, above, len(gains)))
    start = max(stop, columns.release[job])
    nothing_saved(columns, curve, price, job, start)
    for slot in range(len(gains)):
        invariant(are_covered(columns, job, gains, under, above, slot))
        if start <= slot and (not columns.has_deadline[job] or slot < columns.deadline[job]):
            slot_above_price(curve, price, start, last_look(columns, curve, job, start), slot)
            scaled(scale, 2 * price - slot_cost(curve, slot))


@opaque
def scaled_saving(
    curves: Sequence[Curve], prices: Sequence[Number], scale: int, plan: Timeline, k: int
) -> Number:
    return product(
        scale, saved_on(curves[plan.job[k]], prices[plan.job[k]], plan.start[k], plan.end[k])
    )


@definition
def are_beyond(
    beyond: Sequence[Number],
    curves: Sequence[Curve],
    prices: Sequence[Number],
    scale: int,
    plan: Timeline,
    under: Sequence[Number],
) -> bool:
    """What each piece saves beyond the levels of its slots."""
    return len(beyond) == len(plan.job) and all(
        beyond[k] == scaled_saving(curves, prices, scale, plan, k) - over_piece(under, plan, k)
        for k in range(len(beyond))
        if trigger(beyond[k])
    )


@lemma()
def pieces_of_job(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    curves: Sequence[Curve],
    prices: Sequence[Number],
    scale: int,
    job: int,
    slots: tuple[Sequence[Number], Sequence[Number], Sequence[Number]],
    beyond: Sequence[Number],
) -> None:
    """Beyond the levels, a job saves at most its excess."""
    reveals(scaled_saving)
    requires(is_rival(columns, machinery, rival), have_work(columns, rival))
    requires(0 <= job < len(columns.duration), is_curve(curves[job]))
    requires(len(slots[0]) == len(slots[2]), lies_in_slots(rival, len(slots[0])))
    requires(are_gains(slots[0], curves[job], prices[job], scale))
    requires(all(slots[2][t] >= 0 for t in range(len(slots[2]))))
    requires(
        not columns.duration[job]
        or are_covered(columns, job, slots[0], slots[1], slots[2], len(slots[0]))
    )
    requires(are_beyond(beyond, curves, prices, scale, rival, slots[1]))
    ensures(owned(beyond, rival.job, job, len(rival.job)) <= whole(slots[2]))
    gains, under, above = slots
    for piece in range(len(rival.job)):
        invariant(
            all(
                beyond[k] <= over_piece(above, rival, k)
                for k in range(piece)
                if trigger(beyond[k])
                if rival.job[k] == job
            )
        )
        if rival.job[piece] == job:
            first, past = floor(rival.start[piece]), floor(rival.end[piece])
            if length(rival, piece) > 0:
                saving_by_slots(gains, curves[job], prices[job], scale, under, above, first, past)
            else:
                time = rival.start[piece]
                integral_in_parts(curves[job], time, time, time)
                product_of_sum(prices[job], 0, 0)
                product_of_sum(scale, 0, 0)
    each_slot_once(rival, rival.job, job, above, beyond)


@lemma()
def all_savings(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    curves: Sequence[Curve],
    prices: Sequence[Number],
    scale: int,
    under: Sequence[Number],
    beyond: Sequence[Number],
) -> None:
    """A schedule saves at most m times the levels, and what its pieces save beyond them."""
    reveals(scaled_saving)
    requires(is_priced(columns, machinery, rival, prices, machines), machines >= 0, scale > 0)
    requires(lies_in_slots(rival, len(under)), all(under[t] >= 0 for t in range(len(under))))
    requires(are_beyond(beyond, curves, prices, scale, rival, under))
    ensures(
        product(scale, twice_saving(columns, curves, prices, rival))
        <= product(whole(under), machines) + whole(beyond)
    )
    pieces = len(rival.job)
    taken = [over_piece(under, rival, i) for i in range(pieces)]
    for machine in range(machines):
        invariant(
            all(owned(taken, rival.machine, j, pieces) <= whole(under) for j in range(machine))
        )
        each_slot_once(rival, rival.machine, machine, under, taken)
    sum_by_machine(taken, rival.machine, machines, whole(under))
    saved: Number = 0
    product_of_sum(scale, 0, 0)
    for k in range(pieces):
        invariant(saved == 2 * paid(prices, rival, k) - twice_curve_cost(curves, rival, k))
        invariant(product(scale, saved) == sum_of(taken, k) + sum_of(beyond, k))
        more = saved_on(curves[rival.job[k]], prices[rival.job[k]], rival.start[k], rival.end[k])
        product_of_sum(scale, saved, more)
        saved += more
    work_is_paid(columns, machinery, rival, prices)


@definition
def twice_saving(
    columns: Columns, curves: Sequence[Curve], prices: Sequence[Number], plan: Timeline
) -> Number:
    return 2 * worth(prices, columns.duration, len(prices)) - twice_curve_cost(
        curves, plan, len(plan.job)
    )
