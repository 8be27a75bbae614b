"""Expressions in statements, which may fail, make or change lists, and call other theorems."""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Callable
from functools import partial

from schedproof.proofs.all_sizes.language import THEOREMS
from schedproof.proofs.all_sizes.reading import Specification, heading, refuse, specification_of
from schedproof.proofs.all_sizes.verifier import terms
from schedproof.proofs.all_sizes.verifier.expressions import Entry, Expressions
from schedproof.proofs.all_sizes.verifier.formulas import Formulas, old_name
from schedproof.proofs.all_sizes.verifier.states import Contents, Place, State, Value, places
from schedproof.proofs.all_sizes.verifier.terms import (
    BOOL,
    INT,
    ONE,
    ZERO,
    Term,
    arithmetic,
    compare,
)


def changed_places(contract: Formulas, specification: Specification) -> dict[Place, bool]:
    """Map each list that a function may change to whether its length may change too."""
    return {
        place: word == "resizes"
        for word in ("modifies", "resizes")
        for place in places(*map(contract.value, specification.clauses[word]))
    }


def with_old_values(state: State, parameters: dict[str, Value]) -> dict[str, Value]:
    copies = {old_name(name): state.snapshot(value) for name, value in parameters.items()}
    return parameters | copies


class Effects(Expressions):
    """Evaluates shipped code, or ghost code, which cannot change what shipped code sees.

    `may_raise` is the condition under which the running function may raise, if it may at all.
    """

    def __init__(
        self, specification: Specification, state: State, ghost: bool, may_raise: Term | None
    ) -> None:
        source = specification.side if ghost else specification.code
        super().__init__(source, state, state.names)
        self.ghost, self.may_raise = ghost, may_raise

    def must_hold(self, node: ast.AST, what: str, claim: Term) -> None:
        if not (self.ghost and isinstance(node, ast.Subscript)):
            label = f"line {getattr(node, 'lineno', '?')}, `{heading(node)}`: {what}"
            self.state.require(label, terms.implies(self.guards, claim))

    def formulas(self) -> Formulas:
        return Formulas(self.source, self.state, self.names)

    def special(self, node: ast.expr) -> Value:
        callee = self.callee(node)
        match node:
            case ast.List(elts=[]):
                return self._new(self._filled(ZERO), ZERO)
            case ast.BinOp(ast.List(elts=[filling]), ast.Mult(), count):
                entries, length = self._filled(self.number(filling)), self.whole(count)
                return self._new(entries, terms.choose(compare(">", length, ZERO), length, ZERO))
            case ast.Call(args=[ast.Call() as over], keywords=[]) if callee is list and self.ghost:
                return self._tabulate(ast.Name("index"), "index", over)
            case ast.Call(args=[original], keywords=[]) if callee is list:
                place = self.place(original)
                return self._new(self.state.memory[place].entries, self.length(node, place))
            case ast.Call(args=[ast.Name(id=name)], keywords=[]) if callee is defaultdict:
                if name not in self.names and self.source.scope.get(name) is int:
                    return self._new(self._filled(ZERO), None)
            case ast.Call(ast.Attribute(owner, "append"), [argument], []):
                place, entry = self.place(owner), self.number(argument)
                length = self.length(node, place)
                self._resize(node, place, arithmetic("+", length, ONE))
                self.write(node, Entry(place, length), entry)
                return None
            case ast.Call(ast.Attribute(owner, "pop"), [], []):
                place = self.place(owner)
                length = self.length(node, place)
                self.must_hold(node, "the list is not empty", compare(">", length, ZERO))
                self._resize(node, place, arithmetic("-", length, ONE))
                return self.read(Entry(place, self.length(node, place)))
            case ast.Call(args=[ast.Name() as listed], keywords=[]) if callee is any:
                return self._holds_somewhere(listed, terms.truth)
            case ast.Compare(wanted, [ast.In()], [listed]):
                return self._holds_somewhere(listed, partial(compare, "=", self.number(wanted)))
            case ast.Call(keywords=[]) if callee in THEOREMS:
                return self._use(node, specification_of(THEOREMS[callee]))
            case ast.ListComp(entry, [ast.comprehension(ast.Name(id=name), over, [])]) if (
                self.ghost
            ):
                return self._tabulate(entry, name, over)
            case _ if self.ghost:
                return self.formulas().special(node)
        return refuse(node, "this is not modelled")

    def write(self, node: ast.AST, entry: Entry, number: Term) -> None:
        self._may_change(node, entry.place, resized=False)
        entries, length = self.state.memory[entry.place]
        stored = terms.store(entries, entry.position, number)
        name = entries.text.partition("!")[0]
        self.state.memory[entry.place] = Contents(self.state.named(name, stored), length)

    def _may_change(self, node: ast.AST, place: Place, resized: bool) -> None:
        if not place.writable or (resized and not place.resizable):
            refuse(node, "the contract does not allow this change")
        if self.ghost and not place.ghost:
            refuse(node, "ghost code changes a real list")

    def _resize(self, node: ast.AST, place: Place, length: Term) -> None:
        if self.guards:
            refuse(node, "a list changes its length in a part that may be skipped")
        self._may_change(node, place, resized=True)
        named = self.state.named("length", length)
        self.state.memory[place] = self.state.memory[place]._replace(length=named)

    def _holds_somewhere(self, node: ast.expr, test: Callable[[Term], Term]) -> Term:
        place, index = self.place(node), self.state.theory.variable("index", INT)
        inside = [compare("<=", ZERO, index), compare("<", index, self.length(node, place))]
        return terms.exists([index], terms.every([*inside, test(self.read(Entry(place, index)))]))

    def _filled(self, entry: Term) -> Term:
        theory = self.state.theory
        entries = theory.declare("filled", terms.array_of(entry.sort))
        index = theory.variable("index", INT)
        same = compare("=", terms.select(entries, index), entry)
        self.state.facts.append(terms.for_all([index], same, [terms.select(entries, index)]))
        return entries

    def _new(self, entries: Term, length: Term | None) -> Place:
        length = length and self.state.named("length", length)
        return self.state.allocate(Contents(entries, length), self.ghost)

    def _tabulate(self, entry: ast.expr, name: str, over: ast.expr) -> Place:
        if not isinstance(over, ast.Call) or self.callee(over) is not range or len(over.args) != 1:
            refuse(over, "expected a range from 0")
        theory, count = self.state.theory, self.whole(over.args[0])
        index = theory.variable(name, INT)
        term = self.formulas().binding({name: index}).number(entry)
        entries = theory.declare("listed", terms.array_of(term.sort))
        same = compare("=", terms.select(entries, index), term)
        self.state.facts.append(terms.for_all([index], same, [terms.select(entries, index)]))
        return self._new(entries, terms.choose(compare(">", count, ZERO), count, ZERO))

    def _use(self, node: ast.Call, callee: Specification) -> Value:
        """Prove the callee's preconditions, forget what it may change, and assume the rest."""
        state, name = self.state, callee.theorem.name
        if len(node.args) != len(callee.code.parameters):
            refuse(node, "the number of arguments is wrong")
        if callee.theorem.code is None and not self.ghost:
            refuse(node, "shipped code calls a lemma")
        if missing := [ghost for ghost in callee.ghosts if ghost not in self.names]:
            refuse(node, f"there is no ghost `{missing[0]}` to pass")
        given = dict(zip(callee.code.parameters, map(self.value, node.args), strict=True))
        given |= {ghost: self.names[ghost] for ghost in callee.ghosts}
        passed = {key: state.conform(value, callee.types.get(key)) for key, value in given.items()}
        names = with_old_values(state, passed)
        contract = Formulas(callee.side, state, names)
        changed = changed_places(contract, callee)
        for place, resized in changed.items():
            self._may_change(node, place, resized)
            if places(*given.values()).count(place) != 1:
                refuse(node, "a list that changes is passed twice, or with another type")
            if not place.ghost and place in places(*(given[ghost] for ghost in callee.ghosts)):
                refuse(node, "a real list is passed as a ghost that changes")
        for clause in callee.clauses["requires"]:
            self.must_hold(node, f"{name} requires `{heading(clause)}`", contract.test(clause))
        if callee.clauses["raises"]:
            if self.may_raise is None:
                refuse(node, "the callee may raise, and its caller may not")
            raising = terms.every(map(contract.test, callee.clauses["raises"]))
            self.must_hold(node, "it raises as allowed", terms.implies([raising], self.may_raise))
        for place, resized in changed.items():
            former = state.memory[place]
            state.forget(place, resized)
            if self.guards:
                pairs = zip(former, state.memory[place], strict=True)
                same = (terms.apply("=", BOOL, was, now) for was, now in pairs if was and now)
                skipped = terms.negate(terms.every(self.guards))
                state.facts.append(terms.implies([skipped], terms.every(same)))
        result = state.arbitrary("result", callee.types["return"], self.ghost)
        promised = map(contract.binding({"result": result}).test, callee.clauses["ensures"])
        state.facts.append(terms.implies(self.guards, terms.every(promised)))
        return result
