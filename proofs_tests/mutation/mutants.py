"""Making mutants with Cosmic Ray's operators and three of our own, and applying one in memory."""

from __future__ import annotations
import __future__

import ast
import hashlib
import inspect
import re
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache, reduce
from importlib import import_module
from pathlib import Path
from textwrap import dedent
from types import CodeType
from typing import Any, NamedTuple, TypeAlias

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.operators.provider import OperatorProvider
from slips import slips

from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import FAMILIES

Node: TypeAlias = Any  # a node of parso, whose classes share few attributes

_SWAPS = {"min": "max", "max": "min", "any": "all", "all": "any", "+=": "-=", "-=": "+="}
_LEAN = re.compile(
    r"Operator_(Add_Sub|Sub_Add|Mul_Add|FloorDiv_Mul|Div_Mul|Mod_Add|BitOr_BitAnd|BitAnd_BitOr"
    r"|Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Eq_NotEq|NotEq_Eq|Eq_GtE|NotEq_Gt|Delete_USub|Delete_Not)$"
    r"|AndWithOr|OrWithAnd|TrueWithFalse|FalseWithTrue|NumberReplacer|BreakWith|ContinueWith"
)
_ONLY_NAMES = re.compile(r"\w+: TypeAlias|__all__")
# The modules whose constants are made from those of another.
_USERS = {"model.problems.definition": [f"model.problems.{family}" for family in FAMILIES]}


class Mutant(NamedTuple):
    """One change to one unit, which is a function, a method or a module's constant.

    `line` and `mutated` show the change. `line` ends in " #2" where the unit repeats it.
    """

    module: str
    unit: str
    line: str
    mutated: str
    source: str
    original: str
    lines: range = range(0)  # of the file: those of the statement, or its head, that is changed

    @property
    def key(self) -> str:
        """A name that changes with the unit's source."""
        return digest(f"{self.module} {self.unit} {self.source}")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def mutants_of(module: str, kernels_only: bool, lean: bool = False) -> Iterator[Mutant]:
    """Yield the distinct mutants of a module, named without `schedproof.` in front.

    `lean` keeps one or two changes of each operator, and leaves alone the wording of errors and
    of `repr`, and the `strict` of `zip`. It adds the `slips`.
    """
    path = Path(str(import_module(f"schedproof.{module}").__file__))
    statements = _statement_lines(path.read_text())
    constants_of(module)  # once, and not in each child
    for unit, node in _units(parso.parse(path.read_text()), "", kernels_only):
        source = dedent(" " * node.start_pos[1] + node.get_code(include_prefix=False))
        lines, seen = source.splitlines(), {source}
        labels = _labels(lines)
        for changed in (*_changes(source, lean), *(slips(source) if lean else ())):
            if changed not in seen:
                seen.add(changed)
                pairs = enumerate(zip(lines, changed.splitlines(), strict=False))
                at, mutated = next((k, new) for k, (old, new) in pairs if old != new)
                span = statements.get(node.start_pos[0] + at, range(0))
                shown = " ".join(mutated.split())
                yield Mutant(module, unit, labels[at], shown, changed, source, span)


def _statement_lines(source: str) -> dict[int, range]:
    """Map each line to the lines of its statement, without the body of a compound one."""
    spans = {}
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.stmt):
            body = getattr(node, "body", None)
            end = body[0].lineno if body else (node.end_lineno or 0) + 1
            span = range(node.lineno, max(end, node.lineno + 1))
            spans |= dict.fromkeys(span, range(0) if isinstance(node, ast.FunctionDef) else span)
    return spans


def forget_results() -> None:
    """Empty the caches of the functions that would otherwise hide a change."""
    for name in ("notation", "registry"):
        for value in vars(import_module(f"schedproof.model.problems.{name}")).values():
            getattr(value, "cache_clear", int)()


def apply(mutant: Mutant) -> None:
    """Change the unit in this process, for every module that has imported it."""
    module, made = import_module(f"schedproof.{mutant.module}"), dict[str, Any]()
    flags = __future__.annotations.compiler_flag
    exec(compile(mutant.source, "<mutant>", "exec", flags), vars(module), made)
    old = reduce(getattr, mutant.unit.split("."), module)
    new = made[mutant.unit.rpartition(".")[2]]
    if mutant.source.startswith("def "):
        for wrapper in ("fget", "func", "__func__"):
            old = getattr(old, wrapper, old)
        if not hasattr(old, "__code__") or old.__code__.co_freevars:
            old = old.__wrapped__
        old.__code__, old.__defaults__ = new.__code__, new.__defaults__
        old.__kwdefaults__ = new.__kwdefaults__
    else:
        _rebind(mutant.unit, old, new)
    _remake_constants(mutant.module, mutant.unit)
    forget_results()


def _rebind(name: str, old: object, new: object) -> None:
    """The problems are known by their identity, and so are changed in place."""
    if isinstance(old, tuple) and isinstance(new, tuple) and old and isinstance(old[0], Problem):
        for problem, changed in zip(old, new, strict=True):
            vars(problem).update(vars(changed))
        return
    for module, other in list(sys.modules.items()):
        if module.startswith("schedproof.") and vars(other).get(name, _rebind) is old:
            setattr(other, name, new)


