"""`unit-delays` beside NetworkX's transitive reduction, and `delays` beside CP-SAT."""

from random import Random

import networkx
from harness import Row, faster, peak_megabytes, require_data, require_same, timed, within

from schedproof import Instance, read, solve
from schedproof.fast.engine.choice import forced_engine
from schedproof.fast.engine.compiled import COMPILED
from schedproof.fast.structures.transitive_reduction import WORDS, transitive_reduction

# On a deep graph NetworkX needs quadratic memory: 2 GB at 10,000 jobs, and half that here.
PEER_JOBS = 7_000


def random_arcs(count, reach):
    """Draw three arcs a job, each over at most `reach` places of a hidden order."""
    random, arcs = Random(0), set()
    name = random.sample(range(1, count + 1), count)
    while len(arcs) < 3 * count:
        first = random.randrange(count)
        second = first + random.randint(1, reach)
        if second < count:
            arcs.add((name[first], name[second]))
    return sorted(arcs)


def task_graph(count, arcs, problem="unit-delays", unit=1):
    duration = [unit * (1 + job % 9) for job in range(count)]
    return Instance.from_columns(problem, duration=duration, precedences=arcs)


def warm(instance, repeats=2):
    with forced_engine("compiled"):
        return timed(lambda: solve(instance), repeats)[0]


def bench_unit_delays():
    for shape, reach in (("wide", 100_000), ("deep", 200)):
        seconds = warm(task_graph(100_000, random_arcs(100_000, reach)))
        smaller = warm(task_graph(10_000, random_arcs(10_000, min(reach, 10_000))))
        work = f"`unit-delays`, {shape} graph, 100,000 jobs, 300,000 arcs, with reduction and check"
        megabytes = peak_megabytes()
        yield Row(
            work,
            f"{seconds:.2f} s",
            "under 2000 MB",
            megabytes < 2000,
            seconds,
            None,
            seconds / smaller,
            megabytes,
        )


def bench_beside_networkx():
    for shape, count, reach in (("wide", 100_000, 100_000), ("deep", PEER_JOBS, 200)):
        arcs = random_arcs(count, reach)
        instance, graph = task_graph(count, arcs), networkx.DiGraph(arcs)
        ours = warm(instance)
        peer, reduced = timed(lambda graph=graph: networkx.transitive_reduction(graph), 1)
        ends = map(COMPILED.array, (instance.columns.before, instance.columns.after))
        before, after = COMPILED(transitive_reduction)(count, *ends, WORDS)
        require_same(set(zip(before + 1, after + 1, strict=True)) ^ set(reduced.edges), set())
        work = f"`unit-delays`, {shape} graph, {count:,} jobs, with reduction and check"
        yield faster(work, ours, peer, "NetworkX's reduction alone", 10)


def bench_long_durations():
    arcs = random_arcs(100_000, 200)
    short, long = (
        warm(task_graph(100_000, arcs, "preemptive-unit-delays", unit)) for unit in (1, 10**18)
    )
    work = "`preemptive-unit-delays`, 100,000 jobs, durations of 10^18 and more, with the check"
    yield within(work, long, short, "durations below 10", 1.5)


def cp_sat(instance):
    from ortools.sat.python import cp_model

    model, columns = cp_model.CpModel(), instance.columns
    makespan, *starts = (
        model.new_int_var(0, columns.horizon, "") for _ in range(len(instance) + 1)
    )
    jobs = list(zip(starts, columns.duration, strict=True))
    model.add_no_overlap(model.new_fixed_size_interval_var(*job, "") for job in jobs)
    for start, duration in jobs:
        model.add(makespan >= start + duration)
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        model.add(starts[after] >= starts[before] + columns.duration[before] + delay)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, 2
    return solver.value(makespan) if solver.solve(model) == cp_model.OPTIMAL else None


def bench_delays():
    ours = theirs = 0
    capped = False
    for file in sorted((require_data() / "task-graphs").glob("*.stg")):
        instance = read(file, delay=10)
        ours += warm(instance)
        seconds, optimum = timed(lambda instance=instance: cp_sat(instance), 1)
        theirs, capped = theirs + seconds, capped or optimum is None
        if optimum is not None:
            require_same(solve(instance).objective, optimum)
    work = "`delays`, the ten public task graphs with a delay of 10, warm, with the check"
    yield faster(work, ours, theirs, "CP-SAT", 1, capped=capped)
