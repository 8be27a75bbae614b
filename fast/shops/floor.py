"""What the local searches share: the operations as arrays, and the score of a schedule."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple, get_args

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Workspace
from schedproof.model.operations import Objective, Operations

MAXIMUM, TARDINESS, SUM_ENDS, SUM_TARDINESS, SUM_LATE = range(len(get_args(Objective)))

_MODULUS, _MULTIPLIER = 2**31 - 1, 48271  # Park and Miller's generator


class Plan(NamedTuple):
    """A schedule, which is feasible if its total `excess` over the deadlines is 0. Less is better.

    `modes` has each operation's mode by its place among its own.
    """

    excess: int
    value: int
    starts: list[int]
    modes: list[int]


def horizon_of(operations: Operations) -> int:
    """Return a time by which every schedule that is shifted left has ended."""
    work = sum(max(duration for _, duration in modes) for modes in operations.modes)
    return max(operations.release) + work + sum(operations.delay)


def objective_range(operations: Operations) -> tuple[int, int]:
    """Bound the scaled objective by the horizon. If no job counts it is 0, and stands for -inf."""
    horizon, kind = horizon_of(operations), operations.objective
    if kind in ("maximum", "tardiness"):
        tails = [q for q, counts in zip(operations.tail, operations.counted, strict=True) if counts]
        if not tails and kind == "maximum":
            return 0, 0
        longest = max(tails + [0] * (kind == "tardiness"))
        return longest, longest + horizon
    if kind == "sum_tardiness":
        rows = zip(operations.weight, operations.due, strict=True)
        return 0, sum(weight * max(0, horizon - due) for weight, due in rows)
    return 0, sum(operations.weight) * (horizon if kind == "sum_ends" else 1)


@dataclass(slots=True, kw_only=True)
class Floor(Workspace):
    """Operation k has the modes first_mode[k] to first_mode[k + 1], and runs in `mode[k]`.

    Attributes:
        machine: Each mode's machine, numbered densely from 0, or -1.
        least: A value that no schedule is below. A job that does not count has a `tail` too short
            to matter, and one without a `deadline` has the horizon.
        kept_start: With `kept_mode`, the best schedule of the walk in hand.
        target: The walk pauses when it keeps a feasible schedule of at most this value.
        ticks: The work done so far, in rounds of an inner loop.
    """

    count: int
    jobs: int
    machines: int
    objective: int
    least: int
    horizon: int
    job: Ints
    first_mode: Ints
    machine: Ints
    duration: Ints
    release: Ints
    deadline: Ints
    has_deadline: Ints
    tail: Ints
    due: Ints
    weight: Ints
    job_end: Ints
    start: Ints
    mode: Ints
    kept_start: Ints
    kept_mode: Ints
    target: int
    excess: int = 0
    value: int = 0
    kept_excess: int = -1
    kept_value: int = 0
    seed: int = 1
    ticks: int = 0


def magnitude_of(operations: Operations) -> int:
    """Bound every value in a local search."""
    dates = (*operations.tail, *operations.deadline, *operations.due)
    times = horizon_of(operations) + max(map(abs, dates)) + 1
    capacity = max((c + max(e, default=0) for c, _, e in operations.resources), default=0)
    return max(capacity, 2**48, 2048 * times * (sum(operations.weight) + len(operations.names)))


def new_floor(operations: Operations) -> Floor:
    modes = [mode for own in operations.modes for mode in own]
    used = sorted({machine for machine, _ in modes if machine is not None})
    dense: dict[int | None, int] = {machine: place for place, machine in enumerate(used)}
    (least, most), horizon = objective_range(operations), horizon_of(operations)
    limits = zip(operations.deadline, operations.has_deadline, strict=True)
    tails = zip(operations.tail, operations.counted, strict=True)
    count, jobs = len(operations.names), len(operations.release)
    return Floor(
        count=count,
        jobs=jobs,
        machines=len(used),
        objective=get_args(Objective).index(operations.objective),
        least=least,
        horizon=horizon,
        job=list(operations.job),
        first_mode=list(accumulate(map(len, operations.modes), initial=0)),
        machine=[dense.get(machine, -1) for machine, _ in modes],
        duration=[duration for _, duration in modes],
        release=list(operations.release),
        deadline=[deadline if binds else horizon for deadline, binds in limits],
        has_deadline=list(operations.has_deadline),
        tail=[tail if counts else least - horizon for tail, counts in tails],
        due=list(operations.due),
        weight=list(operations.weight),
        job_end=[0] * jobs,
        start=[0] * count,
        mode=[0] * count,
        kept_start=[0] * count,
        kept_mode=[0] * count,
        target=most,
    )


def kept_plan(floor: Floor) -> Plan:
    modes = [mode - first for mode, first in zip(floor.kept_mode, floor.first_mode, strict=False)]
    return Plan(floor.kept_excess, floor.kept_value, list(floor.kept_start), modes)


@kernel(inline=True)
def draw(floor: Floor, count: int) -> int:
    """Return a seeded number from 0 to count - 1."""
    floor.seed = floor.seed * _MULTIPLIER % _MODULUS
    return floor.seed % count


@kernel(inline=True)
def strict_tail(floor: Floor, job: int) -> int:
    """Return a tail under which meeting the target also meets the job's deadline."""
    if floor.has_deadline[job]:
        return max(floor.tail[job], floor.target - floor.deadline[job])
    return floor.tail[job]


@kernel(inline=True)
def with_cost(floor: Floor, value: int, job: int, end: int) -> int:
    """Add a job that ends at a time to the value of the others."""
    if floor.objective <= TARDINESS:
        return max(value, end + floor.tail[job])
    if floor.objective == SUM_ENDS:
        return value + floor.weight[job] * end
    tardiness = max(0, end - floor.due[job])
    return value + floor.weight[job] * (
        min(1, tardiness) if floor.objective == SUM_LATE else tardiness
    )


@kernel
def score(floor: Floor) -> bool:
    """Judge the schedule in `start` and `mode`, and keep it if it is the walk's best. O(n)."""
    for job in range(floor.jobs):
        floor.job_end[job] = 0
    for operation in range(floor.count):
        job, end = (
            floor.job[operation],
            floor.start[operation] + floor.duration[floor.mode[operation]],
        )
        floor.job_end[job] = max(floor.job_end[job], end)
    floor.excess, floor.value = 0, floor.least
    for job in range(floor.jobs):
        floor.excess += max(0, floor.job_end[job] - floor.deadline[job])
        floor.value = with_cost(floor, floor.value, job, floor.job_end[job])
    floor.ticks += 2 * floor.count
    if floor.kept_excess >= 0 and (floor.excess, floor.value) >= (
        floor.kept_excess,
        floor.kept_value,
    ):
        return False
    floor.kept_excess, floor.kept_value = floor.excess, floor.value
    for operation in range(floor.count):
        floor.kept_start[operation] = floor.start[operation]
        floor.kept_mode[operation] = floor.mode[operation]
    return True


@kernel(inline=True)
def meets_target(floor: Floor) -> bool:
    return floor.kept_excess == 0 and floor.kept_value <= floor.target


@kernel
def is_acceptable(floor: Floor, excess: int, value: int) -> bool:
    """Tell whether to move to the schedule just scored: if no worse, and at times if a little."""
    if floor.excess != excess:
        return floor.excess < excess
    unit = (
        max(floor.kept_value // 50, 1)
        if floor.objective > TARDINESS
        else floor.horizon // (8 * floor.count)
    )
    luck = draw(floor, 32)
    return 1024 * (floor.value - value) <= (unit + 1) * luck * luck
