"""The shipped operation of the edge-finding tree."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import z3

from schedproof.fast.one_machine import edge_finding
from schedproof.oracles.modelling.z3_tools import Term
from schedproof.proofs.obligations.record import Obligation, Step, on_terms

Node = Sequence[Term]


def _equal(left: Node, right: Node) -> list[Term]:
    return [one == other for one, other in zip(left, right, strict=True)]


def _associative(combine: Callable[[Node, Node], Node], width: int) -> Step:
    first, second, third = (z3.RealVector(name, width) for name in ("first", "second", "third"))
    left, right = combine(combine(first, second), third), combine(first, combine(second, third))
    return Step([], _equal(left, right))


def _edge_finding_associative(wrong: bool) -> Step:
    """The shipped edge-finding node is associative. Wrong: it may take two candidates' work."""

    def combine(left: Node, right: Node) -> Node:
        tree = [None] * 8 + [*left, *right]
        on_terms(edge_finding._combine)(tree, 1)
        return [*tree[4:6], left[2] + right[2] if wrong else tree[6], tree[7]]

    return _associative(combine, 4)


OBLIGATIONS = (Obligation("edge-finding-tree-associative", _edge_finding_associative),)
