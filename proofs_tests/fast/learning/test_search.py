"""The learning search on instances large enough to conflict, each proof through the checker."""

from collections import Counter
from random import Random

import pytest

from schedproof import (
    INFINITY,
    Certificate,
    InputError,
    Instance,
    Job,
    Operation,
    bound,
    check,
    solve,
)
from schedproof.checker.evidence import RejectionError
from schedproof.checker.nogoods.certificate import nogoods
from schedproof.fast.engine.choice import forced_engine, switching_after
from schedproof.fast.engine.kernels import INTERPRETED
from schedproof.fast.learning import nogoods as store
from schedproof.fast.learning import search as loop
from schedproof.fast.learning.learner import Learner, Proved
from schedproof.fast.shops import search, translation
from schedproof.fast.shops.local_search import LocalSearch
from schedproof.fast.shops.solving import solve_by_learning
from schedproof.model.clock import Clock
from schedproof.model.operations import operations_of


@pytest.fixture(autouse=True)
def _interpreted():
    """Python checks every index, and compiled code none."""
    with forced_engine("interpreted"):
        yield


@pytest.fixture
def learners(monkeypatch):
    made = []
    monkeypatch.setattr(search, "Learner", lambda s: made.append(Learner(s)) or made[-1])
    return made


def routes(random, jobs, machines, unit=1):
    return [
        [(k, unit * random.randint(1, 30)) for k in random.sample(range(machines), machines)]
        for _ in range(jobs)
    ]


def job_shop(seed, jobs=7, machines=6, unit=1, problem="job-shop"):
    rows = routes(Random(seed), jobs, machines, unit)
    (machine, duration), *rest = rows[0]
    rows[0] = [(machine, duration + (unit > 1)), *rest]
    return Instance(problem, [Job(k, operations=row) for k, row in enumerate(rows)])


def project(seed, count=12, unit=1):
    random = Random(seed)
    jobs = [
        Job(k, unit * random.randint(1, 9) + (unit > 1 > k), demands=random.choices(range(6), k=4))
        for k in range(count)
    ]
    arcs = [(a, b) for b in range(count) for a in range(b) if random.random() < 0.1]
    return Instance("project", jobs, arcs, capacities=[10, 9, 9, 10])


def flexible(seed):
    random = Random(seed)

    def operation():
        return Operation(durations=random.sample([None, *random.sample(range(12), 2)], 3))

    jobs = [Job(k, operations=[operation() for _ in range(3)]) for k in range(4)]
    return Instance("flexible-job-shop", jobs)


def tardy_flow_shop(seed):
    random = Random(seed)
    jobs = [
        Job(k, operations=sorted(row), due=random.randint(30, 90), weight=random.randint(0, 4))
        for k, row in enumerate(routes(random, 5, 3))
    ]
    return Instance("F|prmu|sum wjTj", jobs)


def open_shop(seed):
    """Every job and every machine has the same load, which leaves the bounds little to see."""
    random, rows = Random(seed), [[25] * 5 for _ in range(5)]
    for _ in range(40):
        (a, b), (i, j) = random.sample(range(5), 2), random.sample(range(5), 2)
        amount = random.randint(0, min(rows[a][i], rows[b][j]))
        rows[a][i], rows[b][j] = rows[a][i] - amount, rows[b][j] - amount
        rows[a][j], rows[b][i] = rows[a][j] + amount, rows[b][i] + amount
    return Instance("open-shop", [Job(k, operations=enumerate(row)) for k, row in enumerate(rows)])


def learned(instance, clock=None):
    answer = solve_by_learning(instance, clock or Clock())
    assert check(instance, answer)
    return answer


@pytest.mark.parametrize(
    ("make", "rules"),
    [
        (job_shop, {"energy"}),
        (open_shop, {"energy"}),
        (project, {"energy", "timetable"}),
        (flexible, {"energy", "modes", "disjunction"}),
        (tardy_flow_shop, {"sum"}),
    ],
)
def test_the_search_alone_finds_and_proves_the_optimum(make, rules, monkeypatch, learners):
    """With no walks and with frequent restarts, every part of the search has to work."""
    optima = [solve(make(seed)).objective for seed in range(3)]
    monkeypatch.setattr(search._Optimiser, "_walk", lambda self, ticks: None)
    monkeypatch.setattr(LocalSearch, "ticks", 10**9)
    monkeypatch.setattr(loop, "_FIRST_RESTART", 3)
    monkeypatch.setattr(loop, "_CONFLICTS_BETWEEN_FORGETTING", 5)
    monkeypatch.setattr(store, "_CONFLICTS_UNUSED", 2)
    learners.clear()
    answers = [learned(make(seed)) for seed in range(3)]
    assert [(answer.status, answer.objective) for answer in answers] == [
        ("optimal", o) for o in optima
    ]
    assert rules <= {rule[0] for answer in answers for rule in answer.certificate["rules"]}
    assert sum(learner.conflicts for learner in learners) > 15


