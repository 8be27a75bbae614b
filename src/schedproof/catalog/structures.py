"""The structure of Jackson's preemptive and pseudo-preemptive schedules."""

from __future__ import annotations

from schedproof.catalog.solving import require_instance
from schedproof.checker.bounds import lower_bound
from schedproof.checker.evidence import RejectionError
from schedproof.checker.resources.pseudo_schedule import check_pseudo_schedule
from schedproof.fast.resources.jpps import preemptive_components, pseudo_schedule
from schedproof.fast.resources.lower_bounds import excess_demand, pseudo_preemptive
from schedproof.fast.resources.relaxations import own_views
from schedproof.model.errors import InputError, SelfCheckError
from schedproof.model.instance import Instance
from schedproof.model.numbers import text
from schedproof.model.pseudo_schedule import Component, PseudoSchedule

_ONE_MACHINE = ("rpq", "preemptive-rpq")
_WITH_JPPS = (*_ONE_MACHINE, "parallel-rpq", "identical-preemptive", "cumulative")


def jpps(instance: Instance) -> PseudoSchedule:
    """Build Jackson's pseudo-preemptive schedule, and have the checker confirm its makespan.

    The instance is of `parallel-rpq`, `cumulative`, `identical-preemptive`, `rpq` or
    `preemptive-rpq`, with finite tails and no deadlines. For the makespan alone, `bound` is faster.

    >>> from schedproof import Job
    >>> built = jpps(Instance("parallel-rpq", [Job(name, 2) for name in "abc"], machines=2))
    >>> built.makespan, built.blocks[0].rates["a"]
    (3, Fraction(2, 3))
    """
    _require(instance, "JPPS", _WITH_JPPS)
    columns = instance.columns
    for job, name in enumerate(instance.ids):
        if columns.has_deadline[job] or not columns.counted[job]:
            raise InputError(f"job {name!r}: JPPS needs a finite tail and no deadline", job)
    if impossible := excess_demand(instance):
        raise InputError(f"job {impossible.certificate['job']!r}, demand: exceeds the capacity")
    built = pseudo_schedule(instance)
    try:
        check_pseudo_schedule(instance, built)
        if len(instance):
            _, certificate = pseudo_preemptive(instance, own_views(instance))
            if (proved := lower_bound(instance, certificate).bound) != built.makespan:
                raise RejectionError("gap", f"it has {text(built.makespan)}, not {text(proved)}")
    except RejectionError as rejection:
        raise SelfCheckError(f"JPPS failed its check: {rejection}") from None
    return built


def jps_components(instance: Instance) -> tuple[Component, ...]:
    """Return the components of Jackson's preemptive schedule, in order of completion.

    The instance is of `rpq` or `preemptive-rpq`. Every job of positive duration has one. Any two
    are nested or disjoint, and each proves the bound end + tail of its job.

    >>> from schedproof import Job
    >>> jps_components(Instance("rpq", [Job("a", 3), Job("b", 1, release=1, tail=2)]))[1]
    Component(job='a', start=0, end=4, jobs=('b', 'a'))
    """
    _require(instance, "JPS", _ONE_MACHINE)
    return tuple(preemptive_components(instance))


def _require(instance: Instance, what: str, problems: tuple[str, ...]) -> None:
    require_instance(instance)
    if instance.problem not in problems:
        raise InputError(f"{what} is for {', '.join(problems)}, and this is {instance.problem}")
