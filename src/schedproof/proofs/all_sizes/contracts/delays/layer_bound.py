"""The bound that joined layers put on every schedule (Finta and Liu, proof of Theorem 2).

Any time at which a layer opens or closes is at least the gaps and the credits ahead of it.
"""

from collections.abc import Sequence

from schedproof.checker.delays.layers import NO_LAYER
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.one_machine import (
    hold_their_work,
    set_bound,
    spans_hold_work,
)
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_instance,
    keeps_windows,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import all_chosen, total, total_of
from schedproof.proofs.all_sizes.contracts.basis.unbroken import spans_are_apart
from schedproof.proofs.all_sizes.contracts.delays.joined_layers import (
    all_credit,
    are_joined,
    chain_bound,
    closes_early,
    credit,
    has_gap,
    is_first,
    is_last,
    is_layering,
    is_lone_rival,
    is_outer,
    opens_late,
    suits_layers,
    units,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    requires,
    reveals,
    summation,
    trigger,
)


@summation
def credit_ahead(
    columns: Columns,
    preemptive: bool,
    layer: Sequence[int],
    rival: Timeline,
    time: Number,
    jobs: int,
) -> int:
    return sum(
        credit(columns, preemptive, layer, j) for j in range(jobs) if rival.first_start[j] < time
    )


@definition
def slack_at(
    columns: Columns, machinery: Machinery, rival: Timeline, layer: Sequence[int], time: Number
) -> Number:
    return time - credit_ahead(columns, machinery.preemptive, layer, rival, time, len(layer))


@definition
def keeps_arcs(columns: Columns, rival: Timeline) -> bool:
    return (
        is_instance(columns) and keeps_windows(columns, rival) and hold_their_work(columns, rival)
    )


@lemma()
def spans_of_rival(columns: Columns, machinery: Machinery, rival: Timeline, value: Number) -> None:
    """A rival keeps the arcs and takes all the work. Without preemption its spans are apart."""
    reveals(is_lone_rival)
    requires(is_lone_rival(columns, machinery, rival), delivers_by(columns, rival, value))
    requires(suits_layers(columns), len(columns.duration) > 0)
    ensures(keeps_arcs(columns, rival), total(columns.duration, len(columns.duration)) <= value)
    ensures(
        machinery.preemptive
        or all(
            rival.last_end[i] <= rival.first_start[j] or rival.last_end[j] <= rival.first_start[i]
            for i in range(len(columns.duration))
            for j in marked(len(columns.duration))
            if trigger(rival.first_start[i])
            if i != j
        )
    )
    spans_hold_work(columns, machinery, rival)
    set_bound(columns, machinery, rival, all_chosen(columns.duration, len(columns.duration)), 0, 0)
    if not machinery.preemptive:
        spans_are_apart(columns, machinery, rival)


@lemma()
def slack_grows(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    layer: Sequence[int],
    low: Number,
    high: Number,
    gap: int,
) -> None:
    """The credits in a stretch of time fit into it, and so does a gap if no layer runs in it."""
    reveals(is_lone_rival)
    requires(is_lone_rival(columns, machinery, rival), len(layer) == len(columns.duration))
    requires(0 <= gap <= columns.scale, low + gap <= high)
    requires(
        all(
            (machinery.preemptive or rival.last_end[j] <= high)
            if layer[j] == NO_LAYER
            else gap == 0 and rival.last_end[j] <= high
            for j in range(len(layer))
            if low <= rival.first_start[j] < high
        )
    )
    ensures(
        slack_at(columns, machinery, rival, layer, low) + gap
        <= slack_at(columns, machinery, rival, layer, high)
    )
    preemptive, member = machinery.preemptive, -1
    chosen = [
        1 if low <= rival.first_start[j] < high and not (preemptive and layer[j] == NO_LAYER) else 0
        for j in range(len(layer))
    ]
    for k in range(len(layer)):
        invariant(member == -1 or (0 <= member < k and chosen[member]))
        invariant(
            credit_ahead(columns, preemptive, layer, rival, high, k)
            <= credit_ahead(columns, preemptive, layer, rival, low, k)
            + (total_of(columns.duration, chosen, k) - gap if member >= 0 else 0)
        )
        invariant(member >= 0 or total_of(columns.duration, chosen, k) == 0)
        if chosen[k]:
            member = k
    if member >= 0:
        set_bound(columns, machinery, rival, chosen, member, low)


