"""The classical methods for sums and for two machines in series, each with its check."""

import csv
from math import log
from random import Random

from harness import Row, peak_megabytes, require_data, require_same, timed

from schedproof import Instance, read, solve

SECONDS = 20
JOBS = 100_000


def drawn(problem, count):
    random = Random(count)

    def column(low, high):
        return [random.randint(low, high) for _ in range(count)]

    if problem.startswith("F"):
        pairs = zip(column(1, 100), column(1, 100), strict=True)
        return Instance.from_columns(problem, operations=[[*enumerate(pair)] for pair in pairs])
    fields = {"duration": column(1, 100)}
    if "wj" in problem:
        fields["weight"] = column(1, 10)
    if "Cj" not in problem:
        fields["due"] = column(10 * count, 30 * count)
    return Instance.from_columns(problem, **fields)


def closed(instance, repeats=3):
    seconds, answer = timed(lambda: solve(instance, time_limit=SECONDS), repeats)
    return seconds, answer.objective if answer.status == "optimal" else None


def bench_sorting_rules():
    limit = 2 * 10 * log(JOBS) / log(JOBS // 10)
    for problem in ("1||sum wjCj", "1||sum Uj", "F2|prmu|Cmax"):
        (small, _), (large, optimum) = (closed(drawn(problem, n)) for n in (JOBS // 10, JOBS))
        yield Row(
            f"`{problem}`, {JOBS:,} jobs, with the check",
            "open" if optimum is None else "closed",
            f"closed, and O(n log n): at most {limit:.0f}x",
            optimum is not None and large / small <= limit,
            large,
            growth=large / small,
            megabytes=peak_megabytes(),
        )


def summary(work, runs, target=""):
    count = sum(optimum is not None for _, optimum in runs)
    met = count == len(runs) if target else None
    slowest = max(seconds for seconds, _ in runs)
    result = f"{count} of {len(runs)} closed; the time is the slowest"
    return Row(work, result, target, met, slowest, megabytes=peak_megabytes())


def bench_weighted_tardiness():
    folder, runs = require_data() / "weighted-tardiness", []
    for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        runs.append(closed(read(folder / row["file"], "1||sum wjTj")))
        require_same(runs[-1][1] or int(row["published_optimum"]), int(row["published_optimum"]))
    target = f"all, in {SECONDS} s each, at the published values"
    yield summary("`weighted-tardiness`, 10 to 20 jobs, with the check", runs, target)


def bench_subsets():
    for problem, sizes in (("1||sum wjTj", range(21, 31)), ("1||sum wjUj", range(11, 21))):
        runs = [closed(drawn(problem, count), 1) for count in sizes]
        yield summary(f"`{problem}`, {sizes[0]} to {sizes[-1]} random jobs, with the check", runs)
