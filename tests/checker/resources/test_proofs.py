"""The checker on identical machines, cumulative resources and shops, on small explicit proofs."""

from dataclasses import replace
from fractions import Fraction

import pytest

from schedproof import (
    INFINITY,
    Answer,
    Bounds,
    Certificate,
    Instance,
    Shop,
    Tightening,
    check,
    jpps,
)
from schedproof.checker.bounds import lower_bound
from schedproof.checker.evidence import RejectionError
from schedproof.checker.resources.pseudo_schedule import check_pseudo_schedule
from schedproof.checker.resources.resource_proof import Replay


def resource(capacity, *rows, problem="cumulative"):
    names = ("release", "duration", "tail", "demand")
    columns = dict(zip(names, zip(*rows, strict=True), strict=False))
    return Instance.from_columns(
        problem, machines=capacity, id=list("abcdef")[: len(rows)], **columns
    )


THREE = resource(2, (0, 2, 0), (0, 2, 0), (0, 2, 0), problem="parallel-rpq")
WIDE = resource(5, (0, 2, 0, 3), (0, 2, 0, 2), (0, 1, 0, 3), (1, 0, 0, 9))
# Against 10: a fills half of [0, 4], b and c owe 5 to [0, 6], and d has room to spare.
CROWDED = resource(2, (0, 4, 6, 1), (0, 3, 4, 1), (0, 2, 4, 1), (0, 5, 0, 1))
FORK = Shop.project({"a": 2, "b": 3, "c": 1}, {"a": [2], "b": [2]}, [3], [("a", "c"), ("b", "c")])


@pytest.mark.parametrize(
    ("instance", "pieces", "rule"),
    [
        (THREE, [("a", 0, 0, 2), ("b", 1, 0, 2), ("c", 1, 2, 4)], None),
        (THREE, [("a", 0, 0, 2), ("b", 1, 0, 2), ("c", 1, 1, 3)], "overlap"),
        (THREE, [("a", 0, 0, 2), ("b", 1, 0, 2), ("c", 2, 0, 2)], "machine"),
        (THREE, [("a", None, 0, 2), ("b", None, 0, 2), ("c", None, 2, 4)], "machine"),
        (THREE, [("a", 0, 0, 2), ("b", 1, 0, 2), ("c", 0, 2, 3), ("c", 1, 3, 4)], "preemption"),
        (WIDE, [("a", None, 0, 2), ("b", None, 0, 2), ("c", None, 2, 3), ("d", None, 1, 1)], None),
        (
            WIDE,
            [("a", None, 0, 2), ("b", None, 2, 4), ("c", None, 1, 2), ("d", None, 1, 1)],
            "capacity",
        ),
        (WIDE, [("a", 0, 0, 2), ("b", 1, 0, 2), ("c", 0, 2, 3), ("d", 0, 1, 1)], "machine"),
    ],
)
def test_schedules(instance, pieces, rule):
    assert check(instance, Answer("feasible", None, pieces)).rule == rule


def energy(machines=0, head=0, tail=0, resource=0):
    return {
        "kind": "energy",
        "resource": resource,
        "machines": machines,
        "head": head,
        "tail": tail,
    }


@pytest.mark.parametrize(
    ("subject", "certificate", "value"),
    [
        (WIDE, energy(), Fraction(13, 5)),
        (WIDE, energy(machines=1), 3),
        (WIDE, energy(head=1), 2),
        (resource(4, (0, 1, 0, 2), (0, 1, 0, 2), (0, 1, 0, 3)), energy(machines=1), 1),
        (resource(1, (0, 2, 3, 1), (0, 9, "-inf", 1)), energy(tail=4), 5),
        (FORK, energy(machines=1, tail=1), 6),
        (FORK, {"kind": "single-job", "job": "c"}, 4),
        (resource(1, (0, 1, 0, 2)), {"kind": "excess-demand", "job": "a", "resource": 0}, INFINITY),
    ],
)
def test_bounds_have_their_exact_values(subject, certificate, value):
    assert lower_bound(subject, Certificate(certificate)).bound == value


@pytest.mark.parametrize(
    ("subject", "certificate", "message"),
    [
        (WIDE, energy(head=50, tail=50), "no work"),
        (WIDE, energy(resource=1), "no resource"),
        (WIDE, energy(resource=False), "no resource"),
        (WIDE, energy(machines=-1), "machines"),
        (WIDE, energy(machines=6), "machines"),
        (WIDE, {"kind": "excess-demand", "job": "d", "resource": 0}, "fits"),
        (resource(2, (0, 1, 0, 2)), {"kind": "excess-demand", "job": "a", "resource": 0}, "fits"),
        (resource(1, (0, 1, "-inf", 1)), {"kind": "single-job", "job": "a"}, "does not count"),
        (WIDE, {"kind": "single-job", "job": "z"}, "no job"),
        (WIDE, {"kind": "with-preemption", "certificate": {"kind": "trivial"}}, "parallel-rpq"),
        (FORK, {"kind": "one-machine", "resource": 0, "certificate": {}}, "single machine"),
        (FORK, {"kind": "window"}, "expected one of"),
        (Instance.from_columns("uniform-preemptive", duration=[4], speeds=[2]), energy(), "kind"),
        (
            resource(2, (0, 2, 0), problem="identical-preemptive"),
            {"kind": "resource-proof", "bound": 2, "steps": [["empty", "a"]]},
            "kind",
        ),
    ],
)
def test_bad_bounds_are_rejected(subject, certificate, message):
    with pytest.raises(RejectionError, match=message):
        lower_bound(subject, Certificate(certificate))


