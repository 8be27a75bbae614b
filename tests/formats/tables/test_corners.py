"""Cells and columns that few tables have, each of which changes the instance."""

from datetime import datetime
from fractions import Fraction

import pytest

from schedproof import INFINITY, InputError, Job


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("\uff10\uff19\uff0e\uff15", Fraction(19, 2)),
        *((f"1{space}234", 1234) for space in "\xa0\u202f\u2009\u2019'"),
        ("\u22122", -2),
        ("\uff0d2", -2),
        ("-\u221e", -INFINITY),
    ],
)
def test_typeset_numbers(load, cell, value):
    assert load(f"p,q\n1,{cell}\n").jobs[0].tail == value


def test_a_point_before_three_digits(load):
    assert load("p\tr\n1.234\t0\n").jobs[0].duration == Fraction("1.234")
    assert load("p;r\n1.234;0.5\n").jobs[0].duration == Fraction("1.234")
    assert not load.notes
    assert load("p;r\n1.234;0,5\n").jobs[0].duration == 1234
    assert "read '1.234' as 1234, since '0,5' has a decimal comma" in load.notes
    assert load("p\tpred\n1\t\n1\t1+1.500\n").precedences[0].delay == Fraction(3, 2)


def test_a_delay_that_follows_the_other_cells_is_told_once(load):
    load("p;pred\n0,5;\n1;\n1;1+1,2\n1;1+1,2\n")
    assert load.notes.count("as part of the delay, since '0,5'") == 1


def test_fractions_are_converted_like_whole_numbers(load):
    assert load("p (h),r (s)\n0.5,1.5\n", unit="minute").jobs == (Job(1, 30, release="1/40"),)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("p\n2025-03-01", {"origin": "2025-03-01", "unit": "day"}, "found the calendar date"),
        ("p,r\n1,2025-03-02", {"origin": "2025-03-01"}, "say which date is time 0"),
        ("p,r\n1,2025-03-02", {"unit": "day"}, "say which date is time 0"),
        ("p,r\n1,2025-03-02T00:00Z", {"origin": "2025-03-01", "unit": "day"}, "time zone"),
        ("p,r\n1,2025-03-02", {"origin": "2025-03-01T00:00Z", "unit": "day"}, "time zone"),
        ('durations (h)\n"[true]"', {"unit": "minute"}, "line 2, column"),
        ("p,durations\n1,2", {}, "expected a list"),
        ("p,w,due\n1,2,3", {"problem": "rpq"}, "cannot honour"),
    ],
)
def test_refusals(load, content, options, message):
    with pytest.raises(InputError, match=message):
        load(content, **options)


def test_names_in_a_workbook(load, merged_workbook):
    assert load(merged_workbook([["Job", "p"], [datetime(2025, 3, 1), 1]])).ids == ("2025-03-01",)
    with pytest.raises(InputError, match="row 2, column 'Job': the cell holds an error"):
        load(merged_workbook([["Job", "p"], ["#N/A", 1]]))


def test_columns_of_durations(load):
    assert load("Durations\n3\n").jobs == (Job(1, 3),)
    assert load("M3,M1,M2\n3,1,2\n").jobs[0].durations == (1, 2, 3)
    assert load('Durations\n"[3, 4]"\n').jobs[0].durations == (3, 4)


def test_an_option_may_stand_for_a_column(load):
    assert load("id,r\na,2\n", "1|pj=1,rj|Cmax").jobs == (Job("a", 1, release=2),)
    assert load("p,w,due\n1,2,3\n", "1||Lmax").jobs == (Job(1, 1, tail=-3),)
    arcs = load("p,pred\n1,\n1,1\n1,2+0\n1,3+5", delay=2).precedences
    assert [arc.delay for arc in arcs] == [2, 0, 5]


def test_a_skipped_column_is_never_read(load):
    content = "Job,Machine,p,Crew\na,0,1,2\na,1,2,3\n"
    with pytest.raises(InputError, match="duplicate id"):
        load(content, columns={"Machine": "skip"})
    wide = "p,A,B,C,F,E,Crew\n1,x,x,x,x,x,2\n"
    assert load(wide, capacities=[3]).jobs[0].demands == (2,)
    assert load("p,Floor,Crew\n1,7,2", capacities=[3], columns={"Floor": "skip"}).capacities == (3,)


