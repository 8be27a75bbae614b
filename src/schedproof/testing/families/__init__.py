"""What a family of problems adds to the generic generator.

Each module has `ADAPTERS`: by problem name, a function of dice and a draft that changes the draft
to meet conditions that the domains cannot state, or to aim at hard shapes. It may also have these,
each by problem name:

- `HARD`: instances on which some solver has failed, which an audit tries first. One that is meant
  for `--expect windows` has its `upper_bound`.
- `AIMED`: generators aimed at known faults. Each takes dice and a `Shape`, and obeys the shape.
- `KNOWN`: by family name, a function of dice and a rough job count that returns an instance and
  its answer, known by construction. `generate --family` offers them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from schedproof.loading import modules
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.problems.definition import Problem

if TYPE_CHECKING:
    from schedproof.testing.dice import Dice
    from schedproof.testing.drafts import Shape

Generator: TypeAlias = "Callable[[Dice, Shape], Instance]"
Construction: TypeAlias = "Callable[[Dice, int], tuple[Instance, Answer]]"


def hard_instances(problem: Problem) -> list[Instance]:
    tables = (getattr(family, "HARD", {}) for family in modules(__name__))
    return [instance for table in tables for instance in table.get(problem.name, ())]


def aimed_generators(problem: Problem) -> list[Generator]:
    tables = (getattr(family, "AIMED", {}) for family in modules(__name__))
    return [generator for table in tables for generator in table.get(problem.name, ())]


def known_families(problem: Problem) -> dict[str, Construction]:
    tables = (getattr(family, "KNOWN", {}) for family in modules(__name__))
    return {name: build for table in tables for name, build in table.get(problem.name, {}).items()}
