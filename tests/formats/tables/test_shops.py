"""Tables with one row an operation, and tables of projects."""

import csv

import pytest

from schedproof import InputError, Instance, Job

ROUTES = {"a": [(0, 3), (1, 2)], "b": [(1, 4), (0, 1)]}


def shop(problem="job-shop", routes=ROUTES, **fields):
    jobs = [
        Job(name, operations=route, **{field: values[k] for field, values in fields.items()})
        for k, (name, route) in enumerate(routes.items())
    ]
    return Instance(problem, jobs)


def table(lines):
    return lines.replace(" ", "\n").replace("_", " ")


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ("Job,Machine,Duration a,0,3 a,1,2 b,1,4 b,0,1", ""),
        ("Job,Machine,Duration a,1,3 b,2,4 a,2,2 b,1,1", "counts machines from 1"),
        ("Job,Step,Machine,p a,10,M10,2 a,9,M9,3 b,2,M9,1 b,1,M10,4", "from 'Step'"),
        ("Job,Machine,p a,Saw,3 a,Drill,2 b,drill,4 b,SAW,1", "0 is 'Saw', 1 is 'Drill'"),
        ("Job,Machine,p a,205,3 a,310,2 b,310,4 b,205,1", "0 is '205', 1 is '310'"),
        ("Order,Operation,Work_center,p a,saw,0,3 a,bend,1,2 b,saw,1,4 b,bend,0,1", ""),
        ("ID,Job,Task,Machine,p 1,a,Op_2,1,2 2,a,Op_1,0,3 3,b,Op_1,1,4 4,b,Op_2,0,1", "'ID'"),
        ("Job,Order,Machine,p a,2,1,2 a,1,0,3 b,1,1,4 b,2,0,1", "from 'Order'"),
        ("Job,Order,Machine,p a,7,0,3 a,7,1,2 b,8,1,4 b,8,0,1", "skipped the column 'Order'"),
        ("Job,Machine,p a,0,3 ,1,2 b,1,4 ,0,1", "line 3: a row without a job's name"),
        ("Job,Machine,p a,0,3 a,1,2 Subtotal,,5 b,1,4 b,0,1 Total,,10", "skipped the total"),
        ("Job;Machine;p_(h) a;0;3,0 a;1;2 b;1;4 b;0;1", ""),
        ("Job,Step,M1,M2 a,1,3, a,2,,2 b,1,-,4 b,2,1,", ""),
    ],
)
def test_one_row_an_operation(load, lines, note):
    assert load(table(lines)) == shop()
    assert note in load.notes if note else not load.notes
    assert load(table(lines), "open-shop") == shop("open-shop")


def test_the_options_name_the_columns_of_a_shop(load):
    columns = {"Los": "job", "Folge": "step", "Platz": "machine", "Zeit": "duration"}
    content = table("Los,Folge,Platz,Zeit a,2,1,2 a,1,0,3 b,1,1,4 b,2,0,1")
    assert load(content, columns=columns) == shop()
    assert load(content, columns=columns, machines=5).machines == 5


def test_a_workbook_with_merged_jobs(load, merged_workbook):
    rows = [
        ["Job", "Machine", "p", "Release"],
        ["a", 1, 3, 5],
        [None, 2, 2],
        ["b", 2, 4],
        [None, 1, 1],
    ]
    assert load(merged_workbook(rows, "A2:A3", "A4:A5", "D2:D5")) == shop(release=[5, 5])


def test_one_row_a_job_is_a_shop_only_if_asked(load):
    content = table("Job,Machine,p a,0,3 b,1,4")
    assert load(content).jobs == (Job("a", 3), Job("b", 4))
    assert "--problem job-shop keeps each job to its machine" in load.notes
    assert load(content, "job-shop") == shop(routes={"a": [(0, 3)], "b": [(1, 4)]})


