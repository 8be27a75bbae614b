"""`common-due-date`: the value of a schedule, and no schedule beats the bound of any prices."""

from collections.abc import Sequence
from fractions import Fraction

from schedproof.checker.position.common_due_date import due_date_costs, due_date_saving, scaled_due
from schedproof.checker.position.envelope import Areas, Envelope
from schedproof.checker.position.prices import in_order
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import has_columns, length
from schedproof.proofs.all_sizes.contracts.position.accounts import (
    Stints,
    all_wait,
    holds_line,
    wait_for_lines,
)
from schedproof.proofs.all_sizes.contracts.position.costs import (
    due_date_cost_of,
    twice_area,
    twice_due_date_cost,
    worth,
)
from schedproof.proofs.all_sizes.contracts.position.duality import (
    are_empty,
    is_bounded,
    is_priced,
    one_at_a_time,
    paid,
    priced,
    ranks_of,
    running_jobs_have_work,
    work_is_paid,
)
from schedproof.proofs.all_sizes.contracts.position.envelope import are_slopes
from schedproof.proofs.all_sizes.contracts.position.lines import gain, gain_is_price_less_cost
from schedproof.proofs.all_sizes.contracts.position.totals import (
    add_to_entry,
    is_order,
    none_positive,
    product_of_sum,
    sum_of,
    whole,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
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


def _due_date_case(dice: Dice) -> dict[str, object]:
    found = solved(dice, "common-due-date")
    columns = found.instance.columns
    by_early, by_late = in_order(columns.early), in_order(columns.late)
    return priced(found, dice) | {
        "due": scaled_due(found.instance),
        "by_early": by_early,
        "by_late": by_late,
        "early_rank": ranks_of(by_early),
        "late_rank": ranks_of(by_late),
    }


@lemma()
def area_around_due_date(early: int, late: int, first: Number, last: Number) -> None:
    """With the due date at 0, the two trapeziums are a difference of squares."""
    reveals(twice_area)
    ensures(
        twice_area(0, early, max(0, -last), max(0, -first))
        + twice_area(0, late, max(0, first), max(0, last))
        == (-early if last < 0 else late) * last * last
        - (-early if first < 0 else late) * first * first
    )


@contract(due_date_costs, cases=_due_date_case)
def due_date_value(columns: Columns, due: Number, timeline: Timeline) -> None:
    """The result lists twice the integral of the earliness and lateness costs over each piece."""
    result = costs = declared(list[Number])
    job = declared(int)
    first = last = declared(Fraction)
    requires(has_columns(timeline, len(columns.early)), len(columns.early) == len(columns.late))
    ensures(len(result) == len(timeline.job))
    ensures(
        all(result[k] == due_date_cost_of(columns, due, timeline, k) for k in range(len(result)))
    )
    with loop("for job") as done:
        invariant(len(costs) == done)
        invariant(all(costs[k] == due_date_cost_of(columns, due, timeline, k) for k in range(done)))
    with ahead_of("costs.append"):
        area_around_due_date(columns.early[job], columns.late[job], first, last)


@definition
def stint_gain(slopes: Sequence[int], prices: Sequence[Number], stints: Stints, k: int) -> Number:
    return gain(slopes[stints.job[k]], prices[stints.job[k]], stints.start[k], stints.end[k])


@definition
def is_owed_its_gain(
    slopes: Sequence[int], prices: Sequence[Number], stints: Stints, k: int
) -> bool:
    return stints.owed[k] == (
        stint_gain(slopes, prices, stints, k) if stints.start[k] < stints.end[k] else 0
    )


@lemma()
def two_sides(
    columns: Columns, machinery: Machinery, rival: Timeline, prices: Sequence[Number], due: Number
) -> tuple[Stints, Stints]:
    """A schedule falls into its early part, turned round, and its late part."""
    result = declared(tuple[Stints, Stints])
    requires(is_priced(columns, machinery, rival, prices, 1), due >= 0)
    requires(len(columns.early) == len(columns.late) == len(prices))
    ensures(all_wait(result[0]), wait_for_lines(result[0], columns.duration, columns.early, prices))
    ensures(all_wait(result[1]), wait_for_lines(result[1], columns.duration, columns.late, prices))
    ensures(
        all(
            result[0].end[k] <= due or result[0].end[k] <= result[0].start[k]
            for k in range(len(result[0].job))
        )
    )
    ensures(
        twice_due_date_cost(columns, due, rival, len(rival.job))
        >= 2 * worth(prices, columns.duration, len(prices))
        - whole(result[0].owed)
        - whole(result[1].owed)
    )
    pieces = len(rival.job)
    zeros: list[Number] = [0] * pieces
    early = Stints(
        [rival.job[pieces - 1 - i] for i in range(pieces)],
        [max(0, due - rival.end[pieces - 1 - i]) for i in range(pieces)],
        [max(0, due - rival.start[pieces - 1 - i]) for i in range(pieces)],
        list(zeros),
        [-1] * pieces,
    )
    late = Stints(
        list(rival.job),
        [max(0, rival.start[i] - due) for i in range(pieces)],
        [max(0, rival.end[i] - due) for i in range(pieces)],
        list(zeros),
        [-1] * pieces,
    )
    for piece in range(pieces):
        invariant(
            all(
                is_owed_its_gain(columns.early, prices, early, m)
                if m >= pieces - piece
                else early.owed[m] == 0
                for m in range(pieces)
                if trigger(early.owed[m])
            ),
            all(
                is_owed_its_gain(columns.late, prices, late, m) if m < piece else late.owed[m] == 0
                for m in range(pieces)
                if trigger(late.owed[m])
            ),
        )
        invariant(
            whole(early.owed) + whole(late.owed) - 2 * whole(zeros)
            == 2 * paid(prices, rival, piece) - twice_due_date_cost(columns, due, rival, piece)
        )
        job, turned = rival.job[piece], pieces - 1 - piece
        before, after = early.end[turned] - early.start[turned], late.end[piece] - late.start[piece]
        assert before + after == length(rival, piece)
        product_of_sum(prices[job], before, after)
        gain_is_price_less_cost(
            columns.early[job], prices[job], early.start[turned], early.end[turned]
        )
        gain_is_price_less_cost(columns.late[job], prices[job], late.start[piece], late.end[piece])
        add_to_entry(early.owed, turned, stint_gain(columns.early, prices, early, turned))
        add_to_entry(late.owed, piece, stint_gain(columns.late, prices, late, piece))
    for piece in range(pieces):
        invariant(sum_of(zeros, piece) == 0)
    running_jobs_have_work(columns, machinery, rival)
    one_at_a_time(columns, machinery, rival)
    work_is_paid(columns, machinery, rival, prices)
    return early, late


@contract(due_date_saving, kinds=("prices",), cases=_due_date_case)
def due_date_prices_kind(
    columns: Columns,
    due: Number,
    prices: Sequence[Number],
    by_early: Sequence[int],
    by_late: Sequence[int],
    areas: Areas,
    *,
    machinery: Machinery,
    rival: Timeline,
    early_rank: Sequence[int],
    late_rank: Sequence[int],
    shares: list[Number],
) -> None:
    """With a common due date, no schedule costs less than the worth less the area."""
    before = declared(Envelope)
    requires(is_priced(columns, machinery, rival, prices, 1), due >= 0, are_empty(areas, shares))
    requires(are_slopes(columns.early, prices, len(prices)))
    requires(are_slopes(columns.late, prices, len(prices)))
    requires(is_order(by_early, early_rank, len(prices)), is_order(by_late, late_rank, len(prices)))
    resizes(areas, shares)
    raises(True)
    ensures(
        is_bounded(
            twice_due_date_cost(columns, due, rival, len(rival.job)), columns, prices, areas, shares
        )
    )
    with ahead_of("before ="):
        sides = two_sides(columns, machinery, rival, prices, due)
        stints, rank = sides[0], early_rank
    with ahead_of("after ="):
        for k in range(len(stints.job)):
            invariant(all(stints.owed[m] <= 0 for m in range(k)))
            assert holds_line(before, stints, k, due)
        none_positive(stints.owed)
        stints, rank = sides[1], late_rank  # noqa: F841, as the callees take them
