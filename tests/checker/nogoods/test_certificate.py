"""A `nogoods` certificate written out in full, and why each fault in it is rejected."""

import pytest

from schedproof import Answer, Instance, Job, check
from schedproof.checker.nogoods.constraints import Constraints

SHOP = Instance("job-shop", [Job("a", operations=[(0, 2), (1, 1)]), Job("b", operations=[(0, 3)])])
PIECES = [("a.1", 0, 0, 2), ("a.2", 1, 2, 3), ("b.1", 0, 2, 5)]
# By 4, b.1 cannot follow a.1, and so precedes it. Then a ends at 6.
PROOF = {
    "kind": "nogoods",
    "bound": 5,
    "variables": [["before", "a.1", "b.1"]],
    "literals": [0, 1],
    "arcs": [
        ["before", "a.1", "b.1"],
        ["cost", "b.1"],
        ["after", "a.1", "b.1"],
        ["cost", "a.1"],
    ],
    "resources": [["machine", 0]],
    "rules": [["energy", 0, "a.1", 0, 4]],
    "lemmas": [[0], []],
    "hints": [[0, 2], [4, 6]],
}


def verdict(**changes):
    return check(SHOP, Answer("optimal", 5, PIECES, PROOF | changes))


def test_the_proof_holds_by_orders_or_by_energy():
    assert verdict().reason.endswith("rule out anything better, leaning most on machine 0")
    assert verdict(lemmas=[[]], hints=[[3, 7, 8]])


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"bound": 6}, "lemma: the hints of lemma 0 lead to no contradiction"),
        ({"bound": 4}, "gap: the certificate proves a lower bound of 4"),
        ({"bound": "-inf"}, "bound: expected a number or inf"),
        ({"hints": [[2, 0], [4, 6]]}, "the hints of lemma 0 lead to no contradiction"),
        ({"hints": [[0, 2], [4]]}, "the hints of lemma 1 lead to no contradiction"),
        ({"lemmas": [[0]], "hints": [[0, 2]]}, "the lemmas end without a contradiction"),
        ({"hints": [[-1], [4, 6]]}, "hints[0]: names a lemma that does not come before it"),
        ({"hints": [[0, 2], [-2]]}, "hints[1]: names a lemma that does not come before it"),
        ({"hints": [[0, 2], [9]]}, "hints: expected numbers from -2 to 8, found 9"),
        ({"hints": [[0, 2], ["4"]]}, "hints: expected numbers from -2 to 8, found '4'"),
        ({"hints": [[0, 2]]}, "hints: expected 2 entries, found 1"),
        ({"lemmas": [[1], []]}, "lemmas: expected numbers from 0 to 0, found 1"),
        ({"lemmas": [[-1], []]}, "lemmas: expected numbers from 0 to 0, found -1"),
        ({"literals": [2, 1]}, "literals: expected numbers from 0 to 1, found 2"),
        ({"literals": [0, "1/2"]}, "literals: expected a whole number"),
        ({"literals": [0]}, "literals: expected a view and a level for each"),
        ({"variables": [["start", "c.1"]]}, "variables[0]: operation: the instance has none named"),
        ({"variables": [["cost", 2]]}, "variables[0]: job: the instance has none numbered 2"),
        ({"variables": [["mode", "a.1", 0]]}, "variables[0]: variable: is of no kind"),
        ({"arcs": [["after", "a.2", "b.1"]]}, "arcs[0]: arc: does not hold in this instance"),
        ({"arcs": [["precedence", "a.2", "a.1"]]}, "arcs[0]: arc: does not hold"),
        ({"arcs": [["deadline", "a.2"]]}, "arcs[0]: arc: does not hold"),
        ({"arcs": [["ahead", "a.1", "b.1"]]}, "arcs[0]: arc: does not hold"),
        ({"resources": [["clique", ["a.2", "b.1"]]]}, "resources[0]: resource: is none of this"),
        ({"resources": [["resource", 0, 0]]}, "resources[0]: resource: is none of this"),
        ({"rules": [["energy", 0, "a.2", 0, 4]]}, "rules[0]: resource: 0 does not serve 'a.2'"),
        ({"rules": [["energy", 2, "a.1", 0, 4]]}, "rules[0]: resource: 2 does not serve 'a.1'"),
        ({"rules": [["energy", -1, "a.1", 0, 4]]}, "rules[0]: resource: -1 does not serve 'a.1'"),
        ({"rules": [["cycle", [8]]]}, "rules[0]: cycle: expected numbers from 0 to 7, found 8"),
        ({"rules": [["sum"]]}, "rules[0]: inequality: does not hold in this instance"),
    ],
)
def test_a_fault_is_named(changes, reason):
    found = verdict(**changes)
    assert not found
    assert reason in found.reason


def test_a_faulty_translation_proves_nothing(monkeypatch):
    after_end = Constraints._after_end
    monkeypatch.setattr(
        Constraints, "_after_end", lambda self, a, b, lag, on: after_end(self, a, b, lag + 1, on)
    )
    assert verdict(bound=6).reason == "translation: a constraint does not follow from the instance"


def test_an_objective_of_minus_infinity_bounds_nothing():
    shop = Instance("job-shop", [Job("a", operations=[(0, 2)], tail="-inf")])
    empty = {name: [] for name in PROOF} | {"kind": "nogoods", "bound": 0}
    found = check(shop, Answer("unknown", certificate=empty, lower_bound=0))
    assert found.reason == "open branch: the lemmas end without a contradiction"
