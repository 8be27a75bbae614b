"""A whole audit: search, shrink, save and report."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from schedproof.formats.source import PathLike
from schedproof.model.errors import InputError
from schedproof.testing.auditing.corpus import read_corpus
from schedproof.testing.auditing.examiner import Examiner
from schedproof.testing.auditing.faults import Outcome
from schedproof.testing.auditing.judging import require_expectation
from schedproof.testing.auditing.report import AuditReport, Counterexample
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.auditing.search import Budget, Search
from schedproof.testing.auditing.store import save_case, saved_cases


@dataclass
class Audit:
    """One run. After Ctrl-C, `report` still tells what was found until then.

    Attributes:
        reproduce: Words the way to repeat a failure, given the file that holds it, if one does.
        show: Takes a line of progress.
    """

    examiner: Examiner
    budget: Budget
    reproduce: Callable[[str | None], str]
    corpus: PathLike | None = None
    save: PathLike | None = None
    show: Callable[[str], None] = lambda _: None

    def __post_init__(self) -> None:
        scope, expect = self.examiner.scope, self.examiner.expect
        require_expectation(scope.problem, expect)
        if expect == "windows" and scope.layout != "json":
            raise InputError("the RPQ layout has no place for the upper bound; use json")
        self._search = Search(self.examiner, self.budget, self.show)
        self._folder = self.save and Path(self.save) / "audit" / scope.problem.name / expect
        self._failures: list[Counterexample] = []
        self._notes: list[str] = []
        self._finished = False

    def run(self) -> None:
        search = self._search
        with closing(self.examiner.subject):
            if self.corpus is not None:
                search.replay(read_corpus(self.corpus, self.examiner.scope))
            else:
                search.hunt(saved_cases(Path(self._folder), self._notes) if self._folder else ())
            if search.failure is not None:
                self._failures.append(search.failure)
                if search.failure.expected is not None and self.budget.shrink_seconds:
                    self.show("shrinking a failure")
                    self._shrink(search.failure)
        self._finished = True

    def report(self) -> AuditReport:
        """Save the failure, if there is one, and describe the run."""
        search, scope, notes = self._search, self.examiner.scope, list(self._notes)
        if not self._finished:
            notes.append("The audit was interrupted.")
        verdict: Outcome = "undecided"
        if self._finished and search.complete and search.examples:
            verdict = "passed"
        limits = "" if self.corpus is not None else _limits(scope)
        run = scope.name, self.examiner.expect, self.budget.seed, limits, search.coverage()
        report = AuditReport(verdict, search.examples, None, *run, notes)
        if not self._failures:
            return report
        found, saved = self._failures[-1], None
        record = scope.to_json(found.instance)
        if len(found.instance) < len(first := self._failures[0].instance):
            notes.insert(0, f"The first failure had {len(first)} jobs.")
        if self._folder:
            try:
                saved = str(save_case(Path(self._folder), record, found.expected))
            except InputError as error:
                notes.append(f"The case was not saved: {error}")
        return replace(
            report,
            verdict=found.verdict,
            counterexample=found,
            record=record,
            written=scope.written(found.instance),
            saved=saved,
            reproduce=self.reproduce(saved),
        )

    def _shrink(self, first: Counterexample) -> None:
        examiner, failures = self.examiner, self._failures
        if self.corpus is not None:
            # The program was given this case, so it may be given others with the same features.
            examiner = replace(examiner, scope=examiner.scope.widened(first.instance))
        if not examiner.reduce(failures, self.budget.shrink_seconds):
            self._notes.append("The time for shrinking ran out, so a smaller case may exist.")
        # Another time-out is worth its wait only where the one seen may have been a hiccup.
        lone = len(failures) == 1 < self._search.examples
        if (first.verdict == "timeout" and not lone) or examiner.repeats(failures[-1]):
            return
        if len(failures) > 1 and examiner.repeats(first):
            del failures[1:]
            self._notes.append("Smaller cases failed too, but not when run again on their own.")
        else:
            self._notes.append(
                "The failure did not come again when the case was run on its own. The program "
                "may depend on chance or on the load, or keep something from earlier cases."
            )


def _limits(scope: Scope) -> str:
    switches = {
        "zero durations": scope.zero_durations,
        "fractions": scope.fractions,
        "negative tails": scope.negative_tails,
    }
    untried = [name for name, allowed in switches.items() if not allowed]
    return f"Not tried: {', '.join([f'values above {scope.max_value}', *untried])}."
