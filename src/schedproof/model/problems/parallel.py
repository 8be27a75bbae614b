"""Parallel machines, with tails and deadlines or a maximum cost (Sourd and Nuijten, section 3)."""

from schedproof.model.problems.definition import (
    ANY_NUMBER,
    NONNEGATIVE,
    NONNEGATIVE_INTEGER,
    ONE,
    POSITIVE,
    POSITIVE_INTEGER,
    ZERO,
    Problem,
)

_LIMITS = {"tail": ANY_NUMBER, "deadline": ANY_NUMBER}
_UNIT = {"machines": POSITIVE_INTEGER, "duration": ONE, "release": NONNEGATIVE_INTEGER}
_WINDOWS = {"release": NONNEGATIVE, **_LIMITS}

PROBLEMS = (
    Problem(
        "critical-path",
        "Pinf|prec,rj|fmax",
        "Unlimited machines with release dates and precedences; least maximum cost",
        "The critical path method, O(n + arcs)",
        {"duration": NONNEGATIVE, "release": NONNEGATIVE, "cost": ANY_NUMBER, "delay": ZERO},
    ),
    Problem(
        "uniform-unit",
        "Q|pj=1|fmax",
        "Unit jobs on machines of different speeds; least maximum cost",
        "Lawler's rule over the earliest slots, O(n^2)",
        {"speeds": POSITIVE, "duration": ONE, "cost": ANY_NUMBER},
        instead="uniform-preemptive",
    ),
    Problem(
        "unit-max-cost",
        "P|pj=1,rj|fmax",
        "Unit jobs with whole release dates on identical machines; least maximum cost",
        "Sourd and Nuijten's blocks of slots, O(n^2)",
        {**_UNIT, "cost": ANY_NUMBER},
        instead="parallel-rpq",
    ),
    Problem(
        "unit-deadlines",
        "P|pj=1,rj,dj,qj|Cmax",
        "Unit jobs with whole release dates, deadlines and tails on identical machines",
        "Sourd and Nuijten's SN over the slots, O(n log n)",
        {**_UNIT, **_LIMITS},
        instead="parallel-rpq",
    ),
    Problem(
        "identical-preemptive",
        "P|pmtn,rj,dj,qj|Cmax",
        "Identical machines with preemption, release dates, deadlines and tails",
        "Maximum flows in exact integers, raising the makespan from cut to cut",
        {"machines": POSITIVE_INTEGER, "duration": NONNEGATIVE, **_WINDOWS},
    ),
    Problem(
        "uniform-preemptive",
        "Q|pmtn,rj,dj,qj|Cmax",
        "Machines of different speeds with preemption, release dates, deadlines and tails",
        "Maximum flows in exact integers, raising the makespan from cut to cut",
        {"speeds": POSITIVE, "duration": NONNEGATIVE, **_WINDOWS},
    ),
    Problem(
        "unrelated-preemptive",
        "R|pmtn,rj,dj,qj|Cmax",
        "Unrelated machines with preemption, release dates, deadlines and tails",
        "O(log n) linear programs, the last in exact rationals",
        {"durations": NONNEGATIVE, **_WINDOWS},
    ),
)
