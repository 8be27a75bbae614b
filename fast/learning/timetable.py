"""Keeping tasks out of the times that others are sure to fill.

A task is sure to run from its latest start to its earliest end. The explanations are by single
points of time (Schutt, Feydy, Stuckey and Wallace, 2011). A long stretch is passed in one step,
and the profile is a list of events, so nothing depends on the size of the numbers.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import kernel
from schedproof.fast.learning.propagators import (
    Propagators,
    head_of,
    starts_by,
    starts_from,
)
from schedproof.fast.learning.trail import (
    MOST_PUSHES,
    TIMETABLE,
    Trail,
    add_premise,
    begin_reason,
    conclude,
    holds,
    level_of,
)

_MOST_POINTS = 4  # by which a task passes one step of the profile


@kernel
def propagate_timetable(table: Propagators, trail: Trail, propagator: int) -> bool:
    """Push every task past the steps that leave it no room. Return False on a conflict.

    O(n s) for n tasks and s steps of the profile.
    """
    first, past = table.first[propagator], table.first[propagator + 1]
    capacity, began = table.capacity[propagator], trail.size
    steps, peak = _build_profile(table, trail, first, past), 0
    for step in range(steps):
        peak = max(peak, table.load[step])
    trail.ticks += 2 * (past - first) + 2 * steps
    for side in range(2):
        for member in range(first, past):
            if peak + table.demand[member] <= capacity:
                break  # the members come by falling demand
            is_fixed = table.head[member - first] == table.closing[member - first]
            if (is_fixed and peak <= capacity) or not holds(trail, table.guard[member]):
                continue
            if not _push(table, trail, propagator, member, side, steps, began):
                return False
        _reverse_profile(table, steps)
    return True


@kernel
def _build_profile(table: Propagators, trail: Trail, first: int, past: int) -> int:
    """Fill the profile, from before all tasks to after them, and return its number of steps.

    `head` and `closing` get each task's earliest and latest start, by its place in the resource.
    """
    time, load, count = table.time, table.load, 1
    time[0], load[0] = -1, 0
    for member in range(first, past):
        earliest = table.head[member - first] = level_of(trail, table.variable[member])
        latest = table.closing[member - first] = -level_of(trail, table.variable[member] ^ 1)
        if latest >= earliest + table.duration[member] or not holds(trail, table.guard[member]):
            continue
        for is_end in range(2):
            moment = earliest + table.duration[member] if is_end else latest
            place = count
            while time[place - 1] > moment:
                time[place], load[place] = time[place - 1], load[place - 1]
                place -= 1
            time[place], load[place] = moment, table.demand[member] * (1 - 2 * is_end)
            trail.ticks += count - place
            count += 1
    steps, total = 1, 0
    for event in range(1, count):
        total += load[event]
        if time[event] > time[steps - 1]:
            time[steps], steps = time[event], steps + 1
        load[steps - 1] = total
    time[steps] = table.horizon + 1
    return steps


@kernel
def _reverse_profile(table: Propagators, steps: int) -> None:
    time, load = table.time, table.load
    for step in range(steps // 2 + 1):
        time[step], time[steps - step] = -time[steps - step], -time[step]
    for step in range(steps // 2):
        load[step], load[steps - 1 - step] = load[steps - 1 - step], load[step]


@kernel
def _push(
    table: Propagators, trail: Trail, propagator: int, task: int, side: int, steps: int, began: int
) -> bool:
    """Move one task on until it meets no full step, past the last that it meets each time."""
    time, duration, demand = table.time, table.duration[task], table.demand[task]
    place, room = task - table.first[propagator], table.capacity[propagator] - demand
    sure_from, sure_to = table.closing[place], table.head[place] + duration
    if side:
        sure_from, sure_to = -sure_to, -sure_from
    start, first = head_of(table, trail, task, side), 0
    while trail.size < began + MOST_PUSHES:
        while time[first + 1] <= start:
            first += 1
        step, full = first, -1
        while step < steps and time[step] < start + duration:
            own = demand if sure_from <= time[step] < sure_to else 0
            full = step if table.load[step] - own > room else full
            step += 1
        trail.ticks += 2 + step
        if full < 0:
            break
        opening, start = min(time[full + 1], start + duration) - 1, time[full + 1]
        if start - opening <= _MOST_POINTS * duration:
            start = opening + 1
        _explain(table, trail, propagator, task, side, opening, start)
        if not conclude(trail, starts_from(table, trail, task, side, start)):
            return False
    return True


@kernel
def _explain(
    table: Propagators,
    trail: Trail,
    propagator: int,
    task: int,
    side: int,
    opening: int,
    closing: int,
) -> None:
    """Open a reason: the task reaches into the window, and the largest others fill it."""
    first, past = table.first[propagator], table.first[propagator + 1]
    room = table.capacity[propagator] - table.demand[task]
    begin_reason(
        trail, TIMETABLE, 2 * table.number[propagator] + side, task - first, opening, closing
    )
    add_premise(trail, starts_from(table, trail, task, side, opening + 1 - table.duration[task]))
    add_premise(trail, table.guard[task])
    for other in range(first, past):
        if room < 0:
            break
        lasts = starts_from(table, trail, other, side, closing - table.duration[other])
        begun = starts_by(table, trail, other, side, opening)
        if other == task or not (holds(trail, lasts) and holds(trail, begun)):
            continue
        if holds(trail, table.guard[other]):
            add_premise(trail, lasts)
            add_premise(trail, begun)
            add_premise(trail, table.guard[other])
            room -= table.demand[other]
    trail.ticks += past - first
