"""Crowded parallel machines, with deadlines at the edge of feasibility."""

from math import ceil

from schedproof.model.numbers import Infinity, Number, ratio
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.drafts import Draft, DraftJob


def _crowd(dice: Dice, draft: Draft) -> None:
    """Mostly fold the releases, and the tails, into a span that the machines cannot keep up with.

    One job alone would otherwise set the optimum of nearly every instance.
    """
    if not draft.jobs or dice.integer(0, 3) == 0:
        return
    work = sum(min(_lengths(draft, job).values()) for job in draft.jobs)
    span = max(1, work // (2 * len(draft.speeds or range(draft.machines or 1))))
    for job in draft.jobs:
        job.release %= span
        if not isinstance(job.tail, Infinity) and job.tail > 0:
            job.tail %= span


def _lengths(draft: Draft, job: DraftJob) -> dict[int, Number]:
    """Return the job's time on each machine that can run it."""
    if job.durations is not None:
        return {machine: time for machine, time in enumerate(job.durations) if time is not None}
    speeds = draft.speeds or [1] * (draft.machines or 1)
    return {machine: ratio(job.duration or 0, speed) for machine, speed in enumerate(speeds)}


def _tight_deadlines(dice: Dice, draft: Draft) -> None:
    """Move the deadlines to the ends of a list schedule, and at times earlier still.

    Each job on its own can still meet its deadline. Large instances always get this.
    """
    if len(draft.jobs) <= 12 and not one_in(dice, 2):
        return
    free: dict[int, Number] = {}
    parts, everyone = draft.numbers.denominator, one_in(dice, 3)
    for job in sorted(draft.jobs, key=lambda job: job.release):
        end, machine = min(
            (max(job.release, free.get(machine, 0)) + length, machine)
            for machine, length in _lengths(draft, job).items()
        )
        free[machine] = end
        if job.deadline is not None or everyone:
            job.deadline = ratio(ceil(end * parts), parts)
    cut = pick(dice, (0, 0, 0, 1, 1, draft.numbers.largest * draft.numbers.step))
    for job in draft.jobs if cut else ():
        alone = ratio(ceil((job.release + min(_lengths(draft, job).values())) * parts), parts)
        if job.deadline is not None:
            job.deadline = max(alone, job.deadline - cut)


def _crowded_and_tight(dice: Dice, draft: Draft) -> None:
    _crowd(dice, draft)
    _tight_deadlines(dice, draft)


ADAPTERS = {
    "unit-max-cost": _crowd,
    "unit-deadlines": _crowded_and_tight,
    "identical-preemptive": _crowded_and_tight,
    "uniform-preemptive": _crowded_and_tight,
    "unrelated-preemptive": _crowded_and_tight,
}
