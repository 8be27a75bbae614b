"""The certificate that a `slotted-position` instance has no schedule."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import fields, positions, read_jobs
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, text


def overload(instance: Instance, certificate: Certificate) -> Proof:
    """Prove that some jobs hold more work than the machines can give them, in O(n log n)."""
    (listed,) = fields(certificate, "jobs")
    jobs, columns = read_jobs(listed, "jobs", positions(instance)), instance.columns
    odd, work, room = work_and_room(columns, instance.machines, jobs, window_ends(columns, jobs))
    if odd >= 0:
        if not columns.has_deadline[odd]:
            raise RejectionError("overload", f"job {instance.ids[odd]!r} has no deadline")
        return Proof(INFINITY, f"job {instance.ids[odd]} is due before it is released")
    account = (
        f"the work of {name_jobs(instance, jobs)} is {text(work)}, and between releases and "
        f"deadlines the machines can do {text(room)} of it"
    )
    if work <= room:
        raise RejectionError("overload", f"{account}, which is enough")
    return Proof(INFINITY, account)


def window_ends(columns: Columns, jobs: Sequence[int]) -> list[int]:
    """Return the releases and deadlines of some jobs, each once and in order."""
    return sorted({column[job] for column in (columns.release, columns.deadline) for job in jobs})


def work_and_room(
    columns: Columns, machines: int, jobs: Sequence[int], times: Sequence[int]
) -> tuple[int, int, int]:
    """Return the first job without a window or else -1, the jobs' work, and the room for it."""
    changes: defaultdict[int, int] = defaultdict(int)
    work = 0
    for job in jobs:
        if not columns.has_deadline[job] or columns.deadline[job] < columns.release[job]:
            return job, 0, 0
        changes[columns.release[job]] += 1
        changes[columns.deadline[job]] -= 1
        work += columns.duration[job]
    room = available = 0
    for at in range(1, len(times)):
        available += changes[times[at - 1]]
        room += (times[at] - times[at - 1]) * min(available, machines)
    return -1, work, room
