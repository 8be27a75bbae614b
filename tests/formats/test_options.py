"""What a caller adds to a file, the problem that follows, and how the bytes are decoded."""

import pytest

from schedproof import InputError, Job, read, read_answer
from schedproof.formats.arguments import read_options
from schedproof.formats.inference import with_preemption
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import Source


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({name: 1}, "expected a text") for name in ("decimal", "unit", "sheet", "encoding")),
        ({"due": 1, "due_factor": 1}, "not both"),
        ({"decimal": "dot"}, "point or comma"),
        ({"columns": ["p"]}, "expected a dict"),
        ({"columns": {"p": "colour"}}, "is none of"),
        ({"capacities": []}, "a whole number"),
        ({"capacities": [1, 0.5]}, "a whole number"),
        ({"origin": "today"}, "--origin: expected a date"),
        ({"unit": "year"}, "--unit: expected one of"),
        ({"delay": "x"}, "--delay: expected a number"),
        ({"delay": -1}, "--delay: must not be negative"),
    ],
)
def test_a_wrong_argument(options, message):
    with pytest.raises(InputError, match=message):
        read_options(**options)


def test_each_argument_reaches_the_reader():
    given = {"machines": 2, "preemptive": True, "speeds": (0, 1), "due": 3, "delay": 4}
    given |= {"decimal": "comma", "unit": "hour", "sheet": "x", "encoding": "cp1250"}
    assert read_options("rpq", **given) == ReadOptions("rpq", **given)
    named = read_options(capacities={"Crew": 1}, columns={"x": "due"}, due_factor=2)
    assert (named.columns, named.due_factor) == ({"Crew": "resource", "x": "due"}, 2)
    with pytest.raises(TypeError):
        read_options(colour=1)


@pytest.mark.parametrize(
    "name",
    sorted(
        {*ReadOptions._fields} - {"problem", "machines", "default_problem", "encoding", "notify"}
    ),
)
def test_an_option_that_a_layout_would_ignore(name):
    with pytest.raises(InputError, match="has no use"):
        list(labelled_instances(Source("x", b"1 1\n0 3"), ReadOptions(**{name: 1})))
    if name == "sheet":
        with pytest.raises(InputError, match="--sheet has no use"):
            list(labelled_instances(Source("x", b"p\n1"), ReadOptions(sheet="x")))


def test_the_preemptive_form():
    assert with_preemption("preemptive-rpq") == "preemptive-rpq"
    assert with_preemption("rpq") == "1|pmtn,rj,qj|Cmax"
    assert with_preemption("P2/rj/Cmax") == "P2|pmtn,rj|Cmax"
    with pytest.raises(InputError, match="no preemptive form"):
        with_preemption("job-shop")


