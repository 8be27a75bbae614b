"""What the variables and arcs of a `nogoods` certificate mean, in words."""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.checker.nogoods import facts
from schedproof.checker.nogoods.variables import Variables
from schedproof.display.walkthrough.phrases import at, called
from schedproof.display.wording import objective_name
from schedproof.model.instance import Instance
from schedproof.model.numbers import ratio, text


class Vocabulary:
    def __init__(self, instance: Instance, variables: Variables) -> None:
        self.instance, self.operations = instance, variables.operations
        self._variables, self._meanings = variables, variables.meanings

    def number(self, view: int) -> int:
        """Return the operation whose start or end this is."""
        return self._meanings[view][1]

    def operation(self, view: int) -> str:
        return self.operations.names[self.number(view)]

    def value(self, scaled: int) -> str:
        return text(ratio(scaled, facts.unit_of(self.operations)))

    def literal(self, view: int, level: int) -> str:
        """Say that a view reaches a level. Of the constant 0 there is nothing to say."""
        if view < 2:
            return ""
        kind, first, last = self._meanings[view & ~1]
        names, ids, is_upper = self.operations.names, self.instance.ids, bool(view & 1)
        limit, extreme = (-level, "at most") if is_upper else (level, "at least")
        time = at(self.instance, limit)
        when = f"by {time}" if is_upper else f"at {time} or later"
        match kind, self.operations.objective:
            case facts.OBJECTIVE, _:
                return f"the {objective_name(self.instance)} is {extreme} {self.value(limit)}"
            case facts.START | facts.END, _:
                return (
                    f"{called(names[first])} {'starts' if kind == facts.START else 'ends'} {when}"
                )
            case facts.COST, "sum_ends":
                return f"job {ids[first]} ends {when}"
            case facts.COST, "sum_tardiness":
                return f"job {ids[first]} is late by {extreme} {time}"
            case facts.COST, _:
                subject, predicate = f"job {ids[first]}", "late"
            case facts.MODE, _:
                machine = self.operations.modes[first][last].machine
                subject, predicate = called(names[first]), f"on machine {machine}"
            case facts.BEFORE, _:
                subject, predicate = called(names[first]), f"before {called(names[last])}"
            case _:
                subject, predicate = f"job {ids[first]}", f"ahead of job {ids[last]}"
        if limit != (0 if is_upper else 1):
            return f'the truth of "{subject} is {predicate}" is {extreme} {text(limit)}'
        return f"{subject} is {'not ' * is_upper}{predicate}"

    def arc(self, words: Sequence[object], lag: int) -> str:
        """Say what an arc states, with the duration that it spans."""
        kind, name = words[:2]
        instance, operations = self.instance, self.operations
        job = operations.job[self._variables.operation(name)]
        if kind == "after":
            return f"{self._with_duration(words[2])} precedes {called(name)}"
        if kind in ("before", "ahead", "precedence"):
            delay = lag - self._variables.end(self._variables.operation(name))[1]
            wait = f" by a delay of {at(instance, delay)}" * bool(delay)
            return f"{self._with_duration(name)} precedes {called(words[2])}{wait}"
        if kind == "duration":
            number = self._variables.operation(name)
            if words[2] is None:
                shortest = at(instance, self._variables.facts.shortest[number])
                return f"{called(name)} takes at least {shortest}"
            duration = self._variables.mode(number, words[2])[0]
            return f"{called(name)} takes {at(instance, duration)} on machine {words[2]}"
        own, tail = self._with_duration(name), operations.tail[job]
        if kind == "deadline":
            return f"{own} has the deadline {at(instance, operations.deadline[job])}"
        if operations.objective in ("sum_late", "sum_tardiness"):
            on_time = " and on time" * (operations.objective == "sum_late")
            return f"{own} is due at {at(instance, operations.due[job])}{on_time}"
        if operations.objective == "tardiness" or instance.lateness:
            return f"{own} is due at {at(instance, -tail)}"
        return f"{own} has the tail {at(instance, tail)}" if tail else f"{own} has to end"

    def _with_duration(self, name: object) -> str:
        duration = self._variables.end(self._variables.operation(name))[1]
        return f"{called(name)} ({at(self.instance, duration)})" if duration else called(name)
