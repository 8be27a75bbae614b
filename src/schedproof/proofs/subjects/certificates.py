"""No feasible schedule beats a certificate that the checker accepts.

Each subject gives `certified_bound` every certificate of one kind, with any real numbers in it.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, permutations, product

from schedproof.model.numbers import Number
from schedproof.proofs.answers import finite
from schedproof.proofs.costs import any_functions
from schedproof.proofs.definition import any_rival, require_unbeaten
from schedproof.proofs.explorer import Arithmetic
from schedproof.proofs.formulas import all_of, both, negate
from schedproof.proofs.inputs import Data, draw
from schedproof.proofs.paths import Path
from schedproof.proofs.program import Program
from schedproof.proofs.proving import CHECKER, Part, Subject
from schedproof.proofs.subjects.maximum_cost import with_costs
from schedproof.proofs.subjects.resources import DEMANDS, on_resource
from schedproof.proofs.windows import any_window, window_holds, window_is_sound

# For each rule of a proof tree, how many jobs and how many times a step names.
_STEPS = {
    "overload": (0, 2),
    "split": (1, 2),
    "after": (1, 3),
    "before": (1, 3),
    "order": (2, 0),
    "follows": (1, 2),
    "precedes": (1, 2),
    "empty": (1, 0),
}
_RESOURCE_RULES = ("overload", "energy", "first", "beside", "split", "wait", "idle")


def _accepted(path: Path, program: Program, data: Data, **fields: object) -> object | None:
    """Return the bound that the checker reads from a certificate, or None if it refuses."""
    certificate = program["model.certificate"].Certificate(fields)
    path.exhibit("certificate", lambda: dict(certificate))
    try:
        bound: object = program["checker.answers"].certified_bound(data.instance, certificate).bound
    except program["checker.evidence"].RejectionError:
        path.reach("rejected")
        return None
    path.reach("accepted")
    return bound


def _require_sound(path: Path, program: Program, data: Data, **fields: object) -> None:
    bound = _accepted(path, program, data, **fields)
    if bound is not None:
        require_unbeaten(path, data, finite(program, bound), "no schedule beats the certificate")


def _written(bound: Number | None) -> object:
    return "inf" if bound is None else bound


def _window(path: Path, program: Program, jobs: int) -> None:
    """The checker's rule is `window_holds`, to which the solvers' windows are held."""
    data = draw(path, program, "preemptive-deadlines", jobs)
    start, end, bound = any_window(path)
    read = _accepted(
        path, program, data, kind="window", start=start, end=end, bound=_written(bound)
    )
    holds = path.once("holds", lambda: window_holds(data, start, end, bound))
    if read is None:
        return path.require("a window that holds is accepted", negate(holds))
    path.require("an accepted window holds", holds)
    stated = program["model.numbers"].INFINITY if bound is None else bound
    return path.require("a window proves the bound that it states", read == stated)


def _unit_window(path: Path, program: Program, jobs: int) -> None:
    machines = path.choose("machines", range(1, jobs + 1))
    data = draw(path, program, "unit-deadlines", jobs, settings={"machines": machines})
    start, end, bound = any_window(path)
    _require_sound(path, program, data, kind="window", start=start, end=end, bound=_written(bound))


def _listed(problem: str, kind: str, path: Path, program: Program, jobs: int) -> None:
    data = with_costs(path, program, problem, any_functions(path, jobs))
    arrange = permutations if kind == "path" else combinations
    lists = (names for size in data.jobs for names in arrange(data.instance.ids, size + 1))
    fields: dict[str, object] = {"jobs": path.choose("listed", lists)}
    if kind == "slots":
        fields["end"] = path.rational("end")
    _require_sound(path, program, data, kind=kind, **fields)


def _layers(problem: str, path: Path, program: Program, jobs: int) -> None:
    data = draw(path, program, problem, jobs)
    numberings = (
        numbers
        for numbers in product(range(jobs + 1), repeat=jobs)
        if {0, *numbers} == set(range(max(numbers) + 1))
    )
    layer = path.choose("layers", numberings)
    layers = [
        [name for name, own in zip(data.instance.ids, layer, strict=True) if own == number]
        for number in range(1, max(layer) + 1)
    ]
    _require_sound(path, program, data, kind="layers", layers=layers)


def _two_thresholds(path: Path, program: Program, jobs: int) -> None:
    data = draw(path, program, "rpq", jobs)
    tails = [path.rational("low"), path.rational("high")]
    _require_sound(path, program, data, kind="two-thresholds", tails=tails)


def _proof_tree(
    problem: str, shapes: Sequence[str], path: Path, program: Program, jobs: int
) -> None:
    """Its numbers are halves of integers, as Z3 stalls on real ones beside a rounded bound.

    Infinities only enter the first windows, so they are tried with the proofs of one step.
    """
    rules, half = path.choose("rules", shapes).split(), Fraction(1, 2)
    bound: Number | None = path.integer("twice the bound") * half
    fixed, steps = {}, []
    if len(rules) == 1:
        bound = path.choose("bound", (bound, None))
    else:
        limits = ("tail", "deadline") if problem == "rpq-deadlines" else ("tail",)
        fixed = {name: [path.integer(f"{name}{job}") for job in range(jobs)] for name in limits}
    data = draw(path, program, problem, jobs, fixed=fixed)
    for number, rule in enumerate(rules):
        named, timed = _STEPS[rule]
        names = [path.choose(f"job{number}_{place}", data.instance.ids) for place in range(named)]
        times = [path.integer(f"twice time{number}_{place}") * half for place in range(timed)]
        steps.append([rule, *names, *times])
    read = _accepted(path, program, data, kind="proof-tree", bound=_written(bound), steps=steps)
    if read is not None:
        claim = "no schedule beats the certificate"
        require_unbeaten(path, data, finite(program, read), claim, whole=True)


def _resource_steps(path: Path, data: Data) -> list[list[object]]:
    """Any proof of one rule, with whole times as the checker demands."""
    rule = path.choose("rule", _RESOURCE_RULES)
    where = [0, path.choose("machines", (0, 1)), path.integer("a"), path.integer("b")]
    if rule == "overload":
        return [[rule, *where]]
    side, job = path.choose("side", ("from", "by")), path.choose("job", data.instance.ids)
    step: list[object] = [rule, side, job, path.integer("time")]
    empty: list[object] = ["empty", job]
    if rule in ("wait", "idle"):
        since = [path.integer("since")] if rule == "wait" else []
        return [["shift", side, list(data.instance.ids)], [*step, *since], empty]
    return [step, empty, empty] if rule == "split" else [[*step, *where], empty]


def _resource_proof(path: Path, program: Program, jobs: int) -> None:
    data = on_resource(path, program, jobs, DEMANDS[:1])
    steps, bound = _resource_steps(path, data), path.integer("bound")
    if _accepted(path, program, data, kind="resource-proof", bound=bound, steps=steps) is not None:
        require_unbeaten(path, data, bound, "no schedule beats the certificate", whole=True)


def _energy(path: Path, program: Program, jobs: int) -> None:
    data = on_resource(path, program, jobs, [(2, (1, 2, 3))])
    halves = {name: path.integer(f"twice {name}") * Fraction(1, 2) for name in ("head", "tail")}
    certificates: list[dict[str, object]] = [
        {"kind": "energy", "resource": 0, "machines": count, **halves} for count in (0, 1)
    ]
    for name in data.instance.ids:
        certificates.append({"kind": "single-job", "job": name})
        certificates.append({"kind": "excess-demand", "job": name, "resource": 0})
    read = _accepted(path, program, data, **path.choose("certificate", certificates))
    if read is not None:
        claim = "no schedule beats the certificate"
        require_unbeaten(path, data, finite(program, read), claim, whole=True)


def _rounding_down(problem: str, path: Path, program: Program, jobs: int) -> None:
    """A schedule stays feasible when its times are rounded down, so whole times are enough."""
    if problem == "cumulative":
        data = on_resource(path, program, jobs, DEMANDS[:1])
    else:
        data = draw(path, program, problem, jobs)
    possible, times = any_rival(path, data)
    rounded, whole_times = any_rival(path, data, whole=True)
    pairs = zip(chain(*times), chain(*whole_times), strict=True)
    path.assume(both(possible, all_of(both(low <= time, time < low + 1) for time, low in pairs)))
    path.require("rounding down keeps a schedule feasible", rounded)


def _subject(kind: str, covers: str, *parts: Part, arithmetic: Arithmetic = "linear") -> Subject:
    covers = f"no schedule beats an accepted {covers}"
    return Subject(f"checker-{kind}", [CHECKER], covers, parts, {"accepted": 2}, arithmetic)


_TREES = ("overload", "after overload", "before overload", "split overload overload")
_DELAY_TREES = ("overload", "empty", "follows empty", "precedes empty", "order empty empty")

SUBJECTS = (
    _subject(
        "window",
        "window on one machine",
        _window,
        partial(window_is_sound, "preemptive-deadlines"),
    ),
    _subject(
        "job-set",
        "job set, on one machine or of unit jobs",
        partial(_listed, "preemptive-max-cost", "job-set"),
        partial(_listed, "unit-max-cost", "job-set"),
    ),
    _subject("path", "path", partial(_listed, "critical-path", "path")),
    _subject("slots", "count of slots", partial(_listed, "uniform-unit", "slots")),
    _subject("unit-window", "window of unit jobs, on 1 to n machines", _unit_window),
    _subject(
        "layers",
        "chain of layers",
        partial(_layers, "unit-delays"),
        partial(_layers, "preemptive-unit-delays"),
    ),
    _subject("two-thresholds", "pair of thresholds", _two_thresholds, arithmetic="integer"),
    _subject(
        "proof-tree",
        "proof tree of at most one inference and its overloads",
        partial(_proof_tree, "rpq-deadlines", _TREES),
        partial(_rounding_down, "rpq-deadlines"),
        arithmetic="integer",
    ),
    _subject(
        "delay-tree",
        "proof tree of at most one inference along the arcs",
        partial(_proof_tree, "delays", _DELAY_TREES),
        partial(_rounding_down, "delays"),
    ),
    _subject(
        "energy",
        "energy, single job or excess demand, on a capacity of 2",
        _energy,
        partial(_rounding_down, "cumulative"),
    ),
    _subject("resource-proof", "resource proof of one rule, on a capacity of 2", _resource_proof),
)