@pytest.mark.parametrize(
    ("asked", "problem", "fields"),
    [
        (None, "J|rj|sum wjTj", {"weight": [2, 1], "due": [9, 7]}),
        ("J|rj|sum wjUj", None, {"weight": [2, 1], "due": [9, 7]}),
        ("J|rj|sum wjCj", None, {"weight": [2, 1]}),
        ("J|rj|Tmax", None, {"due": [9, 7]}),
        ("J|rj|Cmax", None, {}),
        ("J|rj|Lmax", None, {"due": [9, 7]}),
    ],
)
def test_one_table_serves_every_objective(load, asked, problem, fields):
    content = table("Job,Machine,p,r,Weight,Due a,0,3,1,2,9 a,1,2,1,, b,1,4,,, b,0,1,,,7")
    assert load(content, asked) == shop(asked or problem, release=[1, 0], **fields)
    assert ("skipped the column" in load.notes) == (len(fields) < 2)


@pytest.mark.parametrize(
    "lines",
    [
        "Job,Operation,Machine,p a,1,M1,3 a,2,M2,2 b,1,M2,4 a,1,M2,5",
        "Job,Operation,Machine,p a,cut,M1,3 a,cut,M2,5 a,bend,M2,2 b,cut,M2,4",
        "Job,Operation,M1,M2 a,1,3,5 a,2,,2 b,1,,4",
    ],
)
def test_one_row_for_each_machine_that_an_operation_can_use(load, lines):
    routes = {
        "a": [{"durations": [3, 5]}, {"durations": [None, 2]}],
        "b": [{"durations": [None, 4]}],
    }
    assert load(table(lines)) == load(table(lines), "FJ||Cmax") == shop("FJ||Cmax", routes)


def test_machines_as_columns_or_as_rows(load):
    wide, long = table("Job,M2,M1 a,2,3 b,4,1"), table("Job,Machine,p a,1,3 a,2,2 b,1,1 b,2,4")
    for problem in ("open-shop", "permutation-flow-shop", "job-shop"):
        expected = shop(problem, {"a": [(0, 3), (1, 2)], "b": [(0, 1), (1, 4)]})
        assert load(wide, problem) == load(long, problem) == expected
    unrelated = Instance("R||Cmax", [Job("a", durations=[3, 2]), Job("b", durations=[1, 4])])
    assert load(wide) == load(wide, "R||Cmax") == load(long, "R||Cmax") == unrelated
    assert load(long).problem == "job-shop"
    assert "--problem permutation-flow-shop asks another question" in load.notes


PROJECT = Instance(
    "project",
    [Job("a", 3, demands=[2, 0]), Job("b", 1, demands=[4, 1], release=2)],
    [("a", "b", 1)],
    capacities=[4, 3],
)


@pytest.mark.parametrize(
    ("names", "cells", "capacities", "note"),
    [
        ("R1,R2", "2, 4,1", [4, 3], ""),
        ("Resource_B,Resource_A,Cost_centre", "-,2,7 1,4,7", [4, 3], "skipped the column"),
        ("Demand_2,Demand_1", "0,2 1,4", [4, 3], ""),
        ("Crane,Crew,Floor", "0,2,1 1,4,2", {"crew": 4, "Crane": 3}, "skipped the column 'Floor'"),
        ("Crew,Notes,Crane", "2,x,0 4,,1", [4, 3], "4 for 'Crew', 3 for 'Crane'"),
        ("Demands", '"[2,0]" "[4,1]"', [4, 3], ""),
    ],
)
def test_a_column_a_resource(load, names, cells, capacities, note):
    first, second = cells.split()
    content = table(f"Task,p,r,Predecessors,{names} a,3,0,,{first} b,1,2,a+1,{second}")
    assert load(content, capacities=capacities) == PROJECT
    assert note in load.notes if note else not load.notes


