"""`bound`, `tighten` and `check` on instances, job shops and projects."""

import csv
import json
import pickle
from fractions import Fraction

import pytest

from schedproof import (
    INFINITY,
    Bounds,
    InputError,
    Instance,
    Job,
    Shop,
    UndecidedError,
    bound,
    check,
    jpps,
    read,
    read_results,
    read_shop,
    tighten,
)

FIGURE_4 = {
    "problem": "P|rj,qj|Cmax",
    "machines": 2,
    "jobs": [
        {"id": number, "release": release, "duration": duration, "tail": tail}
        for number, (release, duration, tail) in enumerate(
            [*[(0, 1, 3)] * 3, (0, 3, 0), *[(3, 1, 0)] * 4]
        )
    ],
}
PATTERSON = "5 3\n3 1 9\n0 0 0 0 2 2 3\n2 2 0 1 1 4\n3 2 1 1 1 4\n1 0 0 0 1 5\n0 0 0 0 0\n"
PSPLIB = """\
************
jobs (incl. supersource/sink ):  4
************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      2      0        3        1        3
************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
------------
  1      1     0       0    0
  2      1     2       2    0
  3      1     3       2    0
  4      1     0       0    0
************
RESOURCEAVAILABILITIES:
  R 1  N 1
    3    7
************
"""
JOB_SHOP = "2 2\n0 3 1 2\n0 2 1 4\n"


@pytest.mark.parametrize(
    ("content", "best", "bounds"),
    [
        (FIGURE_4, 6, {"jpps": 5, "preemptive": "16/3", "destructive": 6}),
        (JOB_SHOP, 8, {"preemptive": 8, "one_machine": 8, "destructive": 8}),
        ("2 2\n1 3 2 2\n1 2 2 4\n", 8, {"preemptive": 8, "one_machine": 8, "destructive": 8}),
        (PATTERSON, 6, {"critical_path": 4, "jpps": "13/3", "k_machine": 6, "destructive": 6}),
        (PSPLIB, 5, {"critical_path": 3, "jpps": "10/3", "k_machine": 5, "destructive": 5}),
        (PSPLIB.replace("    3    7", "    1    7"), "inf", {"demand": "inf"}),
        ("2 3\n0 2 0\n1 1 1\n", 4, {"jpps": 3, "preemptive": 3, "destructive": 4}),
    ],
)
def test_a_bound_is_saved_checked_and_cannot_be_raised(cli, save, content, best, bounds):
    file = save("input", content)
    (record,) = cli("bound", file, "--json").records
    assert (record["format"], record["bound"], record["bounds"]) == (1, best, bounds)
    assert cli("check", file, save("bound.json", record)).code == 0
    assert "Verified by the checker" in cli("bound", file).out
    for name in bounds if best != "inf" else ():
        raised = {**record, "bounds": {**bounds, name: best + 1}}
        result = cli("check", file, save("raised.json", raised))
        assert result.code == 1
        assert name in result.out


def test_a_bare_bound_is_compared_with_what_we_can_prove(cli, save):
    def code(content, value):
        return cli("check", save("input", content), save("bare.json", {"bound": value})).code

    assert [code(FIGURE_4, value) for value in (6, "13/2")] == [0, 1]
    assert [code(JOB_SHOP, value) for value in (8, 9, 12)] == [0, 1, 1]


def test_tighten_is_saved_checked_and_cannot_be_raised(cli, save, root):
    file = root / "examples" / "crew.json"
    (record,) = cli("tighten", file, "--json").records
    assert (record["status"], record["upper_bound"]) == ("tightened", 11)
    assert record["jobs"][1] == {"id": "pour", "release": 3, "tail": 4}
    assert "1 -> 3" in cli("tighten", file).out
    assert check(read(file), *read_results(save("saved.json", record)))
    assert cli("check", file, save("saved.json", record), "--upper-bound", 30).code == 1
    bare = {"status": "tightened", "jobs": record["jobs"]}
    assert cli("check", file, save("bare.json", bare)).code == 0
    record["jobs"][1]["release"] += 1
    assert cli("check", file, save("raised.json", record)).code == 1
    assert "starts at 3" in cli("check", file, save("bare.json", bare)).out


@pytest.mark.parametrize("options", [("--upper-bound", "10.5"), ("--machines", 3)])
def test_too_low_an_upper_bound_or_capacity_is_infeasible(cli, save, root, options):
    file = root / "examples" / "crew.json"
    result = cli("tighten", file, *options, "--json")
    assert (result.code, result.records[0]["status"]) == (0, "infeasible")
    assert cli("check", file, save("saved.json", result.out), *options).code == 0


def test_a_batch_is_answered_in_order(cli):
    lines = "\n".join(json.dumps({**FIGURE_4, "machines": count}) for count in (1, 2, 8))
    assert [row["bound"] for row in cli("bound", "-", "--json", stdin=lines).records] == [10, 6, 4]
    rows = cli("tighten", "-", "--upper-bound", 6, "--json", stdin=lines).records
    assert [row["status"] for row in rows] == ["infeasible", "tightened", "tightened"]


