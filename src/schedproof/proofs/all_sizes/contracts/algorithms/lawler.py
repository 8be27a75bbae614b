"""Lawler's rule is optimal for any costs that do not decrease. `evaluate` is assumed to be pure."""

from collections import defaultdict
from fractions import Fraction
from typing import cast

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.engine.kernels import Ints
from schedproof.fast.engine.primitives import Costs, evaluate
from schedproof.fast.one_machine.cost_tables import cheapest, prepare_costs
from schedproof.fast.one_machine.max_cost import lawler, run_in_order
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import Grouping
from schedproof.proofs.all_sizes.contracts.algorithms.sequences import (
    are_live_until,
    graph_case,
    is_graph,
    is_order,
    respect_arcs,
)
from schedproof.proofs.all_sizes.contracts.algorithms.successors import (
    all_arcs_live,
    arcs_of_job,
    count_live_arcs,
    drop_arc,
    is_contender,
    last_of_set,
)
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, some_jobs
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    number_of,
    some_chosen,
    take_out,
    total,
    total_of,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    assumed,
    behind,
    contract,
    declared,
    definition,
    ensures,
    external,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    modifies,
    opaque,
    requires,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice


def _instances(dice: Dice) -> dict[str, object]:
    case = graph_case(dice, "max-cost")
    _, costs = prepare_costs(cast("Columns", case["columns"]), 0)
    return case | {"costs": costs, "finish": defaultdict(int), "witness": defaultdict(int)}


def _orders(dice: Dice) -> dict[str, object]:
    return {"order": some_jobs(dice, 5), "duration": integers(dice, 5, 0, 4)}


@external
def cost_of(costs: Costs, job: int, time: int) -> Number:
    return Fraction(*evaluate(costs, job, time))


@opaque
def is_fraction(numerator: int, denominator: int, value: Number) -> bool:
    return denominator > 0 and numerator == value * denominator


@assumed(evaluate)
def evaluation(costs: Costs, job: int, time: int) -> None:
    """A job's cost at a time is always the same fraction, with a positive denominator."""
    result = declared(tuple[int, int])
    ensures(is_fraction(result[0], result[1], cost_of(costs, job, time)))


@lemma()
def cross_products(
    top: int, bottom: int, value: Number, other_top: int, other_bottom: int, other: Number
) -> None:
    """Two fractions compare as their cross products do."""
    reveals(is_fraction)
    requires(is_fraction(top, bottom, value), is_fraction(other_top, other_bottom, other))
    ensures((top * other_bottom < other_top * bottom) == (value < other))


@definition
def is_cheapest(
    costs: Costs, jobs: Ints, low: int, high: int, barred: Ints, time: int, best: int
) -> bool:
    return (best == -1 or (low <= best < high and not barred[jobs[best]])) and all(
        best >= 0 and cost_of(costs, jobs[best], time) <= cost_of(costs, jobs[i], time)
        for i in range(low, high)
        if trigger(jobs[i])
        if not barred[jobs[i]]
    )


@contract(cheapest)
def cheapest_job(costs: Costs, jobs: Ints, low: int, high: int, barred: Ints, time: int) -> None:
    """The result is the place of an unbarred job of least cost, or -1 if all are barred."""
    result = best = best_value = best_denominator = place = value = denominator = declared(int)
    requires(
        0 <= low <= high <= len(jobs), all(0 <= jobs[i] < len(barred) for i in range(low, high))
    )
    ensures(is_cheapest(costs, jobs, low, high, barred, time, result))
    with loop("for place"):
        invariant(is_cheapest(costs, jobs, low, place, barred, time, best))
        invariant(
            best < 0 or is_fraction(best_value, best_denominator, cost_of(costs, jobs[best], time))
        )
    with ahead_of("if best"):
        if best >= 0:
            cross_products(
                value,
                denominator,
                cost_of(costs, jobs[place], time),
                best_value,
                best_denominator,
                cost_of(costs, jobs[best], time),
            )


@definition
def end_in_turn(duration: Ints, order: Ints, finish: Table, first: int, time: int) -> bool:
    """From a position and a time on, `finish` has each position's end, with no idling."""
    return all(
        finish[i] == (finish[i - 1] if i > first else time) + duration[order[i]]
        for i in marked(first, len(order))
    )


