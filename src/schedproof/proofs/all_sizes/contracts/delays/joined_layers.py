"""What the checker asks of layers, and the bound that they give.

A job's credit is its duration, less what it can fill of the gaps if it is in no layer.
"""

from collections.abc import Sequence

from schedproof.checker.delays.layers import NO_LAYER
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_rival, uses_at_most
from schedproof.proofs.all_sizes.language import definition, marked, opaque, summation


@definition
def suits_layers(columns: Columns) -> bool:
    return columns.scale > 0 and all(
        columns.duration[j] > 0
        and columns.release[j] >= 0
        and columns.tail[j] >= 0
        and columns.counted[j]
        for j in range(len(columns.duration))
    )


@definition
def is_layering(columns: Columns, layer: Sequence[int], depth: int) -> bool:
    """There are `depth` layers, none of them empty."""
    return (
        depth > 0
        and len(layer) == len(columns.duration)
        and all(layer[j] == NO_LAYER or 0 <= layer[j] < depth for j in range(len(layer)))
        and all(any(layer[j] == i for j in range(len(layer))) for i in marked(depth))
    )


@opaque
def is_outer(own: Sequence[int], other: Sequence[int], layer: Sequence[int], job: int) -> bool:
    """No arc with the job at its `own` end has its `other` end in the same layer."""
    return all(layer[other[a]] != layer[job] for a in range(len(own)) if own[a] == job)


@definition
def is_first(columns: Columns, layer: Sequence[int], job: int) -> bool:
    return is_outer(columns.after, columns.before, layer, job)


@definition
def is_last(columns: Columns, layer: Sequence[int], job: int) -> bool:
    return is_outer(columns.before, columns.after, layer, job)


@definition
def holds_gap(columns: Columns, arc: int, earlier: int, later: int) -> bool:
    return (
        columns.before[arc] == earlier
        and columns.after[arc] == later
        and columns.delay[arc] >= columns.scale
    )


@opaque
def has_gap(columns: Columns, earlier: int, later: int) -> bool:
    return any(holds_gap(columns, a, earlier, later) for a in range(len(columns.before)))


@definition
def must_join(columns: Columns, layer: Sequence[int], earlier: int, later: int) -> bool:
    return (
        layer[earlier] + 1 == layer[later]
        and is_last(columns, layer, earlier)
        and is_first(columns, layer, later)
    )


@definition
def are_joined(columns: Columns, layer: Sequence[int], depth: int) -> bool:
    """What the checker asks of the first so many layers."""
    return all(
        has_gap(columns, i, j)
        for i in marked(len(layer))
        for j in marked(len(layer))
        if layer[j] < depth and must_join(columns, layer, i, j)
    )


@definition
def opens_late(columns: Columns, layer: Sequence[int], jobs: int) -> bool:
    return all(
        columns.release[j] >= columns.scale
        for j in range(jobs)
        if layer[j] == 0 and is_first(columns, layer, j)
    )


@definition
def closes_early(columns: Columns, layer: Sequence[int], depth: int, jobs: int) -> bool:
    return all(
        columns.tail[j] >= columns.scale
        for j in range(jobs)
        if layer[j] == depth - 1 and is_last(columns, layer, j)
    )


@summation
def units(unit: int, count: int) -> int:
    return sum(unit for _ in range(count))


@definition
def all_gaps(columns: Columns, layer: Sequence[int], depth: int) -> int:
    return (
        units(columns.scale, depth - 1)
        + (columns.scale if opens_late(columns, layer, len(layer)) else 0)
        + (columns.scale if closes_early(columns, layer, depth, len(layer)) else 0)
    )


@definition
def credit(columns: Columns, preemptive: bool, layer: Sequence[int], job: int) -> int:
    return (
        columns.duration[job]
        if layer[job] != NO_LAYER
        else 0
        if preemptive
        else columns.duration[job] - columns.scale
    )


@summation
def all_credit(columns: Columns, preemptive: bool, layer: Sequence[int], jobs: int) -> int:
    return sum(credit(columns, preemptive, layer, j) for j in range(jobs))


@definition
def chain_bound(columns: Columns, preemptive: bool, layer: Sequence[int], depth: int) -> int:
    return all_gaps(columns, layer, depth) + all_credit(columns, preemptive, layer, len(layer))


@opaque
def is_lone_rival(columns: Columns, machinery: Machinery, rival: Timeline) -> bool:
    return is_rival(columns, machinery, rival) and uses_at_most(machinery, rival, 1)
