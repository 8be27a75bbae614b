"""How the windows of a `resource-proof` are narrowed and restored, and whom they hold."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.resources.branches import (
    Shift,
    Windows,
    are_met,
    assume,
    end_shift,
    keep_only,
    narrow,
    undo,
)
from schedproof.checker.resources.steps import NONE, Bound
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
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
    opaque,
    requires,
    resizes,
    reveals,
)


class Quarry(NamedTuple):
    """The schedule that a proof must not lose: its starts on side 0 and on side 1, and its jobs."""

    forward: list[int]
    backward: list[int]
    present: list[int]


@definition
def start_on(quarry: Quarry, side: int, job: int) -> int:
    return quarry.backward[job] if side else quarry.forward[job]


@opaque
def meets(bounds: Sequence[Bound], quarry: Quarry) -> bool:
    return all(
        start_on(quarry, bounds[i][0], bounds[i][1]) >= bounds[i][2] for i in range(len(bounds))
    )


@definition
def are_bounds(bounds: Sequence[Bound], jobs: int) -> bool:
    return all(0 <= bounds[i][1] < jobs for i in range(len(bounds)))


@definition
def are_trailed(windows: Windows) -> bool:
    return (
        len(windows.head) == len(windows.tail)
        and len(windows.changed) == len(windows.former_head) == len(windows.former_tail)
        and are_below(windows.changed, 0, len(windows.head))
    )


@definition
def lies_in(quarry: Quarry, job: int, head: int, tail: int) -> bool:
    return head <= quarry.forward[job] and tail <= quarry.backward[job]


@definition
def contain(windows: Windows, quarry: Quarry) -> bool:
    return all(
        lies_in(quarry, j, windows.head[j], windows.tail[j]) for j in range(len(windows.head))
    )


@opaque
def will_contain(windows: Windows, quarry: Quarry, changes: int, keeper: Table) -> bool:
    """Going back to so many changes gives windows that contain the quarry.

    `keeper` has each job's first change from there on, or a negative number.
    """
    return all(
        lies_in(quarry, j, windows.head[j], windows.tail[j])
        if keeper[j] < 0
        else changes <= keeper[j] < len(windows.changed)
        and windows.changed[keeper[j]] == j
        and lies_in(quarry, j, windows.former_head[keeper[j]], windows.former_tail[keeper[j]])
        for j in range(len(windows.head))
    ) and all(0 <= keeper[windows.changed[c]] <= c for c in range(changes, len(windows.changed)))


@definition
def is_watched(windows: Windows, quarry: Quarry, watched: int, keeper: Table) -> bool:
    """`watched` is negative unless the quarry waits for the windows after so many changes."""
    return watched < 0 or (
        watched <= len(windows.changed) and will_contain(windows, quarry, watched, keeper)
    )


@lemma()
def watching(windows: Windows, quarry: Quarry, keeper: Table) -> None:
    """Windows that contain the quarry will do so again when they are returned to."""
    reveals(will_contain)
    requires(contain(windows, quarry))
    modifies(keeper)
    ensures(will_contain(windows, quarry, len(windows.changed), keeper))
    for job in range(len(windows.head)):
        invariant(all(keeper[j] < 0 for j in range(job)))
        keeper[job] = -1


@contract(narrow)
def raising_a_bound(
    windows: Windows, side: int, job: int, time: int, *, quarry: Quarry, watched: int, keeper: Table
) -> None:
    """One bound is raised to a time, in a way that can be undone."""
    reveals(will_contain)
    requires(are_trailed(windows), 0 <= job < len(windows.head))
    requires(is_watched(windows, quarry, watched, keeper))
    modifies(windows.head, windows.tail, keeper)
    resizes(windows.changed, windows.former_head, windows.former_tail)
    ensures(are_trailed(windows), is_watched(windows, quarry, watched, keeper))
    ensures(
        all(
            windows.head[j]
            == max(old(windows).head[j], time if j == job and not side else old(windows).head[j])
            and windows.tail[j]
            == max(old(windows).tail[j], time if j == job and side else old(windows).tail[j])
            for j in range(len(windows.head))
        )
    )
    with ahead_of("windows.changed.append"):
        if keeper[job] < 0:
            keeper[job] = len(windows.changed)


@contract(assume)
def raising_bounds(
    windows: Windows, bounds: Sequence[Bound], *, quarry: Quarry, watched: int, keeper: Table
) -> None:
    """The new windows lose no quarry that meets the bounds."""
    reveals(meets)
    requires(are_trailed(windows), are_bounds(bounds, len(windows.head)))
    requires(is_watched(windows, quarry, watched, keeper))
    modifies(windows.head, windows.tail, keeper)
    resizes(windows.changed, windows.former_head, windows.former_tail)
    ensures(are_trailed(windows), is_watched(windows, quarry, watched, keeper))
    ensures(
        not (contain(old(windows), quarry) and meets(bounds, quarry)) or contain(windows, quarry)
    )
    with ahead_of("for side"):
        inside = contain(windows, quarry) and meets(bounds, quarry)
    with loop("for side"):
        invariant(are_trailed(windows), is_watched(windows, quarry, watched, keeper))
        invariant(not inside or contain(windows, quarry))


@contract(undo)
def restoring_bounds(
    windows: Windows, changes: int, *, quarry: Quarry, watched: int, keeper: Table
) -> None:
    """Going back to `watched` changes gives windows that contain the quarry."""
    job = declared(int)
    reveals(will_contain)
    requires(are_trailed(windows), changes >= 0, watched <= changes)
    requires(is_watched(windows, quarry, watched, keeper))
    modifies(windows.head, windows.tail, keeper)
    resizes(windows.changed, windows.former_head, windows.former_tail)
    ensures(are_trailed(windows), is_watched(windows, quarry, watched, keeper))
    ensures(watched != changes or contain(windows, quarry))
    with loop("while"):
        invariant(are_trailed(windows), is_watched(windows, quarry, watched, keeper))
        decreases(len(windows.changed))
    with behind("job ="):
        if keeper[job] == len(windows.changed):
            keeper[job] = -1


@definition
def are_reached(bounds: Sequence[Bound], windows: Windows, count: int) -> bool:
    return all(
        (windows.tail[bounds[i][1]] if bounds[i][0] else windows.head[bounds[i][1]]) >= bounds[i][2]
        for i in range(count)
    )


@contract(are_met)
def lemma_test(bounds: Sequence[Bound], windows: Windows, *, quarry: Quarry) -> None:
    """A quarry meets each bound that its windows have reached."""
    result = declared(bool)
    reveals(meets)
    requires(are_trailed(windows), are_bounds(bounds, len(windows.head)))
    ensures(result == are_reached(bounds, windows, len(bounds)))
    ensures(not (result and contain(windows, quarry)) or meets(bounds, quarry))
    with loop("for side") as done:
        invariant(are_reached(bounds, windows, done))


@contract(keep_only)
def anchoring(shift: Shift, jobs: Sequence[int], head: Sequence[int]) -> None:
    """The anchors are the heads, and the jobs are kept."""
    job = declared(int)
    requires(len(shift.kept) == len(shift.anchor) == len(head), are_below(jobs, 0, len(head)))
    modifies(shift.kept, shift.anchor)
    ensures(all(shift.anchor[j] == head[j] for j in range(len(head))))
    ensures(all(shift.kept[jobs[i]] for i in range(len(jobs))))
    with loop("for job", 0):
        invariant(all(shift.anchor[j] == head[j] for j in range(job)))
    with loop("for job", 1) as done:
        invariant(all(shift.kept[jobs[i]] for i in range(done)))


@contract(end_shift)
def unshifting(shift: Shift) -> None:
    """No shift is in force, and every job is kept."""
    job = declared(int)
    requires(len(shift.step) == 1)
    modifies(shift.step, shift.kept)
    ensures(shift.step[0] == NONE, all(shift.kept[j] for j in range(len(shift.kept))))
    with loop("for job"):
        invariant(all(shift.kept[j] for j in range(job)))
