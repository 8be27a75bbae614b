"""Z3 in a process of its own. It can crash on a false goal, which must only count as no proof."""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import sys
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread

from schedproof.background import python_command, same_imports

_READY = "ready\n"


class Z3Process:
    """Starts at the first question, and again after one that got no answer.

    Invariant: between two questions, the process has no question and its output is empty.
    """

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None

    def ask(self, script: str, settings: dict[str, int]) -> str:
        """Return `sat`, `unsat` or `unknown` for a text in SMT-LIB, or nothing if Z3 crashed."""
        answer = ""
        try:
            process = self._process or self._start()
            assert process.stdin and process.stdout  # noqa: PT018
            with suppress(BrokenPipeError):
                print(json.dumps([script, settings]), file=process.stdin, flush=True)
                answer = process.stdout.readline().strip()
        finally:
            if not answer:
                self.stop()
        if answer not in ("sat", "unsat", "unknown", ""):
            self.stop()
            raise RuntimeError(f"Z3 refuses a goal: {answer}")
        return answer

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with suppress(OSError), process:
                process.kill()

    def _start(self) -> subprocess.Popen[str]:
        self._process = process = subprocess.Popen(
            python_command(__name__, "serve"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=same_imports(),
            start_new_session=True,  # Ctrl-C is for this process to answer
        )
        if process.stdout is None or process.stdout.readline() != _READY:
            raise RuntimeError("the process for Z3 did not start")
        return process


def serve() -> None:
    """Answer each line with a line, in a new context. End at once when the input closes."""
    import z3

    questions = SimpleQueue[str]()

    def read() -> None:
        for line in sys.stdin:
            questions.put(line)
        os._exit(0)

    Thread(target=read, daemon=True).start()
    print(_READY, end="", flush=True)
    while True:
        script, settings = json.loads(questions.get())
        try:
            solver = z3.SimpleSolver(ctx=z3.Context())
            solver.set(**settings)
            solver.from_string(script)
            answer = str(solver.check())
        except z3.Z3Exception as error:
            answer = repr(error)
        print(answer, flush=True)


Z3 = Z3Process()
atexit.register(Z3.stop)
