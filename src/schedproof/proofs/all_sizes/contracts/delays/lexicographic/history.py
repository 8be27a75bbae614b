"""What is true of a list schedule so far."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, are_pieces
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    are_below,
    number_of,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import Graph
from schedproof.proofs.all_sizes.language import (
    Table,
    declared,
    definition,
    ensures,
    lemma,
    marked,
    opaque,
    trigger,
)


class Tasks(NamedTuple):
    """The arguments of `highest_label_first`."""

    duration: Sequence[int]
    release: Sequence[int]
    label: Sequence[int]
    graph: Graph
    preemptive: int


class Log(NamedTuple):
    """The ghost of a list schedule, whose time is `clock[0]`.

    A job that is no longer `blocked` is available from `ready` on, because of the arc `cause`, or
    of its release if that is -1. One that is no longer `unfinished` ends with the piece `final`.
    """

    blocked: list[int]
    unfinished: list[int]
    ready: Table
    cause: Table
    final: Table
    clock: Table


@definition
def are_tasks(tasks: Tasks) -> bool:
    return (
        0
        < len(tasks.duration)
        == len(tasks.release)
        == len(tasks.label)
        == len(tasks.graph.chained)
        and all(tasks.duration[j] > 0 for j in range(len(tasks.duration)))
        and are_below(tasks.release, 0, 2)
        and len(tasks.graph.before) == len(tasks.graph.after)
        and are_below(tasks.graph.before, 0, len(tasks.duration))
        and are_below(tasks.graph.after, 0, len(tasks.duration))
    )


@definition
def is_new(log: Log, count: int) -> bool:
    return (
        len(log.blocked) == len(log.unfinished) == count
        and number_of(log.blocked, count) == number_of(log.unfinished, count) == count
        and all(log.blocked[j] for j in range(count))
        and all(log.unfinished[j] for j in range(count))
        and log.clock[0] == 0
    )


@lemma()
def new_log(duration: Sequence[int]) -> Log:
    """At time 0, no job is available yet."""
    result = declared(Log)
    ensures(is_new(result, len(duration)))
    blocked = all_chosen(duration, len(duration))
    return Log(
        blocked,
        list(blocked),
        defaultdict(int),
        defaultdict(int),
        defaultdict(int),
        defaultdict(int),
    )


@definition
def end_ahead_of(pieces: Pieces, piece: int) -> int:
    return pieces.end[piece - 1] if piece > 0 else 0


@definition
def end_of(pieces: Pieces, log: Log, job: int) -> int:
    return pieces.end[log.final[job]]


@definition
def passes_at(graph: Graph, pieces: Pieces, log: Log, arc: int) -> int:
    return end_of(pieces, log, graph.before[arc]) + (0 if graph.chained[graph.after[arc]] else 1)


@definition
def are_in_turn(pieces: Pieces) -> bool:
    return all(
        pieces.end[k] <= pieces.start[m]
        for m in range(pieces.used)
        for k in range(m)
        if trigger(pieces.end[k], pieces.start[m])
    )


@definition
def are_booked(duration: Sequence[int], preemptive: int, pieces: Pieces, log: Log) -> bool:
    """The pieces follow one another, each between its job's `ready` time and `final` piece."""
    return (
        are_pieces(pieces, len(duration))
        and are_in_turn(pieces)
        and all(
            0 <= log.ready[pieces.job[k]] <= pieces.start[k] < pieces.end[k] <= log.clock[0]
            and not log.blocked[pieces.job[k]]
            and (log.unfinished[pieces.job[k]] or k <= log.final[pieces.job[k]])
            and (preemptive or is_whole(duration, pieces, log, k))
            for k in marked(pieces.used)
        )
        and all(
            0 <= log.final[j] < pieces.used and pieces.job[log.final[j]] == j
            for j in marked(len(duration))
            if not log.unfinished[j]
        )
    )


@definition
def is_whole(duration: Sequence[int], pieces: Pieces, log: Log, piece: int) -> bool:
    return (
        not log.unfinished[pieces.job[piece]]
        and log.final[pieces.job[piece]] == piece
        and pieces.end[piece] - pieces.start[piece] == duration[pieces.job[piece]]
    )


@definition
def are_caused(tasks: Tasks, pieces: Pieces, log: Log) -> bool:
    """A job is ready as soon as its release and its arcs allow."""
    return all(
        not log.unfinished[tasks.graph.before[a]]
        and 0 <= log.final[tasks.graph.before[a]] < pieces.used
        and pieces.job[log.final[tasks.graph.before[a]]] == tasks.graph.before[a]
        and passes_at(tasks.graph, pieces, log, a) <= log.ready[tasks.graph.after[a]]
        for a in range(len(tasks.graph.after))
        if trigger(tasks.graph.after[a])
        if not log.blocked[tasks.graph.after[a]]
    ) and all(
        log.ready[j] == tasks.release[j]
        if log.cause[j] < 0
        else log.cause[j] < len(tasks.graph.after)
        and tasks.graph.after[log.cause[j]] == j
        and tasks.release[j] <= log.ready[j] == passes_at(tasks.graph, pieces, log, log.cause[j])
        for j in marked(len(tasks.duration))
        if not log.blocked[j]
    )


@definition
def is_greedy(tasks: Tasks, pieces: Pieces, log: Log) -> bool:
    """No job waits while one of a lower label is chosen, or while the machine is idle."""
    return all(
        (
            tasks.label[j] <= tasks.label[pieces.job[k]]
            or log.ready[j] >= (pieces.end[k] if tasks.preemptive else pieces.start[k] + 1)
        )
        and (pieces.start[k] == end_ahead_of(pieces, k) or log.ready[j] >= pieces.start[k])
        for k in marked(pieces.used)
        for j in marked(len(tasks.duration))
        if not log.blocked[j] and (log.unfinished[j] or log.final[j] >= k)
    )


@definition
def is_waiting(log: Log, job: int, time: int) -> bool:
    return not log.blocked[job] and log.unfinished[job] != 0 and log.ready[job] <= time


@opaque
def is_history(tasks: Tasks, pieces: Pieces, log: Log) -> bool:
    return (
        log.clock[0] >= 0
        and are_booked(tasks.duration, tasks.preemptive, pieces, log)
        and are_caused(tasks, pieces, log)
        and is_greedy(tasks, pieces, log)
        and (
            log.clock[0] == end_ahead_of(pieces, pieces.used)
            or all(not is_waiting(log, j, log.clock[0] - 1) for j in marked(len(tasks.duration)))
        )
    )


@definition
def is_over(log: Log, count: int) -> bool:
    return all(not log.blocked[j] for j in range(count)) and all(
        not log.unfinished[j] for j in range(count)
    )
