"""Fast = reference = oracles, with the checker's consent, for every problem in the catalog."""

from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from problem_lists import every_problem

from schedproof import Answer, Instance, Job, SelfCheckError, UndecidedError
from schedproof.catalog.parts import parts_of
from schedproof.testing import instances
from schedproof.testing.differential import compare_methods, reference_reach


@every_problem
def test_all_methods_agree_on_small_instances(problem):
    opinions = Counter()

    @settings(max_examples=30)
    @given(instances(problem.name, min_jobs=1, max_jobs=4, max_value=4))
    def agree(instance):
        opinions.update(list(compare_methods(instance)))

    agree()
    for oracle in parts_of(problem).oracles():
        assert opinions[oracle] >= 5, f"{oracle} refused nearly everything: {opinions}"


@every_problem
@pytest.mark.slow
def test_all_methods_agree_on_huge_values(problem):
    @settings(max_examples=20)
    @given(instances(problem.name, max_jobs=4, max_value=2**72))
    def agree(instance):
        assert {"fast", "reference"} <= compare_methods(instance).keys()

    agree()


@every_problem
def test_fast_and_reference_agree_past_the_oracles(problem):
    @settings(max_examples=40)
    @given(instances(problem.name, min_jobs=3, max_jobs=reference_reach(problem)))
    def agree(instance):
        assert {"fast", "reference"} <= compare_methods(instance, with_oracles=False).keys()

    agree()


TWO_JOBS = Instance("preemptive-rpq", [Job("a", 3), Job("b", 1, release=1, tail=2)])


@pytest.mark.parametrize(
    ("answer", "error", "message"),
    [
        (Answer("optimal", 6, [("a", 0, 0, 3), ("b", 0, 3, 4)]), SelfCheckError, "disagree"),
        (Answer("optimal", 4, [("a", 0, 0, 3), ("b", 0, 1, 2)]), SelfCheckError, "overlap"),
        (Answer("infeasible"), SelfCheckError, "disagree"),
        (Answer("unknown"), UndecidedError, "stopped at unknown"),
        (
            Answer("optimal", 4, [("a", 0, 0, 1), ("b", 0, 1, 2), ("a", 1, 2, 3), ("a", 0, 3, 4)]),
            SelfCheckError,
            "2 preemptions",
        ),
    ],
)
def test_a_wrong_reference_is_caught(plant, answer, error, message):
    plant(TWO_JOBS.problem, "reference", lambda *_: answer)
    with pytest.raises(error, match=message):
        compare_methods(TWO_JOBS)


def test_a_compiled_run_that_differs_is_caught(plant):
    right = parts_of(TWO_JOBS.definition).fast()
    changes = iter([{}, {"objective": 5}])
    plant(TWO_JOBS.problem, "fast", lambda *given: replace(right(*given), **next(changes)))
    with pytest.raises(SelfCheckError, match="compiled gives"):
        compare_methods(TWO_JOBS)
