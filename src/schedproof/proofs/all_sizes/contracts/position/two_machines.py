"""`two-machine-position`: no schedule beats the bound of any prices.

Between two events a rival runs at most two jobs. Each of the two envelopes takes one of them, or
a line that gains as much, so the rival becomes one row of stints for each envelope.
"""

from collections.abc import Sequence

from schedproof.checker.position.envelope import Areas, Envelope
from schedproof.checker.position.prices import in_order
from schedproof.checker.position.two_machines import two_machine_saving
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.resources import (
    events_between,
    is_quiet,
    is_running,
    next_event,
)
from schedproof.proofs.all_sizes.contracts.position.accounts import (
    Stints,
    all_wait,
    are_stints,
    wait_for_lines,
)
from schedproof.proofs.all_sizes.contracts.position.colours import (
    Colouring,
    is_colouring,
    job_gain,
    may_run,
    one_of_each_colour,
)
from schedproof.proofs.all_sizes.contracts.position.costs import twice_linear_cost, worth
from schedproof.proofs.all_sizes.contracts.position.duality import (
    are_empty,
    have_work,
    is_bounded,
    is_priced,
    last_end_of,
    linear_gains,
    priced,
    ranks_of,
    running_jobs_have_work,
)
from schedproof.proofs.all_sizes.contracts.position.envelope import are_slopes
from schedproof.proofs.all_sizes.contracts.position.hulls import is_envelope
from schedproof.proofs.all_sizes.contracts.position.lines import gain_in_parts
from schedproof.proofs.all_sizes.contracts.position.totals import add_entry, is_order, sum_of, whole
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    old,
    raises,
    requires,
    resizes,
    summation,
)
from schedproof.testing.dice import Dice


def _two_machine_case(dice: Dice) -> dict[str, object]:
    found = solved(dice, "two-machine-position")
    order = in_order(found.instance.columns.weight)
    return priced(found, dice) | {"by_slope": order, "rank": ranks_of(order)}


@summation
def gain_until(
    columns: Columns, prices: Sequence[Number], plan: Timeline, time: Number, pieces: int
) -> Number:
    return sum(
        job_gain(columns, prices, plan.job[k], plan.start[k], min(time, plan.end[k]))
        for k in range(pieces)
        if plan.start[k] < min(time, plan.end[k])
    )


@definition
def runs_on(plan: Timeline, machine: int, piece: int, job: int, past: int, time: Number) -> bool:
    return (
        job == -1
        if piece == -1
        else 0 <= piece < past
        and plan.machine[piece] == machine
        and plan.job[piece] == job
        and is_running(plan, piece, time)
    )


@lemma()
def running_pair(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    prices: Sequence[Number],
    time: Number,
    later: Number,
) -> tuple[int, int]:
    """While nothing starts or ends, two machines gain what two different jobs do."""
    result = declared(tuple[int, int])
    requires(is_priced(columns, machinery, rival, prices, 2), have_work(columns, rival))
    requires(time < later, is_quiet(rival, time, later, len(rival.job)))
    ensures(may_run(columns.duration, result[0]), may_run(columns.duration, result[1]))
    ensures(result[0] != result[1] or result[0] == -1)
    ensures(
        gain_until(columns, prices, rival, later, len(rival.job))
        == gain_until(columns, prices, rival, time, len(rival.job))
        + job_gain(columns, prices, result[0], time, later)
        + job_gain(columns, prices, result[1], time, later)
    )
    first = second = one = other = -1
    for k in range(len(rival.job)):
        invariant(runs_on(rival, 0, first, one, k, time), runs_on(rival, 1, second, other, k, time))
        invariant(
            gain_until(columns, prices, rival, later, k)
            == gain_until(columns, prices, rival, time, k)
            + job_gain(columns, prices, one, time, later)
            + job_gain(columns, prices, other, time, later)
        )
        job = rival.job[k]
        if is_running(rival, k, time):
            gain_in_parts(columns.weight[job], prices[job], rival.start[k], time, later)
            if rival.machine[k] == 0:
                assert first == -1
                first, one = k, job
            else:
                assert second == -1
                second, other = k, job
    return one, other


@definition
def is_row(
    row: Stints, work: Sequence[int], columns: Columns, prices: Sequence[Number], time: Number
) -> bool:
    return (
        all_wait(row)
        and wait_for_lines(row, work, columns.weight, prices)
        and all(row.end[k] <= time for k in range(len(row.job)))
    )


@lemma()
def empty_row() -> Stints:
    """Without stints, nothing is owed."""
    result = declared(Stints)
    ensures(len(result.job) == 0, are_stints(result))
    return Stints([], [], [], [], [])


