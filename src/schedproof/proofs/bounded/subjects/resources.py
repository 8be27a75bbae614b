"""Identical machines and a cumulative resource: the JPPS bound and list schedules."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial, reduce
from itertools import combinations, pairwise, permutations
from typing import TypeAlias

from schedproof.fast.resources.energy import Tasks
from schedproof.model.numbers import Number
from schedproof.proofs.bounded import definition
from schedproof.proofs.bounded.answers import finite
from schedproof.proofs.bounded.definition import Run, total
from schedproof.proofs.bounded.energy import by_formula, equals_its_formula, work_at
from schedproof.proofs.bounded.formulas import all_of, any_of, both, implies, negate
from schedproof.proofs.bounded.inputs import Data, Graph, any_times, draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Subject
from schedproof.proofs.bounded.rivals import require_unbeaten
from schedproof.proofs.bounded.terms import larger, smaller

# A capacity, and the demands from which each job takes any.
Resources: TypeAlias = Sequence[tuple[int, Sequence[int]]]

TASKS = ("release", "tail", "duration", "demand")
MACHINES: Resources = ((1, (1,)), (2, (1,)), (3, (1,)), (4, (1,)))
DEMANDS: Resources = ((2, (1, 2)), (3, (1, 2, 3)))


def largest_demand(resources: Resources) -> int:
    return max(max(demands) for _, demands in resources)


def _contested(resources: Resources, jobs: int) -> Resources:
    return [(size, demands) for size, demands in resources if max(jobs, 2) * max(demands) > size]


def on_resource(
    path: Path,
    program: Program,
    jobs: int,
    resources: Resources,
    windows: bool = False,
    graph: Graph = (),
    finite: bool = False,
    size: int = 0,
) -> Data:
    """Any instance on one of the resources; with `windows`, of jobs that work and may end by 0."""
    capacity, demands = path.choose("resource", _contested(resources, max(jobs, size)))
    fixed = {"demand": [path.choose(f"demand{job}", demands) for job in range(jobs)]}
    settings = {"machines": capacity}
    if windows or finite:
        fixed |= any_times(path, jobs, "tail")
    if windows:
        settings["upper_bound"] = 0
    if graph:
        fixed["delay"] = [0] * len(graph)
        path.exhibit("arcs", lambda: [[str(job + 1) for job in arc] for arc in graph])
    data = draw(path, program, "cumulative", jobs, fixed=fixed, graph=graph, settings=settings)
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


def _is_jpps(data: Data, value: Number) -> bool:
    values, scaled = _theorem_two(data), value * data.machines
    return both(
        all_of(implies(counts, other <= scaled) for counts, other in values),
        any_of(both(counts, other == scaled) for counts, other in values),
    )


def _is_attained(data: Data, value: Number, job: int | None, head: int, tail: int) -> bool:
    """The witness is a job, or else a head and a tail with work between them."""
    if job is not None:
        length = sum(data[name][job] for name in ("release", "duration", "tail"))
        return both(data.counted[job], length == value)
    columns = [data[name] for name in TASKS]
    alone = (Tasks(*([column[other]] for column in columns)) for other in data.jobs)
    work = total([(data.counted[k], work_at(task, head, tail)) for k, task in enumerate(alone)])
    return both(work > 0, data.machines * (value - head - tail) == work)


def extents(data: Data) -> list[int]:
    """Nothing in the sweep or in an adjustment overflows unless one of these does."""
    values = 1, sum(data["duration"]), *data["release"], *data["tail"]
    factor = 32 * (sum(data["demand"]) + data.machines)
    return [factor * sign * value for value in values for sign in (1, -1)]


def _is_ranked(data: Data) -> bool:
    rising = all_of(first <= second for first, second in pairwise([0, *data["release"]]))
    return both(rising, all_of(length > 0 for length in data["duration"]))


def _sweep(resources: Resources, path: Path, program: Program, jobs: int) -> None:
    """The kernel, on up to so many jobs that work and count, in order of release."""
    count = path.choose("jobs", range(1, jobs + 1))
    data = on_resource(path, program, count, resources, finite=True, size=jobs)
    path.assume(domain := both(data.domain, _is_ranked(data)))
    engine = program.engine(0, path.once("extent", lambda: reduce(larger, extents(data))))
    tasks = Tasks(*(list(data[name]) for name in TASKS))
    with by_formula(path, program, "fast.resources.jpps_bound", largest_demand(resources)):
        scaled, job, head, tail = engine(program["fast.resources.jpps_bound"]._ranked_bound)(
            tasks, data.machines
        )
    value = scaled * Fraction(1, data.machines)
    path.require("the bound is that of Theorem 2", _is_jpps(data, value))
    path.require(
        "the witness attains it", _is_attained(data, value, None if job < 0 else job, head, tail)
    )
    program.require_int64(path, domain)


def _jpps(resources: Resources, path: Path, program: Program, jobs: int) -> None:
    """The bound of an instance, with any result that `_sweep` allows in place of the kernel's."""
    data = on_resource(path, program, jobs, resources)

    def any_result(tasks: Tasks, capacity: int) -> tuple[int, ...]:
        numbers, size = dict(zip(TASKS, tasks, strict=True)), len(tasks.head)
        inner = replace(data, numbers=numbers, counted=[True] * size)
        plain = (
            capacity == data.machines
            and 0 < size <= jobs
            and set(tasks.demand) <= set(data["demand"])
        )
        path.require("the sweep is called within its contract", both(plain, _is_ranked(inner)))
        scaled, head, tail = program.any_results(3)
        job, value = path.choose("witness", (None, *range(size))), scaled * Fraction(1, capacity)
        path.assume(both(_is_jpps(inner, value), _is_attained(inner, value, job, head, tail)))
        for extent in extents(inner):
            program.see(extent)
        return scaled, -1 if job is None else job, head, tail

    module, views = (
        program["fast.resources.lower_bounds"],
        program["fast.resources.relaxations"].own_views(data.instance),
    )
    kernel = any_result if program.is_cut() else program["fast.resources.jpps_bound"]._ranked_bound
    with program.replacing("fast.resources.jpps_bound", "_ranked_bound", kernel):
        stated, certificate = module.pseudo_preemptive(data.instance, views)
    path.reach(certificate.kind)
    program.require_int64(path, data.domain)
    value = finite(program, stated)
    if value is None:
        return path.require("no job counts", negate(any_of(data.counted)))
    path.require("the bound is that of Theorem 2", _is_jpps(data, value))
    job = data.instance.ids.index(certificate["job"]) if certificate.kind == "single-job" else None
    attains = _is_attained(data, value, job, certificate.get("head"), certificate.get("tail"))
    return path.require("the witness attains it", attains)


