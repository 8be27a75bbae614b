"""Running theorems: Python evaluates their code, ghost code and clauses on generated cases.

Nothing here passes through the verifier's terms, so a trial is a second opinion on what a contract
means. It also shows that the preconditions can be met.
"""

from __future__ import annotations

import ast
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import deepcopy
from functools import cache, partial
from types import CodeType
from typing import SupportsIndex, cast

from schedproof.model.clock import Clock
from schedproof.model.errors import SchedproofError
from schedproof.proofs.all_sizes.language import THEOREMS, Theorem
from schedproof.proofs.all_sizes.reading import Source, Specification, heading, specification_of
from schedproof.testing.dice import SeededDice

CASES = 60


class ViolationError(SchedproofError):
    """A clause is false on a case."""


class _Forwards(list[object]):
    """A list for clauses to read. The verifier gives no meaning to a negative index."""

    def __getitem__(self, index: SupportsIndex) -> object:  # type: ignore[override]
        if index.__index__() < 0:
            raise ViolationError("a clause reads a negative index")
        return super().__getitem__(index)


class Trials:
    """Counts, for each theorem, the calls that met its preconditions and returned."""

    def __init__(self, *stand_ins: Specification) -> None:
        """`stand_ins` replace the shipped functions of their theorems, to try a fault."""
        self.returns = Counter[Theorem]()
        self._stand_ins = {each.theorem: each for each in stand_ins}

    def specification(self, theorem: Theorem) -> Specification:
        return self._stand_ins.get(theorem) or specification_of(theorem)

    def run_cases(self, theorem: Theorem, count: int = CASES, clock: Clock | None = None) -> None:
        """Run a theorem on those of its cases that meet its preconditions."""
        specification, dice = self.specification(theorem), SeededDice(theorem.name)
        for _ in range(count if theorem.cases else 0):
            assert theorem.cases is not None
            if clock is not None:
                clock.require_time()
            drawn = theorem.cases(dice)
            case = {
                name: drawn[name]
                for name in (*specification.side.parameters, *specification.ghosts)
            }
            try:
                self.run(specification, deepcopy(case))
            except ViolationError as error:
                raise ViolationError(f"{error}, on the case {case}") from None

    def run(self, specification: Specification, case: Mapping[str, object]) -> None:
        """Run one case, unless it breaks the preconditions. The function may raise if allowed."""
        call = _Call(self, specification, case)
        try:
            if call.first_false(specification.clauses["requires"], call.given) is None:
                call.complete()
        except ViolationError:
            raise
        except Exception as error:
            if error is not call.allowed_error:
                raise ViolationError(f"{specification.theorem.name} raises {error!r}") from None


