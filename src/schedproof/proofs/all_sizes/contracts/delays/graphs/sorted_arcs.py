"""The arcs of a graph as the transitive reduction sees them: grouped, in topological order."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import Grouping, are_grouped
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import has_arc, is_sorted
from schedproof.proofs.all_sizes.contracts.delays.graphs.paths import is_implied, leads
from schedproof.proofs.all_sizes.language import (
    Table,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    requires,
    reveals,
    trigger,
)


class Sweep(NamedTuple):
    """A graph with its paths, and with its arcs grouped by the positions of a topological order."""

    before: Sequence[int]
    after: Sequence[int]
    reach: Table
    order: Sequence[int]
    position: Sequence[int]
    first: Ints
    successor: Ints


@definition
def is_joined_to(sweep: Sweep, earlier: int, later: int) -> bool:
    return has_arc(sweep.before, sweep.after, earlier, later)


@definition
def has_detour(sweep: Sweep, earlier: int, later: int) -> bool:
    return is_implied(sweep.before, sweep.after, sweep.reach, len(sweep.order), earlier, later)


@definition
def leads_past(sweep: Sweep, place: int, past: int, job: int) -> bool:
    """One of the first successors of this place has a path to the job."""
    return any(
        leads(sweep.reach, len(sweep.order), sweep.order[sweep.successor[p]], job)
        for p in range(sweep.first[place], past)
    )


@definition
def leads_to(sweep: Sweep, place: int, past: int, job: int) -> bool:
    return any(sweep.successor[p] == sweep.position[job] for p in range(sweep.first[place], past))


@lemma()
def arcs_at(sweep: Sweep, source: Ints, target: Ints, grouping: Grouping, place: int) -> None:
    """The group of a place holds the arcs out of its job."""
    reveals(has_arc, is_implied)
    requires(
        is_sorted(sweep.before, sweep.after, sweep.order, sweep.position),
        0 <= place < len(sweep.order),
    )
    requires(
        are_moved(sweep.before, sweep.after, sweep.position, source, target, len(sweep.before))
    )
    requires(len(source) == len(sweep.before), len(sweep.first) == len(sweep.order) + 1)
    requires(are_grouped(source, target, sweep.first, sweep.successor, grouping))
    ensures(0 <= sweep.first[place] <= sweep.first[place + 1] <= len(sweep.successor))
    ensures(
        all(
            place < sweep.successor[p] < len(sweep.order)
            and is_joined_to(sweep, sweep.order[place], sweep.order[sweep.successor[p]])
            for p in range(sweep.first[place], sweep.first[place + 1])
            if trigger(sweep.successor[p])
        )
    )
    ensures(
        all(
            leads_past(sweep, place, sweep.first[place + 1], j)
            == has_detour(sweep, sweep.order[place], j)
            and (
                leads_to(sweep, place, sweep.first[place + 1], j)
                or not is_joined_to(sweep, sweep.order[place], j)
            )
            for j in marked(len(sweep.order))
        )
    )
    job, low, past = sweep.order[place], sweep.first[place], sweep.first[place + 1]
    mark(place, place + 1, job)
    for spot in range(low, past):
        invariant(
            all(
                place < sweep.successor[p] < len(sweep.order)
                and 0 <= grouping.entry[p] < len(source)
                and sweep.before[grouping.entry[p]] == job
                and sweep.after[grouping.entry[p]] == sweep.order[sweep.successor[p]]
                for p in range(low, spot)
                if trigger(sweep.successor[p])
            )
        )
        mark(spot, sweep.before[grouping.entry[spot]], sweep.after[grouping.entry[spot]])
    for arc in range(len(source)):
        invariant(
            all(
                low <= grouping.place[a] < past
                and sweep.successor[grouping.place[a]] == sweep.position[sweep.after[a]]
                and sweep.order[sweep.position[sweep.after[a]]] == sweep.after[a]
                for a in range(arc)
                if trigger(sweep.before[a])
                if sweep.before[a] == job
            )
        )
        mark(sweep.after[arc])


@definition
def are_moved(
    before: Sequence[int],
    after: Sequence[int],
    position: Sequence[int],
    source: Ints,
    target: Ints,
    arcs: int,
) -> bool:
    return all(
        source[a] == position[before[a]] and target[a] == position[after[a]] for a in range(arcs)
    )


@lemma()
def lowest_starts(sweep: Sweep, lowest: Ints) -> None:
    """What holds of each arc holds of each pair of jobs that has one."""
    reveals(has_arc)
    requires(
        all(
            lowest[sweep.position[sweep.after[a]]] <= sweep.position[sweep.before[a]]
            for a in range(len(sweep.before))
        )
    )
    ensures(
        all(
            lowest[sweep.position[j]] <= sweep.position[i]
            for i in marked(len(sweep.order))
            for j in marked(len(sweep.order))
            if is_joined_to(sweep, i, j)
        )
    )
