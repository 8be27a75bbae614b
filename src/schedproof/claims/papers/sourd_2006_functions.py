"""Sourd 2006, section 4.3: the functions f_k of the dynamic program, written out piece by piece."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from schedproof.claims.papers.sourd_2006_cases import PAPER, sorted_pairs
from schedproof.claims.record import Claim, Erratum
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.reference.position.compact_costs import CompactCosts, Stage
from schedproof.reference.position.linear import linear_cost
from schedproof.reference.position.two_machines import dominant_pieces
from schedproof.testing.dice import Dice
from schedproof.testing.families.position import exponential_family, two_machine_case


class _Segment(NamedTuple):
    """From `start` to `end`, the derivative is intercept + curvature * t."""

    start: Number
    end: Number
    intercept: Number
    curvature: Number

    def at(self, time: Number) -> Number:
        return self.intercept + self.curvature * time


def encoded(instance: Instance) -> CompactCosts:
    """Encode the jobs of an instance that is already in the paper's order."""
    return CompactCosts((job.duration, job.weight) for job in instance.jobs)


def _segments(stages: Sequence[Stage]) -> list[_Segment]:
    """Unfold the last derivative on [0, T_k] by (28) and (31), joining what lies on one line."""
    segments: list[_Segment] = []
    for stage in stages[1:]:
        parts = [_Segment(stage.left, stage.right, stage.inner_slope(0), 2 * stage.weight)]
        for on_right, low, high in ((False, 0, stage.left), (True, stage.right, stage.limit)):
            sign, offset, lift = stage.outer_part(on_right)
            for start, end, intercept, curvature in segments:
                first, last = sorted((sign * start + offset, sign * end + offset))
                moved = sign * intercept - curvature * offset + lift
                parts.append(_Segment(max(first, low), min(last, high), moved, curvature))
        segments = []
        for part in sorted(part for part in parts if part.start < part.end):
            joins = bool(segments) and segments[-1][2:] == part[2:]
            segments.append(part._replace(start=segments.pop().start) if joins else part)
    return segments


def _value(instance: Instance, costs: CompactCosts, count: int, time: Number) -> Number:
    """Return f_count(time) as the cost of the schedule that (26) and (29) give."""
    second = costs.second_machine(count, time)
    return linear_cost(instance, dominant_pieces(instance.jobs[:count], second, swap=False))


def _second_function(instance: Instance) -> bool:
    (p, w), (q, v) = ((job.duration, job.weight) for job in instance.jobs[:2])
    costs = encoded(instance)
    return costs.stages[1].limit == min(p, q) and all(
        2 * _value(instance, costs, 2, t) - w * p**2
        == (v * q**2 if t >= min(p, q) else v * (2 * t**2 - 2 * t * (p + q) + 2 * p * q + q**2))
        for t in (ratio(third, 3) for third in range(int(3 * (p + q))))
    )


def _recursion_solves_the_program(instance: Instance) -> bool:
    """Test f_n inside one of its pieces, or past them all."""
    from schedproof.oracles.modelling.quadratic import minimum
    from schedproof.oracles.position.two_machines import stopped_program

    costs, work = encoded(instance), sum(instance.columns.duration)
    times = [*(ratio(part.start + part.end, 2) for part in _segments(costs.stages)), work]
    time = times[work % len(times)]
    program = stopped_program(instance, instance.jobs, time)
    return program.cost(minimum(program, Clock())) == _value(instance, costs, len(instance), time)


def _has_its_shape(instance: Instance) -> bool:
    """The pieces must tile [0, T_n] and add up to the values of f_n, and then show its shape."""
    costs, count = encoded(instance), len(instance)
    last, segments = costs.stages[-1], _segments(costs.stages)
    slopes = [part.at(time) for part in segments for time in (part.start, part.end)]
    return (
        [0, *(part.end for part in segments)] == [*(part.start for part in segments), last.limit]
        and all(
            _value(instance, costs, count, part.end) - _value(instance, costs, count, part.start)
            == (part.end - part.start) * part.at(ratio(part.start + part.end, 2))
            for part in segments
        )
        and [*slopes, 0] == sorted([*slopes, 0])
        and slopes[0] <= -last.weight * last.work
        and 2 * last.limit <= last.work
        and {part.curvature for part in segments} <= {2 * job.weight for job in instance.jobs[1:]}
    )


def _is_smooth(instance: Instance) -> bool:
    pairs = pairwise(_segments(encoded(instance).stages))
    return all(first.at(first.end) == second.at(first.end) for first, second in pairs)


