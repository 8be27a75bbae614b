"""The steps that weigh the work in a window lose no schedule."""

from collections.abc import Sequence

from schedproof.checker.resources.steps import (
    Project,
    Step,
    View,
    counted_demands,
    crowds,
    is_pushed,
    lacks_room,
    tails_before,
)
from schedproof.model.shop import Resource
from schedproof.proofs.all_sizes.contracts.resources.loads import (
    Plan,
    fits,
    fits_like_timeline,
    serves,
    timeline_of_users,
)
from schedproof.proofs.all_sizes.contracts.resources.room import (
    are_counted,
    has_job,
    has_room,
    least_work,
    own_inside,
    room_is_left,
)
from schedproof.proofs.all_sizes.contracts.resources.views import (
    has_window,
    is_contradicted,
    is_project,
    is_step,
    is_view,
    keeps_arcs,
    shows,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    requires,
    reveals,
)


@definition
def first_of(project: Project, side: int, arc: int) -> int:
    return project.after[arc] if side else project.before[arc]


@contract(is_pushed)
def arc_step(project: Project, view: View, step: Step, *, plan: Plan) -> None:
    """A job starts no sooner than its predecessor can end."""
    result = declared(bool)
    requires(is_project(project), is_view(view, plan), len(plan.duration) == len(project.duration))
    requires(keeps_arcs(project, step.side, plan), 0 <= step.side <= 1)
    requires(0 <= step.number < len(project.before))
    ensures(not (result and shows(view, plan)) or plan.start[step.job] >= step.time)
    ensures(
        result
        == (
            first_of(project, 1 - step.side, step.number) == step.job
            and step.time - view.duration[first_of(project, step.side, step.number)]
            <= view.head[first_of(project, step.side, step.number)]
        )
    )


@definition
def is_too_soon(view: View, plan: Plan, step: Step) -> bool:
    return shows(view, plan) and plan.start[step.job] < step.time


@definition
def are_pushed_back(project: Project, step: Step, tail: Sequence[int], arcs: int) -> bool:
    """The job starts too soon, and so many arcs leave room for the jobs that they lead to."""
    return tail[step.job] + project.duration[step.job] + step.time >= 1 and (
        all(
            tail[project.after[a]] >= tail[project.before[a]] + project.duration[project.before[a]]
            for a in range(arcs)
        )
        if step.side
        else all(
            tail[project.before[a]] >= tail[project.after[a]] + project.duration[project.after[a]]
            for a in range(len(project.before) - arcs, len(project.before))
        )
    )


@contract(tails_before)
def ancestors_tails(project: Project, view: View, step: Step, *, plan: Plan) -> None:
    """The tails come back closed under the arcs, and a plan that starts too soon keeps them."""
    result = tail = declared(list[int])
    arc = declared(int)
    requires(is_project(project), is_view(view, plan), len(plan.duration) == len(project.duration))
    requires(all(project.duration[j] == plan.duration[j] for j in range(len(plan.duration))))
    requires(keeps_arcs(project, step.side, plan), 0 <= step.job < len(plan.duration))
    ensures(len(result) == len(view.tail))
    ensures(are_pushed_back(project, step, result, len(project.before)))
    ensures(
        not is_too_soon(view, plan, step)
        or shows(View(view.duration, view.head, result, view.kept), plan)
    )
    with ahead_of("for arc"):
        soon = is_too_soon(view, plan, step)
    with loop("for arc"):
        invariant(are_pushed_back(project, step, tail, arc))
        invariant(not soon or shows(View(view.duration, view.head, tail, view.kept), plan))


@contract(counted_demands)
def counted_jobs(resource: Resource, view: View, step: Step) -> None:
    """Each job keeps its demand exactly if the step's definition counts it."""
    result = demand = declared(list[int])
    requires(serves(resource, len(view.duration)), has_job(view, step))
    ensures(are_counted(resource, view, step, result, len(resource.jobs)))
    with loop("for place") as done:
        invariant(are_counted(resource, view, step, demand, done))


@contract(lacks_room)
def room_test(others: Resource, own: int, view: View, step: Step) -> None:
    """The test is the one that defines the step."""
    result = declared(bool)
    work = overlap = declared(int)
    reveals(has_room)
    requires(serves(others, len(view.duration)), has_job(view, step))
    requires(
        step.opening <= step.closing, all(view.duration[j] >= 0 for j in range(len(view.head)))
    )
    ensures(result != has_room(others, own, view, step))
    with loop("for amount") as done:
        invariant(all(own + others.demand[k] <= others.capacity for k in range(done)))
    with ahead_of("work = "):
        assert max(0, overlap) == own_inside(view, step)
    with loop("for other") as done:
        invariant(work == own * own_inside(view, step) + least_work(others, view, step, done))


@contract(crowds)
def crowding_steps(project: Project, view: View, step: Step, *, plan: Plan) -> None:
    """No plan contradicts an accepted `energy`, `first`, `beside`, `ancestors` or `overload`."""
    result = declared(bool)
    resource = others = declared(Resource)
    capacity = own = declared(int)
    jobs = demand = declared(list[int])
    requires(is_project(project), is_step(project, step), has_window(step))
    requires(is_view(view, plan), len(plan.duration) == len(project.duration))
    requires(all(project.duration[j] == plan.duration[j] for j in range(len(plan.duration))))
    requires(keeps_arcs(project, step.side, plan), fits(project.resources[step.number], plan))
    ensures(not (result and is_contradicted(view, plan, step)))
    with ahead_of("capacity, jobs, demand ="):
        contradicted = is_contradicted(view, plan, step)
    with ahead_of("capacity, demand ="):
        rival = timeline_of_users(Resource(capacity, jobs, demand), plan)
    with behind("capacity, demand ="):
        fits_like_timeline(Resource(capacity, jobs, demand), plan, rival)
    with ahead_of("return"):
        if contradicted:
            room_is_left(resource, others.demand, own, view, step, plan)
