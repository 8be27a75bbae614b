"""The kinds that speak of resources: `single-job`, `energy`, `resource-proof` and `adjustments`."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import TypeAlias, cast

from schedproof.checker.reading import read_list, read_number
from schedproof.checker.resources.energy import read_resource
from schedproof.checker.resources.resource_proof import Replay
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
        yield with_windows(
            premise, [f"{called(ids[j])} {self._window(j)}" for j in range(len(ids))]
        )
        if any(step[-3] for step in steps if step[0] == "overload" or len(step) == 8):
            yield _SHARES
        forks: list[int] = []
        for number, (rule, *words) in enumerate(steps, 1):
            yield self._say(str(rule), words)
            self._follows(str(rule), words, "step")
            if rule in ("split", "suppose"):
                forks.append(number)
            elif rule in ("overload", "empty", "known") and forks:
                branch, fork = self._pending[-1], forks.pop()
                self._next_branch()
                if branch.supposed:
                    lemma = len(self._lemmas) - 1
                    yield Remark(f"So what step {fork} supposed is false. That is nogood {lemma}.")
                else:
                    (((side, job), time),) = branch.bounds.items()
                    yield Remark(f"The other case of step {fork}: {self._fact(side, job, time)}.")

    def _say(self, rule: str, words: Sequence[object]) -> str:
        match rule:
            case "empty":
                job = self._job(words[0], "step")
                own = f"{called(words[0])} ({self._at(self.duration[job])})"
                return f"{own} does not fit in its window {self._window(job)}: a contradiction."
            case "overload":
                return f"{self._load(rule, 0, -1, 0, words)}: a contradiction."
            case "known":
                return f"Nogood {words[0]} has ruled out these bounds: a contradiction."
            case "suppose":
                bounds = (self._bound(read_list(row, ""), "") for row in read_list(words[0], ""))
                return f"Suppose that {' and '.join(self._fact(*bound) for bound in bounds)}."
            case "shift":
                jobs, way = together(list(map(str, read_list(words[1], "")))), words[0] == "from"
                return f"Keep only {jobs}, each moved as {'early' if way else 'late'} as it can go."
        side, job, time = self._bound(words, "step")
        name, fact = job_name(self.subject, job), self._fact(side, job, time)
        if rule == "split":
            first = self._fact(1 - side, job, 1 - time - self.duration[job])
            return f"Either {first}, or {fact}. Take the first case."
        if rule == "arc":
            other = self._job(words[3], "step")
            cause = (
                f"{name} {'precedes' if side else 'follows'} {called(words[3])} "
                f"({self._at(self.duration[other])}), whose window is {self._window(other)}"
            )
        elif rule in ("wait", "idle"):
            cause = f"At the {'end' if side else 'start'} of its window, nothing holds {name} back"
            cause += f" from moving {'later' if side else 'earlier'}"
        else:
            cause = self._load(rule, side, job, time, words[3:])
        return f"{cause}, so {fact}."

    def _load(self, rule: str, side: int, job: int, time: int, witness: Sequence[object]) -> str:
        """Say what the other jobs must do in a step's window."""
        capacity, demand = self._demands(witness[0], witness[1], "step")
        a, b = sorted(self._time(value, side, "step") for value in witness[2:])
        head, tail, duration = self.bounds[side], self.bounds[1 - side], self.duration
        name, opening, own = job_name(self.subject, job), "On", 0
        if rule == "ancestors":
            tail, opening = self._tails_before(side, job, time - 1), "Otherwise, by the arcs, on"
        elif rule != "overload":
            own = demand.pop(job, 0)
        if rule in ("first", "beside"):
            demand = {j: e for j, e in demand.items() if head[j] + duration[j] >= time}
            opening = f"Unless {name} {'precedes' if side else 'follows'} one of them, on"
        if rule == "beside":
            demand = {
                j: e
                for j, e in demand.items()
                if -tail[j] - duration[j] < head[job] + duration[job]
            }
            rival = max(demand, key=demand.__getitem__, default=job)
            if demand and own + demand[rival] > capacity:
                pair, need = f"{name} and {job_name(self.subject, rival)}", own + demand[rival]
                where = _resource(self._names, *witness[:2])
                return f"{pair} together need {text(need)} of {where}, which has {text(capacity)}"
        inside = {
            j: e * min(b - a, duration[j], head[j] + duration[j] - a, b + tail[j] + duration[j])
            for j, e in demand.items()
        }
        works = {self.subject.ids[j]: work for j, work in inside.items() if work > 0}
        window = ", ".join(map(self._at, (-b, -a) if side else (a, b)))
        words = (
            f"{opening} {_resource(self._names, *witness[:2])} the window [{window}] has room for "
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

    def _window(self, job: int) -> str:
        return f"[{self._at(self.bounds[0][job])}, {self._at(-self.bounds[1][job])}]"

    def _at(self, scaled: Number) -> str:
        return text(ratio(scaled, self.scale))
