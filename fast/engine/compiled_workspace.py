"""A `Workspace` in compiled code: a pointer to one int64 word a field.

The word of an array or of an inner workspace is its address. A call from Python fills the words,
and afterwards copies the integers back. Importing this module loads Numba.
"""

from __future__ import annotations

from array import array
from functools import cache
from typing import Any, TypeAlias, cast

from llvmlite import ir
from numba import types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from schedproof.fast.engine.workspace import Workspace, fields_of, is_workspace, layout

Untyped: TypeAlias = Any  # Numba's and LLVM's own objects

_WORD = ir.IntType(64)


class _WorkspaceType(types.Type):  # type: ignore[misc]
    def __init__(self, workspace: type) -> None:
        self.workspace = workspace
        super().__init__(f"{workspace.__module__}.{layout(workspace)}")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.workspace.__name__, ()

    def field(self, name: str) -> Untyped:
        kind = fields_of(self.workspace)[name]
        if is_workspace(kind):
            return workspace_type(kind)
        return types.int64 if kind is int else types.CPointer(types.int64)

    def word(self, builder: Untyped, words: Untyped, name: str) -> Untyped:
        return builder.gep(words, [_WORD(list(fields_of(self.workspace)).index(name))])


@cache
def workspace_type(workspace: type) -> Untyped:
    return _WorkspaceType(workspace)


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Untyped, kind: Untyped) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = _WorkspaceType

    def generic_resolve(self, kind: _WorkspaceType, name: str) -> Untyped:
        return kind.field(name) if name in fields_of(kind.workspace) else None


def _get(context: Untyped, builder: Untyped, kind: Untyped, words: Untyped, name: str) -> Untyped:
    word = builder.load(kind.word(builder, words, name))
    return word if kind.field(name) == types.int64 else builder.inttoptr(word, _WORD.as_pointer())


def _set(context: Untyped, builder: Untyped, call: Untyped, values: Untyped, name: str) -> None:
    kind, given = call.args
    if kind.field(name) != types.int64:
        raise TypeError(f"a kernel cannot replace the array {name}")
    value = context.cast(builder, values[1], given, types.int64)
    builder.store(value, kind.word(builder, values[0], name))


class _Words:
    """A workspace's words for the length of one call."""

    address: int

    def __init__(self, workspace: Workspace) -> None:
        self._kinds = fields_of(cast("type", type(workspace)))
        self._workspace, self._inner, self._words = workspace, list[_Words](), array("q")
        for name in self._kinds:
            value = getattr(workspace, name)
            if isinstance(value, array) and value.typecode == "q":
                value = value.buffer_info()[0]
            elif isinstance(value, Workspace):
                self._inner.append(_Words(value))
                value = self._inner[-1].address
            self._words.append(value)
        self.address = self._words.buffer_info()[0]

    def copy_back(self) -> None:
        for (name, kind), word in zip(self._kinds.items(), self._words, strict=True):
            if kind is int:
                setattr(self._workspace, name, word)
        for inner in self._inner:
            inner.copy_back()


def _unbox(kind: Untyped, workspace: Untyped, call: Untyped) -> Untyped:
    python, builder = call.pyapi, call.builder
    slot = builder.alloca(_WORD.as_pointer())
    maker = python.unserialize(python.serialize_object(_Words))
    words = python.call_function_objargs(maker, [workspace])
    python.decref(maker)
    failed = builder.icmp_unsigned("==", words, words.type(None))
    with builder.if_then(builder.not_(failed)):
        address = python.object_getattr_string(words, "address")
        builder.store(builder.inttoptr(python.long_as_longlong(address), slot.type.pointee), slot)
        python.decref(address)

    def finish() -> None:
        with builder.if_then(builder.not_(failed)):
            with python.err_push(keep_new=True):
                python.decref(python.call_method(words, "copy_back"))
            python.decref(words)

    return NativeValue(builder.load(slot), is_error=failed, cleanup=finish)


register_model(_WorkspaceType)(_Model)
infer_getattr(_Attributes)
lower_getattr_generic(_WorkspaceType)(_get)
lower_setattr_generic(_WorkspaceType)(_set)
unbox(_WorkspaceType)(_unbox)
typeof_impl.register(Workspace)(
    lambda workspace, context: workspace_type(cast("type", type(workspace)))
)
