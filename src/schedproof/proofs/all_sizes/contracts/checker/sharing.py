"""The checks that machines and a resource are shared as the definition says."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.timelines import (
    Timeline,
    check_capacity,
    check_machines,
)
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    fits_capacity,
    has_columns,
    length,
    load_at,
    take_turns,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import total, total_after_change
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    loop,
    marked,
    raises,
    requires,
    trigger,
)


@definition
def is_sorted(timeline: Timeline, by_end: Sequence[int]) -> bool:
    return all(
        timeline.start[k] <= timeline.start[m] for m in range(len(timeline.job)) for k in range(m)
    ) and all(0 <= by_end[k] < len(timeline.job) for k in range(len(by_end)))


@contract(check_machines)
def machines_check(timeline: Timeline) -> None:
    """Pieces are accepted exactly if those of each machine take turns."""
    latest = declared(Table)
    requires(len(timeline.job) == len(timeline.machine) == len(timeline.start) == len(timeline.end))
    raises(not take_turns(timeline, timeline.machine, len(timeline.job)))
    ensures(take_turns(timeline, timeline.machine, len(timeline.job)))
    with loop("for piece") as done:
        invariant(take_turns(timeline, timeline.machine, done))
        invariant(
            all(
                latest[timeline.machine[k]] == 0
                or ends_a_turn(timeline, latest, timeline.machine[k], done)
                for k in range(len(timeline.job))
                if trigger(timeline.start[k])
            )
        )
        invariant(
            all(
                latest[timeline.machine[k]] > 0
                and timeline.end[k] <= timeline.end[latest[timeline.machine[k]] - 1]
                for k in range(done)
                if trigger(timeline.start[k])
                if length(timeline, k) > 0
            )
        )


@definition
def ends_a_turn(timeline: Timeline, latest: Table, machine: int, pieces: int) -> bool:
    return (
        0 < latest[machine] <= pieces
        and timeline.machine[latest[machine] - 1] == machine
        and length(timeline, latest[machine] - 1) > 0
    )


@contract(check_capacity)
def capacity_check(
    demand: Sequence[int], capacity: int, timeline: Timeline, by_end: Sequence[int]
) -> None:
    """The load of an accepted schedule never passes the capacity."""
    held = declared(list[int])
    load = ended = piece = declared(int)
    start = declared(Fraction)
    requires(has_columns(timeline, len(demand)), is_sorted(timeline, by_end))
    requires(all(demand[j] >= 0 for j in range(len(demand))))
    raises(True)
    ensures(fits_capacity(timeline, demand, capacity))
    with ahead_of("for piece"):
        count = len(held)
        for k in range(count):
            invariant(total(held, k) == 0)
    with loop("for piece") as done:
        invariant(ended >= 0, load == total(held, count))
        invariant(done == count or holds_the_running(timeline, demand, held, done))
        invariant(
            all(
                load_at(timeline, demand, timeline.start[m], done) <= capacity
                for m in marked(done)
                if length(timeline, m) > 0
            )
        )
    with loop("while ended"):
        invariant(
            ended >= 0, load == total(held, count), holds_the_running(timeline, demand, held, piece)
        )
        decreases(len(by_end) - ended)
    with ahead_of("load ", 0):
        former = list(held)
    with ahead_of("ended "):
        total_after_change(former, held, count, by_end[ended])
    with ahead_of("held[piece] ="):
        former = list(held)
    with ahead_of("if load >"):
        total_after_change(former, held, count, piece)
        for k in range(count):
            invariant(load_at(timeline, demand, start, min(k, piece + 1)) <= total(held, k))


@definition
def holds_the_running(
    timeline: Timeline, demand: Sequence[int], held: Sequence[int], piece: int
) -> bool:
    """As this piece starts, each earlier one that still runs holds its demand."""
    return all(
        held[k] >= 0
        and (k < piece or held[k] == 0)
        and (
            k >= piece
            or timeline.end[k] <= timeline.start[piece]
            or held[k] == demand[timeline.job[k]]
        )
        for k in range(len(held))
    )
