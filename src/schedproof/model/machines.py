"""The machines that are worth using."""

from heapq import nlargest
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
