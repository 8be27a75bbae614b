"""Writing cases briefly, drawing them, and judging a statement against the oracles."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from schedproof.catalog.parts import parts_of
from schedproof.catalog.solving import is_decided, run_solver
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.clock import Clock
from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance, assemble
from schedproof.model.numbers import INFINITY, Extended
from schedproof.model.problems.registry import find_problem
from schedproof.model.schedule import Piece, Schedule
from schedproof.testing.dice import Dice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

SMALL = Shape(min_jobs=1, max_jobs=5)
PLAIN = SMALL._replace(zero_durations=False, fractions=False, negative_tails=False)


def example(
    problem: str,
    fields: str,
    rows: Sequence[Sequence[object]],
    arcs: Sequence[Sequence[object]] = (),
    **settings: object,
) -> Instance:
    """Write an instance as rows of the named fields. The jobs are "1", "2", ..."""
    columns = {name: [row[k] for row in rows] for k, name in enumerate(fields.split())}
    return assemble(problem, columns, arcs, settings)


def drawn(problem: str, shape: Shape = SMALL) -> Callable[[Dice], Instance]:
    return lambda dice: draw_instance(dice, find_problem(problem), shape)


def true_optimum(instance: Instance, oracle: str = "enumeration") -> Extended:
    """Ask an oracle, which rests on none of the statements. +inf means infeasible."""
    answer = run_solver(parts_of(instance.definition).oracles()[oracle], instance, Clock())
    if not is_decided(answer):
        raise UndecidedError(f"the {oracle} oracle gave up")
    return INFINITY if answer.objective is None else answer.objective


def is_optimal(instance: Instance, pieces: Iterable[Piece] | None) -> bool:
    """Tell whether pieces are an optimal schedule, or None is rightly said of an infeasible one."""
    try:
        value = INFINITY if pieces is None else schedule_value(instance, Schedule(pieces))
    except RejectionError:
        return False
    return value == true_optimum(instance)
