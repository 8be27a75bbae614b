"""The set bound of one machine, and the certificates that rest on it."""

from __future__ import annotations

import z3

from schedproof.proofs.obligations.record import Obligation, Step, most


def _pieces(wrong: bool) -> Step:
    """The work done on a set never exceeds the time from its first release to its latest end.

    That holds with no piece, and after one more. Wrong: a piece may overlap the one before.
    """
    opening, clock, done, start, end = z3.Reals("opening clock done start end")
    so_far = z3.Or(z3.And(done == 0, clock == opening), opening + done <= clock)
    return Step(
        [so_far, start >= opening, end >= start, wrong or start >= clock],
        [opening + done + (end - start) <= end],
    )


def _tails(wrong: bool) -> Step:
    """The makespan reaches first release + work + smallest tail. Wrong: plus any job's tail."""
    opening, work, last_end, last_tail, least_tail, any_tail, makespan = z3.Reals(
        "opening work last_end last_tail least_tail any_tail makespan"
    )
    return Step(
        [
            opening + work <= last_end,
            least_tail <= last_tail,
            least_tail <= any_tail,
            last_end + last_tail <= makespan,
        ],
        [opening + work + (any_tail if wrong else least_tail) <= makespan],
    )


def _urgent(wrong: bool) -> Step:
    """An urgent job that ends at `closing` or later misses its deadline or reaches the bound.

    Wrong: a deadline equal to `closing` makes a job urgent.
    """
    closing, bound, tail, deadline, end = z3.Reals("closing bound tail deadline end")
    room, slack = bound - closing - tail, deadline - closing
    return Step(
        [z3.Or(room <= 0, slack <= 0 if wrong else slack < 0), end >= closing],
        [z3.Or(end > deadline, end + tail >= bound)],
    )


def _along_arcs(wrong: bool) -> Step:
    """A schedule obeys the releases, deadlines and tails that are pushed along an arc.

    Wrong: a tail grows by the duration of the predecessor.
    """
    start, end, length, release, tail = z3.Reals("start end length release tail")
    next_start, next_end, next_length = z3.Reals("next_start next_end next_length")
    next_release, next_tail, next_deadline, makespan = z3.Reals(
        "next_release next_tail next_deadline makespan"
    )
    return Step(
        [
            release <= start,
            start + length <= end,
            end + tail <= makespan,
            most(end, next_release) <= next_start,
            next_start + next_length <= next_end,
            next_end <= next_deadline,
            next_end + next_tail <= makespan,
        ],
        [
            most(next_release, release + length) <= next_start,
            end <= next_deadline - next_length,
            end + most(tail, next_tail + (length if wrong else next_length)) <= makespan,
        ],
    )


def _split(wrong: bool) -> Step:
    """A job that does not fit in a window beside a set runs before the whole set or after it.

    The set spans [first, last]. Wrong: it is enough that the job would fill the window exactly.
    """
    opening, closing, work, first, last, start, length = z3.Reals(
        "opening closing work first last start length"
    )
    among = z3.And(first <= start, start + length <= last, first + work + length <= last)
    load = opening + work + length
    return Step(
        [
            opening <= first,
            first + work <= last,
            last <= closing,
            z3.Or(start + length <= first, among, last <= start),
            load >= closing if wrong else load > closing,
        ],
        [z3.Or(start + length <= closing - work, start >= opening + work)],
    )


def _after(wrong: bool) -> Step:
    """Such a job, if released within the window, starts after any job that is due by its end.

    Wrong: it may be released earlier.
    """
    opening, closing, work, start, length, other_start, other_end = z3.Reals(
        "opening closing work start length other_start other_end"
    )
    inside = z3.And(start >= opening, start + length <= closing)
    return Step(
        [
            z3.Implies(inside, opening + work + length <= closing),  # the set bound
            opening + work + length > closing,
            wrong or start >= opening,
            other_start < other_end,
            other_end <= closing,
            z3.Or(start + length <= other_start, other_end <= start),
        ],
        [other_end <= start],
    )


OBLIGATIONS = (
    Obligation("set-bound-pieces", _pieces),
    Obligation("set-bound-tails", _tails),
    Obligation("set-bound-urgent", _urgent),
    Obligation("set-bound-arcs", _along_arcs),
    Obligation("proof-tree-split", _split),
    Obligation("proof-tree-after", _after),
)
