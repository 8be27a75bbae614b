"""Where one layout ends and another begins, and what each option does to a benchmark file."""

import json

import pytest

from schedproof import InputError, Instance, Job, Shop, read, read_all, read_shop
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances, layout_of
from schedproof.formats.shops import labelled_subjects
from schedproof.formats.source import Source


@pytest.mark.parametrize(
    ("content", "layout"),
    [
        ("x:\n1 2\n", "rpq"),
        ("2 2\n", "rpq"),
        ("2 x\n1 2 3 4\n", "rpq"),
        ("x 2\n1 2 3 4\n", "table"),
        ("2 2\nx 2 3 4\n1 2 3 4\n", "rpq"),
        ("2 2\n1.5 2\n3 4\n", "shop"),
        ("2 2\n1/2 x\nx x\n", "shop"),
        ("+\n+ My shop\n1 1\n0 3\n", "shop"),
        ("Shop 1\n1 1\n0 3\n", "shop"),
        ("Job p\n1 1\n2 3\n", "table"),
        ("Left\tRight\n1 1\n2 3\n", "table"),
        ("# Job p\nShop\n1 1\n0 3\n", "shop"),
        ("Number of jobs\tseed\n1 1\n0 3\n", "shop"),
        ("Number of jobs\tx\n1 1\n0 3\n", "table"),
        ("x\tseed\n1 1\n0 3\n", "table"),
        ("jobs (incl. supersource/sink ): 3\n", "shop"),
        ("Processing times\n1\n3\n", "table"),
        ("Week\nProcessing times\n3\n4\n", "table"),
        ("Processing times\n3\n4 5\n", "table"),
        ("+++\n1 2 3\ninstance a\n", "rpq"),
        ("+++\ninstance of mine\np r\n1 1\n", "table"),
        ("+++\nother a\np r\n1 1\n", "table"),
        ("1 2 3\n4 5 6\n", "rpq"),
        ("1 2 3\n4 5\n4 5\n", "rpq"),
        ("1 2 3\n4 5 6 7\n4 5 6\n", "rpq"),
        ("1 2 0\n4 5 6 7\n4 5 6 7\n4 5 6\n", "shop"),
        ("1 0 3\n4 5 6 7\n", "rpq"),
        ("1 2 3 4\n4 5\n", "rpq"),
        ("3 2 1 1 1\n1 2 3\n", "shop"),
        ("3 2 1 1 1\n1\n", "rpq"),
        ("2 3\n1 2 3\n4 5\n", "rpq"),
        ("2 3\n1 2 3\n4 5 6 7 8\n", "shop"),
        ("1 4\n1 2 3\n", "shop"),
        ("2 0\n0 1 2\n0 0\n", "shop"),
        ("2 2\n1 5 0\n2 4 1 1\n", "task graph"),
        ("2 2\n2 5 0\n3 4 1 2\n", "shop"),
        ("2\n0 0 0\n1 3 1 0\n", "task graph"),
        ("3\n1 5 0\n2 3 0\n3 1 2 1 2\n", "task graph"),
        ("2\n1 5 0\n2 3 0\n", "rpq"),
        ("2\n1 5 0\n2 3 0 \n7 3 0\n", "rpq"),
        ("2\n1 5 0\n3 3 1 1\n", "rpq"),
        ("2\n1 5 0\n2 3 2 1\n", "rpq"),
        ("2\n1 5 0\n2 3 1\n", "rpq"),
        ("2\n1 5 0\n2\n", "rpq"),
        ("2\n2 5 0\n3 3 1 2\n", "rpq"),
        ("2\n1 5 0 0\n2 3 1 1\n", "rpq"),
        ("2 0 2\n1 5 0\n2 3 1 1\n", "rpq"),
        ("# only\n", "table"),
        ("12 Week\nJob p\na 1\n", "table"),
        ("#\tp\n1\t5\n", "table"),
        ("#\tp\n1\t5\t2\n", "rpq"),
        ("# p r\n1 5 2\n", "rpq"),
        ("n = 1;\nm = 2;\np\n1\n", "table"),
        ("n = 1;\np\n[1]\n", "table"),
        ("p,note\n1,2 [3]\n2,4\n1 [2]\n", "table"),
        ("1 3\n2\n1 1:2\n", "shop"),
        ("1\n1 2 3\n1 1:2\n", "rpq"),
    ],
)
def test_the_layout_that_a_file_is_taken_for(content, layout):
    assert layout == layout_of(Source("x", content.encode()), ReadOptions()).NAME


