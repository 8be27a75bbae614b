"""Tables in text: their dialects, headers, numbers and arcs, and the problem that they imply."""

from datetime import date
from fractions import Fraction

import pytest

from schedproof import INFINITY, InputError, Instance, Job, Precedence

ROWS = [
    ["Job", "Processing time", "Release date", "Delivery time"],
    ["Café", "0.1", "0", "7"],
    ["B 2", "2", "1.5", ""],
]
EXPECTED = Instance("rpq", [Job("Café", "1/10", tail=7), Job("B 2", 2, release="3/2")])


def table(separator=",", end="\n", rows=ROWS):
    return "".join(separator.join(row) + end for row in rows)


GERMAN = table(";").replace(".", ",")
DIALECTS = {
    "plain": table(),
    "mark": table().encode("utf-8-sig"),
    "utf-16": table("\t", "\r\n").encode("utf-16"),
    "utf-16 without a mark": table().encode("utf-16-be"),
    "utf-32": table().encode("utf-32"),
    "code page": GERMAN.encode("cp1252"),
    "old mac": table(end="\r"),
    "doubled returns": table(end="\r\r\n"),
    "dos end": table() + "\x1a",
    "decomposed": table().replace("é", "e\u0301"),
    "sep": "sep=;\n" + GERMAN,
    "unusual sep": '"sep=:"\n' + table(":"),
    "quoted commas": table(rows=[[f'"{cell.replace(".", ",")}"' for cell in row] for row in ROWS]),
    "spaces": table(" , "),
    "titles": '2025 plan\nJobs:\n"Shop" floor,,,\nExported,12\n\n' + table(),
    "bracketed title": "[Draft] week 12\n" + table(),
    "group names": "Name,Duration,,\n" + table(),
    "blank rows": table(end=",\n,,,,\n \n"),
    "blank first column": table(rows=[["", *row] for row in ROWS]),
    "reversed": table(rows=[row[::-1] for row in ROWS]),
    "symbols": table(rows=[["J", "p_j", "R_J", "q"], *ROWS[1:]]),
    "units": table(rows=[["job id", '"Processing\ntime (h)"', "release_hours", "TAIL"], *ROWS[1:]]),
    "markdown": "```\n" + table(" | ", " |\n|---|:--|--|--|\n") + "```\n",
    "total": table() + "Total,2.1,1.5,7\n",
}


@pytest.mark.parametrize("name", DIALECTS)
def test_every_dialect_gives_the_same_instance(load, name):
    assert load(DIALECTS[name]) == EXPECTED


@pytest.mark.parametrize(
    "content", ["p r\n3  1\n4 2\n", "#\tp\tr\n1\t3\t1\n2\t4\t2\n", "2 jobs\nr;p\n1;3\n2;4"]
)
def test_a_table_of_bare_numbers_is_no_rpq_file(load, content):
    assert load(content).jobs == (Job(1, 3, release=1), Job(2, 4, release=2))


def test_a_code_page_is_reported_or_named(load):
    content = "id,p\nŁódź,1\n".encode("cp1250")
    load(content)
    assert "read as Windows-1252" in load.notes
    assert load(content, encoding="cp1250").ids == ("Łódź",)
    assert "Windows" not in load.notes


def test_an_extra_column_is_named_once(load):
    instance = load("ID,Name,p,Notes,Height,Date\na,x,1,1/2/2025\nb,y,2,late\n")
    assert instance.ids == ("a", "b")
    assert load.notes.count("'Notes'") == 1
    assert "skipped the columns 'Name', 'Notes', 'Height', 'Date'" in load.notes


@pytest.mark.parametrize(
    ("cells", "options", "values"),
    [
        ("1,234|2,5", {}, ["1.234", "2.5"]),
        ("1.234|2,5", {}, [1234, "2.5"]),
        ("1,234|0.125", {}, [1234, "0.125"]),
        ("1,234", {"decimal": "comma"}, ["1.234"]),
        ("1,234", {"decimal": "point"}, [1234]),
        ("1.234.567,5|1\xa0234|\uff11\uff12|1e2|16/3", {}, ["1234567.5", 1234, 12, 100, "16/3"]),
    ],
)
def test_decimal_marks(load, cells, options, values):
    instance = load("p;r\n" + "".join(f"{cell};0\n" for cell in cells.split("|")), **options)
    assert [job.duration for job in instance.jobs] == list(map(Fraction, values))


