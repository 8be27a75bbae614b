"""Shops and projects: crowded and plain ones, hard corners, and some with a known optimum."""

from __future__ import annotations

from functools import partial
from itertools import pairwise

from schedproof.model.answer import Answer
from schedproof.model.instance import Instance, assemble
from schedproof.model.operations import operation_name
from schedproof.model.problems.shops import PAIRS
from schedproof.model.schedule import Piece
from schedproof.testing.dice import Dice, one_in
from schedproof.testing.drafts import Draft


def _vary(dice: Dice, draft: Draft) -> None:
    """At times leave out all that the classical methods exclude, or ask too much of a resource."""
    if one_in(dice, 3):
        unweighted = one_in(dice, 2)
        for job in draft.jobs:
            job.release, job.deadline = 0, None
            job.weight = None if unweighted else job.weight
        if one_in(dice, 4):
            return
        for job in draft.jobs:
            job.tail = 0
        if draft.capacities is None:
            draft.arcs = []
    elif draft.capacities and 0 < len(draft.jobs) <= 12 and one_in(dice, 12):
        draft.jobs[-1].demands = [capacity + 1 for capacity in draft.capacities]


def _shop(problem: str, *routes: object, **fields: object) -> Instance:
    return assemble(problem, {"operations": routes, **fields})


def _project(capacities: list[int], arcs: object = (), **fields: object) -> Instance:
    return assemble("project", fields, arcs, {"capacities": capacities})


def _choices(*rows: list[int | None]) -> object:
    return [{"durations": row} for row in rows]


def _full_machines(problem: str, dice: Dice, count: int) -> tuple[Instance, Answer]:
    """Cut time into rounds, in each of which every machine runs a different job throughout.

    No machine is ever idle, so no schedule is shorter. Each job visits each machine once.
    """
    machines = dice.integer(1, max(1, min(5, count // 2)))
    routes: list[list[tuple[int, int]]] = [[] for _ in range(max(1, count))]
    cuts = [0, *(10 * k + dice.integer(-4, 4) for k in range(1, len(routes) + 1))]
    names = sorted(range(len(routes)), key=lambda _: dice.integer(0, 2**30))
    offsets = sorted(range(len(routes)), key=lambda _: dice.integer(0, 2**30))[:machines]
    pieces = []
    for turn, (start, end) in enumerate(pairwise(cuts)):
        for machine, offset in enumerate(offsets):
            job = names[(turn + offset) % len(routes)]
            routes[job].append((machine, end - start))
            pieces.append(
                Piece(operation_name(str(job + 1), len(routes[job])), machine, start, end)
            )
    return _shop(problem, *routes), Answer("optimal", cuts[-1], pieces)


ADAPTERS = {problem.name: _vary for problem in PAIRS}
HARD = {
    "job-shop": [
        _shop("job-shop", [(0, 2), (1, 1), (2, 4)], [(1, 3), (0, 1)]),  # a job skips a machine
        _shop("job-shop", [(0, 1), (1, 2), (0, 1)], [(0, 2)]),  # a job returns to one
        _shop("job-shop", [(0, 1), (1, 1), (0, 4)], [(1, 4)]),  # a machine must wait, idle
        _shop("job-shop", [(0, 4)], [(1, 2), (0, 0), (1, 2)]),  # no time, on a busy machine
    ],
    "open-shop": [
        _shop("open-shop", [(0, 2), (1, 2)], [(0, 2), (1, 2)]),  # the listed order is not the best
        _shop("open-shop", [(0, 3), (1, 3)], [(0, 1)]),  # a job is longer than any machine's load
    ],
    "flexible-job-shop": [
        _shop("flexible-job-shop", _choices([2, 3]), _choices([2, None])),  # the slower machine
        _shop("flexible-job-shop", _choices([4, None]), _choices([None, 2], [0, 3], [None, 2])),
    ],
    "permutation-flow-shop": [
        # One order takes 14, where overtaking would take 12.
        _shop(
            "permutation-flow-shop", list(enumerate((4, 1, 1, 4))), list(enumerate((1, 4, 4, 1)))
        ),
    ],
    "project": [
        _project([2], duration=[1, 1], demands=[[3], [1]]),  # a demand above the capacity
        _project([2], duration=[0, 1], demands=[[3], [1]]),  # which is no fault if it takes no time
        _project([3], duration=[1, 1, 1], demands=[[2], [2], [2]]),  # the work alone suggests 2
        _project([1], [(1, 2, 3)], duration=[1, 1, 3], demands=[[1], [1], [1]]),  # a delay to fill
    ],
}
KNOWN = {
    name: {"full-machines": partial(_full_machines, name)} for name in ("job-shop", "open-shop")
}
