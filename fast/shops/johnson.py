"""Two machines of a flow shop, by Johnson's rule (Naval Research Logistics Quarterly 1, 1954).

In a permutation flow shop, the machines between the two become a lag for each job. Adding the lag
to both of its durations adds the same to every order's makespan, so the rule still holds (Mitten,
1959). This is the two-machine bound of Lageweg, Lenstra and Rinnooy Kan (1978).
"""

from itertools import accumulate, combinations, pairwise

from schedproof.fast.one_machine.orderings import Ordering
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import ratio
from schedproof.model.operations import Operations

_MOST_PAIRS_TIMES_JOBS = 200_000  # above this, only neighbouring machines are paired


def is_flow(operations: Operations) -> bool:
    """Tell whether all jobs count, and take the same two or more machines in the same order."""
    modes, jobs = operations.modes, len(operations.release)
    width = len(modes) // jobs
    if width < 2 or not operations.before or not all(operations.counted):
        return False
    if list(operations.job) != [job for job in range(jobs) for _ in range(width)]:
        return False
    stages = [{mode.machine for own in modes[k::width] for mode in own} for k in range(width)]
    return sum(map(len, stages)) == len(set().union(*stages)) == width


def johnson(operations: Operations) -> Ordering:
    """Return the best bound from two machines, with the least head and tail. O(n log n) a pair."""
    count = len(operations.release)
    width = len(operations.modes) // count
    lengths = [own[0].duration for own in operations.modes]
    done = [[*accumulate(lengths[k : k + width], initial=0)] for k in range(0, len(lengths), width)]
    is_thorough = operations.one_order and width * width * count <= 2 * _MOST_PAIRS_TIMES_JOBS
    pairs = combinations(range(width), 2) if is_thorough else pairwise(range(width))
    found = ((*_ordered(operations, done, *pair), pair) for pair in pairs)
    bound, jobs, pair = max(found, key=lambda row: row[0])
    names = [operations.names[width * job].rpartition(".")[0] for job in jobs]
    return Ordering(
        [width * job + step for job in jobs for step in range(width)],
        ratio(bound, operations.scale),
        Certificate(kind="johnson-order", steps=pair, jobs=names),
    )


def _ordered(
    operations: Operations, done: list[list[int]], one: int, two: int
) -> tuple[int, list[int]]:
    """The jobs that are shorter on the first machine lead, by rising duration there.

    The others follow by falling duration on the second. `done` has the work before each step.
    """
    first = [row[two] - row[one] for row in done]
    second = [row[two + 1] - row[one + 1] for row in done]
    front = [job for job in range(len(done)) if first[job] < second[job]]
    back = [job for job in range(len(done)) if first[job] >= second[job]]
    jobs = sorted(front, key=first.__getitem__) + sorted(back, key=lambda job: -second[job])
    opens = closes = 0
    for job in jobs:
        row = done[job]
        closes = max(opens + first[job], closes) + row[two + 1] - row[two]
        opens += row[one + 1] - row[one]
    head = min(release + row[one] for release, row in zip(operations.release, done, strict=True))
    tails = zip(operations.tail, done, strict=True)
    return head + closes + min(tail + row[-1] - row[two + 1] for tail, row in tails), jobs
