"""The unit slots that a `slotted-position` instance needs, and the limits on their number."""

from __future__ import annotations

from itertools import pairwise
from math import ceil
from typing import cast

from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import InputError
from schedproof.model.numbers import describe
from schedproof.model.problems.definition import InstanceData

MAX_HORIZON = 100_000
# The number of jobs, times the horizon or the total work.
MAX_CELLS = 10_000_000


def curves(instance: InstanceData) -> tuple[PiecewiseLinear, ...]:
    """Return the costs of a valid instance, which are all breakpoints."""
    return cast("tuple[PiecewiseLinear, ...]", instance.columns.cost)


def useful_windows(instance: InstanceData) -> list[range]:
    """Return for each job the slots that some optimum confines it to.

    Once its cost has stopped falling, a job need wait only in slots that others fill. So its
    duration and the others' work over the machines are time enough. One more slot is kept, which
    leaves the job a free one, and that caps its price at its cost in all later slots.
    """
    columns, windows = instance.columns, []
    work = sum(columns.duration)
    for job, curve in enumerate(curves(instance)):
        release, duration = columns.release[job], columns.duration[job]
        deadline = columns.deadline[job] if columns.has_deadline[job] else None
        settled = max(release, _stops_falling(curve, deadline))
        end = settled + duration + (work - duration) // instance.machines + 1
        end = end if deadline is None else min(end, deadline)
        windows.append(range(release, end) if duration and release < end else range(0))
    return windows


def _stops_falling(curve: PiecewiseLinear, deadline: int | None) -> int:
    """Return a time from which the cost does not fall before the deadline."""
    settled = 0
    for index, ((left, high), (right, low)) in enumerate(pairwise(curve.points)):
        if low < high and (deadline is None or index == 0 or left < deadline):
            continued = deadline is not None and index == len(curve.points) - 2
            settled = max(ceil(right), deadline or 0) if continued else ceil(right)
    return settled


def validate(instance: InstanceData) -> None:
    """Refuse costs that cannot be integrated or have no optimum, and sizes past the limits."""
    columns = instance.columns

    def refuse(job: int, cause: str) -> InputError:
        return InputError(f"job {instance.ids[job]!r}{cause}", job)

    for job, cost in enumerate(columns.cost):
        if not isinstance(cost, PiecewiseLinear):
            raise refuse(job, ", cost: must be breakpoints, as a function has no exact integral")
        last = cost.points[-2:]
        if last[-1][1] < last[0][1] and not columns.has_deadline[job]:
            raise refuse(
                job,
                f", cost: falls for ever after time {describe(last[0][0])}, so later is always "
                "cheaper; give the job a deadline, or the cost a last stretch that does not fall",
            )
    windows = useful_windows(instance)
    horizon = max((window.stop for window in windows), default=0)
    if horizon > MAX_HORIZON:
        raise refuse(
            [window.stop for window in windows].index(horizon),
            f": may need a horizon of {describe(horizon)} slots, past the limit of {MAX_HORIZON}; "
            "use a longer unit of time, or an earlier deadline",
        )
    work = sum(map(min, columns.duration, map(len, windows)))
    if len(instance.ids) * max(horizon, work) > MAX_CELLS:
        size = f"a horizon of {horizon}" if horizon >= work else f"a total work of {work}"
        raise InputError(
            f"jobs: {len(instance.ids)} jobs times {size} slots is past the limit of {MAX_CELLS}; "
            "use a longer unit of time"
        )
