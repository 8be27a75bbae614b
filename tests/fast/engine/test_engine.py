"""Choosing, caching and not loading the compiled engine."""

import shutil
import subprocess
import sys
from random import Random

import pytest

from schedproof import InputError
from schedproof.fast.engine import cache, choice
from schedproof.fast.engine.compiled import COMPILED
from schedproof.fast.engine.primitives import argsort, radix_argsort
from schedproof.fast.one_machine.jackson import preemptive_jackson
from schedproof.model.clock import Clock

HEAVY = ("numba", "numpy", "z3", "pulp", "hypothesis", "matplotlib")


def test_a_small_solve_loads_nothing_heavy(root):
    program = (
        "import sys, atexit, schedproof, schedproof.testing, schedproof.cli\n"
        f"atexit.register(lambda: print([name for name in {HEAVY} if name in sys.modules]))\n"
        "schedproof.cli.main(['solve', 'examples/workshop.rpq'])"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=root, text=True)
    assert "Optimal" in output
    assert output.endswith("[]\n")


def test_the_choice_follows_work_and_magnitude(monkeypatch):
    monkeypatch.setattr(choice, "_work_seen", 0)
    assert not choice.choose_engine(10**6, 100).compiled
    assert choice.choose_engine(10**7, 2**63 - 1).compiled
    assert not choice.choose_engine(10**7, 2**63).compiled
    assert not choice.choose_engine(10, 100).compiled


def test_a_short_time_limit_is_not_spent_compiling(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    assert not choice.choose_engine(10**7, 100, Clock(5), [radix_argsort]).compiled


def test_a_compiled_kernel_is_found_on_disk():
    COMPILED(preemptive_jackson)(*(COMPILED.array([1]) for _ in range(3)))
    assert cache.is_cached(preemptive_jackson)


def test_an_edit_in_any_folder_retires_the_compiled_code(root, tmp_path, monkeypatch):
    copy = shutil.copytree(root / "fast", tmp_path / "fast")
    monkeypatch.setattr(cache, "__file__", str(copy / "engine" / "cache.py"))
    monkeypatch.setattr(cache, "_digest", cache._digest.__wrapped__)
    names, folders = {cache.cache_name(preemptive_jackson)}, list(copy.rglob("__init__.py"))
    assert cache.cache_name(preemptive_jackson) in names
    for file in [*folders, copy / "structures" / "heap.py"]:
        file.write_text(file.read_text() + "# edited\n")
        names.add(cache.cache_name(preemptive_jackson))
    assert len(names) == len(folders) + 2 > 8


def test_a_misspelt_engine_is_refused(monkeypatch):
    monkeypatch.setenv("SCHEDPROOF_ENGINE", "fast")
    with pytest.raises(InputError, match="SCHEDPROOF_ENGINE"):
        choice.choose_engine(1, 1)


@pytest.mark.parametrize("count", [0, 1, 50, 1000])
@pytest.mark.parametrize("span", [1, 70, 2**61])
def test_the_two_sorts_agree(count, span):
    random = Random(count)
    keys = [random.randint(-span, span) for _ in range(count)]
    assert radix_argsort(keys) == argsort(keys)
