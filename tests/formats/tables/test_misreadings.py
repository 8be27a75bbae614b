"""Tables that could pass for another instance: units, totals, merged cells, commas in delays."""

from fractions import Fraction

import pytest

from schedproof import InputError, Job, Precedence, solve


@pytest.mark.parametrize("options", [{}, {"unit": "hour"}])
@pytest.mark.parametrize(
    "header",
    [
        "Duration (h),Release (years)",
        "Duration (h),Release (shifts)",
        "Duration [Std.],Release [Tage]",
        "Duration (ч),Release (дни)",
        "Duration\uff08時間\uff09,Release【日】",
        "Duration (min),Release (10 min)",
        "Duration (ms),Release {s}",
        "Duration (h),Release (w)",
        "M1 (h),M2 (shifts)",
        "p_h,r_years",
        "Duration in hours,Arrival months",
        "Duration (h),Release (yyyy)",
    ],
)
def test_two_labels_that_differ_are_two_units(load, header, options):
    with pytest.raises(InputError, match="different units"):
        load(f"Job,{header}\na,3,1\nb,2,0\n", **options)


@pytest.mark.parametrize(
    "name",
    [
        *("Freigabe in Tagen", "Freigabe/Tage", "Freigabe Tage", "Release eons", "ReleaseDays"),
        *("Release (eons) (planned)", "(eons) Release", "Release «сутки»", "Days until release"),
    ],
)
def test_a_stated_column_keeps_its_unit(load, name):
    with pytest.raises(InputError, match="different units"):
        load(f"p (h),{name}\n3,1\n", columns={name: "release"})


@pytest.mark.parametrize(
    "header",
    [
        "Duration (shifts),Release ( Shifts )",
        "Duration (h),Release (Hours)",
        "Duration (p),Release (r_j)",
        "Duration (h),Release (optional)",
        "Duration (years),Release",
    ],
)
def test_one_unit_is_read_as_it_stands(load, header):
    assert load(f"{header}\n3,1\n").jobs == (Job(1, 3, release=1),)


@pytest.mark.parametrize(
    ("above", "header", "options"),
    [
        (["", "hours", "Days"], ["Job", "p", "r"], {}),
        (["", "(h)", "[eons]"], ["Job", "p", "r"], {}),
        (["", "", "in days"], ["Job", "p (h)", "r"], {}),
        (["", "days", "days"], ["Job", "p", "r"], {"unit": "hour"}),
    ],
)
def test_a_second_unit_above_the_header(load, merged_workbook, above, header, options):
    rows = [["Plan"], above, header, ["a", "3", "1"]]
    for content in ("\n".join(map(",".join, rows)), merged_workbook(rows)):
        with pytest.raises(InputError, match="some stand above the header"):
            load(content, **options)


@pytest.mark.parametrize("above", [",h,hours", "days,Times,(planned)", "Week,12,"])
def test_a_title_or_one_unit_above_the_header(load, above):
    assert load(f"{above}\nJob,p (h),r\na,3,1").jobs == (Job("a", 3, release=1),)


def test_an_unknown_unit_is_not_converted(load):
    with pytest.raises(InputError, match="is in none of second"):
        load("p (years),r\n1,2025-03-02\n", origin="2025-03-01", unit="day")


def test_lists_and_delays_are_converted_too(load):
    instance = load('durations (h),r (min)\n"[1.5, null, 0]",7\n', preemptive=True, unit="minute")
    assert instance.jobs == (Job(1, durations=[90, None, 0], release=7),)
    table = "p (h),pred (days)\n1,\n1,1+2\n"
    assert load(table, unit="hour").precedences == (Precedence(1, 2, 48),)
    with pytest.raises(InputError, match="different units"):
        load(table)
    assert load("p (h),pred (ids)\n1,\n1,1\n").precedences == (Precedence(1, 2, 0),)


@pytest.mark.parametrize(
    "rows",
    [
        "a,2 b,3 TOTAL_HOURS,5",
        "a,2 b,3 Grand-total:,5",
        "a,2 b,3 Razem,5",
        "a,2 b,3 合計,5",
        "a,2 b,3 Sum,5",
        "a,2 b,3 GrandTotal,5",
        "a,2 Sous-total,2 b,3 Tổng,5",
        "a,2 b,3 Total,",
        "Total,5 a,2 b,3",
        "a,2 Subtotal_A,2 b,3 Subtotal_B,3 Total,5",
    ],
)
def test_a_total_by_label_and_value_is_skipped_with_a_note(load, rows):
    instance = load("Job,Duration\n" + rows.replace(" ", "\n").replace("_", " "))
    assert (instance.ids, solve(instance).objective) == (("a", "b"), 5)
    assert "skipped the total in line" in load.notes


def test_a_total_may_have_its_label_in_any_column(load):
    for table in ("No,Text,p\n1,x,2\n2,y,3\n3,Total,5", "r,p\n0,2\n0,3\nTotal,5"):
        assert load(table).jobs == (Job(1, 2), Job(2, 3))
    assert len(load("Job,M1,M2\na,1,2\nb,3,\nTotal,4,2", preemptive=True)) == 2


