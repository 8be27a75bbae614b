"""The two-machine flow shop by Johnson's rule (Naval Research Logistics Quarterly 1, 1954)."""

from schedproof.fast.one_machine.orderings import Ordering
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import ratio
from schedproof.model.operations import Operations


def is_two_machine_flow(operations: Operations) -> bool:
    """Tell whether every job counts, and runs on one same machine and then on one other."""
    modes, jobs = operations.modes, len(operations.release)
    if len(modes) != 2 * jobs or list(operations.before) != list(range(0, 2 * jobs, 2)):
        return False
    first, second = ({mode.machine for own in modes[k::2] for mode in own} for k in (0, 1))
    return len(first) == len(second) == 1 and first != second and all(operations.counted)


def johnson(operations: Operations) -> Ordering:
    """Order a flow of two machines in O(n log n), with the least release and tail for all.

    The jobs that are shorter on the first machine come first, by rising duration there. The others
    follow by falling duration on the second.
    """
    first, second = ([own[0].duration for own in operations.modes[k::2]] for k in (0, 1))
    front = [job for job in range(len(first)) if first[job] < second[job]]
    back = [job for job in range(len(first)) if first[job] >= second[job]]
    jobs = sorted(front, key=first.__getitem__) + sorted(back, key=lambda job: -second[job])
    one = two = 0
    for job in jobs:
        one += first[job]
        two = max(one, two) + second[job]
    names = [operations.names[2 * job].rpartition(".")[0] for job in jobs]
    return Ordering(
        [2 * job + step for job in jobs for step in (0, 1)],
        ratio(min(operations.release) + two + min(operations.tail), operations.scale),
        Certificate(kind="johnson-order", jobs=names),
    )
