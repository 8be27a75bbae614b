"""The constraints that a certificate may name. Their numbers all come from the instance."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

from schedproof.checker.nogoods.replay import Arc, Literal, Task, Term
from schedproof.checker.nogoods.variables import ALWAYS, ZERO, Variables
from schedproof.checker.reading import malformed, read_list
from schedproof.model.numbers import describe


class Constraints:
    """Each method returns what every schedule meets, or raises `RejectionError`."""

    def __init__(self, variables: Variables) -> None:
        self._variables, self._operations = variables, variables.operations
        operations = variables.operations
        self._delay: dict[tuple[int, int], int] = {}
        for first, second, delay in zip(
            operations.before, operations.after, operations.delay, strict=True
        ):
            self._delay[first, second] = max(delay, self._delay.get((first, second), 0))
        self._demands = [
            dict(zip(resource.jobs, resource.demand, strict=True))
            for resource in operations.resources
        ]

    def arc(self, words: Sequence[object]) -> Arc:
        variables, operations = self._variables, self._operations
        read, start = variables.operation, variables.start
        match words:
            case ["before", first, second]:
                a, b = read(first), read(second)
                return self._after_end(a, start(b), 0, (variables.before(a, b), 1))
            case ["after", first, second] if self._exclude(read(first), read(second)):
                a, b = read(first), read(second)
                return self._after_end(b, start(a), 0, (variables.before(a, b) ^ 1, 0))
            case ["precedence", first, second] if (read(first), read(second)) in self._delay:
                a, b = read(first), read(second)
                return self._after_end(a, start(b), self._delay[a, b], ALWAYS)
            case ["ahead", first, second] if operations.one_order:
                return self._in_one_order(read(first), read(second))
            case ["duration", name, machine]:
                a = read(name)
                least = variables.shortest[a], ALWAYS
                duration, guard = least if machine is None else variables.mode(a, machine)
                end, offset = variables.end(a)
                return start(a), end, duration - offset, *guard
            case ["deadline", name] if operations.has_deadline[operations.job[read(name)]]:
                deadline = operations.deadline[operations.job[read(name)]]
                return self._after_end(read(name), ZERO, -deadline, ALWAYS)
            case ["cost", name]:
                return self._cost(read(name))
        raise malformed("arc", "does not hold in this instance")

    def inequality(self, words: Sequence[object]) -> tuple[list[Term], int]:
        variables, operations = self._variables, self._operations
        match words:
            case ["modes", name] if len(operations.modes[a := variables.operation(name)]) > 1:
                chosen = [variables.mode(a, mode.machine)[1] for mode in operations.modes[a]]
                return [(view ^ 1, 1) for view, _ in chosen], -1
            case ["disjunction", first, second, machine] if first != second:
                a, b = variables.operation(first), variables.operation(second)
                modes = [variables.mode(a, machine), variables.mode(b, machine)]
                if all(duration for duration, _ in modes):
                    terms = [(view, 1) for _, (view, _) in modes if view != ZERO]
                    orders = [(variables.before(a, b) ^ 1, 1), (variables.before(b, a) ^ 1, 1)]
                    return terms + orders, len(terms) - 1
            case ["sum"] if operations.objective not in ("maximum", "tardiness"):
                terms = [(variables.cost(job), w) for job, w in enumerate(operations.weight) if w]
                return [*terms, (variables.objective() ^ 1, 1)], 0
        raise malformed("inequality", "does not hold in this instance")

    def resource(self, words: Sequence[object]) -> tuple[dict[int, Task], int]:
        """Return a resource's tasks by operation, and its capacity."""
        variables, operations = self._variables, self._operations
        match words:
            case ["machine", int(machine)]:
                used = [a for a, modes in enumerate(operations.modes) if machine in dict(modes)]
                modes = {a: variables.mode(a, machine) for a in used}
                tasks = {a: (variables.start(a), 0, p, 1, *on) for a, (p, on) in modes.items() if p}
                return tasks, 1
            case ["machines", listed] if all(type(k) is int for k in read_list(listed, "machines")):
                pool = set(read_list(listed, "machines"))
                inside = (a for a, modes in enumerate(operations.modes) if pool >= set(dict(modes)))
                return self._tasks(dict.fromkeys(inside, 1)), len(pool)
            case ["resource", int(number), int(k)] if 0 <= number < len(self._demands):
                demands, capacity = self._demands[number], operations.resources[number].capacity
                if k == 0:
                    return self._tasks(demands), capacity
                if 0 < k <= capacity:
                    # Jobs that fit together count less than k + 1 in all, and so at most k.
                    shares = {a: (e * (k + 1) - 1) // capacity for a, e in demands.items()}
                    return self._tasks(shares), k
            case ["clique", listed]:
                members = dict.fromkeys(map(variables.operation, read_list(listed, "clique")), 1)
                if all(self._are_apart(a, b) for a, b in combinations(members, 2)):
                    return self._tasks(members), 1
        raise malformed("resource", "is none of this instance")

    def _after_end(self, operation: int, target: int, lag: int, guard: Literal) -> Arc:
        end, offset = self._variables.end(operation)
        return end, target, offset + lag, *guard

    def _in_one_order(self, first: int, second: int) -> Arc:
        job, other = self._operations.job[first], self._operations.job[second]
        if job == other or not self._share_a_machine(first, second):
            raise malformed("arc", "needs two jobs on one machine")
        view = self._variables.ahead(min(job, other), max(job, other))
        guard = (view, 1) if job < other else (view ^ 1, 0)
        return self._after_end(first, self._variables.start(second), 0, guard)

    def _cost(self, operation: int) -> Arc:
        variables, operations = self._variables, self._operations
        job = operations.job[operation]
        if operations.objective == "sum_late":
            on_time = variables.cost(job) ^ 1, 0
            return self._after_end(operation, ZERO, -operations.due[job], on_time)
        if operations.objective in ("sum_ends", "sum_tardiness"):
            due = operations.due[job] if operations.objective == "sum_tardiness" else 0
            return self._after_end(operation, variables.cost(job), -due, ALWAYS)
        if not operations.counted[job]:
            raise malformed("arc", f"{describe(operations.names[operation])} does not count")
        return self._after_end(operation, variables.objective(), operations.tail[job], ALWAYS)

    def _tasks(self, demands: dict[int, int]) -> dict[int, Task]:
        start, shortest = self._variables.start, self._variables.shortest
        return {
            a: (start(a), 0, shortest[a], demand, *ALWAYS)
            for a, demand in demands.items()
            if shortest[a] > 0 and demand > 0
        }

    def _share_a_machine(self, first: int, second: int) -> bool:
        """Tell whether two operations are sure to take time on the same machine."""
        (one, *more), (other, *others) = (self._operations.modes[a] for a in (first, second))
        same = one.machine is not None and one.machine == other.machine
        return same and not more and not others and one.duration > 0 and other.duration > 0

    def _exclude(self, first: int, second: int) -> bool:
        """Tell whether two operations take time, and cannot both hold what they need at once."""
        shortest, resources = self._variables.shortest, self._operations.resources
        if first == second or not shortest[first] or not shortest[second]:
            return False
        return self._share_a_machine(first, second) or any(
            demands.get(first, 0) + demands.get(second, 0) > resource.capacity
            for demands, resource in zip(self._demands, resources, strict=True)
        )

    def _are_apart(self, first: int, second: int) -> bool:
        ancestors = self._ancestors
        joined = (ancestors[first] >> second | ancestors[second] >> first) & 1
        return bool(joined) or self._exclude(first, second)

    @cached_property
    def _ancestors(self) -> list[int]:
        """Each operation's ancestors, as the bits of an integer."""
        ancestors = [0] * len(self._operations.names)
        for first, second in zip(self._operations.before, self._operations.after, strict=True):
            ancestors[second] |= ancestors[first] | 1 << first
        return ancestors