@lemma()
def ends_of_layer(
    columns: Columns, rival: Timeline, layer: Sequence[int], depth: int, number: int
) -> tuple[int, int]:
    """A layer opens with one of its first jobs, and closes with one of its last."""
    result = declared(tuple[int, int])
    reveals(is_outer)
    requires(keeps_arcs(columns, rival), suits_layers(columns))
    requires(is_layering(columns, layer, depth), 0 <= number < depth)
    ensures(span_layer(rival, layer, number, result[0], result[1], len(layer)))
    ensures(is_first(columns, layer, result[0]), is_last(columns, layer, result[1]))
    mark(number)
    earliest = latest = -1
    for k in range(len(layer)):
        invariant(
            all(layer[j] != number for j in range(k))
            if earliest == -1
            else span_layer(rival, layer, number, earliest, latest, k)
        )
        if layer[k] == number:
            latest = k if earliest == -1 or rival.last_end[k] > rival.last_end[latest] else latest
            earliest = (
                k
                if earliest == -1 or rival.first_start[k] < rival.first_start[earliest]
                else earliest
            )
    return earliest, latest


@definition
def span_layer(
    rival: Timeline, layer: Sequence[int], number: int, earliest: int, latest: int, jobs: int
) -> bool:
    return (
        0 <= earliest < jobs
        and 0 <= latest < jobs
        and layer[earliest] == layer[latest] == number
        and all(
            rival.first_start[earliest] <= rival.first_start[j]
            and rival.last_end[j] <= rival.last_end[latest]
            for j in range(jobs)
            if layer[j] == number
        )
    )


@definition
def run_in_order(columns: Columns, rival: Timeline, layer: Sequence[int], depth: int) -> bool:
    return all(
        rival.last_end[i] + columns.scale <= rival.first_start[j]
        for i in range(len(layer))
        for j in range(len(layer))
        if trigger(layer[i], layer[j])
        if 0 <= layer[i] < layer[j] < depth
    )


@lemma()
def layers_take_turns(columns: Columns, rival: Timeline, layer: Sequence[int], depth: int) -> None:
    """Joined layers run one after another, at least one unit apart."""
    reveals(has_gap)
    requires(keeps_arcs(columns, rival), suits_layers(columns))
    requires(is_layering(columns, layer, depth), are_joined(columns, layer, depth))
    ensures(run_in_order(columns, rival, layer, depth))
    for number in range(1, depth):
        invariant(run_in_order(columns, rival, layer, number))
        latest = ends_of_layer(columns, rival, layer, depth, number - 1)[1]
        earliest = ends_of_layer(columns, rival, layer, depth, number)[0]
        mark(latest, earliest)
        assert rival.last_end[latest] + columns.scale <= rival.first_start[earliest]


@lemma()
def layers_bound_rivals(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
    layer: Sequence[int],
    depth: int,
) -> None:
    """No schedule on one machine beats the work, nor the gaps and credits of joined layers."""
    requires(is_lone_rival(columns, machinery, rival), delivers_by(columns, rival, value))
    requires(
        suits_layers(columns), is_layering(columns, layer, depth), are_joined(columns, layer, depth)
    )
    ensures(chain_bound(columns, machinery.preemptive, layer, depth) <= value)
    ensures(total(columns.duration, len(layer)) <= value)
    mark(0)
    spans_of_rival(columns, machinery, rival, value)
    layers_take_turns(columns, rival, layer, depth)
    unit, preemptive = columns.scale, machinery.preemptive
    opening = unit if opens_late(columns, layer, len(layer)) else 0
    closing = unit if closes_early(columns, layer, depth, len(layer)) else 0
    for k in range(len(layer)):
        invariant(credit_ahead(columns, preemptive, layer, rival, 0, k) == 0)
        invariant(
            credit_ahead(columns, preemptive, layer, rival, value, k)
            == all_credit(columns, preemptive, layer, k)
        )
    earliest, latest = ends_of_layer(columns, rival, layer, depth, 0)
    mark(earliest, latest)
    slack_grows(columns, machinery, rival, layer, 0, rival.first_start[earliest], opening)
    slack_grows(
        columns, machinery, rival, layer, rival.first_start[earliest], rival.last_end[latest], 0
    )
    for number in range(1, depth):
        invariant(
            span_layer(rival, layer, number - 1, earliest, latest, len(layer)),
            is_last(columns, layer, latest),
        )
        invariant(
            slack_at(columns, machinery, rival, layer, rival.last_end[latest])
            >= opening + units(unit, number - 1)
        )
        closed = rival.last_end[latest]
        earliest, latest = ends_of_layer(columns, rival, layer, depth, number)
        mark(earliest, latest)
        slack_grows(columns, machinery, rival, layer, closed, rival.first_start[earliest], unit)
        slack_grows(
            columns, machinery, rival, layer, rival.first_start[earliest], rival.last_end[latest], 0
        )
    slack_grows(columns, machinery, rival, layer, rival.last_end[latest], value, closing)
