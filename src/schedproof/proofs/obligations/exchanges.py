"""The exchanges behind Jackson's rule, Lawler's rule and largest slope first."""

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


def _jackson_slices(wrong: bool) -> Step:
    """A waiting job of larger tail may trade a later slice for the running job's, at no cost.

    Both keep their releases. Wrong: the job that waits has the smaller tail.
    """
    early, late, width, makespan = z3.Reals("early late width makespan")
    release, end, tail = z3.Reals("release end tail")
    urgent_release, urgent_rest, urgent_tail = z3.Reals("urgent_release urgent_rest urgent_tail")
    # `urgent_rest` is where the urgent job's other slices end.
    return Step(
        [
            width > 0,
            early + width <= late,
            release <= early,
            urgent_release <= early,
            urgent_tail <= tail if wrong else urgent_tail >= tail,
            end >= early + width,
            end + tail <= makespan,
            most(urgent_rest, late + width) + urgent_tail <= makespan,
        ],
        [
            release <= late,
            most(end, late + width) + tail <= makespan,
            most(urgent_rest, early + width) + urgent_tail <= makespan,
        ],
    )


def _lawler_idling(wrong: bool) -> Step:
    """Closing the idle time ahead of one more job raises no cost. Wrong: costs may decrease."""
    cost = z3.Function("cost", z3.RealSort(), z3.RealSort())
    packed, previous_end, start, length = z3.Reals("packed previous_end start length")
    new_end, end = packed + length, start + length
    return Step(
        [
            packed <= previous_end,
            previous_end <= start,
            wrong or z3.Implies(new_end <= end, cost(new_end) <= cost(end)),
        ],
        [new_end <= end, cost(new_end) <= cost(end)],
    )


def _lawler_costs(wrong: bool) -> Step:
    """Moving the job that is cheapest at the end to the end raises no cost above the maximum.

    The costs are arbitrary functions. Wrong: they may decrease.
    """
    chosen, last, other = (
        z3.Function(name, z3.RealSort(), z3.RealSort()) for name in ("chosen", "last", "other")
    )
    total, length, chosen_end, end, maximum = z3.Reals("total length chosen_end end maximum")
    moved = z3.If(end > chosen_end, end - length, end)
    return Step(
        [
            length >= 0,
            wrong or z3.Implies(moved <= end, other(moved) <= other(end)),
            chosen(total) <= last(total),
            last(total) <= maximum,
            other(end) <= maximum,
        ],
        [chosen(total) <= maximum, other(moved) <= maximum],
    )


def _lawler_arcs(wrong: bool) -> Step:
    """Moving a job with no successor to the last place keeps every arc. Wrong: it may have one."""
    count, chosen, before, after = z3.Ints("count chosen before after")

    def moved(place: Term) -> Term:
        return z3.If(place == chosen, count - 1, z3.If(place > chosen, place - 1, place))

    places = [z3.And(place >= 0, place < count) for place in (chosen, before, after)]
    return Step(
        [*places, before < after, wrong or before != chosen], [moved(before) < moved(after)]
    )


def _smallest_tail(wrong: bool) -> Step:
    """With tails and deadlines, Lawler's choice is the smallest tail among the jobs still on time.

    A late job costs `late`, which is above any cost on time. Wrong: a deadline equal to the time
    does not count as on time, as in appendix A.3.1.
    """
    time, tail, deadline, other_tail, other_deadline, late = z3.Reals(
        "time tail deadline other_tail other_deadline late"
    )
    competes = other_deadline > time if wrong else other_deadline >= time
    other_cost = z3.If(time <= other_deadline, time + other_tail, late)
    return Step(
        [deadline >= time, z3.Implies(competes, tail <= other_tail), late > time + tail],
        [z3.If(time <= deadline, time + tail, late) <= other_cost],
    )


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
    Obligation("jackson-slices", _jackson_slices),
    Obligation("lawler-idling", _lawler_idling),
    Obligation("lawler-costs", _lawler_costs),
    Obligation("lawler-arcs", _lawler_arcs),
    Obligation("lawler-smallest-tail", _smallest_tail),
    Obligation("largest-slope-slices", _largest_slope),
    Obligation("largest-slope-idling", _no_idling),
)
