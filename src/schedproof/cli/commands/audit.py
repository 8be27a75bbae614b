"""`schedproof audit`."""

import shlex
from enum import StrEnum
from typing import Annotated

import typer

from schedproof import plots
from schedproof.cli import limits
from schedproof.cli.common import AsJson, Exit, Seed, print_json
from schedproof.cli.display import print_line, print_note
from schedproof.cli.long_runs import progress_line, until_interrupted
from schedproof.cli.pictures import drawing
from schedproof.formats.writing import require_distinct
from schedproof.model.errors import InputError
from schedproof.plots.saving import picture_format
from schedproof.testing.auditing import search
from schedproof.testing.auditing.examiner import DEFAULT_TIMEOUT, Examiner
from schedproof.testing.auditing.posing.folders import require_file_name
from schedproof.testing.auditing.posing.layouts import LAYOUTS
from schedproof.testing.auditing.replies import compile_pattern
from schedproof.testing.auditing.report import AuditReport, report_lines, report_to_json
from schedproof.testing.auditing.running import Audit
from schedproof.testing.auditing.scope import DEFAULT_MAX_JOBS, Scope
from schedproof.testing.auditing.store import DEFAULT_FOLDER
from schedproof.testing.auditing.subjects import Command, HostedFunction, Subject
from schedproof.testing.auditing.tolerance import read_tolerance

_EXITS = {"passed": Exit.DONE, "undecided": Exit.UNDECIDED, "oracle_error": Exit.OUR_FAULT}


