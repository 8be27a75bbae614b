"""`solve` among real files, pipes, signals and terminals."""

import csv
import json
import os
import signal
import subprocess
import sys
from random import Random

import pytest

from schedproof import Instance, Job, check, read_answer, read_answers, solve, to_json, write
from schedproof.cli import solving
from schedproof.cli.dispatch import application
from schedproof.cli.shortcut import plain_solve
from schedproof.formats.json.answers import answer_text
from schedproof.formats.tables.schedule_csv import spreadsheet_text

COMMAND = [sys.executable, "-m", "schedproof"]
RECORD = '{"problem": "rpq", "jobs": [{"id": "a", "duration": 2}]}\n'
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


@posix_only
@pytest.mark.parametrize("engine", ["interpreted", "compiled"])
def test_a_search_shows_progress_and_ctrl_c_keeps_the_best(
    save, tmp_path, engine, endless_instance
):
    import pty

    instance, (screen, terminal) = endless_instance, pty.openpty()
    command = [*COMMAND, "solve", save("a.json", to_json(instance)), "--out", tmp_path / "out.json"]
    with subprocess.Popen(
        [*command, "--time-limit", "600"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"SCHEDPROOF_ENGINE": engine},
    ) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"Ctrl-C keeps the best" not in shown:
                shown += os.read(screen, 1000)
            process.send_signal(signal.SIGINT)
            out = process.communicate(timeout=120)[0]
        finally:
            process.kill()
            os.close(screen)
    answer = read_answer(tmp_path / "out.json")
    assert (process.returncode, answer.status) == (3, "feasible")
    assert check(instance, answer)
    assert f"lower bound {answer.lower_bound}".encode() in shown
    assert b"Feasible: makespan" in out


@posix_only
def test_a_second_ctrl_c_quits_and_writes_nothing(cli, monkeypatch, tmp_path):
    def impatient(*arguments):
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(solving.solving, "solve_checked", impatient)
    before = signal.getsignal(signal.SIGINT)
    result = cli("solve", "-", "--out", tmp_path / "out.json", stdin=RECORD)
    assert (result.code, result.err, os.listdir(tmp_path)) == (130, "schedproof: interrupted\n", [])
    assert signal.getsignal(signal.SIGINT) is before


@posix_only
@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["solve", "a.jsonl"], 141),
        (["problems"], 141),
        (["solve", "a.jsonl", "--out", "b.jsonl"], 0),
    ],
)
def test_a_closed_pipe_is_no_crash(save, tmp_path, arguments, code):
    save("a.jsonl", RECORD * 3)
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run(
        [*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE, cwd=tmp_path
    )
    os.close(writer)
    assert (run.returncode, run.stderr) == (code, b"")
    assert code or len(read_answers(tmp_path / "b.jsonl")) == 3


def test_no_folder_for_caches_and_an_ascii_terminal_are_no_crash(save, tmp_path):
    nowhere = str(save("not a folder", "") / "home")
    places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "MPLCONFIGDIR"), nowhere)
    run = subprocess.run(
        [
            *COMMAND,
            "solve",
            save("a.csv", "id,p\né,1\n"),
            "--problem",
            "rpq",
            "--gantt",
            tmp_path / "a.svg",
        ],
        capture_output=True,
        env=os.environ | places | {"PYTHONIOENCODING": "ascii"},
    )
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"\\xe9" in run.stdout
    assert (tmp_path / "a.svg").exists()


def test_an_everyday_solve_loads_no_other_library(root):
    program = (
        "import sys; before = set(sys.modules); from schedproof.cli import main\n"
        "try: main(sys.argv[1:])\n"
        "finally: print(*{m.split('.')[0] for m in set(sys.modules) - before}, file=sys.stderr)"
    )
    arguments = ["solve", root / "examples" / "workshop.rpq", "--time-limit", "5"]
    run = subprocess.run(
        [sys.executable, "-c", program, *arguments], capture_output=True, text=True
    )
    assert set(run.stderr.split()) - sys.stdlib_module_names == {"schedproof"}


def test_the_shortcut_reads_what_typer_reads(monkeypatch):
    requests, random = [], Random(0)
    monkeypatch.setattr(solving, "solve_file", requests.append)
    flags = "--json,--preemptive,--explain,--cross-check,--problem rpq,--machines 2,--machines 3"
    flags += ",--method oracle,--time-limit 0.5,--out a,--gantt b"
    odd = ["--machines 0", "--method guess", "--out", "--delay 1", "other", "--help", "--out -"]
    for _ in range(25):
        chosen = [*random.sample(flags.split(","), random.randint(0, 5)), random.choice("-f")]
        random.shuffle(chosen)
        arguments = ["solve", *" ".join(chosen).split()]
        application(arguments, lambda command: command)(arguments, standalone_mode=False)
        assert plain_solve(arguments) == requests.pop()
        assert all(plain_solve([*arguments, *words.split()]) is None for words in odd)


