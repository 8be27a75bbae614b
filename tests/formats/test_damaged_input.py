"""Whatever a file or a certificate holds, the result is an answer, a verdict or an `InputError`."""

import io
from collections import Counter
from random import Random

import openpyxl
import pytest

from schedproof import InputError, check, solve, to_json
from schedproof.formats.json.answers import answer_from_json
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import Source
from schedproof.loading import modules
from schedproof.model.problems.registry import all_problems
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

EFFORT = 1  # raise it for a longer hunt

TABLE = 'Week 9\nJob;p;Release date;Due;Predecessors\n"é;1";1,5;0;4;\nb;2;1;3;"é;1"\nc;1;;9;b+2\n'
PSPLIB = """****
PROJECT INFORMATION:
pronr. #jobs rel.date duedate tardcost MPM-Time
1 1 0 5 0 5
****
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 1 1 2
2 1 1 3
3 1 0
****
REQUESTS/DURATIONS:
jobnr. mode duration R 1
----
1 1 0 0
2 1 5 2
3 1 0 0
****
RESOURCEAVAILABILITIES:
R 1
4
****
"""
TEXTS = {
    "json": '{"problem": "1|pmtn,prec,rj|fmax", "precedences": [{"before": "é", "after": 2}],\n'
    '"jobs": [{"id": "é", "duration": 1.5, "cost": [[0, 0], [1, "1/3"]]},\n'
    '{"duration": 2, "release": 1, "cost": [[0, 1]]}]}\n{"problem": "rpq", "jobs": []}\n',
    "rpq": "# é\ndata.0:\n2\n0 2 4\n1 3 5\ncarl:\n10\ndata.1:\n1 3\n1 1 1\n",
    "table": TABLE,
    "shop": "# é\n2 2\n0 3 1 2\n1 4 0 1\n",
    "shop, Patterson": "4 1\n3\n0 0 2 2 3\n2 1 1 4\n3 3 1 4\n0 0 0\n",
    "shop, PSPLIB": PSPLIB,
    "shop, flexible": "2 2 1.5\n1 2 1 3 2 4\n2 1 2 5 1 1 1\n",
    "shop, Taillard": "é\n2 2 1 1 6 6\nTimes\n2 4\n1 2\nMachines\n1 2\n2 1\n",
    "shop, Taillard's flow shop": "3 2 1 9 9\nprocessing times :\n1 2 3\n4 5 6\n",
    "shop, several": "é\n+++\ninstance a\n+++\nOne\n1 1\n0 3\ninstance b\n1 2\n0 1 1 2\n+++ EOF\n",
    "MiniZinc": "% é\nn = 2; m = 2;\nd = [| 3, 2 | 4, 1 |];\nmc = array2d(a, b, [1, 2, 2, 1]);\n",
    "MiniZinc, project": "n_res = 1; rc = [3]; n_tasks = 2; d = [1, 2];\n"
    "rr = [| 2, 2 |];\nsuc = [{2}, {}];\n",
    "json, ScheduleOpt": '{"jobs": 1, "machines": 2, "data": [\n'
    '{"job": 0, "operation": 0, "machine": 1, "duration": 3},\n'
    '{"job": 0, "operation": 1, "machine": 0, "duration": 2}]}\n',
    "table, shop": "Job;Step;Machine;p;Due\né;1;Saw;1,5;9\né;1;Mill;2;\n;2;Saw;1;\nb;1;Mill;2;4\n",
    "task graph": "2\n0 0 0\n1 3 1 0\n2 4 1 1\n3 0 1 2\n# é\n",
    "OR-Library": "2\n2\n3 1 2\n4 2 1\n1\n5 1 1\n",
}
SCRAPS = [
    *(
        "",
        " ",
        "\n",
        "\r",
        "\t",
        "\0",
        ",",
        ";",
        '"',
        "#",
        ":",
        "-",
        ".",
        "/",
        "+",
        "{",
        "}",
        "[",
        "]",
    ),
    *("0", "1", "-1", "1000000000", "9" * 5000, "1e999999999", "1/0", "0.5", "inf", "nan", "null"),
    *("²", "\u0663", "\ufeff", "\u2028", "2025-13-01", "2025-03-01", "1:30:00", "sep=\n", "p"),
]


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["Job", "p", "r"], ["é", 1.5, 0], ["b", 2, 1]]:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def instances(data):
    return [
        found for _, found in labelled_instances(Source("input", data), ReadOptions(notify=len))
    ]


