"""Coffman and Graham's rule, and the ranks by which the fast labelling follows it.

Compare the successors of two jobs by decreasing label. The first job is no lower exactly if, for
each successor that only the second has, it has one of a higher label to itself.
"""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import are_distinct, has_arc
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


class Graph(NamedTuple):
    """A reduced graph. A job that is `chained` follows its only predecessor with no delay."""

    before: Ints
    after: Ints
    chained: Ints


@definition
def precedes(graph: Graph, earlier: int, later: int) -> bool:
    return has_arc(graph.before, graph.after, earlier, later)


@opaque
def has_chains(graph: Graph) -> bool:
    return are_chains_below(graph, len(graph.chained))


@definition
def are_chains_below(graph: Graph, jobs: int) -> bool:
    """One arc enters a chained job, and no other arc leaves that predecessor."""
    return all(
        graph.before[a] != graph.before[b] and graph.after[a] != graph.after[b]
        for a in marked(len(graph.after))
        for b in range(len(graph.after))
        if trigger(graph.after[b])
        if graph.after[a] < jobs and graph.chained[graph.after[a]] and a != b
    ) and all(
        any(graph.after[a] == j for a in range(len(graph.after)))
        for j in marked(jobs)
        if graph.chained[j]
    )


@definition
def is_own(
    graph: Graph, label: Sequence[int], higher: int, lower: int, successor: int, job: int
) -> bool:
    return (
        label[job] > label[successor]
        and precedes(graph, higher, job)
        and not precedes(graph, lower, job)
    )


@definition
def makes_up_for(
    graph: Graph, label: Sequence[int], higher: int, lower: int, successor: int
) -> bool:
    return (
        not precedes(graph, lower, successor)
        or precedes(graph, higher, successor)
        or any(is_own(graph, label, higher, lower, successor, w) for w in range(len(label)))
    )


@opaque
def is_ranked(graph: Graph, rank: Sequence[int], turn: Sequence[int]) -> bool:
    """The ranks follow the rule, as far as the successors that have had their turn go."""
    return all(
        makes_up_for(graph, turn, u, z, v)
        for u in marked(len(turn))
        for z in marked(len(turn))
        for v in marked(len(turn))
        if rank[u] >= rank[z] and turn[v] > 0
    )


@lemma()
def no_turns(graph: Graph, rank: Sequence[int]) -> list[int]:
    """Any ranks will do at first."""
    result = declared(list[int])
    reveals(is_ranked)
    ensures(
        len(result) == len(rank),
        all(result[j] == 0 for j in range(len(rank))),
        is_ranked(graph, rank, result),
    )
    return [0] * len(rank)


@definition
def keep_their_order(former: Sequence[int], rank: Sequence[int], top: int) -> bool:
    """The jobs that have moved above `top` are in their former order."""
    return all(
        former[u] >= former[z]
        for u in range(len(rank))
        for z in range(len(rank))
        if trigger(rank[u], rank[z])
        if rank[u] >= rank[z] > top
    )


@lemma()
def take_turn(
    graph: Graph,
    former: Sequence[int],
    rank: Sequence[int],
    top: int,
    turn: list[int],
    job: int,
    label: int,
) -> None:
    """The predecessors of the newest label move above all other jobs, and keep their own order."""
    reveals(is_ranked)
    requires(is_ranked(graph, former, turn), len(rank) == len(turn), are_below(turn, 0, label))
    requires(0 <= job < len(turn), turn[job] == 0, keep_their_order(former, rank, top))
    requires(
        all(
            rank[j] > top if precedes(graph, j, job) else rank[j] == former[j] <= top
            for j in range(len(rank))
        )
    )
    modifies(turn)
    ensures(is_ranked(graph, rank, turn))
    ensures(all(turn[j] == (label if j == job else old(turn)[j]) for j in range(len(turn))))
    turn[job] = label


@opaque
def follow_the_rule(graph: Graph, label: Sequence[int], link: Table) -> bool:
    """Of two jobs that end their chains, the one with the higher label has no lower successors."""
    return all(
        makes_up_for(graph, label, u, z, v)
        for u in marked(len(label))
        for z in marked(len(label))
        for v in marked(len(label))
        if link[u] < 0 and link[z] < 0 and label[u] >= label[z] and not graph.chained[v]
    )


@lemma()
def labels_by_rank(
    graph: Graph, label: Sequence[int], link: Table, rank: Sequence[int], turn: Sequence[int]
) -> None:
    """Labels that are given in the order of the ranks follow the rule."""
    reveals(is_ranked, follow_the_rule)
    requires(is_ranked(graph, rank, turn), len(turn) == len(label))
    requires(
        all(
            label[j] > 0 and turn[j] == (0 if graph.chained[j] else label[j])
            for j in range(len(label))
        )
    )
    requires(
        all(
            rank[u] >= rank[z]
            for u in marked(len(label))
            for z in marked(len(label))
            if link[u] < 0 and link[z] < 0 and label[u] >= label[z]
        )
    )
    ensures(follow_the_rule(graph, label, link))


@definition
def is_arc(graph: Graph, arc: int, earlier: int, later: int) -> bool:
    return (
        0 <= arc < len(graph.before) and graph.before[arc] == earlier and graph.after[arc] == later
    )


@lemma()
def arcs_into(graph: Graph, job: int) -> list[int]:
    """Each predecessor of a job has one arc to it, and any other job gets -1."""
    result = declared(list[int])
    reveals(has_arc, are_distinct)
    requires(
        are_distinct(graph.before, graph.after), are_below(graph.before, 0, len(graph.chained))
    )
    ensures(
        all(
            is_arc(graph, result[j], j, job) if precedes(graph, j, job) else result[j] == -1
            for j in marked(len(graph.chained))
        )
    )
    ensures(
        all(
            precedes(graph, graph.before[a], job) and result[graph.before[a]] == a
            for a in range(len(graph.before))
            if graph.after[a] == job
        )
    )
    found = [-1] * len(graph.chained)
    for arc in range(len(graph.before)):
        invariant(all(found[j] == -1 or is_arc(graph, found[j], j, job) for j in range(len(found))))
        invariant(all(found[graph.before[a]] == a for a in range(arc) if graph.after[a] == job))
        if graph.after[arc] == job:
            found[graph.before[arc]] = arc
    return found


@lemma()
def chain_arc(graph: Graph, job: int) -> int:
    """The arc into a chained job shares neither end with another."""
    result = declared(int)
    reveals(has_chains)
    requires(has_chains(graph), 0 <= job < len(graph.chained), graph.chained[job])
    ensures(0 <= result < len(graph.after), graph.after[result] == job)
    ensures(
        all(
            graph.before[a] != graph.before[result] and graph.after[a] != job
            for a in range(len(graph.after))
            if a != result
        )
    )
    mark(job)
    for arc in range(len(graph.after)):
        invariant(all(graph.after[a] != job for a in range(arc)))
        if graph.after[arc] == job:
            mark(arc)
            for other in range(len(graph.after)):
                invariant(
                    all(graph.before[a] != graph.before[arc] for a in range(other) if a != arc)
                )
                assert other == arc or graph.after[other] != job
            return arc
    return -1
