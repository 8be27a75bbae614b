"""Confirming failures, going on after them, and the limits for programs that assume something."""

import os
import pickle
from itertools import count
from pathlib import Path
from random import Random

import pytest

from schedproof import Answer, Instance, Job, read, solve, write
from schedproof.fast.engine.choice import forced_engine
from schedproof.testing import AuditError, audit
from schedproof.testing.auditing import examiner
from schedproof.testing.auditing.examiner import Examiner
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.findings import MOST_FINDINGS
from schedproof.testing.auditing.running import Audit
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.auditing.search import Budget
from schedproof.testing.auditing.tolerance import Tolerance

FEW = {"examples": 40, "max_jobs": 5, "save": None}


@pytest.fixture(autouse=True)
def _nothing_compiled():
    with forced_engine("interpreted"):
        yield


def optimum(instance):
    return solve(instance, check=False).objective


def failing(function, problem="rpq", **options):
    with pytest.raises(AuditError) as failure:
        audit(function, problem, **FEW | options)
    return failure.value.report


class Timed:
    """A program that needs `seconds(instance)` of the counted time for an answer."""

    restarts = False

    def __init__(self, clock, seconds, answer=optimum):
        self.clock, self.seconds, self.answer, self.asked = clock, seconds, answer, []

    def ask(self, instance, timeout):
        needed = self.seconds(instance)
        self.asked.append((self.clock.now, instance))
        self.clock.now += min(needed, timeout)
        if needed > timeout:
            raise FaultError("timeout", f"it was stopped after {timeout:g} s with no answer")
        return self.answer(instance)

    def close(self):
        pass

    def audited(self, problem="rpq", max_jobs=5, **budget):
        asking = Examiner(self, Scope(problem, max_jobs), "optimal", Tolerance())
        run = Audit(asking, Budget(**budget), str)
        run.run()
        return run.report()


def test_one_slip_is_unsteady_and_neither_shrunk_nor_the_end():
    seen = []

    def slips_once(instance):
        seen.append(instance)
        return optimum(instance) + 5 * (len(seen) == 7)

    report = failing(slips_once)
    assert (report.verdict, report.examples, len(seen)) == ("unsteady", 40, 49)
    assert report.counterexample.instance == seen[6]
    assert str(report).startswith("unsteady: it failed 1 of 10 runs on one case; wrong_answer: it")


@pytest.mark.parametrize("seed", range(10))
def test_a_program_that_is_wrong_by_chance_is_never_called_steady(seed):
    random = Random(seed)
    report = failing(lambda case: optimum(case) + (random.random() < 0.3), examples=25)
    (finding,) = report.findings
    assert (finding.verdict, 0 < finding.failed < finding.runs) == ("unsteady", True)


def test_a_steady_fault_behind_a_slip_comes_first():
    calls = count()
    report = failing(lambda case: optimum(case) + (len(case) > 2 if next(calls) else -1))
    assert [found.verdict for found in report.findings] == ["wrong_answer", "unsteady"]
    assert (report.verdict, len(report.counterexample.instance)) == ("wrong_answer", 3)


def test_a_slip_does_not_hide_a_steady_fault_that_looks_the_same():
    calls = count()
    report = failing(lambda case: optimum(case) + (not next(calls) or len(case) > 2))
    assert [(found.verdict, len(found.instance)) for found in report.findings] == [
        ("wrong_answer", 3)
    ]


def test_a_slip_while_shrinking_is_not_reported_as_the_smallest_case():
    slipped = []

    def solver(instance):
        slipped.append(len(instance))
        slips = max(slipped) > 2 and slipped[-1] == 2 and slipped[-2] > 2 and len(slipped) < 12
        return optimum(instance) + (len(instance) > 2 or slips)

    report = failing(solver)
    assert (report.verdict, len(report.counterexample.instance)) == ("wrong_answer", 3)
    assert "not each time" in str(report)


