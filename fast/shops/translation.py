"""Operations as a system for the search that learns nogoods, and its solutions as schedules.

The checker makes the same translation on its own, from the names that the certificate declares.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from schedproof.fast.learning.system import (
    TRUE,
    ZERO,
    Arc,
    Bound,
    Inequality,
    Name,
    Nogood,
    Resource,
    System,
    Task,
)
from schedproof.fast.shops.floor import Plan, horizon_of, objective_range
from schedproof.fast.shops.relaxations import conflicts_of, implied_resources
from schedproof.model.operations import Operations

# Past these, a machine's operations get no flags for their orders, and branch on their starts.
MOST_ORDERS = 400_000
_MOST_ON_A_MACHINE = 300


def orders_needed(operations: Operations) -> int:
    """Bound the pairs of operations that compete, which is about what translating costs."""
    users = [len(resource.jobs) for resource in operations.resources]
    if any(resource.capacity > 1 for resource in operations.resources):
        users = [max(users)]
    users += map(len, _users(operations).values())
    return min(MOST_ORDERS, sum(count * (count - 1) // 2 for count in users))


def _users(operations: Operations) -> dict[int, list[tuple[int, int]]]:
    """Map each machine to the operations that can take time on it, with their durations."""
    users = defaultdict[int, list[tuple[int, int]]](list)
    for operation, modes in enumerate(operations.modes):
        for machine, duration in modes:
            if machine is not None and duration:
                users[machine].append((operation, duration))
    return users


class Translation:
    """Every schedule that is shifted left gives a solution of `system`, and the other way round.

    An operation ends at a view plus an offset, which is its own variable only if its modes differ
    in duration.
    """

    def __init__(self, operations: Operations) -> None:
        self.operations, self.system = operations, System()
        system, self._horizon = self.system, horizon_of(operations)
        system.objective = system.variable(("objective",), *objective_range(operations))
        self._starts = [
            system.variable(("start", name), operations.release[job], self._horizon)
            for name, job in zip(operations.names, operations.job, strict=True)
        ]
        self._ends: list[tuple[int, int]] = []
        self._chosen: list[dict[int | None, Bound]] = []
        self._orders: dict[tuple[int, int], int] = {}
        self._costs: dict[int, int] = {}
        for operation in range(len(operations.names)):
            self._add_modes(operation)
        self._add_arcs()
        self._add_objective()
        self._add_machines()
        self._add_resources()

    def _arc_from_end(
        self, name: Name, operation: int, target: int, lag: int, guard: Bound = TRUE
    ) -> None:
        end, offset = self._ends[operation]
        self.system.arcs.append(Arc(name, end, target, offset + lag, guard))

    def _add_modes(self, operation: int) -> None:
        system, name = self.system, self.operations.names[operation]
        modes, start = self.operations.modes[operation], self._starts[operation]
        chosen: dict[int | None, Bound] = {modes[0].machine: TRUE}
        if len(modes) > 1:
            chosen = {machine: (system.flag(("mode", name, machine)), 1) for machine, _ in modes}
            none = [(view ^ 1, 0) for view, _ in chosen.values()]
            system.nogoods.append(Nogood(("modes", name), none))
        self._chosen.append(chosen)
        shortest = min(duration for _, duration in modes)
        if all(duration == shortest for _, duration in modes):
            self._ends.append((start, shortest))
            return
        end = system.variable(("end", name), 0, self._horizon)
        self._ends.append((end, 0))
        system.arcs.append(Arc(("duration", name, None), start, end, shortest))
        system.arcs += [
            Arc(("duration", name, machine), start, end, duration, chosen[machine])
            for machine, duration in modes
            if duration > shortest
        ]

    def _add_arcs(self) -> None:
        operations, names = self.operations, self.operations.names
        for a, b, delay in zip(operations.before, operations.after, operations.delay, strict=True):
            self._arc_from_end(("precedence", names[a], names[b]), a, self._starts[b], delay)

    def _add_objective(self) -> None:
        """Tie the deadlines and the objective to each job's last operations."""
        operations, system = self.operations, self.system
        arcs, job_of = zip(operations.before, operations.after, strict=True), operations.job
        followed = {a for a, b in arcs if job_of[a] == job_of[b]}
        for operation, (name, job) in enumerate(zip(operations.names, job_of, strict=True)):
            if operation in followed:
                continue
            if operations.has_deadline[job]:
                self._arc_from_end(("deadline", name), operation, ZERO, -operations.deadline[job])
            if operations.objective in ("maximum", "tardiness"):
                if operations.counted[job]:
                    tail = operations.tail[job]
                    self._arc_from_end(("cost", name), operation, system.objective, tail)
            elif operations.weight[job]:
                self._add_cost(operation, job)
        if self._costs:
            terms = [(view, operations.weight[job]) for job, view in self._costs.items()]
            system.inequalities.append(Inequality(("sum",), [*terms, (system.objective ^ 1, 1)]))

    def _add_cost(self, operation: int, job: int) -> None:
        operations, system = self.operations, self.system
        name = "cost", operations.names[operation]
        due = 0 if operations.objective == "sum_ends" else operations.due[job]
        if operations.objective == "sum_late":
            if job not in self._costs:
                self._costs[job] = system.flag(("cost", job))
            self._arc_from_end(name, operation, ZERO, -due, (self._costs[job] ^ 1, 0))
            return
        if job not in self._costs:
            self._costs[job] = system.variable(("cost", job), 0, max(0, self._horizon - due))
        self._arc_from_end(name, operation, self._costs[job], -due)

    def _add_machines(self) -> None:
        names, ahead = self.operations.names, dict[tuple[int, int], int]()
        for machine, users in sorted(_users(self.operations).items()):
            pairs = len(self._orders) + len(users) * (len(users) - 1) // 2
            is_ordered = len(users) <= _MOST_ON_A_MACHINE and pairs <= MOST_ORDERS
            is_ordered |= self.operations.one_order
            for (a, _), (b, _) in combinations(users, 2) if is_ordered else ():
                if self.operations.one_order:
                    self._add_common_order(a, b, ahead)
                elif self._chosen[a][machine] == self._chosen[b][machine] == TRUE:
                    self._add_order(a, b)
                else:
                    self._add_possible_order(a, b, machine)
            tasks = [
                Task(names[a], self._starts[a], duration, 1, self._chosen[a][machine])
                for a, duration in users
            ]
            self.system.resources.append(Resource(("machine", machine), 1, tasks, is_ordered))

    def _precedes(self, first: int, second: int) -> int:
        """Return the flag that one operation ends before another starts."""
        if (first, second) not in self._orders:
            name = "before", self.operations.names[first], self.operations.names[second]
            flag = self._orders[first, second] = self.system.flag(name)
            self._arc_from_end(name, first, self._starts[second], 0, (flag, 1))
        return self._orders[first, second]

    def _add_order(self, first: int, second: int) -> None:
        if (first, second) not in self._orders:
            name = "after", self.operations.names[first], self.operations.names[second]
            is_false = self._precedes(first, second) ^ 1, 0
            self._arc_from_end(name, second, self._starts[first], 0, is_false)

    def _add_possible_order(self, first: int, second: int, machine: int) -> None:
        """Two operations that are both on the machine run in one order or the other."""
        job, names = self.operations.job, self.operations.names
        if job[first] != job[second]:  # or else arcs keep them apart
            both = [self._chosen[a][machine] for a in (first, second)]
            neither = [(self._precedes(a, b) ^ 1, 0) for a, b in ((first, second), (second, first))]
            bounds = neither + [bound for bound in both if bound != TRUE]
            name = "disjunction", names[first], names[second], machine
            self.system.nogoods.append(Nogood(name, bounds))

    def _add_common_order(self, first: int, second: int, ahead: dict[tuple[int, int], int]) -> None:
        jobs, names = (
            (self.operations.job[first], self.operations.job[second]),
            self.operations.names,
        )
        if jobs not in ahead:
            ahead[jobs] = self._orders[first, second] = self.system.flag(("ahead", *jobs))
        flag = ahead[jobs]
        for a, b, guard in ((first, second, (flag, 1)), (second, first, (flag ^ 1, 0))):
            self._arc_from_end(("ahead", names[a], names[b]), a, self._starts[b], 0, guard)

    def _add_resources(self) -> None:
        operations = self.operations
        conflicts = conflicts_of(operations, MOST_ORDERS - len(self._orders))
        for first, second in conflicts or ():
            self._add_order(first, second)
        for number, (capacity, users, demands) in enumerate(operations.resources):
            tasks = self._tasks(dict(zip(users, demands, strict=True)))
            if sum(task.demand for task in tasks) > capacity:
                is_ordered = conflicts is not None and capacity == 1 == tasks[0].demand
                name = "resource", number, 0
                self.system.resources.append(Resource(name, capacity, tasks, is_ordered))
        self.system.resources += [
            Resource(implied.name, implied.capacity, self._tasks(implied.demands), True)
            for implied in implied_resources(operations, conflicts or ())
        ]

    def _tasks(self, demands: dict[int, int]) -> list[Task]:
        """List the operations that take time and some demand, the largest demand first."""
        names, modes = self.operations.names, self.operations.modes
        tasks = (
            Task(names[a], self._starts[a], min(duration for _, duration in modes[a]), demand)
            for a, demand in demands.items()
        )
        busy = (task for task in tasks if task.duration and task.demand)
        return sorted(busy, key=lambda task: -task.demand)

    def values(self, plan: Plan) -> list[int]:
        """Return the value that a schedule gives each variable that the search branches on."""
        operations, values = self.operations, [0] * len(self.system.names)
        machines, ends = [], []
        for operation, (start, mode) in enumerate(zip(plan.starts, plan.modes, strict=True)):
            machine, duration = operations.modes[operation][mode]
            machines.append(machine)
            ends.append(start + duration)
            values[self._starts[operation] // 2] = start
            values[self._chosen[operation][machine][0] // 2] = 1
            job = operations.job[operation]
            if job in self._costs and ends[-1] > operations.due[job]:
                values[self._costs[job] // 2] = 1
        for (a, b), flag in self._orders.items():
            competes = machines[a] == machines[b] or (b, a) not in self._orders
            values[flag // 2] = int(competes and ends[a] <= plan.starts[b])
        return values

    def schedule(self, values: Sequence[int]) -> tuple[list[int], list[int]]:
        """Return each operation's start and mode in a solution."""
        modes = [
            next(k for k, (view, level) in enumerate(chosen.values()) if values[view // 2] >= level)
            for chosen in self._chosen
        ]
        return [values[start // 2] for start in self._starts], modes
