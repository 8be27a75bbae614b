"""The kinds that speak of resources: `single-job`, `energy`, `resource-proof` and `adjustments`."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import TypeAlias, cast

from schedproof.checker.reading import read_number
from schedproof.checker.resources import steps as rules
from schedproof.checker.resources.energy import read_resource
from schedproof.checker.resources.forced_work import demand_of
from schedproof.checker.resources.resource_proof import Replay
from schedproof.checker.resources.steps import Step, View, counted_demands, tails_before
from schedproof.display.walkthrough.phrases import (
    Lines,
    Remark,
    added_up,
    at,
    called,
    job_name,
    named_jobs,
    rows,
    stated_bound,
    supposing,
    together,
    with_windows,
)
from schedproof.display.wording import counted
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import Infinity, Number, ratio, text
from schedproof.model.shop import Subject, heads_and_tails

_Names: TypeAlias = Sequence[str] | None  # of the resources, where numbers would mislead
_SHARES = Remark(
    "Of a resource in k shares, a demand e takes the largest whole number below "
    "e (k + 1) / capacity. Whatever fits in the resource fits in its shares."
)


def single_job(subject: Subject, certificate: Certificate) -> Lines:
    """Follow the arcs that give the job its head and its tail: the critical path."""
    columns, (heads, tails) = subject.columns, heads_and_tails(subject.columns)
    duration, arcs = columns.duration, list(zip(columns.before, columns.after, strict=True))
    earlier = {b: a for a, b in arcs if heads[a] + duration[a] == heads[b]}
    later = {a: b for a, b in arcs if columns.counted[b] and tails[a] == duration[b] + tails[b]}
    path = named_jobs(subject, [certificate["job"]])
    while path[-1] in earlier:
        path.append(earlier[path[-1]])
    path.reverse()
    while path[-1] in later:
        path.append(later[path[-1]])
    if len(path) > 1:
        yield Remark("On this critical path, each waits for the one before.")
    for job in path:
        tail = f" Its tail is {at(subject, tails[job])}." * (job == path[-1] and tails[job] != 0)
        yield (
            f"{job_name(subject, job)} starts at {at(subject, heads[job])} or later, and takes "
            f"{at(subject, duration[job])}.{tail}"
        )


def energy(subject: Subject, certificate: Certificate, names: _Names) -> Lines:
    number, machines = certificate["resource"], certificate["machines"]
    _, jobs, demands = read_resource(subject, number, machines, "resource")
    columns, (heads, tails) = subject.columns, heads_and_tails(subject.columns)
    opening, margin = (
        read_number(certificate[end], end) * columns.scale for end in ("head", "tail")
    )
    late = f", nor in the last {at(subject, margin)}" * (margin != 0)
    where = _resource(names, number, machines)
    yield Remark(f"Count the work on {where} that cannot run before {at(subject, opening)}{late}.")
    if machines:
        yield _SHARES
    for job, demand in zip(jobs, demands, strict=True):
        duration = columns.duration[job]
        inside = duration - max(0, opening - heads[job]) - max(0, margin - tails[job])
        if demand and inside > 0 and columns.counted[job]:
            head, tail, rate = at(subject, heads[job]), at(subject, tails[job]), text(demand)
            yield (
                f"{job_name(subject, job)} has the head {head}, takes {at(subject, duration)} and "
                f"has the tail {tail}, so {at(subject, inside)} of it counts"
                f"{f', at a demand of {rate}' * (demand != 1)}."
            )


def resource_proof(subject: Subject, certificate: Certificate, names: _Names) -> Lines:
    bound, scale = stated_bound(certificate), subject.columns.scale
    below = None if isinstance(bound, Infinity) else ratio(ceil(bound * scale) - 1, scale)
    return _Telling(subject, below, names).lines(
        supposing(subject, bound), rows(certificate, "steps")
    )


def adjustments(subject: Subject, certificate: Certificate, upper: Number) -> Lines:
    premise = f"Suppose that the makespan is at most {text(upper)}."
    return _Telling(subject, upper, None).lines(premise, rows(certificate, "steps"))


def _resource(names: _Names, number: object, machines: object) -> str:
    name = f"resource {number}" if names is None else names[cast("int", number)]
    return name + f" in {counted(cast('int', machines), 'share')}" * bool(machines)


class _Telling(Replay):
    """The checker's replay, which says each step before it takes it."""

    def __init__(self, subject: Subject, makespan: Number | None, names: _Names) -> None:
        super().__init__(subject, makespan)
        self._names = names

    def lines(self, premise: str, steps: Sequence[Sequence[object]]) -> Lines:
        ids = self.subject.ids
        yield with_windows(premise, [f"{called(ids[j])} {self._span(j)}" for j in range(len(ids))])
        if any(step[-3] for step in steps if step[0] == "overload" or len(step) == 8):
            yield _SHARES
        forks = self.branch.forks.step
        for raw in steps:
            step, fork = self.read(raw, "step"), forks[-1] if forks else None
            yield self._say(step)
            self.take(raw)
            if step.rule < rules.OVERLOAD or fork is None:
                continue
            if self.steps[fork].rule == rules.SUPPOSE:
                lemma = len(self.branch.lemmas) - 1
                yield Remark(f"So what step {fork + 1} supposed is false. That is nogood {lemma}.")
            else:
                other = self._fact(*self.steps[fork][1:4])
                yield Remark(f"The other case of step {fork + 1}: {other}.")

    def _say(self, step: Step) -> str:
        rule, side, job, time = step[:4]
        ids, duration = self.subject.ids, self.project.duration
        match rule:
            case rules.EMPTY:
                own = f"{called(ids[job])} ({self._at(duration[job])})"
                return f"{own} does not fit in its window {self._span(job)}: a contradiction."
            case rules.OVERLOAD:
                return f"{self._load(step)}: a contradiction."
            case rules.KNOWN:
                return f"Nogood {step.number} has ruled out these bounds: a contradiction."
            case rules.SUPPOSE:
                return f"Suppose that {' and '.join(self._fact(*each) for each in step.bounds)}."
            case rules.SHIFT:
                jobs = together([ids[kept] for kept in step.jobs])
                return (
                    f"Keep only {jobs}, each moved as {'late' if side else 'early'} as it can go."
                )
        name, fact = job_name(self.subject, job), self._fact(side, job, time)
        if rule == rules.SPLIT:
            first = self._fact(1 - side, job, 1 - time - duration[job])
            return f"Either {first}, or {fact}. Take the first case."
        if rule == rules.ARC:
            other = (self.project.after if side else self.project.before)[step.number]
            cause = (
                f"{name} {'precedes' if side else 'follows'} {called(ids[other])} "
                f"({self._at(duration[other])}), whose window is {self._span(other)}"
            )
        elif rule in (rules.WAIT, rules.IDLE):
            cause = f"At the {'end' if side else 'start'} of its window, nothing holds {name} back"
            cause += f" from moving {'later' if side else 'earlier'}"
        else:
            cause = self._load(step)
        return f"{cause}, so {fact}."

    def _load(self, step: Step) -> str:
        """Say what the other jobs must do in a step's window."""
        rule, side, job, _, number, machines, a, b, *_ = step
        resource = read_resource(self.subject, number, machines, "step")
        head, tail, duration = self.bounds[side], self.bounds[1 - side], self.project.duration
        view, capacity = View(duration, head, tail, self.branch.shift.kept), resource.capacity
        amounts = zip(resource.jobs, counted_demands(resource, view, step), strict=True)
        demand = {j: e for j, e in amounts if e}
        own = demand_of(resource, duration, job) if rule <= rules.BESIDE else 0
        name, where = job_name(self.subject, job), _resource(self._names, number, machines)
        opening = "On"
        if rule == rules.ANCESTORS:
            tail, opening = tails_before(self.project, view, step), "Otherwise, by the arcs, on"
        if rule in (rules.FIRST, rules.BESIDE):
            opening = f"Unless {name} {'precedes' if side else 'follows'} one of them, on"
        if rule == rules.BESIDE:
            rival = max(demand, key=demand.__getitem__, default=job)
            if demand and own + demand[rival] > capacity:
                pair, need = f"{name} and {job_name(self.subject, rival)}", own + demand[rival]
                return f"{pair} together need {text(need)} of {where}, which has {text(capacity)}"
        inside = {
            j: e * min(b - a, duration[j], head[j] + duration[j] - a, b + tail[j] + duration[j])
            for j, e in demand.items()
        }
        works = {self.subject.ids[j]: work for j, work in inside.items() if work > 0}
        window = ", ".join(map(self._at, (-b, -a) if side else (a, b)))
        words = (
            f"{opening} {where} the window [{window}] has room for "
            f"{self._at(capacity * (b - a))}, and must hold {added_up(works, self._at)}"
        )
        if own:
            words += (
                f" beside {name}, which takes {self._at(duration[job])} at a demand of {text(own)}"
            )
        return words

    def _fact(self, side: int, job: int, time: int) -> str:
        limit = f"ends by {self._at(-time)}" if side else f"starts at {self._at(time)} or later"
        return f"{job_name(self.subject, job)} {limit}"

    def _span(self, job: int) -> str:
        return f"[{self._at(self.bounds[0][job])}, {self._at(-self.bounds[1][job])}]"

    def _at(self, scaled: Number) -> str:
        return text(ratio(scaled, self.scale))