@pytest.mark.parametrize("always", [False, True])
def test_a_pause_is_no_hang(counted_time, always):
    calls = count()
    pauses = (lambda case: 25 * (len(case) == 4)) if always else (lambda _: 99 * (next(calls) == 3))
    report = Timed(counted_time, pauses).audited(examples=20)
    assert (report.verdict, report.examples) == ("passed", 20)
    assert "a pause, and no hang" in str(report)


def test_a_wrong_answer_after_a_pause_is_a_wrong_answer(counted_time):
    report = Timed(counted_time, lambda _: 15, lambda _: 0).audited(examples=5, shrink_seconds=0)
    assert report.verdict == "wrong_answer"


def test_a_hang_is_confirmed_and_a_slow_smaller_case_is_not_passed_off_as_one(counted_time):
    program = Timed(
        counted_time, lambda case: {4: 999, 3: 20 * (counted_time.now > 50)}.get(len(case), 0)
    )
    report = program.audited(examples=40, shrink_seconds=999)
    assert (report.verdict, len(report.counterexample.instance)) == ("timeout", 4)
    assert "after 40 s" in report.counterexample.reason


def test_a_hang_hides_nothing_with_keep_going(counted_time):
    def run(**options):
        program = Timed(
            counted_time,
            lambda case: 999 * (len(case) == 2),
            lambda case: optimum(case) + (len(case) > 4),
        )
        report = program.audited(**options)
        return [(found.verdict, len(found.instance)) for found in report.findings]

    assert run() == [("timeout", 2)]
    assert run(keep_going=True) == [("timeout", 2), ("wrong_answer", 5)]


def test_each_kind_of_fault_is_reported_once_and_shrunk_as_itself(tmp_path):
    def faulty(instance):
        if len(instance) == 5:
            raise KeyError(instance.jobs)
        if len(instance) == 4:
            raise KeyError(len(instance))
        return optimum(instance) + {2: 1, 3: -1}.get(len(instance), 0)

    report = failing(faulty, keep_going=True, examples=60, shrink_time=0.3, save=tmp_path)
    kinds = sorted((len(found.instance), found.verdict) for found in report.findings)
    assert kinds == [(2, "wrong_answer"), (3, "wrong_answer"), (4, "crash"), (5, "crash")]
    assert (report.examples, len(list(tmp_path.rglob("*.answer.json")))) == (60, 4)
    assert "Finding 4 of 4" in str(report)
    assert str(pickle.loads(pickle.dumps(report))) == str(report)


def test_a_flood_of_findings_ends():
    def faulty(instance):
        raise type("Error" + "x" * optimum(instance), (Exception,), {})

    report = failing(faulty, keep_going=True, examples=500, shrink_time=0)
    assert (len(report.findings), "search stopped" in str(report)) == (MOST_FINDINGS, True)


@pytest.mark.parametrize(
    ("expect", "answer"),
    [("optimal", optimum), ("lower-bound", optimum), ("windows", lambda _: [])],
)
def test_unknown_replies(expect, answer):
    def shy(instance):
        return {"status": "unknown"} if len(instance) > 2 else answer(instance)

    assert failing(shy, expect=expect).verdict == "undecided"
    report = audit(shy, "rpq", expect=expect, allow_unknown=True, **FEW)
    assert 0 < report.coverage.unanswered == 40 - report.examples
    assert failing(lambda _: "unknown", expect=expect, allow_unknown=True).verdict == "undecided"


def test_an_unknown_reply_still_answers_for_its_bound():
    bounded = {"status": "unknown", "lower_bound": 10**6}
    assert failing(lambda _: bounded, allow_unknown=True).verdict == "wrong_answer"


@pytest.mark.parametrize("problem", ["rpq-deadlines", "cumulative", "identical-preemptive"])
def test_feasible_only_and_min_jobs_hold_in_the_search_and_in_shrinking(problem):
    seen = []

    def assuming(instance):
        seen.append(instance)
        return optimum(instance) + (len(instance) > 4 and len(seen) > 60)

    report = failing(
        assuming, problem, feasible_only=True, min_jobs=3, examples=99, shrink_time=0.4
    )
    assert (report.verdict, len(report.counterexample.instance)) == ("wrong_answer", 5)
    assert min(map(len, seen)) == 3
    assert None not in map(optimum, seen)
    assert failing(assuming, problem, examples=99, shrink_time=0).verdict == "crash"


