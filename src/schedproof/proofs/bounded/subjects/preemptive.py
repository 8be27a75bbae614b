"""Jackson's preemptive schedule and SN, each proved in two parts that meet at one contract.

The first part runs the kernel, and proves the contract. The second runs `solve`, with any result
that the contract allows in place of the kernel's. Otherwise each of the kernel's paths would be
followed again for each graph, and for each way to number the jobs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import chain, combinations, pairwise, permutations, product
from typing import NamedTuple, cast

from schedproof.proofs.bounded import definition
from schedproof.proofs.bounded.answers import require_optimal, run_solver
from schedproof.proofs.bounded.definition import Run, Span
from schedproof.proofs.bounded.formulas import all_of, both, implies
from schedproof.proofs.bounded.inputs import Data, draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Subject
from schedproof.proofs.bounded.terms import larger
from schedproof.proofs.bounded.windows import window_holds, window_is_sound


class _Kernel(NamedTuple):
    problem: str
    module: str
    name: str
    fields: tuple[str, ...]
    least_duration: int


class _Result(NamedTuple):
    pieces: int
    job: list[int]
    start: list[int]
    end: list[int]
    makespan: int
    opening: int
    closing: int


_RPQ = ("release", "duration", "tail")
_JACKSON = _Kernel("preemptive-rpq", "fast.one_machine.jackson", "preemptive_jackson", _RPQ, 0)
_SN = _Kernel(
    "preemptive-deadlines",
    "fast.one_machine.sourd_nuijten",
    "schedule_blocks",
    (*_RPQ, "deadline"),
    1,
)


@dataclass(frozen=True, eq=False)
class _Label:
    """A job's index, which code can only copy, compare with another, or use in a `_Shuffled`."""

    rank: int

    def __eq__(self, other: object) -> bool:
        return self.rank == cast("_Label", other).rank

    def __bool__(self) -> bool:
        raise TypeError("a label has no truth value")


@dataclass(frozen=True)
class _Shuffled:
    """A column in unknown order, whose values only a `_Label` can read.

    Code that runs on these without an error cannot depend on how the jobs are numbered.
    """

    by_release: Sequence[int]

    def __len__(self) -> int:
        return len(self.by_release)

    def __getitem__(self, label: _Label) -> int:
        return self.by_release[label.rank]


def _is_pattern(order: Sequence[int], jobs: int) -> bool:
    """These are the jobs of up to 2n - 1 pieces: all of them, and none twice in a row."""
    complete = len(order) < 2 * jobs and set(order) == set(range(jobs))
    return complete and all(first != second for first, second in pairwise(order))


def _patterns(jobs: int) -> Iterator[tuple[int, ...]]:
    for size in range(jobs, 2 * jobs):
        yield from (
            order for order in product(range(jobs), repeat=size) if _is_pattern(order, jobs)
        )


def _precondition(kernel: _Kernel, data: Data) -> bool:
    lengths = all_of(length >= kernel.least_duration for length in data["duration"])
    return both(lengths, all_of(release >= 0 for release in data["release"]))


def _extents(data: Data) -> list[int]:
    """By the contract, nothing in the kernel overflows unless one of these does."""
    values = sum(data["duration"]), *data["release"], *data["tail"], *data["deadline"]
    return [4 * sign * value for value in values for sign in (1, -1)]


def _contract(kernel: _Kernel, data: Data, result: _Result) -> dict[str, bool]:
    """The kernel's result is an optimal schedule or none, with a window that proves it."""
    pieces, job, start, end, makespan, opening, closing = result
    window = window_holds(data, opening, closing, makespan if pieces >= 0 else None)
    if pieces < 0:
        return {"the window shows infeasibility": pieces == -1 and kernel is _SN and window}
    runs = [Run(job[piece], 0, start[piece], end[piece]) for piece in range(pieces)]
    if not _is_pattern(job[:pieces], len(data.jobs)):
        return {"every job runs, and the preemption bound holds": False}
    if kernel is _SN:
        times, claims = _latest_first(data, runs)
    else:
        times = definition.spans(data, runs)
        claims = {"the schedule is feasible": definition.feasible(data, runs, times)}
    claims["the objective is the schedule's"] = definition.has_value(data, times, makespan)
    return {**claims, "the certificate holds": window}


