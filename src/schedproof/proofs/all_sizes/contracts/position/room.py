"""In any schedule, the work of some jobs fits in the room that their windows give them."""

from collections.abc import Sequence

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.resources import time_between
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    is_rival,
    length,
    take_turns,
    time_given,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.position.lists import is_increasing
from schedproof.proofs.all_sizes.contracts.position.totals import (
    owned,
    product,
    product_of_sum,
    sum_by_machine,
    sum_by_owner,
    sum_of,
)
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    summation,
    trigger,
)


@definition
def is_listed(columns: Columns, jobs: Sequence[int], rank: Sequence[int]) -> bool:
    """Some jobs are listed, each once. `rank` is a job's place in the list, or else -1."""
    return (
        len(jobs) > 0
        and len(rank) == len(columns.duration)
        and all(
            0 <= jobs[i] < len(rank) and rank[jobs[i]] == i
            for i in range(len(jobs))
            if trigger(jobs[i])
        )
        and all(
            rank[j] == -1 or (0 <= rank[j] < len(jobs) and jobs[rank[j]] == j)
            for j in range(len(rank))
            if trigger(rank[j])
        )
    )


@definition
def are_window_ends(columns: Columns, jobs: Sequence[int], times: Sequence[int]) -> bool:
    return is_increasing(times) and all(
        any(times[t] == columns.release[jobs[i]] for t in range(len(times)))
        and any(times[t] == columns.deadline[jobs[i]] for t in range(len(times)))
        for i in range(len(jobs))
        if trigger(jobs[i])
    )


@definition
def has_window(columns: Columns, job: int) -> bool:
    return columns.has_deadline[job] != 0 and columns.release[job] <= columns.deadline[job]


@definition
def have_windows(columns: Columns, jobs: Sequence[int], count: int) -> bool:
    return all(has_window(columns, jobs[i]) for i in range(count))


@definition
def is_open(columns: Columns, job: int, time: int) -> bool:
    return columns.release[job] <= time < columns.deadline[job]


@summation
def open_at(columns: Columns, jobs: Sequence[int], time: int, count: int) -> int:
    return sum(1 for i in range(count) if is_open(columns, jobs[i], time))


@summation
def work_of_jobs(columns: Columns, jobs: Sequence[int], count: int) -> int:
    return sum(columns.duration[jobs[i]] for i in range(count))


@definition
def room_after(
    columns: Columns, machines: int, jobs: Sequence[int], times: Sequence[int], at: int
) -> Number:
    return product(
        times[at + 1] - times[at], min(open_at(columns, jobs, times[at], len(jobs)), machines)
    )


@summation
def room_until(
    columns: Columns, machines: int, jobs: Sequence[int], times: Sequence[int], intervals: int
) -> Number:
    return sum(room_after(columns, machines, jobs, times, at) for at in range(intervals))


@lemma()
def busy_at_most(
    plan: Timeline, owner: Sequence[int], who: int, low: int, high: int, spent: Sequence[Number]
) -> None:
    """A job or a machine spends no more time in an interval than its length."""
    requires(take_turns(plan, owner, len(plan.job)), low <= high)
    requires(
        all(
            spent[k] <= time_between(plan, k, low, high)
            for k in range(len(plan.job))
            if owner[k] == who
        )
    )
    ensures(owned(spent, owner, who, len(plan.job)) <= high - low)
    latest = -1
    for piece in range(len(plan.job)):
        invariant(
            latest == -1
            or (0 <= latest < piece and owner[latest] == who and length(plan, latest) > 0)
        )
        invariant(
            owned(spent, owner, who, piece)
            <= (0 if latest == -1 else max(0, min(high, plan.end[latest]) - low))
        )
        if owner[piece] == who and length(plan, piece) > 0:
            latest = piece


@summation
def listed_time(plan: Timeline, rank: Sequence[int], low: int, high: int, pieces: int) -> Number:
    return sum(time_between(plan, k, low, high) for k in range(pieces) if rank[plan.job[k]] >= 0)


@definition
def is_attempt(columns: Columns, machinery: Machinery, rival: Timeline, machines: int) -> bool:
    return is_rival(columns, machinery, rival) and uses_at_most(machinery, rival, machines)


