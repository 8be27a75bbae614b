"""Unit jobs on m identical machines as one machine: slot m * date + i is machine i at that date."""

from __future__ import annotations

from schedproof.fast.engine.kernels import Engine, Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.model.instance import Instance
from schedproof.model.schedule import PieceColumns, Schedule, schedule_from_columns


@kernel
def unit_durations(count: int) -> Ints:
    duration = zeros(count)
    for job in range(count):
        duration[job] = 1
    return duration


@kernel
def first_slots(times: Ints, machines: int, unit: int) -> Ints:
    """Return the first slot of the date in which each time falls. A date lasts `unit`."""
    slots = zeros(len(times))
    for index in range(len(times)):
        slots[index] = times[index] // unit * machines
    return slots


@kernel
def unfold_slots(slots: Ints, machines: int, unit: int) -> tuple[Ints, Ints, Ints]:
    """Return the machine, start and end of each slot."""
    machine, start, end = zeros(len(slots)), zeros(len(slots)), zeros(len(slots))
    for index in range(len(slots)):
        date = slots[index] // machines
        machine[index] = slots[index] - date * machines
        start[index], end[index] = date * unit, (date + 1) * unit
    return machine, start, end


def slot_schedule(
    instance: Instance, engine: Engine, job: Ints, slots: Ints, machines: int
) -> Schedule:
    """Return the schedule that runs job[k] in slots[k]."""
    scale = instance.columns.scale
    machine, start, end = map(engine.column, engine(unfold_slots)(slots, machines, scale))
    return schedule_from_columns(
        PieceColumns(instance.ids, engine.column(job), machine, start, end, scale)
    )
