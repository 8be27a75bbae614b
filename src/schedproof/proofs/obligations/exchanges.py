"""The exchanges behind Jackson's rule and largest slope first."""

from __future__ import annotations

import z3

from schedproof.oracles.modelling.z3_tools import Term
from schedproof.proofs.obligations.record import Obligation, Step, most


def _jackson_neighbours(wrong: bool) -> Step:
    """Of two released neighbours, the larger tail may go first. Wrong: the shorter job may."""
    time, length, tail, next_length, next_tail = z3.Reals("time length tail next_length next_tail")
    end = time + length + next_length
    before = most(time + length + tail, end + next_tail)
    after = most(time + next_length + next_tail, end + tail)
    rule = next_length <= length if wrong else next_tail >= tail
    return Step([length >= 0, next_length >= 0, rule], [after <= before])


def _largest_slope(wrong: bool) -> Step:
    """Giving the earlier of two equal slices to the larger slope lowers the cost.

    The change is width * (slope - steeper) * (late - early). Wrong: it lacks the width, as printed.
    """
    early, late, width, slope, steeper = z3.Reals("early late width slope steeper")

    def integral(start: Term) -> Term:
        return ((start + width) * (start + width) - start * start) / 2

    before = slope * integral(early) + steeper * integral(late)
    after = steeper * integral(early) + slope * integral(late)
    change = (1 if wrong else width) * (slope - steeper) * (late - early)
    return Step(
        [width > 0, early + width <= late, steeper > slope],
        [after - before == change, after < before],
    )


def _no_idling(wrong: bool) -> Step:
    """Moving a slice into earlier idle time does not raise its cost. Wrong: for any slope."""
    early, late, width, slope = z3.Reals("early late width slope")
    before, after = (slope * width * (start + width / 2) for start in (late, early))
    return Step([width > 0, early <= late, wrong or slope >= 0], [after <= before])


OBLIGATIONS = (
    Obligation("jackson-neighbours", _jackson_neighbours),
    Obligation("largest-slope-slices", _largest_slope),
    Obligation("largest-slope-idling", _no_idling),
)
