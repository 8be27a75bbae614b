"""Whatever a certificate can declare holds in every schedule, and no forgery beats the optimum."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, islice, product
from random import Random

import pytest

from schedproof import INFINITY, Certificate, Schedule, solve
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.checker.nogoods.certificate import nogoods
from schedproof.checker.nogoods.constraints import Constraints
from schedproof.checker.nogoods.variables import Variables
from schedproof.fast.engine.choice import forced_engine
from schedproof.fast.shops.search import solve_operations
from schedproof.model.clock import Clock
from schedproof.model.machines import number_machines
from schedproof.model.operations import operations_of
from schedproof.model.problems.shops import PAIRS
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance


def small_instances(label, count, most_operations=5):
    shape = Shape(min_jobs=2, max_jobs=4, max_value=3)
    for problem in PAIRS:
        drawn = (draw_instance(SeededDice(f"{label}{k}"), problem, shape) for k in range(400))
        small = (each for each in drawn if len(operations_of(each).names) <= most_operations)
        yield from islice(small, count)


def random_schedules(instance, operations, random):
    """Yield feasible schedules that are shifted left, but for a little idle time, by trial."""
    count = len(operations.names)
    for _ in range(12):
        modes = [random.choice(own) for own in operations.modes]
        start, time = [0] * count, 0
        for k in sorted(range(count), key=lambda k: (random.random() < 0.3, k)):
            start[k] = max(operations.release[operations.job[k]], random.choice([time, time, 0]))
            for a, b, delay in zip(
                operations.before, operations.after, operations.delay, strict=True
            ):
                start[k] = max(start[k], start[a] + modes[a].duration + delay if b == k else 0)
            time = max(time, start[k] + modes[k].duration)
        end = [s + mode.duration for s, mode in zip(start, modes, strict=True)]
        machines = [mode.machine for mode in modes]
        if instance.definition.parsed.environment == "p":
            machines = number_machines(start, end)
        times = ([Fraction(t, operations.scale) for t in column] for column in (start, end))
        with suppress(RejectionError):
            pieces = zip(operations.names, machines, *times, strict=True)
            yield schedule_value(instance, Schedule(pieces)), start, end, modes


def meaning(operations, key, value, start, end, modes):
    """What docs/reference/nogoods.md says that a variable is."""

    def of(job):
        return [k for k, owner in enumerate(operations.job) if owner == job]

    match key:
        case ["objective"]:
            unit = operations.weight_scale if operations.objective.startswith("sum") else 1
            unit *= 1 if operations.objective == "sum_late" else operations.scale
            return 0 if value == -INFINITY else value * unit
        case ["start", k]:
            return start[k]
        case ["end", k]:
            return end[k]
        case ["mode", k, machine]:
            return int(modes[k].machine == machine)
        case ["before", a, b]:
            return int(end[a] <= start[b])
        case ["ahead", a, b]:
            return int(start[of(a)[0]] < start[of(b)[0]])
        case ["cost", job]:
            last = max(end[k] for k in of(job))
            tardiness = max(0, last - operations.due[job])
            return {"sum_ends": last, "sum_late": int(tardiness > 0)}.get(
                operations.objective, tardiness
            )


def declarations(operations):
    names, machines = operations.names, [None, 0, 1, 2]
    for kind, a, b in product(("before", "after", "precedence", "ahead"), names, names):
        yield "arc", (kind, a, b)
    for a, k in product(names, machines):
        yield from [("arc", ("duration", a, k)), ("resource", ("machine", k))]
        yield from (("inequality", ("disjunction", a, b, k)) for b in names)
    for a in names:
        yield from [("arc", ("deadline", a)), ("arc", ("cost", a)), ("inequality", ("modes", a))]
    yield "inequality", ("sum",)
    yield from (("resource", ("resource", *pair)) for pair in product(range(-1, 3), range(-1, 5)))
    for size in (1, 2, 3):
        yield from (("resource", ("machines", pool)) for pool in combinations(range(3), size))
        yield from (("resource", ("clique", some)) for some in combinations(names, size))


def holds(what, constraint, value):
    if what == "arc":
        source, target, lag, guard, level = constraint
        return value[guard] < level or value[target] >= value[source] + lag
    if what == "inequality":
        terms, limit = constraint
        return sum(weight * value[view] for view, weight in terms) <= limit
    tasks, capacity = constraint
    runs = [(value[v] + o, p, e) for v, o, p, e, g, level in tasks.values() if value[g] >= level]
    return all(sum(e for s, p, e in runs if s <= t < s + p) <= capacity for t, _, _ in runs)


def test_every_declaration_that_is_accepted_holds_in_every_schedule():
    random, accepted, refused = Random(3), Counter(), Counter()
    for instance in small_instances("declared", 6):
        operations = operations_of(instance)
        variables, kept = Variables(operations, INFINITY), []
        constraints = Constraints(variables)
        for what, words in declarations(operations):
            try:
                kept.append((what, words, getattr(constraints, what)(words)))
            except RejectionError:
                refused[words[0]] += 1
        for schedule in random_schedules(instance, operations, random):
            value = [0] * len(variables.low)
            for key, view in variables._views.items():
                value[view] = meaning(operations, key, *schedule)
                value[view + 1] = -value[view]
            assert all(map(lambda have, low: have >= low, value, variables.low)), instance
            for what, words, constraint in kept:
                assert holds(what, constraint, value), (instance, words, schedule)
                accepted[words[0]] += 1
    assert len(accepted) == 14
    assert min(accepted.values()) > 50, accepted
    assert set(accepted) - set(refused) == {"before", "machines"}


def damaged(random, value, others):
    """Change one thing somewhere in JSON data."""
    if isinstance(value, tuple) and value and random.random() < 0.95:
        at = random.randrange(len(value))
        middle = [damaged(random, value[at], others)] * random.choice([0, 1, 1, 1, 1, 2])
        return (*value[:at], *middle, *value[at + 1 :])
    if type(value) is int and random.random() < 0.8:
        return value + random.choice([-2, -1, 1, 2])
    return random.choice([*others, None, -1, 10**30, "1/2", (), True, {"kind": 1}])


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_no_damaged_proof_shows_more_than_the_optimum(seed):
    random, outcomes = Random(seed), Counter()
    for instance in small_instances(f"damaged{seed}", 2 + 10 * seed):
        operations = operations_of(instance)
        with forced_engine("interpreted"):
            proof = solve_operations(operations, Clock()).certificate
        optimum = solve(instance, method="reference", check=False).objective
        if optimum is None or optimum == -INFINITY:
            continue
        assert nogoods(operations, proof).bound == optimum
        for attempt in range(30):
            name = random.choice([*proof][2:])
            forged = {**proof, "bound": optimum + Fraction(attempt % 2, 1000)}
            forged[name] = damaged(random, forged[name], operations.names)
            try:
                assert nogoods(operations, Certificate(forged)).bound <= optimum
                outcomes["accepted"] += 1
            except RejectionError as rejection:
                outcomes[rejection.rule] += 1
    assert min(outcomes[name] for name in ("accepted", "certificate", "lemma")) > 50, outcomes
