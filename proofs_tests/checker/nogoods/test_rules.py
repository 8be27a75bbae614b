"""Steps forged at random against brute force: none cuts off a solution of its system."""

from collections import Counter
from itertools import product
from random import Random

import pytest

from schedproof.checker.nogoods import replay
from schedproof.checker.nogoods.replay import System, first_unproved, refutes

TIMES, FLAG, LATEST = (2, 4, 6), 8, 4
VIEWS = range(10)


def any_guard(random):
    return random.choice([(0, 0), (0, 0), (FLAG, 1), (FLAG + 1, 0)])


def any_system(random):
    """Three times and a flag, under a few arcs, one inequality, and a resource from both sides."""
    low = [0, 0]
    for _ in TIMES:
        least = random.randint(0, LATEST - 1)
        low += least, -random.randint(least, LATEST)
    low += random.choice([(0, -1), (0, -1), (1, -1), (0, 0)])
    arcs = [
        (*random.choices(TIMES, k=2), random.randint(-3, 2), *any_guard(random))
        for _ in range(random.randint(1, 3))
    ]
    arcs += [(b ^ 1, a ^ 1, *rest) for a, b, *rest in arcs]
    terms = [(random.choice(VIEWS), random.randint(1, 3)) for _ in range(random.randint(0, 3))]
    tasks = [(v, 0, random.randint(1, 3), random.randint(1, 3), *any_guard(random)) for v in TIMES]
    mirrored = [(v ^ 1, -p, p, *rest) for v, _, p, *rest in tasks]
    path = random.choices(range(len(arcs)), k=random.randint(0, 2))
    rules = [(replay.CYCLE, 0, 0, 0, 0), (replay.LINEAR, 0, 0, 0, 0)]
    for kind, side, _ in product((replay.TIMETABLE, replay.ENERGY), (0, 1), range(6)):
        opening = random.randint(0, 5) - 6 * side
        rules.append((kind, side, random.randrange(3), opening, opening + random.randint(-1, 4)))
    capacity = [random.randint(2, 4)] * 2
    limit = [random.randint(-2, 9)]
    return System(low, arcs, [terms], limit, [tasks, mirrored], capacity, [path], rules)


def assignments(low):
    for values in product(*(range(low[v], 1 - low[v + 1]) for v in VIEWS[::2])):
        yield [signed for value in values for signed in (value, -value)]


def meets_arc(value, arc):
    source, target, lag, guard, level = arc
    return value[guard] < level or value[target] >= value[source] + lag


def meets(system, kind, value):
    if kind == replay.CYCLE:
        return all(meets_arc(value, arc) for arc in system.arcs)
    if kind == replay.LINEAR:
        return sum(weight * value[view] for view, weight in system.terms[0]) <= system.limit[0]
    present = [(value[v], p, e) for v, _, p, e, g, level in system.tasks[0] if value[g] >= level]
    loads = (sum(e for start, p, e in present if start <= t < start + p) for t in range(9))
    return max(loads) <= system.capacity[0]


def solutions(system):
    kinds = replay.CYCLE, replay.LINEAR, replay.ENERGY
    return [v for v in assignments(system.low) if all(meets(system, kind, v) for kind in kinds)]


def keeps(low, value):
    return all(value[view] >= low[view] for view in VIEWS)


def test_no_rule_cuts_off_a_solution_of_its_own_constraint():
    random, seen = Random(1), Counter()
    for _ in range(1500):
        system = any_system(random)
        values = list(assignments(system.low))
        allowed = {kind: [v for v in values if meets(system, kind, v)] for kind in range(4)}
        for rule in system.rules:
            low, kind = list(system.low), rule[0]
            if replay.apply_rule(system, rule, low):
                assert not allowed[kind], (system, rule)
                seen[kind, "refutes"] += 1
            else:
                assert all(keeps(low, value) for value in allowed[kind]), (system, rule)
                seen[kind, "pushes"] += low[:FLAG] != system.low[:FLAG]
                seen[kind, "rules out"] += low[FLAG:] != system.low[FLAG:]
    expected = [(kind, "refutes") for kind in range(4)] + [(kind, "pushes") for kind in (1, 2, 3)]
    assert all(seen[case] > 10 for case in [*expected, (replay.ENERGY, "rules out")]), seen


def any_lemma(random):
    return [
        (view, random.randint(1, LATEST) - (LATEST + 1) * (view & 1))
        if view < FLAG
        else (view, 1 - (view & 1))
        for view in random.sample(VIEWS[2:], random.choice([1, 1, 2, 2, 3]))
    ]


def test_no_forged_lemma_is_met_by_a_solution():
    random, seen = Random(2), Counter()
    for _ in range(500):
        system, lemmas, hints = any_system(random), [], []
        found = solutions(system)
        for lemma in [*(any_lemma(random) for _ in range(30)), [], [], []]:
            steps = range(-len(lemmas), len(system.arcs) + len(system.rules))
            tried = random.choices(steps, k=random.randint(1, 4))
            if refutes(system, [*lemmas, lemma], len(lemmas), tried, list(system.low)):
                assert not any(all(value[v] >= level for v, level in lemma) for value in found)
                lemmas, hints = [*lemmas, lemma], [*hints, tried]
                seen["by a lemma"] += tried[0] < 0 and bool(found)
                seen["by an arc"] += 0 <= tried[0] < len(system.arcs) and bool(found)
        refuted = first_unproved(system, lemmas, hints) == -1
        assert not (refuted and found)
        seen["refuted" if refuted else "open"] += 1
    assert min(seen.values()) > 50, seen


@pytest.mark.parametrize("level", range(-1, 4))
def test_a_lemma_of_one_literal_moves_the_root_by_just_its_negation(level):
    """x is 0 to 2, and x + 1 <= level. The first lemma says that x is below the level."""
    system = System([0, 0, 0, -2], [(2, 0, 1 - level, 0, 0)], [], [], [], [], [], [])
    assert first_unproved(system, [[(2, level)]], [[0]]) == (-1 if level <= 0 else 1)
