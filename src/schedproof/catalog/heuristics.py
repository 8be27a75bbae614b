"""Schrage's heuristic."""

from schedproof.catalog.solving import require_instance
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.model.answer import Answer
from schedproof.model.errors import InputError, SelfCheckError
from schedproof.model.instance import Instance


def schrage(instance: Instance) -> Answer:
    """Run the released job of largest tail whenever the machine is free, in O(n log n).

    The instance must be `rpq`. The answer is `feasible`, its schedule is checked, and it is above
    the optimum by less than the longest duration. Among equal tails the first job listed wins.

    >>> from schedproof import Job
    >>> jobs = [Job("a", duration=3), Job("b", duration=1, release=1, tail=5)]
    >>> schrage(Instance("rpq", jobs)).objective
    9
    """
    from schedproof.fast.one_machine.carlier import schrage_schedule

    require_instance(instance)
    if instance.problem != "rpq":
        raise InputError(f"Schrage's heuristic is for rpq, and this instance is {instance.problem}")
    schedule = schrage_schedule(instance)
    try:
        value = schedule_value(instance, schedule)
    except RejectionError as rejection:
        raise SelfCheckError(f"Schrage's schedule failed its check: {rejection}") from None
    return Answer("feasible", value, schedule, problem=instance.definition.notation)
