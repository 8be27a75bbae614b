"""What a column's name means: its field, its unit, its machine or resource, or a slip."""

import re

import pytest

from schedproof import InputError, Job
from schedproof.formats.tables.header import column_letters, find_header
from schedproof.formats.tables.names import SPELLINGS, near_miss, resource_of, spelling, unit_of


@pytest.mark.parametrize(
    ("field", "names"),
    [
        ("id", "#, Job, Task name"),
        ("duration", "p_j, Job duration, Task processing time, Duration p, Duration in hours"),
        ("release", "Head, Release date r_j, Job release, r years, Release date in days"),
        ("tail", "q, Delivery time"),
        ("deadline", "Latest finish"),
        ("due", "Due date"),
        ("weight", "w"),
        ("early", "alpha"),
        ("late", "Tardiness"),
        ("demand", "Demand"),
        ("cost", "Cost function"),
        ("durations", "Durations"),
        ("predecessors", "Depends on"),
        ("successors", "Succ"),
        (None, "%, Shop duration, Job colour, Release tail, Duration (2), Hours"),
    ],
)
def test_spellings(field, names):
    assert {SPELLINGS.get(spelling(name)) for name in names.split(", ")} == {field}


@pytest.mark.parametrize(
    ("unit", "names"),
    [
        ("hour", "p h; Dauer/h; p ( Hrs. ); Work hours left; p in h"),
        ("eons", "x in eons; x en eons; x em eons; x w eons; x v eons; x i eons; x \u0432 eons"),
        ("eons", "x/eons; x, eons; Release eons; Release date eons; p ( eons. )"),
        ("ms", "Time ms left"),
        (None, "x eons; Due (d_j); Due (di); p (est); r (head); Planned start time; x (2) y"),
        (None, "Release planned time; Duration time; Tail date; Duration M1; Plan d x; Head r_j"),
    ],
)
def test_units(unit, names):
    assert {name: unit_of(name) for name in names.split("; ")} == dict.fromkeys(
        names.split("; "), unit
    )


@pytest.mark.parametrize(
    ("field", "names"),
    [
        ("duration", "Durtion, uration, udration, Buration, Durashon, Lenght, ength, elngth, dru"),
        ("duration", "Net duration, Net processing, Lenxth, durs, Duration2"),
        ("release", "Planned release, Releasee, Hed"),
        ("deadline", "Planned deadline, Daedlien"),
        ("due", "Dues, Deu, Payment due"),
        ("tail", "Long tail, Tial"),
        ("predecessors", "All predecessors"),
        ("id", "Activty, Operaton"),
        (None, "Height, Mail, Date, Dye, Tasc, Lxnxth, Dxrxtxon, Liat, Colour, Taxxl, Lengthxx"),
        (None, "Due note, Due notes, Due comment, Due comments, Due remark, Due remarks"),
    ],
)
def test_slips(field, names):
    assert {name: near_miss(name) for name in names.split(", ")} == dict.fromkeys(
        names.split(", "), field
    )


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("d", "deadline due duration"),
        ("Time", "duration release tail"),
        ("End", "deadline due skip"),
        ("Start", "release skip"),
        ("After", "predecessors successors"),
        ("Lag", "tail skip"),
        ("Delay", "tail skip"),
    ],
)
def test_a_name_with_several_readings_is_refused_with_each(load, name, fields):
    with pytest.raises(InputError, match="ambiguous") as refusal:
        load(f"id,p,{name}\na,1,2\n")
    assert re.findall(r"--column \w+=(\w+)", str(refusal.value)) == fields.split()
    assert ("written as a+2" in str(refusal.value)) is (fields == "tail skip")


def test_resources_and_machines_go_by_their_numbers(load):
    names = "R2", "Resource B", "Demand 12", "Resource a (t)", "Resources", "Crew"
    assert list(map(resource_of, names)) == [2, 2, 12, 1, None, None]
    assert load("p,R10,R9\n1,1,2", capacities=[3, 4]).jobs[0].demands == (2, 1)
    assert load("M10,M9\n1,2").jobs[0].durations == (2, 1)
    assert load("p,M1\n1,2").jobs == load("p,R1\n1,2").jobs == (Job(1, 1),)
    with pytest.raises(InputError, match="the table has resources"):
        load("p,R1\n1,x", "project")
    with pytest.raises(InputError, match="the table has resources"):
        load("p,Demand\n1,2", "project")


def test_a_stated_column_may_be_any_field(load):
    columns = {"A": "id", "B": "step", "C": "machine", "E": "Processing time", "Job": "skip"}
    shop = load("Job,A,B,C,E\nx,a,2,0,3\ny,a,1,1,4", columns=columns)
    assert shop.jobs == (Job("a", operations=[(1, 4), (0, 3)]),)
    project = load("p,X,Y\n1,2,3", columns={"Y": "resource"}, capacities=[4])
    assert project.jobs[0].demands == (3,)
    assert load("id,X,p\na,b,1", columns={"X": "id"}).ids == ("b",)
    with pytest.raises(InputError, match="a shop needs a column of machines"):
        load("Job,X,p\na,1,1", columns={"X": "step"})


@pytest.mark.parametrize(
    ("rows", "index"),
    [
        (["p", "r"], 0),
        (["Job", "p"], 1),
        (["p", "Job"], 0),
        (["Time", "p"], 1),
        (["Week", "Time"], 1),
        (["Week", "Relase"], 1),
        (["p", "M1 M2"], 1),
        (["p r", "p r q"], 1),
        (["p r q", "p r"], 0),
        (["p r", "p r"], 0),
        (["p r", "1 2", "p r q"], 0),
        (["p", "1", "p r"], 2),
    ],
)
def test_the_row_that_is_the_header(rows, index):
    assert find_header([row.split() for row in rows], None)[1] == index


def test_a_column_without_a_name_is_told_by_its_letter(load):
    assert " ".join(map(column_letters, (0, 25, 26, 51, 701, 702))) == "A Z AA AZ ZZ AAA"
    load("p,,,r\n1,,x,\n")
    assert "skipped the column C (no name)" in load.notes
    assert "every cell is blank under 'r'" in load.notes
