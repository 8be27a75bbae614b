"""`rpq` with two release times."""

from random import Random

import numpy as np
from harness import faster, require_same, timed, within

from schedproof import Instance, check, solve


def equal_length_columns(count):
    random = np.random.default_rng(0)
    late = random.random(count) < 0.5
    return {
        "release": np.where(late, 5 * count + 7, 0),
        "duration": np.where(late, random.integers(1, 51, count), 25),
        "tail": random.integers(1, 18 * count, count),
    }


def bench_equal_lengths():
    def seconds(problem, count):
        instance = Instance.from_columns(problem, **equal_length_columns(count))
        time, answer = timed(lambda: solve(instance, check=False))
        require_same(check(instance, answer).valid, True)
        return time

    ours, peer = seconds("rpq", 10**6), seconds("preemptive-rpq", 10**6)
    work = "`rpq`, two releases, equal first lengths, a million jobs"
    yield within(work, ours, peer, "`preemptive-rpq`", 3, growth=ours / seconds("rpq", 10**5))


def bench_partitions():
    from peers import cp_sat

    for kind, factor in (("that split", 1), ("that cannot split", 2)):
        random = Random(factor)
        lengths = [factor * random.randint(1, 1000) for _ in range(99)]
        gap = sum(lengths) // 2 | 1
        instance = Instance.from_columns(
            "rpq",
            release=[0] * 99 + [gap],
            duration=[*lengths, 1],
            tail=[0] * 99 + [sum(lengths) - gap],
        )
        ours, answer = timed(lambda instance=instance: solve(instance))
        peer, optimum = timed(lambda instance=instance: cp_sat(instance, 10), 1)
        require_same(answer.objective, answer.objective if optimum is None else optimum)
        work = f"`rpq`, 100 partition-like jobs {kind}, with the check"
        yield faster(work, ours, peer, "CP-SAT", 1, capped=optimum is None)
