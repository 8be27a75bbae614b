"""Shops and projects beside CP-SAT. `make bench-shops` runs the long rows too."""

from itertools import combinations
from random import Random
from statistics import geometric_mean

from bench_resources import random_instance
from contest import Case, checking_share, limit, ours, public, theirs, warm
from harness import Row, peak_megabytes, require_data, require_same, within

from schedproof import Instance, Job, read, solve

HARD = "where CP-SAT takes over 0.1 s and both close"


def random_shop(seed, unit=1):
    """Taillard's recipe at 10 x 10. With a unit, the first duration gets 1 more."""
    random, jobs = Random(seed), []
    for job in range(10):
        route = [(k, unit * random.randint(1, 99)) for k in random.sample(range(10), 10)]
        route[0] = route[0][0], route[0][1] + (unit > 1 > job)
        jobs.append(Job(job, operations=route))
    return Case(f"random shop {seed}", Instance("job-shop", jobs))


def speed(work, our_runs, their_runs, factor=None, least=0.0):
    """A row for the geometric mean of the times, on the cases that both sides close."""
    pairs = zip(our_runs, their_runs, strict=True)
    both = [(a, b) for a, b in pairs if a.is_closed and b.is_closed and b.seconds > least]
    require_same([a.value for a, _ in both], [b.value for _, b in both])
    mine, peer = (geometric_mean(pair[side].seconds for pair in both) for side in (0, 1))
    worst = min(b.seconds / a.seconds for a, b in both)
    result = f"{peer / mine:.1f}x as fast as CP-SAT on {len(both)}; {worst:.1f}x at worst"
    target = "" if factor is None else f"at least {factor}x"
    return Row(work, result, target, factor and peer >= factor * mine, mine, peer)


def closed(work, seconds, our_runs, their_runs=None, target=None):
    """A row for a count of proofs. The target is a count, or else CP-SAT's count."""
    count, result = sum(run.is_closed for run in our_runs), ""
    if their_runs is not None:
        peer = sum(run.is_closed for run in their_runs)
        result = f"; CP-SAT {peer}"
    wanted = {"as many as CP-SAT": 0, "more than CP-SAT": 1}
    met = count >= (peer + wanted[target] if target in wanted else target)
    stated = f"{target} in {seconds} s" if limit(seconds) < seconds else str(target)
    work, result = (
        f"{work}, {limit(seconds):g} s each",
        f"{count} of {len(our_runs)} closed{result}",
    )
    return Row(work, result, stated, met, megabytes=peak_megabytes())


def gaps(work, cases, our_runs, their_runs, percent):
    """A row for the cases that we leave open, against the best known values."""
    rows = [row for row in zip(cases, our_runs, their_runs, strict=True) if not row[1].is_closed]
    worst, name = max(
        ((100 * (a.value / case.upper - 1), case.name) for case, a, _ in rows), default=(0, "")
    )
    behind = [case.name for case, a, b in rows if a.value > b.value]
    result = f"{len(rows)} open, at most {worst:.1f}% above the best known ({name})"
    result += f"; worse than CP-SAT on {', '.join(behind) or 'none'}"
    return Row(work, result, f"within {percent}%", worst <= percent), not behind


def bench_random_shops():
    cases = [random_shop(seed) for seed in range(20)]
    with warm():
        mine = [ours(case, 60) for case in cases]
        huge = [ours(random_shop(seed, 10**9), 60) for seed in range(20)]
    yield speed("Random 10 x 10 job shops", mine, [theirs(case, 60) for case in cases], 3)
    default = [theirs(case, 60, workers=2) for case in cases]
    yield speed("Random shops, against CP-SAT's default on two workers", mine, default)
    means = [geometric_mean(run.seconds for run in runs) for runs in (huge, mine)]
    yield within("Random shops, times 10^9 and 1 added to one", *means, "the small times", 2)


def bench_open_shops():
    cases = list(public("openshop", "open-shop"))
    with warm():
        mine = [ours(case, 10) for case in cases]
    yield closed("`openshop`", 10, mine, [theirs(case, 10) for case in cases], 24)


def bench_flow_shops():
    cases = list(public("flowshop", "permutation-flow-shop"))
    with warm():
        mine = [ours(case, 20) for case in cases]
    yield closed("`flowshop`", 20, mine, [theirs(case, 20) for case in cases], len(cases))


def bench_checking_proofs():
    cases = [case for case in public("jobshop") if case.name.startswith(("ft", "orb"))]
    with warm():
        times = [checking_share(case) for case in [*cases, *public("psplib-j30")]]
    worst = max((pair for pair in times if pair[1] > 0.05), key=lambda pair: pair[0] / pair[1])
    work = (
        "Checking the proofs of ft, orb and `psplib-j30` that take over 0.05 s to find: the worst"
    )
    yield within(work, *worst, "finding it", 2, 2000)


