"""Feasible instances of any size, in the shapes that make scheduling algorithms work hardest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeAlias

from schedproof.model.instance import Instance, assemble
from schedproof.model.problems.definition import ONE
from schedproof.model.problems.registry import find_problem
from schedproof.testing.dice import Dice, SeededDice

Row: TypeAlias = tuple[int, int, int]  # release, duration, tail

# Each takes the dice, a job's number and the number of jobs.
WORKLOADS: dict[str, Callable[[Dice, int, int], Row]] = {
    "crowded": lambda dice, job, count: (2 * job, dice.integer(1, 9), dice.integer(0, 3 * count)),
    # Every job waits from the start.
    "together": lambda dice, job, count: (0, dice.integer(1, 9), dice.integer(0, 9 * count)),
    # Every release interrupts, and the interrupted jobs pile up.
    "nested": lambda dice, job, count: (job, dice.integer(2, 5), 7 * job),
    # No release interrupts, and the waiting jobs pile up.
    "queued": lambda dice, job, count: (job, dice.integer(2, 5), 7 * (count - job)),
    # Every job arrives with about the priority of those that wait, so that they all share.
    "level": lambda dice, job, count: (job, 2 * (count - job), job),
    # One long job is interrupted by all the others.
    "comb": lambda dice, job, count: (3 * job, dice.integer(1, 2), 9) if job else (0, 3 * count, 0),
    # Every job is a block of its own, and all tails tie.
    "apart": lambda dice, job, count: (10 * job, dice.integer(1, 9), 1),
    # Every job outweighs all the later ones together.
    "halving": lambda dice, job, count: (0, 2 ** (count - job), count - job),
}


def workload(
    problem: str, name: str, count: int, arcs: bool = False, machines: int = 3
) -> Instance:
    """Build an instance whose other fields follow its tails. It has at most 2n arcs."""
    dice, definition = SeededDice(f"{name} {count}"), find_problem(problem)
    fields = definition.fields
    release, duration, tail = zip(
        *(WORKLOADS[name](dice, job, count) for job in range(count)), strict=True
    )
    if fields["duration"] == ONE:
        release, duration = tuple(time // (2 * machines) for time in release), (1,) * count
    columns: dict[str, Sequence[object]] = {
        "release": release,
        "duration": duration,
        "tail": tail,
        "deadline": _deadlines(dice, release, duration),
        "weight": [value + 1 for value in tail],
        "late": [value + 1 for value in tail],
        "early": [max(0, value + dice.integer(-3, 3)) for value in tail],
        "demand": [dice.integer(1, machines) for _ in tail],
        # Only three costs are steeper than the others, so the costs cross at most 3n times.
        "cost": [[(0, value), (1, value + 1 + (job < 3))] for job, value in enumerate(tail)],
    }
    columns = {
        field: values
        for field, values in columns.items()
        if field in fields and (field == "duration" or fields[field].maximum is None)
    }
    settings: dict[str, object] = {}
    if "machines" in fields and definition.parsed.machines is None:
        settings["machines"] = machines
    if "speeds" in fields:
        settings = {"speeds": range(1, machines + 1)}
    if "common_due" in fields:
        settings["due"] = sum(duration) * 2 // 3
    pairs = {
        (dice.integer(max(1, job - reach), job - 1), job)
        for job in range(2, count + 1 if arcs else 0)
        for reach in (3, count)
    }
    return assemble(problem, columns, sorted(pairs), settings)


def _deadlines(dice: Dice, release: Sequence[int], duration: Sequence[int]) -> list[int | None]:
    """Give half of the jobs a deadline that running all jobs in order meets."""
    time, deadlines = 0, list[int | None]()
    for job, (opening, length) in enumerate(zip(release, duration, strict=True)):
        time = max(time, opening) + length
        deadlines.append(time + dice.integer(0, len(release)) if job % 2 else None)
    return deadlines
