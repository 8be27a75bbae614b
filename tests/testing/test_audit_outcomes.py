"""The outcomes that an audit aims at: each is recognised rightly, and each is reached."""

from itertools import islice, permutations

import pytest

from schedproof import Instance, Job, schrage, solve
from schedproof.checker.answers import schedule_value
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.instance import altered
from schedproof.model.problems.registry import all_problems, all_problems_and_pairs
from schedproof.testing import audit
from schedproof.testing.auditing.cases import known_cases, large_cases, small_case
from schedproof.testing.auditing.outcomes.dispatching import Dispatcher
from schedproof.testing.auditing.outcomes.reach import outcomes_that_matter, wider_options
from schedproof.testing.auditing.outcomes.recognising import Outcome, outcomes_of
from schedproof.testing.auditing.report import report_to_json
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.dice import SeededDice

NOTATIONS = ["1|rj|Lmax", "P|pmtn,rj|Lmax", "1|prec|Lmax", "P2||Cmax", "J||Cmax", "F||Cmax"]
NOTATIONS += ["J|rj|Lmax", "O2||Cmax", "1||sum Tj", "PS|prec|Cmax", "1||sum wjUj", "P|prec|Cmax"]
PAIRS = [problem.name for problem in all_problems_and_pairs() if problem not in all_problems()]


@pytest.fixture(autouse=True)
def _nothing_compiled():
    with forced_engine("interpreted"):
        yield


def cases(scope, count, seed=0):
    dice = SeededDice(seed)
    drawn = (scope.fitted(small_case(dice, scope)) for _ in range(count))
    return filter(None, drawn)


def named(instance):
    return {outcome.name.lower() for outcome in outcomes_of(instance, solve(instance))}


def shop(problem, *routes):
    return Instance(problem, [Job(k, operations=route) for k, route in enumerate(routes, 1)])


WAIT = [Job(1, 2), Job(2, 1, release=1, tail=3)]
CROSSING = [list(enumerate(times)) for times in ((4, 1, 1, 4), (1, 4, 4, 1))]


@pytest.mark.parametrize(
    ("instance", "expected"),
    [
        (Instance("1||Lmax", [Job(1, 1, due=5), Job(2, 1, due=2)]), "negative greedy_optimal"),
        (Instance("1||Lmax", [Job(1, 1, due=1)]), "zero greedy_optimal"),
        (Instance("deadlines", [Job(1, 2, deadline=1)]), "infeasible"),
        (Instance("deadlines", [Job(1, 2, deadline=2)]), "positive just_feasible greedy_optimal"),
        (Instance("deadlines", [Job(1, 2, deadline=3)]), "positive greedy_optimal"),
        (Instance("rpq", WAIT), "positive idle waiting_pays greedy_not_optimal"),
        (
            Instance("rpq", [Job(1, 2), Job(2, 1, release=1, tail=1)]),
            "positive idle preemption_pays greedy_optimal",
        ),
        (
            Instance("P2|pmtn|Cmax", [Job(k, 2) for k in range(3)]),
            "positive interrupted preemption_pays greedy_not_optimal",
        ),
        (
            shop("job-shop", [(0, 1), (1, 1), (0, 4)], [(1, 4)]),
            "positive waiting_pays greedy_not_optimal",
        ),
        (shop("permutation-flow-shop", *CROSSING), "positive overtaking_pays greedy_optimal"),
    ],
)
def test_outcomes_of_known_cases(instance, expected):
    assert named(instance) == set(expected.split())


def test_waiting_and_preemption_pay_exactly_when_all_orders_say_so():
    waits = preempts = 0
    for instance in cases(Scope("rpq", 4), 200):
        values, eager = [], []
        for order in permutations(instance.jobs):
            time, worst, waited = 0, 0, False
            for place, job in enumerate(order):
                waited |= job.release > max(time, min(other.release for other in order[place:]))
                time = max(time, job.release) + job.duration
                worst = max(worst, time + job.tail)
            values.append(worst)
            eager += [] if waited else [worst]
        relaxed = altered(instance, "preemptive-rpq")
        pays = solve(relaxed).objective < min(values)
        assert ("waiting_pays" in named(instance)) == (min(eager) > min(values))
        assert ("preemption_pays" in named(instance)) == pays
        assert ("preemption_pays" in named(relaxed)) == pays
        waits, preempts = waits + (min(eager) > min(values)), preempts + pays
    assert min(waits, preempts) >= 10


