"""Saying what an accepted `nogoods` certificate rests on. This decides nothing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TypeAlias, cast

from schedproof.checker.reading import read_extended
from schedproof.checker.reasons import ruled_out
from schedproof.model.certificate import Certificate
from schedproof.model.operations import Operations

_Rows: TypeAlias = Sequence[Sequence[object]]


def why_refuted(operations: Operations, certificate: Certificate) -> str:
    steps = sum(map(len, cast("_Rows", certificate["hints"])))
    if not steps:
        return "no schedule at all has a lower value"
    replayed = ruled_out(read_extended(certificate["bound"], "bound"), steps)
    uses = Counter(_resources_used(operations, certificate)).most_common(1)
    return f"{replayed}, " + (f"leaning most on {uses[0][0]}" if uses else "by times alone")


def _resources_used(operations: Operations, certificate: Certificate) -> Iterator[str]:
    """Name a resource for each order on a machine, and each window, that the proof declares."""
    modes = dict(zip(operations.names, operations.modes, strict=True))
    for arc in cast("Sequence[Sequence[str]]", certificate["arcs"]):
        if arc[0] in ("before", "after", "ahead"):
            other = dict(modes[arc[2]])
            shared = [k for k, _ in modes[arc[1]] if k in other and k is not None]
            yield f"machine {min(shared, key=str)}" if shared else "pairs that cannot overlap"
    resources = [
        resource_name(operations, words) for words in cast("_Rows", certificate["resources"])
    ]
    for kind, *words in cast("_Rows", certificate["rules"]):
        if kind in ("timetable", "energy"):
            yield resources[cast("int", words[0]) // 2]


def resource_name(operations: Operations, words: Sequence[object]) -> str:
    match words:
        case ["machine", machine]:
            return f"machine {machine}"
        case ["machines", _]:
            return "the pool of machines"
        case ["resource", number, _] if all(modes[0].machine is None for modes in operations.modes):
            return f"resource {number}" if len(operations.resources) > 1 else "the one resource"
    return "work that cannot overlap"
