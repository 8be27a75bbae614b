"""Tails and deadlines as one minimax cost (Sourd and Nuijten, section 2.1)."""

from __future__ import annotations

from dataclasses import dataclass

from schedproof.model.costs import Cost, PiecewiseLinear
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Infinity, Number

_MINIMAX_FORMS = {
    "deadlines": "max-cost",
    "preemptive-rpq": "preemptive-max-cost",
    "preemptive-deadlines": "preemptive-max-cost",
    "unit-deadlines": "unit-max-cost",
}


@dataclass(frozen=True)
class _TailCost:
    tail: Extended
    deadline: Number | None

    def __call__(self, end: Number) -> Extended:
        return INFINITY if self.deadline is not None and end > self.deadline else end + self.tail


def end_cost(job: Job) -> Cost:
    """Return what it costs for a job to end at a time: its `cost`, or else end + tail.

    Past a deadline the cost is a true +inf. The paper's constant max(deadline + tail) can equal
    the cost of a punctual job, and then hides a missed deadline.
    """
    return job.cost or _TailCost(job.tail, job.deadline)


def to_max_cost(instance: Instance) -> Instance:
    """Restate an instance with tails and deadlines as an fmax instance with the same optimum.

    Jobs with a deadline or a tail of -inf get Python functions as costs, which files cannot hold.

    >>> to_max_cost(Instance("deadlines", [Job("a", 2, tail=1, deadline=4)])).jobs[0].cost(5)
    INFINITY
    """
    if instance.problem not in _MINIMAX_FORMS:
        raise InputError(
            f"{instance.problem} has no fmax form in the catalog; these do: "
            + ", ".join(_MINIMAX_FORMS)
        )
    costs = [
        end_cost(job)
        if job.deadline is not None or isinstance(job.tail, Infinity)
        else PiecewiseLinear([(0, job.tail), (1, job.tail + 1)])
        for job in instance.jobs
    ]
    return altered(instance, _MINIMAX_FORMS[instance.problem], tail=None, deadline=None, cost=costs)
