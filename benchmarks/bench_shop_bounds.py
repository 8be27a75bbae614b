"""Bounds on the public job shops and projects, beside CP-SAT's bound after the same time."""

import csv
from math import ceil

from harness import Row, require_data, timed
from ortools.sat.python import cp_model

from schedproof import bound, read_shop
from schedproof.fast.engine.choice import forced_engine

LONGER = 0.1  # seconds, since CP-SAT spends much of our time on its presolve
SETS = {"jobshop": "upper", "psplib-j30": "optimum", "cumulative": "computed_upper"}


def cp_sat_bound(shop, seconds):
    """Return CP-SAT's bound after searching with two workers. Building the model is not timed."""
    model, columns = cp_model.CpModel(), shop.columns
    makespan = model.new_int_var(0, columns.horizon, "makespan")
    starts = [model.new_int_var(0, columns.horizon, "") for _ in shop.ids]
    intervals = []
    for start, duration in zip(starts, columns.duration, strict=True):
        intervals.append(model.new_fixed_size_interval_var(start, duration, ""))
        model.add(makespan >= start + duration)
    for before, after in zip(columns.before, columns.after, strict=True):
        model.add(starts[after] >= starts[before] + columns.duration[before])
    for capacity, jobs, demand in shop.resources:
        if shop.problem == "job-shop":
            model.add_no_overlap(intervals[job] for job in jobs)
        else:
            model.add_cumulative([intervals[job] for job in jobs], demand, capacity)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, seconds
    solver.solve(model)
    return ceil(solver.best_objective_bound)


def _summary(bounds, known):
    gap = sum(1 - value / best for value, best in zip(bounds, known, strict=True)) / len(known)
    tight = sum(value == best for value, best in zip(bounds, known, strict=True))
    return f"mean gap {100 * gap:.2f}%, {tight} tight"


def bench_public_shops():
    for name, column in SETS.items():
        folder = require_data() / name
        with open(folder / "expected.csv") as file:
            rows = list(csv.DictReader(file))
        shops = [read_shop(folder / row["file"]) for row in rows]
        known = [int(row[column]) for row in rows]
        with forced_engine("compiled"):
            bound(shops[0])
            runs = [timed(lambda shop=shop: bound(shop).bound, 1) for shop in shops]
        times, ours = zip(*runs, strict=True)
        theirs = list(map(cp_sat_bound, shops, times))
        if any(value > best for value, best in zip(ours, known, strict=True)):
            raise SystemExit(f"a bound on {name} exceeds a known makespan")
        level = sum(mine >= peer for mine, peer in zip(ours, theirs, strict=True))
        yield Row(
            f"`bound` on the {len(shops)} instances of {name}, warm, with the check",
            f"{_summary(ours, known)}; CP-SAT in the same time: {_summary(theirs, known)}; "
            f"at least as tight on {level}",
            "at least as tight on 9 in 10",
            10 * level >= 9 * len(shops),
            sum(times),
            sum(times),
        )
        later = [cp_sat_bound(shop, LONGER) for shop in shops]
        level = sum(mine >= peer for mine, peer in zip(ours, later, strict=True))
        result = f"{_summary(later, known)}; ours at least as tight on {level}"
        yield Row(f"CP-SAT's bound on {name} after {LONGER} s each", result)
