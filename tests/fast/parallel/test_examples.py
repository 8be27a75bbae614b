"""Parallel machines as a user meets them: known optima, notations, bad input and rejections."""

from fractions import Fraction

import pytest

from schedproof import INFINITY, Answer, Certificate, InputError, Instance, check, solve
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError

TIME = [(0, 0), (1, 1)]
build = Instance.from_columns

PATH = build(
    "critical-path",
    duration=[2, 3, 0, 4],
    release=[1, 0, 0, 0],
    cost=[TIME] * 4,
    precedences=[(1, 2), (2, 3)],
)
SLOTS = build("uniform-unit", speeds=[1, 2], cost=[TIME, TIME, TIME, [(0, 5), (1, 6)]])
BLOCK = build("unit-max-cost", machines=2, release=[1, 1, 1, 0], cost=[TIME] * 4)
UNIT = build("unit-deadlines", machines=2, release=[1, 1, 1], tail=[0, 2, 2], deadline=[2, 9, 9])
THREE = build("identical-preemptive", machines=2, duration=[1, 1, 1])
SQUEEZED = build("identical-preemptive", machines=2, duration=[1, 1, 2], deadline=[1, 1, 2])
SPEEDS = build("uniform-preemptive", speeds=[1, 3, 1], duration=[6, 6, 1])
TWO = build("unrelated-preemptive", durations=[[1, 2], [1, 2]])
MIXED = build("unrelated-preemptive", durations=[[2, None], [0, 4]], tail=[1, "-inf"])


@pytest.mark.parametrize("method", ["fast", "reference", "oracle"])
@pytest.mark.parametrize(
    ("instance", "optimum"),
    [
        (PATH, 6),
        (SLOTS, Fraction(11, 2)),
        (BLOCK, 3),
        (UNIT, 5),
        (THREE, Fraction(3, 2)),
        (SQUEEZED, None),
        (SPEEDS, 3),
        (TWO, Fraction(4, 3)),
        (MIXED, 3),
        (build("unit-deadlines", deadline=["3/2", "5/2"], tail=["-inf", "-7/3"]), Fraction(-1, 3)),
        (build("unit-deadlines", machines=2, deadline=["19/10"] * 3), None),
        (build("unit-deadlines", deadline=[-1]), None),
        (build("identical-preemptive", duration=[0], release=[2], deadline=[1]), None),
        (build("identical-preemptive", duration=[5, 0], release=[0, 2], tail=[0, 9]), 11),
        (build("uniform-preemptive", speeds=["1/2"], duration=[1], tail=["-inf"]), -INFINITY),
        (build("unrelated-preemptive", durations=[[1], [1]], deadline=[1, "3/2"]), None),
        (build("P|pmtn|Cmax", machines=3, duration=[2**70 + 1] * 4), Fraction(2**72 + 4, 3)),
        (build("P2|pmtn|Cmax", duration=[3, 1, 1]), 3),
        (build("P2|pmtn,rj|Lmax", duration=[2, 2, 2], due=[9, 9, 9]), -6),
        (build("Q|pj=1|Cmax", speeds=[1, 2], id=["a", "b", "c", "d"]), Fraction(3, 2)),
        (build("Pinf|prec,rj|Cmax", duration=[1, 2], release=[3, 0], precedences=[(1, 2)]), 6),
        (build("R2|pmtn|Cmax", durations=[[2, 2]]), 2),
        (build("uniform-preemptive", machines=2, duration=[1, 1, 1]), Fraction(3, 2)),
        (build("uniform-unit", cost=[TIME] * 3), 3),
        (build("uniform-unit", cost=[lambda end: INFINITY if end > 1 else 0] * 2), None),
    ],
)
def test_known_optima(instance, optimum, method):
    assert solve(instance, method=method).objective == optimum


@pytest.mark.parametrize("method", ["fast", "reference", "oracle"])
@pytest.mark.parametrize("machines", [10**9, 10**30])
@pytest.mark.parametrize(
    "problem", ["unit-deadlines", "P|pj=1,rj|fmax", "Q|pj=1|fmax", "P|pmtn|Cmax", "Q|pmtn|Cmax"]
)
def test_machines_beyond_the_jobs_cost_nothing(problem, machines, method):
    costs = [TIME] * 3 if "fmax" in problem else None
    answer = solve(build(problem, machines=machines, duration=[1] * 3, cost=costs), method=method)
    assert answer.objective == 1
    assert {piece.machine for piece in answer.schedule} == {0, 1, 2}


