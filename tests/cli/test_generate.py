"""The generate command."""

import json
import re
from fractions import Fraction

import pytest
from problem_lists import every_problem

from schedproof import Answer, Instance, Job, check, read_all, solve
from schedproof.formats.json.answers import answer_from_json
from schedproof.formats.json.instances import instance_from_json
from schedproof.model.problems.registry import all_problems
from schedproof.testing import corpora
from schedproof.testing.families import known_families


@every_problem
def test_generated_instances_repeat_and_their_answers_check(cli, save, tmp_path, problem):
    arguments = "generate", problem.name, "--jobs", 5, "--count", 3, "--seed"
    first = cli(*arguments, 7, "--answers", tmp_path / "answers.jsonl")
    assert [len(record["jobs"]) for record in first.records] == [5, 5, 5]
    assert first.out == cli(*arguments, 7).out != cli(*arguments, 8).out
    assert cli("check", save("cases.jsonl", first.out), tmp_path / "answers.jsonl").code == 0


@pytest.fixture
def replay(cli):
    def run(problem, corpus, function="schedproof:solve"):
        return cli(
            "audit", problem, "--corpus", corpus, "--no-save", "--json", "--python", function
        )

    return run


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_a_corpus_is_varied_and_certified(cli, problem):
    result = cli("generate", problem.name, "--count", 12, "--max-jobs", 9, "--with-answers")
    assert len(set(result.out.splitlines())) == 12
    for record in result.records:
        answer = answer_from_json(record["answer"])
        assert answer.certificate is not None
        assert check(instance_from_json(record["instance"]), answer)
    assert len({len(record["instance"]["jobs"]) for record in result.records}) > 2


@pytest.mark.parametrize("layout", ["json", "rpq", "rpq3"])
def test_a_corpus_replays(cli, replay, tmp_path, layout):
    corpus = tmp_path / "corpus"
    arguments = "generate", "rpq", "--count", 20, "--max-jobs", 20, "--with-answers", "--io", layout
    assert cli(*arguments, "--out", corpus) == (0, "", "")
    assert corpus.read_text() == cli(*arguments).out != cli(*arguments, "--seed", 1).out
    (report,) = replay("rpq", corpus).records
    assert (report["verdict"], report["stages"]) == ("passed", {"corpus": 20})
    (report,) = replay("rpq", corpus, "schedproof:schrage").records
    assert len(report["counterexample"]["instance"]["jobs"]) == 2


@pytest.mark.parametrize(("problem", "label"), [("rpq", "carl"), ("preemptive-rpq", "schrpmtn")])
def test_rpq_sections_hold_the_optimum(cli, save, problem, label):
    options = "--count", 9, "--jobs", 4, "--fractions", "--io", "rpq", "--with-answers"
    text = cli("generate", problem, *options).out
    stated = [Fraction(value) for value in re.findall(rf"{label}:\n(\S+)", text)]
    assert stated == [solve(case).objective for case in read_all(save("c.txt", text), problem)]
    assert (len(stated), "/" in text, ".5" in text) == (9, False, True)


def test_a_corpus_with_a_wrong_answer_or_problem_is_refused(cli, replay, save):
    first, second = cli("generate", "rpq", "--count", 2, "--with-answers").records
    second["answer"]["objective"] += 1
    result = replay("rpq", save("corpus.jsonl", f"{json.dumps(first)}\n{json.dumps(second)}"))
    assert (result.code, "line 2): the stored answer is wrong" in result.err) == (2, True)
    assert "the audit is of deadlines" in replay("deadlines", save("one.json", first)).err


def test_limits_are_obeyed(cli):
    for size in (("--jobs", 6), ("--max-jobs", 6)):
        records = cli("generate", "rpq", "--count", 40, *size, "--max-value", 3).records
        assert max(len(record["jobs"]) for record in records) == 6
        jobs = [job for record in records for job in record["jobs"]]
        assert {value for job in jobs for value in job.values() if type(value) is int} == {1, 2, 3}


FAMILIES = [(problem.name, name) for problem in all_problems() for name in known_families(problem)]


@pytest.mark.parametrize(("problem", "family"), FAMILIES)
def test_a_family_comes_with_its_answers(cli, problem, family):
    options = "--family", family, "--jobs", 8, "--count", 2, "--time-limit", 0.2, "--with-answers"
    result = cli("generate", problem, *options)
    proved = all("certificate" in record["answer"] for record in result.records)
    assert (len(result.records), result.code) == (2, 0 if proved else 3)
    assert {record["answer"]["status"] for record in result.records} <= {"optimal", "infeasible"}


def test_a_wrong_construction_is_our_fault(cli, monkeypatch):
    built = Instance("rpq", [Job(1, 2)]), Answer("optimal", 3)
    monkeypatch.setattr(corpora, "known_families", lambda problem: {"wrong": lambda *_: built})
    assert cli("generate", "rpq", "--family", "wrong", "--with-answers").code == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rpq --family absent", "no family 'absent'"),
        ("deadlines --io rpq", "RPQ layout"),
        ("rpq --io rpq --json", "different layouts"),
        ("rpq --answers kept", "named for both"),
        ("rpq --max-jobs 1 --max-value 1 --count 5", "only 4 different"),
    ],
)
def test_a_refusal_leaves_the_output_as_it_was(cli, save, monkeypatch, arguments, message):
    monkeypatch.chdir((kept := save("kept", "old")).parent)
    result = cli("generate", *arguments.split(), "--out", kept)
    assert (result.code, message in result.err, kept.read_text()) == (2, True, "old")
