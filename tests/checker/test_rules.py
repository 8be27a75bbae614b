"""Each rule of the checker rejects, and names the job and the numbers."""

from dataclasses import replace

import pytest

from schedproof import INFINITY, Answer, Instance, Job, SelfCheckError, check, solve

ARCS = Instance(
    "preemptive-deadlines",
    [Job("a", 3, deadline=6), Job("b", 1, release=1, tail=4), Job("c", 2), Job("z", 0, release=1)],
    [("a", "c")],
)
GOOD = [("a", 0, 0, 1), ("b", 0, 1, 2), ("a", 0, 2, 4), ("c", 0, 4, 6), ("z", 0, 3, 3)]
WINDOW = {"kind": "window", "start": 1, "end": 2, "bound": 6}


def reason(instance, *answer, **fields):
    verdict = check(instance, Answer(*answer, **fields))
    assert not verdict
    assert verdict.reason.startswith(verdict.rule)
    return verdict.reason


def test_the_uncorrupted_answer_passes_in_any_order():
    assert check(ARCS, Answer("optimal", 6, GOOD[::-1], WINDOW))
    assert check(ARCS, Answer("optimal", 6, [*GOOD, ("c", 0, 9, 9)], WINDOW))


@pytest.mark.parametrize(
    ("at", "pieces", "expected"),
    [
        (0, [("x", 0, 0, 1)], "unknown job: the instance has no job 'x'"),
        (0, [("a", 1, 0, 1)], "machine: job 'a' is on machine 1, outside 0 to 0"),
        (0, [("a", -1, 0, 1)], "machine: job 'a' is on machine -1, outside 0 to 0"),
        (0, [("a", 0, 1, 0)], "piece: job 'a' ends at 0, before its start 1"),
        (0, [("a", 0, -1, 0)], "release: job 'a' starts at -1, before 0"),
        (0, [("a", 0, 0, "1/2")], "work: job 'a' gets 5/2 of work, but needs 3"),
        (0, [("a", 0, 3, 4)], "overlap: job 'a' runs twice at once, at time 3"),
        (0, [("a", 0, 6, 7)], "deadline: job 'a' ends at 7, after 6"),
        (1, [], "missing job: job 'b' never runs"),
        (1, [("b", 0, 1, 1)], "missing job: job 'b' never runs"),
        (1, [("b", 0, 3, 4)], "overlap: job 'b' starts at 3 on machine 0, while job 'a' runs"),
        (3, [("c", 0, 4, 7)], "work: job 'c' gets 3 of work, but needs 2"),
        (3, [("c", 0, 5, 7)], "objective: the answer states 6, but its schedule has 7"),
        (4, [], "missing job: job 'z' never runs"),
        (4, [("z", 0, 0, 0)], "release: job 'z' starts at 0, before 1"),
        (4, [("z", 0, 6, 7)], "work: job 'z' gets 1 of work, but needs 0"),
        (4, [("z", 0, 2, 2)] * 2, "work: job 'z' has duration 0, and so takes exactly one piece"),
    ],
)
def test_corrupted_schedules(at, pieces, expected):
    assert expected in reason(ARCS, "optimal", 6, GOOD[:at] + pieces + GOOD[at + 1 :], WINDOW)


def test_a_broken_arc():
    pieces = [("c", 0, 0, 1), ("b", 0, 1, 2), ("a", 0, 2, 5), ("c", 0, 5, 6), ("z", 0, 1, 1)]
    expected = "precedence: job 'c' starts at 0, but must wait for job 'a' until 5"
    assert reason(ARCS, "optimal", 6, pieces, WINDOW) == expected


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"bound": 5}, "gap: the certificate proves a lower bound of 5, which is short of 6"),
        ({"bound": 7}, "window: the urgent jobs released at 1 or later"),
        ({"bound": "inf"}, "hold 0 of work, which does not reach 2"),
        ({"end": 3}, "(job b) hold 1 of work, which does not reach 3"),
        ({"start": 2}, "hold 0 of work, which does not reach 2"),
        ({"start": 99, "end": 99}, "hold 0 of work"),
        ({"start": "-inf"}, "certificate: start: expected a finite number"),
        ({"end": [2]}, "certificate: end: expected a number, found a list"),
        ({"extra": 1}, "'extra': no field of 'window'"),
        ({"kind": "proof-tree"}, "kind: expected one of trivial, window, found 'proof-tree'"),
    ],
)
def test_corrupted_windows(change, expected):
    assert expected in reason(ARCS, "optimal", 6, GOOD, WINDOW | change)


@pytest.mark.parametrize(
    ("answer", "fields", "expected"),
    [
        (("optimal", 6, GOOD, {"kind": "trivial"}), {}, "gap: "),
        (("optimal", 6, GOOD, {"kind": "window"}), {}, "start: missing"),
        (("optimal", 6, None, WINDOW), {}, "no schedule shows that 6 is reached"),
        (("infeasible", None, None, WINDOW), {}, "short of infeasibility"),
        (("infeasible", None, GOOD, WINDOW), {}, "status: "),
        (("feasible", 6, GOOD, WINDOW), {"lower_bound": 7}, "short of 7"),
        (("unknown", None, None, WINDOW), {"lower_bound": 7}, "short of 7"),
        (("optimal", 6, GOOD, WINDOW), {"problem": "rpq"}, "the answer is for rpq"),
        (("optimal",), {}, "gives no value"),
        (("optimal", 5), {}, "objective: the answer states 5, but nothing beats 6"),
        (("feasible", 5), {}, "objective: the answer states 5, but nothing beats 6"),
        (("optimal", 7), {}, "optimality: the answer has 7, but a schedule of value 6 exists"),
        (("infeasible",), {}, "feasibility: "),
        (("feasible", 6, GOOD), {"lower_bound": 7}, "lower bound: 7 is claimed"),
    ],
)
def test_false_claims(answer, fields, expected):
    assert expected in reason(ARCS, *answer, **fields)


