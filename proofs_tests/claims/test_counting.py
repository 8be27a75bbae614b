"""Counting operations tells a slow algorithm from a fast one."""

import sys

import pytest

from schedproof.claims.counting import grows_within, operations
from schedproof.claims.ledger import all_claims
from schedproof.fast.engine.primitives import argsort, zeros
from schedproof.fast.one_machine import jackson, max_cost
from schedproof.fast.structures.arcs import degrees

CLAIMS = {claim.id: claim for claim in all_claims()}


def test_lines_arrays_and_sorting_are_counted():
    def more(run):
        return operations(lambda: run(32)) - operations(lambda: run(16))

    assert more(lambda count: degrees(1, [0] * count)) == 2 * 16
    assert more(zeros) == 16
    assert more(lambda count: argsort([0] * count)) == 32 * 6 - 16 * 5


def test_counting_puts_the_tracer_back():
    before = sys.gettrace()
    with pytest.raises(TypeError):
        operations(lambda: degrees(1, None))
    assert sys.gettrace() is before


def test_doing_nothing_meets_no_bound():
    assert not grows_within(lambda count: (0, count), 8, 64)


@pytest.mark.parametrize(
    ("name", "module", "kernel", "waste"),
    [
        ("carlier-pinson/jps-time", jackson, "push", lambda heap, size, *_: zeros(size)),
        (
            "sourd-nuijten/lawler-time",
            max_cost,
            "cheapest",
            lambda _, jobs, *__: zeros(len(jobs) ** 2),
        ),
    ],
)
def test_one_more_factor_of_n_is_caught(monkeypatch, name, module, kernel, waste):
    right = getattr(module, kernel)
    monkeypatch.setattr(module, kernel, lambda *given: (waste(*given), right(*given))[1])
    assert CLAIMS[name].holds("together") is False
