"""`unit-max-cost` by blocks of slots (Sourd and Nuijten, Proposition 8)."""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import Costs, argsort, zeros
from schedproof.fast.one_machine.cost_tables import (
    cheapest,
    costliest_step,
    job_set_answer,
    prepare_costs,
)
from schedproof.fast.one_machine.jackson import preemptive_jackson
from schedproof.fast.parallel.slots import first_slots, slot_schedule, unit_durations
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


@kernel
def rank_by_slot_blocks(costs: Costs, release: Ints, machines: int) -> tuple[Ints, Ints, Ints]:
    """Rank unit jobs with whole releases, in O(n^2). No slot passes machines * horizon.

    Returns `order`, `first` and `end`: order[k] was chosen to be last in the block
    order[first[k] : k + 1], whose last slot ends at the time end[k].

    Invariant: order[: k + 1] holds the jobs not yet chosen, by release. Their last block fills
    every slot from its first release on, so one of its jobs ends at end[k] or later in any
    schedule. The cheapest there gives a bound, and can take the slot that the others leave.
    """
    count = len(release)
    order, barred = argsort(release), zeros(count)
    first, end = zeros(count), zeros(count)
    for last in range(count - 1, -1, -1):
        low = 0
        for place in range(1, last + 1):
            if (release[order[place]] - release[order[low]]) * machines >= place - low:
                low = place
        first[last], end[last] = low, release[order[low]] + (last - low) // machines + 1
        best = cheapest(costs, order, low, last + 1, barred, end[last])
        while best < last:
            order[best], order[best + 1] = order[best + 1], order[best]
            best += 1
    return order, first, end


@kernel
def slots_by_rank(order: Ints, release: Ints, machines: int) -> tuple[Ints, Ints]:
    """Give each slot to the released job that stands first in `order`; return jobs and slots."""
    count = len(order)
    priority = zeros(count)
    for place in range(count):
        priority[order[place]] = -place
    opening = first_slots(release, machines, 1)
    _, ran, start, _, _, _, _ = preemptive_jackson(opening, unit_durations(count), priority)
    job, slots = zeros(count), zeros(count)
    for piece in range(count):
        job[piece], slots[piece] = ran[piece], start[piece]
    return job, slots


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum, and its worst block as the job set."""
    columns, machines = instance.columns, min(instance.machines, len(instance))
    # The guard of the costs covers twice the horizon that it is shown, and so every slot.
    by_slot = columns._replace(horizon=columns.horizon * machines)
    engine, costs = prepare_costs(by_slot, 2 * len(instance) ** 2)
    release = engine.array(columns.release)
    order, first, end = engine(rank_by_slot_blocks)(costs, release, machines)
    job, slots = engine(slots_by_rank)(order, release, machines)
    worst = engine(costliest_step)(costs, order, end)
    block = engine.values(order, worst + 1)[int(first[worst]) :]
    schedule = slot_schedule(instance, engine, job, slots, machines)
    return job_set_answer(instance, schedule, block[-1], int(end[worst]), block)
