"""The two hardness reductions, against Z3 and on the paper's example."""

from fractions import Fraction
from itertools import product

import pytest
import z3

from schedproof import Answer, InputError, Instance, Job, check, solve
from schedproof.claims.papers.finta_liu_cases import as_problem, draw_regions
from schedproof.model.instance import altered
from schedproof.reductions import (
    ForbiddenRegions,
    forbidden_regions_to_delays,
    sat_to_forbidden_regions,
)
from schedproof.testing.dice import SeededDice

EXAMPLE = [(1, 2, -3), (-1, 3, -4)]
EVERY_CLAUSE = list(product((1, -1), (2, -2), (3, -3)))
FORMULAS = {
    "the paper's": EXAMPLE,
    "one solution": EVERY_CLAUSE[:2] + EVERY_CLAUSE[3:],
    "unsatisfiable": EVERY_CLAUSE,
}


def z3_satisfies(formula):
    solver = z3.Solver()
    solver.add([z3.Or([z3.Bool(f"v{abs(x)}") == (x > 0) for x in clause]) for clause in formula])
    return solver.check() == z3.sat


def z3_schedule(graph, limit, regions=()):
    """Return unit pieces within the limit and outside the regions, or None for a plain unsat.

    `at` says that a job runs in a slot, and `by` that it has started by then. Two sums follow
    from the rest, and spare Z3 the pigeonhole arguments: how many jobs have started by each
    time, and that with as many slots as jobs none is idle.
    """
    columns, jobs = graph.columns, range(len(graph))
    arcs = list(zip(columns.before, columns.after, columns.delay, strict=True))
    first, last = [0] * len(graph), [limit - 1] * len(graph)
    for before, after, delay in arcs:
        first[after] = max(first[after], first[before] + 1 + delay)
    for before, after, delay in reversed(arcs):
        last[before] = min(last[before], last[after] - 1 - delay)
    if any(first[job] > last[job] for job in jobs):
        return None
    closed = {slot for region in regions for slot in range(*region)}
    window = [range(first[job], last[job] + 1) for job in jobs]

    def by(job, slot):
        return "false" if slot < first[job] else "true" if slot >= last[job] else f"by{job}_{slot}"

    def at(job, slot):
        return f"(and {by(job, slot)} (not {by(job, slot - 1)}))"

    rules = [f"(=> {by(job, slot)} {by(job, slot + 1)})" for job in jobs for slot in window[job]]
    rules += [
        f"(=> {by(after, slot)} {by(before, slot - 1 - delay)})"
        for before, after, delay in arcs
        for slot in window[after]
    ]
    users = [[job for job in jobs if slot in window[job]] for slot in range(limit)]
    usable = [slot for slot in range(limit) if users[slot] and slot not in closed]
    for slot in range(limit):
        running = " ".join(at(job, slot) for job in users[slot])
        rules.append(f"((_ at-most {int(slot not in closed)}) false {running})")
        if slot in usable and len(usable) == len(graph):
            started = " ".join(by(job, slot) for job in jobs)
            count = usable.index(slot) + 1
            rules += [
                f"(or {running})",
                f"((_ at-most {count}) {started})",
                f"((_ at-least {count}) {started})",
            ]
    solver = z3.SolverFor("QF_FD")
    names = [by(job, slot) for job in jobs for slot in window[job][:-1]]
    solver.from_string(
        "".join(
            [
                *(f"(declare-const {name} Bool)" for name in names),
                *(f"(assert {rule})" for rule in rules),
            ]
        )
    )
    result = solver.check()
    assert result != z3.unknown
    if result == z3.unsat:
        return None
    model = solver.model()
    true = {"true", *(name.name() for name in model if z3.is_true(model[name]))}
    starts = [next(slot for slot in window[job] if by(job, slot) in true) for job in jobs]
    return [(name, 0, start, start + 1) for name, start in zip(graph.ids, starts, strict=True)]


@pytest.mark.parametrize(
    ("name", "both"),
    [*product(["the paper's", "unsatisfiable"], [False, True]), ("one solution", False)],
)
@pytest.mark.slow
def test_z3_finds_a_schedule_exactly_for_a_satisfiable_formula(name, both):
    formula = FORMULAS[name]
    first = sat_to_forbidden_regions(formula)
    second = forbidden_regions_to_delays(first.target)
    if both:
        schedule = z3_schedule(second.target, second.limit)
    else:
        schedule = z3_schedule(first.target.graph, first.target.limit, first.target.regions)
    assert (schedule is not None) == z3_satisfies(formula) == (name != "unsatisfiable")
    if schedule:
        assignment = first.backward(second.backward(schedule) if both else schedule)
        assert all(any(assignment[abs(x)] == (x > 0) for x in clause) for clause in formula)


