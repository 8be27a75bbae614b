"""The four mechanical changes made to source code before it runs on symbolic numbers.

1. Each round of a `while` loop calls `__step__`, so that a loop without end is undecided.
2. In a kernel, each arithmetic result passes through `__seen__`, for the proof of the int64 guard.
3. In a kernel, `if test: x = y` on symbolic data becomes `x = y if test else x` as one term,
   which spares a fork. Where x or y is an index, the statement runs as written.
4. A set comprehension calls `stand_ins.distinct`, and that of a dictionary `stand_ins.mapping`.
"""

from __future__ import annotations

import ast
from collections.abc import Callable
from copy import deepcopy
from functools import cache
from types import CodeType
from typing import NamedTuple, cast

from schedproof.proofs.bounded.formulas import Formula, negate
from schedproof.proofs.bounded.stand_ins import distinct, mapping
from schedproof.proofs.bounded.terms import Term, select

_MERGED = """
if __merged__ := __merge__(__test__ := TEST, lambda: VALUE, lambda: OLD):
    TARGET = __merged__[0]
elif __test__:
    TARGET = VALUE
"""


class Deferred(NamedTuple):
    """A symbolic test whose truth has not been asked for yet."""

    condition: bool

    def __bool__(self) -> bool:
        return bool(self.condition)


def defer(test: object, negated: bool) -> object:
    if not isinstance(test, Formula | Term):
        return not test if negated else test
    condition = test != 0 if isinstance(test, Term) else cast("bool", test)
    return Deferred(negate(condition) if negated else condition)


def merge(test: object, new: Callable[[], object], old: Callable[[], object]) -> list[object]:
    """Return the value of both branches as one, in a list; or an empty list to fork instead."""
    if not isinstance(test, Deferred):
        return []
    try:
        taken, skipped = new(), old()
    except (NameError, IndexError, ZeroDivisionError):
        return []
    pairs = [(taken, skipped)]
    if isinstance(taken, tuple) and isinstance(skipped, tuple):
        pairs = list(zip(taken, skipped, strict=True))
    if not all(Term in map(type, pair) for pair in pairs):
        return []
    values = tuple(select(test.condition, *cast("tuple[int, int]", pair)) for pair in pairs)
    return [values if isinstance(taken, tuple) else values[0]]


HELPERS = {"__defer__": defer, "__merge__": merge, "__distinct__": distinct, "__mapping__": mapping}


@cache
def instrumented(source: str, filename: str) -> CodeType:
    tree: ast.Module = _Instrumenter().visit(ast.parse(source))
    return compile(ast.fix_missing_locations(tree), filename, "exec", dont_inherit=True)


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


def _loaded(target: ast.expr) -> ast.expr:
    return ast.parse(ast.unparse(target), mode="eval").body


def _deferred(test: ast.expr) -> ast.expr:
    """Defer the last operand alone, whose truth `and` and `or` do not ask for."""
    if isinstance(test, ast.BoolOp):
        return ast.BoolOp(test.op, [*test.values[:-1], _deferred(test.values[-1])])
    if isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not):
        return _call("__defer__", test.operand, ast.Constant(True))
    return _call("__defer__", test, ast.Constant(False))


def _lone_assignment(node: ast.If) -> ast.Assign | None:
    """Return the whole body of an `if`, if that is one assignment that calls nothing."""
    statement, *rest = node.body + node.orelse
    if rest or not isinstance(statement, ast.Assign) or len(statement.targets) > 1:
        return None
    plain = not any(isinstance(part, ast.Call | ast.NamedExpr) for part in ast.walk(statement))
    return statement if plain else None


class _Filler(ast.NodeTransformer):
    def __init__(self, **parts: ast.expr) -> None:
        self._parts = parts

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return deepcopy(self._parts.get(node.id, node))


class _Instrumenter(ast.NodeTransformer):
    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        if any(ast.unparse(mark).partition("(")[0] == "kernel" for mark in node.decorator_list):
            body = _KernelInstrumenter().visit(ast.Module(node.body, []))
            node.body = body.body
            return node
        return self.generic_visit(node)

    def visit_SetComp(self, node: ast.SetComp) -> ast.AST:
        self.generic_visit(node)
        return _call("__distinct__", ast.GeneratorExp(node.elt, node.generators))

    def visit_DictComp(self, node: ast.DictComp) -> ast.AST:
        self.generic_visit(node)
        pair = ast.Tuple([node.key, node.value], ast.Load())
        return _call("__mapping__", ast.GeneratorExp(pair, node.generators))

    def visit_While(self, node: ast.While) -> ast.AST:
        self.generic_visit(node)
        node.body.insert(0, ast.Expr(_call("__step__")))
        return node


class _KernelInstrumenter(_Instrumenter):
    def visit_BinOp(self, node: ast.expr) -> ast.AST:
        self.generic_visit(node)
        return _call("__seen__", node)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        return self.visit_BinOp(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        computes = ast.unparse(node.func) in ("abs", "pow", "sum")
        return self.visit_BinOp(node) if computes else self.generic_visit(node)

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        """An index is not noted, as one out of range raises an error."""
        node.value = self.visit(node.value)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.AST]:
        result = ast.Expr(_call("__seen__", _loaded(node.target)))
        return [self.generic_visit(node), result]

    def visit_If(self, node: ast.If) -> ast.AST:
        assignment = _lone_assignment(node)
        if assignment is None:
            return self.generic_visit(node)
        (target,) = assignment.targets
        parts = {"TEST": _deferred(node.test), "VALUE": assignment.value, "OLD": _loaded(target)}
        filler = _Filler(TARGET=target, **{name: self.visit(part) for name, part in parts.items()})
        return cast("ast.AST", filler.visit(ast.parse(_MERGED).body[0]))
