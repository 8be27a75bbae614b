"""SIGTERM during a solve, and the notes on why a run waits or stops."""

import os
import signal

import pytest

from schedproof import Answer, check, read_answer, read_answers, to_json
from schedproof.cli import solving, waiting
from schedproof.fast.engine import notices
from schedproof.model.clock import Clock

RECORD = '{"problem": "rpq", "jobs": [{"id": "a", "duration": 2}]}\n'

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def terminate_twice(*arguments):
    assert signal.getsignal(signal.SIGTERM) != signal.SIG_DFL
    signal.raise_signal(signal.SIGTERM)
    signal.raise_signal(signal.SIGTERM)


def test_sigterm_keeps_the_best_schedule(cli, save, tmp_path, monkeypatch, endless_instance):
    monkeypatch.setattr(Clock, "report", terminate_twice)
    result = cli("solve", save("a.json", to_json(endless_instance)), "--out", tmp_path / "b.json")
    answer = read_answer(tmp_path / "b.json")
    assert (result.code, result.err, answer.status) == (3, "schedproof: interrupted\n", "feasible")
    assert check(endless_instance, answer)
    assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL


def test_sigterm_waits_for_an_answer_that_is_being_written(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(solving, "_show", terminate_twice)
    result = cli("solve", "-", "--out", tmp_path / "b.jsonl", stdin=RECORD * 3)
    assert (result.code, len(read_answers(tmp_path / "b.jsonl"))) == (3, 1)


def test_sigterm_ends_the_reading_and_leaves_no_draft(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(solving, "open_source", terminate_twice)
    assert cli("solve", "-", "--out", tmp_path / "b.json").code == 130
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize(("quiet_seconds", "notes"), [(0, 1), (1000, 0)])
def test_a_long_compilation_is_explained_once(cli, monkeypatch, quiet_seconds, notes):
    def compiling(*arguments):
        for kernel in ("a", None, "b", None):
            notices.send(kernel)

    monkeypatch.setattr(waiting, "_QUIET_SECONDS", quiet_seconds)
    monkeypatch.setattr(solving, "_show", compiling)
    assert cli("solve", "-", stdin=RECORD).err.count("compiling kernels") == notes


@pytest.mark.parametrize(("limit", "is_noted"), [([], True), (["--time-limit", 0], False)])
def test_a_stop_for_memory_says_so(cli, monkeypatch, root, limit, is_noted):
    monkeypatch.setattr(solving.solving, "run_solver", lambda *_: Answer("unknown"))
    result = cli("solve", root / "examples" / "gearbox.csv", *limit)
    assert (result.code, "SCHEDPROOF_PROOF_MEMORY" in result.err) == (3, is_noted)
