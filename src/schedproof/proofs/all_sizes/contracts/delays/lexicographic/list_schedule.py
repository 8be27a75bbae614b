"""`highest_label_first` does all the work, and always runs an available job of highest label."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.delays.lexicographic import highest_label_first
from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.heap import (
    Stock,
    empty_heap,
    is_heap,
    least_on_top,
)
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    all_given,
    are_balanced,
    booking,
    give_all,
    nothing_given,
)
from schedproof.proofs.all_sizes.contracts.algorithms.successors import (
    all_arcs_live,
    arcs_of_job,
    count_live_arcs,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import any_chosen, number_of
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import (
    are_live_from,
    count_down,
    free_job,
    is_graded,
    new_grouping,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.events import (
    empty_history,
    run_job,
    stay_idle,
    unblock,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.history import (
    Log,
    Tasks,
    are_tasks,
    is_history,
    is_new,
    is_over,
    is_waiting,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import (
    Graph,
    chain_arc,
    has_chains,
)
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
    loop,
    mark,
    marked,
    modifies,
    requires,
)


class Freed(NamedTuple):
    """The jobs from `opened` to `past` are ready at the time `due`. `slot` has their places."""

    jobs: Ints
    opened: int
    past: int
    slot: Table
    due: int


@definition
def share_jobs(stock: Stock, freed: Freed, log: Log) -> bool:
    """Each job that is neither blocked nor finished is in the heap or among the freed."""
    return (
        0 <= freed.opened <= freed.past <= len(stock.key)
        and freed.past + number_of(log.blocked, len(stock.key)) <= len(stock.key)
        and all(log.unfinished[j] for j in range(len(stock.key)) if log.blocked[j])
        and all(
            0 <= freed.jobs[i] < len(stock.key)
            and freed.slot[freed.jobs[i]] == i
            and is_waiting(log, freed.jobs[i], freed.due)
            and not stock.place[freed.jobs[i]]
            for i in marked(freed.opened, freed.past)
        )
        and all(
            is_waiting(log, j, log.clock[0])
            if stock.place[j]
            else log.blocked[j] != 0
            or not log.unfinished[j]
            or (
                freed.opened <= freed.slot[j] < freed.past
                and freed.jobs[freed.slot[j]] == j
                and log.ready[j] == freed.due
            )
            for j in range(len(stock.key))
        )
    )


@definition
def are_blocked(log: Log, waiting: Ints, after: Ints, live: Ints) -> bool:
    return (
        count_live_arcs(waiting, after, live)
        and all(waiting[j] > 0 for j in range(len(waiting)) if log.blocked[j])
        and all(log.blocked[after[a]] for a in range(len(after)) if live[a])
    )


@contract(highest_label_first)
def list_scheduling(
    duration: Ints,
    release: Ints,
    label: Ints,
    chained: Ints,
    before: Ints,
    after: Ints,
    preemptive: int,
    *,
    depth: Sequence[int],
    log: Log,
) -> None:
    """Every job gets its work, and none waits for idle time or for a job of lower label."""
    result = declared(tuple[int, Ints, Ints, Ints])
    waiting = left = heap = freed = job = start = end = declared(list[int])
    count = size = opened = count_freed = pieces = time = index = declared(int)
    finished = chosen = later = arc = declared(int)
    requires(are_tasks(Tasks(duration, release, label, Graph(before, after, chained), preemptive)))
    requires(len(depth) == len(duration), is_graded(before, after, depth))
    requires(has_chains(Graph(before, after, chained)), is_new(log, len(duration)))
    modifies(log)
    ensures(
        is_history(
            Tasks(duration, release, label, Graph(before, after, chained), preemptive),
            Pieces(result[1], result[2], result[3], result[0]),
            log,
        )
    )
    ensures(
        is_over(log, len(duration)),
        give_all(Pieces(result[1], result[2], result[3], result[0]), duration),
    )
    with ahead_of("first, successor"):
        grouping = new_grouping()
        tasks = Tasks(duration, release, label, Graph(before, after, chained), preemptive)
    with ahead_of("for index"):
        stock = empty_heap(heap, [-label[j] for j in range(count)])
        live, owed = all_arcs_live(waiting, after), list(duration)
        slot: Table = defaultdict(int)
        empty_history(tasks, Pieces(job, start, end, 0), log)
        nothing_given(Pieces(job, start, end, 0), duration)
    with loop("for index"):
        invariant(is_heap(heap, size, stock), is_history(tasks, Pieces(job, start, end, 0), log))
        invariant(share_jobs(stock, Freed(freed, 0, count_freed, slot, 1), log))
        invariant(
            all((log.blocked[j] != 0) == (j >= index or waiting[j] > 0) for j in range(count))
        )
        invariant(all(left[j] == duration[j] for j in range(index)))
        invariant(all(waiting[after[a]] > 0 for a in range(len(after)) if after[a] < index))
    with behind("left[index]"):
        arcs_of_job(waiting, after, live, index)
    with ahead_of("size = push(heap, size, -label[index]"):
        unblock(tasks, Pieces(job, start, end, 0), log, index, -1)
    with ahead_of("freed[count_freed] = index"):
        unblock(tasks, Pieces(job, start, end, 0), log, index, -1)
        slot[index] = count_freed
    with loop("while size"):
        invariant(
            is_heap(heap, size, stock), is_history(tasks, Pieces(job, start, end, pieces), log)
        )
        invariant(
            share_jobs(stock, Freed(freed, opened, count_freed, slot, time + 1), log)
            and are_blocked(log, waiting, after, live)
            and are_live_from(before, log.unfinished, live, grouping, -1, 0)
        )
        invariant(
            time == log.clock[0]
            and 0 <= pieces <= count + opened - number_of(log.unfinished, count)
            and are_balanced(Pieces(job, start, end, pieces), owed, duration)
            and all(
                left[j] == owed[j]
                and (
                    left[j] > 0 and (preemptive or left[j] == duration[j])
                    if log.unfinished[j]
                    else left[j] == 0
                )
                for j in range(count)
            )
        )
        decreases(count - opened + number_of(log.unfinished, count))
    with ahead_of("finished, length"):
        least_on_top(heap, size, stock)
        any_chosen(log.unfinished)
        former, was_opened = Pieces(list(job), list(start), list(end), pieces), opened
        stay_idle(tasks, former, log, size == 0)
    with behind("left[chosen]"):
        booking(former, Pieces(job, start, end, pieces), pieces - 1, owed, duration)
        run_job(tasks, former, Pieces(job, start, end, pieces), log, chosen, left[chosen] == 0)
    with ahead_of("time"):
        due = time + 1
    with loop("while opened"):
        invariant(
            is_heap(heap, size, stock)
            and was_opened <= opened
            and share_jobs(stock, Freed(freed, opened, count_freed, slot, due), log)
        )
        decreases(count_freed - opened)
    with ahead_of("size = push(heap, size, -label[freed"):
        mark(opened)
    with ahead_of("for arc"):
        mark(finished, finished + 1)
    with loop("for arc"):
        invariant(
            is_heap(heap, size, stock), is_history(tasks, Pieces(job, start, end, pieces), log)
        )
        invariant(
            share_jobs(stock, Freed(freed, opened, count_freed, slot, time + 1), log)
            and are_blocked(log, waiting, after, live)
            and are_live_from(before, log.unfinished, live, grouping, finished, arc)
        )
    with ahead_of("later ="):
        counted, passed = list(waiting), grouping.entry[arc]
        mark(arc, passed)
    with behind("waiting[later]"):
        count_down(counted, waiting, after, live, passed)
    with ahead_of("size = push(heap, size, -label[later]"):
        chain_arc(tasks.graph, later)
        unblock(tasks, Pieces(job, start, end, pieces), log, later, passed)
    with ahead_of("freed[count_freed] = later"):
        unblock(tasks, Pieces(job, start, end, pieces), log, later, passed)
        slot[later] = count_freed
    with ahead_of("return"):
        least_on_top(heap, size, stock)
        free_job(waiting, before, after, live, log.unfinished, depth)
        all_given(Pieces(job, start, end, pieces), owed, duration)