def test_the_greedy_schedule_of_rpq_is_schrages():
    for instance in cases(Scope("rpq"), 60):
        dispatcher = Dispatcher(instance)
        assert set(dispatcher.schedule(dispatcher.greedy())) == set(schrage(instance).schedule)


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_list_schedules_break_no_rule_but_deadlines(problem):
    checked = 0
    for drawn in cases(Scope(problem.name, 4, 3, zero_durations=True, fractions=True), 12):
        instance = altered(
            drawn, deadline=[99] * len(drawn) if "deadline" in problem.fields else None
        )
        dispatcher = Dispatcher(instance)
        for placed in islice(dispatcher.every(False, 10**4), 3) if dispatcher.greedy() else ():
            schedule_value(instance, dispatcher.schedule(placed))
            checked += 1
    assert checked


def unreached(scope, seed, times):
    """Return the outcomes that the known cases and 600 small ones meet less often than that."""
    wanted = {outcome: times for outcome, needs in outcomes_that_matter(scope).items() if not needs}
    for sources in (filter(None, map(scope.fitted, known_cases(scope))), cases(scope, 600, seed)):
        for instance in sources:
            for outcome in outcomes_of(instance, solve(instance, check=False, time_limit=1)):
                wanted[outcome] = wanted.get(outcome, 0) - 1
            if max(wanted.values()) <= 0:
                return []
    return [outcome.name for outcome, left in wanted.items() if left > 0]


@pytest.mark.parametrize("name", [*(problem.name for problem in all_problems()), *NOTATIONS])
def test_every_outcome_that_matters_is_reached(name):
    assert unreached(Scope(name, 5), 0, 1) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", [*(problem.name for problem in all_problems()), *NOTATIONS, *PAIRS]
)
def test_every_outcome_is_reached_again_and_with_the_options_that_are_named(name):
    assert unreached(Scope(name, 5), 1, 3) == []
    for outcome, needs in outcomes_that_matter(Scope(name)).items():
        if needs:
            wider = Scope(name, 5, **{needs[2:].replace("-", "_"): True})
            assert outcomes_that_matter(wider)[outcome] == ""
            assert unreached(wider, 2, 1) == []


def test_a_pass_counts_the_outcomes_and_names_the_options():
    values = []
    report = audit(
        lambda case: values.append(solve(case).objective) or values[-1],
        "1|rj|Lmax",
        examples=80,
        max_jobs=6,
        save=None,
    )
    counts = report_to_json(report)["outcomes"]
    signs = [sum((value > 0) - (value < 0) == sign for value in values) for sign in (-1, 0, 1)]
    assert [counts[name] for name in ("negative", "zero", "positive")] == signs
    assert min(signs) >= 5
    assert f"{signs[0]} a negative optimum\n" in str(report)
    assert "zero_durations=True fractions=True negative_tails=True max_value=2**31-1" in str(report)


def test_only_options_that_change_something_are_named():
    assert wider_options(Scope("unit-delays", max_value=2**31)) == []
    assert "--negative-tails" not in wider_options(Scope("J||Cmax"))
    assert "--zero-durations" not in wider_options(Scope("permutation-flow-shop"))
    assert outcomes_that_matter(Scope("rpq"))[Outcome.NEGATIVE] == "--negative-tails"


def routes(instance):
    return [[step.machine for step in job.operations] for job in instance.jobs]


def work(instance):
    return sum(sum(task.durations.values()) for task in Dispatcher(instance).tasks)


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("job-shop", lambda case: any(len(set(own)) < len(own) for own in routes(case))),
        ("job-shop", lambda case: any(len(set(own)) < case.machines for own in routes(case))),
        ("job-shop", lambda case: max(job.release for job in case.jobs) > work(case)),
        ("project", lambda case: max(job.release for job in case.jobs) > work(case)),
        ("project", lambda case: len(case.capacities) > 3),
        (
            "flexible-job-shop",
            lambda case: any(len(t.durations) > 3 for t in Dispatcher(case).tasks),
        ),
    ],
)
def test_the_shapes_that_solvers_get_wrong_are_common(name, shape):
    assert sum(map(shape, cases(Scope(name), 100))) >= 8


@pytest.mark.parametrize("name", ["job-shop", "F2||Cmax", "open-shop", "FJ||sum Cj", "project"])
def test_the_second_large_case_is_of_benchmark_size(name):
    scope = Scope(name)
    second = scope.fitted(list(islice(large_cases(scope, 0, lambda: 300, lambda: 0), 2))[1])
    assert len(Dispatcher(second).tasks) == (30 if name == "project" else 100)
