"""The kind `proof-tree` on one machine, with or without delays."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from schedproof.checker.delays.proof_tree import Graph, take_step
from schedproof.checker.reading import read_number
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
from schedproof.model.numbers import Number, simplest


def proof_tree(instance: Instance, certificate: Certificate) -> Lines:
    """Without arcs, the checker's replay for delays is that of one machine."""
    graph = Graph(instance, stated_bound(certificate))
    windows = [f"{called(name)} {_window(graph, job)}" for job, name in enumerate(instance.ids)]
    yield with_windows(supposing(instance, stated_bound(certificate)), windows)
    forks: list[int] = []
    for number, step in enumerate(rows(certificate, "steps"), 1):
        cause = _cause(graph, step)
        take_step(graph, step, "step")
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
