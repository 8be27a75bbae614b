"""Position costs: special slopes, costs that fall, and cases that break the printed algorithms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate

from schedproof.model.answer import Answer
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.instance import Instance, assemble
from schedproof.model.numbers import Number, NumberLike, ratio
from schedproof.model.problems.definition import NONNEGATIVE, POSITIVE
from schedproof.model.problems.slots import MAX_CELLS, MAX_HORIZON
from schedproof.model.schedule import Piece, tidy
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.drafts import Draft, DraftJob, Numbers, Shape


def _special_slopes(dice: Dice, draft: Draft) -> None:
    """Often make the slopes symmetric, nearly so or agreeable, and fit the due date to the work."""
    jobs, kind = draft.jobs, dice.integer(0, 5)
    if kind in (3, 4):
        for job in jobs:
            job.late = job.early if kind == 3 else max(0, (job.early or 0) - dice.integer(0, 1))
    elif kind == 5:
        falling = sorted((job.late or 0 for job in jobs), reverse=True)
        for job, late in zip(sorted(jobs, key=lambda job: job.early or 0), falling, strict=True):
            job.late = late
    if one_in(dice, 2):
        draft.due = sum(job.duration or 0 for job in jobs) * dice.integer(0, 6) // 5


def _fit_into_slots(dice: Dice, draft: Draft) -> None:
    """Keep the times within the limits, whatever the size of the costs, and reshape the costs."""
    jobs, numbers = draft.jobs, draft.numbers
    horizon = min(MAX_HORIZON, MAX_CELLS // max(1, len(jobs)))
    longest = max(1, min(numbers.largest, horizon // max(1, 2 * len(jobs))))
    latest = max(1, min(numbers.latest, horizon // 10))
    for job in jobs:
        if (job.duration or 0) > longest:
            job.duration = dice.integer(1, longest)
        if job.release > latest:
            job.release = dice.integer(0, latest)
        earliest = job.release + (job.duration or 0)
        if job.deadline is not None and not earliest <= job.deadline <= earliest + 2 * latest:
            job.deadline = earliest + dice.integer(0, 2 * latest)
        job.cost = _any_cost(dice, numbers, latest, job.deadline is not None, len(jobs) > 12)
    if jobs and one_in(dice, 3):
        _crowd(dice, jobs, draft.machines or 1)


def _any_cost(
    dice: Dice, numbers: Numbers, latest: int, may_fall: bool, whole_slopes: bool
) -> PiecewiseLinear:
    """Draw a constant, a line, a V or a zigzag, with breakpoints inside slots if fractions may be.

    Many different denominators would make a large instance slow, so that has whole slopes.
    """
    parts = numbers.denominator
    time, value = ratio(dice.integer(0, latest * parts), parts), numbers.time(dice, NONNEGATIVE)
    points = [(time, -value if numbers.shape.negative_tails and one_in(dice, 4) else value)]
    signs = list(pick(dice, [(1,), (-1, 1), (-1, 1), (), (-1,), (1, -1), (1, -1, 1), (-1, 1, -1)]))
    if signs and signs[-1] < 0 and not may_fall:
        signs.append(dice.integer(0, 1))
    for sign in signs:
        length = ratio(dice.integer(1, max(1, latest * parts // 2)), parts)
        rise = numbers.draw(dice, NONNEGATIVE, 0, numbers.largest) * (length if whole_slopes else 1)
        points.append((points[-1][0] + length, points[-1][1] + sign * rise))
    return PiecewiseLinear(points)


def _crowd(dice: Dice, jobs: Sequence[DraftJob], machines: int) -> None:
    """Move the deadlines to the ends of one schedule, and often one of them a slot earlier."""
    free: list[Number] = [0] * machines
    for job in sorted(jobs, key=lambda job: job.release):
        machine = free.index(min(free))
        job.deadline = free[machine] = max(free[machine], job.release) + (job.duration or 0)
    if one_in(dice, 2):
        job = pick(dice, jobs)
        job.deadline = (job.deadline or 0) - 1


def due_date_case(
    duration: Sequence[NumberLike],
    early: Sequence[NumberLike],
    late: Sequence[NumberLike],
    due: NumberLike,
) -> Instance:
    return Instance.from_columns(
        "common-due-date", duration=duration, early=early, late=late, due=due
    )


def two_machine_case(duration: Sequence[NumberLike], weight: Sequence[NumberLike]) -> Instance:
    return Instance.from_columns("two-machine-position", duration=duration, weight=weight)


def exponential_family(count: int) -> Instance:
    """Return p_k = 8^k and w_k = 2^-k, for which the paper's f_n has 2^(n-1) - 1 pieces."""
    ranks = range(1, count + 1)
    return two_machine_case([8**rank for rank in ranks], [ratio(1, 2**rank) for rank in ranks])


