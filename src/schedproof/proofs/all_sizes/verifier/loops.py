"""What a `for` loop runs over, and what any loop changes."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from schedproof.proofs.all_sizes.reading import refuse
from schedproof.proofs.all_sizes.verifier import terms
from schedproof.proofs.all_sizes.verifier.effects import Effects
from schedproof.proofs.all_sizes.verifier.states import Group, Place, Rows, State, Value
from schedproof.proofs.all_sizes.verifier.terms import ONE, ZERO, Term, arithmetic, compare


class Rounds(NamedTuple):
    """The number of rounds, the item of each, and the lists that must stay as they are."""

    total: Term
    item: Callable[[State, Term], Value]
    lists: tuple[Place, ...] = ()


def rounds_of(effects: Effects, node: ast.expr) -> Rounds:
    callee = effects.callee(node)
    match node:
        case ast.Call(args=[_, *_] as limits, keywords=[]) if callee is range and len(limits) <= 3:
            return _range(effects, limits)
        case ast.Call(args=[inner], keywords=[]) if callee is enumerate:
            total, item, lists = rounds_of(effects, inner)
            return Rounds(total, lambda at, done: Group((done, item(at, done))), lists)
        case ast.Call(args=[inner], keywords=[]) if callee is reversed:
            if effects.callee(inner) in (zip, enumerate, reversed):
                refuse(node, "an iterator cannot be reversed")
            total, item, lists = rounds_of(effects, inner)
            return Rounds(
                total, lambda at, done: item(at, arithmetic("-", total, ONE, done)), lists
            )
        case ast.Call(args=[_, *_], keywords=[ast.keyword("strict", ast.Constant(value=True))]) if (
            callee is zip
        ):
            parts = [rounds_of(effects, inner) for inner in node.args]
            equal = terms.every(compare("=", parts[0].total, part.total) for part in parts[1:])
            effects.must_hold(node, "the lengths are equal", equal)
            return Rounds(
                parts[0].total,
                lambda at, done: Group(tuple(part.item(at, done) for part in parts)),
                tuple(place for part in parts for place in part.lists),
            )
    match sequence := effects.value(node):
        case Rows():
            return Rounds(sequence.length, lambda at, done: at.row_at(sequence, done))
        case Place():
            total, entries = effects.length(node, sequence), effects.state.memory[sequence].entries
            return Rounds(total, lambda _, done: terms.select(entries, done), (sequence,))
    return refuse(node, "expected a range or a sequence")


def _range(effects: Effects, limits: list[ast.expr]) -> Rounds:
    ends = [effects.whole(limit) for limit in limits[:2]]
    first, stop = ends if len(ends) == 2 else (ZERO, ends[0])
    stride = ast.unparse(limits[2]) if len(limits) == 3 else "1"
    if stride not in ("1", "-1"):
        refuse(limits[2], "only strides of 1 and -1 are modelled")
    span = arithmetic("-", stop, first) if stride == "1" else arithmetic("-", first, stop)
    total = terms.choose(compare(">", span, ZERO), span, ZERO)
    if (first, stride) == (ZERO, "1"):
        return Rounds(total, lambda _, done: done)
    return Rounds(total, lambda _, done: arithmetic("+" if stride == "1" else "-", first, done))


@dataclass
class Changes:
    """The variables, with their widest sorts, and the lists that differ from round to round.

    They are found by running the body, and not from its text: a loop is run again until all
    else comes out of a round as the very term that went in.
    """

    variables: dict[str, str] = field(default_factory=dict)
    lists: dict[Place, bool] = field(default_factory=dict)

    def forgotten(self, state: State) -> State:
        """Return the state at the top of any round, as far as it is known without invariants."""
        top = state.fork()
        for name, sort in self.variables.items():
            top.names[name] = top.theory.declare(name, sort)
        for place, resized in self.lists.items():
            top.forget(place, resized)
        return top

    def extend(self, loop: ast.stmt, top: State, ends: Iterable[State]) -> bool:
        """Add what differs between the top of a round and its ends. Say whether that was news."""
        known = dict(self.variables), dict(self.lists)
        for end in ends:
            for name, first in top.names.items():
                if (last := end.names[name]) == first:
                    continue
                if not isinstance(first, Term) or not isinstance(last, Term):
                    refuse(loop, f"`{name}` is bound again in the loop, and is no number")
                sort = self.variables.get(name, first.sort)
                self.variables[name] = terms.widest(sort, last.sort)
            for place, contents in top.memory.items():
                if end.memory[place] != contents:
                    resized = end.memory[place].length != contents.length
                    self.lists[place] = resized or self.lists.get(place, False)
        return known != (self.variables, self.lists)