@pytest.mark.parametrize("jobs", [2, 25])
def test_shrinking_stops_at_min_jobs(jobs):
    report = failing(lambda _: -1, min_jobs=jobs, max_jobs=300, shrink_time=0.2)
    assert len(report.counterexample.instance) == jobs


def test_a_corpus_is_filtered_by_what_the_program_assumes(tmp_path):
    pair = [Job(1, 1), Job(2, 2, deadline=2)]
    cases = [pair, pair[:1], [Job(1, 1), Job(2, 2, deadline=1)]]
    lines = []
    for jobs in cases:
        write(tmp_path / "case.json", Instance("rpq-deadlines", jobs))
        lines.append((tmp_path / "case.json").read_text().replace("\n", ""))
    (tmp_path / "all.jsonl").write_text("\n".join(lines))
    options = {"corpus": tmp_path / "all.jsonl", "feasible_only": True, "min_jobs": 2}
    report = audit(lambda _: 3, "rpq-deadlines", **FEW, **options)
    assert (report.examples, "2 cases of the corpus" in str(report)) == (1, True)


@pytest.mark.parametrize("io", ["json", "rpq"])
def test_a_function_finds_its_case_in_an_empty_folder(io):
    def from_file(instance):
        assert os.listdir() == ["case"]
        Path("litter").touch()
        assert Path("case").read_text().startswith("{") == (io == "json")
        return optimum(read("case"))

    home = os.getcwd()
    assert audit(from_file, "rpq", file="case", io=io, **FEW).examples == 40
    assert os.getcwd() == home


def test_sizes_that_we_cannot_settle_are_dropped_and_the_rest_goes_on(monkeypatch):
    def limited(instance, *_):
        easy = len(instance) <= 8 or len(instance) == 30
        return Answer("optimal", 1) if easy else Answer("unknown"), None

    monkeypatch.setattr(examiner, "solve_checked", limited)
    report = audit(lambda _: 1, "project", examples=400, save=None)
    assert (report.coverage.unsettled, report.coverage.stages["large"]) == (8, 12)
    assert (report.examples, report.coverage.most_jobs) == (392, 30)


@pytest.mark.parametrize("problem", ["job-shop", "project"])
def test_a_slow_program_gets_shops_of_benchmark_size_in_half_a_minute(
    counted_time, monkeypatch, problem
):
    monkeypatch.setattr(examiner, "solve_checked", lambda *_: (Answer("optimal", 1), None))
    program = Timed(counted_time, lambda _: 3, lambda _: 1)
    assert program.audited(problem, 300).verdict == "passed"
    early = [case for time, case in program.asked if time < 30]
    sizes = [sum(map(len, case.columns.routes)) or len(case) for case in early]
    assert max(sizes) == (30 if problem == "project" else 100)


@pytest.mark.parametrize("budget", [{}, {"seconds": 30}, {"seconds": 300}])
def test_a_slow_program_meets_every_stage_in_half_a_minute(counted_time, budget):
    program = Timed(counted_time, lambda _: 1)
    report = program.audited("preemptive-rpq", 300, **budget)
    assert report.coverage.stages.keys() == {"known", "grid", "small", "large"}
    assert max(len(case) for time, case in program.asked if time < 30) >= 100


def test_a_case_that_is_slow_for_us_does_not_carry_the_search_past_its_limit(
    counted_time, monkeypatch
):
    def slow(instance, method, clock):
        counted_time.now += clock.remaining()
        return Answer("unknown"), None

    monkeypatch.setattr(examiner, "solve_checked", slow)
    assert Timed(counted_time, lambda _: 0).audited(seconds=2.1).verdict == "undecided"
    assert 2.1 < counted_time.now < 2.4