@pytest.mark.parametrize(
    ("table", "options", "problem"),
    [
        ("p,q\n2,1", {"machines": 1}, "deadlines"),
        ("p,q\n2,1", {"machines": 2}, "parallel-rpq"),
        ("p,r\n1,1\n2,1", {"machines": 2}, "parallel-rpq"),
        ("p,r\n1,1", {"machines": 2}, "unit-deadlines"),
        ("p,r\n1,0.5", {"machines": 2}, "parallel-rpq"),
        ("p,r\n1,1", {"machines": 2, "preemptive": True}, "identical-preemptive"),
        ("p,pred\n1,\n1,1", {"machines": 2}, "parallel-precedences"),
        ("p,pred\n2,\n1,1", {}, "deadlines"),
        ("p,pred\n2,\n1,1+1", {}, "unit-delays"),
        ("p,pred\n0.5,\n1,1+1", {}, "delays"),
        ("p,pred\n1,\n1,1+2", {"preemptive": True}, "preemptive-unit-job-delays"),
        ('p,cost\n2,"[[0, 1]]"', {}, "max-cost"),
        ('p,r,cost\n1,1,"[[0, 1]]"', {}, "unit-max-cost"),
        ('p,r,cost\n2,0,"[[0, 1]]"\n2,,"[[0, 1]]"', {}, "max-cost"),
        ("p,w,due\n1,2,3", {}, "one-machine-weighted-tardiness"),
        ("p,w\n1,2", {"capacities": ()}, "project-weighted-completion"),
        ("Job,Step,Machine,p,w\na,1,0,1,2\na,1,1,1,", {}, "flexible-job-shop-weighted-completion"),
        ("Job,Step,Machine,p\nb,1,0,1\nb,2,0,1\na,1,0,1\na,1,1,1", {}, "flexible-job-shop"),
        ("Job,Machine,p\na,0,1", {"problem": "open-shop"}, "open-shop"),
        ("p\n2", {"problem": "rpq", "preemptive": True}, "preemptive-rpq"),
        ("p\n2", {"default_problem": "rpq"}, "rpq"),
        ("p\n2", {"default_problem": "rpq", "preemptive": True}, "preemptive-rpq"),
        ("p,due\n2,1", {"default_problem": "preemptive-rpq"}, "preemptive-rpq"),
        ("p,due\n2,1", {"default_problem": "1|prec|Cmax"}, "deadlines"),
        ("Job,Machine,p\na,0,1", {"default_problem": "open-shop"}, "open-shop"),
    ],
)
def test_the_problem_that_a_table_gets(table, options, problem):
    options = ReadOptions(**options, notify=lambda note: None)
    ((_, instance),) = labelled_instances(Source("x", table.encode()), options)
    assert instance.problem == problem


@pytest.mark.parametrize("mark", ["\ufeff", ""])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_mark_outranks_the_stated_encoding(mark, encoding):
    unmarked = encoding if "32" in encoding else None
    source = Source("x", f"{mark}é,漢\r\n1,2".encode(encoding), "cp1250" if mark else unmarked)
    assert source.decoded_as(None).text == "é,漢\n1,2"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"\0" + b"1 2 3\n" * 9, None, "line 1: holds a zero byte"),
        (b"1 2 3\n" * 9 + b"\0", None, "line 10: holds a zero byte"),
        (b"p\n1\xe9", "utf-8", "line 2: not valid UTF-8"),
        (b"p\n1", "a\0", "no text encoding"),
        (b" \n", None, "the file is empty"),
        (b"carl:\n1\n", None, "holds no instance"),
    ],
)
def test_what_is_no_text_of_an_instance(data, encoding, message):
    with pytest.raises(InputError, match=message):
        list(labelled_instances(Source("x", data), ReadOptions(encoding=encoding)))


def test_lines_keep_their_numbers_across_blocks(monkeypatch):
    monkeypatch.setattr("schedproof.formats.source._BLOCK_LETTERS", 2)
    assert Source("x", b"aaa\n\n\n\nb\nccc\nd").lines == [
        (1, "aaa"),
        (5, "b"),
        (6, "ccc"),
        (7, "d"),
    ]


def test_one_means_one(save):
    assert read(save("x", "1 2 3")).jobs == (Job(1, 2, release=1, tail=3),)
    with pytest.raises(InputError, match="holds 2 instances; use read_all"):
        read(save("x", "a:\n1 2 3\nb:\n1 2 3"))
    with pytest.raises(InputError, match="holds 0 answers"):
        read_answer(save("x", ""))


def test_what_cannot_be_opened(tmp_path, save, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    monkeypatch.setattr("schedproof.formats.source._CHUNK_BYTES", 4)
    for path, message in (
        (3, "expected the path of a file"),
        ("-", "standard input: is closed"),
        (tmp_path / "missing", "cannot be read"),
        ("a\0b", "cannot be read"),
        (save("zeros", bytes(8)), "holds only zero bytes"),
    ):
        with pytest.raises(InputError, match=message):
            read(path)


def test_a_note_that_may_explain_a_refusal_is_told():
    notes = []
    with pytest.raises(InputError, match="no column gives the duration"):
        list(
            labelled_instances(Source("x", b"Job,r,Dauer\na,1,2"), ReadOptions(notify=notes.append))
        )
    assert notes == ["x: skipped the column 'Dauer'"]
