"""Z3 proves every step, and a proof that shows nothing is never called one."""

import re

import pytest
import z3

from schedproof.fast.structures import block_trees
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
    assert discharge(all_obligations()["rule-a"], seconds=0).status == "undecided"


def test_the_tree_obligations_read_the_shipped_code(monkeypatch):
    def join(left_sigma, left_mu, right_sigma, right_mu):
        return left_sigma + right_sigma, min(left_mu, right_mu)

    monkeypatch.setattr(block_trees, "join", join)
    assert discharge(all_obligations()["slack-tree-meaning"]).status == "refuted"


def test_the_manual_lists_every_obligation(root):
    page = (root / "docs" / "obligations.md").read_text()
    assert sorted(re.findall(r"^\| `([a-z-]+)` \|", page, re.MULTILINE)) == sorted(
        all_obligations()
    )
