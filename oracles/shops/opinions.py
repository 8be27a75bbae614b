"""The two opinions on every environment and objective."""

from schedproof.model.answer import Solver
from schedproof.oracles.shops import real_times, time_indexed

ORACLES: dict[str, Solver] = {"z3": real_times.solve, "time-indexed": time_indexed.solve}