@pytest.mark.parametrize(
    ("name", "content", "options", "layout"),
    [
        ("X.DZN", "n = 1", {}, "MiniZinc"),
        ("X.STG", "1 2\n5 5 5\n", {}, "task graph"),
        ("X.RCP", "1 3\n5 5 5\n", {}, "shop"),
        ("x", "1 3\n5 5 5\n", {"problem": "R||Cmax"}, "shop"),
        ("x", "1 1 3\n5 5 5\n", {"problem": "job-shop"}, "rpq"),
        ("x", "1\n5 5 5\n", {"problem": "rpq"}, "rpq"),
        ("x", "1\n5 5 5\n", {"problem": "common-due-date"}, "OR-Library"),
        ("x", "1\n5 5 5\n", {"due": 3}, "OR-Library"),
        ("x", "# one\n1\n5 5 5\n", {"due_factor": 1}, "OR-Library"),
    ],
)
def test_a_name_or_an_option_may_settle_it(name, content, options, layout):
    assert layout == layout_of(Source(name, content.encode()), ReadOptions(**options)).NAME


def routes(instance):
    return [[step[0] for step in route] for route in instance.columns.routes]


def listed(*rows, **more):
    data = [dict(zip(("job", "operation", "machine", "duration"), r, strict=True)) for r in rows]
    return json.dumps({"jobs": 1, "machines": 2, "data": data, **more})


OPEN = "n_jobs = 1; n_machines = 2; job_task_duration = [3, 4];"
FLEXIBLE = (
    "no_mach = 2; no_jobs = 1; no_task = 2; no_optt = 2; tasks = [1..2];"
    "optts = [{1}, {2}]; optt_mach = [1, 1]; optt_dur = [3, 4];"
)
SEEDED = "2 3 1 1 1\n5 6 7\n8 9 4\n"


@pytest.mark.parametrize(
    ("content", "problem", "expected"),
    [
        ("2 2\n1 2\n3 4\n", "job-shop", [[(0, 1), (1, 3)], [(0, 2), (1, 4)]]),
        ("1 2\n7 8\n2 1\n", "job-shop", [[(1, 7), (0, 8)]]),
        ("2 1\n7 8\n", None, [[(0, 7)], [(0, 8)]]),
        ("2 1\n0 8\n", None, [[(0, 0)], [(0, 8)]]),
        ("4 2\n0 5 1 6\n7 7 7 7\n", None, [[(0, p), (1, 7)] for p in (0, 5, 1, 6)]),
        ("2 3\n0 5 1 6\n1 3 2 5\n", "open-shop", [[(0, 5), (1, 6)], [(1, 3), (2, 5)]]),
        ("1 2\n0 5 1 6\n", "F|prmu|Cmax", [[(0, 5), (1, 6)]]),
        ("1 2\n5 6\n1 2\n", "F|prmu|Cmax", [[(0, 5), (1, 6)]]),
        ("1 3 1\n1 1 2 5\n", None, [[(1, 5)]]),
        ("1 1\n0 5 -1 -1 -1 -1\n", None, [[(0, 5)]]),
        (OPEN, "open-shop", [[(0, 3), (1, 4)]]),
        (OPEN, "F|prmu|Cmax", [[(0, 3), (1, 4)]]),
        ("2 1\nprocessing times :\n5\n6\nmachines :\n1\n1\n", "open-shop", [[(0, 5)], [(0, 6)]]),
        ("1 2\n0 5 1 6\n", "FJ||Cmax", [[(0, 5), (1, 6)]]),
    ],
)
def test_the_operations_that_are_read(load, content, problem, expected):
    assert routes(load(content, problem)) == expected


