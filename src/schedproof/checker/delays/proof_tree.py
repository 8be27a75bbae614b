"""Replaying a branch-and-bound proof for one machine with precedence delays.

The windows are those of `proof_tree`, first narrowed along the arcs, and its four steps stay. The
lag from one job to another is the longest that a path of arcs puts between the end of the first
and the start of the second.

- ["order", c, k] needs two jobs of positive duration. The branch with an arc from c to k comes
  next, and after it the branch with an arc from k to c.
- ["follows", c, a, d] needs jobs that open at a or later and have a lag of at least d to c. With W
  for their work, c starts at a + W + d or later.
- ["precedes", c, b, d] is its mirror image: c ends by b - W - d.
- ["empty", c] closes a branch: the window of c is shorter than its duration, which may be 0.

`replay_delays` decides, in O(n + arcs) a step.
"""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.checker.delays.replay import (
    EMPTY,
    FOLLOWS,
    ORDER,
    PRECEDES,
    replay_delays,
)
from schedproof.checker.evidence import BreachError, Proof, RejectionError
from schedproof.checker.one_machine.proof_tree import (
    STEP_LENGTHS,
    read_step,
    step_breach,
    steps_of,
    target_of,
)
from schedproof.checker.one_machine.replay import NO_JOB, OVERLOAD, Step
from schedproof.checker.reading import (
    fields,
    malformed,
    positions,
    read_extended,
    read_job,
    read_list,
    read_number,
)
from schedproof.checker.reasons import ruled_out, show_time
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import simplest

# Each rule, and the length of its step.
_ARC_STEPS = {
    "order": (ORDER, 3),
    "follows": (FOLLOWS, 4),
    "precedes": (PRECEDES, 4),
    "empty": (EMPTY, 2),
}


def delay_proof_tree(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` by replaying `steps`, as the module's docstring defines them.

    The error of a malformed step waits for any fault ahead of it.
    """
    raw_bound, raw_steps = fields(certificate, "bound", "steps")
    bound, written = read_extended(raw_bound, "bound"), read_list(raw_steps, "steps")
    known, rows, others, unreadable = positions(instance), [], [], None
    try:
        for number, entry in enumerate(written, 1):
            place = f"step {number}"
            step, other = read_any_step(instance, read_list(entry, place), place, known)
            rows.append(step)
            others.append(other)
    except RejectionError as error:
        unreadable = error
    steps, target = steps_of(rows), target_of(instance, bound)
    try:
        taken, unfinished = replay_delays(instance.columns, target, steps, others)
    except BreachError as breach:
        name = read_list(written[breach.other], "steps")[0]
        detail = f"step {breach.other + 1} ({name}): {_in_words(instance, name, breach)}"
        raise RejectionError("proof step", detail) from None
    if unfinished:
        raise unreadable or RejectionError("open branch", f"{unfinished} left after step {taken}")
    if taken < len(written):
        raise malformed(f"step {taken + 1}", "follows the end of the proof")
    leaves = steps.rule.count(OVERLOAD) + steps.rule.count(EMPTY)
    return Proof(bound, ruled_out(bound, taken, leaves))


def read_any_step(
    instance: Instance, step: Sequence[object], place: str, known: dict[str, int]
) -> tuple[Step, int]:
    """Return a step, and the second job of an `order`."""
    name = step[0] if step and isinstance(step[0], str) else ""
    if name in STEP_LENGTHS:
        return read_step(instance, step, place, known), NO_JOB
    if name not in _ARC_STEPS:
        raise malformed(place, f"must begin with one of {', '.join([*STEP_LENGTHS, *_ARC_STEPS])}")
    (rule, length), columns = _ARC_STEPS[name], instance.columns
    job = read_job(read_list(step, place, length)[1], place, known)
    if rule == EMPTY:
        return Step(rule, job, 0, 0, 0), NO_JOB
    if rule == ORDER:
        other = read_job(step[2], place, known)
        if other == job or not (columns.duration[job] and columns.duration[other]):
            raise malformed(place, "must name two different jobs of positive duration")
        return Step(rule, job, 0, 0, 0), other
    time, least = (simplest(read_number(value, place) * columns.scale) for value in step[2:])
    return Step(rule, job, time, least, 0), NO_JOB


def _in_words(instance: Instance, name: object, breach: BreachError) -> str:
    if breach.breach != "no lag":
        return step_breach(instance, breach)
    limit, lag = (show_time(instance, number) for number in breach.numbers)
    which = "closes by" if name == "precedes" else "opens from"
    return (
        f"for job {instance.ids[breach.job]!r}, no job with a lag of {lag} or more {which} {limit}"
    )
