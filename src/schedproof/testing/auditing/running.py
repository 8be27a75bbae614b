"""A whole audit: search, shrink, save and report."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from schedproof.display.wording import counted
from schedproof.formats.source import PathLike
from schedproof.model.errors import InputError
from schedproof.testing.auditing.corpus import read_corpus
from schedproof.testing.auditing.coverage import Coverage
from schedproof.testing.auditing.examiner import Examiner
from schedproof.testing.auditing.faults import Outcome
from schedproof.testing.auditing.findings import MOST_FINDINGS, Finding, Findings
from schedproof.testing.auditing.judging import require_expectation
from schedproof.testing.auditing.outcomes.reach import wider_options
from schedproof.testing.auditing.report import AuditReport
from schedproof.testing.auditing.search import Budget, Search
from schedproof.testing.auditing.store import save_case, saved_cases


@dataclass
class Audit:
    """One run. After Ctrl-C, `report` still tells what was found until then.

    Attributes:
        reproduce: Words the way to repeat a failure, given the file that holds it, if one does.
        show: Takes a line of progress.
        spell: Words an option of the command line as this caller would give it.
    """

    examiner: Examiner
    budget: Budget
    reproduce: Callable[[str | None], str]
    corpus: PathLike | None = None
    save: PathLike | None = None
    show: Callable[[str], None] = lambda _: None
    spell: Callable[[str], str] = str

    def __post_init__(self) -> None:
        scope, expect = self.examiner.scope, self.examiner.expect
        require_expectation(scope.problem, expect)
        if expect == "windows" and scope.layout != "json":
            raise InputError("only json has a place for the upper bound")
        budget, given = self.budget, self.corpus is not None
        self._findings = Findings(
            self.examiner, budget.shrink_seconds, budget.keep_going, given, self.show
        )
        self._search = Search(self._findings, budget)
        self._folder = self.save and Path(self.save) / "audit" / scope.problem.name / expect
        self._notes: list[str] = []
        self._finished = False

    def run(self) -> None:
        search = self._search
        with closing(self.examiner.subject):
            if self.corpus is not None:
                search.replay(read_corpus(self.corpus, self.examiner.scope))
            else:
                search.hunt(saved_cases(Path(self._folder), self._notes) if self._folder else ())
        self._finished = True

    def report(self) -> AuditReport:
        """Save the findings, if there are any, and describe the run."""
        search, scope = self._search, self.examiner.scope
        verdict: Outcome = "undecided"
        if self._finished and search.complete and search.examples:
            verdict = "passed"
        run = scope.name, self.examiner.expect, self.budget.seed, *self._coverage()
        report = AuditReport(verdict, search.examples, None, *run, self._remarks())
        if not self._findings.ranked:
            return report
        first, *others = (self._reported(report, found) for found in self._findings.ranked)
        return replace(first, notes=[*first.notes, *report.notes], others=others)

    def _coverage(self) -> tuple[str, Coverage]:
        """Return what was not tried, in words, and what was."""
        coverage, scope = self._search.coverage(), self.examiner.scope
        if self.corpus is not None:
            met = [(outcome, count, "") for outcome, count, _ in coverage.outcomes]
            return "", replace(coverage, outcomes=met)
        wider = wider_options(scope)
        untried = [f"values above {scope.max_value}"]
        untried += [option[2:].replace("-", " ") for option in wider if " " not in option]
        untried += [f"fewer than {scope.min_jobs} jobs"] * (scope.min_jobs > 1)
        untried += ["infeasible instances"] * scope.feasible_only
        met = [
            (outcome, count, needs and self.spell(needs))
            for outcome, count, needs in coverage.outcomes
        ]
        spelt = list(map(self.spell, wider))
        return f"Not tried: {', '.join(untried)}.", replace(coverage, outcomes=met, wider=spelt)

    def _remarks(self) -> list[str]:
        search, findings, examiner = self._search, self._findings, self.examiner
        unknown = search.coverage().unanswered
        remarks = {
            f"{counted(findings.pauses, 'case')} got no answer in {examiner.timeout:g} s, but did "
            f"on a second run of up to {examiner.long_timeout:g} s. That is a pause, and no "
            "hang.": findings.pauses,
            f"{counted(search.left_out, 'case')} of the corpus had too few jobs or no schedule, "
            "and went untried.": search.left_out,
            f"To pass in spite of unknown replies, add {self.spell('--allow-unknown')}.": (
                unknown
                and search.examples
                and not self.budget.allow_unknown
                and not findings.ranked
            ),
            f"The search stopped at {MOST_FINDINGS} findings.": len(findings.ranked)
            >= MOST_FINDINGS,
            "The audit was interrupted.": not self._finished,
        }
        return [*self._notes, *(words for words, holds in remarks.items() if holds)]

    def _reported(self, run: AuditReport, finding: Finding) -> AuditReport:
        scope, found, saved = self.examiner.scope, finding.counterexample, None
        record, notes = scope.to_json(found.instance), list(finding.notes)
        if len(found.instance) < len(first := finding.chain[0].instance):
            notes.insert(0, f"The first failure had {len(first)} jobs.")
        if finding.cases > 1:
            notes.append(f"{finding.cases} of {run.examples} cases failed in this way.")
        if self._folder:
            try:
                saved = str(save_case(Path(self._folder), record, found.expected))
            except InputError as error:
                notes.append(f"The case was not saved: {error}")
        return replace(
            run,
            verdict=found.verdict,
            counterexample=found,
            notes=notes,
            record=record,
            written=scope.written(found.instance),
            saved=saved,
            reproduce=self.reproduce(saved),
        )
