"""A private copy of the model, `fast`, the checker and the catalog, from the files that ship.

The copy differs only by `instrumenting` and `stand_ins`, and the running package is not touched.
"""

from __future__ import annotations

import ast
import builtins
import fractions
import importlib
import inspect
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import permutations
from types import ModuleType, SimpleNamespace
from typing import NamedTuple, cast

from schedproof.catalog.families.entry import Parts
from schedproof.fast.engine.choice import INT64_MAX
from schedproof.fast.engine.kernels import Engine
from schedproof.model.problems.definition import Problem
from schedproof.proofs.bounded import stand_ins
from schedproof.proofs.bounded.formulas import all_of, both, implies
from schedproof.proofs.bounded.instrumenting import HELPERS, instrumented
from schedproof.proofs.bounded.paths import GaveUpError, Path, Replay
from schedproof.proofs.bounded.terms import Term

_COPIED = tuple(f"schedproof.{part}" for part in ("model", "fast", "checker", "catalog", "loading"))


class Edit(NamedTuple):
    """A fault: in a function such as "fast.structures.heap.push", one `old` becomes `new`."""

    function: str
    old: str
    new: str


class Program:
    """The code under proof. `program["fast.structures.heap"]` is the copy of that module."""

    def __init__(self, edits: Sequence[Edit] = (), cut: bool = True) -> None:
        if any(edit.function.startswith("model.") for edit in edits):
            raise ValueError("the model is shared, and takes no edit")
        self._edits, self._modules = edits, dict[str, ModuleType]()
        self._cut = cut
        self._path: Path | None = None
        self._seen: list[object] = []
        self._guarded: list[tuple[int, list[object]]] = []
        self._results: list[int] = []
        self._bounds: dict[tuple[int, int, int], tuple[bool, object]] = {}
        self._libraries = {
            "fractions": SimpleNamespace(**vars(fractions) | {"Fraction": stand_ins.FRACTION}),
            "importlib": SimpleNamespace(**vars(importlib) | {"import_module": self._module}),
        }
        hooks = {"__import__": self._import, "__seen__": self.see, "__step__": self._step}
        self._builtins = vars(builtins) | stand_ins.BUILTINS | HELPERS | hooks

    def __getitem__(self, name: str) -> ModuleType:
        return self._module(f"schedproof.{name}")

    def parts(self, problem: Problem) -> Parts:
        """Return the copy's parts of a problem."""
        return cast("Parts", self["catalog.parts"].parts_of(problem))

    def provide(self, name: str, **members: object) -> None:
        """Put a module of these members in place of one that no proof can run."""
        module = self._modules[f"schedproof.{name}"] = ModuleType(name)
        vars(module).update(members)

    def begin(self, path: Path) -> None:
        self._path, self._seen, self._guarded, self._results = path, [], [], []

    def is_cut(self) -> bool:
        """Say whether a contract is to stand in for a kernel. A counterexample runs the kernel."""
        return self._cut and not isinstance(self._path, Replay)

    def any_results(self, size: int) -> list[int]:
        """Return any integers, in place of results that are proved elsewhere to fit in int64."""
        first, path = len(self._results), cast("Path", self._path)
        self._results += [path.integer(f"result{first + place}") for place in range(size)]
        return self._results[first:]

    @contextmanager
    def replacing(self, module: str, name: str, stub: object) -> Iterator[None]:
        """Cut a proof in two, at a function whose contract is proved by itself."""
        original = getattr(self[module], name)
        setattr(self[module], name, stub)
        try:
            yield
        finally:
            setattr(self[module], name, original)

    def require_int64(self, path: Path, domain: bool) -> None:
        """Require that where the guard lets a kernel be compiled, none of its values overflows.

        `domain` holds on the path, and most values are in range by it alone, whatever the path.
        """
        results = set(map(id, self._results))
        for magnitude, values in self._guarded:
            compiled, doubtful = magnitude <= INT64_MAX, []
            for identity, value in dict(zip(map(id, values), values, strict=True)).items():
                if type(value) is int:
                    if not -INT64_MAX - 1 <= value <= INT64_MAX:
                        doubtful.append(False)
                elif type(value) is Term and identity not in results:
                    key = identity, id(compiled), id(domain)
                    if key not in self._bounds:
                        fits = both(value >= -INT64_MAX - 1, value <= INT64_MAX)
                        safe = path.always(implies(both(domain, compiled), fits))
                        self._bounds[key] = safe or fits, (value, compiled, domain)
                    doubtful.append(self._bounds[key][0])
            path.require(
                "the guard keeps every value in int64", implies(compiled, all_of(doubtful))
            )
            path.reach("guarded")

    def _module(self, name: str) -> ModuleType:
        if name in self._modules:
            return self._modules[name]
        original = importlib.import_module(name)
        if not name.startswith(_COPIED):
            return original
        if name.startswith(_COPIED[0]) and self is not _shared():
            return self._modules.setdefault(name, _shared()._module(name))
        source = inspect.getsource(original)
        for edit in self._edits:
            place, _, function = edit.function.rpartition(".")
            if name == f"schedproof.{place}":
                source = _edited(source, function, edit)
        module = self._modules[name] = ModuleType(name)
        vars(module).update(__builtins__=self._builtins, __file__=original.__file__)
        if hasattr(original, "__path__"):
            module.__path__ = original.__path__
        exec(instrumented(source, original.__file__ or name), vars(module))
        for function, adapt in stand_ins.ADAPTERS.get(name, {}).items():
            setattr(module, function, adapt(getattr(module, function)))
        if name == "schedproof.fast.engine.primitives":
            vars(module).update(argsort=partial(self._sort, module.argsort))
        elif name == "schedproof.fast.engine.choice":
            vars(module).update(shipped_choice=module.choose_engine, choose_engine=self.engine)
        return module

    def _import(
        self,
        name: str,
        scope: dict[str, object] | None = None,
        local: dict[str, object] | None = None,
        members: Sequence[str] | None = (),
        level: int = 0,
    ) -> object:
        if name in self._libraries:
            return self._libraries[name]
        if not name.startswith(_COPIED):
            return __import__(name, scope, local, members or (), level)
        module = self._module(name)
        for member in members or ():
            if hasattr(module, "__path__") and not hasattr(module, member):
                setattr(module, member, self._module(f"{name}.{member}"))
        return module

    def see(self, value: object) -> object:
        """Note a value of the running kernel."""
        self._seen.append(value)
        return value

    def _sort(self, argsort: Callable[[list[int]], list[int]], keys: list[int]) -> list[int]:
        """The compiled sort needs the differences of its keys to fit in int64 too."""
        self._seen += [first - second for first, second in permutations(keys, 2)]
        return argsort(keys)

    def _step(self) -> None:
        if self._path is not None:
            self._path.step()

    def engine(self, work: int, magnitude: int, *_: object, **__: object) -> Engine:
        """Stand in for `choose_engine`: interpret, and note all that compiled code would hold."""
        program, interpreted = self, self["fast.engine.kernels"].INTERPRETED

        class Watched:
            compiled = False
            array, values, column = interpreted.array, interpreted.values, interpreted.column

            def __call__(self, kernel: Callable[..., object]) -> Callable[..., object]:
                return lambda *arguments: program._watch(magnitude, kernel, arguments)

        return cast("Engine", Watched())

    def _watch(
        self, magnitude: int, kernel: Callable[..., object], arguments: Sequence[object]
    ) -> object:
        self._seen = seen = []
        for argument in arguments:
            seen += _numbers_in(argument)
        result = kernel(*arguments)
        self._guarded.append((magnitude, seen))
        self._seen = []
        return result


@cache
def _shared() -> Program:
    """One copy of the model serves every program, as loading it takes most of their time."""
    return Program()


def _edited(source: str, function: str, edit: Edit) -> str:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef) and node.name == function:
            lines = source.splitlines(keepends=True)
            code = slice(node.body[bool(ast.get_docstring(node))].lineno - 1, node.end_lineno)
            if edit.old in (body := "".join(lines[code])):
                lines[code] = [body.replace(edit.old, edit.new, 1)]
                return "".join(lines)
    raise GaveUpError(f"{edit.old!r} is not in {edit.function}")


def _numbers_in(argument: object) -> list[object]:
    if isinstance(argument, tuple):
        return [number for part in argument for number in _numbers_in(part)]
    return argument if isinstance(argument, list) else [argument]