@pytest.mark.parametrize(
    "rows",
    [
        "a,2 b,3 Iomlán,5",
        "J1,2 J2,3 Line-one,5 J3,1 J4,1",
        "All,5 1,2 2,3",
        "a,2 b,3 ,5 c,4",
        "cut,2 drill,3 Shop-total,5",
        "cut,2 drill,3 Total,6",
        "a,2 sum,2 b,3",
        "cut,2 drill,3 Gesamtdauer,5",
        "cut,2 drill,3 Wochensumme,5",
        "cut,2 drill,3 合計時間,5",
        "cut,2 drill,3 All-jobs,5",
        "J1,2 J2,3 Week12,5",
        "J1,2 J2,3 Line1,5 J3,1 J4,9",
        "Phase1,5 a,2 b,3 Phase2,4 c,1 d,3",
        "a,2 b,3 Eins,5 c,1 d,1 Zwei,2",
    ],
)
def test_a_likely_total_is_refused(load, rows):
    with pytest.raises(InputError, match=r"line \d: .* may be a total"):
        load("Job,Duration\n" + rows.replace(" ", "\n"))


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        ("a,2 b,3 c,5", "line 4: read as a job, though it has the sum"),
        ("cut,2 drill,3 Iomlán,5 paint,1", "line 4: read as a job, though it has the sum"),
        ("cut,2 saw,3 Eins,5 dry,1 mill,1 Zwei,2", "line 7: read as a job, though"),
        ("a,2 b,4 Average,3", "read 'Average' as a job"),
        ("a,7 total-rework,1 b,4", "read 'total-rework' as a job"),
        ("a,2 total-rework,1 b,4 Iomlán,7", "line 5: read as a job, though"),
        ("dig,9 walls,5 east,2 west,3", "line 3: read as a job, though"),
        ("CUT,2 SAW,3 DRY,5 MILL,9", "line 4: read as a job, though"),
        ("1,2 2,3 2a,5 3,9", "line 4: read as a job, though"),
        ("J1,2 K2,3 Week12,5 J3,9", "line 4: read as a job, though"),
        ("cut,2 saw,3 all-doors,5 dry,9", "line 4: read as a job, though"),
        ("a,1 b,2 c,3 d,9", ""),
        ("J8,1 J9,2 j10,3 J11,9", ""),
        ("a,0 summer,3 assume,3", ""),
    ],
)
def test_a_possible_total_is_a_job_with_a_note(load, rows, note):
    assert len(load("Job,Duration\n" + rows.replace(" ", "\n"))) == len(rows.split())
    assert note in load.notes if note else not load.notes


def test_a_row_with_predecessors_is_a_job(load):
    assert len(load("id,p,pred\na,1,\nb,1,\nsum,2,a b\n")) == 3


@pytest.mark.parametrize("none", ["-", "\N{EM DASH}", "none"])
def test_a_dash_is_no_predecessor_of_a_total(load, none):
    assert load(f"id,p,pred\na,2,\nb,3,a\nTotal,5,{none}\n").ids == ("a", "b")


def test_totals_without_durations_or_a_known_column_of_names(load):
    assert load("id,r\na,2\ntotal-rework,3\nTotal,5", "1|pj=1,rj|Cmax").ids == ("a", "total-rework")
    with pytest.raises(InputError, match=r"line 4: .*may be a total"):
        load("Auftrag,p\na,2\nb,3\nEins,5\nc,7")
    for table in ("p,Auftrag\n2,a\n3,b\n5,Eins\n7,c", "Text,p\na,2\nb,3\n,5\nc,7"):
        assert len(load(table)) == 4
        assert "sum" not in load.notes
    load("p\n2\n3\n5")
    assert "line 4: read as a job" in load.notes


SHOP = "Job,Machine,p\na,Saw,2\na,Mill,3\n{}\nb,Saw,9\n"


def test_totals_in_a_shop(load):
    assert load(SHOP.format("a,Total,5")) == load(SHOP.format("Total,,5")) == load(SHOP.format(""))
    for row in ("Subtotal,Saw,5", "Total,All,5", "a total,,5"):
        with pytest.raises(InputError, match=r"line 4: .*may be a total"):
            load(SHOP.format(row))
    for row, told in (("a,Iomlán,5", 1), ("Total,Saw,4", 1), ("a,Saw,5", 0), ("total x,Saw,5", 1)):
        assert load(SHOP.format(row)).columns.horizon == 14 + int(row[-1])
        assert load.notes.count("line 4: read") == told
    for step, told in (("3", 0), ("Iomlán", 1)):
        steps = ("1", "2") if step == "3" else ("cut", "dry")
        load("Job,Step,M1,M2\na,{},2,\n,{},,3\n,{},2,3".format(*steps, step))
        assert load.notes.count("though it has the sum") == told


