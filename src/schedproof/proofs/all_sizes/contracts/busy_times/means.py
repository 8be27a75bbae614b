"""Where weight per work falls, leads in the moments of the first uses add up to a weighted one."""

from schedproof.checker.shops.moments import FINENESS, Uses
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order, total
from schedproof.proofs.all_sizes.contracts.busy_times.sweep import Runs, are_runs, run_moment
from schedproof.proofs.all_sizes.contracts.shops.products import times, times_defined, times_order
from schedproof.proofs.all_sizes.contracts.shops.smith_rule import is_as_urgent
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    marked,
    opaque,
    requires,
    reveals,
    summation,
)


@lemma()
def weighted_lead(
    weighted: int, lead: int, weight: int, work: int, next_weight: int, next_work: int, gain: int
) -> None:
    """A lead that has earned a weight per work has earned a lower one, with its next part."""
    reveals(times)
    requires(lead >= 0, work > 0, next_work > 0, times(weighted, work) >= times(weight, lead))
    requires(times(weight, next_work) >= times(next_weight, work))
    ensures(
        times(weighted + times(next_weight, gain), next_work)
        >= times(next_weight, lead + times(next_work, gain))
    )
    product_order(next_work, 0, weighted * work - weight * lead)
    product_order(lead, 0, weight * next_work - next_weight * work)
    if weighted * next_work < next_weight * lead:
        product_order(work, 1, next_weight * lead - weighted * next_work)


@lemma()
def lead_pays(weighted: int, lead: int, weight: int, work: int) -> None:
    """What a lead has earned is not negative."""
    reveals(times)
    requires(lead >= 0, weight >= 0, work > 0, times(weighted, work) >= times(weight, lead))
    ensures(weighted >= 0)
    product_order(weight, 0, lead)
    if weighted < 0:
        product_order(work, 1, -weighted)


@opaque
def gain_of(capacity: int, start: int, duration: int, least: int, work: int) -> int:
    """How much later a use's mean time is than by its least moment, in fine halves of a unit."""
    return FINENESS * capacity * (2 * start + duration) - least * FINENESS // work


@lemma()
def gain_covers(
    capacity: int, demand: int, start: int, duration: int, least: int, work: int
) -> None:
    """Rounding the least mean down only adds to the gain."""
    reveals(times, run_moment, gain_of)
    requires(work > 0, work == times(demand, duration))
    ensures(
        times(work, gain_of(capacity, start, duration, least, work))
        >= FINENESS * (run_moment(capacity, demand, start, duration) - least)
    )
    assert work * (least * FINENESS // work) <= least * FINENESS
    assert run_moment(capacity, demand, start, duration) == work * (
        capacity * (2 * start + duration)
    )


@definition
def gain_at(runs: Runs, moments: Column, work: Column, i: int) -> int:
    return gain_of(runs.capacity, runs.start[i], runs.duration[i], moments[i], work[i])


@summation
def weighted_gain(runs: Runs, moments: Column, uses: Uses, count: int) -> int:
    return sum(times(uses.weight[i], gain_at(runs, moments, uses.work, i)) for i in range(count))


@lemma()
def no_lower_means(runs: Runs, moment: Column, moments: Column, uses: Uses) -> None:
    """If no first uses have less moment, and they are in Smith's order, nothing is gained."""
    requires(are_runs(runs, uses.work, moment))
    requires(all(total(moments, k) <= total(moment, k) for k in marked(len(uses.work) + 1)))
    requires(all(uses.work[i] > 0 and uses.weight[i] >= 0 for i in range(len(uses.work))))
    requires(all(is_as_urgent(uses.work, uses.weight, k - 1, k) for k in marked(1, len(uses.work))))
    ensures(weighted_gain(runs, moments, uses, len(uses.work)) >= 0)
    weighted = lead = 0
    for place in range(len(uses.work)):
        invariant(weighted == weighted_gain(runs, moments, uses, place), weighted >= 0, lead >= 0)
        invariant(lead >= FINENESS * (total(moment, place) - total(moments, place)))
        invariant(
            lead == 0
            if place == 0
            else times(weighted, uses.work[place - 1]) >= times(uses.weight[place - 1], lead)
        )
        mark(place, place + 1)
        weight, work, gain = (
            uses.weight[place],
            uses.work[place],
            gain_at(runs, moments, uses.work, place),
        )
        earlier = max(0, place - 1)
        times_order(weight, 0, 0)
        times_defined(0, work)
        weighted_lead(weighted, lead, uses.weight[earlier], uses.work[earlier], weight, work, gain)
        gain_covers(
            runs.capacity,
            runs.demand[place],
            runs.start[place],
            runs.duration[place],
            moments[place],
            work,
        )
        weighted, lead = weighted + times(weight, gain), lead + times(work, gain)
        lead_pays(weighted, lead, weight, work)
