"""Calling a collected test with its fixtures, since a run of pytest costs more than most tests."""

from __future__ import annotations

import atexit
import inspect
import io
import os
import shutil
import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path

import pytest

_BUILT_IN = ("monkeypatch", "tmp_path", "capsys")
_BEHIND_THEM = ("request", "tmp_path_factory")


class _Output:
    """Stands in for `capsys`."""

    def __init__(self, patch: pytest.MonkeyPatch) -> None:
        self._files = io.StringIO(), io.StringIO()
        for name, file in zip(("stdout", "stderr"), self._files, strict=True):
            patch.setattr(sys, name, file)

    def readouterr(self) -> list[str]:
        texts = [file.getvalue() for file in self._files]
        for file in self._files:
            file.seek(0)
            file.truncate()
        return texts


@cache
def _scratch() -> Path:
    folder = tempfile.mkdtemp(prefix="schedproof-mutation-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def _emptied_folder() -> Path:
    for name in os.listdir(_scratch()):
        path = _scratch() / name
        shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()
    return _scratch()


def runnable(item: pytest.Function, with_fixtures: bool) -> Callable[[], object] | None:
    """Return None for a test that is slow, uses Hypothesis, or has a fixture that is not ours.

    Without `with_fixtures`, a test may have only those that every test gets.
    """
    given = item.callspec.params if hasattr(item, "callspec") else {}
    makers = {name: found[-1].func for name, found in item._fixtureinfo.name2fixturedefs.items()}
    wanted = [name for name in item.fixturenames if name not in _BEHIND_THEM]
    others = set(wanted) - {*given, *_BUILT_IN}
    ours = all(
        name in makers and not makers[name].__module__.startswith("_pytest") for name in others
    )
    if not ours or "data" in others or hasattr(item.obj, "hypothesis"):
        return None
    asks = set(inspect.signature(item.obj).parameters) - set(given)
    if item.get_closest_marker("slow") if with_fixtures else asks:
        return None
    needs = {
        f: list(inspect.signature(f).parameters) for f in (item.obj, *map(makers.get, others)) if f
    }

    def run() -> None:
        with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
            values: dict[str, object] = {**given, "monkeypatch": patch}
            built_in = {"tmp_path": _emptied_folder, "capsys": lambda: _Output(patch)}

            def call(function: Callable[..., object]) -> object:
                return function(*map(value, needs[function]))

            def value(name: str) -> object:
                if name not in values:
                    values[name] = built_in[name]() if name in built_in else call(makers[name])
                return values[name]

            for name in wanted:
                value(name)
            call(item.obj)

    return run
