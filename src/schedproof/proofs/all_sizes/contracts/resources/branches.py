"""No step of a `resource-proof` loses the quarry."""

from collections.abc import Sequence

from schedproof.checker.resources.branches import Branch
from schedproof.checker.resources.replay import follows, next_branch, take_step
from schedproof.checker.resources.steps import (
    EMPTY,
    KNOWN,
    NONE,
    OVERLOAD,
    SHIFT,
    SPLIT,
    SUPPOSE,
    Project,
    Step,
)
from schedproof.proofs.all_sizes.contracts.resources.covering import (
    HERE,
    NOWHERE,
    are_steps,
    can_shift,
    holds,
    is_branch,
    is_covered,
    is_quarry,
    is_second_case,
)
from schedproof.proofs.all_sizes.contracts.resources.loads import Plan, fits, is_mirror, mirror_fits
from schedproof.proofs.all_sizes.contracts.resources.shifts import fewer_fit, is_settled, settling
from schedproof.proofs.all_sizes.contracts.resources.views import is_project
from schedproof.proofs.all_sizes.contracts.resources.windows import (
    Quarry,
    are_reached,
    start_on,
    watching,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    behind,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    modifies,
    old,
    requires,
    resizes,
)


@definition
def is_true_of(step: Step, quarry: Quarry) -> bool:
    """What a step concludes, where a step that closes the branch concludes what is false."""
    return step.rule < OVERLOAD and (
        step.rule >= SPLIT or start_on(quarry, step.side, step.job) >= step.time
    )


@definition
def is_known(steps: Sequence[Step], branch: Branch, step: Step) -> bool:
    return (
        (step.job == NONE or branch.shift.kept[step.job] != 0)
        and 0 <= step.number < len(branch.lemmas)
        and branch.lemmas[step.number] > branch.shift.step[0]
        and are_reached(
            steps[branch.lemmas[step.number]].bounds,
            branch.windows,
            len(steps[branch.lemmas[step.number]].bounds),
        )
    )


@contract(follows)
def sound_steps(
    project: Project,
    steps: Sequence[Step],
    branch: Branch,
    index: int,
    *,
    quarry: Quarry,
    origin: Sequence[int],
    alive: Sequence[int],
) -> None:
    """A step that follows is true of the quarry that its branch holds."""
    result = declared(bool)
    requires(are_steps(project, steps), is_branch(project, steps, branch, index))
    requires(0 <= index < len(steps), is_quarry(project, quarry))
    requires(alive[0] != HERE or holds(project, steps, branch, quarry, origin))
    ensures(not result or alive[0] != HERE or is_true_of(steps[index], quarry))
    ensures(
        steps[index].rule != SHIFT
        or not result
        or (branch.shift.step[0] == NONE and can_shift(project))
    )
    ensures(
        steps[index].rule != EMPTY
        or result
        == (
            branch.shift.kept[steps[index].job] != 0
            and project.duration[steps[index].job]
            > -branch.windows.tail[steps[index].job] - branch.windows.head[steps[index].job]
        )
    )
    ensures(steps[index].rule != KNOWN or result == is_known(steps, branch, steps[index]))
    with behind("view =", 0):
        plan = Plan(project.duration, quarry.present, quarry.backward)
    with behind("view =", 1):
        plan = Plan(project.duration, quarry.present, quarry.forward)  # noqa: F841
    with ahead_of("return must_wait"):
        resource = project.resources[0]  # noqa: F841


@lemma()
def shifting_the_quarry(
    project: Project,
    kept: Sequence[int],
    anchor: Sequence[int],
    start: list[int],
    back: list[int],
    present: list[int],
) -> None:
    """On one resource, some of the jobs can be kept and settled, none of them later than it was."""
    requires(is_project(project), len(project.resources) == 1)
    requires(len(present) == len(kept) == len(start), is_mirror(project.duration, start, back))
    requires(all(present[j] and anchor[j] <= start[j] for j in range(len(start))))
    requires(fits(project.resources[0], Plan(project.duration, present, start)))
    modifies(start, back, present)
    ensures(is_mirror(project.duration, start, back))
    ensures(all(present[j] == kept[j] for j in range(len(start))))
    ensures(all(anchor[j] <= start[j] and back[j] >= old(back)[j] for j in range(len(start))))
    ensures(fits(project.resources[0], Plan(project.duration, present, start)))
    ensures(fits(project.resources[0], Plan(project.duration, present, back)))
    ensures(is_settled(project.resources[0], Plan(project.duration, present, start), anchor))
    resource, duration = project.resources[0], project.duration
    for job in range(len(start)):
        invariant(all(present[j] == kept[j] for j in range(job)))
        present[job] = kept[job]
    fewer_fit(resource, Plan(duration, old(present), start), present)
    settling(resource, duration, present, anchor, start)
    for job in range(len(start)):
        invariant(all(back[j] == -start[j] - duration[j] for j in range(job)))
        back[job] = -start[job] - duration[job]
    mirror_fits(resource, Plan(duration, present, start), back)


