"""The kernels for two release times, against their definition and through the checker."""

from collections import Counter
from functools import cache
from itertools import product
from random import Random

import pytest

from schedproof import Instance, solve
from schedproof.fast.engine.choice import forced_engine
from schedproof.fast.one_machine.two_releases import release_pair


def test_two_releases_are_recognised_in_any_order():
    for rows in product(product([0, 1, 300], [0, 1, 300]), repeat=3):
        release, duration = ([int(str(row[k])) for row in rows] for k in (0, 1))
        times = sorted({time for time, length in rows if length})
        found = release_pair(release, duration)
        if len(times) != 2:
            assert found[2] == -1
            continue
        lengths = {length for time, length in rows if length and time == times[0]}
        assert found == (*times, lengths.pop() if len(lengths) == 1 else 0)


@cache
def equal_lengths(seed):
    random, instances = Random(seed), []
    for _ in range(50):
        first, length = random.choice([0, 0, 1, 300]), random.randint(1, 4)
        second, shift = first + random.randint(1, 7), random.choice([0, -400])
        rows = [(first, length)] * random.randint(1, 4)
        rows += [(second, random.randint(1, 3)) for _ in range(random.randint(1, 2))]
        rows += [(first + random.randint(0, 9), 0)] * random.randint(0, 1)
        random.shuffle(rows)
        release, duration = ([int(str(row[k])) for row in rows] for k in (0, 1))
        tail = [shift + random.randint(0, 9) for _ in rows]
        instances.append(
            Instance.from_columns("rpq", release=release, duration=duration, tail=tail)
        )
    return instances


@pytest.mark.parametrize("seed", range(3))
def test_equal_lengths_are_solved_with_either_certificate(seed):
    with forced_engine("interpreted"):
        kinds = Counter(solve(instance).certificate.kind for instance in equal_lengths(seed))
    assert min(kinds["window"], kinds["two-thresholds"]) >= 3
