"""The walkthrough of any accepted certificate, numbered and cut to a length."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import cast

from schedproof.checker.resources.energy import read_resource
from schedproof.checker.shops.reasons import relaxed_names
from schedproof.display.walkthrough import nogoods, orders, resources, sets, trees
from schedproof.display.walkthrough.phrases import Lines, Remark
from schedproof.display.wording import counted, listed
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance, altered
from schedproof.model.numbers import Number
from schedproof.model.operations import operations_of, relaxation
from schedproof.model.problems.registry import family_of
from schedproof.model.shop import Shop, Subject, one_machine

USUAL_LENGTH = 40

_OF_AN_INSTANCE: dict[str, Callable[[Instance, Certificate], Lines]] = {
    "window": sets.window,
    "job-set": sets.job_set,
    "slots": sets.job_set,
    "path": sets.path,
    "cut": sets.crowded_set,
    "overload": sets.crowded_set,
    "two-thresholds": sets.two_releases,
    "front-loads": sets.two_releases,
    "layers": sets.layers,
    "prices": sets.prices,
    "duals": sets.duals,
    "proof-tree": trees.proof_tree,
    "nogoods": nogoods.nogoods,
    "earliest-ends": orders.earliest_ends,
    "smith-order": orders.smith_order,
    "johnson-order": orders.johnson_order,
    "late-jobs": orders.late_jobs,
    "subsets": orders.subsets,
    "busy-times": orders.busy_times,
}
# The checker's reason is the whole of these.
_ONE_LINE = "trivial", "lone-job", "excess-demand"


def walkthrough(
    subject: Subject,
    certificate: Certificate,
    reason: str,
    length: int | None = None,
    upper_bound: Number | None = None,
) -> Iterator[str]:
    """Tell at most `length` steps of a certificate that the checker accepted for this `reason`.

    `upper_bound` is the makespan that a tightening holds for. Only the steps told are replayed.
    """
    length = USUAL_LENGTH if length is None else length
    yield f"Certificate: {certificate.kind}. Up to {counted(length, 'step')} of it:"
    yield from _numbered(_lines(subject, certificate, upper_bound), length)
    yield f"  In sum, {reason}."


def bare_steps(subject: Subject, certificate: Certificate) -> Iterator[str]:
    """Tell a short proof, to stand under its verdict."""
    return _numbered(_lines(subject, certificate, None), USUAL_LENGTH)


def _numbered(lines: Lines, length: int) -> Iterator[str]:
    number = 0
    for line in lines:
        if isinstance(line, Remark):
            yield f"  {line.words}"
        elif number == length:
            yield f"  The checker went on past step {length}; --steps shows more."
            return
        else:
            number += 1
            yield f"  {number:>2}. {re.sub(r'^job(?=s? [0-9])', 'Job', line)}"


def _lines(subject: Subject, certificate: Certificate, upper_bound: Number | None) -> Lines:
    kind, inner = certificate.kind, cast("Certificate", certificate.get("certificate"))
    if kind in _ONE_LINE:
        return
    if kind in _OF_AN_INSTANCE:
        yield from _OF_AN_INSTANCE[kind](cast("Instance", subject), certificate)
        return
    names = None
    if isinstance(subject, Instance) and family_of(subject.definition) == "shops":
        operations = operations_of(subject)
        names = relaxed_names(subject, operations)
        subject = relaxation(operations)
    if kind == "single-job":
        yield from resources.single_job(subject, certificate)
    elif kind == "energy":
        yield from resources.energy(subject, certificate, names)
    elif kind == "resource-proof":
        yield from resources.resource_proof(subject, certificate, names)
    elif kind == "adjustments" and upper_bound is not None:
        yield from resources.adjustments(subject, certificate, upper_bound)
    elif kind == "one-machine" and isinstance(subject, Shop):
        machine = one_machine(subject, read_resource(subject, certificate["resource"], 0, kind))
        yield Remark(
            f"Look only at the machine of {listed(machine.ids, 'operation')}. What must come "
            "before and after each is its head and its tail."
        )
        yield from _lines(machine, inner, None)
    elif kind == "with-preemption" and isinstance(subject, Instance):
        yield Remark("Allow preemption, which can only help.")
        yield from _lines(altered(subject, "identical-preemptive", upper_bound=None), inner, None)
    else:
        raise NotImplementedError(f"no walkthrough for the kind {kind!r}")
