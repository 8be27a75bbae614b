"""The jobs that open a layer wait for the job that ends the layer before.

A job opens a stretch of pieces if it ends in it and no predecessor does. It was not available one
unit ahead of the stretch, so the job that ended then precedes it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, are_pieces
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import (
    arc_of,
    has_arc,
    has_own_arcs,
    list_arcs,
)
from schedproof.proofs.all_sizes.contracts.delays.graphs.paths import leads
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.cuts import (
    below,
    has_filler,
    is_stretch,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.history import (
    Log,
    Tasks,
    are_tasks,
    end_ahead_of,
    is_history,
    is_over,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.labels import is_labelling
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import Graph, precedes
from schedproof.proofs.all_sizes.language import (
    Table,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    opaque,
    requires,
    reveals,
)


class Run(NamedTuple):
    """A finished list schedule. `link` is the ghost of its labels, and `reach` has the paths."""

    tasks: Tasks
    tail: Sequence[int]
    pieces: Pieces
    log: Log
    link: Table
    reach: Table


@opaque
def has_no_shortcut(graph: Graph, reach: Table) -> bool:
    return all(
        leads(reach, len(graph.chained), i, j)
        and (
            not leads(reach, len(graph.chained), j, k)
            or (leads(reach, len(graph.chained), i, k) and not precedes(graph, i, k))
        )
        for i in marked(len(graph.chained))
        for j in marked(len(graph.chained))
        for k in marked(len(graph.chained))
        if precedes(graph, i, j)
    )


@definition
def is_run(run: Run) -> bool:
    return (
        are_tasks(run.tasks)
        and is_history(run.tasks, run.pieces, run.log)
        and is_over(run.log, len(run.tail))
        and len(run.tasks.duration) == len(run.tail)
        and is_labelling(run.tasks.graph, run.tail, run.tasks.label, run.link)
        and has_no_shortcut(run.tasks.graph, run.reach)
    )


@lemma()
def order_of_run(run: Run) -> None:
    """Each job has a final piece, behind its other pieces and behind its predecessors."""
    reveals(is_history)
    requires(is_run(run))
    ensures(is_ordered(run))
    graph, final = run.tasks.graph, run.log.final
    mark(0)
    list_arcs(graph.before, graph.after)
    for arc in range(len(graph.after)):
        invariant(all(final[graph.before[a]] < final[graph.after[a]] for a in range(arc)))
        mark(graph.after[arc], final[graph.before[arc]], final[graph.after[arc]])
    for job in range(len(run.tail)):
        invariant(all(0 <= final[j] < run.pieces.used for j in range(job)))
        mark(job)


@definition
def is_ordered(run: Run) -> bool:
    return (
        run.pieces.used > 0
        and are_pieces(run.pieces, len(run.tail))
        and all(k <= run.log.final[run.pieces.job[k]] for k in marked(run.pieces.used))
        and all(0 <= run.log.final[j] < run.pieces.used for j in range(len(run.tail)))
        and all(run.pieces.job[run.log.final[j]] == j for j in marked(len(run.tail)))
        and all(
            run.log.final[run.tasks.graph.before[a]] < run.log.final[run.tasks.graph.after[a]]
            for a in range(len(run.tasks.graph.after))
        )
        and has_own_arcs(run.tasks.graph.before, run.tasks.graph.after)
    )


@definition
def are_lower_behind(run: Run, high: int, least: int) -> bool:
    return all(
        run.tasks.label[run.pieces.job[k]] < least for k in marked(high + 1, run.pieces.used)
    )


@definition
def is_layer(run: Run, low: int, high: int, least: int) -> bool:
    return is_stretch(run.pieces, run.tasks.label, low, high, least) and are_lower_behind(
        run, high, least
    )


@definition
def opens(run: Run, low: int, high: int, job: int) -> bool:
    return (
        0 <= job < len(run.tail)
        and low <= run.log.final[job] <= high
        and all(
            run.log.final[run.tasks.graph.before[a]] < low
            for a in range(len(run.tasks.graph.after))
            if run.tasks.graph.after[a] == job
        )
    )


@definition
def opens_at_once(pieces: Pieces, low: int) -> bool:
    return low == 0 == pieces.start[0]


@definition
def fills_one_unit(run: Run, low: int) -> bool:
    """The time ahead of a stretch is one unit, or a whole job that may not be interrupted."""
    return run.pieces.start[low] == end_ahead_of(run.pieces, below(run.pieces, low) + 1) + (
        run.pieces.end[low - 1] - run.pieces.start[low - 1]
        if has_filler(run.pieces, low) and not run.tasks.preemptive
        else 1
    )


@lemma()
def opener_waits(run: Run, low: int, high: int, least: int, job: int) -> None:
    """A job that opens a layer waits for the end of the layer before, or else for its release."""
    reveals(is_history, has_arc)
    requires(is_run(run), is_layer(run, low, high, least), opens(run, low, high, job))
    ensures(opens_at_once(run.pieces, low) or fills_one_unit(run, low))
    ensures(
        opens_at_once(run.pieces, low) or run.tasks.release[job] == 1
        if below(run.pieces, low) < 0
        else precedes(run.tasks.graph, run.pieces.job[below(run.pieces, low)], job)
        and not run.tasks.graph.chained[job]
        and run.log.final[run.pieces.job[below(run.pieces, low)]] == below(run.pieces, low)
    )
    pieces, log, last = run.pieces, run.log, below(run.pieces, low)
    mark(job, log.final[job], low, low - 1, last)
    assert run.tasks.label[job] >= least
    if log.cause[job] >= 0:
        piece = log.final[run.tasks.graph.before[log.cause[job]]]
        mark(piece)
        assert piece <= last
        assert piece == last or pieces.end[piece] <= pieces.start[last]
    assert log.ready[job] <= end_ahead_of(pieces, last + 1) + 1
    assert end_ahead_of(pieces, last + 1) <= pieces.start[last + 1]


@lemma()
def opener_above(run: Run, low: int, high: int, job: int) -> int:
    """A job that ends in a stretch opens it, or has an ancestor that does."""
    result = declared(int)
    reveals(has_no_shortcut)
    requires(
        is_run(run), is_ordered(run), 0 <= job < len(run.tail), low <= run.log.final[job] <= high
    )
    ensures(opens(run, low, high, result), run.tasks.label[result] >= run.tasks.label[job])
    ensures(result == job or leads(run.reach, len(run.tail), result, job))
    graph, final, top = run.tasks.graph, run.log.final, job
    while not opens(run, low, high, top):
        invariant(
            0 <= top < len(run.tail),
            low <= final[top] <= high,
            run.tasks.label[top] >= run.tasks.label[job],
        )
        invariant(top == job or leads(run.reach, len(run.tail), top, job))
        decreases(final[top])
        arc = 0
        while graph.after[arc] != top or final[graph.before[arc]] < low:
            invariant(0 <= arc < len(graph.after))
            invariant(
                all(final[graph.before[a]] < low for a in range(arc) if graph.after[a] == top)
            )
            decreases(len(graph.after) - arc)
            arc += 1
        mark(graph.before[arc], top, job)
        top = graph.before[arc]
    return top


@lemma()
def labels_fall(run: Run, low: int, high: int, least: int) -> None:
    """The job that ends ahead of a layer has a higher label than all that runs later."""
    requires(
        is_run(run), is_ordered(run), is_layer(run, low, high, least), below(run.pieces, low) >= 0
    )
    ensures(
        are_lower_behind(
            run, below(run.pieces, low), run.tasks.label[run.pieces.job[below(run.pieces, low)]]
        )
    )
    job, label, last = run.pieces.job, run.tasks.label, below(run.pieces, low)
    for piece in range(low, high + 1):
        invariant(all(label[job[k]] < label[job[last]] for k in range(low, piece)))
        mark(piece, job[piece], run.log.final[job[piece]])
        opener = opener_above(run, low, high, job[piece])
        opener_waits(run, low, high, least, opener)
        arc_of(run.tasks.graph.before, run.tasks.graph.after, job[last], opener)
    mark(low)
    assert least <= label[job[low]] < label[job[last]]
