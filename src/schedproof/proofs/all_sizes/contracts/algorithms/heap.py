"""The binary heap holds exactly the items that were pushed and not popped, the least on top."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.structures.heap import pop, push
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    behind,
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
    summation,
    trigger,
)


class Stock(NamedTuple):
    """The ghost of a heap: each item's key, its place from 1 or else 0, and at 0 the size."""

    key: Sequence[int]
    place: Table
    size: Table


@definition
def is_at_most(heap: Ints, place: int, key: int, item: int) -> bool:
    return heap[2 * place] < key or (heap[2 * place] == key and heap[2 * place + 1] <= item)


@definition
def is_above(heap: Ints, upper: int, lower: int) -> bool:
    return is_at_most(heap, upper, heap[2 * lower], heap[2 * lower + 1])


@definition
def is_child(parent: int, child: int) -> bool:
    return 2 * parent < child <= 2 * parent + 2


@opaque
def is_heap_but(heap: Ints, size: int, hole: int, stock: Stock) -> bool:
    """The places are in order and match the stock, except that `hole`, unless -1, is empty."""
    return (
        all(
            is_above(heap, i, k)
            for i in marked(size)
            for k in marked(size)
            if (is_child(i, k) and i != hole != k) or (is_child(i, hole) and is_child(hole, k))
        )
        and all(
            0 <= heap[2 * i + 1] < len(stock.key)
            and stock.place[heap[2 * i + 1]] == i + 1
            and stock.key[heap[2 * i + 1]] == heap[2 * i]
            for i in marked(size)
            if i != hole
        )
        and all(
            0 < stock.place[x] <= size
            and stock.place[x] != hole + 1
            and heap[2 * stock.place[x] - 1] == x
            for x in range(len(stock.key))
            if trigger(stock.place[x])
            if stock.place[x]
        )
    )


@definition
def is_heap(heap: Ints, size: int, stock: Stock) -> bool:
    return (
        0 <= size <= len(stock.key)
        and 2 * len(stock.key) <= len(heap)
        and stock.size[0] == size
        and is_heap_but(heap, size, -1, stock)
    )


@definition
def differ_by(former: Stock, stock: Stock, added: int, removed: int, also_removed: int) -> bool:
    return all(
        (stock.place[x] != 0)
        == (x == added or (former.place[x] != 0 and removed != x != also_removed))
        for x in range(len(stock.key))
    )


@lemma()
def empty_heap(heap: Ints, key: Sequence[int]) -> Stock:
    """Any list that is long enough is a heap of size 0."""
    result = declared(Stock)
    reveals(is_heap_but)
    requires(2 * len(key) <= len(heap))
    ensures(is_heap(heap, 0, result), len(result.key) == len(key))
    ensures(all(result.key[x] == key[x] and not result.place[x] for x in range(len(key))))
    return Stock(list(key), defaultdict(int), defaultdict(int))


@summation
def items_within(stock: Stock, places: int, items: int) -> int:
    return sum(1 for x in range(items) if 0 < stock.place[x] <= places)


@lemma()
def room_in_heap(heap: Ints, size: int, stock: Stock, absent: int) -> None:
    """A heap that lacks an item has fewer places in use than there are items."""
    reveals(is_heap_but)
    requires(is_heap(heap, size, stock), 0 <= absent < len(stock.key), not stock.place[absent])
    ensures(size < len(stock.key))
    for x in range(len(stock.key)):
        invariant(items_within(stock, 0, x) == 0, items_within(stock, size, x) <= x - (absent < x))
    for place in range(size):
        invariant(items_within(stock, place, len(stock.key)) >= place)
        mark(place)
        for x in range(len(stock.key)):
            invariant(
                items_within(stock, place + 1, x)
                >= items_within(stock, place, x) + (heap[2 * place + 1] < x)
            )