def test_a_point_is_decimal_where_nothing_suggests_otherwise(load):
    assert load("p,q\n1.234,-inf\n").jobs == (Job(1, "1.234", tail=-INFINITY),)


def test_dates_and_units(load):
    content = "p (min),r,due,q\n90,2025-03-02,2025-03-02 06:30,1:30:00\n"
    (job,) = load(content, origin=date(2025, 3, 1), unit="hours").jobs
    assert job == Job(1, "3/2", release=24, tail=Fraction(3, 2) - Fraction(61, 2))


def test_one_column_a_machine(load):
    assert load("Machine 2;Machine 1\n2,5;\n", preemptive=True).jobs[0].durations == (None, 2.5)


def test_predecessors(load):
    content = 'id,p,Predecessors\na b,1,-\n"c,d",1,a b\ne,1,"a b; c,d"\nf,1,"e, a b"\ng,1,e f+2\n'
    assert set(load(content).precedences) == {
        Precedence(before, after, 2 * ((before, after) == ("f", "g")))
        for after, befores in {
            "c,d": ["a b"],
            "e": ["a b", "c,d"],
            "f": ["e", "a b"],
            "g": "ef",
        }.items()
        for before in befores
    }
    assert load("p,successors\n1,2\n1\n", delay=1).precedences == (Precedence(1, 2, 1),)


