"""A binary heap of (key, item) pairs, least pair first, in one array of twice its capacity.

The least key is `heap[0]` and its item `heap[1]`. The caller keeps the size.
"""

from schedproof.fast.engine.kernels import Ints, kernel


@kernel
def push(heap: Ints, size: int, key: int, item: int) -> int:
    """Add a pair in O(log n), and return the new size."""
    hole = size
    while hole > 0:
        parent = (hole - 1) >> 1
        above = heap[2 * parent]
        if above < key or (heap[2 * parent + 1] < item and above == key):
            break
        heap[2 * hole], heap[2 * hole + 1] = above, heap[2 * parent + 1]
        hole = parent
    heap[2 * hole], heap[2 * hole + 1] = key, item
    return size + 1


@kernel
def pop(heap: Ints, size: int) -> int:
    """Remove the least pair in O(log n), and return the new size.

    The hole sinks to a leaf with one comparison a level, and the last pair rises from there.
    """
    size -= 1
    hole, child = 0, 1
    while child < size:
        if child + 1 < size:
            left, right = heap[2 * child], heap[2 * child + 2]
            if left == right:
                child += heap[2 * child + 3] < heap[2 * child + 1]
            else:
                child += 1 if right < left else 0
        heap[2 * hole], heap[2 * hole + 1] = heap[2 * child], heap[2 * child + 1]
        hole, child = child, 2 * child + 1
    push(heap, hole, heap[2 * size], heap[2 * size + 1])
    return size
