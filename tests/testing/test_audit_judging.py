"""How one reply is read and judged, and which cases an audit poses."""

import runpy
import signal
from fractions import Fraction
from itertools import islice, permutations, product

import numpy as np
import pytest

from schedproof import Answer, InputError, Instance, Job, check, schrage, solve, to_json, write
from schedproof.checker.answers import schedule_value
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.answer import decided
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.instance import altered
from schedproof.model.problems.registry import all_problems, find_problem
from schedproof.testing import AuditError, audit
from schedproof.testing.auditing import examiner, jackson
from schedproof.testing.auditing.cases import small_cases
from schedproof.testing.auditing.faults import FaultError
from schedproof.testing.auditing.functions import call
from schedproof.testing.auditing.judging import Hearing
from schedproof.testing.auditing.orders import schedules_of
from schedproof.testing.auditing.replies import compile_pattern, data_of
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.auditing.tolerance import Tolerance
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance
from schedproof.testing.grids import Grid
from schedproof.testing.shrinking import shrink

# Waiting for job 2 gives 5, and Schrage's schedule 6.
TWO = Instance("rpq", [Job(1, 2), Job(2, 1, release=1, tail=3)])
BEST = [{"job": 2, "start": 1, "end": 2}, {"job": 1, "start": 2, "end": 4}]
LOOSE = Tolerance(Fraction(1, 10**6))


@pytest.fixture(autouse=True)
def _nothing_compiled():
    with forced_engine("interpreted"):
        yield


def verdict(data, instance=TWO, expect="optimal", tolerance=None, ours=None):
    hearing = Hearing(instance, ours or solve(instance), tolerance or Tolerance())
    try:
        hearing.judge(call(lambda _: data, instance), expect, Clock())
    except FaultError as fault:
        return fault.verdict
    return "passed"


def drawn(problem, count, shape):
    return [draw_instance(SeededDice(seed), find_problem(problem), shape) for seed in range(count)]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        *[(right, "passed") for right in (5, 5.0, "10/2", np.int64(5), solve(TWO), BEST)],
        *[((5, order), "passed") for order in ([2, 1], ["2", "1"], [1, 0], np.array([1, 0]), BEST)],
        ({"status": "OPTIMAL", "objective": 5, "nodes": 3}, "passed"),
        ({"order": [2, 1]}, "passed"),
        ([("2", 0, 1, 2), ("1", 0, 3, 5)], "passed"),
        *[(wrong, "wrong_answer") for wrong in (4, 6, "infeasible", float("inf"), schrage(TWO))],
        ((5, [1, 2]), "wrong_answer"),
        ({"objective": 5, "lower_bound": 6}, "wrong_answer"),
        ({"status": "infeasible", "objective": 5}, "wrong_answer"),
        (to_json(solve(TWO)) | {"certificate": {"kind": "trivial"}}, "wrong_answer"),
        *[((5, order), "invalid_schedule") for order in ([2], [2, 2], [2, 3], [2, 1, 1])],
        ({"objective": 5, "schedule": []}, "invalid_schedule"),
        ([("2", 0, 1, 2), ("1", 0, 0, 2)], "invalid_schedule"),
        *[(junk, "unreadable_output") for junk in (None, True, "five", {}, [], object(), b"5")],
        ({"objective": 5, "shedule": BEST}, "unreadable_output"),
        ({"status": "optimal"}, "unreadable_output"),
        ((5, ["b", "a"]), "unreadable_output"),
    ],
)
def test_replies(data, expected):
    assert verdict(data) == expected


@pytest.mark.parametrize(
    "text", ["5", "\ufeff5.0\r\n", "5\n2 1\n", "5 [2, 1]", "[5, [2, 1]]", "OPTIMAL 5", '"5"']
)
def test_printed_replies(text):
    assert verdict(data_of(text)) == "passed"


def test_a_pattern_may_pick_the_order_too():
    pattern = compile_pattern(r"order (?P<order>[\d ]+), Cmax (\d+)")
    assert verdict(data_of("order 2 1, Cmax 5", pattern)) == "passed"
    assert verdict(data_of("order 1 2, Cmax 5", pattern)) == "wrong_answer"
    with pytest.raises(InputError, match="matches"):
        data_of("Cmax 5", pattern)


