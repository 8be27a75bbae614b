"""Tables in xlsx workbooks."""

import io
import re
import zipfile
from datetime import date, datetime, time, timedelta
from fractions import Fraction

import openpyxl
import pytest

from schedproof import InputError, Instance, Job, read

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def edited(content, old, new):
    """Change a sheet's XML, for what only a spreadsheet program would write."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as target:
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def test_a_sheet_as_people_lay_it_out(save):
    rows = [
        ["Week 12"],
        [],
        [None, "Job", "Processing time", "Deadline", "Predecessors", "Notes"],
        [None, 1, 0.1, None, None, "#N/A"],
        [],
        [None, 2.5, "1,5", 9, 1, datetime(2025, 1, 1)],
        [None, "Total", 1.6],
    ]
    content = workbook(Cover=[["Name"], ["Deadline", 3]], Jobs=rows)
    expected = Instance("deadlines", [Job(1, "1/10"), Job("2.5", "3/2", deadline=9)], [(1, "2.5")])
    with pytest.warns(UserWarning, match="read the sheet 'Jobs'"):
        assert read(save("any name", content)) == expected


def test_a_formula_is_the_number_that_it_shows(save):
    content = workbook(Jobs=[["p", "r"], ["=10.1-10", 0]])
    content = edited(content, b"</f><v />", b"</f><v>9.9999999999999645E-2</v>")
    assert read(save("a.xlsx", content)).jobs[0].duration == Fraction(1, 10)


def test_dates_and_times(save):
    rows = [["p", "r", "q"], [timedelta(hours=30), datetime(2025, 3, 2, 8), time(0, 20)]]
    instance = read(save("a.xlsx", workbook(Jobs=rows)), origin="2025-03-01", unit="hour")
    assert instance.jobs == (Job(1, 30, release=32, tail="1/3"),)


def test_one_of_several_tables_must_be_chosen(save):
    path = save("a.xlsx", workbook(May=[["p", "r"], [1, 0]], June=[["p", "r"], [2, 0]]))
    with pytest.raises(InputError, match=r"\('May', 'June'\); choose with --sheet"):
        read(path)
    assert read(path, sheet="june").jobs == (Job(1, 2),)
    with pytest.raises(InputError, match="there is no sheet 'July'"):
        read(path, sheet="July")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("#DIV/0!", "holds an error"),
        ("=1+1", "formula has no saved value"),
        (datetime(2025, 3, 1), "2025-03-01 is a calendar date"),
        (time(1, 30), "is a clock time"),
        (True, "found 'TRUE'"),
        (2**60 + 1, "keeps only 15 digits"),
        ("1,234", "is ambiguous"),
    ],
)
def test_a_cell_that_is_no_number_is_never_taken_for_blank(save, cell, message):
    path = save("a.xlsx", workbook(Jobs=[["p", "r"], [1, 0], [1, cell]]))
    with pytest.raises(InputError, match=f"sheet 'Jobs': row 3, column 'r': .*{message}"):
        read(path)


def test_a_stray_cell_cannot_exhaust_the_memory(save):
    content = edited(workbook(Jobs=[["p"], [1], [2]]), b'r="A3"', b'r="XFD1048576"')
    with pytest.raises(InputError, match="cell XFD1048576 stretches the sheet past the limit"):
        read(save("a.xlsx", content))


def test_a_shared_text_cannot_exhaust_the_memory(save):
    def shared(length):
        content = workbook(Jobs=[["p", "Notes"], *[[1, 7]] * 200])
        file = io.BytesIO(edited(content, b't="n"><v>7</v>', b't="s"><v>0</v>'))
        with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/sharedStrings.xml", f"<sst><si><t>{'x' * length}</t></si></sst>")
        return save("a.xlsx", file.getvalue())

    assert len(read(shared(1000))) == 200
    with pytest.raises(InputError, match="too many bytes of text"):
        read(shared(6_000_000))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (workbook(Jobs=[["p"], [1]])[:-30], "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "save it as plain xlsx or CSV"),
        (b"PK\5\6" + bytes(18), "not an xlsx workbook"),
        (workbook(Jobs=[]), "no header"),
    ],
    ids=["cut", "xls", "zip", "empty"],
)
def test_what_is_no_workbook_of_jobs(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save("a.xlsx", content))


def test_each_kind_of_cell(save):
    rows = [["Job", "p", "r", "#N/A"], [" a ", 1 / 3, date(2025, 3, 2)], [7.0, -(0.1 - 0.3), 0]]
    instance = read(save("a.xlsx", workbook(Jobs=rows)), origin="2025-03-01", unit="day")
    assert instance.jobs == (Job("a", "0.333333333333333", release=1), Job(7, "1/5"))
    content = edited(
        workbook(Jobs=[["p", "q"], [1, 7]]), b"<v>7</v>", b"<v>-1.2345678901234567E18</v>"
    )
    with pytest.raises(InputError, match="keeps only 15 digits"):
        read(save("a.xlsx", content))
    with pytest.raises(InputError, match="no finite number"):
        read(save("a.xlsx", edited(content, b"-1.2345678901234567E18", b"inf")))


def test_every_row_of_a_long_sheet_with_one_column(save):
    instance = read(save("a.xlsx", workbook(Jobs=[["p"], *([k] for k in range(120, 0, -1))])))
    assert list(instance.columns.duration) == list(range(120, 0, -1))


@pytest.mark.parametrize("change", ["none", "no references", "prefixes"])
def test_an_unreadable_cell_is_found_at_its_own_place(save, change):
    width = 3 if change == "no references" else 28
    rows = [
        ["p", *"x" * (width - 2), "r"],
        [1, *"x" * (width - 2), 0],
        [1, *"x" * (width - 2), "=1"],
    ]
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(Jobs=rows))) as source,
        zipfile.ZipFile(file, "w") as new,
    ):
        for name in source.namelist():
            text = source.read(name)
            if "sheet1" in name and change == "no references":
                text = re.sub(rb' r="\w+"', b"", text)
            if "sheet1" in name and change == "prefixes":
                text = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", text).replace(b"xmlns=", b"xmlns:x=")
            new.writestr(name, text)
    with pytest.raises(InputError, match=r"row 3, column 'r': .*no saved value"):
        read(save("a.xlsx", file.getvalue()))


def test_a_formula_outside_the_values_and_a_sheet_that_starts_late(save):
    with pytest.raises(InputError, match=r"row 5, column 'p': .*no saved value"):
        read(save("a.xlsx", workbook(Jobs=[[], [None, "p"], [None, 1], [], [None, "=1"]])))
    assert len(read(save("a.xlsx", workbook(Jobs=[["p"], [1, None, "=1"]])))) == 1
    text = edited(workbook(Jobs=[["p", "r"], [1, "=1"]]), b'<c r="B2">', b'<c r="B2" t="str">')
    assert read(save("a.xlsx", text)).jobs == (Job(1, 1),)


def test_damage_inside_a_workbook(save):
    plain = workbook(Jobs=[["p", "p"], [1, 2]])
    stored = edited(plain, b"<v>1</v>", b"<v>1</v>")
    for content, message in (
        (plain, "sheet 'Jobs': row 1: the columns"),
        (stored.replace(b"<v>1</v>", b"<v>7</v>"), "the workbook is damaged"),
        (edited(plain, b'r="A2"', b'r="2A"'), "sheet 'Jobs': the workbook is damaged"),
    ):
        with pytest.raises(InputError, match=message):
            read(save("a.xlsx", content))
