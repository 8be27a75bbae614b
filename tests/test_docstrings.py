"""The examples in the docstrings run."""

import doctest
import pkgutil
from importlib import import_module

import schedproof


def test_examples_in_docstrings():
    names = [found.name for found in pkgutil.walk_packages(schedproof.__path__, "schedproof.")]
    results = [doctest.testmod(import_module(name)) for name in names]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 10
