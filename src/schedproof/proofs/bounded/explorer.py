"""Following every feasible path through a function of symbolic numbers.

A scenario takes a `Path`, draws its inputs from it, runs the code and states what must hold. The
explorer runs it once for each leaf of a tree of decisions, depth first.

Invariant: the trail's conditions can be met, and imply the `value` of every formula that has
one. A side of a decision is left out only after Z3 answers `unsat` for it, so the leaves cover
all the inputs that meet the assumptions.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from threading import Event
from typing import Literal, TypeAlias, TypeVar, cast

import z3

from schedproof.background import beside
from schedproof.model.clock import Clock
from schedproof.model.numbers import Number
from schedproof.oracles.modelling.z3_tools import PLAIN_SETTINGS, Model
from schedproof.oracles.modelling.z3_tools import Term as Expression
from schedproof.proofs.bounded.formulas import Formula, all_of, negate, symbolic
from schedproof.proofs.bounded.paths import BrokenError, ExcludedError, GaveUpError, Path, Replay
from schedproof.proofs.bounded.terms import Space, Term, is_whole

Status: TypeAlias = Literal["proved", "refuted", "undecided"]
# Where inputs are multiplied, whether they are integers or all real.
Arithmetic: TypeAlias = Literal["linear", "integer", "real"]
Scenario: TypeAlias = Callable[[Path], None]
Item = TypeVar("Item")

MAX_FORKS = 400  # on one path
# Z3's units of work on the first try at one question, and the tries, each with twice the last's.
_PATIENCE, _TRIES = 500_000, 12
_FAILS = "a requirement can fail"


class _FailedError(BaseException):
    """A requirement can fail on the path so far."""


@dataclass
class Outcome:
    """`paths` counts the paths proved, and `reached` those among them with each label.

    It is `suspect` if a path failed on symbolic numbers, and held on the plain ones tried.
    """

    status: Status = "proved"
    paths: int = 0
    reason: str | None = None
    counterexample: dict[str, object] | None = None
    reached: Counter[str] = field(default_factory=Counter)
    suspect: bool = False


@dataclass(slots=True)
class _Step:
    """A formula that holds or a name that has a value. With `others`, it opens a solver scope."""

    fact: Formula | str
    others: Iterator[tuple[int, object]] | None = None


class Explorer(Path):
    """The path being followed, and the way back to the next one."""

    def __init__(self, clock: Clock, arithmetic: Arithmetic = "linear") -> None:
        super().__init__()
        self.clock, self.space = clock, Space(self._decide, self._pin, arithmetic == "real")
        self._solver, self._blank = _solver(arithmetic), _solver(arithmetic)
        self._arithmetic, self._answering = arithmetic, self._solver
        self._trail: list[_Step] = []
        self._choices: dict[str, tuple[int, object]] = {}
        self._kept: dict[str, object] = {}
        self._valid: dict[int, bool] = {}
        self._goals: list[bool] = []

    def integer(self, name: str) -> int:
        return cast("int", self.space.symbol(("integer", name), True, lambda: z3.Int(name)))

    def rational(self, name: str) -> Number:
        return cast("Number", self.space.symbol(name, False, lambda: z3.Real(name)))

    def apply(self, name: str, argument: Number) -> Number:
        key = name, argument.key if isinstance(argument, Term) else argument
        value = self.space.symbol(
            key,
            False,
            lambda: z3.Function(name, z3.RealSort(), z3.RealSort())(
                self.space.translate(argument, False)
            ),
        )
        return cast("Number", value)

    def choose(self, name: str, options: Iterable[Item]) -> Item:
        if name not in self._choices:
            others = enumerate(options)
            self._choices[name] = next(others)
            self._solver.push()
            self._trail.append(_Step(name, others))
        return cast("Item", self._choices[name][1])

    def once(self, name: str, build: Callable[[], Item]) -> Item:
        if name not in self._kept:
            self._kept[name] = build()
            self._trail.append(_Step(name))
        return cast("Item", self._kept[name])

    def assume(self, condition: bool) -> None:
        formula = symbolic(condition)
        if formula is None or formula.value is not None:
            return super().assume(condition)
        if self._can_fail():
            raise _FailedError
        if not self._possible(formula):
            raise ExcludedError
        _assert(self._solver, formula)
        return self._note(_Step(formula))

    def require(self, claim: str, condition: bool) -> None:
        self._goals.append(condition)

    def always(self, condition: bool) -> bool:
        formula = symbolic(condition)
        if formula is None:
            return condition
        if id(formula) not in self._valid:
            self._valid[id(formula)] = not self._possible(formula.negation, self._blank)
        return self._valid[id(formula)]

    def conditions(self) -> list[Expression]:
        """Return all that is known on the current path."""
        return [step.fact.expression for step in self._trail if isinstance(step.fact, Formula)]

    def follow(self, scenario: Scenario) -> str | None:
        """Run the current path. If it can fail, say how, and leave the solver on such inputs."""
        self.restart()
        self._goals = []
        try:
            scenario(self)
        except _FailedError:
            return _FAILS
        except ExcludedError:
            if self._can_fail():
                return _FAILS
            raise
        except z3.Z3Exception:
            raise
        except Exception as error:
            return f"it raises {type(error).__name__}: {error}"
        return _FAILS if self._can_fail() else None

    def _can_fail(self) -> bool:
        """Judge the requirements so far. This comes ahead of an assumption that could hide one."""
        failure, self._goals = negate(all_of(self._goals)), []
        formula = symbolic(failure)
        if formula is None:
            return failure
        if possible := self._possible(formula):
            _assert(self._solver, formula)
        return possible

    def replay(self) -> Replay:
        """Return plain inputs that lead along the current path."""
        return Replay(self._model(), {name: place for name, (place, _) in self._choices.items()})

    def advance(self) -> bool:
        """Move to the next path, or return False if there is none."""
        while self._trail:
            step = self._trail.pop()
            if isinstance(step.fact, Formula):
                step.fact.value = step.fact.negation.value = None
            else:
                (self._kept if step.others is None else self._choices).pop(step.fact)
            if step.others is None:
                continue
            self._solver.pop()
            for other in step.others:
                self._solver.push()
                if isinstance(step.fact, str):
                    self._choices[step.fact] = other
                    self._trail.append(step)
                else:
                    _assert(self._solver, step.fact.negation)
                    self._note(_Step(step.fact.negation, step.others))
                return True
        return False

    def interrupt(self) -> None:
        self._solver.interrupt()
        self._blank.interrupt()
        self._answering.interrupt()

    def _decide(self, formula: Formula) -> bool:
        """Settle a formula on this path, forking if it can go both ways."""
        self.step()
        likely = formula if formula.forced else formula.negation
        if not self._possible(likely.negation):
            return self._force(likely) is formula
        self._solver.push()
        _assert(self._solver, likely)
        if not self._check(self._solver):
            self._solver.pop()
            return self._force(likely.negation) is formula
        self._note(_Step(likely, enumerate([likely.negation])))
        if len(self._trail) > MAX_FORKS and self._solver.num_scopes() > MAX_FORKS:
            raise GaveUpError(f"a path forks more than {MAX_FORKS} times")
        return likely is formula

    def _force(self, formula: Formula) -> Formula:
        formula.forced, formula.negation.forced = True, False
        self._note(_Step(formula))
        return formula

    def _note(self, step: _Step) -> None:
        formula = cast("Formula", step.fact)
        formula.value, formula.negation.value = True, False
        self._trail.append(step)

    def _pin(self, term: Term) -> int:
        if not is_whole(term):
            raise TypeError("a symbolic fraction is used as an integer")
        while True:
            self.step()
            found = self._model().eval(self.space.translate(term, True), model_completion=True)
            if term == (value := int(found.as_long())):
                return value

    def _model(self) -> Model:
        if not self._check(self._solver):
            raise GaveUpError("Z3 found a path both possible and impossible")
        return self._answering.model()

    def _possible(self, formula: Formula, solver: Expression = None) -> bool:
        solver = self._solver if solver is None else solver
        solver.push()
        _assert(solver, formula)
        possible = self._check(solver)
        solver.pop()
        return possible

    def _check(self, solver: Expression) -> bool:
        """Decide a solver's assertions within a counted budget.

        Z3 can stall on an easy question, depending on all that the process has asked before. So
        a question that uses up its budget goes to a new solver, with another seed.
        """
        self._answering = solver
        for attempt in range(1, _TRIES + 1):
            answer = z3.Z3_solver_check(solver.ctx.ref(), self._answering.solver)
            if self.clock.expired():
                raise GaveUpError("the time limit passed")
            if answer != z3.Z3_L_UNDEF:
                return bool(answer == z3.Z3_L_TRUE)
            reason = self._answering.reason_unknown()
            self._answering = _solver(self._arithmetic, attempt)
            self._answering.add(solver.assertions())
        raise GaveUpError(f"Z3 answered unknown ({reason})")


def explore(scenario: Scenario, clock: Clock, arithmetic: Arithmetic = "linear") -> Outcome:
    """Prove a scenario on every path, or refute it with inputs that fail on plain numbers too."""
    explorer, outcome = Explorer(clock, arithmetic), Outcome()
    try:
        with beside(partial(_watch, explorer)):
            _follow_all(explorer, scenario, outcome)
    except (GaveUpError, z3.Z3Exception) as reason:
        outcome.status, outcome.reason = "undecided", str(reason)
    if outcome.status == "proved" and not outcome.paths:
        outcome.status, outcome.reason = "undecided", "no input meets the assumptions"
    return outcome


def _follow_all(explorer: Explorer, scenario: Scenario, outcome: Outcome) -> None:
    more = True
    while more and outcome.status != "refuted":
        if explorer.clock.expired():
            raise GaveUpError("the time limit passed")
        with suppress(ExcludedError):
            suspicion = explorer.follow(scenario)
            if suspicion is None:
                outcome.paths += 1
                outcome.reached.update(explorer.labels)
            else:
                # The path stays unproved, but a later one may fail on plain numbers too.
                outcome.status, outcome.suspect = "undecided", True
                outcome.reason = f"on symbolic numbers {suspicion}, but not on plain ones"
                _confirm(explorer.replay(), scenario, outcome)
        more = explorer.advance()


def _confirm(replay: Replay, scenario: Scenario, outcome: Outcome) -> None:
    try:
        scenario(replay)
    except BrokenError as claim:
        outcome.reason = f"it is false that {claim}"
    except Exception as error:
        outcome.reason = f"the code raises {type(error).__name__}: {error}"
    else:
        return
    outcome.status = "refuted"
    outcome.counterexample = {name: show() for name, show in replay.exhibits.items()}


def _solver(arithmetic: Arithmetic, attempt: int = 0) -> Expression:
    solver = z3.Tactic("qfnra-nlsat").solver() if arithmetic == "real" else z3.SimpleSolver()
    solver.set("ctrl_c", False, "rlimit", _PATIENCE << attempt, **PLAIN_SETTINGS)
    if arithmetic != "real":
        solver.set("random_seed", attempt)
    if arithmetic == "linear" and attempt % 2 == 0:
        # The older simplex is quicker on many small questions, but can branch for ever on a few.
        solver.set("arith.solver", 2)
    return solver


def _assert(solver: Expression, formula: Formula) -> None:
    z3.Z3_solver_assert(solver.ctx.ref(), solver.solver, formula.expression.ast)
    hints = formula.hints
    while hints:
        index = hints.bit_length() - 1
        hints ^= 1 << index
        z3.Z3_solver_assert(
            solver.ctx.ref(), solver.solver, formula.logic.hints[index].expression.ast
        )


def _watch(explorer: Explorer, finished: Event) -> None:
    """Interrupt Z3 when time is up. Its own time-out would start a timer for every question."""
    while not finished.wait(0.2):
        if explorer.clock.expired():
            explorer.interrupt()
