"""What the pieces of a schedule earn, which in all is what their jobs are worth.

Some jobs are listed, each with a `weight` for a unit of its work. Piece k belongs to the job at the
place `holder[k]` of that list, or has -1 there, and earns `gain[k]` for each unit of time.
"""

from collections.abc import Sequence

from schedproof.checker.timelines import INSTANT, Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.resources import time_between
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    has_columns,
    length,
    take_turns,
    time_given,
    work_given,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.checker.crowds import are_distinct_jobs
from schedproof.proofs.all_sizes.contracts.parallel.products import (
    product,
    product_regroups,
    product_splits,
    product_with_units,
)
from schedproof.proofs.all_sizes.contracts.parallel.rivals import (
    is_rival_on,
    pace_of,
    work_needed,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    opaque,
    requires,
    reveals,
    summation,
    trigger,
)


@summation
def earned(
    plan: Timeline,
    gain: Sequence[Number],
    owner: Sequence[int],
    owners: int,
    low: Number,
    high: Number,
    pieces: int,
) -> Number:
    """What the pieces of the first owners earn between two times."""
    return sum(
        product(gain[k], time_between(plan, k, low, high))
        for k in range(pieces)
        if 0 <= owner[k] < owners
    )


@summation
def worth_of(
    columns: Columns,
    machinery: Machinery,
    jobs: Sequence[int],
    weight: Sequence[Number],
    places: int,
) -> Number:
    return sum(product(weight[p], work_needed(columns, machinery, jobs[p])) for p in range(places))


@definition
def have_turns(plan: Timeline, owner: Sequence[int]) -> bool:
    """Like `take_turns`, but a piece need not have an owner."""
    return all(
        plan.end[k] <= plan.start[m]
        for m in range(len(plan.job))
        for k in range(m)
        if trigger(owner[k], owner[m])
        if owner[k] == owner[m] >= 0 and length(plan, k) > 0 and length(plan, m) > 0
    )


@definition
def are_holders(plan: Timeline, jobs: Sequence[int], holder: Sequence[int]) -> bool:
    return all(
        holder[k] == -1 or (0 <= holder[k] < len(jobs) and jobs[holder[k]] == plan.job[k])
        for k in range(len(plan.job))
        if trigger(holder[k])
    ) and all(
        holder[k] == p
        for k in range(len(plan.job))
        for p in range(len(jobs))
        if trigger(holder[k], jobs[p])
        if plan.job[k] == jobs[p]
    )


@lemma()
def holders_of(plan: Timeline, jobs: Sequence[int], count: int) -> list[int]:
    """Each piece has the place of its job in a list, and those of one place take turns."""
    result = declared(list[int])
    requires(are_distinct_jobs(jobs, count), has_columns(plan, count))
    requires(take_turns(plan, plan.job, len(plan.job)))
    ensures(are_holders(plan, jobs, result), have_turns(plan, result))
    place = [-1] * count
    for done in range(len(jobs)):
        invariant(all(place[jobs[p]] == p for p in range(done) if trigger(jobs[p])))
        invariant(
            all(
                place[j] == -1 or (0 <= place[j] < done and jobs[place[j]] == j)
                for j in range(count)
                if trigger(place[j])
            )
        )
        place[jobs[done]] = done
    return [place[plan.job[k]] for k in range(len(plan.job))]


@opaque
def work_so_far(machinery: Machinery, plan: Timeline, job: int, pieces: int) -> Number:
    return (
        work_given(machinery, plan, job, pieces)
        if machinery.pace
        else time_given(plan, job, pieces)
    )


@lemma()
def work_is_done(
    columns: Columns, machinery: Machinery, rival: Timeline, machines: int, job: int
) -> None:
    """A job begins with none of its work, and ends with all."""
    reveals(is_rival_on, work_so_far)
    requires(is_rival_on(columns, machinery, rival, machines), 0 <= job < len(columns.duration))
    ensures(work_so_far(machinery, rival, job, 0) == 0)
    ensures(
        work_so_far(machinery, rival, job, len(rival.job)) == work_needed(columns, machinery, job)
    )


@lemma()
def work_of_next_piece(machinery: Machinery, plan: Timeline, job: int, piece: int) -> None:
    """A piece of a job adds its pace times its length to the work, unless it is instant."""
    reveals(product, work_so_far)
    requires(piece >= 0)
    ensures(
        work_so_far(machinery, plan, job, piece + 1) - work_so_far(machinery, plan, job, piece)
        == (
            0
            if plan.job[piece] != job
            else 1
            if pace_of(machinery, piece) == INSTANT
            else product(length(plan, piece), pace_of(machinery, piece))
        )
    )


@definition
def are_gains(
    machinery: Machinery,
    plan: Timeline,
    holder: Sequence[int],
    weight: Sequence[Number],
    gain: Sequence[Number],
    pieces: int,
) -> bool:
    """A piece earns its weight times its pace. A job that can be done at once has no weight."""
    return all(
        gain[k] == product(weight[holder[k]], pace_of(machinery, k))
        and (weight[holder[k]] == 0 or pace_of(machinery, k) != INSTANT)
        for k in range(pieces)
        if trigger(holder[k])
        if holder[k] >= 0
    )


@lemma()
def all_is_earned(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    machines: int,
    jobs: Sequence[int],
    holder: Sequence[int],
    weight: Sequence[Number],
    gain: Sequence[Number],
    low: Number,
    high: Number,
) -> None:
    """Between two times that hold their pieces, the listed jobs earn all that they are worth."""
    requires(
        is_rival_on(columns, machinery, rival, machines), are_below(jobs, 0, len(columns.duration))
    )
    requires(
        are_holders(rival, jobs, holder),
        are_gains(machinery, rival, holder, weight, gain, len(rival.job)),
    )
    requires(
        all(
            time_between(rival, k, low, high) == length(rival, k)
            for k in range(len(rival.job))
            if trigger(holder[k])
            if holder[k] >= 0
        )
    )
    ensures(earned(rival, gain, holder, len(jobs), low, low, len(rival.job)) == 0)
    ensures(
        earned(rival, gain, holder, len(jobs), low, high, len(rival.job))
        == worth_of(columns, machinery, jobs, weight, len(jobs))
    )
    pieces = len(rival.job)
    for k in range(pieces):
        invariant(earned(rival, gain, holder, len(jobs), low, low, k) == 0)
        invariant(earned(rival, gain, holder, 0, low, high, k) == 0)
        product_with_units(gain[k])
    for p in range(len(jobs)):
        invariant(
            earned(rival, gain, holder, p, low, high, pieces)
            == worth_of(columns, machinery, jobs, weight, p)
        )
        work_is_done(columns, machinery, rival, machines, jobs[p])
        product_with_units(weight[p])
        for k in range(pieces):
            invariant(
                earned(rival, gain, holder, p + 1, low, high, k)
                == earned(rival, gain, holder, p, low, high, k)
                + product(weight[p], work_so_far(machinery, rival, jobs[p], k))
            )
            work_of_next_piece(machinery, rival, jobs[p], k)
            if holder[k] == p:
                former = work_so_far(machinery, rival, jobs[p], k)
                work = work_so_far(machinery, rival, jobs[p], k + 1) - former
                product_splits(weight[p], former, work)
                product_regroups(weight[p], pace_of(machinery, k), length(rival, k))
                product_with_units(work)
                product_with_units(product(length(rival, k), pace_of(machinery, k)))
                assert product(gain[k], length(rival, k)) == product(weight[p], work)
