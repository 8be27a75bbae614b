"""What the theorems of `prices` share: a schedule costs the worth of its work, less its gains."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.position.envelope import Areas
from schedproof.checker.position.prices import read_prices
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import Solved, nudge
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    is_rival,
    length,
    time_given,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.position.accounts import are_shares, follow_in_time
from schedproof.proofs.all_sizes.contracts.position.costs import twice_linear_cost, worth
from schedproof.proofs.all_sizes.contracts.position.lines import gain, gain_is_price_less_cost
from schedproof.proofs.all_sizes.contracts.position.totals import (
    owned_below,
    product,
    product_of_sum,
    sum_of,
    whole,
)
from schedproof.proofs.all_sizes.language import (
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    summation,
    trigger,
)
from schedproof.testing.dice import Dice, one_in


def priced(found: Solved, dice: Dice) -> dict[str, object]:
    """Return an optimal schedule as the rival, with its prices or others close to them."""
    assert found.answer.certificate is not None
    best = read_prices(found.instance, found.answer.certificate)
    moves = one_in(dice, 2)
    return found.arguments() | {
        "prices": [price + moves * nudge(dice) for price in best],
        "timeline": found.plan,
        "areas": Areas([], []),
        "shares": [],
    }


def ranks_of(order: Sequence[int]) -> list[int]:
    return [order.index(job) for job in range(len(order))]


@definition
def is_priced(
    columns: Columns, machinery: Machinery, rival: Timeline, prices: Sequence[Number], machines: int
) -> bool:
    """A rival on so many machines, where no job is released before 0 and each has a price."""
    return (
        is_rival(columns, machinery, rival)
        and uses_at_most(machinery, rival, machines)
        and len(prices) == len(columns.duration)
        and all(columns.release[j] >= 0 for j in range(len(columns.duration)))
    )


@definition
def have_work(columns: Columns, rival: Timeline) -> bool:
    return all(
        columns.duration[rival.job[k]] > 0 for k in range(len(rival.job)) if length(rival, k) > 0
    )


@lemma()
def running_jobs_have_work(columns: Columns, machinery: Machinery, rival: Timeline) -> None:
    """A job of duration 0 never runs."""
    requires(is_rival(columns, machinery, rival))
    ensures(have_work(columns, rival))
    for piece in range(len(rival.job)):
        invariant(
            all(columns.duration[rival.job[m]] > 0 for m in range(piece) if length(rival, m) > 0)
        )
        for k in range(len(rival.job)):
            invariant(
                time_given(rival, rival.job[piece], k) >= (length(rival, piece) if piece < k else 0)
            )


@lemma()
def one_at_a_time(columns: Columns, machinery: Machinery, rival: Timeline) -> None:
    """On one machine, each piece ends before the next starts."""
    requires(is_rival(columns, machinery, rival), uses_at_most(machinery, rival, 1))
    ensures(follow_in_time(rival.start, rival.end))
    assert all(rival.machine[k] == 0 for k in range(len(rival.job)) if trigger(rival.end[k]))


@lemma()
def last_end_of(plan: Timeline) -> Number:
    """There is a time by which all pieces have ended."""
    result = declared(Fraction)
    ensures(result >= 0, all(plan.end[k] <= result for k in range(len(plan.end))))
    last: Number = 0
    for piece in range(len(plan.end)):
        invariant(last >= 0, all(plan.end[k] <= last for k in range(piece)))
        last = max(last, plan.end[piece])
    return last


@summation
def paid(prices: Sequence[Number], plan: Timeline, pieces: int) -> Number:
    return sum(product(prices[plan.job[k]], length(plan, k)) for k in range(pieces))


@lemma()
def work_is_paid(
    columns: Columns, machinery: Machinery, rival: Timeline, prices: Sequence[Number]
) -> None:
    """The pieces of a schedule are paid the worth of all the work."""
    requires(is_rival(columns, machinery, rival), len(prices) == len(columns.duration))
    ensures(paid(prices, rival, len(rival.job)) == worth(prices, columns.duration, len(prices)))
    pieces = len(rival.job)
    pay = [product(prices[rival.job[i]], length(rival, i)) for i in range(pieces)]
    for k in range(pieces):
        invariant(owned_below(pay, rival.job, 0, k) == 0)
        invariant(owned_below(pay, rival.job, len(prices), k) == paid(prices, rival, k))
    for job in range(len(prices)):
        invariant(owned_below(pay, rival.job, job, pieces) == worth(prices, columns.duration, job))
        product_of_sum(prices[job], 0, 0)
        for k in range(pieces):
            invariant(
                owned_below(pay, rival.job, job + 1, k)
                == owned_below(pay, rival.job, job, k)
                + product(prices[job], time_given(rival, job, k))
            )
            product_of_sum(prices[job], time_given(rival, job, k), length(rival, k))


@definition
def piece_gain(weight: Sequence[int], prices: Sequence[Number], plan: Timeline, k: int) -> Number:
    return gain(weight[plan.job[k]], prices[plan.job[k]], plan.start[k], plan.end[k])


@lemma()
def linear_gains(
    columns: Columns, machinery: Machinery, rival: Timeline, prices: Sequence[Number]
) -> list[Number]:
    """With linear costs, a schedule costs at least the worth less the gains of its pieces."""
    result = declared(list[Number])
    requires(is_rival(columns, machinery, rival))
    requires(len(prices) == len(columns.weight) == len(columns.duration))
    ensures(len(result) == len(rival.job))
    ensures(
        all(
            result[k] == piece_gain(columns.weight, prices, rival, k)
            and (length(rival, k) > 0 or result[k] == 0)
            for k in range(len(rival.job))
            if trigger(result[k])
        )
    )
    ensures(
        twice_linear_cost(columns.weight, rival, len(rival.job))
        >= 2 * worth(prices, columns.duration, len(prices)) - whole(result)
    )
    gains = [piece_gain(columns.weight, prices, rival, i) for i in range(len(rival.job))]
    for piece in range(len(rival.job)):
        invariant(all(length(rival, m) > 0 or gains[m] == 0 for m in range(piece)))
        invariant(
            sum_of(gains, piece)
            == 2 * paid(prices, rival, piece) - twice_linear_cost(columns.weight, rival, piece)
        )
        job = rival.job[piece]
        gain_is_price_less_cost(
            columns.weight[job], prices[job], rival.start[piece], rival.end[piece]
        )
    work_is_paid(columns, machinery, rival, prices)
    return gains


@definition
def is_bounded(
    twice_cost: Number,
    columns: Columns,
    prices: Sequence[Number],
    areas: Areas,
    shares: Sequence[Number],
) -> bool:
    """A cost is at least the worth of the work, less half the sum of the fractions in `areas`."""
    return are_shares(areas, shares) and (
        twice_cost >= 2 * worth(prices, columns.duration, len(prices)) - whole(shares)
    )


@definition
def are_empty(areas: Areas, shares: Sequence[Number]) -> bool:
    return len(areas.numerators) == len(areas.denominators) == len(shares) == 0
