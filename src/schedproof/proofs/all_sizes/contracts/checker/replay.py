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
    first_windows,
    replay,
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
from schedproof.proofs.all_sizes.contracts.basis.sums import total
from schedproof.proofs.all_sizes.contracts.basis.unbroken import (
    are_apart,
    is_unbroken_rival,
    shifted_left,
    spans_are_apart,
)
from schedproof.proofs.all_sizes.contracts.checker.branch_windows import (
    are_windows,
    fits,
    hold,
    will_hold,
)
from schedproof.proofs.all_sizes.contracts.checker.steps import (
    are_branches,
    is_left_rival,
    is_step,
    new_opening,
    step_soundness,
)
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
    raises,
    requires,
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
