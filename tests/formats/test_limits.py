"""Each limit of docs/reference/limits.md is enforced before the input can do harm."""

import json
import os
import subprocess
import sys

import pytest

from schedproof import InputError, Instance, Job, read, read_answer, solve, to_json
from schedproof.formats import source
from schedproof.formats.json import text as json_text
from schedproof.formats.json.bounds import result_from_json
from schedproof.formats.tables import grid as table_grid
from schedproof.formats.tables import text as table_text
from schedproof.model import arcs, instance, limits
from schedproof.model.limits import require_affordable


def jobs(*durations):
    listed = ", ".join(f'{{"duration": {duration}}}' for duration in durations)
    return f'{{"problem": "rpq", "jobs": [{listed}]}}'


def test_the_docs_state_every_limit(root):
    page = (root / "docs" / "reference" / "limits.md").read_text()
    for name, value in vars(limits).items():
        assert not name.startswith("MAX_") or f" {value:,} " in page, name


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (jobs("1e999999999"), "the limit on an exponent"),
        (jobs("1e-999999999"), "the limit on an exponent"),
        (jobs("1e" + "9" * 30), "exponent"),
        ("p\n1e999999999\n", "line 2, column 'p': '1e999999999' is out of range"),
        ("1\n0 1e999999999 0\n", "line 2: '1e999999999' is out of range"),
        (jobs("9" * 100_001), "at most 100000 digits"),
        (jobs('"' + "9" * 99_999 + 'x"'), "expected a number"),
        (jobs(*(f'"1/{10**999 + k}"' for k in range(200))), "the common denominator has more"),
        (jobs("9" * 50_000, *[1] * 500), "at that length the limit is"),
        ("1000000000\n1 2 3\n", "promises 1000000000 jobs, but 1 follow"),
        ('{"problem": "rpq", "jobs": ' + "[" * 200_000, "nested too deeply"),
    ],
    ids=lambda value: value[-24:],
)
def test_numbers_and_nesting(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save("input", content))


@pytest.mark.parametrize(
    ("module", "name", "content", "message"),
    [
        (instance, "MAX_JOBS", "1 1 1\n" * 4, "too many jobs"),
        (json_text, "MAX_JOBS", jobs(1, 1, 1, 1, 1)[:-2], "too many jobs"),
        (arcs, "MAX_ARCS", "p,pred\n1\n1,1\n1,1 2\n1,3\n", "too many arcs"),
        (source, "MAX_LINES", "p\n1\n1\n1\n", "too many lines"),
        (table_grid, "MAX_COLUMNS", "p,r,q,x\n", "too many columns"),
        (table_text, "MAX_TABLE_CELLS", "p,r,q\n1,1,1\n", "too many cells"),
    ],
)
def test_counts(save, monkeypatch, module, name, content, message):
    monkeypatch.setattr(module, name, 3)
    with pytest.raises(InputError, match=f"{message}: the limit is 3"):
        read(save("input", content))


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_a_huge_or_endless_file_is_refused_in_little_memory(save):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**27, 2**27))

    huge = save("huge.json", "{")
    os.truncate(huge, limits.MAX_FILE_BYTES + 1)
    swollen = save("swollen.json", "[" + "[]," * 3_000_000 + "0]")
    for path, message in [
        (huge, "too large: the limit"),
        ("/dev/zero", "zero"),
        (swollen, "memory"),
    ]:
        command = [sys.executable, "-m", "schedproof", "solve", path]
        run = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
        assert (run.returncode, run.stderr.count("\n")) == (2, 1)
        assert message in run.stderr


def test_a_stream_is_held_to_the_size_of_a_file(cli, monkeypatch):
    monkeypatch.setattr(source, "MAX_FILE_BYTES", 10)
    assert "standard input: the file is too large" in cli("solve", "-", stdin=jobs(1)).err


def test_long_results_are_printed_saved_and_checked(cli, save, tmp_path):
    path, digits = save("a.json", jobs("9" * 6000, 1)), "1" + "0" * 6000
    assert digits in cli("solve", path, "--out", tmp_path / "a.csv").out
    assert digits in (tmp_path / "a.csv").read_text()
    (answer,) = cli("solve", path, "--json").records
    assert answer["objective"] == digits
    assert cli("check", path, save("answer.json", answer)).code == 0
    assert digits in repr(read_answer(tmp_path / "answer.json"))
    assert "9" * 6000 in repr(read(path))


def test_an_answer_cannot_swell_the_checkers_sums(save):
    answer = to_json(solve(Instance("preemptive-rpq", [Job("a", 1)])))
    answer["schedule"] = [{"job": "a", "start": 0, "end": f"1/{10**999 + k}"} for k in range(200)]
    with pytest.raises(InputError, match="schedule: the common denominator has more"):
        read_answer(save("answer.json", json.dumps(answer)))


@pytest.mark.parametrize(("digits", "jobs"), [(300, 10**6), (10_000, 10**4), (100_000, 100)])
def test_the_jobs_that_numbers_of_some_length_allow(digits, jobs):
    longest = 2 ** ((digits - 1) * 10 // 3 + 1)
    require_affordable(jobs, longest)
    with pytest.raises(InputError, match=f"the limit is {jobs:,} jobs"):
        require_affordable(jobs + 1, longest)


@pytest.mark.parametrize("kind", ["bounds", "tightening"])
def test_nor_can_the_other_results(kind, monkeypatch):
    monkeypatch.setattr("schedproof.model.scaling._MAX_SCALE_BITS", 10)
    proof = {"kind": "adjustments", "steps": [["1/101"], {"at": "1/103"}]}
    bounds = {"bound": 1, "bounds": {"x": 1}, "certificates": {"x": proof}}
    with pytest.raises(InputError, match="certificate: the common denominator"):
        result_from_json(
            bounds if kind == "bounds" else {"status": "tightened", "certificate": proof}
        )
