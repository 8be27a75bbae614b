"""One shop or project against CP-SAT: both sides' runs, and the public files that they read.

On one worker, times and limits are processor seconds, so that other work on the machine favours
neither side. Our time includes the check, and CP-SAT's includes building its model.
"""

import csv
import os
import sys
import time
from contextlib import contextmanager
from itertools import combinations
from math import inf
from types import SimpleNamespace
from typing import NamedTuple
from unittest.mock import patch
from warnings import catch_warnings

from harness import require_data
from ortools.sat.python import cp_model

from schedproof import check, read, solve
from schedproof.background import beside
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.operations import operations_of


class Run(NamedTuple):
    value: float
    is_closed: bool
    seconds: float


class Case(NamedTuple):
    """`lower` and `upper` are the published or computed bounds on the optimum."""

    name: str
    instance: object
    lower: float = -inf
    upper: float = inf


def limit(seconds):
    return min(seconds, float(os.environ.get("BENCHMARK_CAP", inf)))


def public(folder, problem=None):
    with open(require_data() / folder / "expected.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        bounds = [
            next(
                (int(row[key]) for key in row if key.endswith((side, "optimum")) and row[key]), far
            )
            for side, far in (("lower", -inf), ("upper", inf))
        ]
        with catch_warnings(action="ignore"):
            yield Case(row["file"], read(require_data() / folder / row["file"], problem), *bounds)


@contextmanager
def warm():
    """Compile or load every kernel of the search, and count limits in processor time."""
    clock = SimpleNamespace(monotonic=time.process_time)
    with forced_engine("compiled"), patch("schedproof.model.clock.time", clock):
        for name in ("jobshop/ft10", "psplib-j30/j3025_1.sm"):
            solve(read(require_data() / name))
        solve(read(require_data() / "flowshop/car1.txt", "permutation-flow-shop"))
        yield


def ours(case, seconds):
    began = time.process_time()
    answer = solve(case.instance, time_limit=limit(seconds))
    run = Run(answer.objective or inf, answer.status == "optimal", time.process_time() - began)
    lower = run.value if run.is_closed else answer.lower_bound or -inf
    if run.value < case.lower or lower > case.upper:
        raise SystemExit(f"{case.name}: {lower} to {run.value} contradicts expected.csv")
    print(f"{case.name}: ours {lower} to {run.value}, {run.seconds:.3f} s", file=sys.stderr)
    return run


def checking_share(case):
    """Return the seconds that checking a proof takes, and those that finding it took."""
    began = time.process_time()
    answer = solve(case.instance, check=False)
    found = time.process_time()
    assert check(case.instance, answer)
    return time.process_time() - found, found - began


def theirs(case, seconds, workers=1):
    """Run CP-SAT on one worker without its linear programs, or on more as it comes."""
    now = time.process_time if workers == 1 else time.perf_counter
    began, solver, model = now(), cp_model.CpSolver(), _model(operations_of(case.instance))
    solver.parameters.num_workers = workers
    if workers == 1:
        solver.parameters.linearization_level = 0

    def watch(finished):
        while not finished.wait(0.05):
            if now() > began + limit(seconds):
                solver.stop_search()

    with beside(watch):
        status = solver.solve(model)
        spent = now() - began
    value = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else inf
    print(f"{case.name}: CP-SAT {value} {status.name}, {spent:.3f} s", file=sys.stderr)
    return Run(value, status == cp_model.OPTIMAL, spent)


def _model(operations):
    """The usual model for a makespan, on data without releases, tails, deadlines or delays."""
    model, machines = cp_model.CpModel(), {}
    horizon = sum(max(duration for _, duration in modes) for modes in operations.modes)
    spans = [_span(model, modes, horizon, machines) for modes in operations.modes]
    makespan = model.new_int_var(0, horizon, "")
    for before, after in zip(operations.before, operations.after, strict=True):
        model.add(spans[after].start_expr() >= spans[before].end_expr())
    for last in set(range(len(spans))) - set(operations.before):
        model.add(makespan >= spans[last].end_expr())
    for intervals in machines.values():
        model.add_no_overlap(intervals)
    for capacity, users, demands in operations.resources:
        if capacity == 1:
            model.add_no_overlap(spans[k] for k in users if operations.modes[k][0].duration)
        else:
            model.add_cumulative([spans[k] for k in users], demands, capacity)
    jobs = range(0, len(spans), len(machines)) if operations.one_order else ()
    for first, second in combinations(jobs, 2):
        is_ahead = model.new_bool_var("")
        for k in range(len(machines)):
            one, other = spans[first + k], spans[second + k]
            model.add(one.end_expr() <= other.start_expr()).only_enforce_if(is_ahead)
            model.add(other.end_expr() <= one.start_expr()).only_enforce_if(~is_ahead)
    model.minimize(makespan)
    return model


def _span(model, modes, horizon, machines):
    start = model.new_int_var(0, horizon, "")
    if len(modes) == 1:
        ((machine, duration),) = modes
        span = model.new_fixed_size_interval_var(start, duration, "")
        if machine is not None and duration:
            machines.setdefault(machine, []).append(span)
        return span
    durations = cp_model.Domain.from_values([duration for _, duration in modes])
    length, chosen = model.new_int_var_from_domain(durations, ""), []
    for machine, duration in modes:
        chosen.append(model.new_bool_var(""))
        model.add(length == duration).only_enforce_if(chosen[-1])
        option = model.new_optional_fixed_size_interval_var(start, duration, chosen[-1], "")
        machines.setdefault(machine, []).append(option)
    model.add_exactly_one(chosen)
    return model.new_interval_var(start, length, model.new_int_var(0, horizon, ""), "")