@contract(take_step)
def taking_a_step(
    project: Project,
    steps: Sequence[Step],
    branch: Branch,
    index: int,
    *,
    quarry: Quarry,
    origin: Sequence[int],
    alive: list[int],
    keeper: Table,
) -> None:
    """Taking a step that is true of the quarry keeps the invariant."""
    step = declared(Step)
    requires(are_steps(project, steps), is_branch(project, steps, branch, index))
    requires(0 <= index < len(steps), is_quarry(project, quarry))
    requires(is_covered(project, steps, branch, quarry, origin, alive, keeper))
    requires(alive[0] != HERE or is_true_of(steps[index], quarry))
    requires(steps[index].rule < OVERLOAD or branch.forks.step)
    requires(steps[index].rule != SHIFT or (branch.shift.step[0] == NONE and can_shift(project)))
    modifies(branch.windows.head, branch.windows.tail, branch.shift, quarry, alive, keeper)
    resizes(branch.windows.changed, branch.windows.former_head, branch.windows.former_tail)
    resizes(branch.forks, branch.lemmas)
    ensures(is_branch(project, steps, branch, index + 1), is_quarry(project, quarry))
    ensures(is_covered(project, steps, branch, quarry, origin, alive, keeper))
    ensures((alive[0] == NOWHERE) == (old(alive)[0] == NOWHERE))
    ensures(
        len(branch.forks.step) - len(old(branch).forks.step)
        == (SPLIT <= steps[index].rule <= SUPPOSE) - (steps[index].rule >= OVERLOAD)
    )
    with behind("step ="):
        watched = branch.forks.changes[alive[0]] if alive[0] >= 0 else NONE
    with behind("keep_only", 0):
        if alive[0] == HERE:
            shifting_the_quarry(
                project,
                branch.shift.kept,
                branch.shift.anchor,
                quarry.backward,
                quarry.forward,
                quarry.present,
            )
    with behind("keep_only", 1):
        if alive[0] == HERE:
            shifting_the_quarry(
                project,
                branch.shift.kept,
                branch.shift.anchor,
                quarry.forward,
                quarry.backward,
                quarry.present,
            )
    with ahead_of("forks.step.append"):
        if alive[0] == HERE and is_second_case(step, quarry):
            alive[0], watched = len(branch.forks.step), len(branch.windows.changed)  # noqa: F841
            watching(branch.windows, quarry, keeper)


@contract(next_branch)
def going_back(
    steps: Sequence[Step],
    branch: Branch,
    *,
    project: Project,
    index: int,
    quarry: Quarry,
    origin: Sequence[int],
    alive: list[int],
    keeper: Table,
) -> None:
    """Leaving a branch that does not hold the quarry keeps the invariant."""
    lemmas = declared(list[int])
    count = declared(int)
    requires(are_steps(project, steps), is_branch(project, steps, branch, index))
    requires(is_covered(project, steps, branch, quarry, origin, alive, keeper))
    requires(alive[0] != HERE, branch.forks.step, len(quarry.present) == len(project.duration))
    modifies(branch.windows.head, branch.windows.tail, alive, keeper)
    modifies(branch.shift.step, branch.shift.kept)
    resizes(branch.windows.changed, branch.windows.former_head, branch.windows.former_tail)
    resizes(branch.forks, branch.lemmas)
    ensures(is_branch(project, steps, branch, index))
    ensures(is_covered(project, steps, branch, quarry, origin, alive, keeper))
    ensures((alive[0] == NOWHERE) == (old(alive)[0] == NOWHERE))
    ensures(len(branch.forks.step) == len(old(branch).forks.step) - 1)
    with ahead_of("fork, count ="):
        watched = branch.forks.changes[alive[0]] if alive[0] >= 0 else NONE
    with loop("while"):
        invariant(min(count, len(old(branch).lemmas)) <= len(lemmas) <= len(old(branch).lemmas))
        invariant(all(lemmas[i] == old(branch).lemmas[i] for i in range(len(lemmas))))
        decreases(len(lemmas))
    with ahead_of("step ="):
        if alive[0] == len(branch.forks.step):
            alive[0], watched = HERE, NONE  # noqa: F841
