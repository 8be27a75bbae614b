"""The parallel problems against each other, and their algorithms' parts against plain twins."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random

import pytest

from schedproof import INFINITY, Answer, Instance, UndecidedError, check, solve, to_max_cost
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.fast.parallel import lawler_labetoulle
from schedproof.fast.parallel.intervals import find_cell
from schedproof.fast.structures import exact_simplex
from schedproof.fast.structures.exact_simplex import Basis, Program, maximise
from schedproof.fast.structures.float_simplex import FloatProgram
from schedproof.fast.structures.range_flow import RangeFlow
from schedproof.model.clock import Clock
from schedproof.model.instance import altered
from schedproof.model.problems.registry import find_problem
from schedproof.oracles.modelling import linear_programs
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

PREEMPTIVE = ["identical-preemptive", "uniform-preemptive", "unrelated-preemptive"]


def sample(problem, count, low=2, high=6, largest=9):
    shape = Shape(low, high, largest)
    return [draw_instance(SeededDice(seed), find_problem(problem), shape) for seed in range(count)]


def optimum(instance):
    value = solve(instance).objective
    return INFINITY if value is None else value


def as_unrelated(instance):
    speeds = instance.speeds or [1] * instance.machines
    rows = [[Fraction(job.duration) / speed for speed in speeds] for job in instance.jobs]
    return altered(instance, "unrelated-preemptive", duration=None, speeds=None, durations=rows)


@pytest.mark.parametrize("problem", [*PREEMPTIVE, "unit-deadlines"])
def test_the_generator_reaches_every_kind_of_answer(problem):
    answers = map(solve, sample(problem, 80))
    kinds = Counter((answer.status, answer.certificate.kind) for answer in answers)
    (shared,) = {kind for _, kind in kinds} - {"lone-job", "trivial"}
    assert kinds["optimal", shared] >= 15, kinds
    assert kinds["infeasible", shared] >= 3, kinds


@pytest.mark.parametrize("problem", PREEMPTIVE[:2])
def test_flows_and_linear_programs_agree(problem):
    for instance in sample(problem, 20, high=10):
        assert optimum(instance) == optimum(as_unrelated(instance))


def test_one_identical_machine_agrees_with_sn():
    for instance in sample("preemptive-deadlines", 30, high=25):
        alone = altered(instance, precedences=None)
        assert optimum(alone) == optimum(altered(alone, "identical-preemptive"))


def test_unit_deadlines_keep_their_optimum_as_costs():
    for instance in sample("unit-deadlines", 40, high=25):
        assert optimum(instance) == optimum(to_max_cost(instance))


@pytest.mark.parametrize("problem", [*PREEMPTIVE, "unit-deadlines"])
def test_a_certificate_proves_too_much_of_no_easier_instance(problem):
    random, outcomes = Random(0), Counter()
    for instance in sample(problem, 40):
        certificate, jobs = solve(instance).certificate, instance.jobs
        nudge = [Fraction(random.randint(0, 1), random.choice([1, 7])) for _ in jobs]
        easier = altered(
            instance,
            tail=[job.tail - step for job, step in zip(jobs, nudge, strict=True)],
            deadline=[job.deadline and job.deadline + random.choice(nudge) for job in jobs],
        )
        try:
            assert certified_bound(easier, certificate).bound <= optimum(easier)
            outcomes["accepted"] += 1
        except RejectionError:
            outcomes["rejected"] += 1
    assert min(outcomes["accepted"], outcomes["rejected"]) >= 4, outcomes


def plainly_feasible(instance, pieces):
    """The definition, pair by pair, for jobs that all take time."""
    jobs, done = {job.id: job for job in instance.jobs}, Counter()
    for name, machine, start, end in pieces:
        job = jobs[name]
        if not 0 <= machine < instance.machines or (job.durations and not job.durations[machine]):
            return False
        if start < job.release or (job.deadline is not None and end > job.deadline):
            return False
        speed = Fraction(instance.speeds[machine] if instance.speeds else 1)
        done[name] += (end - start) * speed / (job.durations or [job.duration] * 9)[machine]
    return done == dict.fromkeys(jobs, 1) and not any(
        (a.job == b.job or a.machine == b.machine) and a.start < b.end and b.start < a.end
        for a, b in combinations(pieces, 2)
    )


@pytest.mark.parametrize("problem", [*PREEMPTIVE, "uniform-unit", "unit-deadlines"])
def test_the_checker_judges_damaged_schedules_by_the_definition(problem):
    random, rules = Random(0), Counter()
    for seed in range(25):
        shape = Shape(2, 5, zero_durations=False)
        instance = draw_instance(SeededDice(seed), find_problem(problem), shape)
        schedule = solve(instance).schedule
        for _ in range(12 if schedule else 0):
            pieces, at = list(schedule), random.randrange(len(schedule))
            piece, shift = pieces[at], Fraction(random.randint(-2, 4), 2)
            pieces[at] = random.choice(
                [
                    piece._replace(machine=random.randint(0, instance.machines)),
                    piece._replace(start=piece.start + shift, end=piece.end + shift),
                    piece._replace(job=random.choice(instance.ids)),
                ]
            )
            verdict = check(instance, Answer("feasible", None, pieces))
            assert verdict.valid == plainly_feasible(instance, pieces), (instance, pieces)
            rules[verdict.rule] += 1
    assert min(rules[None], rules["overlap"], rules["machine"]) >= 5, rules


def test_every_flow_meets_a_cut():
    random, short = Random(0), 0
    for _ in range(200):
        nodes = random.randint(1, 12)
        spans = [range(*sorted(random.sample(range(nodes + 1), 2))) for _ in range(10)]
        work = [random.randint(1, 2 * len(span)) for span in spans]
        limit = [random.choice([0, 2, 3, 4, 5, 5, 5, 5]) for _ in range(nodes)]
        room = [amount * random.randint(2, 5) for amount in limit]
        network = RangeFlow(work, spans, limit, room)
        side = network.maximise()
        for node, flow in enumerate(network.flow):
            assert sum(flow.values()) <= room[node]
            assert all(node in spans[job] and 0 < flow[job] <= limit[node] for job in flow)
        assert all(sum(flow.get(job, 0) for flow in network.flow) <= work[job] for job in range(10))
        cut = sum(work) - sum(work[job] for job in side)
        for node in range(nodes):
            cut += min(room[node], limit[node] * sum(node in spans[job] for job in side))
        assert sum(sum(flow.values()) for flow in network.flow) == cut
        short += bool(side)
    assert 30 < short < 170


def test_the_cell_is_found_with_logarithmically_many_tests():
    random = Random(0)
    release, tail = ([random.randrange(10**9) for _ in range(100)] for _ in range(2))
    instance = Instance.from_columns(PREEMPTIVE[0], duration=[1] * 100, release=release, tail=tail)
    cells = list(pairwise([0, *sorted({r + q for r in release for q in tail}), 2 * 10**9]))
    for low, high in [cells[0], cells[-1], *random.sample(cells, 10)]:
        tried = []

        def enough(value, high=high, tried=tried):
            tried.append(value)
            return value >= high

        assert find_cell(instance.columns, range(100), 0, 2 * 10**9, enough) == (low, high)
        assert len(tried) <= 33  # each test leaves at most 3/4 of the 10,000 values


@pytest.mark.parametrize("patience", [200, -1], ids=["steepest", "bland"])
def test_the_exact_simplex_method_starts_from_any_basis(monkeypatch, patience):
    monkeypatch.setattr(exact_simplex, "_STALLS_BEFORE_BLAND", patience)
    random, solved = Random(0), 0
    for _ in range(60):
        dense = [[random.randint(-2, 2) for _ in range(5)] for _ in range(5)] + [[1] * 5]
        bounds = [random.randint(-2, 2) for _ in range(5)] + [9]
        matrix = [[(r, row[c]) for r, row in enumerate(dense) if row[c]] for c in range(5)]
        guess = Basis(*(frozenset(random.sample(range(5), random.randint(0, 5))) for _ in "cr"))
        found = maximise(Program(-1, matrix, bounds), guess)
        rows = [({f"x{c}": row[c] for c in range(5)}, bounds[r]) for r, row in enumerate(dense)]
        assert (found is not None) == linear_programs.feasible_in_z3(rows, Clock())
        if found:
            solved += 1
            assert found.values.get(0, 0) == linear_programs.least_in_z3(rows, "x0", Clock())["x0"]
    assert 15 < solved < 45


@pytest.mark.parametrize("lie", [0.0, 2.0, "random", None])
def test_floats_that_lie_change_no_answer(monkeypatch, lie):
    instances, random = sample("unrelated-preemptive", 20, 3, 5), Random(0)
    truth = [optimum(instance) for instance in instances]

    def estimate(self):
        basis = Basis(*(frozenset(random.sample(range(n), n // 2)) for n in (len(self.columns), 3)))
        return None if lie is None else (2 * random.random() if lie == "random" else lie, basis)

    monkeypatch.setattr(lawler_labetoulle, "_FEW_COLUMNS", 0)
    monkeypatch.setattr(FloatProgram, "estimate", estimate)
    monkeypatch.setattr(FloatProgram, "refine", lambda self, *_: estimate(self)[1])
    assert [optimum(instance) for instance in instances] == truth


def test_data_too_close_for_floats_need_few_exact_pivots(monkeypatch):
    random, pivots, pivot = Random(0), [], exact_simplex._Simplex._pivot
    monkeypatch.setattr(exact_simplex._Simplex, "_pivot", lambda *args: pivots.append(pivot(*args)))

    def near(low, high):
        return random.randint(low, high) * 2**70 + random.randint(0, 9)

    instance = Instance.from_columns(
        "unrelated-preemptive",
        durations=[[near(1, 4) for _ in range(4)] for _ in range(12)],
        release=[near(0, 1) for _ in range(12)],
        tail=[near(0, 1) for _ in range(12)],
    )
    answer = solve(instance)
    assert answer.certificate.kind == "duals"
    assert len(pivots) < 50
    assert answer.objective != float(answer.objective)


def test_the_lp_oracle_takes_no_float_on_trust():
    rows = [({"x": -1}, -1), ({"x": -1}, -1 - Fraction(1, 10**20))]
    with pytest.raises(UndecidedError, match="exact arithmetic"):
        linear_programs.least_in_pulp(rows, "x", Clock())
