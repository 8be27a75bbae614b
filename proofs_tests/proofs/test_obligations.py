"""Z3 proves every step, and a proof that shows nothing is never called one."""

import re

import pytest
import z3

from schedproof.fast.one_machine import edge_finding
from schedproof.proofs.obligations.record import Obligation, Step, all_obligations, discharge

X = z3.Real("x")


@pytest.mark.parametrize("name", all_obligations())
def test_obligation(name):
    assert discharge(all_obligations()[name]) == ("proved", "")


@pytest.mark.parametrize(
    ("build", "status"),
    [
        (lambda wrong: Step([X > 1], [2 * wrong < X]), "proved"),
        (lambda wrong: Step([X > 1], [X > 0, X > 2]), "refuted"),
        (lambda wrong: Step([X > 1, wrong or X < 1], [X > 2]), "vacuous"),
        (lambda wrong: Step([X > 1], [int(wrong) < X]), "insensitive"),
    ],
)
def test_each_of_the_three_checks_can_fail(build, status):
    assert discharge(Obligation("example", build)).status == status


def test_running_out_of_time_proves_nothing():
    assert discharge(all_obligations()["jackson-neighbours"], seconds=0).status == "undecided"


def test_the_tree_obligation_reads_the_shipped_code(monkeypatch):
    def combine(tree, node):
        tree[4:8] = tree[8] - tree[12], tree[9], tree[10], tree[11]

    monkeypatch.setattr(edge_finding, "_combine", combine)
    assert discharge(all_obligations()["edge-finding-tree-associative"]).status == "refuted"


def test_the_manual_lists_every_obligation(root):
    page = (root / "docs" / "explanation" / "obligations.md").read_text()
    assert sorted(re.findall(r"^\| `([a-z-]+)` \|", page, re.MULTILINE)) == sorted(
        all_obligations()
    )
