"""What LOS needs of the transitive reduction: its chains and delays, and no shortcuts."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.delays.lexicographic import chained_jobs
from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import are_keys
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import (
    arc_of,
    are_distinct,
    has_arc,
    is_graded,
    list_arcs,
)
from schedproof.proofs.all_sizes.contracts.delays.graphs.paths import (
    is_closure,
    is_implied,
    is_reduction,
    kinds_of_path,
    leads,
    paths_go_deeper,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.openers import has_no_shortcut
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import (
    Graph,
    are_chains_below,
    has_chains,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    requires,
    reveals,
)


class Arcs(NamedTuple):
    """The arcs as given, with their paths, and a depth that rises along each."""

    before: Sequence[int]
    after: Sequence[int]
    delay: Sequence[int]
    reach: Table
    depth: Sequence[int]


@definition
def is_lone(before: Sequence[int], after: Sequence[int], arc: int) -> bool:
    return all((before[b] == before[arc]) == (after[b] == after[arc]) for b in range(len(before)))


@definition
def is_delayed_copy(
    before: Sequence[int], after: Sequence[int], delay: Sequence[int], arc: int, copy: int
) -> bool:
    return before[copy] == before[arc] and after[copy] == after[arc] and delay[copy] > 0


@definition
def are_unit_delays(before: Sequence[int], after: Sequence[int], delay: Sequence[int]) -> bool:
    """Theorem 3's condition: a delay is 1, or 0 inside a chain. Of copies, the longest counts."""
    return (
        len(delay) == len(before)
        and are_below(delay, 0, 2)
        and all(
            any(is_delayed_copy(before, after, delay, a, b) for b in range(len(before)))
            or is_lone(before, after, a)
            for a in marked(len(before))
        )
    )


@definition
def are_chained(
    after: Sequence[int], delay: Sequence[int], chained: Sequence[int], entered: int, delayed: int
) -> bool:
    return all(
        (chained[j] != 0)
        == (
            any(after[a] == j for a in range(entered))
            and all(delay[a] <= 0 for a in range(delayed) if after[a] == j)
        )
        for j in marked(len(chained))
    )


@contract(chained_jobs)
def chain_marking(count: int, after: Ints, delay: Ints) -> None:
    """A job is marked exactly if arcs enter it, and none has a delay."""
    result = chained = declared(list[int])
    arc = declared(int)
    requires(are_keys(after, count), len(delay) == len(after))
    ensures(len(result) == count, are_chained(after, delay, result, len(after), len(after)))
    with loop("for job") as done:
        invariant(are_chained(after, delay, chained, done, 0))
    with loop("for arc"):
        invariant(are_chained(after, delay, chained, len(after), arc))


@definition
def is_reduced_to(arcs: Arcs, graph: Graph) -> bool:
    return (
        len(arcs.depth) == len(graph.chained)
        and is_graded(arcs.before, arcs.after, arcs.depth)
        and are_below(arcs.depth, 0, len(arcs.before) + 1)
        and is_closure(arcs.before, arcs.after, arcs.reach, len(arcs.depth))
        and is_reduction(
            arcs.before, arcs.after, arcs.reach, len(arcs.depth), graph.before, graph.after
        )
        and are_unit_delays(arcs.before, arcs.after, arcs.delay)
        and are_chained(arcs.after, arcs.delay, graph.chained, len(arcs.after), len(arcs.after))
    )


@lemma()
def longest_copy(arcs: Arcs, graph: Graph, arc: int) -> int:
    """An arc into a chained job is a lone one. Any other has a copy with a delay."""
    result = declared(int)
    requires(is_reduced_to(arcs, graph), 0 <= arc < len(arcs.before))
    ensures(0 <= result < len(arcs.before))
    ensures(
        result == arc and arcs.delay[arc] == 0 and is_lone(arcs.before, arcs.after, arc)
        if graph.chained[arcs.after[arc]]
        else is_delayed_copy(arcs.before, arcs.after, arcs.delay, arc, result)
    )
    mark(arc, arcs.after[arc])
    for copy in range(len(arcs.before)):
        invariant(
            all(
                not is_delayed_copy(arcs.before, arcs.after, arcs.delay, arc, b)
                for b in range(copy)
            )
        )
        if is_delayed_copy(arcs.before, arcs.after, arcs.delay, arc, copy):
            return copy
    return arc


