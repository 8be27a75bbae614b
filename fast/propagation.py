"""Adjusting the heads and tails of jobs on several resources, with arcs, to a fixed point.

Every change goes on a trail as a record (rule, side, job, old, new, resource, a, b). Side HEADS
raises a head and TAILS a tail, and the times of a TAILS record are those of reversed time.
"""

from __future__ import annotations

from typing import TypeAlias

from schedproof.fast.adjustments import (
    PROPOSAL,
    beside_rule,
    energy_rule,
    first_rule,
    no_proposals,
    select,
)
from schedproof.fast.engine import Ints, kernel
from schedproof.fast.jpps_bound import jpps_bound
from schedproof.fast.primitives import zeros
from schedproof.fast.window_search import HEADS, TAILS
from schedproof.fast.window_work import Tasks

# Duration, the arcs as before and after, and the resources as first, member, demand and capacity:
# resource k serves the jobs member[first[k] : first[k + 1]], whose demands stand beside them.
Network: TypeAlias = tuple[Ints, Ints, Ints, Ints, Ints, Ints, Ints]
Windows: TypeAlias = tuple[Ints, Ints]  # heads, and tails against a makespan of 0

RULES = (
    *("energy", "first", "beside", "arc", "ancestors", "wait", "idle", "split"),
    *("overload", "empty"),
)
ARC, ANCESTORS, WAIT, IDLE, SPLIT, OVERLOAD, EMPTY = range(3, 10)
RECORD = 8
SETTLED, REFUTED, UNFINISHED = 0, 1, 2

# The stages, cheapest first. A search stops after QUICK of them.
_OVERLAPS, _ENERGY, _ALL_OVERLAPS, _ALL_ENERGY, _FIRST, _ANCESTORS = range(6)
QUICK, RESOURCES, EVERYTHING = 2, 5, 6


@kernel
def record(
    trail: Ints, size: int, rule: int, side: int, job: int, old: int, new: int, *witness: int
) -> int:
    at = RECORD * size
    trail[at], trail[at + 1], trail[at + 2], trail[at + 3], trail[at + 4] = (
        rule,
        side,
        job,
        old,
        new,
    )
    trail[at + 5], trail[at + 6], trail[at + 7] = witness
    return size + 1


@kernel
def room_needed(network: Network) -> int:
    """Return the most records that one round can add."""
    return 2 * (len(network[0]) + len(network[1]) + len(network[4])) + 2


@kernel
def _follow_arcs(network: Network, windows: Windows, trail: Ints, size: int) -> int:
    duration, before, after = network[0], network[1], network[2]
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
    duration, _, _, first, member, demand, _ = network
    count = first[resource + 1] - first[resource]
    jobs, tasks = zeros(count), (zeros(count), zeros(count), zeros(count), zeros(count))
    for index in range(count):
        job = jobs[index] = member[first[resource] + index]
        tasks[0][index], tasks[1][index] = head[job], tail[job]
        tasks[2][index], tasks[3][index] = duration[job], demand[first[resource] + index]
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
    head, tail, capacity = windows[side], windows[1 - side], network[6][resource]
    jobs, tasks = _members(network, head, tail, resource)
    if stage != _OVERLAPS:
        tasks = _in_play(jobs, tasks)
    found = no_proposals(tasks[0])
    if stage in (_OVERLAPS, _ALL_OVERLAPS):
        beside_rule(tasks, capacity, stage == _ALL_OVERLAPS, found)
    elif stage == _FIRST:
        first_rule(tasks, capacity, found)
    else:
        opening, closing = energy_rule(tasks, capacity, stage == _ALL_ENERGY, found)
        if opening < closing:
            return True, record(trail, size, OVERLOAD, side, -1, 0, 0, resource, opening, closing)
    for index in range(len(tasks[0])):
        job, at = jobs[index], PROPOSAL * index
        if found[at + 1] > head[job]:
            rule, new, opening, closing = found[at], found[at + 1], found[at + 2], found[at + 3]
            size = record(trail, size, rule, side, job, head[job], new, resource, opening, closing)
            head[job] = new
            if new + network[0][job] + tail[job] > 0:
                return True, record(trail, size, EMPTY, side, job, 0, 0, 0, 0, 0)
    return False, size


@kernel
def distances_to(network: Network, side: int, job: int) -> Ints:
    """Return the longest path from each job's end to this job's start, or -1 for no path."""
    duration, before, after = network[0], network[1], network[2]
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
    head, tail, first, member = windows[side], windows[1 - side], network[3], network[4]
    for job in range(len(head)):
        distance, old = distances_to(network, side, job), head[job]
        new, witness, pushed = old, (0, 0, 0), True
        for other in range(len(head)):
            if distance[other] >= 0 and head[other] + network[0][other] + distance[other] > old:
                pushed = False
        for resource in range(len(network[6]) if pushed else 0):
            ancestors = 0
            for index in range(first[resource], first[resource + 1]):
                ancestors += 1 if distance[member[index]] >= 0 else 0
            if ancestors < 2:
                continue
            jobs, tasks = _members(network, head, tail, resource)
            high, step = -tail[job] - network[0][job] + 1, 1
            while new < high:
                start = min(new + step - 1, (new + high - 1) // 2)
                for index in range(len(jobs)):
                    other = jobs[index]
                    if distance[other] >= 0:
                        tasks[1][index] = max(tail[other], distance[other] - start)
                late, _, opening, level = jpps_bound(tasks, network[6][resource])
                if late > 0:
                    new, step, witness = start + 1, 2 * step, (resource, opening, -level)
                else:
                    high = start
        if new > old:
            resource, opening, closing = witness
            head[job] = new
            size = record(trail, size, ANCESTORS, side, job, old, new, resource, opening, closing)
            if new + network[0][job] + tail[job] > 0:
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
    duration, _, _, first, member, _, capacity = network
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
                touched[trail[RECORD * seen + 2]] = seen + 2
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