@lemma()
def work_in_interval(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    jobs: Sequence[int],
    rank: Sequence[int],
    low: int,
    high: int,
) -> None:
    """Between two ends of windows, each machine and each open job works at most all the time."""
    requires(is_attempt(columns, machinery, rival, machines), machines >= 0, low < high)
    requires(is_listed(columns, jobs, rank), have_windows(columns, jobs, len(jobs)))
    requires(all(not low < columns.release[jobs[i]] < high for i in range(len(jobs))))
    ensures(
        listed_time(rival, rank, low, high, len(rival.job))
        <= product(high - low, min(open_at(columns, jobs, low, len(jobs)), machines))
    )
    pieces = len(rival.job)
    spent = [
        time_between(rival, k, low, high) if rank[rival.job[k]] >= 0 else 0 for k in range(pieces)
    ]
    for piece in range(pieces):
        invariant(sum_of(spent, piece) == listed_time(rival, rank, low, high, piece))
    for machine in range(machines):
        invariant(all(owned(spent, rival.machine, j, pieces) <= high - low for j in range(machine)))
        busy_at_most(rival, rival.machine, machine, low, high, spent)
    sum_by_machine(spent, rival.machine, machines, high - low)
    owner = [rank[rival.job[k]] for k in range(pieces)]
    limits: list[Number] = [
        high - low if is_open(columns, jobs[i], low) else 0 for i in range(len(jobs))
    ]
    product_of_sum(high - low, 0, 0)
    for at in range(len(jobs)):
        invariant(all(owned(spent, owner, j, pieces) <= limits[j] for j in range(at)))
        invariant(sum_of(limits, at) == product(high - low, open_at(columns, jobs, low, at)))
        product_of_sum(high - low, open_at(columns, jobs, low, at), 1)
        busy_at_most(rival, rival.job, jobs[at], low, high, spent)
        for piece in range(pieces):
            invariant(
                owned(spent, owner, at, piece)
                == (owned(spent, rival.job, jobs[at], piece) if limits[at] else 0)
            )
    sum_by_owner(spent, owner, limits)


@lemma()
def work_inside_windows(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    jobs: Sequence[int],
    rank: Sequence[int],
    low: int,
    high: int,
) -> None:
    """All the work of some jobs is done between their first release and their last deadline."""
    requires(is_rival(columns, machinery, rival))
    requires(is_listed(columns, jobs, rank), have_windows(columns, jobs, len(jobs)))
    requires(
        all(
            low <= columns.release[jobs[i]] and columns.deadline[jobs[i]] <= high
            for i in range(len(jobs))
        )
    )
    ensures(
        work_of_jobs(columns, jobs, len(jobs))
        <= listed_time(rival, rank, low, high, len(rival.job))
    )
    pieces = len(rival.job)
    owner = [rank[rival.job[k]] for k in range(pieces)]
    debts = [-length(rival, k) if owner[k] >= 0 else 0 for k in range(pieces)]
    limits: list[Number] = [-columns.duration[jobs[i]] for i in range(len(jobs))]
    for piece in range(pieces):
        invariant(sum_of(debts, piece) == -listed_time(rival, rank, low, high, piece))
    for at in range(len(jobs)):
        invariant(all(owned(debts, owner, j, pieces) <= limits[j] for j in range(at)))
        invariant(sum_of(limits, at) == -work_of_jobs(columns, jobs, at))
        for piece in range(pieces):
            invariant(owned(debts, owner, at, piece) == -time_given(rival, jobs[at], piece))
    sum_by_owner(debts, owner, limits)


@lemma()
def work_fits_room(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    jobs: Sequence[int],
    rank: Sequence[int],
    times: Sequence[int],
) -> None:
    """In a schedule, the work of any jobs with windows is at most the room in them."""
    requires(is_attempt(columns, machinery, rival, machines), machines >= 0)
    requires(is_listed(columns, jobs, rank), have_windows(columns, jobs, len(jobs)))
    requires(are_window_ends(columns, jobs, times), len(times) > 0)
    ensures(
        work_of_jobs(columns, jobs, len(jobs))
        <= room_until(columns, machines, jobs, times, len(times) - 1)
    )
    pieces, first = len(rival.job), times[0]
    for k in range(pieces):
        invariant(listed_time(rival, rank, first, first, k) == 0)
    for at in range(len(times) - 1):
        invariant(
            listed_time(rival, rank, first, times[at], pieces)
            <= room_until(columns, machines, jobs, times, at)
        )
        low, high = times[at], times[at + 1]
        work_in_interval(columns, machinery, rival, machines, jobs, rank, low, high)
        for k in range(pieces):
            invariant(
                listed_time(rival, rank, first, high, k)
                == listed_time(rival, rank, first, low, k) + listed_time(rival, rank, low, high, k)
            )
    work_inside_windows(columns, machinery, rival, jobs, rank, first, times[len(times) - 1])
