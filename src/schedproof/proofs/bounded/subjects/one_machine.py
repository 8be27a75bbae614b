"""One machine with tails and without preemption."""

from __future__ import annotations

from functools import partial, reduce
from itertools import combinations, pairwise

from schedproof.proofs.bounded import definition
from schedproof.proofs.bounded.answers import require_optimal, run_solver, runs_of, solves
from schedproof.proofs.bounded.definition import Run, Span
from schedproof.proofs.bounded.formulas import all_of, any_of, both, either, implies
from schedproof.proofs.bounded.inputs import Data, draw
from schedproof.proofs.bounded.judging import accepted
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import Subject
from schedproof.proofs.bounded.rivals import any_rival, shifted_left
from schedproof.proofs.bounded.terms import larger, smaller
from schedproof.proofs.bounded.windows import window_is_sound


def two_releases(path: Path, program: Program, jobs: int) -> Data:
    """Any `rpq` instance whose working jobs have two releases, and one length at the first."""
    data = draw(path, program, "rpq", jobs)
    first, second, length = (path.integer(name) for name in ("first", "second", "length"))
    rows = list(zip(data["release"], data["duration"], strict=True))
    early = [both(release == first, duration == length) for release, duration in rows]
    late = [both(release == second, duration > 0) for release, duration in rows]
    idle = [duration == 0 for _, duration in rows]
    kinds = all_of(map(either, early, late, idle))
    path.assume(both(first < second, length > 0, any_of(early), any_of(late), kinds))
    return data


def _equal_lengths(path: Path, program: Program, jobs: int) -> None:
    data = two_releases(path, program, max(jobs, 2))
    answer = run_solver(program, data)
    path.reach(answer.certificate.kind if answer.certificate else "")
    require_optimal(path, program, data, answer)


def _working_jobs(path: Path, program: Program, problem: str, jobs: int, name: str) -> Data:
    fixed = {"tail": [0] * jobs, name: [path.integer(f"{name}{job}") for job in range(jobs)]}
    data = draw(path, program, problem, jobs, fixed=fixed)
    path.assume(all_of(duration > 0 for duration in data["duration"]))
    return data


def _schrage(path: Path, program: Program, jobs: int) -> None:
    """Each job starts as soon as any can, and no waiting job has a larger tail."""
    data = _working_jobs(path, program, "rpq", jobs, "tail")
    runs = runs_of(
        program, data, program["fast.one_machine.carlier"].schrage_schedule(data.instance)
    )
    feasible = definition.feasible(data, runs, definition.spans(data, runs))
    path.require("the schedule is feasible", feasible)
    release, tail = data["release"], data["tail"]
    for place, (previous, run) in enumerate(pairwise([Run(0, 0, 0, 0), *runs])):
        for other in (later.job for later in runs[place:]):
            prompt = either(run.start <= previous.end, run.start <= release[other])
            path.require("the machine never idles while a job waits", prompt)
            ahead = tail[run.job] > tail[other] if other < run.job else tail[run.job] >= tail[other]
            path.require("the largest tail goes first", implies(release[other] <= run.start, ahead))
    program.require_int64(path, data.domain)


def _edge_finding(path: Path, program: Program, jobs: int) -> None:
    """One pass loses no schedule, and raises each head as far as the rule does on any subset."""
    data = _working_jobs(path, program, "rpq-deadlines", jobs, "deadline")
    head, mirror = list(data["release"]), [-deadline for deadline in data["deadline"]]
    engine = program["fast.one_machine.tails"].tails_engine(data.instance.columns, 0)
    found, _ = engine(program["fast.one_machine.edge_finding"].adjust_heads)(
        head, mirror, [*data["duration"]]
    )
    path.reach("overloaded" if found < 0 else "raised" if found else "unchanged")
    possible, times = path.once("rival", lambda: any_rival(path, data))
    kept = found >= 0 and all_of(
        span.start >= least for span, least in zip(times, head, strict=True)
    )
    path.require("every schedule keeps to the new heads", implies(possible, kept))
    if found >= 0:
        forced = path.once("rule", lambda: _forced_heads(data))
        strong = all_of(implies(applies, head[job] >= least) for job, applies, least in forced)
        path.require("no adjustment is missed", strong)
    program.require_int64(path, data.domain)


