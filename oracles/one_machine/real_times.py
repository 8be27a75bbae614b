"""One machine in Z3, over real times."""

from __future__ import annotations

from itertools import combinations, pairwise
from typing import NamedTuple

import z3

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import OutOfScopeError
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Infinity, ratio
from schedproof.model.schedule import Piece, tidy
from schedproof.oracles.modelling.scope import require_at_most
from schedproof.oracles.modelling.z3_tools import Term, constant, minimise, satisfy, value_of


class _Times(NamedTuple):
    start: Term
    end: Term


def solve(instance: Instance, clock: Clock) -> Answer:
    """Minimise the largest cost over the start and end times that the definition allows."""
    preemptive = instance.definition.preemptive
    require_at_most("Z3", len(instance), 7 if preemptive else 10, "jobs")
    jobs, worst = instance.jobs, z3.Real("worst")
    span = {job.id: _Times(*z3.Reals(f"start{k} end{k}")) for k, job in enumerate(jobs)}
    rules, pieces = (_interruptible if preemptive else _uninterrupted)(instance, span)
    for job in jobs:
        rules.append(span[job.id].start >= constant(job.release))
        if job.deadline is not None:
            rules.append(span[job.id].end <= constant(job.deadline))
    for arc in instance.precedences:
        rules.append(span[arc.before].end + constant(arc.delay or 0) <= span[arc.after].start)
    counted = [job for job in jobs if not isinstance(job.tail, Infinity)]
    rules += [cost_term(job, span[job.id].end) <= worst for job in counted]
    model = minimise(rules, worst, clock) if counted else satisfy(rules, clock)
    if model is None:
        return Answer("infeasible")
    found = [
        Piece(job.id, 0, value_of(model, times.start), value_of(model, times.end))
        for job in jobs
        for times in pieces[job.id]
        if not job.duration or value_of(model, times.end - times.start)
    ]
    return decided(value_of(model, worst) if counted else -INFINITY, tidy(found))


def cost_term(job: Job, end: Term) -> Term:
    """Return the cost of a job that counts, ending at a symbolic time."""
    if job.cost is None and not isinstance(job.tail, Infinity):
        return end + constant(job.tail)
    if not isinstance(job.cost, PiecewiseLinear):
        raise OutOfScopeError("the Z3 oracle needs breakpoints, and this cost is a function")
    term = constant(job.cost.points[0][1])
    for index, ((left, low), (right, high)) in enumerate(pairwise(job.cost.points)):
        line = constant(low) + constant(ratio(high - low, right - left)) * (end - constant(left))
        term = z3.If(end >= constant(left), line, term) if index else line
    return term


def _uninterrupted(
    instance: Instance, span: dict[str, _Times]
) -> tuple[list[Term], dict[str, list[_Times]]]:
    rules = [
        span[job.id].end == span[job.id].start + constant(job.duration) for job in instance.jobs
    ]
    busy = [span[job.id] for job in instance.jobs if job.duration]
    rules += [z3.Or(a.end <= b.start, b.end <= a.start) for a, b in combinations(busy, 2)]
    return rules, {name: [times] for name, times in span.items()}


def _interruptible(
    instance: Instance, span: dict[str, _Times]
) -> tuple[list[Term], dict[str, list[_Times]]]:
    """Give each job one piece, possibly empty, from each release date to the next.

    Nothing is lost: between two releases, regrouping the work in the order in which the jobs
    finish delays no end and breaks no arc.
    """
    dates = [constant(date) for date in sorted({job.release for job in instance.jobs})]
    rules, pieces = [], {}
    for k, job in enumerate(instance.jobs):
        whole = span[job.id]
        pieces[job.id] = [whole]
        if not job.duration:
            rules.append(whole.start == whole.end)
            continue
        pieces[job.id] = [_Times(*z3.Reals(f"from{k}_{i} to{k}_{i}")) for i in range(len(dates))]
        rules.append(sum(end - start for start, end in pieces[job.id]) == constant(job.duration))
        for index, (start, end) in enumerate(pieces[job.id]):
            rules += [dates[index] <= start, start <= end]
            rules += [end <= date for date in dates[index + 1 : index + 2]]
            rules.append(z3.Implies(start < end, z3.And(whole.start <= start, end <= whole.end)))
    for a, b in combinations([pieces[job.id] for job in instance.jobs if job.duration], 2):
        a_first = [mine.end <= theirs.start for mine, theirs in zip(a, b, strict=True)]
        b_first = [theirs.end <= mine.start for mine, theirs in zip(a, b, strict=True)]
        rules.append(z3.Or(z3.And(a_first), z3.And(b_first)))
    return rules, pieces
