"""Input with precedence delays: the theorems' conditions, and Standard Task Graph files."""

import csv

import pytest

from schedproof import InputError, Instance, Job, read, solve
from schedproof.checker.one_machine.crowds import earliest_starts
from schedproof.testing.families.delays import lettered

ROWS = "0 0 0\n1 2 1 0\n2 1 1 1\n3 3 1 0\n4 0 2 2 3\n"


@pytest.mark.parametrize("problem", ["unit-delays", "preemptive-unit-delays"])
@pytest.mark.parametrize(
    ("job", "arcs"),
    [
        (Job("a", 0), []),
        (Job("a", "1/2"), []),
        (Job("a", 1, release=2), []),
        (Job("a", 1, tail=2), []),
        (Job("a", 1), [("a", "b", 2)]),
        (Job("a", 1), [("a", "b", "1/2")]),
        (Job("a", 1), [("a", "b", 0), ("a", "c", 1)]),
        (Job("a", 1), [("a", "b", 0), ("c", "b", 1)]),
    ],
)
def test_input_outside_the_theorems_points_to_delays(problem, job, arcs):
    jobs = [job, Job("b", 1), Job("c", 1)]
    with pytest.raises(InputError, match="use delays"):
        Instance(problem, jobs, arcs)
    assert solve(Instance("delays", jobs, arcs)).status == "optimal"


def test_a_repeated_arc_counts_once_with_its_longest_delay():
    assert solve(lettered("unit-delays", "ab0 ab0")).objective == 2
    assert solve(lettered("unit-delays", "ab0 ab ac")).objective == 4


@pytest.mark.parametrize(
    "content",
    [
        f"3\n{ROWS}",
        f"5\n{ROWS}# CP Length : 3\n",
        f"# a title\n\n   3\r\n{ROWS}",
        "3 16\n1 2 0\n2 1 1 1\n3 3 0\n4 0 2 2 3\n",
        "3 3\n1 2 0\n2 1 1 1\n3 3 0 # the third\n4 0 2 2 3\n",
        "3\n1 2 0\n2 1 1 1\n3 3 0\n",
    ],
)
def test_every_header_gives_the_same_graph(save, content):
    expected = Instance("unit-delays", [Job(1, 2), Job(2, 1), Job(3, 3)], [(1, 2)])
    assert read(save("graph.txt", content)) == expected


def test_predecessors_that_begin_far_down_are_found(save):
    rows = "".join(f"{task} 1 0\n" for task in range(1, 201))
    assert read(save("graph.txt", f"200 2\n{rows}201 0 1 200\n")).problem == "unit-delays"
    assert read(save("jobs.txt", f"200\n{rows}")).problem == "rpq"


@pytest.mark.parametrize(
    ("options", "problem", "delay", "optimum"),
    [
        ([], "unit-delays", 1, 6),
        (["--delay", "5"], "delays", 5, 8),
        (["--delay", "0"], "delays", 0, 6),
        (["--preemptive"], "preemptive-unit-delays", 1, 6),
        (["--problem", "delays"], "delays", 1, 6),
        (["--problem", "deadlines"], "deadlines", 0, 6),
    ],
)
def test_the_options_choose_the_problem_and_the_delay(cli, save, options, problem, delay, optimum):
    file = save("graph.stg", f"3\n{ROWS}")
    result = cli("solve", file, "--json", *options)
    assert result.records[0]["objective"] == optimum
    assert cli("check", file, save("answer.json", result.out), *options).code == 0
    named = dict(zip((option[2:] for option in options[::2]), [*options[1:], True], strict=False))
    instance = read(file, **named)
    assert (instance.problem, instance.precedences[0].delay) == (problem, delay)


def test_a_task_of_duration_0_inside_the_graph_is_kept(save):
    instance = read(save("graph.stg", "3\n0 0 0\n1 2 1 0\n2 0 1 1\n3 3 1 2\n4 0 1 3\n"))
    assert (instance.problem, len(instance), solve(instance).objective) == ("delays", 3, 7)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# nothing\n", "only comments"),
        (f"9\n{ROWS}", "line 1: promises 9 tasks, but 3 follow; is the file cut short"),
        (f"three\n{ROWS}", "line 1: expected the number of tasks"),
        (ROWS, "line 2: there is no task 0"),
        ("3\n0 0 0\n1 2 1 0\n2 1 1 1\n", "line 4: no exit task"),
        ("2 4\n1 2 0\n2 1 1 1\n", "line 3: no exit task"),
        (f"3\n{ROWS[:-3]}", "line 6: task 4 promises 2 predecessors, but lists 1"),
        ("1\n0 0 0\n1 2 1\n0 5\n", "line 3: .*communication costs"),
        (f"3\n{ROWS}5 1\n", "line 7: expected `id duration"),
        (f"3\n{ROWS}".replace("3 3 1", "2 3 1"), "line 5: task 2 is on line 4 too"),
        (f"3\n{ROWS}".replace("3 3 1 0", "3 3 1 7"), "line 5: there is no task 7"),
        (f"3\n{ROWS}".replace("3 3 1 0", "3 x 1 0"), "line 5, duration"),
        (f"3\n{ROWS}".replace("3 3 1 0", "3 -3 1 0"), "line 5: job '3', duration: must not be"),
        (f"3\n{ROWS}".replace("1 2 1 0", "1 2 1 2"), "cycle"),
    ],
)
def test_a_bad_file_is_refused(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save("graph.stg", content))


def test_the_public_graphs_are_solved_with_and_without_preemption(data):
    rows = list(csv.DictReader((data / "task-graphs/expected.csv").read_text().splitlines()))
    assert len(rows) == 10
    for row in rows:
        file = data / "task-graphs" / row["file"]
        columns = read(file, delay=0).columns
        ends = map(sum, zip(earliest_starts(columns), columns.duration, strict=True))
        assert (max(ends), sum(columns.duration)) == (
            int(row["critical_path"]),
            int(row["total_work"]),
        )
        assert len(columns.duration) == int(row["tasks_with_dummies"]) - (
            1 if "proto" in file.name else 2
        )
        whole, split = solve(read(file)), solve(read(file, "preemptive-unit-delays"))
        assert whole.certificate.kind == split.certificate.kind == "layers"
        assert int(row["total_work"]) <= split.objective <= whole.objective
        assert solve(read(file, delay=3)).status == "optimal"
