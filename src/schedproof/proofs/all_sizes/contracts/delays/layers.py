"""The checker accepts exactly the layers that are joined, and no schedule beats their bound."""

from collections import defaultdict
from collections.abc import Sequence

from schedproof.checker.delays.layers import (
    NO_LAYER,
    Borders,
    borders_of,
    layered_bound,
    require_joined,
)
from schedproof.checker.reading import positions, read_jobs, read_list
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import delivers_by, is_instance
from schedproof.proofs.all_sizes.contracts.basis.sums import are_below, total
from schedproof.proofs.all_sizes.contracts.delays.joined_layers import (
    all_credit,
    all_gaps,
    are_joined,
    chain_bound,
    closes_early,
    has_gap,
    holds_gap,
    is_first,
    is_last,
    is_layering,
    is_lone_rival,
    is_outer,
    opens_late,
    suits_layers,
    units,
)
from schedproof.proofs.all_sizes.contracts.delays.layer_bound import layers_bound_rivals
from schedproof.proofs.all_sizes.contracts.delays.pairs import distinct_keys, key_of_pair, pair
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    loop,
    mark,
    marked,
    raises,
    requires,
    reveals,
    trigger,
)
from schedproof.testing.dice import Dice, one_in


def _chains(dice: Dice) -> dict[str, object]:
    """Draw the layers that LOS finds, or any, for a rival that may have other delays to keep."""
    problems = "unit-delays", "preemptive-unit-delays"
    found = solved(dice, *problems, "delays", "preemptive-unit-job-delays")
    count, certificate = len(found.instance), found.answer.certificate
    number = integers(dice, count, -1, 2)
    members = [[job for job in range(count) if number[job] == own] for own in range(3)]
    if certificate and certificate["kind"] == "layers" and not one_in(dice, 4):
        known, listed = positions(found.instance), read_list(certificate["layers"], "layers")
        members = [read_jobs(names, "layer", known) for names in listed]
    members = [jobs for jobs in members if jobs]
    owner = {job: own for own, jobs in enumerate(members) for job in jobs}
    return found.arguments() | {
        "preemptive": found.instance.definition.preemptive,
        "members": members,
        "layer": [owner.get(job, NO_LAYER) for job in range(count)],
    }


@definition
def are_borders(columns: Columns, layer: Sequence[int], borders: Borders) -> bool:
    return (
        len(borders.is_first) == len(borders.is_last) == len(layer)
        and all(borders.is_first[j] == is_first(columns, layer, j) for j in range(len(layer)))
        and all(borders.is_last[j] == is_last(columns, layer, j) for j in range(len(layer)))
        and all(
            (borders.joined[pair(i, j, len(layer))] != 0) == has_gap(columns, i, j)
            for i in range(len(layer))
            for j in range(len(layer))
            if trigger(pair(i, j, len(layer)))
            if layer[i] + 1 == layer[j]
        )
    )


@contract(borders_of)
def layer_borders(columns: Columns, layer: Sequence[int]) -> None:
    """The result marks the first jobs, the last jobs, and the gaps from a layer to the next."""
    result = declared(Borders)
    is_first = is_last = declared(list[bool])
    joined = declared(Table)
    before = after = count = declared(int)
    reveals(is_outer, has_gap)
    requires(is_instance(columns), len(layer) == len(columns.duration))
    ensures(are_borders(columns, layer, result))
    with ahead_of("for before"):
        distinct_keys(count)
    with loop("for before") as done:
        invariant(
            all(
                is_first[j]
                == all(
                    layer[columns.before[a]] != layer[j]
                    for a in range(done)
                    if columns.after[a] == j
                )
                for j in range(count)
            ),
            all(
                is_last[j]
                == all(
                    layer[columns.after[a]] != layer[j]
                    for a in range(done)
                    if columns.before[a] == j
                )
                for j in range(count)
            ),
        )
        invariant(
            all(
                (joined[pair(i, j, count)] != 0)
                == any(holds_gap(columns, a, i, j) for a in range(done))
                for i in range(count)
                for j in range(count)
                if trigger(pair(i, j, count))
                if layer[i] + 1 == layer[j]
            )
        )
    with ahead_of("joined["):
        key_of_pair(before, after, count)


@definition
def is_joined(borders: Borders, earlier: int, later: int) -> bool:
    return (
        not borders.is_last[earlier]
        or not borders.is_first[later]
        or borders.joined[pair(earlier, later, len(borders.is_first))] != 0
    )


