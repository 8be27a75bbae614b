"""Corners of the other families' certificates, each of which a mutant once slipped through."""

from random import Random
from unittest.mock import patch

import pytest

from schedproof import INFINITY, Answer, Certificate, Instance, Job, check
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.checker.position.envelope import envelope_of

RISING = [(0, 0), (1, 1)]


def proved(instance, **fields):
    """Return the bound, or the rule that is broken."""
    try:
        return certified_bound(instance, Certificate(fields)).bound
    except RejectionError as error:
        return error.rule


def test_an_envelope_does_not_depend_on_the_order_of_its_lines():
    random = Random(0)
    for _ in range(30):
        steps = random.choices(range(1, 13), k=12)
        slopes = [300 * step for step in steps]
        prices = [step * (26 - step) + random.randrange(12) for step in steps]
        ordered = sorted(range(12), key=steps.__getitem__)
        envelope = envelope_of(range(12), steps, slopes, prices)
        assert envelope == envelope_of(ordered, steps, slopes, prices)
        assert len(envelope.slopes) > 2


@pytest.mark.parametrize("height", [5, -20])
def test_a_late_valley_is_seen_whatever_its_depth(height):
    cost = [(0, height), (8, height), (9, height - 5), (10, height)]
    instance = Instance("slotted-position", [Job("a", 1, cost=cost)])
    with patch("schedproof.checker.position.slotted.useful_windows", lambda _: [range(2)]):
        assert proved(instance, kind="prices", prices=[height]) == "prices"


def test_every_machine_counts_in_an_overload():
    jobs = [Job(name, 1, deadline=1, cost=RISING) for name in "ab"]
    outcomes = [
        proved(Instance("slotted-position", jobs, machines=count), kind="overload", jobs=["a", "b"])
        for count in (1, 2)
    ]
    assert outcomes == [INFINITY, "overload"]


def test_a_job_that_is_due_before_its_release_is_named():
    instance = Instance("slotted-position", [Job("a", 1, release=2, deadline=1, cost=RISING)])
    proof = certified_bound(instance, Certificate(kind="overload", jobs=["a"]))
    assert proof == (INFINITY, "job a is due before it is released")


def unit_jobs(problem, count, **settings):
    jobs = [Job(str(k), 1, cost=[(0, k), (1, k + 1)]) for k in range(count)]
    return Instance(problem, jobs, **settings), [job.id for job in jobs]


@pytest.mark.parametrize("settings", [{}, {"speeds": [1]}])
def test_slots_are_counted_on_one_machine(settings):
    instance, jobs = unit_jobs("uniform-unit", 3, **settings)
    outcomes = [proved(instance, kind="slots", jobs=jobs, end=end) for end in (-1, 0, 1, 3, 4, 9)]
    assert outcomes == ["certificate", "certificate", 1, 3, "slots", "slots"]


def test_a_set_of_unit_jobs_proves_its_least_cost():
    instance, jobs = unit_jobs("unit-max-cost", 3, machines=2)
    assert proved(instance, kind="job-set", jobs=jobs) == 2


def test_a_window_of_unit_jobs_may_have_work_to_spare():
    instance = Instance.from_columns("unit-deadlines", duration=[1] * 6, machines=2)
    assert proved(instance, kind="window", start=0, end=2, bound=2) == 2


def test_a_gap_between_windows_takes_nothing_from_a_cut():
    jobs = [Job("a", 1, deadline=1), Job("b", 1, release=5, deadline=6)]
    instance = Instance("identical-preemptive", jobs, machines=2)
    assert proved(instance, kind="cut", jobs=["a", "b"], bound="inf") == "cut"


def test_a_deadline_does_not_move_with_the_makespan():
    jobs = [Job("a", 1, deadline=1), Job("b", 2, tail=1)]
    instance = Instance("identical-preemptive", jobs, machines=2)
    proof = certified_bound(instance, Certificate(kind="cut", jobs=["a", "b"], bound=3))
    assert proof == (
        3,
        "with any smaller makespan the windows of jobs a, b hold less than 3 of machine work, "
        "and 3 is needed",
    )


def test_a_cut_within_the_deadlines():
    instance = Instance("identical-preemptive", [Job("a", 2, deadline=1)], machines=2)
    assert certified_bound(instance, Certificate(kind="cut", jobs=["a"], bound="inf")) == (
        INFINITY,
        "within the deadlines the windows of job a hold only 1 of machine work, and 2 is needed",
    )


def test_a_job_priced_out_of_a_machine_has_no_negative_surplus():
    jobs = [Job("a", durations=[2]), Job("b", durations=[2]), Job("c", durations=[2])]
    instance = Instance("unrelated-preemptive", jobs)
    fields = {"kind": "duals", "jobs": ["a", "b", "c"], "values": [2, 2, 2], "prices": [[2]]}
    assert [proved(instance, **fields, bound=bound) for bound in (3, 7)] == [3, "duals"]


def test_a_job_of_no_value_may_take_no_time():
    instance = Instance("unrelated-preemptive", [Job("a", durations=[2]), Job("z", durations=[0])])
    fields = {"kind": "duals", "jobs": ["a", "z"], "values": [2, 0], "prices": [[1]]}
    assert proved(instance, **fields, bound=2) == 2


def test_one_release_time_is_not_two():
    instance = Instance.from_columns("rpq", duration=[1, 1])
    assert proved(instance, kind="front-loads", bound=2) == "two releases"


def test_a_slotted_piece_may_not_stop_between_integers():
    instance = Instance("slotted-position", [Job("a", 1, cost=RISING)])
    answer = Answer("feasible", None, [("a", 0, 0, "1/2"), ("a", 0, 1, "3/2")])
    assert check(instance, answer).rule == "slot"


def test_layers_count_a_longer_wait_as_one_unit():
    jobs = [Job("a", 1, release=2), Job("b", 1, tail=2)]
    instance = Instance("delays", jobs, [("a", "b", 2)])
    assert proved(instance, kind="layers", layers=[["a"], ["b"]]) == 5


def test_three_hundred_layers():
    instance = Instance.from_columns(
        "unit-delays", duration=[1] * 302, precedences=[(k, k + 1) for k in range(1, 302)]
    )
    layers = [[str(k)] for k in range(1, 301)] + [["301", "302"]]
    assert proved(instance, kind="layers", layers=layers) == 602
