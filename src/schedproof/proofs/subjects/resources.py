"""Identical machines and a cumulative resource: the JPPS bound, adjustments and list schedules."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import chain, combinations, permutations
from typing import TypeAlias

from schedproof.model.clock import Clock
from schedproof.model.numbers import Number
from schedproof.proofs import definition
from schedproof.proofs.answers import finite
from schedproof.proofs.definition import Run, any_rival, is_below, require_unbeaten, total
from schedproof.proofs.formulas import all_of, any_of, both, implies, negate
from schedproof.proofs.inputs import Data, draw
from schedproof.proofs.paths import Path
from schedproof.proofs.program import Program
from schedproof.proofs.proving import Subject
from schedproof.proofs.terms import larger, smaller

# A capacity, and the demands from which each job takes any.
Resources: TypeAlias = Sequence[tuple[int, Sequence[int]]]
Tasks: TypeAlias = tuple[list[int], ...]

MACHINES: Resources = ((1, (1,)), (2, (1,)), (3, (1,)), (4, (1,)))
DEMANDS: Resources = ((2, (1, 2)), (3, (1, 2, 3)))


def on_resource(
    path: Path, program: Program, jobs: int, resources: Resources, windows: bool = False
) -> Data:
    """Any instance on one of the resources; with `windows`, of jobs that work and may end by 0."""
    contested = [
        (size, demands) for size, demands in resources if max(jobs, 2) * max(demands) > size
    ]
    capacity, demands = path.choose("resource", contested)
    fixed = {"demand": [path.choose(f"demand{job}", demands) for job in range(jobs)]}
    settings = {"machines": capacity}
    if windows:
        fixed["tail"] = [path.integer(f"tail{job}") for job in range(jobs)]
        settings["upper_bound"] = 0
    data = draw(path, program, "cumulative", jobs, fixed=fixed, settings=settings)
    if windows:
        rows = zip(data["release"], data["duration"], data["tail"], strict=True)
        path.assume(all_of(both(work > 0, head + work + tail <= 0) for head, work, tail in rows))
    return data


def _theorem_two(data: Data) -> list[tuple[bool, int]]:
    """Return capacity times each r + p + q and each G'(J), with the condition that it counts."""
    capacity, duration, demand = data.machines, data["duration"], data["demand"]
    rows = zip(data.counted, data["release"], duration, data["tail"], strict=True)
    values = [(counted, capacity * (head + work + tail)) for counted, head, work, tail in rows]
    for size in range(2, len(data.jobs) + 1):
        for subset in combinations(data.jobs, size):
            units = [job for job in subset for _ in range(demand[job])]
            if picks := sorted(set(combinations(units, capacity))):
                heads, tails = (
                    reduce(smaller, [sum(data[name][job] for job in pick) for pick in picks])
                    for name in ("release", "tail")
                )
                busy = all_of(both(data.counted[job], duration[job] > 0) for job in subset)
                values.append((busy, heads + sum(duration[job] for job in units) + tails))
    return values


def _is_jpps(path: Path, data: Data, value: Number) -> bool:
    values, scaled = path.once("theorem", lambda: _theorem_two(data)), value * data.machines
    return both(
        all_of(implies(counts, other <= scaled) for counts, other in values),
        any_of(both(counts, other == scaled) for counts, other in values),
    )


def _jpps(resources: Resources, path: Path, program: Program, jobs: int) -> None:
    data = on_resource(path, program, jobs, resources)
    views = program["fast.networks"].own_views(data.instance)
    stated, certificate = program["fast.resource_bounds"].pseudo_preemptive(data.instance, views)
    path.reach(certificate.kind)
    program.require_int64(path, data.domain)
    value = finite(program, stated)
    if value is None:
        return path.require("no job counts", negate(any_of(data.counted)))
    path.require("the bound is that of Theorem 2", _is_jpps(path, data, value))
    if certificate.kind == "single-job":
        job = data.instance.ids.index(certificate["job"])
        length = sum(data[name][job] for name in ("release", "duration", "tail"))
        return path.require("the witness attains it", both(data.counted[job], length == value))
    head, tail, shares = certificate["head"], certificate["tail"], []
    for job in data.jobs:
        outside = larger(0, head - data["release"][job]) + larger(0, tail - data["tail"][job])
        share = larger(0, data["duration"][job] - outside)
        shares.append((data.counted[job], data["demand"][job] * share))
    attains = both(total(shares) > 0, data.machines * (value - head - tail) == total(shares))
    return path.require("the witness attains it", attains)


def _jpps_is_sound(resources: Resources, path: Path, program: Program, jobs: int) -> None:
    data, value = on_resource(path, program, jobs, resources), path.rational("bound")
    path.assume(_is_jpps(path, data, value))
    require_unbeaten(path, data, value, "no schedule beats the bound of Theorem 2")


