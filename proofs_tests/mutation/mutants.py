"""Making mutants with Cosmic Ray's operators and three of our own, and applying one in memory."""

from __future__ import annotations
import __future__

import hashlib
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache, reduce
from importlib import import_module
from pathlib import Path
from textwrap import dedent
from typing import Any, NamedTuple, TypeAlias

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.operators.provider import OperatorProvider

Node: TypeAlias = Any  # a node of parso, whose classes share few attributes

_SWAPS = {"min": "max", "max": "min", "any": "all", "all": "any", "+=": "-=", "-=": "+="}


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

    @property
    def key(self) -> str:
        """A name that changes with the unit's source."""
        return digest(f"{self.module} {self.unit} {self.source}")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def mutants_of(module: str, kernels_only: bool) -> Iterator[Mutant]:
    """Yield the distinct mutants of a module, named without `schedproof.` in front."""
    path = Path(str(import_module(f"schedproof.{module}").__file__))
    for unit, node in _units(parso.parse(path.read_text()), "", kernels_only):
        source = dedent(" " * node.start_pos[1] + node.get_code(include_prefix=False))
        lines, seen = source.splitlines(), {source}
        labels = _labels(lines)
        for changed in _changes(source):
            if changed not in seen:
                seen.add(changed)
                pairs = enumerate(zip(lines, changed.splitlines(), strict=False))
                at, mutated = next((k, new) for k, (old, new) in pairs if old != new)
                yield Mutant(module, unit, labels[at], " ".join(mutated.split()), changed, source)


def apply(mutant: Mutant) -> None:
    """Change the unit in this process, for every module that has imported it."""
    module, made = import_module(f"schedproof.{mutant.module}"), dict[str, Any]()
    flags = __future__.annotations.compiler_flag
    exec(compile(mutant.source, "<mutant>", "exec", flags), vars(module), made)
    old = reduce(getattr, mutant.unit.split("."), module)
    new = made[mutant.unit.rpartition(".")[2]]
    if mutant.source.startswith("def "):
        old = getattr(old, "fget", getattr(old, "func", old))
        old.__code__, old.__defaults__ = new.__code__, new.__defaults__
        return
    for name, other in list(sys.modules.items()):
        if name.startswith("schedproof.") and vars(other).get(mutant.unit) is old:
            setattr(other, mutant.unit, new)


def _units(scope: Node, prefix: str, kernels_only: bool) -> Iterator[tuple[str, Node]]:
    for node in scope.children:
        is_kernel = node.type == "decorated" and "@kernel" in node.children[0].get_code()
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
            if target.type == "name":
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
def _operators() -> list[Any]:
    provider = OperatorProvider()
    return [provider[name]() for name in provider if not provider[name].arguments()]


def _changes(source: str) -> Iterator[str]:
    """Yield the source with each single change."""
    offsets = [0]
    for line in source.splitlines(keepends=True):
        offsets.append(offsets[-1] + len(line))
    for node in list(ast_nodes(parso.parse(source))):
        if node.type == "file_input" or _in_annotation(node):
            continue
        end = offsets[node.end_pos[0] - 1] + node.end_pos[1]
        start = end - len(node.get_code())
        for replacement in _replacements(node):
            yield source[:start] + replacement + source[end:]


def _replacements(node: Node) -> Iterator[str]:
    prefix = node.get_first_leaf().prefix
    for operator in _operators():
        for index, _ in enumerate(list(operator.mutation_positions(node))):
            yield _mutated(operator, node, index)
    if node.type in ("name", "operator") and node.value in _SWAPS:
        yield prefix + _SWAPS[node.value]
    if _is_statement(node) and node.parent.type == "suite":
        yield prefix + "pass\n"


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


def _in_annotation(node: Node) -> bool:
    while node.parent is not None:
        parent, before = node.parent, node.get_previous_sibling()
        if (parent.type in ("tfpdef", "annassign") and before == ":") or before == "->":
            return True
        node = parent
    return False
