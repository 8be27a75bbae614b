"""No step on a resource cuts off a schedule: each is offered a conclusion that is false by 1."""

from collections import Counter
from functools import cache
from itertools import combinations, count, product
from random import Random

import pytest

from schedproof import Instance
from schedproof.checker.evidence import RejectionError
from schedproof.checker.resources.resource_proof import Replay

SIDES, RULES = ("from", "by"), ("energy", "first", "beside", "ancestors")
seeds = pytest.mark.parametrize("seed", range(6))


def fits(instance, starts):
    jobs = list(zip(instance.jobs, starts, strict=True))
    return all(
        sum(job.demand for job, start in jobs if start <= time < start + job.duration)
        <= instance.machines
        for time in starts
    )


def possible_starts(job, makespan):
    return range(job.release, makespan - job.tail - job.duration + 1)


def all_schedules(instance, makespan):
    ranges = [possible_starts(job, makespan) for job in instance.jobs]
    return [starts for starts in product(*ranges) if fits(instance, starts)]


def narrowed(instance, makespan, schedules):
    """Yield each side and job whose true limit lies inside its window, with that limit."""
    for side, (at, job) in product(SIDES, enumerate(instance.jobs)):
        time = limit(instance, schedules, side, at)[0]
        if time != (job.release if side == "from" else makespan - job.tail):
            yield side, job.id, time


@cache
def tight(seed):
    """Return instances with their least makespan, and all the whole starts that meet it."""
    random, found = Random(seed), []
    while len(found) < 3:
        capacity, size = random.randint(1, 4), random.randint(3, 4)
        instance = Instance.from_columns(
            "cumulative",
            duration=random.choices([1, 1, 2, 3], k=size),
            release=random.choices([0, 0, 1, 2], k=size),
            tail=random.choices([0, 0, 1, 2], k=size),
            demand=random.choices(range(1, capacity + 1), k=size),
            machines=capacity,
        )
        makespan = next(value for value in count() if all_schedules(instance, value))
        case = instance, makespan, all_schedules(instance, makespan)
        if len(list(narrowed(*case))) >= 2:
            found.append(case)
    return found


def follows(instance, makespan, *steps):
    try:
        Replay(instance, makespan).run(steps)
    except RejectionError as error:
        return error.rule == "open branch"
    return True


def limit(instance, schedules, side, job):
    """Return the earliest start or the latest end of a job, and the step of 1 that overdoes it."""
    starts = [schedule[job] for schedule in schedules]
    return (min(starts), 1) if side == "from" else (max(starts) + instance.jobs[job].duration, -1)


@seeds
def test_no_window_justifies_too_much(seed):
    for instance, makespan, schedules in tight(seed):
        witnesses = list(product([0, 1], combinations(range(makespan + 1), 2)))
        for machines, window in witnesses:
            assert not follows(instance, makespan, ("overload", 0, machines, *window))
        for side, (job, name) in product(SIDES, enumerate(instance.ids)):
            assert not follows(instance, makespan, ("empty", name))
            time = sum(limit(instance, schedules, side, job))
            for rule, (machines, window) in product(RULES, witnesses):
                step = rule, side, name, time, 0, machines, *window
                assert not follows(instance, makespan, step), (instance, step)


@pytest.mark.parametrize("rule", RULES)
def test_the_true_limits_are_often_justified(rule):
    justified = 0
    for instance, makespan, schedules in tight(0) + tight(1) + tight(2):
        for conclusion in narrowed(instance, makespan, schedules):
            windows = combinations(range(makespan + 1), 2)
            steps = ((rule, *conclusion, 0, 0, *window) for window in windows)
            justified += any(follows(instance, makespan, step) for step in steps)
    assert justified >= 5


def is_shifted(instance, makespan, starts, side):
    """Tell whether no job can move by 1 towards that side."""
    for at, job in enumerate(instance.jobs):
        start = starts[at] + (-1 if side == "from" else 1)
        inside = start in possible_starts(job, makespan)
        if inside and fits(instance, (*starts[:at], start, *starts[at + 1 :])):
            return False
    return True


@cache
def branches(seed):
    """Return the steps into a branch after a shift, a job, and that job's true limit there."""
    found = []
    for (instance, least, _), side in product(tight(seed), SIDES):
        makespan, sign = least + 1, 1 if side == "from" else -1
        schedules = all_schedules(instance, makespan)
        schedules = [each for each in schedules if is_shifted(instance, makespan, each, side)]
        for at, job in enumerate(instance.jobs):
            for edge in possible_starts(job, makespan):
                split = ("by", job.id, edge + job.duration - 1)
                if side == "by":
                    split = ("from", job.id, edge + 1)
                steps = ("shift", side, tuple(instance.ids)), ("split", *split)
                if kept := [each for each in schedules if sign * (each[at] - edge) >= 0]:
                    true = limit(instance, kept, side, at)
                    found.append((instance, makespan, steps, job.id, true))
    return found


@seeds
def test_no_shifted_schedule_is_lost(seed):
    accepted = Counter()
    for instance, makespan, steps, name, (time, step) in branches(seed):
        side = steps[0][1]
        for shift in (0, step):
            offers = [("wait", side, name, time + shift, start) for start in range(makespan + 1)]
            for offer in [("idle", side, name, time + shift), *offers]:
                accepted[shift] += follows(instance, makespan, *steps, offer)
    assert accepted[1] == accepted[-1] == 0 < accepted[0]
