"""The commands solve, check, problems and claims, and every exit code."""

import json
from dataclasses import replace

import pytest

from schedproof import Instance, Job, check, solve, to_json
from schedproof.loading import module_names
from schedproof.model.problems.registry import all_problems

TWO = "2\n0 2 0\n1 1 1\n"


@pytest.mark.parametrize("name", module_names("schedproof.cli.commands"))
def test_every_command_has_an_example_and_json(cli, name):
    result = cli(name, "--help")
    assert result.code == 0
    assert f"Example: schedproof {name}" in result.out
    assert "--json" in result.out


def test_solve_tells_a_person_the_verdict_the_reason_and_the_schedule(cli):
    result = cli("solve", "-", "--cross-check", stdin=TWO)
    assert result.code == 0
    for part in ("Optimal: makespan 4", "no schedule beats 4, because", "start", "methods agree"):
        assert part in result.out


@pytest.mark.parametrize("method", ["fast", "reference", "oracle"])
def test_solve_then_check(cli, save, tmp_path, method):
    instance, out = save("two.dat", TWO), tmp_path / "answer.json"
    options = "--problem", "1|pmtn,rj,qj|Cmax", "--method", method, "--json", "--out", out
    (answer,) = cli("solve", instance, *options).records
    assert (answer["format"], answer["status"], answer["objective"]) == (1, "optimal", 3)
    assert answer == json.loads(out.read_text())
    assert cli("check", instance, out, "--json").records[0]["valid"] is True
    wrong = cli("check", instance, save("wrong.json", answer | {"objective": 2}), "--json")
    assert (wrong.code, wrong.records[0]["valid"]) == (1, False)


def test_a_batch_is_answered_in_order_and_infeasible_is_an_answer(cli):
    lines = [{"problem": "deadlines", "jobs": [{"duration": 2, "deadline": d}]} for d in (2, 1)]
    result = cli("solve", "-", "--json", stdin="\n".join(map(json.dumps, lines)))
    assert (result.code, [line["status"] for line in result.records]) == (
        0,
        ["optimal", "infeasible"],
    )


def test_a_long_schedule_is_shortened(cli):
    result = cli("solve", "-", stdin="0 1 0\n" * 100)
    assert "80 of 100 pieces are not shown" in result.out
    assert len(result.out.splitlines()) < 45


def test_the_time_limit_gives_a_schedule_and_a_certified_bound(cli, save, endless_instance):
    instance = save("hard.json", to_json(endless_instance))
    result = cli("solve", instance, "--time-limit", 0.1, "--json")
    (answer,) = result.records
    assert (result.code, answer["status"]) == (3, "feasible")
    assert answer["lower_bound"] < answer["objective"]
    assert cli("check", instance, save("answer.json", answer)).code == 0
    inflated = answer | {"lower_bound": answer["lower_bound"] + 1}
    assert cli("check", instance, save("inflated.json", inflated)).code == 1
    bare = {"status": "optimal", "schedule": delayed_pieces(answer)}
    assert cli("check", instance, save("bare.json", bare), "--time-limit", 0).code == 1


def delayed_pieces(answer):
    late = 10**15
    return [{**p, "start": p["start"] + late, "end": p["end"] + late} for p in answer["schedule"]]


def test_no_time_and_no_schedule_is_unknown():
    instance = Instance("rpq-deadlines", [Job("a", 2), Job("b", 1, release=1, deadline=2)])
    answer = solve(instance, time_limit=0)
    assert (answer.status, answer.schedule, answer.lower_bound) == ("unknown", None, 3)
    assert check(instance, answer)
    assert solve(instance, method="reference", time_limit=0).status == "unknown"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.json"], "absent.json: cannot be read"),
        (["solve", "-", "--problem", "flowshop"], "unknown problem 'flowshop'"),
        (["solve", "-", "--problem", "deadlines"], "line 3: job '2', release"),
        (["solve", "-", "--method", "guess"], "--method"),
        (["solve", "-", "--out", "absent/answer.json"], "cannot be written"),
        (["check", "-", "-"], "only one"),
    ],
)
def test_bad_input_exits_with_2(cli, arguments, message):
    result = cli(*arguments, stdin=TWO)
    assert (result.code, result.out) == (2, "")
    assert message in result.err


def test_an_output_never_replaces_its_input(cli, save):
    path = save("two.dat", TWO)
    assert cli("solve", path, "--out", path).code == 2
    assert path.read_text() == TWO


def test_our_own_fault_exits_with_4(cli, plant):
    right = solve(Instance("rpq", [Job(1, 2), Job(2, 1, release=1, tail=1)]))
    plant(right.problem, "fast", lambda *_: replace(right, objective=3))
    result = cli("solve", "-", stdin=TWO)
    assert (result.code, result.out) == (4, "")


def test_problems_lists_the_catalog(cli):
    (listed,) = cli("problems", "--json").records
    assert [entry["name"] for entry in listed] == [problem.name for problem in all_problems()]
    assert "1|rj,qj|Cmax" in cli("problems").out


def test_claims_give_a_counterexample_exactly_when_refuted(cli):
    (claims,) = cli("claims", "--json").records
    assert {"refuted", "tested"} <= {claim["status"] for claim in claims}
    for claim in claims:
        assert (claim["status"] == "refuted") == (claim["counterexample"] is not None)


def test_claims_open_with_counts_and_follow_each_paper(cli):
    from schedproof.claims.ledger import all_claims
    from schedproof.claims.overview import position

    lines, (records,) = cli("claims").out.splitlines(), cli("claims", "--json").records
    statuses = lines[0].split()[1:-1]
    counts = [sum(record["status"] == status for record in records) for status in statuses]
    assert lines[6].split() == ["All", *map(str, counts), str(len(records))]
    names = [line.split()[1] for line in lines if line.split(" ")[0] in statuses]
    assert sorted(names) == sorted(record["id"] for record in records)
    ordered = [f"carlier-pinson/{name}" for name in ("section-1", "theorem-3-time", "section-5")]
    assert [name for name in names if name in ordered] == ordered
    assert [claim.id for claim in all_claims() if position(claim) is None] == []


def test_a_claim_is_shown_in_full_by_name(cli):
    (claims,) = cli("claims", "sourd", "--json").records
    assert {claim["paper"] for claim in claims} == {"Sourd 2006"}
    refuted = next(claim for claim in claims if claim["repair"])
    shown = cli("claims", refuted["id"]).out
    assert refuted["statement"] in shown
    assert f"Repaired: {refuted['repair']}" in shown
    unknown = cli("claims", "lemma-8")
    assert unknown.code == 2
    assert "did you mean sourd/lemma-8?" in unknown.err


def test_claims_run(cli, monkeypatch):
    from schedproof.claims import ledger

    claim = next(claim for claim in ledger.all_claims() if claim.id == "sourd-nuijten/lawler")
    monkeypatch.setattr(ledger, "all_claims", lambda: [claim])
    assert cli("claims", "--run", "--examples", 5).code == 0
    monkeypatch.setattr(ledger, "all_claims", lambda: [replace(claim, holds=lambda case: False)])
    assert cli("claims", "--run").code == 1
