"""The chain of layers on one machine with delays (Finta and Liu, proof of Theorem 2).

Layers are disjoint sets of jobs. A layer's first jobs have no predecessor in it, and its last
jobs no successor. If an arc of delay 1 or more joins each last job of a layer to each first job
of the next, then the layers run one after another, with gaps of at least 1 between them. There is
one gap more if the opening layer's first jobs are all released at 1 or later, and another if the
closing layer's last jobs all have a tail of 1 or more.

The layers' work plus the gaps is therefore a bound. Without preemption a job in no layer lies in
at most one gap, and a gap that holds none is idle: the bound is all the work plus those gaps.
"""

from __future__ import annotations

from schedproof.checker.evidence import Proof, RejectionError
from schedproof.checker.reading import fields, malformed, positions, read_jobs, read_list
from schedproof.checker.reasons import name_jobs
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import text

_NO_LAYER = -2  # neither a layer's number nor next to one


def layers(instance: Instance, certificate: Certificate) -> Proof:
    """Prove the bound of the module's docstring in O(n + arcs), from the arcs as given."""
    columns = instance.columns
    if min(columns.duration) <= 0 or min(columns.tail) < 0 or not all(columns.counted):
        raise RejectionError("layers", "they prove nothing with a duration of 0 or a negative tail")
    members, layer = _read_layers(instance, certificate)
    first, last = _require_joined(instance, members, layer)
    gaps = len(members) - 1
    gaps += all(columns.release[job] >= columns.scale for job in first[0])
    gaps += all(columns.tail[job] >= columns.scale for job in last[-1])
    work = columns.time(sum(columns.duration))
    if not gaps:
        return Proof(work, f"the machine has {text(work)} of work to do")
    chain = (
        f"a chain of {_counted(len(members), 'layer')} of jobs forces "
        f"{_counted(gaps, 'wait')} of one unit"
    )
    if instance.definition.preemptive:
        work = columns.time(sum(columns.duration[job] for jobs in members for job in jobs))
        return Proof(work + gaps, f"{chain}, on top of the {text(work)} of work in the chain")
    fillers = layer.count(_NO_LAYER)
    idle = max(0, gaps - fillers)
    return Proof(
        work + idle,
        f"{chain}, with {_counted(fillers, 'other job')} to fill one each, so the machine idles "
        f"for at least {idle} beside its {text(work)} of work",
    )


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _read_layers(instance: Instance, certificate: Certificate) -> tuple[list[list[int]], list[int]]:
    """Return each layer's jobs, and each job's layer."""
    (listed,) = fields(certificate, "layers")
    known, layer = positions(instance), [_NO_LAYER] * len(instance)
    members = []
    for number, names in enumerate(read_list(listed, "layers")):
        place = f"layer {number + 1}"
        members.append(read_jobs(names, place, known))
        for job in members[-1]:
            if layer[job] != _NO_LAYER:
                raise malformed(
                    place, f"job {instance.ids[job]!r} is in layer {layer[job] + 1} too"
                )
            layer[job] = number
    if not members:
        raise malformed("layers", "names no layer")
    return members, layer


def _require_joined(
    instance: Instance, members: list[list[int]], layer: list[int]
) -> tuple[list[list[int]], list[list[int]]]:
    """Require the arcs between the layers, and return each layer's first jobs and last jobs."""
    columns = instance.columns
    is_first, is_last = [True] * len(instance), [True] * len(instance)
    joined = set()
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        if layer[before] == layer[after]:
            is_last[before] = is_first[after] = False
        elif layer[before] + 1 == layer[after] and delay >= columns.scale:
            joined.add((before, after))
    first = [[job for job in jobs if is_first[job]] for jobs in members]
    last = [[job for job in jobs if is_last[job]] for jobs in members]
    # Each pair that passes is another arc, so this loop is no longer than the arcs.
    for number, (ending, opening) in enumerate(zip(last, first[1:], strict=False), 1):
        for before in ending:
            for after in opening:
                if (before, after) not in joined:
                    raise RejectionError(
                        "layers",
                        f"no arc of delay 1 or more leads from {name_jobs(instance, [before])} in "
                        f"layer {number} to {name_jobs(instance, [after])} in layer {number + 1}",
                    )
    return first, last