def machines_of(instance):
    return [[step.machine for step in job.operations] for job in instance.jobs]


def test_the_numbers_of_machines(load):
    assert load("Job,Machine,p\na,0,1\na,0,2\n").machines == 1
    assert machines_of(load("Job,Machine,p\na,1,1\na,3,2\n")) == [[0, 2]]
    assert machines_of(load("Job,Machine,p\na,4,1\na,2,2\n")) == [[1, 0]]
    assert machines_of(load("Job,Machine,p\na,20000,1\na,1,2\n")) == [[1, 0]]
    for first, second in (("Saw", "Mill or saw"), ("Mill or saw", "Saw"), ("Mill", "Saw/Mill")):
        with pytest.raises(InputError, match=r"[ /].*' lists several"):
            load(f"Job,Machine,p\na,{first},1\na,{second},2\n")


def test_which_columns_make_a_shop(load):
    assert machines_of(load("Job,Post,p\na,1,2\n", columns={"Post": "machine"})) == [[0]]
    both = "Job,Lot,Machine,p\na,x,0,1\nb,x,1,2\n"
    assert load(both, columns={"Lot": "id"}).ids == ("x",)
    assert load("Task,Machine,p\na,0,1\na,1,2\n").ids == ("a",)
    assert load("Order,Machine,p\na,0,1\na,1,2\n").problem == "job-shop"
    assert load("Job,Step,Machine,M1,M2\na,1,x,1,2\na,2,y,3,\n").problem == "flexible-job-shop"
    rows = "ID,Job,Machine,p\n1,a,0,1\n2,a,1,2\n"
    assert load(rows, "rpq").ids == load(rows, capacities={"Machine": 1}).ids == ("1", "2")


def test_steps_and_choices(load):
    content = "Job,Step,Machine,p\na,1,0,3\na,1,1,2\n"
    assert load(content, "R||Cmax").jobs == (Job("a", durations=[3, 2]),)
    load(content)
    assert "line 3: has the job and the step of line 2" in load.notes
    with pytest.raises(InputError, match="give --problem flexible-job-shop"):
        load(content, "job-shop")
    assert len(load("Job,Machine,p\na,0,3\na,1,2\n", "FJ||Cmax").jobs[0].operations) == 2
    assert "no column gives the step" in load.notes
    assert load("Job,M1,M2,r\na,3,2,7\n", "open-shop").jobs[0].release == 7
    assert load("Job,Machine,p,Weight\na,0,3,\na,1,2,4\n").jobs[0].weight == 4


def test_resources_with_gaps_and_mixed_names(load):
    assert load("p,Crew\n1,2\n1,\n", capacities=[3]).columns.demands == ((2,), (0,))
    assert load("p,R2,Demand\n1,2,1\n", capacities=[3, 4]).jobs[0].demands == (2, 1)
    assert load('p,Demands\n1,"[2]"\n1,\n', capacities=[3]).columns.demands == ((2,), (0,))
    with pytest.raises(InputError, match="gives 2, but"):
        load("p,R1\n1,2\n", capacities=[3, 4])


def test_totals_at_the_edges(load):
    assert load("Job,p\na,2\nTotal,2\n").ids == ("a",)
    assert load("Job,M1,M2\na,1,2\nb,3,5\nTotal,4,7\n").ids == ("a", "b")
    with pytest.raises(InputError, match="may be a total"):
        load("Job,M1,M2\na,1,2\nb,3,5\nTotal,4,99\n")
    assert len(load("Job,pred,p\ntotal,,1\nb,total,5\nc,,4\n")) == 3
    assert len(load("Job,p\nbig,9\na,2\nb,3\n")) == len(load("Job,p\nbig,3\na,3\nb,0\n")) == 3
    with pytest.raises(InputError, match=r"line 6: .*may be a total"):
        load("Job,p\na,1\nb,2\nc,3\nd,9\nAlles,12\ne,1\n")