def _latest_first(data: Data, runs: list[Run]) -> tuple[list[Span], dict[str, bool]]:
    """SN's pieces are in order, and no job overtakes one that the arcs have put ahead of it."""
    release, duration, tail, deadline = (data[name] for name in _SN.fields)
    own = [[run for run in runs if run.job == job] for job in data.jobs]
    times = [Span(pieces[-1].start, pieces[0].end) for pieces in own]
    return times, {
        "the pieces come latest first": both(
            all_of(run.start < run.end for run in runs),
            all_of(earlier.end <= later.start for later, earlier in pairwise(runs)),
            runs[0].end <= reduce(larger, release) + sum(duration),
        ),
        "the schedule is feasible": both(
            definition.gets_its_work(data, runs, times), definition.keeps_its_limits(data, times)
        ),
        "no job overtakes a predecessor": all_of(
            implies(
                both(release[a] < release[b], tail[a] > tail[b], deadline[a] < deadline[b]),
                times[a].end <= times[b].start,
            )
            for a, b in permutations(data.jobs, 2)
        ),
    }


def _kernel_part(kernel: _Kernel, path: Path, program: Program, jobs: int) -> None:
    count = path.choose("jobs", range(1, jobs + 1))
    plain = {
        name: [path.integer(f"{name}{job}") for job in range(count)] for name in kernel.fields[2:]
    }
    data = draw(path, program, kernel.problem, count, fixed=plain, graph=())
    ranked = all_of(first <= second for first, second in combinations(data["release"], 2))
    path.assume(domain := both(_precondition(kernel, data), ranked))
    engine = program.engine(0, path.once("extent", lambda: reduce(larger, _extents(data))))
    run = engine(getattr(program[kernel.module], kernel.name))
    if not program.is_cut():
        result = _Result(*run(*(list(data[name]) for name in kernel.fields)))
    else:
        columns = [_Shuffled(data[name]) for name in kernel.fields]
        argsort, labels = program["fast.engine.primitives"].argsort, list(map(_Label, data.jobs))
        with program.replacing(
            kernel.module, "argsort", lambda keys: labels if keys is columns[0] else argsort(keys)
        ):
            result = _Result(*run(*columns))
        for piece in range(result.pieces):
            result.job[piece] = cast("_Label", result.job[piece]).rank
    sizes = {len(column) for column in (result.job, result.start, result.end)}
    path.require("the columns have room for 2n pieces", sizes == {2 * count})
    for claim, condition in _contract(kernel, data, result).items():
        path.require(claim, condition)
    program.require_int64(path, domain)


def _solve_part(kernel: _Kernel, path: Path, program: Program, jobs: int) -> None:
    data = draw(path, program, kernel.problem, jobs)

    def any_result(*columns: list[int]) -> _Result:
        count = len(columns[0])
        numbers = {"deadline": [0] * count, **dict(zip(kernel.fields, columns, strict=True))}
        due = [kernel is _SN] * count
        inner = replace(data, numbers=numbers, counted=[True] * count, due=due, arcs=())
        if "called" in path.notes or not 0 < count <= jobs or not _precondition(kernel, inner):
            raise ValueError(f"{kernel.name} is called twice, or outside its contract")
        path.notes["called"] = True
        order = path.choose("pieces", chain(_patterns(count), [()]))
        job, start, end = (
            [path.integer(f"{column}{piece}") for piece in range(2 * count)]
            for column in ("job", "start", "end")
        )
        job[: len(order)] = order
        values = (path.integer(name) for name in ("makespan", "opening", "closing"))
        result = _Result(len(order) or -1, job, start, end, *values)
        path.assume(
            path.once("contract", lambda: all_of(_contract(kernel, inner, result).values()))
        )
        for extent in _extents(inner):
            program.see(extent)
        return result

    if not program.is_cut():
        answer = run_solver(program, data)
    else:
        solver = program.parts(data.problem).fast().__module__.removeprefix("schedproof.")
        with program.replacing(solver, kernel.name, any_result):
            answer = run_solver(program, data)
    require_optimal(path, program, data, answer)


def _subject(kernel: _Kernel, covers: str, reaches: dict[str, int]) -> Subject:
    parts = partial(_kernel_part, kernel), partial(_solve_part, kernel)
    return Subject(
        kernel.problem,
        [kernel.problem],
        covers,
        [*parts, partial(window_is_sound, kernel.problem)],
        {"optimal": 1, "guarded": 1, "preempted": 2, **reaches},
    )


SUBJECTS = (
    _subject(_JACKSON, "`solve` by Jackson's preemptive schedule, on all numbers", {}),
    _subject(_SN, "`solve` by SN, on all numbers and all precedence graphs", {"infeasible": 1}),
    Subject(
        "sn",
        [],
        "the kernel SN alone, on all positive durations",
        [partial(_kernel_part, _SN)],
        {"guarded": 1},
    ),
)