def test_z3_agrees_on_small_instances_with_regions():
    answers = []
    for seed in range(40):
        source = as_problem(draw_regions(SeededDice(seed)))
        reduction = forbidden_regions_to_delays(source)
        here = z3_schedule(source.graph, source.limit, source.regions)
        there = z3_schedule(reduction.target, reduction.limit)
        assert (here is None) == (there is None), source
        answers.append(here is None)
        if here:
            assert source.check(reduction.backward(there))
            assert check(
                reduction.target, Answer("feasible", reduction.limit, reduction.forward(here))
            )
    assert 8 <= sum(answers) <= 32


def test_the_papers_example():
    first = sat_to_forbidden_regions(EXAMPLE)
    assert (len(first.target.graph), first.target.limit) == (62, 77)
    assert first.target.regions == ((19, 20), (30, 32), (42, 45), (50, 52), (56, 59), (61, 65))
    second = forbidden_regions_to_delays(first.target)
    answer = solve(second.target)
    assert answer.objective == second.limit == 81
    assert first.forward(first.backward(second.backward(answer.schedule)))
    mapped = 0
    for values in product((False, True), repeat=4):
        assignment = dict(enumerate(values, 1))
        if all(any(assignment[abs(x)] == (x > 0) for x in clause) for clause in EXAMPLE):
            assert (
                first.backward(second.backward(second.forward(first.forward(assignment))))
                == assignment
            )
            mapped += 1
        else:
            with pytest.raises(InputError, match="does not satisfy clause"):
                first.forward(assignment)
    assert mapped == 12


ONE_JOB = Instance("delays", [Job("_first", 1)])


def test_regions_are_half_open_and_merged():
    problem = ForbiddenRegions(ONE_JOB, 9, [(6, 7), (2, 3), (1, 2), (2, 4)])
    assert problem.regions == ((1, 4), (6, 7))
    starts = [0, Fraction(1, 2), 1, 3, 4, 5, Fraction(11, 2), 6, 7, 8, 9]
    valid = [start for start in starts if problem.check([("_first", 0, start, start + 1)])]
    assert valid == [0, 4, 5, 7, 8]


def test_the_maps_take_fractional_starts_and_any_job_names():
    reduction = forbidden_regions_to_delays(ForbiddenRegions(ONE_JOB, 3, [(0, 1)]))
    there = reduction.forward([("_first", 0, "3/2", "5/2")])
    assert len(there) == len(reduction.target) == 4
    assert list(reduction.backward(there)) == [("_first", 0, 1, 2)]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sat_to_forbidden_regions([]), "at least one"),
        (lambda: sat_to_forbidden_regions("1 2 3"), "clauses: expected a list"),
        (lambda: sat_to_forbidden_regions([(1, 2)]), "clause 1: needs three different"),
        (lambda: sat_to_forbidden_regions([(1, 2, 3), (1, -1, 2)]), "clause 2: needs three"),
        (lambda: sat_to_forbidden_regions([(0, 1, 2)]), "numbered from 1"),
        (lambda: sat_to_forbidden_regions([(1, 2, 3.5)]), "must be an integer"),
        (lambda: sat_to_forbidden_regions([(1, 2, 4)], 3), "uses variable 4"),
        (lambda: sat_to_forbidden_regions([(1, 2, 10**9)]), "too many jobs"),
        (lambda: sat_to_forbidden_regions(EXAMPLE).forward({1: True}), "keys 1 to 4"),
        (
            lambda: sat_to_forbidden_regions(EXAMPLE).forward(dict.fromkeys((1, 2, 3, 4), "no")),
            "not a bool",
        ),
        (lambda: sat_to_forbidden_regions(EXAMPLE).backward([]), "missing job"),
        (lambda: ForbiddenRegions(altered(ONE_JOB, "rpq"), 3), "an Instance of delays"),
        (lambda: ForbiddenRegions(altered(ONE_JOB, duration=[2]), 3), "needs unit jobs"),
        (lambda: ForbiddenRegions(altered(ONE_JOB, tail=[1]), 3), "no releases or tails"),
        (lambda: ForbiddenRegions(ONE_JOB, -1), "must not be negative"),
        (lambda: ForbiddenRegions(ONE_JOB, 3, [(2, 4)]), "region 1: expected"),
        (lambda: forbidden_regions_to_delays(ONE_JOB), "expected ForbiddenRegions"),
        (
            lambda: forbidden_regions_to_delays(ForbiddenRegions(ONE_JOB, 10**18, [(0, 10**17)])),
            "too many jobs",
        ),
        (
            lambda: forbidden_regions_to_delays(ForbiddenRegions(ONE_JOB, 3, [(0, 1)])).forward(
                [("_first", 0, 0, 1)]
            ),
            r"runs in \[0, 1\)",
        ),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