def replayed(subject, makespan, steps):
    replay = Replay(subject, makespan)
    return replay, replay.run(Certificate(steps=steps)["steps"])


def mirrored(instance):
    rows = [(job.tail, job.duration, job.release, job.demand) for job in instance.jobs]
    return resource(instance.machines, *rows)


# Each step is the strongest that its witness allows.
STRONGEST = [
    (CROWDED, 10, ["energy", "from", "d", 3, 0, 0, 0, 6]),
    (CROWDED, 10, ["first", "from", "d", 2, 0, 0, 0, 6]),
    (
        resource(2, (0, 4, 6, 1), (1, 3, 5, 1), (0, 3, 0, 1)),
        10,
        ["beside", "from", "c", 4, 0, 0, 3, 4],
    ),
    (resource(3, (0, 4, 4, 2), (0, 3, 0, 2)), 10, ["beside", "from", "b", 4, 0, 0, 0, 0]),
    (FORK, 10, ["arc", "from", "c", 3, "b"]),
    (FORK, 10, ["arc", "by", "a", 9, "c"]),
    (FORK, 10, ["ancestors", "from", "c", 5, 0, 1, 0, 4]),
]
STRONGEST += [
    (
        mirrored(instance),
        makespan,
        [rule, "by", job, makespan - time, 0, 0, makespan - b, makespan - a],
    )
    for instance, makespan, (rule, _, job, time, *_, a, b) in STRONGEST[:4]
]


@pytest.mark.parametrize(("subject", "makespan", "step"), STRONGEST)
def test_a_step_follows_and_one_unit_more_does_not(subject, makespan, step):
    side, sign = (0, 1) if step[1] == "from" else (1, -1)
    replay, closed = replayed(subject, makespan, [step])
    assert not closed
    assert replay.bounds[side][replay.known[step[2]]] == sign * step[3]
    with pytest.raises(RejectionError, match=r"step 1 .* does not follow"):
        replayed(subject, makespan, [[*step[:3], step[3] + sign, *step[4:]]])


SHIFT = ["shift", "from", ["a", "b", "c"]]
# Three jobs of 2 on two machines by 3: each runs in [1, 2].
REFUTATION = [["overload", 0, 0, 1, 2]]
LATE_A = [SHIFT, ["split", "from", "a", 1], *REFUTATION]
A_AFTER_0 = ["suppose", [["from", "a", 1]]]


@pytest.mark.parametrize(
    "steps",
    [
        REFUTATION,
        [*LATE_A, ["wait", "from", "a", 2, 1], ["empty", "a"]],
        [A_AFTER_0, *REFUTATION, ["split", "from", "a", 1], *REFUTATION, ["known", 0]],
        [
            SHIFT,
            ["suppose", [["from", name, 1] for name in "ab"]],
            ["idle", "from", "a", 2],
            ["empty", "a"],
            *REFUTATION,
        ],
    ],
)
def test_refutations(steps):
    assert replayed(THREE, 3, steps)[1]


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([["overload", 0, 0, 0, 3]], "does not follow"),
        ([["empty", "a"]], "does not follow"),
        (REFUTATION * 2, "follows the end"),
        (LATE_A, "open branch"),
        ([A_AFTER_0], "open branch"),
        ([*LATE_A, ["wait", "from", "a", 3, 1]], r"\(wait.*does not follow"),
        ([*LATE_A, ["wait", "from", "a", 2, 2]], r"\(wait.*does not follow"),
        ([*LATE_A, ["wait", "by", "a", 1, 3]], r"\(wait.*does not follow"),
        ([*LATE_A, ["idle", "from", "a", 2]], r"\(idle.*does not follow"),
        ([*LATE_A[1:], ["wait", "from", "a", 2, 1]], r"\(wait.*does not follow"),
        ([SHIFT, ["wait", "from", "a", 2, 0]], r"\(wait.*does not follow"),
        ([SHIFT, SHIFT], r"\(shift.*does not follow"),
        ([["shift", "from", ["a", "b"]], *REFUTATION], r"\(overload.*does not follow"),
        ([["shift", "from", ["a", "b"]], ["empty", "c"]], "left out"),
        ([A_AFTER_0, *REFUTATION, ["known", 0]], r"\(known.*does not follow"),
        ([["suppose", []], *REFUTATION, SHIFT, ["known", 0]], r"\(known.*does not follow"),
        ([A_AFTER_0, ["known", 0]], "no lemma"),
        (
            [["split", "from", "a", 1], ["suppose", []], *REFUTATION, ["known", 0], ["known", 0]],
            "no lemma",
        ),
        ([["split", "from", "a", "1/2"]], "off the grid"),
        ([["split", "up", "a", 1]], "side"),
        ([["arc", "from", "a", 2, "b"]], "does not follow"),
        ([[]], "must begin"),
        ([["empty"]], "entries"),
    ],
)
def test_bad_proofs_are_rejected(steps, message):
    with pytest.raises(RejectionError, match=message):
        replayed(THREE, 3, steps)


