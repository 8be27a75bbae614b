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
    assert load("p,pred\n1,\n1,1\n", delay=2).precedences[0].delay == 2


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
