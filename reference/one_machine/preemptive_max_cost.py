"""`preemptive-max-cost` by BLLRK."""

from collections.abc import Mapping

from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece
from schedproof.model.translations import end_cost
from schedproof.reference.one_machine.blocks import block_schedule, completed
from schedproof.reference.precedence import raised_releases, successors


def solve(instance: Instance, clock: Clock) -> Answer:
    """Run `rearrange_blocks` after raising releases along the arcs, which the paper omits."""
    release = raised_releases(instance)
    return completed(instance, rearrange_blocks(instance, release, clock), release)


def rearrange_blocks(
    instance: Instance, release: Mapping[str, Number], clock: Clock
) -> list[Piece]:
    """BLLRK (Sourd and Nuijten, 2.3), in O(n^2 log n) as it sorts each block again.

    Invariant: each block on the stack is filled by its own jobs. Its cheapest job at its end,
    among those with no successor in it, gets the gaps between the blocks of the others.
    """
    following, pieces = successors(instance), []
    stack = block_schedule(instance.jobs, release)
    while stack:
        clock.require_time()
        jobs, start, end = stack.pop()
        names = {job.id for job in jobs}
        free = [job for job in jobs if not following[job.id] & names]
        last = min(free, key=lambda job: end_cost(job)(end))
        inner = block_schedule([job for job in jobs if job is not last], release)
        gap_starts = [start, *(block.end for block in inner)]
        gap_ends = [*(block.start for block in inner), end]
        for left, right in zip(gap_starts, gap_ends, strict=True):
            if left < right:
                pieces.append(Piece(last.id, 0, left, right))
        stack += inner
    return pieces
