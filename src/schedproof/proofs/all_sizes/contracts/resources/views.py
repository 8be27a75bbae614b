"""What a step may take for granted of the schedule that its branch holds."""

from schedproof.checker.resources.steps import (
    ANCESTORS,
    ARC,
    EMPTY,
    ENERGY,
    KNOWN,
    NONE,
    OVERLOAD,
    SPLIT,
    Project,
    Step,
    View,
)
from schedproof.proofs.all_sizes.contracts.basis.schedules import are_arcs
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.resources.loads import Plan, is_plan, serves
from schedproof.proofs.all_sizes.language import definition


@definition
def is_project(project: Project) -> bool:
    return (
        all(project.duration[j] >= 0 for j in range(len(project.duration)))
        and are_arcs(project.before, project.after, len(project.duration))
        and all(
            serves(project.resources[r], len(project.duration))
            for r in range(len(project.resources))
        )
    )


@definition
def has_window(step: Step) -> bool:
    return step.rule <= ANCESTORS or step.rule == OVERLOAD


@definition
def is_step(project: Project, step: Step) -> bool:
    """What the reader promises: each number is in its range, and no window runs backwards."""
    return (
        ENERGY <= step.rule <= KNOWN
        and 0 <= step.side <= 1
        and (0 if step.rule <= SPLIT or step.rule == EMPTY else NONE) <= step.job
        and step.job < len(project.duration)
        and step.opening <= (step.closing if has_window(step) else step.opening)
        and (step.rule != ARC or NONE <= step.number < len(project.before))
        and (
            not has_window(step)
            or (
                0 <= step.number < len(project.resources)
                and 0 <= step.machines <= project.resources[step.number].capacity
            )
        )
        and are_below(step.jobs, 0, len(project.duration))
        and all(0 <= step.bounds[i][1] < len(project.duration) for i in range(len(step.bounds)))
    )


@definition
def is_view(view: View, plan: Plan) -> bool:
    return (
        is_plan(plan)
        and len(view.duration) == len(view.head) == len(view.tail) == len(view.kept)
        and len(view.duration) == len(plan.duration)
        and all(view.duration[j] == plan.duration[j] for j in range(len(view.duration)))
    )


@definition
def shows(view: View, plan: Plan) -> bool:
    """The plan keeps to the windows, and has every job that is kept."""
    return all(
        view.head[j] <= plan.start[j]
        and plan.start[j] + plan.duration[j] + view.tail[j] <= 0
        and (not view.kept[j] or plan.present[j])
        for j in range(len(plan.duration))
    )


@definition
def keeps_arcs(project: Project, side: int, plan: Plan) -> bool:
    """In reversed time the arcs point the other way."""
    return all(
        plan.start[project.after[a]] + plan.duration[project.after[a]]
        <= plan.start[project.before[a]]
        if side
        else plan.start[project.before[a]] + plan.duration[project.before[a]]
        <= plan.start[project.after[a]]
        for a in range(len(project.before))
    )


@definition
def is_contradicted(view: View, plan: Plan, step: Step) -> bool:
    """The view shows the plan, which breaks what the step concludes. An overload spares no plan."""
    return shows(view, plan) and (
        step.rule == OVERLOAD or (view.kept[step.job] != 0 and plan.start[step.job] < step.time)
    )
