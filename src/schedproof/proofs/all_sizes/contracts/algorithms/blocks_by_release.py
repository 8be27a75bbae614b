"""SN's stack of blocks, and the block schedule that fills it at first."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.one_machine.sourd_nuijten import block_schedule
from schedproof.proofs.all_sizes.contracts.algorithms.slack_tree import (
    Leaves,
    adds_up,
    has_sums,
    is_changed,
    is_least_mu,
    leaves_of,
    mu_from,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    opaque,
    requires,
    reveals,
    trigger,
)


class Stack(NamedTuple):
    """Block b has the jobs from `first[b]` up to the next block's, or up to `stop`."""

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


@opaque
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
    reveals(are_blocks, has_sums)
    requires(0 < len(arrival) == len(work) <= len(jobs.work), adds_up(jobs))
    requires(all(jobs.work[j] == work[j] for j in range(len(work))))
    ensures(len(result[1]) == len(result[2]) == len(work), result[0] > 0)
    ensures(are_blocks(Stack(result[1], result[2], result[0], len(work)), arrival, jobs))
    with loop("for job"):
        invariant(
            (blocks > 0) == (job > 0), are_blocks(Stack(first, end, blocks, job), arrival, jobs)
        )
    with ahead_of("if blocks"):
        mark(job, blocks - 1)


@lemma()
def padded(unpadded: Leaves, arrival: Ints, leaves: int, never: int) -> Leaves:
    """Leaves without work, added at the end, change no sum."""
    result = declared(Leaves)
    reveals(has_sums)
    requires(adds_up(unpadded), len(arrival) == len(unpadded.work) <= leaves)
    ensures(
        adds_up(result),
        len(result.work) == leaves,
        result.ahead[leaves] == unpadded.ahead[len(arrival)],
    )
    ensures(all(result.ahead[j] == unpadded.ahead[j] for j in range(len(arrival) + 1)))
    ensures(
        all(
            result.work[j] == (unpadded.work[j] if j < len(arrival) else 0)
            and result.mu[j] == (-arrival[j] if j < len(arrival) else never)
            for j in range(leaves)
        )
    )
    count = len(arrival)
    jobs = leaves_of(
        [unpadded.work[j] if j < count else 0 for j in range(leaves)],
        [-arrival[j] if j < count else never for j in range(leaves)],
    )
    for job in range(leaves):
        invariant(
            all(
                jobs.ahead[j] == unpadded.ahead[min(j, count)]
                for j in range(job + 1)
                if trigger(jobs.ahead[j])
            )
        )
        mark(job)
        assert jobs.ahead[job] == unpadded.ahead[min(job, count)]
    return jobs


@lemma()
def finished_from(jobs: Leaves, first: int) -> None:
    """If the sums stop rising at a job, no work is left from there on."""
    reveals(has_sums)
    requires(
        adds_up(jobs), 0 <= first < len(jobs.ahead), jobs.ahead[first] == jobs.ahead[len(jobs.work)]
    )
    ensures(all(jobs.work[j] == 0 for j in range(first, len(jobs.work))))
    for job in range(first, len(jobs.work)):
        invariant(all(jobs.work[j] == 0 for j in range(first, job)))
        assert jobs.ahead[first] <= jobs.ahead[job]


@lemma()
def room_to_run(
    stack: Stack,
    arrival: Ints,
    jobs: Leaves,
    chosen: int,
    sigma: int,
    mu: int,
    never: int,
    tightest: int,
) -> None:
    """In the last block, the chosen job can run to the end, and no later job lacks slack yet."""
    reveals(are_blocks, has_sums)
    requires(are_blocks(stack, arrival, jobs), stack.blocks > 0, adds_up(jobs), never > 0)
    requires(
        stack.first[stack.blocks - 1] <= chosen < stack.stop <= len(jobs.work),
        jobs.work[chosen] > 0,
    )
    requires(
        jobs.ahead[stack.stop] == jobs.ahead[len(jobs.work)],
        arrival[stack.first[stack.blocks - 1]] >= 0,
    )
    requires(is_least_mu(jobs, chosen + 1, len(jobs.work), sigma, mu, never, tightest))
    requires(
        mu == never or jobs.mu[tightest] == (-arrival[tightest] if jobs.work[tightest] else never)
    )
    ensures(
        arrival[chosen] + jobs.work[chosen] <= stack.end[stack.blocks - 1],
        stack.end[stack.blocks - 1] - sigma + mu >= 0,
    )
    ensures(
        stack.end[stack.blocks - 1] - sigma >= jobs.work[chosen],
        mu == never or (tightest < stack.stop and jobs.work[tightest] > 0),
    )
    mark(stack.blocks - 1, chosen)
    assert jobs.ahead[stack.first[stack.blocks - 1]] <= jobs.ahead[chosen]


