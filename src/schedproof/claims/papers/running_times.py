"""The running times that the five papers state, tested on the shipped code by counting operations.

A case names one of the workloads. Where our algorithm is not the paper's, the claim says so.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

from schedproof.catalog import parts
from schedproof.claims.counting import grows_within, operations
from schedproof.claims.record import Claim
from schedproof.claims.workloads import WORKLOADS, workload
from schedproof.fast import block_trees
from schedproof.fast.carlier import schrage_schedule
from schedproof.fast.edge_finding import adjust_heads
from schedproof.fast.lexicographic import highest_label_first, lexicographic_labels
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance, altered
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


class _Bound(NamedTuple):
    """A running time, and the smaller of the two sizes at which it is measured."""

    value: Callable[[Instance], int]
    jobs: int


def _size(instance: Instance) -> int:
    return len(instance) + len(instance.columns.before)


_LINEAR = _Bound(_size, 64)
_N_LOG_N = _Bound(lambda instance: _size(instance) * len(instance).bit_length(), 64)
_QUADRATIC = _Bound(lambda instance: len(instance) ** 2, 16)


def _solve(instance: Instance, variant: str | None = None) -> None:
    problem = instance.definition
    solver = parts.fast_variants(problem)[variant] if variant else parts.fast_solver(problem)
    if solver(instance, Clock()).status != "optimal":
        raise AssertionError("the workload was not solved to the end")


def _timed(
    name: str, place: str, statement: str, build: Build, bound: _Bound, run: Run = _solve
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


def _plain(problem: str) -> Build:
    return partial(workload, problem)


def _with_arcs(problem: str) -> Build:
    return partial(workload, problem, arcs=True)


def _tree_operations(instance: Instance) -> None:
    """Put each job into both of SN's trees, and then ask all three queries at each."""
    columns, count = instance.columns, len(instance)
    leaves, never = block_trees.leaf_count(count), columns.horizon + 1
    ranks, slack = [count] * (2 * leaves), [0, never] * (2 * leaves)
    for job in range(count):
        block_trees.set_rank(ranks, leaves + job, count - 1 - job)
        block_trees.set_slack(slack, leaves + job, columns.duration[job], -columns.release[job])
    for leaf in range(leaves, leaves + count - 1):
        block_trees.least_rank_from(ranks, leaf)
        block_trees.tightest_after(
            slack, leaf, leaves, block_trees.slack_after(slack, leaf, never)[1]
        )


def _two_releases(shape: str, count: int) -> Instance:
    """The first half of the jobs have length 4 and release 0. The others come amid their work."""
    instance, half = workload("rpq", shape, count), count // 2
    duration = [4] * half + list(instance.columns.duration[half:])
    return altered(instance, duration=duration, release=[0] * half + [half | 1] * (count - half))


def _symmetric(shape: str, count: int) -> Instance:
    instance = workload("common-due-date", shape, count)
    return altered(instance, early=list(instance.columns.late))


def _agreeable(shape: str, count: int) -> Instance:
    instance = workload("common-due-date", shape, count)
    late = instance.columns.late
    return altered(instance, early=[max(late) - slope for slope in late])


def _at_its_bound(shape: str, count: int) -> Instance:
    """Give an instance the upper bound that its preemptive schedule just meets."""
    instance = workload("preemptive-rpq", shape, count)
    bound = parts.fast_solver(instance.definition)(instance, Clock()).objective
    return altered(instance, "rpq", upper_bound=bound)


def _adjust_one_machine(instance: Instance) -> None:
    columns, bound = instance.columns, int(instance.upper_bound or 0)
    mirror = [tail - bound for tail in columns.tail]
    if adjust_heads(list(columns.release), mirror, list(columns.duration))[0] < 0:
        raise AssertionError("the pass stopped at an overload")


def _label_and_schedule(instance: Instance) -> None:
    columns, none = instance.columns, [0] * len(instance)
    arcs = list(columns.before), list(columns.after)
    label = lexicographic_labels(none, none, *arcs)
    highest_label_first(list(columns.duration), none, label, none, *arcs, 0)


_SCANNING = partial(_solve, variant="scanning")

