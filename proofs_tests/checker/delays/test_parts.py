"""The corners of the replay with delays that no proof of ours happens to reach."""

import pytest

from schedproof import Instance, Job
from schedproof.checker.delays.network import NO_LAG, Network, lags, link, no_arcs, unlink
from schedproof.checker.delays.proof_tree import Graph, take_step
from schedproof.checker.evidence import BreachError

THREE = Instance("delays", [Job("a", 2), Job("b", 3), Job("c", 1)], [("a", "b", 4)])


def test_a_long_chain_is_followed_and_taken_back():
    network = Network(no_arcs(400), no_arcs(400), [])
    for job in range(399):
        link(network, job, job + 1, 2)
    assert lags(network.forwards, network.delay, [1] * 400, 397)[396:] == [NO_LAG, NO_LAG, 2, 5]
    unlink(network, int("300"))
    assert len(network.delay) == 300


def test_a_job_without_a_path_has_no_lag_however_little_is_asked():
    with pytest.raises(BreachError):
        take_step(Graph(THREE, 10), ("follows", "c", 0, -1), "")


def test_only_an_order_adds_an_arc_to_its_other_branch():
    graph = Graph(THREE, 10)
    assert (graph.duration[0], graph.opens, graph.closes) == (2, [0, 6, 0], [2, 9, 9])
    take_step(graph, ("split", "c", 6, 9), "")
    take_step(graph, ("order", "b", "c"), "")
    assert [(job, leader) for _, _, job, _, leader in graph.pending] == [(2, None), (1, 2)]
    assert (graph.lags(0, forwards=True), graph.lags(2, forwards=False)) == (
        {1: 4, 2: 7},
        {0: 7, 1: 0},
    )
    graph.next_branch()
    assert graph.lags(1, forwards=False) == {0: 4, 2: 0}
    graph.next_branch()
    assert (graph.search.network.delay, graph.pending) == ([4], [])
