"""The heart of Theorem 2: each job that closes a layer precedes each job that opens the next.

A job of a higher label than the one that ends the layer has no lower successors. It could make up
for a missing opener only by an implied arc.
"""

from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import arc_of
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.cuts import below
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.openers import (
    Run,
    are_lower_behind,
    has_no_shortcut,
    is_layer,
    is_ordered,
    is_run,
    labels_fall,
    opener_above,
    opener_waits,
    opens,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import (
    follow_the_rule,
    is_own,
    precedes,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    requires,
    reveals,
)


@lemma()
def own_successor(run: Run, higher: int, lower: int, successor: int) -> int:
    """A job that lacks a successor of one of lower label has a higher successor to itself."""
    result = declared(int)
    reveals(follow_the_rule)
    requires(
        is_run(run),
        0 <= higher < len(run.tail),
        0 <= lower < len(run.tail),
        0 <= successor < len(run.tail),
    )
    requires(
        run.link[higher] < 0, run.link[lower] < 0, run.tasks.label[higher] >= run.tasks.label[lower]
    )
    requires(precedes(run.tasks.graph, lower, successor), not run.tasks.graph.chained[successor])
    ensures(
        precedes(run.tasks.graph, higher, successor)
        if result < 0
        else result < len(run.tail)
        and is_own(run.tasks.graph, run.tasks.label, higher, lower, successor, result)
    )
    mark(higher, lower, successor)
    for job in range(len(run.tail)):
        invariant(
            all(
                not is_own(run.tasks.graph, run.tasks.label, higher, lower, successor, w)
                for w in range(job)
            )
        )
        if is_own(run.tasks.graph, run.tasks.label, higher, lower, successor, job):
            return job
    return -1


@definition
def closes(run: Run, last: int, job: int) -> bool:
    """The job ends by this piece, with no lower label, and none of its successors does."""
    return (
        0 <= job < len(run.tail)
        and run.log.final[job] <= last
        and run.tasks.label[job] >= run.tasks.label[run.pieces.job[last]]
        and has_successors_behind(run, last, job)
    )


@definition
def has_successors_behind(run: Run, last: int, job: int) -> bool:
    return all(
        run.log.final[run.tasks.graph.after[a]] > last
        for a in range(len(run.tasks.graph.after))
        if run.tasks.graph.before[a] == job
    )


@lemma()
def closer_ends_chain(run: Run, last: int, job: int) -> None:
    """The next job of its chain would have the same label, and so run in the same layer."""
    requires(is_run(run), is_ordered(run), 0 <= last < run.pieces.used, closes(run, last, job))
    requires(are_lower_behind(run, last, run.tasks.label[run.pieces.job[last]]))
    ensures(run.link[job] < 0)
    mark(job)
    if run.link[job] >= 0:
        mark(
            run.tasks.graph.after[run.link[job]],
            run.log.final[run.tasks.graph.after[run.link[job]]],
        )


@lemma()
def closer_precedes_opener(
    run: Run, low: int, high: int, least: int, closer: int, opener: int
) -> None:
    """An arc that is no part of a chain joins the two.

    An opener that the closer misses would give another of a higher label, without end.
    """
    reveals(has_no_shortcut)
    requires(
        is_run(run), is_ordered(run), is_layer(run, low, high, least), below(run.pieces, low) >= 0
    )
    requires(closes(run, below(run.pieces, low), closer), opens(run, low, high, opener))
    ensures(precedes(run.tasks.graph, closer, opener), not run.tasks.graph.chained[opener])
    graph, label, final, last = (
        run.tasks.graph,
        run.tasks.label,
        run.log.final,
        below(run.pieces, low),
    )
    ending, missed = run.pieces.job[last], opener
    labels_fall(run, low, high, least)
    opener_waits(run, low, high, least, opener)
    closer_ends_chain(run, last, closer)
    closer_ends_chain(run, last, ending)
    own = own_successor(run, closer, ending, missed)
    while not precedes(graph, closer, missed):
        invariant(
            opens(run, low, high, missed),
            precedes(graph, closer, opener) == precedes(graph, closer, missed),
        )
        invariant(
            precedes(graph, closer, missed)
            or (0 <= own < len(label) and is_own(graph, label, closer, ending, missed, own))
        )
        decreases(len(label) - label[missed])
        arc_of(graph.before, graph.after, closer, own)
        mark(missed, final[missed], own, final[own])
        assert low <= final[own] <= high
        missed = opener_above(run, low, high, own)
        opener_waits(run, low, high, least, missed)
        mark(closer, missed)
        own = own_successor(run, closer, ending, missed)
