"""A plan can be shifted until no job can move left, and `wait` and `idle` lose no such plan."""

from collections.abc import Sequence

from schedproof.checker.resources.steps import Step, View, is_idle, must_wait
from schedproof.model.shop import Resource
from schedproof.proofs.all_sizes.contracts.resources.cases import whole_plans
from schedproof.proofs.all_sizes.contracts.resources.loads import (
    Plan,
    fits,
    fits_at_any_time,
    fits_at_starts,
    is_served,
    load_of,
    runs,
    serves,
)
from schedproof.proofs.all_sizes.contracts.resources.views import is_view, shows
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    modifies,
    old,
    opaque,
    requires,
    reveals,
    summation,
)


@summation
def load_if_moved(resource: Resource, plan: Plan, job: int, count: int) -> int:
    """The load on the unit of time before a job, were the job to start there."""
    return sum(
        resource.demand[k]
        for k in range(count)
        if runs(plan, resource.jobs[k], plan.start[job] - 1)
        or (resource.jobs[k] == job and plan.duration[job] > 0)
    )


@definition
def can_move(resource: Resource, plan: Plan, anchor: Sequence[int], job: int) -> bool:
    return (
        plan.present[job] != 0
        and plan.start[job] > anchor[job]
        and load_if_moved(resource, plan, job, len(resource.jobs)) <= resource.capacity
    )


@opaque
def is_settled(resource: Resource, plan: Plan, anchor: Sequence[int]) -> bool:
    return all(not can_move(resource, plan, anchor, j) for j in marked(len(plan.duration)))


@lemma()
def fewer_fit(resource: Resource, plan: Plan, kept: Sequence[int]) -> None:
    """Leaving jobs out keeps a plan within the capacity."""
    reveals(fits)
    requires(is_served(resource, plan), all(plan.present[j] for j in range(len(plan.duration))))
    ensures(fits(resource, Plan(plan.duration, kept, plan.start)))
    fewer = Plan(plan.duration, kept, plan.start)
    for member in range(len(resource.jobs)):
        invariant(fits_at_starts(resource, fewer, member))
        time = plan.start[resource.jobs[member]]
        mark(member)
        for k in range(len(resource.jobs)):
            invariant(load_of(resource, fewer, time, k) <= load_of(resource, plan, time, k))


@lemma()
def move_fits(resource: Resource, plan: Plan, job: int, moved: Sequence[int]) -> None:
    """A job that has room on the unit before it can start there."""
    reveals(fits)
    requires(is_served(resource, plan), 0 <= job < len(plan.duration))
    requires(load_if_moved(resource, plan, job, len(resource.jobs)) <= resource.capacity)
    requires(all(moved[j] == plan.start[j] - (j == job) for j in range(len(plan.duration))))
    ensures(fits(resource, Plan(plan.duration, plan.present, moved)))
    later = Plan(plan.duration, plan.present, moved)
    for member in range(len(resource.jobs)):
        invariant(fits_at_starts(resource, later, member))
        time = moved[resource.jobs[member]]
        fits_at_any_time(resource, plan, time)
        for k in range(len(resource.jobs)):
            invariant(
                load_of(resource, later, time, k)
                <= (
                    load_if_moved(resource, plan, job, k)
                    if time == moved[job]
                    else load_of(resource, plan, time, k)
                )
            )


@lemma()
def movable_job(resource: Resource, plan: Plan, anchor: Sequence[int]) -> int:
    """A plan is settled, or has a job that can move."""
    result = declared(int)
    reveals(is_settled)
    ensures(
        is_settled(resource, plan, anchor)
        if result < 0
        else result < len(plan.duration) and can_move(resource, plan, anchor, result)
    )
    for job in range(len(plan.duration)):
        invariant(all(not can_move(resource, plan, anchor, j) for j in marked(job)))
        if can_move(resource, plan, anchor, job):
            return job
    return -1


@summation
def leeway(start: Sequence[int], anchor: Sequence[int], jobs: int) -> int:
    return sum(start[j] - anchor[j] for j in range(jobs))


@lemma()
def settling(
    resource: Resource,
    duration: Sequence[int],
    present: Sequence[int],
    anchor: Sequence[int],
    start: list[int],
) -> None:
    """Moving jobs left, one unit at a time and never past their anchors, comes to an end."""
    requires(is_served(resource, Plan(duration, present, start)))
    requires(all(anchor[j] <= start[j] for j in range(len(start))))
    modifies(start)
    ensures(all(anchor[j] <= start[j] <= old(start)[j] for j in range(len(start))))
    ensures(fits(resource, Plan(duration, present, start)))
    ensures(is_settled(resource, Plan(duration, present, start), anchor))
    plan = Plan(duration, present, start)
    job = movable_job(resource, plan, anchor)
    while job >= 0:
        invariant(all(anchor[j] <= start[j] <= old(start)[j] for j in range(len(start))))
        invariant(
            fits(resource, plan),
            is_settled(resource, plan, anchor)
            if job < 0
            else job < len(start) and can_move(resource, plan, anchor, job),
        )
        decreases(leeway(start, anchor, len(start)))
        former = list(start)
        start[job] -= 1
        move_fits(resource, Plan(duration, present, former), job, start)
        for k in range(len(start)):
            invariant(0 <= leeway(start, anchor, k) == leeway(former, anchor, k) - (job < k))
        job = movable_job(resource, plan, anchor)


