"""`linear-position`: the value of a schedule, and no schedule beats the bound of any prices."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.position.envelope import Areas, Envelope
from schedproof.checker.position.linear import linear_saving
from schedproof.checker.position.prices import in_order, linear_costs
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.sorting import is_rising
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import has_columns
from schedproof.proofs.all_sizes.contracts.position.accounts import (
    Stints,
    are_held,
    are_shares,
    none_waits,
)
from schedproof.proofs.all_sizes.contracts.position.costs import (
    linear_cost_of,
    twice_area,
    twice_linear_cost,
)
from schedproof.proofs.all_sizes.contracts.position.duality import (
    are_empty,
    is_bounded,
    is_priced,
    linear_gains,
    one_at_a_time,
    priced,
    ranks_of,
    running_jobs_have_work,
)
from schedproof.proofs.all_sizes.contracts.position.envelope import are_slopes
from schedproof.proofs.all_sizes.contracts.position.hulls import is_envelope
from schedproof.proofs.all_sizes.contracts.position.totals import is_order, whole
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    ensures,
    invariant,
    lemma,
    loop,
    raises,
    requires,
    resizes,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice


def _linear_case(dice: Dice) -> dict[str, object]:
    found = solved(dice, "linear-position")
    columns = found.instance.columns
    order = in_order(columns.release)
    return priced(found, dice) | {
        "by_release": order,
        "rank": ranks_of(order),
        "weight": columns.weight,
    }


@lemma()
def linear_area(slope: int, start: Number, end: Number) -> None:
    """The trapezium under a line through 0."""
    reveals(twice_area)
    ensures(twice_area(0, slope, start, end) == slope * (end - start) * (end + start))


@contract(linear_costs, cases=_linear_case)
def linear_value(weight: Sequence[int], timeline: Timeline) -> None:
    """The result lists twice the integral of weight * t over each piece."""
    result = costs = declared(list[Number])
    job = declared(int)
    start = end = declared(Fraction)
    requires(has_columns(timeline, len(weight)))
    ensures(len(result) == len(timeline.job))
    ensures(all(result[k] == linear_cost_of(weight, timeline, k) for k in range(len(result))))
    with loop("for job") as done:
        invariant(len(costs) == done)
        invariant(all(costs[k] == linear_cost_of(weight, timeline, k) for k in range(done)))
    with ahead_of("costs.append"):
        linear_area(weight[job], start, end)


@contract(linear_saving, kinds=("prices",), cases=_linear_case)
def linear_prices_kind(
    columns: Columns,
    prices: Sequence[Number],
    by_release: Sequence[int],
    areas: Areas,
    *,
    machinery: Machinery,
    rival: Timeline,
    rank: Sequence[int],
    shares: list[Number],
) -> None:
    """With linear costs on one machine, no schedule costs less than the worth less the area."""
    envelope = declared(Envelope)
    now = declared(int)
    requires(is_priced(columns, machinery, rival, prices, 1), are_empty(areas, shares))
    requires(are_slopes(columns.weight, prices, len(prices)))
    requires(is_order(by_release, rank, len(prices)), is_rising(columns.release, by_release))
    resizes(areas, shares)
    raises(True)
    ensures(
        is_bounded(
            twice_linear_cost(columns.weight, rival, len(rival.job)), columns, prices, areas, shares
        )
    )
    with ahead_of("for job"):
        running_jobs_have_work(columns, machinery, rival)
        one_at_a_time(columns, machinery, rival)
        gains = linear_gains(columns, machinery, rival, prices)
        stints = Stints(
            list(rival.job), list(rival.start), list(rival.end), list(gains), [-1] * len(gains)
        )
    with loop("for job") as done:
        invariant(is_envelope(envelope), are_held(envelope, stints, now), are_shares(areas, shares))
        invariant(whole(stints.owed) + whole(shares) == whole(gains))
        invariant(none_waits(stints, columns.duration, rank, done))
        invariant(
            all(
                stints.owed[k] == gains[k]
                for k in range(len(gains))
                if trigger(stints.place[k])
                if stints.place[k] == -1
            )
        )
        invariant(all(now <= columns.release[by_release[i]] for i in range(done, len(prices))))