@contract(push)
def heap_push(heap: Ints, size: int, key: int, item: int, *, stock: Stock) -> None:
    """Pushing adds the item and keeps the order.

    It also fills an empty leaf at `size`, as `pop` asks of it.
    """
    result = hole = parent = declared(int)
    reveals(is_heap_but)
    requires(0 <= item < len(stock.key), not stock.place[item], stock.key[item] == key)
    requires(0 <= size <= stock.size[0] <= len(stock.key), 2 * len(stock.key) <= len(heap))
    requires(
        is_heap_but(heap, size, -1, stock)
        if size == stock.size[0]
        else stock.size[0] <= 2 * size + 1 and is_heap_but(heap, stock.size[0], size, stock)
    )
    modifies(heap, stock.place, stock.size)
    ensures(result == size + 1, is_heap(heap, max(result, old(stock).size[0]), stock))
    ensures(differ_by(old(stock), stock, item, -1, -1))
    with ahead_of("hole = size"):
        if size == stock.size[0]:
            room_in_heap(heap, size, stock, item)
            stock.size[0] = size + 1
        count = stock.size[0]
    with loop("while hole"):
        invariant(
            0 <= hole <= size,
            is_heap_but(heap, count, hole, stock),
            differ_by(old(stock), stock, -1, -1, -1),
        )
        invariant(
            all(not is_at_most(heap, k, key, item) for k in marked(count) if is_child(hole, k))
        )
        decreases(hole)
    with behind("parent ="):
        mark(hole, parent, (parent - 1) // 2)
    with ahead_of("hole = parent"):
        stock.place[heap[2 * hole + 1]] = hole + 1
    with ahead_of("return"):
        mark(hole)
        stock.place[item] = hole + 1


@contract(pop)
def heap_pop(heap: Ints, size: int, *, stock: Stock) -> None:
    """Popping removes the top item and keeps the order."""
    result = hole = child = declared(int)
    reveals(is_heap_but)
    requires(size > 0, is_heap(heap, size, stock))
    modifies(heap, stock.place, stock.size)
    ensures(result == size - 1, is_heap(heap, result, stock))
    ensures(differ_by(old(stock), stock, -1, old(heap)[1], -1))
    with ahead_of("hole, child =", 0):
        mark(0, size)
        top, last = heap[1], heap[2 * size + 1]
        stock.place[top] = stock.place[last] = 0
        stock.size[0] = size
    with loop("while child"):
        invariant(
            0 <= hole < max(size, 1), child == 2 * hole + 1, is_heap_but(heap, size, hole, stock)
        )
        invariant(heap[2 * size + 1] == last, heap[2 * size] == stock.key[last])
        invariant(differ_by(old(stock), stock, -1, top, last))
        decreases(size - hole)
    with ahead_of("hole, child =", 1):
        mark(hole, child, 2 * hole + 1, 2 * hole + 2)
        stock.place[heap[2 * hole + 1]] = hole + 1
    with ahead_of("return"):
        if size == 0:
            stock.place[last] = stock.size[0] = 0


@lemma()
def least_on_top(heap: Ints, size: int, stock: Stock) -> None:
    """The top of a heap is an item of least key, and a heap of size 0 has no item."""
    reveals(is_heap_but)
    requires(is_heap(heap, size, stock))
    ensures(
        size == 0
        or (
            0 <= heap[1] < len(stock.key) and stock.place[heap[1]] and heap[0] == stock.key[heap[1]]
        )
    )
    ensures(
        all(size > 0 and heap[0] <= stock.key[x] for x in range(len(stock.key)) if stock.place[x])
    )
    mark(0)
    for place in range(size):
        invariant(all(heap[0] <= heap[2 * i] for i in marked(place)))
        mark(place, (place - 1) // 2)
    for item in range(len(stock.key)):
        invariant(all(size > 0 and heap[0] <= stock.key[x] for x in range(item) if stock.place[x]))
        mark(stock.place[item] - 1)
