"""What holds between the steps of Jackson's preemptive schedule.

The kernel numbers the jobs by release. `owed` has the work that each still lacks, and `link[k]` the
piece that ends as piece k starts, or -1 where the machine was idle.
"""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.heap import Stock, is_heap
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    are_balanced,
    follow_one_another,
    takes_time,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    definition,
    marked,
    trigger,
)


class Lists(NamedTuple):
    """The kernel's lists and then the ghosts, which all change in place."""

    arrival: Sequence[int]
    urgency: Sequence[int]
    left: Sequence[int]
    job: Sequence[int]
    start: Sequence[int]
    end: Sequence[int]
    heap: Ints
    needed: Sequence[int]
    owed: Sequence[int]
    link: Table
    stock: Stock


class Sweep(NamedTuple):
    """The kernel's variables, and two ghosts."""

    arrival: Sequence[int]
    urgency: Sequence[int]
    left: Sequence[int]
    needed: Sequence[int]
    owed: Sequence[int]
    link: Table
    size: int
    released: int
    running: int
    critical: int
    time: int
    makespan: int


@definition
def is_due(now: Sweep) -> bool:
    return now.released < len(now.arrival) and now.arrival[now.released] <= now.time


@definition
def is_unfinished(now: Sweep, pieces: Pieces, stock: Stock) -> bool:
    """The job of the last piece that took time is still in the heap."""
    return now.running >= 0 and stock.place[pieces.job[now.running]] != 0


@definition
def keeps_the_books(now: Sweep, pieces: Pieces, stock: Stock) -> bool:
    """The heap holds the released jobs that lack work, and the pieces so far are feasible."""
    return (
        now.size <= now.released <= len(now.arrival)
        and -1 <= now.running < pieces.used
        and pieces.used >= 0
        and now.arrival[0] <= now.time
        and (now.released == len(now.arrival) or now.time <= now.arrival[now.released])
        and are_balanced(pieces, now.owed, now.needed)
        and all(
            x < now.released and now.arrival[x] <= now.time and now.owed[x] == now.left[x] > 0
            if stock.place[x]
            else now.owed[x] == 0
            if x < now.released
            else now.owed[x] == now.left[x] == now.needed[x]
            for x in range(len(now.arrival))
        )
        and all(
            0 <= pieces.job[k] < now.released
            and now.arrival[pieces.job[k]] <= pieces.start[k] <= pieces.end[k] <= now.time
            and (
                k <= now.running
                if takes_time(pieces, k)
                else now.needed[pieces.job[k]] == 0
                and pieces.start[k] == now.arrival[pieces.job[k]]
            )
            for k in range(pieces.used)
        )
        and follow_one_another(pieces)
        and (now.running < 0 or takes_time(pieces, now.running))
        and (not is_unfinished(now, pieces, stock) or pieces.end[now.running] == now.time)
    )


@definition
def has_few_pieces(now: Sweep, pieces: Pieces, stock: Stock) -> bool:
    """Each release adds a piece, and all but the first may interrupt one."""
    return pieces.used + now.size - is_unfinished(now, pieces, stock) <= max(
        0, 2 * now.released - 1 - (is_unfinished(now, pieces, stock) and not is_due(now))
    )


@definition
def has_the_makespan(now: Sweep, pieces: Pieces, stock: Stock) -> bool:
    """No finished job is later than the critical piece."""
    return (
        all(
            pieces.end[k] + now.urgency[pieces.job[k]] <= now.makespan
            for k in range(pieces.used)
            if not stock.place[pieces.job[k]]
        )
        and all(
            now.arrival[x] + now.urgency[x] <= now.makespan
            for x in range(now.released)
            if not stock.place[x]
        )
        and (
            now.critical < pieces.used
            and not stock.place[pieces.job[now.critical]]
            and now.makespan == pieces.end[now.critical] + now.urgency[pieces.job[now.critical]]
            if now.critical >= 0
            else now.makespan < now.arrival[0] + now.urgency[0]
        )
    )


@definition
def may_wait_for(now: Sweep, pieces: Pieces, piece: int, job: int) -> bool:
    """A job that runs after a piece had no larger tail, and did not let the machine idle."""
    return (
        now.urgency[job] <= now.urgency[pieces.job[piece]] or now.arrival[job] >= pieces.end[piece]
    ) and (now.link[piece] >= 0 or now.arrival[job] >= pieces.start[piece])


@definition
def is_greedy(now: Sweep, pieces: Pieces, stock: Stock) -> bool:
    return (
        all(
            may_wait_for(now, pieces, k, x)
            for k in range(pieces.used)
            for x in range(len(now.arrival))
            if trigger(pieces.end[k], stock.place[x])
            if takes_time(pieces, k) and stock.place[x]
        )
        and all(
            may_wait_for(now, pieces, k, pieces.job[m])
            for m in range(pieces.used)
            for k in range(m + 1)
            if trigger(pieces.end[k], pieces.job[m])
            if takes_time(pieces, k) and takes_time(pieces, m)
        )
        and all(
            now.link[m] < m
            and takes_time(pieces, now.link[m])
            and pieces.end[now.link[m]] == pieces.start[m]
            for m in marked(pieces.used)
            if takes_time(pieces, m) and now.link[m] >= 0
        )
        and all(
            now.arrival[x] == now.time or (now.running >= 0 and pieces.end[now.running] == now.time)
            for x in range(len(now.arrival))
            if stock.place[x]
        )
    )


@definition
def holds_between_steps(now: Sweep, pieces: Pieces, heap: Ints, stock: Stock) -> bool:
    return (
        is_heap(heap, now.size, stock)
        and keeps_the_books(now, pieces, stock)
        and has_few_pieces(now, pieces, stock)
        and has_the_makespan(now, pieces, stock)
        and is_greedy(now, pieces, stock)
    )


@definition
def is_sweep(
    lists: Lists,
    size: int,
    released: int,
    used: int,
    running: int,
    critical: int,
    time: int,
    makespan: int,
) -> bool:
    """The invariant of both loops, of the kernel's numbers as they stand."""
    return holds_between_steps(
        Sweep(
            lists.arrival,
            lists.urgency,
            lists.left,
            lists.needed,
            lists.owed,
            lists.link,
            size,
            released,
            running,
            critical,
            time,
            makespan,
        ),
        Pieces(lists.job, lists.start, lists.end, used),
        lists.heap,
        lists.stock,
    )
