"""The arcs on a branch of a proof, which are added and taken back, and the lags along them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

NO_ARC = NO_LAG = -1


class Direction(NamedTuple):
    """The arcs, followed forwards or backwards. Arc k leads to `target[k]`.

    `newest` has the last arc out of each job, `older` the one ahead of each arc out of the same
    job, and `entering` the number of arcs into each job.
    """

    target: list[int]
    older: list[int]
    newest: list[int]
    entering: list[int]


class Network(NamedTuple):
    forwards: Direction
    backwards: Direction
    delay: list[int]


def no_arcs(jobs: int) -> Direction:
    return Direction([], [], [NO_ARC] * jobs, [0] * jobs)


def link(network: Network, before: int, after: int, delay: int) -> None:
    add_arc(network.forwards, before, after)
    add_arc(network.backwards, after, before)
    network.delay.append(delay)


def add_arc(direction: Direction, source: int, target: int) -> None:
    direction.older.append(direction.newest[source])
    direction.newest[source] = len(direction.target)
    direction.target.append(target)
    direction.entering[target] += 1


def unlink(network: Network, arcs: int) -> None:
    """Go back to so many arcs."""
    forwards, backwards, delay = network
    while len(delay) > arcs:
        delay.pop()
        before, after = backwards.target.pop(), forwards.target.pop()
        forwards.newest[before] = forwards.older.pop()
        backwards.newest[after] = backwards.older.pop()
        forwards.entering[after] -= 1
        backwards.entering[before] -= 1


def lags(
    direction: Direction, delay: Sequence[int], duration: Sequence[int], job: int
) -> list[int]:
    """Return the lag from a job to each, or `NO_LAG`. A cycle only leaves some out."""
    target, older, newest, entering = direction
    waiting, lag, ready = list(entering), [NO_LAG] * len(duration), []
    for node, count in enumerate(entering):
        if not count:
            ready.append(node)
    for _ in duration:
        if not ready:
            break
        node = ready.pop()
        arc = newest[node]
        through = 0 if node == job else NO_LAG if lag[node] < 0 else lag[node] + duration[node]
        while arc >= 0:
            other = target[arc]
            if through >= 0:
                length = through + delay[arc]
                if length > lag[other]:
                    lag[other] = length
            waiting[other] -= 1
            if not waiting[other]:
                ready.append(other)
            arc = older[arc]
    return lag
