"""What Lawler's rule and Theorem 2 share: both fill one machine from its end, a job at a time.

`unplaced` marks the jobs still to come, `slot` has the position of each other job, and an arc is
`live` until its second job is placed and the count at its first job is lowered.
"""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.engine.kernels import Ints
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import Grouping
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, timeline_of, units_given
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    are_arcs,
    is_feasible,
    is_instance,
    uses_at_most,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    trigger,
)
from schedproof.testing.dice import Dice


def graph_case(dice: Dice, problem: str) -> dict[str, object]:
    """Draw the arguments that both kernels have, with an optimum as the rival."""
    found = solved(dice, problem)
    columns = found.instance.columns
    graph = {name: list(getattr(columns, name)) for name in ("duration", "before", "after")}
    return found.arguments() | graph | {"slot": defaultdict(int)}


@definition
def is_graph(duration: Ints, before: Ints, after: Ints) -> bool:
    return are_arcs(before, after, len(duration)) and all(
        duration[j] >= 0 for j in range(len(duration))
    )


@definition
def is_order(
    order: Sequence[int], slot: Table, before: Sequence[int], after: Sequence[int]
) -> bool:
    """Each job has one position, and the arcs lead forwards."""
    return (
        all(
            0 <= order[i] < len(order) and slot[order[i]] == i
            for i in range(len(order))
            if trigger(order[i])
        )
        and all(
            0 <= slot[j] < len(order) and order[slot[j]] == j
            for j in range(len(order))
            if trigger(slot[j])
        )
        and all(slot[before[a]] < slot[after[a]] for a in range(len(before)))
    )


@definition
def run_in_turn(
    duration: Sequence[int],
    order: Sequence[int],
    start: Sequence[int],
    end: Sequence[int],
    first: int,
    time: int,
) -> bool:
    """From a position and a time on, the jobs run whole and one after another."""
    return all(
        time <= start[i] and end[i] == start[i] + duration[order[i]]
        for i in range(first, len(order))
    ) and all(
        end[i] <= start[k]
        for k in range(len(order))
        for i in range(first, k)
        if trigger(end[i], start[k])
    )


@definition
def respect_arcs(before: Ints, after: Ints, unplaced: Ints, slot: Table) -> bool:
    return all(
        not unplaced[after[a]] and slot[before[a]] < slot[after[a]]
        for a in range(len(before))
        if not unplaced[before[a]]
    )


@definition
def are_live_until(
    after: Ints, unplaced: Ints, live: Ints, grouping: Grouping, chosen: int, place: int
) -> bool:
    """The live arcs lead to unplaced jobs, or to the chosen one from this place of its group on."""
    return all(
        (live[a] != 0)
        == (unplaced[after[a]] != 0 or (after[a] == chosen and grouping.place[a] >= place))
        for a in range(len(after))
        if trigger(after[a])
    )


@lemma()
def sequence_as_timeline(
    columns: Columns, machinery: Machinery, order: Ints, start: Ints, end: Ints, slot: Table
) -> Timeline:
    """Jobs that run in turn, in an order of the arcs, do their work and keep the arcs."""
    result = declared(Timeline)
    requires(
        is_instance(columns), not machinery.pace, not machinery.unrelated, not machinery.shared
    )
    requires(len(order) == len(start) == len(end) == len(columns.duration))
    requires(
        all(columns.release[j] <= 0 for j in range(len(order))),
        all(columns.delay[a] == 0 for a in range(len(columns.delay))),
    )
    requires(
        is_order(order, slot, columns.before, columns.after),
        run_in_turn(columns.duration, order, start, end, 0, 0),
    )
    requires(
        all(
            end[i] <= columns.deadline[order[i]]
            for i in range(len(order))
            if columns.has_deadline[order[i]]
        )
    )
    ensures(is_feasible(columns, machinery, result), uses_at_most(machinery, result, 1))
    ensures(all(result.last_end[j] == end[slot[j]] for j in range(len(order))))
    count = len(order)
    pieces = Pieces(order, start, end, count)
    for job in range(count):
        invariant(all(units_given(pieces, j, count) == columns.duration[j] for j in range(job)))
        for k in range(count):
            invariant(
                units_given(pieces, job, k) == (columns.duration[job] if slot[job] < k else 0)
            )
    return timeline_of(
        pieces, [start[slot[j]] for j in range(count)], [end[slot[j]] for j in range(count)]
    )
