"""The chain of layers on one machine with delays (Finta and Liu, proof of Theorem 2).

Layers are disjoint sets of jobs. A layer's first jobs have no predecessor in it, and its last
jobs no successor. If an arc of delay 1 or more joins each last job of a layer to each first job
of the next, then the layers run one after another, with gaps of at least 1 between them. There is
one gap more if the opening layer's first jobs are all released at 1 or later, and another if the
closing layer's last jobs all have a tail of 1 or more.

The layers' work plus the gaps is therefore a bound. Without preemption a job in no layer lies in
at most one gap, and a gap that holds none is idle: the bound is all the work plus those gaps.

`layered_bound` decides, and is proved sound for every size.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from schedproof.checker.evidence import BreachError, Proof, RejectionError
from schedproof.checker.reading import fields, malformed, positions, read_jobs, read_list
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import text

NO_LAYER = -2  # neither a layer's number nor next to one


class Borders(NamedTuple):
    """The first and last jobs. `joined` has a 1 at n i + j if an arc holds a gap from i to j."""

    is_first: list[bool]
    is_last: list[bool]
    joined: defaultdict[int, int]


def layers(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the bound of the module's docstring in O(n + arcs), from the arcs as given."""
    columns, preemptive = instance.columns, instance.definition.preemptive
    if min(columns.duration) <= 0 or min(columns.tail) < 0 or not all(columns.counted):
        raise RejectionError("layers", "they prove nothing with a duration of 0 or a negative tail")
    members, layer = _read_layers(instance, certificate)
    try:
        scaled, waits = layered_bound(columns, preemptive, members, layer)
    except BreachError as breach:
        before, after = (
            f"{name_jobs(instance, [job])} in layer {layer[job] + 1}"
            for job in (breach.job, breach.other)
        )
        detail = f"no arc of delay 1 or more leads from {before} to {after}"
        raise RejectionError("layers", detail) from None
    bound, gaps = columns.time(scaled), waits // columns.scale
    if not gaps:
        return Proof(bound, f"the machine has {text(bound)} of work to do")
    chain = (
        f"a chain of {_counted(len(members), 'layer')} of jobs forces "
        f"{_counted(gaps, 'wait')} of one unit"
    )
    if preemptive:
        return Proof(bound, f"{chain}, on top of the {text(bound - gaps)} of work in the chain")
    fillers = layer.count(NO_LAYER)
    idle = max(0, gaps - fillers)
    return Proof(
        bound,
        f"{chain}, with {_counted(fillers, 'other job')} to fill one each, so the machine idles "
        f"for at least {idle} beside its {text(bound - idle)} of work",
    )


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _read_layers(instance: Instance, certificate: Certificate) -> tuple[list[list[int]], list[int]]:
    """Return each layer's jobs, and each job's layer."""
    (listed,) = fields(certificate, "layers")
    known, layer = positions(instance), [NO_LAYER] * len(instance)
    members = []
    for number, names in enumerate(read_list(listed, "layers")):
        place = f"layer {number + 1}"
        members.append(read_jobs(names, place, known))
        for job in members[-1]:
            if layer[job] != NO_LAYER:
                raise malformed(
                    place, f"job {instance.ids[job]!r} is in layer {layer[job] + 1} too"
                )
            layer[job] = number
    if not members:
        raise malformed("layers", "names no layer")
    return members, layer


def layered_bound(
    columns: Columns, preemptive: bool, members: Sequence[Sequence[int]], layer: Sequence[int]
) -> tuple[int, int]:
    """Return the bound and the length of the gaps together, in scaled time, or raise."""
    borders, unit, waits = borders_of(columns, layer), columns.scale, 0
    for number in range(1, len(members)):
        require_joined(borders, members[number - 1], members[number])
        waits += unit
    opening, closing, work, filling = unit, unit, 0, 0
    for job, duration in enumerate(columns.duration):
        work += duration
        if layer[job] == NO_LAYER:
            filling += duration if preemptive else unit
        if layer[job] == 0 and borders.is_first[job] and columns.release[job] < unit:
            opening = 0
        if layer[job] == len(members) - 1 and borders.is_last[job] and columns.tail[job] < unit:
            closing = 0
    waits += opening + closing
    idle = waits - filling
    return work + (idle if preemptive and waits else max(0, idle)), waits


def borders_of(columns: Columns, layer: Sequence[int]) -> Borders:
    count, unit = len(layer), columns.scale
    is_first, is_last = [True] * count, [True] * count
    joined: defaultdict[int, int] = defaultdict(int)
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        if layer[before] == layer[after]:
            is_last[before] = is_first[after] = False
        elif layer[before] + 1 == layer[after] and delay >= unit:
            joined[before * count + after] = 1
    return Borders(is_first, is_last, joined)


def require_joined(borders: Borders, earlier: Sequence[int], later: Sequence[int]) -> None:
    """Each pair that passes is another arc, so all calls together take O(n + arcs)."""
    is_first, is_last, joined = borders
    count, opening = len(is_first), []
    for job in later:
        if is_first[job]:
            opening.append(job)
    for before in earlier:
        if is_last[before]:
            for after in opening:
                if not joined[before * count + after]:
                    raise BreachError("not joined", before, other=after)
