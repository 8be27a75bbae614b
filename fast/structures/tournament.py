"""A kinetic tournament: the cheapest of a changing set of jobs, as time runs backwards.

The tree has the shape of those in `block_trees`. Each node holds `line`, the place in the cost
table of the line that wins below it (0 if it has no job), `winner`, that line's job, and `expiry`,
the latest earlier time at which some match or some line below it changes (-1 for never).
"""

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import find_line


@kernel
def play(table: Ints, line: Ints, winner: Ints, expiry: Ints, node: int, time: int) -> None:
    """Decide one inner node from its children, which must be valid at `time`."""
    best, other = 2 * node, 2 * node + 1
    expiry[node] = max(expiry[best], expiry[other])
    if line[best] == 0:
        best = other
    elif line[other] != 0:
        left, right = line[best], line[other]
        # The other's cost minus the best's has the sign of slope * time + lead.
        slope = table[right + 1] * table[left + 3] - table[left + 1] * table[right + 3]
        lead = table[right + 2] * table[left + 3] - table[left + 2] * table[right + 3]
        if slope * time + lead < 0:
            best, slope, lead = other, -slope, -lead
        if slope > 0:
            expiry[node] = max(expiry[node], (-lead - 1) // slope)
    line[node], winner[node] = line[best], winner[best]


@kernel
def place(table: Ints, line: Ints, winner: Ints, expiry: Ints, job: int, time: int) -> None:
    """Give a job's leaf the line that holds at `time`."""
    leaf = len(line) // 2 + job
    line[leaf], winner[leaf] = find_line(table, job, time), job
    expiry[leaf] = table[line[leaf]] - 1


@kernel
def replay_above(table: Ints, line: Ints, winner: Ints, expiry: Ints, node: int, time: int) -> None:
    while node > 1:
        node >>= 1
        play(table, line, winner, expiry, node, time)


@kernel
def rewind(table: Ints, line: Ints, winner: Ints, expiry: Ints, time: int) -> None:
    """Move to an earlier time, visiting only the paths to expired matches and lines."""
    leaves, node = len(line) // 2, 1
    while expiry[1] >= time:
        if node >= leaves:
            place(table, line, winner, expiry, node - leaves, time)
            node >>= 1
        elif expiry[2 * node] >= time:
            node = 2 * node
        elif expiry[2 * node + 1] >= time:
            node = 2 * node + 1
        else:
            play(table, line, winner, expiry, node, time)
            node >>= 1