def test_one_job_of_a_shop_in_two_spellings(load):
    assert load("Job,Machine,p\né,0,1\ne\u0301,1,2").ids == ("é",)
    for name in ("GEAR 1", "gear1", "gear 1.", "\uff47ear 1"):
        assert len(load(f"Job,Machine,p\ngear 1,0,1\ngear 1,1,2\n{name},0,3")) == 2
        assert f"line 4: read 'gear 1' and '{name}' as two jobs" in load.notes


HEADER = ["Job", "Duration", "Release", "Tail"]


def test_a_merged_cell_holds_for_each_of_its_rows(load, merged_workbook):
    rows = [["Week 12"], HEADER, [], ["a", 2, 10], ["b", 3], ["c", 1]]
    instance = load(merged_workbook(rows, "A1:D1", "A2:A3", "C4:C5", "D4:D9"))
    assert [job.release for job in instance.jobs] == [10, 10, 0]
    assert solve(instance).objective == 15
    assert "row 5: read a merged cell" in load.notes


def test_a_job_that_is_merged_over_two_rows_is_one_job(load, merged_workbook):
    rows = [["p", "r", "Notes"], [2, 10, "x"], [None, None, "y"], [3, 1]]
    instance = load(merged_workbook(rows, "A2:A3", "B2:B3"))
    assert instance.jobs == (Job(1, 2, release=10), Job(2, 3, release=1))
    assert "row 3: merged with the row above" in load.notes


def test_merged_cells_in_a_shop(load, merged_workbook):
    rows = [["Job", "Step", "Machine", "p", "r"], ["a", 1, 0, 2, 7], [None, None, 1, 3]]
    rows += [[None, 2, None, 4], ["b", 1, 0, None]]
    merged = load(merged_workbook(rows, "A2:A4", "B2:B3", "C3:C4", "D4:D5", "E2:E5"))
    assert merged == load("Job,Step,Machine,p,r\na,1,0,2,7\na,1,1,3,7\na,2,1,4,7\nb,1,0,4,7")


def test_a_cell_that_is_merged_across_fields_is_refused(load, merged_workbook):
    with pytest.raises(InputError, match="row 2, column 'Tail': the cell is merged"):
        load(merged_workbook([HEADER, ["a", 2, 10]], "C2:D2"))
    wide = merged_workbook([["p", None, "r"], [2, None, 1]], "A1:B1", "A2:B2")
    assert load(wide).jobs == (Job(1, 2, release=1),)


DELAYS = "ID;Duration;Predecessors\n1;2;\n2;3;{}\n5;{};\n"
DECIMAL = {Precedence(1, 2, Fraction(3, 2))}
LISTED = {Precedence(1, 2, 1), Precedence(5, 2, 0)}


@pytest.mark.parametrize(
    ("cell", "duration", "options", "arcs"),
    [
        ("1+1,5", "1", {"decimal": "comma"}, DECIMAL),
        ("1+1,5", "1", {"decimal": "point"}, LISTED),
        ("1+1,5", "0,5", {}, DECIMAL),
        ("1+1,5", "0.5", {}, LISTED),
        ("1+1, 5", "0,5", {}, LISTED),
        ("1+1,50", "1", {}, DECIMAL),
        ("1+1.5", "1", {}, DECIMAL),
        ("1+3/2", "1", {}, DECIMAL),
        ("1+1,5,5", "1", {"decimal": "comma"}, DECIMAL | {Precedence(5, 2, 0)}),
        ("1+1,5+2", "0,5", {}, {Precedence(1, 2, 1), Precedence(5, 2, 2)}),
        ("1+1,5+0,5", "0,5", {}, {Precedence(1, 2, 1), Precedence(5, 2, "1/2")}),
        ("1+1.500", "0,5", {}, {Precedence(1, 2, 1500)}),
    ],
)
def test_a_comma_in_a_delay(load, cell, duration, options, arcs):
    assert set(load(DELAYS.format(cell, duration), **options).precedences) == arcs


@pytest.mark.parametrize("cell", ["1+1,5", "1 + 1,5", "1+1.500", "1+1,500"])
def test_a_delay_with_two_readings_is_refused(load, cell):
    with pytest.raises(InputError, match=r"line 3, column 'Predecessors'.*ambiguous.*--decimal"):
        load(DELAYS.format(cell, 1))


def test_the_command_says_how_bare_columns_were_read(cli):
    said = cli("solve", "-", "--json", stdin="3 3\n1 2 3\n4 5 6\n7 8 9\n").err
    assert "read as `release duration tail`" in said
    assert "--problem '1||sum wjTj'" in said
    assert "--problem open-shop" in said
    assert "`release duration`;" in cli("solve", "-", stdin="1\n1 2\n").err
    assert cli("solve", "-", stdin="a:\n1 2 3\nb:\n1 2 3\n").err.count("no labels") == 1
    assert not cli("solve", "-", "--problem", "rpq", stdin="1\n1 2 3\n").err
    assert not cli("solve", "-", stdin="# r p q\n1\n1 2 3\n").err
