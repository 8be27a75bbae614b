"""The layers of a list schedule by lexicographic labels are joined, as the checker asks."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.delays.layers import NO_LAYER
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import arc_of
from schedproof.proofs.all_sizes.contracts.delays.joined_layers import (
    are_joined,
    has_gap,
    holds_gap,
    is_first,
    is_last,
    is_layering,
    is_outer,
    must_join,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.closers import (
    closer_precedes_opener,
    has_successors_behind,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.cuts import (
    Cuts,
    are_numbered,
    below,
    is_cut_up,
    least_label,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.history import are_tasks
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.openers import (
    Run,
    are_lower_behind,
    is_layer,
    is_ordered,
    is_run,
    labels_fall,
    opens,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.reduced_graph import come_from
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    requires,
    reveals,
)


class Layering(NamedTuple):
    """`number` is what `critical_layers` returns, and `layer` the same as the checker counts."""

    number: Sequence[int]
    cuts: Cuts
    layer: Sequence[int]
    origin: Sequence[int]


@definition
def are_renumbered(number: Sequence[int], layer: Sequence[int], depth: int, jobs: int) -> bool:
    return all(layer[j] == (depth - number[j] if number[j] else NO_LAYER) for j in range(jobs))


@definition
def is_cut_run(run: Run, layering: Layering) -> bool:
    return (
        is_run(run)
        and is_ordered(run)
        and len(layering.number) == len(layering.layer) == len(run.tail)
        and is_cut_up(run.pieces, run.tasks.label, run.tail, layering.number, layering.cuts)
        and are_renumbered(layering.number, layering.layer, len(layering.cuts.top), len(run.tail))
    )


@definition
def least_at(run: Run, cuts: Cuts, index: int) -> int:
    return least_label(run.pieces, run.tasks.label, run.tail, cuts.top[index])


@lemma()
def cut_is_layer(run: Run, layering: Layering, index: int) -> None:
    """All that runs behind a stretch has lower labels."""
    reveals(is_cut_up)
    requires(is_cut_run(run, layering), 0 <= index < len(layering.cuts.top))
    ensures(
        is_layer(
            run,
            layering.cuts.bottom[index],
            layering.cuts.top[index],
            least_at(run, layering.cuts, index),
        )
    )
    ensures(
        are_numbered(
            run.pieces,
            layering.number,
            layering.cuts.bottom[index],
            layering.cuts.top[index],
            index + 1,
        )
    )
    ensures(
        layering.cuts.top[0] == run.pieces.used - 1,
        (layering.cuts.top[index] < run.pieces.used - 1) == (index > 0),
    )
    ensures(
        below(run.pieces, layering.cuts.bottom[index])
        == (layering.cuts.top[index + 1] if index + 1 < len(layering.cuts.top) else -1)
    )
    cuts = layering.cuts
    mark(0, index, index + 1)
    for earlier in range(index):
        invariant(are_lower_behind(run, cuts.top[earlier], least_at(run, cuts, earlier)))
        mark(earlier, earlier + 1)
        labels_fall(run, cuts.bottom[earlier], cuts.top[earlier], least_at(run, cuts, earlier))


@definition
def end_within(run: Run, layer: Sequence[int], own: int, low: int, high: int, jobs: int) -> bool:
    return all((layer[j] == own) == (low <= run.log.final[j] <= high) for j in range(jobs))


@lemma()
def members_of_cut(run: Run, layering: Layering, index: int) -> None:
    """A layer has the jobs that end in its stretch."""
    reveals(is_cut_up)
    requires(is_cut_run(run, layering), 0 <= index < len(layering.cuts.top))
    ensures(are_below(layering.number, 0, len(layering.cuts.top) + 1))
    ensures(
        end_within(
            run,
            layering.layer,
            len(layering.cuts.top) - 1 - index,
            layering.cuts.bottom[index],
            layering.cuts.top[index],
            len(run.tail),
        )
    )
    cuts, number, final = layering.cuts, layering.number, run.log.final
    for job in range(len(number)):
        invariant(
            end_within(
                run,
                layering.layer,
                len(cuts.top) - 1 - index,
                cuts.bottom[index],
                cuts.top[index],
                job,
            )
        )
        mark(job, index, final[job])
        if number[job] > 0:
            cut_is_layer(run, layering, number[job] - 1)
            mark(number[job] - 1, cuts.seat[job])
            assert cuts.bottom[number[job] - 1] <= final[job] <= cuts.top[number[job] - 1]


@definition
def stands_for(columns: Columns, run: Run, origin: Sequence[int]) -> bool:
    return (
        columns.scale == 1
        and have_columns(columns, run.tasks.duration, run.tasks.release, run.tail)
        and come_from(
            columns.before,
            columns.after,
            columns.delay,
            run.tasks.graph,
            origin,
            len(run.tasks.graph.before),
        )
    )


@definition
def have_columns(
    columns: Columns, duration: Sequence[int], release: Sequence[int], tail: Sequence[int]
) -> bool:
    return len(columns.duration) == len(duration) == len(release) == len(tail) and all(
        columns.duration[j] == duration[j]
        and columns.release[j] == release[j]
        and columns.tail[j] == tail[j]
        for j in range(len(duration))
    )


@lemma()
def outer_job(
    columns: Columns, run: Run, layering: Layering, low: int, high: int, job: int
) -> None:
    """A job that is first or last by the given arcs is so by the reduced ones."""
    reveals(is_outer)
    requires(are_tasks(run.tasks), is_ordered(run), stands_for(columns, run, layering.origin))
    requires(len(columns.before) == len(columns.after))
    requires(
        0 <= job < len(run.tail),
        end_within(run, layering.layer, layering.layer[job], low, high, len(run.tail)),
    )
    ensures(not is_first(columns, layering.layer, job) or opens(run, low, high, job))
    ensures(not is_last(columns, layering.layer, job) or has_successors_behind(run, high, job))


@definition
def is_solved(columns: Columns, run: Run, layering: Layering) -> bool:
    return (
        is_cut_run(run, layering)
        and stands_for(columns, run, layering.origin)
        and len(columns.before) == len(columns.after)
    )


@lemma()
def pair_is_joined(
    columns: Columns, run: Run, layering: Layering, closer: int, opener: int
) -> None:
    """A given arc with a delay joins each last job of a layer to each first job of the next."""
    reveals(has_gap)
    requires(
        is_solved(columns, run, layering), 0 <= closer < len(run.tail), 0 <= opener < len(run.tail)
    )
    requires(
        are_below(layering.number, 0, len(layering.cuts.top) + 1),
        layering.layer[closer] + 1 == layering.layer[opener],
    )
    requires(is_last(columns, layering.layer, closer), is_first(columns, layering.layer, opener))
    ensures(has_gap(columns, closer, opener))
    cuts, index = layering.cuts, layering.number[opener] - 1
    cut_is_layer(run, layering, index)
    cut_is_layer(run, layering, index + 1)
    members_of_cut(run, layering, index)
    members_of_cut(run, layering, index + 1)
    outer_job(columns, run, layering, cuts.bottom[index], cuts.top[index], opener)
    outer_job(columns, run, layering, cuts.bottom[index + 1], cuts.top[index + 1], closer)
    mark(closer, run.log.final[closer])
    closer_precedes_opener(
        run, cuts.bottom[index], cuts.top[index], least_at(run, cuts, index), closer, opener
    )
    arc = layering.origin[arc_of(run.tasks.graph.before, run.tasks.graph.after, closer, opener)]
    assert holds_gap(columns, arc, closer, opener)


@lemma()
def layers_are_joined(columns: Columns, run: Run, layering: Layering) -> None:
    """No layer is empty, and each is joined to the next."""
    requires(is_solved(columns, run, layering), len(layering.cuts.top) > 0)
    ensures(is_layering(columns, layering.layer, len(layering.cuts.top)))
    ensures(are_joined(columns, layering.layer, len(layering.cuts.top)))
    cuts, layer, depth = layering.cuts, layering.layer, len(layering.cuts.top)
    members_of_cut(run, layering, 0)
    for own in range(depth):
        invariant(all(any(layer[j] == i for j in range(len(layer))) for i in marked(own)))
        cut_is_layer(run, layering, depth - 1 - own)
        members_of_cut(run, layering, depth - 1 - own)
        piece = cuts.top[depth - 1 - own]
        mark(piece, run.pieces.job[piece], run.log.final[run.pieces.job[piece]])
        assert layer[run.pieces.job[piece]] == own
    for closer in range(len(layer)):
        invariant(
            all(
                has_gap(columns, i, j)
                for i in marked(closer)
                for j in marked(len(layer))
                if must_join(columns, layer, i, j)
            )
        )
        for opener in range(len(layer)):
            invariant(
                all(
                    has_gap(columns, closer, j)
                    for j in marked(opener)
                    if must_join(columns, layer, closer, j)
                )
            )
            if must_join(columns, layer, closer, opener):
                pair_is_joined(columns, run, layering, closer, opener)
