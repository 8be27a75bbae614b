"""An instance that has a schedule has no `overload`, even with preemption at any time."""

from collections.abc import Sequence

from schedproof.catalog.solving import solve
from schedproof.checker.position.overload import window_ends, work_and_room
from schedproof.checker.reading import positions, read_jobs
from schedproof.checker.schedules import read_machinery
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.proofs.all_sizes.contracts.basis.cases import (
    small_instance,
    some_jobs,
    with_optimum,
)
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_instance
from schedproof.proofs.all_sizes.contracts.position.room import (
    are_window_ends,
    has_window,
    have_windows,
    is_attempt,
    is_listed,
    open_at,
    room_until,
    work_fits_room,
    work_of_jobs,
)
from schedproof.proofs.all_sizes.contracts.position.totals import whole_product
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    behind,
    contract,
    declared,
    ensures,
    invariant,
    lemma,
    loop,
    requires,
    summation,
    trigger,
)
from schedproof.testing.dice import Dice, one_in


def _overload_case(dice: Dice) -> dict[str, object]:
    """An instance without a schedule comes with its certificate, and with a plan of no pieces."""
    instance = small_instance(dice, "slotted-position")
    found, count = with_optimum(instance), len(instance)
    plan = found.plan if found else Timeline([], [], [], [], [0] * count, [0] * count)
    columns, jobs = instance.columns, some_jobs(dice, count)
    if found is None and (certificate := solve(instance, check=False).certificate):
        jobs = read_jobs(certificate["jobs"], "jobs", positions(instance))
    elif not one_in(dice, 4):
        jobs = [job for job in range(count) if columns.has_deadline[job]] or jobs
    return {
        "columns": columns,
        "machines": instance.machines,
        "jobs": jobs,
        "times": window_ends(columns, jobs),
        "machinery": read_machinery(instance, plan),
        "rival": plan,
        "rank": [jobs.index(job) if job in jobs else -1 for job in range(count)],
    }


@summation
def change_at(columns: Columns, jobs: Sequence[int], time: int, count: int) -> int:
    return sum(
        (columns.release[jobs[i]] == time) - (columns.deadline[jobs[i]] == time)
        for i in range(count)
    )


@lemma()
def open_after_change(columns: Columns, jobs: Sequence[int], times: Sequence[int], at: int) -> None:
    """The number of open windows changes only by those that open and close."""
    requires(are_window_ends(columns, jobs, times), have_windows(columns, jobs, len(jobs)))
    requires(0 <= at < len(times))
    ensures(
        open_at(columns, jobs, times[at], len(jobs))
        == (open_at(columns, jobs, times[at - 1], len(jobs)) if at else 0)
        + change_at(columns, jobs, times[at], len(jobs))
    )
    for k in range(len(jobs)):
        invariant(
            open_at(columns, jobs, times[at], k)
            == (open_at(columns, jobs, times[at - 1], k) if at else 0)
            + change_at(columns, jobs, times[at], k)
        )


@contract(work_and_room, kinds=("overload",), cases=_overload_case)
def overload_kind(
    columns: Columns,
    machines: int,
    jobs: Sequence[int],
    times: Sequence[int],
    *,
    machinery: Machinery,
    rival: Timeline,
    rank: Sequence[int],
) -> None:
    """If there is a schedule, no job is due before its release and the work fits in the room."""
    result = declared(tuple[int, int, int])
    changes = declared(Table)
    work = room = available = at = declared(int)
    requires(is_instance(columns), machines >= 0, is_listed(columns, jobs, rank))
    requires(are_window_ends(columns, jobs, times), len(times) > 0)
    ensures(
        not is_attempt(columns, machinery, rival, machines)
        or (result[1] <= result[2] if result[0] < 0 else not columns.has_deadline[result[0]])
    )
    ensures(
        result[1] == work_of_jobs(columns, jobs, len(jobs))
        and result[2] == room_until(columns, machines, jobs, times, len(times) - 1)
        if result[0] < 0
        else not has_window(columns, result[0])
    )
    with loop("for job") as done:
        invariant(have_windows(columns, jobs, done), work == work_of_jobs(columns, jobs, done))
        invariant(
            all(
                changes[times[t]] == change_at(columns, jobs, times[t], done)
                for t in range(len(times))
                if trigger(times[t])
            )
        )
    with loop("for at"):
        invariant(available == (open_at(columns, jobs, times[at - 2], len(jobs)) if at > 1 else 0))
        invariant(room == room_until(columns, machines, jobs, times, at - 1))
    with ahead_of("room", 1):
        open_after_change(columns, jobs, times, at - 1)
        whole_product(times[at] - times[at - 1], min(available, machines))
    with behind("for at"):
        if is_attempt(columns, machinery, rival, machines):
            work_fits_room(columns, machinery, rival, machines, jobs, rank, times)
