"""The load that whole starts put on a resource, and what keeps it within the capacity."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.resources.forced_work import demand_of
from schedproof.checker.timelines import Timeline
from schedproof.model.shop import Resource
from schedproof.proofs.all_sizes.contracts.basis.resources import is_resource, load_at_any_time
from schedproof.proofs.all_sizes.contracts.basis.schedules import load_at
from schedproof.proofs.all_sizes.contracts.basis.whole_times import (
    one_piece_a_job,
)
from schedproof.proofs.all_sizes.language import (
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    opaque,
    requires,
    reveals,
    summation,
)


class Plan(NamedTuple):
    """Whole starts. A job that is not present takes no resource."""

    duration: Sequence[int]
    present: Sequence[int]
    start: Sequence[int]


@definition
def is_plan(plan: Plan) -> bool:
    return len(plan.duration) == len(plan.present) == len(plan.start) and all(
        plan.duration[j] >= 0 for j in range(len(plan.duration))
    )


@definition
def serves(resource: Resource, jobs: int) -> bool:
    """What a `Resource` promises."""
    return (
        resource.capacity >= 0
        and len(resource.jobs) == len(resource.demand)
        and all(0 <= resource.jobs[k] < jobs for k in range(len(resource.jobs)))
        and all(resource.demand[k] >= 0 for k in range(len(resource.jobs)))
    )


@definition
def runs(plan: Plan, job: int, time: int) -> bool:
    return plan.present[job] != 0 and plan.start[job] <= time < plan.start[job] + plan.duration[job]


@summation
def load_of(resource: Resource, plan: Plan, time: int, count: int) -> int:
    return sum(resource.demand[k] for k in range(count) if runs(plan, resource.jobs[k], time))


@definition
def load(resource: Resource, plan: Plan, time: int) -> int:
    return load_of(resource, plan, time, len(resource.jobs))


@definition
def fits_at_starts(resource: Resource, plan: Plan, count: int) -> bool:
    return all(
        load(resource, plan, plan.start[resource.jobs[k]]) <= resource.capacity
        for k in marked(count)
    )


@opaque
def fits(resource: Resource, plan: Plan) -> bool:
    return fits_at_starts(resource, plan, len(resource.jobs))


@definition
def is_served(resource: Resource, plan: Plan) -> bool:
    return is_plan(plan) and serves(resource, len(plan.duration)) and fits(resource, plan)


@summation
def held_by(resource: Resource, duration: Sequence[int], job: int, count: int) -> int:
    return sum(
        resource.demand[k] for k in range(count) if resource.jobs[k] == job and duration[job]
    )


@contract(demand_of)
def own_demand(resource: Resource, duration: Sequence[int], job: int) -> None:
    """The result is the job's demand, if it takes time."""
    result = own = declared(int)
    requires(serves(resource, len(duration)), 0 <= job < len(duration))
    ensures(result == held_by(resource, duration, job, len(resource.jobs)), result >= 0)
    with loop("for other") as done:
        invariant(own == held_by(resource, duration, job, done), own >= 0)


@lemma()
def fits_at_any_time(resource: Resource, plan: Plan, time: int) -> None:
    """A load that fits at every start fits at every time."""
    reveals(fits)
    requires(is_served(resource, plan))
    ensures(load(resource, plan, time) <= resource.capacity)
    jobs, last = resource.jobs, -1
    for k in range(len(jobs)):
        invariant(
            load_of(resource, plan, time, k) == 0
            if last == -1
            else 0 <= last < k and runs(plan, jobs[last], time)
        )
        invariant(
            all(
                last >= 0 and plan.start[jobs[i]] <= plan.start[jobs[last]]
                for i in range(k)
                if runs(plan, jobs[i], time)
            )
        )
        if runs(plan, jobs[k], time) and (last < 0 or plan.start[jobs[k]] > plan.start[jobs[last]]):
            last = k
    if last >= 0:
        mark(last)
        for k in range(len(jobs)):
            invariant(
                load_of(resource, plan, time, k)
                <= load_of(resource, plan, plan.start[jobs[last]], k)
            )


