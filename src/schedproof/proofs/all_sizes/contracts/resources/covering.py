"""The invariant of a `resource-proof`.

The current branch holds the quarry, or the branch of the fork `alive[0]` will once it is returned
to. A branch that holds it never closes. So when that branch is shifted, the quarry is shifted for
good, and the lemmas from before no longer speak of it.
"""

from collections.abc import Sequence

from schedproof.checker.resources.branches import Branch
from schedproof.checker.resources.steps import (
    NONE,
    SPLIT,
    Project,
    Step,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.resources.loads import Plan, fits, is_mirror
from schedproof.proofs.all_sizes.contracts.resources.shifts import is_settled
from schedproof.proofs.all_sizes.contracts.resources.views import is_project, is_step, keeps_arcs
from schedproof.proofs.all_sizes.contracts.resources.windows import (
    Quarry,
    are_trailed,
    contain,
    is_watched,
    meets,
    start_on,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    definition,
    trigger,
)

# Where the quarry is, if not with a fork: on the current branch, or nowhere as it is too slow.
HERE, NOWHERE = -1, -2


@definition
def are_steps(project: Project, steps: Sequence[Step]) -> bool:
    return is_project(project) and all(is_step(project, steps[i]) for i in range(len(steps)))


@definition
def is_branch(project: Project, steps: Sequence[Step], branch: Branch, taken: int) -> bool:
    """The lists have their lengths, and name steps that were taken. A shift was allowed."""
    return (
        are_trailed(branch.windows)
        and len(branch.windows.head) == len(project.duration)
        and len(branch.shift.kept) == len(branch.shift.anchor) == len(project.duration)
        and len(branch.forks.step) == len(branch.forks.changes) == len(branch.forks.lemmas)
        and are_below(branch.forks.step, 0, taken)
        and all(branch.forks.changes[f] >= 0 for f in range(len(branch.forks.step)))
        and all(branch.forks.lemmas[f] >= 0 for f in range(len(branch.forks.step)))
        and are_below(branch.lemmas, 0, taken)
        and len(branch.shift.step) == 1
        and NONE <= branch.shift.step[0] < taken <= len(steps)
        and (branch.shift.step[0] == NONE or can_shift(project))
    )


@definition
def can_shift(project: Project) -> bool:
    return not project.before and len(project.resources) == 1


@definition
def is_quarry(project: Project, quarry: Quarry) -> bool:
    """It keeps the arcs, and fits every resource in both directions of time."""
    return (
        len(quarry.present) == len(project.duration)
        and is_mirror(project.duration, quarry.forward, quarry.backward)
        and keeps_arcs(project, 0, Plan(project.duration, quarry.present, quarry.forward))
        and all(
            fits(project.resources[r], Plan(project.duration, quarry.present, quarry.forward))
            and fits(project.resources[r], Plan(project.duration, quarry.present, quarry.backward))
            for r in range(len(project.resources))
            if trigger(project.resources[r].capacity)
        )
    )


@definition
def is_moved_by(
    project: Project,
    steps: Sequence[Step],
    branch: Branch,
    quarry: Quarry,
    origin: Sequence[int],
    shifted: int,
) -> bool:
    """The quarry is as it began, or as the shift in force has left it."""
    return (
        all(
            quarry.present[j] and quarry.forward[j] == origin[j] for j in range(len(quarry.present))
        )
        if shifted == NONE
        else all(quarry.present[j] == branch.shift.kept[j] for j in range(len(quarry.present)))
        and is_settled(
            project.resources[0],
            Plan(project.duration, quarry.present, quarry.backward),
            branch.shift.anchor,
        )
        if steps[shifted].side
        else all(quarry.present[j] == branch.shift.kept[j] for j in range(len(quarry.present)))
        and is_settled(
            project.resources[0],
            Plan(project.duration, quarry.present, quarry.forward),
            branch.shift.anchor,
        )
    )


@definition
def escapes(
    steps: Sequence[Step], lemmas: Sequence[int], count: int, quarry: Quarry, shifted: int
) -> bool:
    return all(
        not meets(steps[lemmas[i]].bounds, quarry) for i in range(count) if lemmas[i] > shifted
    )


@definition
def holds(
    project: Project, steps: Sequence[Step], branch: Branch, quarry: Quarry, origin: Sequence[int]
) -> bool:
    return (
        contain(branch.windows, quarry)
        and is_moved_by(project, steps, branch, quarry, origin, branch.shift.step[0])
        and escapes(steps, branch.lemmas, len(branch.lemmas), quarry, branch.shift.step[0])
    )


@definition
def is_second_case(step: Step, quarry: Quarry) -> bool:
    return (
        start_on(quarry, step.side, step.job) >= step.time
        if step.rule == SPLIT
        else not meets(step.bounds, quarry)
    )


@definition
def shift_at(branch: Branch, fork: int) -> int:
    return NONE if branch.shift.step[0] > branch.forks.step[fork] else branch.shift.step[0]


@definition
def will_hold(
    project: Project,
    steps: Sequence[Step],
    branch: Branch,
    quarry: Quarry,
    origin: Sequence[int],
    fork: int,
    keeper: Table,
) -> bool:
    return (
        fork < len(branch.forks.step)
        and is_watched(branch.windows, quarry, branch.forks.changes[fork], keeper)
        and is_second_case(steps[branch.forks.step[fork]], quarry)
        and is_moved_by(project, steps, branch, quarry, origin, shift_at(branch, fork))
        and branch.forks.lemmas[fork] <= len(branch.lemmas)
        and escapes(steps, branch.lemmas, branch.forks.lemmas[fork], quarry, shift_at(branch, fork))
        and all(
            branch.forks.step[f] >= branch.forks.step[fork]
            and branch.forks.changes[f] >= branch.forks.changes[fork]
            and branch.forks.lemmas[f] >= branch.forks.lemmas[fork]
            for f in range(fork, len(branch.forks.step))
        )
    )


@definition
def is_covered(
    project: Project,
    steps: Sequence[Step],
    branch: Branch,
    quarry: Quarry,
    origin: Sequence[int],
    alive: Sequence[int],
    keeper: Table,
) -> bool:
    return (
        len(alive) == 1
        and alive[0] >= NOWHERE
        and (alive[0] != HERE or holds(project, steps, branch, quarry, origin))
        and (alive[0] < 0 or will_hold(project, steps, branch, quarry, origin, alive[0], keeper))
    )
