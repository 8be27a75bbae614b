"""The faults that Cosmic Ray does not make: something left out, or one name for another."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from itertools import accumulate

_PAIRS = (
    "release deadline, tail due, before after, start end, early late, scale slope_scale, "
    "jobs machines, first second, predecessors successors, counted has_deadline, lower upper, "
    "low high, problem default_problem, objective lower_bound, top bottom, left right"
)
_OTHER = {a: b for pair in _PAIRS.split(",") for a, b in (pair.split(), pair.split()[::-1])}
_ORDERS = ("sorted", "reversed")
_CONVERSIONS = ("time", "ratio", "abs", "floor", "ceil", "exact", "on_grid")
_TAKE_ANY_NUMBER = ("max", "min", "chain", "stated")
_WORDING = ("InputError", "RejectionError", "refuse", "fault", "at", "cast", "describe")


def slips(source: str) -> Iterator[str]:
    """Yield the source with each single slip."""
    data, tree = source.encode(), ast.parse(source)
    offsets = [0, *accumulate(map(len, data.splitlines(keepends=True)))]
    names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    for node in _working_parts(tree):
        start = offsets[node.lineno - 1] + node.col_offset
        end = offsets[(node.end_lineno or 0) - 1] + (node.end_col_offset or 0)
        for changed in (*_omissions(node), *_swaps(node, names)):
            yield (data[:start] + f"({ast.unparse(changed)})".encode() + data[end:]).decode()


def _working_parts(node: ast.AST) -> Iterator[ast.expr]:
    """Yield the expressions that are read, apart from annotations and the wording of errors."""
    if isinstance(node, ast.Raise | ast.JoinedStr) or _called(node) in _WORDING:
        return
    if isinstance(node, ast.FunctionDef) and node.name.endswith(("repr__", "_repr", "describe")):
        return
    if isinstance(node, ast.expr) and not isinstance(getattr(node, "ctx", None), ast.Store):
        yield node
    for field, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                yield from _working_parts(child)


def _called(node: ast.AST) -> str:
    function = node.func if isinstance(node, ast.Call) else None
    return str(getattr(function, "id", None) or getattr(function, "attr", ""))


def _without(node: ast.expr, k: int, *fields: str) -> ast.expr:
    shorter = {field: vars(node)[field][:k] + vars(node)[field][k + 1 :] for field in fields}
    return type(node)(**vars(node) | shorter)


def _omissions(node: ast.expr) -> Iterator[ast.expr]:
    match node:
        case ast.Tuple(elts=[_, _, *_]) | ast.List(elts=[_, _, *_]) | ast.Set(elts=[_, _, *_]):
            yield from (_without(node, k, "elts") for k in range(len(node.elts)))
        case ast.Dict():
            yield from (_without(node, k, "keys", "values") for k in range(len(node.keys)))
        case ast.BoolOp():
            yield from (_without(node, k, "values") for k in range(len(node.values)))
        case ast.IfExp():
            yield from (node.body, node.orelse)
        case ast.BinOp(op=ast.Mult() | ast.FloorDiv() | ast.Div()):
            yield node.left
        case ast.Call():
            for k, keyword in enumerate(node.keywords):
                if keyword.arg != "strict":
                    yield _without(node, k, "keywords")
            if _called(node) in _TAKE_ANY_NUMBER and len(node.args) > 1:
                yield from (_without(node, k, "args") for k in range(len(node.args)))
            if _called(node) in _CONVERSIONS and node.args:
                yield node.args[0]
            if _called(node) in _ORDERS:
                yield ast.Call(ast.Name("list"), node.args, [])


def _swaps(node: ast.expr, names: set[str]) -> Iterator[ast.expr]:
    match node:
        case ast.Name() if _OTHER.get(node.id) in names:
            yield ast.Name(_OTHER[node.id])
        case ast.Attribute() if node.attr in _OTHER:
            yield ast.Attribute(node.value, _OTHER[node.attr])
        case ast.Constant(value=str(word)) if word in _OTHER:
            yield ast.Constant(_OTHER[word])
