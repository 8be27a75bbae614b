"""The checker accepts a shop's schedule exactly when the definition does, and at its value."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

import pytest

from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.clock import Clock
from schedproof.model.problems.shops import ENVIRONMENTS, PAIRS
from schedproof.model.schedule import Piece, Schedule
from schedproof.oracles.shops.tasks import arcs_of, is_sum, job_cost, tasks_of
from schedproof.reference.shops.chronological import solve
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

RULES = {
    "job-shop": {"precedence", "overlap", "machine"},
    "open-shop": {"overlap", "machine"},
    "project": {"precedence", "capacity"},
    "parallel-precedences": {"precedence", "overlap", "machine"},
    "flexible-job-shop": {"precedence", "overlap", "machine"},
    "permutation-flow-shop": {"precedence", "overlap", "machine", "permutation"},
    "unrelated": {"overlap", "machine"},
    "one-machine": {"precedence", "overlap", "machine"},
}


def joined(pieces):
    """Return the one span that an operation's pieces make, or None."""
    running = sorted((piece for piece in pieces if piece.start != piece.end), key=lambda p: p.start)
    if any(piece.end < piece.start for piece in pieces) or not (running or len(pieces) == 1):
        return None
    if any((one.end, one.machine) != (two.start, two.machine) for one, two in pairwise(running)):
        return None
    return running[0]._replace(end=running[-1].end) if running else pieces[0]


def plain_value(instance, pieces):
    """Return the objective, or None for a schedule that breaks a rule."""
    tasks, environment = tasks_of(instance), instance.definition.parsed.environment
    if environment != "ps" and not all(0 <= piece.machine < instance.machines for piece in pieces):
        return None
    span = {task.name: joined([p for p in pieces if p.job == task.name]) for task in tasks}
    for name, job, durations in tasks:
        if span[name] is None:
            return None
        _, machine, start, end = span[name]
        needed = job.duration if environment == "p" else durations.get(machine)
        late = job.deadline is not None and end > job.deadline
        if end - start != needed or start < job.release or late:
            return None
    if any(span[a].end + delay > span[b].start for a, b, delay in arcs_of(instance, tasks)):
        return None
    for time in (piece.start for piece in span.values()):
        running = [task for task in tasks if span[task.name].start <= time < span[task.name].end]
        for resource, capacity in enumerate(instance.capacities or ()):
            if sum(task.job.demands[resource] for task in running) > capacity:
                return None
        for a, b in combinations(running if environment != "ps" else (), 2):
            if a.job is b.job or span[a.name].machine == span[b.name].machine:
                return None
    orders = {
        tuple(sorted(instance.ids, key=lambda name: span[f"{name}.{step + 1}"].start))
        for step in range(instance.machines if environment == "f" else 0)
    }
    if len(orders) > 1:
        return None
    ends = [max(span[t.name].end for t in tasks if t.job is job) for job in instance.jobs]
    costs = [job_cost(instance, job, end) for job, end in zip(instance.jobs, ends, strict=True)]
    return sum(costs) if is_sum(instance) else max(costs)


def changed(random, piece):
    """Return the pieces that take one piece's place."""
    job, machine, start, end = piece
    step = random.choice([-2, -1, -1, 1, 2, 9, 20, Fraction(-1, 7), Fraction(1, 7)])
    middle = Fraction(start + end, 2)
    other = None if machine is None else machine + random.choice([-1, 1])
    return random.choice(
        [
            *[[Piece(job, machine, start + step, end + step)]] * 9,
            [Piece(job, machine, start, end + step)],
            [Piece(job, machine, end, start)],
            [Piece(job, other, start, end)],
            [Piece(job, machine, start, middle), Piece(job, machine, middle, end)],
            [Piece(job, machine, start, middle), Piece(job, other, middle, end)],
            [Piece(job, machine, start, middle), Piece(job, machine, middle + step, end + step)],
            [Piece(job, machine, start + step, start + step), piece],
            [piece, piece],
            [],
        ]
    )


@pytest.mark.parametrize("number", range(len(ENVIRONMENTS)), ids=list(RULES))
def test_the_checker_and_the_definition_agree(number):
    random, rules = Random(number), Counter()
    for seed, problem in enumerate(PAIRS[number :: len(ENVIRONMENTS)] * 5):
        instance = draw_instance(SeededDice(seed), problem, Shape(2, 3, 3))
        schedule = solve(instance, Clock()).schedule
        for _ in range(20 if schedule else 0):
            pieces = list(schedule)
            at = random.randrange(len(pieces))
            pieces[at : at + 1] = changed(random, pieces[at])
            random.shuffle(pieces)
            try:
                value, rule = schedule_value(instance, Schedule(pieces)), None
            except RejectionError as rejection:
                value, rule = None, rejection.rule
            assert value == plain_value(instance, pieces), (instance, pieces)
            rules[rule] += 1
    common = {None, "release", "deadline", "work", "piece", "preemption", "missing job"}
    assert rules.keys() >= common | RULES[ENVIRONMENTS[number].name]
