"""Deciding a `proof-tree` with delays, whose steps `proof_tree` defines, in scaled time.

These loops are proved sound for every size, and for proofs of every length.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.delays.network import Network, lags, link, no_arcs, unlink
from schedproof.checker.evidence import BreachError
from schedproof.checker.one_machine.replay import (
    NO_JOB,
    OVERLOAD,
    SPLIT,
    Branches,
    Step,
    Steps,
    Target,
    Windows,
    apply_step,
    first_windows,
    narrow,
    undo,
)
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number

# These follow the four rules of one machine. A lag's step has its time in `start`, and d in `end`.
ORDER, FOLLOWS, PRECEDES, EMPTY = range(4, 8)


class Search(NamedTuple):
    """The current branch, and those to come.

    Each of those also returns to so many `arcs`, and then has its job follow its `leader`, if any.
    """

    windows: Windows
    network: Network
    pending: Branches
    arcs: list[int]
    leader: list[int]


def replay_delays(
    columns: Columns, target: Target, steps: Steps, others: Sequence[int]
) -> tuple[int, int]:
    """Take steps until no branch is open, and return the number taken and the branches left.

    `others` has the second job of each `order`.
    """
    search = first_search(columns, target)
    for index in range(len(steps.rule)):
        rule, job = steps.rule[index], steps.job[index]
        step = Step(rule, job, steps.start[index], steps.end[index], steps.pivot[index])
        advance(search, step, others[index], index)
        if rule == OVERLOAD or rule == EMPTY:  # noqa: SIM109 (the verifier searches no tuple)
            if not search.arcs:
                return index + 1, 0
            next_branch(search)
    return len(steps.rule), len(search.arcs) + 1


def first_search(columns: Columns, target: Target) -> Search:
    """Return the given arcs, and the first windows narrowed along them."""
    windows, count = first_windows(columns, target), len(columns.duration)
    duration, opens, closes = windows.duration, windows.opens, windows.closes
    network = Network(no_arcs(count), no_arcs(count), [])
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        link(network, before, after, delay)
        opens[after] = max(opens[after], opens[before] + duration[before] + delay)
    for arc in range(len(columns.before) - 1, -1, -1):
        before, after = columns.before[arc], columns.after[arc]
        closes[before] = min(closes[before], closes[after] - duration[after] - columns.delay[arc])
    no_times: list[Number] = []
    return Search(windows, network, Branches([], [], no_times), [], [])


def advance(search: Search, step: Step, other: int, index: int) -> None:
    """Narrow a window or add an arc as the step says, or raise. A leaf is only confirmed."""
    windows, network, pending, arcs, leader = search
    rule, job = step.rule, step.job
    if rule < ORDER:
        apply_step(windows, pending, step, index)
        if rule == SPLIT:
            arcs.append(len(network.delay))
            leader.append(NO_JOB)
    elif rule == ORDER:
        pending.changes.append(len(windows.changed))
        pending.job.append(job)
        pending.opens.append(windows.opens[job])
        arcs.append(len(network.delay))
        leader.append(other)
        link(network, job, other, 0)
    elif rule == FOLLOWS:
        keep_lag(
            windows, lags(network.backwards, network.delay, windows.duration, job), step, index
        )
    elif rule == PRECEDES:
        keep_lag(windows, lags(network.forwards, network.delay, windows.duration, job), step, index)
    else:
        require_empty(windows, job, index)


def keep_lag(windows: Windows, lag: Sequence[int], step: Step, index: int) -> None:
    """Take a step `follows` or `precedes`, given the lags to its job or from it."""
    rule, job, time, least, _ = step
    work, found = 0, False
    for other, length in enumerate(lag):
        if (
            length >= 0
            and length >= least
            and (windows.opens[other] >= time if rule == FOLLOWS else windows.closes[other] <= time)
        ):
            work, found = work + windows.duration[other], True
    if not found:
        raise BreachError("no lag", job, time, least, other=index)
    if rule == FOLLOWS:
        narrow(windows, job, time + work + least, windows.closes[job])
    else:
        narrow(windows, job, windows.opens[job], time - work - least)


def require_empty(windows: Windows, job: int, index: int) -> None:
    if windows.opens[job] + windows.duration[job] <= windows.closes[job]:
        raise BreachError("long enough", job, windows.opens[job], windows.closes[job], other=index)


def next_branch(search: Search) -> None:
    windows, network, pending, arcs, leader = search
    job, predecessor = pending.job.pop(), leader.pop()
    undo(windows, pending.changes.pop())
    unlink(network, arcs.pop())
    narrow(windows, job, pending.opens.pop(), windows.closes[job])
    if predecessor != NO_JOB:
        link(network, predecessor, job, 0)
