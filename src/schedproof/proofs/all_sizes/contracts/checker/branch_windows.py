"""The windows of a `proof-tree`: their work, and how they are narrowed and restored."""

from collections.abc import Sequence

from schedproof.checker.one_machine.replay import (
    NO_JOB,
    Windows,
    narrow,
    undo,
    work_within,
)
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.language import (
    Table,
    behind,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    loop,
    modifies,
    old,
    requires,
    resizes,
    summation,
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
