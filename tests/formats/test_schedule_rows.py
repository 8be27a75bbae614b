"""A schedule that was saved as CSV reads back, and `check` judges it."""

from fractions import Fraction

import pytest

from schedproof import Answer, InputError, Instance, Job, read_answer, read_answers, solve, write

HEADER = "job,machine,start,end\n"


@pytest.mark.parametrize(
    "instance",
    [
        Instance("rpq", [Job(name, "16/3") for name in ("=A1", "007", "'é", 'a;"b', " c", "d ")]),
        Instance("job-shop", [Job(2, operations=[(k % 2, "1.125") for k in range(11)])]),
        Instance("project", [Job("a", 10**40, demands=[1])], capacities=[1]),
    ],
)
def test_what_is_written_is_read(instance, tmp_path):
    answer = solve(instance)
    write(tmp_path / "plan.csv", answer)
    assert read_answer(tmp_path / "plan.csv") == Answer("feasible", None, answer.schedule)


@pytest.mark.parametrize(
    "content",
    [
        'sep=;\nPlan, May\nEnd;"Job";Notes;Machine;Start;\n1,125; a ;x;1;0,5\n;;;;\n',
        "job\tmachine\tstart\tend\na\t1\t1/2\t1.125\t\n",
        'instance,job,machine,start,end\n1,a,1,"0,5",1.125',
    ],
)
def test_what_a_spreadsheet_makes_of_it(content, save):
    assert list(read_answer(save("plan", content)).schedule) == [("a", 1, 0.5, Fraction(9, 8))]


def test_a_batch_goes_by_its_numbers(save):
    answers = read_answers(save("plan", "instance,job,start,end\n2,b,0,1\n1,a,0,2\n2,c,1,3"))
    assert [[piece.job for piece in answer.schedule] for answer in answers] == [["a"], ["b", "c"]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("start,end\n0,1", "expected answers in JSON, or a schedule"),
        ("job,start\na,1", "expected answers"),
        ("job,end\na,1", "expected answers"),
        ("job,start,end,end\na,0,1,1", "line 1: a column is there twice"),
        ("Plan\njob,start,end,Job\na,0,1,b", "line 2: a column is there twice"),
        (HEADER, "no row is for instance 1; .*FILE.json"),
        ("instance,job,start,end\n1,a,0,1\n3,a,0,1", "no row is for instance 2"),
        (HEADER + "a,0,0", "line 2: has 3 cells"),
        (HEADER + "a,0,0,1,5", "line 2: has 5 cells"),
        (HEADER + "a,0,0,1\nb,0,,2", "line 3: start: expected a number"),
        (HEADER + 'a,0,0,"1,250"', "line 2: end: .* thousands"),
        ("job;start;end\na;0;1.250", "line 2: end: .* thousands"),
        (HEADER + '"a"b,0,0,1', "line 2: "),
    ],
)
def test_what_is_refused(content, message, save):
    with pytest.raises(InputError, match=message):
        read_answers(save("plan", content))


def test_check_judges_only_that_the_schedule_is_feasible(cli, save, tmp_path):
    jobs, plan = save("jobs", "x:\n0 2 0\n1 1 1\ny:\n0 5 0\n"), tmp_path / "plan.csv"
    assert cli("solve", jobs, "--preemptive", "--out", plan).code == 0
    result = cli("check", jobs, plan, "--preemptive")
    assert result.code == 0
    assert "the schedule reaches 3, and nothing more is claimed" in result.out
    assert [record["valid"] for record in cli("check", jobs, plan, "--json").records] == [
        False,
        True,
    ]
