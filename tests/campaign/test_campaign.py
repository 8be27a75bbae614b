"""`schedproof campaign`, on local processes and on a Dask cluster on the loopback address."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import replace
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

from schedproof import Answer, read
from schedproof.campaign import differences, running, units, workers
from schedproof.campaign.cluster import ClusterPool
from schedproof.campaign.junit import junit_xml
from schedproof.campaign.tally import Tally
from schedproof.campaign.units import Result, Unit, plan, run_unit, targets_for
from schedproof.catalog.parts import parts_of
from schedproof.claims.ledger import all_claims
from schedproof.claims.record import Claim
from schedproof.model.clock import Clock
from schedproof.model.problems.registry import all_problems, all_problems_and_pairs, find_problem

CLAIM = "sourd-nuijten/section-1.1"


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


class InlinePool:
    """Runs units in this process, where a test can plant a fault."""

    def __init__(self, workers=1):
        self.results = []

    def capacity(self):
        return 1

    def submit(self, unit, seconds, share):
        self.results.append(run_unit(unit, seconds, share))

    def collect(self, seconds):
        return [self.results.pop()] if self.results else []

    def close(self):
        pass


@pytest.fixture
def inline(monkeypatch):
    monkeypatch.setattr(workers, "LocalPool", InlinePool)


def plant_reference(plant, change):
    right = parts_of(find_problem("preemptive-rpq")).reference()
    wrong = lambda instance, clock: change(instance, right(instance, clock))  # noqa: E731
    plant("preemptive-rpq", "reference", wrong)


def wait_until(condition):
    end = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return found


def test_the_plan_reaches_every_problem_and_claim_with_distinct_seeds():
    targets = targets_for([])
    assert len(targets) == len(all_problems_and_pairs()) + len(all_claims())
    planned = list(islice(plan(targets, 3, set()), 2 * len(targets)))
    assert {unit.target for unit in planned[: len(targets)]} == set(targets)
    assert len({unit.seed for unit in planned}) == len(planned)
    assert planned[:9] == list(islice(plan(targets, 3, set()), 9))
    assert not set(planned) & set(islice(plan(targets, 4, set()), 99))


def test_targets_are_chosen_by_problem_paper_or_claim():
    chosen = targets_for(["1|rj,qj|Cmax"])
    assert (chosen[0], "deadlines" in chosen, 1 < len(chosen) < len(all_claims())) == ("rpq", 0, 1)
    assert targets_for([CLAIM, CLAIM]) == [CLAIM]
    assert CLAIM in targets_for(["sourd-nuijten"])


def test_a_campaign_names_what_it_left_out_or_only_interpreted():
    tally = Tally(0, ["rpq", "delays", "deadlines", CLAIM], None)
    for target, interpreted in (("rpq", True), ("delays", True), ("delays", False)):
        tally.add(Unit(target, "1"), Result("", 1, 1, interpreted=interpreted))
    missed, early = tally.remarks()
    assert missed.startswith("2 of the 4 problems and claims were not reached")
    assert missed.endswith(f": deadlines, {CLAIM}.")
    assert "only the interpreted code was tested: rpq. " in early
    assert tally.to_json()["not_reached"] == ["deadlines", CLAIM]


@pytest.mark.slow
def test_a_worker_never_waits_for_the_compiler(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    requested, crew = [], workers.Crew()
    monkeypatch.setattr(workers.COMPILER, "request", lambda kernels: not requested.extend(kernels))
    results = [crew.run("linear-position@1")]
    assert not requested
    results.append(crew.run("linear-position@2"))
    assert [(result.interpreted, result.examples > 0) for result in results] == [(True, True)] * 2
    assert requested
    assert not list(tmp_path.rglob("*.entry"))
    monkeypatch.setattr(workers, "is_compiled", lambda problem: True)
    assert not crew.run("linear-position@3").interpreted
    assert list(tmp_path.rglob("*.entry"))
    crew.close()


@pytest.mark.parametrize(
    ("seconds", "stuck", "until", "units", "undecided", "ended"),
    [
        pytest.param(1, 2, 1.2, 2, 0, 1.35, id="reports in the overtime"),
        pytest.param(1, 2, 99, 1, 0, 1.6, id="dropped"),
        pytest.param(15, 2, 99, 2, 1, 15.8, id="may be hanging"),
        pytest.param(1, 1, 3, 1, 0, 3.2, id="the only one"),
        pytest.param(1, 1, 99, 1, 1, 10.2, id="the only one hangs"),
    ],
)
def test_a_unit_at_the_limit(counted_time, seconds, stuck, until, units, undecided, ended):
    class Sticking(InlinePool):
        submitted = 0

        def submit(self, unit, left, share):
            assert left == pytest.approx(seconds - counted_time.now, abs=0.01)
            self.submitted += 1
            self.results.append(Result(str(unit), 1, 1))

        def collect(self, seconds):
            counted_time.now += seconds
            is_stuck = self.submitted == stuck and counted_time.now < until
            return [] if is_stuck else super().collect(seconds)

    tally = Tally(0, [CLAIM], None)
    running.run_campaign(Sticking(), tally, Clock(seconds), None)
    assert (tally.units, len(tally.undecided)) == (units, undecided)
    assert ended - 0.3 < counted_time.now < ended


@pytest.mark.parametrize("target", [CLAIM, "preemptive-rpq"])
def test_a_unit_with_no_time_left_runs_one_case(target):
    for result in (run_unit(Unit(target, "1"), *limits) for limits in ((0, 9), (9, 0))):
        assert (result.examples, result.failure, result.undecided) == (1, None, None)


def test_a_worker_is_told_when_to_stop():
    crew = workers.Crew()
    assert [crew.run(f"{CLAIM}@1", seconds).examples for seconds in (0, None)] == [1, 25]
    crew.close()


def test_a_failure_outlasts_the_limit_unshrunk(plant, monkeypatch, counted_time):
    plant_reference(plant, lambda case, right: Answer("infeasible"))
    hurried, whole = (run_unit(Unit("preemptive-rpq", "1"), seconds) for seconds in (0, None))
    assert all("disagree" in result.failure for result in (hurried, whole))
    assert hurried.case["jobs"] != whole.case["jobs"] == [{"id": "1", "duration": 0}]

    def holds(number):
        counted_time.now += 10 * (number >= 7)
        return number < 7

    false = Claim("a/b", "", "", "", holds, lambda dice: dice.integer(0, 99))
    monkeypatch.setattr(units, "all_claims", lambda: [false])
    assert run_unit(Unit("a/b", "1"), 5).case > run_unit(Unit("a/b", "1")).case == 7
    assert run_unit(Unit("a/b", "1"), None, 5).case == 7


def test_slow_units_leave_time_for_every_target(counted_time):
    class Slow(InlinePool):
        def submit(self, unit, left, share):
            counted_time.now += min(1, share or 1)
            self.results.append(Result(str(unit), 1, 1))

    tally = Tally(0, targets_for([])[-60:], None)
    running.run_campaign(Slow(), tally, Clock(40), None)
    assert not tally.not_reached()


@pytest.mark.slow
def test_two_local_workers(cli):
    before = set(psutil.Process().children())
    options = "--units", 6, "--seed", 1, "--workers", 2, "--junit", "out.xml", "--json"
    result = cli("campaign", CLAIM, "sourd-nuijten", *options)
    (report,) = result.records
    assert (result.code, report["failures"], report["units"], report["seed"]) == (0, [], 6, 1)
    assert report["examples"] == sum(count["examples"] for count in report["claims"].values()) > 6
    suites = ElementTree.parse("out.xml").getroot()
    assert int(suites.get("tests")) - int(suites.get("skipped")) == 6
    assert set(psutil.Process().children()) <= before


def test_a_unit_draws_the_same_cases_whatever_was_imported(save):
    save("literals.py", f"NUMBERS = {list(range(1000, 900_000, 997))}")
    program = (
        "from schedproof.testing.properties import sample\n"
        "draw = lambda: sample(lambda dice: [dice.integer(0, 10**6) for _ in range(40)], 30, 1)\n"
        "before = draw()\nimport literals\nassert len(before) == 30 and draw() == before"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_fault_is_shrunk_saved_and_replayed(cli, inline, plant):
    plant_reference(plant, lambda case, right: Answer("infeasible") if len(case) > 2 else right)
    result = cli("campaign", "preemptive-rpq", "--units", 3, "--junit", "out.xml", "--json")
    (failure,) = [row for row in result.records[0]["failures"] if row["kind"] == "problem"]
    assert (result.code, "disagree" in failure["reason"]) == (4, True)
    assert result.records[0]["problems"]["preemptive-rpq"]["units"] == 1
    assert len(read(failure["file"])) == 3
    assert failure["replay"] in ElementTree.parse("out.xml").find(".//failure").text
    replay = shlex.split(failure["replay"])[1:]
    assert cli(*replay, "--json").records[0]["failures"] == [failure]
    assert "FAILED preemptive-rpq" in cli(*replay).out


def test_a_method_that_gives_up_is_undecided(cli, plant):
    plant_reference(plant, lambda case, right: Answer("unknown"))
    result = cli("campaign", "--replay", "preemptive-rpq@1", "--junit", "out.xml")
    assert (result.code, "Undecided preemptive-rpq@1" in result.out) == (3, True)
    assert ElementTree.parse("out.xml").getroot().get("errors") == "1"


def test_a_false_claim_fails_and_ends_its_campaign(cli, inline, monkeypatch):
    false = Claim("a/b", "", "", "", lambda number: number < 7, lambda dice: dice.integer(0, 99))
    monkeypatch.setattr(units, "all_claims", lambda: [false])
    result = cli("campaign", "a/b", "--time", 600, "--json")
    assert (result.code, result.records[0]["failures"][0]["counterexample"]) == (1, 7)


def test_no_time_is_no_pass(cli):
    assert cli("campaign", "--time", 0).code == 3


@pytest.mark.parametrize("problem", all_problems(), ids=lambda entry: entry.name)
def test_every_problem_has_cases_for_its_units(problem):
    cases = [instance for instance, _ in differences._cases(problem, "1")]
    assert {instance.problem for instance in cases} == {problem.name}
    assert len(set(cases)) > 12


def test_junit_keeps_names_as_text():
    tally, words = Tally(0, ["rpq"], None), "job '<b>&]]>\x00\x1b\ud800' overlaps"
    tally.add(Unit("rpq", "1"), Result("rpq@1", 1, 1, failure=words, case={"id": words}))
    failure = ElementTree.fromstring(junit_xml(tally).encode()).find(".//failure")
    assert failure.get("message") == "job '<b>&]]>\\x00\\x1b\\ud800' overlaps"


@pytest.mark.parametrize("deaths", [1, 2])
def test_a_local_worker_that_dies(monkeypatch, deaths):
    reply = json.dumps({"unit": "rpq@1", "examples": 5})
    script = (
        f"read unit; echo >> runs; [ $(wc -l < runs) -gt {deaths} ] || kill -9 $$; echo '{reply}'"
    )
    monkeypatch.setattr(workers, "python_command", lambda *_: ["sh", "-c", script])
    crew = workers.Crew()
    result = crew.run("rpq@1")
    crew.close()
    assert (result.examples, result.restarts) == (5 if deaths == 1 else 0, deaths)
    assert ("SIGKILL" in (result.failure or "")) == (deaths == 2)


def test_ctrl_c_keeps_what_was_found(cli, inline, monkeypatch):
    results = iter([Result("", 3, 3, failure="planted", case=[1])])

    def submit(pool, unit, *limits):
        if (result := next(results, None)) is None:
            os.kill(os.getpid(), signal.SIGINT)
        pool.results.append(replace(result, unit=str(unit)))

    monkeypatch.setattr(InlinePool, "submit", submit)
    (report,) = cli("campaign", "--junit", "out.xml", "--json").records
    assert (report["examples"], "interrupted" in report["notes"][0]) == (3, True)
    assert Path(report["failures"][0]["file"]).read_text() == "[1]\n"
    assert ElementTree.parse("out.xml").getroot().get("failures") == "1"


def test_ctrl_c_stops_the_workers():
    command = [sys.executable, "-m", "schedproof", "campaign", CLAIM, "--time", "600", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        (worker,) = wait_until(psutil.Process(process.pid).children)
        process.send_signal(signal.SIGINT)
        out, errors = process.communicate()
    assert (process.returncode, errors, json.loads(out)["failures"]) == (130, b"", [])
    assert not worker.is_running()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rpg", "did you mean"),
        ("--replay rpq", "not a unit"),
        ("--replay rpq@1 --time 3", "--replay"),
        ("--workers 2 --scheduler 127.0.0.1:1", "leave out --workers"),
        ("--scheduler bogus://127.0.0.1:1", "expected an address"),
        ("--scheduler 127.0.0.1", "expected an address"),
        ("--junit absent/out.xml", "cannot be written"),
    ],
)
def test_bad_usage(cli, arguments, message):
    result = cli("campaign", *arguments.split())
    assert (result.code, message in result.err) == (2, True)


@pytest.fixture
def cluster(tmp_path):
    """Yield the address of a real scheduler, its process, and the processes of two workers."""
    pytest.importorskip("distributed")
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *local]
            process = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        file = tmp_path / "scheduler.json"
        scheduler = start("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        assert address.startswith("tcp://127.0.0.1:")
        options = "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path
        yield (
            address,
            scheduler,
            [start("worker", address, "--name", name, *options) for name in ("victim", "other")],
        )


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_loses_no_unit(cli, cluster):
    address, scheduler, (victim, _) = cluster
    pool, tally, added = ClusterPool(address), Tally(5, [CLAIM], None), []
    wait_until(lambda: pool.capacity() == 3)

    def add(unit, result):
        added.append((unit, replace(result, seconds=0, restarts=0)))

    def sabotage(_):
        """Frozen first, the victim is certain to die with a unit that it has not finished."""
        if len(added) >= 4 and victim.poll() is None:
            victim.send_signal(signal.SIGSTOP)
            if any(pool._client.processing(["victim"]).values()):
                victim.kill()

    tally.add = add
    running.run_campaign(pool, tally, Clock(), 16, sabotage)
    planned = list(islice(plan([CLAIM], 5, set()), 16))
    assert victim.wait(10) == -signal.SIGKILL
    assert sorted(added) == sorted((unit, replace(run_unit(unit), seconds=0)) for unit in planned)

    result = cli("campaign", CLAIM, "--scheduler", address, "--units", 2, "--json")
    assert (result.code, result.records[0]["units"]) == (0, 2)

    pool, tally = ClusterPool(address), Tally(5, [CLAIM], None)
    running.run_campaign(pool, tally, Clock(600), None, lambda _: tally.units and scheduler.kill())
    assert (tally.examples > 0, "scheduler" in tally.cut_short) == (True, True)
