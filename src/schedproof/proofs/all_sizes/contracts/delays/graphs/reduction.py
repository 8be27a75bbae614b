"""The transitive reduction keeps one copy of each arc that no longer path implies."""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.structures.transitive_reduction import row_length, transitive_reduction
from schedproof.proofs.all_sizes.contracts.basis.sums import all_chosen
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import is_graded, new_grouping
from schedproof.proofs.all_sizes.contracts.delays.graphs.bit_sets import (
    is_empty,
    is_in_row,
    is_member,
)
from schedproof.proofs.all_sizes.contracts.delays.graphs.kept_arcs import (
    Kept,
    all_kept,
    are_kept,
    are_settled,
    is_kept,
    is_needed,
    is_past,
    keep_arc,
    kept_so_far,
    none_kept,
    spare_arc,
)
from schedproof.proofs.all_sizes.contracts.delays.graphs.paths import (
    is_closure,
    is_reduction,
    kinds_of_path,
    leads,
    paths_go_deeper,
)
from schedproof.proofs.all_sizes.contracts.delays.graphs.sorted_arcs import (
    Sweep,
    arcs_at,
    are_moved,
    has_detour,
    leads_past,
    leads_to,
    lowest_starts,
)
from schedproof.proofs.all_sizes.contracts.delays.pairs import distinct_keys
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
    loop,
    mark,
    marked,
    requires,
)


@definition
def are_swept(
    sweep: Sweep, rows: Ints, words: int, reaches: Ints, low: int, high: int, place: int
) -> bool:
    """The rows above `place` hold the descendants in the block."""
    return all(not reaches[i] for i in range(high, len(reaches))) and all(
        leads(sweep.reach, len(reaches), i, j)
        == (
            reaches[sweep.position[i]] != 0
            and is_in_row(rows, words, sweep.position[i], sweep.position[j] - low)
        )
        for i in marked(len(reaches))
        for j in marked(len(reaches))
        if sweep.position[i] > place and low <= sweep.position[j] < high
    )


@contract(row_length)
def words_a_job(count: int, words: int) -> None:
    """A row has at least one word, and no more than were allowed."""
    result = declared(int)
    requires(count >= 0, words > 0)
    ensures(0 < result <= words)


@contract(transitive_reduction)
def reducing(
    count: int, before: Ints, after: Ints, words: int, *, depth: Sequence[int], reach: Table
) -> None:
    """The result has one copy of each arc that no longer path implies, and no other arc."""
    result = declared(tuple[Ints, Ints])
    order = position = source = target = lowest = first = successor = declared(list[int])
    rows = row = reaches = reduced_before = reduced_after = declared(list[int])
    place = arc = low = high = bottom = kept = found = direct = later = declared(int)
    requires(
        count == len(depth),
        is_graded(before, after, depth),
        is_closure(before, after, reach, count),
        words > 0,
    )
    ensures(is_reduction(before, after, reach, count, result[0], result[1]))
    with loop("for place", 0):
        invariant(all(lowest[i] >= 0 for i in range(count)))
    with loop("for arc", 0):
        invariant(
            are_moved(before, after, position, source, target, arc),
            all(lowest[i] >= 0 for i in range(count)),
        )
        invariant(all(lowest[position[after[a]]] <= position[before[a]] for a in range(arc)))
    with ahead_of("first, successor"):
        grouping, starts, ends = new_grouping(), list(source), list(target)
    with ahead_of("while low"):
        sweep, spare = (
            Sweep(before, after, reach, order, position, first, successor),
            all_chosen(before, len(before)),
        )
        number: Table = defaultdict(int)
        none_kept(sweep, Kept(source, target, 0, number, spare))
        distinct_keys(count)
        lowest_starts(sweep, lowest)
        paths_go_deeper(before, after, reach, position, count)
        kinds_of_path(before, after, reach, count)
    with loop("while low"):
        invariant(0 <= low <= count, is_empty(row), all(not reaches[i] for i in range(low, count)))
        invariant(are_kept(sweep, Kept(source, target, kept, number, spare)))
        invariant(are_settled(sweep, Kept(source, target, kept, number, spare), low, low, 0))
        decreases(count - low)
    with loop("for place", 1):
        invariant(0 <= bottom <= low, all(bottom <= lowest[i] for i in range(low, place)))
    with loop("for place", 2):
        invariant(is_empty(row), are_swept(sweep, rows, words, reaches, low, high, place))
        invariant(are_kept(sweep, Kept(source, target, kept, number, spare)))
        invariant(are_settled(sweep, Kept(source, target, kept, number, spare), low, high, place))
    with ahead_of("found = direct"):
        arcs_at(sweep, starts, ends, grouping, place)
        mark(place, order[place])
        job = order[place]
    with loop("for arc", 1):
        invariant(found or is_empty(row))
        invariant(direct or all(not low <= successor[p] < high for p in range(first[place], arc)))
        invariant(
            all(
                is_member(row, position[j] - low) == leads_past(sweep, place, arc, j)
                for j in marked(count)
                if low <= position[j] < high
            )
        )
    with behind("later =", 0):
        mark(later, order[later])
    with loop("for arc", 2):
        invariant(
            found or is_empty(row), are_kept(sweep, Kept(source, target, kept, number, spare))
        )
        invariant(
            all(
                is_kept(sweep, Kept(source, target, kept, number, spare), i, j)
                == (
                    is_needed(sweep, i, j)
                    and (
                        is_past(sweep, low, high, place, i, j)
                        or (i == job and position[j] < high and is_member(row, position[j] - low))
                    )
                )
                for i in marked(count)
                for j in marked(count)
            )
        )
        invariant(
            all(
                is_member(row, position[j] - low)
                == (has_detour(sweep, job, j) or leads_to(sweep, place, arc, j))
                for j in marked(count)
                if low <= position[j] < high
            )
        )
    with behind("later =", 1):
        mark(later, order[later])
    with ahead_of("source[kept]"):
        former = Kept(list(source), list(target), kept, number, spare)
        spare_arc(sweep, former, job, order[later])
    with behind("source[kept]"):
        keep_arc(
            sweep,
            former.source,
            former.target,
            Kept(source, target, kept, number, spare),
            job,
            order[later],
        )
    with ahead_of("reduced_before, reduced_after"):
        kept_so_far(sweep, Kept(source, target, kept, number, spare))
    with loop("for arc", 3):
        invariant(
            all(
                reduced_before[k] == source[k] and reduced_after[k] == target[k] for k in range(arc)
            )
        )
    with ahead_of("return"):
        all_kept(sweep, Kept(source, target, kept, number, spare), reduced_before, reduced_after)
