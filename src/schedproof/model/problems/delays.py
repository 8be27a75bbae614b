"""One machine, where a job must wait for some time after its predecessors (Finta and Liu)."""

from __future__ import annotations

from collections import Counter

from schedproof.model.columns import Columns
from schedproof.model.errors import InputError
from schedproof.model.problems.definition import (
    ANY_NUMBER,
    NONNEGATIVE,
    NONNEGATIVE_INTEGER,
    ONE,
    POSITIVE_INTEGER,
    Domain,
    InstanceData,
    Problem,
)

_ZERO_OR_ONE = Domain(0, 1, integer=True)
_UNIT_FIELDS = {
    "duration": POSITIVE_INTEGER,
    "release": _ZERO_OR_ONE,
    "tail": _ZERO_OR_ONE,
    "delay": _ZERO_OR_ONE,
}


def zero_delay_off_chain(columns: Columns) -> tuple[int, int] | None:
    """Return an arc that breaks the condition of Theorem 3, if there is one.

    An arc of delay 0 must be the only one out of its first job and the only one into its second.
    A repeated arc counts once, with its longest delay.
    """
    if all(columns.delay):
        return None
    longest: dict[tuple[int, int], int] = {}
    for before, after, delay in zip(columns.before, columns.after, columns.delay, strict=True):
        longest[before, after] = max(delay, longest.get((before, after), 0))
    leaving, entering = (Counter(arc[end] for arc in longest) for end in (0, 1))
    for (before, after), delay in longest.items():
        if not delay and leaving[before] + entering[after] > 2:
            return before, after
    return None


def _require_chains(instance: InstanceData) -> None:
    if arc := zero_delay_off_chain(instance.columns):
        before, after = (repr(instance.ids[job]) for job in arc)
        raise InputError(
            f"precedence {before} -> {after}, delay: may be 0 only inside a chain, where {before} "
            f"has no other successor and {after} no other predecessor; "
            f"for other graphs use {instance.definition.instead}"
        )


PROBLEMS = (
    Problem(
        "unit-delays",
        "1|prec(lij=1)|Cmax",
        "One machine with a delay of 1 on each precedence",
        "Finta and Liu's LOS on the transitive reduction, O(n arcs / 64 + (n + arcs) log n)",
        _UNIT_FIELDS,
        instead="delays, where a delay that is left out is 0",
        validate=_require_chains,
    ),
    Problem(
        "preemptive-unit-delays",
        "1|pmtn,prec(lij=1)|Cmax",
        "One machine with preemption and a delay of 1 on each precedence",
        "Finta and Liu's PLOS on the transitive reduction, O(n arcs / 64 + (n + arcs) log n)",
        _UNIT_FIELDS,
        preemptions=lambda jobs: max(0, jobs - 1),
        instead="delays (no preemption) or preemptive-unit-job-delays (unit jobs)",
        validate=_require_chains,
    ),
    Problem(
        "delays",
        "1|prec(lij),rj,qj|Cmax",
        "One machine with precedence delays, release dates and tails",
        "Branch and bound, with edge finding and adjustments along the arcs",
        {"duration": NONNEGATIVE, "release": NONNEGATIVE, "tail": ANY_NUMBER, "delay": NONNEGATIVE},
        hard=True,
    ),
    Problem(
        "preemptive-unit-job-delays",
        "1|pmtn,prec(lij),pj=1|Cmax",
        "One machine with preemption, unit jobs and whole precedence delays",
        "The search of delays, as preemption gains nothing (Finta and Liu, Lemma 3)",
        {"duration": ONE, "delay": NONNEGATIVE_INTEGER},
        hard=True,
        preemptions=lambda jobs: 0,
        instead="delays (no preemption) or preemptive-unit-delays (delays of 1)",
    ),
)
