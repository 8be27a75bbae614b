"""The bounds of the search, and why each was raised.

A literal packs a bound into one integer, level * unit + view, so that two of one view compare as
their levels do. `low` holds each view's strongest literal. An entry of the trail is one rise.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.workspace import Workspace

ALWAYS = 0  # the literal that the constant 0 is at least 0

# A reason is KINDS * place + kind, where the place is in the arcs, the nogoods or `reasons`.
DECISION, ARC, LEARNED, DERIVED = range(4)
KINDS = 4

# The checker's rules, and a record in `reasons`: its number of premises, a rule as its kind,
# number, task, opening and closing, and then the premises.
CYCLE, LINEAR, TIMETABLE, ENERGY = range(4)
SIZE, RULE, PREMISES = 0, 1, 6
RULE_WORDS = PREMISES - RULE

MOST_PUSHES = 16  # in one run of a propagator, so that room for its reasons can be kept


@dataclass(slots=True, kw_only=True)
class Trail(Workspace):
    """The first group of arrays is by view, the second by entry, and the third by depth.

    Attributes:
        given: The bounds that the checker starts from.
        latest: The view's last entry, or -1. `previous` is the entry before that one.
        old: The literal that the entry replaced.
        depth_of: The number of decisions in force when the entry was made.
        failed: The literal that could not be set, for `failure`, if `is_failed`.
        ticks: The work done so far, in rounds of an inner loop.
    """

    shift: int
    mask: int
    unit: int
    low: Ints
    given: Ints
    latest: Ints
    literal: Ints = field(default_factory=list)
    old: Ints = field(default_factory=list)
    previous: Ints = field(default_factory=list)
    depth_of: Ints = field(default_factory=list)
    reason: Ints = field(default_factory=list)
    entries_before: Ints = field(default_factory=list)
    reasons_before: Ints = field(default_factory=list)
    reasons: Ints = field(default_factory=list)
    size: int = 0
    room: int = 0
    depth: int = 0
    reasons_size: int = 0
    reasons_room: int = 0
    is_failed: int = 0
    failed: int = 0
    failure: int = 0
    ticks: int = 0


def new_trail(levels: list[int]) -> Trail:
    shift = (len(levels) - 1).bit_length()
    low = [(level << shift) + view for view, level in enumerate(levels)]
    latest, unit = [-1] * len(low), 2**shift
    return Trail(shift=shift, mask=unit - 1, unit=unit, low=low, given=low[:], latest=latest)


@kernel(inline=True)
def literal_of(trail: Trail, view: int, level: int) -> int:
    return level * trail.unit + view


@kernel(inline=True)
def level_of(trail: Trail, view: int) -> int:
    return trail.low[view] >> trail.shift


@kernel(inline=True)
def holds(trail: Trail, literal: int) -> bool:
    return trail.low[literal & trail.mask] >= literal


@kernel(inline=True)
def negation(trail: Trail, literal: int) -> int:
    """Return the literal of the opposite view, at 1 - level."""
    view = literal & trail.mask
    return trail.unit - literal + view + (view ^ 1)


@kernel(inline=True)
def first_entry(trail: Trail, literal: int) -> int:
    """Return the entry that made a true literal hold, or -1 if it held before all."""
    entry = trail.latest[literal & trail.mask]
    while entry >= 0 and trail.old[entry] >= literal:
        entry = trail.previous[entry]
    return entry


@kernel
def assign(trail: Trail, literal: int, reason: int) -> bool:
    """Make a literal hold. If it is false, note the conflict and return False."""
    view = literal & trail.mask
    old = trail.low[view]
    if old >= literal:
        return True
    if holds(trail, negation(trail, literal)):
        trail.is_failed, trail.failed, trail.failure = 1, literal, reason
        return False
    entry = trail.size
    trail.literal[entry], trail.old[entry], trail.previous[entry] = literal, old, trail.latest[view]
    trail.depth_of[entry], trail.reason[entry] = trail.depth, reason
    trail.low[view], trail.latest[view], trail.size = literal, entry, entry + 1
    return True


@kernel
def decide(trail: Trail, literal: int) -> None:
    trail.entries_before[trail.depth] = trail.size
    trail.reasons_before[trail.depth] = trail.reasons_size
    trail.depth += 1
    assign(trail, literal, DECISION)


@kernel
def begin_reason(
    trail: Trail, kind: int, number: int, task: int, opening: int, closing: int
) -> None:
    """Open a record for a use of a rule. `add_premise` fills it, and `conclude` closes it."""
    reasons, rule = trail.reasons, trail.reasons_size + RULE
    reasons[trail.reasons_size + SIZE] = 0
    reasons[rule], reasons[rule + 1], reasons[rule + 2] = kind, number, task
    reasons[rule + 3], reasons[rule + 4] = opening, closing


@kernel(inline=True)
def add_premise(trail: Trail, literal: int) -> None:
    if literal > trail.given[literal & trail.mask]:
        at = trail.reasons_size
        trail.reasons[at + PREMISES + trail.reasons[at + SIZE]] = literal
        trail.reasons[at + SIZE] += 1


@kernel
def conclude(trail: Trail, literal: int) -> bool:
    """Assign what the open record implies. The negation of ALWAYS makes it a conflict."""
    at = trail.reasons_size
    trail.reasons_size += PREMISES + trail.reasons[at + SIZE]
    return assign(trail, literal, KINDS * at + DERIVED)
