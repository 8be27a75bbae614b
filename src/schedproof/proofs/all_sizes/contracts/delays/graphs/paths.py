"""Which job has a path to which: a table that exists for the proofs alone."""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.proofs.all_sizes.contracts.basis.schedules import are_arcs
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import (
    are_distinct,
    has_arc,
    is_graded,
)
from schedproof.proofs.all_sizes.contracts.delays.pairs import distinct_keys, have_own_keys, pair
from schedproof.proofs.all_sizes.language import (
    Table,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    modifies,
    old,
    opaque,
    requires,
    reveals,
    trigger,
)


@definition
def leads(reach: Table, count: int, earlier: int, later: int) -> bool:
    return reach[pair(earlier, later, count)] != 0


@definition
def have_paths(
    before: Sequence[int], after: Sequence[int], reach: Table, count: int, first_arc: int
) -> bool:
    return all(
        leads(reach, count, i, j)
        == any(
            before[a] == i and (after[a] == j or leads(reach, count, after[a], j))
            for a in range(first_arc, len(before))
        )
        for i in marked(count)
        for j in marked(count)
    )


@opaque
def is_closure(before: Sequence[int], after: Sequence[int], reach: Table, count: int) -> bool:
    """A path is an arc, with or without a path behind it. Without cycles, only one table fits."""
    return have_paths(before, after, reach, count, 0)


@opaque
def is_implied(
    before: Sequence[int], after: Sequence[int], reach: Table, count: int, earlier: int, later: int
) -> bool:
    """A path of two arcs or more joins the jobs."""
    return any(
        before[a] == earlier and leads(reach, count, after[a], later) for a in range(len(before))
    )


@definition
def is_extended(
    former: Table, reach: Table, count: int, earlier: int, later: int, done: int
) -> bool:
    return all(
        leads(reach, count, i, j)
        == (
            leads(former, count, i, j)
            or (i == earlier and j < done and (j == later or leads(former, count, later, j)))
        )
        for i in range(count)
        for j in range(count)
        if trigger(pair(i, j, count))
    )


@lemma()
def add_paths(reach: Table, count: int, earlier: int, later: int) -> None:
    """One job gains paths to another, and to all that this one leads to."""
    requires(
        0 <= earlier < count, 0 <= later < count, earlier != later, have_own_keys(count, count)
    )
    modifies(reach)
    ensures(is_extended(old(reach), reach, count, earlier, later, count))
    for job in range(count):
        invariant(is_extended(old(reach), reach, count, earlier, later, job))
        if job == later or leads(reach, count, later, job):
            reach[pair(earlier, job, count)] = 1


@lemma()
def closure_of(before: Sequence[int], after: Sequence[int], count: int) -> Table:
    """One pass backwards over the arcs finds all paths."""
    result = declared(Table)
    reveals(is_closure)
    requires(are_arcs(before, after, count))
    ensures(is_closure(before, after, result, count))
    reach: Table = defaultdict(int)
    distinct_keys(count)
    for arc in range(len(before) - 1, -1, -1):
        invariant(have_paths(before, after, reach, count, arc + 1))
        add_paths(reach, count, before[arc], after[arc])
    return reach


@lemma()
def kinds_of_path(before: Sequence[int], after: Sequence[int], reach: Table, count: int) -> None:
    """A path is one arc, or a longer one."""
    reveals(is_closure, is_implied, has_arc)
    requires(is_closure(before, after, reach, count))
    ensures(
        all(
            leads(reach, count, i, j)
            == (has_arc(before, after, i, j) or is_implied(before, after, reach, count, i, j))
            for i in marked(count)
            for j in marked(count)
        )
    )


@definition
def lead_deeper(reach: Table, depth: Sequence[int], least: int) -> bool:
    return all(
        depth[i] < depth[j]
        for i in range(len(depth))
        for j in range(len(depth))
        if trigger(pair(i, j, len(depth)))
        if depth[i] >= least and leads(reach, len(depth), i, j)
    )


@lemma()
def paths_go_deeper(
    before: Sequence[int], after: Sequence[int], reach: Table, depth: Sequence[int], past: int
) -> None:
    """What rises along each arc rises along each path."""
    reveals(is_closure)
    requires(is_closure(before, after, reach, len(depth)), is_graded(before, after, depth))
    requires(past >= 0, are_below(depth, 0, past))
    ensures(lead_deeper(reach, depth, 0))
    count = len(depth)
    for level in range(past - 1, -1, -1):
        invariant(lead_deeper(reach, depth, level + 1))
        for job in range(count):
            invariant(
                all(
                    depth[i] < depth[j]
                    for i in range(job)
                    for j in range(count)
                    if trigger(pair(i, j, count))
                    if depth[i] == level and leads(reach, count, i, j)
                )
            )
            for other in range(count):
                invariant(
                    all(
                        depth[job] < depth[j]
                        for j in range(other)
                        if depth[job] == level and leads(reach, count, job, j)
                    )
                )
                mark(job, other)


@definition
def is_reduction(
    before: Sequence[int],
    after: Sequence[int],
    reach: Table,
    count: int,
    source: Sequence[int],
    target: Sequence[int],
) -> bool:
    """`source` and `target` have one copy of each arc that is not implied, and no other arc."""
    return (
        len(source) == len(target)
        and are_below(source, 0, count)
        and are_below(target, 0, count)
        and are_distinct(source, target)
        and all(
            has_arc(source, target, i, j)
            == (has_arc(before, after, i, j) and not is_implied(before, after, reach, count, i, j))
            for i in marked(count)
            for j in marked(count)
        )
    )
