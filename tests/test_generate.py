"""The generate command."""

import pytest

from schedproof.model.registry import all_problems


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_generated_instances_repeat_and_their_answers_check(cli, save, tmp_path, problem):
    arguments = "generate", problem.name, "--jobs", 5, "--count", 3, "--seed"
    first = cli(*arguments, 7, "--answers", tmp_path / "answers.jsonl")
    assert [len(record["jobs"]) for record in first.records] == [5, 5, 5]
    assert first.out == cli(*arguments, 7).out != cli(*arguments, 8).out
    assert cli("check", save("cases.jsonl", first.out), tmp_path / "answers.jsonl").code == 0
