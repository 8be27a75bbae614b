"""Each loop of the checker of position costs gives what its definition gives."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from schedproof import Instance, Job
from schedproof.checker.evidence import BreachError
from schedproof.checker.position.curves import dips_below, read_curve, read_curves
from schedproof.checker.position.envelope import envelope_of
from schedproof.checker.position.overload import window_ends, work_and_room
from schedproof.checker.position.slotted import check_later_slots
from schedproof.model.costs import PiecewiseLinear


def test_a_cost_dips_below_a_price_where_one_of_its_whole_times_does():
    random, seen = Random(0), Counter()
    for _ in range(150):
        cost = PiecewiseLinear([(3 * k, random.randint(0, 4)) for k in range(5)])
        start, end = sorted(random.sample(range(-1, 15), 2))
        price = Fraction(random.randint(0, 12), 3)
        dips = min(map(cost, range(start, end + 1))) < price
        assert dips_below(read_curve(cost), price, start, end) is dips
        seen[dips] += 1
    assert min(seen[True], seen[False]) > 30


@pytest.mark.parametrize("points", [[(0, 9), (2, 9), (4, 9), (6, 0), (8, 9)], [(0, 0), (1, 9)]])
def test_without_a_deadline_every_later_time_is_looked_at(points):
    instance = Instance("slotted-position", [Job("a", 1, cost=points)])
    check_later_slots(instance.columns, read_curves(instance), [0], [0])
    with pytest.raises(BreachError):
        check_later_slots(instance.columns, read_curves(instance), [1], [0])


def test_the_room_is_what_the_machines_can_do_slot_by_slot():
    random = Random(0)
    for _ in range(20):
        windows = [sorted(random.sample(range(12), 2)) for _ in range(4)]
        jobs = [Job(k, 1, release=r, deadline=d, cost=[(0, 0)]) for k, (r, d) in enumerate(windows)]
        columns = Instance("slotted-position", jobs).columns
        room = sum(min(2, sum(r <= slot < d for r, d in windows)) for slot in range(12))
        assert work_and_room(columns, 2, range(4), window_ends(columns, range(4))) == (-1, 4, room)


def test_of_two_lines_with_one_large_slope_only_the_higher_is_kept():
    slopes = [1000, len(range(1000))]
    for prices in ([5, 7], [7, 5]):
        assert envelope_of([0, 1], [1, 1], slopes, prices) == ([0, 1000], [0, 7])
