"""Running the project's own tests against one mutant, in a forked child of a warm process."""

from __future__ import annotations

import os
import resource
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Collection, Sequence
from types import FrameType
from typing import Any, NamedTuple, TypeAlias

import pytest
from fixtures import runnable
from mutants import Mutant, apply, digest, forget_results

Place: TypeAlias = tuple[str, str | int]

_PACKAGE = "schedproof."
_MEMORY = 2 * 2**30
_SLOWDOWN, _GRACE_SECONDS = 10, 0.05


class Test(NamedTuple):
    """A test that passes, and its CPU time when warm.

    `reaches` has the (module, unit) pairs that it calls, and the (module, line) pairs that it runs.
    """

    name: str
    version: str
    run: Callable[[], object]
    seconds: float
    reaches: frozenset[Place]


class _Collector:
    def __init__(self) -> None:
        self.items: list[pytest.Function] = []

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        self.items = [item for item in session.items if isinstance(item, pytest.Function)]


def load_tests(files: Sequence[str], select: str, traced: Collection[str] = ()) -> list[Test]:
    """Collect the tests that can run without pytest, and see each of them pass."""
    collector, tests = _Collector(), []
    options = ["--collect-only", "--assert=plain", "-p", "no:terminal", "-o", "addopts="]
    if pytest.main(
        [*options, "--import-mode=importlib", "-k", select, *files], plugins=[collector]
    ):
        raise SystemExit(f"pytest cannot collect {' '.join(files)}")
    versions = {item.path: digest(item.path.read_text()) for item in collector.items}
    for item in collector.items:
        if (run := runnable(item, with_fixtures=bool(traced))) is not None:
            tests.append(measured(item.nodeid, versions[item.path], run, traced))
    return tests


def measured(name: str, version: str, run: Callable[[], object], traced: Collection[str]) -> Test:
    """Run a test twice: for what it reaches, and timed."""
    reached, began = reached_by(run, traced), time.process_time()
    run()
    return Test(name, version, run, time.process_time() - began, reached)


def reached_by(run: Callable[[], object], traced: Collection[str]) -> frozenset[Place]:
    """Return the functions that are called, or of `traced` modules the functions and lines."""
    reached: set[Place] = set()

    def on_line(frame: FrameType, event: str, argument: object) -> Any:  # a tracer returns one
        reached.add((frame.f_globals["__name__"][len(_PACKAGE) :], frame.f_lineno))
        return on_line

    def on_call(frame: FrameType, event: str, argument: object) -> Any:
        module = frame.f_globals.get("__name__", "").removeprefix(_PACKAGE)
        if not traced or module in traced:
            reached.add((module, frame.f_code.co_qualname))
        return on_line if module in traced else None

    if "model.problems.notation" in traced or "model.problems.registry" in traced:
        forget_results()
    sys.settrace(on_call)
    threading.settrace(on_call)
    try:
        run()
    finally:
        sys.settrace(None)
        threading.settrace(None)
    return frozenset(reached)


def first_failure(mutant: Mutant, tests: Sequence[Test]) -> tuple[str, str]:
    """Return the outcome and the test that decided it.

    The outcome is `killed`, `timeout` (ten times the test's CPU time), `survived`, or `invalid`
    for a mutant that does not compile.
    """
    reader, writer = os.pipe()
    child = os.fork()
    if child == 0:
        code = 1
        try:
            code = _run(mutant, tests, writer)
        finally:
            os._exit(code)
    os.close(writer)
    with os.fdopen(reader, "rb") as pipe:
        begun = len(pipe.read())
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    outcomes = {0: "survived", 1: "killed", 2: "invalid", -signal.SIGPROF: "timeout"}
    outcomes[-signal.SIGABRT] = "killed"  # how the reader of workbooks runs out of memory
    if code not in outcomes:
        raise SystemExit(f"the test process ended with {code} on {mutant.mutated}")
    return outcomes[code], tests[begun - 1].name if code and begun else ""


def require_control_to_survive(mutant: Mutant, tests: Sequence[Test]) -> None:
    """Put a unit's unchanged source through the trial, since a kill must be the mutant's own."""
    outcome, test = first_failure(mutant._replace(source=mutant.original), tests)
    if outcome != "survived":
        raise SystemExit(f"{mutant.module}.{mutant.unit}, unchanged: {outcome} in {test}")


def _run(mutant: Mutant, tests: Sequence[Test], progress: int) -> int:
    warnings.simplefilter("ignore")
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        apply(mutant)
    except SyntaxError:
        return 2
    for test in tests:
        os.write(progress, b".")
        # The signal's default action also ends arithmetic that never returns to Python.
        signal.setitimer(signal.ITIMER_PROF, _SLOWDOWN * test.seconds + _GRACE_SECONDS)
        test.run()
    return 0
