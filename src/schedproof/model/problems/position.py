"""Position costs: a job pays the integral of its cost over the time it runs (Sourd)."""

from __future__ import annotations

from schedproof.model.problems import slots
from schedproof.model.problems.definition import (
    ANY_NUMBER,
    NONNEGATIVE,
    NONNEGATIVE_INTEGER,
    POSITIVE_INTEGER,
    Domain,
    Problem,
)

PROBLEMS = (
    Problem(
        "linear-position",
        "1|pmtn,rj|sum_int(wt)",
        "One machine with preemption and release dates; linear position costs",
        "Largest slope first, O(n log n)",
        {"duration": NONNEGATIVE, "release": NONNEGATIVE, "weight": NONNEGATIVE},
        preemptions=lambda jobs: max(0, jobs - 1),
    ),
    Problem(
        "common-due-date",
        "1|pmtn|sum_int(ET)",
        "One machine with preemption; position costs that rise on both sides of one due date",
        "Sourd's transfers, O(n^2); O(n log n) for symmetric or agreeable slopes",
        dict.fromkeys(("duration", "early", "late", "common_due"), NONNEGATIVE),
        preemptions=lambda jobs: max(0, jobs - 1),
    ),
    Problem(
        "two-machine-position",
        "P2|pmtn|sum_int(wt)",
        "Two machines with preemption; linear position costs",
        "A dynamic program on the gap between the machines, O(n^2)",
        {"duration": NONNEGATIVE, "weight": NONNEGATIVE, "machines": Domain(2, 2, integer=True)},
        preemptions=lambda jobs: max(0, jobs - 1) // 2,
    ),
    Problem(
        "slotted-position",
        "P|pmtn,rj,dj|sum_int(f)",
        "Identical machines with windows and preemption at integer times; any position costs",
        "A transportation problem by shortest paths, O(work * n^2 * log(work) + n * T * log T)",
        {
            "duration": NONNEGATIVE_INTEGER,
            "release": NONNEGATIVE_INTEGER,
            "deadline": Domain(minimum=None, integer=True),
            "cost": ANY_NUMBER,
            "machines": POSITIVE_INTEGER,
        },
        validate=slots.validate,
    ),
)
