"""The benchmark layouts of shops and projects, and the choice among those without labels."""

import json

import pytest

from schedproof import InputError, Instance, Job, Shop, read, read_all, read_shop


def shop(*routes, problem="job-shop", machines=None):
    jobs = [Job(k, operations=route) for k, route in enumerate(routes, 1)]
    return Instance(problem, jobs, machines=machines)


def choice(*durations):
    return {"durations": durations}


def listed(*rows, jobs=2, machines=3, **more):
    data = [dict(zip(("job", "operation", "machine", "duration"), r, strict=True)) for r in rows]
    return json.dumps({"jobs": jobs, "machines": machines, "data": data, **more})


ROUTES = [(2, 5), (0, 6), (1, 7)], [(0, 8), (1, 9), (2, 0)]
TIMES, ORDER = "5 6 7\n8 9 0\n", "3 1 2\n1 2 3\n"
SEEDS = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n"
ROWS = [(j, k, *pair) for j, route in enumerate(ROUTES) for k, pair in enumerate(route)]
MINIZINC = "n = 2; m = 3; /* a; b */\nd = [| 5, 6, 7 | 8, 9, 0 |];\nmc = [| 3, 1, 2 | 1, 2, 3 |];"
JOB_SHOPS = {
    "from 0": "2 3\n2 5 0 6 1 7\n0 8 1 9 2 0\n",
    "from 1": "2 3\n3 5 1 6 2 7\n1 8 2 9 3 0\n",
    "comments": "My shop\n% one\n2 3 # two\n// three\n2 5 0 6 1 7 % four\n#\n0 8 1 9 2 0 -1 -1",
    "library": "Text\n1-2.\n+++\ninstance x\n+++\n2x3 shop\n2 3\n2 5 0 6 1 7\n0 8 1 9 2 0\n+++ EOF",
    "Taillard": f"{SEEDS}2 3 11 12 30 20\nTimes\n{TIMES}Machines\n{ORDER}",
    "Taillard, no title": f"2 3\nTimes\n{TIMES}Machines\n{ORDER}",
    "Taillard, no counts": f"Times\n{TIMES}Machines\n{ORDER}",
    "Taillard, only seeds": f"{SEEDS}2 3 11 12 30 20\n{TIMES}{ORDER}",
    "MiniZinc": MINIZINC,
    "ScheduleOpt": listed(*reversed(ROWS), instance="x"),
    "ScheduleOpt from 1": listed(*((j + 1, k + 1, m + 1, p) for j, k, m, p in ROWS)),
}


@pytest.mark.parametrize("layout", JOB_SHOPS)
def test_every_layout_gives_the_same_job_shop(load, layout):
    assert load(JOB_SHOPS[layout]) == shop(*ROUTES)
    assert not load.notes
    for problem in ("open-shop", "J||sum wjCj"):
        assert load(JOB_SHOPS[layout], problem) == shop(*ROUTES, problem=problem)
    first = load(JOB_SHOPS[layout], "flexible-job-shop").jobs[0].operations[0]
    assert first.durations == (None, None, 5)


def test_rows_may_differ_in_length(load, cli):
    content = "2 3\n0 2 1 1 2 4\n1 3 0 1\n"
    assert load(content) == shop([(0, 2), (1, 1), (2, 4)], [(1, 3), (0, 1)])
    assert "line 3: the last job has 2 of 3 operations" in load.notes
    assert cli("solve", "-", "--json", stdin=content).records[0]["objective"] == 7
    assert load("2 3\n1 2\n2 1/2 1 4\n") == shop([(1, 2)], [(2, "1/2"), (1, 4)], machines=3)
    assert "taken to count from 0" in load.notes


FLEXIBLE = shop(
    [choice(3, None, 4)],
    [choice(None, 5, None), choice(1, None, None)],
    problem="flexible-job-shop",
)


