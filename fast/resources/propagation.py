"""Adjusting the heads and tails of jobs on several resources, with arcs, to a fixed point.

Every change goes on a trail as a record of RECORD integers. Side HEADS raises a head and TAILS a
tail, and the times of a TAILS record are those of reversed time.
"""

from __future__ import annotations

from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.one_machine.window_search import HEADS, TAILS
from schedproof.fast.resources.adjustments import (
    beside_rule,
    energy_rule,
    first_rule,
    no_proposals,
    proposal,
    select,
)
from schedproof.fast.resources.energy import Tasks
from schedproof.fast.resources.jpps_bound import jpps_bound


class Network(NamedTuple):
    """Jobs, arcs and resources.

    Resource k serves the jobs member[first[k] : first[k + 1]], whose demands stand beside them.
    """

    duration: Ints
    before: Ints
    after: Ints
    first: Ints
    member: Ints
    demand: Ints
    capacity: Ints


class Windows(NamedTuple):
    """Heads, and tails against a makespan of 0. A side indexes it too."""

    head: Ints
    tail: Ints


RULES = (
    *("energy", "first", "beside", "arc", "ancestors", "wait", "idle", "split"),
    *("overload", "empty"),
)
ARC, ANCESTORS, WAIT, IDLE, SPLIT, OVERLOAD, EMPTY = range(3, 10)
# The offsets of a record's fields. SOURCE is a resource, or the job at the other end of an arc.
RULE, SIDE, JOB, OLD, NEW, SOURCE, OPENING, CLOSING = range(8)
RECORD = 8
SETTLED, REFUTED, UNFINISHED = 0, 1, 2

# The stages, cheapest first. A search stops after QUICK of them.
_OVERLAPS, _ENERGY, _ALL_OVERLAPS, _ALL_ENERGY, _FIRST, _ANCESTORS = range(6)
QUICK, RESOURCES, EVERYTHING = 2, 5, 6


@kernel
def record(
    trail: Ints,
    size: int,
    rule: int,
    side: int,
    job: int,
    old: int,
    new: int,
    source: int,
    opening: int,
    closing: int,
) -> int:
    at = RECORD * size
    trail[at + RULE], trail[at + SIDE], trail[at + JOB] = rule, side, job
    trail[at + OLD], trail[at + NEW] = old, new
    trail[at + SOURCE], trail[at + OPENING], trail[at + CLOSING] = source, opening, closing
    return size + 1


@kernel
def room_needed(network: Network) -> int:
    """Return the most records that one round can add."""
    return 2 * (len(network.duration) + len(network.before) + len(network.member)) + 2


@kernel
def _follow_arcs(network: Network, windows: Windows, trail: Ints, size: int) -> int:
    duration, before, after = network.duration, network.before, network.after
    for side in range(2):
        head = windows[side]
        for index in range(len(before)):
            arc = index if side == HEADS else len(before) - 1 - index
            source, job = (before[arc], after[arc]) if side == HEADS else (after[arc], before[arc])
            ready = head[source] + duration[source]
            if ready > head[job]:
                size = record(trail, size, ARC, side, job, head[job], ready, source, 0, 0)
                head[job] = ready
    return size


@kernel
def _members(network: Network, head: Ints, tail: Ints, resource: int) -> tuple[Ints, Tasks]:
    duration, first, member, demand = (
        network.duration,
        network.first,
        network.member,
        network.demand,
    )
    count = first[resource + 1] - first[resource]
    jobs, tasks = zeros(count), Tasks(zeros(count), zeros(count), zeros(count), zeros(count))
    for index in range(count):
        job = jobs[index] = member[first[resource] + index]
        tasks.head[index], tasks.tail[index] = head[job], tail[job]
        tasks.duration[index], tasks.demand[index] = duration[job], demand[first[resource] + index]
    return jobs, tasks


@kernel
def _in_play(jobs: Ints, tasks: Tasks) -> Tasks:
    """Keep, in `jobs` too, the jobs that meet the span of those that can still move."""
    head, tail, duration, _ = tasks
    opening = closing = size = 0
    for index in range(len(head)):
        if head[index] + duration[index] + tail[index] < 0:
            first = opening == closing
            opening = head[index] if first else min(opening, head[index])
            closing = -tail[index] if first else max(closing, -tail[index])
    kept = zeros(len(head))
    for index in range(len(head) if opening < closing else 0):
        if -tail[index] > opening and head[index] < closing:
            jobs[size], kept[size] = jobs[index], index
            size += 1
    return select(tasks, kept, size)


