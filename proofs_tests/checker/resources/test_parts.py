"""The loops of the checker of resources, against their definitions and at their corners."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from schedproof import Instance, Job, Shop
from schedproof.checker.evidence import RejectionError
from schedproof.checker.resources import steps as rules
from schedproof.checker.resources.energy import on_grid, read_resource
from schedproof.checker.resources.forced_work import demand_of
from schedproof.checker.resources.resource_proof import Replay
from schedproof.checker.resources.steps import Project, Step, View
from schedproof.model.shop import Resource


def test_the_grid_and_the_shares():
    instance = Instance("cumulative", [Job(k, "1/2", demand=k) for k in (0, 2, 5)], machines=5)
    assert on_grid(instance, Fraction(9, 4)) == Fraction(5, 2)
    assert list(read_resource(instance, 0, 2, "").demand) == [0, 1, 2]
    with pytest.raises(RejectionError):
        read_resource(instance, 1, 0, "")


@pytest.mark.parametrize("rule", [rules.ENERGY, rules.FIRST, rules.OVERLOAD])
def test_room_is_lacking_where_the_least_overlaps_exceed_it(rule):
    random, seen = Random(rule), Counter()
    for _ in range(300):
        duration, head = random.choices([1, 2, 3], k=5), random.choices(range(5), k=5)
        starts = [range(first, first + random.randint(1, 2)) for first in head]
        tail = [-own[-1] - length for own, length in zip(starts, duration, strict=True)]
        opening, closing = sorted(random.sample(range(8), 2))
        step = Step(rule, 0, 0, head[0] + random.randint(1, 4), 0, 0, opening, closing)
        # The step's job starts before its time. Under `first`, it only has to last until its end.
        starts[0] = range(head[0], step.time) if rule == rules.ENERGY else [min(head[0], opening)]
        demand = [int(rule != rules.OVERLOAD), *random.choices([0, 1, 2], k=4)]
        work = sum(
            amount
            * min(max(0, min(start + length, closing) - max(start, opening)) for start in own)
            for amount, length, own in zip(demand, duration, starts, strict=True)
        )
        others, view = Resource(1, range(5), [0, *demand[1:]]), View(duration, head, tail, [1] * 5)
        assert rules.lacks_room(others, demand[0], view, step) is (work > closing - opening)
        seen[work > closing - opening] += 1
    assert min(seen[True], seen[False]) > 50


@pytest.mark.parametrize("side", [0, 1])
def test_tails_are_pushed_back_along_every_arc(side):
    project = Project([1] * 5, [0, 1, 2, 3], [1, 2, 3, 4], [])
    view = View([1] * 5, [0] * 5, [-99] * 5, [1] * 5)
    pushed = rules.tails_before(project, view, Step(rules.ANCESTORS, side, 4 * (1 - side), 9))
    assert pushed == [-5, -6, -7, -8, -9][:: 1 - 2 * side]
    steps = [Step(rules.ARC, 0, job, 1, 1) for job in (1, 2, 3)]
    assert [rules.is_pushed(project, view, step) for step in steps] == [False, True, False]


def test_only_ancestors_looks_along_the_arcs():
    shop = Shop.project(
        dict.fromkeys("abc", 2), {"a": [1], "b": [1]}, [1], [("a", "c"), ("b", "c")]
    )
    for rule in ("energy", "first", "beside"):
        assert "does not follow" in verdict(shop, 20, (rule, "from", "c", 4, 0, 0, 0, 3))
    assert verdict(shop, 20, ("ancestors", "from", "c", 4, 0, 0, 0, 3)) is False


def test_a_job_far_down_the_list_is_told_from_the_others():
    view, job = View([1] * 300, [5] * 300, [-9] * 300, [1] * 300), int("290")
    resource = Resource(1, range(300), [1] * 300)
    assert demand_of(resource, view.duration, job) == 1
    assert rules.counted_demands(resource, view, Step(rules.ENERGY, 0, job))[289:292] == [1, 0, 1]
    idle = Step(rules.IDLE, 0, job, 6)
    assert rules.is_idle(resource, view, [0] * 300, idle)
    assert not rules.is_idle(resource._replace(capacity=0), view, [0] * 300, idle)
    assert rules.must_wait(view, [0] * 300, Step(rules.WAIT, 0, job, 9, opening=5))


def verdict(subject, makespan, *steps):
    try:
        return Replay(subject, makespan).run(steps)
    except RejectionError as rejection:
        return str(rejection)


TIGHT = Instance("rpq", [Job("a", 2), Job("b", 2)])
LATE, SHIFT = ("suppose", (("from", "a", 3),)), ("shift", "from", ("a",))


def test_a_shift_leaves_jobs_out_until_its_branch_is_closed():
    for step in (("split", "from", "b", 1), ("suppose", (("from", "b", 1),))):
        assert "left out by the shift" in verdict(TIGHT, 4, SHIFT, step)
    closed = LATE, SHIFT, ("empty", "a")
    assert verdict(TIGHT, 4, *closed) is False
    assert verdict(TIGHT, 3, *closed, ("overload", 0, 0, 0, 3)) is True
    assert (
        verdict(TIGHT, 3, ("energy", "from", "a", 0, 0, 0, 0, 3), ("overload", 0, 0, 0, 3)) is True
    )
    assert "does not follow" in verdict(Shop.project({"a": 1}, {}, []), 4, SHIFT)


def test_the_last_of_two_suppositions_on_one_job_holds():
    twice = "suppose", (("from", "a", 3), ("from", "a", 1))
    assert "does not follow" in verdict(TIGHT, 4, twice, ("empty", "a"))


def test_steps_can_be_taken_one_at_a_time():
    replay = Replay(TIGHT, 3)
    replay.take(LATE)
    assert replay.bounds == ([3, 0], [-3, -3])
    replay.take(("empty", "a"))
    replay.take(("energy", "from", "b", 1, 0, 0, 0, 3))
    assert replay.bounds == ([0, 1], [-3, -3])
    replay.take(("overload", 0, 0, 0, 3))
    with pytest.raises(RejectionError, match=r"step 5 .* does not follow"):
        replay.take(("empty", "a"))
