"""The corners of the checker of parallel machines that no certificate of ours happens to reach."""

import pytest

from schedproof import Instance, Job
from schedproof.checker.evidence import BreachError
from schedproof.checker.parallel.counting import end_of_path
from schedproof.checker.parallel.supply import Event, supply_of


@pytest.mark.parametrize(("rates", "falls_short"), [((2, 1), True), ((1, 2), False)])
def test_a_supply_that_just_meets_the_need_falls_short_only_if_it_shrinks(rates, falls_short):
    events = [Event(0, 0), Event(1, -1), Event(2, 0)]
    assert supply_of(events, rates, 3).falls_short is falls_short


def test_each_arc_of_a_path_must_join_its_two_jobs():
    jobs = [Job(k, 1, cost=[(0, 0)]) for k in range(300)]
    columns = Instance("critical-path", jobs, [(280, 290)]).columns
    assert end_of_path(columns, [int("280"), int("290")], [0]) == 2
    for pair in ([279, 290], [281, 290], [280, 289], [280, 291]):
        with pytest.raises(BreachError):
            end_of_path(columns, pair, [0])