@pytest.mark.parametrize(
    ("expect", "right", "wrong"),
    [
        ("feasible", [5, 9, schrage(TWO), (6, [1, 2])], [4, "infeasible", (7, [1, 2])]),
        ("jackson", [6, schrage(TWO), (6, [1, 2])], [5, 7, BEST]),
        (
            "lower-bound",
            [5, "9/2", "-inf", {"bound": 5, "bounds": {"a": 4}}],
            ["11/2", "infeasible", {"bound": 5, "bounds": {"a": 6}}, {"lower_bound": 6}],
        ),
    ],
)
def test_other_expectations(expect, right, wrong):
    assert {verdict(data, expect=expect) for data in right} == {"passed"}
    assert {verdict(data, expect=expect) for data in wrong} == {"wrong_answer"}


def test_an_infeasible_instance():
    late = Instance("rpq-deadlines", [Job(1, 2, deadline=1)])
    assert verdict("infeasible", late) == verdict(99, late, "lower-bound") == "passed"
    assert verdict(2, late) == verdict(2, late, "feasible") == "wrong_answer"
    assert verdict((2, [1]), late) == "invalid_schedule"


def test_an_unfinished_search_never_agrees():
    ours = Answer("feasible", 6, schrage(TWO).schedule, lower_bound=4)
    for data, expect in ((5, "optimal"), (6, "optimal"), (5, "lower-bound"), (5, "feasible")):
        with pytest.raises(UndecidedError):
            verdict(data, expect=expect, ours=ours)
    assert verdict(7, ours=ours) == verdict(3, ours=ours) == "wrong_answer"


def test_a_corpus_case_that_we_cannot_settle_is_undecided(tmp_path, monkeypatch):
    write(tmp_path / "case.json", TWO)
    monkeypatch.setattr(examiner, "solve_checked", lambda *_: (Answer("unknown"), None))
    with pytest.raises(AuditError, match="undecided"):
        audit(lambda _: 5, "rpq", corpus=tmp_path / "case.json", save=None)


def test_only_a_schedule_can_show_that_we_are_wrong():
    ours = decided(6, schrage(TWO).schedule)
    assert (verdict(BEST, ours=ours), verdict(5, ours=ours)) == ("oracle_error", "wrong_answer")


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_tolerance_forgives_rounding_and_nothing_more(problem):
    """Against the exact checker, on right schedules and on ones with a piece moved by 1."""
    dice, rejected = SeededDice(0), 0
    for instance in drawn(problem.name, 25, Shape(2, 5, 4, negative_tails=False)):
        ours = solve(instance)
        for shift in (0, -1, 1) if ours.schedule else ():
            pieces = list(ours.schedule)
            job, machine, start, end = pieces.pop(dice.integer(0, len(pieces) - 1))
            pieces.append((job, machine, start + shift * dice.integer(0, 1), end + shift))
            noise = [Fraction(dice.integer(-9, 9), 10**12) for _ in range(2 * len(pieces))]
            noisy = [(*row[:2], row[2] + noise.pop(), row[3] + noise.pop()) for row in pieces]
            expected = verdict(pieces, instance, ours=ours)
            rejected += expected == "invalid_schedule"
            assert verdict(noisy, instance, tolerance=LOOSE, ours=ours) == expected, instance
    assert rejected >= 5


def test_tolerance_on_values():
    assert (verdict(5.000001, tolerance=LOOSE), verdict(5.000001)) == ("passed", "wrong_answer")
    assert verdict(5.0001, tolerance=LOOSE) == "wrong_answer"


@pytest.mark.parametrize("problem", ["rpq-deadlines", "delays", "preemptive-deadlines"])
def test_the_order_of_an_optimal_schedule_is_optimal(problem):
    solved = [(case, solve(case)) for case in drawn(problem, 80, Shape(2, 6))]
    solved = [pair for pair in solved if pair[1].schedule]
    assert len(solved) > 30
    for instance, answer in solved:
        pieces = sorted(answer.schedule, key=lambda piece: (piece.end, piece.start))
        schedule = schedules_of(instance, [piece.job for piece in pieces])[0]
        assert check(instance, Answer("optimal", None, schedule, answer.certificate)), instance


