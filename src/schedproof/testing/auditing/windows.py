"""Do tightened heads and tails keep every schedule that meets the upper bound?

A head h of job c is wrong exactly when some such schedule starts c before h. Shifted to the left,
a schedule has all its times on the grid of the data, so c can be held to the last grid point
before h by a larger tail, and one certified solve decides the question. Tails are the mirror image.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil, lcm

from schedproof.catalog.solving import is_decided, solve_checked
from schedproof.checker.answers import schedule_value
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.errors import SelfCheckError, UndecidedError
from schedproof.model.instance import Instance, altered, job_columns
from schedproof.model.numbers import Extended, Infinity, Number, ratio, text
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.replies import Windows
from schedproof.testing.auditing.tolerance import Tolerance


def judge_windows(
    instance: Instance, windows: Windows, ours: Answer, tolerance: Tolerance, clock: Clock
) -> bool:
    """Raise a `FaultError` for the first wrong claim. Return whether anything was claimed."""
    limit = instance.upper_bound
    assert limit is not None
    if ours.objective is None or ours.objective > limit:
        if not is_decided(ours):
            raise UndecidedError("no schedule within the upper bound was found in time")
        return False
    within = f"a schedule within the upper bound {text(limit)}"
    if windows.infeasible:
        raise FaultError("wrong_answer", f"it says infeasible, but {within} exists")
    claims = list(_raised(instance, windows, tolerance))
    for field, place, value in claims:
        witness = _cut_off(instance, limit, field, place, value, clock)
        if witness is not None:
            name = instance.ids[place]
            own = [piece for piece in witness if piece.job == name]
            if field == "release":
                raised, fact = windows.heads[place], f"starts it at {text(own[0].start)}"
            else:
                raised, end = windows.tails[place], own[-1].end
                fact = f"ends it at {text(end)}, which leaves only {text(limit - end)}"
            what = "head" if field == "release" else "tail"
            reason = f"it raises the {what} of job {name!r} to {text(raised)}, but {within} {fact}"
            raise FaultError("wrong_answer", reason, witness)
    return bool(claims)


def _raised(
    instance: Instance, windows: Windows, tolerance: Tolerance
) -> Iterator[tuple[str, int, Extended]]:
    for field, stated in (("release", windows.heads), ("tail", windows.tails)):
        for place, value in stated.items():
            least = value if isinstance(value, Infinity) else value - tolerance.margin(value)
            if least > getattr(instance.jobs[place], field):
                yield field, place, least


def _cut_off(
    instance: Instance, limit: Number, field: str, place: int, value: Extended, clock: Clock
) -> Schedule | None:
    """Return a schedule within the limit that leaves the job less than this head or tail."""
    forced, job = instance, instance.jobs[place]
    if not isinstance(value, Infinity):
        grid = lcm(instance.columns.scale, limit.denominator)
        below = ratio(ceil(value * grid) - 1, grid)
        opposite = "tail" if field == "release" else "release"
        column = list(job_columns(instance)[opposite])
        column[place] = max(getattr(job, opposite), limit - below - job.duration)
        forced = altered(instance, None, **{opposite: column})
    answer, _ = solve_checked(forced, "fast", clock)
    if answer.schedule is not None and answer.objective is not None and answer.objective <= limit:
        if schedule_value(instance, answer.schedule) > limit:
            raise SelfCheckError("a schedule for narrower windows does not fit the wider ones")
        return answer.schedule
    if is_decided(answer) or (answer.lower_bound is not None and answer.lower_bound > limit):
        return None
    raise UndecidedError(f"the window of job {job.id!r} was not settled in time")
