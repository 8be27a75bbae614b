"""The corners of the replay with delays that no proof of ours happens to reach."""

import pytest

from schedproof import Instance, Job
from schedproof.checker.delays.network import NO_LAG, Network, lags, link, no_arcs, unlink
from schedproof.checker.delays.proof_tree import read_any_step
from schedproof.checker.delays.replay import advance, first_search, next_branch
from schedproof.checker.evidence import BreachError
from schedproof.checker.one_machine.proof_tree import target_of
from schedproof.checker.reading import positions

THREE = Instance("delays", [Job("a", 2), Job("b", 3), Job("c", 1)], [("a", "b", 4)])


def test_a_long_chain_is_followed_and_taken_back():
    network = Network(no_arcs(400), no_arcs(400), [])
    for job in range(399):
        link(network, job, job + 1, 2)
    assert lags(network.forwards, network.delay, [1] * 400, 397)[396:] == [NO_LAG, NO_LAG, 2, 5]
    unlink(network, int("300"))
    assert len(network.delay) == 300


def taken(*steps):
    search = first_search(THREE.columns, target_of(THREE, 10))
    for step in steps:
        advance(search, *read_any_step(THREE, step, "", positions(THREE)), 0)
    return search


def test_a_job_without_a_path_has_no_lag_however_little_is_asked():
    with pytest.raises(BreachError):
        taken(("follows", "c", 0, -1))


def test_only_an_order_adds_an_arc_to_its_other_branch():
    search = taken(("split", "c", 6, 9), ("order", "b", "c"))
    for targets in ([1, 2], [1, 1]):
        assert search.network.forwards.target == targets
        next_branch(search)
    assert search.network.forwards.target == [1]
