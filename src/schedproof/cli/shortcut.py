"""Reading an everyday `solve` command line without Typer, which takes longer to load than all else.

Anything unusual or wrong is left to Typer, so help and usage errors have one source.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from schedproof.cli.display import print_note
from schedproof.formats.options import ReadOptions

_SWITCHES = ("--json", "--preemptive", "--explain", "--cross-check")
_VALUES = {
    "--problem": r"[^-].*",
    "--machines": r"[1-9][0-9]{0,17}",
    "--method": r"fast|reference|oracle",
    "--time-limit": r"[0-9]{1,9}(\.[0-9]+)?",
    "--out": r"[^-].*",
    "--gantt": r"[^-].*",
}


class SolveRequest(NamedTuple):
    """The arguments of `schedproof solve`."""

    file: str
    options: ReadOptions
    method: str
    cross_check: bool
    time_limit: float | None
    out: str | None
    gantt: str | None
    explain: bool
    as_json: bool
    steps: int | None = None


def plain_solve(arguments: Sequence[str]) -> SolveRequest | None:
    """Return what Typer would make of the arguments, or None to leave them to it."""
    words, files, given = iter(arguments), [], {}
    if next(words, None) != "solve":
        return None
    for word in words:
        if word in _SWITCHES:
            given[word] = word
        elif word in _VALUES and re.fullmatch(_VALUES[word], value := next(words, "")):
            given[word] = value
        elif word == "-" or not word.startswith("-"):
            files.append(word)
        else:
            return None
    if len(files) != 1:
        return None
    options = ReadOptions(
        given.get("--problem"),
        int(given["--machines"]) if "--machines" in given else None,
        preemptive="--preemptive" in given or None,
        notify=print_note,
    )
    return SolveRequest(
        files[0],
        options,
        given.get("--method", "fast"),
        "--cross-check" in given,
        float(given["--time-limit"]) if "--time-limit" in given else None,
        given.get("--out"),
        given.get("--gantt"),
        "--explain" in given,
        "--json" in given,
    )