def _remake_constants(module: str, unit: str) -> None:
    """Work out again each constant that was made from the unit, directly or not."""
    changed = {unit}
    for place in (module, *_USERS.get(module, ())):
        scope = vars(import_module(f"schedproof.{place}"))
        for name, reads, code in constants_of(place):
            if name != unit and reads & changed:
                _rebind(name, scope[name], eval(code, scope))
                changed.add(name)


@cache
def constants_of(module: str) -> list[tuple[str, set[str], CodeType]]:
    """Return each constant's name, the names that it reads, and its code."""
    found = []
    for node in ast.parse(inspect.getsource(import_module(f"schedproof.{module}"))).body:
        match node:
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                ast.Name(name), _, ast.expr() as value
            ) if name.isupper():
                reads = {part.id for part in ast.walk(value) if isinstance(part, ast.Name)}
                found.append((name, reads, compile(ast.Expression(value), "<constant>", "eval")))
    return found


def _units(scope: Node, prefix: str, kernels_only: bool) -> Iterator[tuple[str, Node]]:
    for node in scope.children:
        is_kernel = node.type == "decorated" and "@kernel" in node.children[0].get_code()
        if node.type == "decorated" and "@overload" in node.children[0].get_code():
            continue
        node = node.children[-1] if node.type == "decorated" else node
        if kernels_only and not is_kernel:
            continue
        # `super()` needs its class around it when it is compiled.
        if node.type == "funcdef" and "super()" not in node.get_code():
            yield prefix + node.name.value, node
        elif node.type == "classdef":
            yield from _units(node.children[-1], f"{node.name.value}.", kernels_only)
        elif not prefix and _is_statement(node) and node.children[0].type == "expr_stmt":
            target = node.children[0].children[0]
            if target.type == "name" and not _ONLY_NAMES.match(node.get_code(False)):
                yield target.value, node


def _is_statement(node: Node) -> bool:
    """Tell whether a node is a simple statement other than a docstring."""
    return bool(node.type == "simple_stmt" and node.children[0].type != "string")


def _labels(lines: list[str]) -> list[str]:
    labels, seen = [], Counter[str]()
    for line in (" ".join(line.split()) for line in lines):
        seen[line] += 1
        labels.append(line if seen[line] == 1 else f"{line} #{seen[line]}")
    return labels


@cache
def _operators(lean: bool) -> list[Any]:
    provider = OperatorProvider()
    names = [name for name in provider if not lean or _LEAN.search(name)]
    return [provider[name]() for name in names if not provider[name].arguments()]


def _changes(source: str, lean: bool) -> Iterator[str]:
    """Yield the source with each single change."""
    offsets = [0]
    for line in source.splitlines(keepends=True):
        offsets.append(offsets[-1] + len(line))
    for node in list(ast_nodes(parso.parse(source))):
        if node.type == "file_input" or _in_annotation(node) or (lean and _in_wording(node)):
            continue
        end = offsets[node.end_pos[0] - 1] + node.end_pos[1]
        start = end - len(node.get_code())
        for replacement in _replacements(node, lean):
            yield source[:start] + replacement + source[end:]


def _replacements(node: Node, lean: bool) -> Iterator[str]:
    prefix = node.get_first_leaf().prefix
    for operator in _operators(lean):
        for index, _ in enumerate(list(operator.mutation_positions(node))):
            yield _mutated(operator, node, index)
    if node.type in ("name", "operator") and node.value in _SWAPS:
        yield prefix + _SWAPS[node.value]
    if _is_statement(node) and node.parent.type == "suite" and not (lean and _only_declares(node)):
        yield prefix + "pass\n"


def _only_declares(statement: Node) -> bool:
    """Tell a bare annotation or a `nonlocal`, which no trace shows as run."""
    return bool(re.fullmatch(r"\w+: [^=]+|nonlocal .+", statement.get_code(False).strip()))


def _mutated(operator: Any, node: Node, index: int) -> str:
    """Let an operator change the tree, take the text, and put the tree back."""
    parts = list(ast_nodes(node))
    values = [(part, part.value) for part in parts if hasattr(part, "value")]
    children = [(part, list(part.children)) for part in parts if hasattr(part, "children")]
    text: str = operator.mutate(node, index).get_code()
    for part, value in values:
        part.value = value
    for part, nodes in children:
        part.children = nodes
    return text


def _in_wording(node: Node) -> bool:
    while (node := node.parent) is not None:
        shows = node.type == "funcdef" and node.name.value.endswith(("repr__", "_repr", "describe"))
        strict = node.type == "argument" and node.children[0].get_code().strip() == "strict"
        if shows or strict or node.type in ("raise_stmt", "fstring"):
            return True
    return False


def _in_annotation(node: Node) -> bool:
    while node.parent is not None:
        parent, before = node.parent, node.get_previous_sibling()
        if (parent.type in ("tfpdef", "annassign") and before == ":") or before == "->":
            return True
        node = parent
    return False