def _tasks(
    program: Program, data: Data
) -> tuple[Callable[..., Callable[..., Sequence[int]]], Tasks]:
    frame = program["fast.networks"].Frame(data.instance)
    tasks = tuple(list(data[name]) for name in ("release", "tail", "duration", "demand"))
    return frame.engine(0, 1, None), tasks


def _adjusts(rule: str, resources: Resources, path: Path, program: Program, jobs: int) -> None:
    """No schedule in whole times starts a job ahead of its new head, or meets an overload."""
    data = on_resource(path, program, jobs, resources, windows=True)
    module, (engine, tasks) = program["fast.adjustments"], _tasks(program, data)
    found = module.no_proposals(tasks[0])
    thorough = [] if rule == "first_rule" else [path.choose("thorough", (False, True))]
    overload = engine(getattr(module, rule))(tasks, data.machines, *thorough, found)
    heads = found[1 :: module.PROPOSAL]
    if any(new is not old for new, old in zip(heads, data["release"], strict=True)):
        path.reach(rule)
    possible, times = path.once("rival", lambda: any_rival(path, data, whole=True))
    kept = both(
        not overload or overload[0] >= overload[1],
        all_of(span.start >= head for span, head in zip(times, heads, strict=True)),
    )
    sound = implies(both(possible, is_below(data, times, 1)), kept)
    path.require("every schedule keeps to the new heads", sound)
    program.require_int64(path, data.domain)


def _tightens(path: Path, program: Program, jobs: int) -> None:
    """The fixed point of all the rules loses no schedule, and the checker follows its steps."""
    data = on_resource(path, program, jobs, MACHINES, windows=True)
    tightener = program["fast.tightening"].Tightener(data.instance, 0, Clock())
    tightener.settle()
    path.reach("refuted" if tightener.refuted else "tightened" if tightener.steps else "unchanged")
    possible, times = path.once("rival", lambda: any_rival(path, data, whole=True))
    rows = zip(times, *tightener.bounds, strict=True)
    kept = all_of(both(start >= head, end + tail <= 0) for (start, end), head, tail in rows)
    sound = implies(both(possible, is_below(data, times, 1)), not tightener.refuted and kept)
    path.require("every schedule keeps to the new windows", sound)
    program.require_int64(path, data.domain)
    replay = program["checker.resource_proof"].Replay(data.instance, 0)
    try:
        closed = replay.run(tightener.certificate()["steps"])
    except program["checker.evidence"].RejectionError as rejection:
        return path.require(f"the checker accepts the steps ({rejection})", False)
    pairs = zip(chain(*replay.bounds), chain(*tightener.bounds), strict=True)
    shown = not tightener.refuted and all_of(found >= stated for found, stated in pairs)
    return path.require("the steps lead to the new windows", closed or shown)


def _lists(path: Path, program: Program, jobs: int) -> None:
    """Jackson's list schedule and the serial schedule of any order are feasible."""
    data = on_resource(path, program, jobs, DEMANDS[:1], windows=True)
    module, (engine, tasks) = program["fast.list_search"], _tasks(program, data)
    order = path.choose("order", [None, *permutations(data.jobs)])
    if order is None:
        starts = engine(module.largest_tail_first)(tasks, data.machines)
    else:
        starts = engine(module.serial_starts)(tasks, data.machines, list(order))
    runs = [Run(job, 0, start, start + tasks[2][job]) for job, start in enumerate(starts)]
    times = definition.spans(data, runs)
    path.require("the schedule is feasible", definition.feasible(data, runs, times))
    makespan, _ = engine(module.lateness)(tasks, starts, 0)
    path.require("the makespan is the schedule's", definition.has_value(data, times, makespan))
    program.require_int64(path, data.domain)


def _subjects(problem: str, suffix: str, where: str, resources: Resources) -> list[Subject]:
    rules = ("beside_rule", "first_rule", "energy_rule")
    return [
        Subject(
            f"jpps-bound{suffix}",
            [problem],
            f"the JPPS bound is that of Theorem 2, with its witness, {where}",
            [partial(_jpps, resources), partial(_jpps_is_sound, resources)],
            {"single-job": 1, "energy": 2},
        ),
        Subject(
            f"adjustments{suffix}",
            [problem],
            f"one pass of each rule loses no schedule, {where}",
            [partial(_adjusts, rule, resources) for rule in rules],
            dict.fromkeys(rules, 2),
        ),
    ]


SUBJECTS = (
    *_subjects("parallel-rpq", "", "on fewer machines than jobs, up to 4", MACHINES),
    *_subjects("cumulative", "-demands", "for all demands on a capacity of 2 or 3", DEMANDS),
    Subject(
        "tightening",
        ["parallel-rpq"],
        "the fixed point loses no schedule and is certified, on fewer machines than jobs",
        [_tightens],
        {"unchanged": 1, "tightened": 2, "refuted": 2},
    ),
    Subject(
        "list-schedules",
        ["cumulative"],
        "the list and serial schedules are feasible, for all demands on a capacity of 2",
        [_lists],
        {"guarded": 1},
    ),
)