def _jpps_is_sound(resources: Resources, path: Path, program: Program, jobs: int) -> None:
    data, value = on_resource(path, program, jobs, resources), path.rational("bound")
    path.assume(_is_jpps(data, value))
    require_unbeaten(path, data, value, "no schedule beats the bound of Theorem 2")


def tasks_of(
    program: Program, data: Data
) -> tuple[Callable[..., Callable[..., Sequence[int]]], Tasks]:
    frame = program["fast.resources.trail"].Frame(data.instance)
    tasks = Tasks(*(list(data[name]) for name in TASKS))
    return frame.engine(0, 1, None), tasks


def _lists(path: Path, program: Program, jobs: int) -> None:
    """Jackson's list schedule and the serial schedule of any order are feasible."""
    data = on_resource(path, program, jobs, DEMANDS[:1], windows=True)
    module, (engine, tasks) = program["fast.resources.list_scheduling"], tasks_of(program, data)
    order = path.choose("order", [None, *permutations(data.jobs)])
    if order is None:
        starts = engine(module.largest_tail_first)(tasks, data.machines)
    else:
        starts = engine(module.serial_starts)(tasks, data.machines, list(order))
    runs = [Run(job, 0, start, start + tasks.duration[job]) for job, start in enumerate(starts)]
    times = definition.spans(data, runs)
    path.require("the schedule is feasible", definition.feasible(data, runs, times))
    makespan, _ = engine(module.lateness)(tasks, starts, 0)
    path.require("the makespan is the schedule's", definition.has_value(data, times, makespan))
    program.require_int64(path, data.domain)


def _subject(name: str, problem: str, where: str, resources: Resources) -> Subject:
    return Subject(
        name,
        [problem],
        f"the JPPS bound is that of Theorem 2, with its witness, {where}",
        [
            partial(_sweep, resources),
            partial(_jpps, resources),
            partial(_jpps_is_sound, resources),
            partial(equals_its_formula, largest_demand(resources)),
        ],
        {"single-job": 1, "energy": 2},
    )


SUBJECTS = (
    _subject("jpps-bound", "parallel-rpq", "on fewer machines than jobs, up to 4", MACHINES),
    _subject(
        "jpps-bound-demands", "cumulative", "for all demands on a capacity of 2 or 3", DEMANDS
    ),
    Subject(
        "list-schedules",
        ["cumulative"],
        "the list and serial schedules are feasible, for all demands on a capacity of 2",
        [_lists],
        {"guarded": 1},
    ),
)
