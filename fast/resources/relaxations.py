"""A resource as it is, and relaxed to k machines (Carlier and Pinson, section 5)."""

from collections.abc import Iterator
from typing import NamedTuple

from schedproof.model.shop import Resource, Subject, resources_of

MOST_MACHINES = 6  # the largest k of the k-machine relaxations


class View(NamedTuple):
    """Resource `number` itself if `machines` is 0, and otherwise relaxed to that many machines."""

    number: int
    machines: int
    resource: Resource


def own_views(subject: Subject) -> list[View]:
    return [View(number, 0, resource) for number, resource in enumerate(resources_of(subject))]


def k_machine_views(subject: Subject, only_new: bool = False) -> Iterator[View]:
    for number, resource in enumerate(resources_of(subject)):
        for relaxed in k_machine_relaxations(resource, only_new):
            yield View(number, relaxed.capacity, relaxed)


def k_machine_relaxations(resource: Resource, only_new: bool) -> Iterator[Resource]:
    """Yield the relaxations of section 5; if `only_new`, those where some job's share grows.

    The paper gives a machine to each demand above capacity / (k + 1). Here a demand above j times
    that takes j machines, which is just as valid.
    """
    capacity, jobs, demand = resource
    distinct = set(demand)
    for k in range(1, min(capacity, MOST_MACHINES) + 1):
        share = {e: max(0, (e * (k + 1) - 1) // capacity) for e in distinct}
        if not only_new or any(share[e] * capacity > e * k for e in distinct):
            yield Resource(k, jobs, [share[e] for e in demand])
