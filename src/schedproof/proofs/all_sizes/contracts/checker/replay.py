"""No schedule on one machine without preemption beats a `proof-tree` that replays to its end.

A rival that beats the target is shifted left to the whole times `begin`. The invariant is that
the current branch holds it, or that the waiting branch `alive` will once it is returned to.
"""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from schedproof.checker.evidence import BreachError
from schedproof.checker.one_machine.proof_tree import steps_of
from schedproof.checker.one_machine.replay import (
    AFTER,
    BEFORE,
    NO_JOB,
    OVERLOAD,
    SPLIT,
    Branches,
    Step,
    Steps,
    Target,
    Windows,
    apply_step,
    first_windows,
    narrow,
    replay,
    undo,
    work_within,
)
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import nudge, solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_instance,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import total, total_after_choice, total_of
from schedproof.proofs.all_sizes.contracts.basis.unbroken import (
    are_apart,
    is_unbroken_rival,
    packing,
    shifted_left,
    spans_are_apart,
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
    raises,
    requires,
    resizes,
    summation,
)
from schedproof.testing.dice import Dice, one_in, pick


def _proofs(dice: Dice) -> dict[str, object]:
    """Draw steps that follow from one another, for a target at or above the optimum."""
    found = solved(dice, "rpq-deadlines")
    columns = found.instance.columns
    target = Target(not one_in(dice, 8), ceil(found.value) + pick(dice, (0, 0, 1, 2)))
    rows: list[Step] = []
    for _ in range(40):
        windows, rule = first_windows(columns, target), dice.integer(OVERLOAD, BEFORE)
        job = NO_JOB if rule == OVERLOAD else dice.integer(0, len(columns.duration) - 1)
        start, end = pick(dice, windows.opens), pick(dice, windows.closes) + nudge(dice)
        step = Step(rule, job, start, end, start if rule == AFTER else end)
        if is_step(columns.duration, rule, job) and _follows(columns, target, [*rows, step]):
            rows.append(step)
    return found.arguments() | {"target": target, "steps": steps_of(rows)}


def _follows(columns: Columns, target: Target, rows: Sequence[Step]) -> bool:
    try:
        return replay(columns, target, steps_of(rows))[0] == len(rows)
    except BreachError:
        return False


@definition
def is_step(duration: Sequence[int], rule: int, job: int) -> bool:
    return (
        job == NO_JOB
        if rule == OVERLOAD
        else SPLIT <= rule <= BEFORE and 0 <= job < len(duration) and duration[job] > 0
    )


@definition
def are_windows(windows: Windows) -> bool:
    return (
        len(windows.duration) == len(windows.opens) == len(windows.closes)
        and len(windows.changed) == len(windows.opened) == len(windows.closed)
        and all(
            0 <= windows.changed[c] < len(windows.duration) for c in range(len(windows.changed))
        )
    )


@definition
def fits(
    duration: Sequence[int], begin: Sequence[int], job: int, opens: Number, closes: Number
) -> bool:
    return opens <= begin[job] and begin[job] + duration[job] <= closes


@definition
def hold(windows: Windows, begin: Sequence[int]) -> bool:
    return all(
        fits(windows.duration, begin, j, windows.opens[j], windows.closes[j])
        for j in range(len(windows.duration))
    )


@definition
def will_hold(windows: Windows, begin: Sequence[int], changes: int, keeper: Table) -> bool:
    """Going back to so many changes gives windows that hold the rival.

    `keeper` has each job's first change from there on, or a negative number.
    """
    return (
        0 <= changes <= len(windows.changed)
        and all(
            fits(windows.duration, begin, j, windows.opens[j], windows.closes[j])
            if keeper[j] < 0
            else changes <= keeper[j] < len(windows.changed)
            and windows.changed[keeper[j]] == j
            and fits(
                windows.duration, begin, j, windows.opened[keeper[j]], windows.closed[keeper[j]]
            )
            for j in range(len(windows.duration))
        )
        and all(0 <= keeper[windows.changed[c]] <= c for c in range(changes, len(windows.changed)))
    )


@definition
def lies_within(windows: Windows, start: Number, end: Number, without: int, job: int) -> bool:
    return job != without and windows.opens[job] >= start and windows.closes[job] <= end


@summation
def work_inside(windows: Windows, start: Number, end: Number, without: int, jobs: int) -> int:
    return sum(
        windows.duration[j] for j in range(jobs) if lies_within(windows, start, end, without, j)
    )


