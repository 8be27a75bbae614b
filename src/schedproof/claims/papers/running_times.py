"""The running times that the five papers state, tested on the shipped code by counting operations.

Where our algorithm is not the paper's, the claim says so.
"""

from __future__ import annotations

from functools import partial

from schedproof.catalog.parts import parts_of
from schedproof.claims.cases import PLAIN, drawn
from schedproof.claims.papers.sourd_nuijten_one_machine import PAPER
from schedproof.claims.record import Claim
from schedproof.claims.running_time import (
    LINEAR,
    N_LOG_N,
    QUADRATIC,
    Bound,
    plain,
    solve_fast,
    timed,
    with_arcs,
)
from schedproof.claims.workloads import workload
from schedproof.fast.delays.lexicographic import highest_label_first, lexicographic_labels
from schedproof.fast.one_machine.carlier import schrage_schedule
from schedproof.fast.one_machine.edge_finding import adjust_heads
from schedproof.fast.parallel.intervals import ample_makespan, find_cell
from schedproof.fast.resources.adjustments import energy_rule, no_proposals
from schedproof.fast.resources.energy import Tasks
from schedproof.fast.resources.jpps import pseudo_schedule
from schedproof.fast.resources.jpps_bound import jpps_bound
from schedproof.fast.structures import block_trees
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance, altered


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
    bound = parts_of(instance.definition).fast()(instance, Clock()).objective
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


