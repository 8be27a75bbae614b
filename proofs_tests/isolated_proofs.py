"""Bounded proofs whose length does not depend on the tests that ran before them.

Z3's route through a nonlinear question depends on every term that its process has made, and
`rlimit` does not bound the size of the numbers in its polynomials. On a bad route a proof of one
second runs for many minutes. So each nonlinear proof gets a new process.
"""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from schedproof.model.clock import Clock
from schedproof.proofs.bounded.proving import all_subjects, prove


def outcome_of(name, jobs, edits=()):
    if all_subjects()[name].arithmetic == "linear":
        return _prove(name, jobs, edits)
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_prove, name, jobs, edits).result()


def _prove(name, jobs, edits):
    return prove(all_subjects()[name], jobs, Clock(), edits)
