"""Moving jobs to whole times, and to the left, keeps their order and so their resources."""

from collections.abc import Sequence

from schedproof.model.numbers import Number
from schedproof.model.shop import Resource
from schedproof.proofs.all_sizes.contracts.basis.sums import total
from schedproof.proofs.all_sizes.contracts.basis.unbroken import rounded_down
from schedproof.proofs.all_sizes.contracts.basis.whole_times import whole_order
from schedproof.proofs.all_sizes.contracts.resources.loads import (
    Plan,
    fits,
    fits_at_starts,
    load_of,
    runs,
    serves,
)
from schedproof.proofs.all_sizes.contracts.resources.projects import (
    demand_running,
    is_shared,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    requires,
    reveals,
    summation,
    trigger,
)


@definition
def keeps_order(duration: Sequence[int], start: Sequence[Number], begin: Sequence[int]) -> bool:
    """A job that ended before another started still does."""
    return all(
        begin[i] + duration[i] <= begin[j]
        for i in range(len(duration))
        for j in range(len(duration))
        if trigger(begin[i], begin[j])
        if start[i] + duration[i] <= start[j]
    )


@lemma()
def order_keeps_room(resource: Resource, start: Sequence[Number], plan: Plan) -> None:
    """Jobs that now run together overlapped before, and so all ran as the last of them started."""
    reveals(fits, is_shared)
    requires(serves(resource, len(plan.duration)), is_shared(resource, plan.duration, start))
    requires(keeps_order(plan.duration, start, plan.start))
    ensures(fits(resource, plan))
    jobs = resource.jobs
    for member in range(len(jobs)):
        invariant(fits_at_starts(resource, plan, member))
        time, last = plan.start[jobs[member]], -1
        for k in range(len(jobs)):
            invariant(
                load_of(resource, plan, time, k) == 0
                if last == -1
                else 0 <= last < k and runs(plan, jobs[last], time)
            )
            invariant(
                all(
                    last >= 0 and start[jobs[i]] <= start[jobs[last]]
                    for i in range(k)
                    if runs(plan, jobs[i], time)
                )
            )
            if runs(plan, jobs[k], time) and (last < 0 or start[jobs[k]] > start[jobs[last]]):
                last = k
        if last >= 0:
            mark(last)
            for k in range(len(jobs)):
                invariant(
                    load_of(resource, plan, time, k)
                    <= demand_running(resource, plan.duration, start, start[jobs[last]], k)
                )


@definition
def is_rounded(time: Number, whole: int, upwards: bool) -> bool:
    return whole - 1 < time <= whole if upwards else whole <= time < whole + 1


@lemma()
def rounded_starts(duration: Sequence[int], start: Sequence[Number], upwards: bool) -> list[int]:
    """Rounding all starts the same way keeps their order."""
    result = declared(list[int])
    ensures(len(result) == len(duration), keeps_order(duration, start, result))
    ensures(all(is_rounded(start[j], result[j], upwards) for j in range(len(duration))))
    count = len(duration)
    below = rounded_down([-start[j] if upwards else start[j] for j in range(count)], count)
    whole = [-below[j] if upwards else below[j] for j in range(count)]
    for job in range(count):
        invariant(
            all(
                whole[i] + duration[i] <= whole[j]
                for i in range(job)
                for j in range(count)
                if trigger(whole[i], whole[j])
                if start[i] + duration[i] <= start[j]
            )
        )
        for later in range(count):
            invariant(
                all(
                    whole[job] + duration[job] <= whole[j]
                    for j in range(later)
                    if start[job] + duration[job] <= start[j]
                )
            )
            if start[job] + duration[job] <= start[later]:
                whole_order(whole[job] + duration[job], whole[later])
    return whole


@summation
def work_before(duration: Sequence[int], start: Sequence[int], time: int, jobs: int) -> int:
    return sum(duration[j] for j in range(jobs) if start[j] < time)


@lemma()
def closing_gaps(duration: Sequence[int], start: Sequence[int], last: int) -> list[int]:
    """Jobs that start after `last` can move left, in order, to end by then plus all the work."""
    result = declared(list[int])
    requires(all(duration[j] >= 0 for j in range(len(duration))))
    ensures(len(result) == len(duration), keeps_order(duration, start, result))
    ensures(
        all(
            min(start[j], last) <= result[j] <= start[j]
            and result[j] + duration[j] <= last + total(duration, len(duration))
            for j in range(len(duration))
        )
    )
    count = len(duration)
    ahead = [work_before(duration, start, start[j], count) for j in range(count)]
    for job in range(count):
        invariant(all(0 <= ahead[i] <= total(duration, count) - duration[i] for i in range(job)))
        invariant(
            all(
                ahead[i] + duration[i] <= ahead[j]
                for i in range(job)
                for j in range(count)
                if trigger(ahead[i], ahead[j])
                if start[i] + duration[i] <= start[j]
            )
        )
        for k in range(count):
            invariant(
                0
                <= work_before(duration, start, start[job], k)
                <= total(duration, k) - (duration[job] if job < k else 0)
            )
        for later in range(count):
            invariant(
                all(
                    ahead[job] + duration[job] <= ahead[j]
                    for j in range(later)
                    if start[job] + duration[job] <= start[j]
                )
            )
            for k in range(count):
                invariant(
                    start[job] + duration[job] > start[later]
                    or work_before(duration, start, start[job], k)
                    + (duration[job] if job < k else 0)
                    <= work_before(duration, start, start[later], k)
                )
    return [min(start[j], last + ahead[j]) for j in range(count)]
