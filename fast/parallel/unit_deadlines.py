"""`unit-deadlines`: SN on the slots, as if they were one machine."""

from __future__ import annotations

from schedproof.fast.engine.choice import choose_engine, sorting_work
from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.one_machine.sourd_nuijten import schedule_blocks
from schedproof.fast.one_machine.tails import (
    finite_deadlines,
    finite_tails,
    largest_value,
    window_answer,
)
from schedproof.fast.parallel.slots import first_slots, slot_schedule, unit_durations
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


@kernel
def schedule_unit_jobs(
    release: Ints, tail: Ints, deadline: Ints, machines: int, unit: int
) -> tuple[int, Ints, Ints, int, int, int]:
    """Schedule one or more jobs that last `unit`, released at multiples of it, in O(n log n).

    Returns the number of pieces (-1 if no schedule exists), their job and slot, earliest first,
    the makespan, and the window that proves it. No value passes `machines` times the bound of
    `tails.largest_value`.

    Sourd and Nuijten state this complexity in 3.3 and give no algorithm. All the data of SN are
    whole slots, so it splits no job. It only compares tails, so each of its choices is also the
    cheapest when a slot costs the end of its date plus the tail. The worst slot closes a block, of
    jobs that are all released inside it and are no cheaper there, and that block is the window.
    """
    count = len(release)
    earliest = first_slots(release, machines, unit)
    pieces, ran, start, _, _, opening, closing = schedule_blocks(
        earliest, unit_durations(count), tail, first_slots(deadline, machines, unit)
    )
    job, slots = zeros(count), zeros(count)
    makespan = worst = 0
    if pieces >= 0:
        for piece in range(count):
            job[piece], slots[piece] = ran[count - 1 - piece], start[count - 1 - piece]
            value = (slots[piece] // machines + 1) * unit + tail[job[piece]]
            if piece == 0 or value > makespan:
                makespan, worst = value, piece
        opening, closing = earliest[job[worst]], slots[worst] + 1
        while opening < slots[worst]:
            worst -= 1
            opening = min(opening, earliest[job[worst]])
    last_date = (closing - 1) // machines
    return pieces, job, slots, makespan, opening // machines * unit, (last_date + 1) * unit


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum or infeasibility, with the block of the worst slot as the window."""
    columns, machines = instance.columns, min(instance.machines, len(instance))
    engine = choose_engine(5 * sorting_work(len(instance)), machines * largest_value(columns))
    pieces, job, slots, makespan, opening, closing = engine(schedule_unit_jobs)(
        engine.array(columns.release),
        finite_tails(engine, columns),
        finite_deadlines(engine, columns),
        machines,
        columns.scale,
    )
    schedule = slot_schedule(instance, engine, job, slots, machines) if pieces >= 0 else None
    return window_answer(instance, schedule, makespan, opening, closing)
