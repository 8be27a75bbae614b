"""Making a claim of a running time. Its cases are the names of the workloads."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

from schedproof.catalog.parts import parts_of
from schedproof.claims.counting import grows_within, operations
from schedproof.claims.record import Claim
from schedproof.claims.workloads import WORKLOADS, workload
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.testing.dice import pick

Run: TypeAlias = Callable[[Instance], object]
Build: TypeAlias = Callable[[str, int], Instance]

_PAPERS = {
    "sourd-nuijten": "Sourd and Nuijten 1999",
    "carlier-pinson": "Carlier and Pinson 2004",
    "sourd": "Sourd 2006",
    "finta-liu": "Finta and Liu 1994",
    "chinos-vakhania": "Chinos and Vakhania",
}


class Bound(NamedTuple):
    """A running time, and the smaller of the two sizes at which it is measured."""

    value: Callable[[Instance], int]
    jobs: int


def _size(instance: Instance) -> int:
    return len(instance) + len(instance.columns.before)


LINEAR = Bound(_size, 64)
N_LOG_N = Bound(lambda instance: _size(instance) * len(instance).bit_length(), 64)
QUADRATIC = Bound(lambda instance: len(instance) ** 2, 16)


def solve_fast(instance: Instance, variant: str | None = None) -> None:
    problem = instance.definition
    solver = parts_of(problem).variants()[variant] if variant else parts_of(problem).fast()
    if solver(instance, Clock()).status != "optimal":
        raise AssertionError("the workload was not solved to the end")


def timed(
    name: str, place: str, statement: str, build: Build, bound: Bound, run: Run = solve_fast
) -> Claim[str]:
    def measure(shape: str, count: int) -> tuple[int, int]:
        instance = build(shape, count)
        return operations(lambda: run(instance)), bound.value(instance)

    return Claim(
        f"{name}-time",
        _PAPERS[name.partition("/")[0]],
        place,
        statement,
        lambda shape: grows_within(partial(measure, shape), bound.jobs, 8 * bound.jobs),
        lambda dice: pick(dice, list(WORKLOADS)),
    )


def plain(problem: str) -> Build:
    return partial(workload, problem)


def with_arcs(problem: str) -> Build:
    return partial(workload, problem, arcs=True)
