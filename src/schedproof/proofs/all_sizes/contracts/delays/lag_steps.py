"""The steps `follows`, `precedes` and `empty` have exactly their effects, and lose no schedule."""

from collections.abc import Sequence

from schedproof.checker.delays.replay import FOLLOWS, keep_lag, require_empty
from schedproof.checker.one_machine.replay import Step, Windows
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.sums import total_of
from schedproof.proofs.all_sizes.contracts.basis.unbroken import packing
from schedproof.proofs.all_sizes.contracts.checker.branch_windows import (
    are_windows,
    hold,
    is_narrowed,
)
from schedproof.proofs.all_sizes.contracts.checker.steps import is_left_rival
from schedproof.proofs.all_sizes.language import (
    behind,
    contract,
    declared,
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

# Where the rival is, unless on a waiting branch. One that does not beat the target is nowhere.
NOWHERE, CURRENT = -2, -1


@definition
def is_far(windows: Windows, lag: Sequence[int], step: Step, job: int) -> bool:
    """The job is one of those that the step speaks of."""
    return (
        lag[job] >= 0
        and lag[job] >= step.end
        and (
            windows.opens[job] >= step.start
            if step.rule == FOLLOWS
            else windows.closes[job] <= step.start
        )
    )


@summation
def far_work(windows: Windows, lag: Sequence[int], step: Step, jobs: int) -> int:
    return sum(windows.duration[j] for j in range(jobs) if is_far(windows, lag, step, j))


@definition
def distance_of(windows: Windows, lag: Sequence[int], step: Step) -> Number:
    return far_work(windows, lag, step, len(lag)) + step.end


@definition
def keeps_distances(
    duration: Sequence[int], begin: Sequence[int], lag: Sequence[int], step: Step
) -> bool:
    return all(
        begin[j] + duration[j] + lag[j] <= begin[step.job]
        if step.rule == FOLLOWS
        else begin[step.job] + duration[step.job] + lag[j] <= begin[j]
        for j in range(len(lag))
        if lag[j] >= 0
    )


@lemma()
def far_jobs_fit(windows: Windows, lag: Sequence[int], step: Step, begin: Sequence[int]) -> None:
    """The jobs of a step lie between its time and its own job, less the lag."""
    requires(is_left_rival(windows, begin), hold(windows, begin), len(lag) == len(windows.duration))
    requires(
        keeps_distances(windows.duration, begin, lag, step),
        any(is_far(windows, lag, step, j) for j in range(len(lag))),
    )
    ensures(
        step.start + distance_of(windows, lag, step) <= begin[step.job]
        if step.rule == FOLLOWS
        else begin[step.job] + windows.duration[step.job]
        <= step.start - distance_of(windows, lag, step)
    )
    duration, job = windows.duration, step.job
    chosen = [1 if is_far(windows, lag, step, j) else 0 for j in range(len(lag))]
    for k in range(len(lag)):
        invariant(total_of(duration, chosen, k) == far_work(windows, lag, step, k))
    if step.rule == FOLLOWS:
        packing(duration, begin, chosen, step.start, begin[job] - step.end)
    else:
        packing(duration, begin, chosen, begin[job] + duration[job] + step.end, step.start)


@contract(keep_lag)
def lag_keeping(
    windows: Windows,
    lag: Sequence[int],
    step: Step,
    index: int,
    *,
    begin: Sequence[int],
    alive: int,
) -> None:
    """The step passes exactly if it has a job, has exactly its effect, and loses no schedule."""
    work = declared(int)
    found = declared(bool)
    requires(are_windows(windows), len(lag) == len(windows.duration), 0 <= step.job < len(lag))
    requires(
        alive != CURRENT
        or (
            is_left_rival(windows, begin)
            and hold(windows, begin)
            and keeps_distances(windows.duration, begin, lag, step)
        )
    )
    modifies(windows.opens, windows.closes)
    resizes(windows.changed, windows.opened, windows.closed)
    raises(all(not is_far(windows, lag, step, j) for j in range(len(lag))))
    ensures(
        any(is_far(old(windows), lag, step, j) for j in range(len(lag))),
        alive != CURRENT or hold(windows, begin),
    )
    ensures(
        is_narrowed(
            old(windows),
            windows,
            step.job,
            step.start + distance_of(old(windows), lag, step)
            if step.rule == FOLLOWS
            else old(windows).opens[step.job],
            old(windows).closes[step.job]
            if step.rule == FOLLOWS
            else step.start - distance_of(old(windows), lag, step),
        )
    )
    with loop("for other") as done:
        invariant(work == far_work(windows, lag, step, done))
        invariant(found == any(is_far(windows, lag, step, j) for j in range(done)))
    with behind("if not found"):
        if alive == CURRENT:
            far_jobs_fit(windows, lag, step, begin)


@contract(require_empty)
def window_emptiness(windows: Windows, job: int, index: int) -> None:
    """The step passes exactly if the window is shorter than the job."""
    requires(are_windows(windows), 0 <= job < len(windows.duration))
    raises(windows.closes[job] - windows.opens[job] >= windows.duration[job])
    ensures(windows.closes[job] - windows.opens[job] < windows.duration[job])