def _many_machines(shape: str, count: int) -> Instance:
    return workload("parallel-rpq", shape, count, machines=count // 8)


def _tasks(instance: Instance, makespan: int = 0) -> Tasks:
    columns = instance.columns
    tail = [value - makespan for value in columns.tail]
    return Tasks(list(columns.release), tail, list(columns.duration), list(columns.demand))


def _bound_by_jpps(instance: Instance) -> int:
    return -(-jpps_bound(_tasks(instance), instance.machines)[0] // instance.machines)


def _adjust_by_jpps(instance: Instance) -> None:
    tasks = _tasks(instance, _bound_by_jpps(instance))
    start, end = energy_rule(tasks, instance.machines, False, no_proposals(tasks.head))
    if start < end:
        raise AssertionError("the pass stopped at an overload")


def _few_programs(instance: Instance) -> bool | None:
    """Let each value t + q be the optimum in turn, and count the makespans that are tried."""
    columns, jobs = instance.columns, range(len(instance))
    values = sorted({time + tail for time in columns.release for tail in columns.tail})
    for optimum in values[1:]:
        tried: list[int] = []

        def enough(makespan: int, least: int = optimum, tried: list[int] = tried) -> bool:
            tried.append(makespan)
            return makespan >= least

        high = find_cell(columns, jobs, values[0], ample_makespan(columns, jobs, 0), enough)[1]
        # Each try removes a quarter of the at most 2n^2 values.
        if high != optimum or 4 ** (len(tried) - 1) > 2 * len(jobs) ** 2 * 3 ** (len(tried) - 1):
            return False
    return True if len(values) > 1 else None


_SCANNING = partial(solve_fast, variant="scanning")

CLAIMS = (
    timed(
        "sourd-nuijten/lawler",
        "Section 2.2",
        "Lawler's rule takes O(n^2) time.",
        with_arcs("max-cost"),
        QUADRATIC,
        _SCANNING,
    ),
    timed(
        "sourd-nuijten/theorem-2",
        "Theorem 2",
        "1|dj,qj|Cmax takes O(n log n) time.",
        plain("deadlines"),
        N_LOG_N,
    ),
    timed(
        "sourd-nuijten/theorem-2-arcs",
        "Section 2.2, last paragraph",
        "With arcs, 1|dj,qj|Cmax takes O((n + arcs) log n) time.",
        with_arcs("deadlines"),
        N_LOG_N,
    ),
    timed(
        "sourd-nuijten/crossings",
        "Section 2.2, last paragraph",
        "1|prec|fmax takes O((n + arcs + crossings) log n) time. Counted with O(n) crossings.",
        with_arcs("max-cost"),
        N_LOG_N,
    ),
    timed(
        "sourd-nuijten/bllrk",
        "Section 2.3",
        "BLLRK takes O(n^2) time.",
        with_arcs("preemptive-max-cost"),
        QUADRATIC,
    ),
    timed(
        "sourd-nuijten/theorem-4",
        "Theorem 4",
        "SN takes O(n log n) time.",
        plain("preemptive-deadlines"),
        N_LOG_N,
    ),
    timed(
        "sourd-nuijten/lemma-10",
        "Lemma 10",
        "An update or a query of SN's trees takes O(log n) time.",
        plain("preemptive-rpq"),
        N_LOG_N,
        _tree_operations,
    ),
    Claim(
        "sourd-nuijten/proposition-6-time",
        PAPER,
        "Proposition 6",
        "The search among the values t + q solves O(log n) linear programs. That one program "
        "takes polynomial time is not tested: we solve it by the simplex method.",
        _few_programs,
        drawn("identical-preemptive", PLAIN._replace(min_jobs=8, max_jobs=12, max_time=200)),
    ),
    timed(
        "sourd-nuijten/uniform-unit",
        "Section 3.3",
        "Q|pj=1|fmax takes O(n^2) time.",
        plain("uniform-unit"),
        QUADRATIC,
        _SCANNING,
    ),
    timed(
        "sourd-nuijten/proposition-8",
        "Proposition 8",
        "P|pj=1,rj|fmax takes O(n^2) time.",
        plain("unit-max-cost"),
        QUADRATIC,
    ),
    timed(
        "sourd-nuijten/unit-deadlines",
        "Section 3.3, last paragraph",
        "P|pj=1,rj,dj,qj|Cmax takes O(n log n) time.",
        plain("unit-deadlines"),
        N_LOG_N,
    ),
    timed(
        "carlier-pinson/jps",
        "Section 2.2",
        "Jackson's preemptive schedule takes O(n log n) time.",
        plain("preemptive-rpq"),
        N_LOG_N,
    ),
    timed(
        "carlier-pinson/theorem-3",
        "Theorem 3",
        "C(JPPS) takes O(n log n + nm log m) time. Ours is counted as O(n log n), with m = n / 8.",
        _many_machines,
        N_LOG_N,
        _bound_by_jpps,
    ),
    timed(
        "carlier-pinson/proposition-5",
        "Proposition 5",
        "Building JPPS takes O(n^2 + nm^2) time. Counted with m = 3.",
        plain("parallel-rpq"),
        QUADRATIC._replace(jobs=10),
        pseudo_schedule,
    ),
    timed(
        "carlier-pinson/proposition-5-machines",
        "Proposition 5",
        "Building JPPS takes O(n^2 + nm^2) time. Counted with m = n / 4.",
        lambda shape, count: workload("parallel-rpq", shape, count, machines=count // 4),
        Bound(lambda instance: len(instance) * (len(instance) + instance.machines**2), 8),
        pseudo_schedule,
    ),
    timed(
        "carlier-pinson/proposition-8",
        "Proposition 8",
        "Adjusting all heads on m machines takes O(n^2) time. Counted on the repaired rule.",
        _many_machines,
        QUADRATIC,
        _adjust_by_jpps,
    ),
    timed(
        "carlier-pinson/section-4.1",
        "Section 4.1",
        "Adjusting all heads on one machine takes O(n^2) time. Ours is counted as O(n log n).",
        _at_its_bound,
        N_LOG_N,
        _adjust_one_machine,
    ),
    timed(
        "sourd/algorithm-1",
        "Algorithm 1",
        "Largest slope first takes O(n log n) time.",
        plain("linear-position"),
        N_LOG_N,
    ),
    timed(
        "sourd/theorem-4",
        "Theorem 4",
        "The common due date problem takes O(n^2) time.",
        plain("common-due-date"),
        QUADRATIC,
        partial(solve_fast, variant="transfers"),
    ),
    timed(
        "sourd/algorithm-3",
        "Algorithm 3",
        "With equal early and late slopes, it takes O(n log n) time.",
        _symmetric,
        N_LOG_N,
    ),
    timed(
        "sourd/agreeable",
        "Section 3.2, last paragraph",
        "If the late slopes fall as the early ones rise, it takes O(n) time after sorting.",
        _agreeable,
        LINEAR,
    ),
    timed(
        "sourd/theorem-7",
        "Theorem 7",
        "The two-machine problem takes O(n^2) time. Counted on our method of gaps.",
        plain("two-machine-position"),
        QUADRATIC,
    ),
    timed(
        "finta-liu/los",
        "Section 3, last paragraph",
        "LOS takes O(n^2) time. Counted on O(n) arcs, with the transitive reduction that it needs.",
        with_arcs("unit-delays"),
        QUADRATIC,
    ),
    timed(
        "finta-liu/labels",
        "Section 3, last paragraph",
        "Labelling takes O(arcs) time, and scheduling O(n log n). Our labelling uses a heap, so "
        "the two are counted as O((n + arcs) log n).",
        with_arcs("unit-delays"),
        N_LOG_N,
        _label_and_schedule,
    ),
    timed(
        "chinos-vakhania/heuristic",
        "Section I",
        "Jackson's heuristic takes O(n log n) time.",
        plain("rpq"),
        N_LOG_N,
        schrage_schedule,
    ),
    timed(
        "chinos-vakhania/equal-lengths",
        "Section IV",
        "With two release times and first jobs of equal length, O(n log n) time is enough. "
        "Counted on our exact method.",
        _two_releases,
        N_LOG_N,
    ),
)
