"""What becomes of a failure: it is confirmed, told apart from earlier ones, and shrunk."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace

from schedproof.display.wording import counted
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance
from schedproof.testing.auditing.examiner import Examiner
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.report import Counterexample

MOST_FINDINGS = 20
_RUNS_TO_CONFIRM, _RUNS_IN_DOUBT = 3, 10
_SECONDS_IN_DOUBT = 30.0
_SECONDS_TO_JUDGE = 60.0
_PARTICULARS = re.compile(r"'[^']*'|\"[^\"]*\"|\[.*|\{.*|-inf\b|\S*\d\S*")
_PYTHON_FRAME = re.compile(r'^ *File ".*", line \d+', re.MULTILINE)


def symptom(failure: Counterexample) -> tuple[str, ...]:
    """Return what failures of one kind share: their words, without the numbers and the names."""
    verdict, reason = failure.verdict, failure.reason
    if verdict == "timeout":
        return (verdict,)
    if verdict == "invalid_schedule":
        return verdict, reason.partition(":")[0]
    if verdict != "crash":
        return verdict, *_PARTICULARS.sub("", reason).split()
    if frames := _PYTHON_FRAME.findall(failure.errors):
        return verdict, reason.partition(":")[0], frames[-1]
    last_words = _PARTICULARS.sub("", failure.errors.strip().rpartition("\n")[2]).split()
    return verdict, reason, *last_words[:6]


@dataclass
class Finding:
    """The failures of one kind.

    Attributes:
        chain: The first failure, and the ever smaller ones that shrinking found.
        examples: How many cases had been decided when it turned up.
        cases: How many cases of the search failed in this way.
        failed: In how many of its `runs` the first case failed.
        steady: Whether the failure can be had again at will.
    """

    chain: list[Counterexample]
    examples: int
    cases: int = 1
    failed: int = 1
    runs: int = 1
    steady: bool = True
    notes: list[str] = field(default_factory=list)

    @property
    def counterexample(self) -> Counterexample:
        found = replace(self.chain[-1], examples=self.examples, failed=self.failed, runs=self.runs)
        if self.steady:
            return found
        reason = f"it failed {self.failed} of {self.runs} runs on one case; {found.verdict}"
        return replace(found, verdict="unsteady", reason=f"{reason}: {found.reason}")


@dataclass
class Findings:
    """The findings of one audit, and whether its search should go on.

    Attributes:
        given: Whether the cases are the user's own, which may lie outside the limits.
        pauses: The cases that ran out of time, and were answered under the longer limit.
    """

    examiner: Examiner
    shrink_seconds: float
    keep_going: bool = False
    given: bool = False
    show: Callable[[str], None] = lambda _: None
    pauses: int = 0
    _by_symptom: dict[tuple[str, ...], Finding] = field(default_factory=dict)

    @property
    def ranked(self) -> list[Finding]:
        """Faults of our own, then steady findings, then the rest, each in the order found."""
        return sorted(
            self._by_symptom.values(),
            key=lambda found: (found.chain[0].verdict != "oracle_error", not found.steady),
        )

    @property
    def steady(self) -> int:
        return sum(found.steady for found in self._by_symptom.values())

    @property
    def enough(self) -> bool:
        return len(self._by_symptom) >= MOST_FINDINGS or (self.steady > 0 and not self.keep_going)

    def examine(self, instance: Instance, ours: Answer, seconds: float) -> Counterexample | None:
        """Put a case to the program. Only a time-out under the longer limit makes a hang."""
        examiner = self.examiner
        if ("timeout",) in self._by_symptom:
            return examiner.examine(instance, ours, seconds, examiner.short_timeout)
        failure = examiner.examine(instance, ours, seconds)
        if failure is None or failure.verdict != "timeout":
            return failure
        self.show("confirming a time-out")
        failure = examiner.examine(instance, ours, seconds, examiner.long_timeout)
        self.pauses += failure is None or failure.verdict != "timeout"
        return failure

    def take(self, failure: Counterexample, examples: int) -> None:
        """Count a failure of a known kind. Confirm and shrink any other."""
        kind, earlier = symptom(failure), list(self.examiner.recent)[:-1]
        known = self._by_symptom.get(kind)
        if known is not None:
            known.cases += 1
            if known.steady or not all(self._recurs(failure) for _ in range(_RUNS_IN_DOUBT - 1)):
                return
        finding = self._by_symptom[kind] = Finding([failure], examples, known.cases if known else 1)
        if failure.verdict == "timeout":
            finding.failed = finding.runs = 2
        elif failure.verdict != "oracle_error":
            self.show("confirming a failure")
            self._confirm(finding, _RUNS_TO_CONFIRM)
        if not finding.steady:
            self._explain(finding, earlier)
        elif failure.expected is not None and self.shrink_seconds:
            self.show("shrinking a failure")
            self._shrink(finding)

    def _recurs(self, failure: Counterexample, earlier: list[Instance] | None = None) -> bool:
        """Run a case again, in a fresh process where there is one, after the `earlier` ones."""
        examiner, hung = self.examiner, failure.verdict == "timeout"
        assert failure.expected is not None
        examiner.restart()
        with suppress(UndecidedError, FaultError):
            for instance in earlier or ():
                examiner.subject.ask(instance, examiner.timeout)
            again = examiner.examine(
                failure.instance, failure.expected, _SECONDS_TO_JUDGE, examiner.long_timeout
            )
            return again is not None and (again.verdict == "timeout") == hung
        return False

    def _confirm(self, finding: Finding, runs: int) -> None:
        """Run the first case that often, and more often once it has passed, as time allows."""
        clock = Clock(_SECONDS_IN_DOUBT)
        while finding.runs < (runs if finding.steady else _RUNS_IN_DOUBT):
            finding.failed += self._recurs(finding.chain[0])
            finding.runs += 1
            finding.steady = finding.failed == finding.runs
            if clock.expired():
                return

    def _explain(self, finding: Finding, earlier: list[Instance]) -> None:
        """A failure that comes again after the same cases is steady, though not on its own."""
        alone = finding.failed > 1 or not earlier or not self.examiner.subject.restarts
        if not alone and all(self._recurs(finding.chain[0], earlier) for _ in range(2)):
            finding.steady = True
            finding.notes.append(
                f"On its own the case is unsteady: it passed {counted(finding.runs - 1, 'run')} "
                f"in a fresh process. It fails again after the {counted(len(earlier), 'case')} "
                "before it, so the program keeps something from earlier cases."
            )
        else:
            finding.notes.append(
                "The case was not shrunk. The program may depend on chance, on the load or on a "
                "time limit of its own, or keep something from earlier cases."
            )

    def _shrink(self, finding: Finding) -> None:
        examiner, chain = self.examiner, finding.chain
        first = chain[0]
        if self.given:
            # The program was given this case, so it may be given others with the same features.
            examiner = replace(examiner, scope=examiner.scope.widened(first.instance))

        def alike(failure: Counterexample) -> bool:
            if self.keep_going:
                return symptom(failure) == symptom(first)
            return failure.verdict == first.verdict

        limit = examiner.short_timeout if ("timeout",) in self._by_symptom else examiner.timeout
        if not examiner.reduce(chain, alike, self.shrink_seconds, limit):
            finding.notes.append("The time for shrinking ran out, so a smaller case may exist.")
        reruns = 1 if first.verdict == "timeout" else _RUNS_TO_CONFIRM - 1
        if len(chain) == 1 or first.verdict == "oracle_error":
            return
        if all(self._recurs(chain[-1]) for _ in range(reruns)):
            return
        del chain[1:]
        finding.notes = ["Smaller cases failed too, but not each time that they were run again."]
        if first.verdict != "timeout":
            self._confirm(finding, _RUNS_IN_DOUBT)
