"""The result of `schedproof prove` for one problem, as JSON data."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypedDict

from schedproof.model.clock import Clock
from schedproof.proofs.bounded.explorer import Status
from schedproof.proofs.bounded.proving import CHECKER, Subject, prove
from schedproof.proofs.bounded.sizes import TESTED_JOBS

_BY_WEIGHT = ("refuted", "undecided", "proved")


class SubjectReport(TypedDict):
    name: str
    covers: str
    jobs: int
    paths: int
    status: Status


class Report(TypedDict):
    """`jobs` is the least size among the subjects. `reason` says what is false or left open."""

    problem: str
    jobs: int | None
    paths: int
    status: Status
    reason: str | None
    counterexample: dict[str, object] | None
    subjects: list[SubjectReport]


def report(
    name: str,
    subjects: Sequence[Subject],
    jobs: int | None,
    clock: Clock,
    announce: Callable[[str], None],
) -> Report:
    """Prove each subject in turn, at `jobs` or else at its tested size."""
    if not subjects:
        return Report(
            problem=name,
            jobs=jobs,
            paths=0,
            status="undecided",
            reason="no proof is written for this problem; the checker still verifies each answer",
            counterexample=None,
            subjects=[],
        )
    sizes = [jobs or TESTED_JOBS[subject.name] for subject in subjects]
    runs = []
    for subject, size in zip(subjects, sizes, strict=True):
        announce(f"proving {subject.name} at size {size}")
        runs.append((subject, size, prove(subject, size, clock)))
    worst = min((run[2] for run in runs), key=lambda found: _BY_WEIGHT.index(found.status))
    whole = name == CHECKER or any(subject.name == name for subject in subjects)
    return Report(
        problem=name,
        jobs=min(sizes),
        paths=sum(outcome.paths for _, _, outcome in runs),
        status=worst.status,
        reason=worst.reason
        or (None if whole else "the search around these kernels is not covered"),
        counterexample=worst.counterexample,
        subjects=[
            SubjectReport(
                name=subject.name,
                covers=subject.covers,
                jobs=size,
                paths=outcome.paths,
                status=outcome.status,
            )
            for subject, size, outcome in runs
        ],
    )
