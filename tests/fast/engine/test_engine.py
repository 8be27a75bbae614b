"""Choosing, caching and not loading the compiled engine."""

import subprocess
import sys
from random import Random

import pytest

from schedproof import InputError
from schedproof.fast.engine import choice
from schedproof.fast.engine.arrays import ChoosingEngine
from schedproof.fast.engine.primitives import argsort, radix_argsort
from schedproof.fast.resources.propagation import Windows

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


@pytest.fixture(autouse=True)
def automatic(monkeypatch):
    monkeypatch.delenv("SCHEDPROOF_ENGINE", raising=False)


def test_the_choice_follows_work_and_magnitude(monkeypatch):
    monkeypatch.setattr(choice, "_work_seen", 0)
    assert not choice.choose_engine(10**6, 100).compiled
    assert choice.choose_engine(10**7, 2**63 - 1).compiled
    assert not choice.choose_engine(10**7, 2**63).compiled
    assert not choice.choose_engine(10, 100).compiled


def test_the_switch_can_be_placed_and_barred():
    with choice.switching_after(2):
        assert [choice.choose_engine(1, 1).compiled for _ in range(4)] == [0, 0, 1, 1]
        assert not choice.choose_engine(1, 2**63).compiled
    with choice.never_compiled(), choice.forced_engine("compiled"):
        assert not choice.choose_engine(10**9, 1).compiled


def test_a_kernel_interpreted_on_arrays_changes_them_and_returns_arrays():
    def swap(windows, extra):
        windows.head[0], windows.tail[0] = windows.tail[0], windows.head[0]
        return windows.head, [extra], extra

    engine = ChoosingEngine(lambda function: None)
    windows = Windows(engine.array([1]), engine.array([2]))
    same, new, number = engine(swap)(windows, 5)
    assert same is windows.head
    assert (same.tolist(), windows.tail.tolist(), new.tolist(), number) == ([2], [1], [5], 5)


def test_numba_switched_off_means_interpreted(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    assert not choice.choose_engine(10**7, 100).compiled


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
