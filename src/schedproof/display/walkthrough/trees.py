"""The kind `proof-tree` on one machine, with or without delays."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from schedproof.checker.delays.network import lags
from schedproof.checker.delays.proof_tree import read_any_step
from schedproof.checker.delays.replay import advance, first_search, next_branch
from schedproof.checker.one_machine.proof_tree import target_of
from schedproof.checker.one_machine.replay import NO_JOB
from schedproof.checker.reading import positions, read_number
from schedproof.display.walkthrough.phrases import (
    Lines,
    Remark,
    added_up,
    at,
    called,
    job_name,
    rows,
    stated_bound,
    supposing,
    with_windows,
)
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, Number, simplest


class Graph:
    """The checker's replay, one step at a time."""

    def __init__(self, instance: Instance, bound: Extended) -> None:
        self.instance, self.known = instance, positions(instance)
        self.search = first_search(instance.columns, target_of(instance, bound))
        self.duration, self.opens, self.closes = self.search.windows[:3]

    @property
    def pending(self) -> list[tuple[int, int, int, Number, int | None]]:
        """Each branch to come: its changes and arcs, its job, and that job's opening and leader."""
        _, _, (changes, job, opens), arcs, leader = self.search
        leaders = [None if other == NO_JOB else other for other in leader]
        return list(zip(changes, arcs, job, opens, leaders, strict=True))

    def next_branch(self) -> None:
        next_branch(self.search)

    def lags(self, job: int, forwards: bool) -> dict[int, int]:
        onward, back, delay = self.search.network
        found = lags(onward if forwards else back, delay, self.duration, job)
        return {other: lag for other, lag in enumerate(found) if lag >= 0}

    def take(self, step: Sequence[object]) -> None:
        advance(self.search, *read_any_step(self.instance, step, "step", self.known), 0)


def proof_tree(instance: Instance, certificate: Certificate) -> Lines:
    """Without arcs, the checker's replay for delays is that of one machine."""
    graph = Graph(instance, stated_bound(certificate))
    windows = [f"{called(name)} {_window(graph, job)}" for job, name in enumerate(instance.ids)]
    yield with_windows(supposing(instance, stated_bound(certificate)), windows)
    forks: list[int] = []
    for number, step in enumerate(rows(certificate, "steps"), 1):
        cause = _cause(graph, step)
        graph.take(step)
        yield cause + _effect(graph, step)
        if step[0] in ("split", "order"):
            forks.append(number)
        elif step[0] in ("overload", "empty") and forks:
            _, _, job, opens, predecessor = graph.pending[-1]
            other = f"starts at {at(instance, opens)} or later"
            if predecessor is not None:
                other = f"follows {job_name(instance, predecessor)}"
            graph.next_branch()
            yield Remark(
                f"The other case of step {forks.pop()}: {job_name(instance, job)} {other}."
            )


def _cause(graph: Graph, step: Sequence[object]) -> str:
    """Say what a step sees, ahead of taking it."""
    instance, rule = graph.instance, step[0]
    if rule == "overload":
        start, end = _times(graph, step[1:])
        return f"{_crowd(graph, start, end, None)}, which is only {at(instance, end - start)} long"
    name, job = called(step[1]), graph.known[str(step[1])]
    own = f"{name} ({at(instance, graph.duration[job])})"
    if rule == "empty":
        return f"{own} does not fit in its window {_window(graph, job)}"
    if rule == "order":
        return f"Either {name} comes before {called(step[2])}, or after it. Take the first case"
    if rule in ("follows", "precedes"):
        return _along_arcs(graph, job, *_times(graph, step[2:]), forwards=rule == "precedes")
    start, end, *pivot = _times(graph, step[2:])
    words = f"{_crowd(graph, start, end, job)}, which leaves no room for {own}"
    if rule == "split":
        return f"{words}. It comes before them all, or after. Take the first case"
    part = (pivot[0], end) if rule == "after" else (start, pivot[0])
    words += f". It comes {rule} them"
    return words if part == (start, end) else f"{words}, and {_crowd(graph, *part, job)}"


def _effect(graph: Graph, step: Sequence[object]) -> str:
    if step[0] in ("overload", "empty"):
        return ": a contradiction."
    job = graph.known[str(step[1])]
    if step[0] in ("after", "follows"):
        return f", so {called(step[1])} starts at {at(graph.instance, graph.opens[job])} or later."
    if step[0] == "order":
        return "."
    return f", so {called(step[1])} ends by {at(graph.instance, graph.closes[job])}."


def _crowd(graph: Graph, start: Number, end: Number, without: int | None) -> str:
    jobs = [
        job
        for job, work in enumerate(graph.duration)
        if work and job != without and graph.opens[job] >= start and graph.closes[job] <= end
    ]
    window = f"[{at(graph.instance, start)}, {at(graph.instance, end)}]"
    return f"{_work(graph, jobs)} must lie in {window}"


def _along_arcs(graph: Graph, job: int, time: Number, least: Number, *, forwards: bool) -> str:
    jobs = [
        other
        for other, lag in graph.lags(job, forwards).items()
        if lag >= least
        and (graph.closes[other] <= time if forwards else graph.opens[other] >= time)
    ]
    name, limit, lag = (
        job_name(graph.instance, job),
        at(graph.instance, time),
        at(graph.instance, least),
    )
    if forwards:
        return f"{_work(graph, jobs)} must end by {limit}, and start at least {lag} after {name}"
    return f"{_work(graph, jobs)} must start from {limit} on, and end at least {lag} before {name}"


def _work(graph: Graph, jobs: Sequence[int]) -> str:
    works = {graph.instance.ids[job]: graph.duration[job] for job in jobs}
    return added_up(works, partial(at, graph.instance))


def _times(graph: Graph, written: Sequence[object]) -> list[Number]:
    return [simplest(read_number(time, "step") * graph.instance.columns.scale) for time in written]


def _window(graph: Graph, job: int) -> str:
    return f"[{at(graph.instance, graph.opens[job])}, {at(graph.instance, graph.closes[job])}]"
