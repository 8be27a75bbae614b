"""The classical methods settle plain data at the optimum, each with its own certificate."""

import csv
from fractions import Fraction
from random import Random

import pytest

from schedproof import Answer, Instance, check, solve
from schedproof.fast.one_machine import subsets
from schedproof.model.clock import Clock
from schedproof.model.operations import operations_of


def plain(random, problem, count):
    unit = random.choice([1, 1, Fraction(1, 3), 2**70])

    def times(low, high):
        return [unit * random.randint(low, high) for _ in range(count)]

    fields = {"release": times(0, 2)[:1] * count}
    if problem.startswith("F"):
        least = int("prmu" in problem)
        pairs = zip(times(least, 5), times(least, 5), strict=True)
        return Instance.from_columns(problem, operations=[[*enumerate(p)] for p in pairs], **fields)
    fields["duration"] = times(0, 5)
    if "wj" in problem:
        fields["weight"] = times(0, 4)
    if "Cj" not in problem:
        fields["due"] = times(-1, 2 * count)
    if "dj" in problem:
        fields["deadline"] = [random.choice([None, time]) for time in times(count, 3 * count)]
    if "prec" in problem:
        fields["precedences"] = [(2, 1), (3, count)]
    return Instance.from_columns(problem, **fields)


KINDS = {
    "1||sum wjCj": {"smith-order"},
    "1||sum Uj": {"late-jobs"},
    "F2|prmu|Cmax": {"johnson-order"},
    "F2||Cmax": {"johnson-order"},
    "1||Tmax": {"one-machine"},
    "1||sum wjTj": {"subsets"},
    "1|dj|sum wjTj": {"subsets"},
    "1|dj|sum wjUj": {"subsets", "late-jobs"},
    "1|prec,dj|sum wjCj": {"subsets", "smith-order"},
}


@pytest.mark.parametrize("problem", KINDS)
def test_small_plain_data_agree_with_the_reference(problem):
    random, kinds = Random(problem), set()
    for _ in range(25):
        instance = plain(random, problem, 4 if problem.startswith("F") else 5)
        answer, expected = solve(instance), solve(instance, method="reference", check=False)
        assert (answer.status, answer.objective) == (expected.status, expected.objective)
        kinds.add(answer.certificate.kind)
    assert kinds == KINDS[problem]


@pytest.mark.parametrize("problem", list(KINDS)[:5])
def test_the_sorting_rules_need_no_search_at_any_size(problem):
    random = Random(problem)
    for count in (*range(6, 30), 1200):
        answer = solve(plain(random, problem, count))
        assert (answer.status, {answer.certificate.kind}) == ("optimal", KINDS[problem])


def test_the_published_weighted_tardiness_optima(data):
    folder = data / "weighted-tardiness"
    rows = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))
    for row in rows:
        count, _, *values = map(int, (folder / row["file"]).read_text().split()[: 2 + 3 * 20])
        duration, weight, due = (values[k : 3 * count : 3] for k in range(3))
        instance = Instance.from_columns("1||sum wjTj", duration=duration, weight=weight, due=due)
        answer = solve(instance)
        assert (answer.status, answer.objective) == ("optimal", int(row["published_optimum"]))
    assert len(rows) == 6


def test_an_unfinished_program_leaves_a_rising_bound(monkeypatch):
    instance = plain(Random(3), "1||sum wjTj", 24)
    optimum, bounds = solve(instance).objective, []
    for states in (1, 20, 60):
        monkeypatch.setattr(subsets, "_MOST_STATES", states)
        order, bound, certificate = subsets.over_subsets(operations_of(instance), Clock())
        assert not order
        assert check(instance, Answer("unknown", certificate=certificate, lower_bound=bound))
        bounds.append(bound)
    assert bounds[0] < bounds[1] < bounds[2] < optimum
