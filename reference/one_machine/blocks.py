"""Blocks of one machine, and what the two preemptive algorithms do with their results."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from schedproof.model.answer import Answer, decided
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost


class Block(NamedTuple):
    jobs: list[Job]
    start: Number
    end: Number


def block_schedule(jobs: Iterable[Job], release: Mapping[str, Number]) -> list[Block]:
    """Run the jobs in order of release, and group those with no idle time between them."""
    blocks: list[Block] = []
    for job in sorted(jobs, key=lambda job: release[job.id]):
        if not blocks or release[job.id] > blocks[-1].end:
            blocks.append(Block([], release[job.id], release[job.id]))
        blocks[-1].jobs.append(job)
        blocks[-1] = blocks[-1]._replace(end=blocks[-1].end + job.duration)
    return blocks


def completed(instance: Instance, pieces: list[Piece], release: Mapping[str, Number]) -> Answer:
    """Add each job of duration 0 as early as it may go, and value the schedule."""
    end = dict(release)
    for piece in pieces:
        end[piece.job] = max(end[piece.job], piece.end)
    for arc in instance.precedences:
        end[arc.after] = max(end[arc.after], end[arc.before])
    instant = [
        Piece(job.id, 0, end[job.id], end[job.id]) for job in instance.jobs if not job.duration
    ]
    return decided(max(end_cost(job)(end[job.id]) for job in instance.jobs), tidy(pieces + instant))
