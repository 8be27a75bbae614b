"""The operations of SN's two trees and of the edge-finding tree, the shipped ones where we can."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import z3

from schedproof.fast.one_machine import edge_finding
from schedproof.fast.structures import block_trees
from schedproof.oracles.modelling.z3_tools import Term
from schedproof.proofs.obligations.record import Obligation, Step, least, on_terms

Node = Sequence[Term]


def _equal(left: Node, right: Node) -> list[Term]:
    return [one == other for one, other in zip(left, right, strict=True)]


def _associative(combine: Callable[[Node, Node], Node], width: int) -> Step:
    first, second, third = (z3.RealVector(name, width) for name in ("first", "second", "third"))
    left, right = combine(combine(first, second), third), combine(first, combine(second, third))
    return Step([], _equal(left, right))


def _join(left: Node, right: Node, wrong: bool) -> Node:
    if wrong:
        return left[0] + right[0], least(left[1], right[0] + right[1])
    joined: Node = on_terms(block_trees.join)(*left, *right)
    return joined


def _slack_associative(wrong: bool) -> Step:
    """The shipped `join` is associative. Wrong: it shifts the right mu by the right sigma."""
    return _associative(lambda left, right: _join(left, right, wrong), 2)


def _slack_meaning(wrong: bool) -> Step:
    """If each child's mu is the least value of its jobs, so is the parent's. Wrong: as above.

    A job's value is the work ahead of it in the node, less its release. `best` attains a child's
    mu, and `other` is any job of that child.
    """
    left, right = z3.RealVector("left", 2), z3.RealVector("right", 2)
    left_best, left_other, right_best, right_other = z3.Reals("l_best l_other r_best r_other")
    sigma, mu = _join(left, right, wrong)
    return Step(
        [
            left[1] == left_best,
            left_best <= left_other,
            right[1] == right_best,
            right_best <= right_other,
        ],
        [
            sigma == left[0] + right[0],
            mu <= left_other,
            mu <= left[0] + right_other,
            z3.Or(mu == left_best, mu == left[0] + right_best),
        ],
    )


def _slack_neutral(wrong: bool) -> Step:
    """A finished leaf (0, never) changes no node. Wrong: `never` need not lie above mu."""
    node, never = z3.RealVector("node", 2), z3.Real("never")
    sides = _join(node, (0, never), False), _join((0, never), node, False)
    return Step(
        [node[0] >= 0, wrong or node[1] <= never],
        [*_equal(sides[0], node), *_equal(sides[1], node)],
    )


def _rank_associative(wrong: bool) -> Step:
    """Recurrence (1) on (tail, job) is associative. Wrong: tails within 1 count as a tie."""

    def smaller(left: Node, right: Node) -> Node:
        keep = left[0] <= right[0] + int(wrong)
        return [z3.If(keep, one, other) for one, other in zip(left, right, strict=True)]

    return _associative(smaller, 2)


def _edge_finding_associative(wrong: bool) -> Step:
    """The shipped edge-finding node is associative. Wrong: it may take two candidates' work."""

    def combine(left: Node, right: Node) -> Node:
        tree = [None] * 8 + [*left, *right]
        on_terms(edge_finding._combine)(tree, 1)
        return [*tree[4:6], left[2] + right[2] if wrong else tree[6], tree[7]]

    return _associative(combine, 4)


OBLIGATIONS = (
    Obligation("slack-tree-associative", _slack_associative),
    Obligation("slack-tree-meaning", _slack_meaning),
    Obligation("slack-tree-neutral", _slack_neutral),
    Obligation("rank-tree-associative", _rank_associative),
    Obligation("edge-finding-tree-associative", _edge_finding_associative),
)