def _few_slopes(problem: str, *slopes: str) -> Callable[[Dice, Shape], Instance]:
    """Aim at ties and at slopes of 0, which the paper assumes away."""

    def draw(dice: Dice, shape: Shape) -> Instance:
        numbers, steepest = Numbers(dice, shape), min(2, shape.max_value)
        rows = dice.several(
            lambda inner: [
                numbers.length(inner, POSITIVE),
                *(inner.integer(0, steepest) for _ in slopes),
            ],
            shape.min_jobs,
            shape.max_jobs,
        )
        names = enumerate(("duration", *slopes))
        fields = {name: [row[column] for row in rows] for column, name in names}
        due = numbers.time(dice, NONNEGATIVE) if "late" in slopes else None
        return assemble(problem, fields, (), {"due": due})

    return draw


def _halves(dice: Dice, count: int) -> tuple[Instance, Answer]:
    """With symmetric slopes and room enough, half of each job lies on each side of the due date."""
    halves = [dice.integer(1, 25) for _ in range(count)]
    slopes = sorted((dice.integer(1, 10 * count) for _ in range(count)), reverse=True)
    due, reach = sum(halves) + dice.integer(0, 50), [0, *accumulate(halves)]
    spans = list(zip(map(str, range(1, count + 1)), reach, reach[1:], strict=False))
    pieces = [Piece(name, 0, due - far, due - near) for name, near, far in spans]
    pieces += [Piece(name, 0, due + near, due + far) for name, near, far in spans]
    cost = sum(slope * (b**2 - a**2) for slope, (_, a, b) in zip(slopes, spans, strict=True))
    instance = due_date_case([2 * half for half in halves], slopes, slopes, due)
    return instance, Answer("optimal", cost, tidy(pieces))


ADAPTERS = {"common-due-date": _special_slopes, "slotted-position": _fit_into_slots}

AIMED = {
    "common-due-date": [_few_slopes("common-due-date", "early", "late")],
    "two-machine-position": [_few_slopes("two-machine-position", "weight")],
}

KNOWN = {"common-due-date": {"halves": _halves}}

HARD = {
    "linear-position": [
        Instance.from_columns("linear-position", duration=[1, 1], weight=[1, 2]),
        Instance.from_columns("linear-position", duration=[2, 1], release=[0, 1], weight=[1, 3]),
    ],
    "common-due-date": [
        due_date_case([1], [2], [1], 1),
        due_date_case([1, 1], [0, 1], [2, 1], 2),
        due_date_case([1, 1], [2, 0], [2, 1], 2),
        due_date_case([1, 2], [2, 1], [2, 1], 1),
        due_date_case([2, 1], [1, 1], [1, 1], "1/2"),
        due_date_case([2, 4], [1, 0], [1, 1], "3/2"),
        due_date_case([1, 1], [1, 3], [2, 3], "1/2"),
    ],
    "two-machine-position": [
        two_machine_case([1, 2], [4, 1]),
        two_machine_case([1, 1, 1], [3, 2, 1]),
        two_machine_case([1, 2, 1], [3, 2, 1]),
        two_machine_case([1, 1, 4], [4, 3, 2]),
        two_machine_case([2, 2, 2, 2], [1, 1, 1, 1]),
        two_machine_case([2, 1, 3, 7, 3], [2, 2, 1, 1, 1]),
    ],
    "slotted-position": [
        Instance.from_columns(
            "slotted-position", duration=[2], cost=[[(0, 0), (1, 1)]], machines=2
        ),
        Instance.from_columns("slotted-position", duration=[1], cost=[[(0, 1), (1, 0), (2, 1)]]),
    ],
}
