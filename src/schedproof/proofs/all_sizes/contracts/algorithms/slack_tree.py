"""SN's slack tree gives the work to the right of a job, and the job there with the least slack."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.structures.block_trees import (
    join,
    refresh,
    set_slack,
    slack_after,
    tightest_after,
)
from schedproof.proofs.all_sizes.contracts.algorithms.rank_tree import Spans, is_complete
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    mark,
    marked,
    modifies,
    old,
    opaque,
    requires,
    reveals,
    trigger,
)


class Leaves(NamedTuple):
    """The ghost of a slack tree: each job's work and its own mu, and the work ahead of each."""

    work: list[int]
    mu: list[int]
    ahead: list[int]


@definition
def adds_up(jobs: Leaves) -> bool:
    return len(jobs.work) == len(jobs.mu) == len(jobs.ahead) - 1 and has_sums(jobs)


@opaque
def has_sums(jobs: Leaves) -> bool:
    return (
        jobs.ahead[0] == 0
        and all(jobs.work[j] >= 0 for j in range(len(jobs.work)))
        and all(jobs.ahead[j + 1] == jobs.ahead[j] + jobs.work[j] for j in marked(len(jobs.work)))
        and all(
            jobs.ahead[i] + jobs.work[i] <= jobs.ahead[k]
            for k in range(len(jobs.ahead))
            for i in range(k)
            if trigger(jobs.ahead[i], jobs.ahead[k])
        )
    )


@lemma()
def leaves_of(work: Sequence[int], mu: Sequence[int]) -> Leaves:
    """Work that is not negative has rising sums."""
    result = declared(Leaves)
    reveals(has_sums)
    requires(len(work) == len(mu), all(work[j] >= 0 for j in range(len(work))))
    ensures(adds_up(result), len(result.work) == len(work))
    ensures(all(result.work[j] == work[j] and result.mu[j] == mu[j] for j in range(len(work))))
    ahead = [0] * (len(work) + 1)
    for job in range(len(work)):
        invariant(ahead[0] == 0, all(ahead[j + 1] == ahead[j] + work[j] for j in marked(job)))
        invariant(
            all(
                ahead[i] + work[i] <= ahead[k]
                for k in range(job + 1)
                for i in range(k)
                if trigger(ahead[i], ahead[k])
            )
        )
        ahead[job + 1] = ahead[job] + work[job]
    return Leaves(list(work), list(mu), ahead)


@definition
def is_joined(slack: Ints, node: int) -> bool:
    return slack[2 * node] == slack[4 * node] + slack[4 * node + 2] and slack[2 * node + 1] == min(
        slack[4 * node + 1], slack[4 * node] + slack[4 * node + 3]
    )


@definition
def has_leaves(slack: Ints, jobs: Leaves) -> bool:
    return len(slack) == 4 * len(jobs.work) and all(
        slack[2 * (len(jobs.work) + j)] == jobs.work[j]
        and slack[2 * (len(jobs.work) + j) + 1] == jobs.mu[j]
        for j in marked(len(jobs.work))
    )


@opaque
def is_slack_tree(slack: Ints, jobs: Leaves, stale: int) -> bool:
    return has_leaves(slack, jobs) and all(
        is_joined(slack, k) for k in marked(1, len(jobs.work)) if k != stale
    )


@lemma()
def built_slack_tree(slack: Ints, jobs: Leaves) -> None:
    """Leaves, and nodes that each join their children, make a slack tree."""
    reveals(is_slack_tree)
    requires(has_leaves(slack, jobs), all(is_joined(slack, k) for k in marked(1, len(jobs.work))))
    ensures(is_slack_tree(slack, jobs, 0))


@lemma()
def work_of_leaf(slack: Ints, jobs: Leaves, job: int) -> None:
    """A leaf has its job's work."""
    reveals(is_slack_tree)
    requires(is_slack_tree(slack, jobs, 0), 0 <= job < len(jobs.work))
    ensures(slack[2 * (len(jobs.work) + job)] == jobs.work[job])
    mark(job)


@contract(join)
def joining(left_sigma: int, left_mu: int, right_sigma: int, right_mu: int) -> None:
    """The work adds up, and the right mu is shifted by the work on the left."""
    result = declared(tuple[int, int])
    ensures(result[0] == left_sigma + right_sigma, result[1] == min(left_mu, left_sigma + right_mu))


