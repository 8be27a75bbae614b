"""The exit codes, and ending well when output is no longer wanted."""

import os
import sys
from contextlib import suppress
from enum import IntEnum


class Exit(IntEnum):
    DONE = 0
    WRONG = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    OUR_FAULT = 4
    # As a shell reports SIGINT and SIGPIPE. Neither may pass for a verdict.
    INTERRUPTED = 130
    CLOSED_PIPE = 141


def discard_output() -> None:
    """Point standard output at the null device, so that no later flush fails again."""
    with suppress(OSError, ValueError), open(os.devnull, "wb") as null:
        os.dup2(null.fileno(), sys.stdout.fileno())
