"""Names, numbers, validation and the edge conventions."""

import pickle
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from schedproof import INFINITY, InputError, Instance, Job, Precedence, solve
from schedproof.model.numbers import extended, text
from schedproof.model.problems.registry import all_problems, find_problem


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Preemptive_RPQ", "preemptive-rpq"),
        ("1 | r_j, q_j | C_max", "rpq"),
        ("1/ri,qi/Cmax", "rpq"),
        ("1|qj, prmp, rj|CMAX", "preemptive-rpq"),
        ("1|r_j pmtn|L_{max}", "preemptive-rpq"),
        ("1|rj|Lmax", "rpq"),
        ("1||Lmax", "deadlines"),
        ("1|prec|Cmax", "deadlines"),
        ("1|rj,dj|Cmax", "rpq-deadlines"),
        ("1|pmtn,prec,rj,qj|Cmax", "preemptive-deadlines"),
        ("1||fmax", "max-cost"),
        ("1|pmtn|fmax", "preemptive-max-cost"),
    ],
)
def test_spellings_and_special_cases(written, name):
    assert find_problem(written).name == name


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_a_notation_resolves_to_its_own_entry(problem):
    assert find_problem(problem.notation) is problem


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0.1, Fraction(1, 10)),
        ("1e3", 1000),
        (" -16/6 ", Fraction(-8, 3)),
        (np.float32(0.1), Fraction(1, 10)),
        (np.uint64(2**63), 2**63),
        (float("-inf"), -INFINITY),
    ],
)
def test_numbers_are_exact(value, expected):
    assert (extended(value), type(extended(value))) == (expected, type(expected))


@pytest.mark.parametrize("value", [True, None, "", "1/0", "nan", float("nan"), "1e999999999", [1]])
def test_what_is_no_number(value):
    with pytest.raises(InputError):
        extended(value)


def test_long_numbers_are_written_in_full():
    assert extended(text(Fraction(10**5000, 3))) == Fraction(10**5000, 3)


ONE = Job("a", 1)
TWO = [ONE, Job("b", 1)]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Instance("rqp", []), "unknown problem 'rqp' (did you mean 'rpq'?)"),
        (lambda: Instance("X2||Cmax", []), "the machine field 'x2'"),
        (lambda: Instance("1|rj|sumEj", []), "the objective 'sumej' is not supported"),
        (lambda: Instance("1|rj|fmax", []), "no problem in the catalog covers it"),
        (
            lambda: Instance("rpq", [Job("a", -1)]),
            "job 'a', duration: must not be negative, found -1",
        ),
        (lambda: Instance("rpq", [Job("a", 1, release=-1)]), "job 'a', release: must not be"),
        (lambda: Instance("rpq", [Job("a")]), "job 'a', duration: missing"),
        (lambda: Instance("rpq", [ONE, ONE]), "job 2: duplicate id 'a', already used by job 1"),
        (lambda: Instance("rpq", [Job("a", 1, deadline=2)]), "use rpq-deadlines"),
        (lambda: Instance("deadlines", [Job("a", 1, release=2)]), "job 'a', release: deadlines"),
        (lambda: Instance("rpq", TWO, [("a", "b")]), "precedences: rpq"),
        (lambda: Instance("rpq", TWO, machines=2), "machines: rpq"),
        (lambda: Instance("rpq", TWO, speeds=[1]), "speeds[0]: rpq"),
        (lambda: Instance("rpq", TWO, due=3), "due: rpq"),
        (lambda: Instance("rpq", [ONE, Job("b", 1, due=3)]), "job 'a', due: missing"),
        (lambda: Instance("1|rj|Lmax", [ONE]), "job 'a', due: missing"),
        (lambda: Instance("1|rj|Cmax", [Job("a", 1, due=3)]), "ask for Lmax"),
        (lambda: Instance("1|pj=1,rj|Cmax", [Job("a", 2)]), "duration: must be 1, found 2"),
        (lambda: Instance("deadlines", TWO, [("a", "x")]), "there is no job 'x'"),
        (lambda: Instance("deadlines", TWO, [("a", "a")]), "cycle, 'a' -> 'a'"),
        (lambda: Instance("deadlines", TWO, [("a", "b"), ("b", "a")]), "'b' -> 'a' -> 'b'"),
        (lambda: Instance("deadlines", TWO, [("a", "b", 1)]), "'a' -> 'b', delay: must be 0"),
        (lambda: Instance("max-cost", [ONE]), "job 'a', cost: missing"),
        (
            lambda: Instance("max-cost", [Job("a", 1, cost=[(0, 2), (5, 1)])]),
            "job 'a', cost: must not decrease, but falls from 2 at time 0 to 1 at time 5",
        ),
        (lambda: Instance("max-cost", [Job("a", 9, cost=lambda end: -end)]), "must not decrease"),
        (lambda: Job("a", 1, cost=[(1, 0), (1, 2)]), "cost: breakpoint times must increase"),
        (lambda: Job("a", 1, tail="inf"), "job 'a', tail: may be -inf, but not inf"),
        (lambda: Instance.from_columns("rpq", duration=[1], tail=[1, 2]), "differ in length"),
        (lambda: Instance.from_columns("rpq", duration=[1], tails=[1]), "did you mean 'tail'"),
        (lambda: Instance.from_columns("rpq", duration=[True]), "expected a number, found true"),
        (lambda: solve(Instance("rpq", TWO), method="quick"), "method: expected"),
    ],
)
def test_bad_input_names_place_and_cause(build, message):
    with pytest.raises(InputError) as error:
        build()
    assert message in str(error.value)


