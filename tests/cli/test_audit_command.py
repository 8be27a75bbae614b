"""`schedproof audit` on real programs: the examples, and ones that misbehave."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import time
from itertools import count
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from schedproof import Answer, check, read, read_answer
from schedproof.testing.auditing import examiner, processes

PYTHON = sys.executable, "-SE", "-c"
# With one job, the optimum is the sum of its three numbers.
ONE_JOB = "rpq", "--io", "rpq", "--max-jobs", 1, "--examples", 4
SUM = "import sys; total = sum(map(int, sys.stdin.read().split()[1:])); "


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SCHEDPROOF_ENGINE", "interpreted")


@pytest.fixture(scope="module")
def schrage(root, tmp_path_factory):
    if not shutil.which("g++"):
        pytest.skip("there is no g++")
    program = tmp_path_factory.mktemp("built") / "schrage"
    subprocess.run(["g++", "-o", program, root / "examples/audit/schrage.cpp"], check=True)
    return program


@pytest.fixture
def audit(cli):
    def run(*arguments):
        result = cli("audit", "--json", *arguments)
        assert result.out, result.err
        return result.code, result.records[0]

    return run


def wait_until(condition):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


def is_gone(pid_file):
    try:
        return psutil.Process(int(Path(pid_file).read_text())).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("mode", [("--examples", 60), ("--persistent", "--examples", 400)])
def test_the_cpp_example_follows_jacksons_rule(cli, schrage, mode):
    result = cli("audit", "rpq", "--io", "rpq", "--expect", "jackson", *mode, "--", schrage)
    assert result.code == 0
    for part in (f"passed: no fault in {mode[-1]} cases", "large", "--zero-durations", "no proof"):
        assert part in result.out
    assert not Path(".schedproof").exists()


def test_a_failure_is_explained_saved_reproduced_and_replayed_first(cli, audit, schrage):
    arguments = "rpq", "--io", "rpq", "--", schrage
    code, report = audit("--gantt", "found.svg", *arguments)
    found = report["counterexample"]
    assert (code, report["verdict"], len(found["instance"]["jobs"])) == (1, "wrong_answer", 2)
    assert found["got"]["objective"] == found["expected"]["objective"] + 1
    saved = Path(found["file"])
    answer = read_answer(saved.with_suffix(".answer.json"))
    assert answer.certificate is not None
    assert check(read(saved), answer)
    assert "Theirs" in Path("found.svg").read_text()
    again = cli(*shlex.split(report["reproduce"])[1:])
    assert again.code == 1
    for part in ("wrong_answer: it gives", "with 2 jobs", "Their schedule:", "Ours: optimal"):
        assert part in again.out
    assert audit("--seed", 5, *arguments)[1]["stages"] == {"saved": 1}
    assert "saved" not in audit("--no-save", *arguments)[1]["stages"]


def test_the_python_example(audit, root):
    example = root / "examples/audit/preemptive.py"
    options = "--examples", 150, "--fractions", "--max-value", "2^64"
    code, report = audit("preemptive-rpq", *options, "--python", f"{example}:makespan")
    assert (code, report["verdict"], report["examples"]) == (0, "passed", 150)
    assert report["counterexample"] is None


def test_the_cp_sat_example(audit, root):
    pytest.importorskip("ortools")
    options = "--persistent", "--max-jobs", 12, "--examples", 80, "--timeout", 120
    program = sys.executable, root / "examples/audit/cp_sat.py"
    code, report = audit("rpq-deadlines", *options, "--", *program)
    assert (code, report["examples"]) == (0, 80)


def test_the_cp_sat_job_shop_example(audit, root):
    pytest.importorskip("ortools")
    options = "--persistent", "--max-jobs", 4, "--examples", 60, "--zero-durations"
    program = sys.executable, root / "examples/audit/cp_sat_job_shop.py"
    code, report = audit("job-shop", *options, "--timeout", 120, "--", *program)
    assert (code, report["examples"]) == (0, 60)


@pytest.mark.parametrize("problem", ["J|rj,dj|Cmax", "FJ|rj,dj|Cmax", "PS|prec(lij),rj,dj|Cmax"])
def test_the_pyjobshop_example(audit, root, problem):
    pytest.importorskip("pyjobshop", reason="PyJobShop is not installed")
    function = f"{root / 'examples/audit/pyjobshop_adapter.py'}:answer"
    options = "--max-jobs", 4, "--examples", 60, "--timeout", 120
    code, report = audit(problem, *options, "--python", function)
    assert (code, report["examples"]) == (0, 60)


def test_a_job_shop_program_that_reads_the_usual_layout_and_prints_start_times(audit):
    """One job runs straight through. With two, this program forgets the machines."""
    program = (
        "from itertools import accumulate; "
        "n, m, *rest = map(int, open('shop.txt').read().split()); "
        "ends = [[0, *accumulate(rest[2 * m * j + 1 : 2 * m * (j + 1) : 2])] for j in range(n)]; "
        "print(max(row[-1] for row in ends)); [print(*row[:-1]) for row in ends]"
    )
    rest = "--io", "job-shop", "--file", "shop.txt", "--examples", 12, "--", *PYTHON, program
    assert audit("job-shop", "--max-jobs", 1, *rest)[0] == 0
    code, report = audit("job-shop", "--min-jobs", 2, *rest)
    assert (code, report["verdict"]) == (1, "invalid_schedule")
    jobs = report["counterexample"]["instance"]["jobs"]
    assert [job["operations"] for job in jobs] == [[{"machine": 0, "duration": 1}]] * 2


@pytest.mark.parametrize(
    ("options", "program", "words"),
    [
        ((), SUM + "print(total)", ()),
        ((), SUM + "print(total); print(1); print('chatter', file=sys.stderr)", ()),
        ((), SUM + 'print(\'{"objective": %d, "seconds": 0.1}\' % total)', ()),
        ((), "import sys; sys.stdin = open(sys.argv[1]); " + SUM + "print(total)", ("{}",)),
        (
            (),
            "import sys; sys.stdin = open(sys.argv[1][5:]); " + SUM + "print(total)",
            ("--in={}",),
        ),
        ((), SUM + "assert sys.argv[1:] == ['$HOME; *']; x = {}; print(total)", ("$HOME; *",)),
        (("--pattern", r"Cmax = (\d+)"), SUM + "print('Cmax = 99\\nCmax =', total, 'in 3 ms')", ()),
        (("--tolerance", "1e-6"), SUM + "print(total * (1 + 1e-9))", ()),
    ],
)
def test_ways_to_talk(audit, options, program, words):
    code, report = audit(*ONE_JOB, *options, "--", *PYTHON, program, *words)
    assert (code, report["verdict"], report["examples"]) == (0, "passed", 4)


@pytest.mark.parametrize("mode", [(), ("--persistent",)])
@pytest.mark.parametrize(
    ("program", "verdict", "reason"),
    [
        ("raise ValueError('bad luck')", "crash", "exit status 1"),
        ("import os; os.kill(os.getpid(), 9)", "crash", "signal SIGKILL"),
        ("print('no idea')", "unreadable_output", "found"),
        ("import os; os.write(1, b'\\xff\\x1b[2J\\n')", "unreadable_output", "found"),
        ("print('nan')", "unreadable_output", "'nan'"),
        ("while True: print('y' * 10**6, end='')", "unreadable_output", "16 MB"),
        ("print('infeasible')", "wrong_answer", "says infeasible"),
        ("print(1e-9)", "wrong_answer", "no schedule beats"),
        ("print(1, 7)", "invalid_schedule", "no job '7'"),
    ],
)
def test_verdicts_stay_apart(audit, mode, program, verdict, reason):
    code, report = audit(*ONE_JOB, *mode, "--shrink-time", 0, "--", *PYTHON, program)
    assert (code, report["verdict"]) == (1, verdict)
    assert reason in report["counterexample"]["reason"]


def test_a_report_shows_errors_as_text(cli):
    result = cli("audit", *ONE_JOB, "--", *PYTHON, "raise ValueError('\\x1b[2J[red]')")
    assert "ValueError: \\x1b[2J[red]" in result.out


@pytest.mark.parametrize("mode", [(), ("--persistent",)])
def test_a_hang_is_stopped_with_its_children(audit, mode, monkeypatch):
    def hanging():
        """Time stands still until the program has started its child."""
        return next(hours) if Path("child").exists() else 0

    hours = count(3600, 3600)
    monkeypatch.setattr(processes, "time", SimpleNamespace(monotonic=hanging))
    script = "sleep 300 & echo $! > child.new; mv child.new child; wait"
    code, report = audit(
        *ONE_JOB, *mode, "--timeout", 1, "--shrink-time", 0, "--", "sh", "-c", script
    )
    assert (code, report["verdict"]) == (1, "timeout")
    wait_until(lambda: is_gone("child"))


def test_a_child_left_behind_does_not_hold_up_the_answer(audit):
    script = "read n; read r p q; sleep 300 & echo $! > child; echo $((r + p + q))"
    assert audit(*ONE_JOB, "--", "sh", "-c", script)[1]["verdict"] == "passed"
    wait_until(lambda: is_gone("child"))


def test_input_larger_than_a_pipe_need_not_be_read(audit, save):
    corpus = save("long.rpq", "0 1 0\n" * 1500)
    assert audit("rpq", "--corpus", corpus, "--", "echo", 1500)[1]["verdict"] == "passed"
    counting = "import json; print(len(json.loads(input())['jobs']))"
    assert audit("rpq", "--corpus", corpus, "--", *PYTHON, counting)[1]["verdict"] == "passed"


@pytest.mark.parametrize("name", ["in.txt", "data/in.txt"])
def test_a_fixed_file_in_an_empty_folder(audit, save, name):
    """The program's own path is relative, and the user's file of that name is left alone."""
    os.mkdir("data")
    mine = save(name, "mine")
    script = f"""#!/bin/sh
        test "$(find . -type f)" = ./{name} && test "$1" = {name} && test -f "$2" || exit 9
        touch litter; tail -1 "$1" | {{ read r p q; echo $((r + p + q)); }}"""
    save("solver", script).chmod(0o755)
    for program in (["./solver"], ["sh", "solver"]):
        code, report = audit(*ONE_JOB, "--file", name, "--", *program, name, "{}")
        assert (code, report["examples"]) == (0, 4)
    assert (mine.read_text(), Path("litter").exists()) == ("mine", False)


def test_a_function_reads_a_fixed_file_too(audit, save):
    save("mine.py", "def solver(_):\n    return sum(map(int, open('in').read().split()[1:]))\n")
    assert audit(*ONE_JOB, "--file", "in", "--python", "mine:solver")[0] == 0


def test_a_failure_that_does_not_recur_is_unsteady(audit):
    script = "read n; read r p q; test -e seen && echo $((r + p + q)) || echo 27; touch seen"
    code, report = audit(*ONE_JOB, "--", "sh", "-c", script)
    (finding,) = report["findings"]
    assert (code, report["verdict"], report["examples"]) == (1, "unsteady", 4)
    assert (finding["verdict"], finding["failed"], finding["runs"]) == ("unsteady", 1, 10)


def test_keep_going_lists_each_finding_with_a_command_that_repeats_it(cli, audit):
    script = "read n; test $n = 3 && exit 5; echo infeasible"
    options = "--io", "rpq", "--examples", 30, "--shrink-time", 0.05, "--min-jobs", 2
    code, report = audit("rpq", *options, "--keep-going", "--", "sh", "-c", script)
    findings = report["findings"]
    assert (code, [found["verdict"] for found in findings]) == (1, ["wrong_answer", "crash"])
    assert findings[0].items() > report["counterexample"].items()
    for found, jobs in zip(findings, (2, 3), strict=True):
        again = cli(*shlex.split(found["reproduce"])[1:])
        assert again.out.startswith(found["verdict"])
        assert f"with {jobs} jobs" in again.out


@pytest.mark.parametrize("reading", [(), ("--pattern", r"^(\d+)$")])
def test_unknown_replies_can_be_allowed(audit, reading):
    script = "read n; read r p q; test $r = 0 && echo $((p + q)) || echo unknown"
    rest = "--examples", 12, *reading, "--", "sh", "-c", script
    code, report = audit(*ONE_JOB, *rest)
    assert (code, "--allow-unknown" in report["notes"][0]) == (3, True)
    code, report = audit(*ONE_JOB, "--allow-unknown", *rest)
    assert (code, report["examples"] + report["unknown"]) == (0, 12)
    assert report["unknown"] > 0
    assert audit(*ONE_JOB, "--allow-unknown", "--", "echo", "unknown")[0] == 3


def test_state_kept_between_cases_is_pointed_out(audit):
    script = "t=0; while read n; do read r p q; t=$((t + p)); echo $((r + t + q)); done"
    _, report = audit(*ONE_JOB, "--persistent", "--", "sh", "-c", script)
    assert report["verdict"] == "wrong_answer"
    assert "earlier cases" in " ".join(report["notes"])


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("print('chatter'); return schedproof.solve(instance)", "passed"),
        ("return 1 / 0", "crash"),
        ("import os; os._exit(0)", "crash"),
        ("return None", "unreadable_output"),
        ("return 'unknown'", "undecided"),
    ],
)
def test_a_function_in_its_own_process(audit, save, body, verdict):
    save("mine.py", f"import schedproof\ndef solver(instance):\n    {body}\n")
    code, report = audit("rpq", "--python", "mine:solver", "--examples", 9, "--shrink-time", 0)
    assert (code, report["verdict"]) == ({"passed": 0, "undecided": 3}.get(verdict, 1), verdict)


def test_a_valid_schedule_that_beats_ours_is_our_fault(audit, monkeypatch):
    late = Answer("optimal", 10**6, [("1", 0, 0, 10**6)])
    monkeypatch.setattr(examiner, "solve_checked", lambda *_: (late, None))
    code, report = audit(*ONE_JOB, "--", *PYTHON, SUM + "print(total, 1)")
    assert (code, report["verdict"]) == (4, "oracle_error")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_audit_reports_and_leaves_nothing_running(stop):
    script = "echo $$ > child.new; mv child.new child; exec sleep 300"
    command = [sys.executable, "-m", "schedproof", "audit", "rpq", "--json", "--timeout", "300"]
    with subprocess.Popen([*command, "--", "sh", "-c", script], stdout=subprocess.PIPE) as process:
        wait_until(Path("child").exists)
        process.send_signal(stop)
        assert json.loads(process.stdout.read())["verdict"] == "undecided"
    assert process.returncode == 130
    wait_until(lambda: is_gone("child"))


def test_a_folder_that_cannot_be_written_loses_no_report(audit, save):
    code, report = audit(*ONE_JOB, "--save", save("file", "text"), "--", "echo", 0)
    assert (code, report["counterexample"]["file"]) == (1, None)
    assert "not saved" in report["notes"][0]
    assert "--seed 0" in report["reproduce"]


def test_a_damaged_saved_case_is_skipped(audit):
    os.makedirs(".schedproof/audit/rpq/optimal")
    Path(".schedproof/audit/rpq/optimal/old.json").write_text("{")
    code, report = audit(*ONE_JOB, "--", *PYTHON, SUM + "print(total)")
    assert (code, "old.json" in report["notes"][0]) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rpq", "give either"),
        ("rpq --python a:b -- true", "give either"),
        ("rpg -- true", "did you mean 'rpq'"),
        ("rpq -- ./absent", "cannot be run"),
        ("rpq -- 'echo 3'", "no shell"),
        ("rpq --python absent:solver", "No module named"),
        ("rpq --python json", "module:function"),
        ("rpq --pattern ( -- true", "not a regular expression"),
        ("rpq --tolerance -1 -- true", "tolerance"),
        ("rpq --timeout 0 -- true", "more than 0 seconds"),
        ("rpq --time inf -- true", "seconds"),
        ("rpq --max-value 1.5 -- true", "positive integer"),
        ("rpq --persistent -- cat {}", "leave out {}"),
        ("rpq --gantt out.txt -- true", ".svg"),
        ("rpq --corpus absent.jsonl -- true", "cannot be read"),
        ("rpq --min-jobs 5 --max-jobs 4 -- true", "above max_jobs"),
        ("rpq --file ../in.txt -- true", "inside the program's folder"),
        ("rpq --file /in.txt -- true", "inside the program's folder"),
        ("rpq --file in/ -- true", "inside the program's folder"),
        ("rpq --file in.txt --persistent -- true", "no --persistent"),
        ("rpq --file in.txt -- ./absent", "cannot be run"),
        ("job-shop --io jobshop -- true", "expected one of json, rpq"),
        ("rpq --io rpq --python a:b", "without --file"),
        ("deadlines --io rpq -- true", "RPQ layout"),
        ("rpq --io rpq --expect windows -- true", "upper bound"),
        ("preemptive-rpq --expect windows -- true", "no windows"),
        ("deadlines --expect jackson -- true", "is for rpq"),
    ],
)
def test_bad_usage(cli, arguments, message):
    result = cli("audit", *shlex.split(arguments))
    assert (result.code, result.out) == (2, "")
    assert message in result.err
