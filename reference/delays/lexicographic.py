"""The lexicographic order schedules LOS, MLOS and PLOS (Finta and Liu, sections 3 and 4)."""

from __future__ import annotations

from collections.abc import Mapping

from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece
from schedproof.reference.precedence import successors


def immediate_successors(instance: Instance) -> dict[str, set[str]]:
    """Return each job's successors in the transitive reduction."""
    following = successors(instance)
    descendants: dict[str, set[str]] = {name: set() for name in following}
    for arc in reversed(instance.precedences):
        descendants[arc.before] |= {arc.after} | descendants[arc.after]
    return {
        name: direct.difference(*(descendants[later] for later in direct))
        for name, direct in following.items()
    }


def labels(instance: Instance, following: Mapping[str, set[str]], clock: Clock) -> dict[str, int]:
    """Label next the ready job whose successors' labels, in decreasing order, compare lowest.

    Final jobs without a tail go ahead of those with one, and otherwise the job listed first wins
    a tie. A job tied to its successor by a delay of 0 takes that successor's label. O(n arcs).
    """
    delayed = {arc.before for arc in instance.precedences if arc.delay}
    label: dict[str, int] = {}
    while len(label) < len(instance):
        clock.require_time()
        ready = {
            job.id: (sorted((label[name] for name in following[job.id]), reverse=True), job.tail)
            for job in instance.jobs
            if job.id not in label and following[job.id] <= label.keys()
        }
        chosen = min(ready, key=ready.__getitem__)
        chained = following[chosen] and chosen not in delayed
        label[chosen] = ready[chosen][0][0] if chained else max(label.values(), default=0) + 1
    return label


def list_schedule(instance: Instance, label: Mapping[str, int], clock: Clock) -> list[Piece]:
    """Run the available job of highest label whenever the machine is free, in O(n (n + arcs)).

    With preemption, choose again whenever another job becomes available. In between, the paper's
    choice at every unit of time would stay the same.
    """
    left = {job.id: job.duration for job in instance.jobs}
    ends: dict[str, Number] = {}
    pieces = []
    time: Number = 0
    while len(ends) < len(instance):
        clock.require_time()
        blocked = {*ends, *(arc.after for arc in instance.precedences if arc.before not in ends)}
        ready = {job.id: job.release for job in instance.jobs if job.id not in blocked}
        for arc in instance.precedences:
            if arc.after in ready:
                ready[arc.after] = max(ready[arc.after], ends[arc.before] + (arc.delay or 0))
        time = max(time, min(ready.values()))
        chosen = max((name for name in ready if ready[name] <= time), key=label.__getitem__)
        end = time + left[chosen]
        if instance.definition.preemptive:
            end = min([end, *(moment for moment in ready.values() if moment > time)])
        pieces.append(Piece(chosen, 0, time, end))
        left[chosen], time = left[chosen] - (end - time), end
        if not left[chosen]:
            ends[chosen] = end
    return pieces