@definition
def cost_no_more(
    costs: Costs, order: Ints, finish: Table, witness: Table, rival: Timeline, first: int
) -> bool:
    """For each position, the rival ends some job no sooner, which costs no less at that time."""
    return all(
        0 <= witness[i] < len(order)
        and rival.last_end[witness[i]] >= finish[i]
        and cost_of(costs, order[i], finish[i]) <= cost_of(costs, witness[i], finish[i])
        for i in range(first, len(order))
    )


@contract(lawler, cases=_instances)
def lawler_rule(
    costs: Costs,
    duration: Ints,
    before: Ints,
    after: Ints,
    *,
    slot: Table,
    finish: Table,
    witness: Table,
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
) -> None:
    """The order keeps the arcs, and if costs never decrease, every rival costs at least as much."""
    result = predecessor = successors = order = declared(list[int])
    count = time = job = position = best = chosen = arc = declared(int)
    requires(
        is_graph(duration, before, after),
        is_contender(columns, machinery, rival, duration, before, after),
    )
    modifies(slot, finish, witness)
    ensures(len(result) == len(duration), is_order(result, slot, before, after))
    ensures(
        end_in_turn(duration, result, finish, 0, 0),
        cost_no_more(costs, result, finish, witness, rival, 0),
    )
    with ahead_of("first, predecessor ="):
        grouping = Grouping(defaultdict(int), defaultdict(int))
    with loop("for job"):
        invariant(
            time == total(duration, job), all(order[j] == j and slot[j] == j for j in range(job))
        )
    with behind("order[job] ="):
        slot[job] = job
    with ahead_of("for position"):
        live, unplaced = all_arcs_live(successors, before), all_chosen(duration, count)
    with loop("for position"):
        invariant(
            all(
                0 <= order[i] < count and slot[order[i]] == i
                for i in range(count)
                if trigger(order[i])
            )
        )
        invariant(
            all(
                0 <= slot[j] < count and order[slot[j]] == j
                for j in range(count)
                if trigger(slot[j])
            )
        )
        invariant(all((unplaced[j] != 0) == (slot[j] <= position) for j in range(count)))
        invariant(
            time == total_of(duration, unplaced, count), number_of(unplaced, count) == position + 1
        )
        invariant(
            count_live_arcs(successors, before, live),
            are_live_until(after, unplaced, live, grouping, -1, 0),
        )
        invariant(
            respect_arcs(before, after, unplaced, slot),
            end_in_turn(duration, order, finish, position + 1, time),
        )
        invariant(cost_no_more(costs, order, finish, witness, rival, position + 1))
    with ahead_of("best ="):
        late = last_of_set(columns, machinery, rival, duration, before, after, unplaced)
        arcs_of_job(successors, before, live, late)
        assert order[slot[late]] == late
    with behind("chosen ="):
        arcs_of_job(successors, before, live, chosen)
        slot[order[position]], slot[chosen] = best, position
        finish[position], witness[position] = time, late
    with ahead_of("for arc"):
        take_out(duration, unplaced, chosen)
        assert respect_arcs(before, after, unplaced, slot)
        mark(chosen, chosen + 1)
    with loop("for arc"):
        invariant(
            count_live_arcs(successors, before, live),
            are_live_until(after, unplaced, live, grouping, chosen, arc),
        )
    with ahead_of("successors["):
        mark(arc)
        assert before[grouping.entry[arc]] == predecessor[arc]
        assert live[grouping.entry[arc]]
        former = list(successors)
    with behind("successors["):
        drop_arc(former, successors, before, live, grouping.entry[arc])
    with ahead_of("return"):
        some_chosen(duration, unplaced, count)


@contract(run_in_order, cases=_orders)
def running_in_order(order: Ints, duration: Ints) -> None:
    """The jobs run whole and in turn from time 0, with no idling."""
    result = declared(tuple[Ints, Ints])
    start = end = declared(list[int])
    time = position = declared(int)
    requires(all(0 <= order[i] < len(duration) for i in range(len(order))))
    ensures(
        len(result[0]) == len(result[1]) == len(order),
        touch(duration, order, result[0], result[1], len(order)),
    )
    with loop("for position"):
        invariant(
            time == (end[position - 1] if position else 0),
            touch(duration, order, start, end, position),
        )


@definition
def touch(duration: Ints, order: Ints, start: Ints, end: Ints, count: int) -> bool:
    return all(
        start[i] == (end[i - 1] if i else 0) and end[i] == start[i] + duration[order[i]]
        for i in marked(count)
    )
