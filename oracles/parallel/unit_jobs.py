"""The two opinions on every problem with unit jobs on parallel machines."""

from schedproof.model.answer import Solver
from schedproof.oracles.parallel import enumeration, time_indexed

ORACLES: dict[str, Solver] = {
    "time-indexed": time_indexed.solve,
    "enumeration": enumeration.solve,
}
