"""The theorems on resources speak of the right schedules, and are run on every kind of step."""

from collections import Counter
from itertools import product
from random import Random

import pytest

from schedproof import Shop, solve
from schedproof.checker.resources.replay import replay
from schedproof.checker.resources.steps import KNOWN
from schedproof.model.shop import as_instance
from schedproof.proofs.all_sizes.contracts.resources.cases import proofs
from schedproof.proofs.all_sizes.contracts.resources.projects import is_done_by, is_schedule
from schedproof.proofs.all_sizes.trials import CASES
from schedproof.testing.dice import SeededDice


def small_shop(random, kind):
    if kind == "job-shop":
        jobs = [[(k, random.randint(0, 2)) for k in random.sample(range(2), 2)] for _ in "ab"]
        return Shop.job_shop(jobs)
    return Shop.project(
        {name: random.randint(0, 2) for name in "abc"},
        {name: [random.randint(0, 3), random.randint(0, 2)] for name in "abc"},
        [3, 2],
        [arc for arc in (("a", "b"), ("c", "b")) if random.random() < 0.3],
    )


@pytest.mark.parametrize("kind", ["job-shop", "project"])
def test_the_best_starts_by_the_definition_are_the_oracle_s(kind):
    random, scarce = Random(0), 0
    for shop in (small_shop(random, kind) for _ in range(10)):
        columns, times = shop.columns, range(shop.columns.horizon + 1)

        def optimum(resources, columns=columns, times=times):
            for value in times:
                for start in product(range(value + 1), repeat=len(columns.duration)):
                    if is_done_by(columns, start, value) and is_schedule(columns, resources, start):
                        return value
            return None

        best = optimum(shop.resources)
        assert best == solve(as_instance(shop), method="oracle", check=False).objective
        scarce += best > optimum(())
    assert scarce >= 2


def test_the_cases_take_every_kind_of_step_and_end_in_every_way():
    dice, rules, ends = SeededDice("resource-proof-kind"), Counter(), Counter()
    for case in (proofs(dice) for _ in range(CASES)):
        steps = case["steps"]
        taken, closed, branch = replay(case["columns"], case["resources"], case["target"], steps)
        rules.update(step.rule for step in steps[:taken])
        is_open = bool(branch.forks.step) or branch.shift.step[0] >= 0
        ends[
            "rejected" if taken < len(steps) else closed or ("open" if is_open else "windows")
        ] += 1
    assert rules.keys() == set(range(KNOWN + 1)), rules
    assert min(ends[end] for end in ("rejected", True, "open", "windows")) >= 3, ends
