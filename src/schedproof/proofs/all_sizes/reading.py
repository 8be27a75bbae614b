"""Reading a theorem: the installed source of its function, and the clauses of its side file."""

from __future__ import annotations

import ast
import builtins
import inspect
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from textwrap import dedent
from types import FunctionType
from typing import NamedTuple, NoReturn, get_type_hints

from schedproof.model.errors import SchedproofError
from schedproof.proofs.all_sizes import language
from schedproof.proofs.all_sizes.language import THEOREMS, Theorem

_CLAUSES = "requires", "ensures", "raises", "modifies", "resizes", "reveals"


class RefusedError(SchedproofError):
    """The code or its contract uses something that the verifier does not model."""


@cache
def heading(node: ast.AST) -> str:
    """Return the first line of a node's source."""
    return ast.unparse(node).partition("\n")[0].removesuffix(":")


def refuse(node: ast.AST, why: str) -> NoReturn:
    raise RefusedError(f"line {getattr(node, 'lineno', '?')}, `{heading(node)}`: {why}")


class Source(NamedTuple):
    """A function's tree, the types in its signature, and what its free names mean."""

    tree: ast.FunctionDef
    types: Mapping[str, object]
    scope: Mapping[str, object]

    @property
    def body(self) -> list[ast.stmt]:
        return self.tree.body[ast.get_docstring(self.tree) is not None :]

    @property
    def parameters(self) -> list[str]:
        return [parameter.arg for parameter in self.tree.args.args]

    def callee(self, node: ast.AST | None) -> object:
        """Return the global that a node calls by name, or None."""
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            return self.scope.get(node.func.id)
        return None


@cache
def source_of(function: Callable[..., object]) -> Source:
    """Read the code that runs when `function` is called. A wrapper or a closure is refused."""
    if not isinstance(function, FunctionType) or function.__closure__:
        raise RefusedError(f"{function!r} is no plain function")
    lines, first = inspect.getsourcelines(function.__code__)
    tree = ast.increment_lineno(ast.parse(dedent("".join(lines))), first - 1).body[0]
    if not isinstance(tree, ast.FunctionDef):
        refuse(tree, "this is no plain function")
    for node in ast.walk(tree):
        if isinstance(node, ast.Yield | ast.YieldFrom | ast.Global | ast.Nonlocal):
            refuse(node, "this changes the meaning of the function, even where it never runs")
    given = tree.args
    if given.posonlyargs or given.vararg or given.kwarg or given.defaults or any(given.kw_defaults):
        refuse(tree, "only plain parameters are modelled")
    # A name that is bound anywhere in a function is local throughout it.
    local = {*function.__code__.co_varnames, *function.__code__.co_cellvars}
    visible = vars(builtins) | function.__globals__
    scope = {name: value for name, value in visible.items() if name not in local}
    return Source(tree, get_type_hints(function), scope)


class LoopNotes(NamedTuple):
    invariants: Sequence[ast.expr] = ()
    measures: Sequence[ast.expr] = ()
    counter: str | None = None


