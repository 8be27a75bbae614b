"""Reading a schedule, which may hold anything, as one whole span and one machine an operation."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from schedproof.checker.evidence import RejectionError
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe, ratio, text
from schedproof.model.operations import Operations
from schedproof.model.scaling import common_denominator, scaled
from schedproof.model.schedule import Schedule


class Placement(NamedTuple):
    """Operation k runs from `start[k]` to `end[k]`, which are scaled times multiplied by `factor`.

    In a project, every machine is 0.
    """

    machine: Column
    start: Column
    end: Column
    factor: int


def label(instance: Instance, operations: Operations, k: int) -> str:
    return f"{'operation' if instance.columns.routes else 'job'} {operations.names[k]!r}"


def read_placement(instance: Instance, operations: Operations, schedule: Schedule) -> Placement:
    """Join each operation's pieces, or raise `RejectionError` if they make no single span.

    Pieces that touch on one machine are one. A piece of length 0 beside longer ones is skipped.
    """
    ids, named, machine, start, end, scale = schedule.columns
    if not len(named) == len(start) == len(end) == len(named if machine is None else machine) or (
        named and not 0 <= min(named) <= max(named) < len(ids)
    ):
        raise RejectionError("unknown job", "the schedule's columns do not describe pieces")
    owner = _owners(instance, operations, ids, named)
    if scale != operations.scale:
        start, end = ([ratio(t * operations.scale, scale) for t in times] for times in (start, end))
    factor = common_denominator(chain(start, end))
    machines = _machines(instance, operations, owner, machine)
    pieces = Placement(machines, scaled(start, factor), scaled(end, factor), factor)
    return _joined(instance, operations, owner, pieces)


def _owners(
    instance: Instance, operations: Operations, ids: Sequence[str], named: Column
) -> Column:
    known = {name: k for k, name in enumerate(operations.names)}
    try:
        return [known[ids[index]] for index in named]
    except KeyError as error:
        detail = f"job {describe(error.args[0])}"
        if instance.columns.routes:
            detail = f"operation {describe(error.args[0])}; its first is {operations.names[0]!r}"
        raise RejectionError("unknown job", f"the instance has no {detail}") from None


def _machines(
    instance: Instance, operations: Operations, owner: Column, machine: Column | None
) -> Column:
    """Pieces may leave out their machines where the instance leaves no choice."""
    environment = instance.definition.parsed.environment

    def broken(piece: int, detail: str) -> RejectionError:
        return RejectionError("machine", f"{label(instance, operations, owner[piece])} {detail}")

    if not owner:
        return []
    if machine is None:
        if environment in ("p", "r", "fj") and instance.machines > 1:
            raise broken(0, "names no machine")
        return [operations.modes[k][0].machine or 0 for k in owner]
    if environment == "ps":
        raise broken(0, "names a machine, but a project has none")
    for piece, number in enumerate(machine):
        if not 0 <= number < instance.machines:
            last = text(instance.machines - 1)
            raise broken(piece, f"is on machine {text(number)}, outside 0 to {last}")
    return machine


def _joined(
    instance: Instance, operations: Operations, owner: Column, pieces: Placement
) -> Placement:
    count = len(operations.names)
    machine, start, end = [-1] * count, [0] * count, [0] * count

    def broken(rule: str, k: int, detail: str, *times: int) -> RejectionError:
        shown = (text(ratio(time, pieces.factor * operations.scale)) for time in times)
        return RejectionError(rule, f"{label(instance, operations, k)} {detail.format(*shown)}")

    rows = zip(pieces.start, pieces.end, owner, pieces.machine, strict=True)
    for opens, closes, k, place in sorted(rows, key=lambda row: (row[0] == row[1], row[0])):
        if closes < opens:
            raise broken("piece", k, "ends at {}, before its start {}", closes, opens)
        if machine[k] < 0:
            machine[k], start[k], end[k] = place, opens, closes
        elif start[k] == end[k]:
            raise broken("work", k, "has several pieces of length 0, and no other")
        elif opens < closes:
            if opens < end[k]:
                raise broken("overlap", k, "runs twice at once, at time {}", opens)
            if opens > end[k] or place != machine[k]:
                raise broken("preemption", k, "is interrupted at {}, which is not allowed", end[k])
            end[k] = closes
    if -1 in machine:
        raise broken("missing job", machine.index(-1), "never runs")
    return Placement(machine, start, end, pieces.factor)
