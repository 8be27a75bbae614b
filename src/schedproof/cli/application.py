"""Dispatching to a command, and turning errors into exit codes."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from schedproof.cli.display import print_error
from schedproof.cli.exits import Exit, discard_output
from schedproof.cli.shortcut import plain_solve
from schedproof.cli.waiting import explaining_waits
from schedproof.model.errors import SchedproofError, SelfCheckError, UndecidedError


@contextmanager
def exit_codes() -> Iterator[None]:
    """Turn whatever ends a command early into a message and `SystemExit`."""
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
    except SelfCheckError as error:
        print_error(f"this is a bug in schedproof: {error}")
        sys.exit(Exit.OUR_FAULT)
    except SchedproofError as error:
        print_error(str(error))
        sys.exit(Exit.UNDECIDED if isinstance(error, UndecidedError) else Exit.BAD_INPUT)
    except KeyboardInterrupt:
        print_error("interrupted")
        sys.exit(Exit.INTERRUPTED)
    except BrokenPipeError:
        discard_output()
        sys.exit(Exit.CLOSED_PIPE)
    except OSError as error:  # such as a full disk behind standard output
        discard_output()
        print_error(f"{error.filename or 'input or output failed'}: {error.strerror or error}")
        sys.exit(Exit.BAD_INPUT)
    except MemoryError as error:
        error.__traceback__ = None  # which frees what was built so far
        print_error("the input is too large for the memory available")
        sys.exit(Exit.BAD_INPUT)


def _prepare_streams() -> None:
    """Survive a closed stream, and a job name that the terminal's encoding lacks."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line, and leave through `SystemExit`."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    _prepare_streams()
    with exit_codes(), explaining_waits(arguments[0] if arguments else ""):
        if request := plain_solve(arguments):
            from schedproof.cli.solving import solve_file

            sys.exit(solve_file(request))
        from schedproof.cli.dispatch import application

        application(arguments, exit_codes())(arguments, prog_name="schedproof")
