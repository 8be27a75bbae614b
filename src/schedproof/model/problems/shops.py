"""Shops, projects and machines without preemption: every environment with every objective."""

from collections.abc import Mapping
from typing import NamedTuple

from schedproof.model.problems.definition import (
    ANY_NUMBER,
    NONNEGATIVE,
    NONNEGATIVE_INTEGER,
    POSITIVE,
    POSITIVE_INTEGER,
    ZERO,
    Domain,
    Problem,
)


class Environment(NamedTuple):
    """The machines and the jobs' shape. `notation` has the first field and its own features."""

    name: str
    notation: str
    summary: str
    fields: Mapping[str, Domain]


class Criterion(NamedTuple):
    """An objective. `suffix` follows the environment's name in the name of the pair."""

    suffix: str
    notation: str
    summary: str
    fields: Mapping[str, Domain]


_ROUTES = {"machines": POSITIVE_INTEGER, "operations": NONNEGATIVE}

ENVIRONMENTS = (
    Environment("job-shop", "J|", "Jobs whose operations visit machines in order", _ROUTES),
    Environment(
        "open-shop", "O|", "Jobs whose operations run in any order, one at a time", _ROUTES
    ),
    Environment(
        "project",
        "PS|prec(lij),",
        "A project with renewable resources and precedence delays",
        {
            "capacities": NONNEGATIVE_INTEGER,
            "duration": NONNEGATIVE,
            "demands": NONNEGATIVE_INTEGER,
            "delay": NONNEGATIVE,
        },
    ),
    Environment(
        "parallel-precedences",
        "P|prec,",
        "Identical machines with precedences",
        {"machines": POSITIVE_INTEGER, "duration": NONNEGATIVE, "delay": ZERO},
    ),
    Environment(
        "flexible-job-shop",
        "FJ|",
        "A job shop with a choice of machine for each operation",
        _ROUTES,
    ),
    Environment(
        "permutation-flow-shop",
        "F|prmu,",
        "A flow shop whose machines all take the jobs in one order",
        {**_ROUTES, "operations": POSITIVE},
    ),
    Environment("unrelated", "R|", "Unrelated machines", {"durations": NONNEGATIVE}),
    Environment(
        "one-machine",
        "1|prec(lij),",
        "One machine with deadlines and precedence delays",
        {"duration": NONNEGATIVE, "delay": NONNEGATIVE},
    ),
)

_DATED = {"due": ANY_NUMBER, "weight": NONNEGATIVE}

# Lmax is Cmax here too, with each due date folded into a tail.
CRITERIA = (
    Criterion("", "Cmax", "makespan", {"tail": ANY_NUMBER}),
    Criterion(
        "-max-tardiness", "Tmax", "maximum tardiness", {"tail": ANY_NUMBER, "due": ANY_NUMBER}
    ),
    Criterion("-weighted-completion", "sum wjCj", "weighted sum of ends", {"weight": NONNEGATIVE}),
    Criterion("-weighted-tardiness", "sum wjTj", "weighted tardiness", _DATED),
    Criterion("-weighted-late-jobs", "sum wjUj", "weight of late jobs", _DATED),
)


def _pair(environment: Environment, criterion: Criterion) -> Problem:
    features = "rj,dj,qj" if "tail" in criterion.fields else "rj,dj"
    return Problem(
        environment.name + criterion.suffix,
        f"{environment.notation}{features}|{criterion.notation}",
        environment.summary + (f"; least {criterion.summary}" if criterion.suffix else ""),
        "A search that learns nogoods, or a classical method where the data allow one",
        {**environment.fields, "release": NONNEGATIVE, "deadline": ANY_NUMBER, **criterion.fields},
        hard=True,
    )


PAIRS = tuple(_pair(place, criterion) for criterion in CRITERIA for place in ENVIRONMENTS)
# What listings show: each environment once, with the makespan.
PROBLEMS = PAIRS[: len(ENVIRONMENTS)]