@pytest.mark.parametrize(
    ("content", "options", "problem"),
    [
        ("p,w,due\n2,1,3\n2,5,3", {}, "one-machine-weighted-tardiness"),
        ("Job,Machine,p,w\na,0,1,2\na,1,1,", {}, "job-shop-weighted-completion"),
        ("p,early\n2,3", {"due": 1}, "common-due-date"),
        ("p\n2", {"due": 1}, "common-due-date"),
    ],
)
def test_one_field_is_enough_to_choose_the_objective(load, content, options, problem):
    assert load(content, **options).problem == problem


def test_times_are_converted_and_nothing_else_is(load):
    dated = load("p,due\n0:01:30,2025-03-02", origin="2025-03-01", unit="minute")
    assert dated.jobs == (Job(1, 1.5, tail=-1440),)
    assert load("p (h),r\n0:30:00,0").jobs == (Job(1, 0.5),)
    assert load("M1 (h),M2 (min)\n1,2", unit="minute").jobs[0].durations == (60, 2)
    assert load("p (h),w (h)\n1,2", unit="minute").jobs == (Job(1, 60, weight=2),)
    assert load('p,cost (h)\n1,"[[1, 2]]"', unit="minute").jobs[0].cost.points == ((1, 2),)


def test_a_dash_is_a_blank_only_where_it_can_mean_nothing_else(load):
    assert load("p,deadline\n1,-").jobs == (Job(1, 1),)
    assert load("M1,M2\n-,2").jobs[0].durations == (None, 2)
    assert load("p,R1\n1,-", capacities=[1]).jobs[0].demands == (0,)
    for none in ("\N{EN DASH}", "None"):
        assert not load(f"p,pred\n1,{none}").precedences


def test_the_share_of_the_work_that_is_the_due_date(load):
    assert load("p,late\n3,1\n4,1", due_factor="1/2").due == 3


def test_names_that_hold_separators(load):
    table = 'id,p,pred\n"a;b",1,\n"c,d",1,\ne f,1,\ng,1,\nz,1,"{}"'
    for cell, names in (("a;b+1", {"a;b"}), ("c,d;g", {"c,d", "g"}), ("e f,g", {"e f", "g"})):
        assert {arc.before for arc in load(table.format(cell)).precedences} == names


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("p,r\n1,-", {}, "expected a number"),
        ("p,w\n1,1:00:00", {"unit": "hour"}, "is a clock time"),
        ("p,r\n1,2025-13-01", {"origin": "2025-03-01", "unit": "day"}, "expected a date"),
        ("p,late\n1,1", {}, "give the common due date"),
        ("p,early\n1,1", {}, "give the common due date"),
        ("p,cost\n1,[", {}, "expected a list such as"),
        ("p,cost\n1,[] []", {}, "expected a list such as"),
        ('p,pred\n1,\n1,"1+1,500"', {}, "ambiguous"),
        ("p,due\n1,2", {"problem": "1||Cmax"}, "no due dates"),
        ("sep=x\np\n1", {}, "names no usable separator"),
        ('sep="\np\n1', {}, "names no usable separator"),
        ("sep=;\np,r\n1,2", {}, "no header"),
        ("\n\nnothing", {}, "line 3: not a layout"),
        ("Job,Machine\na,0\na,1", {}, "a shop needs"),
        ("Job,Step,Machine,p\na,1,0,1\na,x,0,1", {}, "number all of this job's steps"),
        ("Job,Machine,p,w\na,0,1,2\na,1,1,1", {}, "weight differs"),
        ("Job,Machine,p,w\na,0,1,1\na,1,1,2", {}, "weight differs"),
        ("Job,Step,Durations\na,1,[1]\na,2,", {}, "line 3: duration: missing"),
        ("p,Crew\n1,", {"capacities": [1]}, "may be resources are none"),
        ("p,Crew\n1,1", {"columns": {"Crew": "resource"}}, "give --capacities"),
        ("Job,p\na,2\nb,3\nEins,5\n1,1\nd,9", {}, "may be a total"),
        ("Job,p\n1,2\n2,3\nAll,5\nall-in,9", {}, "may be a total"),
        ("Job,p,Text\n1,2,x\n2,3,y\n3,9,Total", {}, "may be a total"),
        ("Job,p,pred\na,1,\nb,1,\nc,2,a\nd,1,\ne,1,\nEins,2,", {}, "may be a total"),
    ],
)
def test_more_refusals(load, content, options, message):
    with pytest.raises(InputError, match=message):
        load(content, **options)


