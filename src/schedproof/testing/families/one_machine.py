"""Deadlines at the edge of feasibility on one machine."""

from graphlib import TopologicalSorter

from schedproof.model.numbers import Number
from schedproof.testing.dice import Dice, one_in
from schedproof.testing.drafts import Draft


def _tight_deadlines(dice: Dice, draft: Draft) -> None:
    """Move the deadlines to the ends of one schedule, and at times one of them a unit earlier.

    Large instances always get this, as independent deadlines would hardly ever be feasible.
    """
    if len(draft.jobs) <= 12 and not one_in(dice, 2):
        return
    time: Number = 0
    bound = []
    for job in (draft.jobs[index] for index in _order(draft)):
        time = max(time, job.release) + (job.duration or 0)
        if job.deadline is not None:
            job.deadline = time
            bound.append(job)
    if bound and one_in(dice, 3):
        job = bound[dice.integer(0, len(bound) - 1)]
        job.deadline = (job.deadline or 0) - 1


def _order(draft: Draft) -> list[int]:
    """Order the jobs by release, as far as the arcs allow."""
    sorter = TopologicalSorter[int](dict.fromkeys(range(len(draft.jobs)), ()))
    for before, after, _ in draft.arcs:
        sorter.add(after, before)
    sorter.prepare()
    order: list[int] = []
    while sorter.is_active():
        ready = sorted(sorter.get_ready(), key=lambda index: draft.jobs[index].release)
        sorter.done(*ready)
        order += ready
    return order


ADAPTERS = dict.fromkeys(("deadlines", "rpq-deadlines", "preemptive-deadlines"), _tight_deadlines)