@pytest.mark.parametrize(
    "content",
    [
        "2 3 1.33\n1 2 3 4 1 3\n2 1 2 5 1 1 1\n",
        "2 3\n1 2 2 4 0 3\n2 1 1 5 1 0 1\n",
        listed((0, 0, 0, 3), (0, 0, 2, 4), (1, 0, 1, 5), (1, 1, 0, 1)),
        "no_mach = 3; no_jobs = 2; no_task = 3; no_optt = 4; tasks = [1..1, {3, 2}];\n"
        "optts = [1..2, {3}, {4}]; optt_mach = [1, 3, 2, 1]; optt_dur = [3, 4, 5, 1];",
    ],
)
def test_flexible_shops(load, content):
    assert load(content) == load(content, "flexible-job-shop") == FLEXIBLE
    with pytest.raises(InputError, match="--problem 'job-shop' has no use"):
        load(content, "job-shop")


IN_TURN = [(0, 1), (1, 4)], [(0, 2), (1, 5)], [(0, 3), (1, 6)]
FLOW_TITLE = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
FLOW = f"{FLOW_TITLE}3 2 99 16 16\nprocessing times :\n1 2 3\n4 5 6\n"


@pytest.mark.parametrize("content", ["3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6", "3 2\n1 2 3\n4 5 6", FLOW])
def test_a_flow_shop_is_a_job_shop_unless_asked(load, content):
    assert load(content) == shop(*IN_TURN)
    assert "--problem permutation-flow-shop asks another question" in load.notes
    assert load(content, "F|prmu|Cmax") == shop(*IN_TURN, problem="permutation-flow-shop")
    assert "another question" not in load.notes


def test_a_matrix_needs_its_problem(load):
    content = "3 2\n1 4\n2 5\n3 6\n"
    with pytest.raises(InputError, match="--problem open-shop or --problem permutation-flow"):
        load(content)
    for problem in ("open-shop", "permutation-flow-shop"):
        assert load(content, problem) == shop(*IN_TURN, problem=problem)
    assert [job.durations for job in load(content, "R||Cmax").jobs] == [(1, 4), (2, 5), (3, 6)]
    square = "3 3\n1 2 3\n4 5 6\n7 8 9\n"
    assert load(square).problem == "rpq"
    for problem, first in (("open-shop", [1, 2, 3]), ("permutation-flow-shop", [1, 4, 7])):
        assert [step.duration for step in load(square, problem).jobs[0].operations] == first
    assert "one row a machine" in load.notes


def test_a_file_that_fits_two_layouts(load):
    both = "2 2\n1 3\n0 4\n"
    with pytest.raises(InputError, match=r"--problem job-shop.*--problem open-shop"):
        load(both)
    assert load(both, "job-shop") == shop([(1, 3)], [(0, 4)])
    assert load(both, "open-shop") == shop([(0, 1), (1, 3)], [(0, 0), (1, 4)], problem="open-shop")
    full = "2 2\n1 1 2 5\n1 1 1 4\n"
    assert load(full) == shop([(0, 1), (1, 5)], [(0, 1), (0, 4)])
    assert "read as pairs of `machine duration`; it also fits" in load.notes
    assert load(full, "flexible-job-shop").jobs[0].operations[0].durations == (None, 5)


PROJECT = Instance(
    "project",
    [Job(1, 2, demands=[1, 0]), Job(2, 3, demands=[2, 5]), Job(3, 4, demands=[0, 6])],
    [(1, 2), (1, 3)],
    capacities=[3, 7],
)
PSPLIB = """projects : 1
PROJECT INFORMATION:
pronr. #jobs rel.date duedate tardcost MPM-Time
1 1 0 5 0 5
****
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 1 2 2 3
2 1 0
3 1 0
****
REQUESTS/DURATIONS:
jobnr. mode duration R 1 R 2
----
1 1 2 1 0
2 1 3 2 5
3 1 4 0 6
****
RESOURCEAVAILABILITIES:
R 1 R 2
3 7
****
"""
PROJECT_DATA = (
    "n_res = 2; rc = [3, 7]; n_tasks = 3; d = [2, 3, 4];\n"
    "rr = [| 1, 2, 0 | 0, 5, 6 |]; suc = [2..3, {}, { }];"
)