@definition
def others(windows: Windows, start: Number, end: Number, without: int) -> int:
    """The W(a, b) of the steps' definitions."""
    return work_inside(windows, start, end, without, len(windows.duration))


@contract(work_within)
def window_work(windows: Windows, start: Number, end: Number, without: int) -> None:
    """The result is the work of the other jobs whose windows lie in the interval."""
    result = total = declared(int)
    requires(are_windows(windows), NO_JOB <= without < len(windows.duration))
    ensures(result == others(windows, start, end, without))
    with loop("for work") as done:
        invariant(
            total
            == work_inside(windows, start, end, without, done)
            + (
                windows.duration[without]
                if 0 <= without < done and lies_within(windows, start, end, NO_JOB, without)
                else 0
            )
        )


@definition
def is_narrowed(former: Windows, windows: Windows, job: int, opens: Number, closes: Number) -> bool:
    """One window is cut to [opens, closes], and the change is noted."""
    return (
        are_windows(windows)
        and len(windows.changed) == len(former.changed) + 1
        and windows.changed[len(former.changed)] == job
        and windows.opened[len(former.changed)] == former.opens[job]
        and windows.closed[len(former.changed)] == former.closes[job]
        and all(
            windows.changed[c] == former.changed[c]
            and windows.opened[c] == former.opened[c]
            and windows.closed[c] == former.closed[c]
            for c in range(len(former.changed))
        )
        and all(
            windows.opens[j] == (max(former.opens[j], opens) if j == job else former.opens[j])
            and windows.closes[j]
            == (min(former.closes[j], closes) if j == job else former.closes[j])
            for j in range(len(windows.duration))
        )
    )


@contract(narrow)
def narrowing(windows: Windows, job: int, opens: Number, closes: Number) -> None:
    """One window is cut, and its former ends are noted."""
    requires(are_windows(windows), 0 <= job < len(windows.duration))
    modifies(windows.opens, windows.closes)
    resizes(windows.changed, windows.opened, windows.closed)
    ensures(is_narrowed(old(windows), windows, job, opens, closes))


