"""JSON, JSON Lines and the RPQ layouts."""

from fractions import Fraction

import pytest
from hypothesis import given, settings

from schedproof import InputError, Instance, Job, read, read_all, read_answer, solve, write
from schedproof.model.problems.registry import all_problems
from schedproof.testing import instances

PLAIN = Instance.from_columns("rpq", release=[0, 1], duration=[2, 3], tail=[4, 5])


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_round_trips(problem, tmp_path):
    @settings(max_examples=15)
    @given(instances(problem.name, max_jobs=4, max_value=2**70))
    def survives(instance):
        answer = solve(instance)
        write(tmp_path / "instance.json", instance)
        write(tmp_path / "answer.json", answer)
        assert read(tmp_path / "instance.json") == instance
        assert read_answer(tmp_path / "answer.json") == answer

    survives()


@pytest.mark.parametrize(
    "content",
    [
        "2\n0 2 4\n1 3 5",
        "  2   3\r\n  0 2 4\r\n\r\n  1\t3 5\r\n",
        "0 2 4\n1 3 5\n",
        "data.000:\n2\n0 2 4\n1 3 5\n\ncarl:\n10\n1 0\n",
        "release,duration,tail\n0,2,4\n1,3,5\n",
    ],
)
def test_layouts(save, content):
    assert read(save("jobs", content)) == PLAIN


def test_two_columns_have_no_tails(save):
    assert read(save("jobs", "1\n3 4\n")).jobs == (Job("1", 4, release=3),)


def test_a_decimal_is_exact(save):
    path = save("a.json", '{"problem": "rpq", "jobs": [{"duration": 0.1000000000000000000001}]}')
    assert read(path).jobs[0].duration == Fraction(10**21 + 1, 10**22)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        ("3\n0 2 4\n1 3 5\n", "line 1: promises 3 jobs, but 2 follow; is the file cut short?"),
        ("1\n0 2 4\n1 3 5\n", "line 1: promises 1 jobs, but 2 follow"),
        ("2\n0 2 4\n1 3", "line 3: expected `release duration tail`, found '1 3'"),
        ("2\n0 2 4\n\n1 -3 5", "line 4: job '2', duration: must not be negative"),
        ("1\n0 x 4\n", "line 2: expected a number"),
        ("data.000:\n1\n0 1 1\ndata.001:\n", "data.001: the section is empty"),
        ('{"problem": "rpq", "jobs": [{"dura', "the JSON is cut short"),
        ('{"problem": "rpq", "jobs": [{"id": "a", "duraton": 1}]}', "job 'a': unknown field 'dur"),
        ('{"problem": "rpq", "jobs": [], "jobs": []}', "the field 'jobs' appears twice"),
        ('{"problem": "rpq", "jobs": [{"duration": NaN}]}', "duration: expected a number"),
        ('{"jobs": []}', "problem: missing"),
        ('{"format": 2, "new": 1}', "this release reads format 1, not 2"),
        (
            '{"problem": "rpq", "jobs": []}\n\n{"problem": "rpq"}',
            "record 2 (line 3): jobs: missing",
        ),
        ("[1]", "expected an instance as a JSON object"),
        ("[" * 100_000, "nested"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_files(save, content, message):
    path = save("bad", content)
    with pytest.raises(InputError) as error:
        read_all(path)
    assert str(error.value).startswith(f"{path}: ")
    assert message in str(error.value)


def test_a_failed_write_leaves_the_old_file(save):
    path = save("kept.json", "old")
    with pytest.raises(InputError, match="a Python function cannot be saved"):
        write(path, [PLAIN, Instance("max-cost", [Job("a", 1, cost=abs)])])
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]
