"""`schedproof prove`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Annotated

import typer

from schedproof.cli.common import AsJson, Exit, print_json
from schedproof.cli.display import counted, print_line, print_note, sentence
from schedproof.cli.long_runs import progress_line
from schedproof.model.errors import InputError

if TYPE_CHECKING:
    from schedproof.proofs.bounded.reports import Report

MOST_JOBS = 8
_COLOURS = {"proved": "green", "refuted": "red", "failed": "red", "undecided": "yellow"}


def command(
    problems: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PROBLEM]...",
            help="Problems, `checker`, or single subjects; with --all-sizes, theorems or kinds of "
            "certificate. Default: all that have a proof.",
        ),
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            min=1, max=MOST_JOBS, metavar="K", help="The size. Default: one that takes seconds."
        ),
    ] = None,
    time_limit: Annotated[
        float,
        typer.Option(
            "--time-limit", min=0, metavar="S", help="Seconds for each problem or theorem."
        ),
    ] = 600,
    as_json: AsJson = False,
    all_sizes: Annotated[
        bool,
        typer.Option("--all-sizes", help="Prove the code's contracts, for any number of jobs."),
    ] = False,
) -> None:
    """Prove the shipped code right on every instance of K jobs, with Z3.

    The code runs on symbolic numbers, down every path that some instance takes. A failure comes
    with an instance that shows it, and a run cut short is undecided.

    With --all-sizes, Z3 proves contracts and loop invariants of the installed source instead.
    These hold for every size, and a failure names the goal that was not proved.

    Example: schedproof prove preemptive-rpq deadlines --jobs 3
    """
    if all_sizes and jobs is not None:
        raise InputError("--jobs sets one size, so it does not go with --all-sizes")
    if all_sizes:
        statuses = _prove_all_sizes(problems or [], time_limit, as_json)
    else:
        statuses = _prove_one_size(problems, jobs, time_limit, as_json)
    if statuses & {"refuted", "failed"}:
        raise typer.Exit(Exit.WRONG)
    raise typer.Exit(Exit.UNDECIDED if "undecided" in statuses else Exit.DONE)


def _prove_all_sizes(names: list[str], time_limit: float, as_json: bool) -> set[str]:
    from schedproof.catalog.solving import start_clock
    from schedproof.proofs.all_sizes.proving import Prover, theorems_named

    prover, reports = Prover(), []
    for theorem in theorems_named(names):
        with progress_line() as announce:
            reports.append(report := prover.report(theorem, start_clock(time_limit), announce))
        if as_json:
            continue
        status = report["status"]
        code = f"{report['module']}.{report['function']}" if report["function"] else "a lemma"
        print_line(f"{report['name']}: {status} ({code})", f"bold {_COLOURS[status]}")
        print_line(f"  {report['theorem']}")
        if report["assumes"]:
            print_line(f"  Assumes the contract of {' and '.join(report['assumes'])}.")
        if report["reason"]:
            print_line(f"  {sentence(report['reason'])}")
    if as_json:
        print_json(reports)
    return {report["status"] for report in reports}


def _prove_one_size(
    problems: list[str] | None, jobs: int | None, time_limit: float, as_json: bool
) -> set[str]:
    from schedproof.catalog.solving import start_clock
    from schedproof.model.problems.registry import all_problems
    from schedproof.proofs.bounded.proving import subjects_of
    from schedproof.proofs.bounded.reports import report

    asked = dict(map(subjects_of, problems or [problem.name for problem in all_problems()]))
    if not problems:
        if missing := [name for name, subjects in asked.items() if not subjects]:
            print_note(f"No proof is written for {', '.join(missing)}.")
        asked = {name: subjects for name, subjects in asked.items() if subjects}
    reports = []
    for name, subjects in asked.items():
        with progress_line() as announce:
            reports.append(report(name, subjects, jobs, start_clock(time_limit), announce))
        if not as_json:
            _print(reports[-1])
    if as_json:
        print_json(reports)
    return {found["status"] for found in reports}


def _print(report: Report) -> None:
    status, size = report["status"], ""
    if report["subjects"]:
        size = f" ({counted(report['jobs'] or 0, 'job')}, {counted(report['paths'], 'path')})"
    print_line(f"{report['problem']}: {status}{size}", f"bold {_COLOURS[status]}")
    for subject in report["subjects"]:
        facts: list[str] = [] if subject["status"] == status else [subject["status"]]
        if len(report["subjects"]) > 1:
            facts += [counted(subject["jobs"], "job"), counted(subject["paths"], "path")]
        label = f"{subject['name']} ({', '.join(facts)}): " if facts else ""
        print_line(f"  {label}{subject['covers']}")
    if report["reason"]:
        print_line(f"  {sentence(report['reason'])}")
    for name, value in (report["counterexample"] or {}).items():
        print_line(f"  {name}: {json.dumps(value)}")
