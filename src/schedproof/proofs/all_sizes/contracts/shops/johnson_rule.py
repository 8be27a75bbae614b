"""Johnson's rule for two machines with lags (Naval Research Logistics Quarterly 1, 1954).

The makespan of an order is a path: the first machine up to some job, that job's lag, and the second
machine from it on. Any schedule has a path that is as long as each of those in Johnson's order.
"""

from typing import NamedTuple

from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import total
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
)


@definition
def may_lead(first: int, second: int, later_first: int, later_second: int) -> bool:
    """Johnson's rule lets a job with the first two durations go ahead of one with the last two."""
    return (
        first < second and first <= later_first
        if later_first < later_second
        else first < second or second >= later_second
    )


class Flow(NamedTuple):
    """Jobs by their places in an order: durations, lags, and starts on the two machines."""

    first: Column
    lag: Column
    second: Column
    enters: Column
    crosses: Column


@definition
def leaves(flow: Flow, k: int) -> int:
    return flow.enters[k] + flow.first[k]


@definition
def is_flow(flow: Flow, opening: int, closing: int, count: int) -> bool:
    """The first jobs keep to a window, and none that leaves later crosses within their lags."""
    return (
        len(flow.first) == len(flow.second)
        and run_in_turn(flow.first, flow.enters)
        and run_in_turn(flow.second, flow.crosses)
        and all(
            min(flow.first[k], flow.second[k]) >= 0
            and opening <= flow.enters[k]
            and flow.crosses[k] + flow.second[k] <= closing
            for k in marked(count)
        )
        and all(
            leaves(flow, i) + flow.lag[i] <= flow.crosses[k]
            for i in marked(count)
            for k in marked(len(flow.first))
            if leaves(flow, i) <= leaves(flow, k)
        )
    )


@definition
def path_through(flow: Flow, place: int, count: int) -> int:
    return (
        total(flow.first, place + 1)
        + flow.lag[place]
        + total(flow.second, count)
        - total(flow.second, place)
    )


@definition
def could_replace(flow: Flow, place: int, k: int) -> bool:
    """Job k is of the class of the job at a place, and no further from the other class."""
    return (
        k >= place and flow.first[k] < flow.second[k]
        if flow.first[place] < flow.second[place]
        else k <= place and flow.first[k] >= flow.second[k]
    )


@lemma()
def johnson_rule(flow: Flow, opening: int, closing: int, place: int) -> None:
    """No path through Johnson's order is longer than the window of any schedule."""
    requires(is_flow(flow, opening, closing, len(flow.first)), 0 <= place < len(flow.first))
    requires(
        all(
            may_lead(
                flow.first[i] + flow.lag[i],
                flow.second[i] + flow.lag[i],
                flow.first[k] + flow.lag[k],
                flow.second[k] + flow.lag[k],
            )
            for k in marked(len(flow.first))
            for i in marked(k)
        )
    )
    ensures(path_through(flow, place, len(flow.first)) <= closing - opening)
    count, is_front, pivot = len(flow.first), flow.first[place] < flow.second[place], place
    for job in range(count):
        invariant(0 <= pivot < count, could_replace(flow, place, pivot))
        invariant(
            all(
                leaves(flow, pivot) <= leaves(flow, k)
                if is_front
                else leaves(flow, pivot) >= leaves(flow, k)
                for k in marked(job)
                if could_replace(flow, place, k)
            )
        )
        if (
            could_replace(flow, place, job)
            and (leaves(flow, job) < leaves(flow, pivot)) == is_front
        ):
            pivot = job
    mark(place, pivot)
    left, crossed, split = (
        leaves(flow, pivot),
        leaves(flow, pivot) + flow.lag[pivot],
        place + (not is_front),
    )
    shorter = min(flow.first[pivot], flow.second[pivot])
    for job in range(count):
        invariant(
            work_inside(flow.first, flow.enters, opening, left, job)
            + work_inside(flow.second, flow.crosses, crossed, closing, job)
            >= total(flow.first, min(job, split))
            + total(flow.second, job)
            - total(flow.second, min(job, split))
            + (shorter if pivot < job else 0)
        )
        mark(job)
    window_holds(flow.first, flow.enters, opening, left)
    window_holds(flow.second, flow.crosses, crossed, closing)
