"""Theorem 2 of Sourd and Nuijten, as repaired: the smallest tail that may go last is optimal."""

from collections import defaultdict
from typing import cast

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.engine.kernels import INTERPRETED, Ints
from schedproof.fast.one_machine.deadlines import smallest_tail_last
from schedproof.fast.one_machine.tails import finite_deadlines
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import Grouping
from schedproof.proofs.all_sizes.contracts.algorithms.heap import (
    Stock,
    empty_heap,
    is_heap,
    least_on_top,
)
from schedproof.proofs.all_sizes.contracts.algorithms.sequences import (
    are_live_until,
    graph_case,
    is_graph,
    is_order,
    respect_arcs,
    run_in_turn,
    sequence_as_timeline,
)
from schedproof.proofs.all_sizes.contracts.algorithms.successors import (
    all_arcs_live,
    arcs_of_job,
    count_live_arcs,
    drop_arc,
    is_contender,
    last_of_set,
)
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_feasible,
    is_rival,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    any_chosen,
    number_of,
    some_chosen,
    take_out,
    total,
    total_of,
)
from schedproof.proofs.all_sizes.language import (
    Table,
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
    mark,
    modifies,
    requires,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice


def _instances(dice: Dice) -> dict[str, object]:
    """Draw any tails and deadlines for a feasible graph, so that the rival may miss them."""
    case = graph_case(dice, "deadlines")
    count = len(cast("Ints", case["duration"]))
    return case | {
        "tail": integers(dice, count, -2, 3),
        "deadline": integers(dice, count, 3, 30),
        "value": dice.integer(5, 40),
    }


def _rivals(dice: Dice) -> dict[str, object]:
    """A missing deadline gets the stand-in that the solver gives it."""
    found = solved(dice, "deadlines")
    columns = found.instance.columns
    deadline, present = finite_deadlines(INTERPRETED, columns), [1] * len(columns.duration)
    return found.arguments() | {
        "columns": columns._replace(deadline=deadline, has_deadline=present)
    }


@definition
def is_kept_by(rival: Timeline, tail: Ints, deadline: Ints, value: Number) -> bool:
    return all(
        rival.last_end[j] <= deadline[j] and rival.last_end[j] + tail[j] <= value
        for j in range(len(tail))
    )


@definition
def hold_the_free_jobs(
    waits: Stock,
    may_end: Stock,
    unplaced: Ints,
    successors: Ints,
    deadline: Ints,
    time: int,
    known: int,
) -> bool:
    """Of the first jobs, one of the heaps has each that is unplaced and has no successor left."""
    return all(
        (waits.place[j] != 0) + (may_end.place[j] != 0)
        == (j < known and unplaced[j] != 0 and successors[j] == 0)
        and (not may_end.place[j] or deadline[j] >= time)
        for j in range(len(unplaced))
    )


@definition
def are_placed_from(
    position: int,
    job: Ints,
    end: Ints,
    slot: Table,
    unplaced: Ints,
    tail: Ints,
    deadline: Ints,
    makespan: int,
) -> bool:
    return all(
        0 <= job[i] < len(job)
        and not unplaced[job[i]]
        and slot[job[i]] == i
        and end[i] <= deadline[job[i]]
        and end[i] + tail[job[i]] <= makespan
        for i in range(position, len(job))
    ) and all(
        position <= slot[j] < len(job) and job[slot[j]] == j
        for j in range(len(job))
        if trigger(slot[j])
        if not unplaced[j]
    )


@contract(smallest_tail_last, cases=_instances)
def smallest_tail_rule(
    duration: Ints,
    tail: Ints,
    deadline: Ints,
    before: Ints,
    after: Ints,
    *,
    slot: Table,
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """A returned order is feasible. If there is a rival, one is returned that is no worse."""
    result = declared(tuple[int, Ints, Ints, Ints, int, int])
    successors = waiting = available = job = start = end = declared(list[int])
    count = waiting_size = available_size = time = makespan = index = position = declared(int)
    chosen = arc = earlier = declared(int)
    requires(is_graph(duration, before, after), 0 < len(duration) == len(tail) == len(deadline))
    modifies(slot)
    ensures(len(result[1]) == len(result[2]) == len(result[3]) == len(duration))
    ensures(not result[0] or is_order(result[1], slot, before, after))
    ensures(not result[0] or run_in_turn(duration, result[1], result[2], result[3], 0, 0))
    ensures(
        not result[0]
        or all(
            result[3][i] <= deadline[result[1][i]]
            and result[3][i] + tail[result[1][i]] <= result[4]
            for i in range(len(duration))
        )
    )
    ensures(
        not (
            is_contender(columns, machinery, rival, duration, before, after)
            and is_kept_by(rival, tail, deadline, value)
        )
        or (result[0] == 1 and result[4] <= value)
    )
    with ahead_of("first, predecessor ="):
        grouping = Grouping(defaultdict(int), defaultdict(int))
        contested = is_contender(columns, machinery, rival, duration, before, after) and is_kept_by(
            rival, tail, deadline, value
        )
    with ahead_of("for index"):
        live, unplaced = all_arcs_live(successors, before), all_chosen(duration, count)
        waits = empty_heap(waiting, [-deadline[j] for j in range(count)])
        may_end = empty_heap(available, tail)
    with loop("for index"):
        invariant(time == total(duration, index), is_heap(waiting, waiting_size, waits))
        invariant(hold_the_free_jobs(waits, may_end, unplaced, successors, deadline, time, index))
    with ahead_of("waiting_size = push", 0):
        stock = waits
    with ahead_of("for position"):
        some_chosen(duration, unplaced, count)
    with loop("for position"):
        invariant(
            is_heap(waiting, waiting_size, waits), is_heap(available, available_size, may_end)
        )
        invariant(hold_the_free_jobs(waits, may_end, unplaced, successors, deadline, time, count))
        invariant(
            0 <= time == total_of(duration, unplaced, count),
            number_of(unplaced, count) == position + 1,
        )
        invariant(
            count_live_arcs(successors, before, live),
            are_live_until(after, unplaced, live, grouping, -1, 0),
        )
        invariant(are_placed_from(position + 1, job, end, slot, unplaced, tail, deadline, makespan))
        invariant(
            run_in_turn(duration, job, start, end, position + 1, time),
            respect_arcs(before, after, unplaced, slot),
        )
        invariant(not contested or position == count - 1 or makespan <= value)
    with loop("while"):
        invariant(
            is_heap(waiting, waiting_size, waits), is_heap(available, available_size, may_end)
        )
        invariant(hold_the_free_jobs(waits, may_end, unplaced, successors, deadline, time, count))
        decreases(waiting_size)
    with ahead_of("available_size = push"):
        least_on_top(waiting, waiting_size, waits)
        stock = may_end
    with ahead_of("waiting_size = pop"):
        stock = waits
    with ahead_of("if available_size"):
        least_on_top(waiting, waiting_size, waits)
        least_on_top(available, available_size, may_end)
        if contested:
            late = last_of_set(columns, machinery, rival, duration, before, after, unplaced)
            arcs_of_job(successors, before, live, late)
            assert may_end.place[late]
            assert time + tail[available[1]] <= value
    with behind("chosen ="):
        arcs_of_job(successors, before, live, chosen)
        stock = may_end
    with ahead_of("for arc"):
        take_out(duration, unplaced, chosen)
        some_chosen(duration, unplaced, count)
        slot[chosen], stock = position, waits
        assert respect_arcs(before, after, unplaced, slot)
        assert is_heap(waiting, waiting_size, stock)
        mark(chosen, chosen + 1)
    with loop("for arc"):
        invariant(is_heap(waiting, waiting_size, waits))
        invariant(hold_the_free_jobs(waits, may_end, unplaced, successors, deadline, time, count))
        invariant(
            count_live_arcs(successors, before, live),
            are_live_until(after, unplaced, live, grouping, chosen, arc),
        )
    with ahead_of("successors[earlier]"):
        mark(arc)
        assert before[grouping.entry[arc]] == earlier
        assert live[grouping.entry[arc]]
        arcs_of_job(successors, before, live, earlier)
        former = list(successors)
    with ahead_of("if successors[earlier]"):
        drop_arc(former, successors, before, live, grouping.entry[arc])
    with ahead_of("return (1"):
        any_chosen(unplaced)


@lemma(cases=_rivals)
def theorem_2(columns: Columns, machinery: Machinery, rival: Timeline, value: Number) -> Timeline:
    """If 1|prec,dj,qj|Cmax has a schedule, the rule finds one, and no rival is better."""
    result = declared(Timeline)
    reveals(is_contender)
    requires(
        is_rival(columns, machinery, rival),
        uses_at_most(machinery, rival, 1),
        delivers_by(columns, rival, value),
    )
    requires(
        len(columns.duration) > 0, all(columns.delay[a] == 0 for a in range(len(columns.delay)))
    )
    requires(
        all(
            columns.release[j] == 0 and columns.counted[j] and columns.has_deadline[j]
            for j in range(len(columns.duration))
        )
    )
    ensures(is_feasible(columns, machinery, result), delivers_by(columns, result, value))
    slot: Table = defaultdict(int)
    _, order, start, end, _, _ = smallest_tail_last(
        list(columns.duration),
        list(columns.tail),
        list(columns.deadline),
        list(columns.before),
        list(columns.after),
    )
    return sequence_as_timeline(columns, machinery, order, start, end, slot)
