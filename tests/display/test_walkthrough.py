"""Every kind of certificate is told, and the arithmetic that is told can be redone."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

from schedproof import Instance, Job, solve, to_json
from schedproof.checker.shops.reasons import relaxed_names
from schedproof.display.walkthrough.telling import bare_steps, walkthrough
from schedproof.fast.shops.solving import solve_by_learning
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.operations import operations_of, relaxation
from schedproof.model.problems.registry import FAMILIES, find_problem
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

FILES = sorted((Path(__file__).parents[1] / "released").glob("format-*.jsonl"))
SAVED = [json.loads(line) for file in FILES for line in file.read_text().splitlines()]
NUMBER = r"(-?[\d/.]*\d)"


def found(pattern, words):
    """Return the numbers that stand for each # of the pattern, wherever it fits."""
    matches = re.finditer(pattern.replace("#", NUMBER), words)
    return [tuple(map(Fraction, match.groups())) for match in matches]


def redo(words):
    """Redo the arithmetic of a walkthrough, and count the steps that had some."""
    sums = re.findall(r"\(([\d/. +]+) = ([\d/.]+)\)", words)
    assert all(sum(map(Fraction, terms.split(" + "))) == Fraction(total) for terms, total in sums)
    crowded = found(r"#\) must lie in \[#, #\], which is only # long", words)
    assert all(work > end - start == width for work, start, end, width in crowded)
    pushed = found(
        r"\(#\) precedes [^,]*? and [^,]* starts at # or later, so [^,]*?starts at #", words
    )
    delayed = "by a delay" in words
    assert delayed or all(duration + start == later for duration, start, later in pushed)
    left = found(r"room for #, and must hold [^()]*\((?:[^()]* = )?#\)\. That leaves #", words)
    assert all(room - work == rest for room, work, rest in left)
    full = found(r"room for #, and must hold [^()]*\((?:[^()]* = )?#\): a contradiction", words)
    assert all(work > room for room, work in full)
    clashes = found(r"starts at # or later\. But [^,.]*(?:\.\d+)? starts by #: a contra", words)
    assert all(earliest > latest for earliest, latest in clashes)
    return len(crowded) + len(pushed) + len(left) + len(full) + len(clashes)


@pytest.mark.parametrize("saved", SAVED, ids=lambda saved: saved["name"])
def test_check_walks_through_every_saved_kind(cli, save, saved):
    subject = save("subject", saved.get("instance") or saved["shop"])
    result = cli("check", subject, save("result.json", saved["result"]), "--steps", 1000)
    assert result.code in (0, 3)
    if saved["result"].get("certificate") or saved["result"].get("certificates"):
        assert "  In sum, " in result.out
        one_line = re.search(r"Certificate: (trivial|lone-job|excess-demand)\.", result.out)
        assert one_line or "   1. " in result.out
        redo(result.out)


@pytest.mark.parametrize(
    "name",
    [
        "job-shop",
        "flexible-job-shop",
        "project",
        "permutation-flow-shop",
        "O||sum wjCj",
        "P||sum wjTj",
    ],
)
def test_nogoods_are_told_to_their_contradiction(name):
    redone = 0
    for seed in range(8):
        instance = draw_instance(
            SeededDice(seed), find_problem(name), Shape(min_jobs=3, max_jobs=4)
        )
        certificate = solve_by_learning(instance, Clock()).certificate
        if certificate.kind == "nogoods":
            lines = list(walkthrough(instance, certificate, "done", 10**6))
            assert lines[-2].endswith("a contradiction.")
            redone += redo("\n".join(lines))
    assert redone


def test_a_short_proof_stands_under_its_verdict(cli, root):
    lines = cli("solve", root / "examples" / "workshop.rpq").out.splitlines()
    assert lines[3].startswith(
        "  Suppose that the makespan is below 60. The windows are then job 1"
    )
    assert lines[6] == (
        "   3. Jobs 5, 9, 10 (8 + 7 + 4 = 19) must lie in [38, 56], which is only 18 long: "
        "a contradiction."
    )


def test_the_example_of_nogoods_in_halves():
    jobs = [Job("a", operations=[(0, 1)]), Job("b", operations=[(0, Fraction(3, 2))])]
    arcs = [["before", "a.1", "b.1"], ["cost", "b.1"], ["after", "a.1", "b.1"], ["cost", "a.1"]]
    certificate = Certificate(
        kind="nogoods",
        bound="5/2",
        variables=arcs[:1],
        literals=[0, 1],
        arcs=arcs,
        resources=[],
        rules=[],
        lemmas=[[0], []],
        hints=[[0, 2], [4, 6]],
    )
    words = "\n".join(bare_steps(Instance("job-shop", jobs), certificate)).replace("2.5", "5/2")
    assert "Suppose that a.1 is before b.1." in words
    assert "a.1 (1) precedes b.1 and a.1 starts at 0 or later, so b.1 starts at 1 or later" in words
    assert "So from here on a.1 is not before b.1." in words
    assert words.count("the makespan is at least 5/2. But the makespan is at most 2") == 2


def test_a_project_names_its_critical_path():
    jobs = [Job("start", 0), Job("dig", 3), Job("wire", 1), Job("pour", 2)]
    arcs = [("start", "dig"), ("start", "wire"), ("dig", "pour")]
    instance = Instance("project", jobs, arcs, capacities=[1])
    assert list(bare_steps(instance, solve(instance).certificate))[-2:] == [
        "   2. dig starts at 0 or later, and takes 3.",
        "   3. pour starts at 3 or later, and takes 2.",
    ]


def test_a_bottleneck_has_the_instances_own_number(cli, save):
    routes = [[(3, 2), (5, 4)], [(3, 1), (5, 6)], [(1, 1), (5, 3)]]
    shop = Instance("job-shop", [Job(k, operations=route) for k, route in enumerate(routes)])
    out = cli("solve", save("shop.json", to_json(shop))).out
    assert "no schedule beats 14, because on machine 5 alone, " in out
    assert "Count the work on machine 5 that cannot run before 1." in out


@pytest.mark.parametrize("problem", FAMILIES["shops"], ids=lambda problem: problem.name)
def test_each_relaxed_resource_has_a_name(problem):
    for seed in range(10):
        instance = draw_instance(SeededDice(seed), problem, Shape(min_jobs=1))
        operations = operations_of(instance)
        assert len(relaxed_names(instance, operations)) == len(relaxation(operations).resources)


def test_a_walkthrough_stops_at_the_stated_length(cli, root):
    out = cli("solve", root / "examples" / "press-shop.txt", "--steps", 2).out
    assert re.findall(r"^ +(\d+)\. ", out, re.MULTILINE) == ["1", "2"]
    assert "Up to 2 steps" in out
    assert "went on past step 2" in out


def test_only_a_valid_certificate_is_walked_through(cli, root, save):
    instance = root / "examples" / "workshop.rpq"
    (answer,) = cli("solve", instance, "--json").records
    told = cli("check", instance, save("right.json", answer), "--explain", "--json")
    assert told.records[0]["valid"]
    assert "   3. " in told.err
    del answer["certificate"]["steps"][0]
    forged = cli("check", instance, save("forged.json", answer), "--explain")
    assert forged.code == 1
    assert "Suppose" not in forged.out
    del answer["certificate"]
    assert "no certificate" in cli("check", instance, save("bare.json", answer), "--explain").out
