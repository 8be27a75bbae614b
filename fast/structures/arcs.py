"""Kernels on precedence arcs, which come in the topological order of `Columns`."""

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros


@kernel
def group_by(count: int, keys: Ints, values: Ints) -> tuple[Ints, Ints]:
    """Return `first` and `grouped`: key k has the values grouped[first[k] : first[k + 1]]."""
    first, filled, grouped = zeros(count + 1), zeros(count), zeros(len(keys))
    for key in keys:
        first[key + 1] += 1
    for key in range(count):
        first[key + 1] += first[key]
    for index in range(len(keys)):
        key = keys[index]
        grouped[first[key] + filled[key]] = values[index]
        filled[key] += 1
    return first, grouped


@kernel
def degrees(count: int, ends: Ints) -> Ints:
    """Count the arcs at each job, given one end of every arc."""
    degree = zeros(count)
    for job in ends:
        degree[job] += 1
    return degree


@kernel
def push_releases(release: Ints, duration: Ints, before: Ints, after: Ints) -> None:
    """Raise each release, in place, to the earliest end of the job's predecessors."""
    for arc in range(len(before)):
        ready = release[before[arc]] + duration[before[arc]]
        if ready > release[after[arc]]:
            release[after[arc]] = ready


@kernel
def push_tails(tail: Ints, deadline: Ints, duration: Ints, before: Ints, after: Ints) -> None:
    """Make each job's tail and deadline, in place, leave room for its successors."""
    for arc in range(len(before) - 1, -1, -1):
        job, successor = before[arc], after[arc]
        tail[job] = max(tail[job], tail[successor] + duration[successor])
        deadline[job] = min(deadline[job], deadline[successor] - duration[successor])
