"""The expressions that code and formulas share, with Python's meaning and order of evaluation."""

from __future__ import annotations

import ast
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import reduce
from typing import NamedTuple, cast

from schedproof.proofs.all_sizes.reading import Source, refuse
from schedproof.proofs.all_sizes.verifier import terms
from schedproof.proofs.all_sizes.verifier.states import Group, Place, Rows, State, Value, members_of
from schedproof.proofs.all_sizes.verifier.terms import (
    BOOL,
    INT,
    ONE,
    REAL,
    ZERO,
    Term,
    arithmetic,
    compare,
)

_ARITHMETIC = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*"}
_COMPARISONS = {
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "=",
    ast.NotEq: "distinct",
}
_TWO = terms.integer(2)


class Entry(NamedTuple):
    place: Place
    position: Term


class Expressions(ABC):
    """Evaluates the expressions of one source in one state."""

    def __init__(self, source: Source, state: State, names: Mapping[str, Value]) -> None:
        self.source, self.state, self.names = source, state, names
        # What must be true for the part at hand to be evaluated at all.
        self.guards: list[Term] = []

    @abstractmethod
    def must_hold(self, node: ast.AST, what: str, claim: Term) -> None:
        """Note what keeps Python from raising, or from meaning something else."""

    @abstractmethod
    def special(self, node: ast.expr) -> Value:
        """Evaluate what only code has, or only a formula, and refuse the rest."""

    def value(self, node: ast.expr) -> Value:
        match node:
            case ast.Constant(value=constant):
                return self._constant(node, constant)
            case ast.Name(id=name) if name in self.names:
                return self.names[name]
            case ast.Name(id=name):
                if name not in self.source.scope:
                    refuse(node, "the name may be unbound")
                return self._constant(node, self.source.scope[name])
            case ast.Tuple(elts=members):
                return Group(tuple(map(self.value, members)))
            case ast.Attribute(value=owner, attr=name):
                record = self.value(owner)
                if not isinstance(record, Group) or name not in record.fields:
                    refuse(node, "this is no field of a named tuple")
                return record.members[record.fields.index(name)]
            case ast.Subscript():
                return self._subscript(node)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return arithmetic("-", self.number(operand))
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return terms.negate(self.test(operand))
            case ast.BinOp(left=left, right=right) if not isinstance(left, ast.List):
                return self.operate(node, node.op, self.number(left), right)
            case ast.BoolOp():
                return self._connect(node, tested=False)
            case ast.Compare(ops=links) if all(type(link) in _COMPARISONS for link in links):
                return self._compare(node)
            case ast.IfExp():
                return self._choose(node, self.number)
            case ast.Call(keywords=[]):
                return self._call(node)
        return self.special(node)

    def number(self, node: ast.expr) -> Term:
        value = self.value(node)
        is_number = isinstance(value, Term) and value.sort in terms.NUMBERS
        return cast("Term", value) if is_number else refuse(node, "expected a number")

    def whole(self, node: ast.expr) -> Term:
        number = self.number(node)
        return terms.widen(number, INT) if number.sort != REAL else refuse(node, "expected an int")

    def place(self, node: ast.expr) -> Place:
        value = self.value(node)
        return value if isinstance(value, Place) else refuse(node, "expected a list")

    def length(self, node: ast.expr, sequence: Value) -> Term:
        if isinstance(sequence, Rows):
            return sequence.length
        length = self.state.memory[sequence].length if isinstance(sequence, Place) else None
        return length or refuse(node, "this has no length")

    def test(self, node: ast.expr) -> Term:
        """Evaluate an expression of which only the truth is used."""
        if isinstance(node, ast.BoolOp):
            return self._connect(node, tested=True)
        if isinstance(node, ast.IfExp):
            return self._choose(node, self.test)
        value = self.value(node)
        if isinstance(value, Place | Rows):
            return compare(">", self.length(node, value), ZERO)
        return terms.truth(value) if isinstance(value, Term) else refuse(node, "this has no truth")

    def entry(self, node: ast.Subscript, place: Place) -> Entry:
        """Evaluate an index. The one negative index that is modelled is a literal -1."""
        position = self.whole(node.slice)
        return Entry(place, self._in_range(node, position, self.state.memory[place].length))

    def _in_range(self, node: ast.Subscript, position: Term, length: Term | None) -> Term:
        if length:
            is_last = ast.unparse(node.slice) == "-1"
            position = arithmetic("-", length, ONE) if is_last else position
            inside = terms.every([compare("<=", ZERO, position), compare("<", position, length)])
            self.must_hold(node, "the index is in range", inside)
        return position

    def read(self, entry: Entry) -> Term:
        return terms.select(self.state.memory[entry.place].entries, entry.position)

    def operate(self, node: ast.AST, operator: ast.operator, left: Term, right: ast.expr) -> Term:
        if type(operator) in _ARITHMETIC:
            return arithmetic(_ARITHMETIC[type(operator)], left, self.number(right))
        if left.sort != INT:
            refuse(node, "the left operand must be an int")
        match operator, right:
            case ast.FloorDiv() | ast.Mod(), _:
                divisor = self.whole(right)
                self.must_hold(node, "the divisor is positive", compare(">", divisor, ZERO))
                return terms.divide(
                    "mod" if isinstance(operator, ast.Mod) else "div", left, divisor
                )
            case ast.RShift(), ast.Constant(value=int(bits)):
                return arithmetic("div", left, terms.integer(2**bits))
            case ast.BitAnd(), ast.Constant(value=int(1)):
                return arithmetic("mod", left, _TWO)
            case ast.BitXor(), ast.Constant(value=int(1)):
                is_even = compare("=", arithmetic("mod", left, _TWO), ZERO)
                return terms.choose(is_even, arithmetic("+", left, ONE), arithmetic("-", left, ONE))
        return refuse(node, "the operator is not modelled")

    @contextmanager
    def only_if(self, *guards: Term) -> Iterator[None]:
        outer, self.guards = self.guards, [*self.guards, *guards]
        yield
        self.guards = outer

    def _constant(self, node: ast.expr, constant: object) -> Value:
        if type(constant) is bool:
            return terms.TRUE if constant else terms.FALSE
        return terms.integer(constant) if type(constant) is int else refuse(node, "this is no int")

    def _subscript(self, node: ast.Subscript) -> Value:
        match self.value(node.value), node.slice:
            case Place() as place, _:
                return self.read(self.entry(node, place))
            case Rows() as rows, index:
                return self.state.row_at(rows, self._in_range(node, self.whole(index), rows.length))
            case Group(members=members), ast.Constant(value=int(index)) if index < len(members):
                return members[index]
        return refuse(node, "expected a list, or a tuple and a literal index")

    def _choose(self, node: ast.IfExp, evaluate: Callable[[ast.expr], Term]) -> Term:
        test = self.test(node.test)
        with self.only_if(test):
            chosen = evaluate(node.body)
        with self.only_if(terms.negate(test)):
            return terms.choose(test, chosen, evaluate(node.orelse))

    def _connect(self, node: ast.BoolOp, tested: bool) -> Term:
        is_and, operands = isinstance(node.op, ast.And), list[Term]()
        for part in node.values:
            with self.only_if(*(operands if is_and else map(terms.negate, operands))):
                operands.append(self.test(part) if tested else self.number(part))
            if operands[-1].sort != BOOL:
                refuse(part, "`and` and `or` would return this operand, which is no bool")
        return terms.every(operands) if is_and else terms.some(operands)

    def _compare(self, node: ast.Compare) -> Term:
        left, links = self.number(node.left), list[Term]()
        for operator, part in zip(node.ops, node.comparators, strict=True):
            with self.only_if(*links):
                right = self.number(part)
            links.append(compare(_COMPARISONS[type(operator)], left, right))
            left = right
        return terms.every(links)

    def _call(self, node: ast.Call) -> Value:
        callee, arguments = self.callee(node), node.args
        if (callee is min or callee is max) and len(arguments) > 1:
            return _extreme("<=" if callee is min else ">=", [*map(self.number, arguments)])
        if isinstance(callee, type) and (shape := members_of(callee)):
            if len(shape[0]) != len(arguments):
                refuse(node, "each field needs a value")
            return Group(tuple(map(self.value, arguments)), shape[0])
        if len(arguments) != 1:
            return self.special(node)
        if callee is len:
            return self.length(node, self.value(arguments[0]))
        if callee is abs:
            number = self.number(arguments[0])
            return _extreme(">=", [number, arithmetic("-", number)])
        if callee is math.floor:
            return _floor(self.number(arguments[0]))
        if callee is math.ceil:
            return arithmetic("-", _floor(arithmetic("-", self.number(arguments[0]))))
        return self.special(node)

    def callee(self, node: ast.expr) -> object:
        """Return the global that a node calls, unless a variable hides it."""
        match node:
            case ast.Call(func=ast.Name(id=name)) if name not in self.names:
                return self.source.callee(node)
        return None


def _extreme(order: str, numbers: Sequence[Term]) -> Term:
    return reduce(lambda a, b: terms.choose(compare(order, a, b), a, b), numbers)


def _floor(number: Term) -> Term:
    return terms.apply("to_int", INT, terms.widen(number, REAL))
