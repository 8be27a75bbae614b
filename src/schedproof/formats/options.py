"""What a caller may add to a file."""

from __future__ import annotations

from typing import NamedTuple

from schedproof.model.numbers import Number


class ReadOptions(NamedTuple):
    """`problem` and `machines` replace what the file says, or supply what it cannot hold.

    `default_problem` serves only where neither `problem` nor the file names one. `delay` is the
    delay of arcs in a file that has none, and `due_factor` sets the common due date of a file
    without one to that share of the total work, rounded down.
    """

    problem: str | None = None
    machines: int | None = None
    default_problem: str | None = None
    delay: Number | None = None
    due_factor: Number | None = None
