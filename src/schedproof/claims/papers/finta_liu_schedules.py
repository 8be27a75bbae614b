"""Finta and Liu, sections 1 and 3 to 5: the lexicographic order schedules."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import count

from schedproof.catalog.solving import solve
from schedproof.checker.answers import verify
from schedproof.claims.cases import PLAIN, drawn, is_optimal, true_optimum
from schedproof.claims.papers.finta_liu_hardness import PAPER
from schedproof.claims.record import Claim, Erratum
from schedproof.fast.delays.lexicographic import chained_jobs, lexicographic_labels
from schedproof.fast.structures.transitive_reduction import transitive_reduction
from schedproof.model.answer import Answer
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job, Precedence
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece, tidy
from schedproof.reference.delays.lexicographic import immediate_successors, labels, list_schedule
from schedproof.reference.precedence import successors
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.families.delays import (
    IMPLIED_ARC_GRAPHS,
    implied_arc,
    lettered,
    narrow_graph,
    shuffled,
)

_SIX = PLAIN._replace(max_jobs=6, max_value=3)
_REDUCE = (
    "Take the immediate successors from the transitive reduction. On the arcs as given, the "
    "implied arc from a to d"
    "puts a ahead of b under every tie-break, for a makespan of 9 where 8 is possible."
)
# In place of Figure 3: the graph, and a schedule for two machines with no idle time.
TWO_MACHINES = lettered("unit-delays", "ag be bf cg dg eh fi gh gi", x=1, y=1, z=1)
_NO_IDLE = ("bd", "ac", "ef", "gx", "yz", "hi")


def _graphs(
    problem: str, *, unit: bool = False, chains: bool = False, ends: bool = False
) -> Callable[[Dice], Instance]:
    """Draw graphs with many waits; on request with delays of 0, or with releases and tails."""

    def draw(dice: Dice) -> Instance:
        shape = _SIX._replace(min_jobs=3, max_jobs=5) if chains else _SIX
        graph = pick(dice, (narrow_graph, implied_arc))(problem, dice, shape)
        if chains:
            graph = _in_chains(graph, {pick(dice, graph.ids): [dice.integer(1, 3) for _ in "ab"]})
        if ends:
            release, tail = ([int(one_in(dice, 2)) for _ in graph.ids] for _ in "rq")
            graph = altered(graph, release=release, tail=tail)
        return altered(graph, duration=[1] * len(graph)) if unit else graph

    return draw


def _in_chains(instance: Instance, parts: dict[str, list[int]]) -> Instance:
    """Replace jobs by chains with delays of 0. Part k of job j is named "j.k"."""
    lengths = {job.id: parts.get(job.id, [job.duration]) for job in instance.jobs}
    jobs = [
        Job(f"{name}.{k}", length) for name in lengths for k, length in enumerate(lengths[name])
    ]
    arcs = [
        (f"{name}.{k - 1}", f"{name}.{k}", 0)
        for name in lengths
        for k in range(1, len(lengths[name]))
    ]
    arcs += [
        (f"{arc.before}.{len(lengths[arc.before]) - 1}", f"{arc.after}.0", 1)
        for arc in instance.precedences
    ]
    return Instance(instance.problem, jobs, arcs)


def _schedule(instance: Instance, reduced: bool = True) -> list[Piece]:
    following = immediate_successors(instance) if reduced else successors(instance)
    return list_schedule(instance, labels(instance, following, Clock()), Clock())


def _optimal(instance: Instance, reduced: bool = True) -> bool:
    return is_optimal(instance, _schedule(instance, reduced))


def _needs_reduction(problem: str) -> Erratum[Instance]:
    return Erratum(
        partial(_optimal, reduced=False), lettered(problem, IMPLIED_ARC_GRAPHS[1]), _REDUCE
    )


def _ends_are_delays(instance: Instance) -> bool:
    jobs = [Job("first", 0), *(Job(job.id, job.duration) for job in instance.jobs), Job("last", 0)]
    arcs = [Precedence("first", job.id, job.release) for job in instance.jobs]
    arcs += [Precedence(job.id, "last", job.tail) for job in instance.jobs]
    plain = Instance("delays", jobs, [*instance.precedences, *arcs])
    return true_optimum(plain) == true_optimum(instance)


def _fast_labels_follow_the_rule(instance: Instance) -> bool:
    """Each label must go to a ready job whose sequence is least, or be shared along a chain."""
    columns, following = instance.columns, immediate_successors(instance)
    before, after = list(columns.before), list(columns.after)
    chained = chained_jobs(len(instance), after, list(columns.delay))
    numbers = lexicographic_labels(
        list(columns.tail), chained, *transitive_reduction(len(instance), before, after, 1)
    )
    label = dict(zip(instance.ids, numbers, strict=True))
    tied = {arc.before: arc.after for arc in instance.precedences if not arc.delay}
    sequence = {
        name: sorted((label[later] for later in following[name]), reverse=True)
        for name in label
        if name not in tied
    }
    return (
        all(label[name] == label[later] for name, later in tied.items())
        and sorted(label[name] for name in sequence) == list(range(1, len(sequence) + 1))
        and all(label[name] > max(sequence[name], default=0) for name in sequence)
        and [sequence[name] for name in sorted(sequence, key=label.__getitem__)]
        == sorted(sequence.values())
    )


def _plos_is_mlos_on_units(instance: Instance) -> bool:
    units = _in_chains(
        altered(instance, "unit-delays"), {job.id: [1] * int(job.duration) for job in instance.jobs}
    )
    pieces = tidy(piece._replace(job=piece.job.partition(".")[0]) for piece in _schedule(units))
    return pieces == tidy(_schedule(instance)) and pieces[-1].end == solve(instance).objective


def _fillers_add_up(instance: Instance, first: int) -> bool | None:
    """Build V_0 to V_m and u_0 to u_m as the proof does, and count from u_first in equation (1)."""
    slots = {piece.start: piece.job for piece in _schedule(instance)}
    makespan = int(max(slots)) + 1
    if len(slots) == makespan:
        return None
    descendants = successors(instance)
    for arc in reversed(instance.precedences):
        descendants[arc.before] |= descendants[arc.after]
    starts, time, later = [], makespan, set[str]()
    while time > 0:
        layer = set()
        while time - 1 in slots and later <= descendants[slots[time - 1]]:
            time -= 1
            layer.add(slots[time])
        starts.append(time)
        time, later = time - 1, layer
    gaps = [start - 1 for start in starts[first : len(starts) - 1 + first]]
    return min(gaps) >= 0 and makespan == len(instance) + sum(gap not in slots for gap in gaps)


def _gap_is_the_delay(starts: list[int], sign: int) -> bool:
    pieces = [(job, 0, start, start + 1) for job, start in zip("ab", starts, strict=True)]
    feasible = verify(lettered("unit-delays", "ab"), Answer("feasible", None, pieces)).valid
    return feasible == (starts[0] + 2 * sign <= starts[1])


def _unit_jobs(dice: Dice, least_delay: int) -> tuple[Instance, list[int]]:
    graph = narrow_graph("preemptive-unit-job-delays", dice, _SIX._replace(min_jobs=2, max_jobs=5))
    arcs = [(arc.before, arc.after, dice.integer(least_delay, 3)) for arc in graph.precedences]
    return altered(graph, precedences=arcs), [dice.integer(0, 4) for _ in range(7)]


def _preemption_gains_nothing(case: tuple[Instance, list[int]]) -> bool:
    """Run thirds of jobs by the case's choices, and then whole jobs as the proof does."""
    (instance, choices), third = case, Fraction(1, 3)

    def available(ends: dict[str, Number], time: Number) -> list[str]:
        late = {
            arc.after
            for arc in instance.precedences
            if arc.before not in ends or ends[arc.before] + (arc.delay or 0) > time
        }
        return [name for name in instance.ids if name not in ends and name not in late]

    left, ends, whole = dict.fromkeys(instance.ids, 3), dict[str, Number](), dict[str, Number]()
    for step in count():
        if ready := available(ends, step * third):
            name = ready[choices[step % len(choices)] % len(ready)]
            left[name] -= 1
            if not left[name]:
                ends[name] = (step + 1) * third
        if len(ends) == len(instance):
            break
    for slot in range(int(max(ends.values()))):
        if ready := available(whole, slot):
            whole[min(ready, key=ends.__getitem__)] = slot + 1
    no_later = all(name in whole and whole[name] <= end for name, end in ends.items())
    return no_later and true_optimum(instance) == true_optimum(altered(instance, "delays"))


