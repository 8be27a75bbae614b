"""`preemptive-deadlines`: SN, extended to arcs and to jobs of duration 0."""

from __future__ import annotations

from schedproof.fast.engine.choice import sorting_work
from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.one_machine.jackson import gather
from schedproof.fast.one_machine.sourd_nuijten import schedule_blocks
from schedproof.fast.one_machine.tails import (
    finite_deadlines,
    finite_tails,
    frozen_schedule,
    tails_engine,
    window_answer,
)
from schedproof.fast.structures.arcs import push_releases, push_tails
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance


@kernel
def positive_jobs(duration: Ints) -> Ints:
    """Return the indices of the jobs that need the machine."""
    count = 0
    for length in duration:
        count += 1 if length > 0 else 0
    jobs = zeros(count)
    for job in range(len(duration) - 1, -1, -1):
        if duration[job] > 0:
            count -= 1
            jobs[count] = job
    return jobs


@kernel
def schedule_with_arcs(
    release: Ints, duration: Ints, tail: Ints, deadline: Ints, before: Ints, after: Ints
) -> tuple[int, Ints, Ints, Ints, int, int, int]:
    """Return what `schedule_blocks` does, for any durations and with the pieces by start.

    O(n log n + arcs). Releases, tails and deadlines are first pushed along the arcs, in place.
    A job then has an earlier release, a larger tail and an earlier deadline than each successor
    of positive duration, so SN never runs it after one. A job of duration 0 has handed its limits
    on to its neighbours, and goes at its release or at the end of its last predecessor.
    """
    count = len(release)
    push_releases(release, duration, before, after)
    push_tails(tail, deadline, duration, before, after)
    kept = positive_jobs(duration)
    job, start, end = zeros(0), zeros(0), zeros(0)
    pieces = makespan = opening = closing = 0
    if len(kept) > 0:
        kept_release, kept_duration = gather(release, kept), gather(duration, kept)
        pieces, job, start, end, makespan, opening, closing = schedule_blocks(
            kept_release, kept_duration, gather(tail, kept), gather(deadline, kept)
        )
    if pieces < 0:
        return pieces, job, start, end, makespan, opening, closing
    total = pieces + count - len(kept)
    all_job, all_start, all_end = zeros(total), zeros(total), zeros(total)
    for piece in range(pieces):
        source = pieces - 1 - piece
        all_job[piece], all_start[piece] = kept[job[source]], start[source]
        all_end[piece] = end[source]
    if total == pieces:
        return total, all_job, all_start, all_end, makespan, opening, closing
    finish = zeros(count)
    for index in range(count):
        finish[index] = release[index]
    for piece in range(pieces):
        finish[all_job[piece]] = all_end[piece]
    for arc in range(len(before)):
        finish[after[arc]] = max(finish[after[arc]], finish[before[arc]])
    for index in range(count):
        if duration[index] == 0:
            time = release[index]
            if time > deadline[index]:
                return -1, job, start, end, 0, time, time
            if pieces == 0 or time + tail[index] > makespan:
                makespan, opening, closing = time + tail[index], time, time
            all_job[pieces], all_start[pieces], all_end[pieces] = (
                index,
                finish[index],
                finish[index],
            )
            pieces += 1
    order = argsort(all_start)
    job, start, end = gather(all_job, order), gather(all_start, order), gather(all_end, order)
    return total, job, start, end, makespan, opening, closing


def solve(instance: Instance, clock: Clock) -> Answer:
    """Return an optimum or infeasibility, with the block of the worst step as the window."""
    columns = instance.columns
    engine = tails_engine(columns, 5 * sorting_work(len(instance)) + len(columns.before))
    pieces, job, start, end, makespan, opening, closing = engine(schedule_with_arcs)(
        engine.array(columns.release),
        engine.array(columns.duration),
        finite_tails(engine, columns),
        finite_deadlines(engine, columns),
        engine.array(columns.before),
        engine.array(columns.after),
    )
    schedule = frozen_schedule(instance, engine, (job, start, end)) if pieces >= 0 else None
    return window_answer(instance, schedule, makespan, opening, closing)
