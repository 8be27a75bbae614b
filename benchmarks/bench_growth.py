"""Growth from n to 10n of every polynomial algorithm, on ordinary and adversarial families.

A row shows the worst family. It is met when the time grows by at most twice the stated bound,
which leaves room for the larger instance falling out of the processor's cache.
"""

from math import log

from harness import Row, peak_megabytes, timed

from schedproof import solve
from schedproof.claims.workloads import WORKLOADS, workload
from schedproof.fast.engine.choice import forced_engine

BOUNDS = {"n": lambda n: n, "n log n": lambda n: n * log(n), "n^2": lambda n: n * n}
# In the family left out, the numbers themselves have n bits.
FAMILIES = [family for family in WORKLOADS if family != "halving"]


def growth(problem, bound, count, arcs=False):
    def seconds(family, jobs):
        instance = workload(problem, family, jobs, arcs)
        with forced_engine("compiled"):
            return timed(lambda: solve(instance, check=False), 7)[0]

    times = {family: (seconds(family, count), seconds(family, 10 * count)) for family in FAMILIES}
    worst = max(times, key=lambda family: times[family][1] / times[family][0])
    small, large = times[worst]
    limit = 2 * BOUNDS[bound](10 * count) / BOUNDS[bound](count)
    return Row(
        f"`{problem}`{' with arcs' * arcs}, growth to {10 * count} jobs",
        f"worst on the family {worst}",
        f"O({bound}): at most {limit:.0f}x",
        large / small <= limit,
        large,
        growth=large / small,
        megabytes=peak_megabytes(),
    )


def bench_near_linear():
    yield growth("critical-path", "n", 2000, arcs=True)
    for problem in ("deadlines", "preemptive-deadlines", "max-cost"):
        yield growth(problem, "n log n", 2000, arcs=True)
    for problem in ("preemptive-rpq", "preemptive-deadlines", "unit-deadlines", "linear-position"):
        yield growth(problem, "n log n", 5000)
    yield growth("uniform-unit", "n^2", 300)


def bench_quadratic():
    for problem in ("preemptive-max-cost", "unit-delays", "preemptive-unit-delays"):
        yield growth(problem, "n^2", 500, arcs=True)
    yield growth("unit-max-cost", "n^2", 500)
    for problem in ("common-due-date", "two-machine-position"):
        yield growth(problem, "n^2", 60)