def _relisted(dice: Dice) -> Instance:
    jobs = [TWO_MACHINES.jobs[place] for place in shuffled(dice, len(TWO_MACHINES))]
    return Instance("unit-delays", jobs, TWO_MACHINES.precedences)


def _loses_on_two_machines(instance: Instance) -> bool:
    label, start = labels(instance, immediate_successors(instance), Clock()), dict[str, int]()
    for slot in range(2 * len(instance)):
        late = {arc.after for arc in instance.precedences if start.get(arc.before, slot) + 2 > slot}
        ready = sorted(set(label) - late - set(start), key=label.__getitem__)
        start |= dict.fromkeys(ready[-2:], slot)
    best = {job: slot for slot, pair in enumerate(_NO_IDLE) for job in pair}
    feasible = all(best[arc.before] + 2 <= best[arc.after] for arc in instance.precedences)
    return feasible and set(best) == set(start) and max(start.values()) + 1 == 7 > len(_NO_IDLE)


_ZERO_DURATIONS = lettered("delays", "ad bc be cf de df", b=0, e=0, f=0)

CLAIMS = (
    Claim(
        "finta-liu/releases-as-delays",
        PAPER,
        "Section 1",
        "Delays from an added first task and to an added last one express release and delivery "
        "times.",
        _ends_are_delays,
        drawn("delays", PLAIN._replace(max_jobs=4)),
    ),
    Claim(
        "finta-liu/algorithm-los",
        PAPER,
        "Section 3",
        "The next label goes to a task whose successors' labels, in decreasing order, are least. "
        "The fast labelling obeys this rule on the transitive reduction.",
        _fast_labels_follow_the_rule,
        lambda dice: narrow_graph("unit-delays", dice, _SIX._replace(max_jobs=20)),
    ),
    Claim(
        "finta-liu/algorithm-mlos",
        PAPER,
        "Section 3",
        "MLOS labels as LOS does, except that a task takes the label of a successor that follows "
        "it with no delay.",
        _fast_labels_follow_the_rule,
        _graphs("unit-delays", chains=True),
    ),
    Claim(
        "finta-liu/algorithm-plos",
        PAPER,
        "Section 4",
        "PLOS, which chooses a task at every unit of time, is MLOS on the tasks split into "
        "chains of units. Choosing only when a task ends or becomes available gives the same "
        "schedule.",
        _plos_is_mlos_on_units,
        _graphs("preemptive-unit-delays"),
    ),
    Claim(
        "finta-liu/theorem-2",
        PAPER,
        "Theorem 2",
        "With unit delays, LOS has the least makespan without preemption.",
        _optimal,
        _graphs("unit-delays"),
        _needs_reduction("unit-delays"),
    ),
    Claim(
        "finta-liu/theorem-2-zero-durations",
        PAPER,
        "Theorem 2, with section 1",
        "LOS is optimal for the processing times of the whole paper, which are nonnegative "
        "integers.",
        lambda instance: _optimal(instance) if all(instance.columns.duration) else None,
        _graphs("unit-delays"),
        Erratum(
            _optimal,
            _ZERO_DURATIONS,
            "Processing times must be positive, as the notation of section 3 has them. Here LOS "
            "can take 5, where 4 is possible.",
        ),
    ),
    Claim(
        "finta-liu/theorem-2-fillers",
        PAPER,
        "Proof of Theorem 2, equation (1)",
        "The makespan of LOS is the total work plus the number of idle slots among u_1 to u_m, "
        "the slots between the layers.",
        partial(_fillers_add_up, first=0),
        _graphs("unit-delays", unit=True),
        Erratum(
            partial(_fillers_add_up, first=1),
            lettered("unit-delays", "ab"),
            "The slots between the layers are u_0 to u_(m-1); u_m would lie before time 0. The "
            "result is unharmed.",
        ),
    ),
    Claim(
        "finta-liu/theorem-2-gap",
        PAPER,
        "Proof of Theorem 2",
        "A unit delay between tasks that start at t' and s' means t' - 2 <= s'.",
        partial(_gap_is_the_delay, sign=1),
        lambda dice: [dice.integer(0, 6), dice.integer(0, 6)],
        Erratum(
            partial(_gap_is_the_delay, sign=-1),
            [0, 1],
            "It means t' + 2 <= s'. The printed inequality follows from that, but leaves no gap "
            "for the proof to use.",
            maybe_scan=True,
        ),
    ),
    Claim(
        "finta-liu/theorem-3",
        PAPER,
        "Theorem 3",
        "With unit tasks, and delays of 1 or, inside chains, of 0, MLOS has the least makespan "
        "without preemption.",
        _optimal,
        _graphs("unit-delays", unit=True, chains=True),
        _needs_reduction("unit-delays"),
    ),
    Claim(
        "finta-liu/remark-1",
        PAPER,
        "First remark after Theorem 3",
        "MLOS stays optimal when the tasks have any positive integer lengths.",
        _optimal,
        _graphs("unit-delays", chains=True),
        _needs_reduction("unit-delays"),
    ),
    Claim(
        "finta-liu/remark-2",
        PAPER,
        "Second remark after Theorem 3",
        "LOS stays optimal with release and delivery times of 0 or 1, if the final tasks without "
        "a delivery time are labelled first.",
        _optimal,
        _graphs("unit-delays", ends=True),
        _needs_reduction("unit-delays"),
    ),
    Claim(
        "finta-liu/remark-2-preemptive",
        PAPER,
        "Second remark after Theorem 3, with Theorem 4",
        "On the transitive reduction, PLOS too stays optimal with release and delivery times of "
        "0 or 1, and delays of 0 inside chains. The paper does not state this.",
        _optimal,
        _graphs("preemptive-unit-delays", chains=True, ends=True),
    ),
    Claim(
        "finta-liu/lemma-3",
        PAPER,
        "Lemma 3",
        "With unit tasks and positive integer delays, any preemptive schedule can be turned into "
        "one without preemption in which no task ends later.",
        _preemption_gains_nothing,
        partial(_unit_jobs, least_delay=1),
    ),
    Claim(
        "finta-liu/lemma-3-zero-delays",
        PAPER,
        "Proof of Theorem 4",
        "Lemma 3 also holds with delays of 0, which Theorem 4 uses and the lemma does not state.",
        _preemption_gains_nothing,
        partial(_unit_jobs, least_delay=0),
    ),
    Claim(
        "finta-liu/theorem-4",
        PAPER,
        "Theorem 4",
        "With unit delays, PLOS has the least makespan among preemptive schedules.",
        _optimal,
        _graphs("preemptive-unit-delays"),
        _needs_reduction("preemptive-unit-delays"),
    ),
    Claim(
        "finta-liu/two-machines",
        PAPER,
        "Section 5, Figure 3",
        "LOS is not optimal on two machines. Our copy lacks the figure; in its place, take the "
        "unit tasks with arcs ag be bf cg dg eh fi gh gi, and three free tasks x, y, z. LOS "
        "takes 7, and bd, ac, ef, gx, yz, hi takes 6 with no idle time.",
        _loses_on_two_machines,
        _relisted,
    ),
)
