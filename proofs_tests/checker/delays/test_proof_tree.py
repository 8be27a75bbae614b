"""Random proofs with delays, replayed beside a plain model that copies its state at each step."""

import json
from collections import Counter
from functools import cache
from itertools import combinations, product
from random import Random

import pytest

from schedproof import Certificate, Instance, Job, solve
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError


def random_instance(random):
    unit, names = random.choice([1, 1, 100]), "abcde"[: random.randint(3, 5)]
    jobs = [
        Job(name, unit * random.randint(1, 4), release=unit * random.choice([0, 0, 3]))
        for name in names
    ]
    pairs = [pair for pair in combinations(names, 2) if random.random() < 0.4]
    return Instance("delays", jobs, [(*pair, unit * random.randint(0, 4)) for pair in pairs])


def root(instance, bound):
    """Return the windows and the arcs ahead of the first step."""
    length = {job.id: job.duration for job in instance.jobs}
    arcs = [(arc.before, arc.after, arc.delay) for arc in instance.precedences]
    opens = {job.id: job.release for job in instance.jobs}
    closes = dict.fromkeys(length, min(bound - 1, instance.columns.horizon))
    for _, (before, after, delay) in product(length, arcs):
        opens[after] = max(opens[after], opens[before] + length[before] + delay)
        closes[before] = min(closes[before], closes[after] - length[after] - delay)
    return opens, closes, arcs


def lag(length, arcs, first, last):
    """The longest path from the end of one job to the start of another, or None."""
    paths = [delay for before, after, delay in arcs if (before, after) == (first, last)]
    for before, after, delay in arcs:
        if before == first and (rest := lag(length, arcs, after, last)) is not None:
            paths.append(delay + length[after] + rest)
    return max(paths, default=None)


def random_step(random, length, state):
    """Return a step that follows and the branches that it leaves, or None."""
    opens, closes, arcs = state
    for job in length:
        if opens[job] + length[job] > closes[job]:
            return ["empty", job], []
    rule = random.choice(["order", "follows", "follows", "precedes", "precedes"])
    job, other = random.sample(list(length), 2)
    if rule == "order":
        if lag(length, arcs, job, other) is None and lag(length, arcs, other, job) is None:
            pairs = (job, other), (other, job)
            return [rule, job, other], [(opens, closes, [*arcs, (*pair, 0)]) for pair in pairs]
        return None
    ends = (lambda name: (name, job)) if rule == "follows" else (lambda name: (job, name))
    lags = {name: found for name in length if (found := lag(length, arcs, *ends(name))) is not None}
    if other not in lags:
        return None
    least = lags[other] + random.choice([0, 0, 0, 1])
    far = [name for name in lags if lags[name] >= least]
    if rule == "follows" and (work := sum(length[k] for k in far if opens[k] >= opens[other])):
        opens = {**opens, job: max(opens[job], opens[other] + work + least)}
        return [rule, job, opens[other], least], [(opens, closes, arcs)]
    if rule == "precedes" and (work := sum(length[k] for k in far if closes[k] <= closes[other])):
        closes = {**closes, job: min(closes[job], closes[other] - work - least)}
        return [rule, job, closes[other], least], [(opens, closes, arcs)]
    return None


@cache
def cases(seed):
    """Return proofs with the end of their verdict. A last `empty` step reads out a window."""
    random, found, rules = Random(seed), [], Counter()
    for _ in range(8):
        instance = random_instance(random)
        length, bound = {job.id: job.duration for job in instance.jobs}, solve(instance).objective
        pending, steps = [root(instance, bound)], []
        for _ in range(120):
            if pending and len(steps) < 30 and (made := random_step(random, length, pending[0])):
                steps, pending = [*steps, made[0]], made[1] + pending[1:]
                rules[made[0][0]] += 1
                probe, (opens, closes, _) = made[0][1], pending[0] if pending else ({}, {}, [])
                if pending and opens[probe] + length[probe] <= closes[probe]:
                    expected = f"its work fits in [{opens[probe]}, {closes[probe]}]"
                    found.append((instance, bound, [*steps, ["empty", probe]], expected))
        leaves = sum(step[0] == "empty" for step in steps)
        ending = f"{len(pending)} left after step {len(steps)}"
        if not pending:
            taken = f"{len(steps)} checked " + ("step rules" if len(steps) == 1 else "steps rule")
            ending = f"{taken} out anything better" + f", in {leaves} cases" * (leaves > 1)
        found.append((instance, bound, steps, ending))
    assert min(rules[rule] for rule in ("order", "follows", "precedes", "empty")) >= 3, rules
    return [
        (
            instance,
            Certificate(kind="proof-tree", bound=bound, steps=json.loads(json.dumps(steps))),
            end,
        )
        for instance, bound, steps, end in found
    ]


@pytest.mark.parametrize("seed", range(5))
def test_each_step_leaves_the_windows_of_the_plain_model(seed):
    for instance, certificate, expected in cases(seed):
        try:
            verdict = certified_bound(instance, certificate).reason
        except RejectionError as error:
            verdict = error.detail
        assert verdict.endswith(expected), (instance, certificate)
