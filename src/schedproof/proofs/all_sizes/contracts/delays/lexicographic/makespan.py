"""The makespan of LOS is no more than the bound of its layers (Finta and Liu, equation 1)."""

from collections.abc import Sequence

from schedproof.checker.delays.layers import NO_LAYER
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.algorithms.arcs import occurrences
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, give_all, units_given
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.delays.joined_layers import (
    all_credit,
    chain_bound,
    closes_early,
    is_first,
    is_last,
    opens_late,
    units,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.closers import has_successors_behind
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.cuts import below
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.history import end_ahead_of
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.labels import is_final
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.openers import (
    Run,
    is_ordered,
    is_run,
    opener_above,
    opener_waits,
    opens_at_once,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.tight_layers import (
    Layering,
    cut_is_layer,
    have_columns,
    is_cut_run,
    is_solved,
    least_at,
    members_of_cut,
    outer_job,
)
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    requires,
    summation,
)


@lemma()
def release_is_a_gap(columns: Columns, run: Run, layering: Layering) -> None:
    """If the opening layer does not start at time 0, all its first jobs are released at 1."""
    requires(is_solved(columns, run, layering), len(layering.cuts.top) > 0)
    ensures(
        opens_at_once(run.pieces, layering.cuts.bottom[len(layering.cuts.top) - 1])
        or opens_late(columns, layering.layer, len(run.tail))
    )
    cuts, layer, index = layering.cuts, layering.layer, len(layering.cuts.top) - 1
    cut_is_layer(run, layering, index)
    members_of_cut(run, layering, index)
    for job in range(len(layer)):
        invariant(opens_at_once(run.pieces, cuts.bottom[index]) or opens_late(columns, layer, job))
        if layer[job] == 0 and is_first(columns, layer, job):
            outer_job(columns, run, layering, cuts.bottom[index], cuts.top[index], job)
            opener_waits(run, cuts.bottom[index], cuts.top[index], least_at(run, cuts, index), job)


@lemma()
def final_job(run: Run, job: int) -> None:
    """A job whose successors would all end behind the last piece has none."""
    requires(
        is_run(run),
        is_ordered(run),
        0 <= job < len(run.tail),
        has_successors_behind(run, run.pieces.used - 1, job),
    )
    ensures(is_final(run.tasks.graph, job), run.link[job] < 0)
    mark(job)
    for arc in range(len(run.tasks.graph.before)):
        invariant(occurrences(run.tasks.graph.before, job, arc) == 0)


@lemma()
def tail_is_a_gap(columns: Columns, run: Run, layering: Layering) -> None:
    """If the job that ends last has a tail, so has each last job of the closing layer."""
    requires(is_solved(columns, run, layering), len(layering.cuts.top) > 0)
    ensures(
        run.tail[run.pieces.job[run.pieces.used - 1]] <= 0
        or closes_early(columns, layering.layer, len(layering.cuts.top), len(run.tail))
    )
    cuts, layer, ending = layering.cuts, layering.layer, run.pieces.job[run.pieces.used - 1]
    cut_is_layer(run, layering, 0)
    members_of_cut(run, layering, 0)
    mark(run.pieces.used - 1, ending)
    final_job(run, ending)
    for job in range(len(layer)):
        invariant(run.tail[ending] <= 0 or closes_early(columns, layer, len(cuts.top), job))
        if layer[job] == len(cuts.top) - 1 and is_last(columns, layer, job):
            outer_job(columns, run, layering, cuts.bottom[0], cuts.top[0], job)
            final_job(run, job)
            mark(job, run.log.final[job])


@definition
def piece_credit(pieces: Pieces, preemptive: int, layer: Sequence[int], piece: int) -> int:
    return (
        pieces.end[piece] - pieces.start[piece]
        if layer[pieces.job[piece]] != NO_LAYER
        else 0
        if preemptive
        else pieces.end[piece] - pieces.start[piece] - 1
    )


@summation
def credit_earned(
    pieces: Pieces, preemptive: int, layer: Sequence[int], jobs: int, count: int
) -> int:
    return sum(
        piece_credit(pieces, preemptive, layer, k) for k in range(count) if pieces.job[k] < jobs
    )


@lemma()
def credit_by_pieces(columns: Columns, run: Run, layer: Sequence[int]) -> None:
    """The pieces earn no more than their jobs' credits, since each job has one."""
    requires(is_ordered(run), give_all(run.pieces, run.tasks.duration), columns.scale == 1)
    requires(have_columns(columns, run.tasks.duration, run.tasks.release, run.tail))
    ensures(
        credit_earned(run.pieces, run.tasks.preemptive, layer, len(run.tail), run.pieces.used)
        <= all_credit(columns, run.tasks.preemptive != 0, layer, len(run.tail))
    )
    pieces, preemptive = run.pieces, run.tasks.preemptive
    for k in range(pieces.used):
        invariant(credit_earned(pieces, preemptive, layer, 0, k) == 0)
    for job in range(len(run.tail)):
        invariant(
            credit_earned(pieces, preemptive, layer, job, pieces.used)
            <= all_credit(columns, preemptive != 0, layer, job)
        )
        mark(job)
        for k in range(pieces.used):
            invariant(
                credit_earned(pieces, preemptive, layer, job + 1, k)
                - credit_earned(pieces, preemptive, layer, job, k)
                <= (
                    units_given(pieces, job, k)
                    if layer[job] != NO_LAYER
                    else 0
                    if preemptive
                    else units_given(pieces, job, k) - (run.log.final[job] < k)
                )
            )


@definition
def time_unearned(run: Run, layer: Sequence[int], count: int) -> int:
    """The time that so many pieces take beyond their credit."""
    return end_ahead_of(run.pieces, count) - credit_earned(
        run.pieces, run.tasks.preemptive, layer, len(run.tail), count
    )


@lemma()
def layer_takes_one_gap(run: Run, layering: Layering, index: int) -> None:
    """A layer and the time ahead of it take one unit beyond their credit, or none from time 0."""
    requires(is_cut_run(run, layering), 0 <= index < len(layering.cuts.top))
    ensures(
        time_unearned(run, layering.layer, layering.cuts.top[index] + 1)
        <= time_unearned(run, layering.layer, below(run.pieces, layering.cuts.bottom[index]) + 1)
        + (not opens_at_once(run.pieces, layering.cuts.bottom[index]))
    )
    pieces, layer, low, high = (
        run.pieces,
        layering.layer,
        layering.cuts.bottom[index],
        layering.cuts.top[index],
    )
    cut_is_layer(run, layering, index)
    members_of_cut(run, layering, index)
    mark(low, high, pieces.job[high], run.log.final[pieces.job[high]])
    opener_waits(
        run,
        low,
        high,
        least_at(run, layering.cuts, index),
        opener_above(run, low, high, pieces.job[high]),
    )
    limit = time_unearned(run, layer, below(pieces, low) + 1) + (not opens_at_once(pieces, low))
    assert pieces.start[low] - end_ahead_of(pieces, low) + time_unearned(run, layer, low) <= limit
    for piece in range(low, high):
        invariant(time_unearned(run, layer, piece + 1) <= limit)
        mark(piece, piece + 1)


@lemma()
def bound_is_met(columns: Columns, run: Run, layering: Layering) -> None:
    """The last piece and its tail end by the gaps and the credits."""
    requires(is_solved(columns, run, layering), len(layering.cuts.top) > 0)
    requires(give_all(run.pieces, run.tasks.duration), are_below(run.tail, 0, 2))
    ensures(
        makespan_of(run.pieces, run.tail)
        <= chain_bound(columns, run.tasks.preemptive != 0, layering.layer, len(layering.cuts.top))
    )
    cuts, layer, last = layering.cuts, layering.layer, len(layering.cuts.top) - 1
    cut_is_layer(run, layering, last)
    for index in range(last):
        invariant(
            time_unearned(run, layer, run.pieces.used)
            <= time_unearned(run, layer, cuts.top[index] + 1) + units(1, index)
        )
        cut_is_layer(run, layering, index)
        layer_takes_one_gap(run, layering, index)
    layer_takes_one_gap(run, layering, last)
    release_is_a_gap(columns, run, layering)
    tail_is_a_gap(columns, run, layering)
    credit_by_pieces(columns, run, layer)


@definition
def makespan_of(pieces: Pieces, tail: Sequence[int]) -> int:
    return pieces.end[pieces.used - 1] + tail[pieces.job[pieces.used - 1]]
