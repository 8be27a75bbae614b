"""Corners of the certificates on resources, each of which a mutant once slipped through."""

import json
from fractions import Fraction
from random import Random

import pytest

from schedproof import INFINITY, Bounds, Certificate, Instance, Job, Shop, Tightening, check
from schedproof.checker.bounds import lower_bound, verify_tightening
from schedproof.checker.evidence import RejectionError
from schedproof.checker.resources.pseudo_schedule import check_pseudo_schedule
from schedproof.checker.resources.resource_proof import Replay
from schedproof.model.pseudo_schedule import Block, PseudoSchedule


def saved(**fields):
    return Certificate(json.loads(json.dumps(fields)))


def proved(subject, **fields):
    try:
        return lower_bound(subject, saved(**fields))
    except RejectionError as error:
        return str(error)


def energy(**changes):
    return {"kind": "energy", "resource": 0, "machines": 0, "head": 0, "tail": 0, **changes}


def windows(subject, makespan, *steps):
    """Return the heads and closings after some steps, or None if one does not follow."""
    replay = Replay(subject, makespan)
    try:
        replay.run(saved(steps=steps)["steps"])
    except RejectionError as error:
        if error.rule != "open branch":
            return None
    heads, tails = ([Fraction(time, replay.scale) for time in side] for side in replay.bounds)
    return [(head, -tail) for head, tail in zip(heads, tails, strict=True)]


SHOP = Shop.project(
    {"a": 2, "b": 3, "c": 1, "d": 2},
    {"a": [2, 1, 0], "b": [2, 1, 0]},
    [3, 1, 1],
    [("a", "c"), ("b", "c"), ("c", "d")],
)
WIDE = Instance("cumulative", [Job(name, 1, demand=3) for name in "abc"], machines=5)
PAIR = Instance("parallel-rpq", [Job("a", 1), Job("b", 1), Job("c", 1)], machines=2)
ALONE = {"kind": "window", "start": 0, "end": 5, "bound": 8}
CUT = {"kind": "cut", "jobs": ["a", "b", "c"], "bound": "3/2"}


@pytest.mark.parametrize(
    ("subject", "fields", "bound", "words"),
    [
        (SHOP, energy(resource=1, tail=3), 8, "and at least 3 before the makespan"),
        (WIDE, energy(machines=2), Fraction(3, 2), "shares of which the capacity has 2"),
        (WIDE, energy(machines=5), Fraction(9, 5), "shares of which the capacity has 5"),
        (Instance("rpq", [Job("a", "7/2", release=1)]), energy(head=4), Fraction(9, 2), "1/2 of"),
        (SHOP, {"kind": "one-machine", "resource": 1, "certificate": ALONE}, 8, "machine 1 alone"),
        (PAIR, {"kind": "with-preemption", "certificate": CUT}, Fraction(3, 2), "even with"),
        (
            SHOP,
            {"kind": "resource-proof", "bound": 2, "steps": [["empty", "a"]]},
            2,
            "rules out anything better",
        ),
    ],
)
def test_bounds(subject, fields, bound, words):
    proof = proved(subject, **fields)
    assert proof.bound == bound
    assert words in proof.reason


@pytest.mark.parametrize(
    ("subject", "fields", "message"),
    [
        (SHOP, energy(resource=-1), "no resource"),
        (SHOP, energy(resource=4), "no resource"),
        (Instance("cumulative", [Job("a", 1)], machines=2), energy(head="3/2"), "no work must"),
        (SHOP, {"kind": "one-machine", "resource": 0, "certificate": ALONE}, "single machine"),
        (SHOP, {"kind": "one-machine", "resource": 2, "certificate": ALONE}, "single machine"),
        (SHOP, {"kind": "one-machine", "resource": 1, "certificate": 8}, "expected an object"),
        (WIDE, {"kind": "one-machine", "resource": 0, "certificate": ALONE}, "single machine"),
        (Instance("rpq", PAIR.jobs), {"kind": "with-preemption", "certificate": CUT}, "is for"),
        (WIDE, {"kind": "excess-demand", "job": "a", "resource": 0}, "fits in the capacity 5"),
        (PAIR, {"kind": "resource-proof", "bound": 2, "steps": [["guess"]]}, "must begin"),
        (PAIR, {"kind": "resource-proof", "bound": 3, "steps": [["empty", "a"]]}, "(empty: 'a')"),
    ],
)
def test_rejections(subject, fields, message):
    assert message in proved(subject, **fields)


def test_a_shift_serves_only_its_own_side():
    shift, idle = ["shift", "from", ["a"]], ["idle", "by", "a", -4]
    assert windows(PAIR, -3, shift) is not None
    assert windows(PAIR, -3, shift, idle) is None