@pytest.mark.parametrize(
    "content",
    [
        'p, "Release date"\n2, "1"',
        "p r\n2 1",
        "sep= \np r Notes\n2 1",
        "|p|r|\n|---|---|\n|2|1|",
        "```\np,r\n2,1\n```",
        "p,r,Notes\n2,1,---",
        "Week 3,5\np,r\n2,1",
    ],
)
def test_one_job_in_each_kind_of_text(load, content):
    assert load(content).jobs == (Job(1, 2, release=1),)
    assert ("skipped what stands above" in load.notes) is content.startswith("Week")


def test_a_shop_without_names_steps_or_rows(load):
    assert load("Machine,p\n0,1\n1,2", "job-shop").ids == ("1", "2")
    assert load("Machine,p\n0,1\n0,2").problem == "deadlines"
    assert (
        load("Job,Machine,p\n", "job-shop").machines
        == load("Job,M1,M2\n", "job-shop").machines
        == 1
    )
    assert len(load("Job,M1,M2\na,1,2", "FJ||Cmax").jobs[0].operations) == 1
    assert machines_of(load("Job,Step,M1,M2\na,2,1,\na,1,,2", "job-shop")) == [[1, 0]]
    assert load("Job,Machine,p\na,0,3\na,1,2", "R||Cmax", machines=3).jobs[0].durations == (
        3,
        2,
        None,
    )
    assert machines_of(load("Job,Machine,p\na,1,1\na,Saw,2\na,Cut and dry,3")) == [[0, 1, 2]]
    assert machines_of(load("Job,Step,Machine,p\na,x9y,0,1\na,b1,1,2\na,c,0,2")) == [[0, 1, 0]]
    assert load("Job,Step,Machine,p\na,1,0,1\na,01,1,2").problem == "flexible-job-shop"
    assert load("Job,Machine,p,r\na,0,1,\na,1,2,0").jobs[0].release == 0
    assert load("Job,Machine,p,due,q\na,0,1,9,2", "J|qj|Cmax").jobs[0].tail == -7


def test_more_totals(load):
    assert load("Job,p\nTotal,0").ids == ("Total",)
    assert load("Job,p\na,1\nsum,9\nb,2").ids == ("a", "sum", "b")
    assert load("Job,p\na,1\ntotal x,9\nb,2").ids == ("a", "total x", "b")
    load("Job,p\n" + "".join(f"total x{k},{2**k}\n" for k in range(7)))
    assert "and likewise 2 more rows" in load.notes
    load("Job,p\na,1\nb,1\nc,2\nd,2\ne,4\nf,1\ng,11")
    assert "line 8: read as a job" in load.notes


def test_merged_cells_at_the_edges(load, merged_workbook):
    blank = merged_workbook([["p", "r", "q"], [], [2], [3, 1]], "B2:C3", "D1:E9")
    assert load(blank).jobs == (Job(1, 2), Job(2, 3, release=1))
    assert not any(word in load.notes for word in ("a merged cell", "part of"))
    stacked = merged_workbook([["p", "r"], [1, 5], [1], [1, 7], [1]], "B2:B3", "B4:B5")
    assert [job.release for job in load(stacked).jobs] == [5, 5, 7, 7]
    assert load.notes.count("a merged cell") == 1
    with pytest.raises(InputError, match="duration: missing"):
        load(merged_workbook([["p", "Notes"], [1], [None, "x"]], "C1:C2"))
    with pytest.raises(InputError, match="merged cells overlap"):
        load(merged_workbook([["p", "r"], [1, 5], [1], [1]], "B2:B3", "B3:B4"))
