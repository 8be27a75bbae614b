"""Rule A, which replaces Carlier and Pinson's 4.2.

The window is [a, makespan - b]. A job's window work is (p - (a - r)+ - (b - q)+)+.
"""

from __future__ import annotations

import z3

from schedproof.proofs.obligations.record import Obligation, Step, least, overlap


def _rule_a(wrong: bool) -> Step:
    """A job that cannot end inside the window overlaps it by at most available / demand.

    `available` is what the other jobs' window work leaves. Wrong: the head rises by the whole
    excess, undivided by the demand.
    """
    opening, closing, capacity, others = z3.Reals("opening closing capacity others")
    release, start, length, demand = z3.Reals("release start length demand")
    available = capacity * (closing - opening) - others
    excess = demand * (closing - release) - available
    return Step(
        [
            demand >= 1,
            length > 0,
            opening <= release,
            release < closing,
            release <= start,
            demand * overlap(start, start + length, opening, closing) <= available,
            demand * least(length, closing - release) > available,
        ],
        [start >= (release + excess if wrong else closing - available / demand), start > release],
    )


OBLIGATIONS = (Obligation("rule-a", _rule_a),)
