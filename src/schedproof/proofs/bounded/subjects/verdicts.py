"""Valid bounds and tightened windows claim no more than their certificates show."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial, reduce
from itertools import chain
from math import ceil, lcm
from types import SimpleNamespace
from typing import cast

from schedproof.model.numbers import Extended, Number
from schedproof.model.problems.registry import all_problems
from schedproof.proofs.bounded.answers import finite
from schedproof.proofs.bounded.definition import Span, costs, is_below
from schedproof.proofs.bounded.formulas import all_of, any_of, both, implies, negate
from schedproof.proofs.bounded.inputs import Data, draw
from schedproof.proofs.bounded.judging import (
    any_half,
    any_of_problem,
    certificate_of,
    unless_rejected,
)
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import CHECKER, Subject
from schedproof.proofs.bounded.rivals import (
    any_rival,
    any_spans,
    shifted_left,
    unbroken,
)
from schedproof.proofs.bounded.terms import larger, smaller

_MODULE = "checker.bounds"


def _any_extended(path: Path, program: Program, name: str) -> Extended:
    infinity = program["model.numbers"].INFINITY
    return cast("Extended", path.choose(name, (any_half(path, name), infinity, -infinity)))


def _bounds_verdict(path: Path, program: Program, jobs: int) -> None:
    """With any result in place of each certificate's. Only a bound without preemption rounds up."""
    problem = path.choose("problem", ("rpq", "preemptive-rpq"))
    data, names = draw(path, program, problem, jobs), "ab"[: path.choose("bounds", range(3))]
    stated, proved = (
        {name: _any_extended(path, program, f"{word} {name}") for name in names}
        for word in ("stated", "proved")
    )
    best = _any_extended(path, program, "best")
    path.exhibit("stated, proved and best", lambda: repr((stated, proved, best)))
    bounds = SimpleNamespace(bound=best, bounds=stated, certificates={name: name for name in names})
    proof = program["checker.evidence"].Proof
    with program.replacing(_MODULE, "lower_bound", lambda _, name: proof(proved[name], "")):
        judge = partial(program[_MODULE].verify_bounds, data.instance, bounds)
        if unless_rejected(path, program, judge) is None:
            return
    path.require("each bound is proved", all_of(stated[name] <= proved[name] for name in names))
    reached = [-program["model.numbers"].INFINITY, *proved.values()]
    if problem == "rpq":
        numbers = [finite(program, time) for time in reached]
        reached += [
            ceil(time * data.scale) * Fraction(1, data.scale)
            for time in numbers
            if time is not None
        ]
    path.require("the best bound is proved", any_of(best <= time for time in reached))


def _only_unbroken(path: Path, program: Program, jobs: int) -> None:
    """Steps on a grid are heard only of the problems for which they are proved."""
    problem, module = path.choose("problem", all_problems()), program[_MODULE]
    instance = any_of_problem(path, program, problem, 1).instance
    proof, steps = (
        certificate_of(path, program, kind=kind, steps=[])
        for kind in ("resource-proof", "adjustments")
    )
    tightening = SimpleNamespace(status="infeasible", jobs=(), certificate=steps)
    judges = (
        partial(module.lower_bound, instance, proof),
        partial(module.verify_tightening, instance, tightening, 0),
    )
    with (
        program.replacing(_MODULE, "resource_proof", lambda *_: "heard"),
        program.replacing(_MODULE, "Replay", lambda *_: SimpleNamespace(run=lambda steps: True)),
    ):
        heard = unless_rejected(path, program, path.choose("judge", judges)) is not None
    proved = problem.name in ("rpq", "rpq-deadlines", "parallel-rpq", "cumulative")
    path.require("steps on a grid need jobs without preemption", not heard or proved)


def _rounding(path: Path, program: Program, jobs: int) -> None:
    """Rounding all times down, or all up, keeps a schedule feasible and within a whole bound."""
    data, upper = draw(path, program, "rpq-deadlines", jobs), path.integer("upper")
    (possible, times), (rounded, whole) = any_rival(path, data), any_rival(path, data, whole=True)
    sign, pairs = path.choose("sign", (1, -1)), zip(chain(*times), chain(*whole), strict=True)
    gaps = [sign * (time - near) * data.scale for time, near in pairs]
    path.assume(
        both(possible, _meets(data, times, upper), all_of(both(gap >= 0, gap < 1) for gap in gaps))
    )
    path.require("rounding keeps a schedule feasible", both(rounded, _meets(data, whole, upper)))


