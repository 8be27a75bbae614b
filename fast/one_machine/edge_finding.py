"""Head adjustments on one machine (Carlier and Pinson, 4.1), with their witnesses.

Job j's window is [head[j], -mirror[j]]. Swapping `head` and `mirror` reverses time, so the same
kernels adjust tails. Every duration is positive.

An adjustment is five integers, (job, old head, a, b, x), as in the checker's "after" step: the
job does not fit in [a, b] beside the others there, and so follows all the work in [x, b].
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.structures.block_trees import leaf_count

RECORD = 5
# Where the tree holds the earliest end of all its work, and that with one candidate added.
_ROOT_END, _ROOT_LATER_END = 5, 7


@kernel
def _set_leaf(tree: Ints, leaf: int, work: int, end: int, more_work: int, later_end: int) -> None:
    """Store a leaf's four numbers and recompute the nodes above it."""
    node = 4 * leaf
    tree[node], tree[node + 1], tree[node + 2], tree[node + 3] = work, end, more_work, later_end
    while leaf > 1:
        leaf >>= 1
        _combine(tree, leaf)


@kernel
def _combine(tree: Ints, parent: int) -> None:
    node, left = 4 * parent, 8 * parent
    left_work, left_end = tree[left], tree[left + 1]
    right_work, right_more = tree[left + 4], tree[left + 6]
    tree[node] = left_work + right_work
    tree[node + 1] = max(tree[left + 5], left_end + right_work)
    tree[node + 2] = max(tree[left + 2] + right_work, left_work + right_more)
    tree[node + 3] = max(tree[left + 7], left_end + right_more, tree[left + 3] + right_work)


@kernel
def _first_of_end(tree: Ints, node: int, leaves: int) -> int:
    """Return the leaf at whose head the node's earliest end begins."""
    while node < leaves:
        node = 2 * node + 1 if tree[4 * node + 1] == tree[8 * node + 5] else 2 * node
    return node - leaves


@kernel
def _responsible(tree: Ints, leaves: int) -> tuple[int, int]:
    """Return the candidate that attains the root's later end, and the leaf where that begins."""
    node, first = 1, -1
    while node < leaves:
        left = 8 * node
        if first >= 0:
            in_left = tree[4 * node + 2] == tree[left + 2] + tree[left + 4]
        elif tree[4 * node + 3] == tree[left + 7]:
            in_left = False
        elif tree[4 * node + 3] == tree[left + 1] + tree[left + 6]:
            in_left, first = False, _first_of_end(tree, 2 * node, leaves)
        else:
            in_left = True
        node = 2 * node if in_left else 2 * node + 1
    return node - leaves, first if first >= 0 else node - leaves


@kernel
def adjust_heads(head: Ints, mirror: Ints, duration: Ints) -> tuple[int, Ints]:
    """Raise heads in place by one pass of edge finding, in O(n log n).

    Returns the number of adjustments and their records; or -1, and a record whose [a, b] holds
    more work than time. The paper takes O(n^2) for the same adjustments; this is Vilim's tree.

    Invariant: with b falling through the closing times, the tree holds by head the jobs due by b
    and, as candidates, the later ones not yet adjusted. A node keeps the work and earliest end of
    its due jobs, and the most that one candidate can make of each.
    """
    count = len(head)
    order, by_closing, leaves = argsort(head), argsort(mirror), leaf_count(count)
    tree, leaf_of, records = zeros(8 * leaves), zeros(count), zeros(RECORD * count)
    raised = zeros(count)
    empty = min(head[order[0]], -mirror[by_closing[count - 1]])
    for job in range(count):
        empty -= duration[job]
    for index in range(leaves):
        node = 4 * (leaves + index)
        tree[node + 1] = tree[node + 3] = empty
        if index < count:
            job = order[index]
            leaf_of[job] = leaves + index
            tree[node] = tree[node + 2] = duration[job]
            tree[node + 1] = tree[node + 3] = head[job] + duration[job]
    for node in range(leaves - 1, 0, -1):
        _combine(tree, node)
    found = 0
    for due in by_closing:
        closing = -mirror[due]
        if tree[_ROOT_END] > closing:
            records[2], records[3] = head[order[_first_of_end(tree, 1, leaves)]], closing
            return -1, records
        while tree[_ROOT_LATER_END] > closing:
            index, first = _responsible(tree, leaves)
            job = order[index]
            if tree[_ROOT_END] > head[job]:
                at = RECORD * found
                records[at], records[at + 1] = job, head[job]
                records[at + 2], records[at + 3] = head[order[first]], closing
                records[at + 4] = head[order[_first_of_end(tree, 1, leaves)]]
                raised[found] = tree[_ROOT_END]
                found += 1
            _set_leaf(tree, leaves + index, 0, empty, 0, empty)
        _set_leaf(tree, leaf_of[due], 0, empty, duration[due], head[due] + duration[due])
    for index in range(found):
        head[records[RECORD * index]] = raised[index]
    return found, records


@kernel
def rely_on_window(
    head: Ints, mirror: Ints, need_head: Ints, need_mirror: Ints, start: int, end: int, without: int
) -> None:
    """Note that a proof needs the jobs now in [start, end], all but one, to lie there."""
    for job in range(len(head)):
        if head[job] >= start and mirror[job] >= -end and job != without:
            need_head[job] = max(need_head[job], start)
            need_mirror[job] = max(need_mirror[job], -end)


@kernel
def undo_adjustments(
    head: Ints, mirror: Ints, need_head: Ints, need_mirror: Ints, records: Ints, count: int
) -> tuple[int, Ints]:
    """Take back one pass, and return the records, last first, that the proof needs.

    `need_head` and `need_mirror` are the least bounds that the later steps rely on. A record that
    supplies one is kept, and its own premises are needed instead. O(n) for each record kept.
    """
    kept, used = zeros(RECORD * count), 0
    for index in range(count - 1, -1, -1):
        at = RECORD * index
        job, start, end, pivot = records[at], records[at + 2], records[at + 3], records[at + 4]
        head[job] = records[at + 1]
        if need_head[job] > head[job]:
            need_head[job] = start
            rely_on_window(head, mirror, need_head, need_mirror, start, end, job)
            rely_on_window(head, mirror, need_head, need_mirror, pivot, end, job)
            for field in range(RECORD):
                kept[RECORD * used + field] = records[at + field]
            used += 1
    return used, kept
