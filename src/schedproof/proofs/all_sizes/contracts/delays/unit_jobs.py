"""Unit jobs with whole delays gain nothing from preemption (Finta and Liu, Lemma 3).

In the order in which they ended, the jobs take the first free slot from the one in which they
started. A row of taken slots then holds only jobs that started in it, and have ended no later.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import floor

from schedproof.checker.schedules import check_schedule, read_machinery
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.schedule import Piece, Schedule
from schedproof.proofs.all_sizes.contracts.basis.cases import small_instance
from schedproof.proofs.all_sizes.contracts.basis.one_machine import set_bound
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    all_chosen,
    any_chosen,
    none_chosen,
    number_of,
    take_out,
    total_after_choice,
    total_of,
)
from schedproof.proofs.all_sizes.contracts.basis.unbroken import rounded_down
from schedproof.proofs.all_sizes.contracts.basis.whole_times import whole_order
from schedproof.proofs.all_sizes.contracts.delays.joined_layers import is_lone_rival
from schedproof.proofs.all_sizes.contracts.delays.left_shift import is_timetable
from schedproof.proofs.all_sizes.contracts.delays.network import are_obeyed
from schedproof.proofs.all_sizes.language import (
    Table,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    requires,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice, pick


def _interrupted(dice: Dice) -> dict[str, object]:
    """Draw a schedule that runs thirds of jobs, each time of any job that is available."""
    instance = small_instance(dice, "preemptive-unit-job-delays")
    columns, third = instance.columns, Fraction(1, 3)
    arcs = list(zip(columns.before, columns.after, columns.delay, strict=True))
    left, ends, pieces, time = [3] * len(instance), dict[int, Fraction](), [], Fraction(0)
    while any(left):
        late = {after for before, after, delay in arcs if ends.get(before, time + 1) + delay > time}
        if ready := [job for job, thirds in enumerate(left) if thirds and job not in late]:
            job = pick(dice, ready)
            pieces.append(Piece(instance.ids[job], 0, time, time + third))
            left[job] -= 1
            if not left[job]:
                ends[job] = time + third
        time += third
    rival = check_schedule(instance, Schedule(pieces))
    return {"columns": columns, "machinery": read_machinery(instance, rival), "rival": rival}


@definition
def are_unit_jobs(columns: Columns) -> bool:
    return all(
        columns.duration[j] == 1 and columns.release[j] >= 0 for j in range(len(columns.duration))
    )


@definition
def is_taken(slot: Sequence[int], left: Sequence[int], owner: Table, time: int) -> bool:
    return (
        0 < owner[time] <= len(slot) and not left[owner[time] - 1] and slot[owner[time] - 1] == time
    )


@definition
def fill_slots(
    opening: Sequence[int], slot: Sequence[int], left: Sequence[int], owner: Table, past: int
) -> bool:
    """`owner` has the job in each slot, from 1. No job has passed over a free slot."""
    return (
        all(owner[t] == 0 or is_taken(slot, left, owner, t) for t in marked(past))
        and all(
            0 <= opening[j] <= slot[j] < past and owner[slot[j]] == j + 1
            for j in range(len(slot))
            if not left[j]
        )
        and all(
            owner[t] != 0
            for j in marked(len(slot))
            for t in marked(opening[j], slot[j])
            if not left[j]
        )
    )


@lemma()
def first_to_end(rival: Timeline, left: Sequence[int]) -> int:
    """Of some jobs, one ends first."""
    result = declared(int)
    requires(number_of(left, len(left)) > 0)
    ensures(0 <= result < len(left), left[result])
    ensures(all(rival.last_end[result] <= rival.last_end[j] for j in range(len(left)) if left[j]))
    first = any_chosen(left)
    for job in range(len(left)):
        invariant(0 <= first < len(left), left[first])
        invariant(all(rival.last_end[first] <= rival.last_end[j] for j in range(job) if left[j]))
        if left[job] and rival.last_end[job] < rival.last_end[first]:
            first = job
    return first


@lemma()
def slot_in_time(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    opening: Sequence[int],
    slot: Sequence[int],
    left: Sequence[int],
    owner: Table,
    past: int,
    job: int,
    free: int,
) -> None:
    """The first free slot ends no later than the job did."""
    reveals(is_lone_rival)
    requires(
        is_lone_rival(columns, machinery, rival),
        are_unit_jobs(columns),
        len(slot) == len(columns.duration),
    )
    requires(fill_slots(opening, slot, left, owner, past), 0 <= job < len(slot), left[job])
    requires(all(opening[j] <= rival.first_start[j] for j in range(len(slot))))
    requires(all(rival.last_end[j] <= rival.last_end[job] for j in range(len(slot)) if not left[j]))
    requires(
        0 <= opening[job] <= free <= past, all(owner[t] != 0 for t in marked(opening[job], free))
    )
    ensures(free + 1 <= rival.last_end[job])
    count, low = len(slot), free
    chosen = none_chosen(columns.duration, count)
    former = list(chosen)
    chosen[job] = 1
    total_after_choice(columns.duration, former, chosen, count, job)
    while low > 0 and owner[low - 1] != 0:
        invariant(0 <= low <= free, total_of(columns.duration, chosen, count) == free - low + 1)
        invariant(
            all(
                (chosen[j] != 0) == (j == job or (not left[j] and low <= slot[j] < free))
                for j in range(count)
            )
        )
        decreases(low)
        low -= 1
        mark(low)
        smaller = list(chosen)
        chosen[owner[low] - 1] = 1
        total_after_choice(columns.duration, smaller, chosen, count, owner[low] - 1)
    mark(low - 1)
    for each in range(count):
        invariant(all(low <= opening[j] for j in range(each) if chosen[j]))
        mark(each)
    set_bound(columns, machinery, rival, chosen, job, low)


@lemma(cases=_interrupted)
def preemption_gains_nothing(columns: Columns, machinery: Machinery, rival: Timeline) -> list[int]:
    """For any schedule of unit jobs with whole delays, one in whole slots ends no job later."""
    result = declared(list[int])
    reveals(is_lone_rival)
    requires(is_lone_rival(columns, machinery, rival), are_unit_jobs(columns))
    ensures(
        is_timetable(columns, result),
        all(result[j] + 1 <= rival.last_end[j] for j in range(len(result))),
    )
    count, before, after = len(columns.duration), columns.before, columns.after
    opening, slot, left = (
        rounded_down(rival.first_start, count),
        [0] * count,
        all_chosen(columns.duration, count),
    )
    owner: Table = defaultdict(int)
    past = 0
    for each in range(count):
        invariant(
            past >= 0,
            all(columns.release[j] <= opening[j] and rival.last_end[j] < past for j in range(each)),
        )
        past = max(past, floor(rival.last_end[each]) + 1)
        whole_order(columns.release[each], opening[each])
    for placed in range(count):
        invariant(
            number_of(left, count) == count - placed, fill_slots(opening, slot, left, owner, past)
        )
        invariant(all(slot[j] + 1 <= rival.last_end[j] for j in range(count) if not left[j]))
        invariant(
            all(
                rival.last_end[i] <= rival.last_end[j]
                for i in range(count)
                for j in range(count)
                if trigger(left[i], left[j])
                if not left[i] and left[j]
            )
        )
        job = first_to_end(rival, left)
        free = opening[job]
        while free < past and owner[free] != 0:
            invariant(
                opening[job] <= free <= past, all(owner[t] != 0 for t in marked(opening[job], free))
            )
            decreases(past - free)
            free += 1
        slot_in_time(columns, machinery, rival, opening, slot, left, owner, past, job, free)
        take_out(columns.duration, left, job)
        mark(free)
        slot[job], owner[free] = free, job + 1
    any_chosen(left)
    for arc in range(len(before)):
        invariant(are_obeyed(before, after, columns.delay, columns.duration, slot, arc))
        whole_order(slot[before[arc]] + 1 + columns.delay[arc], opening[after[arc]])
    return slot
