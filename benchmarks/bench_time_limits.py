"""How far each function runs past a time limit, on instances about ten times the usual size.

Every case has a process of its own. "Cold" gives it an empty cache of compiled kernels.
"""

import os
import subprocess
import sys
import tempfile
import time
from random import Random

from harness import Row, carlier_columns

from schedproof import Answer, Instance, Job, UndecidedError, bound, check, solve, tighten
from schedproof.catalog.parts import parts_of
from schedproof.fast.engine.choice import never_compiled
from schedproof.model.clock import Clock

LIMIT, OVERTIME = 2, 1


def heads_and_tails(problem, count, spread=18, **rest):
    return Instance.from_columns(problem, **carlier_columns(count, spread), **rest)


def crowded(count):
    demand = [1 + job * 7 % 6 for job in range(count)]
    return heads_and_tails("cumulative", count, 3, demand=demand, machines=10)


def with_delays(count):
    random = Random(0)
    arcs = {(k, k + random.randint(1, 30)) for k in range(1, count - 30) for _ in range(2)}
    arcs = [(before, after, random.randint(0, 200)) for before, after in sorted(arcs)]
    return heads_and_tails("delays", count, precedences=arcs)


def unrelated(count):
    random = Random(0)
    durations = [[random.randint(1, 50) for _ in range(5)] for _ in range(count)]
    columns = carlier_columns(count, 2)
    return Instance.from_columns(
        "unrelated-preemptive",
        durations=durations,
        release=columns["release"],
        tail=columns["tail"],
    )


def with_costs(count):
    random = Random(0)
    jobs = [
        Job(k, random.randint(1, 50), release=random.randint(0, 5 * count), cost=[(0, 0), (1, k)])
        for k in range(count)
    ]
    return Instance("preemptive-max-cost", jobs)


def around_a_due_date(count):
    random = Random(0)
    columns = {
        name: random.choices(range(1, 21), k=count) for name in ("duration", "early", "late")
    }
    return Instance.from_columns("common-due-date", **columns, due=2 * count)


def job_shop(count):
    random = Random(0)
    routes = [
        [(m, random.randint(1, 99)) for m in random.sample(range(20), 20)] for _ in range(count)
    ]
    return Instance("job-shop", [Job(k, operations=route) for k, route in enumerate(routes)])


INSTANCES = {
    "rpq": (lambda count: heads_and_tails("rpq", count), 100_000),
    "preemptive-rpq": (lambda count: heads_and_tails("preemptive-rpq", count), 3_000_000),
    "preemptive-max-cost": (with_costs, 50_000),
    "identical-preemptive": (
        lambda count: heads_and_tails("identical-preemptive", count, 2, machines=10),
        10_000,
    ),
    "unrelated-preemptive": (unrelated, 1000),
    "parallel-rpq": (lambda count: heads_and_tails("parallel-rpq", count, 3, machines=8), 500),
    "cumulative": (crowded, 500),
    "delays": (with_delays, 10_000),
    "common-due-date": (around_a_due_date, 10_000),
    "job-shop": (job_shop, 300),
}
TIGHTENED = [("rpq", 2000), ("rpq", 20_000), ("cumulative", 2000), ("cumulative", 20_000)]
CHECKED = ["rpq", "preemptive-rpq", "cumulative", "job-shop"]
COMMANDS = [
    "generate job-shop --jobs 100 --with-answers --time-limit {limit}",
    "prove preemptive-deadlines --jobs 5 --time-limit {limit}",
    "prove common-due-date-slopes --jobs 3 --time-limit {limit}",
    "prove --all-sizes sn-is-optimal --time-limit {limit}",
    "audit job-shop --expect lower-bound --time {limit} -- echo 0",
    "campaign --workers 2 --time {limit}",
]


def one_case(function, name, count):
    """Print the seconds that one call takes, and what it gives."""
    instance = INSTANCES[name][0](int(count))
    if function == "tighten":
        with never_compiled():
            upper = parts_of(instance.definition).fast()(instance, Clock().stopped()).objective
    if function == "check":
        claim = Answer("optimal", solve(instance, time_limit=LIMIT).lower_bound or 0)
    start = time.perf_counter()
    if function == "check":
        try:
            result = "valid" if check(instance, claim, time_limit=LIMIT) else "invalid"
        except UndecidedError:
            result = "undecided"
    elif function == "solve":
        answer = solve(instance, time_limit=LIMIT)
        result = answer.status + " with a bound" * (answer.lower_bound is not None)
    elif function == "bound":
        result = f"{len(bound(instance, time_limit=LIMIT).bounds)} bounds"
    else:
        try:
            result = tighten(instance, upper, time_limit=LIMIT).status
        except UndecidedError as error:
            result = f"{len(error.partial.certificate['steps'])} steps" if error.partial else "none"
    print(time.perf_counter() - start, result)


def row(work, seconds, result):
    over = seconds - LIMIT
    said = f"{f'{over:.2f} s over' if over > 0 else 'in time'}: {result}"
    return Row(work, said, f"at most {OVERTIME} s over", over <= OVERTIME, seconds)


def caches():
    """Yield the name and the environment of a warm cache, and of a cold one."""
    yield "warm", os.environ
    with tempfile.TemporaryDirectory() as empty:
        yield "cold", os.environ | {"NUMBA_CACHE_DIR": empty}


def overruns(cases):
    for function, name, count in cases:
        command = [sys.executable, "-m", "schedproof", "compile", name]
        subprocess.run(command, check=True, capture_output=True)
        for cache, environment in caches():
            command = [sys.executable, __file__, function, name, str(count)]
            output = subprocess.check_output(command, env=environment, text=True)
            seconds, result = output.strip().split(" ", 1)
            work = f"`{function}` for {LIMIT} s, `{name}`, {count:,} jobs, {cache}"
            yield row(work, float(seconds), result)


def bench_solve():
    yield from overruns(("solve", name, count) for name, (_, count) in INSTANCES.items())


def bench_bound():
    yield from overruns(("bound", name, count) for name, (_, count) in INSTANCES.items())


def bench_tighten():
    yield from overruns(("tighten", name, count) for name, count in TIGHTENED)


def bench_check():
    yield from overruns(("check", name, INSTANCES[name][1]) for name in CHECKED)


def bench_commands():
    """These are timed from outside, so starting Python counts against them."""
    for words in COMMANDS:
        for cache, environment in caches():
            command = [sys.executable, "-m", "schedproof", *words.format(limit=LIMIT).split()]
            start = time.perf_counter()
            with tempfile.TemporaryDirectory() as folder:
                done = subprocess.run(command, env=environment, cwd=folder, capture_output=True)
            work = f"`{words.format(limit=LIMIT)}`, {cache}"
            yield row(work, time.perf_counter() - start, f"exit code {done.returncode}")


if __name__ == "__main__":
    one_case(*sys.argv[1:])