@lemma()
def top_block(stack: Stack, arrival: Ints, jobs: Leaves) -> None:
    """The last block has the last jobs, and ends when their work is done."""
    reveals(are_blocks, has_sums)
    requires(are_blocks(stack, arrival, jobs), adds_up(jobs), stack.stop <= len(jobs.work))
    ensures(
        0 <= stack.blocks <= stack.stop,
        jobs.ahead[0] == 0,
        stack.blocks > 0 or jobs.ahead[stack.stop] == 0,
    )
    ensures(stack.blocks == 0 or is_on_top(stack, arrival, jobs, stack.blocks - 1))
    mark(stack.blocks - 1)
    for block in range(stack.blocks):
        invariant(all(stack.first[b] <= stack.first[stack.blocks - 1] for b in range(block)))
        mark(block)


@definition
def is_on_top(stack: Stack, arrival: Ints, jobs: Leaves, top: int) -> bool:
    return (
        top <= stack.first[top] < stack.stop
        and arrival[stack.first[top]]
        <= stack.end[top]
        == start_in(stack, arrival, jobs, top, stack.stop)
        and stack.first[0] == 0
        and all(stack.first[b] <= stack.first[top] for b in range(top))
    )


@lemma()
def dropping_block(stack: Stack, arrival: Ints, jobs: Leaves) -> None:
    """A last block without work can go, and the one before it ends no later."""
    reveals(are_blocks, has_sums)
    requires(
        are_blocks(stack, arrival, jobs),
        adds_up(jobs),
        stack.blocks > 0,
        stack.stop <= len(jobs.work),
    )
    requires(
        stack.end[stack.blocks - 1] == arrival[stack.first[stack.blocks - 1]],
        jobs.ahead[stack.stop] == jobs.ahead[len(jobs.work)],
    )
    ensures(are_blocks(Stack(stack.first, stack.end, stack.blocks - 1, stack.stop), arrival, jobs))
    ensures(stack.blocks == 1 or stack.end[stack.blocks - 2] <= stack.end[stack.blocks - 1])
    ensures(jobs.work[stack.first[stack.blocks - 1]] == 0)
    mark(stack.blocks - 1, stack.blocks - 2)
    finished_from(jobs, stack.first[stack.blocks - 1])


@lemma()
def same_blocks(stack: Stack, arrival: Ints, unpadded: Leaves, jobs: Leaves) -> None:
    """The blocks depend only on the jobs that they hold."""
    reveals(are_blocks)
    requires(
        are_blocks(stack, arrival, unpadded),
        all(jobs.work[j] == unpadded.work[j] for j in range(stack.stop)),
    )
    requires(all(jobs.ahead[j] == unpadded.ahead[j] for j in range(stack.stop + 1)))
    ensures(are_blocks(stack, arrival, jobs))


@lemma()
def tight_job(jobs: Leaves, low: int, job: int) -> None:
    """The work ahead of a job only raises its mu."""
    reveals(has_sums)
    requires(adds_up(jobs), 0 <= low <= job < len(jobs.work))
    ensures(
        mu_from(jobs, low, job) >= jobs.mu[job],
        jobs.work[job] >= 0,
        jobs.ahead[job] + jobs.work[job] <= jobs.ahead[len(jobs.work)],
    )


@lemma()
def running_last(
    former: Stack,
    stack: Stack,
    arrival: Ints,
    had: Leaves,
    jobs: Leaves,
    chosen: int,
    length: int,
    split: int,
) -> None:
    """A job may run at the end of the last block for as long as every later job has slack.

    The block may then be split at a job that has none left, unless `split` is -1.
    """
    reveals(are_blocks, has_sums)
    requires(
        are_blocks(former, arrival, had),
        adds_up(had),
        former.blocks > 0,
        stack.stop == former.stop <= len(had.work),
    )
    requires(
        former.first[former.blocks - 1] <= chosen < former.stop, 0 <= length <= had.work[chosen]
    )
    requires(len(jobs.work) == len(had.work), len(jobs.ahead) == len(had.ahead))
    requires(is_changed(had, jobs, chosen, had.work[chosen] - length, jobs.mu[chosen]))
    requires(
        all(
            arrival[j] + length <= start_in(former, arrival, had, former.blocks - 1, j)
            for j in range(chosen + 1, former.stop)
            if trigger(had.work[j])
            if had.work[j] > 0
        )
    )
    requires(
        split == -1
        or (
            chosen < split < former.stop
            and arrival[split] + length == start_in(former, arrival, had, former.blocks - 1, split)
        )
    )
    requires(
        stack.blocks == former.blocks + (split >= 0),
        stack.end[stack.blocks - 1] == former.end[former.blocks - 1] - length,
    )
    requires(all(stack.first[b] == former.first[b] for b in range(former.blocks)))
    requires(all(stack.end[b] == former.end[b] for b in range(former.blocks - 1)))
    requires(
        split == -1
        or (stack.first[former.blocks] == split and stack.end[former.blocks - 1] == arrival[split])
    )
    ensures(are_blocks(stack, arrival, jobs))
    top = former.blocks - 1
    mark(top)
    for block in range(top):
        invariant(all(former.first[b + 1] <= former.first[top] for b in marked(block)))
        mark(block, block + 1)
