"""The one-machine kernels' data structures, each against its definition."""

import heapq
from fractions import Fraction
from itertools import accumulate
from random import Random

import pytest

from schedproof.fast.engine.primitives import evaluate_table, find_line, radix_argsort
from schedproof.fast.one_machine.cost_tables import cheapest, costliest_step
from schedproof.fast.one_machine.tails import fill_absent
from schedproof.fast.structures import arcs, block_trees, heap, tournament

seeds = pytest.mark.parametrize("seed", range(4))


@seeds
def test_the_heap_yields_the_least_pair(seed):
    random, twin, size = Random(seed), [], 0
    array = [0] * 60
    for item in random.sample(range(1000, 2000), 200):
        if size == 30 or (size and random.random() < 0.4):
            size = heap.pop(array, size)
            heapq.heappop(twin)
        else:
            key = 1000 * random.randint(-seed - 1, seed + 1)
            size = heap.push(array, size, key, item)
            heapq.heappush(twin, (key, item))
        assert size == len(twin)
        assert not twin or (array[0], array[1]) == twin[0]


@seeds
def test_arcs_are_grouped_counted_and_pushed_along(seed):
    random, count = Random(seed), 6
    for _ in range(5):
        pairs = sorted({tuple(sorted(random.sample(range(count), 2))) for _ in range(7)})
        before, after = map(list, zip(*pairs, strict=True))
        first, grouped = arcs.group_by(count, before, after)
        degree = [before.count(job) for job in range(count)]
        assert (first, grouped) == (list(accumulate(degree, initial=0)), after)
        assert arcs.degrees(count, before) == degree
        duration, *given = (random.choices(range(9), k=count) for _ in range(4))
        release, tail, deadline = map(list, given)
        arcs.push_releases(release, duration, before, after)
        arcs.push_tails(tail, deadline, duration, before, after)
        for job in range(count):
            earlier, later = [a for a, b in pairs if b == job], [b for a, b in pairs if a == job]
            assert release[job] == max(
                [given[0][job], *(release[k] + duration[k] for k in earlier)]
            )
            assert tail[job] == max([given[1][job], *(tail[k] + duration[k] for k in later)])
            assert deadline[job] == min(
                [given[2][job], *(deadline[k] - duration[k] for k in later)]
            )


def test_absent_values_get_their_stand_in():
    values = [1, 2, 3]
    fill_absent(values, [0, 1, 0], 9)
    assert values == [9, 2, 9]


@pytest.mark.parametrize("count", [0, 1, 2, 20, 256])
def test_the_radix_sort_is_stable(count):
    random = Random(count)
    for low, high in [(0, 0), (5, 6), (-3, 70), (4000, 9000), (-(2**30), 2**30)]:
        keys = [random.randint(low, high) for _ in range(count)]
        assert radix_argsort(keys) == sorted(range(count), key=keys.__getitem__)
    assert radix_argsort([1, 0]) == [1, 0]


def test_a_tree_has_the_fewest_leaves_that_hold_its_jobs():
    assert [block_trees.leaf_count(count) for count in range(10)] == [1, 1, 2, 4, 4, 8, 8, 8, 8, 16]
    assert block_trees.leaf_count(512) == 512


@pytest.mark.parametrize("leaves", [1, 2, 8, 16])
def test_the_rank_tree_follows_every_change(leaves):
    random, ranks, twin = Random(leaves), [999] * (2 * leaves), [999] * leaves
    for _ in range(40):
        job = random.randrange(leaves)
        twin[job] = random.choice([999, random.randrange(300, 320)])
        block_trees.set_rank(ranks, leaves + job, twin[job])
        assert ranks[1] == min(twin)
        for first in range(leaves):
            assert block_trees.least_rank_from(ranks, leaves + first) == min(twin[first:])


