"""Adjustments on identical machines and on a cumulative resource lose no schedule.

The rules try one window after another, and the paths of the tries would multiply. So each kernel
is proved by itself to keep any sound proposals sound, with any such result in place of the kernel
that it calls. `window_work` is proved to equal its formula, which then stands in for it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial, reduce
from inspect import signature
from itertools import chain
from operator import is_
from typing import cast

from schedproof.fast.resources.energy import Tasks
from schedproof.model.clock import Clock
from schedproof.proofs.bounded.definition import is_below
from schedproof.proofs.bounded.energy import by_formula, equals_its_formula
from schedproof.proofs.bounded.formulas import all_of, any_of, both, implies
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Part, Subject
from schedproof.proofs.bounded.rivals import any_rival
from schedproof.proofs.bounded.subjects.resources import (
    DEMANDS,
    MACHINES,
    TASKS,
    Resources,
    extents,
    largest_demand,
    on_resource,
    tasks_of,
)
from schedproof.proofs.bounded.terms import larger

_MODULE = "fast.resources.adjustments"
# Each kernel, and the one that it calls under the contract.
_CALLS = {
    "beside_rule": None,
    "_try_energy": None,
    "energy_rule": "_try_energy",
    "_try_first": None,
    "_screen_first": "_try_first",
    "first_rule": "_screen_first",
}
_ARRAYS = ("work", "scratch", "soonest")  # on whose contents soundness does not depend


class _Pass:
    """Any windows, proposals for them, and any schedule in whole times that `fits` in them."""

    def __init__(self, resources: Resources, path: Path, program: Program, jobs: int) -> None:
        self.path, self.module, self.any_values = path, program[_MODULE], program.any_results
        self.data = data = on_resource(path, program, jobs, resources, windows=True)
        # With time reversed the heads are negative, so the windows are moved by any amount.
        self.moved = path.integer("moved")
        path.exhibit("all windows moved by", lambda: self.moved)
        self.tasks = self._columns()
        moved = replace(data, numbers=dict(zip(TASKS, self.tasks, strict=True)))
        self.engine = program.engine(0, path.once("extent", lambda: reduce(larger, extents(moved))))
        possible, self.times = path.once("rival", lambda: any_rival(path, data, whole=True))
        self.fits = both(possible, is_below(data, self.times, 1))
        self.found = self.module.no_proposals(self.tasks.head)
        self.heads = slice(self.module.PROPOSED, None, self.module.PROPOSAL)

    def _columns(self) -> Tasks:
        head, tail, duration, demand = (list(self.data[name]) for name in TASKS)
        return Tasks(
            [a + self.moved for a in head], [b - self.moved for b in tail], duration, demand
        )

    def forget_the_resource(self) -> None:
        """A kernel that only passes results on is sound for any starts, which spares Z3 much."""
        rows = zip(self.times, self.data["release"], strict=True)
        self.fits = both(
            self.path.integer("fits") > 0, all_of(span.start >= head for span, head in rows)
        )

    def is_sound(self, overload: Sequence[int] | None = None) -> bool:
        rows = list(zip(self.found[self.heads], self.tasks.head, self.times, strict=True))
        kept = all_of(span.start + self.moved >= new for new, _, span in rows)
        roomy = not overload or overload[0] >= overload[1]
        return both(
            all_of(new >= old for new, old, _ in rows), implies(self.fits, both(kept, roomy))
        )

    def is_level(self, level: int) -> bool:
        """A window closes where some job's does, or at some job's earliest end."""
        rows = zip(*self.tasks[:3], strict=True)
        return any_of(level == own for head, tail, work in rows for own in (tail, -head - work))

    def any_argument(self, name: str) -> object:
        path, jobs = self.path, len(self.data.jobs)
        if name == "level":
            path.assume(self.is_level(level := path.integer(name)))
            self.found[self.heads] = given = self.any_values(jobs)
            path.assume(self.is_sound())
            path.exhibit("window", lambda: {"closing": -level, "heads proposed so far": given})
            return level
        if name == "orders":
            return self.engine(self.module.sweep_orders)(self.tasks)
        if name in ("job", "thorough"):
            return path.choose(name, self.data.jobs if name == "job" else (False, True))
        fixed = {"tasks": self.tasks, "capacity": self.data.machines, "found": self.found}
        return self.any_values(jobs) if name in _ARRAYS else fixed[name]

    def any_result(
        self, names: Sequence[str], are_sorted: Callable[[Tasks, object], bool], *arguments: object
    ) -> Sequence[int]:
        """Stand in for a kernel that is called as `any_argument` could call it."""
        given, jobs = dict(zip(names, arguments, strict=True)), self.data.jobs
        arrays = [cast("list[int]", given[name]) for name in _ARRAYS if name in given]
        within = both(
            given["tasks"] is self.tasks and given["found"] is self.found,
            are_sorted(self.tasks, given["orders"]),
            given["capacity"] == self.data.machines and given.get("job", 0) in jobs,
            all(len(array) == len(jobs) for array in arrays),
            len({*map(id, (*arrays, *self.tasks, self.found))}) == len(arrays) + 5,
            self.is_level(cast("int", given["level"])),
        )
        self.path.require("each kernel is called within its contract", within)
        self.require_sound(None)
        for array in arrays:
            array[:] = self.any_values(len(jobs))
        self.found[self.heads], overload = self.any_values(len(jobs)), self.any_values(2)
        self.path.assume(self.is_sound(overload))
        return overload

    def require_sound(self, overload: Sequence[int] | None) -> None:
        self.path.require(
            "a pass changes no window", all(map(is_, chain(*self.tasks), chain(*self._columns())))
        )
        self.path.require("every schedule keeps to the new heads", self.is_sound(overload))


def _keeps_sound(name: str, resources: Resources, path: Path, program: Program, jobs: int) -> None:
    state, module = _Pass(resources, path, program, jobs), program[_MODULE]
    kernel = getattr(module, name)
    with ExitStack() as stubs:
        if name != "beside_rule" and program.is_cut():
            are_sorted = stubs.enter_context(
                by_formula(
                    path, program, _MODULE, largest_demand(resources), exact=not _CALLS[name]
                )
            )
            if callee := _CALLS[name]:
                state.forget_the_resource()
                names = list(signature(getattr(module, callee)).parameters)
                stub = partial(state.any_result, names, are_sorted)
                stubs.enter_context(program.replacing(_MODULE, callee, stub))
        arguments = list(map(state.any_argument, signature(kernel).parameters))
        before = state.found[state.heads]
        overload = state.engine(kernel)(*arguments)
    if not all(map(is_, state.found[state.heads], before)):
        path.reach(name)
    state.require_sound(overload)
    program.require_int64(path, state.data.domain)


def _is_guarded(resources: Resources, path: Path, program: Program, jobs: int) -> None:
    """The guard covers the values that bound all others, on either side of time."""
    data = on_resource(path, program, jobs, resources, windows=True)
    engine, _ = tasks_of(program, data)
    engine(lambda *values: None)(extents(data))
    program.require_int64(path, data.domain)


def _tightens(path: Path, program: Program, jobs: int) -> None:
    """The fixed point of all the rules loses no schedule, and the checker follows its steps."""
    data = on_resource(path, program, jobs, MACHINES, windows=True)
    tightener = program["fast.resources.tightening"].Tightener(data.instance, 0, Clock())
    tightener.settle()
    path.reach("refuted" if tightener.refuted else "tightened" if tightener.steps else "unchanged")
    possible, times = path.once("rival", lambda: any_rival(path, data, whole=True))
    rows = zip(times, *tightener.bounds, strict=True)
    kept = all_of(both(start >= head, end + tail <= 0) for (start, end), head, tail in rows)
    sound = implies(both(possible, is_below(data, times, 1)), not tightener.refuted and kept)
    path.require("every schedule keeps to the new windows", sound)
    program.require_int64(path, data.domain)
    replay = program["checker.resources.resource_proof"].Replay(data.instance, 0)
    try:
        closed = replay.run(tightener.certificate()["steps"])
    except program["checker.evidence"].RejectionError as rejection:
        return path.require(f"the checker accepts the steps ({rejection})", False)
    pairs = zip(chain(*replay.bounds), chain(*tightener.bounds), strict=True)
    shown = not tightener.refuted and all_of(found >= stated for found, stated in pairs)
    return path.require("the steps lead to the new windows", closed or shown)


def _subject(name: str, problem: str, where: str, resources: Resources) -> Subject:
    parts: list[Part] = [partial(_keeps_sound, kernel, resources) for kernel in _CALLS]
    covers = f"one pass of each rule loses no schedule, {where}"
    parts += partial(_is_guarded, resources), partial(equals_its_formula, largest_demand(resources))
    return Subject(name, [problem], covers, parts, dict.fromkeys(_CALLS, 2))


SUBJECTS = (
    _subject("adjustments", "parallel-rpq", "on fewer machines than jobs, up to 4", MACHINES),
    _subject(
        "adjustments-demands", "cumulative", "for all demands on a capacity of 2 or 3", DEMANDS
    ),
    Subject(
        "tightening",
        ["parallel-rpq"],
        "the fixed point loses no schedule and is certified, on fewer machines than jobs",
        [_tightens],
        {"unchanged": 1, "tightened": 2, "refuted": 2},
    ),
)
