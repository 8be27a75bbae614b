"""The definition of a feasible schedule and of its value. Every theorem is stated in these words.

A schedule is a `Timeline`: any number of pieces, at any rational times, and for each job a span
from `first_start` to `last_end` that holds its pieces. A piece of length 0 occupies nothing. Pieces
that share a job or a machine are listed in the order of time, which loses no schedule.
"""

from collections.abc import Sequence

from schedproof.checker.timelines import BARRED, INSTANT, Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.language import definition, marked, summation, trigger


@definition
def is_instance(columns: Columns) -> bool:
    """What `Columns` promises: a value a job, and arcs into a job ahead of those out of it."""
    return (
        len(columns.duration) == len(columns.release) == len(columns.demand)
        and len(columns.duration) == len(columns.tail) == len(columns.counted)
        and len(columns.duration) == len(columns.deadline) == len(columns.has_deadline)
        and all(
            columns.duration[j] >= 0 and columns.demand[j] >= 0
            for j in range(len(columns.duration))
        )
        and len(columns.before) == len(columns.delay)
        and all(columns.delay[a] >= 0 for a in range(len(columns.before)))
        and are_arcs(columns.before, columns.after, len(columns.duration))
    )


@definition
def are_arcs(before: Sequence[int], after: Sequence[int], jobs: int) -> bool:
    return (
        len(before) == len(after)
        and all(0 <= before[a] < jobs and 0 <= after[a] < jobs for a in range(len(before)))
        and all(after[b] != before[a] for b in range(len(before)) for a in range(b + 1))
    )


@definition
def length(plan: Timeline, piece: int) -> Number:
    return plan.end[piece] - plan.start[piece]


@definition
def work_of(machinery: Machinery, plan: Timeline, piece: int) -> Number:
    return (
        length(plan, piece)
        if not machinery.pace
        else 1
        if machinery.pace[piece] == INSTANT
        else length(plan, piece) * machinery.pace[piece]
    )


@summation
def time_given(plan: Timeline, job: int, pieces: int) -> Number:
    return sum(length(plan, k) for k in range(pieces) if plan.job[k] == job)


@summation
def work_given(machinery: Machinery, plan: Timeline, job: int, pieces: int) -> Number:
    return sum(work_of(machinery, plan, k) for k in range(pieces) if plan.job[k] == job)


@definition
def work_left(
    columns: Columns, machinery: Machinery, plan: Timeline, job: int, pieces: int
) -> Number:
    return (1 if machinery.unrelated else columns.duration[job]) - (
        work_given(machinery, plan, job, pieces)
        if machinery.pace
        else time_given(plan, job, pieces)
    )


@summation
def load_at(plan: Timeline, demand: Sequence[int], time: Number, pieces: int) -> int:
    return sum(demand[plan.job[k]] for k in range(pieces) if plan.start[k] <= time < plan.end[k])


@definition
def has_columns(plan: Timeline, jobs: int) -> bool:
    return (
        len(plan.job) == len(plan.machine) == len(plan.start) == len(plan.end)
        and len(plan.first_start) == len(plan.last_end) == jobs
        and all(0 <= plan.job[k] < jobs and plan.machine[k] >= 0 for k in range(len(plan.job)))
    )


@definition
def lie_in_spans(plan: Timeline, pieces: int) -> bool:
    return all(length(plan, k) >= 0 for k in range(pieces)) and all(
        plan.first_start[plan.job[k]] <= plan.start[k] and plan.end[k] <= plan.last_end[plan.job[k]]
        for k in range(pieces)
        if length(plan, k) > 0
    )


@definition
def take_turns(plan: Timeline, owner: Sequence[int], pieces: int) -> bool:
    """Two pieces with the same owner, a job or a machine, do not overlap."""
    return all(
        plan.end[k] <= plan.start[m]
        for m in range(pieces)
        for k in range(m)
        if trigger(owner[k], owner[m])
        if owner[k] == owner[m] and length(plan, k) > 0 and length(plan, m) > 0
    )


@definition
def are_allowed(machinery: Machinery, plan: Timeline, pieces: int) -> bool:
    return not machinery.pace or all(
        machinery.pace[k] != BARRED and (machinery.pace[k] != INSTANT or length(plan, k) == 0)
        for k in range(pieces)
    )


@definition
def is_unbroken(plan: Timeline) -> bool:
    """Each job fills its span, on one machine."""
    return all(
        plan.first_start[j] + time_given(plan, j, len(plan.job)) == plan.last_end[j]
        for j in range(len(plan.last_end))
    ) and all(
        plan.machine[k] == plan.machine[m]
        for m in range(len(plan.job))
        for k in range(m)
        if trigger(plan.machine[k], plan.machine[m])
        if plan.job[k] == plan.job[m] and length(plan, k) > 0 and length(plan, m) > 0
    )


@definition
def does_the_jobs(columns: Columns, machinery: Machinery, plan: Timeline) -> bool:
    return (
        has_columns(plan, len(columns.duration))
        and lie_in_spans(plan, len(plan.job))
        and take_turns(plan, plan.job, len(plan.job))
        and are_allowed(machinery, plan, len(plan.job))
        and all(
            plan.first_start[j] <= plan.last_end[j]
            and work_left(columns, machinery, plan, j, len(plan.job)) == 0
            for j in range(len(columns.duration))
        )
        and (machinery.preemptive or is_unbroken(plan))
    )


@definition
def fits_capacity(plan: Timeline, demand: Sequence[int], capacity: int) -> bool:
    """The load only rises where a piece starts, so those times are enough."""
    return all(
        load_at(plan, demand, plan.start[k], len(plan.job)) <= capacity
        for k in marked(len(plan.job))
        if length(plan, k) > 0
    )


@definition
def keeps_windows(columns: Columns, plan: Timeline) -> bool:
    return (
        all(columns.release[j] <= plan.first_start[j] for j in range(len(columns.duration)))
        and all(
            plan.last_end[j] <= columns.deadline[j]
            for j in range(len(columns.duration))
            if columns.has_deadline[j]
        )
        and all(
            plan.last_end[columns.before[a]] + columns.delay[a]
            <= plan.first_start[columns.after[a]]
            for a in range(len(columns.before))
        )
    )


@definition
def is_feasible(columns: Columns, machinery: Machinery, plan: Timeline) -> bool:
    return (
        does_the_jobs(columns, machinery, plan)
        and (
            fits_capacity(plan, columns.demand, machinery.capacity)
            if machinery.shared
            else take_turns(plan, plan.machine, len(plan.job))
        )
        and keeps_windows(columns, plan)
    )


@definition
def delivers_by(columns: Columns, plan: Timeline, value: Number) -> bool:
    """The makespan with tails is at most `value`."""
    return all(
        plan.last_end[j] + columns.tail[j] <= value
        for j in range(len(columns.duration))
        if columns.counted[j]
    )


@definition
def is_rival(columns: Columns, machinery: Machinery, plan: Timeline) -> bool:
    """A feasible schedule on identical machines of speed 1, or on a resource."""
    return (
        is_instance(columns)
        and not machinery.pace
        and not machinery.unrelated
        and is_feasible(columns, machinery, plan)
    )


@definition
def uses_at_most(machinery: Machinery, plan: Timeline, machines: int) -> bool:
    return not machinery.shared and all(plan.machine[k] < machines for k in range(len(plan.job)))
