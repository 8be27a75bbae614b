"""An instance as operations, its relaxation, and a `Shop`, against values worked out by hand."""

from fractions import Fraction

import pytest

from schedproof import InputError, Instance, Job, Shop
from schedproof.model.operations import operations_of, relaxation
from schedproof.model.shop import as_instance, has_one_speed, heads_and_tails, one_machine


def lists(value, names):
    return [list(getattr(value, name)) for name in names.split()]


def resources(value):
    return [(capacity, list(jobs), list(demand)) for capacity, jobs, demand in value.resources]


def test_the_dates_of_each_objective():
    jobs = [
        Job("a", "1/2", release=1, deadline=9, tail=2, due=5),
        Job("b", 1, tail="-inf", due=3),
    ]
    found = operations_of(Instance("1||Tmax", jobs))
    assert (found.objective, found.scale) == ("tardiness", 2)
    assert lists(found, "release deadline has_deadline") == [[2, 0], [18, 0], [1, 0]]
    assert lists(found, "tail counted due") == [[-6, 0], [1, 0], [10, 6]]
    for name, objective, due in (
        ("1||sum wjTj", "sum_tardiness", 5),
        ("1||sum wjUj", "sum_late", 5),
        ("1||sum wjCj", "sum_ends", None),
    ):
        found = operations_of(Instance(name, [Job("a", 1, weight="2/3", due=due)]))
        assert (found.objective, found.scale, found.weight_scale) == (objective, 1, 3)
        assert lists(found, "weight due tail") == [[2], [due or 0], [0]]
    with pytest.raises(InputError, match="cannot be stated"):
        operations_of(Instance("max-cost", []))


ROUTES = [
    Job("a", operations=[(2, 3), (0, 4)], release=1, deadline=20, tail=-6),
    Job("b", operations=[(0, 5), (2, 2)], tail="-inf"),
]


def test_an_open_shop_has_a_resource_a_job_where_a_job_shop_has_arcs():
    ordered, free = (operations_of(Instance(name, ROUTES)) for name in ("job-shop", "open-shop"))
    assert (lists(ordered, "before after delay"), resources(ordered)) == (
        [[0, 2], [1, 3], [0, 0]],
        [],
    )
    assert lists(free, "before after") == [[], []]
    assert resources(free) == [(1, [0, 1], [1, 1]), (1, [2, 3], [1, 1])]
    shop = relaxation(free)
    assert shop.problem == "job-shop"
    assert resources(shop) == [(1, [1, 2], [1, 1]), (1, [0, 3], [1, 1]), *resources(free)]
    columns = shop.columns
    assert lists(columns, "duration release tail") == [[3, 4, 5, 2], [1, 1, 0, 0], [-6, -6, 0, 0]]
    assert lists(columns, "counted deadline") == [[1, 1, 0, 0], [20, 20, 0, 0]]
    assert (columns.horizon, columns.magnitude, columns.slope_scale) == (15, 41, 1)
    assert lists(columns, "demand weight") == [[1] * 4] * 2


def test_choices_are_relaxed_to_the_shortest_on_all_machines_as_one():
    jobs = [Job("a", durations=[5, 3, None]), Job("b", durations=[None, 2, None], deadline=7)]
    shop = relaxation(operations_of(Instance("R||Cmax", jobs)))
    assert (shop.problem, lists(shop.columns, "duration has_deadline")) == (
        "project",
        [[3, 2], [0, 1]],
    )
    assert resources(shop) == [(1, [1], [1]), (2, [0, 1], [1, 1])]


def test_delays_only_lengthen_the_heads_and_tails_of_a_relaxation():
    jobs = [
        Job("a", 2, release=1, tail=1, demands=[0, 3]),
        Job("b", 3, tail=4, demands=[1, 2]),
        Job("c", 5, release=20, tail="-inf"),
        Job("d", 1, tail=2),
    ]
    arcs = [("a", "b", 7), ("b", "c", 30), ("c", "d", 0), ("a", "d", 1)]
    shop = relaxation(operations_of(Instance("project", jobs, arcs, capacities=[4, 6])))
    assert (shop.problem, resources(shop)) == ("project", [(4, [1], [1]), (6, [0, 1], [3, 2])])
    assert lists(shop.columns, "release tail") == [[1, 10, 43, 48], [14, 4, 0, 2]]
    assert not any(shop.columns.delay)
    machines = operations_of(Instance("P2|prec|Cmax", [Job("a", 1)]))
    assert resources(machines) == [(2, [0], [1])]


def test_one_machine_gets_the_rest_of_the_shop_as_heads_and_tails():
    shop = Shop.job_shop([[(1, 2), (0, "1/2"), (1, 3), (2, 1)], [(0, 4)]])
    assert list(map(list, heads_and_tails(shop.columns))) == [[0, 4, 5, 11, 0], [9, 8, 2, 0, 0]]
    assert one_machine(shop, shop.resources[0]).jobs == (
        Job("1.2", Fraction(1, 2), release=2, tail=4),
        Job("2.1", 4),
    )
    dated = relaxation(operations_of(Instance("job-shop", ROUTES)))
    assert one_machine(dated, dated.resources[0]).jobs == (
        Job("a.2", 4, release=4, tail=-6),
        Job("b.1", 5, tail="-inf"),
    )
    jobs = [Job("a", 1, tail=1), Job("b", 5, tail="-inf"), Job("c", 1, tail=3), Job("d", 1)]
    columns = Instance("deadlines", jobs, [("a", "b"), ("d", "c")]).columns
    assert list(heads_and_tails(columns)[1]) == [1, 0, 3, 4]


def test_which_problems_are_a_makespan_on_machines_of_one_speed():
    assert has_one_speed(Shop.job_shop([[(0, 1)]])) is True
    for name in ("rpq", "parallel-rpq", "cumulative"):
        assert has_one_speed(Instance(name, [])) is True
    for name in ("max-cost", "linear-position", "uniform-preemptive", "one-machine"):
        assert has_one_speed(Instance(name, [])) is False


def test_a_project_keeps_its_names_as_an_instance():
    assert as_instance(Shop.project({"x": 1}, {}, [])).ids == ("x",)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[5]],), "job 1, operation 1: expected .machine, duration"),
        (([[(0,)]],), "expected .machine, duration"),
        (([[(0, 1, 2)]],), "expected .machine, duration"),
        (([[(0, "x")]],), "duration: expected a number"),
        (([[(0, -1)]],), "duration: must not be negative"),
        (([],), "at least one operation"),
        (([1], {}, []), "expected mappings"),
        (({"a": 1}, [], []), "expected mappings"),
        (({"a": 1}, {"b": []}, []), "has no duration"),
        (({"a": 1}, {"a": []}, [1]), "expected 1 of them"),
        (({"a": 1}, {"a": [1, 1]}, [1]), "expected 1 of them"),
        (({"a": 1}, {}, [0.5]), "resource 1, capacity"),
        (({1: 1, 2: 1}, {}, [], [(1, 2), (1, 2, 1)]), "no delays"),
    ],
)
def test_what_is_no_shop(arguments, message):
    with pytest.raises(InputError, match=message):
        (Shop.job_shop if len(arguments) == 1 else Shop.project)(*arguments)
