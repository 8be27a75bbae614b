"""A certificate that is tight on one instance proves no more than the optimum of a nearby one."""

from contextlib import suppress
from functools import cache
from random import Random

from problem_lists import every_problem

from schedproof import INFINITY, InputError, solve
from schedproof.checker.answers import certified_bound, verify
from schedproof.checker.evidence import RejectionError
from schedproof.model.instance import altered
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

NUMBERS = "duration", "release", "tail", "deadline", "weight", "early", "late", "demand"
FIELDS = *NUMBERS, "durations", "cost", "delay", "machines"


def neighbour(random, instance):
    """Move one number by 1, drop an arc, or add a machine. The result may be invalid."""
    fields, job = instance.definition.fields, random.randrange(len(instance))
    field = random.choice([name for name in FIELDS if name in fields])
    if field == "machines":
        return altered(instance, machines=instance.machines + 1)
    if field == "delay":
        arcs = instance.precedences
        return altered(instance, precedences=random.sample(arcs, max(0, len(arcs) - 1)))
    column, step = [getattr(each, field) for each in instance.jobs], random.choice([-1, -1, 1])
    if field == "durations":
        column[job] = [time and time + step for time in column[job]]
    elif field == "cost":
        column[job] = [(time, value + step) for time, value in column[job].points]
    elif column[job] is not None:
        column[job] += -step if field == "deadline" else step
    return altered(instance, **{field: column})


@cache
def neighbourhoods(problem):
    """Return groups of nearby instances, each with its answer."""
    random, groups = Random(problem.name), []
    for seed in range(12):
        nearby = [draw_instance(SeededDice(seed), problem, Shape(2, 5, 4))]
        for _ in range(5):
            with suppress(InputError):
                nearby.append(neighbour(random, nearby[0]))
        groups.append([(each, solve(each, check=False)) for each in dict.fromkeys(nearby)])
    return groups


@every_problem
def test_no_certificate_proves_too_much_next_door(problem):
    tempting = 0
    for group in neighbourhoods(problem):
        optima = [INFINITY if answer.objective is None else answer.objective for _, answer in group]
        for (instance, answer), optimum in zip(group, optima, strict=True):
            assert verify(instance, answer)
            for (_, other), proved_there in zip(group, optima, strict=True):
                if proved_there > optimum:
                    tempting += 1
                    with suppress(RejectionError):
                        bound = certified_bound(instance, other.certificate).bound
                        assert bound <= optimum, (instance, other.certificate)
    assert tempting >= 5
