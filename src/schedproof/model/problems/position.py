"""Position costs: a job pays the integral of its cost over the time it runs (Sourd)."""

from schedproof.model.problem import NONNEGATIVE, Problem

ORDER = 5

PROBLEMS = (
    Problem(
        "linear-position",
        "1|pmtn,rj|sum_int(wt)",
        "One machine with preemption and release dates; linear position costs",
        "Largest slope first, O(n log n)",
        {"duration": NONNEGATIVE, "release": NONNEGATIVE, "weight": NONNEGATIVE},
        preemptions=lambda jobs: max(0, jobs - 1),
    ),
)