@pytest.mark.parametrize(
    ("command", "content", "message"),
    [
        ("tighten", PSPLIB, "and this is project"),
        ("tighten", FIGURE_4, "--upper-bound"),
        ("tighten", {**FIGURE_4, "problem": "identical-preemptive"}, "tighten is for rpq"),
        ("bound", JOB_SHOP[:-8], "line 1: promises 2 jobs, but 1 follow"),
        ("bound", JOB_SHOP[:-3], "line 3: expected 2 pairs"),
        ("bound", JOB_SHOP.replace("0 3 1 2", "0 3 1"), "line 2: expected 2 pairs"),
        ("bound", JOB_SHOP.replace("1 4", "2 4"), "line 3: the 2 machines"),
        ("bound", JOB_SHOP.replace("1 4", "1 -4"), "line 3, duration: must not be negative"),
        ("bound", JOB_SHOP.replace("1 4", "x 4"), "line 3: expected a whole number"),
        ("bound", PATTERSON[:-6], "ends in activity 5 of 5"),
        ("bound", PATTERSON + "7\n", "line 8: follows the last"),
        ("bound", PATTERSON.replace("1 5\n", "1 6\n"), "line 6: the successor 6"),
        ("bound", PATTERSON.replace("1 5\n", "1 2\n"), "cycle"),
        (
            "bound",
            PSPLIB.replace("2        1", "2        3"),
            "line 11: activity 2 has 3 modes, and multi-mode",
        ),
        ("bound", PSPLIB.replace("2   3", "2"), "line 10: expected activity 1"),
        ("bound", PSPLIB.replace("3       2    0", "3       2"), "line 20: expected activity 3"),
        ("bound", PSPLIB.replace("3       2    0", "3       2    1"), "line 20: nonrenewable"),
        ("bound", PSPLIB.replace("2      0        3", "2      4        3"), "release date"),
        ("bound", PSPLIB[:-16], "cut short"),
    ],
)
def test_bad_input_is_named(cli, save, command, content, message):
    result = cli(command, save("input", content))
    assert (result.code, result.out) == (2, "")
    assert message in result.err


@pytest.mark.parametrize("content", [JOB_SHOP, PATTERSON, PSPLIB])
def test_a_shop_reads_the_same_from_windows(save, content):
    windows = (
        content.replace("\n", " \r\n\r\n")
        .replace("  ", "\t")
        .replace("2 2", "2\xa02")
        .encode("utf-16")
    )
    assert read_shop(save("windows", windows)) == read_shop(save("plain", content))


def test_no_bound_in_time_is_undecided(cli, root, monkeypatch):
    def too_slow(*_):
        raise UndecidedError("the time limit passed")

    monkeypatch.setattr("schedproof.catalog.bounding.pseudo_preemptive", too_slow)
    result = cli("bound", root / "examples" / "crew.json", "--time-limit", 0)
    assert (result.code, "before any bound was checked" in result.err) == (3, True)


def test_the_python_interface():
    shop = Shop.job_shop([[(0, "1/2"), (1, 2)], [(0, 2), (1, 4)]])
    found = bound(shop)
    assert found.bound == found.bounds["one_machine"] == Fraction(13, 2)
    assert check(shop, pickle.loads(pickle.dumps(found)))
    assert check(Instance("rpq", []), found).rule == "problem"
    assert bound(Instance("cumulative", [])).bound == 0
    assert bound(Instance("cumulative", [Job("a", 1, tail="-inf")])).bound == -INFINITY
    with pytest.raises(UndecidedError):
        tighten(Instance("rpq", [Job("a", 1)]), 3, time_limit=0)
    for call in (
        lambda: bound("ft06"),
        lambda: tighten(shop, 9),
        lambda: tighten(Instance("rpq", []), "inf"),
        lambda: jpps(Instance("cumulative", [Job("a", 1, demand=2)])),
        lambda: jpps(Instance("rpq", [Job("a", 1, tail="-inf")])),
        lambda: Bounds(3, [1]),
        lambda: Shop.job_shop([[(0, -1)]]),
        lambda: Shop.project({"a": 1}, {"a": [1, 1]}, [2]),
        lambda: Shop.project({"a": 1}, {"b": [1]}, [2]),
    ):
        with pytest.raises(InputError):
            call()


@pytest.mark.parametrize(
    ("folder", "count", "makespan", "published"),
    [
        ("jobshop", 82, "upper", {"preemptive": "published_preemptive"}),
        ("psplib-j30", 96, "optimum", {"critical_path": "critical_path"}),
        ("cumulative", 95, "computed_upper", {}),
    ],
)
@pytest.mark.slow
def test_the_public_shops(data, folder, count, makespan, published):
    rows = list(csv.DictReader((data / folder / "expected.csv").read_text().splitlines()))
    assert len(rows) == count
    for row in rows:
        found = bound(read_shop(data / folder / row["file"]))
        assert found.bound == max(found.bounds.values()) <= int(row[makespan]), row
        assert all(found.bounds[name] == int(row[column]) for name, column in published.items()), (
            row
        )
