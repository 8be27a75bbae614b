"""Smith's rule (Naval Research Logistics Quarterly 3, 1956).

In any schedule, each two jobs delay one another one way or the other. The order of falling weight
per duration has the cheaper way for every pair.
"""

from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order, total
from schedproof.proofs.all_sizes.contracts.shops.products import times, times_order, times_sum
from schedproof.proofs.all_sizes.contracts.shops.stages import (
    run_in_turn,
    window_holds,
    work_inside,
)
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    requires,
    reveals,
    summation,
)


@definition
def is_as_urgent(duration: Column, weight: Column, job: int, other: int) -> bool:
    return times(weight[job], duration[other]) >= times(weight[other], duration[job])


@lemma()
def ratios_fall(a: int, p: int, b: int, q: int, c: int, r: int) -> None:
    """If a / p >= b / q >= c / r, the first is at least the last."""
    reveals(times)
    requires(p > 0, q > 0, r > 0, times(a, q) >= times(b, p), times(b, r) >= times(c, q))
    ensures(times(a, r) >= times(c, p))
    product_order(r, 0, a * q - b * p)
    product_order(p, 0, b * r - c * q)
    if a * r < c * p:
        product_order(q, 1, c * p - a * r)


@summation
def cost_of_waiting(
    weight: Column, duration: Column, start: Column, opening: int, jobs: int, count: int
) -> int:
    """What `count` jobs pay for the work of the first `jobs` that is done by their ends."""
    return sum(
        times(weight[k], work_inside(duration, start, opening, start[k] + duration[k], jobs))
        for k in range(count)
    )


@summation
def cost_in_order(weight: Column, duration: Column, count: int) -> int:
    return sum(times(weight[k], total(duration, k + 1)) for k in range(count))


@summation
def surplus(weight: Column, duration: Column, start: Column, opening: int, count: int) -> int:
    """How much more the first jobs cost at these starts than in order, without a gap."""
    return sum(times(weight[k], start[k] - opening - total(duration, k)) for k in range(count))


@lemma()
def one_more_job(weight: Column, duration: Column, start: Column, opening: int, last: int) -> None:
    """The least urgent job adds no less cost anywhere than behind all the others."""
    requires(
        last >= 0,
        weight[last] >= 0,
        all(start[k] >= opening and duration[k] > 0 for k in range(last + 1)),
    )
    requires(all(is_as_urgent(duration, weight, k, last) for k in marked(last)))
    ensures(
        cost_of_waiting(weight, duration, start, opening, last + 1, last + 1)
        >= cost_of_waiting(weight, duration, start, opening, last, last)
        + times(weight[last], total(duration, last + 1))
    )
    end, behind_it = start[last] + duration[last], 0
    times_order(weight[last], 0, 0)
    for job in range(last):
        invariant(
            behind_it + work_inside(duration, start, opening, end, job) >= total(duration, job)
        )
        invariant(
            cost_of_waiting(weight, duration, start, opening, last + 1, job)
            >= cost_of_waiting(weight, duration, start, opening, last, job)
            + times(weight[last], behind_it)
        )
        mark(job)
        own = work_inside(duration, start, opening, start[job] + duration[job], last)
        if end <= start[job] + duration[job]:
            times_sum(weight[job], own, duration[last])
            times_sum(weight[last], behind_it, duration[job])
            behind_it += duration[job]
    own = work_inside(duration, start, opening, end, last + 1)
    times_sum(weight[last], behind_it, own)
    times_order(weight[last], total(duration, last + 1), behind_it + own)


@lemma()
def smith_rule(weight: Column, duration: Column, start: Column, opening: int) -> None:
    """Jobs that run in turn from an opening on cost no less than in Smith's order."""
    requires(run_in_turn(duration, start))
    requires(
        all(
            start[k] >= opening and duration[k] > 0 and weight[k] >= 0 for k in range(len(duration))
        )
    )
    requires(all(is_as_urgent(duration, weight, k - 1, k) for k in marked(1, len(duration))))
    ensures(surplus(weight, duration, start, opening, len(duration)) >= 0)
    count = len(duration)
    for last in range(count):
        invariant(
            cost_of_waiting(weight, duration, start, opening, last, last)
            >= cost_in_order(weight, duration, last)
        )
        for job in range(last - 1, -1, -1):
            invariant(
                all(is_as_urgent(duration, weight, k, last) for k in marked(job + 1, last + 1))
            )
            mark(job + 1)
            ratios_fall(
                weight[job],
                duration[job],
                weight[job + 1],
                duration[job + 1],
                weight[last],
                duration[last],
            )
        one_more_job(weight, duration, start, opening, last)
    for job in range(count):
        invariant(
            surplus(weight, duration, start, opening, job) + cost_in_order(weight, duration, job)
            >= cost_of_waiting(weight, duration, start, opening, count, job)
        )
        end = start[job] + duration[job]
        window_holds(duration, start, opening, end)
        times_order(weight[job], work_inside(duration, start, opening, end, count), end - opening)
        times_sum(
            weight[job], start[job] - opening - total(duration, job), total(duration, job + 1)
        )