class Expect(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    JACKSON = "jackson"
    LOWER_BOUND = "lower-bound"
    WINDOWS = "windows"


def command(
    problem: Annotated[str, typer.Argument(metavar="PROBLEM", help="A name or a notation.")],
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="-- COMMAND...", help="The program. {} is a file with the case."),
    ] = None,
    python: Annotated[
        str | None, typer.Option(metavar="MODULE:FUNCTION", help="Audit a function instead.")
    ] = None,
    persistent: Annotated[
        bool, typer.Option("--persistent", help="Keep one process: a case in, a line out.")
    ] = False,
    file: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Run it in an empty folder, with the case in this file."),
    ] = None,
    io: Annotated[
        str, typer.Option(metavar="LAYOUT", help=f"What it reads: json, {', '.join(LAYOUTS)}.")
    ] = "json",
    pattern: Annotated[
        str | None, typer.Option(metavar="REGEX", help="Its group picks the value from the output.")
    ] = None,
    tolerance: Annotated[
        str, typer.Option(metavar="T", help="The relative error to allow, such as 1e-6.")
    ] = "0",
    expect: Annotated[Expect, typer.Option(help="What the program is for.")] = Expect.OPTIMAL,
    min_jobs: Annotated[
        int, typer.Option(min=1, metavar="N", help="The fewest jobs in an instance.")
    ] = 1,
    max_jobs: limits.MaxJobs = DEFAULT_MAX_JOBS,
    max_value: limits.MaxValue = None,
    zero_durations: limits.ZeroDurations = False,
    fractions: limits.Fractions = False,
    negative_tails: limits.NegativeTails = False,
    feasible_only: Annotated[
        bool, typer.Option("--feasible-only", help="Pose only instances that have a schedule.")
    ] = False,
    allow_unknown: Annotated[
        bool, typer.Option("--allow-unknown", help="Count `unknown` replies, and pass with them.")
    ] = False,
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Go on after a finding, and report each kind.")
    ] = False,
    examples: Annotated[
        int | None, typer.Option(min=1, metavar="K", help="Stop after this many cases.")
    ] = None,
    time: Annotated[
        float | None, typer.Option(min=0, metavar="S", help="Stop after this many seconds.")
    ] = None,
    seed: Seed = 0,
    timeout: Annotated[
        float, typer.Option(metavar="S", help="Seconds that the program has for a case.")
    ] = DEFAULT_TIMEOUT,
    shrink_time: Annotated[
        float, typer.Option(min=0, metavar="S", help="Seconds for shrinking a failure.")
    ] = search.DEFAULT_SHRINK_SECONDS,
    corpus: Annotated[
        str | None, typer.Option(metavar="FILE", help="Run these instances, and generate none.")
    ] = None,
    save: Annotated[
        str, typer.Option(metavar="FOLDER", help="Keep failures here, and try them first.")
    ] = DEFAULT_FOLDER,
    no_save: Annotated[bool, typer.Option("--no-save", help="Keep and replay none.")] = False,
    gantt: Annotated[
        str | None, typer.Option(metavar="OUT", help="Draw a failure as .svg, .png or .pdf.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Hunt for the smallest input that another program gets wrong.

    The program gets each case on standard input, and prints an answer in JSON, a number,
    `infeasible`, or a number and then a job order, an order for each machine, or start times.
    Without --examples and --time, the search
    stops after 1000 cases or 60 seconds.

    Example: schedproof audit preemptive-rpq --io rpq -- ./my-solver
    """
    switches = zero_durations, fractions, negative_tails
    largest = limits.max_value_option(max_value)
    scope = Scope(problem, max_jobs, largest, *switches, io, min_jobs, feasible_only)
    require_file_name("--file", file)
    search.require_seconds("--timeout", timeout, positive=True)
    if gantt is not None:
        picture_format(gantt)
        require_distinct(gantt, *filter(None, [corpus]))
    subject = _subject(scope, words or [], python, persistent, pattern, file)
    talking = {
        "--python": python,
        "--persistent": persistent,
        "--file": file,
        "--io": io != "json" and io,
        "--pattern": pattern,
        "--tolerance": tolerance != "0" and tolerance,
        "--expect": expect != "optimal" and expect,
        "--timeout": timeout != DEFAULT_TIMEOUT and timeout,
        "--min-jobs": min_jobs > 1 and min_jobs,
        "--feasible-only": feasible_only,
    }
    searching = {
        "--max-jobs": max_jobs != DEFAULT_MAX_JOBS and max_jobs,
        "--max-value": max_value,
        **dict(zip(("--zero-durations", "--fractions", "--negative-tails"), switches, strict=True)),
        "--examples": examples,
        "--time": time,
        "--corpus": corpus,
        "--seed": str(seed),
        "--keep-going": keep_going,
        "--no-save": no_save,
    }

    def reproduce(saved: str | None) -> str:
        options = talking | (searching if saved is None else {"--corpus": saved})
        line = ["schedproof", "audit", problem]
        for flag, value in options.items():
            line += [flag] if value is True else [flag, str(value)] if value else []
        return shlex.join([*line, "--", *words] if words else line)

    examiner = Examiner(subject, scope, expect.value, read_tolerance(tolerance), timeout)
    budget = search.Budget(examples, time, shrink_time, seed, keep_going, allow_unknown)
    with progress_line() as show:
        run = Audit(examiner, budget, reproduce, corpus, None if no_save else save, show)
        interrupted = until_interrupted(run.run)
    report = run.report()
    _present(report, as_json, gantt)
    stopped = interrupted and report.counterexample is None
    raise typer.Exit(Exit.INTERRUPTED if stopped else _EXITS.get(report.verdict, Exit.WRONG))


def _subject(
    scope: Scope,
    words: list[str],
    python: str | None,
    persistent: bool,
    pattern: str | None,
    file: str | None,
) -> Subject:
    if bool(words) == (python is not None):
        raise InputError("give either `-- COMMAND...` or --python MODULE:FUNCTION")
    if python is None:
        compiled = None if pattern is None else compile_pattern(pattern)
        return Command(words, scope, persistent, compiled, file)
    if pattern is not None or (scope.layout != "json" and file is None):
        raise InputError(
            "a function is given an Instance and prints nothing: no --pattern, and no --io "
            "without --file"
        )
    return HostedFunction(python, scope, file)


def _present(report: AuditReport, as_json: bool, gantt: str | None) -> None:
    if as_json:
        print_json(report_to_json(report))
    else:
        verdict, *lines = report_lines(report)
        colours = {"passed": "green", "undecided": "yellow"}
        print_line(verdict, f"bold {colours.get(report.verdict, 'red')}")
        print(*lines, sep="\n", flush=True)
    found = report.counterexample
    if gantt is not None and found is not None:
        try:
            with drawing():
                pictured = found.instance, *found.pictured
                plots.save_figure(plots.plot_counterexample(*pictured, reason=found.reason), gantt)
        except InputError as error:
            print_note(str(error))