class Specification:
    """A theorem taken apart.

    Attributes:
        side: The contract or the lemma.
        code: What is executed: the shipped function, or the lemma itself.
        body: Its statements, without the clauses of a lemma.
        clauses: The arguments of `requires`, `ensures` and the like, under those words.
        ghosts: The names of the ghost parameters.
        types: The type of each parameter, and of "return".
        before: The ghost code ahead of each statement, and `after` that behind it.
    """

    def __init__(self, theorem: Theorem, tree: ast.FunctionDef | None = None) -> None:
        """`tree` stands in for the shipped function, to try a fault."""
        self.theorem, self.side = theorem, source_of(theorem.side)
        self.code = source_of(theorem.code or theorem.side)
        if tree is not None:
            self.code = self.code._replace(tree=tree)
        self.ghosts = [parameter.arg for parameter in self.side.tree.args.kwonlyargs]
        self.types = {**self.side.types, "return": type(None), **self.code.types}
        self.clauses: dict[str, list[ast.expr]] = {word: [] for word in _CLAUSES}
        self.before: dict[ast.stmt, list[ast.stmt]] = defaultdict(list)
        self.after: dict[ast.stmt, list[ast.stmt]] = defaultdict(list)
        self._loops: dict[ast.stmt, LoopNotes] = {}
        self._ghost_nodes = set(ast.walk(self.side.tree))
        rest = [statement for statement in self.side.body if not self._take_clause(statement)]
        self.body = rest if theorem.code is None else self.code.body
        if self.code.parameters != self.side.parameters or self.code.tree.args.kwonlyargs:
            refuse(self.side.tree, "the parameters are not those of the function")
        self.real_names = set() if theorem.code is None else set(_names(self.code.tree))
        if self.real_names & {*self.ghosts} or {*self.code.parameters, *self.ghosts} & {"result"}:
            refuse(self.side.tree, "a parameter takes a name that is in use")
        if theorem.assumed and (rest or self.ghosts):
            refuse(self.side.tree, "an assumed contract has no ghosts")
        for statement in rest if theorem.code else ():
            self._attach(statement)

    def loop_notes(self, loop: ast.For | ast.While) -> tuple[LoopNotes, list[ast.stmt]]:
        """Return a loop's notes and its body. A ghost loop has its notes at the top of that."""
        if loop in self._ghost_nodes:
            return self._split_notes(loop.body)
        return self._loops.get(loop, LoopNotes()), loop.body

    def callees(self) -> list[Theorem]:
        """Return the theorems that this one uses."""
        sources = [] if self.theorem.assumed else [self.code, self.side]
        called = [
            source.callee(node)
            for source in sources
            for statement in source.body
            for node in ast.walk(statement)
        ]
        return [*dict.fromkeys(THEOREMS[callee] for callee in called if callee in THEOREMS)]

    def _arguments(self, statement: ast.stmt, word: str) -> list[ast.expr] | None:
        match statement:
            case ast.Expr(value=ast.Call(args=arguments, keywords=[]) as call):
                return arguments if self.side.callee(call) is getattr(language, word) else None
        return None

    def _take_clause(self, statement: ast.stmt) -> bool:
        for word in _CLAUSES:
            if (arguments := self._arguments(statement, word)) is not None:
                self.clauses[word] += arguments
                return True
        return (
            isinstance(statement, ast.Assign)
            and self.side.callee(statement.value) is language.declared
        )

    def _split_notes(self, body: list[ast.stmt]) -> tuple[LoopNotes, list[ast.stmt]]:
        invariants, measures, rest = list[ast.expr](), list[ast.expr](), []
        for statement in body:
            if arguments := self._arguments(statement, "invariant"):
                invariants += arguments
            elif arguments := self._arguments(statement, "decreases"):
                measures += arguments
            else:
                rest.append(statement)
        return LoopNotes(invariants, measures), rest

    def _attach(self, block: ast.stmt) -> None:
        match block:
            case ast.With(items=[ast.withitem(ast.Call() as anchor, counter)]):
                word, statement = self.side.callee(anchor), self._find(anchor)
            case _:
                refuse(block, "expected a clause, or `with` and a place in the code")
        notes, rest = self._split_notes(block.body)
        if word is language.loop and isinstance(statement, ast.For | ast.While) and not rest:
            name = heading(counter) if counter else None
            if name in self.real_names or statement in self._loops:
                refuse(block, "the loop or the name of its counter is taken")
            self._loops[statement] = notes._replace(counter=name)
        elif word is language.ahead_of or word is language.behind:
            (self.before if word is language.ahead_of else self.after)[statement] += block.body
        else:
            refuse(block, "expected `ahead_of`, `behind`, or the invariants of a loop")

    def _find(self, anchor: ast.Call) -> ast.stmt:
        opening, *place = map(ast.literal_eval, anchor.args)
        statements = (node for top in self.body for node in ast.walk(top))
        found = [
            node
            for node in statements
            if isinstance(node, ast.stmt) and heading(node).startswith(opening)
        ]
        found.sort(key=lambda node: node.lineno)
        if len(found) <= place[0] if place else len(found) != 1:
            refuse(anchor, f"{len(found)} statements of the code begin so")
        return found[place[0] if place else 0]


def _names(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Name | ast.arg):
            yield node.id if isinstance(node, ast.Name) else node.arg


@cache
def specification_of(theorem: Theorem) -> Specification:
    return Specification(theorem)


_FOUNDATIONS: dict[Theorem, list[Theorem]] = {}


def foundations(theorem: Theorem, users: tuple[Theorem, ...] = ()) -> list[Theorem]:
    """Return all that a theorem rests on, callees first and itself last. Circles are refused."""
    if theorem in users:
        raise RefusedError(f"{theorem.name} rests on itself")
    if theorem not in _FOUNDATIONS:
        callees = specification_of(theorem).callees()
        below = (each for callee in callees for each in foundations(callee, (*users, theorem)))
        _FOUNDATIONS[theorem] = [*dict.fromkeys(below), theorem]
    return _FOUNDATIONS[theorem]
