import importlib.util
import itertools

import pytest

from schedproof.proofs.all_sizes import language

PRELUDE = """
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.language import *

Ints = list[int]
"""


@pytest.fixture
def load(tmp_path):
    """Return a function that imports some source, and gives the theorem about its `f`."""
    numbers, known = itertools.count(), dict(language.THEOREMS)

    def load(source):
        path = tmp_path / f"program{next(numbers)}.py"
        path.write_text(PRELUDE + source)
        found = importlib.util.spec_from_file_location(path.stem, path)
        module = importlib.util.module_from_spec(found)
        found.loader.exec_module(module)
        return language.THEOREMS[module.f]

    yield load
    for function in language.THEOREMS.keys() - known.keys():
        if function.__module__.startswith("program"):
            del language.THEOREMS[function]
