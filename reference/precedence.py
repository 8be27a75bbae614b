"""Successors, and releases that respect them."""

from schedproof.model.instance import Instance
from schedproof.model.numbers import Number


def successors(instance: Instance) -> dict[str, set[str]]:
    following: dict[str, set[str]] = {name: set() for name in instance.ids}
    for arc in instance.precedences:
        following[arc.before].add(arc.after)
    return following


def raised_releases(instance: Instance) -> dict[str, Number]:
    """Raise each release to the earliest end of the job's predecessors, until none moves."""
    release = {job.id: job.release for job in instance.jobs}
    duration = {job.id: job.duration for job in instance.jobs}
    moved = True
    while moved:
        moved = False
        for arc in instance.precedences:
            ready = release[arc.before] + duration[arc.before] + (arc.delay or 0)
            if ready > release[arc.after]:
                release[arc.after], moved = ready, True
    return release
