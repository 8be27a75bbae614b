"""The shape of SN's trees, and the one that finds the least rank from a job on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.structures.block_trees import leaf_count, least_rank_from, set_rank
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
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
    modifies,
    old,
    opaque,
    requires,
    reveals,
    trigger,
)


class Spans(NamedTuple):
    """The ghost of a tree's shape: node k is above the jobs from `low[k]` up to `high[k]`."""

    low: Table
    high: Table


@definition
def is_complete(spans: Spans, leaves: int) -> bool:
    """The children of a node share its jobs between them, and the root has all."""
    return (
        leaves > 0
        and spans.low[1] == 0
        and spans.high[1] == leaves
        and all(
            0 <= spans.low[k] < spans.high[k] <= leaves
            and (
                spans.low[k] == k - leaves == spans.high[k] - 1
                if k >= leaves
                else spans.low[k] == spans.low[2 * k]
                and spans.high[2 * k] == spans.low[2 * k + 1]
                and spans.high[2 * k + 1] == spans.high[k]
            )
            for k in marked(1, 2 * leaves)
        )
    )


@contract(leaf_count)
def tree_shape(count: int, *, spans: Spans) -> None:
    """There are enough leaves, and a complete binary tree has so many."""
    result = leaves = declared(int)
    modifies(spans)
    ensures(count <= result, result == 1 or result < 2 * count, is_complete(spans, result))
    with ahead_of("while"):
        spans.low[1], spans.high[1] = 0, 1
    with loop("while"):
        invariant(leaves == 1 or leaves < 2 * count, is_complete(spans, leaves))
        decreases(count - leaves)
    with ahead_of("leaves ", 1):
        low = [2 * spans.low[k] if k < 2 * leaves else k - 2 * leaves for k in range(4 * leaves)]
        high = [
            2 * spans.high[k] if k < 2 * leaves else k - 2 * leaves + 1 for k in range(4 * leaves)
        ]
        for node in range(4 * leaves):
            invariant(all(spans.low[k] == low[k] and spans.high[k] == high[k] for k in range(node)))
            spans.low[node], spans.high[node] = low[node], high[node]


@definition
def is_least_of_children(ranks: Ints, node: int) -> bool:
    return ranks[node] == min(ranks[2 * node], ranks[2 * node + 1])


@opaque
def is_rank_tree(ranks: Ints, leaf_ranks: Sequence[int], stale: int) -> bool:
    """The leaves have these ranks, and each other node, but for `stale`, the least below it."""
    return (
        len(ranks) == 2 * len(leaf_ranks)
        and all(
            ranks[len(leaf_ranks) + j] == leaf_ranks[j]
            for j in range(len(leaf_ranks))
            if trigger(leaf_ranks[j])
        )
        and all(is_least_of_children(ranks, k) for k in marked(1, len(leaf_ranks)) if k != stale)
    )


@lemma()
def equal_ranks(ranks: Ints, leaves: int, rank: int) -> list[int]:
    """A list that has one rank throughout is a rank tree."""
    result = declared(list[int])
    reveals(is_rank_tree)
    requires(len(ranks) == 2 * leaves, all(ranks[k] == rank for k in range(len(ranks))))
    ensures(
        len(result) == leaves,
        all(result[j] == rank for j in range(leaves)),
        is_rank_tree(ranks, result, 0),
    )
    return [rank] * leaves


@contract(set_rank)
def rank_update(ranks: Ints, leaf: int, rank: int, *, leaf_ranks: list[int]) -> None:
    """One leaf gets a new rank, and the nodes above it follow."""
    reveals(is_rank_tree)
    requires(is_rank_tree(ranks, leaf_ranks, 0), len(leaf_ranks) <= leaf < 2 * len(leaf_ranks))
    modifies(ranks, leaf_ranks)
    ensures(is_rank_tree(ranks, leaf_ranks, 0))
    ensures(
        all(
            leaf_ranks[j] == (rank if j == leaf - len(leaf_ranks) else old(leaf_ranks)[j])
            for j in range(len(leaf_ranks))
        )
    )
    with ahead_of("while"):
        leaf_ranks[leaf - len(leaf_ranks)] = rank
    with loop("while"):
        invariant(
            0 < leaf < len(ranks), ranks[leaf] == rank, is_rank_tree(ranks, leaf_ranks, leaf // 2)
        )
        decreases(leaf)


@definition
def is_least_rank(leaf_ranks: Sequence[int], low: int, high: int, rank: int, job: int) -> bool:
    return (
        low <= job < high
        and leaf_ranks[job] == rank
        and all(rank <= leaf_ranks[j] for j in range(low, high) if trigger(leaf_ranks[j]))
    )


@lemma()
def ranks_of_nodes(ranks: Ints, leaf_ranks: Sequence[int], spans: Spans) -> Table:
    """Each node has the least rank of its jobs. The result names a job that has it."""
    result = declared(Table)
    reveals(is_rank_tree)
    requires(is_rank_tree(ranks, leaf_ranks, 0), is_complete(spans, len(leaf_ranks)))
    ensures(len(ranks) == 2 * len(leaf_ranks))
    ensures(
        all(
            is_least_rank(leaf_ranks, spans.low[k], spans.high[k], ranks[k], result[k])
            for k in marked(1, len(ranks))
        )
    )
    holder: Table = defaultdict(int)
    for node in range(len(ranks) - 1, 0, -1):
        invariant(
            all(
                is_least_rank(leaf_ranks, spans.low[k], spans.high[k], ranks[k], holder[k])
                for k in marked(node + 1, len(ranks))
            )
        )
        mark(node, 2 * node, 2 * node + 1)
        if node >= len(leaf_ranks):
            holder[node] = node - len(leaf_ranks)
        else:
            holder[node] = (
                holder[2 * node] if ranks[2 * node] == ranks[node] else holder[2 * node + 1]
            )
    return holder


@contract(least_rank_from)
def rank_query(
    ranks: Ints, leaf: int, *, leaf_ranks: list[int], spans: Spans, found: Table
) -> None:
    """The result is the least rank at this leaf or to its right, which job `found[0]` has."""
    result = least = declared(int)
    requires(is_rank_tree(ranks, leaf_ranks, 0), is_complete(spans, len(leaf_ranks)))
    requires(len(leaf_ranks) <= leaf < 2 * len(leaf_ranks))
    modifies(found)
    ensures(is_least_rank(leaf_ranks, leaf - len(leaf_ranks), len(leaf_ranks), result, found[0]))
    with ahead_of("least =", 0):
        holder, first = ranks_of_nodes(ranks, leaf_ranks, spans), leaf - len(leaf_ranks)
        found[0] = first
        mark(leaf)
    with loop("while"):
        invariant(
            0 < leaf < len(ranks),
            is_least_rank(leaf_ranks, first, spans.high[leaf], least, found[0]),
        )
        decreases(leaf)
    with ahead_of("if not"):
        mark(leaf // 2, leaf + 1)
        if leaf % 2 == 0 and ranks[leaf + 1] < least:
            found[0] = holder[leaf + 1]