def damaged(text, random):
    for _ in range(random.choice([1, 1, 1, 2, 4])):
        start = random.randrange(len(text) + 1)
        end = start + random.choice([0, 1, 1, 1, 5, len(text)])
        piece = random.choice(
            [*SCRAPS, text[start:end] * 2, text[random.randrange(len(text) + 1) :]]
        )
        text = text[:start] + piece + text[end:]
    return text


def outcome(data):
    try:
        instances(data)
    except InputError as error:
        message = str(error)
    else:
        return "read"
    assert message.startswith("input: ")
    assert len(message) < 600
    return "refused"


def test_every_layout_has_a_sample():
    layouts = sorted(modules("schedproof.formats.layouts"), key=lambda layout: layout.ORDER)
    samples = {"workbook": workbook()} | {name: text.encode() for name, text in TEXTS.items()}
    samples["unsolved project"] = b"1 1 0 0\n0 1 1 1 [0]\n"
    assert {name.split(",")[0] for name in samples} == {layout.NAME for layout in layouts}
    for name, data in samples.items():
        claims = (one.NAME for one in layouts if one.recognises(Source("", data), ReadOptions()))
        assert next(claims) == name.split(",")[0]


@pytest.mark.parametrize("layout", TEXTS)
def test_every_reader_takes_every_encoding_line_end_and_blank_line(layout):
    expected = instances(TEXTS[layout].encode())
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252"):
        for end in ("\r\n", "\r", "\n\n", " \r\n\t\n"):
            assert instances((end + TEXTS[layout].replace("\n", end)).encode(encoding)) == expected


@pytest.mark.parametrize("layout", TEXTS)
def test_damaged_text(layout):
    random = Random(layout)
    seen = Counter(outcome(damaged(TEXTS[layout], random).encode()) for _ in range(200 * EFFORT))
    assert set(seen) == {"read", "refused"}


def test_damaged_workbooks():
    from zipfile import ZipFile

    random, whole, seen = Random(0), workbook(), Counter()
    with ZipFile(io.BytesIO(whole)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    for _ in range(60 * EFFORT):
        place = random.randrange(len(whole))
        seen[outcome(whole[:place] + random.randbytes(1) + whole[place + 1 :])] += 1
        victim, file = random.choice(["xl/workbook.xml", "xl/worksheets/sheet1.xml"]), io.BytesIO()
        with ZipFile(file, "w") as archive:
            for name, text in parts.items():
                archive.writestr(name, damaged(text, random) if name == victim else text)
        seen[outcome(file.getvalue())] += 1
    assert set(seen) == {"read", "refused"}


def test_no_other_layout_claims_a_table_of_small_numbers():
    random = Random(0)
    for _ in range(300):
        header, separator = ["p", "r", "q", "due"][: random.randint(1, 4)], random.choice("\t ")
        rows = [[random.randint(0, 3) for _ in header] for _ in range(random.randint(1, 4))]
        text = "\n".join(separator.join(map(str, row)) for row in [header, *rows])
        (found,) = instances(text.encode())
        assert [job.duration for job in found.jobs] == [row[0] for row in rows], text


HOSTILE = [
    *(None, True, 0, -1, 1, 2**63, 10**3000, -(10**3000), f"1/{7**3000}", "1e5000", "1/3", 0.5),
    *("inf", "-inf", "", "1", "nobody", "window", "prices", [], [[]], {}, {"kind": "trivial"}),
]


def tampered(value, random):
    """Replace, drop or repeat one part of some JSON data."""
    if not isinstance(value, list | dict) or not value or random.random() < 0.1:
        return random.choice(HOSTILE)
    copy = value.copy()
    key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
    chance = random.random()
    if chance < 0.1:
        del copy[key]
    elif chance < 0.2 and isinstance(value, list):
        copy.insert(key, value[key])
    else:
        copy[key] = tampered(value[key], random)
    return copy


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_a_hostile_answer_gets_a_verdict_and_never_a_wrong_one(problem):
    random, rejected = Random(problem.name), 0
    for seed in range(8 * EFFORT):
        instance = draw_instance(SeededDice(str(seed)), problem, Shape(3, 6, 6, 12))
        honest = solve(instance)
        for part in ["certificate"] * 20 + ["schedule"] * 5:
            record = to_json(honest)
            record[part] = tampered(record.get(part), random)
            try:
                answer = answer_from_json(record)
            except InputError:
                continue
            rejected += not check(instance, answer)
            if honest.schedule and answer.certificate is not None:
                record = {"status": "infeasible", "certificate": record["certificate"]}
                assert not check(instance, answer_from_json(record))
    assert rejected > 8
