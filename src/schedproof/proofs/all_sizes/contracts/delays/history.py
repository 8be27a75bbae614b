"""What is true of a list schedule so far, and how each of its events keeps that true."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, are_pieces, copy_matches
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    any_chosen,
    are_below,
    number_of,
    take_out,
)
from schedproof.proofs.all_sizes.contracts.delays.ranks import Graph, is_arc
from schedproof.proofs.all_sizes.language import (
    Table,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    modifies,
    old,
    opaque,
    requires,
    reveals,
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


@lemma()
def empty_history(tasks: Tasks, pieces: Pieces, log: Log) -> None:
    """A new log is the history of no pieces."""
    reveals(is_history)
    requires(are_tasks(tasks), is_new(log, len(tasks.duration)), pieces.used == 0)
    ensures(is_history(tasks, pieces, log))


@lemma()
def unblock(tasks: Tasks, pieces: Pieces, log: Log, job: int, arc: int) -> None:
    """A job is freed at time 0, or along an arc from the job that has just ended."""
    reveals(is_history)
    requires(are_tasks(tasks), is_history(tasks, pieces, log))
    requires(
        0 <= job < len(log.blocked) == len(tasks.duration), log.blocked[job], log.unfinished[job]
    )
    requires(
        pieces.used == 0 == log.clock[0]
        if arc < 0
        else pieces.used > 0
        and is_arc(tasks.graph, arc, pieces.job[pieces.used - 1], job)
        and pieces.end[pieces.used - 1] == log.clock[0]
    )
    requires(
        all(
            arc >= 0 and not log.unfinished[tasks.graph.before[a]]
            for a in range(len(tasks.graph.after))
            if tasks.graph.after[a] == job
        )
    )
    modifies(log.blocked, log.ready, log.cause)
    ensures(is_history(tasks, pieces, log))
    ensures(
        0
        <= number_of(log.blocked, len(log.blocked))
        == number_of(old(log).blocked, len(log.blocked)) - 1
    )
    ensures(
        all(
            log.blocked[j] == (0 if j == job else old(log).blocked[j])
            for j in range(len(log.blocked))
        )
    )
    ensures(all(log.ready[j] == old(log).ready[j] for j in range(len(log.blocked)) if j != job))
    ensures(
        log.ready[job]
        == (tasks.release[job] if arc < 0 else log.clock[0] + (not tasks.graph.chained[job]))
    )
    graph = tasks.graph
    for each in range(len(graph.after)):
        invariant(
            all(
                0 <= log.final[graph.before[a]] < pieces.used
                and pieces.job[log.final[graph.before[a]]] == graph.before[a]
                and 0 < end_of(pieces, log, graph.before[a]) <= log.clock[0]
                for a in range(each)
                if graph.after[a] == job
            )
        )
        mark(graph.before[each], log.final[graph.before[each]])
    mark(pieces.used - 1)
    take_out(tasks.duration, log.blocked, job)
    any_chosen(log.blocked)
    log.cause[job] = arc
    log.ready[job] = tasks.release[job] if arc < 0 else log.clock[0] + (not graph.chained[job])


@lemma()
def stay_idle(tasks: Tasks, pieces: Pieces, log: Log, is_idle: bool) -> None:
    """One unit of time may pass if no job is available."""
    reveals(is_history)
    requires(is_history(tasks, pieces, log))
    requires(
        not is_idle or all(not is_waiting(log, j, log.clock[0]) for j in range(len(tasks.duration)))
    )
    modifies(log.clock)
    ensures(is_history(tasks, pieces, log), log.clock[0] == old(log).clock[0] + is_idle)
    log.clock[0] += is_idle


@lemma()
def run_job(
    tasks: Tasks, former: Pieces, pieces: Pieces, log: Log, job: int, finishes: bool
) -> None:
    """The best available job gets a new piece, or goes on with the last one."""
    reveals(is_history)
    requires(
        are_tasks(tasks), is_history(tasks, former, log), len(log.unfinished) == len(tasks.duration)
    )
    requires(0 <= job < len(tasks.duration), is_waiting(log, job, log.clock[0]))
    requires(0 < pieces.used <= min(len(pieces.job), len(pieces.start), len(pieces.end)))
    requires(copy_matches(former, pieces, pieces.used - 1), pieces.job[pieces.used - 1] == job)
    requires(
        pieces.start[former.used] == log.clock[0]
        if pieces.used == former.used + 1
        else pieces.used == former.used
        and former.job[pieces.used - 1] == job
        and pieces.start[pieces.used - 1] == former.start[pieces.used - 1]
    )
    requires(pieces.end[pieces.used - 1] > log.clock[0])
    requires(
        tasks.preemptive
        or (finishes and pieces.end[pieces.used - 1] == log.clock[0] + tasks.duration[job])
    )
    requires(
        all(
            tasks.label[j] <= tasks.label[job]
            for j in range(len(tasks.duration))
            if is_waiting(
                log, j, pieces.end[pieces.used - 1] - 1 if tasks.preemptive else log.clock[0]
            )
        )
    )
    modifies(log.unfinished, log.final, log.clock)
    ensures(is_history(tasks, pieces, log), log.clock[0] == pieces.end[pieces.used - 1])
    ensures(pieces.used > former.used or former.end[pieces.used - 1] == old(log).clock[0])
    ensures(
        number_of(log.unfinished, len(log.unfinished))
        == number_of(old(log).unfinished, len(log.unfinished)) - finishes
    )
    ensures(
        all(
            log.unfinished[j] == (0 if j == job and finishes else old(log).unfinished[j])
            for j in range(len(log.unfinished))
        )
    )
    mark(job, pieces.used - 1)
    for k in range(former.used):
        invariant(all(former.end[m] <= log.clock[0] for m in range(k)))
        mark(k)
    log.clock[0], log.final[job] = pieces.end[pieces.used - 1], pieces.used - 1
    if finishes:
        take_out(tasks.duration, log.unfinished, job)


@definition
def is_over(log: Log, count: int) -> bool:
    return all(not log.blocked[j] for j in range(count)) and all(
        not log.unfinished[j] for j in range(count)
    )


@lemma()
def rules_of_history(tasks: Tasks, pieces: Pieces, log: Log) -> None:
    """A finished list schedule keeps its releases and its arcs."""
    reveals(is_history)
    requires(are_tasks(tasks), is_history(tasks, pieces, log), is_over(log, len(tasks.duration)))
    ensures(are_booked(tasks.duration, tasks.preemptive, pieces, log))
    ensures(
        all(
            tasks.release[j] <= log.ready[j] < end_of(pieces, log, j)
            for j in range(len(tasks.duration))
        )
    )
    ensures(
        all(
            passes_at(tasks.graph, pieces, log, a) <= log.ready[tasks.graph.after[a]]
            for a in range(len(tasks.graph.after))
        )
    )
    for job in range(len(tasks.duration)):
        invariant(
            all(tasks.release[j] <= log.ready[j] < end_of(pieces, log, j) for j in range(job))
        )
        mark(job, log.final[job])
