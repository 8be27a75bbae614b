"""`parallel-rpq` and `cumulative` beside CP-SAT with two workers, and JPPS at a million jobs."""

import numpy as np
from harness import Row, carlier_columns, require_same, timed, within
from peers import cp_sat

from schedproof import Instance, bound, solve
from schedproof.fast.engine.choice import forced_engine

SECONDS = 10


def random_instance(problem, count, seed):
    """Durations are 1 to 50. Heads and tails reach a quarter, a half or all of the mean load."""
    random = np.random.default_rng([count, seed])
    duration = random.integers(1, 51, count)
    machines, demand = int(random.integers(2, 6)), np.ones(count, int)
    if problem == "cumulative":
        machines = int(random.integers(5, 11))
        demand = random.integers(1, (machines // 2, machines)[seed % 2] + 1, count)
    spread = int(duration @ demand) // machines // (4, 2, 1)[seed % 3]
    release, tail = random.integers(0, spread + 1, (2, count))
    columns = {"duration": duration, "release": release, "tail": tail, "demand": demand}
    return Instance.from_columns(problem, machines=machines, **columns)


def _closed(problem):
    instances = [random_instance(problem, 20 + 10 * (seed // 3), seed) for seed in range(12)]
    ours = theirs = our_time = their_time = 0
    with forced_engine("compiled"):
        solve(random_instance("cumulative", 12, 0))  # so that no time limit pays for compiling
        for instance in instances:
            seconds, answer = timed(lambda case=instance: solve(case, time_limit=SECONDS), 1)
            peer, optimum = timed(lambda case=instance: cp_sat(case, SECONDS), 1)
            if optimum is not None and answer.status == "optimal":
                require_same(answer.objective, optimum)
            ours, theirs = ours + (answer.status == "optimal"), theirs + (optimum is not None)
            our_time, their_time = our_time + seconds, their_time + peer
    work = f"`{problem}`, {len(instances)} instances of 20 to 50 jobs, {SECONDS} s each, warm"
    result = f"{ours} closed with checked proofs; CP-SAT {theirs}"
    return Row(work, result, "as many as CP-SAT", ours >= theirs, our_time, their_time)


def bench_closed_on_machines():
    yield _closed("parallel-rpq")


def bench_closed_on_a_resource():
    yield _closed("cumulative")


def _busy(count):
    columns = carlier_columns(count, 1)
    return {**columns, "release": columns["release"] // 5, "tail": columns["tail"] // 5}


def _staircase(count):
    """Every job is more urgent than all before it, so each release suspends a group."""
    steps = np.arange(count)
    return {"release": steps, "duration": np.full(count, 300), "tail": 400 * steps}


def _jpps_row(name, family):
    seconds = []
    with forced_engine("compiled"):
        for count in (100_000, 1_000_000):
            instance = Instance.from_columns("parallel-rpq", machines=100, **family(count))
            seconds.append(timed(lambda case=instance: bound(case, check=False))[0])
        bound(instance)
        instance = Instance.from_columns("preemptive-rpq", **family(count))
        peer, _ = timed(lambda: solve(instance, check=False))
    work = f"The JPPS bound, a million jobs on 100 machines, {name}"
    return within(work, seconds[1], peer, "`preemptive-rpq`", 8, 1000, seconds[1] / seconds[0])


def bench_jpps_bound():
    yield _jpps_row("Carlier's family", carlier_columns)
    yield _jpps_row("all machines busy", _busy)
    yield _jpps_row("a suspension at every release", _staircase)
