"""What the solvers with tails share: finite stand-ins for infinities, and building answers."""

from __future__ import annotations

from schedproof.fast.engine.choice import choose_engine
from schedproof.fast.engine.kernels import Engine, Ints, kernel
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.columns import Column, Columns, constant
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended
from schedproof.model.schedule import PieceColumns, Schedule, schedule_from_columns


def largest_value(columns: Columns) -> int:
    """Bound every value in the one-machine kernels with tails.

    With M for `columns.magnitude`, the stand-ins below are within 3M + 1. The kernels add at most
    two horizons to a difference of two such values.
    """
    return 16 * (columns.magnitude + 1)


def tails_engine(columns: Columns, work: int) -> Engine:
    return choose_engine(work, largest_value(columns))


@kernel
def fill_absent(values: Ints, present: Ints, stand_in: int) -> None:
    for job in range(len(values)):
        if not present[job]:
            values[job] = stand_in


def finite_tails(engine: Engine, columns: Columns) -> Ints:
    """Return the tails, with -inf so low that no such job attains the makespan beside another.

    That still holds after tails are pushed along arcs, which adds at most one horizon.
    """
    tail = engine.array(columns.tail)
    stand_in = -(columns.magnitude + columns.horizon + 1)
    engine(fill_absent)(tail, engine.array(columns.counted), stand_in)
    return tail


def finite_deadlines(engine: Engine, columns: Columns) -> Ints:
    """Return the deadlines, a missing one so late that it never binds, even pushed along arcs."""
    deadline = engine.array(columns.deadline)
    engine(fill_absent)(deadline, engine.array(columns.has_deadline), 2 * columns.horizon)
    return deadline


def one_machine_schedule(instance: Instance, job: Column, start: Column, end: Column) -> Schedule:
    machine, scale = constant(0, len(job)), instance.columns.scale
    return schedule_from_columns(PieceColumns(instance.ids, job, machine, start, end, scale))


def frozen_schedule(
    instance: Instance, engine: Engine, pieces: tuple[Ints, Ints, Ints], count: int | None = None
) -> Schedule:
    """Wrap a kernel's columns job, start and end."""
    return one_machine_schedule(instance, *(engine.column(array, count) for array in pieces))


def window_certificate(columns: Columns, start: int, end: int, bound: Extended) -> Certificate:
    """`start` and `end` are scaled, and `bound` is in the instance's own units."""
    return Certificate(kind="window", start=columns.time(start), end=columns.time(end), bound=bound)


def window_answer(
    instance: Instance, schedule: Schedule | None, value: int, start: int, end: int
) -> Answer:
    """Return the optimum `value`, or infeasibility without a schedule, proved by a window."""
    columns = instance.columns
    if schedule is None:
        return decided(INFINITY, None, window_certificate(columns, start, end, INFINITY))
    if not any(columns.counted):
        return decided(-INFINITY, schedule, TRIVIAL)
    bound = columns.time(value)
    return decided(bound, schedule, window_certificate(columns, start, end, bound))
