"""The polynomial one-machine algorithms beside C++, and the start of the command."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from harness import HERE, Row, carlier_columns, jackson_in_cpp, require_same, timed, within

from schedproof import Instance, check, solve

MILLION = 10**6


def with_deadlines(columns):
    """Give half the jobs deadlines just after their ends in release order, so that they bind."""
    order = np.argsort(columns["release"], kind="stable")
    work = np.cumsum(columns["duration"][order])
    idle = np.maximum.accumulate(columns["release"][order] - work + columns["duration"][order])
    deadline = np.empty_like(work)
    deadline[order] = work + idle + 1000
    return {**columns, "deadline": [d if k % 2 else None for k, d in enumerate(deadline.tolist())]}


def solve_and_check(problem, columns):
    instance = Instance.from_columns(problem, **columns)
    solving, answer = timed(lambda: solve(instance, check=False))
    checking, verdict = timed(lambda: check(instance, answer), 2)
    require_same(verdict.valid, True)
    return solving, checking, answer.objective


def beside_baseline(problem, factor, prepare=dict):
    for spread, load in ((18, "overloaded"), (30, "with idle time")):
        columns = carlier_columns(MILLION, spread)
        baseline, makespan = jackson_in_cpp(columns)
        require_same(
            solve(Instance.from_columns(problem, **columns), check=False).objective, makespan
        )
        small = solve_and_check(problem, prepare(carlier_columns(MILLION // 10, spread)))
        solving, checking, _ = solve_and_check(problem, prepare(columns))
        work = f"`{problem}`, a million jobs, {load}"
        yield within(f"{work}: solving", solving, baseline, "C++", factor, 1000, solving / small[0])
        yield within(f"{work}: checking", checking, baseline, "C++", 15, None, checking / small[1])


def bench_preemptive_rpq():
    yield from beside_baseline("preemptive-rpq", 1.5)


def bench_preemptive_deadlines():
    yield from beside_baseline("preemptive-deadlines", 6, with_deadlines)


def bench_start():
    def run(*command):
        return timed(lambda: subprocess.run(command, check=True, capture_output=True), 15)[0]

    bare = run(sys.executable, "-c", "pass")
    ours = run(
        Path(sys.executable).with_name("schedproof"), "solve", HERE.parent / "examples/workshop.rpq"
    )
    row = within("`schedproof solve`, ten jobs, cold", ours, bare, "a bare interpreter", 15)
    yield row._replace(megabytes=None)


FIRST_SOLVE = """
from harness import carlier_columns, timed
from schedproof import Instance, solve
instance = Instance.from_columns("preemptive-rpq", **carlier_columns(10**6))
print(*(timed(lambda: solve(instance, check=False), 1)[0] for _ in range(2)))
"""


def bench_cold():
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        for state in ("compiling", "loading Numba and the cached code"):
            command = sys.executable, "-c", FIRST_SOLVE
            output = subprocess.check_output(command, cwd=HERE, env=environment)
            cold, warm = map(float, output.split())
            work = f"`preemptive-rpq`, a million jobs, cold: {state}"
            yield Row(work, f"{cold / warm:.1f}x the time of the next solve", ours=cold)
