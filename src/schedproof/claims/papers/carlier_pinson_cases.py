"""The instances of Carlier and Pinson, and generators of the cases that their statements need."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from schedproof.catalog.solving import solve
from schedproof.claims.cases import example
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import Number, exact, ratio
from schedproof.testing.dice import Dice

PAPER = "Carlier and Pinson 2004"


def on_machines(
    machines: int, rows: Sequence[Sequence[Number]], upper: int | None = None
) -> Instance:
    """Write rows of release, duration, tail and, on a cumulative resource, demand."""
    problem = "cumulative" if len(rows[0]) == 4 else "parallel-rpq" if machines > 1 else "rpq"
    fields = "release duration tail" + " demand" * (problem == "cumulative")
    return example(problem, fields, rows, machines=machines, upper_bound=upper)


TABLE_1 = on_machines(
    2, [(0, 7, 7), (1, 6, 6), (2, 5, 5), (10, 5, 0), (11, 3, 1), (12, 1, 2), (13, 3, 4)]
)
# The figures are missing from our copy. These instances give what the text says of them.
FIGURE_1 = on_machines(
    1, [(4, 6, 20), (0, 8, 25), (9, 4, 30), (15, 5, 9), (20, 8, 14), (21, 8, 16)]
)
FIGURE_4 = on_machines(2, [*[(0, 1, 3)] * 3, (0, 3, 0), *[(3, 1, 0)] * 4])


def nested_family(count: int, machines: int) -> Instance:
    """Proposition 4's first family: each job arrives at the priority of those in process."""
    rows: list[tuple[Number, int, int]] = [(0, 2 * count - 1, 0)]
    for k in range(2, count + 1):
        release, duration, tail = rows[-1]
        rows.append(
            (release + (1 if k <= machines else ratio(k - 1, machines)), duration - 2, tail + 1)
        )
    return on_machines(machines, rows)


def interrupted_family(machines: int, rounds: int) -> Instance:
    """Proposition 4's second family: pairs of urgent jobs keep interrupting m - 1 long ones."""
    period = (machines - 1) * (machines - 2)
    long = [(k, period * rounds + machines - 1, 0) for k in range(machines - 1)]
    urgent = [
        (machines - 1 + k * period, period // 2, (rounds + 1) * period) for k in range(rounds)
    ]
    return on_machines(machines, long + 2 * urgent)


def crowded(fewest: int, most: int, demands: bool = False) -> Callable[[Dice], Instance]:
    """Draw three to six short jobs on so few machines that most of them compete."""

    def draw(dice: Dice) -> Instance:
        machines = dice.integer(fewest, most)

        def job(inner: Dice) -> tuple[int, ...]:
            row = inner.integer(0, 4), inner.integer(1, 5), inner.integer(0, 4)
            return (*row, inner.integer(1, machines)) if demands else row

        return on_machines(machines, dice.several(job, 3, 6))

    return draw


def at_optimum(cases: Callable[[Dice], Instance]) -> Callable[[Dice], Instance]:
    """Give each case its optimum as the upper bound, where adjustments have most to find."""

    def draw(dice: Dice) -> Instance:
        instance = cases(dice)
        return altered(instance, upper_bound=exact(solve(instance).objective))

    return draw
