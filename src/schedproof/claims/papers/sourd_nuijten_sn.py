"""Sourd and Nuijten, Theorem 4 and its appendix: algorithm SN, misprint by misprint."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from schedproof.catalog.solving import solve
from schedproof.claims.cases import PLAIN, drawn, example, is_optimal
from schedproof.claims.papers.sourd_nuijten_one_machine import PAPER
from schedproof.claims.record import Claim, Erratum
from schedproof.fast.structures import block_trees
from schedproof.model.instance import Instance, altered
from schedproof.model.job import Job
from schedproof.model.numbers import Number
from schedproof.model.schedule import Piece
from schedproof.reference.one_machine.blocks import block_schedule
from schedproof.reference.one_machine.preemptive_deadlines import schedule_blocks
from schedproof.reference.precedence import raised_releases
from schedproof.testing.dice import Dice


def _slacks(
    jobs: list[Job], left: list[Number], first: int, chosen: int, misprint: str
) -> list[tuple[Number, int]]:
    """Return (Delta, j) for the jobs j that limit the chosen one."""
    slacks = []
    for later in range(chosen + (misprint != "own-slack"), len(jobs)):
        ahead = sum(left[first : later + (misprint == "inclusive-sum")])
        if misprint == "mu-query":
            ahead = sum(left[first:chosen]) + sum(left[:later])
        if misprint == "sigma-query":
            ahead += left[chosen]
        if left[later - (misprint == "shifted-leaf")]:
            slacks.append((jobs[first].release + ahead - jobs[later].release, later))
    return slacks


def _sn_is_right(instance: Instance, misprint: str = "") -> bool:
    """Run SN with at most one of the printed faults. Not ending counts as wrong."""
    jobs = sorted(instance.jobs, key=lambda job: job.release)
    left, pieces = [job.duration for job in jobs], list[Piece]()
    blocks = block_schedule(jobs, {job.id: job.release for job in jobs})
    stack = [(jobs.index(block.jobs[0]), block.end) for block in blocks]
    for _ in range(20 * len(jobs)):
        if not stack:
            return is_optimal(instance, pieces)
        first, time = stack.pop()
        if time <= jobs[first].release:
            continue
        available = [
            index
            for index, job in enumerate(jobs)
            if index >= first
            and (left[index] or misprint == "finished-jobs")
            and (job.deadline is None or job.deadline >= time)
            and (job.deadline != time or misprint != "strict-deadline")
        ]
        if not available:
            return is_optimal(instance, None)
        chosen = min(available, key=lambda index: jobs[index].tail)
        slack, split = min(_slacks(jobs, left, first, chosen, misprint), default=(time, first))
        length = min(left[chosen], slack)
        if length:
            pieces.append(Piece(jobs[chosen].id, 0, time - length, time))
        left[chosen] -= length
        if left[chosen] == 0:
            stack.append((first, time - length))
        else:
            middle = jobs[chosen if misprint == "second-call" else split].release
            stack += [(first, middle), (split, time - length)]
    return False


def _without_arcs(dice: Dice) -> Instance:
    return altered(drawn("preemptive-deadlines", PLAIN)(dice), precedences=())


def _misprint(
    name: str,
    place: str,
    printed: str,
    repair: str,
    jobs: Sequence[tuple[int, int, int | None, int]],
    maybe_scan: bool = False,
) -> Claim[Instance]:
    case = example("preemptive-deadlines", "release duration deadline tail", jobs)
    erratum = Erratum(lambda instance: _sn_is_right(instance, name), case, repair, maybe_scan)
    statement = f"SN is right when {printed}."
    return Claim(
        f"sourd-nuijten/sn-{name}", PAPER, place, statement, _sn_is_right, _without_arcs, erratum
    )


def _few_preemptions(instance: Instance) -> bool | None:
    """Count in each block, and only where SN interrupts at all."""
    schedule = solve(instance, method="reference", check=False).schedule
    if schedule is None or schedule.preemptions == 0:
        return None
    return all(
        sum(block.start <= piece.start < block.end for piece in schedule) < 2 * len(block.jobs)
        for block in block_schedule(instance.jobs, raised_releases(instance))
    )


def _interrupted(dice: Dice) -> Instance:
    """Add a long job of low priority from time 0, which later releases are likely to interrupt."""
    instance = _without_arcs(dice)
    return Instance(instance.problem, [*instance.jobs, Job("long", dice.integer(4, 12), tail=-1)])


def _few_steps(instance: Instance) -> bool:
    return len(list(schedule_blocks(instance, raised_releases(instance)))) < 2 * len(instance)


def _trees_match_definitions(instance: Instance) -> bool:
    """Fill both shipped trees leaf by leaf. A job of odd duration stands for a finished one."""
    columns, count = instance.columns, len(instance)
    work = [0 if duration % 2 else duration for duration in columns.duration]
    leaves, never = block_trees.leaf_count(count), columns.horizon + 1
    ranks, slack = [never] * (2 * leaves), [0, never] * (2 * leaves)
    for job in range(count):
        mu = -columns.release[job] if work[job] else never
        block_trees.set_slack(slack, leaves + job, work[job], mu)
        block_trees.set_rank(ranks, leaves + job, min(never, columns.tail[job]))
    for job in range(count):
        if block_trees.least_rank_from(ranks, leaves + job) != min(never, *columns.tail[job:]):
            return False
        ahead = enumerate(accumulate(work[job + 1 : -1], initial=0), job + 1)
        slacks = [(total - columns.release[j], j) for j, total in ahead if j < count and work[j]]
        mu, tightest = min(slacks, default=(never, None))
        if block_trees.slack_after(slack, leaves + job, never) != (sum(work[job + 1 :]), mu):
            return False
        if slacks and block_trees.tightest_after(slack, leaves + job, leaves, mu) != tightest:
            return False
    return True


_TWO_JOBS = [(0, 1, None, 0), (1, 1, None, 1)]

CLAIMS = (
    Claim(
        "sourd-nuijten/theorem-4",
        PAPER,
        "Theorem 4",
        "SN, read without its misprints, solves 1|pmtn,rj,dj,qj|Cmax.",
        lambda instance: is_optimal(instance, solve(instance, check=False).schedule),
        drawn("preemptive-deadlines"),
    ),
    _misprint(
        "inclusive-sum",
        "Section 2.3",
        "Delta(f, j) sums the work of f <= k <= j",
        "The sum is over f <= k < j.",
        _TWO_JOBS,
        maybe_scan=True,
    ),
    _misprint(
        "second-call",
        "Section 2.3",
        "the earlier part of a split block ends at the release of i*",
        "It ends at the release of j*.",
        _TWO_JOBS,
        maybe_scan=True,
    ),
    _misprint(
        "finished-jobs",
        "Section 2.3",
        "every job outside A whose deadline allows it joins A",
        "A job joins A once, and never after it is finished.",
        [(0, 1, None, 0), (0, 1, None, 0)],
    ),
    _misprint(
        "own-slack",
        "Appendix A.3",
        "j* is sought among i* <= j",
        "It is sought among i* < j.",
        [(0, 1, None, 0)],
        maybe_scan=True,
    ),
    _misprint(
        "strict-deadline",
        "Appendix A.3.1",
        "a job is available if its deadline is above T",
        "It is available if its deadline is at least T.",
        [(0, 1, 1, 0)],
        maybe_scan=True,
    ),
    _misprint(
        "shifted-leaf",
        "Appendix A.3.2",
        "leaf i holds p(i) - r(i + 1) until job i is finished",
        "Leaf i holds -r(i) until job i is finished.",
        [(0, 1, None, 1), (0, 1, None, 0), (1, 1, None, 2)],
    ),
    _misprint(
        "mu-query",
        "Appendix A.3.2",
        "the mu query counts work from the first job",
        "It counts from the first job of its range, as sigma supplies the rest.",
        [(0, 1, None, 2), (0, 1, None, 0), (2, 1, None, 1)],
    ),
    _misprint(
        "sigma-query",
        "Appendix A.3.2",
        "the sigma query up to job i includes job i",
        "It stops ahead of job i.",
        [(0, 1, None, 0), (0, 1, None, 1), (1, 1, None, 2)],
        maybe_scan=True,
    ),
    Claim(
        "sourd-nuijten/lemma-9",
        PAPER,
        "Lemma 9",
        "SN schedules a block B with at most |B| - 1 preemptions.",
        _few_preemptions,
        _interrupted,
    ),
    Claim(
        "sourd-nuijten/lemma-10",
        PAPER,
        "Lemma 10",
        "The two trees, with repaired leaves and queries, find i*, j* and Delta.",
        _trees_match_definitions,
        drawn("preemptive-rpq", PLAIN._replace(max_jobs=12)),
    ),
    Claim(
        "sourd-nuijten/appendix-a.4",
        PAPER,
        "Appendix A.4",
        "SN takes a linear number of steps: at most 2n - 1.",
        _few_steps,
        _interrupted,
    ),
)
