"""The definition of a feasible schedule on uniform or unrelated machines.

It is `is_feasible`, which `schedule-check` proves of accepted pieces, with each piece on a machine
that exists and at the pace that the instance gives it there. No `speeds` means a speed of 1 on
every machine. `durations` is by job and machine, and BARRED where the instance has None.
"""

from collections.abc import Sequence

from schedproof.checker.timelines import BARRED, INSTANT, Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    are_allowed,
    has_columns,
    is_feasible,
    is_instance,
    lie_in_spans,
    take_turns,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.parallel.products import product
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    lemma,
    opaque,
    requires,
    reveals,
)


@opaque
def is_rival_on(columns: Columns, machinery: Machinery, plan: Timeline, machines: int) -> bool:
    return (
        is_instance(columns)
        and is_feasible(columns, machinery, plan)
        and machines > 0
        and uses_at_most(machinery, plan, machines)
    )


@definition
def pace_of(machinery: Machinery, piece: int) -> Number:
    return machinery.pace[piece] if machinery.pace else 1


@definition
def speed_of(speeds: Sequence[Number], machine: int) -> Number:
    return speeds[machine] if speeds else 1


@definition
def is_uniform_rival(
    columns: Columns, machinery: Machinery, plan: Timeline, machines: int, speeds: Sequence[Number]
) -> bool:
    return (
        is_rival_on(columns, machinery, plan, machines)
        and not machinery.unrelated
        and are_speeds(speeds, machines)
        and all(
            pace_of(machinery, k) == speed_of(speeds, plan.machine[k]) for k in range(len(plan.job))
        )
    )


@definition
def are_speeds(speeds: Sequence[Number], machines: int) -> bool:
    return (not speeds or len(speeds) == machines) and all(
        speeds[i] > 0 for i in range(len(speeds))
    )


@definition
def is_pace_for(pace: Number, duration: int) -> bool:
    return (
        product(duration, pace) == 1
        if duration > 0
        else pace == (INSTANT if duration == 0 else BARRED)
    )


@definition
def is_unrelated_rival(
    columns: Columns,
    machinery: Machinery,
    plan: Timeline,
    machines: int,
    durations: Sequence[Sequence[int]],
) -> bool:
    return (
        is_rival_on(columns, machinery, plan, machines)
        and machinery.unrelated
        and all(
            is_pace_for(pace_of(machinery, k), durations[plan.job[k]][plan.machine[k]])
            for k in range(len(plan.job))
        )
    )


@definition
def work_needed(columns: Columns, machinery: Machinery, job: int) -> int:
    return 1 if machinery.unrelated else columns.duration[job]


@definition
def is_orderly(columns: Columns, machinery: Machinery, plan: Timeline, machines: int) -> bool:
    """The part of the definition that multiplies nothing."""
    return (
        has_columns(plan, len(columns.duration))
        and machines > 0
        and uses_at_most(machinery, plan, machines)
        and are_allowed(machinery, plan, len(plan.job))
        and lie_in_spans(plan, len(plan.job))
        and take_turns(plan, plan.job, len(plan.job))
        and take_turns(plan, plan.machine, len(plan.job))
        and all(
            columns.release[j] <= plan.first_start[j] <= plan.last_end[j]
            and (not columns.has_deadline[j] or plan.last_end[j] <= columns.deadline[j])
            for j in range(len(columns.duration))
        )
    )


@lemma()
def rival_is_orderly(
    columns: Columns, machinery: Machinery, rival: Timeline, machines: int
) -> None:
    """The pieces of a schedule take turns, inside the windows of their jobs."""
    reveals(is_rival_on)
    requires(is_rival_on(columns, machinery, rival, machines))
    ensures(is_orderly(columns, machinery, rival, machines))