def test_a_job_may_start_as_one_ends_that_began_at_its_release():
    instance = resource(1, (0, 1, 0, 1), (1, 1, 0, 1))
    steps = [["shift", "from", ["a", "b"]], A_AFTER_0, ["wait", "from", "a", 2, 1]]
    with pytest.raises(RejectionError, match=r"step 4 \(wait"):
        replayed(instance, 9, [*steps, ["wait", "from", "a", 3, 1]])


def test_a_job_that_can_start_as_another_ends_does_not_delay_it():
    instance, step = (
        resource(1, (0, 2, 0, 1), (0, 3, -9, 1)),
        ["beside", "from", "b", 2, 0, 0, 0, 0],
    )
    assert replayed(instance, 4, [step])[0].bounds[0] == [0, 2]
    with pytest.raises(RejectionError, match="does not follow"):
        replayed(instance, 5, [step])


def test_a_shop_cannot_be_shifted():
    with pytest.raises(RejectionError, match="does not follow"):
        replayed(FORK, 9, [SHIFT])


def test_a_refutation_proves_only_the_next_makespan():
    def proof(bound, steps=REFUTATION):
        return Certificate(kind="resource-proof", bound=bound, steps=steps)

    assert lower_bound(THREE, proof(4)).bound == 4
    for certificate in (proof("9/2"), proof("inf"), proof(4, [])):
        with pytest.raises(RejectionError):
            lower_bound(THREE, certificate)


@pytest.mark.parametrize(
    ("best", "bounds", "rule"),
    [
        (3, {"jpps": "13/5"}, None),
        ("31/10", {"jpps": "13/5"}, "gap"),
        (3, {"jpps": "14/5"}, "gap"),
        (3, {"jpps": "13/5", "other": 3}, "certificate"),
    ],
)
def test_only_the_best_bound_is_rounded(best, bounds, rule):
    assert check(WIDE, Bounds(best, bounds, {"jpps": energy()})).rule == rule


def test_a_bound_with_preemption_is_never_rounded():
    instance = resource(2, *[(0, 1, 0)] * 3, problem="identical-preemptive")
    assert check(instance, Bounds("3/2", {"jpps": "3/2"}, {"jpps": energy()}))
    assert check(instance, Bounds(2, {"jpps": "3/2"}, {"jpps": energy()})).rule == "gap"


GIVEN = [("a", 0, 6), ("b", 0, 4), ("c", 0, 4)]


@pytest.mark.parametrize(
    ("status", "jobs", "rule"),
    [
        ("tightened", [*GIVEN, ("d", 3, 0)], None),
        ("tightened", [*GIVEN, ("d", "7/2", 0)], "gap"),
        ("tightened", [*GIVEN, ("d", 3, 1)], "gap"),
        ("tightened", GIVEN, "missing job"),
        ("tightened", [*GIVEN, ("c", 0, 4)], "unknown job"),
        ("infeasible", [], "open branch"),
        ("infeasible", GIVEN, "status"),
    ],
)
def test_a_tightening_claims_no_more_than_its_steps(status, jobs, rule):
    certificate = {"kind": "adjustments", "steps": [STRONGEST[0][2]]}
    assert check(CROWDED, Tightening(status, jobs, 10, certificate)).rule == rule


def test_a_bound_makes_a_tightening_infeasible_only_above_the_upper_bound():
    assert check(THREE, Tightening("infeasible", [], "5/2", energy()))
    assert check(THREE, Tightening("infeasible", [], 3, energy())).rule == "gap"


def test_a_job_that_can_end_any_time_gets_no_tail():
    instance, none = resource(1, (0, 1, "-inf", 1)), {"kind": "adjustments", "steps": []}
    assert check(instance, Tightening("tightened", [("a", 0, "-inf")], 5, none))
    assert check(instance, Tightening("tightened", [("a", 0, -1000)], 5, none)).rule == "gap"


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"end": 2}, "work"),
        ({"end": 0}, "piece"),
        ({"rates": dict.fromkeys("abc", 1)}, "capacity"),
        ({"rates": {"a": 2}}, "release"),
        ({"start": 1, "end": 4}, "objective"),
    ],
)
def test_a_damaged_pseudo_schedule_is_rejected(change, rule):
    built = jpps(THREE)
    with pytest.raises(RejectionError, match=rule):
        check_pseudo_schedule(THREE, replace(built, blocks=(built.blocks[0]._replace(**change),)))