class _Call:
    """One execution of a function, statement by statement."""

    def __init__(
        self, trials: Trials, specification: Specification, arguments: Mapping[str, object]
    ) -> None:
        self.trials, self.specification, self.arguments = trials, specification, arguments
        self.given = {name: _frozen(value) for name, value in arguments.items()}
        self.given |= {_old_name(name): value for name, value in self.given.items()}
        self.variables = self.given | dict(arguments)
        self.result: object = None
        self.allowed_error: Exception | None = None
        self.scopes = {
            ghost: self._scope(specification.side if ghost else specification.code)
            for ghost in (False, True)
        }

    def complete(self) -> object:
        specification, theorem = self.specification, self.specification.theorem
        try:
            if theorem.assumed and theorem.code:
                self.result = theorem.code(*self.arguments.values())
            else:
                self.block(specification.body, theorem.code is None)
        except (ViolationError, LookupError, ArithmeticError, NameError, TypeError):
            raise
        except Exception as error:
            self.demand("raises", specification.clauses["raises"], self.given)
            self.allowed_error = error if specification.clauses["raises"] else None
            raise
        final = {name: _frozen(value) for name, value in self.arguments.items()}
        final["result"] = _frozen(self.result)
        self.demand("ensures", specification.clauses["ensures"], self.given | final)
        self.trials.returns[theorem] += 1
        return self.result

    def first_false(self, clauses: Iterable[ast.expr], names: dict[str, object]) -> str | None:
        failing = (clause for clause in clauses if not self.evaluate(clause, True, names))
        return next(map(heading, failing), None)

    def demand(self, word: str, clauses: Iterable[ast.expr], names: dict[str, object]) -> None:
        if (clause := self.first_false(clauses, names)) is not None:
            raise ViolationError(f"{self.specification.theorem.name}: {word} `{clause}` is false")

    def evaluate(
        self, node: ast.AST, ghost: bool, names: dict[str, object] | None = None
    ) -> object:
        # The variables are globals, so that generators see them, over the module as built-ins.
        names = self.variables if names is None else names
        names["__builtins__"] = self.scopes[ghost]
        return eval(_compiled(node, ghost), names)

    def block(self, statements: Sequence[ast.stmt], ghost: bool) -> type[ast.stmt] | None:
        """Run statements, and return the kind of jump that left them, if any."""
        for statement in statements:
            self.block(self.specification.before.get(statement, ()), True)
            if jump := self.step(statement, ghost):
                return jump
            self.block(self.specification.after.get(statement, ()), True)
        return None

    def step(self, node: ast.stmt, ghost: bool) -> type[ast.stmt] | None:
        match node:
            case ast.If():
                taken = node.body if self.evaluate(node.test, ghost) else node.orelse
                return self.block(taken, ghost)
            case ast.For() | ast.While():
                return self.loop(node, ghost)
            case ast.Return(value=value):
                self.result = value and self.evaluate(value, ghost)
                return ast.Return
            case ast.Break() | ast.Continue():
                return type(node)
            case ast.Assert(test=test):
                self.demand("assertion", [test], self.variables)
            case _:
                self.evaluate(node, ghost)
        return None

    def loop(self, node: ast.For | ast.While, ghost: bool) -> type[ast.stmt] | None:
        notes, body = self.specification.loop_notes(node)
        over = self.evaluate(node.iter, ghost) if isinstance(node, ast.For) else ()
        items, done, last = iter(cast("Iterable[object]", over)), 0, None
        while True:
            if notes.counter:
                self.variables[notes.counter] = done
            view = dict(self.variables)
            if (
                isinstance(node, ast.For)
                and isinstance(over, range)
                and isinstance(node.iter, ast.Call)
            ):
                view[heading(node.target)] = over.start + done * over.step
            self.demand("invariant", notes.invariants, view)
            for measure in notes.measures:
                size = cast("int", self.evaluate(measure, True, view))
                if last is not None and (last < 0 or size >= last):
                    raise ViolationError(f"`{heading(measure)}` does not decrease")
                last = size
            if isinstance(node, ast.For):
                if (item := next(items, None)) is None:
                    return None
                self.variables["__item__"] = item
                self.evaluate(_binding(node), ghost)
            elif not self.evaluate(node.test, ghost):
                return None
            jump, done = self.block(body, ghost), done + 1
            if jump in (ast.Return, ast.Break):
                return ast.Return if jump is ast.Return else None

    def _scope(self, source: Source) -> dict[str, object]:
        calls = {name: partial(self._use, theorem) for name, theorem in _used(source.tree, source)}
        return {**source.scope, **calls}

    def _use(self, theorem: Theorem, *values: object) -> object:
        callee = self.trials.specification(theorem)
        arguments = dict(zip(callee.code.parameters, values, strict=True))
        arguments |= {ghost: self.variables[ghost] for ghost in callee.ghosts}
        call = _Call(self.trials, callee, arguments)
        call.demand("requires", callee.clauses["requires"], call.given)
        return call.complete()


_USED: dict[ast.AST, list[tuple[str, Theorem]]] = {}


def _used(tree: ast.AST, source: Source) -> list[tuple[str, Theorem]]:
    """Return the theorems that a function calls, each with the name that it has there."""
    if tree not in _USED:
        calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
        _USED[tree] = [
            (heading(call.func), THEOREMS[source.callee(call)])
            for call in calls
            if source.callee(call) in THEOREMS
        ]
    return _USED[tree]


def _frozen(value: object) -> object:
    """Copy the lists in a value."""
    if isinstance(value, defaultdict):
        return value.copy()
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return cast("Callable[..., object]", type(value))(*map(_frozen, value))
    if isinstance(value, tuple):
        return _Forwards(map(_frozen, value))
    return _Forwards(value) if isinstance(value, list | bytes | range | memoryview) else value


def _old_name(name: str) -> str:
    return f"__old_{name}__"


class _OldNames(ast.NodeTransformer):
    """Turns `old(name)` into a variable."""

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if heading(node.func) == "old":
            return ast.Name(_old_name(heading(node.args[0])), ast.Load())
        return self.generic_visit(node)


@cache
def _binding(loop: ast.For) -> ast.stmt:
    return ast.parse(f"{heading(loop.target)} = __item__").body[0]


@cache
def _compiled(node: ast.AST, ghost: bool) -> CodeType:
    text = ast.unparse(_OldNames().visit(deepcopy(node)) if ghost else node)
    return compile(text, "<trial>", "eval" if isinstance(node, ast.expr) else "exec")
