"""List schedules: the greedy one, and for a few tasks all of them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from schedproof.model.errors import UndecidedError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Number
from schedproof.model.schedule import Schedule
from schedproof.testing.auditing.plans.tasks import Task, tasks_of


class Placing(NamedTuple):
    start: Number
    end: Number
    task: int
    machine: int | None


Placed: TypeAlias = dict[int, Placing]


class Dispatcher:
    """Appends one task at a time to a schedule, as early as it can start. Deadlines may be missed.

    A schedule is without delay when each task added is one of those that can start first.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.tasks, self._capacities, self._alike, self._one_order = tasks_of(instance)
        self._urgency = self._urgencies()

    def greedy(self) -> Placed | None:
        """Always start the most urgent task that can start first. For `rpq` that is Schrage's rule.

        Takes O(tasks^2 machines). Returns None if some task fits nowhere.
        """
        placed: Placed = {}
        while choices := self._choices(placed, patient=False):
            placed[choices[0].task] = choices[0]
        return placed if len(placed) == len(self.tasks) else None

    def every(self, patient: bool, most_steps: int) -> Iterator[Placed]:
        """Yield the schedules without delay, or if `patient` all that no task could fit ahead of.

        The second kind includes a best one, for any objective that an earlier end cannot harm.
        Raises `UndecidedError` after that many steps.
        """
        stack: list[Placed] = [{}]
        seen = set[frozenset[Placing]]()
        while stack:
            placed = stack.pop()
            if (key := frozenset(placed.values())) not in seen:
                seen.add(key)
                if len(seen) > most_steps:
                    raise UndecidedError("there are too many schedules to try")
                if len(placed) == len(self.tasks):
                    yield placed
                choices = self._choices(placed, patient)
                stack += [{**placed, choice.task: choice} for choice in reversed(choices)]

    def schedule(self, placed: Placed) -> Schedule:
        rows = placed.values()
        return Schedule(
            (self.tasks[row.task].name, row.machine, row.start, row.end) for row in rows
        )

    def job_ends(self, placed: Placed) -> list[Number]:
        ends: list[Number] = [0] * len(self._instance)
        for row in placed.values():
            ends[self.tasks[row.task].job] = max(ends[self.tasks[row.task].job], row.end)
        return ends

    def _urgencies(self) -> list[tuple[Extended, ...]]:
        """Rank by deadline, then by the tail and the work that follows, then by weight."""
        jobs, ranks = self._instance.jobs, list[tuple[Extended, ...]]()
        following: list[Number] = [0] * len(jobs)
        for task in reversed(self.tasks):
            job = jobs[task.job]
            slack = (job.due or 0) - job.tail - following[task.job]
            deadline = INFINITY if job.deadline is None else job.deadline
            ranks.append((deadline, slack, -job.weight))
            following[task.job] += min(task.durations.values())
        return ranks[::-1]

    def _choices(self, placed: Placed, patient: bool) -> list[Placing]:
        """Return the ways to add a task, the earliest and most urgent first."""
        free = {row.machine: row.end for row in placed.values() if row.end > row.start}
        free.pop(None, None)
        choices = []
        for index, task in enumerate(self.tasks):
            if index in placed or any(other not in placed for other, _ in task.waits_for):
                continue
            if self._one_order and self._overtakes(placed, index):
                continue
            ready = self._instance.jobs[task.job].release
            for other, delay in task.waits_for:
                ready = max(ready, placed[other].end + delay)
            modes = list(task.durations.items())
            if self._alike and not patient:
                modes = [min(modes, key=lambda mode: free.get(mode[0], 0))]
            for machine, duration in modes:
                if not duration:
                    return [Placing(ready, ready, index, machine)]
                start = self._room(placed, task, max(ready, free.get(machine, 0)))
                if start is not None:
                    choices.append(Placing(start, start + duration, index, machine))
        if choices and patient:
            first_end = min(choice.end for choice in choices)
            choices = [choice for choice in choices if choice.start < first_end]
        elif choices:
            first = min(choice.start for choice in choices)
            choices = [choice for choice in choices if choice.start == first]
        return sorted(choices, key=lambda row: (row.start, self._urgency[row.task], row.task, row))

    def _room(self, placed: Placed, task: Task, start: Number) -> Number | None:
        """Return the first time from which the resources have room for the task for good."""
        for resource, demand in task.demands.items():
            left = self._capacities[resource] - demand
            if left < 0:
                return None
            running = [row for row in placed.values() if row.end > max(start, row.start)]
            for row in sorted(running, key=lambda row: row.end, reverse=True):
                left -= self.tasks[row.task].demands.get(resource, 0)
                if left < 0:
                    start = row.end
                    break
        return start

    def _overtakes(self, placed: Placed, index: int) -> bool:
        """Tell whether a job that left the machine before has yet to start on this one."""
        task = self.tasks[index]
        if not task.waits_for:
            return False
        previous = placed[index - 1]
        return any(
            row.machine == previous.machine
            and row.start < previous.start
            and row.task + 1 not in placed
            for row in placed.values()
        )
