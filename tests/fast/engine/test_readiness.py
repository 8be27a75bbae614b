"""Interpreting beside the compiler, waiting for it, and leaving no process behind."""

import os
import signal
import subprocess
import sys
import time
from threading import Event

import pytest

from schedproof import UndecidedError
from schedproof.fast.engine import cache, notices, readiness
from schedproof.fast.engine.compiler import Compiler
from schedproof.fast.engine.kernels import INTERPRETED, SECONDS_A_ROUND
from schedproof.fast.engine.long_calls import abandonable
from schedproof.fast.one_machine.tails import fill_absent
from schedproof.fast.resources.propagation import propagate
from schedproof.model.clock import Clock


class Pretence:
    """A compiler that is done after some polls, with the cache and the engine that it serves."""

    def __init__(self, polls, is_usable):
        self.polls, self.is_usable, self.events = polls, is_usable, []

    def request(self, kernels):
        return self.is_usable

    def wait(self, kernels, should_stop):
        while self.polls and not should_stop():
            self.polls -= 1
            self.events[:] = ["waited"]

    def __call__(self, function):
        self.events.append("compiled here" if self.polls else "loaded")
        return function


@pytest.fixture
def pretend(monkeypatch):
    def start(polls, is_usable=True):
        pretence = Pretence(polls, is_usable)
        monkeypatch.setattr(readiness, "COMPILER", pretence)
        monkeypatch.setattr(readiness, "is_cached", lambda function: not pretence.polls)
        monkeypatch.setattr(readiness, "_compiled", lambda: pretence)
        return pretence

    return start


def choose(seconds, limit, kernels=()):
    return readiness.ready_engine(round(seconds / SECONDS_A_ROUND), Clock(limit), kernels)


@pytest.mark.parametrize(
    ("seconds", "limit", "polls", "is_usable", "is_compiled", "events"),
    [
        (1, None, 5, True, False, []),
        (9, 10, 5, True, False, []),
        (1, 10, 0, True, True, []),
        (9, None, 5, True, True, ["waited"]),
        (1, None, 5, False, True, []),
        (1, 10, 5, False, False, []),
        (1, 10, 0, False, True, []),
    ],
)
def test_a_search(pretend, seconds, limit, polls, is_usable, is_compiled, events):
    pretence = pretend(polls, is_usable)
    assert choose(seconds, limit, [propagate]) is (pretence if is_compiled else INTERPRETED)
    assert pretence.events == events


@pytest.mark.parametrize(
    ("seconds", "limit", "polls", "is_usable", "events"),
    [
        (0.1, None, 5, True, []),
        (0.1, None, 0, True, ["loaded"]),
        (2, None, 5, True, ["compiled here"]),
        (2, 10, 5, True, ["waited", "loaded"]),
        (2, 5, 10**6, True, ["waited"]),
        (2, 3, 5, True, []),
        (2, 3, 5, False, []),
        (9, 3, 5, True, ["waited", "loaded"]),
        (9, 3, 5, False, ["compiled here"]),
    ],
)
def test_a_single_pass(pretend, seconds, limit, polls, is_usable, events):
    pretence = pretend(polls, is_usable)
    choose(seconds, limit)(fill_absent)
    assert pretence.events == events


@pytest.mark.parametrize(("passed", "used", "events"), [(6, 3, ["waited"]), (6, 6, []), (2, 1, [])])
def test_a_long_search_leaves_a_shared_core_to_the_compiler(
    pretend, counted_time, passed, used, events
):
    pretence, clock = pretend(5), Clock()
    readiness.ready_engine(1000, clock, [propagate])
    counted_time.now, counted_time.thread_time = passed, lambda: used
    readiness.ready_engine(1000, clock, [propagate])
    assert pretence.events == events


def test_a_pass_that_cannot_end_in_time_gives_up_at_the_limit(pretend, counted_time):
    pretend(10**6)
    with pytest.raises(UndecidedError, match="being compiled"):
        choose(9, 3)(fill_absent)
    assert 2.9 < counted_time.now < 3.1


def test_a_long_call_is_abandoned_at_the_limit():
    released = Event()
    assert abandonable(pow, 10**9, Clock(600))(2, 3) == 8
    with pytest.raises(ZeroDivisionError):
        abandonable(divmod, 10**9, Clock(600))(1, 0)
    with pytest.raises(UndecidedError):
        abandonable(released.wait, 10**9, Clock(0))()
    released.set()


def test_the_second_process_fills_the_cache_and_tells_of_it(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    compiler, names = Compiler(), []
    with notices.listening(names.append):
        assert compiler.request([fill_absent])
        process = compiler._process
        compiler.wait([fill_absent], lambda: False)
        compiler.stop()
    assert cache.is_cached(fill_absent)
    assert names[0] == "one_machine.tails.fill_absent"
    assert process.poll() is not None


@pytest.mark.parametrize("fault", ["no folder", "no interpreter", "it dies"])
def test_a_second_process_that_fails_is_given_up(monkeypatch, tmp_path, save, fault):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(save("f", "") if fault == "no folder" else tmp_path))
    if fault == "no interpreter":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    compiler = Compiler()
    if compiler.request([propagate]):
        assert fault == "it dies"
        compiler._process.kill()
    compiler.wait([propagate], lambda: False)
    assert not compiler.request([propagate])


@pytest.mark.parametrize("ending", ["exit", "kill"])
def test_the_second_process_ends_with_the_first(tmp_path, ending):
    program = (
        "import sys\n"
        "from schedproof.fast.engine.compiler import COMPILER\n"
        "from schedproof.fast.resources.propagation import propagate\n"
        "COMPILER.request([propagate])\n"
        "print(COMPILER._process.pid, flush=True)\n"
        "sys.stdin.read()"
    )
    environment, pipe = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, subprocess.PIPE
    command = [sys.executable, "-c", program]
    with subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe) as first:
        second = int(first.stdout.readline())
        assert is_running(second)
        if ending == "kill":
            first.send_signal(signal.SIGKILL)
    while is_running(second):
        time.sleep(0.02)
    assert not list(tmp_path.rglob("*.entry"))


def is_running(process):
    try:
        with open(f"/proc/{process}/stat") as status:
            return status.read().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        if not os.path.isdir("/proc/self"):
            pytest.skip("the system does not list its processes in /proc")
        return False
