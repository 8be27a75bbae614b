"""Position costs: OR-Library, growth, the references, and HiGHS on the unit-slot program."""

from random import Random

import numpy as np
from harness import Row, faster, peak_megabytes, require_data, require_same, timed

from schedproof import Instance, check, read_all, solve
from schedproof.fast.engine.choice import forced_engine
from schedproof.testing.families.position import due_date_case, exponential_family, two_machine_case

MEMORY = 500
PEER_SECONDS = 15


def numbers(random, count, largest):
    return [random.randint(1, largest) for _ in range(count)]


def random_due_date(count, longest=100, seed=0):
    """Slopes below 10,000, and a due date that leaves room for all the work."""
    random = Random(seed)
    duration = numbers(random, count, longest)
    early, late = numbers(random, count, 9999), numbers(random, count, 9999)
    return due_date_case(duration, early, late, sum(duration))


def random_two_machines(count, longest=100, seed=0):
    random = Random(seed)
    return two_machine_case(numbers(random, count, longest), numbers(random, count, 9999))


def bench_or_library():
    files = sorted((require_data() / "common-due-date").glob("sch*.txt"))
    factors = ("0.2", "0.4", "0.6", "0.8")
    cases = [case for file in files for h in factors for case in read_all(file, due_factor=h)]
    seconds, answers = timed(lambda: [solve(case) for case in cases], 1)
    solved = sum(answer.status == "optimal" for answer in answers)
    work = "`common-due-date`, OR-Library, 10 to 1,000 jobs"
    result = f"{solved} of {len(cases)} optimal, with verified certificates"
    yield Row(work, result, "all 280", solved == 280, seconds, megabytes=peak_megabytes())


def bench_growth():
    for work, family, method in (
        ("`common-due-date`", random_due_date, "fast"),
        ("`two-machine-position`, gaps", random_two_machines, "fast"),
        ("`two-machine-position`, Algorithm 4", random_two_machines, "reference"),
    ):
        seconds = {}
        for count in (100, 1000):
            cases = [family(count, seed=seed) for seed in range(3)]
            runs = (timed(lambda case=case, how=method: solve(case, method=how)) for case in cases)
            seconds[count] = sum(time for time, _ in runs) / len(cases)
        growth, memory = seconds[1000] / seconds[100], peak_megabytes()
        yield Row(
            f"{work}, 1,000 jobs, solved and checked",
            f"{growth:.0f}x the time of 100 jobs",
            f"at most 100x, under {MEMORY} MB",
            growth <= 100 and memory < MEMORY,
            seconds[1000],
            growth=growth,
            megabytes=memory,
        )


def bench_exponential_family():
    instance = exponential_family(200)
    for name, method in (("gaps", "fast"), ("Algorithm 4", "reference")):
        seconds, answer = timed(lambda how=method: solve(instance, method=how), 1)
        memory = peak_megabytes()
        yield Row(
            f"`two-machine-position`, {name}, the exponential family at 200 jobs",
            f"{answer.status}, with a verified certificate",
            f"under {MEMORY} MB",
            answer.status == "optimal" and memory < MEMORY,
            seconds,
            megabytes=memory,
        )


def bench_beside_reference():
    instance = random_due_date(400)
    ours, answer = timed(lambda: solve(instance, check=False))
    peer, plain = timed(lambda: solve(instance, method="reference", check=False), 2)
    require_same(answer.objective, plain.objective)
    yield faster("`common-due-date`, 400 jobs", ours, peer, "the reference", 10)


def highs_on_slots(duration, costs, machines):
    """Return HiGHS's seconds on a table of jobs by slots, and its optimum or None if cut short."""
    from scipy import sparse
    from scipy.optimize import linprog

    jobs, slots = costs.shape
    of_job = sparse.kron(sparse.eye(jobs), np.ones((1, slots)), format="csr")
    of_slot = sparse.kron(np.ones((1, jobs)), sparse.eye(slots), format="csr")
    model = costs.ravel(), of_slot, np.full(slots, machines), of_job, list(duration), (0, 1)
    seconds, result = timed(lambda: linprog(*model, options={"time_limit": PEER_SECONDS}), 1)
    require_same(result.status in (0, 1), True)
    return seconds, result.fun if result.status == 0 else None


def beside_highs(work, instance, costs):
    ours, answer = timed(lambda: solve(instance, check=False), 5)
    checked, _ = timed(lambda: solve(instance), 5)
    peer, value = highs_on_slots(instance.columns.duration, costs, instance.machines)
    if value is not None:
        require_same(-1e-9 <= value / answer.objective - 1 < 0.01, True)
    row = faster(f"{work}, 100 jobs", ours, peer, "HiGHS on unit slots", 100, capped=value is None)
    return row._replace(result=f"{row.result}; {peer / checked:.0f}x with our check")


def bench_beside_highs():
    instance = random_due_date(100, longest=20)
    columns = instance.columns
    offset = np.arange(2 * instance.due) + 0.5 - instance.due
    costs = np.maximum(np.outer(columns.early, -offset), np.outer(columns.late, offset))
    yield beside_highs("`common-due-date`", instance, costs)
    instance = random_two_machines(100, longest=20)
    columns = instance.columns
    slots = np.arange(columns.horizon // 2 + max(columns.duration)) + 0.5
    yield beside_highs("`two-machine-position`", instance, np.outer(columns.weight, slots))


def bench_slotted():
    random = Random(0)
    duration = numbers(random, 100, 20)
    due, early, late = (numbers(random, 100, largest) for largest in (200, 10, 10))
    cost = [[(d - 1, a), (d, 0), (d + 1, b)] for d, a, b in zip(due, early, late, strict=True)]
    instance = Instance.from_columns("slotted-position", duration=duration, cost=cost, machines=3)
    with forced_engine("compiled"):
        ours, answer = timed(lambda: solve(instance))
    offset = np.arange(220 + sum(duration) // 3) + 0.5 - np.c_[due]
    costs = np.maximum(-offset * np.c_[early], offset * np.c_[late])
    peer, value = highs_on_slots(duration, costs, 3)
    require_same(2 * answer.objective, round(2 * value))
    work = "`slotted-position`, 100 jobs on 3 machines, solved and checked"
    yield Row(work, f"{peer / ours:.1f}x as fast as HiGHS", ours=ours, peer=peer)


def bench_linear():
    seconds = {}
    for count in (10**5, 10**6):
        random = np.random.default_rng(0)
        largest = {"duration": 50, "release": 18 * count, "weight": 10**4}
        columns = {name: random.integers(1, top + 1, count) for name, top in largest.items()}
        instance = Instance.from_columns("linear-position", **columns)
        with forced_engine("compiled"):
            seconds[count], answer = timed(lambda case=instance: solve(case, check=False), 2)
    checking, verdict = timed(lambda: check(instance, answer), 1)
    require_same(verdict.valid, True)
    yield Row(
        "`linear-position`, a million jobs: solving",
        f"checking takes {checking / seconds[10**6]:.1f}x as long",
        ours=seconds[10**6],
        growth=seconds[10**6] / seconds[10**5],
        megabytes=peak_megabytes(),
    )
