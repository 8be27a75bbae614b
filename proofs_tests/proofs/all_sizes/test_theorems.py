"""Every theorem is proved of the installed code, and a fault in that code fails a goal."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from contract_mutants import breaks_on_a_case, labelled, mutants_of, unproved_goal

import schedproof
from schedproof.checker.rules import rules_of
from schedproof.model.clock import Clock
from schedproof.model.problems.registry import all_problems
from schedproof.proofs.all_sizes.proving import Prover, all_theorems
from schedproof.proofs.all_sizes.reading import Specification
from schedproof.proofs.all_sizes.verifier.solving import ATTEMPTS, script
from schedproof.proofs.all_sizes.verifier.statements import goals_of

CONTRACTS = [theorem for theorem in all_theorems().values() if theorem.code]
KINDS = {kind for theorem in CONTRACTS for kind in theorem.kinds}


@pytest.mark.slow
def test_every_theorem_is_proved(cli):
    result = cli("prove", "--all-sizes", "--json", "--time-limit", 10**6)
    (reports,) = result.records
    assert [(each["name"], each["reason"]) for each in reports if each["status"] != "proved"] == []
    assert (result.code, len(reports)) == (0, len(all_theorems()))
    assert all(each["cases"] and each["theorem"] for each in reports)
    assumed = {name.rpartition(".")[2] for each in reports for name in each["assumes"]}
    assert assumed == {"argsort", "evaluate", "insert_line", "delete_line", "include", "unite"}


@pytest.mark.slow
@pytest.mark.parametrize("theorem", CONTRACTS, ids=lambda theorem: theorem.name)
def test_a_plus_turned_into_a_minus_breaks_the_contract(theorem):
    """A case that breaks it is found far sooner than Z3 gives up."""
    for mutant in (each for each in mutants_of(theorem) if each.original is ast.Add):
        Specification(theorem, mutant.tree)  # the ghost code still finds its places
        assert breaks_on_a_case(mutant) or unproved_goal(mutant, ATTEMPTS[:3]), mutant.label


@pytest.mark.slow
@pytest.mark.parametrize("name", ["window-kind", "windows-check", "heap-push", "layers-kind"])
def test_z3_alone_names_the_goal_that_a_minus_fails(name):
    """Z3 5.5.0 crashes on one of the mutants of `layers-kind`."""
    mutants = [each for each in mutants_of(all_theorems()[name]) if each.original is ast.Add]
    assert mutants
    assert all("goal at line" in unproved_goal(mutant) for mutant in mutants)


def test_each_labelled_survivor_is_still_a_mutant():
    named = {label.partition(":")[0] for label in labelled()}
    mutants = (mutant for name in named for mutant in mutants_of(all_theorems()[name]))
    assert labelled() <= {mutant.label for mutant in mutants}


def test_the_command_reports_a_theorem_and_a_lemma(cli):
    result = cli("prove", "--all-sizes", "latest_delivery", "pauses-are-apart", "--json")
    ((contract, lemma),) = result.records
    assert (result.code, contract["status"], lemma["status"]) == (0, "proved", "proved")
    assert (
        getattr(import_module(contract["module"]), contract["function"]).__name__
        == "latest_delivery"
    )
    assert (lemma["module"], lemma["function"], lemma["kinds"], lemma["assumes"]) == (
        None,
        None,
        [],
        [],
    )


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["windw-kind"], 2, "did you mean window-kind"),
        (["--jobs", 2], 2, "--jobs"),
        (["path", "--time-limit", 0], 3, "time limit passed"),
    ],
)
def test_what_is_not_proved_says_why(cli, arguments, code, words):
    result = cli("prove", "--all-sizes", *arguments)
    assert result.code == code
    assert words in result.out + result.err
    assert ": proved" not in result.out


def test_a_theorem_that_ran_out_of_time_anywhere_is_undecided_and_is_finished_later(counted_time):
    theorem, prover, statuses = all_theorems()["makespan-value"], Prover(), []
    for polls in range(0, 200, 15):
        start = counted_time.now
        statuses.append(prover.report(theorem, Clock(polls / 1000))["status"])
        assert counted_time.now - start < (polls + 5) / 1000
    assert statuses == sorted(statuses, reverse=True)
    assert (statuses[:4], statuses[-1]) == (["undecided"] * 4, "proved")


@pytest.mark.slow
def test_the_installed_source_is_what_is_read(tmp_path):
    shutil.copytree(Path(schedproof.__file__).parent, tmp_path / "schedproof")
    source = tmp_path / "schedproof" / "checker" / "parallel" / "counting.py"
    source.write_text(source.read_text().replace("end += columns", "end -= columns"))
    done = subprocess.run(
        [sys.executable, "-m", "schedproof", "prove", "--all-sizes", "path", "--json"],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
    )
    (report,) = json.loads(done.stdout)
    assert (done.returncode, report["status"]) == (1, "failed")
    assert re.search(r"end_of_path.*goal at line \d+: the invariant `end ==", report["reason"])


def test_a_goal_is_the_same_text_whatever_ran_before():
    def texts(name):
        theory = goals_of(Specification(all_theorems()[name]))
        return [script(theory, [*goal.facts, goal.claim]) for goal in theory.goals]

    first = texts("heap-pop")
    texts("window-kind")
    assert texts("heap-pop") == first


def test_the_manual_names_real_theorems_and_every_problem_and_kind(root):
    trust, page = (
        (root / "docs" / "explanation" / name).read_text() for name in ("trust.md", "theorems.md")
    )
    tables = page[page.index("## The checker") : page.index("| Assumed |")]
    named = re.findall(r"`([\w-]+)`", " ".join(re.findall(r"(?m)^\| `[^|]*", tables)))
    assert {theorem.name for theorem in CONTRACTS if theorem.kinds} <= {*named} <= {*all_theorems()}
    for problem in all_problems():
        (row,) = re.findall(rf"(?m)^\|[^|]*`{problem.name}`[^|]*\|(.*)$", trust)
        assert {*re.findall(r"`([\w-]+)`", row.partition("|")[0])} <= KINDS, problem.name
        assert all(f"`{kind}`" in row for kind in rules_of(problem).certificates), problem.name
