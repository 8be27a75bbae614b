"""Crowded parallel machines, with deadlines at the edge of feasibility."""

from math import ceil

from schedproof.model.numbers import Number, ratio
from schedproof.testing.dice import Dice, one_in
from schedproof.testing.drafts import Draft, DraftJob


def _crowd(dice: Dice, draft: Draft) -> None:
    """Often fold the releases onto a few dates, as unit jobs would otherwise hardly compete."""
    if not one_in(dice, 2):
        return
    dates = max(1, len(draft.jobs) // (draft.machines or 1))
    first = min((job.release for job in draft.jobs), default=0)
    for job in draft.jobs:
        job.release = first + (job.release - first) % dates


def _lengths(draft: Draft, job: DraftJob) -> dict[int, Number]:
    """Return the job's time on each machine that can run it."""
    if job.durations is not None:
        return {machine: time for machine, time in enumerate(job.durations) if time is not None}
    speeds = draft.speeds or [1] * (draft.machines or 1)
    return {machine: ratio(job.duration or 0, speed) for machine, speed in enumerate(speeds)}


def _tight_deadlines(dice: Dice, draft: Draft) -> None:
    """Move the deadlines to the ends of a list schedule, and at times some a unit earlier."""
    if len(draft.jobs) <= 12 and not one_in(dice, 2):
        return
    free: dict[int, Number] = {}
    parts = draft.numbers.denominator
    for job in sorted(draft.jobs, key=lambda job: job.release):
        end, machine = min(
            (max(job.release, free.get(machine, 0)) + length, machine)
            for machine, length in _lengths(draft, job).items()
        )
        free[machine] = end
        if job.deadline is not None:
            job.deadline = ratio(ceil(end * parts), parts)
    if draft.jobs and one_in(dice, 3):
        shared = draft.jobs[dice.integer(0, len(draft.jobs) - 1)].release
        for job in draft.jobs:
            shortest = min(_lengths(draft, job).values())
            if job.deadline is not None and job.release == shared:
                job.deadline -= 1 if job.deadline - 1 >= job.release + shortest else 0


def _crowded_and_tight(dice: Dice, draft: Draft) -> None:
    _crowd(dice, draft)
    _tight_deadlines(dice, draft)


ADAPTERS = {"unit-max-cost": _crowd, "unit-deadlines": _crowded_and_tight}
