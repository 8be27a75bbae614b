"""A unit of work: one target and one seed, which decide all of its cases."""

from __future__ import annotations

import json
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, cycle, zip_longest
from typing import Literal, NamedTuple

from schedproof.claims.ledger import all_claims, case_to_json
from schedproof.claims.record import AnyClaim, Claim
from schedproof.model.clock import Clock
from schedproof.model.errors import InputError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe
from schedproof.model.problems.registry import all_problems_and_pairs, find_problem
from schedproof.testing.dice import SeededDice

_CASES_OF_A_CLAIM = 25
_PROBLEMS_FIRST = 4  # so that a short campaign on a few problems reaches each of them


class Unit(NamedTuple):
    """`target` is a problem, for its differential test, or the id of a claim."""

    target: str
    seed: str

    def __str__(self) -> str:
        return f"{self.target}@{self.seed}"

    @property
    def kind(self) -> Literal["problem", "claim"]:
        return (
            "problem"
            if any(self.target == entry.name for entry in all_problems_and_pairs())
            else "claim"
        )


@dataclass(frozen=True)
class Result:
    """What one unit found, as JSON data.

    Attributes:
        met: How many of the examples met the claim's hypothesis; for a problem, all do.
        failure: What went wrong, with `case` the smallest case that shows it.
        undecided: Why some of the work gave no verdict.
        restarts: How many processes died under this unit before one finished it.
        interpreted: Whether a problem's compiled code was left out, as it was not ready.
    """

    unit: str
    examples: int = 0
    met: int = 0
    seconds: float = 0
    failure: str | None = None
    case: object = None
    undecided: str | None = None
    restarts: int = 0
    interpreted: bool = False


def parse_unit(name: str) -> Unit:
    target, _, seed = name.rpartition("@")
    if not seed or target not in targets_for([]):
        raise InputError(f"{describe(name)} is not a unit, which is PROBLEM@SEED or CLAIM@SEED")
    return Unit(target, seed)


def targets_for(names: Sequence[str]) -> list[str]:
    """Expand problems, claim ids and papers. A problem brings the claims that draw from it."""
    claims = all_claims()
    if not names:
        return [
            *(problem.name for problem in all_problems_and_pairs()),
            *(claim.id for claim in claims),
        ]
    targets = []
    for name in names:
        chosen = [claim.id for claim in claims if name in (claim.id, claim.id.partition("/")[0])]
        if not chosen:
            problem = find_problem(name).name
            chosen = [problem, *(claim.id for claim in claims if _subject(claim) == problem)]
        targets += chosen
    return list(dict.fromkeys(targets))


def plan(targets: Sequence[str], seed: int, retired: set[str]) -> Iterator[Unit]:
    """Take every target once, and then problems and claims in turn, until all are retired.

    Each kind comes in a shuffled cycle.
    """
    dice = SeededDice(f"{seed}/plan")
    shuffled = sorted(targets, key=lambda _: dice.integer(0, 2**30))
    problems, claims = (
        [target for target in shuffled if Unit(target, "").kind == kind]
        for kind in ("problem", "claim")
    )
    pairs = zip_longest(problems[_PROBLEMS_FIRST - 1 :], claims)
    opening = *problems[: _PROBLEMS_FIRST - 1], *filter(None, chain.from_iterable(pairs))
    turns = cycle([cycle(kind) for kind in (problems, claims) if kind])
    for number, target in enumerate(chain(opening, map(next, turns))):
        if retired.issuperset(targets):
            return
        if target not in retired:
            yield Unit(target, f"{seed}.{number}")


def run_unit(unit: Unit, seconds: float | None = None, share: float | None = None) -> Result:
    """Run a unit's cases, or those that begin within `seconds` and its `share`, and at least one.

    Shrinking a failure may go on past the share.
    """
    started, clock = time.monotonic(), Clock(seconds)
    drawing = clock if share is None else clock.at_most(share)
    result = (_run_differential if unit.kind == "problem" else _run_claim)(unit, drawing, clock)
    case = json.loads(json.dumps(result.case, default=_plain))
    return replace(result, case=case, seconds=time.monotonic() - started)


def _run_differential(unit: Unit, drawing: Clock, shrinking: Clock) -> Result:
    from schedproof.campaign.differences import hunt_differences

    trial, undecided = hunt_differences(find_problem(unit.target), unit.seed, drawing, shrinking)
    found = trial.failure, trial.counterexample
    return Result(str(unit), trial.examples, trial.examples, 0, *found, undecided)


def _run_claim(unit: Unit, drawing: Clock, shrinking: Clock) -> Result:
    claim = next(claim for claim in all_claims() if claim.id == unit.target)
    trial = claim.run(
        _CASES_OF_A_CLAIM,
        SeededDice(unit.seed).integer(0, 2**63),
        lambda failed: (shrinking if failed else drawing).expired(),
    )
    result = Result(str(unit), trial.examples, trial.met)
    if trial.failure and trial.failure.startswith(UndecidedError.__name__):
        return replace(result, undecided=trial.failure)
    return replace(result, failure=trial.failure, case=trial.counterexample)


def _subject(claim: AnyClaim) -> str | None:
    case = claim.cases(SeededDice(0)) if isinstance(claim, Claim) else None
    parts = case if isinstance(case, tuple | list) else [case]
    return next((part.problem for part in parts if isinstance(part, Instance)), None)


def _plain(value: object) -> object:
    """A failure must never be lost because its case is not JSON data."""
    try:
        return case_to_json(value) if isinstance(value, Instance) else repr(value)
    except InputError:
        return repr(value)
