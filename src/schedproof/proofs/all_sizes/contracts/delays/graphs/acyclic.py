"""Acyclic graphs, and taking their jobs in turn while a count of arcs runs down at each."""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.structures.transitive_reduction import topological_order
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import Grouping
from schedproof.proofs.all_sizes.contracts.algorithms.heap import (
    Stock,
    empty_heap,
    is_heap,
    least_on_top,
)
from schedproof.proofs.all_sizes.contracts.algorithms.successors import (
    all_arcs_live,
    arcs_of_job,
    count_live_arcs,
    drop_arc,
)
from schedproof.proofs.all_sizes.contracts.basis.cases import integers
from schedproof.proofs.all_sizes.contracts.basis.schedules import are_arcs
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    any_chosen,
    are_below,
    number_of,
    take_out,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    modifies,
    old,
    opaque,
    requires,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice


def acyclic_case(dice: Dice) -> dict[str, object]:
    """Draw a graph, some of whose arcs are implied or repeated, in the order of `Columns`."""
    count = dice.integer(1, 5)
    depth = integers(dice, count, 0, 3)
    drawn = [integers(dice, 2, 0, count - 1) for _ in range(3 * count)]
    arcs = sorted((depth[u], u, v) for u, v in drawn if depth[u] < depth[v])
    before, after = ([arc[end] for arc in arcs] for end in (1, 2))
    return {"count": count, "before": before, "after": after, "depth": depth}


@opaque
def has_arc(before: Sequence[int], after: Sequence[int], earlier: int, later: int) -> bool:
    return any(before[a] == earlier and after[a] == later for a in range(len(before)))


@definition
def is_graded(before: Sequence[int], after: Sequence[int], depth: Sequence[int]) -> bool:
    """Each arc leads deeper, so there is no cycle."""
    return len(before) == len(after) and all(
        0 <= before[a] < len(depth)
        and 0 <= after[a] < len(depth)
        and 0 <= depth[before[a]] < depth[after[a]]
        for a in range(len(before))
    )


@opaque
def are_distinct(before: Sequence[int], after: Sequence[int]) -> bool:
    return all(
        before[a] != before[b] or after[a] != after[b]
        for a in range(len(before))
        for b in range(len(before))
        if trigger(before[a], before[b])
        if a != b
    )


@lemma()
def depths_of(before: Sequence[int], after: Sequence[int], count: int) -> list[int]:
    """Arcs in the order of `Columns` form no cycle."""
    result = declared(list[int])
    requires(count >= 0, are_arcs(before, after, count))
    ensures(
        len(result) == count,
        is_graded(before, after, result),
        are_below(result, 0, len(before) + 1),
    )
    depth = [0] * count
    for arc in range(len(before)):
        invariant(
            are_below(depth, 0, arc + 1),
            all(depth[before[a]] < depth[after[a]] for a in range(arc)),
        )
        depth[after[arc]] = arc + 1
    return depth


@lemma()
def new_grouping() -> Grouping:
    """This is room for `group_by` to say where it puts each arc."""
    return Grouping(defaultdict(int), defaultdict(int))


@lemma()
def count_down(former: Ints, waiting: Ints, ends: Ints, live: Ints, arc: int) -> None:
    """A job's count is positive as long as a live arc ends at it."""
    requires(count_live_arcs(former, ends, live), 0 <= arc < len(ends) == len(live), live[arc])
    requires(0 <= ends[arc] < len(waiting) == len(former))
    requires(all(waiting[j] == former[j] - (j == ends[arc]) for j in range(len(former))))
    modifies(live)
    ensures(count_live_arcs(waiting, ends, live), waiting[ends[arc]] >= 0)
    ensures(all(live[a] == (0 if a == arc else old(live)[a]) for a in range(len(live))))
    ensures(
        (waiting[ends[arc]] == 0) == all(ends[a] != ends[arc] for a in range(len(ends)) if live[a])
    )
    drop_arc(former, waiting, ends, live, arc)
    arcs_of_job(waiting, ends, live, ends[arc])


@lemma()
def free_job(
    waiting: Ints,
    source: Ints,
    target: Ints,
    live: Ints,
    remaining: Sequence[int],
    depth: Sequence[int],
) -> int:
    """If jobs remain, and wait only for one another, then one of them waits for none."""
    result = declared(int)
    requires(count_live_arcs(waiting, target, live), len(waiting) == len(remaining))
    requires(
        all(
            0 <= source[a] < len(remaining)
            and remaining[source[a]]
            and depth[source[a]] < depth[target[a]]
            for a in range(len(target))
            if live[a] and remaining[target[a]]
        )
    )
    ensures(
        result < len(remaining) and remaining[result] and waiting[result] == 0
        if result >= 0
        else all(not remaining[j] for j in range(len(remaining)))
    )
    top = -1
    for job in range(len(remaining)):
        invariant(top < 0 or (top < job and remaining[top]))
        invariant(all(top >= 0 and depth[top] <= depth[j] for j in range(job) if remaining[j]))
        if remaining[job] and (top < 0 or depth[job] < depth[top]):
            top = job
    if top >= 0:
        arcs_of_job(waiting, target, live, top)
    return top