@pytest.mark.parametrize(
    "content", [PSPLIB, "3 2\n3 7\n2 1 0 2 2 3\n3 2 5 0\n4 0\n6 0\n", PROJECT_DATA]
)
def test_every_layout_gives_the_same_project(load, save, content):
    assert load(content) == load(content, "project") == PROJECT
    demands = {"1": [1, 0], "2": [2, 5], "3": [0, 6]}
    expected = Shop.project({"1": 2, "2": 3, "3": 4}, demands, [3, 7], [(1, 2), (1, 3)])
    assert read_shop(save("project", content)) == expected


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_files_of_several_shops(save):
    library = "+++\ninstance a\n1 1\n0 3\n+++\ninstance b\nOne job\n1 1\n0 4\n"
    assert read_all(save("library", library)) == [shop([(0, 3)]), shop([(0, 4)])]
    assert read_all(save("flow", FLOW + FLOW)) == [shop(*IN_TURN)] * 2
    assert read_all(save("jobs", JOB_SHOPS["Taillard"] * 2)) == [shop(*ROUTES)] * 2
    with pytest.raises(InputError, match="holds 2 shops"):
        read_shop(save("library", library))


@pytest.mark.parametrize(
    ("problem", "fields"),
    [
        ("1||sum wjTj", {"weight": 2, "due": 3}),
        ("1||sum wjUj", {"weight": 2, "due": 3}),
        ("1||sum wjCj", {"weight": 2}),
        ("1||sum Tj", {"due": 3}),
        ("1||Tmax", {"due": 3}),
    ],
)
def test_three_bare_columns_follow_the_objective(load, problem, fields):
    assert load("1 3\n7 2 3\n", problem) == Instance(problem, [Job(1, 7, **fields)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PSPLIB.replace("2 1 0", "2 3 0"), "several modes"),
        (PSPLIB.replace("projects : 1", "projects : 2"), "several projects"),
        (PSPLIB.replace("1 1 0 5 0 5", "1 1 0 5 0 5\n2 1 0 5 0 5"), "several projects"),
        (PSPLIB.replace("2 2 3", "2 2 3 [0] [4]"), "time lags"),
        ("1 1 0 0\n0 1 1 1 [0]\n1 1 1 2 [-3]\n2 1 0\n", "RCPSP/max.*time lags"),
        ("1\n1\n5\n2 0\n1\n0 0 1 1:2\n0 0 0\n", "MPLIB.*several projects"),
        ('<?xml version="1.0"?>\n<mp-list>\n', "several projects"),
        (PROJECT_DATA + "dcons = [| 1, -2, 2 |];", "line 2, dcons: maximum time lags"),
        (PROJECT_DATA + "n_opt = 3;", "several modes"),
        (PROJECT_DATA + "deadline = 3;", "'deadline' is unknown"),
        (PROJECT_DATA + "d = [1];", "line 2: d is given twice"),
        (PROJECT_DATA.replace("2..3", "2..4"), "suc: set 1 goes outside 1 to 3"),
        (PROJECT_DATA.replace("{}, ", ""), "suc: expected 3 sets"),
        (PROJECT_DATA.replace("0 | 0,", "| 0, 0,"), "rr: expected 2 rows of 3"),
        (MINIZINC[:-9], "line 3, mc: .*cut short"),
        ("n_jobs = 1; n_machines = 1; job_task_duration = [1];", "--problem open-shop"),
        ("1 2\n0 1 1 2\n0 5\n5 0\n", "setup times"),
        ("2 2\n0 1 1 2\n2 3 1 4\n", "line 3: the 2 machines must be numbered from 0 or from 1"),
        ("1 2\n1 1 3 2\n", "line 2: the 2 machines must be numbered"),
        ("2 2\n0 1 1 2\n1 3 0\n", "line 3: expected 2 pairs"),
        ("4 2\n0 1 1 2\n1 3 0 4\n", "line 1: promises 4 jobs, but 2 follow; is the file cut"),
        ("2 2 1\n1 1 1 3\n2 1 1 3 1 2\n", "line 3: ends in operation 2 of 2"),
        ("1 2 1\n1 1 1 3 9\n", "line 2: expected 1 operations, and nothing after them"),
        ("1 2 2\n1 2 1 3 1 4\n", "line 2: operation 1 has no machine, or one twice"),
        (f"2 3\nTimes\n{TIMES}", "no machines follow"),
        (f"2 3\nTimes\n{TIMES}Machines\n3 1 2\n", "promises 2 rows of machines, but 1"),
        (f"2 3\nTimes\n{TIMES}Machines\n3 1 2\n1 2\n", "line 7: expected 3 numbers, found 2"),
        (f"2 3\nprocessing times :\n{TIMES}machines :\n{ORDER}", "--problem open-shop or"),
        (listed(*ROWS[:3]), "jobs: promises 2, but `data` has 1"),
        (listed(*ROWS[:4], ROWS[5]), "job 1 leave out an operation"),
        (listed(*ROWS, ROWS[0]), "entry 7: repeats"),
        (listed(*ROWS, setups=[]), "setup times are not supported"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_refusal_names_its_cause(load, content, message):
    with pytest.raises(InputError, match=message) as refusal:
        load(content)
    assert "--column" not in str(refusal.value)


@pytest.mark.parametrize("options", [{"problem": "rpq"}, {"machines": 4}, {"preemptive": True}])
def test_an_option_that_a_shop_cannot_honour_is_refused(load, options):
    with pytest.raises(InputError, match="has no use"):
        load(JOB_SHOPS["from 0"], **options)


def test_check_takes_a_shop_as_solve_and_bound_read_it(cli, save):
    path = save("shop", "3 2\n0 1 1 4\n0 2 1 5\n0 3 1 6")
    for flags in ([], ["--problem", "permutation-flow-shop"], ["--problem", "open-shop"]):
        for command in ("solve", "bound"):
            answer = save("answer", cli(command, path, "--json", *flags).out)
            (record,) = cli("check", path, answer, "--json").records
            assert (record["valid"], record["machines"]) == (True, 2)
            assert record["taken"] == ["problem"] * bool(flags)
    claims = [
        ({"status": "optimal", "objective": 16}, 0),
        ({"status": "optimal", "objective": 17}, 1),
        ({"status": "feasible", "objective": 17}, 0),
        ({"status": "optimal", "objective": 15, "problem": "open-shop"}, 2),
        ({"bound": 16, "problem": "job-shop"}, 0),
        ({"bound": 17}, 1),
    ]
    for claim, code in claims:
        assert cli("check", path, save("answer", claim)).code == code, claim


def test_the_public_layouts_agree(data):
    layouts, ft06 = data / "shop-layouts", read(data / "jobshop" / "ft06")
    assert read(layouts / "ft06.dzn") == read(layouts / "ft06.json") == ft06
    assert read_all(layouts / "jobshop1.txt")[5] == ft06
    assert read(layouts / "times-machines.txt") == shop([(0, 2), (1, 4)], [(1, 1), (0, 2)])
    assert read(layouts / "project.dzn").jobs[0] == Job(1, 10, demands=[5, 0, 0, 8])


@pytest.mark.slow
def test_the_reported_value_for_orb05_is_refuted(cli, save, data):
    claim = save("claim", {"status": "optimal", "objective": 889})
    result = cli("check", data / "jobshop" / "orb05", claim)
    assert result.code == 1
    assert "a schedule of value 887 exists" in result.out
