"""The subjects of proof, and proving them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import TypeAlias

from schedproof.loading import modules
from schedproof.model.clock import Clock
from schedproof.model.problems.registry import find_problem
from schedproof.proofs.bounded.explorer import Arithmetic, Outcome, explore
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Edit, Program

Part: TypeAlias = Callable[[Path, Program, int], None]

CHECKER = "checker"


@dataclass(frozen=True)
class Subject:
    """A statement about shipped code, for any number of jobs.

    Attributes:
        name: The problem's name if the subject is its `solve`.
        problems: The problems that `prove` runs it for, or `CHECKER`.
        covers: What is run, and on which inputs.
        parts: Scenarios that together amount to the statement. The last argument is the jobs.
        reaches: Labels that some path must carry, each from some number of jobs on.
        arithmetic: Which of Z3's procedures suits the subject.
    """

    name: str
    problems: Sequence[str]
    covers: str
    parts: Sequence[Part]
    reaches: Mapping[str, int] = field(default_factory=dict)
    arithmetic: Arithmetic = "linear"


@cache
def all_subjects() -> dict[str, Subject]:
    families = modules("schedproof.proofs.bounded.subjects")
    return {subject.name: subject for family in families for subject in family.SUBJECTS}


def subjects_of(name: str) -> tuple[str, list[Subject]]:
    """Resolve a problem, a subject or `CHECKER` to its usual name and its subjects, if any."""
    subjects = all_subjects()
    if name in subjects and name not in subjects[name].problems:
        return name, [subjects[name]]
    name = name if name == CHECKER else find_problem(name).name
    return name, [subject for subject in subjects.values() if name in subject.problems]


def prove(subject: Subject, jobs: int, clock: Clock, edits: Sequence[Edit] = ()) -> Outcome:
    """Prove a subject for every instance of this many jobs, with any faults planted first."""
    if clock.expired():
        return Outcome("undecided", reason="the time limit passed")
    program, whole = Program(edits), Outcome()
    for part in subject.parts:
        outcome = explore(partial(_run, part, program, jobs), clock, subject.arithmetic)
        if outcome.status == "undecided" and outcome.suspect:
            # A broken contract need not show on the first instance. The uncut code may yield one.
            uncut = partial(_run, part, Program(edits, cut=False), jobs)
            retried = explore(uncut, clock, subject.arithmetic)
            outcome = retried if retried.status == "refuted" else outcome
        outcome.paths += whole.paths
        outcome.reached += whole.reached
        whole = outcome
        if whole.status != "proved":
            return whole
    for label, least in subject.reaches.items():
        if jobs >= least and not whole.reached[label]:
            whole.status, whole.reason = "undecided", f"no path is of the kind {label!r}"
    return whole


def _run(part: Part, program: Program, jobs: int, path: Path) -> None:
    program.begin(path)
    part(path, program, jobs)
