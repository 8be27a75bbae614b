"""`audit`, for test suites."""

from __future__ import annotations

from collections.abc import Callable

from schedproof.formats.source import PathLike
from schedproof.model.errors import InputError, SchedproofError
from schedproof.model.instance import Instance
from schedproof.model.numbers import NumberLike, describe
from schedproof.testing.auditing import search
from schedproof.testing.auditing.examiner import DEFAULT_TIMEOUT, Examiner
from schedproof.testing.auditing.judging import Expectation
from schedproof.testing.auditing.posing.folders import require_file_name
from schedproof.testing.auditing.report import AuditReport
from schedproof.testing.auditing.running import Audit
from schedproof.testing.auditing.scope import DEFAULT_MAX_JOBS, DEFAULT_MAX_VALUE, Scope
from schedproof.testing.auditing.store import DEFAULT_FOLDER
from schedproof.testing.auditing.subjects import LocalFunction
from schedproof.testing.auditing.tolerance import read_tolerance


class AuditError(SchedproofError, AssertionError):
    """An audit did not pass. The message is the report in words, and `report` has its parts."""

    def __init__(self, report: AuditReport) -> None:
        super().__init__(report)
        self.report = report


def audit(
    function: Callable[[Instance], object],
    problem: str,
    *,
    expect: Expectation = "optimal",
    examples: int | None = None,
    time: float | None = None,
    seed: int = 0,
    max_jobs: int = DEFAULT_MAX_JOBS,
    max_value: int = DEFAULT_MAX_VALUE,
    zero_durations: bool = False,
    fractions: bool = False,
    negative_tails: bool = False,
    tolerance: NumberLike = 0,
    timeout: float = DEFAULT_TIMEOUT,
    shrink_time: float = search.DEFAULT_SHRINK_SECONDS,
    corpus: PathLike | None = None,
    save: PathLike | None = DEFAULT_FOLDER,
    keep_going: bool = False,
    allow_unknown: bool = False,
    feasible_only: bool = False,
    min_jobs: int = 1,
    file: str | None = None,
    io: str = "json",
) -> AuditReport:
    """Hunt for the smallest instance that a function gets wrong. Return the report of a pass.

    The function gets an `Instance`. It may return an `Answer`, a number, "infeasible", a pair of
    a value and a job order, or the JSON data that a program would print. The arguments are the
    options of `schedproof audit`, which docs/how-to/auditing.md explains; `save=None` keeps no
    failures.
    With `file`, each call has an empty working folder, with the case in the layout `io`.

    Raises:
        AuditError: The verdict is not `passed`. This is an `AssertionError`.
        InputError: An argument is wrong.

    >>> from schedproof import schrage
    >>> audit(schrage, "rpq", expect="jackson", examples=20, save=None).verdict
    'passed'
    >>> try:
    ...     audit(schrage, "rpq", save=None)
    ... except AuditError as error:
    ...     error.report.verdict, len(error.report.counterexample.instance)
    ('wrong_answer', 2)
    """
    __tracebackhide__ = True
    if not callable(function):
        raise InputError(f"expected a function to audit, found {describe(function)}")
    search.require_seconds("timeout", timeout, positive=True)
    require_file_name("file", file)
    if io != "json" and file is None:
        raise InputError("io: a function is given an Instance; a layout needs a `file` to go into")
    switches = zero_durations, fractions, negative_tails
    scope = Scope(problem, max_jobs, max_value, *switches, io, min_jobs, feasible_only)
    subject = LocalFunction(function, scope, file)
    examiner = Examiner(subject, scope, expect, read_tolerance(tolerance), timeout)
    name = getattr(function, "__name__", "")
    name = name if name.isidentifier() else "function"
    repeated = (
        ("expect", expect, "optimal"),
        ("tolerance", tolerance, 0),
        ("timeout", timeout, DEFAULT_TIMEOUT),
        ("feasible_only", feasible_only, False),
        ("min_jobs", min_jobs, 1),
        ("file", file, None),
        ("io", io, "json"),
    )

    def reproduce(saved: str | None) -> str:
        if saved is None:
            return f"call audit({name}, {problem!r}, ...) with the same arguments and seed={seed}"
        changed = [(key, value) for key, value, usual in repeated if value != usual]
        options = "".join(f", {key}={value!r}" for key, value in changed)
        return f"audit({name}, {problem!r}{options}, corpus={saved!r})"

    budget = search.Budget(examples, time, shrink_time, seed, keep_going, allow_unknown)
    run = Audit(examiner, budget, reproduce, corpus, save, spell=_as_keyword)
    run.run()
    report = run.report()
    if report.verdict != "passed":
        raise AuditError(report)
    return report


def _as_keyword(option: str) -> str:
    """Turn `--max-value 2^31-1` into `max_value=2**31-1`, and `no --x` into `x=False`."""
    flag, _, value = option.removeprefix("no ").partition(" ")
    given = value.replace("^", "**") or str(not option.startswith("no "))
    return f"{flag[2:].replace('-', '_')}={given}"
