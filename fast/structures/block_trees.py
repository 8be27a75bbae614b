"""The two trees of SN (Sourd and Nuijten, appendix A.3), over jobs in order of release.

Both are complete binary trees in arrays: node 1 is the root, node k has the children 2k and
2k + 1, and job j is the leaf `leaves + j`. Every operation takes O(log n).

The rank tree holds the least rank of an available job below each node.

The slack tree holds two numbers a node, at 2k and 2k + 1:

    sigma = the work left in its jobs
    mu    = the least, over its unfinished jobs j, of (work left ahead of j) - release(j)

The paper stores job j + 1's release in leaf j and drops it when job j finishes, which loses the
wrong constraint. Here leaf j holds -release(j) until j finishes, and then `never`, a number above
every finite mu.
"""

from schedproof.fast.engine.kernels import Ints, kernel


@kernel
def leaf_count(count: int) -> int:
    leaves = 1
    while leaves < count:
        leaves *= 2
    return leaves


@kernel
def set_rank(ranks: Ints, leaf: int, rank: int) -> None:
    ranks[leaf] = rank
    while leaf > 1:
        rank = min(rank, ranks[leaf ^ 1])
        leaf >>= 1
        if ranks[leaf] == rank:
            break
        ranks[leaf] = rank


@kernel
def least_rank_from(ranks: Ints, leaf: int) -> int:
    """Return the least rank at this leaf or to its right."""
    least = ranks[leaf]
    while leaf > 1:
        if not leaf & 1:
            least = min(least, ranks[leaf + 1])
        leaf >>= 1
    return least


@kernel
def join(left_sigma: int, left_mu: int, right_sigma: int, right_mu: int) -> tuple[int, int]:
    """The paper's recurrences (2) and (3)."""
    return left_sigma + right_sigma, min(left_mu, left_sigma + right_mu)


@kernel
def refresh(slack: Ints, node: int) -> None:
    slack[2 * node], slack[2 * node + 1] = join(
        slack[4 * node], slack[4 * node + 1], slack[4 * node + 2], slack[4 * node + 3]
    )


@kernel
def set_slack(slack: Ints, leaf: int, sigma: int, mu: int) -> None:
    slack[2 * leaf], slack[2 * leaf + 1] = sigma, mu
    while leaf > 1:
        leaf >>= 1
        refresh(slack, leaf)


@kernel
def slack_after(slack: Ints, leaf: int, never: int) -> tuple[int, int]:
    """Return sigma and mu of all the jobs to the right of a leaf."""
    sigma, mu = 0, never
    while leaf > 1:
        if not leaf & 1:
            sigma, mu = join(sigma, mu, slack[2 * leaf + 2], slack[2 * leaf + 3])
        leaf >>= 1
    return sigma, mu


@kernel
def tightest_after(slack: Ints, leaf: int, leaves: int, mu: int) -> int:
    """Return the first job to the right of a leaf that attains the finite mu of `slack_after`."""
    while leaf & 1 or slack[2 * leaf + 3] != mu:
        if not leaf & 1:
            mu -= slack[2 * leaf + 2]
        leaf >>= 1
    node = leaf + 1
    while node < leaves:
        node *= 2
        if slack[2 * node + 1] != mu:
            mu -= slack[2 * node]
            node += 1
    return node - leaves
