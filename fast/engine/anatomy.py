"""What a kernel is made of, and which kernels a solver calls, read from their bytecode."""

from __future__ import annotations

import dis
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module
from types import CodeType, FunctionType, ModuleType
from typing import TypeAlias, get_args, get_origin, get_type_hints

from schedproof.fast.engine.kernels import KERNELS, Ints
from schedproof.fast.engine.primitives import Costs
from schedproof.fast.engine.workspace import is_workspace

Kernel: TypeAlias = Callable[..., object]
# `int`, `bool`, `list` for an array, a workspace's class,
# or a class of tuples with the shapes of its fields.
Shape: TypeAlias = "type | tuple[type, tuple[Shape, ...]]"

_PACKAGE = "schedproof.fast."


def name_of(function: Kernel) -> str:
    return f"{function.__module__}.{function.__qualname__}".removeprefix(_PACKAGE)


def code_objects(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from code_objects(constant)


def globals_of(function: Kernel) -> dict[str, object]:
    """Return the globals that a function reads, builtins aside, in order of first use."""
    scope = function.__globals__
    return {
        step.argval: scope[step.argval]
        for code in code_objects(function.__code__)
        for step in dis.get_instructions(code)
        if step.opname == "LOAD_GLOBAL" and step.argval in scope
    }


def parameter_shapes(function: Kernel) -> tuple[Shape, ...]:
    hints, code = get_type_hints(function), function.__code__
    try:
        return tuple(shape_of(hints.get(name)) for name in code.co_varnames[: code.co_argcount])
    except TypeError as error:
        raise TypeError(f"{name_of(function)}: {error}") from None


def shape_of(annotation: object) -> Shape:
    if annotation is int or annotation is bool:
        return annotation
    if isinstance(annotation, type) and is_workspace(annotation):
        return annotation
    if annotation in (Ints, Costs):
        return list
    if get_origin(annotation) is tuple:
        return tuple, tuple(map(shape_of, get_args(annotation)))
    if isinstance(annotation, type) and hasattr(annotation, "_fields"):
        return annotation, tuple(map(shape_of, get_type_hints(annotation).values()))
    raise TypeError(f"a kernel cannot take {annotation}")


def entry_kernels(solvers: Iterable[object]) -> list[Kernel]:
    """Return the kernels that Python code may call on behalf of some solvers.

    It follows every name in their functions and classes through `fast`, so it may find a kernel
    that a solver never reaches.
    """
    found, waiting = [], list(solvers)
    seen = set(map(id, waiting))
    for value in waiting:
        if isinstance(value, FunctionType) and value in KERNELS:
            found.append(value)
            continue
        for part in _parts(value):
            if id(part) not in seen:
                seen.add(id(part))
                waiting.append(part)
    return list(found)


def _parts(value: object) -> Iterable[object]:
    if isinstance(value, tuple | list):
        return value
    if isinstance(value, dict):
        return value.values()
    if isinstance(value, partial):
        return value.func, *value.args, *value.keywords.values()
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, FunctionType | type) and _is_algorithm(value.__module__):
        if isinstance(value, type):
            return *vars(value).values(), *value.__bases__
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        return *_named_by(value), *cells, *(value.__defaults__ or ())
    wrappers = "__wrapped__", "func"  # of static methods and of caches
    is_wrapper = type(value).__module__ in ("builtins", "functools")
    return [getattr(value, name, None) for name in wrappers if is_wrapper]


def _named_by(function: FunctionType) -> Iterator[object]:
    """Yield the globals of a function, and what it takes from modules or imports for itself."""
    named = list(globals_of(function).values())
    codes = list(code_objects(function.__code__))
    for code in codes:
        for step in dis.get_instructions(code):
            if step.opname == "IMPORT_NAME" and _is_algorithm(step.argval):
                named.append(import_module(step.argval))
    for value in named:
        if not isinstance(value, ModuleType):
            yield value
        elif _is_algorithm(value.__name__):
            yield from (vars(value).get(name) for code in codes for name in code.co_names)


def _is_algorithm(module: str) -> bool:
    return module.startswith(_PACKAGE) and not module.startswith(f"{_PACKAGE}engine")
