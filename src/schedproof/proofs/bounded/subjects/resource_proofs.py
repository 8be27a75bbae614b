"""Resource proofs of any length, by induction over their steps, as in `proof_trees`.

A branch holds a schedule in whole times that keeps to its windows and escapes its lemmas. After a
shift that is a schedule of the jobs kept, in which none could start one unit sooner. One exists
because such a move keeps a schedule in its windows, and can be made only so many times.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeAlias, cast

from schedproof.checker.resources.resource_proof import Replay
from schedproof.checker.resources.steps import NONE, SHIFT, SPLIT, SUPPOSE, Step
from schedproof.model.numbers import Number
from schedproof.proofs.bounded.answers import finite
from schedproof.proofs.bounded.definition import total
from schedproof.proofs.bounded.formulas import all_of, any_of, both, either, implies, negate
from schedproof.proofs.bounded.inputs import Data, acyclic_graphs, any_time, draw
from schedproof.proofs.bounded.judging import (
    any_half,
    certificate_of,
    soundness,
    unless_rejected,
    written,
)
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.rivals import early_rival, subsets
from schedproof.proofs.bounded.subjects.resources import DEMANDS, on_resource

_Shift: TypeAlias = tuple[int, dict[int, int]] | None
_Bounds: TypeAlias = Mapping[tuple[int, int], int]

_MODULE = "checker.resources.resource_proof"
_SIDES = ("from", "by")
_WITH_WINDOW = ("energy", "first", "beside", "ancestors")
_CLOSING = ("overload", "empty", "known")
_RULES = ("split", "suppose", "shift", "arc", "wait", "idle", *_CLOSING, *_WITH_WINDOW)


class _Case(NamedTuple):
    """The current branch or a waiting one. It keeps `assumed` unless that is `supposed`."""

    bounds: Sequence[Sequence[int]]
    shift: _Shift
    lemmas: list[_Bounds]
    assumed: _Bounds
    supposed: bool


def _bounds_of(step: Step) -> _Bounds:
    rows = step.bounds if step.rule == SUPPOSE else [(step.side, step.job, step.time)]
    return {(side, job): time for side, job, time in rows}


def _cases(replay: Replay) -> list[_Case]:
    """Return the waiting branches, each as it will be returned to, and then the current one."""
    (windows, forks, lemmas, shift), steps, cases = replay.branch, replay.steps, []
    anchor = {job: time for job, time in enumerate(shift.anchor) if shift.kept[job]}
    present = len(steps), len(windows.changed), len(lemmas)
    for fork, changes, count in [*zip(*forks, strict=True), present]:
        head, tail = list(windows.head), list(windows.tail)
        for change in reversed(range(changes, len(windows.changed))):
            job = windows.changed[change]
            head[job], tail[job] = windows.former_head[change], windows.former_tail[change]
        since = shift.step[0] if shift.step[0] < fork else NONE
        cases.append(
            _Case(
                (head, tail),
                None if since == NONE else (steps[since].side, anchor),
                [_bounds_of(steps[lemma]) for lemma in lemmas[:count] if lemma > since],
                _bounds_of(steps[fork]) if fork < len(steps) else {},
                fork < len(steps) and steps[fork].rule == SUPPOSE,
            )
        )
    return cases


class _Rival:
    """Any whole starts, in scaled time. On side 1 time is reversed, and ends are starts."""

    def __init__(self, data: Data, starts: Sequence[int]) -> None:
        self.data, self.duration = data, [length * data.scale for length in data["duration"]]
        self.starts = starts, [-a - length for a, length in zip(starts, self.duration, strict=True)]

    def load(self, side: int, jobs: Sequence[int], time: int) -> Number:
        rows = ((self.starts[side][job], self.duration[job], job) for job in jobs)
        return total([(both(a <= time, time < a + p), self.data["demand"][j]) for a, p, j in rows])

    def is_feasible(self, jobs: Sequence[int]) -> bool:
        start, end = self.starts[0], [-time for time in self.starts[1]]
        rules = [self.load(0, jobs, start[job]) <= self.data.machines for job in jobs]
        return all_of([*rules, *(end[a] <= start[b] for a, b, _ in self.data.arcs)])

    def can_move(self, side: int, anchor: Mapping[int, int], job: int) -> bool:
        start, others = self.starts[side][job], [other for other in anchor if other != job]
        room = self.load(side, others, start - 1) + self.data["demand"][job] <= self.data.machines
        return both(start > anchor[job], either(room, self.duration[job] == 0))

    def is_settled(self, shift: _Shift) -> bool:
        return not shift or negate(any_of(self.can_move(*shift, job) for job in shift[1]))

    def keeps(self, bounds: _Bounds) -> bool:
        return all_of(self.starts[side][job] >= time for (side, job), time in bounds.items())

    def is_within(self, bounds: Sequence[Sequence[int]], shift: _Shift) -> bool:
        jobs = list(shift[1] if shift else self.data.jobs)
        windows = {(side, job): bounds[side][job] for side in (0, 1) for job in jobs}
        return both(self.is_feasible(jobs), self.keeps(windows))

    def is_in(self, case: _Case) -> bool:
        assumed = self.keeps(case.assumed)
        return both(
            self.is_within(case.bounds, case.shift),
            self.is_settled(case.shift),
            negate(any_of(map(self.keeps, case.lemmas))),
            negate(assumed) if case.supposed else assumed,
        )

    def is_covered(self, cases: Sequence[_Case]) -> bool:
        """The invariant. It is false of a shift that arcs forbid."""
        return not (cases[-1].shift and self.data.arcs) and any_of(map(self.is_in, cases))


def _any_instance(path: Path, program: Program, jobs: int) -> Data:
    """One resource with arcs, as in a project, or one machine with deadlines."""
    if path.choose("deadlines", (False, True)):
        return draw(path, program, "rpq-deadlines", jobs)
    return on_resource(
        path, program, jobs, DEMANDS[:1], graph=path.choose("arcs", acyclic_graphs(jobs))
    )


def _begins(path: Path, program: Program, jobs: int) -> None:
    """A schedule that beats the bound, once it is shifted left, lies in the first windows."""
    data = _any_instance(path, program, jobs)
    bound, seen = path.choose("bound", (any_half(path, "bound"), None)), list[Replay]()
    certificate = certificate_of(
        path, program, kind="resource-proof", bound=written(bound), steps=[]
    )
    make, closes = program[_MODULE].Replay, path.choose("the steps close", (True, False))

    def remembered(*arguments: object) -> Replay:
        seen.append(replay := make(*arguments))
        path.require("a proof without steps is open", not replay.run(()))
        replay.run = lambda steps: closes
        return seen[-1]

    with program.replacing(_MODULE, "Replay", remembered):
        read = partial(program[_MODULE].resource_proof, data.instance, certificate)
        proof = unless_rejected(path, program, lambda: read().bound)
    if proof is not None:
        stated = finite(program, proof)
        path.require("a closed proof proves the bound that it states", closes and stated is bound)
        return
    times = early_rival(path, data, bound)
    finer = replace(data, scale=seen[0].scale)
    rival = _Rival(finer, [cast("int", span.start * finer.scale) for span in times])
    held = finer.scale % data.scale == 0 and rival.is_covered(_cases(seen[0]))
    path.require("the first windows hold it", held)


def _ends(path: Path, program: Program, jobs: int) -> None:
    """Windows are reported only from the one branch that is left, unshifted."""
    data = on_resource(path, program, jobs, DEMANDS[:1], finite=True)
    step = ("shift", "from", tuple(data.instance.ids)), ("suppose", ())
    replay, steps = program[_MODULE].Replay(data.instance, None), (path.choose("step", step),)
    judged = unless_rejected(path, program, lambda: replay.run(steps))
    path.require("a shift or a fork leaves the proof open", judged is None)


def _any_state(path: Path, data: Data, replay: Replay, rule: str) -> None:
    """Give each job any window, under a shift or not. A branch waits, and a lemma is known.

    All closing steps go back to a waiting branch by the same code, so `empty` alone meets them all.
    """
    (windows, forks, lemmas, shift), steps = replay.branch, replay.steps
    names, varied = iter(range(100)), rule == "empty"

    def time() -> int:
        return path.integer(f"state{next(names)}")

    def remember(name: str, supposed: bool, free: bool) -> int:
        jobs = kept if shift.step[0] != NONE else data.jobs
        keys = [[(side, jobs[0])] for side in (0, 1)] + [[(0, jobs[-1]), (1, jobs[-1])]]
        bounds = [(*key, time()) for key in path.choose(name, keys if free else keys[-1:])]
        steps.append(Step(SUPPOSE, bounds=bounds) if supposed else Step(SPLIT, *bounds[-1]))
        return len(steps) - 1

    def shift_now() -> None:
        shift.step[0], shift.kept[:] = len(steps), [job in kept for job in data.jobs]
        steps.append(Step(SHIFT, side))

    for column in (windows.head, windows.tail, shift.anchor):
        column[:] = [time() for _ in data.jobs]
    choices = [] if data.arcs else subsets(data.jobs)
    shifts = [(side, jobs) for side in (0, 1) for jobs in choices]
    if rule not in ("wait", "idle"):
        shifts = [(0, jobs) for jobs in choices][-2:]
    side, kept = path.choose("shift", [(0, ()), *shifts])
    for depth in range(path.choose("waiting", (0, 1, 2) if varied else (1,))):
        moments = (True, False) if varied or rule == "known" else (True,)
        if kept and shift.step[0] == NONE and path.choose(f"shifted{depth}", moments):
            shift_now()
        lemmas.append(remember(f"lemma{depth}", True, rule == "known"))
        supposed = path.choose(f"supposed{depth}", (False, True) if varied else (False,))
        forks.step.append(remember(f"branch{depth}", supposed, False))
        forks.changes.append(len(windows.changed))
        forks.lemmas.append(len(lemmas))
        for job in [*data.jobs] * 2:
            for column, entry in zip(windows[2:], (job, time(), time()), strict=True):
                column.append(entry)
    if kept and shift.step[0] == NONE:
        shift_now()
    shown = repr((replay.branch, steps))
    path.exhibit("the branch, and the steps that it names", lambda: shown)


def _any_step(path: Path, data: Data, rule: str) -> list[object]:
    def job(name: str = "job") -> str:
        return path.choose(name, data.instance.ids)

    def side(name: str = "side") -> str:
        return path.choose(name, _SIDES)

    def window() -> list[object]:
        return [0, path.choose("machines", (0, 1)), any_time(path, "a"), any_time(path, "b")]

    if rule in _CLOSING:
        return window() if rule == "overload" else [job() if rule == "empty" else 0]
    if rule == "shift":
        return [side(), [data.instance.ids[k] for k in path.choose("kept", subsets(data.jobs))]]
    bound: list[object] = [side(), job(), any_time(path, "time")]
    if rule == "suppose":
        return [[bound, [side("other side"), job("other"), any_time(path, "other time")]]]
    if rule in _WITH_WINDOW:
        return bound + window()
    return bound + (
        [job("other")] if rule == "arc" else [any_time(path, "since")] * (rule == "wait")
    )


def _steps(path: Path, program: Program, jobs: int) -> None:
    rule = path.choose("rule", _RULES)
    # Only these rules read the arcs, and `shift` asks whether there are any.
    graphs = islice(acyclic_graphs(jobs), {"arc": None, "ancestors": None, "shift": 2}.get(rule, 1))
    graph = path.choose("arcs", graphs)
    data = on_resource(path, program, jobs, DEMANDS[:1], graph=graph, finite=True)
    replay: Replay = program[_MODULE].Replay(data.instance, None)
    _any_state(path, data, replay, rule)
    starts = [path.integer(f"rival_start{job}") for job in data.jobs]
    rival, (*waiting, current) = _Rival(replace(data, scale=replay.scale), starts), _cases(replay)
    before = rival.is_covered([*waiting, current])
    steps = certificate_of(path, program, steps=[[rule, *_any_step(path, data, rule)]])
    try:
        replay.take(cast("Mapping[str, Sequence[object]]", steps)["steps"][0])
    except program["checker.evidence"].RejectionError:
        return None
    path.reach(rule)
    if rule in _CLOSING and not waiting:
        path.reach("accepted")
        return path.require("a finished proof leaves no schedule", negate(before))
    cases = _cases(replay)
    if rule == "shift":
        within = rival.is_within(replay.bounds, shift := cases[-1].shift)
        path.require("a shift starts from a schedule", implies(rival.is_in(current), within))
        _require_moves(path, rival, cases[-1], within)
        before = either(any_of(map(rival.is_in, waiting)), both(within, rival.is_settled(shift)))
    return path.require("a step loses no schedule", implies(before, rival.is_covered(cases)))


def _require_moves(path: Path, rival: _Rival, case: _Case, within: bool) -> None:
    side, anchor = cast("tuple[int, dict[int, int]]", case.shift)
    for job in anchor:
        moved = [time + (k == job) * (1 if side else -1) for k, time in enumerate(rival.starts[0])]
        after = _Rival(rival.data, moved).is_within(case.bounds, case.shift)
        movable = both(within, rival.can_move(side, anchor, job))
        path.require("a move keeps a schedule in its windows", implies(movable, after))


SUBJECTS = (
    soundness(
        "resource-proof",
        "resource proof on a capacity of 2: the first windows, and any step from any windows",
        _ends,
        _begins,
        _steps,
        reaches=dict.fromkeys(_RULES, 2),
    ),
)