@definition
def all_joined(borders: Borders, earlier: Sequence[int], later: Sequence[int], done: int) -> bool:
    return all(
        is_joined(borders, earlier[i], later[j])
        for i in range(done)
        for j in range(len(later))
        if trigger(earlier[i], later[j])
    )


@contract(require_joined)
def layer_joints(borders: Borders, earlier: Sequence[int], later: Sequence[int]) -> None:
    """Two layers pass exactly if each last job of the one is joined to each first of the other."""
    opening = declared(list[int])
    before = after = count = declared(int)
    requires(len(borders.is_first) == len(borders.is_last))
    requires(
        are_below(earlier, 0, len(borders.is_first)), are_below(later, 0, len(borders.is_first))
    )
    raises(not all_joined(borders, earlier, later, len(earlier)))
    ensures(all_joined(borders, earlier, later, len(earlier)))
    with ahead_of("for job"):
        source: Table = defaultdict(int)
        place: Table = defaultdict(int)
    with loop("for job") as listed:
        invariant(
            all(
                0 <= source[k] < listed
                and later[source[k]] == opening[k]
                and borders.is_first[opening[k]]
                for k in marked(len(opening))
            )
        )
        invariant(
            all(
                0 <= place[j] < len(opening) and opening[place[j]] == later[j]
                for j in range(listed)
                if trigger(later[j])
                if borders.is_first[later[j]]
            )
        )
    with ahead_of("opening.append"):
        source[len(opening)], place[listed] = listed, len(opening)
    with loop("for before") as done:
        invariant(all_joined(borders, earlier, later, done))
    with loop("for after") as passed:
        invariant(all(is_joined(borders, before, opening[k]) for k in range(passed)))
    with ahead_of("if not joined"):
        mark(passed)
        key_of_pair(before, after, count)


@definition
def list_layers(members: Sequence[Sequence[int]], layer: Sequence[int]) -> bool:
    """`members` has the jobs of each layer, and no others."""
    return all(
        0 <= members[i][k] < len(layer) and layer[members[i][k]] == i
        for i in range(len(members))
        for k in range(len(members[i]))
        if trigger(members[i][k])
    ) and all(
        any(members[layer[j]][k] == j for k in range(len(members[layer[j]])))
        for j in marked(len(layer))
        if layer[j] != NO_LAYER
    )


@contract(layered_bound, kinds=("layers",), cases=_chains)
def layers_kind(
    columns: Columns,
    preemptive: bool,
    members: Sequence[Sequence[int]],
    layer: Sequence[int],
    *,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """Layers pass exactly if they are joined, and no schedule on one machine beats their bound."""
    result = declared(tuple[int, int])
    borders = declared(Borders)
    number = waits = opening = closing = work = filling = unit = declared(int)
    requires(
        is_instance(columns),
        is_lone_rival(columns, machinery, rival),
        delivers_by(columns, rival, value),
    )
    requires(suits_layers(columns), preemptive == machinery.preemptive)
    requires(is_layering(columns, layer, len(members)), list_layers(members, layer))
    raises(not are_joined(columns, layer, len(members)))
    ensures(result[0] <= value)
    ensures(
        are_joined(columns, layer, len(members)),
        result[1] == all_gaps(columns, layer, len(members)),
    )
    ensures(
        result[0] == chain_bound(columns, preemptive, layer, len(members))
        if preemptive and result[1]
        else result[0]
        == max(
            chain_bound(columns, preemptive, layer, len(members)),
            total(columns.duration, len(layer)),
        )
    )
    with loop("for number"):
        invariant(are_joined(columns, layer, number), waits == units(unit, number - 1))
    with ahead_of("require_joined("):
        earlier, later = members[number - 1], members[number]
        for place in range(len(earlier)):
            invariant(
                not are_joined(columns, layer, len(members))
                or all_joined(borders, earlier, later, place)
            )
            for other in range(len(later)):
                invariant(
                    not are_joined(columns, layer, len(members))
                    or all(is_joined(borders, earlier[place], later[j]) for j in range(other))
                )
                mark(earlier[place], later[other])
    with loop("for job") as done:
        invariant(opening == (unit if opens_late(columns, layer, done) else 0))
        invariant(closing == (unit if closes_early(columns, layer, len(members), done) else 0))
        invariant(work == total(columns.duration, done))
        invariant(work - filling == all_credit(columns, preemptive, layer, done))
    with ahead_of("return"):
        layers_bound_rivals(columns, machinery, rival, value, layer, len(members))
