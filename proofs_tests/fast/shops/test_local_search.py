"""Every walk keeps only feasible schedules, scores them rightly, and is worth its time."""

from collections import Counter
from itertools import count
from random import Random

import pytest

from schedproof import INFINITY, Instance, Job, solve
from schedproof.checker.answers import schedule_value
from schedproof.fast.engine.kernels import INTERPRETED
from schedproof.fast.shops.floor import kept_plan
from schedproof.fast.shops.local_search import LocalSearch
from schedproof.fast.shops.solving import _schedule
from schedproof.model.operations import operations_of
from schedproof.model.problems.shops import PAIRS
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


def checked_value(instance, operations, plan):
    machines = [own[k].machine for own, k in zip(operations.modes, plan.modes, strict=True)]
    return schedule_value(instance, _schedule(instance, operations, plan.starts, machines))


@pytest.mark.parametrize("seeds", [3, pytest.param(40, marks=pytest.mark.slow)])
def test_each_walk_keeps_a_schedule_that_the_checker_accepts_at_its_score(seeds):
    walks = Counter()
    for problem in PAIRS:
        for seed in range(seeds):
            instance = draw_instance(SeededDice(seed), problem, Shape(min_jobs=3, max_jobs=6))
            operations = operations_of(instance)
            if any(max(e, default=0) > capacity for capacity, _, e in operations.resources):
                continue
            local = LocalSearch(operations)
            unit = operations.weight_scale if operations.objective.startswith("sum") else 1
            unit *= 1 if operations.objective == "sum_late" else operations.scale
            for _ in range(8):
                local.run(INTERPRETED, local.ticks + 3000)
                if (plan := kept_plan(local._floor)).excess == 0:
                    value = checked_value(instance, operations, plan)
                    assert value == -INFINITY or value * unit == plan.value
                    walks[local.kernels[-1].__name__] += 1
    assert len(walks) == 3
    assert min(walks.values()) > 40, walks


@pytest.mark.parametrize("problem", ["job-shop", "open-shop", "permutation-flow-shop", "J||sum Cj"])
def test_the_walks_improve_on_their_first_schedule_and_reach_a_small_optimum(problem):
    random = Random(4)
    rows = [[(k, random.randint(1, 30)) for k in random.sample(range(4), 4)] for _ in range(5)]
    rows = list(map(sorted, rows)) if problem.startswith("perm") else rows
    instance = Instance(problem, [Job(k, operations=row) for k, row in enumerate(rows)])
    local, optimum = LocalSearch(operations_of(instance)), solve(instance).objective
    for calls in count():
        local.run(INTERPRETED, local.ticks + 3000)
        if local.best.value == optimum or local.ticks > 10**6:
            assert (local.best.value, calls > 0) == (optimum, True)
            break