def long_own_searches():
    """The problems with a search of their own, and the same instances as projects."""
    groups = {
        f"`{problem}`, {sizes[0]} and {sizes[1]} random jobs": [
            drawn(problem, count, seed) for count in sizes for seed in range(4)
        ]
        for problem, sizes in (
            ("parallel-rpq", (30, 3000)),
            ("cumulative", (30, 3000)),
            ("delays", (40, 160)),
        )
    }
    graphs = sorted((require_data() / "task-graphs").glob("*.stg"))
    groups["`delays`, the task graphs with a delay of 10"] = [read(f, delay=10) for f in graphs]
    for name, instances in groups.items():
        with warm():
            solve(instances[0], time_limit=5)
            own = [ours(Case(name, instance), 5) for instance in instances]
            learning = [ours(as_project(instance), 5) for instance in instances]
        means = [geometric_mean(run.seconds for run in runs) for runs in (learning, own)]
        counts = [sum(run.is_closed for run in runs) for runs in (learning, own)]
        worst = max(a.seconds / b.seconds for a, b in zip(learning, own, strict=True))
        result = f"{counts[0]} of {len(instances)} closed against {counts[1]}"
        result += (
            f", in {means[0] / means[1]:.1f}x the time of its own search; {worst:.0f}x at worst"
        )
        work = f"{name}, on the learning search, {limit(5):g} s each"
        yield Row(work, result, ours=means[0], peer=means[1])


def drawn(problem, count, seed):
    if problem != "delays":
        return random_instance(problem, count, seed)
    random = Random(seed)
    rows = [[random.randint(1, most) for most in (20, 5 * count, 5 * count)] for _ in range(count)]
    jobs = [Job(k, p, release=r, tail=q) for k, (p, r, q) in enumerate(rows)]
    pairs = (pair for pair in combinations(range(count), 2) if random.random() < 2.5 / count)
    return Instance(problem, jobs, [(*pair, random.randint(0, 2 * count)) for pair in pairs])


def as_project(instance):
    jobs = [
        Job(job.id, job.duration, release=job.release, tail=job.tail, demands=[job.demand])
        for job in instance.jobs
    ]
    project = Instance("project", jobs, instance.precedences, capacities=[instance.machines])
    return Case("as a project", project)


def long_classic_job_shops():
    cases = [case for case in public("jobshop") if case.name.startswith(("ft", "la", "orb"))]
    with warm():
        mine = [ours(case, 10) for case in cases]
    peer = [theirs(case, 10) for case in cases]
    yield closed("ft, la and orb", 10, mine, peer, 50)
    yield speed("ft, la and orb, where both close", mine, peer, 3)


def long_job_shops():
    cases, large = list(public("jobshop")), list(public("jobshop-large"))
    with warm():
        mine = [ours(case, 60) for case in cases]
        yield closed("`jobshop`", 60, mine, target=60)
        rows = [(case, run) for case, run in zip(cases, mine, strict=True) if not run.is_closed]
        short = [run if limit(60) <= 20 else ours(case, 20) for case, run in rows]
        short += [ours(case, 20) for case in large]
    left = [case for case, _ in rows] + large
    peer = [
        run if run.is_closed else theirs(case, 20) for case, run in zip(left, short, strict=True)
    ]
    work = f"The shops left open, and `jobshop-large`, {limit(20):g} s each"
    row, is_ahead = gaps(work, left, short, peer, 5)
    yield row._replace(target=f"{row.target}, and no worse than CP-SAT", met=row.met and is_ahead)


def long_projects():
    mine, peer = [], []
    for folder, seconds, target in (("psplib-j30", 30, 96), ("psplib-j60", 60, 82)):
        cases = list(public(folder))
        with warm():
            runs = [ours(case, seconds) for case in cases]
        yield closed(f"`{folder}`", seconds, runs, target=target)
        pairs = [(case, run) for case, run in zip(cases, runs, strict=True) if run.is_closed]
        mine += [run for _, run in pairs]
        peer += [theirs(case, seconds) for case, _ in pairs]
    yield speed(f"PSPLIB, {HARD}", mine, peer, 2, 0.1)


def long_cumulative_projects():
    cases = list(public("cumulative"))
    with warm():
        mine = [ours(case, 60) for case in cases]
    peer = [theirs(case, 60) for case in cases]
    yield closed("`cumulative`: BL and Pack", 60, mine, peer, "more than CP-SAT")
    yield speed(f"BL and Pack, {HARD}", mine, peer, 2, 0.1)


def long_flexible_shops():
    cases = list(public("flexible-jobshop", "flexible-job-shop"))
    with warm():
        mine = [ours(case, 20) for case in cases]
    peer = [theirs(case, 20) for case in cases]
    yield closed("`flexible-jobshop`", 20, mine, peer, "as many as CP-SAT")
    yield gaps("The flexible shops left open", cases, mine, peer, 3)[0]