def test_idle_machines_and_a_shop_without_choices_stay_as_stated(load):
    assert load("1 3\n0 5\n", "job-shop").machines == load("1 3\n0 5\n", machines=3).machines == 3
    assert (load(FLEXIBLE).problem, load(FLEXIBLE).machines) == ("flexible-job-shop", 2)
    assert [job.durations for job in load(SEEDED, "R||Cmax").jobs] == [(5, 6, 7), (8, 9, 4)]
    assert load("1 2\n5 6\n", "R||Cmax", machines=2).machines == 2
    assert load("2 0\n0 1 2\n4 0\n").jobs == (Job(1, 0, demands=()), Job(2, 4, demands=()))
    assert len(load(listed((0, 0, 0, 1), note="x", year=2020, family=1, name=1))) == 1
    assert "skipped 'note'" in load.notes


PSPLIB = (
    "PROJECT INFORMATION:\n-\n1 1 {} 5 0 5\n*\nPRECEDENCE RELATIONS:\n-\n1 1 0\n*\n"
    "REQUESTS/DURATIONS:\n-\n-\n1 1 2 1 0\n*\nRESOURCEAVAILABILITIES:\nR 1 {} 1\n3 7\n*\n"
)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("0 1\n0 1\n", {"problem": "job-shop"}, "at least one job"),
        ("1 0\n5 1\n", {"problem": "job-shop"}, "at least one job and one machine"),
        ("2 4\n1 3\n0 4\n1 2 3 4\n1 2 3 4\n", {}, "promises"),
        ("2 2\n1 2\n3 4\n", {}, "one row a job.*; and .*one row a machine"),
        ("1 2\n1 1 1 2 1 3\n", {"problem": "rpq"}, "has no use"),
        ("1 2\n2 1 1 2 1 1\n", {"problem": "FJ||Cmax", "machines": 3}, "--machines has no use"),
        ("3 3\n1 2 3 4 5\n1 2 3\n", {"problem": "open-shop"}, "promises 3 jobs"),
        ("2 3\n1 1 2 5\n1 1 9 5\n", {}, "line 3: the 3 machines"),
        ("2 4\n2 1 2 5 1 1 1\n1 1 2\n", {}, "line 3: ends in operation 1"),
        ("2 4\n1 2 3 4\n1 2 3 x\n", {}, "line 3, duration"),
        ("1 4\n1 2 3\n", {}, "line 2: expected 4 pairs"),
        ("1 2\n1 2 3\n", {"problem": "project"}, "the layout is that of|expected"),
        ("1 2 1\n0\n", {"problem": "FJ||Cmax"}, "expected"),
        ("1 2 1\n2 0 1 1 5\n", {}, "has no machine"),
        ("2 2\n0 1 1 1\n0 1 1 0\n", {"problem": "F|prmu|Cmax"}, "line 3: .*must be positive"),
        ("+++\ninstance a\n1 1\n0 3\ninstance b\n1 1\n", {}, "b: line 5: no shop follows"),
        ("1 1\nx\n1 1\nTimes\n5\nMachines\n1\n", {}, "line 1: expected only the counts"),
        ("1 1\nTimes\nNext\n1 1\nTimes\n5\nMachines\n1\n", {}, "line 2: no times follow"),
        ("1 1\nTimes\n5\nMachines\nTimes\n5\nMachines\n1\n", {}, "rows of machines"),
        ("1 1\nprocessing times :\n5\nEnd\n", {}, "promises 1 machines"),
        ("1 1 1 1 1 1\nprocessing times :\n5\n", {}, "no machines follow"),
        ("processing times :\n5\nprocessing times :\n5\nmachines\n1\n", {}, "no machines follow"),
        ("2 1\nTimes\n5\nMachines\n1\n", {}, "promises 2 rows"),
        ("1 2\nTimes\n5 6\nMachines\n0 2\n", {}, "line 5 and below"),
        ("0 1\n5\n", {"problem": "project"}, "at least one activity|at least one job"),
        ("1 2\n5\n6 1 1 1 0\n", {"problem": "project"}, "expected|promises"),
        ("1 1\n5\n1 1 1 0\n", {"problem": "project"}, "line 3: the successor 0"),
        ("1 1\n5\n1 1 1 2\n", {"problem": "project"}, "line 3: the successor 2"),
        (PSPLIB.format(4, "R"), {}, "release date must be 0"),
        (PSPLIB.format(0, "D"), {}, "each resource R or N"),
        (PSPLIB.format(0, "R").replace("1 1 0\n", "1 1 1 2\n"), {}, "line 7: the successor 2"),
        (PSPLIB.format(0, "R").replace("R 1 R 1\n3 7\n", "R 1 R 1\n"), {}, "unfinished"),
        (
            "n_tasks = 0; n_res = 0; d = []; rr = []; rc = []; suc = [];",
            {},
            "at least one activity",
        ),
        (OPEN.replace("= 1", "= 0"), {"problem": "open-shop"}, "at least one job"),
        (OPEN.replace("= 2", "= 0"), {"problem": "open-shop"}, "at least one job"),
        (OPEN + "x;", {}, "expected `name = value;`"),
        (OPEN + "job_task_machine = [0, 1]; due = 3;", {}, "'due' is unknown"),
        (OPEN + "mrreq = 1;", {}, "several modes"),
        ("n = 2; m = 2; mc = [1, 2, 1, 2]; d = [|1|2, 3, 4|];", {}, "2 rows of 2"),
        (FLEXIBLE + "due = 3;", {}, "'due' is unknown"),
        (FLEXIBLE.replace("[1, 1]", "[1, 0]"), {}, "optt_mach: goes outside"),
        (FLEXIBLE.replace("[1, 1]", "[3, 1]"), {}, "optt_mach: goes outside"),
        (FLEXIBLE.replace("{1}", "{0}"), {}, "set 1 goes outside"),
        (FLEXIBLE.replace("{1}", "1..2"), {}, "has a machine twice"),
        (FLEXIBLE.replace("{1}", "{1} x"), {}, "expected 2 sets"),
        (listed((0, 2, 0, 1)), {}, "leave out an operation"),
        (listed((0, 0, 0.5, 1)), {}, "machine: expected a whole number"),
        (listed((0, "x", 0, 1)), {}, "operation: expected a number"),
        (listed((-1, 0, 0, 1)), {}, "job: expected a whole number"),
        (listed((0, 0, 0, 1), setups="all"), {}, "setup times"),
        (listed((0, 0, 0, 1), horizon=3), {}, "unknown field 'horizon'"),
        (listed((0, 0, 0, 1)), {"due": 3}, "--due has no use"),
        ("1\n1\n3 1 1\n", {"machines": 2}, "machines"),
        ("1\n1\n3 1 1\n", {"problem": "rpq", "due": 1}, "cannot honour"),
        ("1\n" + "9" * 100_001 + "\n3 1 1\n", {}, "line 2: a number may have at most"),
        ("1\n3 1\n", {"problem": "1||Tmax"}, "expected `duration weight due`"),
        ("1 2 3 4\n", {}, "line 1: expected the job count"),
        ("1.5\n1 2 3\n", {}, "line 1: expected the job count"),
        ("1 3\n1 2\n", {"problem": "rpq"}, "line 2|--problem"),
        ("1\n1 2 3:\n", {}, "line 2: expected a number"),
        ("2\n1 5 0\n2 3 1 1\n", {"machines": 2}, "machines"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_what_is_refused(load, content, options, message):
    with pytest.raises(InputError, match=message):
        load(content, **options)


@pytest.mark.parametrize("label", ["carl", "Carlier", "schr", "schrage", "schrpmtn"])
def test_a_section_of_answers_is_skipped(load, label):
    assert load(f"data.0:\n1 2 3\n{label}:\n6\n").jobs == (Job(1, 2, release=1, tail=3),)


@pytest.mark.parametrize(
    ("options", "problem", "machines"),
    [
        ({"machines": 1}, "rpq", 1),
        ({"machines": 2}, "parallel-rpq", 2),
        ({"machines": 2, "problem": "cumulative"}, "cumulative", 2),
        ({"preemptive": True}, "preemptive-rpq", 1),
        ({"preemptive": True, "speeds": [1, 2, 2]}, "uniform-preemptive", 3),
        ({"speeds": [1, 2], "problem": "uniform-preemptive"}, "uniform-preemptive", 2),
    ],
)
def test_the_options_of_three_columns(load, options, problem, machines):
    instance = load("1 2 3\n", **options)
    assert (instance.problem, instance.machines) == (problem, machines)
    assert instance.jobs == (Job(1, 2, release=1, tail=3),)


def test_three_columns_are_rpq_whatever_they_hold(load):
    assert load("0 2 0").problem == load("0 2 0", machines=1).problem == "rpq"


def test_a_patterson_project_has_a_line_of_capacities(save):
    for capacities in ("5\n6", "5 6 1"):
        with pytest.raises(InputError, match="line 2: expected 2 capacities"):
            read(save("x.rcp", f"1 2\n{capacities}\n1 1 1 0"), "project")


def test_speeds_alone_choose_uniform_machines_and_no_job_needs_no_note(load, cli):
    assert load("0 1 0\n", speeds=[1, 2]).problem == "uniform-unit"
    assert not cli("solve", "-", stdin="0\n").err
    assert cli("solve", "-", stdin="a:\n0\nb:\n1 2 3\n").err.count("no labels") == 1


@pytest.mark.parametrize(
    ("durations", "options", "problem", "delay"),
    [
        ((1, 1.5), {}, "delays", 1),
        ((1, 1), {"preemptive": True}, "preemptive-unit-delays", 1),
        ((1, 1), {"preemptive": True, "delay": 2}, "preemptive-unit-job-delays", 2),
        ((1, 2), {"preemptive": True, "delay": 0}, "preemptive-deadlines", 0),
        ((1, 2), {"preemptive": True, "problem": "deadlines"}, "preemptive-deadlines", 0),
        ((1, 2), {"problem": "1|prec(lij=1),rj|Cmax"}, "delays", 1),
        ((1, 2), {"default_problem": "deadlines"}, "deadlines", 0),
    ],
)
def test_the_problem_of_a_task_graph(durations, options, problem, delay):
    source = Source("x.stg", "2\n7 {} 0\n5 {} 1 7\n".format(*durations).encode())
    jobs = [Job(7, durations[0]), Job(5, durations[1])]
    ((_, instance),) = labelled_instances(source, ReadOptions(**options))
    assert instance == Instance(problem, jobs, [(7, 5, delay)])


def test_only_the_dummies_of_a_task_graph_are_dropped(save):
    def ids(content, **options):
        return read(save("x.stg", content), **options).ids

    assert ids("2\n1 0 1 2\n2 3 0\n") == ("1", "2")
    assert ids("3\n1 3 1 3\n2 3 0\n3 0 0\n") == ("1", "2", "3")
    assert ids("0\n") == ()
    for content, options, message in (
        ("1 1 1\n1 3 0\n", {}, "expected the number of tasks"),
        ("0 1\n", {}, "line 1: no exit task"),
        ("2\n1 1 0\n2 2 1 1\n", {"preemptive": True, "delay": 2}, "use delays"),
    ):
        with pytest.raises(InputError, match=message):
            ids(content, **options)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_each_shop_of_a_batch_has_its_own_counts(save):
    one, two = "Times\n5\nMachines\n1\n", "Times\n5 6\nMachines\n2 1\n"
    found = read_all(save("x", f"Title\n{one}Next\n1 2\n{two}"))
    assert list(map(routes, found)) == [[[(0, 5)]], [[(1, 5), (0, 6)]]]


def test_a_shop_is_a_shop_only_where_its_file_holds_nothing_else(save):
    path = save("x", "1 2\n1 0 0 4\n".encode("utf-16-le"))
    assert read_shop(path, encoding="utf-16-le") == Shop.job_shop([[(1, 0), (0, 4)]])
    dated = '{"problem": "job-shop", "jobs": [{"release": 3, "operations": [[0, 1]]}]}'
    for content in (dated, "1 2 1\n1 1 2 5\n"):
        ((_, subject),) = labelled_subjects(Source("x", content.encode()), ReadOptions())
        assert isinstance(subject, Instance)
        with pytest.raises(InputError, match="holds no job shop"):
            read_shop(save("x", content))
    with pytest.raises(InputError, match="x: the file is empty"):
        read_shop(save("x", ""))
