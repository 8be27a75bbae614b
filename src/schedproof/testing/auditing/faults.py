"""The ways in which a case can go wrong."""

from __future__ import annotations

from typing import Literal, TypeAlias

from schedproof.model.errors import SchedproofError
from schedproof.model.schedule import Schedule

Outcome: TypeAlias = Literal[
    "passed",
    "wrong_answer",
    "invalid_schedule",
    "crash",
    "timeout",
    "unreadable_output",
    "unsteady",
    "oracle_error",
    "undecided",
]


class FaultError(SchedproofError):
    """One case failed. `witness` is a schedule that shows it, where ours is not the one."""

    def __init__(self, verdict: Outcome, reason: str, witness: Schedule | None = None) -> None:
        super().__init__(reason)
        self.verdict, self.reason, self.witness = verdict, reason, witness
        self.output = self.errors = ""
