"""Seeded Hypothesis settings, and the fixtures that every test folder shares."""

import io
import json
import sys
from pathlib import Path
from random import Random
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from schedproof import Instance, Job
from schedproof.cli import main

ROOT = Path(__file__).parent

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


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