@kernel
def _adjust(
    network: Network, windows: Windows, resource: int, side: int, stage: int, trail: Ints, size: int
) -> tuple[bool, int]:
    """Run one rule on one side of a resource. Return whether it refuted the windows."""
    head, tail, capacity = windows[side], windows[1 - side], network.capacity[resource]
    jobs, tasks = _members(network, head, tail, resource)
    if stage != _OVERLAPS:
        tasks = _in_play(jobs, tasks)
    found = no_proposals(tasks.head)
    if stage in (_OVERLAPS, _ALL_OVERLAPS):
        beside_rule(tasks, capacity, stage == _ALL_OVERLAPS, found)
    elif stage == _FIRST:
        first_rule(tasks, capacity, found)
    else:
        opening, closing = energy_rule(tasks, capacity, stage == _ALL_ENERGY, found)
        if opening < closing:
            return True, record(trail, size, OVERLOAD, side, -1, 0, 0, resource, opening, closing)
    for index in range(len(tasks.head)):
        job = jobs[index]
        rule, new, opening, closing = proposal(found, index)
        if new > head[job]:
            size = record(trail, size, rule, side, job, head[job], new, resource, opening, closing)
            head[job] = new
            if new + network.duration[job] + tail[job] > 0:
                return True, record(trail, size, EMPTY, side, job, 0, 0, 0, 0, 0)
    return False, size


@kernel
def distances_to(network: Network, side: int, job: int) -> Ints:
    """Return the longest path from each job's end to this job's start, or -1 for no path."""
    duration, before, after = network.duration, network.before, network.after
    distance = zeros(len(duration))
    for other in range(len(duration)):
        distance[other] = -1
    for index in range(len(before)):
        arc = len(before) - 1 - index if side == HEADS else index
        source, target = (before[arc], after[arc]) if side == HEADS else (after[arc], before[arc])
        if target == job:
            distance[source] = max(distance[source], 0)
        elif distance[target] >= 0:
            distance[source] = max(distance[source], distance[target] + duration[target])
    return distance


@kernel
def _after_ancestors(network: Network, windows: Windows, side: int, trail: Ints, size: int) -> int:
    """Raise each head to the least time by which a resource can finish the job's ancestors.

    Sourd and Nuijten, 1.3: the ancestors get their distances as tails, and all the resource's jobs
    keep their deadlines. JPPS tests one time, in steps that double and then halve.
    """
    head, tail, first, member = windows[side], windows[1 - side], network.first, network.member
    for job in range(len(head)):
        distance, old = distances_to(network, side, job), head[job]
        new, witness, pushed = old, (0, 0, 0), True
        for other in range(len(head)):
            if (
                distance[other] >= 0
                and head[other] + network.duration[other] + distance[other] > old
            ):
                pushed = False
        for resource in range(len(network.capacity) if pushed else 0):
            ancestors = 0
            for index in range(first[resource], first[resource + 1]):
                ancestors += 1 if distance[member[index]] >= 0 else 0
            if ancestors < 2:
                continue
            jobs, tasks = _members(network, head, tail, resource)
            high, step = -tail[job] - network.duration[job] + 1, 1
            while new < high:
                start = min(new + step - 1, (new + high - 1) // 2)
                for index in range(len(jobs)):
                    other = jobs[index]
                    if distance[other] >= 0:
                        tasks.tail[index] = max(tail[other], distance[other] - start)
                late, _, opening, level = jpps_bound(tasks, network.capacity[resource])
                if late > 0:
                    new, step, witness = start + 1, 2 * step, (resource, opening, -level)
                else:
                    high = start
        if new > old:
            resource, opening, closing = witness
            head[job] = new
            size = record(trail, size, ANCESTORS, side, job, old, new, resource, opening, closing)
            if new + network.duration[job] + tail[job] > 0:
                break
    return size


@kernel
def propagate(
    network: Network, windows: Windows, stages: int, rounds: int, trail: Ints, size: int
) -> tuple[int, int]:
    """Apply the first `stages` rules in place. Return the outcome and the trail's new size.

    A round applies the arcs and one stage. Any change sends the next round back to the cheapest.
    The outcome is UNFINISHED after `rounds` rounds, or when the trail might run out of room.
    Invariant: `ran` holds the trail's size when a stage last began on a resource, and `touched`
    its size after a job last changed, so no stage runs twice on the same windows.
    """
    duration, capacity = network.duration, network.capacity
    first, member = network.first, network.member
    touched, ran = zeros(len(duration)), zeros(stages * len(capacity))
    for job in range(len(duration)):
        touched[job] = size + 1
    stage, seen = 0, size
    for _ in range(rounds):
        if RECORD * (size + room_needed(network)) > len(trail):
            break
        size = _follow_arcs(network, windows, trail, size)
        for job in range(len(duration)):
            if windows[HEADS][job] + duration[job] + windows[TAILS][job] > 0:
                return REFUTED, record(trail, size, EMPTY, HEADS, job, 0, 0, 0, 0, 0)
        began = size
        for resource in range(len(capacity) if stage < _ANCESTORS else 0):
            while seen < size:
                touched[trail[RECORD * seen + JOB]] = seen + 2
                seen += 1
            latest = 0
            for index in range(first[resource], first[resource + 1]):
                latest = max(latest, touched[member[index]])
            if latest > ran[stages * resource + stage]:
                ran[stages * resource + stage] = size + 1
                for side in range(2):
                    refuted, size = _adjust(network, windows, resource, side, stage, trail, size)
                    if refuted:
                        return REFUTED, size
        for side in range(2 if stage == _ANCESTORS else 0):
            if size == began:
                size = _after_ancestors(network, windows, side, trail, size)
        stage = stage + 1 if size == began else 0
        if stage == stages:
            return SETTLED, size
    return UNFINISHED, size
