"""Whatever is done to a certificate, it never proves more than the optimum, and never crashes."""

from collections import Counter
from fractions import Fraction
from random import Random

from problem_lists import every_problem

from schedproof import INFINITY, Answer, Certificate, check, solve, to_json
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.model.numbers import number_to_json
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

JUNK = [None, True, "", "x", "inf", "-inf", "1/0", -1, 0, 10**30, [], [[]], {}, "1", "2", "3"]


def damaged(value, random):
    if isinstance(value, dict) and value:
        name = random.choice([name for name in value if name != "kind"] or ["kind"])
        return {**value, name: damaged(value[name], random)}
    if isinstance(value, list) and value and random.random() < 0.9:
        at = random.randrange(len(value))
        middle = random.choice([[], [value[at]] * 2, *[[damaged(value[at], random)]] * 4])
        return value[:at] + middle + value[at + 1 :]
    if isinstance(value, int | str) and random.random() < 0.8:
        try:
            moved = Fraction(value) + random.choice([-2, -1, 1, 1, 2, Fraction(1, 2)])
        except (ValueError, ZeroDivisionError):
            return random.choice([*JUNK, "before", "after", "split"])
        return str(moved) if isinstance(value, str) else number_to_json(moved)
    return random.choice(JUNK)


def solved(problem, count):
    for seed in range(count):
        instance = draw_instance(SeededDice(seed), problem, Shape(min_jobs=2, max_jobs=6))
        yield instance, solve(instance)


@every_problem
def test_no_damaged_certificate_proves_too_much(problem):
    random, outcomes = Random(0), Counter()
    for instance, answer in solved(problem, 40):
        optimum = INFINITY if answer.objective is None else answer.objective
        for _ in range(25):
            fields = to_json(answer)["certificate"]
            for _ in range(random.choice([1, 1, 2, 3])):
                fields = damaged(fields, random)
            try:
                bound = certified_bound(instance, Certificate(fields)).bound
            except RejectionError:
                outcomes["rejected"] += 1
                continue
            assert bound <= optimum, (instance, fields)
            outcomes["accepted"] += 1
    assert min(outcomes["accepted"], outcomes["rejected"]) >= 5, outcomes


@every_problem
def test_no_damaged_schedule_passes_with_another_value(problem):
    random, rules = Random(0), Counter()
    for instance, answer in solved(problem, 30):
        for _ in range(10 if answer.schedule else 0):
            pieces = list(answer.schedule)
            at, shift = random.randrange(len(pieces)), random.choice([-1, 1, Fraction(-1, 2)])
            piece = pieces[at]
            moved = piece._replace(start=piece.start + shift, end=piece.end + shift)
            pieces[at : at + 1] = random.choice([[moved], [moved], [], [piece, piece]])
            verdict = check(instance, Answer("feasible", None, pieces, answer.certificate))
            assert verdict.rule != "contradiction", (instance, pieces)
            assert len(pieces) == len(answer.schedule) or not verdict
            rules[verdict.rule] += 1
    assert len(rules) >= 3, rules
