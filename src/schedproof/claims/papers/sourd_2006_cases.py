"""What the claims of Sourd 2006 share.

A certified optimum stands for the truth here: its prices are checked by weak duality alone,
which rests on none of the statements.
"""

from __future__ import annotations

from collections.abc import Iterable

from schedproof.catalog.solving import solve
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.instance import Instance
from schedproof.model.schedule import Piece, Schedule
from schedproof.testing.dice import Dice
from schedproof.testing.families.position import two_machine_case

PAPER = "Sourd 2006"


def is_best(instance: Instance, pieces: Iterable[Piece]) -> bool:
    """Tell whether pieces are feasible and cost the certified optimum."""
    try:
        return schedule_value(instance, Schedule(pieces)) == solve(instance).objective
    except RejectionError:
        return False


def sorted_pairs(dice: Dice) -> Instance:
    """Draw three to six jobs for two machines as the paper has them: positive, steepest first."""
    rows = dice.several(lambda inner: (inner.integer(1, 7), inner.integer(1, 6)), 3, 6)
    return two_machine_case([row[0] for row in rows], sorted(row[1] for row in rows)[::-1])
