"""The constraints that a certificate may name. Their numbers all come from the instance."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, cast

from schedproof.checker.nogoods.capacities import (
    CLIQUE,
    POOL,
    arcs_ahead,
    exclude,
    is_clique,
    share_a_machine,
)
from schedproof.checker.nogoods.facts import AHEAD, BEFORE, COST, LATE, OBJECTIVE, START, SUM
from schedproof.checker.nogoods.replay import Arc, Literal, Task, Term
from schedproof.checker.nogoods.variables import ALWAYS, ZERO, Variables
from schedproof.checker.reading import malformed, read_list
from schedproof.model.columns import Column
from schedproof.model.numbers import describe


class Load(NamedTuple):
    """A resource's tasks by operation, its capacity, and why they keep it."""

    tasks: dict[int, Task]
    capacity: int
    reason: int
    pool: Column = ()


class Constraints:
    """Each method returns what every schedule meets, or raises `RejectionError`."""

    def __init__(self, variables: Variables) -> None:
        self._variables, self._facts = variables, variables.facts

    def arc(self, words: Sequence[object]) -> tuple[Arc, int]:
        """Return an arc, and the number of the instance's arc behind it or -1."""
        variables, facts = self._variables, self._facts
        read, view = variables.operation, variables.view
        match words:
            case ["before", first, second]:
                a, b = read(first), read(second)
                return self._after_end(a, view(START, b), 0, (view(BEFORE, a, b), 1)), -1
            case ["after", first, second] if exclude(facts, a := read(first), b := read(second)):
                return self._after_end(b, view(START, a), 0, (view(BEFORE, a, b) ^ 1, 0)), -1
            case ["precedence", first, second]:
                a, b = read(first), read(second)
                if (arc := self._arcs.get((a, b))) is not None:
                    return self._after_end(a, view(START, b), facts.delay[arc], ALWAYS), arc
            case ["ahead", first, second] if facts.one_order:
                return self._in_one_order(read(first), read(second)), -1
            case ["duration", name, machine]:
                a = read(name)
                least = facts.shortest[a], ALWAYS
                duration, guard = least if machine is None else variables.mode(a, machine)
                end, offset = variables.end(a)
                return (view(START, a), end, duration - offset, *guard), -1
            case ["deadline", name] if facts.has_deadline[facts.job[a := read(name)]]:
                return self._after_end(a, ZERO, -facts.deadline[facts.job[a]], ALWAYS), -1
            case ["cost", name]:
                return self._cost(read(name)), -1
        raise malformed("arc", "does not hold in this instance")

    def inequality(self, words: Sequence[object]) -> tuple[list[Term], int]:
        variables, facts, view = self._variables, self._facts, self._variables.view
        match words:
            case ["modes", name] if len(facts.machines[a := variables.operation(name)]) > 1:
                return [(variables.mode(a, k)[1][0] ^ 1, 1) for k in facts.machines[a]], -1
            case ["disjunction", first, second, machine] if first != second:
                a, b = variables.operation(first), variables.operation(second)
                (p, (one, _)), (q, (other, _)) = (variables.mode(k, machine) for k in (a, b))
                if p and q:
                    terms = [(chosen, 1) for chosen in (one, other) if chosen != ZERO]
                    orders = [(view(BEFORE, a, b) ^ 1, 1), (view(BEFORE, b, a) ^ 1, 1)]
                    return terms + orders, len(terms) - 1
            case ["sum"] if facts.objective >= SUM:
                terms = [(view(COST, job), w) for job, w in enumerate(facts.weight) if w]
                return [*terms, (view(OBJECTIVE) ^ 1, 1)], 0
        raise malformed("inequality", "does not hold in this instance")

    def resource(self, words: Sequence[object]) -> Load:
        variables, facts = self._variables, self._facts
        match words:
            case ["machine", int(machine)]:
                used = [a for a, own in enumerate(facts.machines) if machine in own]
                modes = {a: variables.mode(a, machine) for a in used if machine >= 0}
                view = variables.view
                tasks = {a: (view(START, a), 0, p, 1, *on) for a, (p, on) in modes.items() if p}
                return Load(tasks, 1, POOL, [machine])
            case ["machines", listed] if all(type(k) is int for k in read_list(listed, "machines")):
                pool = set(cast("Column", listed))
                real = pool - {-1}
                inside = ((a, 1) for a, own in enumerate(facts.machines) if real.issuperset(own))
                return Load(self._tasks(inside), len(pool), POOL, list(pool))
            case ["resource", int(number), int(k)] if 0 <= number < len(facts.resources):
                capacity, first, demands = facts.resources[number]
                if k == 0:
                    return Load(self._tasks(enumerate(demands, first)), capacity, number)
                if 0 < k <= capacity:
                    shares = [(e * (k + 1) - 1) // capacity for e in demands]
                    return Load(self._tasks(enumerate(shares, first)), k, number)
            case ["clique", listed]:
                members = dict.fromkeys(map(variables.operation, read_list(listed, "clique")), 1)
                order = sorted(members, key=arcs_ahead(facts).__getitem__)
                if is_clique(facts, order):
                    tasks = self._tasks(members.items())
                    return Load({a: tasks[a] for a in order if a in tasks}, 1, CLIQUE)
        raise malformed("resource", "is none of this instance")

    @cached_property
    def _arcs(self) -> dict[tuple[int, int], int]:
        """The number of the arc with the longest delay from one operation to another."""
        facts = self._facts
        numbers = sorted(range(len(facts.delay)), key=facts.delay.__getitem__)
        return {(facts.before[arc], facts.after[arc]): arc for arc in numbers}

    def _after_end(self, operation: int, target: int, lag: int, guard: Literal) -> Arc:
        end, offset = self._variables.end(operation)
        return end, target, offset + lag, *guard

    def _in_one_order(self, first: int, second: int) -> Arc:
        job, other, view = self._facts.job[first], self._facts.job[second], self._variables.view
        if job == other or not share_a_machine(self._facts, first, second):
            raise malformed("arc", "needs two jobs on one machine")
        guard = (view(AHEAD, job, other), 1) if job < other else (view(AHEAD, other, job) ^ 1, 0)
        return self._after_end(first, view(START, second), 0, guard)

    def _cost(self, operation: int) -> Arc:
        facts, view = self._facts, self._variables.view
        job = facts.job[operation]
        if facts.objective == LATE:
            return self._after_end(operation, ZERO, -facts.due[job], (view(COST, job) ^ 1, 0))
        if facts.objective == SUM:
            return self._after_end(operation, view(COST, job), -facts.due[job], ALWAYS)
        if not facts.counted[job]:
            name = self._variables.operations.names[operation]
            raise malformed("arc", f"{describe(name)} does not count")
        return self._after_end(operation, view(OBJECTIVE), facts.tail[job], ALWAYS)

    def _tasks(self, demands: Iterable[tuple[int, int]]) -> dict[int, Task]:
        view, shortest = self._variables.view, self._facts.shortest
        return {
            a: (view(START, a), 0, shortest[a], demand, *ALWAYS)
            for a, demand in demands
            if shortest[a] > 0 and demand > 0
        }
