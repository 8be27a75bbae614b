"""The machines that are worth using, and which of them takes a job."""

from collections.abc import Sequence
from heapq import heappop, heappush, nlargest
from operator import itemgetter

from schedproof.model.instance import Instance
from schedproof.model.numbers import Number


def fastest_machines(instance: Instance) -> dict[int, Number]:
    """Map the n fastest identical or uniform machines to their speeds, fastest first.

    No more than n machines are ever busy at once. Without `speeds`, every speed is 1.
    """
    if instance.speeds is None:
        return dict.fromkeys(range(min(instance.machines, len(instance))), 1)
    return dict(nlargest(len(instance), enumerate(instance.speeds), key=itemgetter(1)))


def number_machines(starts: Sequence[Number], ends: Sequence[Number]) -> list[int]:
    """Give each span the lowest identical machine that is free, and an empty one machine 0.

    No more machines are used than spans overlap. O(n log n).
    """
    machines, idle = [0] * len(starts), list[int]()
    busy: list[tuple[Number, int]] = []
    for span in sorted(range(len(starts)), key=starts.__getitem__):
        if starts[span] < ends[span]:
            while busy and busy[0][0] <= starts[span]:
                heappush(idle, heappop(busy)[1])
            machines[span] = heappop(idle) if idle else len(busy)
            heappush(busy, (ends[span], machines[span]))
    return machines
