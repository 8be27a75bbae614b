"""Releases, tails and deadlines that are pushed along the arcs hold of every schedule."""

from collections.abc import Sequence

from schedproof.checker.one_machine.crowds import (
    Limits,
    earliest_starts,
    inherited_limits,
)
from schedproof.checker.timelines import Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.one_machine import hold_their_work
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_instance,
    keeps_windows,
)
from schedproof.proofs.all_sizes.language import (
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    requires,
)


@contract(earliest_starts)
def pushed_releases(columns: Columns, *, rival: Timeline) -> None:
    """The releases come back closed under the arcs, and no later than any schedule's starts."""
    result = release = declared(list[int])
    requires(is_instance(columns), keeps_windows(columns, rival), hold_their_work(columns, rival))
    ensures(
        len(result) == len(columns.duration),
        are_pushed(columns, rival, result, len(columns.before)),
    )
    with loop("for before") as done:
        invariant(are_pushed(columns, rival, release, done))


@definition
def are_pushed(columns: Columns, rival: Timeline, release: Sequence[int], arcs: int) -> bool:
    return all(
        columns.release[j] <= release[j] <= rival.first_start[j] for j in range(len(release))
    ) and all(
        release[columns.after[a]]
        >= release[columns.before[a]] + columns.duration[columns.before[a]] + columns.delay[a]
        for a in range(arcs)
    )


@definition
def has_jobs(limits: Limits, jobs: int) -> bool:
    return (
        len(limits.tail)
        == len(limits.counted)
        == len(limits.deadline)
        == len(limits.has_deadline)
        == jobs
    )


@definition
def are_inherited(
    columns: Columns, limits: Limits, rival: Timeline, value: Number, first_arc: int
) -> bool:
    """The rival keeps the limits, which are as given or tighter, and closed under some arcs."""
    return all(
        (not limits.counted[j] or rival.last_end[j] + limits.tail[j] <= value)
        and (not limits.has_deadline[j] or rival.last_end[j] <= limits.deadline[j])
        and (not columns.counted[j] or (limits.counted[j] and limits.tail[j] >= columns.tail[j]))
        and (
            not columns.has_deadline[j]
            or (limits.has_deadline[j] and limits.deadline[j] <= columns.deadline[j])
        )
        for j in range(len(columns.duration))
    ) and all(
        leaves_room(limits, columns.before[a], columns.after[a], columns.duration[columns.after[a]])
        for a in range(first_arc, len(columns.before))
    )


@definition
def leaves_room(limits: Limits, job: int, successor: int, work: int) -> bool:
    return (
        not limits.counted[successor]
        or (limits.counted[job] != 0 and limits.tail[job] >= limits.tail[successor] + work)
    ) and (
        not limits.has_deadline[successor]
        or (
            limits.has_deadline[job] != 0
            and limits.deadline[job] <= limits.deadline[successor] - work
        )
    )


@contract(inherited_limits)
def pushed_limits(columns: Columns, *, rival: Timeline, value: Number) -> None:
    """The tails and deadlines come back closed under the arcs, and any schedule keeps them."""
    result = declared(Limits)
    tail = counted = deadline = has_deadline = declared(list[int])
    requires(is_instance(columns), keeps_windows(columns, rival), hold_their_work(columns, rival))
    requires(delivers_by(columns, rival, value))
    ensures(
        has_jobs(result, len(columns.duration)), are_inherited(columns, result, rival, value, 0)
    )
    with loop("for before") as done:
        invariant(
            are_inherited(
                columns,
                Limits(tail, counted, deadline, has_deadline),
                rival,
                value,
                len(columns.before) - done,
            )
        )
