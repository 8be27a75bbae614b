"""LOS, MLOS and PLOS on the transitive reduction are feasible and optimal (Finta and Liu)."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations

from schedproof.checker.delays.layers import NO_LAYER
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.fast.delays.lexicographic import lexicographic_schedule
from schedproof.fast.engine.kernels import Ints
from schedproof.model.columns import Columns
from schedproof.model.instance import assemble
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.algorithms.pieces import Pieces, give_all, timeline_of
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, with_optimum
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    are_arcs,
    delivers_by,
    is_feasible,
    is_instance,
    uses_at_most,
)
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below
from schedproof.proofs.all_sizes.contracts.delays.graphs.acyclic import depths_of
from schedproof.proofs.all_sizes.contracts.delays.graphs.paths import closure_of
from schedproof.proofs.all_sizes.contracts.delays.joined_layers import (
    are_joined,
    chain_bound,
    is_layering,
    is_lone_rival,
    suits_layers,
)
from schedproof.proofs.all_sizes.contracts.delays.layer_bound import layers_bound_rivals
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.cuts import Cuts
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.events import rules_of_history
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.given_arcs import given_arcs_hold
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.history import (
    Log,
    Tasks,
    are_booked,
    end_of,
    is_new,
    is_over,
    new_log,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.makespan import (
    bound_is_met,
    makespan_of,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.openers import Run, order_of_run
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.ranks import Graph
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.reduced_graph import (
    Arcs,
    are_unit_delays,
    chains_stay,
    origins_of,
    shortcuts_are_gone,
)
from schedproof.proofs.all_sizes.contracts.delays.lexicographic.tight_layers import (
    Layering,
    are_renumbered,
    have_columns,
    layers_are_joined,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    mark,
    modifies,
    requires,
    resizes,
    reveals,
)
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.families.delays import shuffled


def _rivals(dice: Dice) -> dict[str, object]:
    """Draw graphs with implied arcs, chains, releases and tails, with an optimum as the rival."""
    problem, count = (
        pick(dice, ("unit-delays", "preemptive-unit-delays")),
        pick(dice, (1, 2, 3, 3, 4, 4, 5)),
    )
    pairs = [pair for pair in combinations(shuffled(dice, count), 2) if one_in(dice, 2)]
    leaving, entering = (Counter(pair[end] for pair in pairs) for end in (0, 1))
    arcs = [(u + 1, v + 1, int(leaving[u] + entering[v] > 2 or one_in(dice, 2))) for u, v in pairs]
    release, tail = integers(dice, count, 0, 1), integers(dice, count, 0, 1)
    fields = {"duration": integers(dice, count, 1, 3), "release": release, "tail": tail}
    found = with_optimum(assemble(problem, fields, arcs))
    assert found is not None
    return found.arguments()


@definition
def is_unit_instance(columns: Columns) -> bool:
    """What `unit-delays` and `preemptive-unit-delays` admit, but for an instance of no jobs."""
    return (
        is_instance(columns)
        and suits_layers(columns)
        and columns.scale == 1
        and len(columns.duration) > 0
        and all(
            columns.release[j] <= 1 and columns.tail[j] <= 1 and not columns.has_deadline[j]
            for j in range(len(columns.duration))
        )
        and are_unit_delays(columns.before, columns.after, columns.delay)
    )


@definition
def keeps_rules(
    columns: Columns, duration: Sequence[int], preemptive: int, pieces: Pieces, log: Log
) -> bool:
    return (
        pieces.used > 0
        and is_over(log, len(duration))
        and are_booked(duration, preemptive, pieces, log)
        and give_all(pieces, duration)
        and all(columns.release[j] <= log.ready[j] for j in range(len(duration)))
        and all(
            end_of(pieces, log, columns.before[a]) + columns.delay[a] <= log.ready[columns.after[a]]
            for a in range(len(columns.before))
        )
    )


@contract(lexicographic_schedule)
def los_schedule(
    duration: Ints,
    release: Ints,
    tail: Ints,
    before: Ints,
    after: Ints,
    delay: Ints,
    preemptive: int,
    *,
    columns: Columns,
    log: Log,
    cuts: Cuts,
    level: list[int],
) -> None:
    """The pieces are feasible, and the layers are joined and have a bound that the pieces meet.

    `level` has the layers as the checker numbers them.
    """
    result = declared(tuple[int, Ints, Ints, Ints, Ints])
    chained = label = job = start = end = layer = declared(list[int])
    count = pieces = declared(int)
    requires(len(duration) > 0, all(duration[j] > 0 for j in range(len(duration))))
    requires(are_below(release, 0, 2), are_below(tail, 0, 2))
    requires(are_arcs(before, after, len(duration)), are_unit_delays(before, after, delay))
    requires(columns.scale == 1, have_columns(columns, duration, release, tail))
    requires(
        len(columns.before) == len(columns.after) == len(before),
        all(
            columns.before[a] == before[a]
            and columns.after[a] == after[a]
            and columns.delay[a] == delay[a]
            for a in range(len(before))
        ),
    )
    requires(is_new(log, len(duration)), not cuts.top, not cuts.bottom, len(level) == len(duration))
    modifies(log, level)
    resizes(cuts)
    ensures(
        keeps_rules(
            columns, duration, preemptive, Pieces(result[1], result[2], result[3], result[0]), log
        )
    )
    ensures(are_renumbered(result[4], level, len(cuts.top), len(level)))
    ensures(is_layering(columns, level, len(cuts.top)), are_joined(columns, level, len(cuts.top)))
    ensures(
        makespan_of(Pieces(result[1], result[2], result[3], result[0]), tail)
        <= chain_bound(columns, preemptive != 0, level, len(cuts.top))
    )
    with ahead_of("before, after ="):
        depth, reach = depths_of(before, after, count), closure_of(before, after, count)
        arcs = Arcs(before, after, delay, reach, depth)
    with ahead_of("label ="):
        graph = Graph(before, after, chained)
        origin = origins_of(arcs, graph)
        chains_stay(arcs, graph, origin)
        shortcuts_are_gone(arcs, graph)
        link: Table = defaultdict(int)
    with ahead_of("layer ="):
        plan = Pieces(job, start, end, pieces)
        run = Run(Tasks(duration, release, label, graph, preemptive), tail, plan, log, link, reach)
        order_of_run(run)
        rules_of_history(run.tasks, plan, log)
        given_arcs_hold(arcs, graph, log.ready, [end_of(plan, log, j) for j in range(count)])
    with ahead_of("return"):
        for each in range(count):
            invariant(are_renumbered(layer, level, len(cuts.top), each))
            level[each] = len(cuts.top) - layer[each] if layer[each] else NO_LAYER
        layers_are_joined(columns, run, Layering(layer, cuts, level, origin))
        bound_is_met(columns, run, Layering(layer, cuts, level, origin))


@lemma()
def list_timeline(
    columns: Columns,
    machinery: Machinery,
    duration: Sequence[int],
    preemptive: int,
    pieces: Pieces,
    log: Log,
) -> Timeline:
    """Pieces that keep these rules meet the definition of a schedule."""
    result = declared(Timeline)
    requires(
        is_unit_instance(columns), have_columns(columns, duration, columns.release, columns.tail)
    )
    requires(not machinery.pace, not machinery.unrelated, not machinery.shared)
    requires(
        (preemptive != 0) == machinery.preemptive,
        keeps_rules(columns, duration, preemptive, pieces, log),
    )
    ensures(is_feasible(columns, machinery, result), uses_at_most(machinery, result, 1))
    ensures(delivers_by(columns, result, makespan_of(pieces, columns.tail)))
    count, last = len(duration), pieces.used - 1
    closing = [end_of(pieces, log, j) for j in range(count)]
    opening = [log.ready[j] if preemptive else closing[j] - duration[j] for j in range(count)]
    for job in range(count):
        invariant(
            all(
                log.ready[j] <= opening[j] <= closing[j]
                and closing[j] + columns.tail[j] <= makespan_of(pieces, columns.tail)
                for j in range(job)
            )
        )
        mark(job, log.final[job], last)
        assert log.final[job] == last or closing[job] <= pieces.start[last]
    for piece in range(pieces.used):
        invariant(
            all(
                opening[pieces.job[k]] <= pieces.start[k]
                and pieces.end[k] <= closing[pieces.job[k]]
                for k in range(piece)
            )
        )
        final = log.final[pieces.job[piece]]
        mark(piece, pieces.job[piece], final)
        assert piece == final or pieces.end[piece] <= pieces.start[final]
    return timeline_of(pieces, opening, closing)


@lemma(cases=_rivals)
def los_is_optimal(
    columns: Columns, machinery: Machinery, rival: Timeline, value: Number
) -> Timeline:
    """LOS, or PLOS with preemption, is feasible and no rival is better.

    The durations are any positive integers. Releases and tails are 0 or 1, and so is a delay
    inside a chain, which makes it MLOS. Every other delay is 1.
    """
    result = declared(Timeline)
    reveals(is_lone_rival)
    requires(
        is_unit_instance(columns),
        is_lone_rival(columns, machinery, rival),
        delivers_by(columns, rival, value),
    )
    ensures(is_feasible(columns, machinery, result), uses_at_most(machinery, result, 1))
    ensures(delivers_by(columns, result, value))
    duration, preemptive = list(columns.duration), 1 if machinery.preemptive else 0
    log, cuts, level = new_log(duration), Cuts([], [], defaultdict(int)), [0] * len(duration)
    before, after, delay = list(columns.before), list(columns.after), list(columns.delay)
    used, job, start, end, _ = lexicographic_schedule(
        duration, list(columns.release), list(columns.tail), before, after, delay, preemptive
    )
    layers_bound_rivals(columns, machinery, rival, value, level, len(cuts.top))
    return list_timeline(
        columns, machinery, duration, preemptive, Pieces(job, start, end, used), log
    )
