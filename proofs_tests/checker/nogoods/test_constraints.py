"""Whatever a certificate can declare holds in every schedule, and no forgery beats the optimum."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, islice
from operator import le
from random import Random

import pytest

from schedproof import INFINITY, Certificate, Instance, Job, Schedule, solve
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.checker.nogoods import facts
from schedproof.checker.nogoods.certificate import nogoods
from schedproof.checker.nogoods.implied import NOT_IMPLIED, first_fault
from schedproof.fast.engine.choice import forced_engine
from schedproof.fast.shops.search import solve_operations
from schedproof.model.clock import Clock
from schedproof.model.machines import number_machines
from schedproof.model.operations import operations_of
from schedproof.model.problems.shops import PAIRS
from schedproof.proofs.all_sizes.contracts.nogoods.cases import (
    accepted_declarations,
    declarations,
    declaring,
)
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
        case [facts.CONSTANT, _, _]:
            return 0
        case [facts.OBJECTIVE, _, _]:
            unit = operations.weight_scale if operations.objective.startswith("sum") else 1
            unit *= 1 if operations.objective == "sum_late" else operations.scale
            return 0 if value == -INFINITY else value * unit
        case [facts.START, k, _]:
            return start[k]
        case [facts.END, k, _]:
            return end[k]
        case [facts.MODE, k, mode]:
            return int(modes[k] == operations.modes[k][mode])
        case [facts.BEFORE, a, b]:
            return int(end[a] <= start[b])
        case [facts.AHEAD, a, b]:
            return int(start[of(a)[0]] < start[of(b)[0]])
        case [facts.COST, job, _]:
            last = max(end[k] for k in of(job))
            tardiness = max(0, last - operations.due[job])
            return {"sum_ends": last, "sum_late": int(tardiness > 0)}.get(
                operations.objective, tardiness
            )


def is_met(system, value):
    def load(tasks, time):
        present = (task for task in tasks if value[task[4]] >= task[5])
        return sum(e for v, o, p, e, _, _ in present if 0 <= time - value[v] - o < p)

    return (
        all(map(le, system.low, value))
        and all(value[g] < k or value[b] >= value[a] + lag for a, b, lag, g, k in system.arcs)
        and all(
            sum(weight * value[view] for view, weight in terms) <= limit
            for terms, limit in zip(system.terms, system.limit, strict=True)
        )
        and all(
            load(tasks, value[task[0]] + task[1]) <= capacity
            for tasks, capacity in zip(system.tasks, system.capacity, strict=True)
            for task in tasks
        )
    )


def values(operations, read, schedule):
    keys = read.grounds.meanings[::2]
    return [sign * meaning(operations, key, *schedule) for key in keys for sign in (1, -1)]


def test_every_declaration_that_is_accepted_holds_in_every_schedule():
    random, accepted, refused = Random(3), Counter(), Counter()
    for instance in small_instances("declared", 6):
        operations = operations_of(instance)
        kept = accepted_declarations(operations)
        refused.update(words[0] for _, words in set(declarations(operations)) - set(kept))
        read = declaring(operations, kept)
        assert first_fault(*read) != NOT_IMPLIED, instance
        for schedule in random_schedules(instance, operations, random):
            assert is_met(read.system, values(operations, read, schedule)), (instance, schedule)
            accepted.update(words[0] for _, words in kept)
    assert len(accepted) == 14
    assert min(accepted.values()) > 50, accepted
    assert set(accepted) - set(refused) == {"before", "machines"}


def tightened(system):
    """Yield the system with one of its parts made stricter, as a faulty translation might."""
    yield "low", [level + (view == 2) for view, level in enumerate(system.low)]
    yield "arcs", [(a, b, lag + 1, g, k) for a, b, lag, g, k in system.arcs]
    yield "arcs", [(a, b, lag, g, k - 1) for a, b, lag, g, k in system.arcs]
    yield "limit", [limit - 1 for limit in system.limit]
    yield "terms", [[(view, weight + 1) for view, weight in terms] for terms in system.terms]
    yield "capacity", [capacity - 1 for capacity in system.capacity]
    yield "tasks", [[*tasks, *tasks[:1]] for tasks in system.tasks]
    yield "tasks", [[(*task[:3], task[3] + 1, *task[4:]) for task in own] for own in system.tasks]
    yield "tasks", [[(*task[:5], task[5] - 1) for task in own] for own in system.tasks]


def test_a_constraint_that_cuts_off_a_schedule_is_not_implied():
    random, caught = Random(4), Counter()
    for instance in small_instances("tightened", 1):
        operations = operations_of(instance)
        schedules = list(random_schedules(instance, operations, random))[:3]
        by_kind = {words[0]: (what, words) for what, words in accepted_declarations(operations)}
        for declaration in by_kind.values():
            read = declaring(operations, [declaration])
            solutions = [values(operations, read, schedule) for schedule in schedules]
            for part, stricter in tightened(read.system):
                system = read.system._replace(**{part: stricter})
                if not all(is_met(system, solution) for solution in solutions):
                    assert first_fault(*read._replace(system=system)) == NOT_IMPLIED, declaration
                    caught[part] += 1
    assert len(caught) == 6, caught


def test_a_clique_is_accepted_exactly_if_each_two_conflict_or_lie_on_a_path():
    random, outcomes = Random(5), Counter()
    for _ in range(150):
        demand = {name: random.randint(1, 2) for name in random.sample("abcdefghi", 9)}
        arcs = [pair for pair in combinations(demand, 2) if random.random() < 0.5]
        jobs = [Job(name, duration=1, demands=[demand[name]]) for name in sorted(demand)]
        operations = operations_of(Instance("project", jobs, precedences=arcs, capacities=[3]))
        paths = set(arcs)
        for middle in demand:
            paths |= {(a, d) for a, b in paths if b == middle for c, d in paths if c == middle}
        members = tuple(random.sample(sorted(demand), 5))
        is_clique = all(
            demand[a] + demand[b] > 3 or (a, b) in paths or (b, a) in paths
            for a, b in combinations(members, 2)
        )
        declared = [("resource", ("clique", members))]
        if is_clique:
            assert first_fault(*declaring(operations, declared)) != NOT_IMPLIED
        else:
            with pytest.raises(RejectionError, match="is none of this instance"):
                declaring(operations, declared)
        outcomes[is_clique] += 1
    assert min(outcomes[True], outcomes[False]) > 20, outcomes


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
