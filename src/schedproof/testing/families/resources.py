"""Crowded resources, and the instances on which Carlier and Pinson's printed rules go wrong."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from schedproof.model.answer import Answer
from schedproof.model.instance import Instance, assemble
from schedproof.model.schedule import Piece
from schedproof.testing.dice import Dice, one_in
from schedproof.testing.drafts import Draft, Shape

_PROBLEMS = ("parallel-rpq", "cumulative")

# Release, duration and tail. At 12 on two machines, the last job can start at 4, behind both of
# the first two. JPPS has finished those by its release, so Proposition 9 makes it wait until 5.
_FINISHED_EARLY = ((0, 2, 8), (0, 2, 8), (0, 5, 3), (4, 1, 2), (0, 6, 0), (2, 8, 0))

# Machines, upper bound and jobs.
_HARD = (
    (2, 3, ((1, 1, 0), (0, 2, 1), (1, 2, 0))),  # PART leaves out the job's release
    (2, 2, ((0, 1, 1), (0, 2, 0))),  # the job is counted twice
    (2, 2, ((0, 1, 0), (0, 1, 0), (0, 1, 0), (0, 1, 1))),  # the tails are not the smallest
    (2, 12, _FINISHED_EARLY),
    (2, 3, ((0, 1, 1), (0, 1, 1), (0, 2, 0), (2, 1, 0), (2, 1, 0))),  # rates capped at 1 overshoot
    (2, 6, (*[(0, 1, 3)] * 3, (0, 3, 0), *[(3, 1, 0)] * 4)),  # JPPS 5, preemptive 16/3
)


def _instance(
    problem: str, machines: int, upper: int | None, rows: Sequence[Sequence[int]]
) -> Instance:
    names = ("release", "duration", "tail", "demand")
    fields = dict(zip(names, zip(*rows, strict=True), strict=False))
    return assemble(problem, fields, (), {"machines": machines, "upper_bound": upper})


def _crowd(dice: Dice, draft: Draft) -> None:
    """At times give a job more than the capacity, in a small instance."""
    if 0 < len(draft.jobs) <= 12 and one_in(dice, 16):
        draft.jobs[-1].demand = (draft.machines or 1) + 1


def _tight_pack(problem: str, dice: Dice, shape: Shape) -> Instance:
    """Draw short heads and tails on few machines, so that nearly every unit of capacity counts."""
    machines = dice.integer(2, 3 if problem == "parallel-rpq" else 6)
    longest, latest = min(6, shape.max_value), min(4, shape.max_time or shape.max_value)

    def job(inner: Dice) -> tuple[int, ...]:
        row = inner.integer(0, latest), inner.integer(1, longest), inner.integer(0, latest)
        return (*row, inner.integer(1, machines)) if problem == "cumulative" else row

    most = min(shape.max_jobs, max(shape.min_jobs, 8))
    rows = dice.several(job, max(shape.min_jobs, min(3, most)), most)
    return _instance(problem, machines, None, rows) if rows else Instance(problem, [])


def _finished_early(problem: str, dice: Dice, shape: Shape) -> Instance:
    """Stretch, disturb and shuffle the counterexample to Proposition 9, if the shape has room."""
    room = min(shape.max_value, shape.max_time or shape.max_value) // 9
    if not room or not shape.min_jobs <= len(_FINISHED_EARLY) <= shape.max_jobs:
        return _tight_pack(problem, dice, shape)
    scale = dice.integer(1, min(room, 6))
    rows = [
        [scale * value + (dice.integer(0, 1) if one_in(dice, 6) else 0) for value in row]
        for row in _FINISHED_EARLY
    ]
    rows.sort(key=lambda _: dice.integer(0, 5))
    if one_in(dice, 3):
        rows = [row[::-1] for row in rows]
    return _instance(problem, 2, None, rows)


def _full_machines(problem: str, dice: Dice, count: int) -> tuple[Instance, Answer]:
    """Cut every machine's time into jobs, so that no schedule can be shorter."""
    machines = dice.integer(1, max(1, min(5, count // 3)))
    length = max(1, count // machines)
    makespan, rows, pieces = 10 * length, [], []
    for machine in range(machines):
        cuts = [0, *(10 * k + dice.integer(-4, 4) for k in range(1, length)), makespan]
        for start, end in pairwise(cuts):
            rows.append((dice.integer(0, start), end - start, dice.integer(0, makespan - end)))
            pieces.append(
                Piece(str(len(rows)), None if problem == "cumulative" else machine, start, end)
            )
    proof = {"kind": "energy", "resource": 0, "machines": 0, "head": 0, "tail": 0}
    return _instance(problem, machines, None, rows), Answer("optimal", makespan, pieces, proof)


ADAPTERS = {"cumulative": _crowd}
HARD = {problem: [_instance(problem, *case) for case in _HARD] for problem in _PROBLEMS}
HARD["cumulative"] += [
    _instance("cumulative", 2, 2, ((0, 1, 1, 2), (0, 1, 0, 2))),  # the excess is not divided
    _instance("cumulative", 5, 5, [(0, 1, 0, 3)] * 5),  # JPPS 3, and no two jobs overlap
]
AIMED = {name: [partial(_finished_early, name), partial(_tight_pack, name)] for name in _PROBLEMS}
KNOWN = {name: {"full-machines": partial(_full_machines, name)} for name in _PROBLEMS}
