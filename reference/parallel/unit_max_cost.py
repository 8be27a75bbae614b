"""`unit-max-cost` by blocks of slots. Slot m * k + i is the interval [k, k + 1] of machine i."""

from collections.abc import Iterable
from typing import NamedTuple

from schedproof.model.answer import Answer, decided
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import INFINITY, Extended
from schedproof.model.schedule import Piece, tidy
from schedproof.model.translations import end_cost


class SlotBlock(NamedTuple):
    """Jobs that fill consecutive slots, from `first` on."""

    jobs: list[Job]
    first: int

    @property
    def slots(self) -> range:
        return range(self.first, self.first + len(self.jobs))


def create_blocks(jobs: Iterable[Job], machines: int) -> list[SlotBlock]:
    """Give each job in order of release the next slot. One that must wait opens a block."""
    blocks: list[SlotBlock] = []
    for job in sorted(jobs, key=lambda job: job.release):
        if not blocks or job.release > blocks[-1].slots.stop // machines:
            blocks.append(SlotBlock([], int(job.release) * machines))
        blocks[-1].jobs.append(job)
    return blocks


def solve(instance: Instance, clock: Clock) -> Answer:
    """Sourd and Nuijten's Proposition 8, in O(n^2 log n) as it sorts each block again.

    Invariant: each block on the stack is filled by its own jobs. The one that costs least in its
    last slot takes the slot that the blocks of the others leave idle, which need not be the last.
    """
    machines, pieces = instance.machines, []
    worst: Extended = -INFINITY
    stack = create_blocks(instance.jobs, machines)
    while stack:
        clock.require_time()
        block = stack.pop()
        end = block.slots[-1] // machines + 1
        last = min(block.jobs, key=lambda job: end_cost(job)(end))
        inner = create_blocks([job for job in block.jobs if job is not last], machines)
        (idle,) = set(block.slots).difference(*(part.slots for part in inner))
        date, machine = divmod(idle, machines)
        pieces.append(Piece(last.id, machine, date, date + 1))
        worst = max(worst, end_cost(last)(date + 1))
        stack += inner
    return decided(worst, tidy(pieces))
