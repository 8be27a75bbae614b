"""Schedules on resources with steps that follow from one another, as arguments of theorems."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from schedproof.catalog.solving import solve
from schedproof.checker.one_machine.replay import Target
from schedproof.checker.resources import steps as rules
from schedproof.checker.resources.branches import Branch, first_branch
from schedproof.checker.resources.replay import follows, take_step
from schedproof.checker.resources.steps import NONE, Bound, Project, Step, View
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.model.shop import Resource, Shop, as_instance, resources_of
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, solved, some_jobs
from schedproof.proofs.all_sizes.contracts.resources.loads import Plan, fits
from schedproof.testing.dice import Dice, one_in, pick

_OFFERS, _MOST_STEPS = 120, 14


class Scheduled(NamedTuple):
    columns: Columns
    resources: Sequence[Resource]
    start: list[Number]
    value: Number


def scheduled(dice: Dice) -> Scheduled:
    """Draw an optimal schedule of an instance, or of a project that may be put off a little."""
    if not one_in(dice, 3):
        found = solved(dice, "cumulative", "parallel-rpq", "rpq-deadlines")
        instance = found.instance
        return Scheduled(
            instance.columns, resources_of(instance), [*found.plan.first_start], found.value
        )
    names, capacities = "abcd", integers(dice, 2, 1, 3)
    shop = Shop.project(
        dict(zip(names, integers(dice, 4, 0, 3), strict=True)),
        {name: [dice.integer(0, most) for most in capacities] for name in names},
        capacities,
        [(a, b) for a in names for b in names if a < b and one_in(dice, 3)],
    )
    pieces, delay = solve(as_instance(shop), check=False).schedule, Fraction(dice.integer(0, 2), 3)
    assert pieces is not None
    start: list[Number] = [next(p.start for p in pieces if p.job == name) + delay for name in names]
    value = max(time + length for time, length in zip(start, shop.columns.duration, strict=True))
    return Scheduled(shop.columns, shop.resources, start, value)


def whole_plans(dice: Dice) -> dict[str, object]:
    """Draw a list schedule on one resource, whose windows are just the jobs, and a late job."""
    count, capacity = dice.integer(2, 4), dice.integer(1, 3)
    duration, anchor = integers(dice, count, 1, 3), integers(dice, count, 0, 2)
    resource = Resource(capacity, range(count), integers(dice, count, 1, capacity))
    start = list(anchor)
    for job in range(count):
        plan = Plan(duration, [other <= job for other in range(count)], start)
        while not fits(resource, plan):
            start[job] += 1
    tail = [-time - length for time, length in zip(start, duration, strict=True)]
    return {
        "resource": resource,
        "plan": plan,
        "anchor": anchor,
        "job": job,
        "view": View(duration, start, tail, plan.present),
        "step": Step(rules.IDLE, 0, job, start[job] + 1),
    }


def proofs(dice: Dice) -> dict[str, object]:
    """Draw steps against a target around the optimum. Only the last may fail to follow."""
    found = scheduled(dice)
    columns, steps = found.columns, list[Step]()
    target = Target(not one_in(dice, 10), ceil(found.value) + pick(dice, (-1, 0, 0, 1, 1, 2)))
    project = Project(columns.duration, columns.before, columns.after, found.resources)
    branch, may_branch = first_branch(columns, target), not one_in(dice, 3)
    for _ in range(_OFFERS):
        step = _offer(dice, project, steps, branch)
        if rules.SPLIT <= step.rule <= rules.SHIFT and not may_branch:
            continue
        steps.append(step)
        if not follows(project, steps, branch, len(steps) - 1):
            if one_in(dice, 4 * _OFFERS):
                break
            steps.pop()
        elif len(steps) == _MOST_STEPS or (step.rule >= rules.OVERLOAD and not branch.forks.step):
            break
        else:
            take_step(project, steps, branch, len(steps) - 1)
    return found._asdict() | {"target": target, "steps": steps, "ends": one_in(dice, 2)}


def _offer(dice: Dice, project: Project, steps: Sequence[Step], branch: Branch) -> Step:
    """Draw a step that narrows a window a little. Those that always follow come less often."""
    bounds, count = (branch.windows.head, branch.windows.tail), len(project.duration)

    def bound() -> Bound:
        side, job = dice.integer(0, 1), dice.integer(0, count - 1)
        return side, job, bounds[side][job] + dice.integer(1, 2)

    rule = dice.integer(rules.ENERGY, rules.KNOWN)
    if rules.SPLIT <= rule <= rules.SHIFT and not one_in(dice, 3):
        rule = dice.integer(rules.OVERLOAD, rules.KNOWN)
    side, job, time = bound()
    if branch.lemmas and one_in(dice, 4):
        return steps[branch.lemmas[0]] if one_in(dice, 3) else Step(rules.KNOWN)
    number = dice.integer(0, len(project.resources) - 1)
    machines = pick(dice, (0, dice.integer(0, project.resources[number].capacity)))
    window = sorted((pick(dice, bounds[side]), -pick(dice, bounds[1 - side])))
    match rule:
        case rules.SUPPOSE:
            return Step(rule, bounds=dice.several(lambda _: bound(), 1, 2))
        case rules.SHIFT:
            return Step(rule, side, jobs=pick(dice, (range(count), some_jobs(dice, count))))
        case rules.KNOWN:
            return Step(rule, number=dice.integer(0, len(branch.lemmas)))
        case rules.ARC:
            return Step(rule, side, job, time, dice.integer(NONE, len(project.before) - 1))
        case rules.WAIT:
            return Step(rule, side, job, time, opening=bounds[side][job])
        case rules.OVERLOAD:
            side, job, window = 0, NONE, sorted((pick(dice, bounds[0]), -pick(dice, bounds[1])))
    return Step(rule, side, job, time, number, machines, window[0], window[1])
