"""Telling whoever watches that kernels are being compiled, in this process or beside it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

# Gets the name of each kernel as its compilation starts, and None as it ends. Any thread may call.
Listener: TypeAlias = Callable[[str | None], None]

_listeners: list[Listener] = []


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def send(kernel: str | None) -> None:
    for listener in tuple(_listeners):
        listener(kernel)