def test_a_set_of_bounds():
    def verdict(instance, best, values, **certificates):
        return check(instance, Bounds(best, values, certificates)).reason

    assert verdict(PAIR, 1, {"x": 1}, x=energy()).startswith("no schedule beats 2, because 3 of")
    assert verdict(PAIR, 2, {"x": 1}, x=energy()).endswith(", and 3/2 rounds up")
    assert verdict(PAIR, 1, {"x": 1}, x={"kind": "single-job", "job": "a"}).endswith("tail of 0")
    assert verdict(PAIR, 1, {"x": 1}, x=energy(head=9)).startswith("window: x: no work")
    assert "needs both" in verdict(PAIR, 1, {"x": 1}, x=energy(), y=energy())
    early, alone = Instance("rpq", [Job("a", 1, tail=-5)]), {"kind": "single-job", "job": "a"}
    assert verdict(early, 0, {"x": -4}, x=alone).startswith("gap")
    wide, excess = Instance("cumulative", WIDE.jobs, machines=2), {"job": "a", "resource": 0}
    reason = verdict(wide, INFINITY, {"x": INFINITY}, x={"kind": "excess-demand", **excess})
    assert reason == "no schedule exists, because job 'a' needs 3 of a capacity of 2"


def test_tightenings():
    def verdict(status, jobs, upper, certificate):
        return check(PAIR, Tightening(json.loads(f'"{status}"'), jobs, upper, certificate)).reason

    given, none = [(name, 0, 0) for name in "abc"], saved(kind="adjustments", steps=[])
    assert verdict("tightened", given, 2, none).startswith("every schedule")
    assert verdict("infeasible", [], 2, none).startswith("open branch")
    assert verdict("infeasible", [], 2, energy()).startswith("gap")
    assert verdict("infeasible", [], 2, {"kind": "a"}).startswith("certificate: kind")
    overload = saved(kind="adjustments", steps=[["overload", 0, 0, 0, 1]])
    assert verdict("infeasible", [], 1, overload).endswith("more work than room")


def test_adjustments_say_nothing_with_preemption():
    tightening = Tightening("infeasible", [], 1, {"kind": "adjustments", "steps": []})
    with pytest.raises(RejectionError, match="none that fits"):
        verify_tightening(Instance("preemptive-rpq", PAIR.jobs), tightening, 1)


def test_two_resources_cannot_be_shifted():
    shop = Shop.project({"a": 1}, {"a": [1, 1]}, [1, 1], [])
    assert windows(shop, 5, ["shift", "from", ["a"]]) is None


def test_a_job_without_demand_fits_in_no_capacity_at_all():
    shop = Shop.project({"a": 1}, {"a": [0]}, [0], [])
    assert "fits" in proved(shop, kind="excess-demand", job="a", resource=0)


def test_releases_count_when_time_is_reversed():
    instance = Instance("rpq", [Job("a", 2), Job("b", 2, release=3)])
    assert windows(instance, 5, ["ancestors", "by", "a", 3, 0, 0, 2, 5])[0] == (0, 3)


def test_the_first_windows():
    jobs = [
        Job("a", 3, deadline=7, tail=1),
        Job("b", 2, release=1, deadline=9, tail=-INFINITY),
        Job("c", 2, tail=-INFINITY),
        Job("d", 1, deadline=30, tail=2),
    ]
    instance, half = Instance("rpq-deadlines", jobs), Fraction(1, 2)
    assert windows(instance, 10 + half) == [(0, 7), (1, 9), (0, 17), (0, 8 + half)]
    assert windows(instance, None) == [(0, 7), (1, 9), (0, 38), (0, 30)]
    halves = Instance("rpq", [Job("a", "3/2")])
    assert (
        proved(halves, kind="resource-proof", bound="3/2", steps=[["empty", "a"]]).bound == 3 * half
    )
    assert "not follow" in proved(halves, kind="resource-proof", bound=2, steps=[["empty", "a"]])


def test_splits_arcs_and_ancestors_on_both_sides():
    assert windows(SHOP, 20, ["split", "from", "b", 5])[1] == (0, 7)
    assert windows(SHOP, 20, ["split", "by", "b", 9])[1] == (7, 20)
    assert windows(SHOP, 20, ["arc", "from", "c", 3, "b"], ["arc", "from", "d", 4, "c"])[3][0] == 4
    assert windows(SHOP, 20, ["arc", "from", "c", 1, "b"])[2] == (1, 20)
    for time, follows in [(5, True), (6, True), (7, False)]:
        assert bool(windows(SHOP, 20, ["ancestors", "from", "d", time, 1, 0, 0, 4])) == follows
    arcs = [("a", "b"), ("b", "c"), ("b", "d")]
    fan = Shop.project({"a": 2, "b": 1, "c": 3, "d": 2}, {"c": [1], "d": [1]}, [1], arcs)
    for time, follows in [(14, True), (13, False)]:
        assert bool(windows(fan, 20, ["ancestors", "by", "a", time, 0, 0, 16, 20])) == follows


