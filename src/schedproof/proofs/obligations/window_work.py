"""The window-work bound on several machines, and rule A, which replaces Carlier and Pinson's 4.2.

The window is [a, makespan - b]. A job's window work is (p - (a - r)+ - (b - q)+)+.
"""

from __future__ import annotations

import z3

from schedproof.oracles.modelling.z3_tools import Term
from schedproof.proofs.obligations.record import Obligation, Step, least, most, overlap


def _outside_limit(release: Term, clock: Term, opening: Term, closing: Term) -> Term:
    """The most that a job can do outside the window between its release and the clock."""
    return most(0, least(clock, opening) - release) + most(0, clock - closing)


def _pieces(wrong: bool) -> Step:
    """A job's work outside the window stays within that limit, with no piece and after one more.

    Wrong: the job may run on two machines at once.
    """
    release, opening, closing, clock, outside, start, end = z3.Reals(
        "release opening closing clock outside start end"
    )
    so_far = z3.Or(
        z3.And(outside == 0, clock == release),
        outside <= _outside_limit(release, clock, opening, closing),
    )
    added = end - start - overlap(start, end, opening, closing)
    return Step(
        [so_far, release <= clock, release <= start, start <= end, wrong or clock <= start],
        [outside + added <= _outside_limit(release, end, opening, closing)],
    )


def _job(wrong: bool) -> Step:
    """A finished job has done its window work inside the window. Wrong: a head costs it nothing."""
    release, length, tail, end, inside = z3.Reals("release length tail end inside")
    a, b, makespan = z3.Reals("a b makespan")
    ahead = 0 if wrong else most(0, a - release)
    return Step(
        [
            inside >= 0,
            length - inside <= _outside_limit(release, end, a, makespan - b),
            end + tail <= makespan,
        ],
        [inside >= most(0, length - ahead - most(0, b - tail))],
    )


def _capacity(wrong: bool) -> Step:
    """A window holds at most its length times the capacity, after one more stretch of even load.

    Wrong: the load may pass the capacity by one.
    """
    capacity, load, length, held, stretch = z3.Reals("capacity load length held stretch")
    return Step(
        [held <= capacity * length, stretch >= 0, load <= capacity + int(wrong)],
        [held + load * stretch <= capacity * (length + stretch)],
    )


def _bound(wrong: bool) -> Step:
    """If the window work W is positive, the makespan is at least a + b + W / m. Wrong: or zero."""
    a, b, work, capacity, makespan = z3.Reals("a b work capacity makespan")
    return Step(
        [
            capacity > 0,
            work >= 0 if wrong else work > 0,
            work <= capacity * most(0, makespan - b - a),
        ],
        [a + b + work / capacity <= makespan],
    )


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


OBLIGATIONS = (
    Obligation("window-work-pieces", _pieces),
    Obligation("window-work-job", _job),
    Obligation("window-work-capacity", _capacity),
    Obligation("window-work-bound", _bound),
    Obligation("rule-a", _rule_a),
)
