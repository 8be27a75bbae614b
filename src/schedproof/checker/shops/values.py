"""The objectives, as plain loops over integers.

`end` has each job's last end, in times that are `factor` times as fine as the instance's.
"""

from schedproof.model.columns import Column


def last_ends(job: Column, end: Column, jobs: int) -> list[int]:
    """Return each job's largest end. Every job has an operation, and no end is negative."""
    last = [0] * jobs
    for k in range(len(job)):
        if end[k] > last[job[k]]:
            last[job[k]] = end[k]
    return last


def critical_job(end: Column, tail: Column, counted: Column, factor: int) -> int:
    """Return a counted job whose end + tail is largest, or -1 if none counts."""
    best = -1
    for j in range(len(end)):
        if counted[j] != 0 and (
            best == -1 or end[j] + factor * tail[j] > end[best] + factor * tail[best]
        ):
            best = j
    return best


def largest_tardiness(end: Column, tail: Column, counted: Column, due: Column, factor: int) -> int:
    """Return the largest of 0 and the counted jobs' end + tail - due."""
    largest = 0
    for j in range(len(end)):
        if counted[j] != 0 and end[j] + factor * (tail[j] - due[j]) > largest:
            largest = end[j] + factor * (tail[j] - due[j])
    return largest


def weighted_ends(end: Column, weight: Column) -> int:
    total = 0
    for j in range(len(end)):
        total += weight[j] * end[j]
    return total


def weighted_tardiness(end: Column, weight: Column, due: Column, factor: int) -> int:
    total = 0
    for j in range(len(end)):
        if end[j] > factor * due[j]:
            total += weight[j] * (end[j] - factor * due[j])
    return total


def late_weight(end: Column, weight: Column, due: Column, factor: int) -> int:
    total = 0
    for j in range(len(end)):
        if end[j] > factor * due[j]:
            total += weight[j]
    return total
