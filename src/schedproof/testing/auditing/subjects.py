"""The program under audit, behind one interface."""

from __future__ import annotations

import json
import os
import re
import signal
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, chdir, closing, contextmanager, nullcontext, suppress
from typing import NoReturn, Protocol

from schedproof.background import python_command
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.functions import Function, call
from schedproof.testing.auditing.plans.reading import takes_rows
from schedproof.testing.auditing.posing.folders import anchored, folder_with
from schedproof.testing.auditing.processes import Child
from schedproof.testing.auditing.replies import BARE_STATUS, data_of
from schedproof.testing.auditing.scope import Scope

_SECONDS_TO_IMPORT = 120
# `{}`, `--in={}` and the like, but not the braces of an inline script.
_PLACEHOLDER = re.compile(r"[^\s(){};]*\{\}")


class Subject(Protocol):
    """`restarts` tells whether the program lives from case to case, until `close` ends it."""

    restarts: bool

    def ask(self, instance: Instance, timeout: float) -> object:
        """Return the reply as JSON-like data, or raise `FaultError`."""

    def close(self) -> None:
        """Stop whatever is running. The next case starts afresh."""


class Command:
    """A program in any language: one process a case, or one that answers line by line."""

    def __init__(
        self,
        words: Sequence[str],
        scope: Scope,
        persistent: bool = False,
        pattern: re.Pattern[str] | None = None,
        file: str | None = None,
    ) -> None:
        self._words = words if file is None else anchored(words, file)
        self._scope, self._pattern, self._file = scope, pattern, file
        self.restarts, self._by_file = persistent, any(map(_PLACEHOLDER.fullmatch, words[1:]))
        self._child: Child | None = None
        if persistent and self._by_file:
            raise InputError("--persistent sends cases to standard input, so leave out {}")
        if persistent and file is not None:
            raise InputError("--file starts the program anew for each case: no --persistent")

    def ask(self, instance: Instance, timeout: float) -> object:
        text = self._scope.written(instance)
        try:
            output = (self._next_line if self.restarts else self._whole_output)(text, timeout)
            try:
                return data_of(output, self._pattern, takes_rows(self._scope.problem))
            except InputError as error:
                fault = FaultError("unreadable_output", str(error))
                fault.output, fault.errors = (
                    output[:2000],
                    self._child.errors if self._child else "",
                )
                raise fault from None
        except FaultError:
            self.close()
            raise
        finally:
            if not self.restarts:
                self.close()

    def close(self) -> None:
        if self._child is not None:
            self._child.stop()
            self._child = None

    def _whole_output(self, text: str, timeout: float) -> str:
        if not self._by_file and self._file is None:
            self._child = Child(self._words)
            return self._child.run(text, timeout)
        name = self._file or f"case.{self._scope.suffix}"
        with folder_with(name, text) as folder:
            path = os.path.join(folder, name)
            words = [
                word[:-2] + path if _PLACEHOLDER.fullmatch(word) else word for word in self._words
            ]
            child = self._child = Child(words, None if self._file is None else folder)
            with closing(self):
                return child.run(text, timeout)

    def _next_line(self, text: str, timeout: float) -> str:
        child = self._child = self._child or Child(self._words)
        pattern = self._pattern
        try:
            if pattern is not None:
                return child.ask(text, timeout, lambda line: _is_reply(line, pattern))
            line = child.ask(text, timeout)
        except FaultError as fault:
            if fault.verdict == "timeout":
                fault.reason += "; does it end each answer with a line break, and flush it?"
            raise
        if child.unread.strip():
            surplus = FaultError("unreadable_output", "it wrote more than one line for one case")
            surplus.output = f"{line}\n{child.unread}"[:2000]
            raise surplus
        return line


def _is_reply(line: str, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.search(line)) or bool(BARE_STATUS.search(line))


class HostedFunction:
    """A Python function in a process of its own, where it can be stopped whatever it does."""

    restarts = True

    def __init__(self, target: str, scope: Scope, file: str | None = None) -> None:
        self._target, self._scope, self._file = target, scope, file
        self._child: Child | None = None

    def ask(self, instance: Instance, timeout: float) -> object:
        child = self._child or self._start()
        try:
            with _case_folder(self._file, self._scope, instance) as folder:
                request = json.dumps([self._scope.to_json(instance), folder])
                reply = json.loads(child.ask(request + "\n", timeout))
        except FaultError:
            self.close()
            raise
        if "data" in reply:
            return reply["data"]
        fault = FaultError(reply["verdict"], reply["reason"])
        fault.errors = reply["errors"]
        raise fault

    def close(self) -> None:
        if self._child is not None:
            self._child.stop()
            self._child = None

    def _start(self) -> Child:
        self._child = Child(python_command(call.__module__, "serve", self._target))
        try:
            refusal = json.loads(self._child.ask("", _SECONDS_TO_IMPORT)).get("refused")
        except FaultError as fault:
            refusal = f"{self._target} cannot be loaded: {fault.reason}"
        if refusal:
            raise InputError(f"--python: {refusal}")
        return self._child


class _AlarmError(BaseException):
    """Not an `Exception`, so that the function's own handlers let it through."""


class LocalFunction:
    """A Python function in this process. On the main thread, a timer interrupts its Python code."""

    restarts = False

    def __init__(self, function: Function, scope: Scope, file: str | None = None) -> None:
        self._function, self._scope, self._file = function, scope, file

    def ask(self, instance: Instance, timeout: float) -> object:
        with (
            _case_folder(self._file, self._scope, instance) as folder,
            nullcontext() if folder is None else chdir(folder),
            suppress(_AlarmError),
            _alarm(timeout),
        ):
            return call(self._function, instance)
        raise FaultError("timeout", f"it was stopped after {timeout:g} s with no answer")

    def close(self) -> None:
        pass


def _case_folder(
    file: str | None, scope: Scope, instance: Instance
) -> AbstractContextManager[str | None]:
    return nullcontext() if file is None else folder_with(file, scope.written(instance))


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    """Borrow the process's one timer, and hand it back with the time that it had left."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    def ring(*_: object) -> NoReturn:
        raise _AlarmError

    handler, started = signal.signal(signal.SIGALRM, ring), time.monotonic()
    left, interval = signal.setitimer(signal.ITIMER_REAL, seconds, 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, signal.SIG_DFL if handler is None else handler)
        if left:
            left = max(1e-6, left - (time.monotonic() - started))
            signal.setitimer(signal.ITIMER_REAL, left, interval)