@pytest.mark.parametrize("make", [job_shop, open_shop, flexible, project])
def test_without_flags_for_orders_it_branches_on_starts(make, monkeypatch):
    instance = (
        job_shop(1, 4, 4, problem=make(1).problem) if make in (job_shop, open_shop) else make(1)
    )
    optimum = solve(instance).objective
    monkeypatch.setattr(translation, "MOST_ORDERS", 0)
    answer = learned(instance)
    assert (answer.status, answer.objective) == ("optimal", optimum)
    assert "before" not in {arc[0] for arc in answer.certificate["arcs"]}


@pytest.mark.parametrize("make", [job_shop, project])
@pytest.mark.parametrize("unit", [10**9, 10**40])
def test_the_work_does_not_depend_on_the_size_of_the_numbers(make, unit, learners):
    work = Counter()
    for seed in range(3):
        for factor in (1, unit):
            assert learned(make(seed, unit=factor)).status == "optimal"
            work[factor] += learners[-1].ticks
    assert work[unit] < 3 * work[1]


def test_a_cycle_of_orders_is_cut_short():
    """With a job far in the future, bounds would take 10^12 rounds to close a window."""
    rows = [[(0, 1), (1, 1)], [(1, 1), (0, 1)]]
    jobs = [Job(k, operations=row) for k, row in enumerate(rows)]
    operations = operations_of(Instance("job-shop", [*jobs, Job("z", operations=[(2, 10**12)])]))
    made = translation.Translation(operations)
    learner, values = Learner(made.system), [0] * len(made.system.names)
    values[made.system.names.index(("before", "0.2", "1.1"))] = 1
    learner.beat(2 * 10**12, values)
    assert learner.run(INTERPRETED, 10**4) == loop.SOLVED
    assert learner.conflicts == 1
    fields = learner.certificate(INTERPRETED, Proved(0, learner._search.proof.lemmas - 1))
    assert [(rule[0], len(rule[1])) for rule in fields["rules"]] == [("cycle", 4)]
    with pytest.raises(RejectionError, match="the lemmas end without a contradiction"):
        nogoods(operations, Certificate(fields, kind="nogoods", bound="inf"))


@pytest.mark.slow
def test_the_bound_rises_with_the_time():
    """Each job takes the first half of the machines before the second, which makes a shop hard."""
    halves = zip(routes(Random(1), 15, 5, 3), routes(Random(2), 15, 5, 3), strict=True)
    rows = [first + [(k + 5, time) for k, time in second] for first, second in halves]
    instance = Instance("job-shop", [Job(k, operations=row) for k, row in enumerate(rows)])
    with forced_engine("compiled"):
        answers = [learned(instance, Clock(seconds)) for seconds in (0, 0.3, 1.5)]
    assert [answer.status for answer in answers] == ["feasible"] * 3
    assert -INFINITY == answers[0].lower_bound < answers[1].lower_bound < answers[2].lower_bound


def test_at_a_time_limit_the_bound_is_at_least_that_of_bound():
    instance = job_shop(1, 8, 8)
    answer = solve(instance, time_limit=0)
    assert bound(instance).bounds["preemptive"] < bound(instance).bound <= answer.lower_bound


def test_a_proof_that_outgrows_its_memory_leaves_a_certified_bound(monkeypatch, learners):
    monkeypatch.setattr(search, "proof_words", lambda: 4000)
    answer = learned(job_shop(5, 8, 8))
    assert (answer.status, answer.certificate.kind) == ("feasible", "nogoods")
    assert max(learner.words for learner in learners) < 3 * 4000


@pytest.mark.parametrize("given", ["0", "-5", "2GB", "1.5"])
def test_a_bad_memory_limit_is_refused(given, monkeypatch):
    monkeypatch.setenv("SCHEDPROOF_PROOF_MEMORY", given)
    with pytest.raises(InputError, match="SCHEDPROOF_PROOF_MEMORY: expected megabytes"):
        solve(job_shop(0, 3, 3))


@pytest.mark.slow
@pytest.mark.parametrize("make", [job_shop, open_shop, project, flexible, tardy_flow_shop])
def test_a_run_repeats_whenever_the_engine_changes(make):
    instance = job_shop(2, 8, 6) if make is job_shop else make(2)
    expected = learned(instance)
    for choices in (0, 1, 3, 8):
        with switching_after(choices):
            assert learned(instance) == expected
