"""`preemptive-max-cost` by the blocks of Baker, Lawler, Lenstra and Rinnooy Kan (BLLRK)."""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import Costs, argsort, zeros
from schedproof.fast.one_machine.cost_tables import (
    cheapest,
    costliest_step,
    job_set_answer,
    prepare_costs,
)
from schedproof.fast.one_machine.jackson import gather, preemptive_jackson
from schedproof.fast.one_machine.tails import frozen_schedule
from schedproof.fast.structures.arcs import degrees, group_by, push_releases
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


@kernel
def rank_by_blocks(
    costs: Costs, release: Ints, duration: Ints, before: Ints, after: Ints
) -> tuple[Ints, Ints, Ints]:
    """BLLRK (Sourd and Nuijten, 2.3) in O(n^2), on releases already pushed along the arcs.

    Returns `order`, `first` and `end`: order[k] was chosen to be last in the block
    order[first[k] : k + 1], which ends at end[k]. Giving earlier places in `order` the machine
    first is then an optimal schedule.

    Invariant: order[: k + 1] holds the jobs not yet chosen, by release. Their last block must keep
    the machine until its end, so the cheapest of its jobs with no unchosen successor gives a bound,
    and can fill the gaps that the others leave. Touching blocks are one block, which keeps a job of
    duration 0 with its successors.
    """
    count = len(release)
    offset, predecessor = group_by(count, after, before)
    successors, order = degrees(count, before), argsort(release)
    first, end = zeros(count), zeros(count)
    for last in range(count - 1, -1, -1):
        low, time = 0, release[order[0]]
        for place in range(last + 1):
            if release[order[place]] > time:
                low, time = place, release[order[place]]
            time += duration[order[place]]
        best = cheapest(costs, order, low, last + 1, successors, time)
        chosen = order[best]
        for place in range(best, last):
            order[place] = order[place + 1]
        order[last], first[last], end[last] = chosen, low, time
        for arc in range(offset[chosen], offset[chosen + 1]):
            successors[predecessor[arc]] -= 1
    return order, first, end


@kernel
def run_by_rank(
    order: Ints, release: Ints, duration: Ints, before: Ints, after: Ints
) -> tuple[Ints, Ints, Ints]:
    """Return the pieces' job, start and end when earlier places in `order` preempt later ones.

    A job of duration 0 waits only for its release and its predecessors.
    """
    count = len(order)
    priority, finish = zeros(count), zeros(count)
    for place in range(count):
        priority[order[place]] = -place
    pieces, job, start, end, _, _, _ = preemptive_jackson(release, duration, priority)
    for piece in range(pieces):
        finish[job[piece]] = end[piece]
    for arc in range(len(before)):
        finish[after[arc]] = max(finish[after[arc]], finish[before[arc]])
    keys = zeros(pieces)
    for piece in range(pieces):
        if duration[job[piece]] == 0:
            start[piece] = end[piece] = finish[job[piece]]
        keys[piece] = start[piece]
    by_start = argsort(keys)
    return gather(job, by_start), gather(start, by_start), gather(end, by_start)


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum with at most n - 1 preemptions, and its worst block as the job set.

    The paper leaves out the first step, raising each release to its predecessors' ends.
    """
    columns = instance.columns
    engine, costs = prepare_costs(columns, 2 * len(instance) ** 2)
    release, duration = engine.array(columns.release), engine.array(columns.duration)
    before, after = engine.array(columns.before), engine.array(columns.after)
    engine(push_releases)(release, duration, before, after)
    order, first, end = engine(rank_by_blocks)(costs, release, duration, before, after)
    pieces = engine(run_by_rank)(order, release, duration, before, after)
    worst = engine(costliest_step)(costs, order, end)
    block = engine.values(order, worst + 1)[int(first[worst]) :]
    schedule = frozen_schedule(instance, engine, pieces)
    return job_set_answer(instance, schedule, block[-1], int(end[worst]), block)
