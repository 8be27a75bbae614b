"""No number of a benchmark file goes unread: each is data, or is held against the others.

In the samples, ! marks a count or a numbering, which no other value could replace, and ~ marks a
number that is left alone, since the file can do without it.
"""

import re

import pytest

from schedproof import InputError
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import Source

NUMBER = re.compile(r"([!~]?)(?<![A-Za-z])(\d+)")
TIMES, ORDER = "15 16 17 18\n19 20 21 22\n", "!3 !1 !2 !4\n!1 !2 !4 !3\n"
SAMPLES = {
    "pairs": ("job-shop", "!2 2\n1 15 0 16\n0 18 1 19\n"),
    "library": (None, "+++\ninstance a\n~2 ~2\n1 15 0 16\n0 18 1 19\n"),
    "flexible": ("flexible-job-shop", "!2 3 ~1\n!1 !2 3 14 1 13\n!2 !1 2 15 !1 1 11\n"),
    "two matrices": ("job-shop", f"!2 !4 ~1 ~2 ~3 ~4\n{TIMES}{ORDER}"),
    "Taillard": (None, f"~2 ~4\nTimes\n{TIMES}Machines\n{ORDER.replace('!', '')}"),
    "flow shop": (None, f"!4 !2 ~1 ~2 ~3\nprocessing times :\n{TIMES}"),
    "open shop": ("open-shop", "!2 !5\n11 12 13 14 15\n16 17 18 19 20\n"),
    "unrelated": ("unrelated", f"!2 !4\n{TIMES}"),
    "Patterson": ("project", "!3 !2\n13 17\n12 11 10 !2 2 3\n13 12 15 !1 3\n14 10 16 !0\n"),
    "PSPLIB": (
        None,
        "PROJECT INFORMATION:\n-\n~1 ~1 ~0 ~5 ~0 ~5\n*\nPRECEDENCE RELATIONS:\n-\n"
        "!1 !1 !2 2 3\n!2 !1 !0\n!3 !1 !0\n*\nREQUESTS/DURATIONS:\n-\n-\n"
        "!1 !1 12 11 !0\n!2 !1 13 12 !0\n!3 !1 14 10 !0\n*\n"
        "RESOURCEAVAILABILITIES:\nR1 N1\n13 17\n*\n",
    ),
    "MiniZinc": (None, "n = !2;\nm = !3;\nd = [|5, 6, 7|8, 9, 10|];\nmc = [1, 2, 3, 3, 2, 1];\n"),
    "MiniZinc, project": (
        None,
        "n_res = !2;\nrc = [3, 7];\nn_tasks = !3;\nd = [2, 3, 4];\nrr = [|1, 2, 0|0, 5, 6|];\n"
        "suc = [2..3, {}, {}];\n",
    ),
    "MiniZinc, flexible": (
        None,
        "no_mach = 3;\nno_jobs = !2;\nno_task = !3;\nno_optt = !4;\ntasks = [!1..!1, !2..!3];\n"
        "optts = [1..2, 3..3, 4..4];\noptt_mach = [1, 2, 3, 1];\noptt_dur = [3, 4, 5, 1];\n",
    ),
    "ScheduleOpt": (
        None,
        '{"jobs": !1, "machines": 2, "data": [{"job": !0, "operation": 0, "machine": 1, '
        '"duration": 3}, {"job": !0, "operation": 1, "machine": 0, "duration": 2}]}\n',
    ),
    "task graph": (None, "!2\n!0 !0 !0\n!1 3 !1 ~0\n!2 4 !1 1\n~3 ~0 !1 ~2\n"),
    "OR-Library": (None, "!2\n!2\n13 11 12\n14 12 11\n!1\n15 11 11\n"),
    "rpq": ("rpq", "!2 !3\n10 12 14\n11 13 15\n"),
}
EACH = pytest.mark.parametrize("layout", SAMPLES)


def reading(layout, marked):
    """Return the instances, or else the refusal or the doubt that the file is whole."""
    source = Source("x.stg" if layout == "task graph" else "x", re.sub("[!~]", "", marked).encode())
    notes = []
    options = ReadOptions(SAMPLES[layout][0], notify=notes.append)
    try:
        found = [instance for _, instance in labelled_instances(source, options)]
    except InputError as error:
        return str(error)
    return next((note for note in notes if "cut short" in note), found)


def changes(layout, change):
    """Yield each number's mark and line, and what is read once it is changed."""
    text = SAMPLES[layout][1]
    for found in NUMBER.finditer(text):
        if found[1] != "~":
            changed = text[: found.start()] + str(change(int(found[2]))) + text[found.end() :]
            yield (
                found[1],
                text.count("\n", 0, found.start()) + 1,
                changed,
                reading(layout, changed),
            )


@EACH
@pytest.mark.parametrize("step", [-1, 1])
def test_another_number_is_another_instance_or_a_refusal(layout, step):
    whole = reading(layout, SAMPLES[layout][1])
    assert isinstance(whole, list)
    for mark, _, changed, found in changes(layout, lambda number: number + step):
        assert isinstance(found, str) if mark else found != whole, changed


@EACH
@pytest.mark.parametrize("word", ["x", "-7", "\N{ARABIC-INDIC DIGIT SEVEN}x"])
def test_what_is_no_number_is_refused_at_its_line(layout, word):
    for _, line, changed, found in changes(layout, lambda _: word):
        if (layout, word) != ("rpq", "-7"):  # a tail may be negative
            assert isinstance(found, str), changed
            assert line < 3 or f"line {line}" in found, changed


@EACH
@pytest.mark.parametrize("copies", [0, 2])
def test_a_lost_or_doubled_number_or_line_is_refused(layout, copies):
    if (layout, copies) != ("task graph", 0):  # where 1 3 1 0 without the 3 is a task too
        for _, line, changed, found in changes(layout, lambda n: " ".join([str(n)] * copies)):
            assert line == 1 or isinstance(found, str), changed
    lines = SAMPLES[layout][1].splitlines(keepends=True)
    for k, line in enumerate(lines):
        if k and NUMBER.search(line) and "~" not in line:
            changed = "".join([*lines[:k], line * copies, *lines[k + 1 :]])
            assert isinstance(reading(layout, changed), str), changed


@EACH
def test_a_file_that_is_cut_is_refused(layout):
    text = SAMPLES[layout][1]
    for found in list(NUMBER.finditer(text, text.index("\n")))[1:]:
        assert isinstance(reading(layout, text[: found.start()]), str), text[: found.start()]
