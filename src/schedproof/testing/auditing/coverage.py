"""What a search tried, and how to try more."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from schedproof.testing.auditing.outcomes.recognising import Outcome

_STAGES = {
    "saved": "saved from earlier failures",
    "known": "known to be hard",
    "grid": "from exhaustive grids",
    "small": "small and aimed",
    "large": "large",
    "corpus": "from the corpus",
}


@dataclass(frozen=True)
class Coverage:
    """What a search tried.

    Attributes:
        stages: The cases that were decided, by their source.
        outcomes: Each outcome that matters, how many cases had it, and the option that it needs.
        wider: The options that would bring other kinds of case.
    """

    stages: Mapping[str, int]
    grids: Sequence[str]
    most_jobs: int
    substantial: int
    unsettled: int
    unanswered: int
    most_operations: int = 0
    outcomes: Sequence[tuple[Outcome, int, str]] = ()
    wider: Sequence[str] = ()


def coverage_lines(coverage: Coverage, expect: str, limits: str) -> list[str]:
    lines = [f"{count:>8} {_STAGES[stage]}" for stage, count in coverage.stages.items()]
    if coverage.grids:
        lines.append(f"Whole grids: {'; '.join(coverage.grids)}.")
    size = f"{coverage.most_jobs} jobs"
    if coverage.most_operations > coverage.most_jobs:
        size += f", and the most operations were {coverage.most_operations}"
    lines.append(f"The largest case had {size}.")
    if expect == "windows":
        lines.append(f"The program raised a head or a tail in {coverage.substantial} cases.")
    elif expect != "lower-bound":
        lines.append(f"A schedule or an order was given, and checked, in {coverage.substantial}.")
    if coverage.unsettled:
        lines.append(f"Not counted: {coverage.unsettled} that we could not settle in time.")
    if coverage.unanswered:
        lines.append(f"Not counted: {coverage.unanswered} that the program answered with unknown.")
    if coverage.outcomes:
        lines.append("Outcomes met:")
    for outcome, count, needs in coverage.outcomes:
        lines.append(f"{count:>8} {outcome}" + f" (needs {needs})" * bool(needs and not count))
    lines += [limits] * bool(limits)
    if coverage.wider:
        lines.append(f"To widen the audit, add what the program allows: {' '.join(coverage.wider)}")
    return lines