@pytest.mark.parametrize(
    ("problem", "fields", "message"),
    [
        ("unit-deadlines", {"release": ["1/2"]}, "release: must be an integer.*use parallel-rpq"),
        ("unit-max-cost", {"release": [0.5], "cost": [TIME]}, "release: must be an integer"),
        ("unit-deadlines", {"duration": [2]}, "duration: must be 1"),
        ("uniform-unit", {"speeds": [1, 0], "cost": [TIME]}, r"speeds\[1\]: must be positive"),
        ("uniform-unit", {"release": [1], "cost": [TIME]}, "release: .* cannot honour"),
        ("uniform-preemptive", {"speeds": [0], "duration": [1]}, "must be positive"),
        ("uniform-preemptive", {"speeds": [1], "machines": 2}, "machines: the count is"),
        ("identical-preemptive", {"speeds": [1, 2]}, "speeds.* use uniform-preemptive"),
        ("identical-preemptive", {"machines": 0}, "machines: must be at least 1"),
        ("unrelated-preemptive", {"durations": [[None, None]]}, "no machine can run this job"),
        ("unrelated-preemptive", {"durations": [[]]}, "no machine can run this job"),
        ("unrelated-preemptive", {"durations": [[1, 2], [1]]}, "job '2', durations: has 1 entr"),
        ("unrelated-preemptive", {"durations": [[-1]]}, "must not be negative"),
        ("unrelated-preemptive", {"release": [1]}, "durations: missing"),
        ("critical-path", {"machines": 2}, "machines: .* cannot honour"),
    ],
)
def test_bad_input(problem, fields, message):
    with pytest.raises(InputError, match=message):
        build(problem, **fields)


def duals(**changes):
    right = {"jobs": ["1", "2"], "values": [2, 2], "prices": [[2, 1]], "bound": "4/3"}
    return {"kind": "duals", **right, **changes}


def cut(jobs, bound):
    return {"kind": "cut", "jobs": list(jobs), "bound": bound}


def window(start, end, bound):
    return {"kind": "window", "start": start, "end": end, "bound": bound}


@pytest.mark.parametrize(
    ("instance", "certificate", "bound"),
    [
        (PATH, {"kind": "path", "jobs": ["1", "2", "3"]}, 6),
        (PATH, {"kind": "path", "jobs": ["2"]}, 3),
        (SLOTS, {"kind": "slots", "jobs": ["1", "2", "3", "4"], "end": "3/2"}, Fraction(3, 2)),
        (SLOTS, {"kind": "slots", "jobs": ["4"], "end": "1/2"}, Fraction(11, 2)),
        (BLOCK, {"kind": "job-set", "jobs": ["1", "2", "3"]}, 3),
        (BLOCK, {"kind": "job-set", "jobs": ["1", "2", "3", "4"]}, 2),
        (UNIT, window(1, 3, 5), 5),
        (build("unit-deadlines", deadline=[1, 1]), window(0, 2, "inf"), INFINITY),
        (THREE, cut("123", "3/2"), Fraction(3, 2)),
        (THREE, cut("12", "1/2"), Fraction(1, 2)),
        (THREE, cut("1", -5), -5),
        (SQUEEZED, cut("123", "inf"), INFINITY),
        (SPEEDS, cut("12", 3), 3),
        (SPEEDS, {"kind": "lone-job", "job": "1"}, 2),
        (TWO, duals(), Fraction(4, 3)),
        (TWO, duals(values=[2, 0], prices=[[0, 0]], bound=1), 1),
        (MIXED, {"kind": "lone-job", "job": "1"}, 3),
        (MIXED, {"kind": "lone-job", "job": "2"}, -INFINITY),
        (SQUEEZED, {"kind": "lone-job", "job": "3"}, 2),
    ],
)
def test_what_a_certificate_proves(instance, certificate, bound):
    assert certified_bound(instance, Certificate(certificate)).bound == bound


TINY = Fraction(1, 10**30)
JUST_FITS = build("identical-preemptive", duration=[1, 1], deadline=[2, 2])
HALVES = build("unrelated-preemptive", durations=[["1/2"], ["1/2"]])
INSTANT = build("unrelated-preemptive", durations=[[0, 2], [1, 2]])