@definition
def are_live_from(
    before: Sequence[int],
    remaining: Sequence[int],
    live: Ints,
    grouping: Grouping,
    job: int,
    place: int,
) -> bool:
    """The live arcs leave the remaining jobs, or `job` from this place of its group on."""
    return all(
        (live[a] != 0)
        == (remaining[before[a]] != 0 or (before[a] == job and grouping.place[a] >= place))
        for a in range(len(before))
        if trigger(grouping.place[a])
    ) and all(
        (live[a] != 0)
        == (remaining[before[a]] != 0 or (before[a] == job and grouping.place[a] >= place))
        for a in range(len(before))
        if trigger(live[a])
    )


@definition
def is_sorted(
    before: Sequence[int], after: Sequence[int], order: Sequence[int], position: Sequence[int]
) -> bool:
    return (
        len(order) == len(position)
        and all(0 <= order[i] < len(order) and position[order[i]] == i for i in marked(len(order)))
        and are_below(position, 0, len(order))
        and all(order[position[j]] == j for j in marked(len(order)))
        and is_graded(before, after, position)
    )


@definition
def hold_free_jobs(stock: Stock, waiting: Ints, remaining: Ints, after: Ints, live: Ints) -> bool:
    return (
        count_live_arcs(waiting, after, live)
        and all(
            (stock.place[j] != 0) == (remaining[j] != 0 and waiting[j] == 0)
            for j in range(len(waiting))
        )
        and all(remaining[after[a]] for a in range(len(after)) if live[a])
    )


@contract(topological_order, cases=acyclic_case)
def topological_sorting(count: int, before: Ints, after: Ints, *, depth: Sequence[int]) -> None:
    """The order lists each job once and after its predecessors, and the positions invert it."""
    result = declared(tuple[Ints, Ints])
    waiting = heap = order = position = declared(list[int])
    size = job = place = arc = declared(int)
    requires(count == len(depth), is_graded(before, after, depth))
    ensures(len(result[0]) == count, is_sorted(before, after, result[0], result[1]))
    with ahead_of("first, successor"):
        grouping = new_grouping()
    with ahead_of("for job"):
        stock, live = empty_heap(heap, list(range(count))), all_arcs_live(waiting, after)
        remaining = all_chosen(depth, count)
    with loop("for job"):
        invariant(is_heap(heap, size, stock))
        invariant(all((stock.place[j] != 0) == (j < job and waiting[j] == 0) for j in range(count)))
    with loop("for place"):
        invariant(is_heap(heap, size, stock), number_of(remaining, count) == count - place)
        invariant(hold_free_jobs(stock, waiting, remaining, after, live))
        invariant(are_live_from(before, remaining, live, grouping, -1, 0))
        invariant(
            all(
                0 <= order[i] < count and position[order[i]] == i and not remaining[order[i]]
                for i in marked(place)
            ),
            all(0 <= position[j] < place for j in range(count) if not remaining[j]),
            all(order[position[j]] == j for j in marked(count) if not remaining[j]),
            all(
                position[before[a]] < position[after[a]]
                for a in range(len(after))
                if not remaining[after[a]]
            ),
        )
    with ahead_of("job = heap"):
        any_chosen(remaining)
        free_job(waiting, before, after, live, remaining, depth)
        least_on_top(heap, size, stock)
    with ahead_of("for arc"):
        mark(job, job + 1)
        arcs_of_job(waiting, after, live, job)
        take_out(depth, remaining, job)
    with loop("for arc"):
        invariant(
            is_heap(heap, size, stock), hold_free_jobs(stock, waiting, remaining, after, live)
        )
        invariant(are_live_from(before, remaining, live, grouping, job, arc))
    with ahead_of("later ="):
        mark(arc)
        former = list(waiting)
    with behind("waiting[later]"):
        count_down(former, waiting, after, live, grouping.entry[arc])
    with ahead_of("return"):
        any_chosen(remaining)


@lemma()
def arc_of(before: Sequence[int], after: Sequence[int], earlier: int, later: int) -> int:
    """Two jobs that have an arc have a first one."""
    result = declared(int)
    reveals(has_arc)
    requires(has_arc(before, after, earlier, later))
    ensures(0 <= result < len(before), before[result] == earlier, after[result] == later)
    for arc in range(len(before)):
        invariant(all(before[a] != earlier or after[a] != later for a in range(arc)))
        if before[arc] == earlier and after[arc] == later:
            return arc
    return -1


@definition
def has_own_arcs(before: Sequence[int], after: Sequence[int]) -> bool:
    return all(
        has_arc(before, after, before[a], after[a])
        for a in range(len(before))
        if trigger(before[a])
    )


@lemma()
def list_arcs(before: Sequence[int], after: Sequence[int]) -> None:
    """The two ends of each arc have an arc."""
    reveals(has_arc)
    ensures(has_own_arcs(before, after))
    for arc in range(len(before)):
        invariant(
            all(
                has_arc(before, after, before[a], after[a])
                for a in range(arc)
                if trigger(before[a])
            )
        )
