"""The serial scheme with justification, and a walk over its orders. It serves every instance.

The scheme gives each operation in turn the earliest start at which it fits. Justifying a schedule
(Valls, Ballestin and Quintanilla, 2005) runs the scheme backwards by the ends, and then forwards by
the new starts, which never makes it worse.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate, chain

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Workspace
from schedproof.fast.shops.floor import TARDINESS, Floor, draw, is_acceptable, meets_target, score
from schedproof.model.operations import Operations

ANY_MODE = -1  # the one that ends first

_FARTHEST_SHIFT = 40
_MOST_TO_JUSTIFY = 5000  # operations, since sorting them by insertion cannot be interrupted


@dataclass(slots=True, kw_only=True)
class Lists(Workspace):
    """An order of the operations that keeps the arcs, and the profiles that the scheme fills.

    Attributes:
        first_arc: Operation k waits for the `other` ends of the arcs from first_arc[2 k] on, and
            in reversed time for those from first_arc[2 k + 1] on.
        first_use: Operation k holds the `demand` of each `resource` from first_use[k] on.
        capacity: The machines' come first.
        first_step: Resource r has `steps[r]` from first_step[r] on. Each leaves `free` from `time`.
        current: The order, with `current_mode` and its score, that the walk stands at.
        idle: The steps since the walk last kept a schedule, or -1 before its first.
    """

    resources: int
    patience: int
    first_arc: Ints
    other: Ints
    delay: Ints
    first_use: Ints
    resource: Ints
    demand: Ints
    capacity: Ints
    first_step: Ints
    steps: Ints
    time: Ints
    free: Ints
    order: Ints
    current: Ints
    current_mode: Ints
    excess: int = 0
    value: int = 0
    idle: int = -1


def new_lists(operations: Operations, floor: Floor) -> Lists:
    count = floor.count
    arcs: list[list[tuple[int, int]]] = [[] for _ in range(2 * count)]
    for a, b, delay in zip(operations.before, operations.after, operations.delay, strict=True):
        arcs[2 * b].append((a, delay))
        arcs[2 * a + 1].append((b, delay))
    uses: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    users = [0] * floor.machines + [len(resource.jobs) for resource in operations.resources]
    for machine in floor.machine:
        if machine >= 0:
            users[machine] += 1
    for number, (_, jobs, demands) in enumerate(operations.resources, floor.machines):
        for operation, demand in zip(jobs, demands, strict=True):
            uses[operation].append((number, demand))
    first_step = list(accumulate((2 * size + 2 for size in users), initial=0))
    return Lists(
        resources=len(users),
        patience=min(10 * count, 400),
        first_arc=list(accumulate(map(len, arcs), initial=0)),
        other=[other for other, _ in chain.from_iterable(arcs)],
        delay=[delay for _, delay in chain.from_iterable(arcs)],
        first_use=list(accumulate(map(len, uses), initial=0)),
        resource=[resource for resource, _ in chain.from_iterable(uses)],
        demand=[demand for _, demand in chain.from_iterable(uses)],
        capacity=[1] * floor.machines + [resource.capacity for resource in operations.resources],
        first_step=first_step,
        steps=[0] * len(users),
        time=[0] * first_step[-1],
        free=[0] * first_step[-1],
        order=[0] * count,
        current=[0] * count,
        current_mode=[0] * count,
    )


@kernel
def _step_at(lists: Lists, resource: int, time: int) -> int:
    low = lists.first_step[resource]
    high = low + lists.steps[resource] - 1
    while low < high:
        middle = (low + high + 1) >> 1
        if lists.time[middle] <= time:
            low = middle
        else:
            high = middle - 1
    return low


@kernel
def _first_fit(
    floor: Floor, lists: Lists, resource: int, demand: int, start: int, length: int
) -> int:
    step = first = _step_at(lists, resource, start)
    past = lists.first_step[resource] + lists.steps[resource]
    while step < past and lists.time[step] < start + length:
        step += 1
        if lists.free[step - 1] < demand:
            start = lists.time[step]
    floor.ticks += 8 + step - first
    return start


@kernel
def _take(floor: Floor, lists: Lists, resource: int, demand: int, start: int, end: int) -> None:
    first = last = _step_at(lists, resource, start)
    for moment in (start, end):
        first, past = last, lists.first_step[resource] + lists.steps[resource]
        while last + 1 < past and lists.time[last + 1] <= moment:
            last += 1
        if lists.time[last] < moment:
            for step in range(past, last, -1):
                lists.time[step], lists.free[step] = lists.time[step - 1], lists.free[step - 1]
            last += 1
            lists.time[last] = moment
            lists.steps[resource] += 1
        floor.ticks += 4 + past - last
    for step in range(first, last):
        lists.free[step] -= demand
    # A step that now leaves as much as the one before it goes, so that full stretches stay short.
    for step in (last, first):
        past = lists.first_step[resource] + lists.steps[resource]
        if step > lists.first_step[resource] and lists.free[step] == lists.free[step - 1]:
            for later in range(step + 1, past):
                lists.time[later - 1], lists.free[later - 1] = lists.time[later], lists.free[later]
            lists.steps[resource] -= 1


@kernel
def _earliest(floor: Floor, lists: Lists, operation: int, mode: int, start: int) -> int:
    """Return the first start from this one on at which the machine and all resources have room."""
    length, tried = floor.duration[mode], start - 1
    while length > 0 and tried < start:
        if floor.machine[mode] >= 0:
            start = _first_fit(floor, lists, floor.machine[mode], 1, start, length)
        tried = start
        for use in range(lists.first_use[operation], lists.first_use[operation + 1]):
            start = _first_fit(floor, lists, lists.resource[use], lists.demand[use], start, length)
    return start


@kernel
def _run_scheme(floor: Floor, lists: Lists, side: int) -> None:
    """Fill `start` in the order's turn. O(n^2) a resource at worst.

    On side 1 time is reversed, and no job may end later than the last score lets it.
    Invariant: the last step of each profile has all the capacity free.
    """
    for resource in range(lists.resources):
        first, lists.steps[resource] = lists.first_step[resource], 1
        lists.time[first], lists.free[first] = -floor.horizon - 1, lists.capacity[resource]
    for place in range(floor.count):
        operation = lists.order[place]
        job, mode = floor.job[operation], floor.mode[operation]
        ready = floor.release[job]
        if side:
            ready = -min(floor.value - floor.tail[job], floor.deadline[job], floor.horizon)
        for arc in range(
            lists.first_arc[2 * operation + side], lists.first_arc[2 * operation + side + 1]
        ):
            other = lists.other[arc]
            ready = max(
                ready, floor.start[other] + floor.duration[floor.mode[other]] + lists.delay[arc]
            )
        first, past = mode, mode + 1
        if mode == ANY_MODE:
            first, past = floor.first_mode[operation], floor.first_mode[operation + 1]
        start = end = 0
        for option in range(first, past):
            time = _earliest(floor, lists, operation, option, ready)
            if option == first or time + floor.duration[option] < end:
                mode, start, end = option, time, time + floor.duration[option]
        floor.start[operation], floor.mode[operation] = start, mode
        if start < end and floor.machine[mode] >= 0:
            _take(floor, lists, floor.machine[mode], 1, start, end)
        for use in range(lists.first_use[operation], lists.first_use[operation + 1]):
            if start < end and lists.demand[use] > 0:
                _take(floor, lists, lists.resource[use], lists.demand[use], start, end)


@kernel
def _turn_round(floor: Floor, lists: Lists) -> None:
    """Order the operations by falling end. Ties reverse the last order, and so keep the arcs."""
    order, count = lists.order, floor.count
    for place in range(count // 2):
        order[place], order[count - 1 - place] = order[count - 1 - place], order[place]
    for operation in range(count):
        floor.start[operation] += floor.duration[floor.mode[operation]]
    for place in range(1, count):
        operation, hole = order[place], place
        while hole > 0 and floor.start[order[hole - 1]] < floor.start[operation]:
            order[hole], hole = order[hole - 1], hole - 1
        order[hole] = operation
        floor.ticks += 2 + place - hole


@kernel
def _shift(floor: Floor, lists: Lists) -> None:
    """Move a random operation some places, as far as its arcs allow, and draw its mode anew."""
    order, place, side = lists.order, draw(floor, floor.count), draw(floor, 2)
    operation, step = order[place], 2 * side - 1
    first, past = lists.first_arc[2 * operation + side], lists.first_arc[2 * operation + side + 1]
    for _ in range(1 + draw(floor, min(floor.count, _FARTHEST_SHIFT))):
        is_free = 0 <= place + step < floor.count
        for arc in range(first, past):
            is_free = is_free and lists.other[arc] != order[place + step]
        if not is_free:
            break
        order[place], place = order[place + step], place + step
    order[place], first = operation, floor.first_mode[operation]
    option = draw(floor, floor.first_mode[operation + 1] - first + 1)
    floor.mode[operation] = first + option - 1 if option else ANY_MODE


@kernel
def walk_lists(floor: Floor, lists: Lists, until: int) -> bool:
    """Shift operations until `ticks` reaches a count or the target is met. True if it has stalled.

    The first step only runs the scheme on the current order.
    """
    while floor.ticks < until and lists.idle < lists.patience and not meets_target(floor):
        for place in range(floor.count):
            lists.order[place], floor.mode[place] = lists.current[place], lists.current_mode[place]
        for _ in range(1 + draw(floor, 3) if lists.idle > 0 else 0):
            _shift(floor, lists)
        _run_scheme(floor, lists, 0)
        is_kept = score(floor)
        is_plain = floor.excess == 0 and floor.objective <= TARDINESS
        if lists.idle >= 0 and is_plain and floor.count <= _MOST_TO_JUSTIFY:
            for side in (1, 0):
                _turn_round(floor, lists)
                _run_scheme(floor, lists, side)
            is_kept = score(floor) or is_kept
        if lists.idle < 0 or is_acceptable(floor, lists.excess, lists.value):
            lists.excess, lists.value = floor.excess, floor.value
            for place in range(floor.count):
                lists.current[place], lists.current_mode[place] = (
                    lists.order[place],
                    floor.mode[place],
                )
        lists.idle = 0 if is_kept else lists.idle + 1
    return lists.idle >= lists.patience
