"""Seeded Hypothesis settings, and the fixtures that every test folder shares."""

import io
import json
import signal
import sys
import threading
from importlib import import_module
from pathlib import Path
from random import Random
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from schedproof import Instance, Job
from schedproof.cli import main
from schedproof.fast.engine.compiler import COMPILER
from schedproof.model.problems.registry import family_of, find_problem

ROOT = Path(__file__).parent

# A shell starts background jobs with Ctrl-C ignored, which the programs under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


class CountedTime:
    """Stands in for the module `time`. A millisecond passes whenever the main thread looks."""

    def __init__(self):
        self.now = 0.0

    def monotonic(self):
        if threading.current_thread() is threading.main_thread():
            self.now += 0.001
        return self.now

    process_time = thread_time = monotonic


@pytest.fixture(autouse=True)
def counted_time(monkeypatch):
    """Turn every time limit into a count of polls, so that no result depends on the load."""
    counted = CountedTime()
    for module in (
        "model.clock",
        "fast.engine.readiness",
        "testing.auditing.search",
        "testing.auditing.processes",
    ):
        monkeypatch.setattr(f"schedproof.{module}.time", counted)
    # The moment at which a thread interrupts late work does depend on it.
    monkeypatch.setattr("schedproof.catalog.overtime._strike", lambda thread, frame: False)
    return counted


@pytest.fixture(autouse=True)
def no_second_compiler(monkeypatch):
    """Compile in this process, since the moment that another is done depends on the load."""
    monkeypatch.setattr(COMPILER, "_is_usable", False)
    monkeypatch.setattr("schedproof.cli.waiting._QUIET_SECONDS", float("inf"))


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def records(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run the command line in this process. An escaping exception fails the test."""

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Result(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def save(tmp_path):
    """Write text, bytes or JSON data to a file, and return its path."""

    def write(name, content):
        if not isinstance(content, str | bytes):
            content = json.dumps(content)
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def plant(monkeypatch):
    """Put a solver in place of a problem's `fast` or `reference` part."""

    def replace(name, part, solver):
        problem = find_problem(name)
        table = import_module(f"schedproof.catalog.families.{family_of(problem)}").PARTS
        planted = table[problem.name]._replace(**{part: lambda: solver})
        monkeypatch.setitem(table, problem.name, planted)

    return replace


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def data():
    """The public benchmarks, which are read in place beside the checkout."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public benchmarks are not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def endless_instance():
    """Even lengths cannot fill the odd gap, and nothing short of enumeration shows it."""
    random = Random(1)
    lengths = [2 * random.randint(10**11, 10**12) for _ in range(70)]
    gap = sum(lengths) // 2 | 1
    jobs = [Job(k, length, release=2 * (k % 5)) for k, length in enumerate(lengths)]
    return Instance("rpq", [*jobs, Job("fixed", 1, release=gap, tail=sum(lengths) - gap)])
