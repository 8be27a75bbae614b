"""Reading OR-Library's common due date files, and solving a sample of them."""

import pytest

from schedproof import InputError, read, read_all, solve

TWO = "  2\n  2\n 20 4 5\n  6 1 15\n 1\n 13 5 13\n"


def test_the_factor_sets_the_due_date(save):
    first, second = read_all(save("sch.txt", TWO), due_factor="0.6")
    assert (first.problem, first.due, second.due) == ("common-due-date", 15, 7)
    assert [(job.duration, job.early, job.late) for job in first.jobs] == [(20, 4, 5), (6, 1, 15)]
    assert [instance.due for instance in read_all(save("sch.txt", TWO), due="7/2")] == [3.5, 3.5]


def test_without_a_factor_all_four_are_read(save):
    with pytest.warns(UserWarning, match="--due-factor chooses one"):
        instances = read_all(save("sch.txt", TWO))
    assert [instance.due for instance in instances] == [5, 10, 15, 20, 2, 5, 7, 10]


def test_a_lone_instance_is_read_only_when_asked_for(save):
    file = save("one.txt", "2\n20 4 5\n6 1 15\n")
    assert read(file).problem == "rpq"
    assert read(file, due_factor=1).due == 26


def test_the_command_line(cli, save):
    result = cli("solve", save("sch.txt", TWO), "--due-factor", "0", "--json")
    assert [record["objective"] for record in result.records] == [1870, "2197/2"]
    assert "instance 2, h = 0.8" in cli("solve", save("sch.txt", TWO)).out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3" + TWO[3:], "line 1: promises 3 instances, but 2 follow; is the file cut short"),
        ("1" + TWO[3:], "line 1: promises 1 instances, but 2 follow$"),
        (TWO.replace("  6 1 15\n", ""), "line 2: promises 2 jobs, but 1 follow"),
        (TWO.replace("6 1 15", "6 1"), "line 4: expected `duration early late`, found '6 1'"),
        (TWO.replace("6 1 15", "6 x 15"), "line 4: expected a number"),
        (TWO.replace("13 5 13", "13 -5 13"), "line 6: job '1', early: must not be negative"),
        (TWO.replace("13 5 13", "-13 5 13"), "line 6: job '1', duration: must not be negative"),
    ],
)
def test_damaged_files(save, text, message):
    with pytest.raises(InputError, match=message):
        read_all(save("sch.txt", text), due_factor=1)


@pytest.mark.parametrize(("jobs", "factor"), [(10, "0.2"), (20, "0.8"), (50, "0.4"), (100, "0.6")])
def test_public_files(data, jobs, factor):
    instances = read_all(data / "common-due-date" / f"sch{jobs}.txt", due_factor=factor)
    assert [len(instance) for instance in instances] == [jobs] * 10
    for instance in instances:
        answer = solve(instance)
        assert answer.schedule.preemptions < jobs
        assert answer.objective == solve(instance, method="reference", check=False).objective
