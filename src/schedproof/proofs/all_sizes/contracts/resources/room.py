"""A plan that contradicts a step has room for the work that the step counts."""

from collections.abc import Sequence

from schedproof.checker.resources.steps import (
    BESIDE,
    ENERGY,
    FIRST,
    Step,
    View,
)
from schedproof.model.shop import Resource
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.contracts.resources.loads import (
    Plan,
    fits_at_any_time,
    held_by,
    is_served,
    load,
    load_of,
    runs,
    serves,
)
from schedproof.proofs.all_sizes.contracts.resources.views import (
    is_view,
    shows,
)
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    opaque,
    requires,
    reveals,
    summation,
)


@definition
def is_counted(view: View, step: Step, job: int) -> bool:
    return (
        view.duration[job] != 0
        and view.kept[job] != 0
        and (step.rule > BESIDE or job != step.job)
        and (not FIRST <= step.rule <= BESIDE or view.head[job] + view.duration[job] >= step.time)
        and (
            step.rule != BESIDE
            or -view.tail[job] - view.duration[job] < view.head[step.job] + view.duration[step.job]
        )
    )


@definition
def are_counted(
    resource: Resource, view: View, step: Step, demand: Sequence[int], count: int
) -> bool:
    return len(demand) == len(resource.jobs) and all(
        demand[k]
        == (resource.demand[k] if k >= count or is_counted(view, step, resource.jobs[k]) else 0)
        for k in range(len(demand))
    )


@definition
def has_job(view: View, step: Step) -> bool:
    return len(view.duration) == len(view.head) == len(view.tail) == len(view.kept) and (
        step.rule > BESIDE or 0 <= step.job < len(view.duration)
    )


@definition
def least_inside(view: View, step: Step, job: int) -> int:
    return max(
        0,
        min(
            step.closing - step.opening,
            view.duration[job],
            view.head[job] + view.duration[job] - step.opening,
            step.closing + view.tail[job] + view.duration[job],
        ),
    )


@summation
def least_work(others: Resource, view: View, step: Step, count: int) -> int:
    return sum(
        others.demand[k] * least_inside(view, step, others.jobs[k])
        for k in range(count)
        if others.demand[k]
    )


@definition
def own_inside(view: View, step: Step) -> int:
    return max(
        0,
        step.closing - step.opening
        if step.rule >= BESIDE
        else min(
            step.closing - step.opening,
            view.duration[step.job],
            view.head[step.job] + view.duration[step.job] - step.opening,
            step.closing - step.time + 1 if step.rule == ENERGY else view.duration[step.job],
        ),
    )


@opaque
def has_room(others: Resource, own: int, view: View, step: Step) -> bool:
    return (
        step.rule != BESIDE
        or all(own + others.demand[k] <= others.capacity for k in range(len(others.jobs)))
    ) and own * own_inside(view, step) + least_work(
        others, view, step, len(others.jobs)
    ) <= others.capacity * (step.closing - step.opening)


@definition
def claim_opens(plan: Plan, step: Step) -> int:
    """From here to `claim_closes`, the counted jobs leave room for the step's job."""
    return plan.start[step.job] if step.rule == ENERGY else step.opening


@definition
def claim_closes(plan: Plan, step: Step) -> int:
    return step.closing if step.rule >= BESIDE else plan.start[step.job] + plan.duration[step.job]


@definition
def is_weighed(
    resource: Resource, demand: Sequence[int], own: int, view: View, step: Step, plan: Plan
) -> bool:
    """`demand` and `own` are as the step has them, and the plan contradicts it."""
    return (
        is_served(resource, plan)
        and is_view(view, plan)
        and has_job(view, step)
        and step.rule >= ENERGY
        and shows(view, plan)
        and are_counted(resource, view, step, demand, len(demand))
        and (
            own == 0
            if step.rule > BESIDE
            else own == held_by(resource, view.duration, step.job, len(resource.jobs))
            and view.kept[step.job] != 0
            and plan.start[step.job] < step.time
        )
    )


@lemma()
def room_at_a_time(
    resource: Resource,
    demand: Sequence[int],
    own: int,
    view: View,
    step: Step,
    plan: Plan,
    time: int,
    claimed: bool,
) -> None:
    """The counted jobs that run at a time all run at the nearest time at which the job does."""
    requires(is_weighed(resource, demand, own, view, step, plan))
    requires(
        not claimed
        or step.rule >= BESIDE
        or (step.rule == FIRST and time < plan.start[step.job] + plan.duration[step.job])
        or runs(plan, step.job, time)
    )
    ensures(
        load(Resource(resource.capacity, resource.jobs, demand), plan, time)
        + (own if claimed else 0)
        <= resource.capacity
    )
    others, job, near = Resource(resource.capacity, resource.jobs, demand), step.job, time
    beside = claimed and step.rule <= BESIDE
    if beside and plan.duration[job] > 0:
        near = max(plan.start[job], min(time, plan.start[job] + plan.duration[job] - 1))
    fits_at_any_time(resource, plan, near)
    for k in range(len(demand)):
        invariant(
            load_of(others, plan, time, k)
            + (held_by(resource, view.duration, job, k) if beside else 0)
            <= load_of(resource, plan, near, k)
        )