@pytest.mark.parametrize(
    ("content", "options", "problem"),
    [
        ("p,r,q\n2,1,1", {}, "rpq"),
        ("p,r,due\n2,1,1", {"preemptive": True}, "preemptive-rpq"),
        ("p,r,deadline\n2,1,9", {}, "rpq-deadlines"),
        ("p,r,deadline,pred\n2,0,9\n2,0,9,1", {}, "deadlines"),
        ("p,r,deadline,pred\n2,1,9\n2,0,9,1", {"preemptive": True}, "preemptive-deadlines"),
        ("p,pred\n2\n2,1", {"delay": 1}, "unit-delays"),
        ("p,r,q\n1,1,1", {"machines": 2}, "unit-deadlines"),
        ('p,cost\n2,"[[0, 0], [1, 0.5]]"', {}, "max-cost"),
        ("p,q\n1,1", {"speeds": [1, 2]}, "uniform-unit"),
        ("p,r,w\n2,1,1", {}, "linear-position"),
        ("p,r,q,w\n2,1,1,1", {}, "rpq"),
        ("p,r,q\n2,1,1", {"machines": 2}, "parallel-rpq"),
        ("p,r\n1,0.5", {"machines": 2}, "parallel-rpq"),
        ("p,r\n2,1", {"machines": 2, "preemptive": True}, "identical-preemptive"),
        ("p,due\n2,1", {"speeds": [1, 2], "preemptive": True}, "uniform-preemptive"),
        ("M2,M1\n2,1", {"preemptive": True}, "unrelated-preemptive"),
        ("p,pred\n1\n1,1+3", {"preemptive": True}, "preemptive-unit-job-delays"),
        ("p,demand\n2,2", {"machines": 3}, "cumulative"),
        ("p,r,pred\n2,1\n2,0,1", {}, "delays"),
        ("p,w\n2,3", {"machines": 2}, "two-machine-position"),
        ("p,alpha,beta\n2,3,1", {"due_factor": 0.5}, "common-due-date"),
        ("1\n1 2 3", {"machines": 2}, "parallel-rpq"),
        ("1\n1 2 3", {"preemptive": True}, "preemptive-rpq"),
    ],
)
def test_the_problem_is_inferred(load, content, options, problem):
    assert load(content, **options).problem == problem
    assert not load.notes


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ('p\n"1,234"', {}, "line 2, column 'p': '1,234' is ambiguous; it is 1234 with --decimal"),
        ("p;r\n1.234;0", {}, "and 1234 with --decimal comma"),
        ("p;r\n1,5;0\n2.5;0", {}, "line 2, column 'p': '1,5' has a decimal comma, but '2.5'"),
        ("p;r\n1,5;0", {"decimal": "point"}, "'1,5' is no number with a decimal point"),
        ("p,d\n1,2", {}, "--column d=deadline or --column d=due or --column d=duration"),
        ("p,Relase date\n1,2", {}, "line 1: unknown column 'Relase date' (did you mean 'release'"),
        ("id,Duraton\na,2", {}, "did you mean 'duration'"),
        ("p,tial\n1,2", {}, "did you mean 'tail'"),
        ("p,Planned deadline\n1,2", {}, "--column 'Planned deadline=skip'"),
        ("p,Duration\n1,2", {}, "the columns 'p' and 'Duration' are both duration"),
        ("p,r\n1,2025-03-01", {}, "line 2, column 'r': 2025-03-01 is a calendar date; say which"),
        ("p,r\n1,01/02/2025", {}, "day and month are ambiguous"),
        ("p,r\n1:30,1", {}, "hours or minutes"),
        ("p (h),r (min)\n1,1", {}, "different units"),
        ("p,r\n1,10²", {}, "line 2, column 'r': expected a number"),
        ("id,p,r\n\na,,2", {}, "line 3: job 'a', duration: missing"),
        ("id,p\na,1\na,2", {}, "line 3: job 2: duplicate id"),
        ("id,p,r\na,1,2\nb,1", {}, "line 3: has 2 cells, but the header 3"),
        ("id,p,\na,1,5", {}, "such as a decimal comma"),
        ('p,Notes\n1,"open\n2,x\n', {}, "line 2: not valid CSV (a quote is never closed)"),
        ("id,p\na,1\nb,2\n,3", {}, "line 4: has no job name and the sum"),
        ("p,r\n1,2\n\nid,p,r,q\na,1,2,3", {}, "line 4: has 4 cells"),
        ("id,p,pred\na,1,\nb,1,a;z", {}, "line 3, column 'pred': there is no job 'z'"),
        ("id,p,pred\na,1,b\nb,1,a", {}, "cycle"),
        ("p,r\n2,1\n3,0", {"speeds": [1, 2]}, "add --preemptive"),
        ("p,Cost\n1,20", {}, "--column Cost=skip"),
        ("p,demand\n1,2", {}, "give the capacity with --machines"),
        ("p,early\n1,2", {}, "--due or --due-factor"),
        ("id,r\na,2", {}, "no column gives the duration"),
        ("1,2,3\n4,5,6", {}, "no header"),
        ("p\n1", {"delay": 1}, "--delay has no use"),
        ("p\n1", {"sheet": "a"}, "--sheet has no use in the table layout"),
        ("p\n1", {"columns": {"x": "due"}}, "there is no column 'x'"),
        ("p\n1", {"columns": {"p": "size"}}, "'size' is none of"),
        ("p\n1", {"encoding": "rot13"}, "is no text encoding"),
        ("1\n1 2 3", {"delay": 1}, "--delay has no use in the rpq layout"),
        (b"id,p\n\xe9,2\n" + "é,1".encode(), {}, "line 2: not valid UTF-8"),
        ("id,p\né,1\n".encode() + b"\xe9,2", {}, "line 3: not valid UTF-8"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_a_doubt_is_an_error_that_says_how_to_settle_it(load, content, options, message):
    with pytest.raises(InputError) as error:
        load(content, **options)
    assert message in str(error.value)


def test_flags_settle_the_columns_for_solve(cli):
    flags = "--column", "d=due", "--column", "Dauer=p", "--decimal", "comma", "--preemptive"
    result = cli("solve", "-", "--json", *flags, stdin="Dauer;d;r;Notes\n1,250;1;0;x\n")
    assert (result.code, result.records[0]["objective"]) == (0, "1/4")
    assert "skipped the column 'Notes'" in result.err
    assert "chose the problem preemptive-rpq" in result.err


@pytest.mark.parametrize(
    ("content", "flag"), [("p,due\n2,1", "--json"), ("p,due\n1,0", "--speeds=1,2")]
)
def test_check_reads_a_table_as_solve_did(cli, save, content, flag):
    path = save("jobs.csv", content)
    answer = save("answer.json", cli("solve", path, "--json", flag).out)
    assert cli("check", path, answer, flag).code == 0
