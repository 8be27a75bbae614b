"""Formulas: expressions with `all`, `any` and definitions, which neither fail nor change a thing.

An entry outside its list is some number of which nothing is known, and so is a quotient whose
divisor is not positive.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping
from typing import cast

from schedproof.proofs.all_sizes import language
from schedproof.proofs.all_sizes.language import DEFINITIONS
from schedproof.proofs.all_sizes.reading import Source, refuse, source_of
from schedproof.proofs.all_sizes.verifier import terms
from schedproof.proofs.all_sizes.verifier.expressions import Expressions
from schedproof.proofs.all_sizes.verifier.states import (
    SORTS,
    Contents,
    Place,
    State,
    Value,
    mapped,
    symbols_in,
)
from schedproof.proofs.all_sizes.verifier.terms import INT, ONE, ZERO, Term, compare


def old_name(name: str) -> str:
    """Where a parameter's first value is kept. No variable can have this name."""
    return f"old {name}"


class Formulas(Expressions):
    """`inside` lists the definitions that are being expanded."""

    def __init__(
        self,
        source: Source,
        state: State,
        names: Mapping[str, Value],
        inside: tuple[object, ...] = (),
    ) -> None:
        super().__init__(source, state, names)
        self._inside = inside

    def must_hold(self, node: ast.AST, what: str, claim: Term) -> None:
        if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.UnaryOp):
            refuse(node, "a formula has no negative index")

    def special(self, node: ast.expr) -> Value:
        callee = self.callee(node)
        match node:
            case ast.Call(args=[ast.Name(id=name)], keywords=[]) if callee is language.old:
                if old_name(name) in self.names:
                    return self.names[old_name(name)]
            case ast.Call(args=[ast.GeneratorExp() as over], keywords=[]) if callee in (all, any):
                return self._quantify(over, callee is all)
            case ast.Call(keywords=[]) if callee in DEFINITIONS:
                return self._define(node, cast("Callable[..., object]", callee))
        return refuse(node, "this is not modelled in a formula")

    def binding(self, names: Mapping[str, Value]) -> Formulas:
        return Formulas(self.source, self.state, {**self.names, **names}, self._inside)

    def _quantify(self, over: ast.GeneratorExp, universal: bool) -> Term:
        inner, variables, guards, pattern = self, [], [], []
        for clause in over.generators:
            limits, kind = clause.iter, inner.callee(clause.iter)
            if not (
                isinstance(clause.target, ast.Name)
                and isinstance(limits, ast.Call)
                and kind in (range, language.marked)
                and len(limits.args) in (1, 2)
                and clause.target.id not in inner.names
            ):
                refuse(over, "expected a new variable over a range")
            *low, high = map(inner.whole, limits.args)
            variable = self.state.theory.variable(clause.target.id, INT)
            variables.append(variable)
            guards += [compare("<=", low[0] if low else ZERO, variable)]
            guards += [compare("<", variable, high)]
            if kind is language.marked:
                guards.append(terms.is_marked(variable))
                pattern.append(guards[-1])
            inner = inner.binding({clause.target.id: variable})
            for condition in clause.ifs:
                if isinstance(condition, ast.Call) and inner.callee(condition) is language.trigger:
                    watched = [*map(inner.number, condition.args)]
                    pattern += watched
                    guards += map(terms.is_seen, watched)
                else:
                    guards.append(inner.test(condition))
        body = inner.test(over.elt)
        if universal:
            return terms.for_all(variables, terms.implies(guards, body), pattern)
        return terms.exists(variables, terms.every([*guards, body]))

    def _define(self, node: ast.Call, function: Callable[..., object]) -> Value:
        source, theory = source_of(function), self.state.theory
        match source.body:
            case [ast.Return(value=ast.expr() as body)] if function not in self._inside:
                pass
            case _:
                refuse(node, "a definition is one `return`, and does not use itself")
        if len(node.args) != len(source.parameters):
            refuse(node, "the number of arguments is wrong")
        given = dict(zip(source.parameters, map(self.value, node.args), strict=True))
        for name, value in given.items():
            if source.types.get(name) in SORTS:
                given[name] = self.state.conform(value, source.types[name])
        inside, kind = (*self._inside, function), DEFINITIONS[function]
        if kind == "inline" or (kind == "opaque" and function in theory.revealed):
            return Formulas(source, self.state, given, inside).value(body)
        scratch, pairs = State(theory), list[tuple[Term, Term]]()
        formal = {name: self._abstract(value, scratch, pairs) for name, value in given.items()}
        key = function, tuple(map(scratch.shape, formal.values()))
        if key not in theory.functions:
            inner = Formulas(source, scratch, formal, inside)
            declare = {"summation": inner._declare_sum, "opaque": inner._declare_opaque}.get(
                kind, inner._declare_external
            )
            theory.functions[key] = declare(body, [variable for variable, _ in pairs])
        symbol, is_read = theory.functions[key]
        arguments = (actual for (_, actual), read in zip(pairs, is_read, strict=True) if read)
        return terms.apply(symbol.text, symbol.sort, *arguments)

    def _abstract(self, value: Value, scratch: State, pairs: list[tuple[Term, Term]]) -> Value:
        """Return a value like this one but of variables, and pair each with what it replaces."""

        def variable(actual: Term) -> Term:
            pairs.append((scratch.theory.variable("argument", actual.sort), actual))
            return pairs[-1][0]

        def of_variables(place: Place) -> Place:
            entries, length = self.state.memory[place]
            return scratch.constant(Contents(variable(entries), length and variable(length)))

        return mapped(value, variable, of_variables)

    def _declare_external(self, body: ast.expr, variables: list[Term]) -> tuple[Term, list[bool]]:
        sort = SORTS.get(self.source.types.get("return")) or refuse(body, "expected a number")
        symbol = self.state.theory.declare(self.source.tree.name, sort, variables)
        return symbol, [True] * len(variables)

    def _declare_opaque(self, body: ast.expr, variables: list[Term]) -> tuple[Term, list[bool]]:
        """Declare a function of just the variables that the body reads."""
        term = self.number(body)
        used = symbols_in(term.text)
        arguments = [variable for variable in variables if variable.text in used]
        symbol = self.state.theory.declare(self.source.tree.name, term.sort, arguments)
        return symbol, [variable in arguments for variable in variables]

    def _declare_sum(self, body: ast.expr, variables: list[Term]) -> tuple[Term, list[bool]]:
        """Define S(n) as 0 up to n = 0, and then as S(n - 1) plus a term.

        The S on the right has a second name, so that Z3 unfolds each sum once and not for ever.
        """
        last, theory = self.source.parameters[-1], self.state.theory
        match body:
            case ast.Call(args=[ast.GeneratorExp(summand, [clause])], keywords=[]) if (
                self.callee(body) is sum
                and self.callee(clause.iter) is range
                and ast.unparse(clause.iter) == f"range({last})"
                and isinstance(clause.target, ast.Name)
                and self.source.types.get(last) is int
            ):
                count = variables[-1]
            case _:
                refuse(body, "expected a sum over the range of the last parameter")
        previous = terms.arithmetic("-", count, ONE)
        inner = self.binding({last: None, clause.target.id: previous})
        wanted = terms.every(map(inner.test, clause.ifs))
        term = terms.choose(wanted, inner.number(summand), ZERO)
        used = symbols_in(term.text)
        fixed = [variable for variable in variables[:-1] if variable.text in used]
        name, sort, arguments = self.source.tree.name, term.sort, [*fixed, count]
        symbol, folded = (theory.declare(name, sort, arguments) for _ in range(2))
        whole = terms.apply(symbol.text, sort, *arguments)
        rest = terms.arithmetic("+", terms.apply(folded.text, sort, *fixed, previous), term)
        unfolded = terms.choose(compare("<=", count, ZERO), ZERO, rest)
        sides = unfolded, terms.apply(folded.text, sort, *arguments)
        equations = terms.every(compare("=", whole, side) for side in sides)
        theory.equations[symbol.text] = terms.for_all(arguments, equations, [whole])
        return symbol, [variable in arguments for variable in variables]