@definition
def overlap_with(start: int, end: int, opening: int, closing: int) -> int:
    return max(0, min(closing, end) - max(opening, start))


@definition
def time_used(plan: Plan, job: int, opening: int, closing: int) -> int:
    return (
        overlap_with(plan.start[job], plan.start[job] + plan.duration[job], opening, closing)
        if plan.present[job]
        else 0
    )


@summation
def work_used(others: Resource, plan: Plan, opening: int, closing: int, count: int) -> int:
    return sum(
        others.demand[k] * time_used(plan, others.jobs[k], opening, closing) for k in range(count)
    )


@lemma()
def one_more_unit(amount: int, former: int, later: int) -> None:
    """A product grows by its one factor when the other grows by 1."""
    requires(former <= later <= former + 1)
    ensures(amount * later == amount * former + (amount if later > former else 0))


@lemma()
def work_of_a_window(
    others: Resource, plan: Plan, own: int, start: int, end: int, opening: int, closing: int
) -> None:
    """The work in a window is the sum of the loads. One more job holds `own` in [start, end)."""
    requires(opening <= closing)
    requires(
        all(
            load(others, plan, t) + (own if start <= t < end else 0) <= others.capacity
            for t in marked(opening, closing)
        )
    )
    ensures(
        own * overlap_with(start, end, opening, closing)
        + work_used(others, plan, opening, closing, len(others.jobs))
        <= others.capacity * (closing - opening)
    )
    jobs, count = others.jobs, len(others.jobs)
    for k in range(count):
        invariant(work_used(others, plan, opening, opening, k) == 0)
        assert time_used(plan, jobs[k], opening, opening) == 0
    assert overlap_with(start, end, opening, opening) == 0
    for time in range(opening, closing):
        invariant(
            own * overlap_with(start, end, opening, time)
            + work_used(others, plan, opening, time, count)
            <= others.capacity * (time - opening)
        )
        mark(time)
        for k in range(count):
            invariant(
                work_used(others, plan, opening, time + 1, k)
                == work_used(others, plan, opening, time, k) + load_of(others, plan, time, k)
            )
            one_more_unit(
                others.demand[k],
                time_used(plan, jobs[k], opening, time),
                time_used(plan, jobs[k], opening, time + 1),
            )
        one_more_unit(
            own,
            overlap_with(start, end, opening, time),
            overlap_with(start, end, opening, time + 1),
        )


@lemma()
def least_work_is_done(others: Resource, view: View, step: Step, plan: Plan) -> None:
    """Wherever it starts in its window, a job does its least work inside the step's."""
    requires(is_view(view, plan), shows(view, plan), serves(others, len(plan.duration)))
    requires(all(view.kept[others.jobs[k]] for k in range(len(others.jobs)) if others.demand[k]))
    ensures(
        least_work(others, view, step, len(others.jobs))
        <= work_used(others, plan, step.opening, step.closing, len(others.jobs))
    )
    for k in range(len(others.jobs)):
        invariant(
            least_work(others, view, step, k)
            <= work_used(others, plan, step.opening, step.closing, k)
        )
        if others.demand[k]:
            product_order(
                others.demand[k],
                least_inside(view, step, others.jobs[k]),
                time_used(plan, others.jobs[k], step.opening, step.closing),
            )


@lemma()
def room_is_left(
    resource: Resource, demand: Sequence[int], own: int, view: View, step: Step, plan: Plan
) -> None:
    """A plan that contradicts a step has room for all that the step counts."""
    reveals(has_room)
    requires(is_weighed(resource, demand, own, view, step, plan), own >= 0)
    requires(step.opening <= step.closing)
    ensures(has_room(Resource(resource.capacity, resource.jobs, demand), own, view, step))
    others = Resource(resource.capacity, resource.jobs, demand)
    opens, closes = claim_opens(plan, step), claim_closes(plan, step)
    for member in range(len(demand) if step.rule == BESIDE else 0):
        invariant(all(own + demand[k] <= others.capacity for k in range(member)))
        begin = plan.start[others.jobs[member]]
        room_at_a_time(resource, demand, own, view, step, plan, begin, True)
        for k in range(len(demand)):
            invariant(load_of(others, plan, begin, k) >= (demand[member] if member < k else 0))
    for time in range(step.opening, step.closing):
        invariant(
            all(
                load(others, plan, t) + (own if opens <= t < closes else 0) <= others.capacity
                for t in marked(step.opening, time)
            )
        )
        room_at_a_time(resource, demand, own, view, step, plan, time, opens <= time < closes)
    work_of_a_window(others, plan, own, opens, closes, step.opening, step.closing)
    least_work_is_done(others, view, step, plan)
    product_order(
        own, own_inside(view, step), overlap_with(opens, closes, step.opening, step.closing)
    )
