"""The rule `energy` does exactly what it states, and loses no solution."""

from collections.abc import Sequence

from schedproof.checker.nogoods.replay import Task, energy
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.contracts.nogoods.systems import (
    are_tasks,
    demand_at,
    has_views,
    is_lifted,
    is_present,
    keeps,
    lies_above,
    meets_capacity,
    runs_at,
    start_of,
)
from schedproof.proofs.all_sizes.contracts.nogoods.timetable import demand_at_any_time, latest_start
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    modifies,
    old,
    requires,
    summation,
)


@definition
def overlap_of(task: Task, solution: Sequence[int], opening: int, closing: int) -> int:
    return max(
        0, min(closing, start_of(task, solution) + task[2]) - max(opening, start_of(task, solution))
    )


@summation
def energy_used(
    tasks: Sequence[Task], solution: Sequence[int], opening: int, closing: int, count: int
) -> int:
    return sum(
        tasks[i][3] * overlap_of(tasks[i], solution, opening, closing)
        for i in range(count)
        if is_present(tasks[i], solution)
    )


@lemma()
def energy_of_tasks(
    tasks: Sequence[Task], capacity: int, solution: Sequence[int], opening: int, closing: int
) -> None:
    """The work of a solution inside a window is at most the capacity times its width."""
    requires(
        are_tasks(tasks, len(solution)),
        meets_capacity(tasks, capacity, solution),
        opening <= closing,
    )
    ensures(
        energy_used(tasks, solution, opening, closing, len(tasks)) <= capacity * (closing - opening)
    )
    for k in range(len(tasks)):
        invariant(energy_used(tasks, solution, opening, opening, k) == 0)
    for time in range(opening, closing):
        invariant(
            energy_used(tasks, solution, opening, time, len(tasks)) <= capacity * (time - opening)
        )
        demand_at_any_time(tasks, capacity, solution, time)
        for k in range(len(tasks)):
            invariant(
                energy_used(tasks, solution, opening, time + 1, k)
                == energy_used(tasks, solution, opening, time, k)
                + demand_at(tasks, solution, time, k)
            )
            former, overlap = (
                overlap_of(tasks[k], solution, opening, time),
                overlap_of(tasks[k], solution, opening, time + 1),
            )
            if is_present(tasks[k], solution):
                assert overlap == former + runs_at(tasks[k], solution, time)
                assert tasks[k][3] * overlap == tasks[k][3] * former + (
                    tasks[k][3] if runs_at(tasks[k], solution, time) else 0
                )


@definition
def least_overlap(task: Task, low: Sequence[int], opening: int, closing: int) -> int:
    return max(
        0,
        min(
            closing - opening,
            task[2],
            start_of(task, low) + task[2] - opening,
            closing - latest_start(task, low),
        ),
    )


@summation
def energy_needed(
    tasks: Sequence[Task], low: Sequence[int], task: int, opening: int, closing: int, count: int
) -> int:
    return sum(
        tasks[i][3] * least_overlap(tasks[i], low, opening, closing)
        for i in range(count)
        if i != task and is_present(tasks[i], low)
    )


@definition
def takes_more(task: Task, low: Sequence[int], opening: int, closing: int, room: int) -> bool:
    """At its earliest start, the task would take more than the room that is left."""
    return opening < closing and 0 <= room < task[3] * min(
        closing - opening, task[2], start_of(task, low) + task[2] - opening
    )


@definition
def is_moved_past(
    task: Task,
    former: Sequence[int],
    low: Sequence[int],
    opening: int,
    closing: int,
    room: int,
    failed: bool,
) -> bool:
    """Rule A moves a task that is present, and makes absent one that cannot move so far."""
    return (
        is_lifted(former, low, -1, 0) and failed == (opening < closing and room < 0)
        if not takes_more(task, former, opening, closing, room)
        else is_lifted(former, low, task[0], closing - room // task[3] - task[1])
        and failed == (closing - room // task[3] > latest_start(task, former))
        if is_present(task, former)
        else is_lifted(
            former,
            low,
            task[4] ^ 1 if closing - room // task[3] > latest_start(task, former) else -1,
            1 - task[5],
        )
        and not failed
    )


@contract(energy)
def energy_rule(
    tasks: Sequence[Task],
    capacity: int,
    task: int,
    opening: int,
    closing: int,
    low: list[int],
    *,
    solution: Sequence[int],
) -> None:
    """A task takes no more of a window than the others' compulsory work leaves."""
    result = declared(bool)
    room = place = width = demand = declared(int)
    requires(has_views(low, solution), are_tasks(tasks, len(low)), 0 <= task < len(tasks))
    requires(meets_capacity(tasks, capacity, solution))
    modifies(low)
    ensures(keeps(old(low), low, result, solution))
    ensures(
        is_moved_past(
            tasks[task],
            old(low),
            low,
            opening,
            closing,
            capacity * (closing - opening)
            - energy_needed(tasks, old(low), task, opening, closing, len(tasks)),
            result,
        )
    )
    with loop("for other") as done:
        invariant(
            place == done,
            room == capacity * width - energy_needed(tasks, low, task, opening, closing, done),
        )
    with behind("for other"):
        own = (
            overlap_of(tasks[task], solution, opening, closing)
            if is_present(tasks[task], solution)
            else 0
        )
        if lies_above(low, solution):
            energy_of_tasks(tasks, capacity, solution, opening, closing)
            room_of_task(tasks, low, solution, task, opening, closing, own)
    with ahead_of("start ="):
        if lies_above(low, solution):
            assert own <= room // demand
            assert own < min(
                width, tasks[task][2], start_of(tasks[task], low) + tasks[task][2] - opening
            )


@lemma()
def room_of_task(
    tasks: Sequence[Task],
    low: Sequence[int],
    solution: Sequence[int],
    task: int,
    opening: int,
    closing: int,
    own: int,
) -> None:
    """Within its bounds, each other task does at least its compulsory work inside a window."""
    requires(
        has_views(low, solution),
        lies_above(low, solution),
        are_tasks(tasks, len(low)),
        0 <= task < len(tasks),
    )
    requires(
        own
        == (
            overlap_of(tasks[task], solution, opening, closing)
            if is_present(tasks[task], solution)
            else 0
        )
    )
    ensures(tasks[task][3] * own >= 0)
    ensures(
        energy_needed(tasks, low, task, opening, closing, len(tasks)) + tasks[task][3] * own
        <= energy_used(tasks, solution, opening, closing, len(tasks))
    )
    for k in range(len(tasks)):
        invariant(
            energy_needed(tasks, low, task, opening, closing, k)
            + (tasks[task][3] * own if task < k else 0)
            <= energy_used(tasks, solution, opening, closing, k)
        )
        least, overlap = (
            least_overlap(tasks[k], low, opening, closing),
            overlap_of(tasks[k], solution, opening, closing),
        )
        product_order(tasks[k][3], least, overlap)
        if k == task:
            assert tasks[k][3] * own == (
                tasks[k][3] * overlap if is_present(tasks[k], solution) else 0
            )
        elif is_present(tasks[k], low):
            assert is_present(tasks[k], solution)
