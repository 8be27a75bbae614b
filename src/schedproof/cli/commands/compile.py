"""`schedproof compile`."""

import sys
import time
from collections.abc import Callable
from typing import Annotated

import typer

from schedproof.cli.common import AsJson, print_json
from schedproof.cli.display import counted, print_line, print_table
from schedproof.cli.long_runs import progress_line
from schedproof.model.errors import InputError
from schedproof.model.problems.registry import all_problems, find_problem


def command(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[PROBLEM]...", help="By default all of them.")
    ] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="List the seconds of each kernel.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Fill the cache of compiled kernels, so that no later run compiles.

    Keep the folder that it names in an image or a CI cache. NUMBA_CACHE_DIR moves it, and
    NUMBA_CPU_NAME=generic makes it serve every processor of one architecture.

    Example: schedproof compile rpq cumulative
    """
    from schedproof.catalog.compiling import all_kernels, compile_kernels
    from schedproof.fast.engine import notices
    from schedproof.fast.engine.cache import cache_directory

    chosen = all_problems() if not names else map(find_problem, names)
    problems = list(dict.fromkeys(problem.name for problem in chosen))
    seconds: dict[str, float] = {}
    for number, problem in enumerate(problems, 1):
        place, before = f"[{number}/{len(problems)}] {problem}", len(seconds)
        with progress_line() as show, notices.listening(_Timer(seconds, place, show)):
            try:
                compile_kernels(all_kernels(problem))
            except OSError as error:
                raise InputError(
                    f"{cache_directory()}: cannot be written: {error.strerror or error}; "
                    "set NUMBA_CACHE_DIR to another folder"
                ) from None
        new = list(seconds.values())[before:]
        done = f"{counted(len(new), 'kernel')} in {sum(new):.1f} s" if new else "ready"
        print(f"{place}: {done}", file=sys.stderr if as_json else sys.stdout, flush=True)
    if as_json:
        print_json({"problems": problems, "compiled": [*seconds], "folder": str(cache_directory())})
        return
    if verbose and seconds:
        print_table(["kernel", "seconds"], [[name, f"{s:.1f}"] for name, s in seconds.items()])
    print_line(f"Compiled {counted(len(seconds), 'kernel')} into {cache_directory()}", "bold")


class _Timer:
    """Shows each kernel as it is compiled, and adds up its seconds."""

    def __init__(self, seconds: dict[str, float], place: str, show: Callable[[str], None]) -> None:
        self._seconds, self._place, self._show = seconds, place, show
        self._kernel, self._since = "", 0.0

    def __call__(self, kernel: str | None) -> None:
        if kernel is None:
            spent = time.monotonic() - self._since
            self._seconds[self._kernel] = self._seconds.get(self._kernel, 0) + spent
        else:
            self._kernel, self._since = kernel, time.monotonic()
            self._show(f"{self._place}: {kernel}")
