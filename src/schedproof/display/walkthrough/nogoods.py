"""The kind `nogoods`: each hint is replayed alone, to show the bound that it gives."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from schedproof.checker.nogoods import replay
from schedproof.checker.nogoods.certificate import read_nogoods
from schedproof.checker.nogoods.reasons import resource_name
from schedproof.display.walkthrough.literals import Vocabulary
from schedproof.display.walkthrough.phrases import (
    Lines,
    Remark,
    added_up,
    at,
    called,
    rows,
    stated_bound,
    supposing,
)
from schedproof.display.wording import listed
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import text
from schedproof.model.operations import operations_of


def nogoods(instance: Instance, certificate: Certificate) -> Lines:
    yield Remark(supposing(instance, stated_bound(certificate)))
    yield from _Telling(instance, certificate).lines()


class _Telling:
    def __init__(self, instance: Instance, certificate: Certificate) -> None:
        variables, read = read_nogoods(operations_of(instance), certificate)
        self._system, self._lemmas, self._hints = read.system, read.lemmas, read.hints
        self._instance, self._certificate = instance, certificate
        self._and_empty = [*self._lemmas, []]  # under the last, nothing is supposed
        self._words = Vocabulary(instance, variables)

    def lines(self) -> Lines:
        root, say = list(self._system.low), self._words.literal
        if clash := self._clash(root):
            yield f"From the data alone, {clash}"
            return
        for number, lemma in enumerate(self._lemmas):
            if len(lemma) == 1 and (direct := self._without_supposing(number, list(root))):
                yield from direct
                replay.lift(root, lemma[0][0] ^ 1, 1 - lemma[0][1])
                continue
            if lemma:
                supposed = " and ".join(say(*literal) for literal in lemma)
                label = f" (nogood {number + 1})" * (len(lemma) > 1)
                yield Remark(f"Suppose that {supposed}{label}.")
            elif number and len(self._lemmas[number - 1]) > 1:
                yield Remark("Now suppose nothing more.")
            yield from self._refutation(number, list(root))
            if not lemma:
                return
            if len(lemma) == 1:
                view, level = lemma[0][0] ^ 1, 1 - lemma[0][1]
                if replay.lift(root, view, level):
                    yield Remark(f"So from here on {self._clash(root, view)}")
                    return
                yield Remark(f"So from here on {say(view, level)}.")

    def _without_supposing(self, number: int, low: list[int]) -> list[str]:
        """Tell a nogood of one literal as a plain deduction, if its hints work as one."""
        ((view, level),), lines = self._lemmas[number], []
        for hint in self._hints[number]:
            line, is_refuted, has_effect = self._step(len(self._lemmas), hint, low)
            if is_refuted or not has_effect:
                return []
            lines.append(line)
        return lines if low[view ^ 1] >= 1 - level else []

    def _refutation(self, number: int, low: list[int]) -> Lines:
        if replay.refutes(self._system, self._lemmas, number, (), low):
            yield Remark(f"Then {self._clash(low)}")
            return
        for hint in self._hints[number]:
            line, is_refuted, _ = self._step(number, hint, low)
            yield line
            if is_refuted:
                return

    def _step(self, number: int, hint: int, low: list[int]) -> tuple[str, bool, bool]:
        """Apply a hint. Return its words, whether it ends the lemma, and whether a bound rose."""
        cause, before = self._cause(hint, low), list(low)
        is_refuted = replay.refutes(self._system, self._and_empty, number, (hint,), low)
        raised = [view for view in range(2, len(low)) if low[view] != before[view]]
        if is_refuted:
            rule = hint - len(self._system.arcs)
            is_sum = rule >= 0 and self._system.rules[rule][0] == replay.LINEAR
            clash = "" if is_sum else self._clash(low, *raised)  # a sum's cause says it all
            line = f"{cause}, so {clash}" if clash else f"{cause}: a contradiction."
        elif raised:
            effects = [self._words.literal(view, low[view]) for view in raised]
            line = f"{cause}, so {listed(effects, 'bound')}."
        else:
            line = f"{cause}, which adds nothing."
        return line, is_refuted, bool(raised)

    def _clash(self, low: Sequence[int], *views: int) -> str:
        """Name the two bounds of a range that is empty, if there is one."""
        say = self._words.literal
        for view in views or range(2, len(low)):
            if low[view] + low[view ^ 1] > 0:
                return (
                    f"{say(view, low[view])}. But {say(view ^ 1, low[view ^ 1])}: a contradiction."
                )
        return ""

    def _cause(self, hint: int, low: Sequence[int]) -> str:
        say, count = self._words.literal, len(self._system.arcs)
        if hint < 0:
            held = [
                say(view, level) for view, level in self._lemmas[-1 - hint] if low[view] >= level
            ]
            return (
                f"Nogood {-hint} applies, as {' and '.join(held)}"
                if held
                else "This was settled above"
            )
        if hint >= count:
            return self._rule(hint - count, low)
        source, target, lag, guard, level = self._system.arcs[hint]
        arc = self._words.arc(rows(self._certificate, "arcs")[hint // 2], lag)
        if low[guard] >= level:
            return " and ".join(filter(None, (arc, say(source, low[source]))))
        known = filter(None, (say(source, low[source]), say(target ^ 1, low[target ^ 1])))
        return f"As {' and '.join(known)}, it cannot be that {arc}"

    def _rule(self, number: int, low: Sequence[int]) -> str:
        rule = self._system.rules[number]
        match rows(self._certificate, "rules")[number]:
            case ["modes", name]:
                return f"{called(name)} must run on some machine"
            case ["disjunction", first, second, machine]:
                return f"{called(first)} and {called(second)} cannot overlap on machine {machine}"
            case ["sum"]:
                *costs, (objective, _) = self._system.terms[rule[1]]
                least = self._words.value(sum(low[view] * weight for view, weight in costs))
                most = self._words.value(-low[objective])
                return f"The weighted costs come to at least {least}, and may reach {most}"
            case ["cycle", _]:
                declared, arcs = rows(self._certificate, "arcs"), self._system.arcs
                path = self._system.cycles[rule[1]]
                each = [self._words.arc(declared[arc // 2], arcs[arc][2]) for arc in path]
                return f"{listed(each, 'arc')}, which is a cycle"
        return self._on_resource(rule, low)

    def _on_resource(self, rule: replay.Rule, low: Sequence[int]) -> str:
        kind, number, task, opening, closing = rule
        instance, width, capacity = self._instance, closing - opening, self._system.capacity[number]
        tasks, amounts = self._system.tasks[number], dict[str, int]()
        for place in sorted(range(len(tasks)), key=lambda k: self._words.number(tasks[k][0])):
            view, shift, length, demand, guard, level = tasks[place]
            after, before = low[view] + shift + length - opening, closing - shift + low[view ^ 1]
            if place != task and low[guard] >= level and min(after, before) > 0:
                if kind == replay.ENERGY:
                    amounts[self._words.operation(view)] = demand * min(
                        width, length, after, before
                    )
                elif min(after, before) >= width:
                    amounts[self._words.operation(view)] = demand
        view, _, length, demand, _, _ = tasks[task]
        own = f"{called(self._words.operation(view))} ({at(instance, length)})"
        ends = (-closing, -opening) if number % 2 else (opening, closing)
        window = f"[{at(instance, ends[0])}, {at(instance, ends[1])}]"
        declared = rows(self._certificate, "resources")[number // 2]
        where, total = resource_name(self._words.operations, declared), sum(amounts.values())
        if kind == replay.TIMETABLE:
            return (
                f"On {where}, which has {text(capacity)}, {own} needs {text(demand)} and "
                f"all of {window} is taken by {added_up(amounts, text)}"
            )
        room = capacity * width
        words = (
            f"On {where}, the window {window} has room for {at(instance, room)}, and must hold "
            f"{added_up(amounts, partial(at, instance))}"
        )
        if total > room:
            return words
        rate = f" at a demand of {text(demand)}" * (capacity > 1)
        return f"{words}. That leaves {at(instance, room - total)} for {own}{rate}"
