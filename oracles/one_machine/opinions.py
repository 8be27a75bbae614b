"""The three opinions on every one-machine problem with a minimax objective."""

from schedproof.model.answer import Solver
from schedproof.oracles.one_machine import enumeration, real_times, time_indexed

ORACLES: dict[str, Solver] = {
    "z3": real_times.solve,
    "time-indexed": time_indexed.solve,
    "enumeration": enumeration.solve,
}
