"""Each step of a `proof-tree` has exactly its stated effect, and loses no schedule."""

from collections.abc import Sequence

from schedproof.checker.one_machine.replay import (
    AFTER,
    BEFORE,
    NO_JOB,
    OVERLOAD,
    SPLIT,
    Branches,
    Step,
    Windows,
    apply_step,
)
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.sums import total_after_choice, total_of
from schedproof.proofs.all_sizes.contracts.basis.unbroken import are_apart, packing
from schedproof.proofs.all_sizes.contracts.checker.branch_windows import (
    are_windows,
    hold,
    is_narrowed,
    is_same,
    lies_within,
    others,
    work_inside,
)
from schedproof.proofs.all_sizes.language import (
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    modifies,
    old,
    raises,
    requires,
    resizes,
)


@definition
def is_step(duration: Sequence[int], rule: int, job: int) -> bool:
    return (
        job == NO_JOB
        if rule == OVERLOAD
        else SPLIT <= rule <= BEFORE and 0 <= job < len(duration) and duration[job] > 0
    )


@definition
def is_crowded(windows: Windows, step: Step) -> bool:
    return (
        step.start
        + others(windows, step.start, step.end, step.job)
        + (0 if step.rule == OVERLOAD else windows.duration[step.job])
        > step.end
    )


@definition
def pushed_by(windows: Windows, step: Step) -> int:
    return others(
        windows,
        step.pivot if step.rule == AFTER else step.start,
        step.pivot if step.rule == BEFORE else step.end,
        step.job,
    )


@definition
def follows(windows: Windows, step: Step) -> bool:
    """The conditions of the four steps."""
    return (
        is_crowded(windows, step)
        and pushed_by(windows, step) != 0
        and (step.rule != AFTER or windows.opens[step.job] >= step.start)
        and (step.rule != BEFORE or windows.closes[step.job] <= step.end)
    )


@definition
def new_opening(windows: Windows, step: Step) -> Number:
    return (step.pivot if step.rule == AFTER else step.start) + pushed_by(windows, step)


@definition
def new_closing(windows: Windows, step: Step) -> Number:
    return (step.pivot if step.rule == BEFORE else step.end) - pushed_by(windows, step)


@definition
def are_branches(pending: Branches) -> bool:
    return len(pending.changes) == len(pending.job) == len(pending.opens)


@contract(apply_step)
def stepping(windows: Windows, pending: Branches, step: Step, index: int) -> None:
    """A step is accepted exactly if its conditions hold, and then has exactly its effect."""
    requires(
        are_windows(windows), are_branches(pending), is_step(windows.duration, step.rule, step.job)
    )
    modifies(windows.opens, windows.closes)
    resizes(windows.changed, windows.opened, windows.closed, pending)
    raises(not follows(windows, step))
    ensures(follows(old(windows), step), are_windows(windows), are_branches(pending))
    ensures(
        is_same(old(windows), windows)
        if step.rule == OVERLOAD
        else is_narrowed(
            old(windows),
            windows,
            step.job,
            new_opening(old(windows), step) if step.rule == AFTER else old(windows).opens[step.job],
            old(windows).closes[step.job]
            if step.rule == AFTER
            else new_closing(old(windows), step),
        )
    )
    ensures(len(pending.job) == len(old(pending).job) + (step.rule == SPLIT))
    ensures(
        all(
            pending.changes[b] == old(pending).changes[b]
            and pending.job[b] == old(pending).job[b]
            and pending.opens[b] == old(pending).opens[b]
            for b in range(len(old(pending).job))
        )
    )
    ensures(
        step.rule != SPLIT
        or (
            pending.changes[len(old(pending).job)] == len(old(windows).changed)
            and pending.job[len(old(pending).job)] == step.job
            and pending.opens[len(old(pending).job)] == new_opening(old(windows), step)
        )
    )


@definition
def is_left_rival(windows: Windows, begin: Sequence[int]) -> bool:
    return all(windows.duration[j] >= 0 for j in range(len(windows.duration))) and are_apart(
        windows.duration, begin
    )


@lemma()
def inner_jobs(windows: Windows, start: Number, end: Number, without: int) -> list[int]:
    """The jobs of W(a, b), as a choice."""
    result = declared(list[int])
    requires(all(windows.duration[j] >= 0 for j in range(len(windows.duration))))
    ensures(len(result) == len(windows.duration))
    ensures(
        all(
            (result[j] != 0) == lies_within(windows, start, end, without, j)
            for j in range(len(result))
        )
    )
    ensures(
        0 <= total_of(windows.duration, result, len(result)) == others(windows, start, end, without)
    )
    chosen = [
        1 if lies_within(windows, start, end, without, j) else 0
        for j in range(len(windows.duration))
    ]
    for k in range(len(chosen)):
        invariant(
            0
            <= total_of(windows.duration, chosen, k)
            == work_inside(windows, start, end, without, k)
        )
    return chosen


@lemma()
def step_soundness(windows: Windows, step: Step, begin: Sequence[int]) -> None:
    """If a step follows in windows that hold a schedule, one of its branches holds that too."""
    requires(are_windows(windows), is_step(windows.duration, step.rule, step.job))
    requires(is_left_rival(windows, begin), hold(windows, begin))
    ensures(
        not follows(windows, step)
        or (
            (step.rule == SPLIT or step.rule == AFTER)
            and begin[step.job] >= new_opening(windows, step)
        )
        or (
            step.rule != OVERLOAD
            and step.rule != AFTER
            and begin[step.job] + windows.duration[step.job] <= new_closing(windows, step)
        )
    )
    duration, job, count = windows.duration, step.job, len(windows.duration)
    if not follows(windows, step):
        return
    inner = inner_jobs(windows, step.start, step.end, job)
    if step.rule == OVERLOAD:
        packing(duration, begin, inner, step.start, step.end)
        return
    ends = begin[job] + duration[job]
    if step.start <= begin[job] and ends <= step.end:
        together = list(inner)
        together[job] = 1
        total_after_choice(duration, inner, together, count, job)
        packing(duration, begin, together, step.start, step.end)
    elif ends > step.end and step.rule != BEFORE:
        opening = step.pivot if step.rule == AFTER else step.start
        packing(duration, begin, inner_jobs(windows, opening, step.end, job), opening, begin[job])
    elif step.rule != AFTER:
        closing = step.pivot if step.rule == BEFORE else step.end
        packing(duration, begin, inner_jobs(windows, step.start, closing, job), ends, closing)