def test_lemmas_by_number():
    def late(name, time):
        return [["suppose", [["from", name, time]]], ["empty", name]]

    steps = [*late("a", 9), *late("b", 9), ["split", "by", "b", 10]]
    assert windows(PAIR, 9, *steps, ["known", 1]) is not None
    assert [windows(PAIR, 9, *steps, ["known", number]) for number in (0, -1, 2, 5)] == [None] * 4


@pytest.mark.parametrize("side", ["from", "by"])
def test_idle_and_wait_follow_their_definitions(side):
    random, outcomes = Random(0), []
    for _ in range(250):
        rows = [[random.randint(0, 2), random.randint(1, 3), random.randint(0, 9)] for _ in "abc"]
        demand, head = (
            random.choices([0, 0, 1, 2, 2], k=3),
            [row[0] + random.randint(0, 3) for row in rows],
        )
        fields = ("release", "duration", "tail")[:: 1 if side == "from" else -1]
        columns = dict(zip(fields, zip(*rows, strict=True), strict=True))
        instance = Instance.from_columns("cumulative", **columns, demand=demand, machines=3)
        start, until = head[0] + random.choice([-1, 0, 0, 0, 1]), head[0] + random.randint(1, 3)
        others = [job for job in (1, 2) if 10 - rows[job][2] >= start]
        movable = rows[0][0] < start <= head[0]
        idle = demand[0] + sum(demand[job] for job in others if head[job] < start) <= 3
        waits = all(
            head[job] + rows[job][1] >= until or head[job] >= max(start, rows[job][0] + 1)
            for job in others
        )
        flip = (lambda time: time) if side == "from" else (lambda time: 10 - time)
        assumed = [
            "suppose",
            [[side, name, flip(time)] for name, time in zip("123", head, strict=True)],
        ]
        offers = ["idle", side, "1", flip(start + 1)], ["wait", side, "1", flip(until), flip(start)]
        for offer, expected in zip(offers, (idle, waits), strict=True):
            found = windows(instance, 10, ["shift", side, list("123")], assumed, offer)
            assert bool(found) == (movable and expected), (instance, assumed, offer)
            outcomes.append(bool(found))
        other_side = ["shift", "by" if side == "from" else "from", list("123")]
        assert windows(instance, 10, other_side, assumed, offers[0]) is None
    assert 100 <= sum(outcomes) <= 400


LATE = Instance(
    "cumulative",
    [Job("a", 2, release=3, tail=2), Job("z", 3, release=1, tail=2, demand=0)],
    machines=2,
)


@pytest.mark.parametrize(
    ("makespan", "blocks", "rule"),
    [
        (7, [(3, 5, 1)], None),
        (8, [(3, 4, 1), (5, 6, 1)], None),
        (7, [(2, 4, 1)], "release"),
        (9, [(3, 4, 1), (4, 5, 0), (5, 6, 1)], "release"),
        (9, [(4, 5, 2), (5, 6, -1), (6, 7, 1)], "release"),
        (9, [(4, 5, 1), (4, 5, 1)], "piece"),
        (9, [(4, 6, 1), (7, 6, 1)], "piece"),
        (9, [(3, 6, 1)], "work"),
        (7, [(4, 6, 1)], "objective"),
    ],
)
def test_pseudo_schedules(makespan, blocks, rule):
    assert pseudo_rule(LATE, makespan, blocks) == rule


@pytest.mark.parametrize(("makespan", "rule"), [(11, "objective"), (17, "objective"), (18, None)])
def test_a_job_of_no_demand_counts_in_a_pseudo_schedule(makespan, rule):
    instance = Instance("cumulative", [Job("z", 5, release=7, tail=6, demand=0)])
    assert pseudo_rule(instance, makespan, []) == rule


def test_a_pseudo_schedule_names_only_the_instances_jobs():
    assert pseudo_rule(Instance("cumulative", [Job("b", 1)]), 1, [(0, 1, 1)]) == "piece"


def pseudo_rule(instance, makespan, blocks):
    blocks = tuple(Block(start, end, {"a": rate}, {}) for start, end, rate in blocks)
    try:
        check_pseudo_schedule(instance, PseudoSchedule(makespan, blocks, {}, (), ()))
    except RejectionError as error:
        return error.rule
    return None
