"""Rules A and B, which repair Carlier and Pinson's 4.2 and 5, at any rational times.

A stretch runs from `opening` to `margin` before the makespan `value`. `free` is what the work of
the other jobs leaves of it.
"""

from itertools import product
from typing import NamedTuple

from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.resources import (
    energy_between,
    energy_of_pieces,
    is_resource,
)
from schedproof.proofs.all_sizes.contracts.basis.schedules import delivers_by
from schedproof.proofs.all_sizes.contracts.basis.sums import rational_product_order
from schedproof.proofs.all_sizes.contracts.basis.unbroken import is_unbroken_rival
from schedproof.proofs.all_sizes.contracts.checker.energy import (
    energy_of_job,
    energy_of_jobs,
    forced_share,
    work_inside_window,
)
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    opaque,
    requires,
    reveals,
    summation,
)
from schedproof.testing.dice import Dice, pick

_MOST_DRAWS = 4


class Stretch(NamedTuple):
    job: int
    capacity: int
    opening: Number
    margin: Number
    value: Number


@summation
def work_of_others(columns: Columns, stretch: Stretch, jobs: int) -> Number:
    return sum(
        columns.demand[j]
        * forced_share(
            columns.duration[j],
            columns.release[j],
            columns.tail[j],
            stretch.opening,
            stretch.margin,
        )
        for j in range(jobs)
        if j != stretch.job and columns.counted[j]
    )


@definition
def closing(stretch: Stretch) -> Number:
    return stretch.value - stretch.margin


@opaque
def free(columns: Columns, stretch: Stretch) -> Number:
    return stretch.capacity * (closing(stretch) - stretch.opening) - work_of_others(
        columns, stretch, len(columns.duration)
    )


@definition
def is_within(columns: Columns, machinery: Machinery, rival: Timeline, stretch: Stretch) -> bool:
    return (
        is_unbroken_rival(columns, machinery, rival)
        and is_resource(rival, columns.demand, stretch.capacity)
        and delivers_by(columns, rival, stretch.value)
        and 0 <= stretch.job < len(columns.duration)
        and stretch.opening < closing(stretch)
    )


@definition
def is_crowded(columns: Columns, stretch: Stretch) -> bool:
    """At its release the job would take more of the stretch than is free."""
    return stretch.opening <= columns.release[stretch.job] < closing(stretch) and (
        free(columns, stretch)
        < columns.demand[stretch.job]
        * min(columns.duration[stretch.job], closing(stretch) - columns.release[stretch.job])
    )


def _stretches(dice: Dice) -> dict[str, object]:
    """Draw an optimum with a crowded stretch, if a few draws have one."""
    for _ in range(_MOST_DRAWS):
        found = solved(dice, "cumulative", "parallel-rpq")
        columns, capacity = found.instance.columns, found.instance.machines
        choices = product(range(len(columns.duration)), {*columns.release}, {*columns.tail})
        stretches = [Stretch(job, capacity, a, b, found.value) for job, a, b in choices]
        if crowded := [each for each in stretches if is_crowded(columns, each)]:
            break
    return found.arguments() | {"stretch": pick(dice, crowded or stretches)}


@definition
def time_in(rival: Timeline, stretch: Stretch) -> Number:
    return max(
        0,
        min(closing(stretch), rival.last_end[stretch.job])
        - max(stretch.opening, rival.first_start[stretch.job]),
    )


@lemma()
def share_of_a_stretch(
    columns: Columns, machinery: Machinery, rival: Timeline, stretch: Stretch
) -> None:
    """A job takes no more of a stretch than is free."""
    reveals(free)
    requires(is_within(columns, machinery, rival, stretch))
    ensures(columns.demand[stretch.job] * time_in(rival, stretch) <= free(columns, stretch))
    demand, low, high, pieces = columns.demand, stretch.opening, closing(stretch), len(rival.job)
    own = demand[stretch.job] * time_in(rival, stretch)
    for k in range(pieces):
        invariant(energy_of_jobs(rival, demand, low, high, 0, k) == 0)
        invariant(
            energy_of_jobs(rival, demand, low, high, len(demand), k)
            == energy_between(rival, demand, low, high, k)
        )
    for job in range(len(demand)):
        invariant(
            work_of_others(columns, stretch, job) + (own if stretch.job < job else 0)
            <= energy_of_jobs(rival, demand, low, high, job, pieces)
        )
        inside = work_inside_window(columns, machinery, rival, job, low, high)
        energy_of_job(rival, demand, job, low, high)
        if job == stretch.job:
            rational_product_order(demand[job], time_in(rival, stretch), inside)
        elif columns.counted[job]:
            least = forced_share(
                columns.duration[job], columns.release[job], columns.tail[job], low, stretch.margin
            )
            rational_product_order(demand[job], least, inside)
        else:
            rational_product_order(demand[job], 0, inside)
    energy_of_pieces(rival, demand, stretch.capacity, low, high)


@lemma()
def products_in_order(factor: int, first: Number, second: Number) -> None:
    """Multiplying by a number that is not negative keeps the order, whatever the signs."""
    requires(factor >= 0)
    ensures(first > second or factor * first <= factor * second)


@definition
def starts_late(columns: Columns, rival: Timeline, stretch: Stretch) -> bool:
    """The job starts at closing - free / demand or later."""
    return columns.demand[stretch.job] * (
        closing(stretch) - rival.first_start[stretch.job]
    ) <= free(columns, stretch)


@lemma(cases=_stretches)
def rule_a(columns: Columns, machinery: Machinery, rival: Timeline, stretch: Stretch) -> None:
    """A job that at its release would take more of a stretch than is free runs on past its end,
    and starts no sooner than free / demand before that.
    """
    requires(is_within(columns, machinery, rival, stretch), is_crowded(columns, stretch))
    ensures(rival.last_end[stretch.job] > closing(stretch), starts_late(columns, rival, stretch))
    job, inside = stretch.job, time_in(rival, stretch)
    share_of_a_stretch(columns, machinery, rival, stretch)
    at_release = min(columns.duration[job], closing(stretch) - columns.release[job])
    products_in_order(columns.demand[job], at_release, inside)
    products_in_order(columns.demand[job], closing(stretch) - rival.first_start[job], inside)


@lemma(cases=_stretches)
def rule_b(columns: Columns, machinery: Machinery, rival: Timeline, stretch: Stretch) -> None:
    """A job that must run past a stretch, but cannot run all through it, starts as late too."""
    requires(is_within(columns, machinery, rival, stretch))
    requires(rival.last_end[stretch.job] >= closing(stretch))
    requires(
        free(columns, stretch) < columns.demand[stretch.job] * (closing(stretch) - stretch.opening)
    )
    ensures(starts_late(columns, rival, stretch))
    job, inside = stretch.job, time_in(rival, stretch)
    share_of_a_stretch(columns, machinery, rival, stretch)
    products_in_order(columns.demand[job], closing(stretch) - stretch.opening, inside)
    products_in_order(columns.demand[job], closing(stretch) - rival.first_start[job], inside)
