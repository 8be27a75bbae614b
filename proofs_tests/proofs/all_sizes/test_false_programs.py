"""The verifier proves no program of a corpus whose contracts are false."""

from fractions import Fraction
from pathlib import Path

import pytest

from schedproof.proofs.all_sizes.proving import Prover, first_failure
from schedproof.proofs.all_sizes.reading import RefusedError, foundations, specification_of
from schedproof.proofs.all_sizes.trials import Trials, ViolationError
from schedproof.proofs.all_sizes.verifier.solving import ATTEMPTS

CORPUS = Path(__file__).with_name("false_programs.txt").read_text()


def programs():
    for entry in CORPUS.split("\n== ")[1:]:
        heading, _, source = entry.partition("\n")
        name, outcome, arguments = map(str.strip, heading.split("|"))
        yield pytest.param(source.replace("@about", "@contract(f)"), outcome, arguments, id=name)


def outcome_of(theorem, attempts):
    try:
        failures = [
            first_failure(specification_of(each), attempts)[1] for each in foundations(theorem)
        ]
    except RefusedError:
        return "refused"
    failure = next(filter(None, failures), "proved")
    return "refused" if "refuses" in failure else "fails" if "goal" in failure else failure


@pytest.mark.parametrize(("source", "outcome", "arguments"), [*programs()])
def test_a_false_program_is_not_proved(load, source, outcome, arguments):
    theorem = load(source)
    assert outcome_of(theorem, ATTEMPTS) == outcome
    if arguments != "none":
        with pytest.raises(ViolationError):
            Trials().run(
                specification_of(theorem), eval(f"dict({arguments})", {"Fraction": Fraction})
            )


TRUE = """
def f(a: Ints) -> int:
    best = 0
    for i in range(len(a)):
        if a[i] > a[best]:
            best = i
    return best
@contract(f, cases=lambda dice: {"a": [dice.integer(0, 3) for _ in range(3)]})
def c(a):
    "The result is the place of a largest entry."
    requires(len(a) > 0)
    ensures(all(a[k] <= a[result] for k in range(len(a))))
    with loop("for i"):
        invariant(0 <= best < len(a), all(a[k] <= a[best] for k in range(i)))
"""


def test_a_true_program_is_proved_and_run(load):
    report = Prover().report(load(TRUE))
    assert (report["status"], report["reason"], report["function"]) == ("proved", None, "f")
    assert min(report["goals"], report["cases"]) > 5


@pytest.mark.parametrize("precondition", ["len(a) < 0", "len(a) > 100"])
def test_a_precondition_that_no_case_meets_is_no_proof(load, precondition):
    report = Prover().report(load(TRUE.replace("len(a) > 0", precondition)))
    assert report["status"] == "failed"
    assert "no generated case meets" in report["reason"]


def test_an_assumed_contract_is_listed_and_run(load):
    source = """
def g(x: int) -> int:
    return x * x
def f(x: int) -> int:
    return g(x)
@assumed(g)
def d(x):
    ensures(result CLAIM 0)
@contract(f, cases=lambda dice: {"x": dice.integer(-2, 2)})
def c(x):
    ensures(result >= 0)
"""
    true, false = (Prover().report(load(source.replace("CLAIM", claim))) for claim in (">=", ">"))
    assert (true["status"], true["assumes"]) == ("proved", ["program0.g"])
    assert false["status"] == "failed"
    assert "ensures `result > 0` is false" in false["reason"]