def _forced_heads(data: Data) -> list[tuple[int, bool, int]]:
    """A job that cannot end with the jobs due by some earlier time follows all of them."""
    release, duration, deadline = data["release"], data["duration"], data["deadline"]
    forced = []
    for job in data.jobs:
        others = [other for other in data.jobs if other != job]
        for size in range(1, len(others) + 1):
            for subset in combinations(others, size):
                opening = reduce(smaller, [release[other] for other in subset])
                closing = reduce(larger, [deadline[other] for other in subset])
                work = sum(duration[other] for other in subset)
                crowded = smaller(opening, release[job]) + work + duration[job] > closing
                forced.append((job, crowded, opening + work))
    return forced


def _window_search(path: Path, program: Program, jobs: int) -> None:
    """The search ends in an order within the windows, or in a proof that the checker accepts."""
    data = _working_jobs(path, program, "rpq-deadlines", jobs, "deadline")
    columns = data.instance.columns
    path.assume(all_of(deadline <= columns.horizon for deadline in data["deadline"]))
    engine, mirror = (
        program["fast.one_machine.tails"].tails_engine(columns, 0),
        [-time for time in data["deadline"]],
    )
    search = program["fast.one_machine.window_search"].WindowSearch(
        engine, list(data["release"]), mirror, list(data["duration"])
    )
    orders = list(search)
    program.require_int64(path, data.domain)
    path.reach("branched" if len(orders) > 1 else "at the root")
    if search.proof is not None:
        steps = [
            (rule, *data.instance.ids[job:][: job >= 0], *times)
            for rule, job, times in search.proof
        ]
        for rule, *_ in steps:
            path.reach(rule)
        read = accepted(path, program, data, kind="proof-tree", bound="inf", steps=steps)
        return path.require("the checker accepts the refutation", read is not None)
    order = list(orders[-1])
    times = shifted_left(data, [Span(order.index(job), order.index(job) + 1) for job in data.jobs])
    runs = [Run(job, 0, *times[job]) for job in order]
    return path.require(
        "the order meets the windows", definition.feasible(data, runs, definition.spans(data, runs))
    )


def _whole(
    problem: str, covers: str, reaches: dict[str, int], variant: str | None = None
) -> Subject:
    parts = partial(solves, problem, variant=variant), partial(window_is_sound, problem)
    return Subject(problem, [problem], covers, parts, {"optimal": 1, "guarded": 1, **reaches})


SUBJECTS = (
    _whole(
        "deadlines",
        "`solve` by Theorem 2, on all numbers and all precedence graphs",
        {"infeasible": 1},
    ),
    Subject(
        "equal-length",
        ["rpq"],
        "`solve` on two release times, when the first-released jobs have equal length",
        [_equal_lengths],
        {"window": 2, "two-thresholds": 2},
        arithmetic="integer",
    ),
    Subject(
        "schrage",
        ["rpq"],
        "Schrage's schedule obeys Jackson's rule, on all positive durations",
        [_schrage],
        {"guarded": 1},
    ),
    Subject(
        "edge-finding",
        ["rpq", "rpq-deadlines"],
        "one pass of head adjustments is sound and complete, on all windows",
        [_edge_finding],
        {"overloaded": 1, "raised": 2},
    ),
    Subject(
        "window-search",
        ["rpq", "rpq-deadlines"],
        "the search for an order within windows is right, on all positive durations",
        [_window_search],
        {"overload": 1, "after": 3},
    ),
    _whole("rpq", "the whole branch and bound, on all numbers", {}, "branching"),
    _whole("rpq-deadlines", "the whole branch and bound, on all numbers", {"infeasible": 1}),
)
