"""Any problem without preemption as operations, arcs and resources, in scaled integers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from schedproof.model.columns import Column, Columns, Mode, constant, pack
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.shop import Resource, Shop, resources_of

__all__ = [
    "Mode",
    "Objective",
    "Operations",
    "Resource",
    "operation_name",
    "operations_of",
    "relaxation",
]

Objective: TypeAlias = Literal["maximum", "tardiness", "sum_ends", "sum_tardiness", "sum_late"]

_OBJECTIVES: dict[str, Objective] = {
    "cmax": "maximum",
    "tmax": "tardiness",
    "sumwc": "sum_ends",
    "sumwt": "sum_tardiness",
    "sumwu": "sum_late",
}


class Operations(NamedTuple):
    """What the search for shops and its checker read of an instance.

    Times are multiplied by `scale`, and weights by `weight_scale`. An operation runs in one of its
    modes, without a break. If that takes no time, it holds no machine and no resource. A job ends
    with the last of its operations, of which it has at least one.

    Attributes:
        names: Each operation's name in a schedule.
        job: The job of each operation. A job's operations are consecutive, in its own order.
        before: With `after` and `delay`, the arcs between operations, sorted as in `Columns`.
        resources: What operations hold in any mode, of which they then have one: a project's
            resources, identical machines, and in an open shop each job itself.
        one_order: Whether all machines must take the jobs in the same order.
        objective: `maximum` is the largest end + tail among the jobs that are `counted`, and
            `tardiness` is that or 0, whichever is larger. Both have due dates folded into `tail`.
            The others are weighted sums of end, of max(0, end - due), and of end > due.
        release: This column and those after it have an entry a job, as in `Columns`.
    """

    names: Sequence[str]
    job: Column
    modes: Sequence[Sequence[Mode]]
    before: Column
    after: Column
    delay: Column
    resources: Sequence[Resource]
    one_order: bool
    objective: Objective
    scale: int
    weight_scale: int
    release: Column
    deadline: Column
    has_deadline: Column
    tail: Column
    counted: Column
    due: Column
    weight: Column


def operation_name(job: str, step: int) -> str:
    """Name a job's operation, counted from 1. The last dot parts the two, so no names collide."""
    return f"{job}.{step}"


def operations_of(instance: Instance) -> Operations:
    """Restate an instance without preemption, speeds or costs. O(operations + modes + arcs)."""
    columns, notation, count = instance.columns, instance.definition.parsed, len(instance)
    if instance.definition.preemptive or notation.objective not in _OBJECTIVES:
        raise InputError(f"{instance.problem} cannot be stated as operations")
    names, routes = instance.ids, columns.routes
    job: Column = range(count)
    before, after, delay = columns.before, columns.after, columns.delay
    if routes:
        names = [
            operation_name(name, step + 1)
            for name, route in zip(instance.ids, routes, strict=True)
            for step in range(len(route))
        ]
        job = pack([index for index, route in enumerate(routes) for _ in route])
        if notation.environment != "o":
            after = pack([k for k in range(1, len(job)) if job[k - 1] == job[k]])
            before, delay = pack([k - 1 for k in after]), constant(0, len(after))
    tail, due = columns.tail, columns.due or constant(0, count)
    if notation.objective == "tmax":
        rows = zip(tail, due, columns.counted, strict=True)
        tail = pack([own - date if counted else 0 for own, date, counted in rows])
    return Operations(
        names=names,
        job=job,
        modes=_modes(instance),
        before=before,
        after=after,
        delay=delay,
        resources=_resources(instance),
        one_order="prmu" in notation.features,
        objective=_OBJECTIVES[notation.objective],
        scale=columns.scale,
        weight_scale=columns.slope_scale,
        release=columns.release,
        deadline=columns.deadline,
        has_deadline=columns.has_deadline,
        tail=tail,
        counted=columns.counted,
        due=due,
        weight=columns.weight,
    )


def _modes(instance: Instance) -> Sequence[Sequence[Mode]]:
    columns = instance.columns
    if columns.routes:
        return [modes for route in columns.routes for modes in route]
    if columns.durations:
        return [
            [Mode(machine, time) for machine, time in enumerate(row) if time is not None]
            for row in columns.durations
        ]
    machine = 0 if instance.definition.parsed.environment == "1" else None
    return [(Mode(machine, duration),) for duration in columns.duration]


def _resources(instance: Instance) -> Sequence[Resource]:
    columns, environment = instance.columns, instance.definition.parsed.environment
    if environment in ("p", "cusp"):
        return resources_of(instance)
    resources, first = [], 0
    if environment == "o":
        for route in columns.routes:
            resources.append(Resource(1, range(first, first + len(route)), (1,) * len(route)))
            first += len(route)
    for number, capacity in enumerate(instance.capacities or ()):
        users = [job for job, row in enumerate(columns.demands) if row[number]]
        demands = [columns.demands[job][number] for job in users]
        resources.append(Resource(capacity, pack(users), pack(demands)))
    return resources


def relaxation(operations: Operations) -> Shop:
    """Return a shop whose least makespan is at most the least largest end + tail.

    Each operation takes its shortest duration, and its job's release, deadline and tail. Delays
    only lengthen these heads and tails. The resources are the machines in rising order, each with
    what can run nowhere else; then `resources`; and, if there are choices, all machines as one.
    """
    modes, arcs = operations.modes, (operations.before, operations.after, operations.delay)
    duration = [min(mode.duration for mode in own) for own in modes]
    dated = operations.release, operations.tail, operations.counted, operations.deadline
    release, tail, counted, deadline = ([column[j] for j in operations.job] for column in dated)
    if any(operations.delay):
        for before, after, delay in zip(*arcs, strict=True):
            release[after] = max(release[after], release[before] + duration[before] + delay)
        for before, after, delay in zip(*map(reversed, arcs), strict=True):
            if counted[before] and counted[after]:
                tail[before] = max(tail[before], delay + duration[after] + tail[after])
    served: dict[int, list[int]] = {}
    for k, own in enumerate(modes):
        if len(own) == 1 and own[0].machine is not None:
            served.setdefault(own[0].machine, []).append(k)
    resources = [Resource(1, served[m], constant(1, len(served[m]))) for m in sorted(served)]
    resources += operations.resources
    if any(len(own) > 1 for own in modes):
        machines = {mode.machine for own in modes for mode in own}
        resources.append(Resource(len(machines), range(len(modes)), constant(1, len(modes))))
    horizon, ones = max(release) + sum(duration), constant(1, len(modes))
    columns = Columns(
        scale=operations.scale,
        duration=pack(duration),
        release=pack(release),
        tail=pack(tail),
        counted=pack(counted),
        deadline=pack(deadline),
        has_deadline=pack([operations.has_deadline[j] for j in operations.job]),
        before=operations.before,
        after=operations.after,
        delay=constant(0, len(operations.delay)),
        slope_scale=1,
        weight=ones,
        early=ones,
        late=ones,
        demand=ones,
        cost=(),
        durations=(),
        horizon=horizon,
        magnitude=horizon + max(map(abs, tail)) + max(map(abs, deadline)),
    )
    unary = all(len(own) == 1 and own[0].machine is not None for own in modes)
    return Shop("job-shop" if unary else "project", operations.names, columns, tuple(resources))
