"""Chinos and Vakhania's terms, evaluated on one instance, and cases with two release times."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import permutations

from schedproof.catalog.jackson_analysis import analyse_jackson
from schedproof.claims.cases import example, true_optimum
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, exact
from schedproof.model.schedule import Piece
from schedproof.testing.dice import Dice


class Run:
    """A schedule: the order, and each job's start t, end c and full completion C."""

    def __init__(self, instance: Instance, pieces: Sequence[Piece]) -> None:
        tail = {job.id: exact(job.tail) for job in instance.jobs}
        self.order = [piece.job for piece in pieces]
        self.start = {piece.job: piece.start for piece in pieces}
        self.end = {piece.job: piece.end for piece in pieces}
        self.full = {job: end + tail[job] for job, end in self.end.items()}
        self.makespan = max(self.full.values())


class Terms:
    """The schedule sigma and its parts. `delay` is Delta, and 0 without an emerging job."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.analysis = instance, analyse_jackson(instance)
        self.sigma = Run(instance, self.analysis.schedule)
        self.release = {job.id: job.release for job in instance.jobs}
        self.duration = {job.id: job.duration for job in instance.jobs}
        self.tail = {job.id: exact(job.tail) for job in instance.jobs}
        self.first, self.second = min(self.release.values()), max(self.release.values())
        self.overflow, self.kernel = self.analysis.overflow, self.analysis.kernel
        self.emerging, self.live = self.analysis.emerging, self.analysis.live or ""
        self.delay = self.analysis.delay or 0
        self.behind = self.sigma.order[self.sigma.order.index(self.overflow) + 1 :]

    def is_optimal(self) -> bool:
        return true_optimum(self.instance) == self.sigma.makespan

    def schedules(self) -> Iterator[Run]:
        """Every order, with each job as early as it can be."""
        for order in permutations(self.instance.jobs):
            pieces: list[Piece] = []
            for job in order:
                start = max(job.release, pieces[-1].end if pieces else 0)
                pieces.append(Piece(job.id, 0, start, start + job.duration))
            yield Run(self.instance, pieces)

    def moved(self, job: str) -> Run:
        """The complementary schedule sigma_e."""
        return Run(self.instance, self.analysis.complementary(job))

    def passing(self, job: str) -> list[str]:
        """J[e]."""
        low, high = self.tail[job], self.tail[self.overflow]
        late = [other for other in self.sigma.order if self.sigma.start[other] >= self.second]
        return [other for other in late if low < self.tail[other] < high]

    def gap(self, job: str) -> Number:
        """delta_e."""
        return max(0, self.duration[job] - self.delay)

    def moved_end(self, job: str) -> Number:
        """The end of e in sigma_e, by Lemma 10."""
        passing = sum(self.duration[other] for other in self.passing(job))
        return self.sigma.end[self.overflow] + passing + self.gap(job)

    def inequality_1(self, job: str) -> bool:
        return self.moved_end(job) + self.tail[job] >= self.sigma.makespan

    def later_job(self, job: str) -> str | None:
        """The job k of section IV.2."""
        later = [other for other in self.behind if other not in self.passing(job)]
        return max(later, key=self.sigma.full.__getitem__, default=None)

    def later_completion(self, job: str, printed: bool) -> Number | None:
        """The full completion of k in sigma_e, by Lemma 14 as printed or repaired."""
        later = self.later_job(job)
        if later is None:
            return None
        if not printed:
            return self.sigma.full[later] + self.gap(job)
        between = [
            other for other, tail in self.tail.items() if self.tail[later] <= tail <= self.tail[job]
        ]
        work = sum(self.duration[other] for other in [*between, later])
        return self.moved_end(job) + work + self.tail[later]

    def inequality_2(self, printed: bool = False) -> bool:
        completion = self.later_completion(self.live, printed)
        return completion is not None and completion >= self.sigma.makespan

    def never_better_behind(self, jobs: Sequence[str], strictly: bool = False) -> bool:
        """No schedule that starts one of these jobs at the second release or later beats sigma."""
        limit = self.sigma.makespan
        return all(
            run.makespan > limit if strictly else run.makespan >= limit
            for run in self.schedules()
            if any(run.start[job] >= self.second for job in jobs)
        )


def with_emerging_job(
    statement: Callable[[Terms], bool | None],
) -> Callable[[Instance], bool | None]:
    """Make a statement about the terms into one about instances that have an emerging job."""
    return lambda instance: statement(terms) if (terms := Terms(instance)).emerging else None


def rpq(*jobs: Sequence[int]) -> Instance:
    return example("rpq", "release duration tail", jobs)


def two_releases(dice: Dice, equal: bool = False) -> Instance:
    """Draw two to six jobs. The second release mostly falls inside one of the first jobs."""
    first, length = dice.integer(0, 2), dice.integer(2, 5)

    def early_job(inner: Dice) -> tuple[int, int, int]:
        return first, length if equal else inner.integer(2, 6), inner.integer(0, 4)

    early = dice.several(early_job, 1, 3)
    second = first + dice.integer(1, sum(duration for _, duration, _ in early) - 1)

    def late_job(inner: Dice) -> tuple[int, int, int]:
        return second, inner.integer(1, 3), inner.integer(0, 7)

    urgent = second, dice.integer(1, 2), max(tail for _, _, tail in early) + dice.integer(1, 6)
    return rpq(*early, urgent, *dice.several(late_job, 0, 2))


def equal_lengths(dice: Dice) -> Instance:
    return two_releases(dice, equal=True)


def barely_delayed(dice: Dice, equal: bool = False) -> Instance:
    """Draw long first jobs that barely overrun the second release, so that moving one is dear."""
    length, tail = dice.integer(3, 6), dice.integer(0, 3)

    def early_job(inner: Dice) -> tuple[int, int, int]:
        return 0, length + (0 if equal else inner.integer(0, 2)), tail + inner.integer(0, 1)

    early = dice.several(early_job, 2, 3)
    second = sum(duration for _, duration, _ in early) - dice.integer(1, 2)
    later = dice.several(lambda inner: (second, 1, inner.integer(0, tail)), 1, 2)
    return rpq(*early, (second, 1, tail + len(later) + dice.integer(1, 3)), *later)