@pytest.mark.parametrize(
    ("instance", "certificate", "message"),
    [
        (PATH, {"kind": "path", "jobs": ["1", "4"]}, "path: no arc leads from '1' to '4'"),
        (PATH, {"kind": "path", "jobs": ["2", "1"]}, "path: no arc"),
        (PATH, {"kind": "path", "jobs": ["1", "1"]}, "listed twice"),
        (SLOTS, {"kind": "slots", "jobs": ["4"], "end": Fraction(1, 2) + TINY}, "slots: "),
        (SLOTS, {"kind": "slots", "jobs": ["1", "2", "3"], "end": "3/2"}, "can finish 3 before"),
        (SLOTS, {"kind": "slots", "jobs": ["4"], "end": 0}, "end: must be positive"),
        (
            build("uniform-unit", machines=2, cost=[TIME] * 2),
            {"kind": "slots", "jobs": ["1", "2"], "end": 2},
            "can finish 2 before 2",
        ),
        (BLOCK, {"kind": "job-set", "jobs": []}, "names no job"),
        (UNIT, window(1, 3, 5 + TINY), "window: "),
        (UNIT, window(1, 3 + TINY, 5), "window: "),
        (UNIT, window(2, 2, 0), "window: "),
        (UNIT, window(1, 2, "inf"), "window: "),
        (THREE, cut("123", Fraction(3, 2) + TINY), "cut: the windows supply"),
        (THREE, cut("12", "3/2"), "cut: the windows supply 3, which covers the 2"),
        (THREE, cut("123", "inf"), "nothing limits the end of job '1'"),
        (THREE, cut("123", "-inf"), "bound: expected a number or inf"),
        (JUST_FITS, cut("12", "inf"), "cut: "),
        (JUST_FITS, cut("12", 3), "cut: "),
        (SPEEDS, cut("12", 3 + TINY), "cut: "),
        (SPEEDS, cut("123", 3), "cut: "),
        (SPEEDS, {"kind": "lone-job", "job": "9"}, "has no job '9'"),
        (TWO, duals(bound=Fraction(4, 3) + TINY), "duals: "),
        (TWO, duals(prices=[[0, 0]]), "duals: "),
        (TWO, duals(prices=[[9, 9]]), "duals: "),
        (TWO, duals(values=[0, 0], prices=[[0, 0]]), "duals: "),
        (TWO, duals(prices=[[2, -1]]), "prices: expected a whole number from 0 up"),
        (TWO, duals(values=[2, "1/2"]), "values: expected a whole number"),
        (TWO, duals(values=[2]), "values: expected 2 entries"),
        (TWO, duals(prices=[]), "prices: expected 1 entries"),
        (TWO, duals(prices=[[2]]), "prices: expected 2 entries"),
        (HALVES, duals(values=[1, 1], prices=[[4]], bound=9), "supply 36, which covers the 2"),
        (HALVES, duals(values=[1, 1], prices=[[0]], bound=1), "supply 4, which covers the 2"),
        (INSTANT, duals(), "job '1' needs no time"),
    ],
)
def test_wrong_certificates(instance, certificate, message):
    with pytest.raises(RejectionError, match=message):
        certified_bound(instance, Certificate(certificate))


@pytest.mark.parametrize(
    ("instance", "pieces", "rule"),
    [
        (THREE, [(1, 0, 0, "1/2"), (1, 1, 0, "1/2"), (2, 0, 1, 2), (3, 1, 1, 2)], "overlap"),
        (THREE, [(1, 0, 0, 1), (2, 1, 0, 1), (3, 1, "1/2", "3/2")], "overlap"),
        (THREE, [(1, 0, 0, 1), (2, 1, 0, 1), (3, 2, 0, 1)], "machine"),
        (THREE, [(1, None, 0, 1), (2, None, 1, 2), (3, None, 2, 3)], "machine"),
        (SPEEDS, [(1, 0, 0, 2), (2, 1, 0, 2), (3, 2, 0, 1)], "work"),
        (SPEEDS, [(1, 1, 0, 2), (2, 0, 0, 6), (3, 2, 0, 1)], None),
        (TWO, [(1, 0, 0, 1), (2, 1, 0, 1)], "work"),
        (MIXED, [(1, 1, 0, 2), (2, 0, 0, 0)], "machine"),
        (MIXED, [(1, 0, 0, 2), (2, 1, 0, 0)], "missing job"),
        (MIXED, [(1, 0, 0, 2), (2, 1, 0, 2), (2, 0, 2, 2)], "work"),
        (MIXED, [(1, 0, 0, 2), (2, 0, 1, 1)], None),
        (UNIT, [(1, 0, 1, "3/2"), (1, 1, "3/2", 2), (2, 0, 2, 3), (3, 1, 2, 3)], "preemption"),
        (PATH, [(1, 0, 1, 3), (2, 7, 2, 5), (3, 0, 5, 5), (4, 9, 0, 4)], "precedence"),
        (PATH, [(1, 0, 1, 3), (2, 7, 3, 6), (3, 0, 6, 6), (4, 0, 0, 4)], "overlap"),
        (PATH, [(1, 0, 1, 3), (2, 7, 3, 6), (3, 0, 6, 6), (4, 10**9, 0, 4)], None),
    ],
)
def test_schedules_on_several_machines(instance, pieces, rule):
    assert check(instance, Answer("feasible", None, pieces)).rule == rule


def test_a_chain_stays_on_one_machine():
    assert {piece.job: piece.machine for piece in solve(PATH).schedule} == dict(
        zip("1234", [0, 0, 0, 1], strict=True)
    )


def test_solve_and_check_on_the_command_line(cli, save, root):
    path = root / "examples" / "unrelated.json"
    (answer,) = cli("solve", path, "--json", "--cross-check").records
    assert (answer["objective"], answer["certificate"]["kind"]) == ("16/3", "duals")
    assert cli("check", path, save("right.json", answer)).code == 0
    answer["certificate"]["values"] = [1] * len(answer["certificate"]["values"])
    assert cli("check", path, save("wrong.json", answer)).code == 1
