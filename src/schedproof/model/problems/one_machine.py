"""One machine, with tails, deadlines or a maximum cost (Sourd and Nuijten, section 2)."""

from schedproof.model.problems.definition import ANY_NUMBER, NONNEGATIVE, ZERO, Problem

_RPQ = {"duration": NONNEGATIVE, "release": NONNEGATIVE, "tail": ANY_NUMBER}


def _fewer_than_jobs(jobs: int) -> int:
    return max(0, jobs - 1)


PROBLEMS = (
    Problem(
        "rpq",
        "1|rj,qj|Cmax",
        "One machine with release dates and tails",
        "Carlier's branch and bound with head and tail adjustments; with two release times, "
        "O(n log n) on equal first lengths and otherwise a dynamic program",
        {**_RPQ, "upper_bound": ANY_NUMBER},
        hard=True,
    ),
    Problem(
        "rpq-deadlines",
        "1|rj,dj,qj|Cmax",
        "One machine with release dates, deadlines and tails",
        "Carlier's branch and bound with head and tail adjustments",
        {**_RPQ, "deadline": ANY_NUMBER, "upper_bound": ANY_NUMBER},
        hard=True,
    ),
    Problem(
        "preemptive-rpq",
        "1|pmtn,rj,qj|Cmax",
        "One machine with preemption, release dates and tails",
        "Jackson's preemptive schedule, O(n log n)",
        _RPQ,
        preemptions=_fewer_than_jobs,
    ),
    Problem(
        "preemptive-deadlines",
        "1|pmtn,rj,dj,qj|Cmax",
        "One machine with preemption, release dates, deadlines, tails and precedences",
        "Sourd and Nuijten's SN, O(n log n + arcs)",
        {**_RPQ, "deadline": ANY_NUMBER, "delay": ZERO},
        covers="1|pmtn,prec,rj,dj,qj|Cmax",
        preemptions=_fewer_than_jobs,
    ),
    Problem(
        "deadlines",
        "1|prec,dj,qj|Cmax",
        "One machine with deadlines, tails and precedences",
        "Lawler's rule on two heaps, O(n log n + arcs)",
        {"duration": NONNEGATIVE, "tail": ANY_NUMBER, "deadline": ANY_NUMBER, "delay": ZERO},
    ),
    Problem(
        "max-cost",
        "1|prec|fmax",
        "One machine with precedences; least maximum cost",
        "Lawler's rule, O(n^2); O((n + arcs + breakpoints + crossings) log n) on breakpoints",
        {"duration": NONNEGATIVE, "cost": ANY_NUMBER, "delay": ZERO},
    ),
    Problem(
        "preemptive-max-cost",
        "1|pmtn,prec,rj|fmax",
        "One machine with preemption, release dates and precedences; least maximum cost",
        "Baker, Lawler, Lenstra and Rinnooy Kan's blocks, O(n^2)",
        {"duration": NONNEGATIVE, "release": NONNEGATIVE, "cost": ANY_NUMBER, "delay": ZERO},
        preemptions=_fewer_than_jobs,
    ),
)
