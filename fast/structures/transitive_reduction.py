"""The arcs of an acyclic graph that no other path implies."""

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.structures.arcs import degrees, group_by
from schedproof.fast.structures.bit_sets import BITS, include, new_rows, store_row, unite
from schedproof.fast.structures.heap import pop, push

WORDS = 64  # to a job
_ALL_WORDS = 2**25  # so the sets take no more than 256 MB, or else one word a job


@kernel
def topological_order(count: int, before: Ints, after: Ints) -> tuple[Ints, Ints]:
    """Return the jobs in order and each job's position, in O(n log n + arcs).

    The lowest index that may come next does, so jobs that are in order stay as they are.
    """
    first, successor = group_by(count, before, after)
    waiting, heap = degrees(count, after), zeros(2 * count)
    order, position = zeros(count), zeros(count)
    size = 0
    for job in range(count):
        if waiting[job] == 0:
            size = push(heap, size, job, job)
    for place in range(count):
        job = heap[1]
        size = pop(heap, size)
        order[place], position[job] = job, place
        for arc in range(first[job], first[job + 1]):
            later = successor[arc]
            waiting[later] -= 1
            if waiting[later] == 0:
                size = push(heap, size, later, later)
    return order, position


@kernel
def transitive_reduction(count: int, before: Ints, after: Ints, words: int) -> tuple[Ints, Ints]:
    """Return the two ends of the arcs that remain. Of a repeated arc, one copy does.

    O(n arcs / 63) time, and at most `words` words a job. The jobs are numbered in topological
    order, and the arcs into one block of 63 * `words` jobs are settled at a time. A path between
    the ends of such an arc stays between them, so the sweep stops at the lowest of their starts.

    Invariant: a swept job's row holds its descendants in the block. `reaches` is 0 where there
    are none, as for every job past the block, and the row is then never read.
    """
    order, position = topological_order(count, before, after)
    source, target, lowest = zeros(len(before)), zeros(len(before)), zeros(count)
    for place in range(count):
        lowest[place] = place
    for arc in range(len(before)):
        source[arc], target[arc] = position[before[arc]], position[after[arc]]
        lowest[target[arc]] = min(lowest[target[arc]], source[arc])
    first, successor = group_by(count, source, target)
    words = row_length(count, words)
    rows, row, reaches = new_rows(count, words), new_rows(1, words), zeros(count)
    low = kept = 0
    while low < count:
        high, bottom = min(count, low + BITS * words), low
        for place in range(low, high):
            bottom = min(bottom, lowest[place])
        for place in range(high - 1, bottom - 1, -1):
            found = direct = 0
            for arc in range(first[place], first[place + 1]):
                later = successor[arc]
                direct = 1 if low <= later < high else direct
                if reaches[later]:
                    unite(row, rows, later)
                    found = 1
            for arc in range(first[place], first[place + 1] if direct else 0):
                later = successor[arc]
                if low <= later < high and include(row, later - low):
                    source[kept], target[kept] = order[place], order[later]
                    kept, found = kept + 1, 1
            reaches[place] = found
            if found:
                store_row(row, rows, place)
        low = high
    reduced_before, reduced_after = zeros(kept), zeros(kept)
    for arc in range(kept):
        reduced_before[arc], reduced_after[arc] = source[arc], target[arc]
    return reduced_before, reduced_after


@kernel
def row_length(count: int, words: int) -> int:
    """Take no more words a job than all jobs need, or than fit the memory, but at least one."""
    return min(words, count // BITS + 1, max(1, _ALL_WORDS // max(1, count)))
