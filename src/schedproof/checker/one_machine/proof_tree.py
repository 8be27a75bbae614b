"""Reading a branch-and-bound proof for one machine without preemption.

To prove `bound`, suppose that a schedule beats it. Shifting every job left harms nothing and
gives whole scaled times up to the horizon, so each job has a window from its release to the
least of the horizon, its deadline and the last whole time below bound - tail. The steps narrow
these windows until each branch ends in an overload. Jobs of duration 0 take no part.

Write W(a, b) for the work of the jobs, other than the step's own job c, whose windows lie in
[a, b].

- ["overload", a, b] closes a branch: W(a, b) > 0 and a + W(a, b) > b.
- ["split", c, a, b] needs W(a, b) > 0 and a + W(a, b) + p(c) > b, so c cannot run among those
  jobs. The branch in which c ends by b - W(a, b) comes next, and after it the branch in which
  c starts at a + W(a, b) or later.
- ["after", c, a, b, x] needs release(c) >= a and a + W(a, b) + p(c) > b, so c ends after b and
  follows every job due by b. Given W(x, b) > 0, c starts at x + W(x, b) or later.
- ["before", c, a, b, x] is its mirror image: c ends by x - W(a, x).

`replay` decides, in O(n) a step.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from schedproof.checker.evidence import BreachError, Proof, RejectionError
from schedproof.checker.one_machine.replay import (
    AFTER,
    BEFORE,
    NO_JOB,
    OVERLOAD,
    SPLIT,
    Step,
    Steps,
    Target,
    replay,
)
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
from schedproof.model.numbers import Extended, Infinity, simplest

STEP_LENGTHS = {"overload": 3, "split": 4, "after": 5, "before": 5}
_RULES = {"overload": OVERLOAD, "split": SPLIT, "after": AFTER, "before": BEFORE}


def proof_tree(instance: Instance, certificate: Certificate) -> Proof:
    """Prove `bound` by replaying `steps`, as the module's docstring defines them."""
    raw_bound, raw_steps = fields(certificate, "bound", "steps")
    bound, written = read_extended(raw_bound, "bound"), read_list(raw_steps, "steps")
    steps, unreadable = read_steps(instance, written)
    try:
        taken, unfinished = replay(instance.columns, target_of(instance, bound), steps)
    except BreachError as breach:
        name = next(name for name, rule in _RULES.items() if rule == steps.rule[breach.other])
        detail = f"step {breach.other + 1} ({name}): {step_breach(instance, breach)}"
        raise RejectionError("proof step", detail) from None
    if not unfinished and taken < len(written):
        raise malformed(f"step {taken + 1}", "follows the end of the proof")
    if unfinished:
        raise unreadable or RejectionError("open branch", f"{unfinished} left after step {taken}")
    return Proof(bound, ruled_out(bound, taken, steps.rule.count(OVERLOAD)))


def target_of(instance: Instance, bound: Extended) -> Target:
    if isinstance(bound, Infinity):
        return Target(False, 0)
    return Target(True, ceil(bound * instance.columns.scale))


def read_steps(
    instance: Instance, written: Sequence[object]
) -> tuple[Steps, RejectionError | None]:
    """Read up to the first malformed step, whose error waits for any fault ahead of it."""
    known, rows, unreadable = positions(instance), list[Step](), None
    try:
        for number, step in enumerate(written, 1):
            place = f"step {number}"
            rows.append(read_step(instance, read_list(step, place), place, known))
    except RejectionError as error:
        unreadable = error
    return steps_of(rows), unreadable


def steps_of(rows: Sequence[Step]) -> Steps:
    return Steps(*(zip(*rows, strict=True) if rows else [()] * len(Step._fields)))


def read_step(
    instance: Instance, step: Sequence[object], place: str, known: dict[str, int]
) -> Step:
    rule = step[0] if step else None
    if not isinstance(rule, str) or rule not in STEP_LENGTHS:
        raise malformed(place, f"must begin with one of {', '.join(STEP_LENGTHS)}")
    read_list(step, place, STEP_LENGTHS[rule])
    job = NO_JOB if rule == "overload" else read_job(step[1], place, known)
    if job != NO_JOB and instance.columns.duration[job] == 0:
        raise malformed(place, f"job {instance.ids[job]!r} has duration 0, and fits anywhere")
    written, scale = step[1:] if rule == "overload" else step[2:], instance.columns.scale
    times = [simplest(read_number(time, place) * scale) for time in written]
    return Step(_RULES[rule], job, times[0], times[1], times[-1])


def step_breach(instance: Instance, error: BreachError) -> str:
    """Say why a step does not follow. Its numbers begin with the window in question."""
    start, end, *work = (show_time(instance, number) for number in error.numbers)
    who = "" if error.job == NO_JOB else f"for job {instance.ids[error.job]!r}, "
    what = {
        "room": "the work {} fits in",
        "long enough": "its work fits in",
        "alone": "no other job lies in",
        "opens": "its window opens ahead of",
        "closes": "its window closes beyond",
    }[error.breach]
    return f"{who}{what.format(*work)} [{start}, {end}]"