def test_jacksons_values_are_those_of_its_orders():
    several = 0
    for instance in drawn("rpq", 150, Shape(4, 4, 2, 3, False, False, False)):
        values = set()
        for order in permutations(instance.jobs):
            time, follows = 0, True
            for place, job in enumerate(order):
                time = max(time, min(other.release for other in order[place:]))
                tails = [other.tail for other in order[place:] if other.release <= time]
                follows &= job.release <= time and job.tail == max(tails)
                time += job.duration
            schedule = schedules_of(instance, [job.id for job in order])[0]
            assert (jackson.departure(instance, schedule, Tolerance()) is None) == follows
            values |= {schedule_value(instance, schedule)} if follows else set()
        assert {v for v in range(16) if jackson.reaches(instance, v, Tolerance())} == values
        several += len(values) > 1
    assert several >= 3


def start_times(instance):
    """Yield the starts of every schedule within the upper bound, from the definition."""
    jobs, limit = instance.jobs, instance.upper_bound
    ranges = [range(job.release, limit - job.tail - job.duration + 1) for job in jobs]
    for starts in product(*ranges):
        runs = list(zip(starts, jobs, strict=True))
        loads = (sum(j.demand for s, j in runs if s <= t < s + j.duration) for t in starts)
        if max(loads) <= instance.machines:
            yield starts


@pytest.mark.parametrize("problem", ["rpq", "parallel-rpq", "cumulative"])
def test_windows_are_accepted_exactly_up_to_the_true_ones(problem):
    narrowed = 0
    for number, bare in enumerate(drawn(problem, 25, Shape(3, 4, 3, 2, True, False, False))):
        optimum = solve(bare).objective
        instance = altered(bare, upper_bound=(optimum or 0) + number % 2)
        if optimum is None:
            continue
        assert verdict("infeasible", instance, "windows") == "wrong_answer"
        assert verdict("infeasible", altered(bare, upper_bound=optimum - 1), "windows") == "passed"
        for job, starts in zip(bare.jobs, zip(*start_times(instance), strict=True), strict=True):
            last = instance.upper_bound - max(starts) - job.duration
            for field, true in (("release", min(starts)), ("tail", last)):
                narrowed += true > getattr(job, field)
                replies = ([{"id": job.id, field: true + more}] for more in (0, Fraction(1, 7)))
                verdicts = [verdict({"jobs": jobs}, instance, "windows") for jobs in replies]
                assert verdicts == ["passed", "wrong_answer"], (instance, job, field)
    assert narrowed >= 5


def posed(problem, **options):
    seen = []
    audit(lambda case: seen.append(case) or solve(case), problem, save=None, **options)
    return seen


def test_the_default_cases_are_plain_distinct_and_seeded():
    cases = posed("rpq", examples=200)
    jobs = [job for case in cases for job in case.jobs]
    numbers = [number for job in jobs for number in (job.release, job.duration, job.tail)]
    assert {type(number) for number in numbers} == {int}
    assert (min(numbers), max(numbers), min(job.duration for job in jobs)) == (0, 1000, 1)
    assert (len(set(cases)), min(map(len, cases)), max(map(len, cases))) == (200, 1, 300)
    assert (
        posed("rpq", examples=60) == posed("rpq", examples=60) != posed("rpq", examples=60, seed=1)
    )


@pytest.mark.parametrize(
    ("problem", "field"), [("cumulative", "demand"), ("common-due-date", "early")]
)
def test_zero_slopes_and_demands_come_with_zero_durations(problem, field):
    for allowed in (False, True):
        cases = posed(problem, examples=40, max_jobs=4, zero_durations=allowed)
        assert any(getattr(job, field) == 0 for case in cases for job in case.jobs) == allowed


def test_sizes_stop_growing_where_our_own_solver_gives_up(monkeypatch):
    def limited(instance, *rest):
        return (Answer("unknown"), None) if len(instance) > 40 else (solve(instance), None)

    monkeypatch.setattr(examiner, "solve_checked", limited)
    report = audit(solve, "rpq", examples=300, save=None)
    assert 20 < report.coverage.most_jobs <= 40
    assert 0 < 300 - report.examples == report.coverage.unsettled <= 2
    assert "could not settle" in str(report)


