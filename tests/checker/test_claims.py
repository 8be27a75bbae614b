"""What the checker holds an answer to before it looks at any certificate."""

from dataclasses import replace

from schedproof import Instance, Job, solve
from schedproof.checker.answers import verify


def test_an_answer_to_another_problem_is_rejected():
    instance = Instance("rpq", [Job("a", 1)])
    answer = solve(instance)
    assert verify(instance, answer)
    assert verify(instance, replace(answer, problem="preemptive-rpq")).rule == "problem"
