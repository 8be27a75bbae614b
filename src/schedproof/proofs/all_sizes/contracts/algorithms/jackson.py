"""Jackson's preemptive schedule is feasible, has at most n - 1 preemptions, and is optimal."""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.engine.kernels import Ints
from schedproof.fast.one_machine.jackson import component_start, preemptive_jackson
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.heap import empty_heap, least_on_top
from schedproof.proofs.all_sizes.contracts.algorithms.jackson_invariants import (
    Lists,
    is_sweep,
)
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import (
    Pieces,
    are_pieces,
    booking,
    follow_one_another,
    give_all,
    nothing_given,
    renaming,
    stretch_is_work,
    takes_time,
    time_used,
    timeline_of,
)
from schedproof.proofs.all_sizes.contracts.algorithms.sorting import inverse_of, is_permutation
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, solved
from schedproof.proofs.all_sizes.contracts.basis.one_machine import set_bound
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_feasible,
    is_rival,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import any_chosen, total_of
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
    modifies,
    requires,
    trigger,
)
from schedproof.testing.dice import Dice


def _instances(dice: Dice) -> dict[str, object]:
    count = dice.integer(1, 6)
    release, duration, tail = (integers(dice, count, 0, most) for most in (9, 4, 6))
    return {"release": release, "duration": duration, "tail": tail, "crowd": [0] * count}


def _rivals(dice: Dice) -> dict[str, object]:
    return solved(dice, "preemptive-rpq").arguments()


@definition
def is_stretch(pieces: Pieces, tail: Sequence[int], stop: int, first: int, last: int) -> bool:
    """The pieces after `stop` fill the time from `first` to `last`, with no smaller tail."""
    return (
        -1 <= stop < first <= last
        and time_used(pieces, last + 1) - time_used(pieces, stop + 1)
        >= pieces.end[last] - pieces.start[first]
        and all(
            first <= k and tail[pieces.job[k]] >= tail[pieces.job[last]]
            for k in range(stop + 1, last + 1)
            if takes_time(pieces, k)
        )
    )


@contract(component_start)
def critical_stretch(
    job: Ints, start: Ints, end: Ints, tail: Ints, last: int, *, scan: Table
) -> None:
    """The scan goes back over touching pieces of no smaller tail, as far as it can.

    It gets to piece `scan[0]`, and `scan[1]` stops it.
    """
    result = opening = piece = declared(int)
    requires(last >= 0, are_pieces(Pieces(job, start, end, last + 1), len(tail)))
    modifies(scan)
    ensures(
        is_stretch(Pieces(job, start, end, 0), tail, scan[1], scan[0], last),
        result == start[scan[0]],
    )
    ensures(
        scan[0] == last and scan[1] == last - 1
        if start[last] == end[last]
        else start[scan[0]] < end[scan[0]]
        and (
            scan[1] < 0
            or (
                start[scan[1]] < end[scan[1]]
                and (end[scan[1]] < result or tail[job[scan[1]]] < tail[job[last]])
            )
        )
    )
    with ahead_of("if opening <"):
        scan[0], scan[1] = last, last - 1
    with loop("for piece"):
        invariant(scan[1] == piece, opening == start[scan[0]] < end[scan[0]])
        invariant(is_stretch(Pieces(job, start, end, 0), tail, piece, scan[0], last))
    with behind("opening =", 1):
        scan[0] = piece
    with behind("if start[piece]"):
        scan[1] = piece - 1


@definition
def is_schedule(
    pieces: Pieces,
    release: Sequence[int],
    duration: Sequence[int],
    tail: Sequence[int],
    makespan: int,
) -> bool:
    return (
        are_pieces(pieces, len(duration))
        and give_all(pieces, duration)
        and follow_one_another(pieces)
        and all(
            release[pieces.job[k]] <= pieces.start[k]
            and pieces.end[k] + tail[pieces.job[k]] <= makespan
            and (takes_time(pieces, k) or duration[pieces.job[k]] == 0)
            for k in range(pieces.used)
        )
        and all(release[j] + tail[j] <= makespan for j in range(len(duration)))
    )


