"""The generators of shops reach the hard shapes, and shrinking undoes them."""

from functools import cache

import pytest
from hypothesis import Phase, find, settings

from schedproof import Instance, Operation, solve
from schedproof.model.clock import Clock
from schedproof.model.problems.registry import find_problem
from schedproof.model.problems.shops import PAIRS
from schedproof.testing import instances
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance
from schedproof.testing.grids import grids
from schedproof.testing.shrinking import shrink


@cache
def drawn(name):
    shapes = Shape(1, 3), Shape(1, 3), Shape(1, 3, 2**72)
    return [draw_instance(SeededDice(k), find_problem(name), shapes[k % 3]) for k in range(90)]


def routes(instance):
    return [[step.machine for step in job.operations] for job in instance.jobs]


def returns(instance):
    return any(len(set(route)) < len(route) for route in routes(instance))


def skips(instance):
    return any(len(set(route)) < instance.machines for route in routes(instance))


def times(instance):
    return [mode.duration for route in instance.columns.routes for step in route for mode in step]


def infeasible(instance):
    return solve(instance, method="reference", check=False).status == "infeasible"


def excessive(instance):
    rows = (zip(job.demands, instance.capacities, strict=True) for job in instance.jobs)
    return any(demand > capacity for row in rows for demand, capacity in row)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("job-shop", returns),
        ("job-shop", skips),
        ("job-shop", infeasible),
        ("job-shop", lambda case: 0 in times(case)),
        ("job-shop", lambda case: max(times(case)) > 2**64),
        ("open-shop", skips),
        ("permutation-flow-shop", lambda case: case.columns.scale > 1),
        ("flexible-job-shop", lambda case: None in case.jobs[0].operations[0].durations),
        ("project", excessive),
        ("project", lambda case: any(case.columns.delay)),
        ("project", lambda case: not case.capacities),
        ("unrelated-weighted-tardiness", lambda case: 0 in case.columns.weight),
        ("unrelated-weighted-tardiness", lambda case: case.columns.slope_scale > 1),
        ("unrelated-weighted-tardiness", lambda case: min(case.columns.due) < 0),
        ("one-machine-weighted-late-jobs", infeasible),
    ],
)
def test_a_shape_is_neither_rare_nor_the_rule(name, shape):
    assert 2 <= sum(map(shape, drawn(name))) <= 75


def test_no_job_of_an_open_shop_returns():
    assert not any(map(returns, drawn("open-shop")))


def test_hypothesis_reaches_a_returning_job():
    options = settings(max_examples=200, phases=[Phase.generate])
    assert returns(find(instances("J||sum wjTj", max_jobs=2), returns, settings=options))


@pytest.mark.parametrize("problem", PAIRS[::7], ids=lambda entry: entry.name)
def test_a_grid_has_the_size_that_it_states(problem):
    grid = grids(problem, 2, zero_durations=True)[0]
    assert len(set(grid.instances())) == grid.size > 20


def shrunk(instance, fails):
    return shrink(instance, lambda case: case if fails(case) else None, Clock())[0]


def test_shrinking_drops_jobs_operations_and_machines():
    start = [[(0, 5), (3, 2), (1, 4), (3, 7)], [(2, 3), (0, 1)]]
    small = shrunk(Instance.from_columns("job-shop", operations=start), returns)
    assert (small.machines, small.jobs[0].operations, len(small)) == (1, (Operation(0, 0),) * 2, 1)


def test_shrinking_drops_choices_of_machine():
    start = [[{"durations": [4, 9, 2]}, {"durations": [3, None, 8]}]]
    flexible = Instance.from_columns("flexible-job-shop", operations=start)
    small = shrunk(flexible, lambda case: case.machines > 1)
    assert sorted(map(str, small.jobs[0].operations[0].durations)) == ["0", "None"]


def test_shrinking_drops_resources():
    fields = {"duration": [3, 4], "demands": [[1, 2, 0], [2, 9, 1]], "capacities": [4, 5, 6]}
    small = shrunk(Instance.from_columns("project", **fields), excessive)
    assert (small.capacities, [job.demands for job in small.jobs]) == ((0,), [(1,)])
