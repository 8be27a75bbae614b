"""The rule `timetable` does exactly what it states, and loses no solution."""

from collections.abc import Sequence

from schedproof.checker.nogoods.replay import Task, timetable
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
from schedproof.proofs.all_sizes.language import (
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    modifies,
    old,
    requires,
    reveals,
    summation,
)


@lemma()
def demand_at_any_time(
    tasks: Sequence[Task], capacity: int, solution: Sequence[int], time: int
) -> None:
    """A load that fits at every start fits at every time."""
    reveals(meets_capacity)
    requires(are_tasks(tasks, len(solution)), meets_capacity(tasks, capacity, solution))
    ensures(demand_at(tasks, solution, time, len(tasks)) <= capacity)
    last = -1
    for k in range(len(tasks)):
        invariant(
            demand_at(tasks, solution, time, k) == 0
            if last == -1
            else 0 <= last < k and runs_at(tasks[last], solution, time)
        )
        invariant(
            all(
                last >= 0 and start_of(tasks[i], solution) <= start_of(tasks[last], solution)
                for i in range(k)
                if runs_at(tasks[i], solution, time)
            )
        )
        if runs_at(tasks[k], solution, time) and (
            last < 0 or start_of(tasks[k], solution) > start_of(tasks[last], solution)
        ):
            last = k
    if last >= 0:
        mark(last)
        for k in range(len(tasks)):
            invariant(
                demand_at(tasks, solution, time, k)
                <= demand_at(tasks, solution, start_of(tasks[last], solution), k)
            )


@definition
def latest_start(task: Task, low: Sequence[int]) -> int:
    return task[1] - low[task[0] ^ 1]


@summation
def demand_throughout(
    tasks: Sequence[Task], low: Sequence[int], task: int, opening: int, closing: int, count: int
) -> int:
    return sum(
        tasks[i][3]
        for i in range(count)
        if i != task
        and is_present(tasks[i], low)
        and latest_start(tasks[i], low) <= opening
        and start_of(tasks[i], low) + tasks[i][2] >= closing
    )


@definition
def is_kept_out(
    tasks: Sequence[Task], capacity: int, task: int, opening: int, closing: int, low: Sequence[int]
) -> bool:
    return (
        opening < closing
        and is_present(tasks[task], low)
        and start_of(tasks[task], low) + tasks[task][2] > opening
        and tasks[task][3] + demand_throughout(tasks, low, task, opening, closing, len(tasks))
        > capacity
    )


@contract(timetable)
def timetable_rule(
    tasks: Sequence[Task],
    capacity: int,
    task: int,
    opening: int,
    closing: int,
    low: list[int],
    *,
    solution: Sequence[int],
) -> None:
    """A task that does not fit beside those that run all through a window starts after it."""
    result = declared(bool)
    room = place = demand = declared(int)
    requires(has_views(low, solution), are_tasks(tasks, len(low)), 0 <= task < len(tasks))
    requires(meets_capacity(tasks, capacity, solution))
    modifies(low)
    ensures(keeps(old(low), low, result, solution))
    ensures(
        is_lifted(
            old(low),
            low,
            tasks[task][0]
            if is_kept_out(tasks, capacity, task, opening, closing, old(low))
            else -1,
            closing - tasks[task][1],
        )
    )
    ensures(
        result
        == (
            is_kept_out(tasks, capacity, task, opening, closing, old(low))
            and closing > latest_start(tasks[task], old(low))
        )
    )
    with loop("for other") as done:
        invariant(
            place == done,
            room == capacity - demand - demand_throughout(tasks, low, task, opening, closing, done),
        )
    with behind("for other"):
        time = max(opening, start_of(tasks[task], solution))
        if lies_above(low, solution) and time < closing:
            demand_at_any_time(tasks, capacity, solution, time)
            for k in range(len(tasks)):
                invariant(
                    demand_throughout(tasks, low, task, opening, closing, k)
                    + (demand if task < k else 0)
                    <= demand_at(tasks, solution, time, k)
                )
