"""The arcs that the transitive reduction has kept so far."""

from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    any_chosen,
    are_below,
    number_of,
    take_out,
)
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import (
    arc_of,
    are_distinct,
    has_arc,
    list_arcs,
)
from schedproof.proofs.all_sizes.contracts.delays.graphs.paths import is_reduction
from schedproof.proofs.all_sizes.contracts.delays.graphs.sorted_arcs import (
    Sweep,
    has_detour,
    is_joined_to,
)
from schedproof.proofs.all_sizes.contracts.delays.pairs import have_own_keys, pair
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


class Kept(NamedTuple):
    """The first `size` arcs, each with a `number` from 1. Each uses up one `spare` given arc."""

    source: Ints
    target: Ints
    size: int
    number: Table
    spare: Ints


@definition
def is_kept(sweep: Sweep, kept: Kept, earlier: int, later: int) -> bool:
    return kept.number[pair(earlier, later, len(sweep.order))] != 0


@opaque
def are_kept(sweep: Sweep, kept: Kept) -> bool:
    """No kept arc is implied or repeated."""
    return (
        0 <= kept.size == len(kept.spare) - number_of(kept.spare, len(kept.spare))
        and len(kept.spare) == len(sweep.before)
        and all(
            is_kept(sweep, kept, sweep.before[a], sweep.after[a])
            for a in range(len(kept.spare))
            if not kept.spare[a]
        )
        and all(
            0 <= kept.source[k] < len(sweep.order)
            and 0 <= kept.target[k] < len(sweep.order)
            and is_joined_to(sweep, kept.source[k], kept.target[k])
            and not has_detour(sweep, kept.source[k], kept.target[k])
            and kept.number[pair(kept.source[k], kept.target[k], len(sweep.order))] == k + 1
            for k in range(kept.size)
        )
        and all(
            0 < kept.number[pair(i, j, len(sweep.order))] <= kept.size
            and kept.source[kept.number[pair(i, j, len(sweep.order))] - 1] == i
            and kept.target[kept.number[pair(i, j, len(sweep.order))] - 1] == j
            for i in marked(len(sweep.order))
            for j in marked(len(sweep.order))
            if is_kept(sweep, kept, i, j)
        )
    )


@lemma()
def none_kept(sweep: Sweep, kept: Kept) -> None:
    """At first all arcs are spare."""
    reveals(are_kept)
    requires(
        kept.size == 0,
        number_of(kept.spare, len(kept.spare)) == len(kept.spare) == len(sweep.before),
    )
    requires(all(kept.spare[a] for a in range(len(kept.spare))))
    requires(
        all(
            not is_kept(sweep, kept, i, j)
            for i in marked(len(sweep.order))
            for j in marked(len(sweep.order))
        )
    )
    ensures(are_kept(sweep, kept))


@lemma()
def spare_arc(sweep: Sweep, kept: Kept, earlier: int, later: int) -> int:
    """An arc that is not yet kept is spare, so there is room for it."""
    result = declared(int)
    reveals(are_kept)
    requires(
        are_kept(sweep, kept),
        is_joined_to(sweep, earlier, later),
        not is_kept(sweep, kept, earlier, later),
    )
    ensures(0 <= kept.size < len(sweep.before), 0 <= result < len(kept.spare), kept.spare[result])
    ensures(sweep.before[result] == earlier, sweep.after[result] == later)
    any_chosen(kept.spare)
    return arc_of(sweep.before, sweep.after, earlier, later)


@lemma()
def keep_arc(
    sweep: Sweep, source: Ints, target: Ints, kept: Kept, earlier: int, later: int
) -> None:
    """An arc that is not implied, and not yet kept, goes to the end."""
    reveals(are_kept)
    requires(are_kept(sweep, Kept(source, target, kept.size, kept.number, kept.spare)))
    requires(
        0 <= earlier < len(sweep.order),
        0 <= later < len(sweep.order),
        is_joined_to(sweep, earlier, later),
    )
    requires(not has_detour(sweep, earlier, later), not is_kept(sweep, kept, earlier, later))
    requires(kept.source[kept.size] == earlier, kept.target[kept.size] == later)
    requires(
        all(kept.source[k] == source[k] and kept.target[k] == target[k] for k in range(kept.size))
    )
    requires(have_own_keys(len(sweep.order), len(sweep.order)))
    modifies(kept.number, kept.spare)
    ensures(are_kept(sweep, Kept(kept.source, kept.target, kept.size + 1, kept.number, kept.spare)))
    ensures(
        all(
            is_kept(sweep, kept, i, j)
            == ((i == earlier and j == later) or is_kept(sweep, old(kept), i, j))
            for i in range(len(sweep.order))
            for j in range(len(sweep.order))
            if trigger(pair(i, j, len(sweep.order)))
        )
    )
    arc = spare_arc(sweep, Kept(source, target, kept.size, kept.number, kept.spare), earlier, later)
    take_out(sweep.before, kept.spare, arc)
    kept.number[pair(earlier, later, len(sweep.order))] = kept.size + 1


@lemma()
def all_kept(sweep: Sweep, kept: Kept, source: Ints, target: Ints) -> None:
    """Once each arc is kept or implied, the kept ones are the reduction."""
    reveals(are_kept, are_distinct)
    requires(are_kept(sweep, kept), len(source) == len(target) == kept.size)
    requires(
        all(source[k] == kept.source[k] and target[k] == kept.target[k] for k in range(kept.size))
    )
    requires(
        are_settled(sweep, kept, len(sweep.order), len(sweep.order), 0),
        are_below(sweep.position, 0, len(sweep.order)),
    )
    requires(len(sweep.position) == len(sweep.order))
    ensures(is_reduction(sweep.before, sweep.after, sweep.reach, len(sweep.order), source, target))
    count = len(sweep.order)
    list_arcs(source, target)
    for earlier in range(count):
        invariant(
            all(
                has_arc(source, target, i, j) == is_needed(sweep, i, j)
                for i in marked(earlier)
                for j in marked(count)
            )
        )
        for later in range(count):
            invariant(
                all(
                    has_arc(source, target, earlier, j) == is_needed(sweep, earlier, j)
                    for j in marked(later)
                )
            )
            mark(earlier, later)
            if has_arc(source, target, earlier, later):
                arc_of(source, target, earlier, later)
            elif is_kept(sweep, kept, earlier, later):
                mark(source[kept.number[pair(earlier, later, count)] - 1])


@definition
def is_needed(sweep: Sweep, earlier: int, later: int) -> bool:
    return is_joined_to(sweep, earlier, later) and not has_detour(sweep, earlier, later)


@definition
def is_past(sweep: Sweep, low: int, high: int, place: int, earlier: int, later: int) -> bool:
    return sweep.position[later] < low or (
        sweep.position[later] < high and sweep.position[earlier] > place
    )


@definition
def are_settled(sweep: Sweep, kept: Kept, low: int, high: int, place: int) -> bool:
    """The needed arcs are kept if they end below the block, or in it and start above `place`."""
    return all(
        is_kept(sweep, kept, i, j)
        == (is_needed(sweep, i, j) and is_past(sweep, low, high, place, i, j))
        for i in marked(len(sweep.order))
        for j in marked(len(sweep.order))
    )


@lemma()
def kept_so_far(sweep: Sweep, kept: Kept) -> None:
    """No more arcs are kept than were given."""
    reveals(are_kept)
    requires(are_kept(sweep, kept))
    ensures(0 <= kept.size <= len(sweep.before))
    any_chosen(kept.spare)
