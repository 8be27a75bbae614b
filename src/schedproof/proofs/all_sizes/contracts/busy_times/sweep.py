"""No schedule gives a group of tasks less moment than one block from their first release on.

Task i holds its demand from `start[i]` on. The moment is counted one unit of time after another.
"""

from typing import NamedTuple

from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.contracts.shops.products import times, times_order, times_sum
from schedproof.proofs.all_sizes.contracts.shops.swaps import sum_at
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
    trigger,
)


class Runs(NamedTuple):
    """Tasks as they run on a resource, all ended by `last`."""

    start: Column
    duration: Column
    demand: Column
    capacity: int
    last: int


@definition
def is_running(runs: Runs, i: int, time: int) -> bool:
    return runs.start[i] <= time < runs.start[i] + runs.duration[i]


@summation
def load_of(runs: Runs, time: int, count: int) -> int:
    return sum(runs.demand[i] for i in range(count) if is_running(runs, i, time))


@opaque
def block_moment(opening: int, work: int) -> int:
    return work * (2 * opening + work)


@opaque
def run_moment(capacity: int, demand: int, start: int, length: int) -> int:
    return demand * length * (capacity * (2 * start + length))


@definition
def are_runs(runs: Runs, work: Column, moment: Column) -> bool:
    """The tasks keep the capacity, and have this work and these moments."""
    return (
        runs.capacity > 0
        and runs.last >= 0
        and all(load_of(runs, t, len(work)) <= runs.capacity for t in marked(runs.last))
        and all(
            min(runs.start[i], runs.duration[i], runs.demand[i]) >= 0
            and runs.start[i] + runs.duration[i] <= runs.last
            and work[i] == times(runs.demand[i], runs.duration[i])
            and moment[i]
            == run_moment(runs.capacity, runs.demand[i], runs.start[i], runs.duration[i])
            for i in range(len(work))
            if trigger(runs.start[i])
        )
    )


@definition
def length_by(runs: Runs, i: int, time: int) -> int:
    return max(0, min(runs.duration[i], time - runs.start[i]))


@summation
def work_by(runs: Runs, group: Column, own: int, time: int, count: int) -> int:
    return sum(
        times(runs.demand[i], length_by(runs, i, time)) for i in range(count) if group[i] == own
    )


@summation
def moment_by(runs: Runs, group: Column, own: int, time: int, count: int) -> int:
    return sum(
        run_moment(runs.capacity, runs.demand[i], runs.start[i], length_by(runs, i, time))
        for i in range(count)
        if group[i] == own
    )


@lemma()
def no_time(capacity: int, demand: int, start: int) -> None:
    """What takes no time has no work and no moment."""
    reveals(times, run_moment, block_moment)
    ensures(
        times(demand, 0) == run_moment(capacity, demand, start, 0) == block_moment(start, 0) == 0
    )


@lemma()
def longer_run(capacity: int, demand: int, start: int, length: int) -> None:
    """A unit of time adds the demand to the work, and the demand times that time to the moment."""
    reveals(times, run_moment)
    ensures(times(demand, length + 1) == times(demand, length) + demand)
    ensures(
        run_moment(capacity, demand, start, length + 1)
        == run_moment(capacity, demand, start, length)
        + times(2 * times(capacity, start + length) + capacity, demand)
    )


@lemma()
def longer_block(opening: int, work: int, load: int, now: int, capacity: int) -> None:
    """A load that is done from now on has at least the moment that it adds to an earlier block."""
    reveals(times, block_moment)
    requires(0 <= load <= capacity, load == 0 or opening + work <= now)
    ensures(
        block_moment(opening, work + load)
        <= block_moment(opening, work) + times(2 * now + capacity, load)
    )
    if load > 0:
        product_order(load, 0, 2 * now + capacity - 2 * (opening + work) - load)


@lemma()
def group_moment(
    runs: Runs, work: Column, moment: Column, group: Column, own: int, opening: int, count: int
) -> None:
    """A group of the first tasks has at least the moment of a block that opens before them."""
    requires(are_runs(runs, work, moment), 0 <= count <= len(work))
    requires(
        all(opening <= times(runs.capacity, runs.start[i]) for i in range(count) if group[i] == own)
    )
    ensures(
        block_moment(opening, sum_at(work, group, own, count)) <= sum_at(moment, group, own, count)
    )
    capacity, done = runs.capacity, 0
    no_time(capacity, 0, opening)
    for task in range(count):
        invariant(work_by(runs, group, own, 0, task) == moment_by(runs, group, own, 0, task) == 0)
        invariant(work_by(runs, group, own, runs.last, task) == sum_at(work, group, own, task))
        invariant(moment_by(runs, group, own, runs.last, task) == sum_at(moment, group, own, task))
        no_time(capacity, runs.demand[task], runs.start[task])
    for time in range(runs.last):
        invariant(done == work_by(runs, group, own, time, count))
        invariant(done == 0 or opening + done <= times(capacity, time))
        invariant(block_moment(opening, done) <= moment_by(runs, group, own, time, count))
        now, load = times(capacity, time), 0
        no_time(capacity, 2 * now + capacity, 0)
        for task in range(len(work)):
            invariant(0 <= load <= load_of(runs, time, task), load == 0 or opening <= now)
            invariant(
                work_by(runs, group, own, time + 1, min(task, count))
                == work_by(runs, group, own, time, min(task, count)) + load
            )
            invariant(
                moment_by(runs, group, own, time + 1, min(task, count))
                == moment_by(runs, group, own, time, min(task, count))
                + times(2 * now + capacity, load)
            )
            if task < count and group[task] == own and is_running(runs, task, time):
                longer_run(capacity, runs.demand[task], runs.start[task], time - runs.start[task])
                times_order(capacity, runs.start[task], time)
                times_sum(2 * now + capacity, load, runs.demand[task])
                load += runs.demand[task]
        mark(time)
        longer_block(opening, done, load, now, capacity)
        times_sum(capacity, time, 1)
        times_order(capacity, 0, 1)
        done += load
