"""Putting a symbolic certificate before the checker."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from schedproof.model.numbers import Number
from schedproof.model.problems.definition import Problem
from schedproof.proofs.bounded.answers import finite
from schedproof.proofs.bounded.costs import Curve
from schedproof.proofs.bounded.explorer import Arithmetic
from schedproof.proofs.bounded.inputs import Data, any_rows, draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import CHECKER, Part, Subject
from schedproof.proofs.bounded.rivals import require_unbeaten


def any_half(path: Path, name: str) -> Number:
    """Return any time on the data's grid or halfway between. Z3 stalls on rounding a real one."""
    return path.integer(f"twice {name}") * Fraction(1, 2 * path.scale)


def any_of_problem(
    path: Path, program: Program, problem: Problem, jobs: int, **given: object
) -> Data:
    """Any instance of a problem, with constant costs, and by default on at most two machines."""
    fields, environment = problem.fields, problem.parsed.environment
    settings: dict[str, object] = {"machines": 1 if environment in ("1", "pinf") else 2}
    fixed: dict[str, Sequence[object]] = {}
    if "speeds" in fields:
        settings["speeds"] = 1, 2
    if "durations" in fields:
        fixed["durations"] = any_rows(path, jobs)
    if "cost" in fields:
        fixed["cost"] = [Curve([(0, 0)])] * jobs
    # The limits on a horizon of slots are lifted, as they would make it plain.
    validated = problem.name != "slotted-position"
    return draw(
        path,
        program,
        problem.name,
        jobs,
        fixed=fixed,
        settings=settings | given,
        validated=validated,
    )


def written(bound: Number | None) -> object:
    return "inf" if bound is None else bound


def certificate_of(path: Path, program: Program, **fields: object) -> object:
    certificate = program["model.certificate"].Certificate(fields)
    path.exhibit("certificate", lambda: _as_json(certificate))
    return certificate


def _as_json(value: object) -> object:
    """Unwrap a certificate, and any inside it."""
    if isinstance(value, Mapping):
        return {name: _as_json(field) for name, field in value.items()}
    return value


def unless_rejected(path: Path, program: Program, judge: Callable[[], object]) -> object | None:
    """Return what a function of the checker does, or None if it rejects."""
    try:
        result = judge()
    except program["checker.evidence"].RejectionError:
        path.reach("rejected")
        return None
    path.reach("accepted")
    return result


def accepted(path: Path, program: Program, data: Data, **fields: object) -> object | None:
    """Return the bound that the checker reads from a certificate, or None if it rejects it."""
    certificate, read = (
        certificate_of(path, program, **fields),
        program["checker.answers"].certified_bound,
    )
    return unless_rejected(path, program, lambda: read(data.instance, certificate).bound)


def require_unbeatable(
    path: Path, program: Program, data: Data, bound: object | None, whole: bool = False
) -> None:
    """Require that no schedule beats the bound that the checker gave, if it gave one."""
    if bound is not None and bound != -program["model.numbers"].INFINITY:
        claim = "no schedule beats the certificate"
        require_unbeaten(path, data, finite(program, bound), claim, whole)


def require_sound(path: Path, program: Program, data: Data, **fields: object) -> None:
    require_unbeatable(path, program, data, accepted(path, program, data, **fields))


def soundness(
    kind: str,
    covers: str,
    *parts: Part,
    reaches: Mapping[str, int] | None = None,
    arithmetic: Arithmetic = "linear",
) -> Subject:
    """Unless `reaches` says from which size on, some certificate must be accepted at every size."""
    covers = f"no schedule beats an accepted {covers}"
    return Subject(
        f"checker-{kind}", [CHECKER], covers, parts, {"accepted": 1, **(reaches or {})}, arithmetic
    )