def test_a_field_at_its_default_is_fine():
    instance = Instance("deadlines", [Job("a", 1, release=0, demand=1)], machines=1)
    assert solve(instance).objective == 1


def test_columns_take_numpy_arrays_and_copy_them():
    duration = np.arange(1, 2001, dtype=np.int32)
    instance = Instance.from_columns("preemptive-rpq", duration=duration, tail=np.full(2000, 0.1))
    duration[0] = 99
    assert solve(instance).objective == 2001 * 1000 + Fraction(1, 10)


def test_values_are_immutable_hashable_and_picklable():
    jobs = [Job("a", "1/2", tail="-inf"), Job("b", 1, deadline=4)]
    instance = Instance("deadlines", jobs, [Precedence("a", "b")])
    answer = solve(instance)
    assert list(instance.jobs) == jobs
    assert replace(jobs[0], duration=2).duration == 2
    for value in (instance, answer, answer.schedule, answer.certificate, jobs[0]):
        assert {pickle.loads(pickle.dumps(value))} == {value}
        with pytest.raises(AttributeError):
            value.status = 1


@pytest.mark.parametrize("method", ["fast", "reference", "oracle"])
@pytest.mark.parametrize(
    ("jobs", "objective"),
    [
        ([], 0),
        ([Job("a", 1, tail="-inf")], -INFINITY),
        ([Job("a", 1, tail=-5)], -4),
        ([Job("a", 4, tail=1), Job("z", 0, release=2, tail=3)], 5),
        ([Job("a", 2, due=5), Job("b", 2, due=1, tail=1)], 2),
    ],
)
def test_edge_conventions(jobs, objective, method):
    assert solve(Instance("rpq", jobs), method=method).objective == objective


def test_an_oracle_refuses_past_its_size():
    with pytest.raises(InputError, match="Z3 oracle takes at most 10 jobs, and this has 30"):
        solve(Instance.from_columns("rpq", duration=[1] * 30), method="oracle")


def test_a_long_chain_needs_no_recursion():
    arcs = [(job, job + 1) for job in range(1, 3000)]
    instance = Instance.from_columns("preemptive-deadlines", duration=[1] * 3000, precedences=arcs)
    assert solve(instance).objective == 3000
