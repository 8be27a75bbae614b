"""`rpq`: special algorithms for two release times, and otherwise branch and bound."""

from schedproof.fast.engine.choice import sorting_work
from schedproof.fast.engine.kernels import Engine
from schedproof.fast.one_machine import preemptive_rpq
from schedproof.fast.one_machine.carlier import branch_and_bound
from schedproof.fast.one_machine.front_loads import FrontLoads
from schedproof.fast.one_machine.tails import (
    finite_tails,
    frozen_schedule,
    tails_engine,
    window_answer,
)
from schedproof.fast.one_machine.two_releases import equal_lengths, release_pair
from schedproof.model.answer import Answer, decided
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance

_MOST_TABLE_BITS = 2**31
_BITS_A_NODE = 2**21  # a node of the search costs about as much as this many bits of the table


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return a certified answer, by the method that the releases allow.

    With two release times and unequal lengths, the search first gets as many nodes as the dynamic
    program would cost, so the pair is never far behind the better of the two.
    """
    columns = instance.columns
    engine = tails_engine(columns, sorting_work(len(instance)))
    first, second, length = engine(release_pair)(
        engine.array(columns.release), engine.array(columns.duration)
    )
    if length > 0:
        return _equal_lengths(instance, engine, first, second, length)
    table = FrontLoads(instance, first, second) if length == 0 else None
    if table is None or table.bits > _MOST_TABLE_BITS:
        return solve_by_branching(instance, clock)
    relaxed = preemptive_rpq.solve(instance, clock)
    found = branch_and_bound(instance, clock, relaxed, table.bits // _BITS_A_NODE)
    return found if found.status == "optimal" else table.optimise(found, clock)


def solve_by_branching(instance: Instance, clock: Clock) -> Answer:
    """Return a certified answer; see `branch_and_bound`."""
    return branch_and_bound(instance, clock, preemptive_rpq.solve(instance, clock))


def _equal_lengths(
    instance: Instance, engine: Engine, first: int, second: int, length: int
) -> Answer:
    columns = instance.columns
    release, duration = engine.array(columns.release), engine.array(columns.duration)
    job, start, end, makespan, thresholds, low, high = engine(equal_lengths)(
        release, duration, finite_tails(engine, columns), first, second, length
    )
    schedule = frozen_schedule(instance, engine, (job, start, end))
    if not thresholds or not any(columns.counted):
        return window_answer(instance, schedule, makespan, low, high)
    tails = [columns.time(low), columns.time(high)]
    return decided(
        columns.time(makespan), schedule, Certificate(kind="two-thresholds", tails=tails)
    )


VARIANTS = {"branching": solve_by_branching}
