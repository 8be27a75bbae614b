"""One step of SN keeps its invariant (Sourd and Nuijten, appendices A.1 and A.2).

Invariant of a block from `opening` to `time`: its unfinished jobs hold time - opening of work, and
each has slack = opening + (work ahead of it) - release >= 0.
"""

from __future__ import annotations

import z3

from schedproof.oracles.modelling.z3_tools import Term
from schedproof.proofs.obligations.record import Obligation, Step, least


class _Job:
    """An unfinished job of the block: its place by release, its work, and the work ahead of it."""

    def __init__(self, name: str) -> None:
        self.place = z3.Int(f"{name}_place")
        self.release, self.left, self.ahead = z3.Reals(f"{name}_release {name}_left {name}_ahead")


class _Block:
    """A block, the job chosen to run last, the later job of least slack, and any other job.

    `limited` says that some unfinished job comes after the chosen one.
    """

    def __init__(self) -> None:
        self.opening, self.time, self.work = z3.Reals("opening time work")
        self.chosen, self.tightest, self.other = map(_Job, ("chosen", "tightest", "other"))
        self.limited = z3.Bool("limited")
        room = z3.If(self.limited, self.slack(self.tightest), self.chosen.left)
        self.length = least(self.chosen.left, room)

    def slack(self, job: _Job) -> Term:
        return self.opening + job.ahead - job.release

    def ahead_after(self, job: _Job, length: Term) -> Term:
        """The work ahead of a job once the chosen one has run for this long."""
        return job.ahead - z3.If(job.place > self.chosen.place, length, 0)

    def facts(self) -> list[Term]:
        """The invariant, what sums in the order of release obey, and the choice of `tightest`."""
        jobs = self.chosen, self.tightest, self.other
        facts = [self.opening + self.work == self.time]
        for job in jobs:
            facts += [job.left > 0, job.ahead >= 0, job.ahead + job.left <= self.work]
            facts += [job.release >= self.opening, self.slack(job) >= 0]
            for later in jobs:
                ordered = job.release <= later.release, job.ahead + job.left <= later.ahead
                same = job.release == later.release, job.ahead == later.ahead
                facts.append(z3.Implies(job.place < later.place, z3.And(*ordered)))
                facts.append(z3.Implies(job.place == later.place, z3.And(*same)))
        tighter = z3.And(self.limited, self.slack(self.tightest) <= self.slack(self.other))
        return [
            *facts,
            z3.Implies(self.limited, self.tightest.place > self.chosen.place),
            z3.Implies(self.other.place > self.chosen.place, tighter),
        ]


def _query(wrong: bool) -> Step:
    """time - sigma + mu, over the jobs after the chosen one, is the least slack among them.

    Wrong: sigma counts the chosen job too.
    """
    block = _Block()
    through_chosen = block.chosen.ahead + block.chosen.left
    sigma = block.work - (block.chosen.ahead if wrong else through_chosen)
    mu = block.tightest.ahead - through_chosen - block.tightest.release
    return Step(
        [*block.facts(), block.limited], [block.time - sigma + mu == block.slack(block.tightest)]
    )


def _invariant(wrong: bool) -> Step:
    """The piece starts no earlier than its job's release, and every slack stays at 0 or above.

    Wrong: the slack of a job counts its own work, as printed.
    """
    block = _Block()
    length, other = block.length, block.other
    if wrong:
        length = least(block.chosen.left, block.slack(block.tightest) + block.tightest.left)
    return Step(
        [*block.facts(), block.limited if wrong else True],
        [
            length >= 0,
            block.time - length >= block.chosen.release,
            block.opening + block.ahead_after(other, length) >= other.release,
        ],
    )


def _split(wrong: bool) -> Step:
    """An unfinished step leaves two blocks that keep the invariant, and neither is empty.

    They meet at the release of the tightest job. Wrong: at that of the chosen job, as printed.
    """
    block = _Block()
    length, tightest, other = block.length, block.tightest, block.other
    middle = block.chosen.release if wrong else tightest.release
    early_work = block.ahead_after(tightest, length)
    late_ahead = block.ahead_after(other, length) - early_work
    return Step(
        [*block.facts(), length < block.chosen.left],
        [
            block.chosen.place < tightest.place,
            block.opening + early_work == middle,
            middle + (block.work - length - early_work) == block.time - length,
            z3.Implies(
                other.place >= tightest.place,
                z3.And(middle <= other.release, other.release <= middle + late_ahead),
            ),
        ],
    )


def _counts(wrong: bool) -> Step:
    """A block of n jobs takes at most n - 1 preemptions and 2n - 1 steps, if smaller ones do.

    A step finishes a job, or interrupts one and splits the block. Wrong: n - 2 preemptions.
    """
    sizes, cuts, steps = (z3.IntVector(name, 2) for name in ("size", "cuts", "steps"))
    finishes, saved = z3.Bool("finishes"), 2 if wrong else 1
    smaller = [
        z3.If(
            size == 0,
            z3.And(cut == 0, step == 0),
            z3.And(size > 0, cut >= 0, cut <= size - saved, step <= 2 * size - 1),
        )
        for size, cut, step in zip(sizes, cuts, steps, strict=True)
    ]
    jobs = z3.Sum(sizes) + z3.If(finishes, 1, 0)
    return Step(
        [*smaller, z3.If(finishes, sizes[1] == 0, z3.And(sizes[0] > 0, sizes[1] > 0))],
        [z3.Sum(cuts) + z3.If(finishes, 0, 1) <= jobs - saved, z3.Sum(steps) + 1 <= 2 * jobs - 1],
    )


OBLIGATIONS = (
    Obligation("sn-query", _query),
    Obligation("sn-invariant", _invariant),
    Obligation("sn-split", _split),
    Obligation("sn-counts", _counts),
)
