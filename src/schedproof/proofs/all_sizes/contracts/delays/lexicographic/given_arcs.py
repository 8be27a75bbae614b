"""A schedule that keeps the reduced arcs keeps the arcs as given."""

from collections.abc import Sequence

from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import arc_of, list_arcs
from schedproof.proofs.all_sizes.contracts.delays.graphs.paths import (
    kinds_of_path,
    leads,
    paths_go_deeper,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import Graph, precedes
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.reduced_graph import (
    Arcs,
    is_reduced_to,
    job_between,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    requires,
)


@definition
def is_obeyed(graph: Graph, ready: Table, finish: Sequence[int], earlier: int, later: int) -> bool:
    return finish[earlier] + (0 if graph.chained[later] else 1) <= ready[later]


@lemma()
def given_arcs_hold(arcs: Arcs, graph: Graph, ready: Table, finish: Sequence[int]) -> None:
    """A schedule that keeps the reduced arcs keeps the given ones, since every job takes time."""
    requires(is_reduced_to(arcs, graph), all(ready[j] < finish[j] for j in range(len(arcs.depth))))
    requires(
        all(
            is_obeyed(graph, ready, finish, graph.before[k], graph.after[k])
            for k in range(len(graph.before))
        )
    )
    ensures(
        all(
            finish[arcs.before[a]] + arcs.delay[a] <= ready[arcs.after[a]]
            for a in range(len(arcs.before))
        )
    )
    before, after, reach, depth, count = (
        arcs.before,
        arcs.after,
        arcs.reach,
        arcs.depth,
        len(arcs.depth),
    )
    list_arcs(before, after)
    kinds_of_path(before, after, reach, count)
    paths_go_deeper(before, after, reach, depth, len(before) + 1)
    for span in range(len(before) + 1):
        invariant(
            all(
                is_obeyed(graph, ready, finish, i, j)
                for i in marked(count)
                for j in marked(count)
                if leads(reach, count, i, j) and depth[j] - depth[i] < span
            )
        )
        for earlier in range(count):
            invariant(
                all(
                    is_obeyed(graph, ready, finish, i, j)
                    for i in marked(earlier)
                    for j in marked(count)
                    if leads(reach, count, i, j) and depth[j] - depth[i] == span
                )
            )
            for later in range(count):
                invariant(
                    all(
                        is_obeyed(graph, ready, finish, earlier, j)
                        for j in marked(later)
                        if leads(reach, count, earlier, j) and depth[j] - depth[earlier] == span
                    )
                )
                mark(earlier, later)
                if precedes(graph, earlier, later):
                    arc_of(graph.before, graph.after, earlier, later)
                elif leads(reach, count, earlier, later):
                    between = after[job_between(arcs, earlier, later)]
                    mark(between)
                    assert leads(reach, count, earlier, between)
    for arc in range(len(before)):
        invariant(all(finish[before[a]] + arcs.delay[a] <= ready[after[a]] for a in range(arc)))
        mark(before[arc], after[arc])
        assert leads(reach, count, before[arc], after[arc])
