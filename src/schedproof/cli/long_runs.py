"""What the commands that run for minutes share: a line of progress, and a clean stop."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Yield a function that sets the line. It shows only where standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("starting", total=None)
        yield lambda words: progress.update(task, description=words)


def until_interrupted(work: Callable[[], None]) -> bool:
    """Do the work, and return whether Ctrl-C, a hang-up or a request to terminate cut it short."""

    def interrupt(*_: object) -> NoReturn:
        raise KeyboardInterrupt

    stops = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    stops = [stop for stop in stops if signal.getsignal(stop) == signal.SIG_DFL]
    if threading.current_thread() != threading.main_thread():
        stops = []
    try:
        for stop in stops:
            signal.signal(stop, interrupt)
        work()
    except KeyboardInterrupt:
        return True
    finally:
        for stop in stops:
            signal.signal(stop, signal.SIG_DFL)
    return False
