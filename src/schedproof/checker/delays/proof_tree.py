"""Replaying a branch-and-bound proof for one machine with precedence delays.

The windows are those of `proof_tree`, first narrowed along the arcs, and its four steps stay. The
lag from one job to another is the longest that a path of arcs puts between the end of the first
and the start of the second.

- ["order", c, k] needs two jobs of positive duration. The branch with an arc from c to k comes
  next, and after it the branch with an arc from k to c.
- ["follows", c, a, d] needs jobs that open at a or later and have a lag of at least d to c. With W
  for their work, c starts at a + W + d or later.
- ["precedes", c, b, d] is its mirror image: c ends by b - W - d.
- ["empty", c] closes a branch: the window of c is shorter than its duration, which may be 0.

Each step costs O(n + arcs).
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.evidence import BreachError, Proof, RejectionError
from schedproof.checker.one_machine.proof_tree import (
    STEP_LENGTHS,
    read_step,
    step_breach,
    target_of,
)
from schedproof.checker.one_machine.replay import Branches, apply_step, first_windows, narrow, undo
from schedproof.checker.reading import (
    fields,
    malformed,
    positions,
    read_extended,
    read_job,
    read_list,
    read_number,
)
from schedproof.checker.reasons import ruled_out, show_time
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, Number, simplest

_ARC_STEPS = {"order": 3, "follows": 4, "precedes": 4, "empty": 2}


class _Branch(NamedTuple):
    """A branch still to come: the state to return to, and what it then assumes of `job`."""

    changes: int
    arcs: int
    job: int
    opens: Number
    predecessor: int | None


class Graph:
    """The windows and the arcs on the current branch, and the branches still to come."""

    def __init__(self, instance: Instance, bound: Extended) -> None:
        self.instance, columns, self.known = instance, instance.columns, positions(instance)
        self.windows = first_windows(columns, target_of(instance, bound))
        self.duration, self.opens, self.closes = self.windows[:3]
        self.entering: list[list[tuple[int, int]]] = [[] for _ in self.duration]
        self.leaving: list[list[tuple[int, int]]] = [[] for _ in self.duration]
        self.arcs: list[tuple[int, int]] = []
        self.pending: list[_Branch] = []
        given = list(zip(columns.before, columns.after, columns.delay, strict=True))
        for before, after, delay in given:
            self.link(before, after, delay)
            ready = self.opens[before] + self.duration[before] + delay
            self.opens[after] = max(self.opens[after], ready)
        for before, after, delay in reversed(given):
            due = self.closes[after] - self.duration[after] - delay
            self.closes[before] = min(self.closes[before], due)

    def link(self, before: int, after: int, delay: int) -> None:
        self.arcs.append((before, after))
        self.entering[after].append((before, delay))
        self.leaving[before].append((after, delay))

    def next_branch(self) -> None:
        changes, arcs, job, opens, predecessor = self.pending.pop()
        undo(self.windows, changes)
        while len(self.arcs) > arcs:
            before, after = self.arcs.pop()
            del self.leaving[before][-1], self.entering[after][-1]
        narrow(self.windows, job, opens, self.closes[job])
        if predecessor is not None:
            self.link(predecessor, job, 0)

    def lags(self, job: int, forwards: bool) -> dict[int, int]:
        """Return the lags from a job, or to it. A cycle of added arcs only leaves some out."""
        onward, back = (self.leaving, self.entering) if forwards else (self.entering, self.leaving)
        waiting = list(map(len, back))
        ready = [node for node, count in enumerate(waiting) if not count]
        lag: dict[int, int] = {}
        for node in ready:
            through = lag[node] + self.duration[node] if node in lag else 0 if node == job else None
            for other, delay in onward[node]:
                if through is not None and through + delay > lag.get(other, -1):
                    lag[other] = through + delay
                waiting[other] -= 1
                if not waiting[other]:
                    ready.append(other)
        return lag


def delay_proof_tree(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` by replaying `steps`, as the module's docstring defines them."""
    raw_bound, raw_steps = fields(certificate, "bound", "steps")
    bound, steps = read_extended(raw_bound, "bound"), read_list(raw_steps, "steps")
    graph, closed, leaves = Graph(instance, bound), False, 0
    for number, raw_step in enumerate(steps, 1):
        place = f"step {number}"
        if closed:
            raise malformed(place, "follows the end of the proof")
        step = read_list(raw_step, place)
        try:
            take_step(graph, step, place)
        except BreachError as breach:
            detail = f"{place} ({step[0]}): {step_breach(instance, breach)}"
            raise RejectionError("proof step", detail) from None
        except RejectionError as error:
            where = f"{place} ({step[0]}): " if error.rule == "proof step" else ""
            raise RejectionError(error.rule, where + error.detail) from None
        if step[0] in ("overload", "empty"):
            leaves, closed = leaves + 1, not graph.pending
            if graph.pending:
                graph.next_branch()
    if not closed:
        raise RejectionError(
            "open branch", f"{len(graph.pending) + 1} left after step {len(steps)}"
        )
    return Proof(bound, ruled_out(bound, len(steps), leaves))


def take_step(graph: Graph, step: Sequence[object], place: str) -> None:
    rule = step[0] if step and isinstance(step[0], str) else ""
    if rule in STEP_LENGTHS:
        split = Branches([], [], [])
        apply_step(graph.windows, split, read_step(graph.instance, step, place, graph.known), 0)
        for changes, job, opens in zip(*split, strict=True):
            graph.pending.append(_Branch(changes, len(graph.arcs), job, opens, None))
        return
    if rule not in _ARC_STEPS:
        raise malformed(place, f"must begin with one of {', '.join(STEP_LENGTHS | _ARC_STEPS)}")
    job = read_job(read_list(step, place, _ARC_STEPS[rule])[1], place, graph.known)
    opens, closes = graph.opens[job], graph.closes[job]
    if rule == "empty":
        if opens + graph.duration[job] <= closes:
            raise BreachError("long enough", job, opens, closes)
    elif rule == "order":
        other = read_job(step[2], place, graph.known)
        if other == job or not (graph.duration[job] and graph.duration[other]):
            raise malformed(place, "must name two different jobs of positive duration")
        graph.pending.append(
            _Branch(len(graph.windows.changed), len(graph.arcs), job, opens, other)
        )
        graph.link(job, other, 0)
    else:
        scale = graph.instance.columns.scale
        time, least = (simplest(read_number(value, place) * scale) for value in step[2:])
        _follow_arcs(graph, job, time, least, forwards=rule == "precedes")


def _follow_arcs(graph: Graph, job: int, time: Number, least: Number, forwards: bool) -> None:
    work = [
        graph.duration[other]
        for other, lag in graph.lags(job, forwards).items()
        if lag >= least
        and (graph.closes[other] <= time if forwards else graph.opens[other] >= time)
    ]
    if not work:
        which = "closes by" if forwards else "opens from"
        lag, limit = show_time(graph.instance, least), show_time(graph.instance, time)
        detail = f"no job with a lag of {lag} or more {which} {limit}"
        raise RejectionError("proof step", f"for job {graph.instance.ids[job]!r}, {detail}")
    if forwards:
        narrow(graph.windows, job, graph.opens[job], time - sum(work) - least)
    else:
        narrow(graph.windows, job, time + sum(work) + least, graph.closes[job])