@lemma()
def add_stint(
    row: Stints,
    work: Sequence[int],
    columns: Columns,
    prices: Sequence[Number],
    job: int,
    start: Number,
    end: Number,
) -> None:
    """A row goes on with one more job."""
    requires(is_row(row, work, columns, prices, start), may_run(work, job), 0 <= start < end)
    resizes(row)
    ensures(is_row(row, work, columns, prices, end))
    ensures(whole(row.owed) == whole(old(row).owed) + job_gain(columns, prices, job, start, end))
    row.job.append(job)
    row.start.append(start)
    row.end.append(end)
    row.place.append(-1)
    add_entry(row.owed, job_gain(columns, prices, job, start, end))


@lemma()
def two_rows(
    columns: Columns,
    machinery: Machinery,
    rival: Timeline,
    prices: Sequence[Number],
    highest: Envelope,
    colours: Colouring,
    past: int,
) -> tuple[Stints, Stints]:
    """A schedule on two machines gains no more than two rows, each without one colour."""
    result = declared(tuple[Stints, Stints])
    requires(is_priced(columns, machinery, rival, prices, 2), len(columns.weight) == len(prices))
    requires(is_envelope(highest), is_colouring(columns, prices, highest, colours, past))
    ensures(all_wait(result[0]), all_wait(result[1]))
    ensures(wait_for_lines(result[0], colours.without_odd, columns.weight, prices))
    ensures(wait_for_lines(result[1], colours.without_even, columns.weight, prices))
    ensures(
        twice_linear_cost(columns.weight, rival, len(rival.job))
        >= 2 * worth(prices, columns.duration, len(prices))
        - whole(result[0].owed)
        - whole(result[1].owed)
    )
    running_jobs_have_work(columns, machinery, rival)
    gains = linear_gains(columns, machinery, rival, prices)
    pieces, horizon = len(rival.job), last_end_of(rival)
    for k in range(pieces):
        invariant(gain_until(columns, prices, rival, 0, k) == 0)
        invariant(gain_until(columns, prices, rival, horizon, k) == sum_of(gains, k))
        invariant(events_between(rival, 0, horizon, k) >= 0)
    even, odd = empty_row(), empty_row()
    time: Number = 0
    while time < horizon:
        invariant(0 <= time <= horizon, events_between(rival, time, horizon, pieces) >= 0)
        invariant(is_row(even, colours.without_odd, columns, prices, time))
        invariant(is_row(odd, colours.without_even, columns, prices, time))
        invariant(
            gain_until(columns, prices, rival, time, pieces) <= whole(even.owed) + whole(odd.owed)
        )
        decreases(events_between(rival, time, horizon, pieces) + (time < horizon))
        later = next_event(rival, time, horizon)
        pair = running_pair(columns, machinery, rival, prices, time, later)
        one, other = one_of_each_colour(columns, prices, highest, colours, past, pair, time, later)
        add_stint(even, colours.without_odd, columns, prices, one, time, later)
        add_stint(odd, colours.without_even, columns, prices, other, time, later)
        time = later
    return even, odd


@contract(two_machine_saving, kinds=("prices",), cases=_two_machine_case)
def two_machine_prices_kind(
    columns: Columns,
    prices: Sequence[Number],
    by_slope: Sequence[int],
    areas: Areas,
    *,
    machinery: Machinery,
    rival: Timeline,
    rank: Sequence[int],
    shares: list[Number],
) -> None:
    """With linear costs on two machines, no schedule costs less than the worth less the area."""
    highest = declared(Envelope)
    without_odd = without_even = declared(list[int])
    job = at = declared(int)
    requires(is_priced(columns, machinery, rival, prices, 2), are_empty(areas, shares))
    requires(are_slopes(columns.weight, prices, len(prices)), is_order(by_slope, rank, len(prices)))
    resizes(areas, shares)
    raises(True)
    ensures(
        is_bounded(
            twice_linear_cost(columns.weight, rival, len(rival.job)), columns, prices, areas, shares
        )
    )
    with ahead_of("highest ="):
        stints = empty_row()
    with ahead_of("for job"):
        colours = Colouring(without_odd, without_even, [0] * len(prices), [0] * len(highest.slopes))
    with loop("for job") as done:
        invariant(is_colouring(columns, prices, highest, colours, at))
        invariant(all(rank[j] < done for j in range(len(prices)) if colours.seat[j]))
    with ahead_of("at "):
        colours.seat[job], colours.holder[at] = at, job
    with ahead_of("finish", 0):
        rows = two_rows(columns, machinery, rival, prices, highest, colours, at)
        stints = rows[0]
    with ahead_of("finish", 1):
        stints = rows[1]  # noqa: F841, as the callees take it
