"""SN's stack of blocks, and the block schedule that fills it at first."""
from schedproof.fast.engine.kernels import Ints
from schedproof.proofs.all_sizes.contracts.algorithms.slack_tree import Leaves
from typing import NamedTuple
from collections.abc import Sequence
from schedproof.proofs.all_sizes.contracts.algorithms.slack_tree import adds_up
from schedproof.proofs.all_sizes.language import ahead_of
from schedproof.proofs.all_sizes.language import contract
from schedproof.proofs.all_sizes.language import declared
from schedproof.proofs.all_sizes.language import definition
from schedproof.proofs.all_sizes.language import ensures
from schedproof.proofs.all_sizes.language import invariant
from schedproof.proofs.all_sizes.language import loop
from schedproof.proofs.all_sizes.language import mark
from schedproof.proofs.all_sizes.language import marked
from schedproof.proofs.all_sizes.language import requires
from schedproof.proofs.all_sizes.language import trigger

from schedproof.fast.one_machine.sourd_nuijten import block_schedule


class Stack(NamedTuple):
    """Block b has the jobs from `first[b]` up to the next block's, and the last all up to `stop`."""

    first: Sequence[int]
    end: Sequence[int]
    blocks: int
    stop: int


@definition
def stop_of(stack: Stack, block: int) -> int:
    return stack.first[block + 1] if block + 1 < stack.blocks else stack.stop


@definition
def start_in(stack: Stack, arrival: Ints, jobs: Leaves, block: int, job: int) -> int:
    """When a job would start if its block ran in order of release."""
    return arrival[stack.first[block]] + jobs.ahead[job] - jobs.ahead[stack.first[block]]


@definition
def are_blocks(stack: Stack, arrival: Ints, jobs: Leaves) -> bool:
    """Each block's work fills it exactly, and can do so within the releases."""
    return (
        0 <= stack.blocks <= stack.stop
        and (stack.first[0] == 0 if stack.blocks else jobs.ahead[stack.stop] == 0)
        and all(
            b <= stack.first[b] < stop_of(stack, b) <= stack.stop
            and stack.end[b] == start_in(stack, arrival, jobs, b, stop_of(stack, b))
            and (b + 1 == stack.blocks or stack.end[b] <= arrival[stack.first[b + 1]])
            for b in marked(stack.blocks)
        )
        and all(stack.first[a] < stack.first[b] for b in marked(stack.blocks) for a in marked(b))
        and all(
            arrival[j] <= start_in(stack, arrival, jobs, b, j)
            for b in marked(stack.blocks)
            for j in range(stack.first[b], stop_of(stack, b))
            if trigger(jobs.work[j])
            if jobs.work[j] > 0
        )
    )


@contract(block_schedule)
def first_blocks(arrival: Ints, work: Ints, *, jobs: Leaves) -> None:
    """The blocks hold all jobs, lie one after another, and are each filled within the releases."""
    result = declared(tuple[int, Ints, Ints])
    first = end = declared(list[int])
    blocks = job = declared(int)
    requires(0 < len(arrival) == len(work) <= len(jobs.work), adds_up(jobs))
    requires(all(jobs.work[j] == work[j] for j in range(len(work))))
    ensures(len(result[1]) == len(result[2]) == len(work), result[0] > 0)
    ensures(are_blocks(Stack(result[1], result[2], result[0], len(work)), arrival, jobs))
    with loop("for job"):
        invariant((blocks > 0) == (job > 0), are_blocks(Stack(first, end, blocks, job), arrival, jobs))
    with ahead_of("if blocks"):
        mark(job, blocks - 1)
