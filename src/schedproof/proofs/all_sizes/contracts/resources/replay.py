"""No schedule beats a `resource-proof`, and none leaves the windows of `adjustments`."""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.checker.one_machine.replay import Target
from schedproof.checker.resources.branches import Branch
from schedproof.checker.resources.replay import replay
from schedproof.checker.resources.steps import NONE, OVERLOAD, Project, Step
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.model.shop import Resource
from schedproof.proofs.all_sizes.contracts.resources.cases import proofs
from schedproof.proofs.all_sizes.contracts.resources.covering import (
    HERE,
    NOWHERE,
    are_steps,
    is_branch,
    is_covered,
    is_quarry,
)
from schedproof.proofs.all_sizes.contracts.resources.first_windows import (
    is_limited,
    is_sought,
    rounding_keeps_limits,
)
from schedproof.proofs.all_sizes.contracts.resources.loads import Plan, fits, mirror_fits
from schedproof.proofs.all_sizes.contracts.resources.orders import (
    keeps_order,
    order_keeps_room,
    rounded_starts,
)
from schedproof.proofs.all_sizes.contracts.resources.projects import is_done_by, is_schedule
from schedproof.proofs.all_sizes.contracts.resources.views import is_step
from schedproof.proofs.all_sizes.contracts.resources.windows import Quarry
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    behind,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    requires,
    trigger,
)


@definition
def project_of(columns: Columns, resources: Sequence[Resource]) -> Project:
    return Project(columns.duration, columns.before, columns.after, resources)


@lemma()
def quarry_of(
    columns: Columns, resources: Sequence[Resource], start: Sequence[Number], origin: Sequence[int]
) -> Quarry:
    """Whole starts in the order of a schedule keep its arcs and fit its resources."""
    result = declared(Quarry)
    requires(is_schedule(columns, resources, start), keeps_order(columns.duration, start, origin))
    requires(len(origin) == len(start))
    ensures(is_quarry(project_of(columns, resources), result))
    ensures(all(result.present[j] and result.forward[j] == origin[j] for j in range(len(start))))
    duration, count = columns.duration, len(start)
    forward, present = list(origin), [1] * count
    backward = [-origin[j] - duration[j] for j in range(count)]
    for number in range(len(resources)):
        invariant(
            all(
                fits(resources[r], Plan(duration, present, forward))
                and fits(resources[r], Plan(duration, present, backward))
                for r in range(number)
                if trigger(resources[r].capacity)
            )
        )
        order_keeps_room(resources[number], start, Plan(duration, present, forward))
        mirror_fits(resources[number], Plan(duration, present, forward), backward)
    return Quarry(forward, backward, present)


@definition
def is_last(branch: Branch) -> bool:
    """No other branch is left, and no shift is in force."""
    return not branch.forks.step and branch.shift.step[0] == NONE


@definition
def stays_inside(
    columns: Columns, target: Target, branch: Branch, start: Sequence[Number], ends: bool
) -> bool:
    """No job starts before its window, or with `ends`, none that has a limit ends after it."""
    return all(
        not is_limited(columns, target, j)
        or start[j] + columns.duration[j] <= -branch.windows.tail[j]
        if ends
        else branch.windows.head[j] <= start[j]
        for j in range(len(start))
    )


@contract(replay, kinds=("resource-proof", "adjustments"), cases=proofs)
def resource_proof_kind(
    columns: Columns,
    resources: Sequence[Resource],
    target: Target,
    steps: Sequence[Step],
    *,
    start: Sequence[Number],
    value: Number,
    ends: bool,
) -> None:
    """If every branch closes, no schedule beats the target. If just the last is left, unshifted,
    every schedule of makespan at most the bound less 1 keeps to its windows.

    `ends` may be either, and picks the end of the windows that one call speaks of.
    """
    result = declared(tuple[int, bool, Branch])
    project = declared(Project)
    branch = declared(Branch)
    index = declared(int)
    requires(is_schedule(columns, resources, start), is_done_by(columns, start, value))
    requires(all(is_step(project_of(columns, resources), steps[i]) for i in range(len(steps))))
    ensures(not (result[1] and is_sought(target, value, ends)))
    ensures(
        not (is_last(result[2]) and is_sought(target, value, ends))
        or stays_inside(columns, target, result[2], start, ends)
    )
    ensures(0 <= result[0] <= len(steps))
    ensures(not result[1] or (result[0] > 0 and steps[result[0] - 1].rule >= OVERLOAD))
    with ahead_of("branch ="):
        whole, origin = rounded_starts(columns.duration, start, ends), [0] * len(start)
        sought = is_sought(target, value, ends)
        if sought:
            rounding_keeps_limits(columns, target, start, value, ends, whole)
    with behind("branch ="):
        quarry = quarry_of(columns, resources, start, origin)
        alive = [HERE if sought else NOWHERE] * 1
        keeper: Table = defaultdict(int)
        assert are_steps(project, steps)
    with loop("for index"):
        invariant(is_branch(project, steps, branch, index), is_quarry(project, quarry))
        invariant(is_covered(project, steps, branch, quarry, origin, alive, keeper))
        invariant(sought == (alive[0] != NOWHERE))