def _sides_match_the_pieces(instance: Instance) -> bool:
    costs, last = encoded(instance), len(instance) - 1
    return all(
        costs.slope(last, first.end, from_left=True)
        == first.at(first.end)
        <= second.at(first.end)
        == costs.slope(last, first.end, from_left=False)
        for first, second in pairwise([*_segments(costs.stages), _Segment(0, 0, 0, 0)])
    )


def _free_starts(instance: Instance) -> list[tuple[Number, Stage, Stage]]:
    """Return s* for each k from 3 on, with f_(k-1) and f_k."""
    costs = encoded(instance)
    return [
        (costs.root(index, 0, stage.weight * stage.duration), earlier, stage)
        for index, (earlier, stage) in enumerate(pairwise(costs.stages[1:]), 1)
    ]


def _start_is_in_range(instance: Instance, strictly: bool = False) -> bool:
    return all(
        0 <= start <= earlier.limit and not (strictly and start == earlier.limit)
        for start, earlier, _ in _free_starts(instance)
    )


def _starts_are_in_order(instance: Instance, strictly: bool = False) -> bool | None:
    """Judge s-bar as the equation gives it, which needs a slope below all the earlier ones."""
    costs = encoded(instance)
    leads = [
        start - costs.root(index, stage.weight, stage.weight * earlier.work)
        for index, (start, earlier, stage) in enumerate(_free_starts(instance), 1)
        if stage.shifted and stage.weight < earlier.weight
    ]
    return all(lead > 0 if strictly else lead >= 0 for lead in leads) if leads else None


def _short_last(dice: Dice) -> Instance:
    """Draw instances that often end in the first case, with a short job flatter than the rest."""
    jobs = sorted_pairs(dice).jobs
    duration = [3 * job.duration + index for index, job in enumerate(jobs)]
    return two_machine_case([*duration, 1], [*(job.weight + 1 for job in jobs), 1])


_KINKED = two_machine_case([1, 2, 1], [3, 2, 1])

CLAIMS = (
    Claim(
        "sourd/second-function",
        PAPER,
        "Section 4.3",
        "f_2 is the stated quadratic up to T_2 = min(p_1, p_2), and constant from there.",
        _second_function,
        sorted_pairs,
    ),
    Claim(
        "sourd/recursion",
        PAPER,
        "Section 4.3, (26) to (31)",
        "The recursion gives f_k(t), the optimum of the quadratic program QP_k(t).",
        _recursion_solves_the_program,
        sorted_pairs,
    ),
    Claim(
        "sourd/shape",
        PAPER,
        "Section 4.3, properties 1 to 3",
        "f_k is convex, piecewise quadratic and never rises. Its slope at 0 is at most -w_k P_k, "
        "and its second derivative is one of 2 w_2 to 2 w_k up to T_k <= P_k / 2.",
        _has_its_shape,
        sorted_pairs,
    ),
    Claim(
        "sourd/shape-continuity",
        PAPER,
        "Section 4.3, property 2",
        "The derivative of f_k is continuous on [0, T_k).",
        _sides_match_the_pieces,
        sorted_pairs,
        Erratum(
            _is_smooth,
            _KINKED,
            "It can jump upwards: here f_3' goes from -3 to -2 at t = 1, with T_3 = 2. So every "
            "derivative needs a side, and a reflection turns the side over.",
        ),
    ),
    Claim(
        "sourd/free-start",
        PAPER,
        "Section 4.3",
        "The best start s* of an uninterrupted job k is below T_(k-1).",
        _start_is_in_range,
        sorted_pairs,
        Erratum(
            lambda instance: _start_is_in_range(instance, strictly=True),
            _KINKED,
            "It can equal T_(k-1), where the derivative jumps to 0. Here s* = T_2 = 1.",
        ),
    ),
    Claim(
        "sourd/start-order",
        PAPER,
        "Section 4.3, after (25)",
        "In the first case, s-bar is below s*.",
        _starts_are_in_order,
        _short_last,
        Erratum(
            lambda instance: _starts_are_in_order(instance, strictly=True),
            two_machine_case([1, 3, 1], [3, 2, 1]),
            "The two can be equal, at a jump of the derivative. Here both are 1.",
        ),
    ),
    Claim(
        "sourd/exponential-family",
        PAPER,
        "Section 4.4",
        "f_k can have exponentially many pieces. With p_k = 8^k and w_k = 2^-k, it has exactly "
        "2^(k-1) - 1 on [0, T_k].",
        lambda case: len(_segments(encoded(case).stages)) == 2 ** (len(case) - 1) - 1,
        lambda dice: exponential_family(dice.integer(2, 11)),
    ),
)
