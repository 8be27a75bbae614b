"""The definition of a schedule without preemption on any number of resources, by its starts.

It is to a shop or a project what `basis.schedules` is to an instance, and takes in every such
schedule of an instance.
"""

from collections.abc import Sequence

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.model.shop import Resource, resources_of
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.resources import machines_as_resource
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_instance,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.unbroken import is_unbroken_rival
from schedproof.proofs.all_sizes.contracts.basis.whole_times import load_of_spans, spans_fit
from schedproof.proofs.all_sizes.contracts.resources.loads import serves
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    marked,
    opaque,
    requires,
    reveals,
    summation,
)
from schedproof.testing.dice import Dice


@summation
def demand_running(
    resource: Resource, duration: Sequence[int], start: Sequence[Number], time: Number, count: int
) -> int:
    return sum(
        resource.demand[k]
        for k in range(count)
        if start[resource.jobs[k]] <= time < start[resource.jobs[k]] + duration[resource.jobs[k]]
    )


@definition
def has_room_at_starts(
    resource: Resource, duration: Sequence[int], start: Sequence[Number], count: int
) -> bool:
    return all(
        demand_running(resource, duration, start, start[resource.jobs[k]], len(resource.jobs))
        <= resource.capacity
        for k in marked(count)
    )


@opaque
def is_shared(resource: Resource, duration: Sequence[int], start: Sequence[Number]) -> bool:
    """The load only rises where a job starts, so those times are enough."""
    return has_room_at_starts(resource, duration, start, len(resource.jobs))


@definition
def keeps_dates(columns: Columns, start: Sequence[Number]) -> bool:
    """Delays are left out, so that this takes in more schedules where there are some."""
    return (
        len(start) == len(columns.duration)
        and all(columns.release[j] <= start[j] for j in range(len(start)))
        and all(
            start[j] + columns.duration[j] <= columns.deadline[j]
            for j in range(len(start))
            if columns.has_deadline[j]
        )
        and all(
            start[columns.before[a]] + columns.duration[columns.before[a]]
            <= start[columns.after[a]]
            for a in range(len(columns.before))
        )
    )


@definition
def is_schedule(columns: Columns, resources: Sequence[Resource], start: Sequence[Number]) -> bool:
    return (
        is_instance(columns)
        and keeps_dates(columns, start)
        and all(serves(resources[r], len(columns.duration)) for r in range(len(resources)))
        and all(is_shared(resources[r], columns.duration, start) for r in range(len(resources)))
    )


@definition
def is_done_by(columns: Columns, start: Sequence[Number], value: Number) -> bool:
    """The makespan with tails is at most `value`."""
    return all(
        start[j] + columns.duration[j] + columns.tail[j] <= value
        for j in range(len(columns.duration))
        if columns.counted[j]
    )


def _unbroken(dice: Dice) -> dict[str, object]:
    found = solved(dice, "cumulative", "parallel-rpq", "rpq-deadlines")
    return found.arguments() | {"resources": resources_of(found.instance)}


@definition
def is_machinery(columns: Columns, machinery: Machinery, rival: Timeline, pool: Resource) -> bool:
    """`pool` is what `resources_of` makes of the rival's machines, or of its resource."""
    return (
        pool.capacity >= 0
        and len(pool.jobs) == len(pool.demand) == len(columns.duration)
        and all(pool.jobs[j] == j for j in range(len(pool.jobs)))
        and all(pool.demand[j] == columns.demand[j] for j in range(len(pool.jobs)))
        and (
            pool.capacity == machinery.capacity
            if machinery.shared
            else uses_at_most(machinery, rival, pool.capacity)
            and all(columns.demand[j] == 1 for j in range(len(columns.demand)))
        )
    )


@lemma(cases=_unbroken)
def rival_by_starts(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
    resources: Sequence[Resource],
) -> None:
    """The starts of a rival without preemption are a schedule on its machines as one resource."""
    reveals(is_shared)
    requires(is_unbroken_rival(columns, machinery, rival), delivers_by(columns, rival, value))
    requires(len(resources) == 1, is_machinery(columns, machinery, rival, resources[0]))
    ensures(is_schedule(columns, resources, rival.first_start))
    ensures(is_done_by(columns, rival.first_start, value))
    pool, duration, start = resources[0], columns.duration, rival.first_start
    if not machinery.shared:
        machines_as_resource(columns, machinery, rival, pool.capacity)
    shared = Machinery(False, False, machinery.pace, True, pool.capacity)
    for job in range(len(duration)):
        invariant(has_room_at_starts(pool, duration, start, job))
        spans_fit(columns, shared, rival, start[job])
        for k in range(len(duration)):
            invariant(
                demand_running(pool, duration, start, start[job], k)
                == load_of_spans(columns.demand, duration, start, start[job], k)
            )
