"""`preemptive-rpq` by Jackson's preemptive schedule."""

from schedproof.fast.engine.choice import sorting_work
from schedproof.fast.one_machine.jackson import preemptive_jackson
from schedproof.fast.one_machine.tails import (
    finite_tails,
    frozen_schedule,
    tails_engine,
    window_answer,
)
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum and its critical window in O(n log n); see `preemptive_jackson`."""
    columns = instance.columns
    engine = tails_engine(columns, sorting_work(len(instance)))
    pieces, job, start, end, makespan, opening, closing = engine(preemptive_jackson)(
        engine.array(columns.release), engine.array(columns.duration), finite_tails(engine, columns)
    )
    schedule = frozen_schedule(instance, engine, (job, start, end), pieces)
    return window_answer(instance, schedule, makespan, opening, closing)
