"""Is a schedule of operations feasible? This asks `feasibility` each rule, and words a breach."""

from __future__ import annotations

from itertools import accumulate

from schedproof.checker.evidence import RejectionError
from schedproof.checker.schedules import Timeline
from schedproof.checker.shops import feasibility
from schedproof.checker.shops.pieces import label, read_placement
from schedproof.checker.shops.values import last_ends
from schedproof.model.columns import Column
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio, text
from schedproof.model.operations import operations_of
from schedproof.model.schedule import Schedule


def check_operations(instance: Instance, schedule: Schedule) -> Timeline:
    """Accept a feasible schedule, or raise a `RejectionError` for the first rule that it breaks.

    The timeline has one piece an operation, and names each by its job. Its cost is that of
    sorting the operations of each machine and each resource.
    """
    judge = _Judge(instance, schedule)
    judge.modes()
    if instance.capacities is None:
        judge.machines()
    judge.resources()
    judge.windows()
    judge.arcs()
    if judge.operations.one_order:
        judge.one_order()
    return judge.timeline()


class _Judge:
    def __init__(self, instance: Instance, schedule: Schedule) -> None:
        self.instance, self.operations = instance, operations_of(instance)
        placement = read_placement(instance, self.operations, schedule)
        self.machine, self.start, self.end, self.factor = placement

    def _time(self, fine: int) -> str:
        return text(ratio(fine, self.factor * self.operations.scale))

    def _label(self, k: int) -> str:
        return label(self.instance, self.operations, k)

    def _broken(self, rule: str, k: int, detail: str) -> RejectionError:
        return RejectionError(rule, f"{self._label(k)} {detail}")

    def modes(self) -> None:
        modes = self.operations.modes
        first = list(accumulate(map(len, modes), initial=0))
        places = [-1 if place is None else place for own in modes for place, _ in own]
        lengths = [length for own in modes for _, length in own]
        times = self.start, self.end, self.factor
        k = feasibility.wrong_mode(first, places, lengths, self.machine, *times)
        if k == -1:
            return
        for place, length in modes[k]:
            if place in (None, self.machine[k]):
                given, needed = self.end[k] - self.start[k], length * self.factor
                detail = f"gets {self._time(given)} of work, but needs {self._time(needed)}"
                raise self._broken("work", k, detail)
        raise self._broken("machine", k, f"cannot run on machine {text(self.machine[k])}")

    def machines(self) -> None:
        machine, start, end = self.machine, self.start, self.end
        order = [k for k in range(len(start)) if start[k] < end[k]]
        order.sort(key=lambda k: (machine[k], start[k]))
        place = feasibility.clash(order, machine, start, end)
        if place != -1:
            other, k = order[place - 1 : place + 1]
            detail = (
                f"starts at {self._time(start[k])} on machine {text(machine[k])}, while "
                f"{self._label(other)} runs there until {self._time(end[other])}"
            )
            raise self._broken("overlap", k, detail)

    def resources(self) -> None:
        start, end = self.start, self.end
        for number, (capacity, users, demands) in enumerate(self.operations.resources):
            held = {
                k: amount for k, amount in zip(users, demands, strict=True) if start[k] < end[k]
            }
            opening, closing = (
                sorted(held, key=start.__getitem__),
                sorted(held, key=end.__getitem__),
            )
            taking = [start[k] for k in opening], [held[k] for k in opening]
            giving = [end[k] for k in closing], [held[k] for k in closing]
            place = feasibility.overload(*taking, *giving, capacity)
            if place != -1:
                k = opening[place]
                running = {i: held[i] for i in opening[: place + 1] if end[i] > start[k]}
                raise self._overloaded(k, number, running)

    def _overloaded(self, k: int, number: int, running: dict[int, int]) -> RejectionError:
        time = self._time(self.start[k])
        if self.instance.columns.routes:
            other = self._label(next(iter(running)))
            return self._broken("overlap", k, f"starts at {time}, while {other} of its job runs")
        detail = (
            f"raises the load of resource {number} to {text(sum(running.values()))} at time "
            f"{time}, above the capacity {text(self.operations.resources[number].capacity)}"
        )
        return self._broken("capacity", k, detail)

    def windows(self) -> None:
        job, factor = self.operations.job, self.factor
        release, deadline = self.operations.release, self.operations.deadline
        k = feasibility.too_early(job, release, self.start, factor)
        if k != -1:
            found, limit = self._time(self.start[k]), self._time(factor * release[job[k]])
            raise self._broken("release", k, f"starts at {found}, before {limit}")
        k = feasibility.too_late(job, deadline, self.operations.has_deadline, self.end, factor)
        if k != -1:
            found, limit = self._time(self.end[k]), self._time(factor * deadline[job[k]])
            raise self._broken("deadline", k, f"ends at {found}, after {limit}")

    def arcs(self) -> None:
        before, after, delay = self.operations.before, self.operations.after, self.operations.delay
        arc = feasibility.broken_arc(before, after, delay, self.start, self.end, self.factor)
        if arc != -1:
            ready = self._time(self.end[before[arc]] + self.factor * delay[arc])
            detail = (
                f"starts at {self._time(self.start[after[arc]])}, but must wait for "
                f"{self._label(before[arc])} until {ready}"
            )
            raise self._broken("precedence", after[arc], detail)

    def one_order(self) -> None:
        start, width, ids = self.start, self.instance.machines, self.instance.ids
        order = sorted(range(len(ids)), key=lambda job: start[job * width])
        place = feasibility.overtaking(order, width, start, self.end)
        if place != -1:
            first, second = order[place - 1 : place + 1]
            where = next(
                i for i in range(width) if start[second * width + i] < start[first * width + i]
            )
            detail = f"follows job {ids[first]!r} on machine 0, but precedes it on machine {where}"
            raise RejectionError("permutation", f"job {ids[second]!r} {detail}")

    def timeline(self) -> Timeline:
        job, count = self.operations.job, len(self.instance)
        order = sorted(range(len(job)), key=self.start.__getitem__)
        first = [0] * count
        for k in reversed(order):
            first[job[k]] = self.start[k]
        columns = job, self.machine, self.start, self.end
        owner, machine, start, end = ([column[k] for k in order] for column in columns)
        times = start, end, first, last_ends(job, self.end, count)
        return Timeline(owner, machine, *map(self._coarse, times))

    def _coarse(self, times: Column) -> list[Number]:
        return list(times) if self.factor == 1 else [ratio(time, self.factor) for time in times]
