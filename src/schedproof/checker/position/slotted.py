"""The objective and the prices of `slotted-position`. Its times are never scaled.

Give each slot any level of 0 or more. What runs there saves at most m times the level, plus all by
which the jobs' savings exceed it. `largest_saving` adds that up, and is proved for every size. The
windows, the scale and the levels only make its result exact, and are not trusted.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, floor

from schedproof.checker.evidence import BreachError, Proof, RejectionError
from schedproof.checker.position.curves import Curve, curve_costs, dips_below, read_curves, run_from
from schedproof.checker.position.levels import best_levels, common_scale, runs_of
from schedproof.checker.position.prices import dual_bound, read_prices, total_cost
from schedproof.checker.reading import malformed
from schedproof.checker.schedules import Timeline
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio, text
from schedproof.model.problems.slots import useful_windows


def objective(instance: Instance, timeline: Timeline) -> Number:
    """The integral of each job's cost over its pieces, which must begin and end at integers."""
    pieces = [piece for piece in zip(*timeline[:4], strict=True) if piece[2] < piece[3]]
    # Two pieces that touch on one machine are one piece.
    starts = {(job, machine, start) for job, machine, start, _ in pieces if start % 1}
    ends = {(job, machine, end) for job, machine, _, end in pieces if end % 1}
    if starts != ends:
        job, _, time = min(starts ^ ends)
        detail = f"job {instance.ids[job]!r} starts or stops at {text(time)}, not at an integer"
        raise RejectionError("slot", detail)
    curves = read_curves(instance)
    return total_cost(instance.columns, curve_costs(curves, timeline))


def prices(instance: Instance, certificate: Certificate) -> Proof:
    """The saving is the sum, over the slots, of the m largest positive values of price - cost.

    O(n T log m) for a horizon T.
    """
    columns, machines = instance.columns, instance.machines
    prices, curves = read_prices(instance, certificate), read_curves(instance)
    stops = [window.stop for window in useful_windows(instance)]
    runs = [*runs_of(columns, curves, stops)]
    scale, too_long = common_scale(runs, prices)
    try:
        if too_long is not None:
            check_later_slots(columns, curves, prices, stops)
            raise malformed(f"prices[{too_long}]", "has far more digits than the costs call for")
        levels = best_levels(runs, prices, scale, machines, max(stops))
        saving = largest_saving(columns, machines, curves, prices, stops, scale, levels)
    except BreachError as breach:
        name, (start,) = instance.ids[breach.job], breach.numbers
        detail = f"job {name!r} is priced above its cost after time {start}"
        raise RejectionError("prices", detail) from None
    return dual_bound(instance, prices, ratio(saving, 2 * scale))


def largest_saving(
    columns: Columns,
    machines: int,
    curves: Sequence[Curve],
    prices: Sequence[Number],
    stops: Sequence[int],
    scale: int,
    levels: Sequence[int],
) -> int:
    """Return a bound on any schedule's saving, times 2 * scale. `levels` is in that unit too."""
    check_later_slots(columns, curves, prices, stops)
    saving = 0
    for level in levels:
        saving += machines * level
    for job, duration in enumerate(columns.duration):
        slot = columns.release[job]
        while duration and slot < stops[job]:
            past, cost, step = run_from(curves[job], slot, stops[job])
            gain, fall = ceil(scale * (2 * prices[job] - cost)), floor(scale * step)
            saving += excess_over(levels, slot, past, gain, fall)
            slot = past
    return saving


def excess_over(levels: Sequence[int], first: int, past: int, gain: int, fall: int) -> int:
    """Add up by how much a gain that falls from slot to slot exceeds the levels."""
    excess = 0
    for slot in range(first, past):
        if gain > levels[slot]:
            excess += gain - levels[slot]
        gain -= fall
    return excess


def check_later_slots(
    columns: Columns, curves: Sequence[Curve], prices: Sequence[Number], stops: Sequence[int]
) -> None:
    """From its stop to its deadline, or for ever, a job must cost at least its price."""
    for job, curve in enumerate(curves):
        start = max(stops[job], columns.release[job])
        # Without a deadline, the model has made sure that the last line does not fall.
        last = max(start, curve.corners[-1]) if curve.corners else start
        end = columns.deadline[job] if columns.has_deadline[job] else last + 1
        if columns.duration[job] and dips_below(curve, prices[job], start, end):
            raise BreachError("later saving", job, start)
