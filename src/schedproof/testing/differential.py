"""The differential test: every method on one instance, each through the checker."""

from __future__ import annotations

from schedproof.catalog.parts import parts_of
from schedproof.catalog.solving import (
    borrow_certificate,
    is_decided,
    outcome,
    require_valid,
    run_solver,
)
from schedproof.fast.engine.choice import forced_engine
from schedproof.model.answer import Answer, Solver
from schedproof.model.clock import Clock
from schedproof.model.errors import OutOfScopeError, SelfCheckError, UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.registry import family_of

_SECONDS_A_METHOD = 120


def reference_reach(problem: Problem) -> int:
    """Return the most jobs in a generated instance that the reference solves in a moment."""
    if "operations" in problem.fields:
        return 4
    return 6 if family_of(problem) == "shops" else 7 if problem.hard else 16


def compare_methods(instance: Instance, with_oracles: bool = True) -> dict[str, Answer]:
    """Return each method's verified answer, by name. An oracle that refuses is left out.

    Raises:
        SelfCheckError: Two methods disagree, the checker rejects one, the preemption bound is
            broken, or the compiled and interpreted runs differ in any way.
        UndecidedError: A method gave up, which never counts as agreement.
    """
    problem = instance.definition
    answers = {}
    for name, solver in {
        "fast": parts_of(problem).fast(),
        **parts_of(problem).variants(),
    }.items():
        with forced_engine("interpreted"):
            answers[name] = _decide(name, solver, instance)
        require_valid(instance, answers[name], name)
        with forced_engine("compiled"):
            compiled = _decide(name, solver, instance)
        if compiled != answers[name]:
            raise SelfCheckError(
                f"{name} compiled gives {compiled}, but interpreted {answers[name]}"
            )
    answers["reference"] = _decide("reference", parts_of(problem).reference(), instance)
    for name, answer in answers.items():
        _require_few_preemptions(instance, answer, name)
    for name, oracle in parts_of(problem).oracles().items() if with_oracles else ():
        try:
            answers[name] = _decide(name, oracle, instance)
        except OutOfScopeError:
            continue
    for name, answer in answers.items():
        require_valid(instance, borrow_certificate(answer, answers["fast"], name), name)
    return answers


def _decide(name: str, solver: Solver, instance: Instance) -> Answer:
    answer = run_solver(solver, instance, Clock(_SECONDS_A_METHOD))
    if not is_decided(answer):
        raise UndecidedError(f"{name} stopped at {outcome(answer)}")
    return answer


def _require_few_preemptions(instance: Instance, answer: Answer, name: str) -> None:
    bound = instance.definition.preemptions
    if bound and answer.schedule and answer.schedule.preemptions > bound(len(instance)):
        raise SelfCheckError(
            f"{name} has {answer.schedule.preemptions} preemptions, "
            f"above the bound of {bound(len(instance))}"
        )
