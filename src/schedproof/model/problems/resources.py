"""Identical machines and a cumulative resource, without preemption (Carlier and Pinson)."""

from schedproof.model.problems.definition import (
    ANY_NUMBER,
    NONNEGATIVE,
    NONNEGATIVE_INTEGER,
    POSITIVE_INTEGER,
    Problem,
)

_FIELDS = {
    "duration": NONNEGATIVE,
    "release": NONNEGATIVE,
    "tail": ANY_NUMBER,
    "machines": POSITIVE_INTEGER,
    "upper_bound": ANY_NUMBER,
}
_SEARCH = "Branch and bound on Jackson's pseudo-preemptive schedule, with adjustments"

PROBLEMS = (
    Problem(
        "parallel-rpq",
        "P|rj,qj|Cmax",
        "Identical machines with release dates and tails",
        _SEARCH,
        _FIELDS,
        hard=True,
    ),
    Problem(
        "cumulative",
        "CuSP|rj,qj|Cmax",
        "One resource of limited capacity, with demands, release dates and tails",
        _SEARCH,
        {**_FIELDS, "demand": NONNEGATIVE_INTEGER},
        hard=True,
    ),
)