CLAIMS = (
    _timed(
        "sourd-nuijten/lawler",
        "Section 2.2",
        "Lawler's rule takes O(n^2) time.",
        _with_arcs("max-cost"),
        _QUADRATIC,
        _SCANNING,
    ),
    _timed(
        "sourd-nuijten/theorem-2",
        "Theorem 2",
        "1|dj,qj|Cmax takes O(n log n) time.",
        _plain("deadlines"),
        _N_LOG_N,
    ),
    _timed(
        "sourd-nuijten/theorem-2-arcs",
        "Section 2.2, last paragraph",
        "With arcs, 1|dj,qj|Cmax takes O((n + arcs) log n) time.",
        _with_arcs("deadlines"),
        _N_LOG_N,
    ),
    _timed(
        "sourd-nuijten/crossings",
        "Section 2.2, last paragraph",
        "1|prec|fmax takes O((n + arcs + crossings) log n) time. Counted with O(n) crossings.",
        _with_arcs("max-cost"),
        _N_LOG_N,
    ),
    _timed(
        "sourd-nuijten/bllrk",
        "Section 2.3",
        "BLLRK takes O(n^2) time.",
        _with_arcs("preemptive-max-cost"),
        _QUADRATIC,
    ),
    _timed(
        "sourd-nuijten/theorem-4",
        "Theorem 4",
        "SN takes O(n log n) time.",
        _plain("preemptive-deadlines"),
        _N_LOG_N,
    ),
    _timed(
        "sourd-nuijten/lemma-10",
        "Lemma 10",
        "An update or a query of SN's trees takes O(log n) time.",
        _plain("preemptive-rpq"),
        _N_LOG_N,
        _tree_operations,
    ),
    _timed(
        "sourd-nuijten/uniform-unit",
        "Section 3.3",
        "Q|pj=1|fmax takes O(n^2) time.",
        _plain("uniform-unit"),
        _QUADRATIC,
        _SCANNING,
    ),
    _timed(
        "sourd-nuijten/proposition-8",
        "Proposition 8",
        "P|pj=1,rj|fmax takes O(n^2) time.",
        _plain("unit-max-cost"),
        _QUADRATIC,
    ),
    _timed(
        "sourd-nuijten/unit-deadlines",
        "Section 3.3, last paragraph",
        "P|pj=1,rj,dj,qj|Cmax takes O(n log n) time.",
        _plain("unit-deadlines"),
        _N_LOG_N,
    ),
    _timed(
        "carlier-pinson/jps",
        "Section 2.2",
        "Jackson's preemptive schedule takes O(n log n) time.",
        _plain("preemptive-rpq"),
        _N_LOG_N,
    ),
    _timed(
        "carlier-pinson/section-4.1",
        "Section 4.1",
        "Adjusting all heads on one machine takes O(n^2) time. Ours is counted as O(n log n).",
        _at_its_bound,
        _N_LOG_N,
        _adjust_one_machine,
    ),
    _timed(
        "sourd/algorithm-1",
        "Algorithm 1",
        "Largest slope first takes O(n log n) time.",
        _plain("linear-position"),
        _N_LOG_N,
    ),
    _timed(
        "sourd/theorem-4",
        "Theorem 4",
        "The common due date problem takes O(n^2) time.",
        _plain("common-due-date"),
        _QUADRATIC,
        partial(_solve, variant="transfers"),
    ),
    _timed(
        "sourd/algorithm-3",
        "Algorithm 3",
        "With equal early and late slopes, it takes O(n log n) time.",
        _symmetric,
        _N_LOG_N,
    ),
    _timed(
        "sourd/agreeable",
        "Section 3.2, last paragraph",
        "If the late slopes fall as the early ones rise, it takes O(n) time after sorting.",
        _agreeable,
        _LINEAR,
    ),
    _timed(
        "sourd/theorem-7",
        "Theorem 7",
        "The two-machine problem takes O(n^2) time. Counted on our method of gaps.",
        _plain("two-machine-position"),
        _QUADRATIC,
    ),
    _timed(
        "finta-liu/los",
        "Section 3, last paragraph",
        "LOS takes O(n^2) time. Counted on O(n) arcs, with the transitive reduction that it needs.",
        _with_arcs("unit-delays"),
        _QUADRATIC,
    ),
    _timed(
        "finta-liu/labels",
        "Section 3, last paragraph",
        "Labelling takes O(arcs) time, and scheduling O(n log n). Our labelling uses a heap, so "
        "the two are counted as O((n + arcs) log n).",
        _with_arcs("unit-delays"),
        _N_LOG_N,
        _label_and_schedule,
    ),
    _timed(
        "chinos-vakhania/heuristic",
        "Section I",
        "Jackson's heuristic takes O(n log n) time.",
        _plain("rpq"),
        _N_LOG_N,
        schrage_schedule,
    ),
    _timed(
        "chinos-vakhania/equal-lengths",
        "Section IV",
        "With two release times and first jobs of equal length, O(n log n) time is enough. "
        "Counted on our exact method.",
        _two_releases,
        _N_LOG_N,
    ),
)