@contract(refresh)
def refreshing(slack: Ints, node: int) -> None:
    """One node is joined anew from its children, and nothing else changes."""
    requires(node > 0, 4 * node + 3 < len(slack))
    modifies(slack)
    ensures(
        is_joined(slack, node),
        all(
            slack[k] == old(slack)[k]
            for k in range(len(slack))
            if not 2 * node <= k <= 2 * node + 1
        ),
    )


@contract(set_slack)
def slack_update(slack: Ints, leaf: int, sigma: int, mu: int, *, jobs: Leaves) -> None:
    """One leaf gets less work and a new mu, and the nodes above it follow."""
    reveals(is_slack_tree)
    requires(
        adds_up(jobs),
        is_slack_tree(slack, jobs, 0),
        len(jobs.work) <= leaf < 2 * len(jobs.work),
        sigma >= 0,
    )
    modifies(slack, jobs)
    ensures(
        adds_up(jobs),
        is_slack_tree(slack, jobs, 0),
        is_changed(old(jobs), jobs, leaf - len(jobs.work), sigma, mu),
    )
    with ahead_of("while"):
        job = leaf - len(jobs.work)
        change_leaf(jobs, job, sigma, mu)
    with loop("while"):
        invariant(0 < leaf < 2 * len(jobs.work), is_slack_tree(slack, jobs, leaf // 2))
        decreases(leaf)


@definition
def is_changed(former: Leaves, jobs: Leaves, job: int, work: int, mu: int) -> bool:
    return all(
        jobs.work[j] == (work if j == job else former.work[j])
        and jobs.mu[j] == (mu if j == job else former.mu[j])
        for j in range(len(jobs.work))
    ) and all(
        jobs.ahead[j] == former.ahead[j] + (work - former.work[job] if j > job else 0)
        for j in range(len(jobs.ahead))
    )


@lemma()
def change_leaf(jobs: Leaves, job: int, work: int, mu: int) -> None:
    """A change of work moves the sums behind it."""
    reveals(has_sums)
    requires(adds_up(jobs), 0 <= job < len(jobs.work), work >= 0)
    modifies(jobs)
    ensures(adds_up(jobs), is_changed(old(jobs), jobs, job, work, mu))
    for later in range(job + 1, len(jobs.ahead)):
        invariant(
            all(
                jobs.ahead[j]
                == old(jobs).ahead[j] + (work - jobs.work[job] if job < j < later else 0)
                for j in range(len(jobs.ahead))
            )
        )
        jobs.ahead[later] += work - jobs.work[job]
    jobs.work[job], jobs.mu[job] = work, mu
    mark(job)
    assert jobs.ahead[job + 1] == jobs.ahead[job] + work


@definition
def mu_from(jobs: Leaves, low: int, job: int) -> int:
    return jobs.ahead[job] - jobs.ahead[low] + jobs.mu[job]


@definition
def is_below_all(jobs: Leaves, low: int, high: int, mu: int) -> bool:
    return all(mu <= mu_from(jobs, low, j) for j in range(low, high) if trigger(jobs.mu[j]))


@definition
def sums_up(slack: Ints, jobs: Leaves, spans: Spans, node: int, job: int) -> bool:
    return (
        slack[2 * node] == jobs.ahead[spans.high[node]] - jobs.ahead[spans.low[node]]
        and spans.low[node] <= job < spans.high[node]
        and slack[2 * node + 1] == mu_from(jobs, spans.low[node], job)
        and is_below_all(jobs, spans.low[node], spans.high[node], slack[2 * node + 1])
    )


@lemma()
def slack_of_nodes(slack: Ints, jobs: Leaves, spans: Spans) -> Table:
    """Each node has the work and the least mu of its jobs. The result names a job that has it."""
    result = declared(Table)
    reveals(has_sums, is_slack_tree)
    requires(adds_up(jobs), is_slack_tree(slack, jobs, 0), is_complete(spans, len(jobs.work)))
    ensures(
        len(slack) == 4 * len(jobs.work),
        all(is_joined(slack, k) for k in marked(1, len(jobs.work))),
    )
    ensures(all(sums_up(slack, jobs, spans, k, result[k]) for k in marked(1, 2 * len(jobs.work))))
    holder: Table = defaultdict(int)
    leaves = len(jobs.work)
    for node in range(2 * leaves - 1, 0, -1):
        invariant(
            all(sums_up(slack, jobs, spans, k, holder[k]) for k in marked(node + 1, 2 * leaves))
        )
        if node >= leaves:
            mark(node, node - leaves)
            holder[node] = node - leaves
        else:
            mark(node, 2 * node, 2 * node + 1)
            holder[node] = (
                holder[2 * node]
                if slack[4 * node + 1] == slack[2 * node + 1]
                else holder[2 * node + 1]
            )
        assert sums_up(slack, jobs, spans, node, holder[node])
    return holder


@definition
def is_least_mu(
    jobs: Leaves, low: int, high: int, sigma: int, mu: int, never: int, job: int
) -> bool:
    return (
        sigma == jobs.ahead[high] - jobs.ahead[low]
        and is_below_all(jobs, low, high, mu)
        and (mu == never or (mu < never and low <= job < high and mu == mu_from(jobs, low, job)))
    )


@contract(slack_after)
def slack_query(
    slack: Ints, leaf: int, never: int, *, jobs: Leaves, spans: Spans, found: Table
) -> None:
    """The result is the work to the right of a leaf, and the least mu there, of job `found[0]`."""
    result = declared(tuple[int, int])
    sigma = mu = declared(int)
    requires(adds_up(jobs), is_slack_tree(slack, jobs, 0), is_complete(spans, len(jobs.work)))
    requires(len(jobs.work) <= leaf < 2 * len(jobs.work))
    modifies(found)
    ensures(
        is_least_mu(
            jobs, leaf - len(jobs.work) + 1, len(jobs.work), result[0], result[1], never, found[0]
        )
    )
    with ahead_of("while"):
        holder, low = slack_of_nodes(slack, jobs, spans), leaf - len(jobs.work) + 1
        mark(leaf)
    with loop("while"):
        invariant(0 < leaf < 2 * len(jobs.work), low <= spans.high[leaf])
        invariant(is_least_mu(jobs, low, spans.high[leaf], sigma, mu, never, found[0]))
        decreases(leaf)
    with ahead_of("if not"):
        mark(leaf // 2, leaf + 1)
        if leaf % 2 == 0 and sigma + slack[2 * leaf + 3] < mu:
            found[0] = holder[leaf + 1]


@contract(tightest_after)
def tightest_query(
    slack: Ints, leaf: int, leaves: int, mu: int, *, jobs: Leaves, spans: Spans, found: Table
) -> None:
    """Given the least mu to the right of a leaf, the result is a job there that has it."""
    result = node = declared(int)
    requires(adds_up(jobs), is_slack_tree(slack, jobs, 0), is_complete(spans, leaves))
    requires(len(jobs.work) == leaves <= leaf, leaf - leaves < found[0] < leaves)
    requires(
        is_below_all(jobs, leaf - leaves + 1, leaves, mu),
        mu == mu_from(jobs, leaf - leaves + 1, found[0]),
    )
    ensures(leaf - leaves < result < leaves, mu == mu_from(jobs, leaf - leaves + 1, result))
    with ahead_of("while leaf"):
        holder, low = slack_of_nodes(slack, jobs, spans), leaf - leaves + 1
        mark(leaf)
    with loop("while leaf"):
        invariant(1 < leaf < 2 * leaves, low <= spans.high[leaf] <= found[0])
        invariant(mu == old(mu) - jobs.ahead[spans.high[leaf]] + jobs.ahead[low])
        decreases(leaf)
    with ahead_of("if not"):
        mark(leaf // 2, leaf + 1)
        assert leaf % 2 == 1 or mu_from(jobs, low, holder[leaf + 1]) >= old(mu)
    with ahead_of("while node"):
        mark(leaf // 2)
    with loop("while node"):
        invariant(1 < node < 2 * leaves, low <= spans.low[node], slack[2 * node + 1] == mu)
        invariant(mu == old(mu) - jobs.ahead[spans.low[node]] + jobs.ahead[low])
        decreases(2 * leaves - node)
    with ahead_of("if slack"):
        mark(node // 2, node)
    with ahead_of("return"):
        mark(node)
