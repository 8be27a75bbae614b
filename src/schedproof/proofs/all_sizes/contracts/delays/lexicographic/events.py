"""Each event of a list schedule keeps its history true."""

from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, copy_matches
from schedproof.proofs.all_sizes.contracts.basis.sums import any_chosen, number_of, take_out
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.history import (
    Log,
    Tasks,
    are_booked,
    are_tasks,
    end_of,
    is_history,
    is_new,
    is_over,
    is_waiting,
    passes_at,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import is_arc
from schedproof.proofs.all_sizes.language import (
    ensures,
    invariant,
    lemma,
    mark,
    modifies,
    old,
    requires,
    reveals,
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
