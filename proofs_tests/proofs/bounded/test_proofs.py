"""Every subject is proved at its tested size, and `prove` reports what happened."""

import json
import re
import runpy
import subprocess
import sys
from dataclasses import replace
from functools import partial

import forecast
import pytest
from isolated_proofs import outcome_of

from schedproof.cli.commands import prove as command
from schedproof.model.clock import Clock
from schedproof.proofs.bounded import reports
from schedproof.proofs.bounded.program import Edit
from schedproof.proofs.bounded.proving import all_subjects, prove
from schedproof.proofs.bounded.sizes import TESTED_JOBS

THREE = ["preemptive-rpq", "preemptive-deadlines", "deadlines"]
FAULT = Edit("fast.one_machine.deadlines.smallest_tail_last", ">= time", "> time")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "jobs"), TESTED_JOBS.items())
def test_the_subject_is_proved(name, jobs):
    outcome = outcome_of(name, jobs)
    assert outcome.status == "proved", (outcome.reason, outcome.counterexample)


def test_each_subject_of_the_checker_must_accept_something_at_its_tested_size():
    for name, subject in all_subjects().items():
        if name.startswith("checker-"):
            accepting = "optimal" if name == "checker-verdict" else "accepted"
            assert subject.reaches[accepting] <= TESTED_JOBS[name], name


def test_the_table_of_sizes_lists_every_subject_and_loads_no_z3():
    assert set(TESTED_JOBS) == set(all_subjects())
    code = "import sys, schedproof.proofs.bounded.sizes; sys.exit('z3' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_manual_gives_each_subject_its_tested_size(root):
    page = (root / "docs" / "explanation" / "proofs.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([\w-]+)`( †)? \|[^|]*\| (\d) \| (\d) \|", page, re.MULTILINE)
    assert {name: int(tested) for name, _, tested, _ in rows} == TESTED_JOBS
    for name, dagger, tested, largest in rows:
        assert tested <= largest
        assert bool(dagger) == (not all_subjects()[name].problems), name


def test_the_forecast_counts_paths_and_only_ever_gives_up(monkeypatch, counted_time):
    monkeypatch.setattr(forecast, "time", counted_time)

    def part(path, program, jobs):
        path.choose("one of five", range(5))
        sum(path.integer(f"x{job}") > 0 for job in range(jobs))

    assert forecast.estimated_paths(part, 6, "linear", 0.2) == 5 * 2**6
    subject = replace(all_subjects()["guard"], parts=[part], reaches={})
    monkeypatch.setattr(forecast, "SAMPLE_SECONDS", 0.5)
    for jobs, status in ((8, "proved"), (60, "undecided")):
        clock = forecast.ProcessorClock(600)
        outcome = prove(forecast.watched(subject, clock), jobs, clock)
        assert outcome.status == status
    assert outcome.reason.startswith("it would take")


def test_a_proof_that_meets_no_path_of_a_promised_kind_is_undecided():
    subject = replace(all_subjects()["preemptive-rpq"], reaches={"infeasible": 1})
    outcome = prove(subject, 1, Clock())
    assert (outcome.status, outcome.reason) == ("undecided", "no path is of the kind 'infeasible'")


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (Edit("fast.structures.heap.pop", "size -= 1", "while size: pass"), "steps"),
        (
            Edit("fast.structures.heap.pop", "size -= 1", "size -= 1 + 0 * len(range(heap[0]))"),
            "forks",
        ),
        (
            Edit("fast.structures.heap.pop", "size -= 1", "size -= 1 + 0 * (heap[0] & 1)"),
            "not on plain",
        ),
        (Edit("fast.structures.heap.pop", "no such code", ""), "is not in"),
    ],
)
def test_code_that_cannot_be_followed_to_its_end_is_undecided(edit, reason):
    outcome = prove(all_subjects()["deadlines"], 1, Clock(), [edit])
    assert outcome.status == "undecided"
    assert reason in outcome.reason


def test_the_command_proves_three_problems(cli):
    result = cli("prove", *THREE, "--jobs", 1)
    assert (result.code, result.out.count("proved")) == (0, 3)
    (records,) = cli("prove", "1|prec,dj,qj|Cmax", "sn", "--jobs", 2, "--json").records
    assert [(row["problem"], row["jobs"], row["status"]) for row in records] == [
        ("deadlines", 2, "proved"),
        ("sn", 2, "proved"),
    ]
    assert all(row["paths"] > 10 for row in records)


def test_a_refutation_prints_an_instance_that_solve_reads(cli, monkeypatch):
    monkeypatch.setattr(reports, "prove", partial(prove, edits=[FAULT]))
    result = cli("prove", "deadlines", "unrelated-preemptive", "--jobs", 2)
    assert result.code == 1
    assert "deadlines: refuted" in result.out
    assert "proved" not in result.out
    instance = result.out.split("instance: ")[1].splitlines()[0]
    assert len(json.loads(instance)["jobs"]) == 2
    assert cli("solve", "-", stdin=instance).code == 0


@pytest.mark.parametrize("seconds", [0, 0.2])
def test_a_run_cut_short_is_undecided(cli, seconds):
    result = cli(
        "prove", "deadlines", "--jobs", command.MOST_JOBS, "--time-limit", seconds, "--json"
    )
    ((record,),) = result.records
    assert (result.code, record["status"]) == (3, "undecided")
    assert record["reason"] == "the time limit passed"


def test_what_has_no_proof_says_so(cli):
    result = cli("prove", "unrelated-preemptive")
    assert result.code == 3
    assert "No proof is written" in result.out
    assert "proved" not in result.out
    assert "is not covered" in cli("prove", "parallel-rpq", "--jobs", 1).out


@pytest.mark.parametrize(
    "arguments", [["deadlines", "dedlines"], ["--jobs", 0], ["--jobs", 99], ["--time-limit", "nan"]]
)
def test_bad_arguments_are_refused_before_any_proof(cli, arguments):
    result = cli("prove", *arguments)
    assert (result.code, result.out) == (2, "")


def test_the_largest_size_is_one_that_was_proved(root, capsys, monkeypatch, counted_time):
    monkeypatch.setattr(forecast, "time", counted_time)
    main = runpy.run_path(root / "proofs_tests" / "prove_largest.py")["main"]
    assert main(["checker-proof-tree", "--seconds", "0"]) == 3
    assert capsys.readouterr().out.split()[-1] == "none"
    assert main(["guard", "--seconds", "60"]) == 0
    assert f"{command.MOST_JOBS} jobs" in capsys.readouterr().out.splitlines()[-1]
