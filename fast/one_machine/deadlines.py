"""`deadlines` by Lawler's rule on two heaps (Sourd and Nuijten, Theorem 2)."""

from schedproof.fast.engine.choice import sorting_work
from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.one_machine.tails import (
    finite_deadlines,
    finite_tails,
    frozen_schedule,
    tails_engine,
    window_answer,
)
from schedproof.fast.structures.arcs import degrees, group_by
from schedproof.fast.structures.heap import pop, push
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


@kernel
def smallest_tail_last(
    duration: Ints, tail: Ints, deadline: Ints, before: Ints, after: Ints
) -> tuple[int, Ints, Ints, Ints, int, int]:
    """Fill the machine from its end with the smallest tail that may go last, O(n log n + arcs).

    Returns 1 if feasible and 0 if not, the pieces' job, start and end, the makespan, and the time
    of the worst step. Unlike the paper's loop, a job enters a heap once, and an empty heap means
    that no schedule exists.

    Invariant: the unscheduled jobs fill [0, time]. Those with no unscheduled successor are in
    `available` if their deadline is at least `time`, and otherwise in `waiting`. Some job of
    `available` must end at `time` or later in any schedule, so each step's value is a bound.
    """
    count = len(duration)
    first, predecessor = group_by(count, after, before)
    successors = degrees(count, before)
    waiting, available = zeros(2 * count), zeros(2 * count)
    job, start, end = zeros(count), zeros(count), zeros(count)
    waiting_size = available_size = time = makespan = worst = 0
    for index in range(count):
        time += duration[index]
        if successors[index] == 0:
            waiting_size = push(waiting, waiting_size, -deadline[index], index)
    for position in range(count - 1, -1, -1):
        while waiting_size > 0 and -waiting[0] >= time:
            available_size = push(available, available_size, tail[waiting[1]], waiting[1])
            waiting_size = pop(waiting, waiting_size)
        if available_size == 0:
            return 0, job, start, end, 0, time
        chosen = available[1]
        available_size = pop(available, available_size)
        if position == count - 1 or time + tail[chosen] > makespan:
            makespan, worst = time + tail[chosen], time
        job[position], end[position] = chosen, time
        time -= duration[chosen]
        start[position] = time
        for arc in range(first[chosen], first[chosen + 1]):
            earlier = predecessor[arc]
            successors[earlier] -= 1
            if successors[earlier] == 0:
                waiting_size = push(waiting, waiting_size, -deadline[earlier], earlier)
    return 1, job, start, end, makespan, worst


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum or infeasibility, with the window from 0 to the worst step."""
    columns = instance.columns
    engine = tails_engine(columns, 2 * sorting_work(len(instance)) + len(columns.before))
    feasible, job, start, end, makespan, worst = engine(smallest_tail_last)(
        engine.array(columns.duration),
        finite_tails(engine, columns),
        finite_deadlines(engine, columns),
        engine.array(columns.before),
        engine.array(columns.after),
    )
    schedule = frozen_schedule(instance, engine, (job, start, end)) if feasible else None
    return window_answer(instance, schedule, makespan, 0, worst)
