"""Permutation flow shops by NEH (Nawaz, Enscore and Ham, 1983), and by iterated greedy search.

NEH inserts the jobs one by one, each at its best place. The walk then takes a few out and inserts
them again (Ruiz and Stuetzle, 2007). Job j's operation on machine i is number j * machines + i.
"""

from __future__ import annotations

from dataclasses import dataclass

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Workspace
from schedproof.fast.shops.floor import (
    TARDINESS,
    Floor,
    draw,
    is_acceptable,
    meets_target,
    score,
    strict_tail,
    with_cost,
)

_MOST_TAKEN_OUT = 6


@dataclass(slots=True, kw_only=True)
class Sequencing(Workspace):
    """The first `placed` jobs of `order` are in sequence, and the others wait their turn.

    Attributes:
        ends: Row k has the time at which each machine ends the first k jobs.
        tails: Row k has the longest path from each operation of the k-th job on, and then the
            longest from any release among those jobs.
        current: The order, with its score, that the walk stands at.
    """

    patience: int
    order: Ints
    current: Ints
    ends: Ints
    tails: Ints
    front: Ints
    placed: int = 0
    excess: int = -1
    value: int = 0
    idle: int = 0


def new_sequencing(floor: Floor) -> Sequencing:
    rows = (floor.jobs + 1) * (floor.machines + 1)
    return Sequencing(
        patience=min(floor.jobs**2, 1000),
        order=[0] * floor.jobs,
        current=[0] * floor.jobs,
        ends=[0] * rows,
        tails=[0] * rows,
        front=[0] * floor.machines,
    )


@kernel
def _append(floor: Floor, state: Sequencing, job: int) -> int:
    """Run a job after those that `front` has the ends of, and return its end."""
    time = floor.release[job]
    for machine in range(floor.machines):
        operation = job * floor.machines + machine
        floor.start[operation] = max(time, state.front[machine])
        time = state.front[machine] = floor.start[operation] + floor.duration[operation]
    floor.ticks += floor.machines + 2
    return time


@kernel
def _fill_rows(floor: Floor, state: Sequencing) -> None:
    """Compute the ends and tails of the sequence, and each of its operations' start."""
    machines, width, never = floor.machines, floor.machines + 1, floor.least - floor.horizon
    for machine in range(width):
        state.tails[state.placed * width + machine] = never
    for machine in range(machines):
        state.front[machine] = 0
    for place in range(state.placed):
        _append(floor, state, state.order[place])
        for machine in range(machines):
            state.ends[(place + 1) * width + machine] = state.front[machine]
    for place in range(state.placed - 1, -1, -1):
        job, row = state.order[place], place * width
        rest = strict_tail(floor, job)
        for machine in range(machines - 1, -1, -1):
            rest = max(rest, state.tails[row + width + machine])
            rest = state.tails[row + machine] = rest + floor.duration[job * machines + machine]
        state.tails[row + machines] = max(
            floor.release[job] + rest, state.tails[row + width + machines]
        )


@kernel
def _insert_next(floor: Floor, state: Sequencing) -> None:
    """Put the next job at its best place: O(n m) for a maximum (Taillard, 1990), else O(n^2 m)."""
    order, machines, width = state.order, floor.machines, floor.machines + 1
    job, best, least = order[state.placed], 0, (0, 0)
    _fill_rows(floor, state)
    excess, value = 0, floor.least
    for place in range(state.placed + 1):
        for machine in range(machines):
            state.front[machine] = state.ends[place * width + machine]
        end = _append(floor, state, job)
        if floor.objective <= TARDINESS:
            longest = max(
                value, end + strict_tail(floor, job), state.tails[place * width + machines]
            )
            for machine in range(machines):
                longest = max(longest, state.front[machine] + state.tails[place * width + machine])
            found = 0, longest
        else:
            late, cost = (
                excess + max(0, end - floor.deadline[job]),
                with_cost(floor, value, job, end),
            )
            for later in range(place, state.placed):
                end = _append(floor, state, order[later])
                late += max(0, end - floor.deadline[order[later]])
                cost = with_cost(floor, cost, order[later], end)
            found = late, cost
        if place == 0 or found < least or (found == least and draw(floor, 2) == 0):
            best, least = place, found
        if place < state.placed:
            passed, end = order[place], state.ends[(place + 1) * width + machines - 1]
            excess += max(0, end - floor.deadline[passed])
            value = with_cost(floor, value, passed, end)
            if floor.objective <= TARDINESS:
                value = max(value, end + strict_tail(floor, passed))
    for place in range(state.placed, best, -1):
        order[place] = order[place - 1]
    order[best] = job
    state.placed += 1


@kernel
def walk_sequences(floor: Floor, state: Sequencing, until: int) -> bool:
    """Insert jobs until `ticks` reaches a count or the target is met. True if it has stalled."""
    order, jobs = state.order, floor.jobs
    while floor.ticks < until and state.idle < state.patience and not meets_target(floor):
        if state.placed < jobs:
            _insert_next(floor, state)
            continue
        _fill_rows(floor, state)
        state.idle = 0 if score(floor) else state.idle + 1
        is_accepted = state.excess < 0 or is_acceptable(floor, state.excess, state.value)
        if is_accepted:
            state.excess, state.value = floor.excess, floor.value
        for place in range(jobs):
            order[place] = state.current[place] = (
                order[place] if is_accepted else state.current[place]
            )
        for _ in range(min(jobs, 1 + draw(floor, _MOST_TAKEN_OUT))):
            first = draw(floor, state.placed)
            job = order[first]
            for place in range(first, jobs - 1):
                order[place] = order[place + 1]
            order[jobs - 1] = job
            state.placed -= 1
    return state.idle >= state.patience