def test_answers_without_a_certificate_are_compared_with_the_optimum():
    assert check(ARCS, Answer("optimal", 6, GOOD))
    assert "no schedule;" in check(ARCS, Answer("optimal", 6)).reason


def test_with_a_certificate_nothing_is_solved(plant):
    plant(ARCS.problem, "fast", None)
    assert check(ARCS, Answer("optimal", 6, GOOD, WINDOW))


def test_our_own_wrong_answer_is_never_returned(plant):
    wrong = replace(solve(ARCS), objective=5)
    plant(ARCS.problem, "fast", lambda *_: wrong)
    with pytest.raises(SelfCheckError, match="states 5, but its schedule has 6"):
        solve(ARCS)


COSTS = Instance(
    "max-cost",
    [Job("a", 1, cost=[(0, 0), (1, 1)]), Job("b", 1, cost=[(0, 1), (1, 2)])],
    [("a", "b")],
)


@pytest.mark.parametrize(
    ("jobs", "expected"),
    [
        (["a"], "gap: the certificate proves a lower bound of 1, which is short of 3"),
        ([], "jobs: names no job"),
        (["b", "b"], "job 'b' is listed twice"),
        (["b", "q"], "the instance has no job 'q'"),
        ("ab", "expected a list"),
    ],
)
def test_corrupted_job_sets(jobs, expected):
    pieces = [("a", 0, 0, 1), ("b", 0, 1, 2)]
    assert check(COSTS, Answer("optimal", 3, pieces, {"kind": "job-set", "jobs": ["a", "b"]}))
    assert expected in reason(COSTS, "optimal", 3, pieces, {"kind": "job-set", "jobs": jobs})


def test_an_infinite_cost_is_a_missed_deadline():
    instance = Instance("max-cost", [Job("a", 1, cost=lambda end: end if end < 2 else INFINITY)])
    assert "job 'a' ends at 2, where its cost" in reason(
        instance, "feasible", None, [("a", 0, 1, 2)]
    )


# Below 4, job a has the window [0, 3] and job b the window [1, 2].
TREE = Instance("rpq", [Job("a", 2), Job("b", 1, release=1, tail=1), Job("z", 0)])
ORDER = [("a", 0, 0, 2), ("b", 0, 2, 3), ("z", 0, 0, 0)]
SPLIT, EARLY, LATE = ["split", "a", 1, 2], ["overload", 0, 1], ["overload", 2, 3]


def tree(steps, bound=4):
    return "optimal", 4, ORDER, {"kind": "proof-tree", "bound": bound, "steps": steps}


@pytest.mark.parametrize(
    "steps",
    [
        [SPLIT, EARLY, LATE],
        [["after", "a", 0, 2, 1], LATE],
        [["before", "a", 1, 3, 2], EARLY],
    ],
)
def test_sound_proof_trees(steps):
    assert check(TREE, Answer(*tree(steps)))


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (tree([]), "open branch: 1 left after step 0"),
        (tree([SPLIT, EARLY]), "open branch: 1 left after step 2"),
        (tree([SPLIT, EARLY, EARLY]), "step 3 (overload): the work 0 fits in [0, 1]"),
        (tree([SPLIT, LATE, EARLY]), "step 2 (overload): the work 0 fits in [2, 3]"),
        (tree([SPLIT, EARLY, LATE, LATE]), "step 4: follows the end of the proof"),
        (tree([SPLIT, EARLY, LATE], 5), "step 1 (split): for job 'a', no other job lies in [1, 2]"),
        (tree([["overload", 0, 3]]), "the work 3 fits in [0, 3]"),
        (tree([["overload", 9, 3]]), "no other job lies in [9, 3]"),
        (tree([["split", "a", 0, 3]]), "for job 'a', the work 3 fits in [0, 3]"),
        (tree([["after", "a", 1, 2, 1]]), "for job 'a', its window opens ahead of [1, 2]"),
        (tree([["before", "a", 1, 2, 2]]), "for job 'a', its window closes beyond [1, 2]"),
        (tree([["after", "a", 0, 2, 7], LATE]), "no other job lies in [7, 2]"),
        (tree([["before", "a", 1, 3, 0], EARLY]), "no other job lies in [1, 0]"),
        (tree([["split", "z", 1, 2]]), "job 'z' has duration 0"),
        (tree([["split", "q", 1, 2]]), "the instance has no job 'q'"),
        (tree([["guess"]]), "step 1: must begin with one of"),
        (tree([["overload", 1]]), "step 1: expected 3 entries, found 2"),
    ],
)
def test_corrupted_proof_trees(answer, expected):
    assert expected in reason(TREE, *answer)


def test_preemption_is_refused_where_the_problem_has_none():
    pieces = [("a", 0, 0, 1), ("b", 0, 1, 2), ("a", 0, 2, 3), ("z", 0, 0, 0)]
    assert "preemption: job 'a' is interrupted at 1" in reason(TREE, "feasible", 3, pieces)
    touching = [("a", 0, 0, 1), ("a", 0, 1, 2), *ORDER[1:]]
    assert check(TREE, Answer("optimal", 4, touching))
