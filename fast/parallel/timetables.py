"""Turning the amounts of one interval into runs, with no job on two machines at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from schedproof.fast.parallel.preemptive import Run
from schedproof.model.numbers import Number, ratio

_IDLE = -1


def wrap_around(
    time: Mapping[int, Number], start: int, end: int, previous: Mapping[int, int]
) -> list[Run]:
    """McNaughton's rule for identical machines, in O(jobs). No job has more than the interval.

    A job that runs throughout stays on its `previous` machine, if it has one. The others fill the
    remaining machines in turn; one that wraps round ends on the next before it starts on the first.
    """
    whole = [job for job, amount in time.items() if amount == end - start]
    staying = {previous[job]: job for job in whole if job in previous}
    runs: list[Run] = [(job, machine, start, end) for machine, job in staying.items()]
    placed = set(staying.values())
    free = (machine for machine in range(len(time) + len(staying)) if machine not in staying)
    waiting = [job for job in time if job not in placed]
    machine, now = _IDLE, ratio(end, 1)
    for job in sorted(waiting, key=lambda job: time[job] != end - start):
        left = time[job]
        while left:
            if now == end:
                machine, now = next(free), start
            until = min(end, now + left)
            runs.append((job, machine, now, until))
            left, now = left - (until - now), until
    return runs


class _Segment(NamedTuple):
    start: Number
    end: Number
    machine: int
    speed: int


def share_speeds(
    work: Mapping[int, int], start: int, end: int, speeds: Mapping[int, int]
) -> Iterator[Run]:
    """Gonzalez and Sahni's rule for uniform machines, given fastest first, in O(jobs * machines).

    For every k, the k largest amounts of work must fit on the k fastest machines.

    Invariant: the free time forms lanes, each on one machine or none at every moment, sorted by
    the work that they can do, and the remaining jobs fit them in the same sense. A job starts in
    the weakest lane that is enough for it and switches to the next; their leftovers form one lane.
    """
    used = list(speeds.items())[: len(work)]
    lanes = [[_Segment(start, end, machine, speed)] for machine, speed in used]
    power = [speed * (end - start) for _, speed in used]
    for job in sorted(work, key=work.__getitem__, reverse=True):
        lane = sum(amount >= work[job] for amount in power) - 1
        if lane + 1 == len(lanes):
            lanes.append([_Segment(start, end, _IDLE, 0)])
            power.append(0)
        strong, weak = lanes[lane : lane + 2]
        switch = _switch_time(strong, weak, work[job] - power[lane + 1])
        for segment in _joined(strong, switch, weak):
            if segment.machine != _IDLE:
                yield job, segment.machine, segment.start, segment.end
        lanes[lane : lane + 2] = [_joined(weak, switch, strong)]
        power[lane : lane + 2] = [power[lane] + power[lane + 1] - work[job]]


def _switch_time(strong: list[_Segment], weak: list[_Segment], lead: Number) -> Number:
    """Return when the strong lane has first done `lead` more work than the weak one."""
    now, upper, lower = strong[0].start, 0, 0
    while True:
        until = min(strong[upper].end, weak[lower].end)
        rate = strong[upper].speed - weak[lower].speed
        if rate * (until - now) >= lead:
            return now + ratio(lead, rate)
        lead -= rate * (until - now)
        now = until
        upper += strong[upper].end == now
        lower += weak[lower].end == now


def _joined(first: list[_Segment], switch: Number, second: list[_Segment]) -> list[_Segment]:
    early = [part._replace(end=min(part.end, switch)) for part in first if part.start < switch]
    late = [part._replace(start=max(part.start, switch)) for part in second if part.end > switch]
    return early + late


def match_in_turn(
    time: Mapping[tuple[int, int], Number], start: Number, end: Number
) -> Iterator[Run]:
    """Lawler and Labetoulle's rule for unrelated machines, given the time of each (job, machine).

    No job and no machine has more than the interval in all. O(amounts^2).

    Invariant: the matrix [[time, idle time of jobs], [idle time of machines, time transposed]] has
    the time that is left as the sum of every line, so its positive entries hold a perfect matching
    (Birkhoff). The matching runs until an entry is used up, and is then mended.
    """
    # Job j is line j, and machine i is line -1 - i, both as a row and as a column.
    matrix = defaultdict[int, dict[int, Number]](dict)
    for (job, machine), amount in time.items():
        matrix[job][-1 - machine] = matrix[-1 - machine][job] = amount
    for line, row in matrix.items():
        if idle := end - start - sum(row.values()):
            row[line] = idle
    column_of: dict[int, int] = {}
    while start < end:
        for line in [line for line in matrix if line not in column_of]:
            _match(matrix, column_of, line)
        step = min(matrix[line][column] for line, column in column_of.items())
        for line, column in list(column_of.items()):
            if line >= 0 > column:
                yield line, -1 - column, start, start + step
            matrix[line][column] -= step
            if not matrix[line][column]:
                del matrix[line][column], column_of[line]
        start += step


def _match(matrix: Mapping[int, Mapping[int, Number]], column_of: dict[int, int], row: int) -> None:
    """Add a row to the matching along a shortest augmenting path."""
    row_of = {column: line for line, column in column_of.items()}
    reached_from = dict.fromkeys(matrix[row], row)
    queue = list(reached_from)
    for column in queue:
        if column not in row_of:
            break
        fresh = [other for other in matrix[row_of[column]] if other not in reached_from]
        reached_from.update(dict.fromkeys(fresh, row_of[column]))
        queue += fresh
    while (line := reached_from[column]) != row:
        column_of[line], column = column, column_of[line]
    column_of[row] = column
