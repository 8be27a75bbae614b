"""`critical_layers` cuts the pieces into stretches, the last first, and numbers their jobs."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.delays.lexicographic import critical_layers
from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, are_pieces
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    loop,
    marked,
    opaque,
    requires,
    resizes,
    reveals,
)


class Cuts(NamedTuple):
    """Layer i + 1 has the pieces from `bottom[i]` to `top[i]`, and `seat` has one of each job's."""

    top: list[int]
    bottom: list[int]
    seat: Table


@definition
def has_filler(pieces: Pieces, low: int) -> bool:
    return low > 0 and pieces.end[low - 1] == pieces.start[low]


@definition
def below(pieces: Pieces, low: int) -> int:
    """The last piece ahead of the idle time or the filler that precedes a piece, or -1."""
    return low - 1 - has_filler(pieces, low)


@definition
def is_stretch(pieces: Pieces, label: Sequence[int], low: int, high: int, least: int) -> bool:
    """The pieces from `low` to `high` have no label below `least`, and a filler ahead has."""
    return (
        0 <= low <= high < pieces.used
        and all(label[pieces.job[k]] >= least for k in marked(low, high + 1))
        and (not has_filler(pieces, low) or label[pieces.job[low - 1]] < least)
    )


@definition
def least_label(pieces: Pieces, label: Sequence[int], tail: Sequence[int], high: int) -> int:
    return label[pieces.job[high]] if high < pieces.used - 1 or tail[pieces.job[high]] > 0 else 0


@definition
def are_numbered(pieces: Pieces, layer: Sequence[int], low: int, high: int, number: int) -> bool:
    return all(
        layer[pieces.job[k]] >= number and (k == high or pieces.end[k] == pieces.start[k + 1])
        for k in marked(low, high + 1)
    )


@definition
def are_cuts(
    pieces: Pieces,
    label: Sequence[int],
    tail: Sequence[int],
    layer: Sequence[int],
    cuts: Cuts,
    count: int,
) -> bool:
    return all(
        is_stretch(
            pieces,
            label,
            cuts.bottom[i],
            cuts.top[i],
            least_label(pieces, label, tail, cuts.top[i]),
        )
        and are_numbered(pieces, layer, cuts.bottom[i], cuts.top[i], i + 1)
        and cuts.top[i] == (below(pieces, cuts.bottom[i - 1]) if i > 0 else pieces.used - 1)
        and (i == 0 or cuts.top[i] < pieces.used - 1)
        for i in marked(count)
    ) and all(cuts.top[k] < cuts.bottom[i] for k in marked(count) for i in marked(k))


@definition
def are_seated(pieces: Pieces, layer: Sequence[int], cuts: Cuts) -> bool:
    return are_below(layer, 0, len(cuts.top) + 1) and all(
        cuts.bottom[layer[j] - 1] <= cuts.seat[j] <= cuts.top[layer[j] - 1]
        and pieces.job[cuts.seat[j]] == j
        for j in marked(len(layer))
        if layer[j] > 0
    )


@opaque
def is_cut_up(
    pieces: Pieces, label: Sequence[int], tail: Sequence[int], layer: Sequence[int], cuts: Cuts
) -> bool:
    return (
        0 < len(cuts.top) == len(cuts.bottom)
        and are_cuts(pieces, label, tail, layer, cuts, len(cuts.top))
        and are_seated(pieces, layer, cuts)
        and below(pieces, cuts.bottom[len(cuts.top) - 1]) == -1
    )


@contract(critical_layers)
def cutting(
    pieces: int, job: Ints, start: Ints, end: Ints, label: Ints, tail: Ints, *, cuts: Cuts
) -> None:
    """Each layer goes back from its last piece for as long as the labels are no lower."""
    result = layer = declared(list[int])
    number = piece = least = time = declared(int)
    reveals(is_cut_up)
    requires(
        pieces > 0, are_pieces(Pieces(job, start, end, pieces), len(label)), len(tail) == len(label)
    )
    requires(all(label[j] >= 0 for j in range(len(label))), not cuts.top, not cuts.bottom)
    resizes(cuts)
    ensures(len(result) == len(label), len(cuts.top) > 0)
    ensures(is_cut_up(Pieces(job, start, end, pieces), label, tail, result, cuts))
    with ahead_of("while piece", 0):
        plan = Pieces(job, start, end, pieces)
    with loop("while piece", 0):
        invariant(number == len(cuts.top) == len(cuts.bottom), -1 <= piece < pieces - (number > 0))
        invariant(piece == (below(plan, cuts.bottom[number - 1]) if number > 0 else pieces - 1))
        invariant(piece < 0 or least == least_label(plan, label, tail, piece))
        invariant(all(piece < cuts.bottom[i] for i in marked(number)))
        invariant(are_cuts(plan, label, tail, layer, cuts, number), are_seated(plan, layer, cuts))
        decreases(piece)
    with ahead_of("while piece", 1):
        high = piece
        cuts.top.append(high)
        cuts.bottom.append(high + 1)
    with loop("while piece", 1):
        invariant(-1 <= piece <= high, time == (end[high] if piece == high else start[piece + 1]))
        invariant(
            cuts.bottom[number - 1] == piece + 1,
            all(high < cuts.bottom[i] for i in marked(number - 1)),
        )
        invariant(high == (below(plan, cuts.bottom[number - 2]) if number > 1 else pieces - 1))
        invariant(
            are_cuts(plan, label, tail, layer, cuts, number - 1), are_seated(plan, layer, cuts)
        )
        invariant(all(label[job[k]] >= least for k in marked(piece + 1, high + 1)))
        invariant(are_numbered(plan, layer, piece + 1, high, number))
        decreases(piece)
    with ahead_of("layer[job[piece]]"):
        cuts.seat[job[piece]] = cuts.bottom[number - 1] = piece
