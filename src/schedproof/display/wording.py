"""The phrases that the terminal, the pictures and the notebook share."""

from __future__ import annotations

from collections.abc import Sequence, Sized
from itertools import islice
from typing import cast

from schedproof.display.jobs import is_shop, late_jobs
from schedproof.model.answer import Answer
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, text
from schedproof.model.shop import Subject

_SHORT_PROOF = 12

_MAXIMA = {"cmax": "makespan", "fmax": "maximum cost", "tmax": "maximum tardiness"}
# With unit weights, and with others.
_SUMS = {
    "sumwc": ("total completion time", "total weighted completion time"),
    "sumwt": ("total tardiness", "total weighted tardiness"),
    "sumwu": ("number of late jobs", "weighted number of late jobs"),
}


def printable(words: str) -> str:
    """Escape what a terminal would obey, and what XML cannot hold."""
    return words if words.isprintable() else "".join(map(_escaped, words))


def _escaped(character: str) -> str:
    if character.isprintable():
        return character
    return " " if character in "\xa0\u202f\u3000" else ascii(character)[1:-1]


def shortened(words: str, length: int) -> str:
    """Return printable words of at most this length, with the middle left out if need be."""
    words = printable(words)
    if len(words) <= length:
        return words
    return f"{words[: length // 2]}…{words[len(words) - (length - 1) // 2 :]}"


def brief(value: Extended) -> str:
    """Write a number for a label, where a hundred digits have no room."""
    return shortened(text(value), 25)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listed(jobs: Sequence[str], noun: str = "job") -> str:
    if len(jobs) <= 12:
        return ", ".join(jobs)
    return f"{', '.join(jobs[:5])}, ..., {', '.join(jobs[-5:])} ({len(jobs)} {noun}s)"


def sentence(reason: str) -> str:
    return f"{reason[:1].upper()}{reason[1:]}."


def heading(instance: Instance) -> str:
    problem = instance.definition
    words = f"{problem.name} ({problem.notation}), {counted(len(instance), 'job')}"
    if instance.capacities is not None:
        return f"{words} on {counted(len(instance.capacities), 'resource')}"
    is_sized = is_shop(instance) and problem.parsed.environment != "1"
    return f"{words} on {counted(instance.machines, 'machine')}" if is_sized else words


def piece_noun(instance: Instance | None) -> str:
    """Say what a schedule's pieces name."""
    return "operation" if instance is not None and instance.columns.routes else "job"


def objective_name(instance: Instance | None) -> str:
    if instance is None:
        return "objective"
    if instance.lateness:
        return "maximum lateness"
    objective = instance.definition.parsed.objective
    if not is_shop(instance) or objective not in _SUMS:
        return _MAXIMA.get(objective, "cost")
    columns = instance.columns
    return _SUMS[objective][any(weight != columns.slope_scale for weight in columns.weight)]


def is_short_proof(subject: Subject, certificate: Certificate) -> bool:
    """Tell whether the checker's reason leaves out steps that are few enough to show unasked."""
    inner = certificate.get("certificate")
    if isinstance(inner, Certificate):
        return is_short_proof(subject, inner)
    if certificate.kind in ("energy", "smith-order", "johnson-order", "late-jobs", "earliest-ends"):
        return len(subject) <= _SHORT_PROOF
    if certificate.kind == "single-job":
        return len(subject) <= 3 * _SHORT_PROOF and len(subject.columns.before) > 0
    if certificate.kind == "nogoods":
        steps = sum(map(len, cast("Sequence[Sized]", certificate["hints"])))
    elif certificate.kind in ("proof-tree", "resource-proof"):
        steps = len(cast("Sized", certificate["steps"]))
    else:
        return False
    return steps <= _SHORT_PROOF and len(subject) <= 1000


def lateness(instance: Instance, answer: Answer) -> str | None:
    """Say which jobs of a shop are late, if it has due dates."""
    if not (is_shop(instance) and answer.schedule and (instance.lateness or instance.columns.due)):
        return None
    late = late_jobs(instance, answer.schedule)
    if not late:
        return "No job is late."
    named = [f"{shortened(job, 24)} by {brief(by)}" for job, by in islice(late.items(), 8)]
    rest = f" and {len(late) - len(named)} more" * (len(late) > len(named))
    return f"Late, {len(late)} of {counted(len(instance), 'job')}: {', '.join(named)}{rest}."


def result(instance: Instance | None, answer: Answer, in_full: bool = True) -> str:
    """Say what an answer claims, as in "Optimal: makespan 60"."""
    words, show = answer.status.capitalize(), text if in_full else brief
    if answer.objective is not None:
        words += f": {objective_name(instance)} {show(answer.objective)}"
    if answer.status in ("feasible", "unknown"):
        bound = "" if answer.lower_bound is None else f"; lower bound {show(answer.lower_bound)}"
        words += f" (the search was stopped{bound})"
    return words
