"""The phrases that the terminal, the pictures and the notebook share."""

from __future__ import annotations

from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import Extended, text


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


def sentence(reason: str) -> str:
    return f"{reason[:1].upper()}{reason[1:]}."


def heading(instance: Instance) -> str:
    problem = instance.definition
    return f"{problem.name} ({problem.notation}), {counted(len(instance), 'job')}"


def objective_name(instance: Instance | None) -> str:
    if instance is None:
        return "objective"
    if instance.lateness:
        return "maximum lateness"
    names = {"cmax": "makespan", "fmax": "maximum cost"}
    return names.get(instance.definition.parsed.objective, "cost")


def result(instance: Instance | None, answer: Answer, in_full: bool = True) -> str:
    """Say what an answer claims, as in "Optimal: makespan 60"."""
    words, show = answer.status.capitalize(), text if in_full else brief
    if answer.objective is not None:
        words += f": {objective_name(instance)} {show(answer.objective)}"
    if answer.status in ("feasible", "unknown"):
        bound = "" if answer.lower_bound is None else f"; lower bound {show(answer.lower_bound)}"
        words += f" (the search was stopped{bound})"
    return words
