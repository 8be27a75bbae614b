"""Other subjects again, where times are thirds and the code sees them multiplied by 3."""

from __future__ import annotations

from functools import partial
from itertools import chain
from types import ModuleType

from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import CHECKER, Part, Subject
from schedproof.proofs.bounded.subjects import (
    bounds,
    certificates,
    cuts,
    delays,
    maximum_cost,
    one_machine,
    parallel,
    proof_trees,
    resource_proofs,
    schedules,
    verdicts,
)


def _in_thirds(part: Part, path: Path, program: Program, jobs: int) -> None:
    path.scale = 3
    part(path, program, jobs)


def _again(name: str, what: str, modules: list[ModuleType], names: str) -> Subject:
    known = {subject.name: subject for subject in chain(*(module.SUBJECTS for module in modules))}
    parts = chain(*(known[own].parts for own in names.split()))
    return Subject(
        name,
        [],
        f"{what}, on times that are thirds",
        [partial(_in_thirds, part) for part in dict.fromkeys(parts)],
        {"accepted": 1} if name.startswith(CHECKER) else {},
    )


SUBJECTS = (
    _again(
        "fractions",
        "seven solvers",
        [one_machine, maximum_cost, parallel, delays],
        "deadlines rpq equal-length max-cost-tables critical-path unit-deadlines delays",
    ),
    _again(
        "checker-fractions",
        "schedules, and most certificates",
        [schedules, certificates, cuts, proof_trees, resource_proofs, bounds, verdicts],
        """
        checker-pieces checker-limits checker-window checker-unit-window checker-job-set
        checker-path checker-two-thresholds checker-front-loads checker-cut checker-lone-job
        checker-delay-tree checker-resource-proof checker-energy
        checker-relaxations checker-bounds
        """,
    ),
)
