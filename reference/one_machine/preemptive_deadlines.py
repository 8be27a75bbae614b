"""`preemptive-deadlines` by SN, as the paper's main text has it: no trees."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended, Number
from schedproof.model.schedule import Piece
from schedproof.reference.one_machine.blocks import block_schedule, completed
from schedproof.reference.precedence import raised_releases


class Step(NamedTuple):
    """One call of schedule_block: it runs `job` on [start, end], which may be empty."""

    job: Job | None  # None when no job is available, and so no schedule exists
    start: Number
    end: Number


def solve(instance: Instance, clock: Clock) -> Answer:
    """Push releases, tails and deadlines along the arcs, and run `schedule_blocks`."""
    release, pieces = raised_releases(instance), []
    for job, start, end in schedule_blocks(instance, release):
        clock.require_time()
        if job is None:
            return Answer("infeasible")
        if start < end:
            pieces.append(Piece(job.id, 0, start, end))
    return completed(instance, pieces, release)


def schedule_blocks(instance: Instance, release: Mapping[str, Number]) -> Iterator[Step]:
    """SN (Sourd and Nuijten, Theorem 4) on the jobs of positive duration, in O(n^2).

    Invariant: a block on the stack is a list of jobs by release, whose remaining work fills the
    time from `start` to `time`. Its available job of smallest tail runs last, until it is done or
    until a later job has no slack between its release and its start in the block schedule.
    """
    tail, deadline = _inherited_limits(instance)
    left = {job.id: job.duration for job in instance.jobs}
    stack = block_schedule([job for job in instance.jobs if job.duration], release)
    while stack:
        block = stack.pop()
        jobs, time = [job for job in block.jobs if left[job.id]], block.end
        if not jobs:
            continue
        available = [job for job in jobs if deadline[job.id] >= time]
        if not available:
            yield Step(None, time, time)
            return
        # Among equal tails the later release goes last, which keeps arcs when tails are -inf.
        last = min(reversed(available), key=lambda job: tail[job.id])
        length, split, begins = left[last.id], None, block.start
        for place, job in enumerate(jobs):
            if release[job.id] > release[last.id] and begins - release[job.id] < length:
                length, split = begins - release[job.id], place
            begins += left[job.id]
        yield Step(last, time - length, time)
        left[last.id] -= length
        if split is None:
            stack.append(block._replace(jobs=jobs, end=time - length))
        else:
            middle = release[jobs[split].id]
            stack.append(block._replace(jobs=jobs[:split], end=middle))
            stack.append(block._replace(jobs=jobs[split:], start=middle, end=time - length))


def _inherited_limits(instance: Instance) -> tuple[dict[str, Extended], dict[str, Extended]]:
    duration = {job.id: job.duration for job in instance.jobs}
    tail = {job.id: job.tail for job in instance.jobs}
    deadline: dict[str, Extended] = {
        job.id: INFINITY if job.deadline is None else job.deadline for job in instance.jobs
    }
    for arc in reversed(instance.precedences):
        tail[arc.before] = max(tail[arc.before], tail[arc.after] + duration[arc.after])
        deadline[arc.before] = min(deadline[arc.before], deadline[arc.after] - duration[arc.after])
    return tail, deadline
