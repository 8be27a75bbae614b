"""Undoing a trail, and keeping only the records that a proof needs.

`needs` holds the weakest heads and tails under which the later steps still follow. A record that
supplies one is kept, claiming no more than that, and its own premises are needed instead.
"""

from __future__ import annotations

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros
from schedproof.fast.resources.adjustments import BESIDE, ENERGY, FIRST
from schedproof.fast.resources.propagation import (
    ANCESTORS,
    ARC,
    CLOSING,
    EMPTY,
    IDLE,
    JOB,
    NEW,
    OLD,
    OPENING,
    OVERLOAD,
    RECORD,
    RULE,
    SIDE,
    SOURCE,
    WAIT,
    Network,
    Windows,
    distances_to,
)


@kernel
def _inside(head: int, tail: int, length: int, a: int, b: int, ended: int, begun: int) -> int:
    """Return a job's least time in [a, b]; 0 if it can end before `ended` or start at `begun`."""
    if head + length < ended or -tail - length >= begun:
        return 0
    return max(0, min(b - a, length, head + length - a, b + tail + length))


@kernel
def _need_work(
    network: Network, now: Windows, needs: Windows, trail: Ints, at: int, new: int
) -> None:
    """Need just enough work in a record's window, counting first what is needed anyway."""
    duration, first, member = network.duration, network.first, network.member
    demand, capacity = network.demand, network.capacity
    (head, tail), (need_head, need_tail) = now, needs
    rule, job, resource = trail[at + RULE], trail[at + JOB], trail[at + SOURCE]
    a, b = trail[at + OPENING], trail[at + CLOSING]
    ended, begun, overlap, own = a, b, 0, 0
    distance = distances_to(network, trail[at + SIDE], job) if rule == ANCESTORS else zeros(0)
    if rule <= BESIDE:
        overlap = min(b - a, duration[job], head[job] + duration[job] - a)
        if rule == ENERGY:
            overlap = min(overlap, b - new + 1)
        else:
            ended = new
        reach = a + overlap
        if rule == BESIDE:
            overlap, begun = b - a, min(b, head[job] + duration[job])
            reach = begun
        need_head[job] = max(need_head[job], reach - duration[job])
    for index in range(first[resource], first[resource + 1]):
        own += demand[index] if member[index] == job and rule <= BESIDE else 0
    missing = capacity[resource] * (b - a) - own * overlap + 1
    for adding in range(2):
        for index in range(first[resource], first[resource + 1]):
            other, length = member[index], duration[member[index]]
            if missing <= 0 or (other == job and rule <= BESIDE):
                continue
            given = need_tail[other]
            if rule == ANCESTORS and distance[other] >= 0:
                given = max(given, distance[other] - new + 1)
            had = _inside(need_head[other], given, length, a, b, ended, begun)
            if not adding:
                missing -= demand[index] * had
                continue
            has = _inside(head[other], max(given, tail[other]), length, a, b, ended, begun)
            if has > had:
                has = min(has, had + (missing - 1) // demand[index] + 1)
                missing -= demand[index] * (has - had)
                need_head[other] = max(need_head[other], max(a + has, ended) - length)
                if max(has - b, 1 - begun) - length > given:
                    need_tail[other] = max(has - b, 1 - begun) - length


@kernel
def _need_rival(
    network: Network, now: Windows, needs: Windows, resource: int, job: int, new: int
) -> None:
    """Need one job that cannot run beside this one, nor after it, nor end before `new`."""
    duration, first, member = network.duration, network.first, network.member
    demand, capacity = network.demand, network.capacity
    (head, tail), (need_head, need_tail) = now, needs
    rest = capacity[resource]
    for index in range(first[resource], first[resource + 1]):
        rest -= demand[index] if member[index] == job else 0
    for index in range(first[resource], first[resource + 1]):
        other, length = member[index], duration[member[index]]
        begins = -tail[other] - length
        if other == job or demand[index] <= rest or head[other] + length < new:
            continue
        if begins < head[job] + duration[job]:
            reach = min(head[job] + duration[job], -need_tail[other] - length + 1)
            need_head[job] = max(need_head[job], reach - duration[job])
            need_head[other] = max(need_head[other], new - length)
            need_tail[other] = max(need_tail[other], 1 - reach - length)
            return


@kernel
def _need_shifted(
    duration: Ints, anchor: Ints, now: Windows, needs: Windows, job: int, rule: int, new: int
) -> None:
    """Need what keeps the other jobs from holding this one back at its head."""
    (head, tail), (need_head, need_tail) = now, needs
    time = head[job]
    need_head[job] = time
    for other in range(len(head)):
        enough = time
        if rule == WAIT:
            enough = min(new - duration[other], max(time, anchor[other] + 1))
        if other == job or need_head[other] >= enough or -need_tail[other] < time:
            continue
        if head[other] >= enough:
            need_head[other] = enough
        elif -tail[other] < time:
            need_tail[other] = 1 - time


@kernel
def explain(
    network: Network,
    root: Windows,
    windows: Windows,
    needs: Windows,
    trail: Ints,
    stop: int,
    size: int,
) -> Ints:
    """Take back the records from `stop` up to `size`, and return the needed ones, last first.

    `root` holds the bounds that are given. O(n) for each record kept.
    """
    duration = network.duration
    places, used = zeros(size - stop), 0
    for index in range(size - 1, stop - 1, -1):
        at = RECORD * index
        rule, side, job = trail[at + RULE], trail[at + SIDE], trail[at + JOB]
        now = Windows(windows[side], windows[1 - side])
        wanted = Windows(needs[side], needs[1 - side])
        new = 0
        if rule < OVERLOAD:
            now.head[job], new = trail[at + OLD], wanted.head[job]
            if new <= now.head[job]:
                continue
            trail[at + NEW], wanted.head[job] = new, root[side][job]
        places[used] = at
        used += 1
        if rule == EMPTY:
            wanted.tail[job] = max(wanted.tail[job], now.tail[job])
            wanted.head[job] = max(wanted.head[job], 1 - duration[job] - now.tail[job])
        elif rule == ARC:
            source = trail[at + SOURCE]
            wanted.head[source] = max(wanted.head[source], new - duration[source])
        elif rule in (WAIT, IDLE):
            _need_shifted(duration, root[side], now, wanted, job, rule, new)
        elif rule > FIRST and trail[at + OPENING] == trail[at + CLOSING]:
            _need_rival(network, now, wanted, trail[at + SOURCE], job, new)
        else:
            _need_work(network, now, wanted, trail, at, new)
    kept = zeros(RECORD * used)
    for index in range(RECORD * used):
        kept[index] = trail[places[index // RECORD] + index % RECORD]
    return kept