@definition
def come_from(
    before: Sequence[int],
    after: Sequence[int],
    delay: Sequence[int],
    graph: Graph,
    origin: Sequence[int],
    done: int,
) -> bool:
    """Each reduced arc is a given one, which has a delay unless it lies in a chain."""
    return all(
        0 <= origin[k] < len(before)
        and before[origin[k]] == graph.before[k]
        and after[origin[k]] == graph.after[k]
        and (graph.chained[graph.after[k]] or delay[origin[k]] > 0)
        for k in range(done)
    )


@lemma()
def origins_of(arcs: Arcs, graph: Graph) -> list[int]:
    """The reduced arcs are among the given ones, and none is a shortcut."""
    result = declared(list[int])
    requires(is_reduced_to(arcs, graph))
    ensures(come_from(arcs.before, arcs.after, arcs.delay, graph, result, len(graph.before)))
    origin = [0] * len(graph.before)
    list_arcs(graph.before, graph.after)
    for arc in range(len(origin)):
        invariant(come_from(arcs.before, arcs.after, arcs.delay, graph, origin, arc))
        mark(graph.before[arc], graph.after[arc])
        origin[arc] = longest_copy(
            arcs, graph, arc_of(arcs.before, arcs.after, graph.before[arc], graph.after[arc])
        )
    return origin


@lemma()
def shortcuts_are_gone(arcs: Arcs, graph: Graph) -> None:
    """No reduced arc leads where another and a path do."""
    reveals(has_no_shortcut, is_implied, has_arc)
    requires(is_reduced_to(arcs, graph))
    ensures(has_no_shortcut(graph, arcs.reach))
    kinds_of_path(arcs.before, arcs.after, arcs.reach, len(arcs.depth))


@lemma()
def job_between(arcs: Arcs, earlier: int, later: int) -> int:
    """A longer path passes through a job."""
    result = declared(int)
    reveals(is_implied)
    requires(is_implied(arcs.before, arcs.after, arcs.reach, len(arcs.depth), earlier, later))
    ensures(0 <= result < len(arcs.before), arcs.before[result] == earlier)
    ensures(leads(arcs.reach, len(arcs.depth), arcs.after[result], later))
    for arc in range(len(arcs.before)):
        invariant(
            all(
                not leads(arcs.reach, len(arcs.depth), arcs.after[a], later)
                for a in range(arc)
                if arcs.before[a] == earlier
            )
        )
        if arcs.before[arc] == earlier and leads(
            arcs.reach, len(arcs.depth), arcs.after[arc], later
        ):
            return arc
    return -1


@lemma()
def chain_stays(arcs: Arcs, graph: Graph, origin: Sequence[int], job: int) -> int:
    """No path implies a lone arc, so the reduction has it once."""
    result = declared(int)
    reveals(are_distinct)
    requires(
        is_reduced_to(arcs, graph),
        come_from(arcs.before, arcs.after, arcs.delay, graph, origin, len(graph.before)),
    )
    requires(0 <= job < len(arcs.depth), graph.chained[job])
    ensures(0 <= result < len(graph.after), graph.after[result] == job)
    ensures(
        all(
            graph.before[a] != graph.before[result] and graph.after[a] != job
            for a in range(len(graph.after))
            if a != result
        )
    )
    mark(job)
    arc = 0
    while arcs.after[arc] != job:
        invariant(0 <= arc < len(arcs.after), all(arcs.after[a] != job for a in range(arc)))
        decreases(len(arcs.after) - arc)
        arc += 1
    earlier = arcs.before[longest_copy(arcs, graph, arc)]
    mark(earlier)
    list_arcs(arcs.before, arcs.after)
    paths_go_deeper(arcs.before, arcs.after, arcs.reach, arcs.depth, len(arcs.before) + 1)
    if is_implied(arcs.before, arcs.after, arcs.reach, len(arcs.depth), earlier, job):
        job_between(arcs, earlier, job)
    return arc_of(graph.before, graph.after, earlier, job)


@lemma()
def chains_stay(arcs: Arcs, graph: Graph, origin: Sequence[int]) -> None:
    """The reduced graph has the chains of the given one."""
    reveals(has_chains)
    requires(
        is_reduced_to(arcs, graph),
        come_from(arcs.before, arcs.after, arcs.delay, graph, origin, len(graph.before)),
    )
    ensures(has_chains(graph))
    for job in range(len(arcs.depth)):
        invariant(are_chains_below(graph, job))
        if graph.chained[job]:
            chain_stays(arcs, graph, origin, job)
