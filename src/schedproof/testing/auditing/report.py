"""What an audit found, for a person and for a program."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from schedproof.catalog.solving import outcome
from schedproof.checker.answers import schedule_value, verify
from schedproof.display.wording import counted, printable
from schedproof.formats.json.answers import answer_to_json
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import text
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing.coverage import Coverage, coverage_lines
from schedproof.testing.auditing.faults import Outcome

_MOST_LINES = 20


@dataclass(frozen=True)
class Counterexample:
    """A case that the program gets wrong.

    Attributes:
        instance: The case.
        expected: Our certified answer, or None if our own solver failed on it.
        got: What the program said, as JSON data, or its text where that could not be read.
        reason: What is wrong with that, in words.
        verdict: The kind of failure.

    The other attributes serve the report, and may change.
    """

    instance: Instance
    expected: Answer | None
    got: object
    reason: str
    verdict: Outcome = "wrong_answer"
    theirs: Schedule | None = None
    witness: Schedule | None = None
    errors: str = ""
    stated: Answer | None = None
    examples: int = 0
    failed: int = 1
    runs: int = 1

    @property
    def pictured(self) -> tuple[Answer | None, Answer]:
        """Their answer and ours, each with the schedule that is worth drawing."""
        theirs = self.stated and replace(self.stated, schedule=self.theirs, certificate=None)
        if self.witness is not None:
            return theirs, Answer(
                "feasible", schedule_value(self.instance, self.witness), self.witness
            )
        return theirs, self.expected or Answer("unknown")


@dataclass(frozen=True)
class AuditReport:
    """The result of an audit. `str` gives the report in words.

    Attributes:
        verdict: `passed`, `wrong_answer`, `invalid_schedule`, `crash`, `timeout`,
            `unreadable_output`, `unsteady`, `oracle_error` or `undecided`.
        examples: How many cases were decided, failing ones included and shrinking left out.
        counterexample: The smallest failure found, with `instance`, `expected`, `got` and
            `reason`, or None.
        findings: That failure and any others of another kind, each with its `verdict`.

    The other attributes serve the report, and may change.
    """

    verdict: Outcome
    examples: int
    counterexample: Counterexample | None
    problem: str = field(repr=False)
    expect: str = field(repr=False)
    seed: int = field(repr=False)
    limits: str = field(repr=False)
    coverage: Coverage = field(repr=False)
    notes: Sequence[str] = field(default=(), repr=False)
    record: Mapping[str, object] | None = field(default=None, repr=False)
    written: str = field(default="", repr=False)
    saved: str | None = field(default=None, repr=False)
    reproduce: str | None = field(default=None, repr=False)
    others: Sequence[AuditReport] = field(default=(), repr=False, kw_only=True)

    @property
    def findings(self) -> list[Counterexample]:
        return [part.counterexample for part in (self, *self.others) if part.counterexample]

    def __str__(self) -> str:
        return "\n".join(report_lines(self))


def report_to_json(report: AuditReport) -> dict[str, object]:
    coverage = report.coverage
    findings = [_finding_to_json(part) for part in (report, *report.others) if part.counterexample]
    shared = "instance", "expected", "got", "reason", "file"
    return {
        "verdict": report.verdict,
        "examples": report.examples,
        "counterexample": {name: findings[0][name] for name in shared} if findings else None,
        "findings": findings,
        "problem": report.problem,
        "expect": report.expect,
        "seed": report.seed,
        "stages": dict(coverage.stages),
        "outcomes": {outcome.name.lower(): count for outcome, count, _ in coverage.outcomes},
        "widen": list(coverage.wider),
        "largest": {"jobs": coverage.most_jobs, "operations": coverage.most_operations},
        "undecided": coverage.unsettled + coverage.unanswered,
        "unknown": coverage.unanswered,
        "reproduce": report.reproduce,
        "notes": list(report.notes),
    }


def _finding_to_json(report: AuditReport) -> dict[str, object]:
    found = report.counterexample
    assert found is not None
    return {
        "verdict": found.verdict,
        "instance": report.record,
        "expected": found.expected and answer_to_json(found.expected),
        "got": json.loads(json.dumps(found.got, default=str)),
        "reason": found.reason,
        "file": report.saved,
        "failed": found.failed,
        "runs": found.runs,
        "reproduce": report.reproduce,
        "notes": list(report.notes),
    }


def report_lines(report: AuditReport) -> list[str]:
    """Return the report. Whatever a terminal would obey in it is escaped."""
    lines = _own_lines(report)
    for number, other in enumerate(report.others, 2):
        lines += ["", f"Finding {number} of {len(report.findings)}", *_own_lines(other)]
    return [printable(line.expandtabs()) for line in lines]


def _own_lines(report: AuditReport) -> list[str]:
    found = report.counterexample
    cases = counted(report.examples, "case")
    run = f"{report.problem}, expecting {report.expect}, seed {report.seed}"
    covered = coverage_lines(report.coverage, report.expect, report.limits)
    if found is not None:
        cases = counted(found.examples or report.examples, "case")
        lines = [f"{report.verdict}: {found.reason}", f"Found after {cases} ({run})."]
        lines += _failure_lines(report, found)
    elif report.verdict == "passed":
        lines = [f"passed: no fault in {cases} ({run})", *covered]
        lines.append("That is evidence about these cases, and no proof that the program is right.")
    else:
        lines = [f"undecided: no fault in {cases}, but the audit is incomplete ({run})", *covered]
    lines += report.notes
    if report.saved:
        lines.append(
            f"Saved as {report.saved}, with its answer beside it. It is tried first next time."
        )
    if report.reproduce:
        lines += ["To reproduce it:", f"    {report.reproduce}"]
    return lines


def _failure_lines(report: AuditReport, found: Counterexample) -> list[str]:
    lines = ["", f"The input, with {counted(len(found.instance), 'job')}:"]
    lines += _indented(
        report.written.replace(', "jobs": [', ',\n "jobs": [\n  ')
        .replace('}, {"id": ', '},\n  {"id": ')
        .replace('}, {"before": ', '},\n  {"before": ')
        .replace(', "precedences": [{', ',\n "precedences": [\n  {')
    )
    got = found.got if isinstance(found.got, str) else json.dumps(found.got, default=str)
    if found.got is not None and got.strip():
        lines += ["Theirs:", *_indented(got)]
    if found.errors.strip():
        lines += ["Its error output ends:", *_indented("\n".join(found.errors.splitlines()[-12:]))]
    if found.theirs:
        lines += ["Their schedule:", *_pieces(found.instance, found.theirs)]
    if found.witness:
        lines += ["The schedule that it cuts off:", *_pieces(found.instance, found.witness)]
    elif found.expected is not None:
        reason = verify(found.instance, found.expected).reason
        lines += [
            f"Ours: {outcome(found.expected)}; {reason}.",
            *_pieces(found.instance, found.expected.schedule),
        ]
    if found.verdict == "oracle_error":
        lines.append("This is a bug in schedproof, and not in the program. Please report it.")
    elif found.verdict == "timeout":
        lines.append("If it is only slow, allow a longer timeout or fewer jobs.")
    return [*lines, ""]


def _pieces(instance: Instance, schedule: Schedule | None) -> list[str]:
    several = any(piece.machine for piece in schedule or ())
    word = "operation" if instance.columns.routes else "job"
    lines = [
        f"{word} {job} from {text(start)} to {text(end)}" + f" on machine {machine}" * several
        for job, machine, start, end in schedule or ()
    ]
    return _shortened(lines)


def _indented(words: str) -> list[str]:
    return _shortened(words.strip("\n").splitlines())


def _shortened(lines: list[str]) -> list[str]:
    shown = [f"    {line[:300]}{'...' * (len(line) > 300)}" for line in lines[: 2 * _MOST_LINES]]
    hidden = len(lines) - len(shown)
    return [*shown, f"    ... and {hidden} more lines"] if hidden else shown
