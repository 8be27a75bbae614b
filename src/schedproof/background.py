"""Work beside the main thread: a thread that lives as long as a block, or a second process."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread


@contextmanager
def beside(work: Callable[[Event], None]) -> Iterator[None]:
    """Run `work` in a thread. Its event is set when the block ends, and the thread is awaited."""
    finished = Event()
    thread = Thread(target=work, args=(finished,), daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


def python_command(module: str, function: str, *arguments: str) -> list[str]:
    """Return a command that calls one of our functions in this interpreter."""
    program = f"import sys; from {module} import {function}; {function}(*sys.argv[1:])"
    return [sys.executable, "-P", "-c", program, *arguments]


def same_imports() -> dict[str, str]:
    """Return an environment in which a second process imports what this one does."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
