"""Whatever the checker accepts meets the definition: the schedule, its value, and the verdict.

`verify` is proved in three stages, each with the stage before it replaced by any result that
this may give. Together they would multiply each other's paths.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from fractions import Fraction
from functools import partial
from itertools import product
from types import SimpleNamespace
from typing import cast, get_args

from schedproof.model.answer import Status
from schedproof.model.numbers import number_to_json
from schedproof.model.schedule import PieceColumns
from schedproof.proofs.bounded import definition
from schedproof.proofs.bounded.answers import finite
from schedproof.proofs.bounded.costs import any_functions
from schedproof.proofs.bounded.definition import Run, Span
from schedproof.proofs.bounded.formulas import all_of, both, negate
from schedproof.proofs.bounded.inputs import any_rows, any_times, draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.proving import CHECKER, Subject

# What the stage on pieces must not read, since it is proved for one value of these alone.
_UNREAD = dict.fromkeys(
    ("release", "tail", "counted", "deadline", "has_deadline", "before", "after", "delay", "cost")
)
_EARLIER_STAGES = (
    ("checker.schedules", "read_pieces"),
    ("checker.timelines", "check_jobs"),
    ("checker.timelines", "check_machines"),
)


def _pieces(
    problem: str, settings: dict[str, object], path: Path, program: Program, jobs: int
) -> None:
    """Up to n + 1 pieces are accepted exactly if they give each job its work, and share nothing."""
    durations: Mapping[str, Sequence[object]] = any_times(path, jobs, "duration")
    if problem == "unrelated-preemptive":
        durations = {"durations": any_rows(path, jobs)}
    if problem == "cumulative":
        settings = {"machines": path.integer("capacity")}
    data = draw(path, program, problem, jobs, fixed=durations, graph=(), settings=settings)
    path.assume(both(data.machines > 0, all_of(length >= 0 for length in data["duration"])))
    orders = (order for size in range(jobs + 2) for order in product(data.jobs, repeat=size))
    placed = problem != "cumulative" and data.machines > 1
    runs = [
        Run(
            job,
            path.integer(f"machine{piece}") if placed else 0,
            path.rational(f"start{piece}"),
            path.rational(f"end{piece}"),
        )
        for piece, job in enumerate(path.choose("jobs", orders))
    ]
    path.exhibit(
        "pieces", lambda: [[str(job + 1), *map(number_to_json, rest)] for job, *rest in runs]
    )
    job, machine = [run.job for run in runs], [run.machine for run in runs]
    start, end = [run.start for run in runs], [run.end for run in runs]
    pieces = PieceColumns(data.instance.ids, job, machine if placed else None, start, end)
    instance, passed_on = object.__new__(type(data.instance)), list[object]()
    columns = SimpleNamespace(**data.instance.columns._asdict() | _UNREAD, time=lambda time: time)
    vars(instance).update(vars(data.instance), columns=columns)
    times = definition.spans(data, runs)
    valid = both(
        definition.gets_its_work(data, runs, times), definition.shares_the_machines(data, runs)
    )
    try:
        with program.replacing(
            "checker.timelines", "check_windows", lambda *both: passed_on.append(both[1])
        ):
            schedule = program["model.schedule"].schedule_from_columns(pieces)
            timeline = program["checker.schedules"].check_schedule(instance, schedule)
    except program["checker.evidence"].RejectionError:
        path.reach("rejected")
        return path.require("valid pieces are accepted", negate(valid))
    path.reach("accepted")
    path.require("accepted pieces are valid", valid)
    path.require("the windows are checked next", any(found is timeline for found in passed_on))
    found = zip(timeline.first_start, timeline.last_end, times, strict=True)
    right = all_of(
        both(first == span.start * data.scale, last == span.end * data.scale)
        for first, last, span in found
    )
    return path.require("each job's first start and last end are right", right)


def _limits(problem: str, path: Path, program: Program, jobs: int) -> None:
    """Any spans are accepted exactly if they keep the limits, and are given their true value."""
    fixed = {"cost": any_functions(path, jobs)} if "cost" in problem else {}
    data = draw(path, program, problem, jobs, fixed=fixed)
    times = [Span(path.rational(f"start{job}"), path.rational(f"end{job}")) for job in data.jobs]
    path.exhibit("spans", lambda: [list(map(number_to_json, span)) for span in times])
    schedules = program["checker.schedules"]
    timeline = schedules.Timeline(
        [], [], [], [], *([time * data.scale for time in side] for side in zip(*times, strict=True))
    )
    kept = definition.keeps_its_limits(data, times)
    try:
        with ExitStack() as stubs:
            for module, stage in _EARLIER_STAGES:
                stubs.enter_context(program.replacing(module, stage, lambda *_: timeline))
            value = program["checker.answers"].schedule_value(data.instance, None)
    except program["checker.evidence"].RejectionError:
        path.reach("rejected")
        return path.require("spans within the limits are accepted", negate(kept))
    path.reach("accepted")
    path.require("accepted spans keep the limits", kept)
    number = finite(program, value)
    stated = number is not None or value == -program["model.numbers"].INFINITY
    return path.require("the value is right", stated and definition.has_value(data, times, number))


def _verdict(path: Path, program: Program, jobs: int) -> None:
    """A valid answer claims no more than its schedule's value and its certificate's bound."""
    instance = draw(path, program, "preemptive-rpq", jobs).instance
    infinity, evidence = program["model.numbers"].INFINITY, program["checker.evidence"]

    def number(name: str, *others: object) -> object:
        return path.choose(name, (path.rational(name), -infinity, *others))

    def judged(name: str, *others: object) -> object:
        if path.choose(f"{name} is refused", (False, True)):
            raise evidence.RejectionError("refused", name)
        found[name] = number(name, *others)
        return found[name]

    found: dict[str, object] = {}
    status = path.choose("status", get_args(Status))
    objective, lower = number("objective", infinity, None), number("lower_bound", infinity, None)
    schedule = path.choose("schedule", (None, [], [("1", 0, 0, 1)]))
    certificate = path.choose("certificate", (None, {"kind": "any"}))
    answer = program["model.answer"].Answer(
        status, objective, schedule, certificate, lower_bound=lower
    )
    path.exhibit("answer", lambda: repr(answer))
    path.exhibit("found", lambda: repr(found))
    with (
        program.replacing("checker.answers", "schedule_value", lambda *_: judged("value")),
        program.replacing(
            "checker.answers", "certified_bound", lambda *_: (judged("bound", infinity), "")
        ),
    ):
        if not program["checker.answers"].verify(instance, answer):
            return
    path.reach(status)
    value, bound = found.get("value"), found.get("bound", -infinity)
    claims = {"optimal": value, "infeasible": infinity}
    path.require(
        "a schedule backs the status", (value is None) == (status in ("infeasible", "unknown"))
    )
    path.require("the objective is the schedule's", objective is None or objective == value)
    for claim in (claims.get(status), lower):
        path.require(
            "the certificate backs each claim",
            claim is None or cast("int", bound) >= cast("int", claim),
        )


def _subject(name: str, covers: str, *cases: tuple[str, dict[str, object]]) -> Subject:
    parts = [partial(_pieces, *case) for case in cases]
    covers = f"up to n + 1 pieces {covers} are accepted exactly if they are valid"
    return Subject(name, [CHECKER], covers, parts, {"accepted": 1, "rejected": 1})


SUBJECTS = (
    _subject("checker-pieces", "on one machine", ("rpq", {}), ("preemptive-rpq", {})),
    _subject(
        "checker-machines",
        "on two identical or uniform machines",
        ("unit-deadlines", {"machines": 2}),
        ("two-machine-position", {"machines": 2}),
        ("uniform-unit", {"machines": 2, "speeds": (1, Fraction(3, 2))}),
    ),
    _subject(
        "checker-unrelated", "on two unrelated machines", ("unrelated-preemptive", {"machines": 2})
    ),
    _subject("checker-capacity", "of any demands on any capacity", ("cumulative", {})),
    Subject(
        "checker-limits",
        [CHECKER],
        "releases, deadlines and delays are enforced exactly, and minimax values are right",
        [
            partial(_limits, name)
            for name in ("preemptive-deadlines", "delays", "preemptive-max-cost")
        ],
        {"accepted": 1, "rejected": 1},
    ),
    Subject(
        "checker-verdict",
        [CHECKER],
        "a valid answer claims no more than its schedule and certificate show",
        [_verdict],
        dict.fromkeys(get_args(Status), 1),
    ),
)
