"""A second process that fills the cache while this one goes on interpreting.

It reads the names of kernels, and answers with the name of each kernel that it starts to compile
and with an empty line when a request is done. It ends when its input closes, so it cannot outlive
this process, however that ends.
"""

from __future__ import annotations

import atexit
import os
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue
from threading import Condition, Thread

from schedproof.background import python_command, same_imports
from schedproof.fast.engine import cache, notices
from schedproof.fast.engine.anatomy import Kernel

_IDLE_SECONDS = 2
_POLL_SECONDS = 0.05


class Compiler:
    """Hands requests to the process one at a time, from a thread that lives as long as it does."""

    def __init__(self) -> None:
        self._changed = Condition()
        self._waiting = deque[Kernel]()
        self._process: subprocess.Popen[str] | None = None
        self._is_usable = bool(sys.executable) and not getattr(sys, "frozen", False)

    def request(self, kernels: Iterable[Kernel]) -> bool:
        """Have kernels compiled. Return False if that cannot be done beside this process."""
        with self._changed:
            for function in kernels:
                if self._is_usable and not (function in self._waiting or cache.is_cached(function)):
                    self._waiting.append(function)
                    self._changed.notify_all()
            if self._waiting and self._process is None:
                self._start()
            return self._is_usable

    def wait(self, kernels: Sequence[Kernel], should_stop: Callable[[], bool]) -> None:
        """Return once kernels that were requested are done, or have failed, or on `should_stop`."""
        with self._changed:
            while any(function in self._waiting for function in kernels) and not should_stop():
                self._changed.wait(_POLL_SECONDS)

    def stop(self) -> None:
        """Drop the requests and end the process. The kernels that it has finished stay cached."""
        with self._changed:
            process, self._process = self._process, None
            self._waiting.clear()
            self._changed.notify_all()
        if process is not None:
            process.kill()
            process.wait()

    def _start(self) -> None:
        try:
            cache.require_writable()
            self._process = subprocess.Popen(
                python_command(__name__, "serve"),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                text=True,
                env=same_imports(),
                start_new_session=True,  # Ctrl-C is for this process to answer
            )
            Thread(target=self._supervise, args=(self._process,), daemon=True).start()
        except (OSError, RuntimeError):
            self._is_usable = False
            self.stop()

    def _supervise(self, process: subprocess.Popen[str]) -> None:
        with suppress(OSError), process:
            while function := self._next_request(process):
                is_done = _compile_in(process, function)
                with self._changed:
                    if self._process is process and is_done:
                        self._waiting.popleft()
                        self._changed.notify_all()
                    elif self._process is process:
                        self._is_usable = False
                        self.stop()

    def _next_request(self, process: subprocess.Popen[str]) -> Kernel | None:
        with self._changed:
            if not self._waiting:
                notices.send(None)
            self._changed.wait_for(
                lambda: self._waiting or self._process is not process, _IDLE_SECONDS
            )
            if self._process is process and not self._waiting:
                self.stop()
            return self._waiting[0] if self._process is process else None


def _compile_in(process: subprocess.Popen[str], function: Kernel) -> bool:
    assert process.stdin and process.stdout  # noqa: PT018
    with suppress(OSError):
        print(function.__module__, function.__name__, file=process.stdin, flush=True)
        while name := process.stdout.readline().strip():
            notices.send(name)
    return cache.is_cached(function)


def serve() -> None:
    """Be the second process."""
    requests = SimpleQueue[list[str]]()
    answers = os.fdopen(os.dup(1), "w", buffering=1)
    os.dup2(2, 1)  # whatever Numba prints is no answer

    def read() -> None:
        for line in sys.stdin:
            requests.put(line.split())
        os._exit(0)

    def tell(name: str | None) -> None:
        if name is not None:
            print(name, file=answers)

    Thread(target=read, daemon=True).start()
    try:
        from schedproof.fast.engine.compiled import COMPILED

        with notices.listening(tell):
            while True:
                module, name = requests.get()
                COMPILED.compile(getattr(import_module(module), name))
                print(file=answers)
    finally:
        os._exit(1)  # the thread that reads would hold up an orderly exit


COMPILER = Compiler()
atexit.register(COMPILER.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=lambda: Compiler.__init__(COMPILER))
