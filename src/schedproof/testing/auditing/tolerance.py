"""Judging the numbers and schedules of a solver that works in floating point."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.checker.rules import rules_of
from schedproof.checker.schedules import Timeline
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.job import Job
from schedproof.model.numbers import Extended, Infinity, Number, exact, ratio, text
from schedproof.model.problems.registry import family_of
from schedproof.model.schedule import Piece, Schedule
from schedproof.testing.auditing.plans.starts import mended, on_grid
from schedproof.testing.sketches import magnitude

# The checker tests names and machines before these, which rounding alone can break.
_NUMERIC = (
    "piece",
    "work",
    "overlap",
    "preemption",
    "capacity",
    "release",
    "deadline",
    "precedence",
)


@dataclass(frozen=True)
class Tolerance:
    """Two numbers are equal within `share` of the larger, or of 1 if both are smaller."""

    share: Number = 0

    def margin(self, size: Number) -> Number:
        return self.share * max(1, magnitude(size))

    def above(self, value: Extended, limit: Extended) -> bool:
        if not self.share or isinstance(value, Infinity) or isinstance(limit, Infinity):
            return value > limit
        return value - limit > self.margin(max(magnitude(value), magnitude(limit)))

    def differ(self, first: Extended, second: Extended) -> bool:
        return self.above(first, second) or self.above(second, first)

    def value(self, instance: Instance, schedule: Schedule) -> tuple[Extended, bool]:
        """Return a schedule's objective and whether it is exactly feasible, or reject it."""
        if self.share and family_of(instance.definition) == "shops":
            return self._mended_value(instance, schedule), True
        try:
            return schedule_value(instance, schedule), True
        except RejectionError:
            if not self.share:
                raise
        try:
            rounded = [(*row[:2], *map(self._whole, (row.start, row.end))) for row in schedule]
            return schedule_value(instance, Schedule(rounded)), True
        except RejectionError as rejection:
            if rejection.rule not in _NUMERIC:
                raise
        pieces = sorted(schedule, key=lambda piece: piece.start)
        by_job: dict[str, list[Piece]] = {name: [] for name in instance.ids}
        for piece in pieces:
            by_job[piece.job].append(piece)
        for job in instance.jobs:
            self._check_job(instance, job, by_job[job.id])
        self._check_load(instance, pieces)
        first = {name: own[0].start for name, own in by_job.items()}
        last = {name: max(piece.end for piece in own) for name, own in by_job.items()}
        for arc in instance.precedences:
            ready = last[arc.before] + (arc.delay or 0)
            self._require("precedence", arc.after, ready, first[arc.after])
        scale, place = instance.columns.scale, {name: k for k, name in enumerate(instance.ids)}
        timeline = Timeline(
            [place[piece.job] for piece in pieces],
            [piece.machine or 0 for piece in pieces],
            [piece.start * scale for piece in pieces],
            [piece.end * scale for piece in pieces],
            [time * scale for time in first.values()],
            [time * scale for time in last.values()],
        )
        rules = rules_of(instance.definition)
        return rules.objective(instance, timeline), False

    def snapped(self, instance: Instance, time: Number) -> Number:
        """Move a time onto the grid of the instance, if only rounding keeps it off."""
        return time if self.differ(time, near := on_grid(instance, time)) else near

    def _mended_value(self, instance: Instance, schedule: Schedule) -> Extended:
        """Judge an exact schedule that lies within the tolerance, and failing that this one."""
        snap = partial(self.snapped, instance)
        snapped = Schedule((*piece[:2], snap(piece.start), snap(piece.end)) for piece in schedule)
        exact_one = mended(instance, snapped)
        if exact_one is None or any(
            self.differ(given.start, moved.start) or self.differ(given.end, moved.end)
            for given, moved in zip(snapped, exact_one, strict=True)
        ):
            return schedule_value(instance, snapped)
        return schedule_value(instance, exact_one)

    def _whole(self, time: Number) -> Number:
        return time if self.differ(time, round(time)) else round(time)

    def _require(self, rule: str, job: str, earlier: Number, later: Number) -> None:
        if self.above(earlier, later):
            excess = f"{text(earlier - later)}, which is more than the tolerance"
            raise RejectionError(rule, f"job {job!r} breaks this rule by {excess}")

    def _check_job(self, instance: Instance, job: Job, pieces: list[Piece]) -> None:
        if not pieces:
            raise RejectionError("missing job", f"job {job.id!r} never runs")
        work: Number = 0
        doubt: Number = 0
        previous = None
        for piece in pieces:
            self._require("piece", job.id, piece.start, piece.end)
            self._require("release", job.id, job.release, piece.start)
            if job.deadline is not None:
                self._require("deadline", job.id, piece.end, job.deadline)
            rate = instance.speeds[piece.machine or 0] if instance.speeds else 1
            if job.durations is not None:
                length = job.durations[piece.machine or 0]
                if length is None:
                    raise RejectionError("machine", f"job {job.id!r} cannot run on {piece.machine}")
                work, rate = work + (not length), ratio(1, length) if length else 0
            work += (piece.end - piece.start) * rate
            doubt += 2 * self.margin(piece.end) * rate
            if previous is not None:
                self._require("overlap", job.id, min(previous.end, piece.end), piece.start)
                if not instance.definition.preemptive and (
                    self.above(piece.start, previous.end) or piece.machine != previous.machine
                ):
                    raise RejectionError("preemption", f"job {job.id!r} is interrupted")
            previous = piece if previous is None or piece.end > previous.end else previous
        if magnitude(work - job.duration) > doubt:
            detail = f"gets {text(work)} of work, but needs {text(job.duration)}"
            raise RejectionError("work", f"job {job.id!r} {detail}")

    def _check_load(self, instance: Instance, pieces: list[Piece]) -> None:
        shared = instance.definition.parsed.environment == "cusp"
        demand = {job.id: job.demand for job in instance.jobs}
        running: list[Piece] = []
        for piece in (piece for piece in pieces if self.above(piece.end, piece.start)):
            running = [other for other in running if self.above(other.end, piece.start)]
            running.append(piece)
            load = sum(demand[other.job] for other in running if other.machine == piece.machine)
            if load > (instance.machines if shared else 1):
                detail = f"job {piece.job!r} finds no room at time {text(piece.start)}"
                raise RejectionError("capacity" if shared else "overlap", detail)


def read_tolerance(value: object) -> Tolerance:
    try:
        share = exact(value)
    except InputError as error:
        raise error.at("tolerance") from None
    if not 0 <= share < 1:
        raise InputError(f"tolerance: must be at least 0 and below 1, found {text(share)}")
    return Tolerance(share)