@definition
def is_mirror(duration: Sequence[int], start: Sequence[int], back: Sequence[int]) -> bool:
    """In reversed time a job starts at minus its end."""
    return len(start) == len(back) == len(duration) and all(
        start[j] + duration[j] + back[j] == 0 for j in range(len(duration))
    )


@lemma()
def mirror_fits(resource: Resource, plan: Plan, back: Sequence[int]) -> None:
    """What fits a resource still does in reversed time."""
    reveals(fits)
    requires(is_served(resource, plan), is_mirror(plan.duration, plan.start, back))
    ensures(fits(resource, Plan(plan.duration, plan.present, back)))
    mirror = Plan(plan.duration, plan.present, back)
    for member in range(len(resource.jobs)):
        invariant(fits_at_starts(resource, mirror, member))
        time = back[resource.jobs[member]]
        fits_at_any_time(resource, plan, -1 - time)
        for k in range(len(resource.jobs)):
            invariant(load_of(resource, mirror, time, k) == load_of(resource, plan, -1 - time, k))


@definition
def is_timeline_of(jobs: Sequence[int], plan: Plan, rival: Timeline) -> bool:
    """Piece k is the time for which the k-th user of a resource holds it."""
    return len(rival.job) == len(jobs) and all(
        rival.job[k] == k
        and rival.start[k] == plan.start[jobs[k]]
        and rival.end[k]
        == plan.start[jobs[k]] + (plan.duration[jobs[k]] if plan.present[jobs[k]] else 0)
        for k in range(len(jobs))
    )


@lemma()
def same_load(resource: Resource, plan: Plan, rival: Timeline, member: int) -> None:
    """A plan and its timeline have the same load where a user starts."""
    requires(is_timeline_of(resource.jobs, plan, rival), 0 <= member < len(resource.jobs))
    ensures(
        load_at(rival, resource.demand, rival.start[member], len(rival.job))
        == load(resource, plan, plan.start[resource.jobs[member]])
    )
    time = plan.start[resource.jobs[member]]
    for k in range(len(resource.jobs)):
        invariant(
            load_at(rival, resource.demand, rival.start[member], k)
            == load_of(resource, plan, time, k)
        )


@lemma()
def timeline_of_users(resource: Resource, plan: Plan) -> Timeline:
    """The users of a resource make a timeline that fits it."""
    result = declared(Timeline)
    requires(is_served(resource, plan))
    ensures(is_timeline_of(resource.jobs, plan, result))
    ensures(is_resource(result, resource.demand, resource.capacity))
    jobs, count = resource.jobs, len(resource.jobs)
    duration = [plan.duration[jobs[k]] if plan.present[jobs[k]] else 0 for k in range(count)]
    start = [plan.start[jobs[k]] for k in range(count)]
    rival = one_piece_a_job(duration, start)
    for member in range(count):
        invariant(
            all(
                load_at(rival, resource.demand, rival.start[m], count) <= resource.capacity
                for m in marked(member)
            )
        )
        fits_at_any_time(resource, plan, plan.start[jobs[member]])
        same_load(resource, plan, rival, member)
    return rival


@lemma()
def fits_like_timeline(resource: Resource, plan: Plan, rival: Timeline) -> None:
    """A plan fits each resource that its timeline fits."""
    reveals(fits)
    requires(is_timeline_of(resource.jobs, plan, rival), len(resource.jobs) == len(resource.demand))
    requires(is_resource(rival, resource.demand, resource.capacity))
    ensures(fits(resource, plan))
    for member in range(len(resource.jobs)):
        invariant(fits_at_starts(resource, plan, member))
        load_at_any_time(rival, resource.demand, resource.capacity, rival.start[member])
        same_load(resource, plan, rival, member)