def _meets(data: Data, times: Sequence[Span], upper: Number) -> bool:
    rows = zip(data.counted, costs(data, times), strict=True)
    return all_of(implies(counts, cost <= upper) for counts, cost in rows)


def _drawn_in(data: Data, times: Sequence[Span], upper: Number) -> list[Span]:
    """Run the jobs that end after every limit one after another."""
    limits: list[Number] = [0, *data["release"]]
    for job in data.jobs:
        own: list[Number] = [data["deadline"][job]] if data.due[job] else []
        own += [upper - data["tail"][job]] if data.counted[job] else []
        limits += [reduce(smaller, own)] if own else []
    last = clear = reduce(larger, limits)
    moved = []
    for (start, _), length in zip(times, data["duration"], strict=True):
        if start + length > last:
            start, clear = clear, clear + length
        moved.append(Span(start, start + length))
    return moved


def _tightening_verdict(path: Path, program: Program, jobs: int) -> None:
    """With any windows that the steps could end in, or any result of another certificate.

    The steps keep the schedules on the grid that lie in the first windows. For any schedule on the
    grid, one of those starts every job no later, and one ends every job with a limit no sooner.
    """
    data, make = draw(path, program, "rpq-deadlines", jobs), program[_MODULE].Replay
    upper = path.integer("upper") + Fraction(path.choose("halves", (0, 1)), 2)
    grid = lcm(data.scale, upper.denominator)
    times = any_spans(path, replace(data, scale=grid), whole=True)
    path.assume(both(unbroken(data, times), _meets(data, times, upper)))
    status, kind = (
        path.choose("status", ("tightened", "infeasible")),
        path.choose("kind", ("adjustments", "other")),
    )
    # Each window is judged by itself, so all but one claim nothing.
    job, claims = path.choose("job", data.jobs), list[tuple[str, Number, Extended]]()
    release, tail = any_half(path, "stated release"), _any_extended(path, program, "stated tail")
    if status == "tightened":
        claims = [(name, 0, -program["model.numbers"].INFINITY) for name in data.instance.ids]
        claims[job] = data.instance.ids[job], release, tail
    path.exhibit("upper bound, status and windows", lambda: repr((upper, status, claims)))

    def any_replay(*arguments: object) -> object:
        replay, closed = make(*arguments), path.choose("closed", (False, True))

        def holds(spans: Sequence[Span]) -> bool:
            rows = zip(spans, *replay.bounds, strict=True)
            return all_of(
                both(a * replay.scale >= head, b * replay.scale <= -tail)
                for (a, b), head, tail in rows
            )

        path.require("the grid holds the upper bound", replay.scale == grid)
        rivals = shifted_left(data, times), _drawn_in(data, times, upper)
        first = [both(unbroken(data, spans), holds(spans)) for spans in rivals]
        for side in replay.bounds:
            side[:] = program.any_results(jobs)
        path.assume(
            all_of(
                implies(held, not closed and holds(spans))
                for held, spans in zip(first, rivals, strict=True)
            )
        )
        replay.run = lambda steps: closed
        return replay

    def any_bound(*_: object) -> tuple[Number, str]:
        path.assume(negate(is_below(data, times, bound := any_half(path, "proved"))))
        return bound, ""

    windows = [program["model.bounds"].Window(*claim) for claim in claims]
    certificate = certificate_of(path, program, kind=kind, steps=[])
    tightening = SimpleNamespace(status=status, jobs=windows, certificate=certificate)
    with (
        program.replacing(_MODULE, "Replay", any_replay),
        program.replacing(_MODULE, "lower_bound", any_bound),
    ):
        judge = partial(program[_MODULE].verify_tightening, data.instance, tightening, upper)
        if unless_rejected(path, program, judge) is None:
            return
    kept = both(times[job].start >= release, tail <= upper - times[job].end)
    path.require("every schedule keeps to the windows", status == "tightened" and kept)


SUBJECTS = (
    Subject(
        "checker-bounds",
        [CHECKER],
        "valid bounds and windows claim no more than their certificates show",
        [_bounds_verdict, _only_unbroken, _rounding, _tightening_verdict],
        {"accepted": 1, "rejected": 1},
    ),
)