def test_a_batch_names_the_bad_record_and_keeps_the_answers_so_far(cli, save, tmp_path):
    batch, out = save("a.jsonl", RECORD * 2 + RECORD.replace("2", "-2")), tmp_path / "out.jsonl"
    result = cli("solve", batch, "--json", "--out", out)
    assert (result.code, len(result.records), len(read_answers(out))) == (2, 2, 2)
    assert "record 3 (line 3): job 'a', duration" in result.err
    out.write_text("older work")
    assert "out.partial.jsonl" in cli("solve", batch, "--out", out).err
    assert out.read_text() == "older work"
    assert len(read_answers(tmp_path / "out.partial.jsonl")) == 2
    assert len(os.listdir(tmp_path)) == 3


@posix_only
def test_outputs_are_refused_before_any_work(cli, save, tmp_path):
    path = save("a.svg", RECORD)
    (tmp_path / "link.svg").symlink_to(path)
    for flags, message in [
        (["--gantt", tmp_path / "link.svg"], "is also the input"),
        (["--gantt", tmp_path / "b.bmp"], "must end in .svg, .png or .pdf"),
        (["--gantt", tmp_path / "no" / "b.svg"], "its folder does not exist"),
        (["--gantt", tmp_path / "b.svg", "--out", tmp_path / "b.svg"], "the same file"),
        (["--out", tmp_path], "not the name of a file"),
    ]:
        result = cli("solve", path, *flags)
        assert (result.code, result.out) == (2, "")
        assert message in result.err
    with open(path) as redirected:
        run = subprocess.run(
            [*COMMAND, "solve", "-", "--out", path], stdin=redirected, capture_output=True
        )
    assert (run.returncode, path.read_text()) == (2, RECORD)


@posix_only
def test_a_replaced_file_keeps_its_permissions_and_links_and_a_pipe_stays_a_pipe(save, tmp_path):
    answer, private = solve(Instance("rpq", [])), save("private.json", "")
    private.chmod(0o600)
    (tmp_path / "link").symlink_to(private)
    write(tmp_path / "link", answer)
    assert (read_answer(private), private.stat().st_mode & 0o777) == (answer, 0o600)
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write(tmp_path / "pipe", answer)
    assert json.loads(os.read(reader, 1000)) == to_json(answer)
    os.close(reader)


@posix_only
def test_a_stream_that_leads_to_a_file_is_appended_to(save):
    log = save("log", "earlier\n")
    with open(log, "a") as stream:
        write(f"/dev/fd/{stream.fileno()}", Instance("rpq", []))
    assert log.read_text().startswith('earlier\n{"format"')


def test_a_full_disk_leaves_the_old_file(cli, save, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    out = save("out.json", "old")
    result = cli("solve", "-", "--out", out, stdin=RECORD)
    assert (result.code, [file.read_text() for file in out.parent.iterdir()]) == (2, ["old"])
    assert "cannot be written: No space left" in result.err


def test_a_schedule_as_csv(cli, save, tmp_path):
    jobs = [Job("=cmd()", "1/4", tail=9), Job('é, "x"\n;=1', "1/3")]
    out = tmp_path / "out.CSV"
    assert cli("solve", save("a.json", to_json(Instance("rpq", jobs))), "--out", out).code == 0
    with open(out, encoding="utf-8", newline="") as file:
        assert list(csv.reader(file)) == [
            ["\ufeffjob", "machine", "start", "end"],
            ["'=cmd()", "0", "0", "0.25"],
            ['é, "x"\n;=1', "0", "0.25", "7/12"],
        ]
    cli("solve", "-", "--out", out, stdin=RECORD * 2)
    assert out.read_text("utf-8-sig") == "instance,job,machine,start,end\n1,a,0,0,2\n2,a,0,0,2\n"


def test_names_that_a_spreadsheet_would_change():
    for name in [
        "+1",
        "-x",
        "@a",
        "\t=1",
        "'a",
        "007",
        "1e5",
        "3/4",
        "1-2",
        "MAR1",
        "1 Dec",
        "TRUE",
    ]:
        assert spreadsheet_text(name) == f"'{name}"
    for name in ["0", "12", "A-17", "e1", "May", "a=b"]:
        assert spreadsheet_text(name) == name


@pytest.mark.parametrize("duration", [1, "1/3"])
def test_a_long_answer_is_written_in_parts(duration):
    answer = solve(Instance.from_columns("linear-position", duration=[duration] * 1001))
    parts = list(answer_text(answer))
    assert len(parts) > 2
    assert "".join(parts) == json.dumps(to_json(answer)) + "\n"
