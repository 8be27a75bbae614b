"""Crowded parallel machines, with deadlines at the edge of feasibility."""

from collections.abc import Sequence
from math import ceil

from schedproof.model.instance import Instance, assemble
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


def _instance(problem: str, machines: int | None = None, **fields: Sequence[object]) -> Instance:
    speeds = fields.pop("speeds", None)
    return assemble(problem, fields, (), {"machines": machines, "speeds": speeds})


HARD = {
    # The job that is cheapest in the last slot of its block must take an earlier one.
    "unit-max-cost": [
        _instance("unit-max-cost", 1, release=[0, 1], cost=[[(0, 0)], [(0, 0), (1, 1)]])
    ],
    # The earliest deadline first gives 5, and the largest tail first misses a deadline.
    "unit-deadlines": [
        _instance("unit-deadlines", 1, deadline=[1, 3, 4], tail=[0, 0, 2]),
    ],
    "identical-preemptive": [
        # The optimum, 3/2, is no release or deadline plus a tail.
        _instance("identical-preemptive", 2, duration=[1, 1, 1]),
        # Infeasible, though no interval holds more work than the machines can do.
        _instance("identical-preemptive", 2, duration=[1, 1, 2], deadline=[1, 1, 2]),
    ],
    # The two long jobs decide, and neither one job nor all the work does.
    "uniform-preemptive": [_instance("uniform-preemptive", duration=[6, 6, 1], speeds=[3, 1, 1])],
    "unrelated-preemptive": [
        _instance("unrelated-preemptive", durations=[[1, 2], [1, 2]]),
        # Limits on the machines alone would let the job run on both at once.
        _instance("unrelated-preemptive", durations=[[2, 2]]),
    ],
}
ADAPTERS = {
    "unit-max-cost": _crowd,
    "unit-deadlines": _crowded_and_tight,
    "identical-preemptive": _crowded_and_tight,
    "uniform-preemptive": _crowded_and_tight,
    "unrelated-preemptive": _crowded_and_tight,
}