def test_resources_need_their_capacities(load, cli):
    content = table("Task,p,R1,R2 a,3,2,0 b,1,2,1")
    assert load(content).capacities is None
    assert "--capacities would read the table as a project" in load.notes
    for setting, makespan in (("4,1", 3), ("R2=4, R1=3", 4)):
        result = cli("solve", "-", "--json", "--capacities", setting, stdin=content)
        assert result.records[0]["objective"] == makespan
    assert "each name once" in cli("solve", "-", "--capacities", "R1=1,R1=2", stdin=content).err


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        ("Job,Machine,p a,0,3 a,,2", {}, "line 3, column 'Machine': names no machine"),
        ("Job,Machine,p a,0,3 a,1,", {}, "line 3: duration: missing"),
        ("Job,Machine,p a,0,3 b,0,1 b,1,-2", {}, "line 3: job 'b', operations: operation 2"),
        ("Job,Machine,p ,0,3 a,1,2 a,0,1", {}, "line 2: names no job"),
        ("Job,Machine,p a,M1/M2,3 a,M3,2", {}, "'M1/M2' lists several machines"),
        ("Job,Machine,p a,Saw,3 a,Mill_or_saw,2", {}, "'Mill or saw' lists several"),
        ("Job,Machine,p,Due a,0,3,5 a,1,2,9", {}, "line 3: due differs from line 2"),
        ("Job,Machine,p,r a,0,3, a,1,2,9", {}, "line 3: a release binds the whole job"),
        ("Job,Step,Machine,p a,1,0,3 a,1,0,2", {}, "line 3: repeats the job, step and machine"),
        ("Job,Step,Machine,p a,1,0,3 a,,1,2", {}, "line 3, column 'Step': names no step"),
        ("Job,Step,Machine,p a,cut,0,3 a,dry,1,2 a,cut,1,1", {}, "line 4: the step 'cut' comes"),
        ("Job,Step,Machine,p a,2,0,3 a,1a,1,2", {}, "number all of this job's steps"),
        ("Job,Step,Machine,p a,1,0,3 a,1,1,2", {"problem": "job-shop"}, "flexible-job-shop"),
        ("Job,Step,Machine,p a,1,0,3 a,2,1,2", {"problem": "R||Cmax"}, "a job has one step"),
        ("Job,Machine,p,Setup_time a,0,3,1 a,1,2,1", {}, "setup times are not supported"),
        ("Job,Machine,p a,0,3 a,1,2", {"machines": 1}, "machine 1 is outside 0 to 0"),
        ("Job,p a,3", {"problem": "job-shop"}, "a shop needs a column of machines"),
        ("Job,p,Mode,R1 a,3,1,1", {"capacities": [1]}, "several modes are not supported"),
        ("Job,p,Crew a,3,1", {"problem": "project"}, "'Crew' may be a resource"),
        ("Job,p,R1 a,3,1", {"problem": "project"}, "give --capacities"),
        ("Job,p,R1,R2 a,3,1,1", {"capacities": [1]}, "gives 1, but the columns .* 'R1', 'R2'"),
        ("Job,p,R1,R2 a,3,1,1", {"capacities": {"R1": 1}}, "gives none for 'R2'"),
        ("Job,p a,3", {"capacities": {"Crew": 1}}, "--capacities: there is no column 'Crew'"),
        ("Job,p,R1 a,3,1", {"capacities": [0.5]}, "expected a whole number"),
    ],
)
def test_a_doubt_is_refused(load, lines, options, message):
    with pytest.raises(InputError, match=message):
        load(table(lines), **options)


def test_a_shop_schedule_as_csv(cli, save, tmp_path):
    path = save("shop.csv", table("Job,Machine,p a,1,3 a,2,2"))
    assert cli("solve", path, "--out", tmp_path / "out.csv").code == 0
    with open(tmp_path / "out.csv", newline="") as file:
        assert list(csv.reader(file))[1:] == [["a.1", "0", "0", "3"], ["a.2", "1", "3", "5"]]