@contract(preemptive_jackson, cases=_instances)
def jackson_schedule(release: Ints, duration: Ints, tail: Ints, *, crowd: list[int]) -> None:
    """The pieces are feasible, fewer than 2n, and within the makespan, whose window is filled."""
    result = declared(tuple[int, Ints, Ints, Ints, int, int, int])
    order = arrival = left = urgency = job = start = end = heap = declared(list[int])
    count = size = released = pieces = running = critical = time = makespan = declared(int)
    opening = piece = declared(int)
    requires(0 < len(release) == len(duration) == len(tail) == len(crowd))
    requires(all(duration[j] >= 0 for j in range(len(duration))))
    modifies(crowd)
    ensures(
        is_schedule(
            Pieces(result[1], result[2], result[3], result[0]), release, duration, tail, result[4]
        )
    )
    ensures(result[0] < 2 * len(release), any(crowd[j] for j in range(len(crowd))))
    ensures(
        all(
            release[j] >= result[5] and result[6] + tail[j] >= result[4]
            for j in range(len(crowd))
            if crowd[j]
        )
    )
    ensures(result[5] + total_of(duration, crowd, len(crowd)) >= result[6])
    with ahead_of("while released", 0):
        assert all(
            arrival[i] <= arrival[k]
            for k in range(count)
            for i in range(k)
            if trigger(arrival[i], arrival[k])
        )
        needed, owed = list(left), list(left)
        stock = empty_heap(heap, [-urgency[x] for x in range(count)])
        link: Table = defaultdict(int)
        scan: Table = defaultdict(int)
        nothing_given(Pieces(job, start, end, 0), needed)
        lists = Lists(arrival, urgency, left, job, start, end, heap, needed, owed, link, stock)
    with loop("while released", 0):
        invariant(is_sweep(lists, size, released, pieces, running, critical, time, makespan))
        decreases(3 * (count - released) + size + (released == count or arrival[released] > time))
    with ahead_of("if size == 0", 0):
        least_on_top(heap, size, stock)
        was_released, former_size = released, size
    with loop("while released", 1):
        invariant(is_sweep(lists, size, released, pieces, running, critical, time, makespan))
        invariant(0 <= size - former_size <= released - was_released)
        decreases(count - released)
    with ahead_of("job[pieces], start[pieces], end"):
        former = Pieces(list(job), list(start), list(end), pieces)
    with ahead_of("pieces ", 0):
        booking(former, Pieces(job, start, end, pieces + 1), pieces, owed, needed)
    with ahead_of("chosen ="):
        least_on_top(heap, size, stock)
        former = Pieces(list(job), list(start), list(end), pieces)
    with ahead_of("running = pieces"):
        link[pieces] = running if running >= 0 and end[running] == time else -1
    with behind("end[running] ="):
        booking(former, Pieces(job, start, end, pieces), running, owed, needed)
    with ahead_of("opening ="):
        least_on_top(heap, size, stock)
        assert not stock.place[0]
        assert critical >= 0
        former = Pieces(list(job), list(start), list(end), pieces)
    with behind("opening ="):
        mark(scan[0])
        assert all(
            arrival[job[k]] >= opening
            for k in range(scan[1] + 1, critical + 1)
            if start[k] < end[k] or k == critical
        )
    with loop("for piece"):
        invariant(
            all(
                job[k] == (order[former.job[k]] if k < piece else former.job[k])
                for k in range(pieces)
            )
        )
    with ahead_of("return"):
        final = Pieces(job, start, end, pieces)
        renaming(former, final, owed, needed, order, duration)
        sorted_values(order, release, tail, arrival, urgency, makespan)
        for each in range(count):
            invariant(
                all(
                    crowd[j] == (release[j] >= opening and end[critical] + tail[j] >= makespan)
                    for j in range(each)
                )
            )
            crowd[each] = release[each] >= opening and end[critical] + tail[each] >= makespan
        assert crowd[job[critical]]
        assert (
            time_used(final, critical + 1) - time_used(final, scan[1] + 1)
            >= end[critical] - opening
        )
        stretch_is_work(final, duration, crowd, scan[1] + 1, critical + 1)


@lemma()
def sorted_values(
    order: Ints, release: Ints, tail: Ints, arrival: Ints, urgency: Ints, makespan: int
) -> None:
    """What holds of every job in sorted order holds of every job."""
    requires(is_permutation(order), len(order) == len(release))
    requires(
        all(
            0 <= order[i] < len(order)
            and arrival[i] == release[order[i]]
            and urgency[i] == tail[order[i]]
            for i in range(len(order))
        )
    )
    requires(all(arrival[i] + urgency[i] <= makespan for i in range(len(order))))
    ensures(all(release[j] + tail[j] <= makespan for j in range(len(order))))
    place = inverse_of(order)
    assert all(
        arrival[place[j]] + urgency[place[j]] == release[j] + tail[j] for j in range(len(order))
    )


@lemma(cases=_rivals)
def jackson_is_optimal(
    columns: Columns, machinery: Machinery, rival: Timeline, value: Number
) -> Timeline:
    """Jackson's preemptive schedule is feasible, has under 2n pieces, and no rival is better."""
    result = declared(Timeline)
    requires(
        is_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1), machinery.preemptive
    )
    requires(len(columns.duration) > 0, not columns.before, delivers_by(columns, rival, value))
    requires(
        all(
            columns.counted[j] and not columns.has_deadline[j] for j in range(len(columns.duration))
        )
    )
    ensures(is_feasible(columns, machinery, result), delivers_by(columns, result, value))
    ensures(len(result.job) < 2 * len(columns.duration))
    count = len(columns.duration)
    crowd = [0] * count
    used, job, start, end, makespan, opening, _ = preemptive_jackson(
        list(columns.release), list(columns.duration), list(columns.tail)
    )
    set_bound(columns, machinery, rival, crowd, any_chosen(crowd), opening)
    assert makespan <= value
    return timeline_of(
        Pieces(job, start, end, used),
        columns.release,
        [makespan - columns.tail[j] for j in range(count)],
    )