def test_limits_so_narrow_that_the_cases_run_out():
    assert len(posed("rpq", max_jobs=1, max_value=1)) == 4


def test_a_notation_gets_only_what_it_says():
    assert any(case.precedences for case in posed("preemptive-deadlines", examples=40))
    for case in posed("1|pmtn,dj|Cmax", examples=40, max_jobs=8):
        assert not case.precedences
        assert not any(job.release or job.tail for job in case.jobs)
    assert {case.machines for case in posed("P2|pmtn|Cmax", examples=30, max_jobs=8)} == {2}


def test_lateness_is_posed_with_due_dates():
    scope = Scope("1|rj|Lmax")
    record = scope.to_json(scope.fitted(TWO))
    assert record["problem"] == "1|rj|Lmax"
    assert [(job["due"], "tail" in job) for job in record["jobs"]] == [(3, False), (0, False)]


def test_the_small_stage_reaches_its_aims():
    cases = list(islice(small_cases(Scope("preemptive-deadlines"), 0), 200))
    arcs = [{(arc.before, arc.after) for arc in case.precedences} for case in cases]
    assert sum(any((a, c) in own for a, b in own for d, c in own if b == d) for own in arcs) > 20
    for field in ("release", "tail"):
        assert sum(len(set(getattr(c.columns, field))) <= len(c) - 2 for c in cases) > 20


def test_a_grid_is_whole():
    grid = Grid(find_problem("rpq"), 2, 2, False)
    found = {
        tuple(sorted((j.release, j.duration, j.tail) for j in c.jobs)) for c in grid.instances()
    }
    jobs = list(product((0, 1), (1, 2), (0, 1)))
    assert found == {tuple(sorted(pair)) for pair in product(jobs, repeat=2)}
    assert grid.size == len(found)


def test_shrinking_drops_jobs_and_arcs_and_lowers_values():
    def probe(case):
        return case if case.precedences and max(job.tail for job in case.jobs) >= 37 else None

    (large,) = drawn("deadlines", 1, Shape(60, 60, 500, 500))
    small, finished = shrink(probe(large), probe, Clock())
    assert (finished, len(small.precedences)) == (True, 1)
    assert sorted((job.tail, job.duration, job.deadline) for job in small.jobs) == [
        (0, 0, None),
        (37, 0, None),
    ]
    assert shrink(large, probe, Clock(0)) == (large, False)


def test_a_function_that_hangs_is_stopped_and_the_timer_handed_back():
    def stubborn(instance):
        while True:
            try:
                sum(range(1000))
            except Exception:
                continue

    handler = signal.getsignal(signal.SIGALRM)
    signal.setitimer(signal.ITIMER_REAL, 900)
    try:
        with pytest.raises(AssertionError, match="timeout: it was stopped"):
            audit(stubborn, "rpq", timeout=0.05, shrink_time=0, save=None)
    finally:
        left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
    assert (left > 0, signal.getsignal(signal.SIGALRM)) == (True, handler)


def test_the_error_gives_a_call_that_reproduces_it(tmp_path):
    with pytest.raises(AuditError) as failure:
        audit(schrage, "rpq", save=tmp_path)
    with pytest.raises(AuditError, match="after 1 case "):
        eval(str(failure.value).splitlines()[-1].strip()[:-1] + ", save=None)")


def test_the_example_test(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(root / "examples/audit/preemptive.py"))["test_makespan"]()


@pytest.mark.parametrize(
    "options",
    [
        *({"expect": "best"}, {"examples": 0}, {"max_jobs": 0}, {"time": -1}, {"seed": "1"}),
        *({"min_jobs": 0}, {"min_jobs": 301}, {"file": ""}, {"file": 3}, {"io": "rpq"}),
        {"io": "xml", "file": "in.xml"},
    ],
)
def test_bad_arguments(options):
    with pytest.raises(InputError, match=next(iter(options))):
        audit(solve, "rpq", **options)