@pytest.mark.parametrize("leaves", [1, 2, 8, 16])
def test_the_slack_tree_follows_every_change(leaves):
    random, never = Random(leaves), 10**6
    slack, work, mu = [0, never] * (2 * leaves), [0] * leaves, [never] * leaves
    for _ in range(40):
        job = random.randrange(leaves)
        work[job] = 100 * random.randrange(4)
        mu[job] = -100 * (job + random.randrange(4)) if work[job] else never
        block_trees.set_slack(slack, leaves + job, work[job], mu[job])
        assert slack[2] == sum(work)
        for job in range(leaves):
            later = [(sum(work[job + 1 : k]) + mu[k], k) for k in range(job + 1, leaves) if work[k]]
            least, tightest = min(later, default=(never, None))
            found = block_trees.slack_after(slack, leaves + job, never)
            assert found == (sum(work[job + 1 :]), least)
            if later:
                assert block_trees.tightest_after(slack, leaves + job, leaves, least) == tightest


def cost_table(random, count, most_lines):
    """Return a table of arbitrary lines, and the same costs as a plain function."""
    jobs = [
        [
            (begin, random.randint(0, 4), random.randint(-20, 20), random.randint(1, 3))
            for begin in [0, *sorted(random.sample(range(1, 30), random.randrange(most_lines)))]
        ]
        for _ in range(count)
    ]
    offsets = accumulate((4 * len(lines) for lines in jobs), initial=count + 1)

    def cost(job, time):
        _, slope, intercept, denominator = max(line for line in jobs[job] if line[0] <= time)
        return Fraction(slope * time + intercept, denominator)

    return [*offsets, *(number for lines in jobs for line in lines for number in line)], cost


@seeds
def test_a_table_gives_the_cost_at_every_time(seed):
    table, cost = cost_table(Random(seed), 4, 12)
    for job in range(4):
        for time in range(31):
            assert Fraction(*evaluate_table(table, job, time)) == cost(job, time)


@seeds
def test_the_first_cheapest_and_the_first_costliest_are_found(seed):
    random = Random(seed)
    for _ in range(25):
        values = [(random.randint(-2, 2), random.randint(1, 3)) for _ in range(6)]
        jobs, barred = random.sample(range(6), 6), random.choices([0, 0, 1, 2], k=6)
        worth, low = [Fraction(*values[job]) for job in jobs], random.randrange(3)

        def costs(job, time, values=values):
            return values[job]

        free = [place for place in range(low, 5) if not barred[jobs[place]]]
        expected = min(free, key=worth.__getitem__, default=-1)
        assert cheapest(costs, jobs, low, 5, barred, 0) == expected
        assert costliest_step(costs, jobs, [0] * 6) == worth.index(max(worth))


@seeds
def test_the_tournament_knows_its_winner_and_when_that_expires(seed):
    random, leaves = Random(seed), 8
    table, cost = cost_table(random, 7, 1 + seed)
    line, winner, expiry = [0] * 16, [0] * 16, [-1] * 16
    waiting, present = random.sample(range(7), 7), []
    for time in range(30, -1, -1):
        tournament.rewind(table, line, winner, expiry, time)
        if waiting and time % 2 == 0:
            present.append(waiting.pop())
            tournament.place(table, line, winner, expiry, present[-1], time)
            tournament.replay_above(table, line, winner, expiry, leaves + present[-1], time)
        assert cost(winner[1], time) == min(cost(job, time) for job in present)
        assert line[1] == find_line(table, winner[1], time)
        for job in present:
            assert expiry[leaves + job] == table[find_line(table, job, time)] - 1
        for node in range(1, leaves):
            sides = [line[child] for child in (2 * node, 2 * node + 1) if line[child]]

            def beaten(earlier, sides=sides, best=line[node]):
                at = {
                    k: Fraction(table[k + 1] * earlier + table[k + 2], table[k + 3]) for k in sides
                }
                return any(value < at[best] for value in at.values())

            lost = next((earlier for earlier in range(time, -1, -1) if beaten(earlier)), -1)
            assert expiry[node] == max(lost, expiry[2 * node], expiry[2 * node + 1])


def test_a_line_is_found_by_bisection():
    class Counted(list):
        reads = 0

        def __getitem__(self, index):
            self.reads += 1
            return super().__getitem__(index)

    table = Counted([2, 2 + 4 * 256, *(number for k in range(256) for number in (k, 0, 0, 1))])
    for time in range(0, 256, 15):
        table.reads = 0
        assert find_line(table, 0, time) == 2 + 4 * time
        assert table.reads <= 2 + 8