@definition
def is_shifted(resource: Resource, view: View, plan: Plan, anchor: Sequence[int]) -> bool:
    """The view shows a settled plan of just the jobs that are kept."""
    return (
        shows(view, plan)
        and all(view.kept[j] for j in range(len(plan.duration)) if plan.present[j])
        and is_settled(resource, plan, anchor)
    )


@lemma(cases=whole_plans)
def job_in_the_way(resource: Resource, plan: Plan, anchor: Sequence[int], job: int) -> int:
    """In a settled plan, a job that starts past its anchor starts as another ends."""
    result = declared(int)
    reveals(is_settled)
    requires(is_served(resource, plan), is_settled(resource, plan, anchor))
    requires(0 <= job < len(plan.duration), plan.present[job], plan.start[job] > anchor[job])
    ensures(0 <= result < len(plan.duration), plan.present[result], plan.duration[result] > 0)
    ensures(plan.start[result] + plan.duration[result] == plan.start[job])
    time = plan.start[job]
    mark(job)
    fits_at_any_time(resource, plan, time)
    for k in range(len(resource.jobs)):
        invariant(load_if_moved(resource, plan, job, k) <= load_of(resource, plan, time, k))
        if runs(plan, resource.jobs[k], time - 1) and not runs(plan, resource.jobs[k], time):
            return resource.jobs[k]
    return -1


@definition
def lets_wait(view: View, anchor: Sequence[int], step: Step, jobs: int) -> bool:
    """Each other job that could end from `opening` to before `time` waits like the step's job."""
    return all(
        view.head[j] >= max(step.opening, anchor[j] + 1)
        for j in range(jobs)
        if j != step.job
        and view.kept[j]
        and -view.tail[j] >= step.opening
        and view.head[j] + view.duration[j] < step.time
    )


@contract(must_wait)
def wait_step(
    view: View, anchor: Sequence[int], step: Step, *, resource: Resource, plan: Plan
) -> None:
    """No settled plan contradicts a `wait` that follows.

    Else each job that waits would have another in its way, which starts sooner and waits too.
    """
    result = declared(bool)
    other = declared(int)
    requires(is_view(view, plan), is_served(resource, plan), len(anchor) == len(plan.duration))
    requires(0 <= step.job < len(anchor), view.kept[step.job])
    ensures(
        result
        == (
            anchor[step.job] < step.opening <= view.head[step.job]
            and lets_wait(view, anchor, step, len(anchor))
        )
    )
    ensures(
        not (result and is_shifted(resource, view, plan, anchor))
        or plan.start[step.job] >= step.time
    )
    with loop("for other"):
        invariant(lets_wait(view, anchor, step, other))
    with ahead_of("return anchor"):
        link = step.job
        if anchor[link] < step.opening <= view.head[link] and is_shifted(
            resource, view, plan, anchor
        ):
            while plan.start[step.job] < step.time:
                invariant(0 <= link < len(anchor), plan.present[link])
                invariant(max(step.opening, anchor[link] + 1) <= plan.start[link])
                invariant(plan.start[link] <= plan.start[step.job])
                decreases(plan.start[link] - step.opening)
                link = job_in_the_way(resource, plan, anchor, link)


@summation
def load_before(resource: Resource, view: View, step: Step, count: int) -> int:
    """The demand of the step's job, and of those that could run just before it starts too soon."""
    return sum(
        resource.demand[k]
        for k in range(count)
        if view.duration[resource.jobs[k]] and view.kept[resource.jobs[k]]
        if resource.jobs[k] == step.job
        or view.head[resource.jobs[k]] < step.time - 1 <= -view.tail[resource.jobs[k]]
    )


@lemma(cases=whole_plans)
def idle_unit(
    resource: Resource, view: View, anchor: Sequence[int], step: Step, plan: Plan
) -> None:
    """If the step's job of a settled plan starts 1 too soon, the unit before it lacks room."""
    reveals(is_settled)
    requires(is_view(view, plan), serves(resource, len(plan.duration)))
    requires(is_shifted(resource, view, plan, anchor), 0 <= step.job < len(plan.duration))
    requires(view.kept[step.job], anchor[step.job] < plan.start[step.job] == step.time - 1)
    ensures(load_before(resource, view, step, len(resource.jobs)) > resource.capacity)
    mark(step.job)
    for k in range(len(resource.jobs)):
        invariant(
            load_if_moved(resource, plan, step.job, k) <= load_before(resource, view, step, k)
        )


@contract(is_idle)
def idle_step(
    resource: Resource, view: View, anchor: Sequence[int], step: Step, *, plan: Plan
) -> None:
    """No settled plan contradicts an `idle` that follows."""
    result = declared(bool)
    load = declared(int)
    requires(is_view(view, plan), serves(resource, len(anchor)), len(anchor) == len(plan.duration))
    requires(0 <= step.job < len(anchor), view.kept[step.job])
    ensures(
        result
        == (
            anchor[step.job] < step.time - 1 <= view.head[step.job]
            and load_before(resource, view, step, len(resource.jobs)) <= resource.capacity
        )
    )
    ensures(
        not (result and is_shifted(resource, view, plan, anchor))
        or plan.start[step.job] >= step.time
    )
    with loop("for other") as done:
        invariant(load == load_before(resource, view, step, done))
    with ahead_of("return"):
        if anchor[step.job] < plan.start[step.job] == step.time - 1 and is_shifted(
            resource, view, plan, anchor
        ):
            idle_unit(resource, view, anchor, step, plan)
