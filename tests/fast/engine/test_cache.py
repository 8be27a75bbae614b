"""What names a compiled kernel on disk, and what a damaged or unwritable cache costs."""

import os
import shutil
import subprocess
import sys
from typing import NamedTuple

import pytest

import schedproof
from schedproof.fast.engine import cache, compiled, notices
from schedproof.fast.engine.anatomy import parameter_shapes
from schedproof.fast.engine.kernels import KERNELS, Ints, kernel
from schedproof.fast.engine.workspace import Workspace

SOURCE = """
STEP = 1
from schedproof.fast.resources.propagation import Windows
class Pair(NamedTuple):
    first: Ints
    second: int
class Counts(Workspace):
    calls: int
class State(Workspace):
    counts: Counts
@kernel
def nesting(pairs: tuple[Pair, int], state: State) -> int:
    return outer(Windows(pairs[0].first, pairs[0].first))
@kernel
def inner(value: int) -> int:
    return value + STEP
@kernel(inline=True)
def inlined(value: int) -> int:
    return 2 * inner(value)
@kernel
def outer(windows: Windows) -> int:
    return inlined(windows.head[0]) + inner(0)
def driver():
    return 0
"""


@pytest.fixture
def define(monkeypatch, tmp_path):
    """Run a module's source afresh, as a new process would, with a cache that starts empty."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    known = set(KERNELS)

    def run(source=SOURCE):
        module = type(sys)("sample")
        vars(module).update(NamedTuple=NamedTuple, Ints=Ints, kernel=kernel, Workspace=Workspace)
        monkeypatch.setitem(sys.modules, "sample", module)
        exec(source, vars(module))
        cache._found.clear()
        return module

    yield run
    for function in set(KERNELS) - known:
        del KERNELS[function]


def compiled_by_a_call(module):
    names = []
    with notices.listening(names.append):
        windows = module.Windows(*map(compiled.COMPILED.array, ([20], [])))
        assert compiled.COMPILED(module.outer)(windows) == 43
    return [name.removeprefix("sample.") for name in names if name]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("STEP = 1", "STEP = 2"),
        ("STEP = 1", "STEP = True"),
        ("value + STEP", "value - STEP"),
        ("2 * inner", "3 * inner"),
        ("windows.head", "windows.tail"),
        ("second: int", "second: Ints"),
        ("second: int", "third: int"),
        ("inner(value: int)", "inner(value: bool)"),
        ("inline=True", "inline=False"),
        ("calls: int", "calls: Ints"),
        ("calls: int", "spare: int; calls: int"),
    ],
)
def test_whatever_a_kernel_rests_on_is_in_its_name(define, old, new):
    name = cache.cache_file(define().nesting)
    assert cache.cache_file(define(SOURCE.replace("return 0", "return 1")).nesting) == name
    assert cache.cache_file(define(SOURCE.replace(old, new)).nesting) != name


def test_a_kernel_may_name_and_take_only_what_its_name_can_cover(define):
    with pytest.raises(TypeError, match=r"cannot name \[1\]"):
        cache.cache_file(define(SOURCE.replace("STEP = 1", "STEP = [1]")).outer)
    with pytest.raises(TypeError, match=r"sample\.inner: a kernel cannot take <class 'float'>"):
        parameter_shapes(define(SOURCE.replace("value: int", "value: float")).inner)


def test_each_kernel_is_kept_apart_and_a_damaged_one_is_compiled_again(define):
    assert not cache.is_cached(define().outer)
    assert compiled_by_a_call(define()) == ["inner", "inlined", "outer"]
    assert compiled_by_a_call(define()) == []
    file = cache.cache_file(define().outer)
    whole = file.read_bytes()
    for damaged in (b"", whole[: len(whole) // 2], whole[:-1] + bytes([whole[-1] ^ 1])):
        file.write_bytes(damaged)
        assert not cache.is_cached(define().outer)
        assert compiled_by_a_call(define()) == ["outer"]
        assert cache.is_cached(define().outer)


def test_a_cache_that_cannot_be_written_only_costs_time(define, monkeypatch, save):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(save("a file", "")))
    assert compiled_by_a_call(define()) == ["inner", "inlined", "outer"]
    assert not cache.is_cached(define().outer)


def test_the_same_code_in_another_folder_has_the_same_names(tmp_path):
    from schedproof.fast.resources.propagation import propagate

    shutil.copytree(schedproof.__path__[0], tmp_path / "schedproof")
    program = (
        "from schedproof.fast.engine import cache\n"
        "from schedproof.fast.resources.propagation import propagate\n"
        "print(cache.__file__, cache.cache_file(propagate), sep='\\n')"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONHASHSEED": "7"}
    output = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    source, file = output.splitlines()
    assert source.startswith(str(tmp_path))
    assert file == str(cache.cache_file(propagate))
