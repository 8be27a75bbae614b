"""The checker accepts a schedule exactly when a plain reading of the rules does, at its value."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise
from random import Random

import pytest

from schedproof import INFINITY, solve
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.problems.registry import all_problems, family_of
from schedproof.model.schedule import Piece, Schedule
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

# The family `shops` has a check of its own, which shops/test_schedules.py tests in the same way.
MINIMAX = [
    entry
    for entry in all_problems()
    if entry.notation.endswith(("Cmax", "fmax")) and family_of(entry) != "shops"
]


def span(instance, job, pieces):
    """Return a job's start and end if its pieces do exactly its work, and otherwise None."""
    if job.durations is not None:
        if any(job.durations[piece.machine] is None for piece in pieces):
            return None
        instant = [piece for piece in pieces if job.durations[piece.machine] == 0]
        running = [piece for piece in pieces if piece.start < piece.end]
        if instant:
            return instant[0][2:] if len(instant) == 1 and not running else None
        done = sum(Fraction(end - start) / job.durations[at] for _, at, start, end in running)
    elif job.duration == 0:
        return pieces[0][2:] if len(pieces) == 1 and pieces[0].start == pieces[0].end else None
    else:
        running, speeds = [piece for piece in pieces if piece.start < piece.end], instance.speeds
        work = sum((end - start) * (speeds[at] if speeds else 1) for _, at, start, end in running)
        done = Fraction(work) / job.duration
    running.sort(key=lambda piece: piece.start)
    for one, following in pairwise(running):
        unbroken = (one.end, one.machine) == (following.start, following.machine)
        if one.end > following.start or not (unbroken or instance.definition.preemptive):
            return None
    return (running[0].start, running[-1].end) if done == 1 else None


def fits(instance, pieces):
    running = [piece for piece in pieces if piece.start < piece.end]
    environment = instance.definition.parsed.environment
    if environment == "cusp":
        demand = {job.id: job.demand for job in instance.jobs}
        loads = [
            sum(demand[job] for job, _, start, end in running if start <= piece.start < end)
            for piece in running
        ]
        return max(loads, default=0) <= instance.machines
    machines = 99 if environment == "pinf" else instance.machines
    return all(0 <= piece.machine < machines for piece in pieces) and not any(
        one.machine == other.machine and one.start < other.end and other.start < one.end
        for one, other in combinations(running, 2)
    )


def plain_value(instance, pieces):
    """Return the objective, or None for a schedule that breaks a rule."""
    if any(piece.end < piece.start for piece in pieces) or not fits(instance, pieces):
        return None
    spans, costs = {}, []
    for job in instance.jobs:
        spans[job.id] = span(instance, job, [piece for piece in pieces if piece.job == job.id])
        if spans[job.id] is None:
            return None
        start, end = spans[job.id]
        if start < job.release or end > (INFINITY if job.deadline is None else job.deadline):
            return None
        costs.append(end + job.tail if job.cost is None else job.cost(end))
    if any(spans[after][0] < spans[before][1] + delay for before, after, delay in arcs(instance)):
        return None
    return max(costs)


def arcs(instance):
    return [(arc.before, arc.after, arc.delay) for arc in instance.precedences]


def changed(random, piece):
    """Return the pieces that take one piece's place."""
    job, machine, start, end = piece
    step, middle = random.choice([-2, -1, 1, 1, 2, Fraction(-1, 2)]), Fraction(start + end, 2)
    other = None if machine is None else machine + random.choice([-1, 1])
    return random.choice(
        [
            *[[Piece(job, machine, start + step, end + step)]] * 5,
            [Piece(job, machine, start, end + step)],
            [Piece(job, machine, end, start)],
            [Piece(job, other, start, end)],
            [Piece(job, machine, start, middle), Piece(job, machine, middle, end)],
            [Piece(job, machine, start, middle), Piece(job, other, middle, end)],
            [Piece(job, machine, start, middle), Piece(job, other, start, middle)],
            [Piece(job, machine, start, middle), Piece(job, machine, middle + step, end + step)],
            [Piece(job, machine, start + step, start + step), piece],
            [Piece(job, machine, start, end + 1), Piece(job, machine, end + 1, end)],
            [],
        ]
    )


@cache
def cases(problem):
    random, found = Random(problem.name), []
    for seed in range(25):
        instance = draw_instance(SeededDice(seed), problem, Shape(1, 4, 3))
        schedule = solve(instance, check=False).schedule
        for _ in range(14 if schedule else 0):
            pieces = list(schedule)
            at = random.randrange(len(pieces))
            pieces[at : at + 1] = changed(random, pieces[at])
            random.shuffle(pieces)
            found.append((instance, Schedule(pieces), plain_value(instance, pieces)))
        if schedule:
            found.append((instance, schedule, plain_value(instance, list(schedule))))
    return found


@pytest.mark.parametrize("problem", MINIMAX, ids=lambda entry: entry.name)
def test_the_checker_and_the_plain_rules_agree(problem):
    outcomes = Counter()
    for instance, schedule, expected in cases(problem):
        try:
            value = schedule_value(instance, schedule)
        except RejectionError:
            value = None
        assert value == expected, (instance, schedule)
        outcomes[value is None] += 1
    assert min(outcomes[True], outcomes[False]) >= 20