@contract(undo)
def undoing(
    windows: Windows, changes: int, *, begin: Sequence[int], watched: int, keeper: Table
) -> None:
    """Undoing changes above `watched` keeps what going back to there will give."""
    job = declared(int)
    requires(are_windows(windows), 0 <= changes <= len(windows.changed))
    requires(watched < 0 or (watched <= changes and will_hold(windows, begin, watched, keeper)))
    modifies(windows.opens, windows.closes, keeper)
    resizes(windows.changed, windows.opened, windows.closed)
    ensures(are_windows(windows), len(windows.changed) == changes)
    ensures(watched < 0 or will_hold(windows, begin, watched, keeper))
    with loop("while"):
        invariant(are_windows(windows), changes <= len(windows.changed))
        invariant(watched < 0 or will_hold(windows, begin, watched, keeper))
        decreases(len(windows.changed))
    with behind("job ="):
        if keeper[job] == len(windows.changed):
            keeper[job] = -1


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
def is_same(former: Windows, windows: Windows) -> bool:
    return (
        len(windows.changed) == len(former.changed)
        and all(
            windows.changed[c] == former.changed[c]
            and windows.opened[c] == former.opened[c]
            and windows.closed[c] == former.closed[c]
            for c in range(len(former.changed))
        )
        and all(
            windows.opens[j] == former.opens[j] and windows.closes[j] == former.closes[j]
            for j in range(len(windows.duration))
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


@definition
def first_closing(columns: Columns, target: Target, job: int) -> int:
    return min(
        columns.horizon,
        columns.deadline[job] if columns.has_deadline[job] else columns.horizon,
        target.bound - 1 - columns.tail[job]
        if target.bounded and columns.counted[job]
        else columns.horizon,
    )


@contract(first_windows)
def opening_windows(columns: Columns, target: Target) -> None:
    """A job's first window ends at the horizon, its deadline or below the bound less its tail."""
    result = declared(Windows)
    closes = declared(list[Fraction])
    job = declared(int)
    requires(is_instance(columns))
    ensures(are_windows(result), len(result.duration) == len(columns.duration), not result.changed)
    ensures(
        all(
            result.duration[j] == columns.duration[j]
            and result.opens[j] == columns.release[j]
            and result.closes[j] == first_closing(columns, target, j)
            for j in range(len(columns.duration))
        )
    )
    with loop("for job"):
        invariant(
            all(
                closes[j] == (first_closing(columns, target, j) if j < job else columns.horizon)
                for j in range(len(closes))
            )
        )


@definition
def beats(target: Target, value: Number) -> bool:
    return not target.bounded or value < target.bound


@definition
def has_horizon(columns: Columns) -> bool:
    return all(
        columns.release[j] + total(columns.duration, len(columns.duration)) <= columns.horizon
        for j in range(len(columns.duration))
    )


@lemma()
def left_rival(
    columns: Columns, machinery: Machinery, rival: Timeline, target: Target, value: Number
) -> list[int]:
    """A schedule that beats the target can be moved to whole times inside the first windows."""
    result = declared(list[int])
    requires(is_unbroken_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1))
    requires(has_horizon(columns), delivers_by(columns, rival, value))
    ensures(len(result) == len(columns.duration), are_apart(columns.duration, result))
    ensures(
        not beats(target, value)
        or all(
            fits(columns.duration, result, j, columns.release[j], first_closing(columns, target, j))
            for j in range(len(result))
        )
    )
    spans_are_apart(columns, machinery, rival)
    return shifted_left(
        columns.duration,
        rival.first_start,
        columns.horizon - total(columns.duration, len(columns.duration)),
    )


@contract(replay, kinds=("proof-tree",), cases=_proofs)
def proof_tree_kind(
    columns: Columns,
    target: Target,
    steps: Steps,
    *,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """If no branch is left, no schedule on one machine without preemption beats the target."""
    result = declared(tuple[int, int])
    windows = declared(Windows)
    pending = declared(Branches)
    step = declared(Step)
    index = job = declared(int)
    requires(is_unbroken_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1))
    requires(has_horizon(columns), delivers_by(columns, rival, value))
    requires(
        len(steps.rule) == len(steps.job) == len(steps.start) == len(steps.end) == len(steps.pivot)
    )
    requires(
        all(is_step(columns.duration, steps.rule[i], steps.job[i]) for i in range(len(steps.rule)))
    )
    raises(True)
    ensures(result[1] != 0 or not beats(target, value))
    ensures(0 <= result[0] <= len(steps.rule))
    ensures(
        result[1] == 1 + branching(steps, result[0]), result[1] == 0 or result[0] == len(steps.rule)
    )
    with ahead_of("for index"):
        begin = left_rival(columns, machinery, rival, target, value)
        keeper: Table = defaultdict(int)
        alive = watched = -1
        assert is_left_rival(windows, begin)
    with loop("for index"):
        invariant(
            are_windows(windows), are_branches(pending), len(pending.job) == branching(steps, index)
        )
        invariant(
            all(
                0 <= pending.job[b] < len(begin) and 0 <= pending.changes[b] <= len(windows.changed)
                for b in range(len(pending.job))
            )
        )
        invariant(
            all(
                pending.changes[a] <= pending.changes[b]
                for b in range(len(pending.job))
                for a in range(b)
            )
        )
        invariant(
            -1 <= alive < len(pending.job),
            watched == (pending.changes[alive] if alive >= 0 else -1),
        )
        invariant(not beats(target, value) or alive >= 0 or hold(windows, begin))
        invariant(
            alive < 0
            or (
                will_hold(windows, begin, watched, keeper)
                and begin[pending.job[alive]] >= pending.opens[alive]
            )
        )
    with ahead_of("apply_step("):
        if beats(target, value) and alive < 0:
            step_soundness(windows, step, begin)
            if step.rule == SPLIT and begin[step.job] >= new_opening(windows, step):
                alive, watched = len(pending.job), len(windows.changed)
                for each in range(len(begin)):
                    invariant(all(keeper[j] < 0 for j in range(each)))
                    keeper[each] = -1
                assert will_hold(windows, begin, watched, keeper)
    with behind("apply_step("):
        if step.rule != OVERLOAD and keeper[step.job] < 0:
            keeper[step.job] = len(windows.changed) - 1
        assert alive < 0 or will_hold(windows, begin, watched, keeper)
    with behind("undo("):
        if alive == len(pending.job):
            assert all(keeper[j] < 0 for j in range(len(begin)))
            alive = watched = -1
    with behind("narrow("):
        if keeper[job] < 0:
            keeper[job] = len(windows.changed) - 1


@summation
def branching(steps: Steps, count: int) -> int:
    """The splits less the overloads."""
    return sum((steps.rule[i] == SPLIT) - (steps.rule[i] == OVERLOAD) for i in range(count))
