"""Shops and projects in Z3, over real starts and ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import z3

from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Infinity
from schedproof.oracles.modelling.scope import require_at_most
from schedproof.oracles.modelling.z3_tools import Term, constant, minimise, satisfy, value_of
from schedproof.oracles.shops.tasks import Task, answer_of, arcs_of, is_sum, tasks_of


class _Span(NamedTuple):
    task: Task
    start: Term
    end: Term
    on: Mapping[int | None, Term]


def solve(instance: Instance, clock: Clock) -> Answer:
    """State each rule of the definition, and minimise."""
    tasks = tasks_of(instance)
    if is_sum(instance):
        require_at_most("Z3", len(instance), 8, "jobs in a sum")
    require_at_most("Z3", len(tasks), 36 if instance.columns.routes else 12, "operations")
    spans = [
        _Span(
            task,
            z3.Real(f"start{k}"),
            z3.Real(f"end{k}"),
            {machine: z3.Bool(f"on{k}_{way}") for way, machine in enumerate(task.durations)},
        )
        for k, task in enumerate(tasks)
    ]
    rules = [*_own_rules(spans), *_order_rules(instance, spans), *_sharing_rules(instance, spans)]
    total, bounds = _objective(instance, spans)
    model = minimise(rules + bounds, total, clock) if bounds else satisfy(rules, clock)
    if model is None:
        return Answer("infeasible")
    spots = [
        (
            next(m for m, on in span.on.items() if z3.is_true(model.eval(on))),
            value_of(model, span.start),
        )
        for span in spans
    ]
    return answer_of(instance, tasks, spots)


def _own_rules(spans: Sequence[_Span]) -> Iterator[Term]:
    for (_, job, durations), start, end, on in spans:
        yield z3.Or(*on.values())
        for machine, duration in durations.items():
            yield z3.Implies(on[machine], end == start + constant(duration))
        yield start >= constant(job.release)
        if job.deadline is not None:
            yield end <= constant(job.deadline)


def _order_rules(instance: Instance, spans: Sequence[_Span]) -> Iterator[Term]:
    named = {span.task.name: span for span in spans}
    for before, after, delay in arcs_of(instance, [span.task for span in spans]):
        yield named[before].end + constant(delay) <= named[after].start
    if "prmu" in instance.definition.parsed.features:
        routes = [[span for span in spans if span.task.job is job] for job in instance.jobs]
        for first, second in combinations(routes, 2):
            pairs = list(zip(first, second, strict=True))
            ahead = [z3.And([a.end <= b.start for a, b in pairs])]
            yield z3.Or(*ahead, z3.And([b.end <= a.start for a, b in pairs]))


def _sharing_rules(instance: Instance, spans: Sequence[_Span]) -> Iterator[Term]:
    """A load can only rise as a task starts, so it is limited there."""
    for resource, capacity in enumerate(instance.capacities or ()):
        for time in (span.start for span in spans):
            load = [
                z3.If(z3.And(start <= time, time < end), constant(task.job.demands[resource]), 0)
                for task, start, end, _ in spans
                if task.job.demands
            ]
            yield z3.Sum(load) <= constant(capacity)
    for a, b in combinations(spans, 2):
        apart = z3.Or(a.end <= b.start, b.end <= a.start, a.start == a.end, b.start == b.end)
        if a.task.job is b.task.job:
            yield apart
        for machine in a.on:
            if machine is not None and machine in b.on:
                yield z3.Implies(z3.And(a.on[machine], b.on[machine]), apart)


def _objective(instance: Instance, spans: Sequence[_Span]) -> tuple[Term, list[Term]]:
    """Return what to minimise, and its lower limits. There are none if no job counts."""
    objective = instance.definition.parsed.objective
    worst = z3.Real("worst")
    shares = {job.id: z3.Real(f"cost{k}") for k, job in enumerate(instance.jobs)}
    limits = [worst >= 0] if objective == "tmax" else []
    for (_, job, _), _, end, _ in spans:
        share = shares[job.id] if is_sum(instance) else worst
        limits += [share >= cost for cost in _costs(objective, job, end)]
    return z3.Sum(list(shares.values())) if is_sum(instance) else worst, limits


def _costs(objective: str, job: Job, end: Term) -> list[Term]:
    """Return terms whose largest is the job's cost, if it ends at `end`."""
    weight, lateness = constant(job.weight), end - constant(job.due or 0)
    if objective == "sumwc":
        return [weight * end]
    if objective == "sumwt":
        return [weight * lateness, constant(0)]
    if objective == "sumwu":
        return [z3.If(lateness > 0, weight, 0)]
    return [] if isinstance(job.tail, Infinity) else [lateness + constant(job.tail)]
