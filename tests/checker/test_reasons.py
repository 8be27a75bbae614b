"""What the checker says of an answer that it accepts, and the corners of an answer's fields."""

import json
from copy import deepcopy

import pytest

from schedproof import INFINITY, Answer, Instance, Job, check
from schedproof.checker.answers import certified_bound, stated_value
from schedproof.checker.evidence import RejectionError
from schedproof.checker.reading import read_list
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import TRIVIAL, Certificate


def saved(fields):
    """Pass a certificate through JSON, so that its strings are no objects of the source."""
    return Certificate(json.loads(json.dumps(fields)))


def window(start, end, bound):
    return saved({"kind": "window", "start": start, "end": end, "bound": bound})


def tree(bound, *steps):
    return saved({"kind": "proof-tree", "bound": bound, "steps": steps})


PAIR = Instance("rpq-deadlines", [Job("a", 2, deadline=4), Job("b", 3, tail=1)])
LATE = Instance("rpq-deadlines", [Job("a", 2, deadline=1)])
PIECES = [("a", 0, 0, 2), ("b", 0, 2, 5)]
BECAUSE = (
    "because jobs a, b cannot start before 0, with 5 of work to do, so the last to finish ends at "
    "5 or later and misses a deadline or costs at least 6 with its tail"
)


@pytest.mark.parametrize(
    ("status", "pieces", "expected"),
    [
        ("optimal", PIECES, f"no schedule beats 6, {BECAUSE}"),
        ("feasible", PIECES, f"the schedule reaches 6, and no schedule beats 6, {BECAUSE}"),
        ("unknown", None, f"no schedule was found, and no schedule beats 6, {BECAUSE}"),
    ],
)
def test_each_status_has_its_sentence(status, pieces, expected):
    answer = Answer(json.loads(f'"{status}"'), None, pieces, window(0, 5, 6))
    assert check(PAIR, answer).reason == expected


def test_infeasibility_has_its_sentence():
    assert check(LATE, Answer("infeasible", certificate=window(0, 2, "inf"))).reason == (
        "no schedule exists, because job a cannot start before 0, with 2 of work to do, so the "
        "last to finish ends at 2 or later and misses a deadline"
    )


@pytest.mark.parametrize(("end", "bound"), [(4, 4), (3, 3), (3, 4)])
def test_a_deadline_is_blamed_only_where_one_is_missed(end, bound):
    reason = certified_bound(PAIR, window(0, end, bound)).reason
    assert reason.endswith(f"or later and costs at least {bound} with its tail")


def test_a_job_set_has_its_sentence():
    instance = Instance("preemptive-max-cost", [Job("a", 3, release=2, cost=[(0, 0), (1, 2)])])
    assert certified_bound(instance, saved({"kind": "job-set", "jobs": ["a"]})) == (
        10,
        "job a cannot start before 2, with 3 of work to do, so the last to finish ends at 5 or "
        "later and costs at least 10",
    )


TREE = Instance("rpq", [Job("a", 2), Job("b", 1, release=1, tail=1)])
EARLY, BEHIND = ["overload", 0, 1], ["overload", 2, 3]


@pytest.mark.parametrize(
    ("instance", "certificate", "reason"),
    [
        (
            TREE,
            tree(4, ["split", "a", 1, 2], EARLY, BEHIND),
            "3 checked steps rule out anything better, in 2 cases",
        ),
        (
            TREE,
            tree(4, ["after", "a", 0, 2, 1], BEHIND),
            "2 checked steps rule out anything better",
        ),
        (LATE, tree("inf", EARLY), "1 checked step rules out every schedule"),
    ],
)
def test_a_proof_tree_has_its_sentence(instance, certificate, reason):
    assert certified_bound(instance, certificate).reason == reason


@pytest.mark.parametrize(
    ("certificate", "expected"),
    [
        (tree(4, ["overload", 0, 1, 2]), "step 1: expected 3 entries, found 4"),
        (saved({"kind": "trivial", "more": 1}), "'more': no field of 'trivial'"),
        (saved({"kind": "trivial", "a": 1}), "'a': no field of 'trivial'"),
    ],
)
def test_nothing_extra_is_let_through(certificate, expected):
    with pytest.raises(RejectionError, match=expected):
        certified_bound(TREE, certificate)


def test_six_jobs_are_named_and_more_are_counted():
    instance = Instance.from_columns("rpq", duration=[1] * 8)
    assert name_jobs(instance, range(6)) == "jobs 1, 2, 3, 4, 5, 6"
    assert [name_jobs(instance, range(count)) for count in (7, 8)] == ["7 jobs", "8 jobs"]


def test_the_trivial_certificate_proves_0_of_no_jobs_and_nothing_of_any():
    empty = Instance("rpq", [])
    assert certified_bound(empty, TRIVIAL) == (0, "there are no jobs")
    assert certified_bound(TREE, TRIVIAL) == (-INFINITY, "nothing is below -inf")
    verdicts = [check(empty, Answer("optimal", value, [], TRIVIAL)) for value in (-1, 0, 1)]
    assert [verdict.valid for verdict in verdicts] == [False, True, False]


def test_infinity_is_no_value_of_a_schedule():
    with pytest.raises(RejectionError, match="gives no value"):
        stated_value(LATE, Answer("optimal", deepcopy(INFINITY)))


def test_a_lower_bound_of_infinity_claims_infeasibility():
    answer = Answer("unknown", certificate=TRIVIAL, lower_bound=deepcopy(INFINITY))
    assert check(LATE, answer).reason.endswith("short of infeasibility")


def test_a_branch_deep_in_a_proof_is_undone():
    steps = [["after", "a", 0, 2, 1]] * 300 + [["split", "a", 1, 2], BEHIND, BEHIND]
    assert certified_bound(TREE, tree(4, *steps)).bound == 4


def test_a_cost_that_dips_between_samples_is_not_passed_over():
    dips = []
    instance = Instance("max-cost", [Job("a", 1, cost=lambda end: -1 if end in dips else 0)])
    dips.append(6)
    answer = Answer("feasible", -1, [("a", 0, 5, 6)], {"kind": "job-set", "jobs": ["a"]})
    assert check(instance, answer).reason == (
        "contradiction: the certificate proves 0, yet the schedule reaches -1; "
        "is a cost decreasing?"
    )


def test_a_long_list_of_the_right_length_is_read():
    assert len(read_list((0,) * 300, "prices", 300)) == 300
