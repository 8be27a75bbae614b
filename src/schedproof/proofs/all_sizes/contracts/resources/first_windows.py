"""A schedule that beats the target can be moved to whole times inside the first windows."""

from collections.abc import Sequence

from schedproof.checker.one_machine.replay import Target
from schedproof.checker.resources.branches import Branch, first_branch, latest_end
from schedproof.checker.resources.steps import NONE
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import is_instance
from schedproof.proofs.all_sizes.contracts.basis.sums import total
from schedproof.proofs.all_sizes.contracts.basis.whole_times import whole_order
from schedproof.proofs.all_sizes.contracts.resources.orders import (
    closing_gaps,
    is_rounded,
    keeps_order,
)
from schedproof.proofs.all_sizes.contracts.resources.projects import (
    is_done_by,
    keeps_dates,
)
from schedproof.proofs.all_sizes.contracts.resources.windows import are_trailed
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    modifies,
    requires,
)


@definition
def is_limited(columns: Columns, target: Target, job: int) -> bool:
    return columns.has_deadline[job] != 0 or (target.bounded and columns.counted[job] != 0)


@definition
def limit_of(columns: Columns, target: Target, job: int, otherwise: int) -> int:
    return (
        otherwise
        if not is_limited(columns, target, job)
        else columns.deadline[job]
        if not (target.bounded and columns.counted[job])
        else target.bound - 1 - columns.tail[job]
        if not columns.has_deadline[job]
        else min(columns.deadline[job], target.bound - 1 - columns.tail[job])
    )


@contract(latest_end)
def first_limit(columns: Columns, target: Target, job: int, otherwise: int) -> None:
    """A job ends by its deadline, and below the bound less its tail."""
    result = declared(int)
    requires(is_instance(columns), 0 <= job < len(columns.duration))
    ensures(result == limit_of(columns, target, job, otherwise))


@definition
def keeps_limits(columns: Columns, target: Target, whole: Sequence[int]) -> bool:
    return all(
        columns.release[j] <= whole[j]
        and (
            not is_limited(columns, target, j)
            or whole[j] + columns.duration[j] <= limit_of(columns, target, j, 0)
        )
        for j in range(len(columns.duration))
    )


@contract(first_branch)
def opening_branch(
    columns: Columns, target: Target, *, whole: Sequence[int], origin: list[int]
) -> None:
    """Whole starts that keep their limits move left into the first windows, to `origin`.

    No job that has a limit moves.
    """
    result = declared(Branch)
    tail = declared(list[int])
    job = last = work = declared(int)
    requires(is_instance(columns), len(origin) == len(columns.duration))
    modifies(origin)
    ensures(are_trailed(result.windows), len(result.windows.head) == len(origin))
    ensures(not result.forks.step, not result.forks.changes, not result.forks.lemmas)
    ensures(not result.lemmas, len(result.shift.step) == 1, result.shift.step[0] == NONE)
    ensures(len(result.shift.kept) == len(result.shift.anchor) == len(origin))
    ensures(keeps_order(columns.duration, whole, origin))
    ensures(
        not keeps_limits(columns, target, whole)
        or all(
            result.windows.head[j] <= origin[j] <= whole[j]
            and origin[j] + columns.duration[j] + result.windows.tail[j] <= 0
            and (origin[j] == whole[j] or not is_limited(columns, target, j))
            for j in range(len(origin))
        )
    )
    with loop("for job", 0):
        invariant(work == total(columns.duration, job))
        invariant(
            all(
                max(columns.release[j], limit_of(columns, target, j, 0)) <= last for j in range(job)
            )
        )
    with loop("for job", 1):
        invariant(all(tail[j] == -limit_of(columns, target, j, last + work) for j in range(job)))
    with ahead_of("windows ="):
        moved = closing_gaps(columns.duration, whole, last)
        for each in range(len(origin)):
            invariant(all(origin[j] == moved[j] for j in range(each)))
            origin[each] = moved[each]


@definition
def is_sought(target: Target, value: Number, upwards: bool) -> bool:
    """Once its starts are rounded, a schedule of this makespan beats the target."""
    return not target.bounded or (value <= target.bound - 1 if upwards else value < target.bound)


@lemma()
def rounding_keeps_limits(
    columns: Columns,
    target: Target,
    start: Sequence[Number],
    value: Number,
    upwards: bool,
    whole: Sequence[int],
) -> None:
    """Releases, deadlines and the target are whole, so that rounding keeps to them."""
    requires(is_instance(columns), keeps_dates(columns, start), is_done_by(columns, start, value))
    requires(all(is_rounded(start[j], whole[j], upwards) for j in range(len(start))))
    requires(is_sought(target, value, upwards))
    ensures(keeps_limits(columns, target, whole))
    for job in range(len(start)):
        invariant(
            all(
                columns.release[j] <= whole[j]
                and (
                    not is_limited(columns, target, j)
                    or whole[j] + columns.duration[j] <= limit_of(columns, target, j, 0)
                )
                for j in range(job)
            )
        )
        whole_order(columns.release[job], whole[job])
        if is_limited(columns, target, job):
            whole_order(whole[job] + columns.duration[job], limit_of(columns, target, job, 0))
